package pricing

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/local"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// rungs is how many searches a ladder takes.
const rungs = 6

// A ladder is some searches of one question, each of which starts from the plans of the others.
type ladder struct {
	Question
	*Answer
	limits work.Limits
	left   int
}

// rungKeep is how many plans a rung gives to a ladder.
const rungKeep = 2

func (q Question) newLadder(limits work.Limits) *ladder {
	q.Seeds = slices.Clone(q.Seeds)
	q.Keep = rungKeep
	return &ladder{Question: q, Answer: newAnswer(rungs * rungKeep), limits: limits, left: rungs}
}

// climb searches under a limit on the price, with a surcharge on shortages. It returns the best plan, if it finds any.
func (l *ladder) climb(price int64, surcharge float64) (best *local.Rated, found *Answer) {
	q, objective := l.Question, l.Objective
	objective.Surcharge = surcharge
	q.Problem = l.Under(l.Rules.Under(l.UpTo(price)), objective)
	if l.Merged != nil {
		q.Merged = l.Merged.Under(q.Rules, objective)
	}
	l.limits.Charge(q.Setup)
	found = q.Solve(l.limits.Share(1 / float64(l.left)))
	l.left--
	l.Tried += found.Tried
	for _, r := range found.Plans {
		r.Loss -= surcharge * r.Short
		l.add(r)
	}
	if len(found.Plans) == 0 {
		return nil, found
	}
	l.Seeds = append(l.Seeds, found.Plans[0].Plan)
	return &found.Plans[0], found
}

// start takes the first rung, which has no further limit and gives the bounds.
func (l *ladder) start() *local.Rated {
	best, found := l.climb(rules.NoBudget, 0)
	l.Bound, l.Estimate = found.Bound, found.Estimate
	return best
}

func (l *ladder) over() bool { return l.left == 0 || l.limits.Over() }

// Frontier returns good plans at several prices, up to that of the best of all.
func (q Question) Frontier(limits work.Limits) *Answer {
	l := q.newLadder(limits)
	if best := l.start(); best != nil {
		least := q.PriceOf(q.Forced)
		for span := float64(q.PriceOf(best.Plan) - least); !l.over(); {
			span /= 2
			l.climb(least+int64(span), 0)
		}
	}
	return l.Answer
}

// Cheapest returns plans of a low price whose losses lie around a target. It takes the logarithm of the loss to fall
// in step with the square root of the price.
func (q Question) Cheapest(target float64, limits work.Limits) *Answer {
	type rung struct{ root, excess float64 }
	l := q.newLadder(limits)
	rungOf := func(price int64, loss float64) rung {
		return rung{math.Sqrt(float64(price)), math.Log(max(loss, target/8, 1e-12) / max(target, 1e-12))}
	}
	best := l.start()
	if best == nil || best.Loss > target {
		return l.Answer
	}
	enough := rungOf(q.PriceOf(best.Plan), best.Loss)
	tooLittle := rung{math.Sqrt(float64(q.PriceOf(q.Forced))), -enough.excess}
	for !l.over() {
		const nearEnd = 0.15 // of the bracket, which a step keeps away from
		share := max(nearEnd, min(1-nearEnd, (tooLittle.excess+1e-9)/(tooLittle.excess-enough.excess+2e-9)))
		root := tooLittle.root + share*(enough.root-tooLittle.root)
		price := int64(root * root)
		best, found := l.climb(price, 0)
		switch {
		case best == nil:
			tooLittle.root = root
		case best.Loss <= target:
			enough = rungOf(q.PriceOf(best.Plan), best.Loss)
		default:
			tooLittle = rungOf(price, best.Loss)
		}
		if found.Bound > target*(1+1e-9)+1e-15 {
			l.LeastPrice = max(l.LeastPrice, price+1)
		}
	}
	return l.Answer
}

// Reliable returns plans of a low loss that fall short on about the given share of the days. It makes shortages ever
// more expensive until one does, and then bisects.
func (q Question) Reliable(failing float64, limits work.Limits) *Answer {
	const stride = 8
	l := q.newLadder(limits)
	best := l.start()
	if best == nil {
		return l.Answer
	}
	if best.Failing <= failing { // the target does not bind
		q.Seeds = l.Seeds
		return q.Solve(limits)
	}
	// The first surcharge makes a unit short as expensive as all that a unit costs, the whole outlay included.
	whole := 0.0
	for _, c := range q.Free {
		whole += math.Abs(q.Outlay.Slope[c])
	}
	demand := q.Periods * q.Networks[0].MeanDemand() * q.Networks[0].Unit
	surcharge := stride * (best.Loss + whole) / demand
	var tooLow, enough float64
	for !l.over() {
		if best, _ := l.climb(rules.NoBudget, surcharge); best != nil && best.Failing <= failing {
			enough = surcharge
		} else {
			tooLow = surcharge
		}
		switch {
		case enough == 0:
			surcharge *= stride
		case tooLow == 0:
			surcharge /= stride
		default:
			surcharge = math.Sqrt(tooLow * enough)
		}
	}
	return l.Answer
}
