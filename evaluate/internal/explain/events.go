package explain

import (
	"cmp"
	"maps"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/work"
	"github.com/surelane/surelane/scenario"
)

// events compares the days on which each event occurs with those on which it does not.
func (x *explainer) events(e *Report, limits work.Limits) {
	for i, event := range x.scenario.Events {
		own := limits.Share(1 / float64(len(x.scenario.Events)-i))
		given := func(probability float64, limits work.Limits) work.Answer {
			s := *x.scenario
			s.Events = slices.Clone(s.Events)
			s.Events[i].Probability = probability
			return x.aside(&s, limits)
		}
		// The reliability itself is the mean of those with and without the event, so for an unlikely
		// one it can stand in for the second.
		var hit work.Answer
		var cost work.Figure
		if p := event.Probability; p <= 0.5 {
			hit = given(1, own)
			cost = work.Lead(x.base, hit).Times(p / (1 - p))
		} else {
			hit = given(1, own.Share(0.5))
			cost = work.Lead(given(0, own), hit).Times(p)
		}
		if !slices.ContainsFunc(slices.Collect(maps.Values(event.CapacityFactor)), func(f scenario.Amount) bool { return model.Hit{Factor: f}.Helps() }) {
			cost = cost.NotNegative()
		}
		if hit.Width() == 1 {
			cost.Value = max(0, cost.Lower) // and not halfway to the worst
		}
		e.Events = append(e.Events, EventCost{ID: event.ID, Probability: event.Probability, Cost: x.gain(cost), IfItOccurs: hit.Figure()})
	}
	slices.SortStableFunc(e.Events, func(a, b EventCost) int { return cmp.Compare(b.Cost.Value, a.Cost.Value) })
}
