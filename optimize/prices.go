package optimize

import (
	"math"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/guide"
	"github.com/surelane/surelane/optimize/internal/local"
	"github.com/surelane/surelane/optimize/internal/pricing"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/optimize/internal/standin"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// A pricer puts a ranking's questions to the search by prices. It makes its problems when they are first needed.
type pricer struct {
	*ranker
	objective twostage.Objective
	// faithful says that the problem's days are those of the true model, so its losses can rank the plans.
	faithful bool

	made            bool
	problem, merged *twostage.Problem
}

// newPricer returns nil unless the search by prices serves the ranking, whose model is given.
func (r *ranker) newPricer(m *model.Model) *pricer {
	if m == nil || m.Demand() == 0 || r.objective.twoStage == nil || r.guide != nil && r.objective.aim.OwnScores() {
		return nil
	}
	return &pricer{
		ranker:    r,
		objective: r.objective.twoStage(r.Rules, m),
		faithful:  !m.Stocked() && m.LateCost == 0 && (m.Plain || m.Divisible),
	}
}

// question returns that of a course, or false if the scenario has no two-stage problem.
func (p *pricer) question(c *course, seeds []rules.Plan) (pricing.Question, bool) {
	if !p.made {
		p.made = true
		p.problem = twostage.New(p.Scenario, p.without(p.Scenario), p.Rules, p.objective)
		if p.problem != nil && !p.problem.Certain && !p.problem.Networks[0].Plain {
			if simple := standin.Merged(p.Scenario); simple != nil {
				p.merged = twostage.New(simple, p.without(simple), p.Rules, p.objective)
			}
		}
	}
	q := pricing.Question{Seeds: seeds, Keep: p.listed()}
	if p.merged != nil && p.decides() && p.opts.Top == defaultTop { // each finalist takes linear programs of its own
		q.Keep = hurriedKeep
	}
	if p.problem == nil {
		return q, false
	}
	q.Problem = p.problem.Under(c.Rules, p.objective)
	c.Work.Charge(p.problem.Setup)
	if p.merged != nil {
		q.Merged = p.merged.Under(c.Rules, p.objective)
		c.Work.Charge(p.merged.Setup)
	}
	return q, true
}

func (p *pricer) limitsOf(c *course, budget *work.Budget) work.Limits {
	limits := p.limits(budget)
	limits.Ctx = c.Ctx
	return limits
}

// manyPlans is a number of plans that no exhaustive search gets through, however quick their scores.
const manyPlans = 1e11

// decides reports whether the search by prices alone picks the finalists.
func (p *pricer) decides() bool {
	return p != nil && p.opts.Search != Exhaustive && p.Count(p.Bounds) > manyPlans
}

// byPrices searches by prices. If the true scores can add a proof or a better plan, it leaves them a part of the work.
func (c *course) byPrices(seeds []rules.Plan) search.Stop {
	part, stop := c.priceShare(), search.Stalled
	whole := c.Work
	c.Work = whole.Aside(part)
	seeds, settled := c.look(seeds)
	if !settled {
		if c.guide != nil {
			seeds = append(c.guide.Drafts(c.Search), seeds...)
		}
		stop = c.price(seeds)
	}
	c.Work = whole
	switch {
	case settled && c.opts.Search != Exhaustive && c.burden() > sureWork:
		return search.Finished
	case part == 1 && c.priced != nil || c.Ctx.Err() != nil:
		c.enterPriced()
		return stop
	}
	for i := 0; c.priced != nil && i < len(c.priced.Plans); i++ {
		seeds = slices.Insert(seeds, i, c.priced.Plans[i].Plan)
	}
	if c.guide != nil {
		if c.outlook.Hopeless() && c.opts.Search != Exhaustive {
			return search.Finished
		}
		c.Guide = c.guide.Advice(c.Search, c.first())
	}
	seeds = slices.DeleteFunc(seeds, func(p rules.Plan) bool { return !c.Allows(p) })
	if _, ok := c.Rate(seeds); !ok {
		c.enterPriced()
		return c.Halt()
	}
	return c.byScores(c.listed(nil))
}

// priceShare returns the share of a course's work that goes to the search by prices.
func (c *course) priceShare() float64 {
	_, isFrontier := c.List.(*search.Frontier)
	needsScores := !c.pricer.faithful || isFrontier || c.opts.Target > 0
	switch burden := c.burden(); {
	case c.pricer.decides() && !(needsScores && c.affords(geneticScores, 0.5)):
		return 1
	case c.opts.Search == Exhaustive || burden <= sureWork && c.opts.Search == Auto:
		return 0.04
	case burden <= hopefulWork || needsScores && c.affords(geneticScores, 0.5):
		return 0.5
	}
	return 1
}

// price asks the question that suits the course's list.
func (c *course) price(seeds []rules.Plan) search.Stop {
	q, ok := c.pricer.question(c, append(slices.Clip(seeds), c.greedy))
	if !ok {
		return search.Stalled
	}
	q.Tell = func(a *pricing.Answer) {
		if len(a.Plans) > 0 {
			c.Provisional = c.entryOf(a.Plans[0])
		}
		c.Tell()
	}
	limits := c.pricer.limitsOf(c, c.Work)
	_, isFrontier := c.List.(*search.Frontier)
	switch {
	case isFrontier:
		c.notePriced(q.Frontier(limits))
	case c.measure.Target() > 0:
		c.notePriced(q.Cheapest(1-c.pricer.aim(), limits))
	case c.opts.Target > 0:
		c.notePriced(q.Reliable(1-c.pricer.aim(), limits))
	default:
		c.notePriced(q.Solve(limits))
	}
	if c.Over() {
		return c.Halt()
	}
	return search.Stalled
}

// notePriced takes in an answer, and its bounds if they hold.
func (c *course) notePriced(a *pricing.Answer) {
	c.priced = a
	c.Memory.Scored += a.Tried
	if !c.pricer.problem.Late { // whose surcharges may be too high
		c.noteBounds(a)
	}
}

func (c *course) noteBounds(a *pricing.Answer) {
	c.estimate = &a.Estimate
	c.tighten(guide.NewOutlook(c.measure, -max(0, a.Bound), a.LeastPrice))
}

// entryOf returns a plan's entry, with the score that the search by prices has given it.
func (c *course) entryOf(r local.Rated) search.Entry {
	score := c.measure.Score(-max(0, r.Loss))
	score.Kind = evaluate.Estimated
	if c.measure.Target() == 0 && c.opts.Target > 0 && r.Failing > 1-c.opts.Target {
		score.Violation, score.LeastViolation = r.Failing, r.Failing
	}
	return c.NewEntry(r.Plan, score)
}

// enterPriced makes finalists of the plans of the search by prices, whose scores do not compare with the list's.
func (c *course) enterPriced() {
	if c.priced == nil {
		return
	}
	for _, r := range c.priced.Plans {
		if c.Allows(r.Plan) {
			c.Reserves = append(c.Reserves, c.entryOf(r))
			c.Unprovable = true
		}
	}
	if len(c.Reserves) > 0 {
		c.Provisional, c.greedy = search.Entry{}, nil
	}
}

// boundByPrices gives a course the bounds of the search by prices, near a good plan.
func (c *course) boundByPrices(near rules.Plan, budget *work.Budget) {
	own := *c.Search
	own.Work = budget
	if q, ok := c.pricer.question(&course{Search: &own}, []rules.Plan{near}); ok {
		hopeful := q.Objective
		hopeful.Hopeful = true
		if q.Late {
			q.Problem = q.Under(q.Rules, hopeful)
		}
		c.noteBounds(q.Bounds(c.pricer.limitsOf(c, budget)))
	}
}

// estimatedBound returns the total cost that no plan is below with 95% confidence, if days were sampled. It is no less
// than the guaranteed bound, and no more than the best plan's own estimate.
func (c *course) estimatedBound(best *evaluate.Result, guaranteed *float64) *float64 {
	if c.estimate == nil || guaranteed == nil || best.TotalCost == nil || best.TotalCost.Kind != evaluate.Estimated {
		return nil
	}
	return new(math.Max(*guaranteed, min(*c.estimate, best.TotalCost.Lower)))
}
