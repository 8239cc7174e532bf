package sample

import (
	"slices"

	"github.com/surelane/surelane/evaluate/internal/days"
	"github.com/surelane/surelane/evaluate/internal/judge"
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/network"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// A WhatIf puts other parts, with the same states, in the place of some of a model's.
type WhatIf struct {
	Places []int32
	Parts  []*model.Part
	// Worse says that the new parts have less capacity than the old; otherwise they have more.
	Worse bool
}

// Most samples succeed, and each part that their flow uses must then be tried closed. On a large
// network that is done for one sample in many, so that it costs about closingsPerSample tries.
const closingsPerSample = 16

// Turns counts, for each what-if, the samples whose verdict it turns.
func Turns(m *model.Model, whatIfs []WhatIf, samples int, limits work.Limits) []Count {
	s := newSpace(m, nil, limits)
	every := 1 + len(m.Parts)/closingsPerSample
	totals := make([]Count, len(whatIfs))
	inUnits(s, days.WhatIfStream, 0, samples/unitSamples+1, limits, func(w *worker) []Count {
		counts := make([]Count, len(whatIfs))
		var worthTrying []int
		var drawn, closed, unsure, unsureClosed int64
		for ; w.next(); drawn++ {
			verdict, closing := w.fit(), drawn%int64(every) == 0
			if closing {
				closed++
			}
			if verdict == judge.Unknown {
				if unsure++; closing {
					unsureClosed++
				}
			}
			if verdict == judge.Unknown || verdict == judge.Yes && !closing {
				continue
			}
			worthTrying, w.owed = worthTrying[:0], w.owed+work.Times(len(whatIfs), work.ScanCost)
			for k, q := range whatIfs {
				if q.Worse == (verdict == judge.Yes) && slices.ContainsFunc(q.Places, func(i int32) bool {
					return q.Worse && w.carries(i) || !q.Worse && w.judge.Blames(int(i))
				}) {
					worthTrying = append(worthTrying, k)
				}
			}
			for _, k := range worthTrying {
				counts[k].note(w.tryOut(whatIfs[k], verdict), judge.Yes-verdict)
			}
		}
		for k, q := range whatIfs {
			if q.Worse {
				counts[k].add(Count{Samples: closed, Unsure: unsureClosed})
			} else {
				counts[k].add(Count{Samples: drawn, Unsure: unsure})
			}
		}
		return counts
	}, func(counts []Count) bool {
		for k, c := range counts {
			totals[k].add(c)
		}
		return true
	})
	return totals
}

// tryOut returns the verdict on the sample in hand under a what-if.
func (w *worker) tryOut(q WhatIf, verdict judge.Verdict) judge.Verdict {
	differs := false
	for n, i := range q.Places {
		caps := w.CapsOf(i, q.Parts[n])
		differs = differs || !slices.Equal(caps, w.Place(i))
		copy(w.Place(i), caps)
	}
	if differs {
		verdict = w.judge.Refit(w.Caps, q.Places)
		for _, i := range q.Places {
			copy(w.Place(i), w.CapsOf(i, w.Model.Parts[i]))
		}
	}
	return verdict
}

// Flows returns the maximum flows, up to limit, of some samples of a plain model, in ascending order.
func Flows(m *model.Model, limit int64, samples int, limits work.Limits) []int64 {
	s, n := newSpace(m, nil, limits), m.Network()
	var flows []int64
	inUnits(s, days.FlowStream, 0, samples/unitSamples+1, limits, func(w *worker) (unit []int64) {
		for r := network.NewResidual(n); w.next(); {
			unit = append(unit, w.maxFlow(r, limit))
		}
		return unit
	}, func(unit []int64) bool {
		flows = append(flows, unit...)
		return true
	})
	slices.Sort(flows)
	return flows
}

func (w *worker) maxFlow(r *network.Residual, limit int64) int64 {
	for i, capacity := range w.Caps {
		r.Set(i, min(limit, capacity))
	}
	return w.fill(r, limit)
}

// fill is r.Fill, with its work counted.
func (w *worker) fill(r *network.Residual, limit int64) int64 {
	flow := r.Fill(limit)
	w.owed, r.Scanned = w.owed+work.Times(r.Scanned+len(w.Caps), work.ScanCost), 0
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
	totals := make([]Count, len(ends))
	inUnits(s, days.FlowStream, 0, samples/unitSamples+1, limits, func(w *worker) []Count {
		r, counts := network.NewResidual(n), make([]Count, len(ends))
		drawn := 0
		for ; w.next(); drawn++ {
			if w.fit() == judge.Yes {
				continue
			}
			// Only a sink that a maximum flow leaves short can fail alone.
			w.maxFlow(r, m.Demand())
			var short []int
			for k, i := range ends {
				if r.Room[2*i] > 0 {
					short = append(short, k)
				}
			}
			for _, k := range short {
				for i, p := range m.Parts {
					if r.Set(i, min(m.Demand(), w.Caps[i])); p.To == network.Sink && i != ends[k] {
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
			totals[k].add(c)
		}
		return true
	})
	return totals
}
