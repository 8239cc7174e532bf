package optimize

import (
	"context"
	"time"
)

// progressEvery is the least time between two reports of progress.
const progressEvery = 100 * time.Millisecond

// A reporter turns the state of the searches of one call into Progress.
type reporter struct {
	tell            func(Progress)
	start, last     time.Time
	deadline        time.Time // zero for none
	level, levels   int       // of a sweep
	scoredElsewhere int64     // at other levels
	done            float64   // as last reported; it never falls
}

func newReporter(ctx context.Context, opts Options) *reporter {
	r := &reporter{tell: opts.Progress, start: time.Now(), last: time.Now(), levels: 1}
	r.deadline, _ = ctx.Deadline()
	return r
}

// forSearch returns what a search reports through, when it is the first of so many left at its level.
func (r *reporter) forSearch(s *search, left int) func() {
	if r.tell == nil {
		return nil
	}
	return func() {
		if time.Since(r.last) < progressEvery {
			return
		}
		r.last = time.Now()
		r.done = max(r.done, (float64(r.level)+s.done/float64(left))/float64(r.levels))
		if !r.deadline.IsZero() {
			r.done = max(r.done, float64(r.last.Sub(r.start))/float64(r.deadline.Sub(r.start)))
		}
		p := Progress{Search: s.kind, Done: min(1, r.done), Scored: r.scoredElsewhere + s.memory.scored}
		if list := s.list.entries(); len(list) > 0 {
			best := list[0]
			if _, ok := s.list.(*frontier); ok {
				best = list[len(list)-1]
			}
			p.Best, p.Reliability = s.ids(best.plan), best.Reliability
		}
		r.tell(p)
	}
}
