package judge

import "github.com/surelane/surelane/evaluate/internal/work"

// The scheduler first gets glanceNodes, and then thoroughNodes. A node takes some tens of microseconds on a
// network of some hundred routes.
const (
	glanceNodes   = 16
	thoroughNodes = 1 << 9
)

// newScheduler returns nil for a model without a lead time.
func (o *goods) newScheduler() *scheduler {
	switch m := o.model; {
	case m.LeadTime == nil:
		return nil
	case m.Budget >= 0 || m.ErrorLimit != nil:
		return newScheduler(m, o.cost)
	default:
		return newScheduler(m, nil)
	}
}

// inTime is the search under a lead time. Most days take the scheduler a glance. Of the rest, most fail
// even if time is no object, which the sharer proves sooner.
func (o *goods) inTime(caps []int64) Verdict {
	s, budget := o.scheduler, o.model.Budget
	defer func() { o.spent, s.scanned = o.spent+work.Times(s.scanned, work.ScanCost), 0 }()
	verdict := s.schedule(caps, budget, glanceNodes)
	if verdict == Unknown {
		if o.sharer.share(caps, o.cost, budget, tollNodes) == No {
			return No
		}
		verdict = s.schedule(caps, budget, thoroughNodes)
	}
	switch {
	case verdict == No:
		return No
	case verdict == Yes:
		copy(o.load, s.load)
		if o.paid = s.cost; o.model.ErrorLimit == nil || withinErrorLimit(o.model, s.shipments()) {
			return Yes
		}
	}
	if o.lossBudget >= 0 && o.sharer.share(caps, o.loss, o.lossBudget, tollNodes) == No {
		return No
	}
	return o.byPaths(caps)
}
