package sample

import (
	"slices"

	"github.com/surelane/surelane/evaluate/internal/days"
	"github.com/surelane/surelane/evaluate/internal/judge"
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// A WhatIf puts other parts, with the same states, in the place of some of a model's.
type WhatIf struct {
	Places []int32
	Parts  []*model.Part
	// Worse says that the new parts have less capacity than the old; otherwise they have more.
	Worse bool
}

// In returns the model under the what-if.
func (q WhatIf) In(m *model.Model) *model.Model {
	changed := *m
	changed.Parts = slices.Clone(m.Parts)
	for n, i := range q.Places {
		changed.Parts[i] = q.Parts[n]
	}
	return &changed
}

// Most samples succeed, and each part that their flow uses must then be tried closed. On a large
// network that is done for one sample in many, so that it costs about closingsPerSample tries.
const closingsPerSample = 16

// Turns counts, for each what-if, the samples whose verdict it turns.
func Turns(m *model.Model, whatIfs []WhatIf, samples int, limits work.Limits) []Count {
	s := newSpace(m, nil, limits)
	closings := 0
	for _, q := range whatIfs {
		if q.Worse {
			closings++
		}
	}
	every := int64(1 + closings/closingsPerSample)
	totals := make([]Count, len(whatIfs))
	inUnits(s, days.WhatIfStream, 0, s.unitsFor(float64(samples)), limits, func(w *worker) []Count {
		counts := make([]Count, len(whatIfs))
		var worthTrying []int
		var drawn, closed, unsure, unsureClosed int64
		for ; w.next(); drawn++ {
			verdict, closing := w.fit(), (int64(w.index)*s.unit+drawn)%every == 0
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
	if w.suppose(q) {
		verdict = w.judge.Refit(w.Caps, q.Places)
		w.retract(q)
	}
	return verdict
}

// suppose gives the day in hand the capacities of a what-if, and reports whether that changes any.
func (w *worker) suppose(q WhatIf) (differs bool) {
	for n, i := range q.Places {
		caps := w.CapsOf(i, q.Parts[n])
		differs = differs || !slices.Equal(caps, w.Place(i))
		copy(w.Place(i), caps)
	}
	w.owed += work.Times(2*len(q.Places), work.ShiftCost)
	return differs
}

// retract undoes suppose.
func (w *worker) retract(q WhatIf) {
	for _, i := range q.Places {
		copy(w.Place(i), w.CapsOf(i, w.Model.Parts[i]))
	}
}
