package budget

import (
	"sync"
	"sync/atomic"
	"time"
)

// Each calls do for every i below n, on up to so many goroutines, and spends the work that the calls
// return. No two calls run at once with the same worker. The calls must not use the budget.
func (b *Budget) Each(workers, n int, do func(worker, i int) time.Duration) {
	var next, spent atomic.Int64
	serve := func(worker int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			spent.Add(int64(do(worker, i)))
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(workers, n); worker++ {
		group.Go(func() { serve(worker) })
	}
	serve(0)
	group.Wait()
	b.Spend(time.Duration(spent.Load()))
}
