package optimize

import (
	"context"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
)

// A search fills one shortlist. The exhaustive and the genetic search both work through it.
type search struct {
	*rules
	ctx    context.Context
	memory *memory
	list   shortlist
	// lean keeps out the plans that only pad a smaller one with a useless candidate.
	lean bool
	// dear says that the scores are too slow for a genetic search, and that quicker ones can be had.
	dear bool
	// report, if set, is called after each batch of scores.
	report func()
	kind   Search
	done   float64 // a rough share of the work

	// doubtful holds the plans whose intervals left open whether the list should have them.
	doubtful   []entry
	padded     map[string]bool // those of them that seem to have a useless candidate
	unprovable bool            // there were too many of those, or some scores were estimates
}

// maxDoubtful is how many plans a proof may leave for the final figures to rule out.
const maxDoubtful = 1 << 12

func (s *search) newEntry(p plan, score evaluate.Score) entry {
	e := entry{plan: p, size: len(p), cost: s.costOf(p), Score: score}
	if e.price = e.cost; s.costless {
		e.price = int64(e.size)
	}
	return e
}

// ask scores the queries. It returns false once the search must end.
func (s *search) ask(queries []evaluate.Query) ([]entry, bool) {
	scores, ok := s.memory.Score(s.ctx, queries)
	if !ok {
		return nil, false
	}
	entries := make([]entry, len(queries))
	for i, q := range queries {
		entries[i] = s.newEntry(q.Plan, scores[i])
	}
	if s.report != nil {
		s.report()
	}
	return entries, true
}

func queriesFor(plans []plan) []evaluate.Query {
	queries := make([]evaluate.Query, len(plans))
	for i, p := range plans {
		queries[i].Plan = p
	}
	return queries
}

// rate scores plans in full, whether or not they are within the bounds, and offers them to the list.
func (s *search) rate(plans []plan) ([]entry, bool) {
	// In batches, so that a time limit loses little of the work.
	size := int(max(16, 200*time.Millisecond/s.memory.Effort()))
	entries := make([]entry, 0, len(plans))
	for batch := range slices.Chunk(plans, size) {
		scored, ok := s.ask(queriesFor(batch))
		if !ok || !s.offer(scored) {
			return nil, false
		}
		entries = append(entries, scored...)
	}
	return entries, true
}

// offer gives the list the entries that are within the bounds.
func (s *search) offer(entries []entry) bool {
	var wanted []*entry
	for i := range entries {
		e := &entries[i]
		if !s.admit(e.size, e.cost) {
			continue
		}
		s.unprovable = s.unprovable || e.Kind == evaluate.Estimated || len(s.doubtful) == maxDoubtful
		if e.Doubt > 0 && !s.unprovable {
			if best := e.atBest(); s.list.wants(&best) {
				s.doubtful = append(s.doubtful, *e)
			}
		}
		if s.list.wants(e) {
			wanted = append(wanted, e)
		}
	}
	slices.SortFunc(wanted, byReliability) // the best first, so that fewer need the check below
	for _, e := range wanted {
		if !s.lean || !s.list.wants(e) {
			s.list.add(*e)
			continue
		}
		smaller, ok := s.ask(s.trimmings(e))
		if !ok {
			s.list.add(*e)
			return false
		}
		i := slices.IndexFunc(smaller, func(less entry) bool { return compareScores(&less, e) >= 0 })
		if i < 0 {
			s.list.add(*e)
			continue
		}
		if e.Doubt > 0 && !s.unprovable {
			s.padded[e.plan.key()] = true
		}
		if !s.offer(smaller[i : i+1]) {
			return false
		}
	}
	return true
}

// finalists returns the plans on the list, and a few whose intervals leave open that they belong there.
func (s *search) finalists() []entry {
	const extra = 10
	finalists := slices.Clone(s.list.entries())
	listed := len(finalists)
	for _, e := range s.doubtful {
		best := e.atBest()
		if len(finalists) < listed+extra && !s.padded[e.plan.key()] && s.list.wants(&best) && !slices.ContainsFunc(finalists, func(f entry) bool { return slices.Equal(f.plan, e.plan) }) {
			finalists = append(finalists, e)
		}
	}
	return finalists
}

// trimmings asks whether the plans within the bounds that lack one of e's candidates do as well as e.
func (s *search) trimmings(e *entry) (smaller []evaluate.Query) {
	for _, c := range e.plan {
		if less := s.without(e.plan, c); !s.forced.has(c) && len(less) >= s.least {
			smaller = append(smaller, evaluate.Query{Plan: less, Floor: e.Reliability})
		}
	}
	return smaller
}

// upTo returns the search's bounds, narrowed to plans of at most the given price.
func (s *search) upTo(price int64) bounds {
	b := s.bounds
	if s.costless {
		b.most = min(b.most, int(price))
	} else {
		b.budget = min(b.budget, price)
	}
	return b
}

// share returns a context that has a part of the time that ctx has left.
func share(ctx context.Context, part float64) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Duration(part*float64(time.Until(deadline))))
	}
	return context.WithCancel(ctx)
}
