package model

import (
	"fmt"
	"slices"

	"github.com/surelane/surelane/scenario"
)

// Options say how to compile a scenario.
type Options struct {
	// Without names existing routes to leave out.
	Without []string
	// KeepGoods keeps several commodities apart even where they could pass as one kind of flow.
	KeepGoods bool
	// KeepEvents keeps an event that hits one thing only, instead of folding it into that thing's states.
	KeepEvents bool
	// Excused is how many units of the demand, of any commodities and sinks, may go unmet.
	Excused int64
}

// Refusal returns the error for a scenario or an option that cannot be used.
func Refusal(format string, args ...any) error {
	return scenario.Faults{{Message: fmt.Sprintf(format, args...)}}
}

// A piece is a route or a node of the scenario, or a candidate for one.
type piece struct {
	id       string
	role     Role
	from, to string // both the node's name, for a node
	twoWay   bool
	carriage scenario.Carriage
	feature  int
	original string // the id of what it upgrades
	states   []scenario.State
}

// A want is what one commodity must deliver.
type want struct {
	id     string
	source string // empty for the scenario's sources
	sinks  []scenario.Terminal
}

type compiler struct {
	*Model
	s      *scenario.Scenario
	pieces []piece
	wants  []want
	hits   map[string][]Hit // by the id that events name
	whole  bool             // flow moves in whole units

	costDecimals int
	ones, zeros  []int64        // the weights and costs of a part that gives none
	enter        map[string]int // each node's number; flow leaves a split node from the next one
	split        map[string]bool
	noThrough    map[string]bool
}

// Compile returns the model of a valid scenario that is not a rework line, with all its candidates.
func Compile(s *scenario.Scenario, opts Options) (*Model, error) {
	c := newCompiler(s)
	c.collect(opts.Without)
	c.Plain = c.comesToOneFlow() && (!opts.KeepGoods || len(s.Commodities) == 0)
	if err := c.chooseUnits(); err != nil {
		return nil, err
	}
	c.addTerminals()
	c.excuse(opts.Excused)
	for i := range c.pieces {
		if err := c.addPiece(&c.pieces[i]); err != nil {
			return nil, err
		}
	}
	c.tidyEvents(!opts.KeepEvents)
	c.Names = make([]string, c.Nodes)
	for name := range c.enter {
		c.Names[c.in(name)], c.Names[c.out(name)] = name, name
	}
	return c.Model, nil
}

func newCompiler(s *scenario.Scenario) *compiler {
	c := &compiler{
		Model: &Model{Nodes: 2, Budget: -1, ErrorLimit: s.Limits.ErrorRate, Features: len(s.Candidates)},
		s:     s, hits: map[string][]Hit{}, enter: map[string]int{}, split: map[string]bool{}, noThrough: map[string]bool{},
		whole: len(s.Commodities) > 0 || s.Limits != scenario.Limits{} || len(s.Line) > 0,
	}
	for e, event := range s.Events {
		c.Events = append(c.Events, Event{event.ID, event.Probability})
		for id, factor := range event.CapacityFactor {
			if factor != scenario.Whole(1) && event.Probability > 0 {
				c.hits[id] = append(c.hits[id], Hit{e, factor})
			}
		}
	}
	return c
}

// highestDemand returns the demand of a scenario with one sink, or the highest that it can be.
func highestDemand(s *scenario.Scenario) (highest scenario.Amount) {
	if states := scenario.Distribution(s.Demand...).States(); len(states) > 0 {
		highest = states[len(states)-1].Amount
	}
	return highest
}

// collect lists the scenario's wants and pieces, and numbers the features.
func (c *compiler) collect(without []string) {
	s := c.s
	commodities := s.Commodities
	if len(commodities) == 0 {
		commodities = []scenario.Commodity{{Demand: highestDemand(s)}}
	}
	for _, k := range commodities {
		w := want{id: k.ID, source: k.Source, sinks: k.Sinks}
		switch {
		case len(w.sinks) > 0:
		case k.Sink != "":
			w.sinks = []scenario.Terminal{{Node: k.Sink, Amount: k.Demand}}
		case len(s.Sinks) > 0:
			w.sinks = s.Sinks
		default:
			w.sinks = []scenario.Terminal{{Node: s.Sink, Amount: k.Demand}}
		}
		c.wants = append(c.wants, w)
	}

	routeAt, nodeAt := make(map[string]int, len(s.Routes)), map[string]int{}
	c.pieces = make([]piece, 0, len(s.Routes)+len(s.Nodes)+len(s.Candidates))
	for _, r := range s.Routes {
		if routeAt[r.ID] = -1; !slices.Contains(without, r.ID) {
			routeAt[r.ID] = len(c.pieces)
			c.pieces = append(c.pieces, piece{id: r.ID, role: Route, from: r.From, to: r.To, twoWay: r.TwoWay, carriage: r.Carriage, feature: -1})
		}
	}
	limit := func(name string, carriage scenario.Carriage) int {
		if _, ok := nodeAt[name]; !ok {
			nodeAt[name], c.split[name] = len(c.pieces), true
			c.pieces = append(c.pieces, piece{id: name, role: Node, from: name, to: name, carriage: carriage, feature: -1})
		}
		return nodeAt[name]
	}
	for _, n := range s.Nodes {
		if c.noThrough[n.ID] = n.NoThrough; limitsFlow(n.Carriage) {
			limit(n.ID, n.Carriage)
		}
	}
	for i, k := range s.Candidates {
		p := piece{id: k.ID, role: Route, from: k.From, to: k.To, twoWay: k.TwoWay, carriage: k.Carriage, feature: i, original: k.Replaces}
		at, isRoute := routeAt[k.Replaces]
		switch {
		case k.Replaces == "":
			at = -1
		case !isRoute:
			at, p.role, p.from, p.to = limit(k.Replaces, scenario.Carriage{}), Node, k.Replaces, k.Replaces
		case k.From == "":
			r := s.Routes[slices.IndexFunc(s.Routes, func(r scenario.Route) bool { return r.ID == k.Replaces })]
			p.from, p.to, p.twoWay = r.From, r.To, r.TwoWay
		}
		if c.Replaces = append(c.Replaces, -1); at >= 0 {
			if c.pieces[at].feature < 0 {
				c.pieces[at].feature, c.Features = c.Features, c.Features+1
			}
			c.Replaces[i] = c.pieces[at].feature
		}
		c.pieces = append(c.pieces, p)
		routeAt[k.ID] = -1
	}
	var hitNodes []string
	for id, hits := range c.hits { // only closing a node that has no limit makes a difference
		if _, ok := routeAt[id]; !ok && slices.ContainsFunc(hits, func(h Hit) bool { return h.Factor.IsZero() }) {
			hitNodes = append(hitNodes, id)
		}
	}
	slices.Sort(hitNodes)
	for _, name := range hitNodes {
		limit(name, scenario.Carriage{})
	}
	for i := range c.pieces {
		c.pieces[i].states = c.pieces[i].carriage.Capacity.States()
	}
}

func limitsFlow(c scenario.Carriage) bool {
	states := c.Capacity.States()
	return len(states) != 1 || !states[0].Amount.IsUnlimited() || c.UnitCost.All != nil || c.UnitCost.Each != nil || !c.ErrorRate.IsZero()
}

// comesToOneFlow reports whether the commodities are interchangeable on the way: they start at the
// same places, weigh the same everywhere, and are under no limit.
func (c *compiler) comesToOneFlow() bool {
	if c.s.Limits != (scenario.Limits{}) || slices.ContainsFunc(c.wants, func(w want) bool { return w.source != c.wants[0].source }) {
		return false
	}
	return !slices.ContainsFunc(c.pieces, func(p piece) bool {
		return p.states == nil || slices.ContainsFunc(c.wants[1:], func(w want) bool { return p.weight(w) != p.weight(c.wants[0]) })
	})
}

func (p *piece) weight(w want) scenario.Amount { return p.carriage.Weight.For(w.id, scenario.Whole(1)) }

// hitsOn returns what events do to a piece. An event that names an upgrade and its original hits once.
func (c *compiler) hitsOn(id, original string) []Hit {
	hits := slices.Clone(c.hits[id])
	for _, h := range c.hits[original] {
		if _, named := c.s.Events[h.Event].CapacityFactor[id]; !named {
			hits = append(hits, h)
		}
	}
	return hits
}
