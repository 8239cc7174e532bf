package optimize

import (
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// outranks reports whether one plan belongs before another in the ranking, given their results and its lead.
func (r *ranker) outranks(p, rival rules.Plan, own, theirs *evaluate.Result, lead evaluate.Figure) bool {
	misses, rivalMisses := r.measure.Misses(r.measure.Final(own, true)), r.measure.Misses(r.measure.Final(theirs, true))
	switch {
	case misses != rivalMisses: // a rival that has reached the target with a narrower margin is not ousted by a wide one
		return rivalMisses && r.measure.Misses(r.measure.Final(theirs, true).AtBest())
	case r.order == ByCost && !misses:
		return r.PriceOf(p) < r.PriceOf(rival)
	}
	// Within about one standard error, the level keeps the plan that its own search has confirmed with more work.
	return lead.Value > (lead.Value-lead.Lower)/2
}

// promote puts a plan from elsewhere first in its list.
func (r *Ranking) promote(p Plan) {
	inList := func(other Plan) bool { return r.Order != BySize || len(other.Add) == len(p.Add) }
	r.Plans = slices.DeleteFunc(r.Plans, func(other Plan) bool {
		return slices.Equal(other.Add, p.Add) || r.TargetMissed && r.reaches(p)
	})
	at := slices.IndexFunc(r.Plans, func(other Plan) bool { return inList(other) || len(other.Add) > len(p.Add) })
	if at < 0 {
		at = len(r.Plans)
	}
	r.Plans = slices.Insert(r.Plans, at, p)
	r.TargetMissed = r.TargetMissed && !r.reaches(p)
	for i := at; i < len(r.Plans) && inList(r.Plans[i]); i++ {
		r.Plans[i].Rank, r.Plans[i].TooCloseToCall = i-at+1, false
	}
	if r.EstimatedBound != nil && r.BestPossible != nil {
		r.EstimatedBound = new(max(*r.BestPossible, min(*r.EstimatedBound, p.TotalCost.Lower)))
	}
}

// reaches reports whether the whole of a plan's interval is at or above the ranking's target.
func (r *Ranking) reaches(p Plan) bool {
	if r.Objective == evaluate.ByFill {
		return p.FillRate.Lower >= r.Target
	}
	return p.Lower >= r.Target
}
