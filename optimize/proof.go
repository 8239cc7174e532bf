package optimize

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/probe"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/bound"
	"github.com/surelane/surelane/optimize/internal/guide"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/optimize/internal/view"
)

// boundShare is the share of a ranking's work that a last look at its bounds may take, beyond that work.
const boundShare = 0.1

// prove adds to a ranking what is certain about one of its lists: whether the first plan is optimal,
// and what no plan can beat.
func (r *ranker) prove(ctx context.Context, ranking *Ranking, c *course, shown []search.Entry, v *verdict) {
	isFirst := len(ranking.Plans) == 0 // of the lists that have any plan
	best := shown[0]
	if r.order == ByFrontier {
		best = shown[len(shown)-1]
	}
	best = v.final(best, true)
	proven := c.exhausted && !c.Unprovable
	if (!proven || best.Hopeless() || ranking.TargetMissed) && (c.outlook == nil || !c.outlook.Met(&best)) {
		c.Ctx = ctx
		r.bound(c, best.Plan)
	}
	if o := c.outlook; o != nil {
		proven = proven || o.Met(&best) && (r.order != ByFrontier || o.Hopeless())
		if o.Hopeless() && r.guide != nil {
			r.explainHopeless(ranking)
		}
		for _, e := range shown {
			e = v.final(e, true)
			if o.BeatenBy(&e) {
				ranking.fail("the plan {%s} beats a bound on all plans", strings.Join(r.IDs(e.Plan), ", "))
			}
		}
	}
	ranking.ProvenOptimal = ranking.ProvenOptimal && proven
	possible := r.bestPossible(c.outlook)
	switch {
	case ranking.TargetMissed:
		ranking.TargetUnreachable = proven && c.exhausted ||
			c.outlook != nil && (c.outlook.Hopeless() || r.order == ByCost && !c.outlook.Reachable)
		if ranking.TargetUnreachable {
			possible = nil
		}
	case proven && r.order == ByCost:
		possible = r.buildCost(best.Price)
	case proven:
		possible = new(r.measure.Figure(best.AtBest().Score))
	}
	switch {
	case isFirst:
		ranking.BestPossible = possible
		if i, confirmed := v.place[best.Plan.Key()]; confirmed {
			ranking.EstimatedBound = c.estimatedBound(&v.results[i], possible)
		}
	case possible == nil || ranking.BestPossible == nil:
		ranking.BestPossible = nil
	default: // a list for each size
		ranking.BestPossible = new(max(*possible, *ranking.BestPossible))
	}
}

// boundWork returns the work for a last look at the bounds, in proportion to what has been spent.
func boundWork(spent time.Duration) *work.Budget {
	return work.NewBudget(work.Part(max(work.Usual/10, spent), boundShare))
}

// bound tightens a course's outlook near its best plan in the ways that suit the model, unless it has just done so.
func (r *ranker) bound(c *course, near rules.Plan) {
	if c.lookedAt != nil && slices.Equal(near, c.lookedAt) {
		return
	}
	c.lookedAt = append(rules.Plan{}, near...)
	if r.guide != nil {
		own := *c.Search
		own.Work = boundWork(r.budget.Spent())
		last, _ := r.guide.Look(&own, near)
		c.tighten(last)
	}
	switch {
	case r.pricer != nil && c.estimate == nil && (c.outlook == nil || !c.outlook.Hopeless()):
		c.boundByPrices(near, boundWork(r.budget.Spent()))
	case r.pricer == nil && r.guide == nil:
		r.boundByRelaxation(c, near, boundWork(r.budget.Spent()))
	}
}

// explainHopeless names what keeps every plan from meeting the demand, if that is one cut or the budget.
func (r *ranker) explainHopeless(ranking *Ranking) {
	barrier, leastCost := r.guide.WhyHopeless(work.NewBudget(work.Part(work.Usual/10, boundShare)))
	if barrier != nil {
		ranking.Obstacle = obstacle(r.guide.Graph, barrier)
	} else if leastCost > r.Budget {
		ranking.LeastBuildCost = new(r.Money(leastCost))
	}
}

// bestPossible returns an outlook's bound as a ranking gives it.
func (r *ranker) bestPossible(o *guide.Outlook) *float64 {
	switch {
	case o == nil || o.Hopeless() && r.objective.goal == probe.Cost || r.order == ByCost && !o.Reachable:
		return nil
	case r.order != ByCost:
		return new(r.measure.Figure(r.measure.Score(o.Sum)))
	}
	return r.buildCost(o.Price)
}

// buildCost returns the least build cost of a plan of at least a price, or nil if the price does not tell.
func (r *ranker) buildCost(price int64) *float64 {
	switch {
	case r.Costless:
		return new(0.0)
	case r.CountsFixed:
		return nil
	}
	return new(r.Money(price))
}

// obstacle puts a barrier in the scenario's words.
func obstacle(g *view.Graph, b *bound.Barrier) *Obstacle {
	o := &Obstacle{Sources: []string{}, Routes: []string{}, Nodes: []string{}, Sinks: []string{}}
	need := b.Need
	capacity := b.Capacity
	inside := make([]bool, len(g.Need))
	for _, v := range b.Inside {
		inside[v] = true
	}
	for i, arc := range b.Arcs {
		switch a := &g.Arcs[arc]; {
		case a.ID != "" && g.Model.Names[a.From] != "" && g.Model.Names[a.From] == g.Model.Names[a.To]:
			o.Nodes = append(o.Nodes, a.ID)
		case a.ID != "":
			o.Routes = append(o.Routes, a.ID)
		case a.From == flow.Source && len(a.Caps) == 1 && g.Model.Names[a.To] != "": // a supply is never random
			o.Sources = append(o.Sources, g.Model.Names[a.To])
		default: // the part of a random demand that is not always wanted
			need, capacity = need-b.Caps[i], capacity-b.Caps[i]
		}
	}
	for v, name := range g.Model.Names {
		if inside[v] && name != "" && g.Needy(int32(v)) && !slices.Contains(o.Sinks, name) {
			o.Sinks = append(o.Sinks, name)
		}
	}
	o.Demand, o.Capacity, o.Short = g.Model.Amount(need), g.Model.Amount(capacity), g.Model.Amount(need-capacity)
	return o
}
