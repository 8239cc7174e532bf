package oracle

import (
	"slices"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
)

// A router finds the cheapest flow of one good. Each direction that the good may take on a part is an arc.
type router struct {
	*flow.MinCost[int64]
	good   model.Good
	lanes  []lane       // by arc
	finder *flow.Finder // made when first needed
	steps  []step       // by which the last flow was built
	// aimed are the node prices with which a search starts, and aimedFor the parts' prices that they hold for.
	aimed, aimedFor []int64
}

// A step is some units, and the price of each.
type step struct{ units, price int64 }

type lane struct {
	part int32
	sign int64 // 1 along the part, -1 against it
}

func newRouter(m *model.Model, good int) *router {
	r := &router{good: m.Goods[good]}
	var arcs []flow.Arc
	for i, p := range m.Parts {
		if p.Open(good, model.Forward) && p.From != p.To {
			arcs = append(arcs, flow.Arc{From: p.From, To: p.To})
			r.lanes = append(r.lanes, lane{int32(i), 1})
		}
		if p.Open(good, model.Backward) && p.From != p.To {
			arcs = append(arcs, flow.Arc{From: p.To, To: p.From})
			r.lanes = append(r.lanes, lane{int32(i), -1})
		}
	}
	r.MinCost = flow.NewMinCost[int64](flow.NewGraph(m.Nodes, arcs))
	return r
}

// route finds the cheapest flow that takes at most limit units on each part. It fills units with the
// net units along each part, and returns the cost, or false if the demand cannot be met.
func (r *router) route(limit, price, units []int64) (cost int64, ok bool) {
	for i, l := range r.lanes {
		r.Set(i, limit[l.part], price[l.part])
	}
	r.aim(price)
	r.steps = r.steps[:0]
	r.Scanned += 2 * len(r.lanes)
	for need := r.good.Demand; need > 0; {
		sent, each := r.Augment(int32(r.good.Source), int32(r.good.Sink), need)
		if sent == 0 {
			return 0, false
		}
		need -= sent
		cost += sent * each
		r.steps = append(r.steps, step{sent, each})
	}
	clear(units)
	for i, l := range r.lanes {
		units[l.part] += l.sign * r.Flow(i)
	}
	return cost, true
}

// aim sets the node prices for the start of a search.
func (r *router) aim(price []int64) {
	if r.aimed != nil && slices.Equal(price, r.aimedFor) {
		copy(r.Price, r.aimed)
		return
	}
	r.Aim(int32(r.good.Sink))
	r.aimed = append(r.aimed[:0], r.Price...)
	r.aimedFor = append(r.aimedFor[:0], price...)
}

// split takes a flow apart into paths, and calls ship with the parts and the units of each.
func (r *router) split(units []int64, ship func(parts []int32, units int64)) {
	for i, l := range r.lanes {
		r.Set(i, max(0, l.sign*units[l.part]), 0)
	}
	if r.finder == nil {
		r.finder = flow.NewFinder(r.Graph)
	}
	left := func(along int32) int64 { return r.Residual[along] }
	source, sink := int32(r.good.Source), int32(r.good.Sink)
	for need := r.good.Demand; need > 0 && r.finder.Shortest(source, sink, left); {
		var parts []int32
		amount := r.finder.Narrowest(source, sink, need, left)
		for v := sink; v != source; v = r.Tail(r.finder.Via[v]) {
			r.Residual[r.finder.Via[v]] -= amount
			parts = append(parts, r.lanes[r.finder.Via[v]/2].part)
		}
		ship(parts, amount)
		need -= amount
	}
	r.Scanned += r.finder.Scanned
	r.finder.Scanned = 0
}
