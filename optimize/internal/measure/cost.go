package measure

import (
	"context"
	"math"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// cost is the total cost, among the plans that reach a reliability. Those that do not come after
// all that do, in the order of their reliability.
type cost struct {
	linear
	rules *rules.Rules
	// target is that reliability, or 0, and aim the higher one that a plan must reach on a pool of samples.
	target, aim float64
}

// Cost returns that measure.
func Cost(r *rules.Rules, target, aim float64) Measure {
	return cost{rules: r, target: target, aim: aim}
}

// A total cost of unit would leave all of 1, and a plan that misses the target leaves missed or more.
const (
	unit   = 0x1p80
	missed = 0.25
)

// InUnit returns a total cost on the measure's scale.
func InUnit(total float64) float64 { return -total / unit }

func (cost) Target() float64                 { return 0 }
func (cost) Figure(s evaluate.Score) float64 { return s.Unreliability * unit }
func (cost) Misses(s evaluate.Score) bool    { return s.Unreliability >= missed }
func (m cost) Base() float64                 { return InUnit(m.rules.Standing) }

func (m cost) Own(plan []int) (sum float64) {
	for _, c := range plan {
		sum += InUnit(m.rules.Outlay[c])
	}
	return sum
}

func (m cost) Part(s evaluate.Score) (float64, bool) {
	return InUnit(m.rules.Days() * s.DayCost), s.DayCostDoubt == 0
}

func leaves(total float64, reliability evaluate.Score, target float64) float64 {
	if target > 0 && !search.Reaches(reliability, target) {
		return missed * (1 + reliability.Unreliability)
	}
	return min(missed/2, max(0, total)/unit)
}

// between returns a score with its figures set to an interval of what it leaves of 1.
func between(s evaluate.Score, least, most float64) evaluate.Score {
	s.Reliability, s.Unreliability, s.Doubt, s.Reach = 1-most, most, most-least, 0
	if least < missed && most >= missed {
		s.Doubt = most // the difference has lost the lesser's digits
	}
	return s
}

func (m cost) Final(res *evaluate.Result, worseEnd bool) evaluate.Score {
	total, chance := res.TotalCost, reliability{}.Final(res, true)
	s := evaluate.Score{Kind: total.Kind}
	if m.target > 0 && res.Kind == evaluate.Estimated {
		s.Kind = res.Kind
	}
	if worseEnd {
		return between(s, leaves(total.Lower, atBest(chance), m.target), leaves(total.Upper, chance, m.target))
	}
	middle := leaves(total.Value, chance, m.target)
	return between(s, middle, middle)
}

func (m cost) Scorer(s *evaluate.Scorer) search.Scorer { return costScorer{s, m} }

type costScorer struct {
	*evaluate.Scorer
	cost cost
}

func (sc costScorer) Score(ctx context.Context, queries []evaluate.Query) ([]evaluate.Score, bool) {
	asked := make([]evaluate.Query, len(queries))
	for i, q := range queries {
		asked[i] = q
		asked[i].Floor = min(q.Floor, math.SmallestNonzeroFloat64) // a floor on the cost is none on the reliability
	}
	scores, ok := sc.Scorer.Score(ctx, asked)
	r := sc.cost.rules
	for i, s := range scores {
		total, target := r.OutlayOf(queries[i].Plan)+r.Days()*s.DayCost, sc.cost.target
		for _, c := range queries[i].Maybe {
			total += min(0, r.Outlay[c])
		}
		if s.Kind == evaluate.Estimated {
			target = sc.cost.aim
		}
		least := leaves(total, atBest(s), target)
		if scores[i] = between(s, least, least); len(queries[i].Maybe) == 0 {
			scores[i] = between(s, least, leaves(total+r.Days()*s.DayCostDoubt, s, target))
		}
	}
	return scores, ok
}
