package optimize

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/probe"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/audit"
	"github.com/surelane/surelane/optimize/internal/guide"
	"github.com/surelane/surelane/optimize/internal/measure"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/scenario"
)

// A ranker ranks the plans of one scenario.
type ranker struct {
	*rules.Rules
	opts      Options
	objective objective
	measure   measure.Measure
	order     Order // ByReliability stands for any single list by the measure
	budget    *work.Budget
	scorer    *evaluate.Scorer
	memory    *search.Memory
	guide     *guide.Guide // nil unless the model is plain flow
	pricer    *pricer      // nil unless the search by prices serves
	model     *model.Model // nil for a rework line
	auditor   *audit.Auditor
	typical   rules.Plan
	greedy    rules.Plan // the guide's first plan, which may break the limits
	stoodIn   bool       // a stand-in has been searched
	// given are plans from elsewhere, which become finalists whatever a search makes of them.
	given    []rules.Plan
	reporter *reporter
	best     search.Entry // of the finished ranking, with the search's own score
}

func newRules(s *scenario.Scenario, opts Options) (*rules.Rules, error) {
	return rules.New(
		s,
		rules.Limits{
			MinAdd:  opts.MinAdd,
			MaxAdd:  opts.MaxAdd,
			Budget:  opts.Budget,
			With:    opts.Evaluate.With,
			Without: opts.Evaluate.Without,
		},
	)
}

// withRules returns a ranker that knows which plans to choose from, and by what, and has no scorer yet.
func withRules(s *scenario.Scenario, opts Options, budget *work.Budget) (*ranker, error) {
	allowed, err := newRules(s, opts)
	if err != nil {
		return nil, err
	}
	r := &ranker{Rules: allowed, opts: opts, order: ByReliability, budget: budget, auditor: newAuditor(s, opts)}
	r.objective, _ = objectiveOf(opts.Evaluate.Objective)
	r.measure = r.objective.measure(allowed, opts.Target, r.aim())
	switch {
	case opts.Pareto:
		r.order = ByFrontier
	case r.measure.Target() > 0:
		r.order = ByCost
	case opts.Budget != nil || !r.objective.sized:
	case opts.MinAdd == 0 && opts.MaxAdd == 0:
		r.order = BySize
		r.Least = max(1, len(r.Forced))
		r.Most = r.Least + defaultSizes - 1
	case opts.MinAdd < opts.MaxAdd:
		r.order = BySize
	}
	if most := len(r.Forced) + len(r.Free); r.Least > most {
		return nil, r.noPlan()
	}
	r.Least = max(r.Least, len(r.Forced))
	r.Most = min(r.Most, len(s.Candidates))
	return r, nil
}

func newRanker(
	ctx context.Context,
	s *scenario.Scenario,
	opts Options,
	budget *work.Budget,
	rep *reporter,
) (*ranker, error) {
	r, err := withRules(s, opts, budget)
	if err != nil {
		return nil, err
	}
	typical := r.Typical()
	r.model, r.reporter = r.compile(s), rep
	r.guide = r.newGuide(r.model)
	r.pricer = r.newPricer(r.model)
	const vast = 50_000 // arcs, from which the search by prices has a plan sooner than a designer
	if r.guide != nil && (!r.pricer.decides() || len(r.guide.Graph.Arcs) < vast) {
		typical = r.guide.Workable(typical, budget)
		r.greedy = r.guide.Greedy(budget)
	}
	return r, r.newScorer(ctx, typical, r.affordable())
}

// without returns the routes and nodes of a scenario that the options leave out.
func (r *ranker) without(s *scenario.Scenario) []string {
	resolved, _ := r.opts.Evaluate.WithSites(s) // the scorer says what is wrong with the options
	isCandidate := func(id string) bool {
		return slices.ContainsFunc(s.Candidates, func(c scenario.Candidate) bool { return c.ID == id })
	}
	return slices.DeleteFunc(slices.Clone(resolved.Without), isCandidate)
}

// compile returns the model of a scenario with all its candidates, or nil if it has none. The scorer then says why.
func (r *ranker) compile(s *scenario.Scenario) *model.Model {
	if _, err := r.opts.Evaluate.WithSites(s); err != nil || len(s.Line) > 0 {
		return nil
	}
	m, err := model.Compile(s, model.Options{Without: r.without(s), Priced: r.objective.goal == probe.Cost})
	if err != nil {
		return nil
	}
	r.budget.Charge(m.SetupWork())
	return m
}

// limits returns those for work on a model within a budget.
func (r *ranker) limits(budget *work.Budget) work.Limits {
	e := r.opts.Evaluate
	return work.Limits{
		Budget:  *budget,
		Memory:  cmp.Or(e.Memory, assumedMemory),
		Seed:    cmp.Or(e.Seed, 1),
		Workers: cmp.Or(e.Workers, runtime.GOMAXPROCS(0)),
	}
}

// newGuide returns nil unless the scenario is plain flow.
func (r *ranker) newGuide(m *model.Model) *guide.Guide {
	e := r.opts.Evaluate
	if m == nil {
		return nil
	}
	limits := r.limits(r.budget)
	n := probe.New(m, r.objective.goal, limits)
	if n == nil {
		return nil
	}
	return guide.New(n, r.Rules, guide.Settings{
		Settings: r.opts.breeding(), Workers: cmp.Or(e.Workers, runtime.GOMAXPROCS(0)), Keep: max(r.listed(), defaultTop), Precision: e.Precision,
		Measure: r.measure, Aim: r.objective.aim, Reliability: r.opts.Target - r.measure.Target(),
	})
}

// newScorer gives the ranker a scorer whose scores of plans like the typical one take no more than is affordable.
func (r *ranker) newScorer(ctx context.Context, typical rules.Plan, affordable time.Duration) (err error) {
	opts, scored := r.opts.Evaluate, int64(0)
	opts.Work = max(1, r.budget.Nominal()/2)
	if r.pricer.decides() { // the scorer may do no more than confirm the finalists
		opts.Work = max(1, opts.Work/8)
	}
	if r.scorer, err = evaluate.NewScorer(ctx, r.Scenario, typical, affordable, opts); err != nil {
		return err
	}
	r.budget.Charge(r.scorer.Spent())
	if r.memory != nil {
		scored = r.memory.Scored
	}
	r.memory = search.NewMemory(r.measure.Scorer(r.scorer), opts.Memory)
	r.memory.Scored, r.typical = scored, typical
	if r.guide != nil {
		r.guide.Sampled = r.objective.aim.OwnScores() && r.scorer.Network().Sampled
	}
	return nil
}

// affordable returns how much work the score of one plan may take.
func (r *ranker) affordable() time.Duration {
	// An exhaustive search gives up early on all but a few plans, so it can allow far more for a
	// full score than its share. It is likely up to somePlans, or with a target, which rules out
	// most plans by their cost, up to someCandidates. A genetic search needs all its scores in full.
	const (
		somePlans, someCandidates = 1e5, 32
		contenderShare            = 200
	)
	plans := max(1, r.Count(r.Bounds))
	if r.opts.Search == Exhaustive ||
		r.opts.Search == Auto && (plans <= somePlans || r.order == ByCost && len(r.Free) <= someCandidates) {
		return time.Duration(float64(r.budget.Nominal()) / min(plans, contenderShare))
	}
	return time.Duration(float64(r.budget.Nominal()) / min(plans, geneticScores))
}

func (r *ranker) noPlan() error {
	return model.Refusal(
		"no plan of %d or more of the %d candidates keeps to the limits<< (lower {--add}, or loosen the budget, the groups or {--without})>>",
		r.Least,
		len(r.Candidates),
	)
}

// listed returns how many plans a list must keep to show Top. The plan to add nothing is shown only
// if it is first, and under a target it may rank behind others.
func (r *ranker) listed() int {
	if r.order == ByCost && r.Least == 0 {
		return r.opts.Top + 1
	}
	return r.opts.Top
}

// newList returns an empty shortlist of the ranking's kind.
func (r *ranker) newList(most int, target float64) search.Shortlist {
	if r.order == ByFrontier {
		return new(search.Frontier)
	}
	return &search.Leaders{Most: most, Target: target}
}

// Of the work, the searches take exactShare where scores are exact. Otherwise they take
// inexactShare, and the rest goes to confirming the finalists.
const (
	exactShare   = 0.92
	inexactShare = 0.72
)

// targetMargin is how far a search on a pool of samples aims above a target, as a share of what the
// target leaves of 1. That is about the error of the pool plus the interval of the final figure.
const targetMargin = 0.06

// aim returns the target of a search on a pool of days, or 0.
func (r *ranker) aim() float64 {
	if target := r.opts.Target; target > 0 {
		return min(1, target+max(2*r.opts.Evaluate.Precision, targetMargin*(1-target)))
	}
	return 0
}

// lean reports whether a plan that only pads a smaller one with a useless candidate is to be left out.
func (r *ranker) lean() bool {
	if !r.objective.sized { // such a plan is the more expensive, unless the candidate is free
		return r.order == ByReliability && slices.ContainsFunc(r.Free, func(c int) bool { return r.Outlay[c] == 0 })
	}
	return r.order == ByCost || r.order == ByReliability && r.opts.Budget != nil
}

// rank searches with the scorer in hand. If that was chosen for an exhaustive search that then proves
// too long, or for plans far narrower than the good ones, it starts again with a quicker one.
func (r *ranker) rank(ctx context.Context, seeds []rules.Plan) (*Ranking, error) {
	quick := r.budget.Nominal() / geneticScores
	for _, ids := range r.opts.Start {
		if p, ok := r.PlanOf(ids); ok {
			seeds = append(slices.Clip(seeds), p)
		}
	}
	borrowed, best := r.standInPlans(ctx)
	r.given = slices.Concat(best, seeds)
	r.stoodIn = len(borrowed) > 0
	seeds = slices.Concat(seeds, borrowed)
	courses, baseline, stop := r.search(ctx, seeds, cmp.Or(r.opts.Evaluate.Method, evaluate.Auto) == evaluate.Auto)
	if stop == tooSlow {
		if misfit := courses[0].Misfit; misfit != nil {
			r.typical = misfit
			seeds = append(slices.Clip(seeds), misfit)
		}
		if err := r.newScorer(ctx, r.typical, quick); err != nil {
			return nil, err
		}
		r.greedy = courses[0].bestKnown()
		courses, baseline, stop = r.search(ctx, seeds, false)
	}
	ranking := r.publish(ctx, baseline, courses, Stop(stop))
	switch {
	case len(ranking.Plans) > 0:
		return ranking, nil
	case ranking.InternalError != "":
		return nil, fmt.Errorf("internal error: %s", ranking.InternalError)
	case ranking.ProvenOptimal:
		return nil, r.noPlan()
	}
	return nil, model.Refusal(
		"no plan of %d or more candidates was found that keeps to the groups, requirements and limits, though one may exist<< (lower {--add}, or raise the budget or {--time-limit})>>",
		r.Least,
	)
}

// probe returns the score of today's network if that is certain, and whether scores are exact or sampled.
func (r *ranker) probe(ctx context.Context) (baseline evaluate.Score, exact, sampled bool) {
	if r.guide != nil && r.guide.Sampled || r.pricer.decides() {
		return baseline, false, true
	}
	before := r.memory.Spent()
	probes, ok := r.memory.Score(ctx, search.QueriesFor([]rules.Plan{nil, r.typical}))
	r.budget.Charge(r.memory.Spent() - before)
	if !ok {
		return baseline, false, false
	}
	return probes[0].Detail, probes[0].Kind == evaluate.Exact &&
		probes[1].Kind == evaluate.Exact, probes[0].Kind == evaluate.Estimated
}

// search runs a course for each list of the ranking.
func (r *ranker) search(
	ctx context.Context,
	seeds []rules.Plan,
	replaceable bool,
) (courses []*course, baseline evaluate.Score, stop search.Stop) {
	ctx, cancel := work.WithShareOfTime(ctx, inexactShare)
	defer cancel()
	// Where scores are not exact, the best plan by its final figure may be some way down the list.
	share, kept := inexactShare, max(r.listed(), defaultTop)
	baseline, exact, sampled := r.probe(ctx)
	if exact {
		share, kept = exactShare, r.listed()
	} else if r.stoodIn && work.Times(len(r.Free), r.memory.Effort()) > r.budget.Nominal() {
		share, kept = hurriedShare, hurriedKeep
	}
	searching, stop := r.budget.Share(share), search.Finished
	for size := r.Least; size <= r.Most; size++ {
		own, left := *r.Rules, 1
		if r.order == BySize {
			own.Least, own.Most, left = size, size, r.Most-size+1
		}
		ctx, cancel := work.WithShareOfTime(ctx, 1/float64(left))
		c := &course{
			opts:    r.opts,
			measure: r.measure,
			guide:   r.guide,
			pricer:  r.pricer,
			given:   r.given,
			bound:   r.bound,
			greedy:  r.greedy,
			Search: &search.Search{
				Replaceable: replaceable && !sampled,
				Rules:       &own, Ctx: ctx, Work: searching.Share(1 / float64(left)), Memory: r.memory, Guide: search.Blind{},
				List: r.newList(kept, r.measure.Target()), Lean: r.lean(),
			},
		}
		if r.order == ByCost && sampled && !c.guided() {
			c.List = r.newList(kept, r.aim())
		}
		c.Report = r.reporter.forCourse(c)
		ended := c.run(seeds)
		if ctx.Err() != nil {
			ended = search.OutOfTime
		}
		c.stopped = ended == search.OutOfTime || c.Work.Over()
		cancel()
		if ended == tooSlow || c.Misfit != nil {
			return []*course{c}, baseline, tooSlow
		}
		if ended != search.Finished && stop != search.OutOfTime {
			stop = ended
		}
		courses = append(courses, c)
		if r.order != BySize {
			break
		}
	}
	return courses, baseline, stop
}
