package sample

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/surelane/surelane/evaluate/internal/days"
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// A Trial is how some plans fared on the same fresh samples. Plans that were picked for doing well
// on a pool look too good on it, so their published figures come from a trial.
type Trial struct {
	plans           []model.Set
	drawn, hopeless int64
	// failed and unsure have, for each plan, a bit for each sample on which plans can differ.
	failed, unsure [][]uint64
	// Short says which of work and memory ran out, if one did before the intervals were narrow enough.
	Short error
}

// Try judges the plans on fresh days: as many as the precision needs at the unreliabilities that a
// pilot shows. With firstKnown, the first plan is there only for comparison. The pool need not be filled.
// It returns nil if failures are too rare for a trial to see.
func (p *Pool) Try(plans []model.Set, firstKnown bool, limits work.Limits) *Trial {
	pilot := p.try(plans, days.PilotStream, pilotUnits, limits.Share(0.1))
	need, seen := 0.0, int64(0)
	for j := range plans {
		c := pilot.failures(j)
		if seen = max(seen, c.Hits+c.Unsure); j > 0 || !firstKnown {
			need = max(need, samplesFor(c, limits.Precision))
		}
	}
	const fewFailures = 6
	if seen < fewFailures && pilot.drawn == pilotUnits*unitSamples {
		return nil
	}
	t := p.try(plans, days.FreshStream, int(math.Min(math.Ceil(need/unitSamples), math.MaxInt32)), limits)
	if t.drawn < pilot.drawn && float64(t.drawn) < need {
		t = pilot
	}
	if float64(t.drawn) < need {
		t.Short = cmp.Or(t.Short, work.ErrWork)
	}
	return t
}

func (p *Pool) try(plans []model.Set, from days.Stream, units int, limits work.Limits) *Trial {
	t := &Trial{plans: plans, failed: make([][]uint64, len(plans)), unsure: make([][]uint64, len(plans))}
	batches := newBatches(plans, p.Model.Features)
	inUnits(p.space, from, 0, units, limits, func(w *worker) *Trial {
		unit := &Trial{failed: make([][]uint64, len(plans)), unsure: make([][]uint64, len(plans))}
		for cases := 0; w.next(); unit.drawn++ {
			var h draws
			p.sort(w, 1, &h)
			if unit.hopeless += int64(h.hopeless); len(h.cases) == 0 {
				continue
			}
			for j := 0; cases%64 == 0 && j < len(plans); j++ {
				unit.failed[j], unit.unsure[j] = append(unit.failed[j], 0), append(unit.unsure[j], 0)
			}
			for n := range batches {
				failed, unsure := p.judge(w, &h.cases[0], &batches[n])
				mark(unit.failed[n*batchSize:], failed, cases)
				mark(unit.unsure[n*batchSize:], unsure, cases)
			}
			cases++
		}
		return unit
	}, func(unit *Trial) bool {
		t.drawn, t.hopeless = t.drawn+unit.drawn, t.hopeless+unit.hopeless
		for j := range plans {
			t.failed[j], t.unsure[j] = append(t.failed[j], unit.failed[j]...), append(t.unsure[j], unit.unsure[j]...)
		}
		const bytesPerWord = 64 // of both kinds, with the slack of growing slices and of the collector
		if int64(len(plans)*len(t.failed[0]))*bytesPerWord > limits.Memory {
			t.Short = work.ErrMemory
			return false
		}
		return true
	})
	return t
}

// mark sets a sample's bit for each of some plans.
func mark(samplesOf [][]uint64, plans uint64, sample int) {
	for ; plans != 0; plans &= plans - 1 {
		model.Set(samplesOf[bits.TrailingZeros64(plans)]).Add(sample)
	}
}

func (t *Trial) failures(j int) Count {
	c := Count{Samples: t.drawn, Hits: t.hopeless}
	for w, failed := range t.failed[j] {
		c.Hits, c.Unsure = c.Hits+int64(bits.OnesCount64(failed)), c.Unsure+int64(bits.OnesCount64(t.unsure[j][w]))
	}
	return c
}

// Answer returns the reliability of plan j.
func (t *Trial) Answer(j int) work.Answer {
	c := t.failures(j)
	a := c.Answer()
	if a.Short = t.Short; c.mostlyUnsure() {
		a.Short = work.ErrEffort
	}
	return a
}

// Beside returns the reliabilities of all plans but the first, whose exact answer is given. Where
// they differ little from it, their leads over it are the more precise way to them.
func (t *Trial) Beside(first work.Answer) []work.Answer {
	var counted, derived []work.Answer
	narrower := true
	for j := 1; j < len(t.plans); j++ {
		own := t.Answer(j)
		lead, lower, upper := t.Lead(j, 0)
		a := own
		a.Good, a.Bad, a.Below, a.Above = first.Good+lead, first.Bad-lead, lead-lower, upper-lead
		counted, derived = append(counted, own), append(derived, a)
		narrower = narrower && a.Width() < own.Width() && a.Good >= 0 && a.Bad >= 0
	}
	if narrower {
		return derived
	}
	return counted
}

// Lead returns by how much plan j is more reliable than plan k, with a 95% interval. Only the
// samples on which the two differ add to its width.
func (t *Trial) Lead(j, k int) (lead, lower, upper float64) {
	only := func(good, bad int) Count {
		c := Count{Samples: t.drawn}
		for w, failed := range t.failed[bad] {
			hits := failed &^ (t.failed[good][w] | t.unsure[good][w])
			c.Hits += int64(bits.OnesCount64(hits))
			c.Unsure += int64(bits.OnesCount64((failed | t.unsure[bad][w]) &^ t.failed[good][w] &^ hits))
		}
		return c
	}
	won, wonLower, wonUpper := only(j, k).Share()
	lead = t.failures(k).rate() - t.failures(j).rate() // which counts the undecided as the two answers do
	if t.plans[k].Within(t.plans[j]) {                 // j cannot fail where k succeeds
		return max(wonLower, min(wonUpper, lead)), wonLower, wonUpper
	}
	// The two shares' margins add in quadrature: Zou and Donner's recovery of variance estimates.
	lost, lostLower, lostUpper := only(k, j).Share()
	lower, upper = won-lost-math.Hypot(won-wonLower, lostUpper-lost), won-lost+math.Hypot(wonUpper-won, lost-lostLower)
	return max(lower, min(upper, lead)), lower, upper
}
