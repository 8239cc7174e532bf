package optimize

import (
	"slices"
	"time"
)

// Auto searches exhaustively if scoring every plan would take one core at most sureWork of the time
// allowed. Pruning often saves far more than that, so up to hopefulWork it tries, for as many plans
// as fit in tryShare of the time, before it turns to the genetic search.
const (
	sureWork    = 1.0
	hopefulWork = 2000.0
	tryShare    = 0.1
)

// geneticScores is about the fewest scores that a genetic search needs. Among fewer plans than that,
// the exhaustive search is always tried in full.
const geneticScores = 3000

// tooDear ends a search whose scores are too slow for what is left to do. It is never published.
const tooDear Stop = "too dear"

// planOverhead is the search's own work for each plan.
const planOverhead = 2 * time.Microsecond

// run carries out the search that the options name, within the time allowed, starting from some
// plans that did well elsewhere.
func (s *search) run(opts Options, allowed time.Duration, seeds []plan) Stop {
	s.kind = opts.Search
	g := newGenetic(s, opts)
	if opts.Search == Genetic {
		return g.run(seeds, allowed)
	}
	s.kind = Exhaustive
	reach := s.bounds
	if _, ok := s.rate(seeds); !ok {
		return OutOfTime
	}
	if l, ok := s.list.(*leaders); ok && l.target > 0 {
		// A greedy plan that reaches the target rules out all dearer ones before they are counted.
		if !g.opening() {
			return OutOfTime
		}
		if l.reached() && len(l.list) == l.most {
			reach = s.upTo(l.list[l.most-1].price)
		}
	}
	plans, each := s.count(reach), s.memory.Effort()+planOverhead
	work := plans * each.Seconds() / allowed.Seconds()
	switch {
	case opts.Search == Exhaustive || work <= tryShare:
		return s.exhaust(plans, 0)
	case work <= hopefulWork:
		limit := int64(tryShare*float64(allowed/each)) + 1
		if work <= sureWork || plans <= geneticScores {
			limit = 0
		}
		whole := s.ctx
		ctx, cancel := share(whole, 0.7)
		s.ctx = ctx
		stop := s.exhaust(plans, limit)
		if cancel(); stop == Finished {
			return stop
		}
		s.ctx = whole
	}
	if s.dear && s.ctx.Err() == nil {
		return tooDear
	}
	s.kind, s.done = Genetic, 0
	for _, e := range s.list.entries() {
		seeds = append(slices.Clip(seeds), e.plan)
	}
	return g.run(seeds, allowed)
}
