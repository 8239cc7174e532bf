package standin

import (
	"maps"
	"slices"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/scenario"
)

// Relaxed returns a scenario that the guide can bound, or nil. Under any plan it is at least as reliable as a season of
// the real one, whose model is given. Each stock is always full, and each record is at its best.
func Relaxed(s *scenario.Scenario, m *model.Model, season int) *scenario.Scenario {
	if len(s.Seasons) > 0 {
		s = s.InSeason(season)
	}
	simple := plain(s, m)
	if s.History != nil {
		takeBestRecords(simple, s)
	}
	merger := newMerger(s, true)
	if len(s.Commodities) > 0 || s.History != nil && len(s.History.Demands) > 0 {
		merger.relaxed(simple)
	}
	addStocks(simple, s, merger.heaviest())
	return valid(simple)
}

func takeBestRecords(simple, s *scenario.Scenario) {
	eachCarriage(simple, func(id string, isRoute bool, c *scenario.Carriage) {
		states := c.Capacity.States()
		if record, isRecorded := s.History.Records[id]; isRoute && isRecorded {
			c.Capacity = fixed(record.Levels[len(record.Levels)-1])
		} else if isRoute && s.RouteDetails[id].Follows != "" && states != nil {
			c.Capacity = fixed(states[len(states)-1].Amount)
		}
	})
}

// addStocks gives each node with stock a source of its own, of the most that it can hold times a weight.
func addStocks(simple, s *scenario.Scenario, weight scenario.Amount) {
	stocks := map[string]scenario.Amount{}
	note := func(node string, stock scenario.Amount) {
		if stock.Cmp(stocks[node]) > 0 {
			stocks[node] = stock
		}
	}
	for node, d := range s.NodeDetails {
		note(node, d.Stock)
	}
	for _, k := range s.Candidates {
		d := s.RouteDetails[k.ID]
		note(d.Opens+k.Replaces, d.Stock)
	}
	simple.Sources = slices.Clone(simple.Sources)
	for _, node := range slices.Sorted(maps.Keys(stocks)) {
		name := node + " (its stock)"
		simple.Sources = append(simple.Sources, scenario.Terminal{Node: name, Amount: stocks[node].Mul(weight)})
		simple.Routes = append(simple.Routes, scenario.Route{ID: name + " (drawn)", From: name, To: node})
	}
	for i := 0; len(stocks)+len(s.Commodities) > 0 && i < len(simple.Nodes); i++ { // whose meaning turns on the sources
		simple.Nodes[i].NoThrough = false
	}
}
