package optimize

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// assumedMemory is what the levels of a sweep share where the options give no limit.
const assumedMemory = 2 << 30

// Sweep ranks the plans at each demand level, and compares the levels' best plans across all of them.
//
// Each level's search starts from the best plans of the one before, and the scores of all levels are
// kept for the search for the plan of least regret.
func Sweep(ctx context.Context, s *scenario.Scenario, levels []scenario.Level, opts Options) (*Study, error) {
	ctx, cancel, opts, err := begin(ctx, s, opts)
	defer cancel()
	switch {
	case err != nil:
		return nil, err
	case len(levels) == 0:
		return nil, refusal("a sweep needs demand levels (give them like --demand 2..8)")
	case opts.Pareto:
		return nil, refusal("a sweep compares one best plan for each level, and --pareto gives many (use --add, --budget or --target)")
	}
	scenarios := make([]*scenario.Scenario, len(levels))
	for i, level := range levels {
		if scenarios[i], err = s.At(level); err != nil {
			return nil, err
		}
	}
	opts.Evaluate.Memory = max(1, cmp.Or(opts.Evaluate.Memory, assumedMemory)/int64(len(levels)))
	study := &Study{Levels: []StudyLevel{}, Comparison: []PlanAcrossLevels{}, Changes: []Step{}, Picks: []Pick{}, Stop: Finished}
	rep := newReporter(ctx, opts)
	rep.levels = len(levels) + 1
	var rankers []*ranker
	var seeds []plan
	for i, at := range scenarios {
		if errors.Is(ctx.Err(), context.Canceled) {
			break
		}
		// The comparison at the end counts as two more levels.
		own, cancel := share(ctx, 1/float64(len(levels)-i+2))
		var ranking *Ranking
		r, err := newRanker(own, at, opts, 1/float64(len(levels)+2), rep)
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
	study.compare(ctx, rankers)
	if errors.Is(ctx.Err(), context.Canceled) {
		study.Stop = Interrupted
	}
	return study, nil
}

// plansOf returns a ranking's plans as the searches know them.
func (r *rules) plansOf(ranking *Ranking) (plans []plan) {
	for _, p := range ranking.Plans {
		var own plan
		for c, candidate := range r.candidates {
			if slices.Contains(p.Add, candidate.ID) {
				own = append(own, c)
			}
		}
		plans = append(plans, own)
	}
	return plans
}

// compare fills in all that concerns more than one level.
func (st *Study) compare(ctx context.Context, rankers []*ranker) {
	rising := make([]int, len(st.Levels))
	for i := range rising {
		rising[i] = i
	}
	slices.SortStableFunc(rising, func(a, b int) int { return st.Levels[a].Demand.Cmp(st.Levels[b].Demand) })
	for k := 1; k < len(rising); k++ {
		step := Step{rising[k-1], rising[k]}
		if loss := loss(st.Levels[step.From].Baseline, st.Levels[step.To].Baseline); loss.Value > 0 && (st.SteepestFall == nil || loss.Value > st.SteepestFall.Loss.Value) {
			st.SteepestFall = &Fall{step, loss}
		}
	}
	if len(rankers) == 0 || slices.ContainsFunc(st.Levels, func(l StudyLevel) bool { return len(l.Plans) == 0 }) {
		return
	}

	var plans []plan
	row := func(p plan) int {
		i := slices.IndexFunc(plans, func(q plan) bool { return slices.Equal(p, q) })
		if i < 0 {
			i, plans = len(plans), append(plans, p)
		}
		return i
	}
	picks := make([]int, len(rankers[0].candidates))
	for l, r := range rankers {
		row(r.best.plan)
		if best, _ := st.Levels[l].Best(); best.GainUpper > 0 { // else it only won a tie among useless plans
			for _, c := range r.best.plan {
				picks[c]++
			}
		}
	}
	for c, n := range picks {
		st.Picks = append(st.Picks, Pick{rankers[0].candidates[c].ID, n})
	}
	slices.SortStableFunc(st.Picks, func(a, b Pick) int { return b.Levels - a.Levels })

	searching, cancel := share(ctx, 0.5)
	steady, proven := leastRegret(searching, rankers, slices.Clone(plans))
	cancel()
	first := row(steady)
	st.LeastRegretProven = proven && !slices.ContainsFunc(st.Levels, func(l StudyLevel) bool { return !l.ProvenOptimal })

	ctx, cancel = withGrace(ctx)
	defer cancel()
	rows, behind := make([]PlanAcrossLevels, len(plans)), make([][]evaluate.Figure, len(rankers))
	for i, p := range plans {
		rows[i] = PlanAcrossLevels{Add: rankers[0].ids(p), BuildCost: rankers[0].buildCost(p), WorstRegret: evaluate.Figure{Kind: evaluate.Exact}}
	}
	for l, r := range rankers {
		scores, ok := r.memory.Score(ctx, queriesFor(plans))
		if !ok {
			st.LeastRegretProven, st.Stop = false, OutOfTime
			return
		}
		own, cancel := share(ctx, 1/float64(len(rankers)-l))
		results, lead := r.scorer.Confirm(own, scores)
		cancel()
		for i := range rows {
			regret := lead(row(r.best.plan), i)
			results[i].Percent = st.Levels[l].Percent
			rows[i].Results, rows[i].WorstRegret, behind[l] = append(rows[i].Results, results[i]), larger(rows[i].WorstRegret, regret), append(behind[l], regret)
		}
	}
	for k := 1; k < len(rising); k++ {
		// A plan that still ties with the best has not stopped being best.
		from, to := rankers[rising[k-1]].best, rankers[rising[k]].best
		if behind[rising[k]][row(from.plan)].Lower > 0 || rankers[0].order == ByCost && from.price != to.price {
			st.Changes = append(st.Changes, Step{rising[k-1], rising[k]})
		}
	}
	rows[0], rows[first] = rows[first], rows[0]
	slices.SortStableFunc(rows[1:], func(a, b PlanAcrossLevels) int { return cmp.Compare(a.WorstRegret.Value, b.WorstRegret.Value) })
	st.Comparison = rows
}

func leastCertain(a, b evaluate.Kind) evaluate.Kind {
	if a == evaluate.Estimated || b == evaluate.Exact {
		return a
	}
	return b
}

// loss returns by how much the reliability falls from a to b.
func loss(a, b evaluate.Result) evaluate.Figure {
	return evaluate.Figure{
		Value: b.Unreliability - a.Unreliability, Kind: leastCertain(a.Kind, b.Kind),
		Lower: max(0, b.UnreliabilityLower-a.UnreliabilityUpper), Upper: b.UnreliabilityUpper - a.UnreliabilityLower,
	}
}

// larger returns the figure of the larger of two quantities.
func larger(a, b evaluate.Figure) evaluate.Figure {
	return evaluate.Figure{Value: max(a.Value, b.Value), Lower: max(a.Lower, b.Lower), Upper: max(a.Upper, b.Upper), Kind: leastCertain(a.Kind, b.Kind)}
}
