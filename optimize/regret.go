package optimize

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
)

// regrets scores a plan by the most that it falls behind the best plan of any level. It gives that
// as an unreliability, so that the searches for the most reliable plan find the one of least regret.
type regrets []*ranker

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
			if compareOdds(scores[k].Reliability, scores[k].Unreliability, r.best.Reliability, r.best.Unreliability) == 0 {
				regret = 0
			}
			worst[i] = larger(worst[i], evaluate.Figure{Lower: regret - scores[k].Doubt - r.best.Doubt, Upper: regret, Kind: scores[k].Kind})
		}
		alive = slices.DeleteFunc(alive, func(i int) bool {
			if 1-worst[i].Lower >= queries[i].Floor-tieTolerance {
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
func leastRegret(ctx context.Context, rankers []*ranker, bests []plan) (plan, bool) {
	r := rankers[0]
	if len(bests) == 1 {
		return bests[0], true
	}
	own := *r.rules
	s := &search{rules: &own, ctx: ctx, memory: newMemory(regrets(rankers), r.opts.Evaluate.Memory), list: &leaders{most: 1}}
	if r.order == ByCost {
		own.bounds = s.upTo(slices.MaxFunc(rankers, func(a, b *ranker) int { return cmp.Compare(a.best.price, b.best.price) }).best.price)
	}
	// Even with no time left, the levels' best plans must be compared.
	late, cancel := withGrace(ctx)
	s.ctx = late
	s.rate(bests)
	cancel()
	s.ctx = ctx
	stop := s.run(r.opts, r.allowed, bests)
	if len(s.list.entries()) == 0 {
		return bests[0], false
	}
	for _, e := range s.doubtful {
		rival := e.atBest()
		s.unprovable = s.unprovable || s.list.wants(&rival)
	}
	return s.list.entries()[0].plan, stop == Finished && !s.unprovable
}
