package evaluate_test

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"sync"

	flow "gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/surelane/surelane/scenario"
)

// This file is the slow, obvious twin of the whole package. It goes through every combination of
// states, and checks each from the definitions. It shares no code with the methods.

// A thing is a route, a limited node, or a station's inlet or outlet, with its capacities in one combination.
type thing struct {
	id, from, to string
	names        []string // by which events know it
	isNode       bool
	twoWay       bool
	scenario.Carriage
	caps map[string]*big.Rat // by commodity, or under "" if shared; nil for unlimited
}

var fractions sync.Map

// rat returns an amount as a fraction, which callers must not change.
func rat(a scenario.Amount) *big.Rat {
	known, ok := fractions.Load(a)
	if !ok {
		known, _ = new(big.Rat).SetString(a.String())
		fractions.Store(a, known)
	}
	return known.(*big.Rat)
}

// combinations returns how many combinations of states and events there are to go through.
func combinations(s *scenario.Scenario, with ...string) int {
	n := 1 << len(s.Events)
	for _, t := range built(s, with...) {
		n *= len(t.Capacity.States()) + len(t.Capacity.JointStates())
	}
	return n
}

// built returns the scenario with the named candidates built in.
func built(s *scenario.Scenario, with ...string) []*thing {
	var things []*thing
	for _, r := range s.Routes {
		things = append(
			things,
			&thing{id: r.ID, names: []string{r.ID}, from: r.From, to: r.To, twoWay: r.TwoWay, Carriage: r.Carriage},
		)
	}
	listed := map[string]bool{}
	for _, n := range s.Nodes {
		things = append(things, &thing{id: n.ID, names: []string{n.ID}, isNode: true, Carriage: n.Carriage})
		listed[n.ID] = true
	}
	for _, r := range s.Routes {
		for _, name := range []string{r.From, r.To} {
			if !listed[name] {
				things = append(things, &thing{id: name, names: []string{name}, isNode: true})
				listed[name] = true
			}
		}
	}
	for _, c := range s.Candidates {
		if !slices.Contains(with, c.ID) {
			continue
		}
		if i := slices.IndexFunc(things, func(t *thing) bool { return t.id == c.Replaces }); i >= 0 {
			things[i].Carriage = c.Carriage
			things[i].names = []string{c.ID, c.Replaces}
		} else {
			things = append(things, &thing{id: c.ID, names: []string{c.ID}, from: c.From, to: c.To, twoWay: c.TwoWay, Carriage: c.Carriage})
		}
	}
	for _, st := range s.Line {
		for range 2 {
			things = append(
				things,
				&thing{id: st.ID, names: []string{st.ID}, Carriage: scenario.Carriage{Capacity: st.Capacity}},
			)
		}
	}
	return things
}

// eachCombination sets the things' capacities to every combination of states and events in turn.
func eachCombination(s *scenario.Scenario, things []*thing, visit func(chance float64)) {
	for occurring := range 1 << len(s.Events) {
		chance := 1.0
		for e, event := range s.Events {
			chance *= []float64{1 - event.Probability, event.Probability}[occurring>>e&1]
		}
		hit := func(t *thing, a scenario.Amount) *big.Rat {
			for e, event := range s.Events {
				for _, name := range t.names {
					if factor, ok := event.CapacityFactor[name]; ok && occurring>>e&1 == 1 {
						a = a.Mul(factor)
					}
				}
			}
			return rat(a)
		}
		var assign func(i int, chance float64)
		assign = func(i int, chance float64) {
			if i == len(things) {
				visit(chance)
				return
			}
			t := things[i]
			for _, state := range t.Capacity.States() {
				t.caps = map[string]*big.Rat{"": hit(t, state.Amount)}
				assign(i+1, chance*state.Probability)
			}
			for _, state := range t.Capacity.JointStates() {
				t.caps = map[string]*big.Rat{}
				for unit, a := range state.Units {
					t.caps[unit] = hit(t, a)
				}
				assign(i+1, chance*state.Probability)
			}
		}
		assign(0, chance)
	}
}

// enumerate returns the reliability with the named candidates.
func enumerate(s *scenario.Scenario, with ...string) (reliability float64) {
	things := built(s, with...)
	levels := s.Demand
	if len(levels) == 0 {
		levels = fixed(scenario.Amount{})
	}
	eachCombination(s, things, func(chance float64) {
		for _, level := range levels {
			if meets(s, things, level.Amount) {
				reliability += chance * level.Probability
			}
		}
	})
	return reliability
}

func meets(s *scenario.Scenario, things []*thing, demand scenario.Amount) bool {
	switch {
	case len(s.Line) > 0:
		return lineMeets(s, things, demand)
	case len(s.Commodities) > 0 || s.Limits != scenario.Limits{} || s.LeadTime != nil:
		return unitsFit(s, things, demand)
	}
	sinks := s.Sinks
	if sinks == nil {
		sinks = []scenario.Terminal{{Node: s.Sink, Amount: demand}}
	}
	need := 0.0
	for _, t := range sinks {
		need += t.Amount.Float()
	}
	return maxFlow(s, things, sinks, need) >= need*(1-1e-13)
}

func noThrough(s *scenario.Scenario, name string) bool {
	return slices.ContainsFunc(s.Nodes, func(n scenario.Node) bool { return n.ID == name && n.NoThrough })
}

// maxFlow returns the most that the sinks can receive, up to limit.
func maxFlow(s *scenario.Scenario, things []*thing, sinks []scenario.Terminal, limit float64) float64 {
	const scale = 1 << 10 * 10 // makes every capacity of the random scenarios whole
	g := simple.NewWeightedDirectedGraph(0, 0)
	numbers := map[string]simple.Node{}
	node := func(name string) simple.Node {
		if _, ok := numbers[name]; !ok {
			numbers[name] = simple.Node(len(numbers))
			g.AddNode(numbers[name])
		}
		return numbers[name]
	}
	source, sink := node("source"), node("sink")
	add := func(from, to string, capacity float64) {
		u, v := node(from), node(to)
		sum, _ := g.Weight(u.ID(), v.ID())
		g.SetWeightedEdge(simple.WeightedEdge{F: u, T: v, W: sum + math.Round(scale*min(limit, capacity))})
	}
	starts := func(name string) bool {
		return slices.ContainsFunc(s.Sources, func(t scenario.Terminal) bool { return t.Node == name })
	}
	for _, t := range things {
		capacity := limit
		if t.caps[""] != nil {
			capacity, _ = t.caps[""].Float64()
		}
		lead := func(from, to string) {
			if from != to && (!noThrough(s, from) || starts(from)) && (!noThrough(s, to) || !starts(to)) {
				add(from+" out", to+" in", capacity)
			}
		}
		if t.isNode {
			add(t.id+" in", t.id+" out", capacity)
		} else if lead(t.from, t.to); t.twoWay {
			lead(t.to, t.from)
		}
	}
	for _, t := range s.Sources {
		add("source", t.Node+" in", t.Amount.Float())
	}
	for _, t := range sinks {
		add(t.Node+" out", "sink", t.Amount.Float())
	}
	return min(limit, flow.MaxFlowDinic(g, source, sink, 0.25)/scale)
}

// A trip is one way for one unit to travel.
type trip struct {
	start  string
	passes []*thing
}

func trips(s *scenario.Scenario, things []*thing, start, end string) (found []trip) {
	var walk func(at string, passes []*thing)
	walk = func(at string, passes []*thing) {
		node := things[slices.IndexFunc(things, func(t *thing) bool { return t.isNode && t.id == at })]
		if slices.Contains(passes, node) {
			return
		}
		passes = append(slices.Clip(passes), node)
		if at == end {
			if !late(s, passes) {
				found = append(found, trip{start, passes})
			}
			return
		}
		for _, t := range things {
			if t.isNode || noThrough(s, at) && at != start {
				continue
			}
			if t.from == at {
				walk(t.to, append(slices.Clip(passes), t))
			} else if t.twoWay && t.to == at {
				walk(t.from, append(slices.Clip(passes), t))
			}
		}
	}
	walk(start, nil)
	return found
}

// unitsFit tries every path for every unit, in exact fractions.
func unitsFit(s *scenario.Scenario, things []*thing, demand scenario.Amount) bool {
	type unit struct {
		commodity string
		supplied  bool // it counts against the sources' supplies
		trips     []trip
	}
	var units []unit
	commodities := s.Commodities
	if len(commodities) == 0 {
		commodities = []scenario.Commodity{{Demand: demand}}
	}
	for _, c := range commodities {
		sinks := c.Sinks
		if sinks == nil {
			sinks = []scenario.Terminal{{Node: cmp.Or(c.Sink, s.Sink), Amount: c.Demand}}
		}
		for _, t := range sinks {
			u := unit{c.ID, c.Source == "", trips(s, things, cmp.Or(c.Source, s.Sources[0].Node), t.Node)}
			units = append(units, slices.Repeat([]unit{u}, int(t.Amount.Float()))...)
		}
	}
	type slot struct {
		*thing
		unit string
	}
	one, load := big.NewRat(1, 1), map[slot]*big.Rat{}
	if slices.ContainsFunc(units, func(u unit) bool { return len(u.trips) == 0 }) {
		return false
	}
	chosen := make([]int, len(units))
	var send func(n, supplied int, cost, damage *big.Rat) bool
	send = func(n, supplied int, cost, damage *big.Rat) bool {
		if float64(supplied) > s.Sources[0].Amount.Float() ||
			s.Limits.TransportCost != nil && cost.Cmp(rat(*s.Limits.TransportCost)) > 0 ||
			s.Limits.ErrorRate != nil && damage.Cmp(new(big.Rat).Mul(rat(*s.Limits.ErrorRate), big.NewRat(int64(len(units)), 1))) > 0 {
			return false
		}
		if n == len(units) {
			return true
		}
		u := units[n]
		if u.supplied {
			supplied++
		}
		// Units of one kind are alike, so each starts from the path of the one before.
		chosen[n] = 0
		if n > 0 && &units[n-1].trips[0] == &u.trips[0] {
			chosen[n] = chosen[n-1]
		}
		return slices.ContainsFunc(u.trips[chosen[n]:], func(way trip) bool {
			defer func() { chosen[n]++ }()
			spent, intact, fits := new(big.Rat).Set(cost), big.NewRat(1, 1), true
			for _, t := range way.passes {
				at := slot{t, u.commodity}
				if _, shared := t.caps[""]; shared {
					at.unit = ""
				}
				before := cmp.Or(load[at], new(big.Rat))
				defer func() { load[at] = before }()
				load[at] = new(big.Rat).Add(before, rat(t.Weight.For(u.commodity, whole(1))))
				fits = fits && (t.caps[at.unit] == nil || load[at].Cmp(t.caps[at.unit]) <= 0)
				spent.Add(spent, rat(t.UnitCost.For(u.commodity, scenario.Amount{})))
				intact.Mul(intact, new(big.Rat).Sub(one, rat(t.ErrorRate)))
			}
			return fits && send(n+1, supplied, spent, intact.Sub(one, intact).Add(intact, damage))
		})
	}
	return send(0, 0, new(big.Rat), new(big.Rat))
}

func lineMeets(s *scenario.Scenario, things []*thing, demand scenario.Amount) bool {
	flows, out := make([]*big.Rat, len(things)), rat(demand)
	for i, st := range slices.Backward(s.Line) {
		flows[2*i], flows[2*i+1] = new(big.Rat).Quo(out, rat(st.Yield)), out
		out = new(big.Rat).Set(flows[2*i])
		for j, later := range s.Line {
			if later.ReworkTo == st.ID {
				out.Sub(out, flows[2*j]).Add(out, flows[2*j+1])
			}
		}
	}
	for k := range int64(demand.Float()) + 1 {
		perfect, fits := big.NewRat(k, 1), true
		for i, t := range things {
			fits = fits && t.caps["perfect"].Cmp(perfect) >= 0 &&
				t.caps["defective"].Cmp(new(big.Rat).Sub(flows[i], perfect)) >= 0
		}
		if fits {
			return true
		}
	}
	return false
}
