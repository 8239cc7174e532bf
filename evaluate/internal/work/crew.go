package work

import (
	"runtime"
	"sync/atomic"
	"time"
)

// A Crew does what Limits.Each does, for many short tasks in a row. Waking a sleeping core takes
// about as long as a task of a hundred microseconds, so its helpers stay awake for a moment after
// each. They end by themselves when no more comes. One goroutine gives a crew its tasks.
type Crew struct {
	task  atomic.Pointer[task]
	awake []atomic.Bool // for each worker; the first is the caller
}

type task struct {
	do         func(worker, i int)
	n          int64
	next, done atomic.Int64
}

// alertness is how long a helper waits for the next task.
const alertness = 500 * time.Microsecond

// NewCrew returns a crew of the given size, counting the caller.
func NewCrew(workers int) *Crew { return &Crew{awake: make([]atomic.Bool, workers)} }

// Size returns the number of workers.
func (c *Crew) Size() int { return len(c.awake) }

// Each calls do(worker, i) for every i below n, and waits for the calls.
func (c *Crew) Each(n int, do func(worker, i int)) {
	t := &task{do: do, n: int64(n)}
	c.task.Store(t)
	for worker := 1; worker < min(n, len(c.awake)); worker++ {
		if !c.awake[worker].Swap(true) {
			go c.help(worker)
		}
	}
	for t.serve(0); t.done.Load() < t.n; {
		runtime.Gosched()
	}
	c.task.Store(nil)
}

func (t *task) serve(worker int) {
	for i := t.next.Add(1) - 1; i < t.n; i = t.next.Add(1) - 1 {
		t.do(worker, int(i))
		t.done.Add(1)
	}
}

func (c *Crew) help(worker int) {
	for last := time.Now(); time.Since(last) < alertness; runtime.Gosched() {
		if t := c.task.Load(); t != nil && t.next.Load() < t.n {
			t.serve(worker)
			last = time.Now()
		}
	}
	c.awake[worker].Store(false)
}
