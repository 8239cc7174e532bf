package sample

import (
	"slices"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/oracle"
	"github.com/surelane/surelane/internal/work"
)

// Flows returns the maximum flows, up to limit, of some samples of a plain model, in ascending order.
func Flows(m *model.Model, limit int64, samples int, limits work.Limits) []int64 {
	s := newSpace(m, nil, limits)
	gauges := s.gauges(limit)
	var flows []int64
	inUnits(s, days.FlowStream, 0, s.unitsFor(float64(samples)), limits, func(w *worker) (unit []int64) {
		for gauge := gauges(w); w.next(); {
			unit = append(unit, gauge.Flow(w.Caps, w.Changed))
			w.owed += gauge.Work()
		}
		return unit
	}, func(unit []int64) bool {
		flows = append(flows, unit...)
		return true
	})
	slices.Sort(flows)
	return flows
}

// gauges returns a function that gives each worker a gauge of its own.
func (s *space) gauges(limit int64) func(*worker) *oracle.Gauge {
	made := make([]*oracle.Gauge, len(s.workers))
	return func(w *worker) *oracle.Gauge {
		if made[w.number] == nil {
			made[w.number] = new(oracle.NewGauge(s.Model, w.UsualCaps, limit))
		}
		return made[w.number]
	}
}

func (w *worker) maxFlow(r *flow.MaxFlow, limit int64) int64 {
	for i, capacity := range w.Caps {
		r.Set(i, min(limit, capacity))
	}
	return w.fill(r, limit)
}

// fill is r.Fill, with its work counted.
func (w *worker) fill(r *flow.MaxFlow, limit int64) int64 {
	flow := r.Fill(limit)
	w.owed += work.Times(r.Scanned+len(w.Caps), work.ScanCost)
	r.Scanned = 0
	return flow
}

// SinkFailures counts, for each part that ends at a plain model's sink, the samples in which it
// cannot be filled even if the others get nothing.
func SinkFailures(m *model.Model, samples int, limits work.Limits) []Count {
	s, n := newSpace(m, nil, limits), m.Network()
	var ends []int
	for i, p := range m.Parts {
		if p.To == network.Sink {
			ends = append(ends, i)
		}
	}
	in := n.Incidence()
	totals, gauges := make([]Count, len(ends)), s.gauges(m.Demand())
	inUnits(s, days.FlowStream, 0, s.unitsFor(float64(samples)), limits, func(w *worker) []Count {
		r, counts := n.NewMaxFlow(), make([]Count, len(ends))
		drawn := 0
		for ; w.next(); drawn++ {
			if w.fit() == oracle.Yes {
				continue
			}
			// Only a sink that a maximum flow leaves short can fail alone.
			gauge := gauges(w)
			gauge.Flow(w.Caps, w.Changed)
			w.owed += gauge.Work()
			var short []int
			for k, i := range ends {
				if gauge.Load(i) < w.Caps[i] {
					short = append(short, k)
				}
			}
			for _, k := range short {
				if starves(&n, in, w.Caps, ends[k]) {
					counts[k].Hits++
					continue
				}
				for i, p := range m.Parts {
					r.Set(i, min(m.Demand(), w.Caps[i]))
					if p.To == network.Sink && i != ends[k] {
						r.Set(i, 0)
					}
				}
				if need := w.Caps[ends[k]]; w.fill(r, need) < need {
					counts[k].Hits++
				}
			}
		}
		for k := range counts {
			counts[k].Samples = int64(drawn)
		}
		return counts
	}, func(counts []Count) bool {
		for k, c := range counts {
			totals[k].Add(c)
		}
		return true
	})
	return totals
}

// starves reports whether the arcs into a sink's node cannot bring its demand, whatever the others carry.
func starves(n *network.Network, in network.Incidence, caps []int64, end int) bool {
	node, unmet := n.Arcs[end].From, caps[end]
	for _, i := range in.At(node) {
		if a := &n.Arcs[i]; a.To == node || a.TwoWay {
			unmet -= min(unmet, caps[i])
		}
	}
	return unmet > 0 && node != network.Source
}
