package service

import (
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/sample"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/stats"
)

// A record is how one plan has fared on independent days. They are weighted, unless it says otherwise.
type record struct {
	moments [simulate.Measures]stats.Moments
	// sum is of the days' outcomes, for what is undecided.
	sum Mean
	// failures counts among the days that were drawn as they come, without weights.
	failures sample.Count
	// daily has each day's measure by which plans are compared, if there are several.
	daily []float64
}

// days returns how many it has seen.
func (r *record) days() float64 { return r.moments[simulate.Shortfall].Count() }

func (r *record) merge(other *record) {
	for m := range r.moments {
		r.moments[m].Merge(&other.moments[m])
	}
	r.sum.mix(other.sum, 1)
	r.failures.Add(other.failures)
	r.daily = append(r.daily, other.daily...)
}

// A recorder is the accumulator of a record for each plan.
type recorder struct {
	records  []record
	measures []simulate.Measure
	compared simulate.Measure
	// usual is each plan's outcome on the usual day. A weight applies to how a day differs from it, since weighting
	// a large fixed cost would only add noise.
	usual []dispatch.Outcome
}

// comparedBy returns the measure by which plans are compared under a rule.
func comparedBy(rule dispatch.Rule) simulate.Measure {
	if rule == dispatch.Most {
		return simulate.Shortfall
	}
	return simulate.Cost
}

func (a *recorder) Add(day *simulate.Day) {
	weight := day.Weight.Ratio
	for plan, outcome := range day.Outcomes {
		r := &a.records[plan]
		r.sum.count(outcome, weight)
		if !day.Weight.Forced {
			r.failures.Samples++
			if outcome.Short > 0 {
				r.failures.Hits++
			} else if outcome.ShortWidth > 0 {
				r.failures.Unsure++
			}
		}
		for _, m := range a.measures {
			value := m.Of(outcome)
			if weight != 1 {
				usual := m.Of(a.usual[plan])
				value = usual + weight*(value-usual)
			}
			r.moments[m].Add(value)
			if m == a.compared && len(a.records) > 1 {
				r.daily = append(r.daily, value)
			}
		}
	}
}
