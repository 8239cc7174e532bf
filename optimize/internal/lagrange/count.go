package lagrange

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// BranchOnSites tightens a finished ascent whose sites sum to a fraction. Every plan opens a whole number, so the lower
// of the bounds for more sites and for fewer holds. Where a few large sites must hold the demand, that closes most of
// the gap. It returns the ascent of the better side.
func (a *Ascent) BranchOnSites(limits work.Limits) *Ascent {
	const nearlyWhole = 0.02
	count := a.Sum(func(c int) float64 {
		if a.IsSite[c] && !a.TakesAway(c) {
			return 1
		}
		return 0
	})
	sites := count.At(a.Shares)
	if math.Abs(sites-math.Round(sites)) < nearlyWhole {
		return a
	}
	more := a.within(&count, math.Ceil(sites), -1)
	more.Run(limits.Share(0.7))
	fewer := a.within(&count, math.Floor(sites), 1)
	fewer.enough = more.Bound
	fewer.Run(limits)
	better := more
	if fewer.Bound < more.Bound && fewer.stepSize <= leastStep {
		better = fewer
	}
	better.Bound = max(a.Bound, min(more.Bound, fewer.Bound))
	return better
}

// within returns an ascent that goes on from a's prices, with an upper limit on a function or, by the sign, a lower one.
func (a *Ascent) within(f *twostage.Linear, bound, sign float64) *Ascent {
	choices, problem, relaxed := *a.Choices, *a.Problem, *a.relaxation
	choices.Limits = append(slices.Clip(choices.Limits), twostage.Limit(f, bound, sign))
	problem.Choices = &choices
	relaxed.Problem = &problem
	return startAscent(&relaxed, a.best)
}
