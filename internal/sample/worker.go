package sample

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/oracle"
	"github.com/surelane/surelane/internal/work"
)

// A space is a model's days, with a worker for each core that decides them.
type space struct {
	*days.Space
	source  days.Source
	unit    int64     // days in a unit of work
	workers []*worker // made when first needed
}

func newSpace(m *model.Model, on model.Set, limits work.Limits) *space {
	limits.Charge(work.Spread(m.SetupWork(), len(m.Parts)))
	s := &space{Space: days.NewSpace(m, on), workers: make([]*worker, limits.Workers)}
	s.source = days.Independent(s.Space)
	s.unit = int64(max(leastUnitDays, min(unitSamples, unitShifts/(1+s.MeanShifts()))))
	return s
}

// A worker is an oracle with the day that it is looking at, and the unit of work that it is on.
type worker struct {
	*days.Day
	feasibility oracle.Oracle
	number      int
	unit        int64

	limits  work.Limits
	owed    time.Duration // done but not yet charged, the oracle's work aside
	index   int           // of the unit in its stream
	random  *rand.Rand
	run     days.Run
	drawn   int64 // days of the unit so far
	scratch []days.Shift
}

// worker returns worker n, ready for a unit of work that does not depend on what it did before.
func (s *space) worker(n int, random *rand.Rand, limits work.Limits) *worker {
	if s.workers[n] == nil {
		day := s.NewDay()
		s.workers[n] = &worker{Day: day, feasibility: oracle.New(s.Model, day.UsualCaps), number: n, unit: s.unit}
	}
	w := s.workers[n]
	w.feasibility.Reset()
	w.feasibility.Work()
	w.limits, w.owed, w.random, w.run, w.drawn = limits, 0, random, s.source.Run(random), 0
	return w
}

// charge puts the work done so far on the meter.
func (w *worker) charge() {
	w.limits.Charge(work.Spread(w.owed+w.feasibility.Work()+w.run.Work(), len(w.Caps)))
	w.owed = 0
}

// over reports whether the unit must end.
func (w *worker) over() bool {
	w.charge()
	return w.limits.Over()
}

// A unit has unitSamples days, or as many as have unitShifts shifts in all: about a millisecond's work.
const (
	unitSamples   = 1024
	unitShifts    = 1 << 14
	leastUnitDays = 16
)

// unitsFor returns how many units hold so many days.
func (s *space) unitsFor(days float64) int {
	return int(min(math.Ceil(days/float64(s.unit)), math.MaxInt32))
}

// next enters the unit's next day, or reports that the unit is done.
func (w *worker) next() bool {
	const daysBetweenChecks = 16
	if w.drawn == w.unit || w.drawn%daysBetweenChecks == daysBetweenChecks-1 && w.over() {
		return false
	}
	w.scratch = w.run.Next(w.scratch[:0])
	w.drawn++
	w.enter(w.scratch)
	return true
}

func (w *worker) enter(shifts []days.Shift) {
	w.Enter(shifts)
	hits := max(0, len(w.Changed)-len(shifts))
	w.owed += work.DayCost + work.Times(len(w.Changed), work.ShiftCost) + work.Times(hits, work.HitCost)
}

func (w *worker) fit() oracle.Verdict { return w.feasibility.Fit(w.Caps, w.Changed) }

// A unit may take one part in leastUnits of the work, so that a run of slow days overshoots by little.
const leastUnits = 4

// inUnits runs units of a stream, from first to before last, and hands their outcomes to take in
// order until take returns false or a limit is reached. A unit that is cut short still counts with
// the days that it has. It returns the next unit.
func inUnits[T any](
	s *space,
	from days.Stream,
	first, last int,
	limits work.Limits,
	do func(w *worker) T,
	take func(T) bool,
) int {
	return first + work.InOrder(limits, last-first, limits.Left()/leastUnits+1, func(n, i int, own work.Limits) T {
		w := s.worker(n, from.Random(limits.Seed, first+i), own)
		w.index = first + i
		defer w.charge()
		return do(w)
	}, take)
}
