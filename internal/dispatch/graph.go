package dispatch

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
)

// A graph is a plain model as a minimum-cost flow problem. Sink k has shortage arc k. A two-way part is two arcs, as
// no cheapest flow needs to use both. Nothing writes to a graph once it is made.
type graph struct {
	problem *flow.CostGraph
	parts   []partArcs
	partOf  []int32 // by arc; -1 for a shortage arc
	sinks   []model.Sink
	// firstAlike is, for each sink, the first that has its node and its shortage cost.
	firstAlike []int
	demand     int64
	money      float64 // what a cost of 1 on one unit of flow is in the scenario's currency
	// mayOverflow says that the excess of many arcs together might not fit an int64.
	mayOverflow bool
	// prices has what one unit of flow costs on each part.
	prices []float64
	delays *delays // nil unless lateness counts
}

// partArcs says what a part has become: so many arcs from the first on, or the spare of a sink, or nothing.
type partArcs struct{ first, count, spareOf int32 }

// Costs are whole numbers, with a path and a shortage together at most mostCost. That leaves space for
// the penalty, and for sums of hundreds of prices.
const mostCost = 1 << 51

// Among equally cheap flows the more punctual wins, with the chances of lateness counted in tieSteps.
const tieSteps = 1000

func newGraph(m *model.Model, rule Rule) *graph {
	isLate, ties := rule == MostThenCheapest && m.HasLateness(), 1.0
	if isLate { // the lowest digits of a cost break ties, and those of no path or cycle add up to the next
		ties = tieSteps * float64(m.Nodes)
	}
	coarse := costScale(m, mostCost/ties)
	scale := coarse * ties
	g := &graph{sinks: m.Sinks, parts: make([]partArcs, len(m.Parts)), demand: m.Demand(), money: m.UnitSize() / scale}
	arcs := make([]flow.Arc, 0, len(m.Sinks)+len(m.Parts))
	costs := make([]int64, 0, cap(arcs))
	add := func(from, to int, cost float64) {
		arcs = append(arcs, flow.Arc{From: from, To: to})
		costs = append(costs, scaled(cost, coarse)*int64(ties))
	}
	lastAt, earlier := make([]int, m.Nodes), make([]int, len(m.Sinks)) // lists of the sinks at each node, from 1
	for j, k := range m.Sinks {
		add(flow.Source, k.Node, k.ShortageCost)
		first := j
		for other := lastAt[k.Node]; other > 0; other = earlier[other-1] {
			if m.Sinks[other-1].ShortageCost == k.ShortageCost {
				first = other - 1
			}
		}
		g.firstAlike = append(g.firstAlike, first)
		earlier[j] = lastAt[k.Node]
		lastAt[k.Node] = j + 1
	}
	g.partOf = append(make([]int32, 0, cap(arcs)), slices.Repeat([]int32{-1}, len(arcs))...)
	var suppliers []int
	unit := m.UnitSize()
	g.prices = make([]float64, 0, len(m.Parts))
	for i, terminal := range m.Terminal() {
		p, first := m.Parts[i], len(arcs)
		price := p.Price(0)
		g.prices = append(g.prices, price*unit)
		if isLate {
			price += m.Surcharge(p)
		}
		if !terminal && p.From != p.To || isLate && p.Delays != "" {
			add(p.From, p.To, price)
			if p.TwoWay {
				add(p.To, p.From, price)
			}
		}
		for arc := first; isLate && arc < len(arcs); arc++ {
			costs[arc] += int64(math.Ceil(p.Delay * (tieSteps - 1)))
		}
		for len(g.partOf) < len(arcs) {
			g.partOf = append(g.partOf, int32(i))
		}
		g.parts[i] = partArcs{int32(first), int32(len(arcs) - first), -1}
		if p.From == flow.Source && p.Role == model.Hidden && len(p.Prob) == 1 {
			suppliers = append(suppliers, p.To)
		}
	}
	for j, k := range m.Sinks {
		if k.Spare >= 0 {
			g.parts[k.Spare].spareOf = int32(j)
		}
	}
	var penalty int64
	if rule != Cheapest {
		// Rounding adds up to a half at each node. The factor lets prices.go tell the penalty from the rest.
		penalty = 8 * (scaled(highestPathCost(m)+highestShortageCost(m), scale) + int64(m.Nodes)*int64(ties))
	}
	if isLate {
		g.delays = newDelays(m, g, costs)
	}
	g.mayOverflow = g.demand > (1<<62)/int64(len(arcs)+1)
	g.problem = flow.NewCostGraph(flow.NewGraph(m.Nodes, arcs), costs, len(m.Sinks), penalty, suppliers)
	return g
}
