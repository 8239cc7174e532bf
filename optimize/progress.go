package optimize

import (
	"cmp"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/search"
)

// progressEvery is the least time between two reports of progress.
const progressEvery = 100 * time.Millisecond

// A reporter turns the state of the searches of one call into Progress.
type reporter struct {
	tell   func(Progress)
	budget *work.Budget // nil if the work is in pieces
	last   time.Time
	done   float64 // as last reported; it never falls
	scored int64   // by earlier pieces
}

func newReporter(opts Options, budget *work.Budget) *reporter {
	return &reporter{tell: opts.Progress, budget: budget, last: time.Now()}
}

// ofPieces returns what so many pieces report through, one at a time, when they are a part of the whole call.
func (r *reporter) ofPieces(pieces int, part float64) func(piece int, p Progress) {
	each, before, shown := make([]Progress, pieces), r.done, Progress{}
	return func(piece int, p Progress) {
		if p.Search != "" {
			shown = p
		}
		r.scored += max(0, p.Scored-each[piece].Scored)
		each[piece] = Progress{Done: max(each[piece].Done, p.Done), Scored: max(each[piece].Scored, p.Scored)}
		r.done = before
		for _, p := range each {
			r.done += part * p.Done / float64(pieces)
		}
		if r.tell != nil && time.Since(r.last) >= progressEvery {
			r.last = time.Now()
			shown.Done = min(1, r.done)
			shown.Scored = r.scored
			shown.Search = cmp.Or(shown.Search, Auto)
			r.tell(shown)
		}
	}
}

// forCourse returns what a search reports through.
func (r *reporter) forCourse(c *course) func() {
	if r.tell == nil {
		return nil
	}
	return func() {
		if time.Since(r.last) < progressEvery {
			return
		}
		r.last, r.done = time.Now(), max(r.done, r.budget.Used())
		if r.budget.Endless() {
			r.done = max(r.done, c.Done)
		}
		p := Progress{Search: c.kind, Done: min(1, r.done), Scored: c.Memory.Scored}
		best := c.Provisional
		if list := c.List.Entries(); len(list) > 0 {
			best = list[0]
			if _, ok := c.List.(*search.Frontier); ok {
				best = list[len(list)-1]
			}
		}
		if best.Plan != nil {
			p.Best, p.Figure = c.IDs(best.Plan), c.measure.Figure(best.Score)
			if cmp.Or(c.opts.Evaluate.Objective, evaluate.ByReliability) == evaluate.ByReliability {
				p.Reliability = p.Figure
			} else if c.measure.Misses(best.Score) && c.measure.Target() == 0 {
				p.Figure = 0
			}
		}
		if c.guide != nil {
			p.Scored += c.guide.Scored
		}
		if o := c.outlook; o != nil {
			if c.measure.Target() == 0 && !o.Hopeless() {
				p.BestPossible = new(c.measure.Figure(c.measure.Score(o.Sum)))
			} else if o.Reachable && !c.Costless {
				p.BestPossible = new(c.Money(o.Price))
			}
		}
		r.tell(p)
	}
}
