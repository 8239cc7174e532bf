package optimize

import (
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/exhaustive"
	"github.com/surelane/surelane/optimize/internal/genetic"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// tieShare is the share of a search's work that may go to looking for a cheaper plan among equally good ones.
const tieShare = 0.1

// breakTies looks for the cheapest of the plans that do as well as one that has met the bound. A search stops at
// the first such plan, which need not be the one that ranks first.
func (c *course) breakTies() {
	leaders, isRanking := c.List.(*search.Leaders)
	if !isRanking || c.guide != nil && c.guide.Sampled || leaders.Reached() || len(leaders.Entries()) == 0 ||
		c.Ctx.Err() != nil {
		return
	}
	best := leaders.Entries()[0]
	if best.Guaranteed() && c.bound != nil && (c.outlook == nil || !c.outlook.Met(&best)) {
		c.bound(c, best.Plan)
	}
	if c.outlook == nil || !c.outlook.Met(&best) || c.outlook.Hopeless() {
		return
	}
	own := *c.Search
	own.Work = c.Work.Beside(work.Part(c.Work.Nominal()+c.Work.Spent(), tieShare))
	own.Replaceable = false
	own.List = &search.Leaders{Most: 1}
	own.List.Add(best)
	own.Undecided = nil
	own.Provisional = search.Entry{}
	c.searchTies(&own)
	c.Enter(own.List.Entries())
}

// searchTies stops as soon as the tables show that no plan is both as good as the first and cheaper.
func (c *course) searchTies(s *search.Search) {
	best := func() *search.Entry { return &s.List.Entries()[0] }
	least := s.CostOf(s.Forced)
	if c.guide != nil {
		var plans []rules.Plan
		least, plans = c.guide.Tying(s, best())
		s.Rate(plans)
	}
	s.Goal = func(e *search.Entry) bool { return e.Cost <= least }
	if s.AtGoal() {
		return
	}
	cheaper := *s.Rules
	cheaper.Budget = best().Cost - 1
	s.Rules = &cheaper
	s.Guide = search.Blind{}
	if s.Budget < s.CostOf(s.Forced) {
		return
	}
	if c.guide != nil {
		s.Guide = c.guide.Advice(s, best().Plan)
	}
	if s.Count(s.Bounds)*s.Memory.Effort().Seconds() <= hopefulWork*s.Work.Nominal().Seconds() {
		whole := s.Work
		s.Work = whole.Share(0.5)
		if (exhaustive.Method{}).Run(s, nil) == search.Finished {
			return
		}
		s.Work = whole
	}
	if c.guide != nil && c.guide.Decisive() { // its own search was for the lowest cost
		return
	}
	for before := int64(-1); best().Cost != before && !s.AtGoal() && !s.Over(); {
		before = best().Cost
		cheaper.Budget = before - 1
		if cheaper.Budget >= s.CostOf(s.Forced) {
			genetic.Method{Settings: c.opts.breeding()}.Run(s, []rules.Plan{best().Plan})
		}
	}
}
