package optimize

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
)

// grace is how long final figures may take once the time is up or the search is cancelled.
const grace = 500 * time.Millisecond

// withGrace returns a context that ends a little after ctx is cancelled, and has a little time at least.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	deadline, timed := ctx.Deadline()
	if ctx.Err() != nil || timed && time.Until(deadline) < grace {
		deadline, timed = time.Now().Add(grace), true
	}
	stop := context.AfterFunc(ctx, func() {
		if errors.Is(ctx.Err(), context.Canceled) { // a deadline must not pass for an interruption
			time.AfterFunc(grace, cancel)
		}
	})
	release := func() {}
	if timed {
		late, release = context.WithDeadline(late, deadline)
	}
	return late, func() { stop(); release(); cancel() }
}

// publish confirms the searches' plans, and ranks them by their final figures.
func (r *ranker) publish(ctx context.Context, ranking *Ranking, baseline evaluate.Score, searches []*search) {
	scores, place := []evaluate.Score{baseline}, map[string]int{"": 0}
	for _, s := range searches {
		for _, e := range s.finalists() {
			if e.size > 0 {
				place[e.plan.key()], scores = len(scores), append(scores, e.Score)
			}
		}
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	results, lead := r.scorer.Confirm(ctx, scores)
	ranking.Baseline, ranking.ProvenOptimal = results[0], true

	// final returns the entry with its confirmed figure, if it has one. Only the lower end of an
	// interval counts toward a target or a proof.
	final := func(e entry, lowerEnd bool) entry {
		if i, ok := place[e.plan.key()]; ok {
			res := results[i]
			e.Score = evaluate.Score{Reliability: res.Reliability, Unreliability: res.Unreliability, Kind: res.Kind}
			if lowerEnd {
				e.Reliability, e.Unreliability, e.Doubt = res.Lower, res.UnreliabilityUpper, res.UnreliabilityUpper-res.UnreliabilityLower
			}
		}
		return e
	}
	for _, s := range searches {
		list, winners := r.newList(r.opts.Top, r.opts.Target), r.newList(1, r.opts.Target)
		for _, e := range s.finalists() {
			list.add(final(e, r.order == ByCost))
			winners.add(final(e, true))
		}
		for _, e := range s.doubtful {
			rival := final(e, true).atBest()
			s.unprovable = s.unprovable || winners.wants(&rival)
		}
		if l, ok := list.(*leaders); ok && r.order == ByCost {
			ranking.TargetMissed = !l.reached()
		}
		shown := list.entries()
		if r.order != ByFrontier && len(shown) > 0 { // adding nothing is only worth a row if it is best
			shown = append(shown[:1:1], slices.DeleteFunc(slices.Clone(shown[1:]), func(e entry) bool { return e.size == 0 })...)
		}
		ranking.ProvenOptimal = ranking.ProvenOptimal && !s.unprovable
		for n, e := range shown {
			i, rival := place[e.plan.key()], shown[0]
			gain := lead(i, 0)
			p := Plan{Rank: n + 1, Add: r.ids(e.plan), BuildCost: r.buildCost(e.plan), Result: results[i], Gain: gain.Value, GainLower: gain.Lower, GainUpper: gain.Upper, GainKind: gain.Kind}
			if r.order == ByFrontier && n > 0 {
				rival = shown[n-1]
				extra := p.BuildCost.Float() - ranking.Plans[n-1].BuildCost.Float()
				if r.costless {
					extra = float64(e.size - rival.size)
				}
				perCost := lead(i, place[rival.plan.key()]).Value / extra
				p.GainPerCost = &perCost
			}
			if apart := lead(place[rival.plan.key()], i); n > 0 && r.order != ByFrontier && (r.order != ByCost || ranking.TargetMissed || e.price == rival.price) {
				p.TooCloseToCall = apart.Kind != evaluate.Exact && apart.Lower <= 0
			}
			ranking.Plans = append(ranking.Plans, p)
		}
	}
	if best, ok := ranking.Best(); ok {
		for _, s := range searches {
			for _, e := range s.finalists() {
				if slices.Equal(r.ids(e.plan), best.Add) {
					r.best = e
				}
			}
		}
	} else {
		ranking.ProvenOptimal, ranking.TargetMissed = false, r.order == ByCost
	}
}
