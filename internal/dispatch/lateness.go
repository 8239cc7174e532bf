package dispatch

import (
	"slices"

	"github.com/surelane/surelane/internal/model"
)

// delays are what a plain model's graph needs for its lateness. Nothing writes to them once they are made.
type delays struct {
	arcs []delayedArc
	// delayed has the arcs of the route that each part says the punctuality of.
	delayed map[int32][]int32
	// refills are the sinks that stand for stock, whose goods a customer may have instead.
	refills []int32
	// cost is that of one unit of flow that is late.
	cost float64
}

// A delayedArc is late while the loop that is its flag has no capacity. Its surcharge is what its cost in the graph
// has beyond its price.
type delayedArc struct {
	arc, flag int32
	surcharge float64
}

func newDelays(m *model.Model, g *graph, costs []int64) *delays {
	d := &delays{delayed: map[int32][]int32{}, cost: m.LateCost * m.UnitSize()}
	for i, flag := range m.Punctuality() {
		for arc := g.parts[i].first; flag >= 0 && arc < g.parts[i].first+g.parts[i].count; arc++ {
			d.delayed[int32(flag)] = append(d.delayed[int32(flag)], arc)
			d.arcs = append(d.arcs, delayedArc{arc, g.parts[flag].first, float64(costs[arc])*g.money - g.prices[i]})
		}
	}
	for sink, k := range m.Sinks {
		if k.Name == "" {
			d.refills = append(d.refills, int32(sink))
		}
	}
	return d
}

// A StandIn is a dispatcher whose stock may stand in for what is late.
type StandIn interface {
	// Hold says that so much can be had on time through a part from the source, whatever it carries in the flow that
	// is settled next.
	Hold(part int32, amount int64)
}

// A holding is the stock that can be had through an arc.
type holding struct {
	arc    int32
	amount int64
}

// Hold is as for a [StandIn].
func (r *repairer) Hold(part int32, amount int64) {
	if r.delays != nil && r.parts[part].count > 0 {
		r.toHold = append(r.toHold, holding{r.parts[part].first, amount})
	}
}

// addLateness takes the surcharges out of the settled flow's outcome, and puts in what is late.
func (r *repairer) addLateness(o *Outcome) {
	r.held, r.toHold = r.toHold, r.held[:0]
	late, surcharges := r.findLate(len(r.held)+len(r.delays.refills) > 0)
	o.Late = float64(late)
	o.Lateness = o.Late * r.delays.cost
	o.Cost = max(o.Cost-surcharges, o.Shortage) + o.Lateness
}

// findLate returns what of the settled flow is not on time, and the surcharges in its cost.
func (r *repairer) findLate(mayOffer bool) (late int64, surcharges float64) {
	r.onTime.Reset(mayOffer)
	for _, a := range r.delays.arcs {
		carried := r.Flow(a.arc)
		surcharges += float64(carried) * a.surcharge
		if carried*(1-r.Capacity(a.flag)) > 0 { // one branch, which is seldom taken
			r.onTime.Cut(a.arc)
		}
	}
	for _, h := range r.held {
		r.onTime.Offer(r.Head[2*h.arc], h.amount-r.Flow(h.arc))
	}
	for _, sink := range r.delays.refills {
		r.onTime.Offer(int32(r.sinks[sink].Node), r.delivered(sink))
	}
	r.Scanned += len(r.delays.arcs) / 2
	return r.onTime.Settle(), surcharges
}

func (r *repairer) delivered(sink int32) int64 { return r.Capacity(sink) - r.Flow(sink) }

// lateBySink gives the first sink of each node all that is late there. Each node offers what it was delivered, and
// what is taken of that has not come on time.
func (r *repairer) lateBySink(late []float64) {
	clear(late)
	if r.delays == nil {
		return
	}
	if all, _ := r.findLate(true); all == 0 {
		return
	}
	offered := make([]int64, len(r.Out))
	for sink, k := range r.sinks {
		if k.Name != "" {
			offered[k.Node] += r.delivered(int32(sink))
			r.onTime.Offer(int32(k.Node), r.delivered(int32(sink)))
		}
	}
	r.onTime.Settle()
	for sink, k := range r.sinks {
		if k.Name != "" {
			late[sink] = float64(max(0, offered[k.Node]-r.onTime.Excess(int32(k.Node))))
			offered[k.Node] = 0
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
