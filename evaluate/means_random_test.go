package evaluate_test

import (
	"fmt"
	"slices"

	"github.com/surelane/surelane/scenario"
)

func (d dice) rate(texts ...string) scenario.Rate { return scenario.Rate{All: new(d.pick(texts...))} }

// priced gives a scenario shortage and fixed costs. Shortage is often cheaper than transport.
func (d dice) priced(s *scenario.Scenario, sinks ...string) *scenario.Scenario {
	s.ShortageCost = d.rate("0", "3", "40.5")
	s.Period, s.Years = scenario.Week, d.IntN(4)
	s.DiscountRate = 0.08 * float64(d.IntN(2))
	if len(sinks) > 1 {
		s.ShortageCost.Each = map[string]scenario.Amount{sinks[0]: d.pick("1", "7", "100")}
	}
	s.RouteDetails = map[string]scenario.Details{}
	s.NodeDetails = map[string]scenario.Details{}
	for _, r := range s.Routes {
		s.RouteDetails[r.ID] = scenario.Details{FixedCost: d.pick("0", "100")}
	}
	for _, n := range s.Nodes {
		s.NodeDetails[n.ID] = scenario.Details{FixedCost: d.pick("0", "70")}
	}
	return s
}

// changing adds five candidates: new routes, upgrades of capacity or only of cost, sites and closures.
func (d dice) changing(s *scenario.Scenario, nodes int, carriage func() scenario.Carriage) *scenario.Scenario {
	site := nodeName(d.IntN(nodes))
	for c := range 5 {
		r, node := s.Routes[d.IntN(len(s.Routes))], nodeName(d.IntN(nodes))
		k := scenario.Candidate{
			Route:     scenario.Route{ID: fmt.Sprint("k", c), Carriage: carriage()},
			BuildCost: d.pick("0", "500"),
		}
		details := scenario.Details{FixedCost: d.pick("0", "30")}
		switch kind := d.IntN(8); {
		case kind == 0:
			k.From, k.To, k.TwoWay, k.Replaces = r.From, r.To, r.TwoWay, r.ID
		case kind == 1:
			k.From = r.From
			k.To = r.To
			k.TwoWay = r.TwoWay
			k.Replaces = r.ID
			k.Capacity = r.Capacity
		case kind == 2:
			k.Carriage = scenario.Carriage{}
			details = scenario.Details{Closes: r.ID}
		case kind == 3 && node != site && d.oneIn(2):
			k.Carriage = scenario.Carriage{}
			details = scenario.Details{Closes: node}
		case kind == 3 && node != site:
			k.Replaces = node
		case kind == 4:
			details.Opens = site
		default:
			k.From, k.To, k.TwoWay = r.From, node, d.oneIn(4)
		}
		s.Candidates = append(s.Candidates, k)
		s.RouteDetails[k.ID] = details
	}
	return s
}

// business returns a small scenario of a single product without limits with costs, candidates of every kind, and often
// events and random demands. Some routes never bind, so that it may fall into regions.
func (d dice) business() *scenario.Scenario {
	nodes, unit := 4+d.IntN(2), d.pick("1", "1", "0.1", "250")
	carriage := func() scenario.Carriage {
		c := scenario.Carriage{Capacity: d.capacity(2, 6, unit), UnitCost: d.rate("0", "1", "2", "0.1", "7.25")}
		if d.oneIn(4) {
			c.Capacity = scenario.Capacity{}
		}
		return c
	}
	demand := func() scenario.Amount { return whole(1 + d.IntN(5)).Mul(unit) }
	s := &scenario.Scenario{
		Sources: []scenario.Terminal{{Node: "n0", Amount: scenario.Unlimited()}},
		Routes:  d.routes(nodes, nodes+d.IntN(2), func() scenario.Capacity { return scenario.Capacity{} }),
	}
	for i := range s.Routes {
		s.Routes[i].Carriage = carriage()
		if i < nodes-1 && d.oneIn(2) {
			s.Routes[i].From = nodeName(d.IntN(i + 1))
		}
	}
	if d.oneIn(4) {
		s.Sources = []scenario.Terminal{{Node: "n0", Amount: demand()}, {Node: "n1", Amount: demand()}}
	}
	var sinks []string
	s.RandomDemands = map[string]scenario.RandomDemand{}
	for v := nodes - 1 - d.IntN(nodes-2); v < nodes; v++ {
		sinks = append(sinks, nodeName(v))
		s.Sinks = append(s.Sinks, scenario.Terminal{Node: nodeName(v), Amount: demand()})
		if d.oneIn(2) {
			s.RandomDemands[nodeName(v)] = scenario.RandomDemand{States: d.states(2, 5, unit)}
		}
	}
	if d.oneIn(2) {
		s.Nodes = []scenario.Node{{ID: nodeName(d.IntN(nodes)), NoThrough: d.oneIn(5), Carriage: carriage()}}
	}
	if d.oneIn(3) {
		d.eventful(s)
	}
	return d.changing(d.priced(s, sinks...), nodes, carriage)
}

// goodsBusiness is business for several commodities or limits.
func (d dice) goodsBusiness() *scenario.Scenario {
	s := d.goods()
	sinks := []string{s.Sink}
	if slices.ContainsFunc(
		s.Commodities,
		func(c scenario.Commodity) bool { return c.Sink == "n1" || len(c.Sinks) > 0 },
	) {
		sinks = append(sinks, "n1")
	}
	if len(s.Commodities) == 0 && d.oneIn(2) {
		s.Sinks = []scenario.Terminal{{Node: s.Sink, Amount: whole(1)}, {Node: "n1", Amount: whole(1)}}
		sinks = append(sinks, "n1")
		s.RandomDemands = map[string]scenario.RandomDemand{
			s.Sink: {
				States: []scenario.State{{Amount: whole(1), Probability: 0.7}, {Amount: whole(2), Probability: 0.3}},
			},
		}
		s.Sink, s.Demand, s.Limits.ErrorRate = "", nil, nil
	} else if d.oneIn(5) && len(s.Commodities) > 0 {
		d.eventful(s)
	}
	return d.changing(
		d.priced(s, sinks...),
		3,
		func() scenario.Carriage { return s.Routes[d.IntN(len(s.Routes))].Carriage },
	)
}

// plan returns some candidates that go together, as indexes and as ids.
func (d dice) plan(s *scenario.Scenario) (plan []int, ids []string) {
	for _, c := range d.Perm(len(s.Candidates)) {
		if more := append(slices.Clone(plan), c); !d.oneIn(3) && allowed(s, more) {
			plan = more
		}
	}
	slices.Sort(plan)
	return plan, idsOf(s, plan)
}

func idsOf(s *scenario.Scenario, plan []int) (ids []string) {
	for _, c := range plan {
		ids = append(ids, s.Candidates[c].ID)
	}
	return ids
}

// allowed reports whether no two candidates change one thing, and no route among them ends at a shut site.
func allowed(s *scenario.Scenario, plan []int) bool {
	changed := map[string]bool{}
	for _, c := range plan {
		k := s.Candidates[c]
		if thing := k.Replaces + s.RouteDetails[k.ID].Opens + s.RouteDetails[k.ID].Closes; thing != "" &&
			changed[thing] {
			return false
		} else if thing != "" {
			changed[thing] = true
		}
	}
	return !slices.ContainsFunc(s.Candidates, func(opener scenario.Candidate) bool {
		site := s.RouteDetails[opener.ID].Opens
		return site != "" && !changed[site] &&
			slices.ContainsFunc(
				plan,
				func(c int) bool { return s.Candidates[c].From == site || s.Candidates[c].To == site },
			)
	})
}

// pricedSupply is supply with costs, and with so many further routes to stores as candidates.
func (d dice) pricedSupply(depots, candidates int) *scenario.Scenario {
	s := d.supply(depots)
	s.ShortageCost = d.rate("400")
	for c := range candidates {
		s.Candidates = append(s.Candidates, scenario.Candidate{Route: scenario.Route{
			ID: fmt.Sprint(
				"k",
				c,
			), From: fmt.Sprint("depot", d.IntN(depots)), To: s.Sinks[d.IntN(len(s.Sinks))].Node, Carriage: d.mostly(2, 0.06),
		}})
		s.Candidates[c].UnitCost.All = new(whole(5 + d.IntN(40)))
	}
	for i := range s.Routes {
		s.Routes[i].UnitCost.All = new(whole(5 + d.IntN(40)))
	}
	return s
}
