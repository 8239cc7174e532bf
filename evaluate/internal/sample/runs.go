package sample

import (
	"math"

	"github.com/surelane/surelane/evaluate/internal/days"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// A run is what one crowd found.
type run struct {
	bad      float64
	count    Count
	failures [][]days.Shift // the crowd on the top rung, if asked for
	cut      bool           // a limit ended it
}

func (l *ladder) run(w *worker, keep bool) run {
	c, people := l.newClimber(w), l.newCrowd(max(leastCrowd, crowdPerRung*len(l.rungs)))
	r, at := run{bad: 1}, 0.0
	for _, next := range l.rungs {
		if w.over() {
			return run{cut: true}
		}
		survived, _ := c.climb(people, at, next)
		if r.bad, r.count, at = r.bad*survived, c.count, next.height; survived == 0 {
			return r
		}
	}
	for i := 0; keep && i < len(people); i++ {
		r.failures = append(r.failures, l.shiftsOf(people[i], nil))
	}
	return r
}

// The interval needs leastRuns that found a failure, and the work goes on for fullRuns at least.
// Its tails are narrower than a 95% interval needs, because the runs' estimates are skewed and the
// work stops when they agree.
const (
	leastRuns = 8
	fullRuns  = 64
	splitTail = 0.01
)

// estimateBySplitting returns false if it could not make enough runs for an interval.
func (s *space) estimateBySplitting(limits work.Limits) (work.Answer, bool) {
	l := s.newLadder()
	if c := l.newClimber(s.worker(0, nil, limits)); !c.fails(c.trial) {
		return work.Answer{Good: 1, Method: Name}, true // even with everything at its worst
	}
	if !l.placeRungs(limits.Share(0.25)) {
		return work.Answer{}, false
	}
	var count Count
	var runs, found int
	var unit, sum, squares float64 // in units of the first estimate, whose square might underflow
	answer := func() work.Answer {
		n := float64(runs)
		mean := sum / n
		relative := studentQuantile(splitTail, runs-1) * math.Sqrt(max(0, squares/n-mean*mean)/(n-1)) / mean
		bad := min(1, mean*unit)
		a := work.Answer{Good: 1 - bad, Bad: bad, Below: bad * math.Expm1(relative), Above: -bad * math.Expm1(-relative), Estimated: true, Samples: count.Samples, Method: Name}
		if count.Unsure > 0 {
			a.Above, a.Short = bad, work.ErrEffort
		}
		return a
	}
	inUnits(s, days.SplitStream, 0, math.MaxInt32, limits, func(w *worker) run { return l.run(w, false) }, func(r run) bool {
		if r.cut {
			return false
		}
		count.add(r.count)
		if runs++; r.bad > 0 {
			if found++; unit == 0 {
				unit = r.bad
			}
			sum, squares = sum+r.bad/unit, squares+r.bad/unit*r.bad/unit
		}
		if found < leastRuns || runs%16 != 0 {
			return true
		}
		a := answer()
		limits.Tell(a)
		return a.Short == nil && (runs < fullRuns || !a.Meets(limits.Precision))
	})
	if found < leastRuns {
		return work.Answer{}, false
	}
	a := answer()
	if a.Short == nil && !a.Meets(limits.Precision) {
		a.Short = work.ErrWork
	}
	return a, true
}

// rareFailures returns about n failing samples, each with the probability that it stands for.
func (s *space) rareFailures(n int, limits work.Limits) (failures [][]days.Shift, weights []float64) {
	l := s.newLadder()
	if c := l.newClimber(s.worker(0, nil, limits)); !s.Model.Ordered() || !c.fails(c.trial) || !l.placeRungs(limits.Share(0.5)) {
		return nil, nil
	}
	runs := 0
	inUnits(s, days.FailureStream, 0, n, limits, func(w *worker) run { return l.run(w, true) }, func(r run) bool {
		if r.cut {
			return false
		}
		runs, failures = runs+1, append(failures, r.failures...)
		for range r.failures {
			weights = append(weights, r.bad/float64(len(r.failures)))
		}
		return len(failures) < n
	})
	for i := range weights {
		weights[i] /= float64(runs)
	}
	return failures, weights
}
