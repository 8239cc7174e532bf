package findings

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

// A report sets up to mostAlternatives candidates beside more stock at up to mostStocks nodes.
const mostAlternatives, mostStocks = 24, 4

// stocked returns the nodes that hold the most stock, of those that hold it for all commodities together.
func stocked(s *scenario.Scenario) []scenario.Node {
	stock := func(n scenario.Node) scenario.Amount { return s.NodeDetails[n.ID].Stock }
	nodes := slices.DeleteFunc(slices.Clone(s.Nodes), func(n scenario.Node) bool {
		return stock(n).IsZero() || len(s.Commodities) > 1
	})
	slices.SortStableFunc(nodes, func(a, b scenario.Node) int { return stock(b).Cmp(stock(a)) })
	return nodes[:min(len(nodes), mostStocks)]
}

// hasAlternatives reports whether a meeting will ask which is better: a candidate, or more stock.
func hasAlternatives(s *scenario.Scenario) bool {
	return len(s.Candidates) > 0 && len(s.Candidates) <= mostAlternatives && len(stocked(s)) > 0
}

// alternatives ranks each candidate on its own, beside half as much stock again at each of the largest stocks.
func (g *gatherer) alternatives(ctx context.Context, o optimize.Options) error {
	s, more := *g.scenario, map[string]results.Alternative{}
	s.Candidates, s.RouteDetails = slices.Clone(s.Candidates), map[string]scenario.Details{}
	maps.Copy(s.RouteDetails, g.scenario.RouteDetails)
	for _, n := range stocked(g.scenario) {
		id, today := "more stock at "+n.ID, s.NodeDetails[n.ID]
		added := scenario.Whole(int64(math.Ceil(today.Stock.Float() / 2)))
		s.RouteDetails[id] = scenario.Details{
			Stock: today.Stock.Add(added), FixedCost: today.FixedCost, OutageLength: today.OutageLength,
		}
		s.Candidates = append(s.Candidates, scenario.Candidate{
			Route: scenario.Route{ID: id, Carriage: n.Carriage}, Replaces: n.ID,
		})
		more[id] = results.Alternative{StockAt: n.ID, MoreStock: added}
	}
	singles := optimize.Options{
		Evaluate: o.Evaluate, Progress: o.Progress,
		MinAdd: 1, MaxAdd: 1, Search: optimize.Exhaustive, Top: len(s.Candidates),
	}
	ranking, err := optimize.Rank(ctx, &s, singles)
	if _, isRefused := errors.AsType[scenario.Faults](err); isRefused { // no candidate can stand alone, say
		return nil
	} else if err != nil {
		return err
	}
	for _, plan := range ranking.Plans {
		alternative := more[plan.Add[0]]
		alternative.Plan = plan
		g.Alternatives = append(g.Alternatives, alternative)
	}
	return nil
}
