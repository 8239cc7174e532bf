package optimize

import (
	"cmp"
	"context"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/budget"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// compare fills in all that concerns more than one level.
func (st *Study) compare(ctx context.Context, rankers []*ranker, work *budget.Budget) {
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
	if len(rankers) == 0 {
		return
	}

	var plans []rules.Plan
	row := func(p rules.Plan) int {
		i := slices.IndexFunc(plans, func(q rules.Plan) bool { return slices.Equal(p, q) })
		if i < 0 {
			i, plans = len(plans), append(plans, p)
		}
		return i
	}
	picks := make([]int, len(rankers[0].Candidates))
	for l, r := range rankers {
		if !st.Levels[l].hopeless() || l == len(rankers)-1 && plans == nil {
			row(r.best.Plan)
		}
		if best, _ := st.Levels[l].Best(); best.Lead().Upper > 0 { // else it only won a tie among useless plans
			for _, c := range r.best.Plan {
				picks[c]++
			}
		}
	}
	for c, n := range picks {
		st.Picks = append(st.Picks, Pick{rankers[0].Candidates[c].ID, n})
	}
	slices.SortStableFunc(st.Picks, func(a, b Pick) int { return b.Levels - a.Levels })

	searching, cancel := leaving(ctx, 0.5)
	steady, proven := leastRegret(searching, rankers, st.Levels, slices.Clone(plans), work.Share(0.5))
	if searching.Err() != nil {
		st.Stop = OutOfTime
	}
	cancel()
	first := row(steady)
	st.LeastRegretProven = proven && !slices.ContainsFunc(st.Levels, func(l StudyLevel) bool { return !l.ProvenOptimal })

	rows, behind := st.across(ctx, rankers, plans, work)
	var from *ranker
	for k, l := range rising {
		// A plan that still ties with the best has not stopped being best, and where none has any chance, none is.
		to := rankers[l]
		if st.Levels[l].hopeless() {
			to = nil
		} else if from != nil && (behind[l][row(from.best.Plan)].Lower > 0 || to.order == ByCost && from.best.Price != to.best.Price) {
			st.Changes = append(st.Changes, Step{rising[k-1], l})
		}
		from = to
	}
	rows[0], rows[first] = rows[first], rows[0]
	byRegret := func(a, b PlanAcrossLevels) int { return cmp.Compare(a.WorstRegret.Value, b.WorstRegret.Value) }
	if slices.SortStableFunc(rows[1:], byRegret); !proven { // the final figures know better than the search
		slices.SortStableFunc(rows, byRegret)
	}
	st.Comparison = rows
}

// hopeless reports whether, for certain, no plan has any chance at the level.
func (l *StudyLevel) hopeless() bool {
	best, _ := l.Best()
	return l.Objective == "" && l.ProvenOptimal && best.Upper == 0
}

// across returns the figures of some plans at every level, and how far each is behind the best at each level.
func (st *Study) across(ctx context.Context, rankers []*ranker, plans []rules.Plan, work *budget.Budget) ([]PlanAcrossLevels, [][]evaluate.Figure) {
	ctx, cancel := withGrace(ctx)
	defer cancel()
	rows, behind := make([]PlanAcrossLevels, len(plans)), make([][]evaluate.Figure, len(rankers))
	for i, p := range plans {
		rows[i] = PlanAcrossLevels{Add: rankers[0].IDs(p), BuildCost: rankers[0].BuildCost(p), WorstRegret: evaluate.Figure{Kind: evaluate.Exact}}
	}
	work.Reserve(0.4)
	for l, r := range rankers {
		own, cancel := leaving(ctx, 1/float64(len(rankers)-l))
		best, _ := st.Levels[l].Best()
		results, lead := slices.Repeat([]evaluate.Result{best.Result}, len(plans)), func(int, int) evaluate.Figure { return evaluate.Figure{Kind: evaluate.Exact} }
		if !st.Levels[l].hopeless() {
			share := work.Share(1 / float64(len(rankers)-l))
			results, lead = r.confirm(own, r.scoresOf(own, plans, share), share)
		}
		cancel()
		at := slices.IndexFunc(plans, func(p rules.Plan) bool { return slices.Equal(p, r.best.Plan) })
		for i := range rows {
			if results[i].Stop == evaluate.OutOfTime {
				st.LeastRegretProven, st.Stop = false, OutOfTime
			}
			if i == at {
				results[i] = best.Result // one quantity gets one figure
			}
			regret := lead(at, i)
			results[i].Percent = st.Levels[l].Percent
			rows[i].Results, rows[i].WorstRegret, behind[l] = append(rows[i].Results, results[i]), larger(rows[i].WorstRegret, regret), append(behind[l], regret)
		}
	}
	return rows, behind
}

// scoresOf returns scores to confirm: certain ones, if the scorer has those and they take little of the work.
func (r *ranker) scoresOf(ctx context.Context, plans []rules.Plan, work *budget.Budget) []evaluate.Score {
	if r.best.Kind != evaluate.Estimated && budget.Of(len(plans), r.memory.Effort()) < work.Left() {
		before := r.memory.Spent()
		scores, ok := r.memory.Score(ctx, search.QueriesFor(plans))
		if work.Spend(r.memory.Spent() - before); ok {
			return scores
		}
	}
	scores := make([]evaluate.Score, len(plans))
	for i, p := range plans {
		scores[i] = evaluate.Estimate(p, 0, 1)
	}
	return scores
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
