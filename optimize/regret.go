package optimize

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/budget"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// regrets scores a plan by the most that it falls behind the best plan of any level. It gives that
// as an unreliability, so that the searches for the most reliable plan find the one of least regret.
type regrets []level

// A level is the scorer at one demand, and its score of the best plan there.
type level struct {
	memory *search.Memory
	best   evaluate.Score
}

func (levels regrets) Spent() (spent time.Duration) {
	for _, r := range levels {
		spent += r.memory.Spent()
	}
	return spent
}

func (levels regrets) Effort() (effort time.Duration) {
	for _, r := range levels {
		effort += r.memory.Effort()
	}
	return effort
}

func (levels regrets) Score(ctx context.Context, queries []evaluate.Query) ([]evaluate.Score, bool) {
	worst := make([]evaluate.Figure, len(queries))
	alive := make([]int, len(queries))
	for i := range queries {
		worst[i].Kind, alive[i] = evaluate.Exact, i
	}
	// The highest demand tells plans apart most, and usually comes last.
	for _, r := range slices.Backward(levels) {
		asked := make([]evaluate.Query, len(alive))
		for k, i := range alive {
			if asked[k] = queries[i]; queries[i].Floor > 0 {
				asked[k].Floor = max(0, r.best.Reliability-(1-queries[i].Floor))
			}
		}
		scores, ok := r.memory.Score(ctx, asked)
		if !ok {
			return nil, false
		}
		for k, i := range alive {
			regret := scores[k].Unreliability - r.best.Unreliability
			if search.CompareOdds(scores[k].Reliability, scores[k].Unreliability, r.best.Reliability, r.best.Unreliability) == 0 {
				regret = 0
			}
			worst[i] = larger(worst[i], evaluate.Figure{Lower: regret - scores[k].Doubt - r.best.Doubt, Upper: regret, Kind: scores[k].Kind})
		}
		alive = slices.DeleteFunc(alive, func(i int) bool {
			if 1-worst[i].Lower >= queries[i].Floor-search.TieTolerance {
				return false
			}
			worst[i].Upper = 1 // the other levels could only add to it
			return true
		})
	}
	scores := make([]evaluate.Score, len(queries))
	for i, w := range worst {
		scores[i] = evaluate.Score{Reliability: 1 - w.Upper, Unreliability: w.Upper, Doubt: w.Upper - w.Lower, Kind: w.Kind}
	}
	return scores, true
}

// leastRegret returns the plan whose worst regret is least, and whether that is proven. The levels'
// best plans are the first to be tried. With a target, it costs no more than the dearest of them.
func leastRegret(ctx context.Context, rankers []*ranker, levels []StudyLevel, bests []rules.Plan, work *budget.Budget) (rules.Plan, bool) {
	if len(bests) == 1 {
		return bests[0], true
	}
	r := rankers[0]
	own := *r.Rules
	if r.order == ByCost {
		own.Bounds = own.UpTo(slices.MaxFunc(rankers, func(a, b *ranker) int { return cmp.Compare(a.best.Price, b.best.Price) }).best.Price)
	}
	var scorer regrets
	for l, r := range rankers {
		if levels[l].hopeless() {
			continue
		}
		// The best plan may have been scored by the guide, and regrets must be on one scale.
		before := r.memory.Spent()
		scores, ok := r.memory.Score(ctx, search.QueriesFor([]rules.Plan{r.best.Plan}))
		if work.Spend(r.memory.Spent() - before); !ok || work.Over() {
			return bests[0], false
		}
		scorer = append(scorer, level{r.memory, scores[0]})
	}
	c := &course{opts: r.opts, measure: r.measure, Search: &search.Search{
		Rules: &own, Ctx: ctx, Work: work, Memory: search.NewMemory(scorer, r.opts.Evaluate.Memory), Guide: search.Blind{}, List: &search.Leaders{Most: 1},
	}}
	c.Rate(bests)
	if c.run(bests); len(c.List.Entries()) == 0 {
		return bests[0], false
	}
	for _, e := range c.Doubtful {
		rival := e.AtBest()
		c.Unprovable = c.Unprovable || c.List.Wants(&rival)
	}
	return c.List.Entries()[0].Plan, c.exhausted && !c.Unprovable
}
