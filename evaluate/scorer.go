package evaluate

import (
	"context"
	"time"

	"github.com/surelane/surelane/evaluate/internal/scorer"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// A Scorer rates many plans of one scenario, and shares what work it can between them. It is what
// package optimize searches with, and serves every model. It is for one goroutine, and spreads each
// call over the workers itself. Its answers depend on counted work, and a context only stops it.
//
// Deprecated: it is plumbing for package optimize, which is the way to compare plans. It keeps working.
type Scorer struct {
	job      *job
	scenario *scenario.Scenario
	problem  *scorer.Problem
	scorer   scorer.Objective
	// allowed is the work that a Confirm may spend, or 0 if none was given.
	allowed, spent time.Duration
}

// A Query asks for the score of a plan.
type Query struct {
	// Plan holds indexes into the scenario's Candidates. They must be distinct, and no two may replace the same thing.
	Plan []int
	// Maybe, if not empty, asks only for a limit: no plan that adds some of these to Plan will score
	// above the answer's Reliability plus its Doubt, or have a DayCost below its own.
	Maybe []int
	// Floor lets the scorer give up on a plan once it is known to be less reliable than this.
	// A plan that stays above a floor gets a more precise score than one that has none.
	Floor float64
}

// A Score is a quick figure by which to compare plans. Publish only what [Scorer.Confirm] makes of it.
type Score struct {
	// Reliability is the lower end of a guaranteed interval that is Doubt wide, or a share of the
	// scorer's own samples. Unreliability is what it leaves of 1. Under the objective ByFill, they
	// and a query's Floor are about the fill rate instead.
	Reliability, Unreliability, Doubt float64
	// Reach tells apart plans that have no chance at all: it rises from 0 to 1 with the share of
	// the demand that they carry at best. It is 0 if the query had a Floor or a Maybe.
	Reach float64
	// DayCost, under ByCost, is the lower end of the mean cost of a day's transport and shortage, and
	// DayCostDoubt the width of its interval. A shortage cost that the scenario lacks counts as 0.
	DayCost, DayCostDoubt float64
	Kind                  Kind

	plan   []int
	answer work.Answer
}

func scoreOf(plan []int, r scorer.Rating) Score {
	return Score{
		Reliability: r.Lower(), Unreliability: r.BadUpper(), Doubt: r.Width(), Reach: r.Reach,
		DayCost: r.DayCost, DayCostDoubt: r.DayCostDoubt, Kind: kinds[r.Kind], plan: plan, answer: r.Answer,
	}
}

// NewScorer returns a scorer for plans about as large as the typical one. It scores them exactly
// or by close bounds if that takes no longer than is affordable for each, and else by samples.
// The options' With, TimeLimit and Progress play no part.
//
// It spends at most the options' Work, and sets a part of that aside for the first Score. Without
// Work, the time until the context's deadline buys it.
//
// Deprecated: it is plumbing for package optimize, which is the way to compare plans. It keeps working.
func NewScorer(
	ctx context.Context,
	s *scenario.Scenario,
	typical []int,
	affordable time.Duration,
	opts Options,
) (*Scorer, error) {
	opts.With, opts.Progress = nil, nil
	j, err := newJob(ctx, s, opts)
	if err != nil {
		return nil, err
	}
	sc := &Scorer{job: j, scenario: s, allowed: opts.Work}
	limits := sc.limits(ctx, sc.allowance(ctx))
	defer sc.count(limits)
	if sc.problem, err = scorer.NewProblem(s, j.Request, j.aim.priced, limits); err != nil {
		return nil, err
	}
	sc.scorer, err = j.aim.objective(sc.problem, typical, affordable, limits)
	if err != nil {
		return nil, err
	}
	return sc, nil
}

// limits returns those of one call.
func (sc *Scorer) limits(ctx context.Context, allowance time.Duration) work.Limits {
	limits := sc.job.limits.Metered(allowance)
	limits.Ctx = ctx
	limits.Deadline, _ = ctx.Deadline()
	return limits
}

// allowance returns the work for a call that might never end without a limit.
func (sc *Scorer) allowance(ctx context.Context) time.Duration {
	if sc.allowed > 0 {
		return sc.allowed
	}
	if deadline, ok := ctx.Deadline(); ok {
		return work.For(max(0, time.Until(deadline)))
	}
	return work.For(defaultExactTime)
}

// count adds a call's work to the total.
func (sc *Scorer) count(limits work.Limits) { sc.spent += limits.Spent() }

// Allow sets the counted work that each later Confirm may spend. Until it is called, that is the
// options' Work, or what the time until the context's deadline buys.
func (sc *Scorer) Allow(work time.Duration) { sc.allowed = max(1, work) }

// Spent returns the counted work of NewScorer and of every Score and Confirm so far. It is about what
// one core would have taken, and is the same on every run and for any number of workers.
func (sc *Scorer) Spent() time.Duration { return sc.spent }

// Effort returns roughly how long one core takes to score a plan. It is reckoned from the size of
// the work, so that it is the same on every run. The first Score may correct it.
func (sc *Scorer) Effort() time.Duration { return max(time.Microsecond, sc.scorer.Effort()) }

// Score answers the queries. It returns false, and no scores, if the context ended first.
func (sc *Scorer) Score(ctx context.Context, queries []Query) ([]Score, bool) {
	limits := sc.limits(ctx, work.Unlimited)
	asked := make([]scorer.Query, len(queries))
	defer sc.count(limits)
	for i, q := range queries {
		asked[i] = scorer.Query(q)
	}
	ratings, ok := sc.scorer.Rate(asked, limits)
	if !ok {
		return nil, false
	}
	scores := make([]Score, len(queries))
	for i, r := range ratings {
		scores[i] = scoreOf(queries[i].Plan, r)
	}
	return scores, true
}

// AddUsage gives the confirmed result of a plan its usage, with what [Scorer.Allow] has set. It does nothing unless
// the options or the scenario call for that, as they would in an evaluation.
func (sc *Scorer) AddUsage(ctx context.Context, r *Result, plan []int) {
	j := *sc.job
	j.Plan, j.limits = plan, sc.limits(ctx, sc.allowance(ctx))
	defer sc.count(j.limits)
	j.addUsage(r, sc.scenario, j.limits)
}
