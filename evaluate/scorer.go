package evaluate

import (
	"context"
	"time"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/sample"
	"github.com/surelane/surelane/evaluate/internal/solve"
	"github.com/surelane/surelane/evaluate/internal/work"
	"github.com/surelane/surelane/scenario"
)

// A Scorer rates many plans of one scenario, and shares what work it can between them. It is what
// package optimize searches with, and serves every model. It is for one goroutine, and spreads each
// call over the workers itself. A call's time limit is the deadline of its context.
type Scorer struct {
	job      *job
	scenario *scenario.Scenario
	model    *model.Model // with all candidates; nil for a rework line
	stages   *solve.Stages
	pool     *sample.Pool
	// swept says that stages scores the plans. If neither it nor pool does, each is solved by itself.
	swept bool
	// rough and fine are the depths, as for solve.Quick, for a query without a floor and with one.
	rough, fine float64
	// provable says that finalists can get certain figures, even if the pool has chosen them.
	provable bool
	effort   time.Duration
}

// A Query asks for the score of a plan.
type Query struct {
	// Plan holds indexes into the scenario's Candidates. They must be distinct, and no two may replace the same thing.
	Plan []int
	// Maybe, if not empty, asks only for a limit: no plan that adds some of these to Plan will score
	// above the answer's Reliability plus its Doubt.
	Maybe []int
	// Floor lets the scorer give up on a plan once it is known to be less reliable than this.
	// A plan that stays above a floor gets a more precise score than one that has none.
	Floor float64
}

// A Score is a quick figure by which to compare plans. Publish only what [Scorer.Confirm] makes of it.
type Score struct {
	// Reliability is the lower end of a certain interval that is Doubt wide, or a share of the
	// scorer's own samples. Unreliability is what it leaves of 1.
	Reliability, Unreliability, Doubt float64
	// Reach tells apart plans that have no chance at all: it rises from 0 to 1 with the share of
	// the demand that they carry at best. It is 0 if the query had a Floor or a Maybe.
	Reach float64
	Kind  Kind

	plan   []int
	answer work.Answer
}

// NewScorer returns a scorer for plans about as large as the typical one. It scores them exactly
// or by close bounds if that takes no longer than is affordable for each, and else by samples.
// The options' With, TimeLimit and Progress play no part.
func NewScorer(ctx context.Context, s *scenario.Scenario, typical []int, affordable time.Duration, opts Options) (*Scorer, error) {
	opts.With, opts.Progress = nil, nil
	j, err := newJob(ctx, s, opts)
	if err != nil {
		return nil, err
	}
	sc := &Scorer{job: j, scenario: s}
	if len(s.Line) == 0 {
		if sc.model, err = model.Compile(s, model.Options{Without: j.without}); err != nil {
			return nil, err
		}
		if sc.model.Plain {
			sc.stages = solve.NewStages(sc.model, j.limits.Workers)
		}
	}
	m, err := sc.modelOf(Query{Plan: typical})
	if err == nil {
		err = j.checkMethod(m)
	}
	if err != nil {
		return nil, err
	}
	return sc, sc.prepare(m, typical, affordable, sc.limits(ctx))
}

func (sc *Scorer) limits(ctx context.Context) work.Limits {
	limits := sc.job.limits
	limits.Ctx = ctx
	limits.Deadline, _ = ctx.Deadline()
	return limits
}

// timed gives limits without a deadline the usual one, for methods that might never end without.
func timed(limits work.Limits) work.Limits {
	if limits.Deadline.IsZero() {
		limits.Deadline = time.Now().Add(defaultExactTime)
	}
	return limits
}

// Effort returns roughly how long one core takes to score a plan. It is reckoned from the size of
// the work, so that it is the same on every run.
func (sc *Scorer) Effort() time.Duration { return max(time.Microsecond, sc.effort) }

func (sc *Scorer) modelOf(q Query) (*model.Model, error) {
	if sc.model == nil {
		return model.CompileLine(sc.scenario, q.Plan)
	}
	return sc.model.Select(sc.model.Switches(q.Plan, q.Maybe)), nil
}

// solve answers a query without the pool.
func (sc *Scorer) solve(worker int, q Query, limits work.Limits) work.Answer {
	enough, depth := 0.0, sc.rough
	if q.Floor > 0 {
		enough, depth = 1-q.Floor+roundingMargin, sc.fine
	}
	if sc.swept {
		return sc.stages.Reliability(worker, sc.model.Switches(q.Plan, q.Maybe), len(q.Maybe) > 0, depth, enough, limits)
	}
	m, err := sc.modelOf(q)
	if err != nil || sc.model == nil && len(q.Maybe) > 0 {
		return work.Unknown(work.ErrEffort)
	}
	if method := sc.job.method; method == Boxes || method == Cuts || method == Paths {
		const planShare = 0.05
		answer, _ := solve.Reliability(m, string(method), timed(limits).Share(planShare)) // only the diagram has an error
		return answer
	}
	return solve.Quick(m, depth, enough, limits)
}

// Score answers the queries. It returns false, and no scores, if the context ended first.
func (sc *Scorer) Score(ctx context.Context, queries []Query) ([]Score, bool) {
	limits, scores := sc.limits(ctx), make([]Score, len(queries))
	if sc.pool != nil {
		plans := make([]model.Set, len(queries))
		for i, q := range queries {
			plans[i] = sc.model.Switches(q.Plan, q.Maybe)
		}
		bad, ok := sc.pool.Unreliabilities(plans, limits)
		if !ok {
			return nil, false
		}
		for i, u := range bad {
			scores[i].answer = work.Answer{Good: 1 - u, Bad: u, Estimated: true, Method: sample.Name}
		}
	}
	// Waking a worker takes some tens of microseconds, which a few quick plans do not repay.
	const worthSharing = 200 * time.Microsecond
	each := limits
	if sc.Effort()*time.Duration(len(queries)) < worthSharing {
		limits.Workers = 1
	}
	if len(queries) > 1 {
		each = each.Alone()
	}
	limits.Each(len(queries), func(worker, i int) {
		q, a := queries[i], scores[i].answer
		if sc.pool == nil && ctx.Err() == nil {
			a = settled(sc.solve(worker, q, each))
		}
		scores[i] = Score{Reliability: a.Lower(), Unreliability: a.BadUpper(), Doubt: a.Width(), Kind: kindOf(a), plan: q.Plan, answer: a}
		if a.Upper() == 0 && sc.stages != nil && q.Floor == 0 && len(q.Maybe) == 0 {
			scores[i].Reach = sc.stages.Reach(sc.model.Switches(q.Plan, nil))
		}
	})
	if limits.Over() {
		return nil, false
	}
	return scores, true
}
