// Package design builds whole plans from flows.
//
// It looks for the cheapest set of candidates that carries the demand under given capacities: the
// fixed-charge network flow problem. Its state is a flow, and its plan is the candidates that the flow
// uses. A node is served along the cheapest path, on which a candidate not yet used costs its price over
// the flow that it would carry (serve.go). A step tears out the flow in one region and serves it again,
// in another order and at slightly other prices (ruin.go), and annealing decides whether to keep it.
// Where the flow itself has a cost, steps that send it round one cycle take turns with those (pivot.go).
package design

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/view"
)

// A Problem is what designers work on. Nothing writes to one once it is made.
type Problem struct {
	graph   *view.Graph
	rules   *rules.Rules
	price   []float64 // by candidate
	caps    []int64   // by arc
	arcCost []float64 // by arc, for each unit
	// into and out list the residual arcs that can carry anything, by the node that they reach and leave.
	into, out [][]int32
	candidate []int32 // by arc; -1 for one that stands anyway
	entangled []bool  // the candidate requires or excludes others
	// A candidate that closes an arc stands for keeping it: the plan holds it if the arc is not used.
	closes  []bool
	usable  []int32 // the candidates' arcs that can carry anything
	typical float64 // price
}

// NewProblem returns the problem with the given price for each candidate, and the capacity that each
// arc may be planned with. A candidate of infinite price is left out. The arcs' unit costs count for so many days.
func NewProblem(g *view.Graph, r *rules.Rules, price []float64, capacity func(arc int32) int64, days float64) *Problem {
	p := &Problem{
		graph: g, rules: r, price: slices.Clone(price), arcCost: make([]float64, len(g.Arcs)), closes: make([]bool, len(price)),
		caps: make([]int64, len(g.Arcs)), candidate: slices.Repeat([]int32{-1}, len(g.Arcs)),
		into: make([][]int32, len(g.Need)), out: make([][]int32, len(g.Need)), entangled: make([]bool, len(price)),
	}
	for arc, on := range g.Standing(r.Forced) {
		p.arcCost[arc] = days * g.Arcs[arc].UnitCost
		if on {
			p.caps[arc] = capacity(int32(arc))
		}
	}
	for _, c := range r.Free {
		arc := g.ArcOf[c]
		if kept := g.Replaces[c]; arc < 0 && kept >= 0 && price[c] < 0 && p.candidate[kept] < 0 && p.caps[kept] > 0 {
			p.candidate[kept] = int32(c)
			p.closes[c] = true
			p.price[c] = -price[c]
			p.usable = append(p.usable, kept)
			p.typical -= price[c]
			continue
		}
		p.price[c] = max(0, price[c])
		if arc < 0 || math.IsInf(price[c], 1) {
			continue
		}
		p.caps[arc] = capacity(arc)
		if g.InPlace(c) {
			p.caps[arc] = max(0, p.caps[arc]-capacity(g.Replaces[c])) // beside the original, it stands for the two
		}
		if p.caps[arc] > 0 {
			p.candidate[arc] = int32(c)
			p.entangled[c] = len(r.Needs[c]) > 1 || r.Classes[c] != [2]int{-1, -1}
			p.usable = append(p.usable, arc)
			p.typical += p.price[c]
		}
	}
	p.typical /= float64(max(1, len(p.usable)))
	leadsOn := make([]bool, len(g.Need))
	for v, steps := range g.Out {
		for _, step := range steps {
			residualArc := step.Arc ^ 1
			if p.caps[residualArc>>1] > 0 {
				p.into[v] = append(p.into[v], residualArc)
				p.out[g.Tail(residualArc)] = append(p.out[g.Tail(residualArc)], residualArc)
				leadsOn[g.Tail(residualArc)] = leadsOn[g.Tail(residualArc)] || g.Open(residualArc)
			}
		}
	}
	for _, arc := range p.usable { // what ends at a node is of no use beyond its need
		if head := g.Head[2*arc]; !leadsOn[head] {
			p.caps[arc] = min(p.caps[arc], g.Need[head])
		}
	}
	return p
}

// A Designer holds one flow. It is for one goroutine.
type Designer struct {
	*Problem
	random *rand.Rand
	// carried is the flow along each residual arc; one of an arc's two is 0. deficit is what each node does not get.
	carried, deficit []int64
	inDeficit        []int32 // the nodes that may lack something
	unserved         int64
	users            []int32 // for each candidate, how many of those that carry flow need it
	holder           []int32 // for each class, its candidate in the plan, or -1
	used             []int32 // the candidates' arcs that carry flow
	place            []int32 // in used, by arc
	cost, paid       float64 // in all, and for candidates
	// Tried counts the steps of annealing.
	Tried   int64
	journal []entry

	bias     bias
	path     flow.Paths[float64]
	nearby   [][]int32
	steps    int
	pending  []int32
	favoured []bool // by candidate
}

// An entry is a change to undo: more flow along a residual arc, or a larger deficit at the node -1 - at.
type entry struct {
	at     int32
	amount int64
}

// NewDesigner returns a designer whose flow is empty.
func (p *Problem) NewDesigner(random *rand.Rand) *Designer {
	nodes, arcs := len(p.into), len(p.caps)
	d := &Designer{
		Problem: p, random: random, carried: make([]int64, 2*arcs), deficit: make([]int64, nodes), users: make([]int32, len(p.price)),
		holder: slices.Repeat(
			[]int32{-1},
			p.rules.ClassCount,
		), place: make([]int32, arcs), nearby: make([][]int32, nodes),
		path: flow.NewPaths[float64](nodes), favoured: make([]bool, len(p.price)), steps: arcs,
	}
	d.bias.marked = make([]uint32, arcs)
	for _, c := range p.rules.Forced {
		d.users[c] = 1
	}
	for _, v := range p.graph.Sinks {
		d.addDeficit(v, p.graph.Need[v])
	}
	return d
}

// Work returns the counted work since it was last called.
func (d *Designer) Work() time.Duration {
	effort := work.Times(d.steps, work.PricedScanCost)
	d.steps = 0
	return effort
}

// Paid returns the part of the flow's cost that is the prices of candidates.
func (d *Designer) Paid() float64 { return d.paid }

// Plan returns the candidates that the flow uses, those that they require, and the forced ones.
func (d *Designer) Plan() (p rules.Plan) {
	for c, users := range d.users {
		if (users > 0) != d.closes[c] {
			p = append(p, c)
		}
	}
	d.steps += len(d.users) / 8
	return p
}

func (d *Designer) addDeficit(v int32, amount int64) {
	if d.deficit[v] == 0 {
		d.inDeficit = append(d.inDeficit, v)
	}
	d.deficit[v] += amount
	d.unserved += amount
	d.journal = append(d.journal, entry{-1 - v, amount})
}

// addFlow changes the flow along a residual arc whose reverse carries nothing.
func (d *Designer) addFlow(residualArc int32, amount int64) {
	before := d.carried[residualArc]
	d.cost += float64(amount) * d.arcCost[residualArc>>1]
	d.carried[residualArc] = before + amount
	d.journal = append(d.journal, entry{residualArc, amount})
	d.steps++
	arc := residualArc >> 1
	switch c := d.candidate[arc]; {
	case c < 0:
	case before == 0:
		d.place[arc] = int32(len(d.used))
		d.used = append(d.used, arc)
		d.use(c, 1)
	case d.carried[residualArc] == 0:
		last := d.used[len(d.used)-1]
		d.used[d.place[arc]], d.place[last] = last, d.place[arc]
		d.used = d.used[:len(d.used)-1]
		d.use(c, -1)
	}
}

func (d *Designer) use(c, by int32) {
	if d.closes[c] {
		d.users[c] += by
		d.cost += float64(by) * d.price[c]
		d.paid += float64(by) * d.price[c]
		return
	}
	for _, need := range d.rules.Needs[c] {
		d.users[need] += by
		if d.users[need] != max(0, by) {
			continue
		}
		d.cost += float64(by) * d.price[need]
		d.paid += float64(by) * d.price[need]
		for _, class := range d.rules.Classes[need] {
			if class >= 0 {
				d.holder[class] = -1
				if by > 0 {
					d.holder[class] = int32(need)
				}
			}
		}
	}
}

// undo takes back the changes since the journal had the given length.
func (d *Designer) undo(mark int) {
	for i := len(d.journal) - 1; i >= mark; i-- {
		if e := d.journal[i]; e.at >= 0 {
			d.addFlow(e.at, -e.amount)
		} else {
			d.addDeficit(-1-e.at, -e.amount)
		}
	}
	d.journal = d.journal[:mark]
}

// Favour lowers, in later steps, the prices that some candidates seem to have.
func (d *Designer) Favour(p rules.Plan) {
	clear(d.favoured)
	for _, c := range p {
		d.favoured[c] = true
	}
}

// Build serves the whole demand, as far as it can, using the candidates of a plan for nothing and
// others at about their prices.
func (d *Designer) Build(from rules.Plan) {
	d.newBias()
	for _, c := range from {
		if arc := d.graph.ArcOf[c]; arc >= 0 {
			d.bias.mark(arc, sunk)
		}
	}
	d.serveAll(math.Inf(1))
	d.journal = d.journal[:0]
}

// unit returns the price by which a temperature is measured: that of a typical candidate in use.
func (d *Designer) unit() float64 {
	if len(d.used) == 0 {
		return d.typical
	}
	return d.paid / float64(len(d.used))
}

// Anneal takes steps until it has done so much work, while the temperature falls from hot to cold. A temperature is
// the rise in price, as a share of a typical candidate's, that is accepted about once in three. It
// calls found with each plan that carries the whole demand and is the cheapest so far.
func (d *Designer) Anneal(effort time.Duration, hot, cold float64, found func(p rules.Plan, price float64)) {
	best, total := math.Inf(1), d.steps+int(effort/work.PricedScanCost)
	for start := d.steps; ; {
		if d.unserved == 0 && d.cost < best*(1-1e-12) {
			best = d.cost
			found(d.Plan(), best)
		}
		if d.steps >= total || len(d.usable) == 0 || d.cost == 0 && d.unserved == 0 {
			return
		}
		temperature := hot * math.Pow(cold/hot, float64(d.steps-start)/float64(total-start)) * d.unit()
		unserved := d.unserved
		limit := d.cost + temperature*d.random.ExpFloat64()
		d.journal = d.journal[:0]
		d.Tried++
		d.ruin()
		if unserved > 0 {
			d.serveAll(math.Inf(1))
		} else {
			d.serveAll(limit)
		}
		if d.unserved > unserved || d.unserved == unserved && d.cost > limit {
			d.undo(0)
		}
	}
}
