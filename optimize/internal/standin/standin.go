// Package standin makes simpler scenarios with the same candidates. The best plans of a typical one are a start for the
// search of the real one, and no plan is more reliable in the real one than in a relaxed one (relaxed.go).
package standin

import (
	"cmp"
	"maps"
	"slices"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/scenario"
)

// peak is the share of the year's days, from the quietest, among which a stand-in takes the busiest season. The chance
// of a shortage lies in the peak.
const peak = 0.95

// Typical returns a stand-in that the guide can search, or nil: one product on independent days, without stock or
// limits. The model is that of the scenario.
func Typical(s *scenario.Scenario, m *model.Model) *scenario.Scenario {
	if len(s.Seasons) > 0 {
		s = seasonAt(s, peak)
	}
	simple := plain(s, m)
	if len(s.Commodities) > 0 || s.History != nil && len(s.History.Demands) > 0 {
		newMerger(s, true).typical(simple)
	}
	return valid(simple)
}

// Merged returns the scenario with one product in the place of all and no limits, or nil. It keeps the seasons.
func Merged(s *scenario.Scenario) *scenario.Scenario {
	simple := plain(s, nil)
	newMerger(s, false).typical(simple)
	simple.Seasons = slices.Clone(s.Seasons)
	for i := range simple.Seasons {
		if season := &simple.Seasons[i]; len(season.Demands) > 0 {
			then := *simple
			newMerger(s.InSeason(i), false).normalDemands(&then)
			season.Percent, season.Demands = nil, then.SinkDemands()
		}
		isSource := func(t scenario.Terminal) bool { return placeIn(simple.Sources, t.Node) >= 0 }
		simple.Seasons[i].Supply = filter(s.Seasons[i].Supply, isSource)
	}
	return valid(simple)
}

func filter[T any](list []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(x T) bool { return !keep(x) })
}

// plain returns a copy without a history, stock or limits. Given the model, it closes the routes that no unit can take
// within the lead time.
func plain(s *scenario.Scenario, m *model.Model) *scenario.Scenario {
	simple := *s
	simple.History = nil
	simple.LeadTime = nil
	simple.Limits = scenario.Limits{}
	simple.RouteDetails = withoutTime(s.RouteDetails)
	simple.NodeDetails = withoutTime(s.NodeDetails)
	simple.Routes = slices.Clone(s.Routes)
	simple.Nodes = slices.Clone(s.Nodes)
	simple.Candidates = slices.Clone(s.Candidates)
	if m != nil && s.LeadTime != nil && !m.Stocked() { // refills have no limit
		closeLateRoutes(&simple, m)
	}
	return &simple
}

func closeLateRoutes(s *scenario.Scenario, m *model.Model) {
	late := map[string]bool{}
	for _, p := range m.Parts {
		isOpen := false
		for good := range m.Goods {
			isOpen = isOpen || p.Open(good, model.Forward) || p.Open(good, model.Backward)
		}
		if p.Role == model.Route && (!isOpen || p.From == p.To) {
			late[p.ID] = true
		}
	}
	eachCarriage(s, func(id string, isRoute bool, c *scenario.Carriage) {
		if isRoute && late[id] {
			c.Capacity = fixed(scenario.Amount{})
		}
	})
}

func fixed(a scenario.Amount) scenario.Capacity {
	return scenario.Distribution(scenario.State{Amount: a, Probability: 1})
}

// eachCarriage visits those of the routes, candidates and nodes.
func eachCarriage(s *scenario.Scenario, visit func(id string, isRoute bool, c *scenario.Carriage)) {
	for i := range s.Routes {
		visit(s.Routes[i].ID, true, &s.Routes[i].Carriage)
	}
	for i := range s.Candidates {
		if id := s.Candidates[i].ID; s.RouteDetails[id].Closes == "" {
			visit(id, true, &s.Candidates[i].Carriage)
		}
	}
	for i := range s.Nodes {
		visit(s.Nodes[i].ID, false, &s.Nodes[i].Carriage)
	}
}

// valid returns nil for a stand-in that is not, such as one with joint tables.
func valid(s *scenario.Scenario) *scenario.Scenario {
	if s.Validate() != nil {
		return nil
	}
	return s
}

func seasonAt(s *scenario.Scenario, share float64) *scenario.Scenario {
	type season struct {
		*scenario.Scenario
		periods, demand float64
	}
	var seasons []season
	left := 0.0
	for i, own := range s.Seasons {
		then := s.InSeason(i)
		seasons = append(seasons, season{then, own.Periods.Float(), then.TotalDemand().Float()})
		left += share * own.Periods.Float()
	}
	slices.SortStableFunc(seasons, func(a, b season) int { return cmp.Compare(a.demand, b.demand) })
	for len(seasons) > 1 && left > seasons[0].periods {
		left -= seasons[0].periods
		seasons = seasons[1:]
	}
	return seasons[0].Scenario
}

func withoutTime(details map[string]scenario.Details) map[string]scenario.Details {
	details = maps.Clone(details)
	for id, d := range details {
		d.Stock = scenario.Amount{}
		d.Stocks = nil
		d.Follows = ""
		details[id] = d
	}
	return details
}
