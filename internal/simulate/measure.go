package simulate

import (
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/stats"
)

// A Measure is a quantity of each day whose mean is published.
type Measure int

// The measures. A shortfall and what is late are in units of flow, and the others are money.
const (
	Shortfall Measure = iota
	Cost
	TransportCost
	ShortageCost
	Late
	LateCost
	// Measures is their number, to range over.
	Measures
)

// A definition says all that the methods need to know of a measure.
type definition struct {
	// of must be linear in the outcome, since exact methods apply it to the mean outcome.
	of func(o dispatch.Outcome) float64
	// doubt is what the days that a search left undecided may add to it.
	width func(o dispatch.Outcome) stats.Figure
	// most is a value that no day exceeds.
	most func(worst dispatch.Ceiling) float64
	// priced says that it needs costs, and failures that the days which fall short may dominate it.
	priced, failures bool
}

var definitions = [Measures]definition{
	Shortfall: {
		of:       func(o dispatch.Outcome) float64 { return o.Short },
		width:    func(o dispatch.Outcome) stats.Figure { return stats.UpTo(o.ShortWidth) },
		most:     func(worst dispatch.Ceiling) float64 { return worst.Short },
		failures: true,
	},
	Cost: {
		of:     func(o dispatch.Outcome) float64 { return o.Cost },
		width:  func(o dispatch.Outcome) stats.Figure { return stats.UpTo(o.CostWidth) },
		most:   func(worst dispatch.Ceiling) float64 { return worst.Cost },
		priced: true, failures: true,
	},
	TransportCost: {
		of:     func(o dispatch.Outcome) float64 { return o.Cost - o.Shortage - o.Lateness },
		width:  func(o dispatch.Outcome) stats.Figure { return stats.UpTo(o.CostWidth) },
		most:   func(worst dispatch.Ceiling) float64 { return worst.Transport },
		priced: true,
	},
	ShortageCost: {
		of:     func(o dispatch.Outcome) float64 { return o.Shortage },
		width:  func(o dispatch.Outcome) stats.Figure { return stats.UpTo(o.CostWidth).Minus(stats.UpTo(o.CostWidth)) },
		most:   func(worst dispatch.Ceiling) float64 { return worst.Shortage },
		priced: true, failures: true,
	},
	Late: {
		of:     func(o dispatch.Outcome) float64 { return o.Late },
		width:  func(o dispatch.Outcome) stats.Figure { return stats.UpTo(o.ShortWidth) },
		most:   func(worst dispatch.Ceiling) float64 { return worst.Late },
		priced: true,
	},
	LateCost: {
		of:     func(o dispatch.Outcome) float64 { return o.Lateness },
		width:  func(o dispatch.Outcome) stats.Figure { return stats.UpTo(o.CostWidth) },
		most:   func(worst dispatch.Ceiling) float64 { return worst.Lateness },
		priced: true,
	},
}

// OnTimePrecision is the half-width of an on-time rate that is good enough, where no precision is asked for.
const OnTimePrecision = 0.002

// Under returns the measures that a rule gives, in a model with the given worst day.
func Under(rule dispatch.Rule, worst dispatch.Ceiling) (measures []Measure) {
	for m := range Measures {
		if (!definitions[m].priced || rule != dispatch.Most) && (m != Late && m != LateCost || worst.Late > 0) {
			measures = append(measures, m)
		}
	}
	return measures
}

// Of returns the measure of a day, or of the mean of many.
func (m Measure) Of(o dispatch.Outcome) float64 { return definitions[m].of(o) }

// Width returns what undecided days may add to the measure.
func (m Measure) Width(o dispatch.Outcome) stats.Figure { return definitions[m].width(o) }

// Most returns a value that no day exceeds.
func (m Measure) Most(worst dispatch.Ceiling) float64 { return definitions[m].most(worst) }

// DominatedByFailures reports whether a few days that fall short may make up much of the mean.
func (m Measure) DominatedByFailures() bool { return definitions[m].failures }

// Means holds a figure for each measure.
type Means [Measures]stats.Figure

// ExactMeans returns those of an exact mean outcome, its undecided days aside.
func ExactMeans(mean dispatch.Outcome) (means Means) {
	for m := range Measures {
		means[m] = stats.Exactly(max(0, m.Of(mean)))
	}
	return means
}

// UnknownMeans returns those of a model of which only the worst day is known.
func UnknownMeans(worst dispatch.Ceiling) (means Means) {
	for m := range Measures {
		means[m] = stats.UpTo(m.Most(worst))
	}
	return means
}

// AddWidth widens the means by the mean of what searches left undecided, and reports whether there is any.
func (means *Means) AddWidth(mean dispatch.Outcome) bool {
	if mean.ShortWidth+mean.CostWidth == 0 {
		return false
	}
	for m := range Measures {
		means[m] = means[m].Plus(m.Width(mean)).NotNegative()
	}
	return true
}

// NeverShort notes that no day falls short.
func (means *Means) NeverShort() {
	means[Shortfall], means[ShortageCost] = stats.Exactly(0), stats.Exactly(0)
}
