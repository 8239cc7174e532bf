package model

import "slices"

// Components cuts a model of several goods into models that succeed or fail independently, such as the customers of
// one plant without a limit. It returns nil if there are not several, or a limit ties all paths together.
//
// Call a node free if nothing enters it but unlimited hidden parts from free nodes. Flow that leaves one for different
// components shares no capacity, so the components are what stays connected without the free nodes, or shares an event.
func (m *Model) Components() (components []*Model) {
	if m.Plain || m.Line != nil || m.Budget >= 0 || m.ErrorLimit != nil || m.Sequential() {
		return nil
	}
	terminal := m.Terminal()
	free := m.freeNodes(terminal)
	sets := newDisjointSets(m.Nodes + len(m.Events))
	for i, p := range m.Parts {
		if terminal[i] || free[p.To] {
			continue
		}
		if !free[p.From] {
			sets.join(p.From, p.To)
		}
		for _, h := range p.Hits {
			sets.join(m.Nodes+h.Event, p.To)
		}
	}
	var regions []Region
	regionAt := map[int]int{}
	for j, k := range m.Sinks {
		at, known := regionAt[sets.find(k.Node)]
		if !known {
			at, regionAt[sets.find(k.Node)] = len(regions), len(regions)
			regions = append(regions, Region{})
		}
		regions[at].Sinks = append(regions[at].Sinks, j)
	}
	if len(regions) < 2 {
		return nil
	}
	var links []int // into the free nodes
	for i, p := range m.Parts {
		at, serves := regionAt[sets.find(p.To)]
		switch {
		case terminal[i] || p.From == p.To:
		case free[p.To]:
			links = append(links, i)
		case serves:
			regions[at].Parts = append(regions[at].Parts, i)
		}
	}
	for _, r := range regions {
		components = append(components, m.component(slices.Concat(links, r.Parts), r.Sinks))
	}
	return components
}

func (m *Model) freeNodes(terminal []bool) []bool {
	free := slices.Repeat([]bool{true}, m.Nodes)
	out := make([][]int, m.Nodes)
	var queue []int
	for i, p := range m.Parts {
		switch {
		case terminal[i] || p.From == p.To:
		case p.Role == Hidden && len(p.Caps) == 1 && p.Caps[0] >= Infinite:
			out[p.From] = append(out[p.From], p.To)
		case p.TwoWay:
			queue = append(queue, p.From, p.To)
		default:
			queue = append(queue, p.To)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if v := queue[0]; free[v] {
			free[v] = false
			queue = append(queue, out[v]...)
		}
	}
	return free
}

// component returns the model of some parts and sinks.
func (m *Model) component(parts, sinks []int) *Model {
	c := *m
	c.Nodes, c.Names, c.Parts, c.Sinks, c.Events, c.dwell = 2, nil, nil, nil, nil, map[int]int64{}
	nodes, events := map[int]int{0: 0, 1: 1}, map[int]int{}
	number := func(v int) int {
		if _, ok := nodes[v]; !ok {
			nodes[v], c.dwell[c.Nodes] = c.Nodes, m.dwell[v]
			c.Nodes++
		}
		return nodes[v]
	}
	c.Goods = nil
	for _, g := range m.Goods {
		c.Goods = append(c.Goods, Good{ID: g.ID, Source: number(g.Source), Sink: number(g.Sink)})
	}
	for _, j := range sinks {
		k, unwanted := m.Sinks[j], spare{}
		if k.Spare >= 0 {
			unwanted = spare{m.Parts[k.Spare].Caps, m.Parts[k.Spare].Prob}
		}
		k.Node = number(k.Node)
		c.addSink(k, unwanted, false)
	}
	for _, i := range parts {
		p := *m.Parts[i]
		p.From, p.To = number(p.From), number(p.To)
		p.Hits = c.adopt(p.Hits, m, events)
		c.Parts = append(c.Parts, &p)
	}
	c.Names = make([]string, c.Nodes)
	return &c
}

// adopt returns some hits of another model with m's own numbers for their events, which it adds as they come.
func (m *Model) adopt(hits []Hit, from *Model, numbers map[int]int) []Hit {
	hits = slices.Clone(hits)
	for h, hit := range hits {
		if _, ok := numbers[hit.Event]; !ok {
			numbers[hit.Event] = len(m.Events)
			m.Events = append(m.Events, from.Events[hit.Event])
		}
		hits[h].Event = numbers[hit.Event]
	}
	return hits
}

// disjointSets is a union-find structure.
type disjointSets []int

func newDisjointSets(n int) disjointSets {
	leader := make(disjointSets, n)
	for v := range leader {
		leader[v] = v
	}
	return leader
}

func (leader disjointSets) find(v int) int {
	for ; leader[v] != v; v = leader[v] {
		leader[v] = leader[leader[v]]
	}
	return v
}

func (leader disjointSets) join(a, b int) { leader[leader.find(a)] = leader.find(b) }
