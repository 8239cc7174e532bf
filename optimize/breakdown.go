package optimize

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// Of a ranking's work, breakdownShare is kept for the breakdown of its best plan, and of that,
// sinksShare for the sinks. A plan of more than mostBrokenDown candidates, or a network of more sinks, gets no such
// table.
const (
	breakdownShare = 0.12
	sinksShare     = 0.3
	mostBrokenDown = 500
)

// breakDown says what each candidate of the best plan contributes, what the plan does for each sink,
// and whether a far cheaper plan would do nearly as well.
func (r *ranker) breakDown(ctx context.Context, ranking *Ranking, budget *work.Budget) {
	best, _ := ranking.Best()
	if r.order == ByFrontier || ctx.Err() != nil {
		return
	}
	r.addUsage(ctx, ranking, budget.Share(sinksShare))
	if len(best.Add) == 0 {
		return
	}
	results := r.compareSinks(ctx, ranking, best, budget.Share(sinksShare))
	if len(best.Add) <= mostBrokenDown {
		results = append(results, r.contributions(ctx, ranking, best, budget.Share(0.7))...)
		results = append(results, r.findCheaper(ctx, ranking, best, budget)...)
	}
	r.findBestValue(ranking, best)
	if slices.ContainsFunc(results, late) && ranking.Stop != Interrupted {
		ranking.Stop = OutOfTime
	}
}

// addUsage gives today's network and the best plan their usage, where the options or the scenario call for it.
func (r *ranker) addUsage(ctx context.Context, ranking *Ranking, budget *work.Budget) {
	add := func(result *evaluate.Result, plan rules.Plan, share float64) {
		before := r.scorer.Spent()
		r.scorer.Allow(budget.Share(share).Left())
		r.scorer.AddUsage(ctx, result, plan)
		budget.Charge(r.scorer.Spent() - before)
	}
	add(&ranking.Baseline, nil, 0.5)
	best, _ := ranking.Best()
	for i := range ranking.Plans {
		if p := &ranking.Plans[i]; len(p.Add) == 0 {
			p.Result = ranking.Baseline
		} else if slices.Equal(p.Add, best.Add) {
			add(&p.Result, r.best.Plan, 1)
		}
	}
}

// A plan of at most muchCheaper of the best one's cost is as good if it has almostAll of its gain, or is too close to call.
const muchCheaper, almostAll = 0.9, 0.98

// findBestValue notes the cheapest of the ranking's plans that is much cheaper than the best and as good.
func (r *ranker) findBestValue(ranking *Ranking, best Plan) {
	price := func(p *Plan) float64 { return *cmp.Or(p.FirstYearCost, new(p.BuildCost.Float())) }
	isAsGood := func(p *Plan) bool { return p.TooCloseToCall || p.Lead().Value >= almostAll*best.Lead().Value }
	if ranking.Order == ByCost || ranking.Order == BySize || ranking.TargetMissed || best.Lead().Lower <= 0 {
		return
	}
	rivals := slices.Clone(ranking.Plans)
	if ranking.Cheaper != nil {
		rivals = append(rivals, *ranking.Cheaper)
	}
	for i := range rivals {
		p := &rivals[i]
		isCheaper := price(p) <= muchCheaper*price(&best) && price(p) < price(&best)
		if isCheaper && len(p.Add) > 0 && isAsGood(p) &&
			(ranking.BestValue == nil || price(p) < price(ranking.BestValue)) {
			ranking.BestValue = p
		}
	}
}

func late(res evaluate.Result) bool {
	return res.Stop == evaluate.OutOfTime || res.Stop == evaluate.Interrupted
}

// contributions confirms the plan without each of its candidates, some at a time.
func (r *ranker) contributions(
	ctx context.Context,
	ranking *Ranking,
	best Plan,
	budget *work.Budget,
) (results []evaluate.Result) {
	const atOnce = 63
	whole := r.best.Plan
	for first := 0; first < len(whole); first += atOnce {
		some := whole[first:min(len(whole), first+atOnce)]
		plans := []rules.Plan{whole}
		for _, c := range some {
			plans = append(plans, r.Without(whole, c))
		}
		own := budget.Share(float64(len(some)) / float64(len(whole)-first))
		confirmed, lead := r.confirm(ctx, r.scoresOf(ctx, plans, own), own)
		for i, c := range some {
			loss := lead(0, i+1)
			if len(plans[i+1]) == 0 { // one quantity gets one figure
				loss = best.Lead()
			}
			ranking.Contributions = append(ranking.Contributions, Contribution{
				ID: r.Candidates[c].ID, BuildCost: r.Candidates[c].BuildCost, Loss: loss,
				TakesWith: r.IDs(
					slices.DeleteFunc(
						slices.Clone(whole),
						func(other int) bool { return other == c || plans[i+1].Has(other) },
					),
				),
			})
		}
		results = append(results, confirmed...)
	}
	slices.SortStableFunc(
		ranking.Contributions,
		func(a, b Contribution) int { return cmp.Compare(b.Loss.Value, a.Loss.Value) },
	)
	return results
}

// A plan is much cheaper if it costs at most cheaperShares[0] of the best, and nearly as good with nearlyAll of its
// gain.
var cheaperShares = []float64{0.7, 0.55, 0.4, 0.25}

const nearlyAll = 0.9

// findCheaper drops the candidates that contribute least for their cost, down to each of some shares of the plan's.
func (r *ranker) findCheaper(ctx context.Context, ranking *Ranking, best Plan, budget *work.Budget) []evaluate.Result {
	gain, whole := best.Lead(), r.best.Plan
	if r.opts.Budget == nil || r.opts.Target > 0 || !r.objective.sized || gain.Lower <= 0 {
		return nil
	}
	loss := map[string]float64{}
	for _, c := range ranking.Contributions {
		loss[c.ID] = c.Loss.Value
	}
	order := slices.DeleteFunc(slices.Clone(whole), func(c int) bool { return r.Forced.Has(c) || r.Cost[c] == 0 })
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(loss[r.Candidates[a].ID]/float64(r.Cost[a]), loss[r.Candidates[b].ID]/float64(r.Cost[b]))
	})
	plans, p := []rules.Plan{nil}, whole
	for _, share := range cheaperShares {
		before := len(p)
		for ; len(order) > 0 && float64(r.CostOf(p)) > share*float64(r.best.Cost); order = order[1:] {
			p = r.Without(p, order[0])
		}
		if len(p) < before && len(p) > 0 && r.Allows(p) && r.auditor.Check(r.IDs(p)) == nil &&
			float64(r.CostOf(p)) <= share*float64(r.best.Cost) {
			plans = append(plans, p)
		}
	}
	if len(plans) == 1 {
		return nil
	}
	results, lead := r.confirm(ctx, r.scoresOf(ctx, plans, budget), budget)
	for i := 1; i < len(plans); i++ {
		if lead(i, 0).Lower >= nearlyAll*gain.Value {
			ranking.Cheaper = new(r.newPlan(plans[i], results[i], lead(i, 0), ranking.Baseline))
		}
	}
	return results
}

// compareSinks gives each sink's own reliability, before and after.
func (r *ranker) compareSinks(
	ctx context.Context,
	ranking *Ranking,
	best Plan,
	budget *work.Budget,
) (results []evaluate.Result) {
	if len(r.Scenario.Sinks) > mostBrokenDown {
		return nil
	}
	const precision = 0.002 // as for the many figures of an explanation
	opts := r.opts.Evaluate
	opts.Pool = nil
	opts.Progress, opts.Objective = nil, ""
	opts.Precision = max(opts.Precision, precision)
	opts.Work = max(time.Millisecond, budget.Left()/2)
	opts.Without = slices.DeleteFunc(
		slices.Clone(opts.Without),
		func(id string) bool { return slices.Contains(best.Add, id) },
	)
	var lists [2][]evaluate.SinkResult
	for i, with := range [2][]string{nil, best.Add} {
		opts.With = with
		lists[i], _ = evaluate.Sinks(ctx, r.Scenario, opts) // the search has already evaluated both networks
	}
	isVague := func(s evaluate.SinkResult) bool { return s.Upper-s.Lower > 0.5 }
	for _, list := range lists {
		if known := slices.DeleteFunc(slices.Clone(list), isVague); 2*len(known) < len(list) {
			budget.Charge(budget.Left())
			return nil // a table that is mostly not worked out
		}
	}
	for i := range min(len(lists[0]), len(lists[1])) {
		before, after := lists[0][i], lists[1][i]
		ranking.Sinks = append(ranking.Sinks, SinkChange{before.Sink, before.Result, after.Result})
		results = append(results, before.Result, after.Result)
	}
	if len(results) > 0 {
		budget.Charge(budget.Left())
	}
	return results
}
