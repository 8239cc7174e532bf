package sample

import (
	"cmp"
	"math"
	"time"

	"github.com/surelane/surelane/internal/cuts"
	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/oracle"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// A run is what one crowd found.
type run struct {
	bad      float64
	count    Count
	failures [][]days.Shift // the crowd on the top rung
	cut      bool           // a limit ended it
}

func (l *ladder) run(w *worker) run {
	c := l.newClimber(w)
	people := l.newCrowd(max(leastCrowd, crowdPerRung*len(l.rungs)))
	r, at := run{bad: 1}, 0.0
	for _, next := range l.rungs {
		if w.over() {
			return run{cut: true}
		}
		survived, _ := c.climb(people, at, next)
		r.bad *= survived
		r.count = c.count
		at = next.height
		if survived == 0 {
			return r
		}
	}
	for i := 0; i < len(people); i++ {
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

// A tally sums the runs' estimates of one probability.
type tally struct {
	runs               int
	unit, sum, squares float64 // in units of the first estimate above 0, whose square might underflow
}

func (t *tally) add(estimate float64) {
	t.runs++
	if estimate > 0 {
		t.unit = cmp.Or(t.unit, estimate)
		t.sum += estimate / t.unit
		t.squares += estimate / t.unit * estimate / t.unit
	}
}

// interval returns the mean and its interval, which is symmetric in the logarithm.
func (t *tally) interval() (mean, lower, upper float64) {
	if t.sum == 0 {
		return 0, 0, 0
	}
	n := float64(t.runs)
	mean = t.sum / n
	standardError := math.Sqrt(max(0, t.squares/n-mean*mean) / (n - 1))
	relative := stats.StudentQuantile(splitTail, float64(t.runs-1)) * standardError / mean
	mean *= t.unit
	return mean, mean * math.Exp(-relative), mean * math.Exp(relative)
}

// A climb is what the runs so far say of the failures inside the union of the known cuts, and outside.
type climb struct {
	union           *cuts.Union
	inside, outside tally
	found           int // runs that reached the top
	count           Count
}

// The rungs are not trusted if the runs miss the known cuts' probability by more than their margin and this factor.
const leeway = 1.1

// answer takes the known cuts' probability as it is, and the runs' word for the rest. What the runs say of
// the known cuts shows whether they can be trusted.
func (c *climb) answer() work.Answer {
	known := c.union.Bad
	rest, lower, upper := c.outside.interval()
	// A kind of failure that no crowd has ended on may still be there, in up to about one crowd's worth.
	upper += (known + rest) / float64(c.found)
	a := work.Answer{Estimated: true, Samples: c.count.Samples, Method: Name}
	if seen, _, most := c.inside.interval(); leeway*most < known {
		// They see too little of what is known, and may miss as much of the rest.
		upper = max(upper*known/max(seen, known*known), 2*known)
		a.Short = work.ErrEffort
	}
	if c.count.Unsure > 0 {
		lower, a.Short = 0, work.ErrEffort
	}
	a.Bad = min(1, known+rest)
	a.Good = 1 - a.Bad
	a.Below = min(1, known+upper) - a.Bad
	a.Above = rest - lower
	return a
}

// bySplitting returns false if it could not make enough runs for an interval.
func (e *Estimator) bySplitting(limits work.Limits) (work.Answer, bool) {
	l := e.first().newLadder()
	if c := l.newClimber(l.worker(0, nil, limits)); !c.fails(c.trial) || !l.placeRungs(limits.Share(0.25)) {
		return work.Answer{}, false
	}
	if e.finders != nil {
		e.learnRare(l, limits.Share(0.2))
	}
	c := &climb{union: e.union}
	type outcome struct {
		run
		outside float64
	}
	inUnits(l.space, days.SplitStream, 0, math.MaxInt32, limits, func(w *worker) outcome {
		o, walker, outside := outcome{run: l.run(w)}, e.union.NewWalker(), 0
		for _, shifts := range o.failures {
			w.enter(shifts)
			if !walker.Occurs(shifts, w.States) {
				outside++
			}
		}
		o.outside = o.bad * float64(outside) / float64(max(1, len(o.failures)))
		return o
	}, func(o outcome) bool {
		if o.cut {
			return false
		}
		c.count.Add(o.count)
		c.outside.add(o.outside)
		c.inside.add(o.bad - o.outside)
		if o.bad > 0 {
			c.found++
		}
		if c.found < leastRuns || c.inside.runs%16 != 0 {
			return true
		}
		a := c.answer()
		limits.Tell(a)
		return c.count.Unsure == 0 && (c.inside.runs < fullRuns || a.Short == nil && !a.Meets(limits.Precision))
	})
	if c.found < leastRuns {
		return work.Answer{}, false
	}
	a := c.answer()
	if a.Short == nil && !a.Meets(limits.Precision) {
		a.Short = work.ErrWork
	}
	return a, true
}

// learnRare adds the cuts on which a few crowds end, since ordinary days show none.
func (e *Estimator) learnRare(l *ladder, limits work.Limits) {
	const crowds = 8
	var failures [][]days.Shift
	inUnits(l.space, days.FailureStream, 0, crowds, limits.Share(0.5), l.run, func(r run) bool {
		failures = append(failures, r.failures...)
		return true
	})
	w, full := l.worker(0, nil, limits), len(e.cuts.Cuts)+maxLearnt
	for _, shifts := range failures {
		w.enter(shifts)
		known, took := e.cuts.Short(w.Caps, -1)
		w.owed += took
		if known < 0 && len(e.cuts.Cuts) < full && !w.over() && w.fit() == oracle.No {
			e.cuts.Cuts = append(e.cuts.Cuts, e.cutOf(w))
		}
	}
	w.charge()
	const unionWork = 100 * time.Millisecond
	union := cuts.NewBuilder(&e.cuts).
		Union(l.Space, cuts.Brief{Failures: failures, Price: math.MaxFloat64}, limits.AtMost(unionWork))
	if union.Bad > e.union.Bad {
		e.union = union
	}
}

// rareFailures returns about n failing samples, each with the probability that it stands for.
func (s *space) rareFailures(n int, limits work.Limits) (failures [][]days.Shift, weights []float64) {
	l := s.newLadder()
	c := l.newClimber(s.worker(0, nil, limits))
	if !s.Model.Ordered() || !c.fails(c.trial) || !l.placeRungs(limits.Share(0.5)) {
		return nil, nil
	}
	runs := 0
	inUnits(s, days.FailureStream, 0, n, limits, l.run, func(r run) bool {
		if r.cut {
			return false
		}
		runs++
		failures = append(failures, r.failures...)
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
