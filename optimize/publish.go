package optimize

import (
	"context"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/measure"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// A verdict is the final figures of the finalists.
type verdict struct {
	measure measure.Measure
	place   map[string]int // of each plan among the results; the plan to add nothing is first
	results []evaluate.Result
	lead    func(a, b int) evaluate.Figure
}

// final returns the entry with its confirmed figure, if it has one. Only the lower end of an
// interval counts toward a target or a proof.
func (v *verdict) final(e search.Entry, lowerEnd bool) search.Entry {
	if i, ok := v.place[e.Plan.Key()]; ok {
		e.Score = v.measure.Final(&v.results[i], lowerEnd)
	}
	return e
}

// ranked returns the entry with the figure that it ranks by. Where time or work left only guaranteed bounds, their
// middle means nothing, and the search's own estimate is the better guess.
func (v *verdict) ranked(e search.Entry) search.Entry {
	middle, worst := v.final(e, false), v.final(e, true)
	if worst.Kind != evaluate.Bounded || e.Kind != evaluate.Estimated || e.Hopeless() {
		return middle
	}
	best := worst.AtBest()
	switch {
	case search.CompareScores(&e, &worst) < 0:
		e = worst
	case search.CompareScores(&e, &best) > 0:
		e = best
	}
	middle.Loss, middle.Share = e.Loss, e.Share
	return middle
}

// pads reports whether an estimated plan does no better than a finalist that is a part of it.
func (v *verdict) pads(e search.Entry, finalists []search.Entry) bool {
	whole, least := v.final(e, false), v.final(e, true)
	return whole.Kind == evaluate.Estimated && slices.ContainsFunc(finalists, func(part search.Entry) bool {
		if part.Size >= e.Size || !e.Plan.HasAll(part.Plan) {
			return false
		}
		return search.CompareScores(new(v.final(part, false)), &whole) >= 0 &&
			(v.measure.Misses(least.Score) || !v.measure.Misses(v.final(part, true).Score))
	})
}

// toConfirm returns an entry's score as the scorer takes it back. Of an estimate, only the plan counts.
func toConfirm(e *search.Entry) evaluate.Score {
	if e.Guaranteed() {
		return e.Detail
	}
	return evaluate.Estimate(e.Plan, 0, 1)
}

// confirm gets final figures for some scores, with the work that is left.
func (r *ranker) confirm(
	ctx context.Context,
	scores []evaluate.Score,
	budget *work.Budget,
) ([]evaluate.Result, func(a, b int) evaluate.Figure) {
	before := r.scorer.Spent()
	r.scorer.Allow(min(3*work.Usual+budget.Spent(), budget.Left()))
	defer func() { budget.Charge(r.scorer.Spent() - before) }()
	return r.scorer.Confirm(ctx, scores)
}

// finalists returns the plans of a course that get a final figure. Those that it was given are among them. One that was
// cut short also has the plans that it had not yet scored, and failing all else the cheapest that keeps to the limits.
func (c *course) finalists() []search.Entry {
	finalists := c.Finalists()
	add := func(p rules.Plan, guess search.Score) {
		guess.Kind = evaluate.Estimated
		if p != nil && !slices.ContainsFunc(finalists, func(e search.Entry) bool { return slices.Equal(e.Plan, p) }) {
			finalists = append(finalists, c.NewEntry(p, guess))
		}
	}
	if c.exhausted {
		return finalists
	}
	const mostGiven = 12
	given := slices.DeleteFunc(slices.Clone(c.given), func(p rules.Plan) bool { return !c.Allows(p) })
	for _, p := range given[:min(len(given), mostGiven)] {
		add(p, search.Unknown)
	}
	if c.stopped || len(finalists) == 0 {
		for _, e := range []search.Entry{c.Provisional, {Plan: c.greedy, Score: search.Unknown}} {
			if p, ok := c.Fit(e.Plan); ok && e.Plan != nil {
				add(p, e.Score)
			}
		}
	}
	if len(finalists) == 0 {
		cheapest, _ := c.Cheapest()
		add(cheapest, search.Unknown)
	}
	return finalists
}

// bestKnown returns the best plan that a course has come upon, scored or not.
func (c *course) bestKnown() rules.Plan {
	switch {
	case c.Misfit != nil:
		return c.Misfit
	case len(c.List.Entries()) > 0:
		return c.first()
	}
	return c.greedy
}

// leastToConfirm is the share of the work that the final figures get even if the search overran.
const leastToConfirm = 0.05

// publish confirms the courses' plans, and ranks them by their final figures.
func (r *ranker) publish(whole context.Context, baseline evaluate.Score, courses []*course, stop Stop) *Ranking {
	ranking := &Ranking{
		Order:         r.order,
		Budget:        r.opts.Budget,
		Target:        r.opts.Target,
		Search:        Exhaustive,
		Stop:          stop,
		ProvenOptimal: true,
		Plans:         []Plan{},
	}
	if r.order == ByReliability {
		ranking.Order = r.objective.order
	}
	if r.objective.order != ByReliability {
		ranking.Objective = r.opts.Evaluate.Objective
	}
	scores := []evaluate.Score{baseline}
	finalists := make([][]search.Entry, len(courses))
	v := verdict{measure: r.measure, place: map[string]int{"": 0}}
	for i, c := range courses {
		finalists[i] = slices.DeleteFunc(
			c.finalists(),
			func(e search.Entry) bool { return !r.passesAudit(ranking, e.Plan) },
		)
		for _, e := range finalists[i] {
			if e.Size > 0 {
				v.place[e.Plan.Key()], scores = len(scores), append(scores, toConfirm(&e))
			}
		}
	}
	ctx, cancel := withGrace(whole, r.opts)
	defer cancel()
	r.budget.Reserve(leastToConfirm)
	confirming := r.budget
	if r.pricer.decides() && r.model.Plain { // near plans are soon told apart, and more days only narrow the totals
		confirming = r.budget.AtMost(work.Part(r.budget.Spent()+r.budget.Nominal(), 1-inexactShare))
	}
	v.results, v.lead = r.confirm(ctx, scores, confirming)
	ranking.Baseline = v.results[0]
	unbounded := false
	for i, c := range courses {
		list := r.newList(r.listed(), r.measure.Target())
		winners := r.newList(1, r.measure.Target())
		for _, e := range finalists[i] {
			if !c.Lean || !v.pads(e, finalists[i]) {
				if r.order == ByCost {
					list.Add(v.final(e, true))
				} else {
					list.Add(v.ranked(e))
				}
				winners.Add(v.final(e, true))
			}
		}
		for _, e := range c.Undecided {
			rival := v.final(e, true).AtBest()
			c.Unprovable = c.Unprovable || winners.Wants(&rival)
		}
		if c.kind == Genetic && r.opts.Search != Exhaustive {
			ranking.Search = Genetic
		}
		if shown := list.Entries(); len(shown) > 0 {
			ranking.TargetMissed = r.measure.Misses(shown[0].Score)
			r.prove(ctx, ranking, c, shown, &v)
			r.show(ranking, shown, &v)
		} else if !c.exhausted { // a plan of this size may exist
			ranking.ProvenOptimal = false
			unbounded = true
		}
	}
	if unbounded {
		ranking.BestPossible = nil
	}
	if ranking.InternalError != "" {
		ranking.withdrawClaims()
	}
	if ranking.ProvenOptimal && ranking.Stop != OutOfTime {
		ranking.Stop = Finished
	}
	if slices.ContainsFunc(v.results, late) {
		ranking.Stop = OutOfTime
	}
	ranking.Scored = r.memory.Scored
	if r.guide != nil && ranking.Search == Genetic {
		ranking.Scored += r.guide.Scored
	}
	if interrupted(whole) {
		ranking.Stop = Interrupted
	}
	best, _ := ranking.Best()
	for _, e := range slices.Concat(finalists...) {
		if slices.Equal(r.IDs(e.Plan), best.Add) {
			r.best = e
		}
	}
	return ranking
}

// newPlan returns a plan as a ranking has it, given its lead over today's network.
func (r *ranker) newPlan(candidates rules.Plan, res evaluate.Result, lead evaluate.Figure, today evaluate.Result) Plan {
	p := Plan{
		Add:           r.IDs(candidates),
		BuildCost:     r.BuildCost(candidates),
		FirstYearCost: r.FirstYearCost(candidates),
		Result:        res,
	}
	r.objective.lead(&p, lead, today, r.Scenario)
	if len(candidates) == 0 {
		p.setGain(evaluate.Figure{Kind: evaluate.Exact})
	}
	return p
}

// show adds one list to the ranking.
func (r *ranker) show(ranking *Ranking, shown []search.Entry, v *verdict) {
	if r.order != ByFrontier &&
		r.objective.sized { // unless it is about money, adding nothing is only worth a row if it is best
		shown = append(
			shown[:1:1],
			slices.DeleteFunc(slices.Clone(shown[1:]), func(e search.Entry) bool { return e.Size == 0 })...)
		shown = shown[:min(len(shown), r.opts.Top)]
	}
	for n, e := range shown {
		i, rival := v.place[e.Plan.Key()], shown[0]
		p := r.newPlan(e.Plan, v.results[i], v.lead(i, 0), ranking.Baseline)
		p.Rank = n + 1
		if r.order == ByFrontier && n > 0 {
			rival = shown[n-1]
			extra := r.Money(e.Cost - rival.Cost)
			if r.Costless {
				extra = float64(e.Size - rival.Size)
			}
			p.GainPerCost = new(v.lead(i, v.place[rival.Plan.Key()]).Value / extra)
		}
		if n > 0 && r.order != ByFrontier && (r.order != ByCost || ranking.TargetMissed || e.Price == rival.Price) {
			apart := v.lead(v.place[rival.Plan.Key()], i)
			p.TooCloseToCall = apart.Kind != evaluate.Exact && apart.Lower <= 0
		}
		ranking.Plans = append(ranking.Plans, p)
	}
}
