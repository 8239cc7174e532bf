package results

import (
	"fmt"
	"math"
	"strconv"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/optimize"
)

// limitWords returns how a sentence names the plans that the search could choose from.
func (r ranking) limitWords() string {
	switch {
	case r.Budget != nil:
		return "No plan within this budget"
	case r.Order == optimize.ByReliability || r.Order == optimize.ByFillRate:
		return "No plan of this size"
	case r.Order == optimize.BySize:
		return "No plan of these sizes"
	}
	return "No plan"
}

// boundNote says what no plan can beat, where the first is not known to be the best.
func (r ranking) boundNote() string {
	switch {
	case r.ProvenOptimal || r.BestPossible == nil:
		return ""
	case r.Objective == evaluate.ByCost:
		return r.costBounds()
	case r.Order == optimize.ByCost && *r.BestPossible > 0:
		return fmt.Sprintf(
			"%s can reach the target for less than %s (a guaranteed bound).",
			r.limitWords(),
			money(*r.BestPossible),
		)
	case r.Order != optimize.ByCost && *r.BestPossible < 1:
		return fmt.Sprintf("%s can exceed %s (a guaranteed bound).", r.limitWords(), roundedUp(*r.BestPossible))
	}
	return ""
}

// costBounds says what no plan costs less than, and how near the best one is to that.
func (r ranking) costBounds() string {
	note := fmt.Sprintf(
		"%s can cost less than %s in all (a guaranteed bound)",
		r.limitWords(),
		money(math.Floor(*r.BestPossible)),
	)
	if r.EstimatedBound != nil && *r.EstimatedBound > *r.BestPossible {
		note += fmt.Sprintf(", or with 95%% confidence less than %s", money(math.Floor(*r.EstimatedBound)))
	}
	if gap := r.gapWords(); gap != "" {
		note += ". So " + gap
	}
	return note + "."
}

// gapWords says how much a better plan could still save, as a share of the best one's total cost. It returns "" where
// the bounds say little.
func (r ranking) gapWords() string {
	const useless = 0.5
	best, ok := r.Best()
	if !ok || best.TotalCost == nil || best.TotalCost.Value <= 0 || r.TargetMissed {
		return ""
	}
	verb, gap := "can save", 1-*r.BestPossible/best.TotalCost.Value
	if r.EstimatedBound != nil {
		verb, gap = "is likely to save", 1-*r.EstimatedBound/best.TotalCost.Value
	}
	if gap >= useless {
		return ""
	}
	percent := max(0.1, math.Ceil(1000*gap)/10)
	if percent > 2 {
		percent = math.Ceil(percent)
	}
	return fmt.Sprintf("no plan %s more than %v%% beyond this one", verb, percent)
}

// roundedUp returns a probability below 1 to four decimals, or as many as show two digits of it and
// of what it leaves of 1. It is rounded up, so that it still is a bound.
func roundedUp(chance float64) string {
	const mostDecimals = 15
	decimals := int(min(mostDecimals, max(4, 1+math.Ceil(-math.Log10(min(chance, 1-chance))))))
	if chance == 0 {
		decimals = 0
	}
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Ceil(chance*scale)/scale, 'f', decimals, 64)
}

func money(sum float64) string { return wording.Grouped(strconv.FormatFloat(sum, 'f', -1, 64)) }

// hopeless says why no plan has any chance of meeting the demand, or returns "" if some plan may.
func (r ranking) hopeless(p *page) string {
	best, _ := r.Best()
	switch {
	case r.Obstacle != nil:
		return "no plan can meet the demand, because " + p.obstacle(r.Obstacle)
	case r.LeastBuildCost != nil && r.Budget != nil:
		return fmt.Sprintf(
			"no plan within a budget of %s can meet the demand, even on its best day: that takes at least %s",
			p.price(r.Budget.Float()),
			p.price(*r.LeastBuildCost),
		)
	case r.Objective == "" && r.ProvenOptimal && len(r.Plans) > 0 && best.Upper == 0:
		return "no plan within these limits can meet the demand, even on its best day"
	}
	return ""
}

// obstacle says what is too small, and by how much.
func (p *page) obstacle(o *optimize.Obstacle) string {
	sinks, needs := few(o.Sinks, p.text("{sink}")), "need"
	if len(o.Sinks) == 1 {
		needs = "needs"
	}
	if len(o.Sinks) == 0 {
		sinks = p.text("the {sink}")
		needs = "needs"
	}
	var parts []string
	for _, part := range []struct {
		words []string
		noun  string
	}{{o.Sources, p.text("{source}")}, {p.words(o.Routes), p.text("{route}")}, {p.words(o.Nodes), p.text("{node}")}} {
		if len(part.words) > 0 {
			parts = append(parts, few(part.words, part.noun))
		}
	}
	gap := fmt.Sprintf(
		"only %s of the %s that %s %s: %s too few",
		amount(o.Capacity),
		p.quantity(o.Demand),
		sinks,
		needs,
		amount(o.Short),
	)
	switch {
	case len(parts) == 0:
		return p.text("no {route} or candidate leads from a {source} to %s", sinks)
	case len(o.Routes)+len(o.Nodes) == 0:
		return fmt.Sprintf("%s can supply %s", series(parts), gap)
	}
	return fmt.Sprintf("even with every candidate, %s can carry %s", series(parts), gap)
}
