package optimize

import (
	"cmp"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/budget"
	"github.com/surelane/surelane/optimize/internal/search"
)

// progressEvery is the least time between two reports of progress.
const progressEvery = 100 * time.Millisecond

// A reporter turns the state of the searches of one call into Progress.
type reporter struct {
	tell            func(Progress)
	work            *budget.Budget
	last            time.Time
	level, levels   int     // of a sweep
	scoredElsewhere int64   // at other levels
	done            float64 // as last reported; it never falls
}

func newReporter(opts Options, work *budget.Budget) *reporter {
	return &reporter{tell: opts.Progress, work: work, last: time.Now(), levels: 1}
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
		r.last, r.done = time.Now(), max(r.done, float64(r.level)/float64(r.levels), r.work.Used())
		if r.work.Endless() {
			r.done = max(r.done, (float64(r.level)+c.Done)/float64(r.levels))
		}
		p := Progress{Search: c.kind, Done: min(1, r.done), Scored: r.scoredElsewhere + c.Memory.Scored}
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
		if o := c.outlook; o != nil {
			if p.Scored += c.guide.Scored; c.measure.Target() == 0 && !o.Hopeless() {
				p.BestPossible = new(c.measure.Figure(c.measure.Score(o.Sum)))
			} else if o.Reachable && !c.Costless {
				p.BestPossible = new(c.Money(o.Price))
			}
		}
		r.tell(p)
	}
}
