package explain

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/sample"
	"github.com/surelane/surelane/evaluate/internal/work"
	"github.com/surelane/surelane/scenario"
)

// sinks evaluates each sink as if it were the only one.
func (x *explainer) sinks(e *Report, limits work.Limits) {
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
			answer = limits.Stamp(counts[i].Answer())
		} else {
			answer = x.aside(s, limits.Share(1/float64(len(names)-i)))
		}
		e.Sinks = append(e.Sinks, Sink{Name: name, Scenario: s, Answer: answer})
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
