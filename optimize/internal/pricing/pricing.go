package pricing

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/descent"
	"github.com/surelane/surelane/optimize/internal/lagrange"
	"github.com/surelane/surelane/optimize/internal/local"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// A Question asks for the plans of the least loss.
type Question struct {
	*twostage.Problem
	// Merged, unless it is nil, is the problem with one product in the place of all. Its days are far quicker.
	Merged *twostage.Problem
	// Seeds are plans that did well elsewhere.
	Seeds []rules.Plan
	// Keep is how many plans are wanted.
	Keep int
	// Tell, if set, is called with the answer so far.
	Tell func(*Answer)
}

// An Answer is what a search has found.
type Answer struct {
	// Plans are the best first.
	Plans []local.Rated
	// Bound is a loss that no plan is below, for certain, and Estimate one with 95% confidence. Either is minus
	// infinity if there is none.
	Bound, Estimate float64
	// LeastPrice, under a target for the loss, is one below which no plan reaches it.
	LeastPrice int64
	// Tried counts the plans that were rated.
	Tried int64
	// Closed says that the first plan is so near a bound that the search stopped.
	Closed bool

	keep int
}

func newAnswer(keep int) *Answer {
	return &Answer{Bound: math.Inf(-1), Estimate: math.Inf(-1), keep: max(1, keep)}
}

// add keeps a plan if it is among the best.
func (a *Answer) add(r local.Rated) {
	if len(a.Plans) == a.keep && r.Loss >= a.Plans[a.keep-1].Loss {
		return
	}
	a.Plans = slices.DeleteFunc(a.Plans, func(kept local.Rated) bool { return slices.Equal(kept.Plan, r.Plan) })
	at, _ := slices.BinarySearchFunc(a.Plans, r, func(x, y local.Rated) int {
		return cmp.Or(cmp.Compare(x.Loss, y.Loss), len(x.Plan)-len(y.Plan))
	})
	a.Plans = slices.Insert(a.Plans, at, r)
	a.Plans = a.Plans[:min(len(a.Plans), a.keep)]
}

// closedGap is the share of a loss within which no better plan is worth looking for.
const closedGap = 1e-4

// closes reports whether the first plan is that near the guaranteed bound.
func (a *Answer) closes() bool {
	a.Closed = len(a.Plans) > 0 && a.Bound > 0 && a.Plans[0].Loss <= a.Bound*(1+closedGap)
	return a.Closed
}

// A solver is one search for the answer to a question.
type solver struct {
	Question
	*Answer
	ascent *lagrange.Ascent
	limits work.Limits
	whole  bool // the problem has all of the question's candidates
}

// boundShare is the most of the work that the guaranteed bound takes. It mostly needs far less.
const boundShare = 0.4

func (q Question) newSolver(limits work.Limits, share float64) *solver {
	s := &solver{Question: q, Answer: newAnswer(q.Keep), limits: limits}
	s.ascent = lagrange.NewAscent(q.Problem, limits.Budget)
	bounding := limits.Share(share)
	s.ascent.Run(bounding)
	if q.Certain && q.HasSites() && !bounding.Over() {
		s.ascent = s.ascent.BranchOnSites(bounding)
	}
	s.Bound = s.ascent.Bound
	return s
}

// Solve searches until it has stalled or the limits are reached.
func (q Question) Solve(limits work.Limits) *Answer {
	s := q.newSolver(limits, boundShare)
	s.Problem = s.shortlisted()
	s.whole = s.Problem == q.Problem
	if q.Certain {
		s.solveCertain()
	} else {
		s.solveSampled()
	}
	return s.Answer
}

// Bounds returns an answer with nothing but the bounds. The first seed must be a good plan.
func (q Question) Bounds(limits work.Limits) *Answer {
	s := q.newSolver(limits, 0.5)
	if !q.Certain && !q.Stocked && !limits.Over() {
		d := descent.New(q.NewCalendar(limits.Budget), s.start(), 0, limits)
		s.Estimate = d.Relax(limits).Bound(d.Point.Shares(q.Choices), q.Shares(q.Seeds[0]))
	}
	return s.Answer
}

// A network with more than denseParts for each node is mostly the routes of sites that no good plan opens.
const denseParts = 20

// shortlisted returns a dense problem with only the sites that the relaxation uses or nearly does, and any other
// problem as it is.
func (s *solver) shortlisted() *twostage.Problem {
	const least, timesUsed = 24, 2.5
	if n := s.Networks[0]; len(n.Parts) <= denseParts*n.Nodes {
		return s.Problem
	}
	sites := slices.DeleteFunc(slices.Clone(s.Free), func(c int) bool { return !s.IsSite[c] || s.TakesAway(c) })
	used := 0.0
	for _, c := range sites {
		used += s.ascent.Shares[c]
	}
	slices.SortStableFunc(sites, func(a, b int) int { return cmp.Compare(s.ascent.Penalty[a], s.ascent.Penalty[b]) })
	unlikely := sites[min(len(sites), max(least, int(timesUsed*used))):]
	if len(unlikely) == 0 {
		return s.Problem
	}
	return s.Among(func(c int) bool { return s.ascent.Shares[c] > 0.01 || !slices.Contains(unlikely, c) })
}

func (s *solver) tell() {
	if s.Tell != nil {
		s.Tell(s.Answer)
	}
}

// roundings returns, each once, the plans that some shares give at each of some thresholds.
func roundings(h *twostage.Choices, shares []float64, thresholds ...float64) (plans []rules.Plan) {
	for _, threshold := range thresholds {
		if p, ok := h.Round(shares, threshold); ok {
			plans = withPlan(plans, p)
		}
	}
	return plans
}

func withPlan(plans []rules.Plan, p rules.Plan) []rules.Plan {
	if slices.ContainsFunc(plans, func(other rules.Plan) bool { return slices.Equal(other, p) }) {
		return plans
	}
	return append(plans, p)
}

// seeds returns as much of each seed as the rules allow.
func (s *solver) seeds() (plans []rules.Plan) {
	for _, seed := range s.Seeds {
		if p, ok := s.Fit(seed); ok {
			plans = withPlan(plans, p)
		}
	}
	return plans
}

// inAny returns whether each candidate is in any of some plans.
func (s *solver) inAny(plans []rules.Plan) []bool {
	held := make([]bool, len(s.Candidates))
	for _, c := range slices.Concat(plans...) {
		held[c] = true
	}
	return held
}
