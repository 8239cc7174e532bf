package work

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"
)

// The ways in which a method can run out of room.
var (
	ErrTime   = errors.New("out of time")
	ErrMemory = errors.New("out of memory")
	ErrEffort = errors.New("out of effort")
)

// Limits say how much a method may spend, and when its answer is good enough.
type Limits struct {
	Ctx      context.Context
	Deadline time.Time // zero for none
	Memory   int64     // bytes
	Workers  int
	Seed     uint64
	// Precision is the half-width at which to stop; zero leaves that to the method.
	Precision float64
	// Report, if set, receives the answer so far. Only the calling goroutine calls it.
	Report func(Answer)
}

// Over reports whether the work was cancelled or the deadline has passed.
func (l Limits) Over() bool {
	return l.Ctx.Err() != nil || !l.Deadline.IsZero() && !time.Now().Before(l.Deadline)
}

// forever stands in for the time left when there is no deadline.
const forever = 365 * 24 * time.Hour

// Left returns the time until the deadline.
func (l Limits) Left() time.Duration {
	if l.Deadline.IsZero() {
		return forever
	}
	return max(0, time.Until(l.Deadline))
}

// Share returns the same limits with only a part of the time that is left.
func (l Limits) Share(part float64) Limits {
	if !l.Deadline.IsZero() && part < 1 {
		l.Deadline = time.Now().Add(time.Duration(part * float64(l.Left())))
	}
	return l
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

// Each calls do(worker, i) for every i below n, on up to Workers goroutines, and waits for them.
// The calls start in the order of i, and no two run at once with the same worker.
func (l Limits) Each(n int, do func(worker, i int)) {
	workers := min(l.Workers, n)
	if workers <= 1 {
		for i := range n {
			do(0, i)
		}
		return
	}
	var next atomic.Int64
	var group sync.WaitGroup
	serve := func(worker int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			do(worker, i)
		}
	}
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { serve(worker) })
	}
	serve(0)
	group.Wait()
}
