package work

import (
	"context"
	"errors"
	"time"
)

// The ways in which a method can run out of room.
var (
	ErrWork   = errors.New("out of work") // the counted work is used up
	ErrTime   = errors.New("out of time") // the clock, or a cancellation, has ended the run
	ErrMemory = errors.New("out of memory")
	ErrEffort = errors.New("out of effort")
)

// Limits are a budget, with what else a method may use and when its answer is good enough.
type Limits struct {
	Ctx      context.Context
	Deadline time.Time // at which the clock stops the run; zero for none
	Memory   int64     // bytes
	Workers  int
	Seed     uint64
	// Precision is the half-width at which to stop; zero leaves that to the method.
	Precision float64
	// Report, if set, receives the answer so far. No two calls run at once.
	Report func(Answer)

	Budget
}

// Quiet returns the same limits without reports.
func (l Limits) Quiet() Limits {
	l.Report = nil
	return l
}

// Alone returns the limits for one of the workers, when each has a task of its own.
func (l Limits) Alone() Limits {
	l.Memory /= int64(l.Workers)
	l.Workers, l.Report = 1, nil
	return l
}

// Tell reports the answer so far.
func (l Limits) Tell(a Answer) {
	if l.Report != nil {
		l.Report(a)
	}
}

// Metered returns the limits of a new run that may do so much work. Limits that have never been
// metered count nothing, and only the clock ends them.
func (l Limits) Metered(work time.Duration) Limits {
	l.Budget = *NewBudget(work)
	return l
}

// Apart returns the limits of a task within the same run that may do so much work. What it spends
// is not charged to l.
func (l Limits) Apart(work time.Duration) Limits {
	if l.meter == nil {
		return l.Metered(work)
	}
	l.Budget = Budget{meter: &meter{late: l.meter.late, unwanted: l.meter.unwanted}, until: min(work, Unlimited)}
	return l
}

// AtMost returns the same limits with no more than so much work left.
func (l Limits) AtMost(work time.Duration) Limits {
	if l.meter == nil {
		return l.Metered(work)
	}
	l.until = l.reading() + min(work, l.Left())
	return l
}

// Share returns the same limits with only a part of the work that is left.
//
// On a machine too slow for the time limit, the clock stops the part when it has had its share of the
// time and half of the rest. The steps after it then still have something to show.
func (l Limits) Share(part float64) Limits {
	if part >= 1 {
		return l
	}
	if !l.Deadline.IsZero() {
		l.Deadline = l.Deadline.Add(-time.Duration((1 - part) / 2 * float64(max(0, time.Until(l.Deadline)))))
	}
	return l.AtMost(time.Duration(part * float64(l.Left())))
}

// Err returns ErrWork if the work is used up, ErrTime if the run was cancelled or the deadline has
// passed, and else nil. The caller must give up on ErrTime, since the run counts as late from then on.
func (l Limits) Err() error {
	switch {
	case l.meter != nil && (l.Left() == 0 || l.meter.unwanted != nil && l.meter.unwanted.Load()):
		return ErrWork
	case l.Ctx.Err() == nil && (l.Deadline.IsZero() || time.Until(l.Deadline) > 0):
		return nil
	case l.meter != nil:
		l.meter.late.Store(true)
	}
	return ErrTime
}

// Over reports whether the work must end, for any of the reasons that Err gives.
func (l Limits) Over() bool { return l.Err() != nil }

// Stopped reports whether the run was cancelled or the deadline has passed, whatever work is left. The
// caller must then give up, as for Err.
func (l Limits) Stopped() bool { return errors.Is(l.Apart(Unlimited).Err(), ErrTime) }

// Late reports whether the clock, or a cancellation, has stopped any work of the run.
func (l Limits) Late() bool { return l.meter != nil && l.meter.late.Load() }

// Stamp returns the answer marked with ErrTime if the clock may have changed it.
func (l Limits) Stamp(a Answer) Answer {
	if l.Late() && !a.Exact() {
		a.Short = ErrTime
	}
	return a
}
