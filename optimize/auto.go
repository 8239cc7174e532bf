package optimize

import (
	"slices"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/exhaustive"
	"github.com/surelane/surelane/optimize/internal/genetic"
	"github.com/surelane/surelane/optimize/internal/guide"
	"github.com/surelane/surelane/optimize/internal/measure"
	"github.com/surelane/surelane/optimize/internal/pricing"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// Auto searches exhaustively if scoring every plan would take at most sureWork of the work allowed.
// Pruning often saves far more than that, so up to hopefulWork it tries, with tryShare of the work,
// before it turns to the genetic search. Up to slightWork, nothing else is worth doing first.
const (
	slightWork  = 0.1
	sureWork    = 1.0
	hopefulWork = 2000.0
	tryShare    = 0.2
)

// geneticScores is about the fewest scores that a genetic search needs. Among fewer plans than that,
// the exhaustive search is always tried in full.
const geneticScores = 3000

// tooSlow ends a search whose scores are too slow for what is left to do. It is never published.
const tooSlow search.Stop = "too slow"

// A course takes one search through the methods that suit it.
type course struct {
	*search.Search
	opts    Options
	guide   *guide.Guide // nil unless the model is plain flow
	pricer  *pricer      // nil unless the search by prices serves
	measure measure.Measure

	kind    Search
	outlook *guide.Outlook  // nil until there is a bound
	priced  *pricing.Answer // nil until prices have been asked
	// estimate is the bound of the search by prices that holds with 95% confidence, once it has given its bounds.
	estimate *float64
	// bound, if set, tightens the outlook near a plan.
	bound func(*course, rules.Plan)
	// lookedAt is the plan near which the outlook was last tightened, if any.
	lookedAt rules.Plan
	// exhausted says that every plan was scored or ruled out.
	exhausted bool
	// greedy is the plan to show if the search is stopped before it has a better one. It may break the limits.
	greedy rules.Plan
	// given are as for a ranker.
	given []rules.Plan
	// stopped says that the clock, a cancellation or the end of its work cut the search short.
	stopped bool
}

// burden returns the work of scoring every plan that may still make the list, as a share of what is left.
func (c *course) burden() float64 {
	return c.Count(c.Reach()) * (c.Memory.Effort() + work.ScoredPlanCost).Seconds() / c.Work.Nominal().Seconds()
}

// blind reports whether the search has only its own scores to go by, or only those and the guide's,
// which are on another footing.
func (c *course) blind() bool { return c.guide == nil || c.guide.Sampled }

// guided reports whether the guide's own scores stand in for the search's throughout.
func (c *course) guided() bool {
	return c.guide != nil && c.guide.Sampled && len(c.Free) > 0 &&
		(c.guide.Barrier != nil || c.opts.Search == Genetic || c.opts.Search == Auto && c.burden() > sureWork/2)
}

// with runs a method on a part of the work.
func (c *course) with(part float64, m search.Method, seeds []rules.Plan) search.Stop {
	whole := c.Work
	defer func() { c.Work = whole }()
	if part < 1 {
		c.Work = whole.Aside(part)
	}
	return m.Run(c.Search, seeds)
}

// listed returns the seeds with the plans of the list.
func (c *course) listed(seeds []rules.Plan) []rules.Plan {
	for _, e := range c.List.Entries() {
		seeds = append(slices.Clip(seeds), e.Plan)
	}
	return seeds
}

func (c *course) exhaust(part float64, seeds []rules.Plan) search.Stop {
	c.kind, c.Done = Exhaustive, 0
	stop := c.with(part, exhaustive.Method{}, seeds)
	c.exhausted = stop == search.Finished
	return stop
}

// run fills the list, starting from some plans that did well elsewhere.
func (c *course) run(seeds []rules.Plan) search.Stop {
	seeds = slices.DeleteFunc(slices.Clone(seeds), func(p rules.Plan) bool { return !c.Allows(p) })
	if _, easy := c.Fit(nil); !easy { // the methods build plans greedily too, and may never come upon one
		cheapest, complete := c.Cheapest()
		if cheapest != nil {
			seeds = append(seeds, cheapest)
		} else if complete {
			c.kind, c.exhausted = Exhaustive, true
			return search.Finished
		}
	}
	stop := c.choose(seeds)
	if stop != tooSlow && !c.exhausted {
		c.breakTies()
	}
	return stop
}

// choose runs the methods that suit the search.
func (c *course) choose(seeds []rules.Plan) search.Stop {
	c.kind = Genetic
	switch {
	case len(c.Free) == 0:
		return c.exhaust(1, seeds)
	case c.guided():
		return c.lead(1, seeds)
	case c.opts.Search != Genetic && !c.pricer.decides() && c.burden() <= slightWork:
		return c.exhaust(1, seeds)
	case c.pricer != nil:
		return c.byPrices(seeds)
	case c.blind():
		return c.byScores(seeds)
	}
	// Certain scores check what the guide finds. It has a first, short turn, in case they then finish
	// the job. Where nothing is left to chance, they can add only a proof.
	turn := 0.04
	if c.guide.Decisive() {
		turn = 1 - tryShare
	}
	stop := c.lead(turn, seeds)
	switch {
	case c.opts.Search == Exhaustive:
	case c.Ctx.Err() != nil || c.outlook.Hopeless():
		return stop
	case c.guide.Decisive() && c.works():
		if c.opts.Search == Genetic || c.burden() > hopefulWork || c.exhaust(1, nil) != search.Finished {
			c.kind = Genetic
			return stop
		}
		return search.Finished
	}
	c.Guide = c.guide.Advice(c.Search, c.first())
	return c.byScores(c.listed(seeds))
}

// works reports whether the list has a plan with any chance of meeting the demand.
func (c *course) works() bool {
	return slices.ContainsFunc(c.List.Entries(), func(e search.Entry) bool { return !e.Hopeless() })
}

// first returns the best plan so far.
func (c *course) first() rules.Plan {
	if list := c.List.Entries(); len(list) > 0 {
		if _, ok := c.List.(*search.Frontier); ok {
			return list[len(list)-1].Plan
		}
		return list[0].Plan
	}
	return c.Forced
}

// lead has the guide bound the plans, and then search with a part of the work unless that has settled it.
func (c *course) lead(part float64, seeds []rules.Plan) search.Stop {
	seeds, settled := c.look(seeds)
	if settled {
		return search.Finished
	}
	return c.with(part, c.guide.Method(c.Search), seeds)
}

// look has the guide bound the plans, if there is one and it has not yet done so. It returns the seeds with the plans
// that the bound points to, and whether it has settled the search.
func (c *course) look(seeds []rules.Plan) (more []rules.Plan, settled bool) {
	if c.guide == nil || c.outlook != nil {
		return seeds, false
	}
	_, isFrontier := c.List.(*search.Frontier)
	var pointed []rules.Plan
	c.outlook, pointed = c.guide.Look(c.Search, c.Forced)
	if !isFrontier {
		c.Goal = c.outlook.Met
	}
	settled = c.guide.Settle(c.Search, c.outlook, pointed) && !isFrontier || c.outlook.Hopeless()
	return slices.Concat(pointed, seeds), settled
}

// tighten takes the better of each bound from a further outlook.
func (c *course) tighten(o *guide.Outlook) {
	if c.outlook == nil {
		c.outlook = o
	}
	c.outlook.Tighten(o)
}

// byScores runs the searches that ask for scores.
func (c *course) byScores(seeds []rules.Plan) search.Stop {
	if c.opts.Search != Genetic {
		// A greedy plan that reaches the target rules out all more expensive ones before they are counted.
		l, ok := c.List.(*search.Leaders)
		if ok && l.Target > 0 && !c.AtGoal() && c.affords(len(c.Free)*(1+len(c.first())), tryShare) {
			c.with(tryShare, genetic.Greedy{}, nil)
		}
		switch burden := c.burden(); {
		case c.opts.Search == Exhaustive || burden <= slightWork:
			return c.exhaust(1, seeds)
		case burden <= sureWork || c.Count(c.Reach()) <= geneticScores && !c.AtGoal():
			c.exhaust(0.7, seeds)
		case burden <= hopefulWork:
			c.exhaust(tryShare, seeds)
		}
		if c.exhausted {
			return search.Finished
		}
	}
	c.kind, c.Done = Genetic, 0
	if c.Ctx.Err() != nil {
		return c.Halt()
	}
	if c.priced != nil && (c.AtGoal() || !c.affords(geneticScores/4, 1)) {
		return search.Stalled
	}
	if c.blind() || c.pricer != nil {
		if c.priced == nil && c.Replaceable && !c.affords(geneticScores, 1) {
			return tooSlow
		}
		return c.with(1, genetic.Method{Settings: c.opts.breeding()}, c.listed(seeds))
	}
	return c.finish(seeds)
}

// affords reports whether so many scores fit a part of the work that is left.
func (c *course) affords(scores int, part float64) bool {
	return work.Times(scores, c.Memory.Effort()+work.ScoredPlanCost+work.Times(len(c.first()), work.CandidateCost)).
		Seconds() <=
		part*c.Work.Nominal().
			Seconds()
}

// finish gives the guide its full turn, and then breeds by guaranteed scores if enough of those can be had.
func (c *course) finish(seeds []rules.Plan) search.Stop {
	const generation = 200 // about how many scores a generation takes for each candidate in a plan
	breeds := c.affords(max(geneticScores, generation*len(c.first())+8*len(c.Free)), 0.3)
	stop, part := search.Finished, 1.0
	if breeds {
		part = 0.4
	}
	if !c.AtGoal() {
		stop = c.lead(part, c.listed(seeds))
	}
	switch {
	case c.AtGoal():
		if breeds { // the plans behind the first are its neighbours
			c.with(0.05, genetic.Polish{}, nil)
		}
		return search.Finished
	case breeds && c.Ctx.Err() == nil:
		return c.with(1, genetic.Method{Settings: c.opts.breeding()}, c.listed(nil))
	}
	return stop
}
