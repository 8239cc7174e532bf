package model

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/network"
)

// A Split cuts a model into regions whose shortfalls and costs add up, on every day and under every plan.
//
// Call a node free if its cheapest way from the source, over all parts, takes only parts that always stand
// and never bind. Any flow that passes it may as well come that way, so the node is a source of its own
// that asks that way's cost as an entry cost. The regions are what stays connected without the free nodes.
// A model that is not plain is one region.
type Split struct {
	Regions []Region

	whole     *Model
	entryCost []float64 // by node; infinite unless it is free
}

// A Region is some of a model's parts and sinks, by their numbers in ascending order.
type Region struct{ Parts, Sinks []int }

// Split returns the model's regions. Parts that can serve no sink may be in none.
func (m *Model) Split() *Split { return m.split(false) }

// SplitAtSources is Split where no route or node leads to a free node, so that whatever carries flow is in a region.
func (m *Model) SplitAtSources() *Split { return m.split(true) }

func (m *Model) split(atSources bool) *Split {
	s := &Split{whole: m}
	if !m.Plain {
		s.Regions = []Region{{Parts: make([]int, len(m.Parts))}}
		for i := range m.Parts {
			s.Regions[0].Parts[i] = i
		}
		return s
	}
	terminal := m.Terminal()
	s.findEntryCosts(terminal, atSources)
	sets := newDisjointSets(m.Nodes)
	for i, p := range m.Parts {
		if !terminal[i] && !s.free(p.From) && !s.free(p.To) {
			sets.join(p.From, p.To)
		}
	}
	regionAt := slices.Repeat([]int{-1}, m.Nodes)
	for j, k := range m.Sinks {
		at := &regionAt[sets.find(k.Node)]
		if *at < 0 {
			*at, s.Regions = len(s.Regions), append(s.Regions, Region{})
		}
		s.Regions[*at].Sinks = append(s.Regions[*at].Sinks, j)
	}
	for i, p := range m.Parts {
		inner := p.To
		if s.free(inner) && p.TwoWay {
			inner = p.From
		}
		if at := regionAt[sets.find(inner)]; at >= 0 && !terminal[i] && !s.free(inner) && p.From != p.To {
			s.Regions[at].Parts = append(s.Regions[at].Parts, i)
		}
	}
	if m.HasLateness() {
		s.addPunctuality()
	}
	return s
}

// addPunctuality gives each region the parts that say whether its routes are on time.
func (s *Split) addPunctuality() {
	flags := s.whole.Punctuality()
	for at := range s.Regions {
		r := &s.Regions[at]
		for _, i := range r.Parts {
			if flags[i] >= 0 {
				r.Parts = append(r.Parts, flags[i])
			}
		}
		r.Parts = slices.Compact(slices.Sorted(slices.Values(r.Parts)))
	}
}

func (s *Split) free(v int) bool { return !math.IsInf(s.entryCost[v], 1) }

// findEntryCosts finds the free nodes.
func (s *Split) findEntryCosts(terminal []bool, atSources bool) {
	m := s.whole
	n := network.Network{Nodes: m.Nodes, Arcs: make([]network.Arc, len(m.Parts))}
	for i, p := range m.Parts {
		if !terminal[i] { // the others stay loops at the source, which lead nowhere
			n.Arcs[i] = network.Arc{From: p.From, To: p.To, TwoWay: p.TwoWay}
		}
	}
	in := n.Incidence()
	cheapest := func(open func(part int32, head int) bool) []float64 {
		cost := slices.Repeat([]float64{math.Inf(1)}, m.Nodes)
		paths := flow.NewPaths[float64](m.Nodes)
		paths.Start(network.Source)
		for v := int(paths.Next()); v >= 0; v = int(paths.Next()) {
			cost[v] = paths.Distance[v]
			for _, i := range in.At(v) {
				w, price := n.Arcs[i].Other(v), m.Parts[i].Price(0)+m.Surcharge(m.Parts[i])
				isBetter := !paths.Seen(int32(w)) || cost[v]+price < paths.Distance[w]
				if n.Arcs[i].Leaves(v) && isBetter && open(i, w) {
					paths.Reach(int32(w), i, cost[v], price)
				}
			}
		}
		return cost
	}
	const sameCost = 1 + 1e-14 // for sums taken in another order
	neverBinds := m.neverBinds(n, in)
	s.entryCost = cheapest(func(part int32, head int) bool {
		return (!atSources || m.Parts[part].Role == Hidden) && m.Parts[part].Delay == 0 && neverBinds(part, head)
	})
	for v, least := range cheapest(func(int32, int) bool { return true }) {
		if s.entryCost[v] > least*sameCost {
			s.entryCost[v] = math.Inf(1)
		}
	}
}

// neverBinds returns a test of whether a part always carries all that can be wanted beyond one of its ends.
func (m *Model) neverBinds(n network.Network, in network.Incidence) func(part int32, head int) bool {
	const looksAtEach = 32 // part at most, so that the work stays linear
	wanted := make([]int64, m.Nodes)
	seen := make([]int, m.Nodes)
	demand := m.Demand()
	steps := looksAtEach * len(m.Parts)
	clock := 0
	for _, k := range m.Sinks {
		wanted[k.Node] += k.Most
	}
	return func(part int32, head int) bool {
		p := m.Parts[part]
		if p.Feature >= 0 {
			return false
		}
		left := p.CapsGiven(func(h Hit) bool { return !h.Helps() })[0]
		if left >= demand || left == 0 {
			return left > 0
		}
		clock++
		seen[head] = clock
		for queue := []int{head}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			left -= wanted[v]
			steps -= len(in.At(v))
			if left < 0 || steps < 0 {
				return false
			}
			for _, i := range in.At(v) {
				if w := n.Arcs[i].Other(v); n.Arcs[i].Leaves(v) && seen[w] != clock {
					seen[w] = clock
					queue = append(queue, w)
				}
			}
		}
		return true
	}
}

// Model returns the model of some regions together, with the features of the whole.
func (s *Split) Model(regions ...int) *Model {
	if !s.whole.Plain {
		return s.whole
	}
	var all Region
	for _, r := range regions {
		all.Parts = append(all.Parts, s.Regions[r].Parts...)
		all.Sinks = append(all.Sinks, s.Regions[r].Sinks...)
	}
	m, nodes, events := s.whole.emptyLike(), map[int]int{}, map[int]int{}
	number := func(v int) int {
		if _, ok := nodes[v]; !ok {
			nodes[v], m.Nodes = m.Nodes, m.Nodes+1
			if s.free(v) { // which only a sink can be
				m.link(network.Source, nodes[v], Infinite).prices = []float64{s.entryCost[v]}
			}
		}
		return nodes[v]
	}
	for _, j := range all.Sinks {
		k, unwanted := s.whole.Sinks[j], spare{}
		if k.Spare >= 0 {
			unwanted = spare{s.whole.Parts[k.Spare].Caps, s.whole.Parts[k.Spare].Prob}
		}
		k.Node = number(k.Node)
		m.addSink(k, unwanted, len(all.Sinks) == 1)
	}
	for _, i := range all.Parts {
		p := *s.whole.Parts[i]
		if p.Delays != "" {
			m.Parts = append(m.Parts, &p)
			continue
		}
		if s.free(p.To) {
			p.From, p.To = p.To, p.From
		}
		if s.free(p.From) {
			p.From, p.TwoWay, p.prices = network.Source, false, []float64{p.Price(0) + s.entryCost[p.From]}
		} else {
			p.From = number(p.From)
		}
		p.To = number(p.To)
		p.Hits = m.adopt(p.Hits, s.whole, events)
		m.Parts = append(m.Parts, &p)
	}
	return m
}

// Independent reports whether no event hits two regions.
func (s *Split) Independent() bool {
	hits := map[int]int{}
	for at, r := range s.Regions {
		for _, i := range r.Parts {
			for _, h := range s.whole.Parts[i].Hits {
				if other, ok := hits[h.Event]; ok && other != at {
					return false
				}
				hits[h.Event] = at
			}
		}
	}
	return true
}
