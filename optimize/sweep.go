package optimize

import (
	"cmp"
	"context"

	"github.com/surelane/surelane/optimize/internal/budget"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/scenario"
)

// assumedMemory is what the levels of a sweep share where the options give no limit.
const assumedMemory = 2 << 30

// Without a time limit, each of up to fullLevels gets the work of a search. More levels share that
// work, down to leastLevel of a search each. The comparison at the end counts as comparisonLevels.
const (
	fullLevels       = 4
	leastLevel       = 0.25
	comparisonLevels = 0.6
)

// Sweep ranks the plans at each demand level, and compares the levels' best plans across all of them.
//
// Each level's search starts from the best plans of the one before, and the scores of all levels are
// kept for the search for the plan of least regret.
func Sweep(ctx context.Context, s *scenario.Scenario, levels []scenario.Level, opts Options) (*Study, error) {
	opts, err := checked(s, opts)
	switch {
	case err != nil:
		return nil, err
	case len(levels) == 0:
		return nil, rules.Refusal("a sweep needs demand levels (give them like --demand 2..8)")
	case opts.Pareto:
		return nil, rules.Refusal("a sweep compares one best plan for each level, and --pareto gives many (use --add, --budget or --target)")
	}
	scenarios := make([]*scenario.Scenario, len(levels))
	for i, level := range levels {
		if scenarios[i], err = s.At(level); err != nil {
			return nil, err
		}
	}
	n := float64(len(levels))
	ctx, cancel, work := allow(ctx, opts, max(leastLevel, min(1, fullLevels/n))*(n+comparisonLevels))
	defer cancel()
	opts.Evaluate.Memory = max(1, cmp.Or(opts.Evaluate.Memory, assumedMemory)/int64(len(levels)))
	study := &Study{Levels: []StudyLevel{}, Comparison: []PlanAcrossLevels{}, Changes: []Step{}, Picks: []Pick{}, Stop: Finished}
	rep, each := newReporter(opts, work), budget.Part(work.Left(), 1/(n+comparisonLevels))
	rep.levels = len(levels) + 1
	var rankers []*ranker
	var seeds []rules.Plan
	for i, at := range scenarios {
		if interrupted(ctx) {
			break
		}
		own, cancel := leaving(ctx, 1/(n-float64(i)+comparisonLevels))
		var ranking *Ranking
		r, err := newRanker(own, at, opts, work.Beside(each), rep)
		if err == nil {
			ranking, err = r.rank(own, seeds)
		}
		if cancel(); err != nil {
			return nil, err
		}
		level := StudyLevel{Demand: ranking.Baseline.Demand, Ranking: *ranking}
		if levels[i].Percent {
			level.Percent = &levels[i].Amount
		}
		if ranking.Stop != Finished && study.Stop != OutOfTime {
			study.Stop = ranking.Stop
		}
		study.Levels, rankers, seeds = append(study.Levels, level), append(rankers, r), r.plansOf(ranking)
		rep.level, rep.scoredElsewhere = i+1, rep.scoredElsewhere+ranking.Scored
	}
	if study.compare(ctx, rankers, work.Beside(budget.Part(each, comparisonLevels))); interrupted(ctx) {
		study.Stop = Interrupted
	}
	return study, nil
}

// plansOf returns a ranking's plans as the searches know them.
func (r *ranker) plansOf(ranking *Ranking) (plans []rules.Plan) {
	index := make(map[string]int, len(r.Candidates))
	for c, candidate := range r.Candidates {
		index[candidate.ID] = c
	}
	for _, p := range ranking.Plans {
		own := make(rules.Plan, len(p.Add))
		for i, id := range p.Add {
			own[i] = index[id]
		}
		plans = append(plans, own)
	}
	return plans
}
