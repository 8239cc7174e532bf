package optimize

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// What the zero Options stand for.
const (
	defaultTime  = 30 * time.Second
	defaultTop   = 10
	defaultSizes = 3
)

// maxPopulation keeps a mistyped population from taking the memory.
const maxPopulation = 10000

// Rank searches for the best plans.
func Rank(ctx context.Context, s *scenario.Scenario, opts Options) (*Ranking, error) {
	ctx, cancel, opts, err := begin(ctx, s, opts)
	defer cancel()
	if err != nil {
		return nil, err
	}
	r, err := newRanker(ctx, s, opts, 1, newReporter(ctx, opts))
	if err != nil {
		return nil, err
	}
	return r.rank(ctx, nil)
}

// begin checks the options, fills in their defaults, and starts the clock.
func begin(ctx context.Context, s *scenario.Scenario, opts Options) (context.Context, context.CancelFunc, Options, error) {
	opts.Search, opts.Top = cmp.Or(opts.Search, Auto), cmp.Or(opts.Top, defaultTop)
	cancel := func() {}
	if opts.Evaluate.TimeLimit != 0 || opts.Search != Exhaustive {
		ctx, cancel = context.WithTimeout(ctx, cmp.Or(opts.Evaluate.TimeLimit, defaultTime))
	}
	isShare := func(x *float64) bool { return x == nil || *x >= 0 && *x <= 1 }
	err := s.Validate()
	switch {
	case err != nil:
	case len(s.Candidates) == 0:
		err = refusal("the scenario has no candidates to choose from (list routes that could be added under candidates, or give rows the status \"candidate\")")
	case opts.Search != Auto && opts.Search != Exhaustive && opts.Search != Genetic:
		err = refusal("there is no search %q (choose auto, exhaustive or genetic)", opts.Search)
	case opts.MinAdd < 0 || opts.MaxAdd < 0 || opts.MaxAdd > 0 && opts.MinAdd > opts.MaxAdd:
		err = refusal("--add %d..%d is not a range of sizes (write it like 2 or 1..3)", opts.MinAdd, opts.MaxAdd)
	case !isShare(&opts.Target):
		err = refusal("a target of %v is not a reliability (write it like 0.95 or 95%%)", opts.Target)
	case opts.Pareto && opts.Target > 0:
		err = refusal("--pareto shows the best plan at every cost, and --target asks for one cost (choose one of them)")
	case opts.Top < 0 || opts.Generations < 0:
		err = refusal("--top and --generations cannot be negative (leave them out for the defaults)")
	case opts.Population != 0 && (opts.Population < 2 || opts.Population > maxPopulation):
		err = refusal("a population of %d is not between 2 and %d (leave it out for the default)", opts.Population, maxPopulation)
	case !isShare(opts.Crossover) || !isShare(opts.Mutation):
		err = refusal("--crossover and --mutation are shares of the offspring (give them between 0 and 1)")
	}
	return ctx, cancel, opts, err
}

// A ranker ranks the plans of one scenario.
type ranker struct {
	*rules
	opts     Options
	order    Order
	scorer   *evaluate.Scorer
	memory   *memory
	reporter *reporter
	allowed  time.Duration // what auto may count on
	best     entry         // of the finished ranking, with the search's own score
}

func newRanker(ctx context.Context, s *scenario.Scenario, opts Options, timeShare float64, rep *reporter) (*ranker, error) {
	rules, err := newRules(s, opts)
	if err != nil {
		return nil, err
	}
	r := &ranker{rules: rules, opts: opts, order: ByReliability, reporter: rep, allowed: time.Duration(timeShare * float64(cmp.Or(opts.Evaluate.TimeLimit, defaultTime)))}
	switch {
	case opts.Pareto:
		r.order = ByFrontier
	case opts.Target > 0:
		r.order = ByCost
	case opts.Budget != nil:
	case opts.MinAdd == 0 && opts.MaxAdd == 0:
		r.order, r.least = BySize, max(1, len(r.forced))
		r.most = r.least + defaultSizes - 1
	case opts.MinAdd < opts.MaxAdd:
		r.order = BySize
	}
	if most := len(r.forced) + len(r.free); r.least > most {
		return nil, r.noPlan()
	}
	r.least, r.most = max(r.least, len(r.forced)), min(r.most, len(s.Candidates))
	if r.scorer, err = evaluate.NewScorer(ctx, s, r.typical(), r.affordable(), opts.Evaluate); err != nil {
		return nil, err
	}
	r.memory = newMemory(r.scorer, opts.Evaluate.Memory)
	return r, nil
}

// affordable returns how long the score of one plan may take.
func (r *ranker) affordable() time.Duration {
	// An exhaustive search gives up early on all but a few plans, so it can allow far more for a
	// full score than its share. It is likely up to somePlans, or with a target, which rules out
	// most plans by their cost, up to someCandidates. A genetic search needs all its scores in full.
	const (
		somePlans, someCandidates = 1e5, 32
		contenderShare            = 300
	)
	plans := max(1, r.count(r.bounds))
	if r.opts.Search == Exhaustive || r.opts.Search == Auto && (plans <= somePlans || r.opts.Target > 0 && len(r.free) <= someCandidates) {
		return time.Duration(float64(r.allowed) / min(plans, contenderShare))
	}
	return time.Duration(float64(r.allowed) / min(plans, geneticScores))
}

func (r *ranker) noPlan() error {
	return refusal("no plan of %d or more of the %d candidates keeps to the limits (lower --add, or loosen the budget, the groups or --without)", r.least, len(r.candidates))
}

// newList returns an empty shortlist of the ranking's kind.
func (r *ranker) newList(most int, target float64) shortlist {
	if r.order == ByFrontier {
		return new(frontier)
	}
	return &leaders{most: most, target: target}
}

// Of the time left, the search takes exactShare where scores are exact. Otherwise it takes
// inexactShare, and the rest goes to confirming the finalists.
const (
	exactShare   = 0.95
	inexactShare = 0.65
)

// targetMargin is how far a search by samples aims above a target, as a share of what the target
// leaves of 1. That is about the error of its own samples plus the interval of the final figure.
const targetMargin = 0.06

// rank searches with the scorer in hand. If that was chosen for an exhaustive search that then proves
// too long, it starts again with a quicker one.
func (r *ranker) rank(ctx context.Context, seeds []plan) (*Ranking, error) {
	quick := r.allowed / geneticScores
	ranking, err := r.attempt(ctx, seeds, r.scorer.Effort() > quick && cmp.Or(r.opts.Evaluate.Method, evaluate.Auto) == evaluate.Auto)
	if err != nil || ranking.Stop != tooDear {
		return ranking, err
	}
	if r.scorer, err = evaluate.NewScorer(ctx, r.scenario, r.typical(), quick, r.opts.Evaluate); err != nil {
		return nil, err
	}
	scored := r.memory.scored
	r.memory, r.allowed = newMemory(r.scorer, r.opts.Evaluate.Memory), r.allowed/2
	r.memory.scored = scored
	return r.attempt(ctx, seeds, false)
}

func (r *ranker) attempt(ctx context.Context, seeds []plan, dear bool) (*Ranking, error) {
	ranking := &Ranking{Order: r.order, Budget: r.opts.Budget, Target: r.opts.Target, Search: Exhaustive, Stop: Finished, Plans: []Plan{}}
	if r.opts.Search == Genetic {
		ranking.Search = Genetic
	}
	var baseline evaluate.Score
	// Where scores are not exact, the best plan by its final figure may be some way down the list.
	searchShare, kept, aim := inexactShare, max(r.opts.Top, defaultTop), r.opts.Target
	probing, cancel := share(ctx, inexactShare)
	defer cancel()
	if probes, ok := r.memory.Score(probing, queriesFor([]plan{nil, r.typical()})); ok {
		if baseline = probes[0]; baseline.Kind == evaluate.Exact && probes[1].Kind == evaluate.Exact {
			searchShare, kept = exactShare, r.opts.Top
		}
		if baseline.Kind == evaluate.Estimated && aim > 0 {
			aim = min(1, aim+max(2*r.opts.Evaluate.Precision, targetMargin*(1-aim)))
		}
	}
	searching, cancel := share(ctx, searchShare)
	defer cancel()

	var searches []*search
	for size := r.least; size <= r.most; size++ {
		own, left := *r.rules, 1
		if r.order == BySize {
			own.least, own.most, left = size, size, r.most-size+1
		}
		ctx, cancel := share(searching, 1/float64(left))
		s := &search{rules: &own, ctx: ctx, memory: r.memory, padded: map[string]bool{}, list: r.newList(kept, aim), lean: r.order == ByCost || r.order == ByReliability && r.opts.Budget != nil}
		s.report, s.dear = r.reporter.forSearch(s, left), dear && baseline.Kind != evaluate.Estimated
		stop := s.run(r.opts, r.allowed/time.Duration(left), seeds)
		if cancel(); stop == tooDear {
			return &Ranking{Stop: stop}, nil
		}
		if s.unprovable = s.unprovable || stop != Finished; s.kind == Genetic {
			ranking.Search = Genetic
		}
		if stop != Finished && ranking.Stop != OutOfTime {
			ranking.Stop = stop
		}
		if searches = append(searches, s); r.order != BySize {
			break
		}
	}
	r.publish(ctx, ranking, baseline, searches)
	if ranking.Scored = r.memory.scored; errors.Is(ctx.Err(), context.Canceled) {
		ranking.Stop = Interrupted
	}
	if len(ranking.Plans) == 0 && ranking.Stop != Interrupted && ranking.Stop != OutOfTime {
		return nil, r.noPlan()
	}
	return ranking, nil
}
