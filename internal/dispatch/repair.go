package dispatch

import (
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/work"
)

// A repairer is the dispatcher of a plain model. It repairs a minimum-cost flow, and never solves it anew.
type repairer struct {
	*graph
	*flow.CostRepair
	// onTime is what of the flow arrives on time. It is nil unless lateness counts.
	onTime *flow.Remnant
	// held is the stock that may stand in for the settled flow, and toHold that for the next.
	held, toHold []holding
}

func (g *graph) repairer(state *flow.CostRepair) *repairer {
	r := &repairer{graph: g, CostRepair: state}
	if g.delays != nil {
		r.onTime = flow.NewRemnant(state)
	}
	return r
}

// newRepairer returns one for which no part has any capacity yet.
func newRepairer(g *graph) *repairer {
	r := g.repairer(flow.NewCostRepair(g.problem))
	for j, k := range g.sinks {
		r.SetDemand(int32(j), k.Most)
	}
	r.Changes += work.SetupChanges * len(r.Cost)
	return r
}

func (r *repairer) Fork() Dispatcher { return r.repairer(r.CostRepair.Fork()) }

func (r *repairer) Work() time.Duration {
	if r.onTime != nil {
		r.Scanned += r.onTime.Scanned
		r.onTime.Scanned = 0
	}
	done := work.Times(r.Changes, work.ChangeCost) + work.Times(r.Scanned, work.ScanCost)
	r.Changes, r.Scanned = 0, 0
	return done
}

func (r *repairer) Set(part int32, caps []int64) {
	p := r.parts[part]
	if p.spareOf >= 0 {
		r.SetDemand(p.spareOf, r.sinks[p.spareOf].Most-caps[0])
	}
	for arc := p.first; arc < p.first+p.count; arc++ {
		r.CostRepair.Set(arc, min(caps[0], r.demand))
	}
	if r.mayOverflow {
		r.CostRepair.Settle()
	}
}

func (r *repairer) Settle() Outcome {
	r.CostRepair.Settle()
	short, cost, shortage := r.Result()
	cost, shortage = cost*r.money, shortage*r.money
	if r.delays == nil { // returning a literal saves a copy, which is a tenth of the time of a small change
		return Outcome{Short: float64(short), Cost: cost, Shortage: shortage}
	}
	o := Outcome{Short: float64(short), Cost: cost, Shortage: shortage}
	r.addLateness(&o)
	return o
}

func (r *repairer) Load(part int32) (load int64) {
	p := r.parts[part]
	if p.spareOf >= 0 {
		return r.sinks[p.spareOf].Most - r.Capacity(p.spareOf)
	}
	if r.delays != nil && p.count > 0 && r.Head[2*p.first] == r.Head[2*p.first+1] {
		return r.needsPunctuality(part)
	}
	for arc := p.first; arc < p.first+p.count; arc++ {
		load = r.Flow(arc) - load // the two directions cancel
	}
	return max(load, -load)
}

// Rerouted is as for a [Tracer].
func (r *repairer) Rerouted(mark int, parts []int32) []int32 {
	parts = parts[:0]
	r.CostRepair.Rerouted(mark, func(arc int32) {
		if part := r.partOf[arc]; part >= 0 {
			parts = append(parts, part)
		}
	})
	slices.Sort(parts)
	return slices.Compact(parts)
}

// Unmet shares a shortfall among the sinks that nothing tells apart, in proportion to their demands. Those are the
// commodities of one node that have the same shortage cost.
func (r *repairer) Unmet(bySink []float64) {
	clear(bySink)
	demands := make([]float64, len(r.sinks))
	for sink, first := range r.firstAlike {
		bySink[first] += float64(r.Flow(int32(sink)))
		demands[first] += float64(r.Capacity(int32(sink)))
	}
	for sink, first := range slices.Backward(r.firstAlike) {
		bySink[sink] = bySink[first] * float64(r.Capacity(int32(sink))) / max(1, demands[first])
	}
	r.Changes += 3 * len(r.sinks)
}

func (r *repairer) Describe(f *Flows) {
	for i, p := range r.parts {
		var carried int64
		for arc := p.first; arc < p.first+p.count; arc++ {
			carried = r.Flow(arc) - carried
		}
		volume := math.Abs(float64(carried))
		f.Volume[i], f.Load[i], f.Spend[i] = volume, volume, volume*r.prices[i]
	}
	r.Scanned += len(r.parts)
	r.Unmet(f.Unmet)
	r.lateBySink(f.Late)
}
