package evaluate

import (
	"context"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate/internal/diagram"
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
	swept  bool
	depth  int
	effort time.Duration
}

// A Query asks for the score of a plan.
type Query struct {
	// Plan holds indexes into the scenario's Candidates. They must be distinct, and no two may replace the same thing.
	Plan []int
	// Maybe, if not empty, asks only for a limit: no plan that adds some of these to Plan will score
	// above the answer's Reliability plus its Doubt.
	Maybe []int
	// Floor lets the scorer give up on a plan once it is known to be less reliable than this.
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
// if that takes no longer than is affordable for each. The options' With, TimeLimit and Progress
// play no part.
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

// Plans are scored by bounds if those of a typical plan are within usefulWidth, and within
// usefulShare of its unreliability: about what a pool of samples can tell apart.
const (
	usefulWidth = 2e-4
	usefulShare = 0.02
)

// A pool holds about so many cases, and takes so long for each when it scores a plan. An oracle for
// several goods is a hundred times slower than one for plain flow, and its answers carry over less.
const (
	plainCases      = 1 << 14
	goodsCases      = 1 << 10
	plainCaseEffort = 12 * time.Nanosecond
	goodsCaseEffort = 5 * time.Microsecond
)

// prepare chooses how to score plans.
func (sc *Scorer) prepare(m *model.Model, typical []int, affordable time.Duration, limits work.Limits) error {
	method := sc.job.method
	if sc.swept = sc.stages != nil && len(m.Events) == 0 && (method == Auto || method == Diagram); sc.swept {
		sc.stages.Record(limits.Share(0.1))
	}
	if method != Sample || sc.model == nil {
		probing := limits.Share(0.2)
		probe := sc.probe(typical, affordable, probing)
		sc.effort = probe.Effort
		if method == Diagram && probe.Width() == 1 && !probing.Over() {
			_, err := sc.job.solve(m, limits.Share(0)) // for its refusal, if the network is too wide
			return err
		}
		if method != Auto || sc.model == nil || useful(probe) {
			return nil
		}
	}
	cases, each := plainCases, plainCaseEffort
	if !m.Plain {
		cases, each = goodsCases, goodsCaseEffort
	}
	sc.swept, sc.pool = false, sample.NewPool(sc.model, limits.Workers)
	sc.pool.Fill(cases, limits.Share(0.4))
	sc.effort = time.Microsecond + each*time.Duration(sc.pool.Cases())
	return nil
}

func useful(a work.Answer) bool { return a.Width() <= min(usefulWidth, usefulShare*a.Bad) }

// depths lists the efforts (see solve.Quick) at which plans may be solved.
var depths = []int{1, 32, 512}

// probe sets the depth at which plans are solved, and returns the typical plan's answer at that
// depth. It takes an exact answer if one is affordable, and else the cheapest useful bounds.
func (sc *Scorer) probe(typical []int, affordable time.Duration, limits work.Limits) (chosen work.Answer) {
	// A deeper attempt mostly ends in an exact answer long before it has used all its effort.
	const hope = 10
	setDepth := func(depth int) {
		if sc.depth = depth; sc.swept {
			sc.stages.SetDepth(depth)
		}
	}
	depth := 0
	for i, d := range depths {
		setDepth(d)
		answer, deeper := sc.solve(0, Query{Plan: typical}, limits), depths[min(i+1, len(depths)-1)]
		if answer.Exact() && (i == 0 || answer.Effort <= affordable || !useful(chosen)) {
			chosen, depth = answer, max(d, depths[1]) // other plans may be wider than the typical one
			break
		}
		if i == 0 || !useful(chosen) && useful(answer) {
			chosen, depth = answer, d
		}
		if answer.Exact() || answer.Effort*time.Duration(deeper/d) > hope*affordable {
			break
		}
	}
	setDepth(depth)
	return chosen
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
	enough := 0.0
	if q.Floor > 0 {
		enough = 1 - q.Floor + roundingMargin
	}
	if sc.swept {
		return sc.stages.Reliability(worker, sc.model.Switches(q.Plan, q.Maybe), len(q.Maybe) > 0, enough, limits)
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
	return solve.Quick(m, sc.depth, enough, limits)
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

// Confirm turns the scores of some plans into results fit to publish. Exact ones stand, bounds are
// tightened, and estimates are made anew on fresh samples, since a plan that was chosen for its score
// has probably been lucky. The zero Score stands for the plan that adds nothing.
//
// The function returned gives by how much the plan of one score is more reliable than that of another.
func (sc *Scorer) Confirm(ctx context.Context, scores []Score) ([]Result, func(a, b int) Figure) {
	j := *sc.job
	j.limits = timed(sc.limits(ctx))
	answers := make([]work.Answer, len(scores))
	compare := func(a, b int) Figure { return lead(answers[a], answers[b]) }
	on := make([]model.Set, len(scores))
	for i := 0; sc.model != nil && i < len(scores); i++ {
		on[i] = sc.model.Switches(scores[i].plan, nil)
	}
	superset := func(a, b int) bool { return sc.model != nil && on[b].Within(on[a]) }
	if sc.pool != nil && !sc.pool.Rare() {
		trial := sc.pool.Try(on, j.limits)
		for i := range answers {
			answers[i] = trial.Answer(i)
		}
		compare = func(a, b int) Figure {
			value, lower, upper := trial.Lead(a, b, superset(a, b))
			return Figure{value, lower, upper, Estimated}
		}
	} else {
		sc.confirmEach(&j, scores, answers)
	}
	results := make([]Result, len(scores))
	for i, a := range answers {
		results[i] = j.result(sc.scenario, a)
	}
	return results, func(a, b int) Figure {
		switch {
		case slices.Equal(scores[a].plan, scores[b].plan):
			return exactly(0)
		case superset(a, b):
			return compare(a, b).notNegative()
		}
		return compare(a, b)
	}
}

func (sc *Scorer) confirmEach(j *job, scores []Score, answers []work.Answer) {
	var open []int
	for i, s := range scores {
		if answers[i] = s.answer; s.Kind != Exact || j.method == Sample {
			open = append(open, i)
		}
	}
	for n, i := range open {
		if scores[i].Kind != Bounded {
			answers[i] = work.Unknown(work.ErrTime)
		}
		if m, err := sc.modelOf(Query{Plan: scores[i].plan}); err == nil {
			method := j.method
			if method == Auto && scores[i].Kind == Bounded && answers[i].Width() <= usefulWidth && m.Plain {
				method = diagram.Name // sampling could only do worse
			}
			if answer, err := solve.Reliability(m, string(method), j.limits.Share(1/float64(len(open)-n))); err == nil {
				answers[i] = work.Narrower(answer, answers[i])
			}
		}
	}
}
