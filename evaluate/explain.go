package evaluate

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/sample"
	"github.com/surelane/surelane/evaluate/internal/work"
	"github.com/surelane/surelane/scenario"
)

// An explainer works out the parts of an explanation, each within a share of the time that is left.
type explainer struct {
	*job
	scenario *scenario.Scenario
	model    *model.Model // with its events apart from its parts' states
	base     work.Answer
}

// sidePrecision is how precise the many figures beside the reliability itself need be, when sampled.
const sidePrecision = 0.002

// Explain says which routes, nodes and events hold the scenario's network back, and how much it can deliver.
func Explain(ctx context.Context, s *scenario.Scenario, opts Options) (*Explanation, error) {
	j, err := newJob(ctx, s, opts)
	if err != nil {
		return nil, err
	}
	x := &explainer{job: j, scenario: s}
	if x.base, err = j.answer(s, j.limits.Share(0.25)); err != nil {
		return nil, err
	}
	if x.model, err = j.compile(s, model.Options{KeepEvents: true}); err != nil {
		return nil, err
	}
	e := &Explanation{Result: j.result(s, x.base), Stop: Finished, Components: []Importance{}, Bottlenecks: []Bottleneck{}, Flow: []FlowLevel{}, Guarantees: []Guarantee{}}
	e.ExpectedShortfall = Figure{Value: s.TotalDemand().Float() / 2, Upper: s.TotalDemand().Float(), Kind: Bounded}
	for _, part := range []struct {
		share float64
		fill  func(*Explanation, work.Limits)
	}{{0.4, x.importance}, {0.2, x.bottlenecks}, {0.3, x.events}, {0.4, x.sinks}, {1, x.delivery}} {
		if !errors.Is(ctx.Err(), context.Canceled) {
			j.limits.Tell(x.base)
			part.fill(e, j.limits.Quiet().Share(part.share))
		}
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		e.Stop = Interrupted
	}
	return e, nil
}

// aside evaluates a variant of the scenario. One that the method cannot take has no bounds.
func (x *explainer) aside(s *scenario.Scenario, limits work.Limits) work.Answer {
	return x.asideWith(s, model.Options{}, limits)
}

func (x *explainer) asideWith(s *scenario.Scenario, opts model.Options, limits work.Limits) work.Answer {
	j := *x.job
	if x.base.Estimated {
		j.method, limits.Precision = Sample, max(limits.Precision, min(sidePrecision, x.base.Bad/10))
	}
	if m, err := j.compile(s, opts); err == nil {
		if answer, err := j.solve(m, limits); err == nil {
			return answer
		}
	}
	return work.Unknown(work.ErrMemory)
}

// events compares the days on which each event occurs with those on which it does not.
func (x *explainer) events(e *Explanation, limits work.Limits) {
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
		var cost Figure
		if p := event.Probability; p <= 0.5 {
			hit = given(1, own)
			cost = lead(x.base, hit).times(p / (1 - p))
		} else {
			hit = given(1, own.Share(0.5))
			cost = lead(given(0, own), hit).times(p)
		}
		if !slices.ContainsFunc(slices.Collect(maps.Values(event.CapacityFactor)), func(f scenario.Amount) bool { return model.Hit{Factor: f}.Helps() }) {
			cost = cost.notNegative()
		}
		if hit.Width() == 1 {
			cost.Value = max(0, cost.Lower) // and not halfway to the worst
		}
		e.Events = append(e.Events, EventCost{ID: event.ID, Probability: event.Probability, Cost: x.gain(cost), IfItOccurs: figureOf(hit)})
	}
	slices.SortStableFunc(e.Events, func(a, b EventCost) int { return cmp.Compare(b.Cost.Value, a.Cost.Value) })
}

// gain narrows the figure of a gain in reliability to all that there is to be gained.
func (x *explainer) gain(f Figure) Figure {
	if most := max(f.Lower, x.base.BadUpper()); f.Kind != Exact && f.Upper > most {
		f.Value, f.Upper, f.Kind = min(f.Value, most), most, leastCertain(f.Kind, kindOf(x.base))
	}
	return f
}

// sideSamples is how many samples a table of figures is drawn from, time allowing: enough for
// sidePrecision at any reliability.
const sideSamples = 1 << 18

// sinks evaluates each sink as if it were the only one.
func (x *explainer) sinks(e *Explanation, limits work.Limits) {
	names := sinkNames(x.scenario)
	if len(names) < 2 {
		return
	}
	var counts []sample.Count
	if x.base.Estimated && x.model.Plain && len(x.scenario.Commodities) == 0 {
		counts = sample.SinkFailures(x.model, sideSamples, limits)
	}
	for i, name := range names {
		s := onlySink(x.scenario, name)
		var answer work.Answer
		if counts != nil {
			answer = counts[i].Answer()
		} else {
			answer = x.aside(s, limits.Share(1/float64(len(names)-i)))
		}
		e.Sinks = append(e.Sinks, SinkResult{Sink: name, Result: x.result(s, answer)})
	}
}

// sinksOf returns where a commodity must arrive.
func sinksOf(s *scenario.Scenario, c scenario.Commodity) []scenario.Terminal {
	switch {
	case len(c.Sinks) > 0:
		return c.Sinks
	case c.Sink == "" && len(s.Sinks) > 0:
		return s.Sinks
	}
	return []scenario.Terminal{{Node: cmp.Or(c.Sink, s.Sink), Amount: c.Demand}}
}

func sinkNames(s *scenario.Scenario) (names []string) {
	commodities := s.Commodities
	if len(commodities) == 0 {
		commodities = make([]scenario.Commodity, 1)
	}
	for _, c := range commodities {
		for _, t := range sinksOf(s, c) {
			if !slices.Contains(names, t.Node) {
				names = append(names, t.Node)
			}
		}
	}
	return names
}

// onlySink returns the scenario without the demands at other sinks.
func onlySink(s *scenario.Scenario, name string) *scenario.Scenario {
	only := *s
	here := func(sinks []scenario.Terminal) []scenario.Terminal {
		if i := slices.IndexFunc(sinks, func(t scenario.Terminal) bool { return t.Node == name }); i >= 0 {
			return sinks[i : i+1]
		}
		return []scenario.Terminal{{Node: name}}
	}
	if len(s.Commodities) == 0 {
		only.Sinks = here(s.Sinks)
		return &only
	}
	only.Sinks, only.Commodities = nil, nil
	for _, c := range s.Commodities {
		only.Commodities = append(only.Commodities, scenario.Commodity{ID: c.ID, Source: c.Source, Sinks: here(sinksOf(s, c))})
	}
	return &only
}
