package scenario

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/surelane/surelane/scenario/internal/limit"
)

// details checks what all things have in common, and that a thing has only what suits its kind.
func (c *checker) details(p part, d Details, kind meaning) {
	if d == (Details{}) {
		return
	}
	checkFields(c, p, detailBindings(), new(d))
	c.finite(p, "stock", d.Stock)
	if d.Stocks != nil {
		c.rate(p, "stock", *d.Stocks)
	}
	isCandidate := p.list == "candidates"
	for _, rule := range []struct {
		broken       bool
		key, message string
	}{
		{kind != meansNode && !d.Stock.IsZero(), "stock", "only a node holds stock (give it to a node, or to a candidate that opens or replaces one)"},
		{kind != meansRoute && d.Carrier+d.Mode != "", "carrier", "only a route has a carrier or mode (remove them)"},
		{p.list != "nodes" && d.Location != nil, "latitude", "only a node has a latitude and longitude (list it under nodes)"},
		{!isCandidate && d.Opens+d.Closes != "", "", "only a candidate opens or closes something (list it under candidates)"},
		{(!isCandidate || kind != meansRoute) && d.Follows != "", "follows", "only a candidate route follows a recorded one (remove follows)"},
		{kind == meansStation && !d.FixedCost.IsZero(), "fixed_cost", "a rework line takes no fixed_cost (remove it)"},
		{kind == meansStation && !d.TransitTime.Add(d.OutageLength).IsZero(), "", "a station has no transit_time or outage_length (remove them)"},
		{!d.Stock.IsZero() && kind != meansStation && c.s.wholeUnits(), "stock",
			"stock cannot be combined with commodities or limits in whole units (add whole_units: false, or remove one or the other)"},
		{!d.Stock.IsZero() && c.s.Divisible && len(c.s.Commodities) > 0 && d.Stocks == nil, "stock",
			"stock does not say which commodity it is of (write it like {cereal: 80, drinks: 30})"},
		{d.Stocks != nil && (d.Stocks.All != nil || d.Stocks.sum() != d.Stock), "stock",
			"its stock is not the sum of those of its commodities (give each under Each, and their sum as Stock)"},
	} {
		if rule.broken {
			c.faultf(p, rule.key, "%s", rule.message)
		}
	}
	if at := d.Location; at != nil && !(math.Abs(at.Latitude) <= 90 && math.Abs(at.Longitude) <= 180) {
		c.faultf(
			p,
			"latitude",
			"latitude %v and longitude %v are no place (give degrees from -90 to 90, and from -180 to 180)",
			at.Latitude,
			at.Longitude,
		)
	}
	if isCandidate && d.Follows != "" {
		c.follows(p, d.Follows)
	}
}

// siteChange checks a candidate that opens or closes something.
func (c *checker) siteChange(p part, k *Candidate, d Details) {
	switch {
	case len(c.s.Line) > 0:
		c.faultf(p, "", "a rework line has nothing to open or close (its candidates replace stations)")
	case d.Opens != "" && d.Closes != "" || k.Replaces != "":
		c.faultf(
			p,
			"",
			"a candidate has only one of opens, closes and replaces (make it two, and tie them with requires)",
		)
	case k.From != "" || k.To != "" || k.TwoWay || !k.Yield.IsZero():
		c.faultf(
			p,
			"from",
			"a candidate that opens or closes something has no from, to, two_way or yield (give each {route} a candidate of its own)",
		)
	case d.Opens != "":
		c.knownNode(p, "opens", "site", d.Opens)
		c.carriage(p, &k.Carriage)
		c.details(p, d, meansNode)
	default:
		if c.resolve(p, "closes", d.Closes) == meansCandidate {
			c.faultf(
				p,
				"closes",
				"it closes %s, which is a candidate (name a {route} or node that exists today)",
				d.Closes,
			)
		}
		if !k.Capacity.isZero() || k.Weight.given() || k.UnitCost.given() || !k.ErrorRate.IsZero() ||
			d != (Details{Closes: d.Closes}) {
			c.faultf(
				p,
				"",
				"a candidate that closes something takes only build_cost, group and requires (remove the rest; the fixed cost that it saves is that of %s)",
				d.Closes,
			)
		}
	}
}

// openers returns, for each node that some candidate opens, the first such candidate.
func (s *Scenario) openers() map[string]string {
	var openers map[string]string
	for _, k := range s.Candidates {
		if site := s.RouteDetails[k.ID].Opens; site != "" && openers[site] == "" {
			put(&openers, site, k.ID)
		}
	}
	return openers
}

// shutSites faults a candidate that upgrades or closes a node which does not stand today.
func (c *checker) shutSites() {
	openers := c.s.openers()
	for i, k := range c.s.Candidates {
		for _, site := range []string{k.Replaces, c.s.RouteDetails[k.ID].Closes} {
			if opener := openers[site]; opener != "" {
				c.faultf(
					c.s.routePart(len(c.s.Routes)+i),
					"",
					"%s does not stand today, since %s opens it (for another size of it, write opens: %s)",
					site,
					opener,
					site,
				)
			}
		}
	}
}

func (c *checker) money() {
	s, top := c.s, part{}
	if err := s.Period.check(); err != nil {
		c.faultf(top, "period", "period %v", err)
	}
	most := int64(cmp.Or(s.Period.perYear(), mostWorkingPeriods))
	if n := s.WorkingPeriods; n.Decimals() > 0 || !n.IsUnlimited() && n.Cmp(Whole(most)) > 0 {
		c.faultf(top, "working_periods", "working_periods is %v (give a whole number from 1 to %d)", n, most)
	}
	if s.Years < 0 || s.Years > limit.Years {
		c.faultf(top, "years", "years is %d (give a whole number from 1 to %d)", s.Years, limit.Years)
	}
	checkFields(c, top, topBindings(), s)
	if len(s.Line) > 0 && (s.ShortageCost.given() || s.Years > 0 || s.DiscountRate != 0) {
		c.faultf(
			top,
			"shortage_cost",
			"a rework line has no total cost, and takes no shortage_cost, years or discount_rate (remove them)",
		)
		return
	}
	var served []string // by the scenario's own figures
	demands := s.SinkDemands()
	for i, k := range s.Commodities {
		var own []string
		for _, d := range demands {
			if d.Commodity == k.ID {
				own = append(own, d.Sink)
			}
		}
		c.shortageCost(part{"commodities", "commodity", i, k.ID}, k.ShortageCost, own, own)
		if !k.ShortageCost.given() {
			served = append(served, own...)
		}
	}
	sinks := s.sinkNames()
	if len(s.Commodities) == 0 {
		served = sinks
	}
	c.shortageCost(top, s.ShortageCost, sinks, slices.Compact(slices.Sorted(slices.Values(served))))
}

// shortageCost checks that a cost names only some sinks, and has a figure for those that need one.
func (c *checker) shortageCost(p part, cost Rate, sinks, needing []string) {
	if cost.All != nil {
		c.finite(p, "shortage_cost", *cost.All)
	}
	if len(cost.Each) == 0 || len(sinks) == 0 {
		return
	}
	for _, sink := range needing {
		if _, given := cost.Each[sink]; !given && cost.All == nil {
			c.faultf(
				p,
				"shortage_cost",
				"shortage_cost has no figure for the sink %q (give each sink one<<, or pass {--shortage-cost} for all>>)",
				sink,
			)
		}
	}
	isSink := make(map[string]bool, len(sinks))
	for _, sink := range sinks {
		isSink[sink] = true
	}
	for _, name := range slices.Sorted(maps.Keys(cost.Each)) {
		c.finite(p, "shortage_cost", cost.Each[name])
		if !isSink[name] {
			c.faultf(
				p,
				"shortage_cost",
				"shortage_cost names %q, which is no sink %s",
				name,
				c.hint(name, func() []string { return sinks }, "remove it"),
			)
		}
	}
}

// sinkNames returns the sinks of the scenario and of its commodities, each once.
func (s *Scenario) sinkNames() []string {
	names := []string{s.Sink}
	for _, t := range s.Sinks {
		names = append(names, t.Node)
	}
	for _, k := range s.Commodities {
		names = append(names, k.Sink)
		for _, t := range k.Sinks {
			names = append(names, t.Node)
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

func (c *checker) randomDemand(p part, key string, r RandomDemand) {
	if r.States != nil {
		c.demandTable(p, key, r.States)
	} else if r.Mean.Add(r.SD.Mul(Whole(normalReach + 1))).IsUnlimited() {
		c.faultf(p, key, "its mean or sd is unlimited, or too large (give numbers, in a larger unit if need be)")
	}
}
