package dispatch

import (
	"slices"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
)

// delays are what a plain model's graph needs for its lateness. Nothing writes to them once they are made.
type delays struct {
	// network has the graph's arcs, with loops in the place of the shortage arcs.
	network *flow.Graph
	nearer  []int32
	arcs    []delayedArc
	// flagOf is, by arc, the loop whose capacity is 0 while it is late, or -1. delayed is the reverse, by part.
	flagOf  []int32
	delayed map[int32][]int32
	// cost is that of one unit of flow that is late.
	cost float64
}

// A delayedArc may be late. Its surcharge is what its cost in the graph has beyond its price.
type delayedArc struct {
	arc, flag int32
	surcharge float64
}

func newDelays(m *model.Model, g *graph, arcs []flow.Arc, costs []int64) *delays {
	d := &delays{
		flagOf:  slices.Repeat([]int32{-1}, len(arcs)),
		delayed: map[int32][]int32{},
		cost:    m.LateCost * m.UnitSize(),
	}
	for i, flag := range m.Punctuality() {
		for arc := g.parts[i].first; flag >= 0 && arc < g.parts[i].first+g.parts[i].count; arc++ {
			d.flagOf[arc] = g.parts[flag].first
			d.delayed[int32(flag)] = append(d.delayed[int32(flag)], arc)
			d.arcs = append(d.arcs, delayedArc{arc, d.flagOf[arc], float64(costs[arc])*g.money - g.prices[i]})
		}
	}
	arcs = slices.Clone(arcs)
	clear(arcs[:len(m.Sinks)])
	d.network = flow.NewGraph(m.Nodes, arcs)
	d.nearer = d.network.SortTowardSource()
	return d
}

// A StandIn is a dispatcher whose stock may stand in for what is late.
type StandIn interface {
	// Hold says that so much can be had on time through a part, whatever it carries.
	Hold(part int32, amount int64)
}

// A Late dispatcher can leave what is late out of its outcomes, which then come sooner.
type Late interface{ CountLateness(counts bool) }

// CountLateness is as for a [Late] dispatcher.
func (r *repairer) CountLateness(counts bool) { r.ignoresLateness = !counts }

// Hold is as for a [StandIn].
func (r *repairer) Hold(part int32, amount int64) {
	if r.delays != nil {
		r.held[r.parts[part].first] = amount
	}
}

// addLateness takes the surcharges out of the settled flow's outcome, and puts in what is late.
func (r *repairer) addLateness(o *Outcome) {
	anyLate := false
	for _, a := range r.delays.arcs {
		if carried := r.Flow(a.arc); carried > 0 {
			o.Cost -= float64(carried) * a.surcharge
			anyLate = anyLate || r.Capacity(a.flag) == 0
		}
	}
	r.Scanned += len(r.delays.arcs) / 2
	o.Cost = max(o.Cost, o.Shortage)
	if anyLate && !r.ignoresLateness {
		o.Late = float64(r.findLate())
		o.Lateness = o.Late * r.delays.cost
		o.Cost += o.Lateness
	}
}

// findLate returns what of the settled flow is not on time. It repairs a maximum flow within what the punctual routes
// carry. That is no part of the state, since its size does not depend on where it starts.
func (r *repairer) findLate() int64 {
	if r.onTime == nil {
		r.onTime, r.wanted = flow.NewSupply(r.delays.network, r.delays.nearer), make([]int64, len(r.sinks))
	}
	for sink := range int32(len(r.sinks)) {
		k, delivered := &r.sinks[sink], r.Capacity(sink)-r.Flow(sink)
		if k.Name != "" && delivered != r.wanted[sink] {
			r.onTime.AddDemand(int32(k.Node), delivered-r.wanted[sink])
			r.wanted[sink] = delivered
		}
	}
	for arc := int32(len(r.sinks)); int(arc) < len(r.Cost); arc++ {
		capacity := max(r.Flow(arc), r.held[arc])
		if flag := r.delays.flagOf[arc]; capacity > 0 && flag >= 0 && r.Capacity(flag) == 0 {
			capacity = 0
		}
		if capacity != r.onTime.Capacity(arc) {
			r.onTime.Set(arc, capacity)
		}
	}
	late := r.onTime.Repair()
	r.Scanned += len(r.Cost) + r.onTime.Scanned
	r.onTime.Scanned = 0
	return late
}

// lateBySink gives the first sink of each node all that is late there.
func (r *repairer) lateBySink(late []float64) {
	clear(late)
	if r.delays == nil || r.findLate() == 0 {
		return
	}
	seen := make([]bool, len(r.Out))
	for sink, k := range r.sinks {
		if k.Name != "" && !seen[k.Node] {
			late[sink], seen[k.Node] = float64(r.onTime.Deficit(int32(k.Node))), true
		}
	}
}

// needsPunctuality returns 1 if a route whose lateness a part stands for carries anything, and else 0.
func (r *repairer) needsPunctuality(part int32) int64 {
	if slices.ContainsFunc(r.delays.delayed[part], func(arc int32) bool { return r.Flow(arc) > 0 }) {
		return 1
	}
	return 0
}
