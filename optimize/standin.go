package optimize

import (
	"context"
	"math"

	"github.com/surelane/surelane/internal/probe"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/guide"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/optimize/internal/standin"
	"github.com/surelane/surelane/scenario"
)

// The search of a stand-in takes standInShare of the work. If the rest is too little to score each candidate even once,
// the search of the scenario itself takes only hurriedShare of it, and leaves the final figures more.
const (
	standInShare = 0.4
	hurriedShare = 0.15
	// Such a search has hurriedKeep finalists of its own, and as many of the stand-in's, so that each gets a narrow margin.
	hurriedKeep = 3
)

// standInPlans returns good plans of a simpler scenario, where the guide does not serve this one and its own
// scores are too slow for a thorough search. It also returns the best few of each list by themselves.
func (r *ranker) standInPlans(ctx context.Context) (plans, best []rules.Plan) {
	const scoresPerCandidate = 200 // about what the genetic search needs
	scores := min(r.Count(r.Bounds), float64(scoresPerCandidate*len(r.Free)))
	if r.guide != nil || r.pricer != nil || r.model == nil || r.opts.Search == Exhaustive ||
		scores*r.memory.Effort().Seconds() <= r.budget.Nominal().Seconds() {
		return nil, nil
	}
	ctx, cancel := work.WithShareOfTime(ctx, standInShare)
	defer cancel()
	s := standin.Typical(r.Scenario, r.model)
	if s == nil {
		return nil, nil
	}
	opts := r.opts
	opts.Progress, opts.Evaluate.Method = nil, ""
	budget := r.budget.Share(standInShare / inexactShare) // its plans need no final figures
	simple, err := newRanker(ctx, s, opts, budget, newReporter(opts, budget))
	if err != nil || simple.guide == nil {
		return nil, nil
	}
	courses, _, _ := simple.search(ctx, nil, false)
	for _, c := range courses {
		for i, e := range c.finalists() {
			plans = append(plans, e.Plan)
			if i < hurriedKeep || r.order == ByFrontier {
				best = append(best, e.Plan)
			}
		}
	}
	return plans, best
}

// boundByRelaxation bounds a course's reliability by the guide's bound on a relaxation of each season.
func (r *ranker) boundByRelaxation(c *course, near rules.Plan, budget *work.Budget) {
	if r.model == nil || r.objective.goal != probe.Reliability {
		return
	}
	var good, bad float64
	shares := r.model.SeasonShares()
	for season, share := range shares {
		own := *c.Search
		own.Work = budget.Share(1 / float64(len(shares)-season))
		o := r.lookAt(standin.Relaxed(r.Scenario, r.model, season), &own, near)
		switch {
		case o == nil:
			good += share
		case len(shares) == 1:
			c.tighten(o)
			return
		default:
			good += share * math.Exp(o.Sum)
			bad -= share * math.Expm1(o.Sum)
		}
	}
	const rounding = 1e-12
	if sum := search.Log(good, bad) * (1 - rounding); sum < 0 {
		c.tighten(guide.NewOutlook(c.measure, sum, 0))
	}
}

// lookAt returns the guide's outlook on a simpler scenario, or nil if there is none or no work is left.
func (r *ranker) lookAt(s *scenario.Scenario, own *search.Search, near rules.Plan) *guide.Outlook {
	if s == nil || own.Over() {
		return nil
	}
	simple := *r
	simple.budget = own.Work
	g := simple.newGuide(simple.compile(s))
	if g == nil {
		return nil
	}
	o, _ := g.Look(own, near)
	return o
}
