package scenario

import (
	"strings"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// spotMode is the mode of the routes of the spot market.
const spotMode = "spot"

// IsSpot reports whether a route is one of the spot market.
func (d Details) IsSpot() bool { return strings.EqualFold(d.Mode, spotMode) }

// spotRates notes those that the routes have.
func (d *decoder) spotRates(s *Scenario, items []tree.Node) {
	d.spot = map[string]Amount{}
	for i := range min(len(items), len(s.Routes)) { // a history may have added some
		if n := items[i].Get("spot_rate"); n != nil {
			d.kind, d.item = "route", &items[i]
			rate := d.amount(n, "spot_rate", Amount{})
			if rate.IsUnlimited() {
				d.faultf(n, "spot_rate cannot be unlimited (give a cost for each unit, or leave it out)")
			}
			d.spot[s.Routes[i].ID] = rate
		}
	}
	d.kind, d.item = "", nil
}

// A pairing is the existing routes from one node to another.
type pairing struct {
	from, to string
	routes   []*Route
}

// pairings returns those of the scenario, but for any that has a spot route already.
func (s *Scenario) pairings() (all []*pairing) {
	byEnds, hasSpot := map[[2]string]*pairing{}, map[[2]string]bool{}
	directions := func(r *Route) [][2]string {
		if r.TwoWay {
			return [][2]string{{r.From, r.To}, {r.To, r.From}}
		}
		return [][2]string{{r.From, r.To}}
	}
	for i := range s.Routes {
		for _, ends := range directions(&s.Routes[i]) {
			hasSpot[ends] = hasSpot[ends] || s.RouteDetails[s.Routes[i].ID].IsSpot()
		}
	}
	for i := range s.Routes {
		for _, ends := range directions(&s.Routes[i]) {
			if hasSpot[ends] || ends[0] == ends[1] {
				continue
			}
			if byEnds[ends] == nil {
				byEnds[ends] = &pairing{from: ends[0], to: ends[1]}
				all = append(all, byEnds[ends])
			}
			byEnds[ends].routes = append(byEnds[ends].routes, &s.Routes[i])
		}
	}
	return all
}

func larger(a, b Amount) Amount {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

// highestCost returns the highest of the pairing's unit costs for each commodity, times a factor.
func (c *pairing) highestCost(factor Amount) Rate {
	highest := func(commodity string) (cost Amount) {
		for _, r := range c.routes {
			cost = larger(cost, r.UnitCost.For(commodity, Amount{}))
		}
		return cost.Mul(factor)
	}
	rate := Rate{All: new(highest(""))}
	for _, r := range c.routes {
		for commodity := range r.UnitCost.Each {
			if rate.Each == nil {
				rate.Each = map[string]Amount{}
			}
			rate.Each[commodity] = highest(commodity)
		}
	}
	return rate
}

// spotCost returns what a pairing's spot route costs, or false if it has none.
func (d *decoder) spotCost(c *pairing) (Rate, bool) {
	var quoted *Amount
	for _, r := range c.routes {
		if rate, ok := d.spot[r.ID]; ok && (quoted == nil || rate.Cmp(*quoted) > 0) {
			quoted = &rate
		}
	}
	switch {
	case quoted != nil:
		return Rate{All: quoted}, true
	case d.opts.SpotPremium != nil:
		return c.highestCost(d.opts.SpotPremium.Add(Whole(1))), true
	}
	return Rate{}, false
}

// addSpotMarket adds its routes to a valid scenario. Each is as slow and does as much damage as the worst beside it.
func (d *decoder) addSpotMarket(s *Scenario) {
	if len(d.spot) == 0 && d.opts.SpotPremium == nil {
		return
	}
	uses := map[string]int{}
	for i := range len(s.Routes) + len(s.Candidates) {
		uses[s.routeAt(i).ID] = 1
	}
	var spot []Route
	var highest Amount
	for _, c := range s.pairings() {
		cost, ok := d.spotCost(c)
		if !ok {
			continue
		}
		route, details := Route{
			ID:   freeID(c.from+"-"+c.to+"-spot", uses),
			From: c.from,
			To:   c.to,
		}, Details{
			Mode: spotMode,
		}
		uses[route.ID] = 1
		route.UnitCost, highest = cost, larger(highest, *cost.All)
		for _, rate := range cost.Each {
			highest = larger(highest, rate)
		}
		for _, r := range c.routes {
			route.ErrorRate = larger(route.ErrorRate, r.ErrorRate)
			details.TransitTime = larger(details.TransitTime, s.RouteDetails[r.ID].TransitTime)
		}
		spot = append(spot, route)
		put(&s.RouteDetails, route.ID, details)
	}
	s.Routes = append(s.Routes, spot...)
	d.checkSpotMarket(s, len(spot), highest)
}

func (d *decoder) checkSpotMarket(s *Scenario, routes int, highest Amount) {
	const timesSpot = 10
	switch {
	case routes == 0:
		d.log.Warnf(
			fault.Place{},
			"the spot market adds nothing, since every {route} has a spot {route} beside it already",
		)
	case highest.IsZero():
		d.log.Addf(
			fault.Place{},
			"{--spot-premium} is a share of the {routes}' costs, and none has any (give each a cost for each unit)",
		)
	case !s.HasShortageCost():
		s.ShortageCost.All = new(highest.Mul(Whole(timesSpot)))
		d.log.Warnf(
			fault.Place{},
			"a unit that not even the spot market can deliver is taken to cost %v, ten times the highest spot rate (give your own with {--shortage-cost})",
			s.ShortageCost.All,
		)
	}
}
