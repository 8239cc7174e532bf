package search

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A Stop says why a method ended.
type Stop string

// The reasons, as package optimize publishes them.
const (
	Finished       Stop = "finished"
	Stalled        Stop = "stalled"
	LastGeneration Stop = "generations"
	OutOfWork      Stop = "work_limit"
	OutOfTime      Stop = "time_limit"
)

// A Method chooses the plans that a search scores.
type Method interface {
	// Run fills the search's list, starting from some plans that did well elsewhere.
	Run(s *Search, seeds []rules.Plan) Stop
}

// A Guide knows more of the network than the scores of plans.
type Guide interface {
	// Ceiling returns a score that no plan within the search's bounds exceeds if it holds all of p.
	Ceiling(p rules.Plan) Score
	// Vary returns a plan like p with one region built anew, or false if it has no way to make one.
	Vary(p rules.Plan, random *rand.Rand, budget *work.Budget) (rules.Plan, bool)
}

// Blind is the guide to a model of which only scores are known.
type Blind struct{}

// Ceiling is as for a [Guide].
func (Blind) Ceiling(rules.Plan) Score { return Perfect }

// Vary is as for a [Guide].
func (Blind) Vary(p rules.Plan, _ *rand.Rand, _ *work.Budget) (rules.Plan, bool) { return p, false }

// A Search fills one shortlist.
type Search struct {
	*rules.Rules
	Ctx    context.Context
	Work   *work.Budget
	Memory *Memory
	Guide  Guide
	List   Shortlist
	// Lean keeps out the plans that only pad a smaller one with a useless candidate.
	Lean bool
	// Replaceable says that quicker scores can be had. A method that finds the scores too slow or
	// too vague for a good plan may then set it as the Misfit, which ends the search.
	Replaceable bool
	Misfit      rules.Plan
	// Goal, if set, reports whether a plan is as good as any can be. Unless a method is to rank the
	// plans behind it too, it then stops.
	Goal func(*Entry) bool
	// Report, if set, is called after each batch of scores.
	Report func()
	Done   float64 // a rough share of the work
	// Provisional is the best plan of a method that has not yet given it to the list.
	Provisional Entry

	// Undecided holds the plans whose intervals left open whether the list should have them.
	Undecided  []Entry
	Unprovable bool // there were too many of those, or some scores were estimates
	// Reserves are finalists that the list does not want, in case its own prove worse than they scored.
	Reserves []Entry
	padded   map[string]bool // the doubtful plans that seem to have a useless candidate
}

// maxUndecided is how many plans a proof may leave for the final figures to rule out.
const maxUndecided = 1 << 12

// NewEntry returns the entry of a plan.
func (s *Search) NewEntry(p rules.Plan, score Score) Entry {
	return Entry{Plan: p, Size: len(p), Cost: s.CostOf(p), Price: s.PriceOf(p), Score: score}
}

// Over reports whether the search must end.
func (s *Search) Over() bool { return s.Ctx.Err() != nil || s.Work.Over() || s.Misfit != nil }

// Halt returns the reason why the search had to end.
func (s *Search) Halt() Stop {
	if s.Ctx.Err() != nil {
		return OutOfTime
	}
	return OutOfWork
}

// AtGoal reports whether the first plan of the list is as good as any can be.
func (s *Search) AtGoal() bool {
	list := s.List.Entries()
	return s.Goal != nil && len(list) > 0 && s.Goal(&list[0])
}

// Reach returns the bounds, less the prices at which no plan can make the list any more.
func (s *Search) Reach() rules.Bounds {
	if l, ok := s.List.(*Leaders); ok && l.Reached() && len(l.list) == l.Most {
		return s.UpTo(l.list[l.Most-1].Price)
	}
	return s.Bounds
}

// Tell reports the search's progress.
func (s *Search) Tell() {
	if s.Report != nil {
		s.Report()
	}
}

// Ask scores the queries. Once the search must end, it returns false and the scores that it has by then.
func (s *Search) Ask(queries []Query) ([]Entry, bool) {
	entries := make([]Entry, 0, len(queries))
	for batch := range slices.Chunk(queries, s.batchSize()) {
		if s.Over() {
			return entries, false
		}
		before, candidates := s.Memory.Spent(), 0
		scores, ok := s.Memory.Score(s.Ctx, batch)
		if !ok {
			return entries, false
		}
		for i, q := range batch {
			entries = append(entries, s.NewEntry(q.Plan, scores[i]))
			candidates = candidates + len(q.Plan) + len(q.Maybe)
		}
		overhead := work.Times(len(batch), work.ScoredPlanCost) + work.Times(candidates, work.CandidateCost)
		s.Work.Charge(s.Memory.Spent() - before + overhead)
		s.Tell()
	}
	return entries, true
}

// batchSize returns how many plans to score at once, so that an end of the search loses little.
func (s *Search) batchSize() int { return int(max(16, 200*time.Millisecond/s.Memory.Effort())) }

// QueriesFor returns the queries for the full scores of some plans.
func QueriesFor(plans []rules.Plan) []Query {
	queries := make([]Query, len(plans))
	for i, p := range plans {
		queries[i].Plan = p
	}
	return queries
}

// Rate scores plans in full, whether or not they are within the bounds, and offers them to the list.
func (s *Search) Rate(plans []rules.Plan) ([]Entry, bool) {
	entries := []Entry{}
	for batch := range slices.Chunk(plans, s.batchSize()) {
		scored, ok := s.Ask(QueriesFor(batch))
		if !ok || !s.Offer(scored) {
			return nil, false
		}
		if len(batch) == len(plans) {
			return scored, true
		}
		entries = append(entries, scored...)
	}
	return entries, true
}

// Offer gives the list the entries that are within the bounds.
func (s *Search) Offer(entries []Entry) bool {
	wanted := s.wanted(entries)
	for _, e := range wanted {
		if !s.Lean || !s.List.Wants(e) {
			s.List.Add(*e)
			continue
		}
		smaller, ok := s.Ask(s.trimmings(e))
		if !ok {
			s.List.Add(*e)
			return false
		}
		i := slices.IndexFunc(smaller, func(less Entry) bool { return CompareScores(&less, e) >= 0 })
		if i < 0 {
			s.List.Add(*e)
			continue
		}
		if e.Uncertain() && !s.Unprovable {
			if s.padded == nil {
				s.padded = map[string]bool{}
			}
			s.padded[e.Plan.Key()] = true
		}
		if !s.Offer(smaller[i : i+1]) {
			return false
		}
	}
	return true
}

// Enter is Offer for plans that are known to have no useless candidate.
func (s *Search) Enter(entries []Entry) {
	for _, e := range s.wanted(entries) {
		s.List.Add(*e)
	}
}

// wanted returns the entries that the list would keep, the best first, and notes the doubtful ones.
func (s *Search) wanted(entries []Entry) (wanted []*Entry) {
	for i := range entries {
		e := &entries[i]
		if !s.Admit(e.Size, e.Cost) || s.Strands(e.Plan) {
			continue
		}
		atBest := e.AtBest()
		mayBelong := e.Uncertain() && s.List.Wants(&atBest)
		belongs := s.List.Wants(e)
		if (belongs || mayBelong) && !s.Allows(e.Plan) { // the whole test is too slow to make for every plan
			continue
		}
		if !e.Guaranteed() || len(s.Undecided) == maxUndecided {
			s.Unprovable = true
		}
		if mayBelong && !s.Unprovable {
			s.Undecided = append(s.Undecided, *e)
		}
		if belongs {
			wanted = append(wanted, e)
		}
	}
	slices.SortFunc(wanted, ByReliability)
	return wanted
}

// Finalists returns the plans on the list, the reserves, and a few whose intervals leave open that
// they belong on the list.
func (s *Search) Finalists() []Entry {
	const extra = 10
	finalists := slices.Clone(s.List.Entries())
	isNew := func(e Entry) bool {
		return !slices.ContainsFunc(finalists, func(f Entry) bool { return slices.Equal(f.Plan, e.Plan) })
	}
	for _, e := range s.Reserves {
		if isNew(e) {
			finalists = append(finalists, e)
		}
	}
	most := len(finalists) + extra
	for _, e := range s.Undecided {
		if best := e.AtBest(); len(finalists) < most && !s.padded[e.Plan.Key()] && s.List.Wants(&best) && isNew(e) {
			finalists = append(finalists, e)
		}
	}
	return finalists
}

// trimmings asks whether the plans within the bounds that lack one of e's candidates do as well as e.
func (s *Search) trimmings(e *Entry) (smaller []Query) {
	for _, c := range e.Plan {
		if less := s.Without(e.Plan, c); !s.Forced.Has(c) && len(less) >= s.Least && !s.Strands(less) {
			smaller = append(smaller, Query{Plan: less, Precise: true, Cutoff: e.cutoff()})
		}
	}
	return smaller
}
