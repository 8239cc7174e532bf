package sample

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/network"
	"github.com/surelane/surelane/evaluate/internal/oracle"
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
	s := newSpace(m, nil, limits.Workers)
	every := 1 + len(m.Parts)/closingsPerSample
	totals := make([]Count, len(whatIfs))
	inUnits(s, whatIfStream, 0, samples/unitSamples+1, limits, func(w *world, random *rand.Rand) []Count {
		counts := make([]Count, len(whatIfs))
		var worthTrying []int
		var drawn, closed, unsure, unsureClosed int64
		for ; more(int(drawn), limits); drawn++ {
			w.next(random)
			verdict, closing := w.fit(), drawn%int64(every) == 0
			if closing {
				closed++
			}
			if verdict == oracle.Unknown {
				if unsure++; closing {
					unsureClosed++
				}
			}
			if verdict == oracle.Unknown || verdict == oracle.Yes && !closing {
				continue
			}
			worthTrying = worthTrying[:0]
			for k, q := range whatIfs {
				if q.Worse == (verdict == oracle.Yes) && slices.ContainsFunc(q.Places, func(i int32) bool {
					return q.Worse && w.carries(i) || !q.Worse && w.oracle.Blames(int(i))
				}) {
					worthTrying = append(worthTrying, k)
				}
			}
			for _, k := range worthTrying {
				counts[k].note(w.tryOut(whatIfs[k], verdict), oracle.Yes-verdict)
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
func (w *world) tryOut(q WhatIf, verdict oracle.Verdict) oracle.Verdict {
	differs := false
	for n, i := range q.Places {
		caps := w.capsOf(i, q.Parts[n])
		differs = differs || !slices.Equal(caps, w.place(i))
		copy(w.place(i), caps)
	}
	if differs {
		verdict = w.oracle.Refit(w.caps, q.Places)
		for _, i := range q.Places {
			copy(w.place(i), w.capsOf(i, w.model.Parts[i]))
		}
	}
	return verdict
}

// Flows returns the maximum flows, up to limit, of some samples of a plain model, in ascending order.
func Flows(m *model.Model, limit int64, samples int, limits work.Limits) []int64 {
	s, n := newSpace(m, nil, limits.Workers), m.Network()
	var flows []int64
	inUnits(s, flowStream, 0, samples/unitSamples+1, limits, func(w *world, random *rand.Rand) (unit []int64) {
		for r := network.NewResidual(n); more(len(unit), limits); {
			w.next(random)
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

func (w *world) maxFlow(r *network.Residual, limit int64) int64 {
	for i, capacity := range w.caps {
		r.Set(i, min(limit, capacity))
	}
	return r.Fill(limit)
}

// SinkFailures counts, for each part that ends at a plain model's sink, the samples in which it
// cannot be filled even if the others get nothing.
func SinkFailures(m *model.Model, samples int, limits work.Limits) []Count {
	s, n := newSpace(m, nil, limits.Workers), m.Network()
	var ends []int
	for i, p := range m.Parts {
		if p.To == network.Sink {
			ends = append(ends, i)
		}
	}
	totals := make([]Count, len(ends))
	inUnits(s, flowStream, 0, samples/unitSamples+1, limits, func(w *world, random *rand.Rand) []Count {
		r, counts := network.NewResidual(n), make([]Count, len(ends))
		drawn := 0
		for ; more(drawn, limits); drawn++ {
			if w.next(random); w.fit() == oracle.Yes {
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
					if r.Set(i, min(m.Demand(), w.caps[i])); p.To == network.Sink && i != ends[k] {
						r.Set(i, 0)
					}
				}
				if need := w.caps[ends[k]]; r.Fill(need) < need {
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

// Culprits returns, for some failing samples of a model without events, the parts that make each
// fail: a minimum cut in a plain model, else shifted parts of which none can be spared. Sets that
// come up more often come first.
func Culprits(m *model.Model, failures int, limits work.Limits) [][]int32 {
	s := newSpace(m, nil, limits.Workers)
	var found [][]shift
	counting := limits.Share(0.3)
	inUnits(s, pilotStream, 0, 2*pilotUnits, counting, func(w *world, random *rand.Rand) (unit [][]shift) {
		for drawn := 0; more(drawn, counting); drawn++ {
			if w.next(random); w.fit() == oracle.No {
				unit = append(unit, slices.Clone(w.shifts))
			}
		}
		return unit
	}, func(unit [][]shift) bool {
		found = append(found, unit...)
		return len(found) < failures
	})
	if len(found) < failures/8 {
		rare, _ := s.rareFailures(failures, limits.Share(0.5))
		found = append(found, rare...)
	}
	var sets [][]int32
	w := s.world(0)
	var r *network.Residual
	if m.Plain {
		r = network.NewResidual(m.Network())
	}
	for _, shifts := range found[:min(len(found), failures)] {
		if limits.Over() {
			break
		}
		if m.Plain {
			w.enter(shifts)
			sets = append(sets, w.minimumCut(r))
		} else {
			sets = append(sets, w.fewestShifts(shifts))
		}
	}
	return byFrequency(sets)
}

func (w *world) minimumCut(r *network.Residual) (cut []int32) {
	w.maxFlow(r, w.model.Demand())
	for i, p := range w.model.Parts {
		if from, to := r.SourceSide(p.From), r.SourceSide(p.To); from && !to || p.TwoWay && from != to {
			cut = append(cut, int32(i))
		}
	}
	return cut
}

func (w *world) fewestShifts(shifts []shift) (parts []int32) {
	for i := len(shifts) - 1; i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(shifts), i, i+1)
		if w.enter(fewer); w.fit() == oracle.No {
			shifts = fewer
		}
	}
	for _, s := range shifts {
		parts = append(parts, s.variable)
	}
	return parts
}

func byFrequency(sets [][]int32) [][]int32 {
	type tally struct {
		set []int32
		n   int
	}
	var tallies []tally
	slices.SortFunc(sets, slices.Compare)
	for i, set := range sets {
		if i == 0 || !slices.Equal(set, sets[i-1]) {
			tallies = append(tallies, tally{set: set})
		}
		tallies[len(tallies)-1].n++
	}
	slices.SortStableFunc(tallies, func(a, b tally) int { return cmp.Compare(b.n, a.n) })
	sets = sets[:len(tallies)]
	for i, t := range tallies {
		sets[i] = t.set
	}
	return sets
}
