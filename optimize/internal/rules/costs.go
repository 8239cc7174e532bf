package rules

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/scenario"
)

// fixedCosts returns the yearly cost of each route and node that stands today, and of all together.
func fixedCosts(s *scenario.Scenario, without []string) (byID func(id string) scenario.Amount, total float64) {
	costs, opened := map[string]scenario.Amount{}, map[string]bool{}
	for _, k := range s.Candidates {
		opened[s.RouteDetails[k.ID].Opens] = true
	}
	note := func(id string, cost scenario.Amount) {
		if !slices.Contains(without, id) {
			costs[id], total = cost, total+cost.Float()
		}
	}
	for _, n := range s.Nodes {
		if !opened[n.ID] {
			note(n.ID, s.NodeDetails[n.ID].FixedCost)
		}
	}
	for _, route := range s.Routes {
		note(route.ID, s.RouteDetails[route.ID].FixedCost)
	}
	return func(id string) scenario.Amount { return costs[id] }, total
}

// takesAway returns the route or node that a candidate replaces or closes, or "".
func (r *Rules) takesAway(c int) string {
	if k := &r.Candidates[c]; k.Replaces != "" {
		return k.Replaces
	}
	return r.Scenario.RouteDetails[r.Candidates[c].ID].Closes
}

// TakesAway reports whether a candidate replaces or closes something, and so can do harm.
func (r *Rules) TakesAway(c int) bool { return r.takesAway(c) != "" }

// reckonCosts works out what each candidate costs in all, and puts what the limits count in whole numbers.
func (r *Rules) reckonCosts(limits Limits) error {
	s := r.Scenario
	fixed, today := fixedCosts(s, limits.Without)
	annuity, built := s.AnnuityFactor(), false
	r.Standing = annuity * today
	for c, k := range r.Candidates {
		own, gone := s.RouteDetails[k.ID].FixedCost, fixed(r.takesAway(c))
		r.Outlay = append(r.Outlay, k.BuildCost.Float()+annuity*(own.Float()-gone.Float()))
		r.decimals = max(r.decimals, k.BuildCost.Decimals(), own.Decimals(), gone.Decimals())
		built = built || !k.BuildCost.IsZero()
	}
	var total int64
	for c, k := range r.Candidates {
		cost, ok := k.BuildCost.Scaled(r.decimals)
		own, ownOK := s.RouteDetails[k.ID].FixedCost.Scaled(r.decimals)
		gone, _ := fixed(r.takesAway(c)).Scaled(r.decimals)
		rise := max(0, own-gone)
		if !ok || !ownOK || max(cost, rise) >= NoBudget/8-total {
			return model.Refusal(
				"candidate %s: the build costs add up to more than 18 digits (round them, or count in a larger unit)",
				k.ID,
			)
		}
		r.firstYear = append(r.firstYear, cost+rise)
		if limits.Budget != nil || !built {
			cost += rise
			r.CountsFixed = r.CountsFixed || rise > 0
		}
		r.Cost = append(r.Cost, cost)
		total += cost
	}
	r.Costless = total == 0
	if limits.Budget != nil {
		if r.Costless {
			return model.Refusal(
				"{--budget} needs build costs, and no candidate has one (add build_cost to the candidates<<, or use {--add}>>)",
			)
		}
		scaled, _ := limits.Budget.Scaled(r.decimals)
		r.Budget = min(scaled, total)
	}
	return nil
}

// Price returns what a target or a frontier counts for a candidate: its cost, or 1 where nothing has a cost.
func (r *Rules) Price(c int) int64 {
	if r.Costless {
		return 1
	}
	return r.Cost[c]
}

// PriceOf returns the sum of a plan's prices.
func (r *Rules) PriceOf(p Plan) int64 {
	if r.Costless {
		return int64(len(p))
	}
	return r.CostOf(p)
}

// Money returns a cost in the scenario's currency.
func (r *Rules) Money(cost int64) float64 { return float64(cost) / math.Pow10(r.decimals) }

// CostOf returns what a plan takes of the budget.
func (r *Rules) CostOf(p Plan) (cost int64) {
	for _, c := range p {
		cost += r.Cost[c]
	}
	return cost
}

// BuildCost returns what it costs to build a plan.
func (r *Rules) BuildCost(p Plan) (cost scenario.Amount) {
	for _, c := range p {
		cost = cost.Add(r.Candidates[c].BuildCost)
	}
	return cost
}

// FirstYearCost returns a plan's build cost and its rises in fixed cost, or nil if it has no such rise.
func (r *Rules) FirstYearCost(p Plan) *float64 {
	var cost int64
	for _, c := range p {
		cost += r.firstYear[c]
	}
	if built, _ := r.BuildCost(p).Scaled(r.decimals); built == cost {
		return nil
	}
	return new(r.Money(cost))
}

// OutlayOf returns a plan's total cost but for transport and shortage.
func (r *Rules) OutlayOf(p Plan) float64 {
	outlay := r.Standing
	for _, c := range p {
		outlay += r.Outlay[c]
	}
	return outlay
}

// Days returns by how much the mean cost of a day counts in the total cost.
func (r *Rules) Days() float64 {
	return r.Scenario.AnnuityFactor() * float64(r.Scenario.PeriodsPerYear())
}
