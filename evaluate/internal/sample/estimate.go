package sample

import (
	"errors"
	"math"

	"github.com/surelane/surelane/evaluate/internal/days"
	"github.com/surelane/surelane/evaluate/internal/judge"
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// The pilot runs until it has seen pilotFailures, which fixes the failure rate to about a sixth, or
// for pilotUnits.
const (
	pilotFailures = 256
	pilotUnits    = 32
)

// Splitting takes over where the pilot sees a failure rate below rareRate, and counting would need
// more than affordableSamples. Its cost for a given relative error is about that of counting at this rate.
const (
	rareRate          = 1e-3
	affordableSamples = 1 << 21
)

// Progress is reported after so many units.
const unitsBetweenReports = 64

// Estimate returns the model's reliability with a 95% interval.
//
// A pilot fixes the number of samples, and is then thrown away. The samples that count are thus
// never looked at to decide when to stop, which would make the interval too bold.
func Estimate(m *model.Model, limits work.Limits) work.Answer {
	s := newSpace(m, nil, limits)
	var pilot Count
	s.countFailures(days.PilotStream, 0, pilotUnits, limits, func(c Count) bool {
		pilot.add(c)
		return pilot.Hits < pilotFailures
	})
	if pilot.Answer().Bad < rareRate && samplesFor(pilot, limits.Precision) > affordableSamples && m.Ordered() {
		if split, ok := s.estimateBySplitting(limits); ok && !errors.Is(split.Short, work.ErrEffort) {
			return split
		} else if ok { // undecided samples have left it only one bound, which counting may beat
			return work.Narrower(s.estimateByCounting(pilot, limits), split)
		}
	}
	return s.estimateByCounting(pilot, limits)
}

func (s *space) estimateByCounting(pilot Count, limits work.Limits) work.Answer {
	var count Count
	answer, need := pilot.Answer(), samplesFor(pilot, limits.Precision)
	for unit := 0; !limits.Over(); {
		last := int(math.Min(math.Ceil(need/unitSamples), math.MaxInt32))
		if math.IsInf(need, 1) { // no failure yet to say how many are needed
			last = max(8*pilotUnits, 4*unit)
		}
		unit = s.countFailures(days.CountStream, unit, max(last, unit+unit/8+1), limits, func(c Count) bool {
			if count.add(c); count.Samples%(unitsBetweenReports*unitSamples) == 0 && limits.Report != nil {
				limits.Tell(count.Answer())
			}
			return true
		})
		if count.Samples >= min(pilot.Samples, int64(last)*unitSamples) {
			answer = count.Answer()
		}
		if answer.Meets(limits.Precision) {
			return answer
		}
		if float64(count.Unsure) > work.Goal(limits.Precision, answer.Bad)*float64(count.Samples) && !limits.Over() {
			answer.Short = work.ErrEffort
			return answer
		}
		need = samplesFor(count, limits.Precision)
	}
	if !answer.Meets(limits.Precision) {
		if answer.Short = work.ErrWork; count.mostlyUnsure() || pilot.mostlyUnsure() {
			answer.Short = work.ErrEffort
		}
	}
	return answer
}

func (s *space) countFailures(from days.Stream, first, last int, limits work.Limits, take func(Count) bool) int {
	return inUnits(s, from, first, last, limits, func(w *worker) (c Count) {
		for ; w.next(); c.Samples++ {
			c.note(w.fit(), judge.No)
		}
		return c
	}, take)
}

// note counts a verdict that is the one looked for, or that is undecided.
func (c *Count) note(verdict, lookedFor judge.Verdict) {
	switch verdict {
	case lookedFor:
		c.Hits++
	case judge.Unknown:
		c.Unsure++
	}
}
