package optimize

import (
	"fmt"
	"math"

	"github.com/surelane/surelane/scenario"
)

// A point is where a node lies, on a square of 1,000 km.
type point struct{ x, y float64 }

func (d dice) point() point { return point{1000 * d.Float64(), 1000 * d.Float64()} }

func (a point) rate(b point, perKm float64) scenario.Rate {
	return scenario.Rate{All: sum(5 + int(perKm*math.Hypot(a.x-b.x, a.y-b.y)))}
}

// firm returns plants, depots that storms shut, sites to open in two sizes, and stores whose demands vary. Each store
// has a lane from one depot, and candidates from some others.
func (d dice) firm(depots, stores int) *scenario.Scenario {
	const offers = 4
	s := &scenario.Scenario{
		Period: scenario.Week, ShortageCost: scenario.Rate{All: sum(400)},
		RandomDemands: map[string]scenario.RandomDemand{},
		RouteDetails:  map[string]scenario.Details{}, NodeDetails: map[string]scenario.Details{},
	}
	at, size := map[string]point{}, 30*stores/depots
	lane := func(from, to string, vehicles int, perKm float64) scenario.Route {
		r := scenario.Route{ID: fmt.Sprint("r", len(s.Routes)+len(s.Candidates)), From: from, To: to}
		r.Capacity, r.UnitCost = scenario.Fleet(
			vehicles,
			whole(12),
			0.85+0.01*float64(d.IntN(13)),
		), at[from].rate(
			at[to],
			perKm,
		)
		return r
	}
	offer := func(r scenario.Route, cost int) {
		s.Candidates = append(s.Candidates, scenario.Candidate{Route: r, BuildCost: whole(cost)})
	}
	plants := 1 + depots/3
	for i := range plants {
		plant := fmt.Sprint("plant", i)
		at[plant] = d.point()
		s.Sources = append(s.Sources, scenario.Terminal{Node: plant, Amount: whole(45 * stores / plants)})
	}
	for i := range 2 * depots {
		hub := fmt.Sprint("hub", i)
		at[hub] = d.point()
		shut := map[string]scenario.Amount{hub: {}}
		s.Events = append(s.Events, scenario.Event{ID: "storm at " + hub, Probability: 0.02, CapacityFactor: shut})
		offer(lane(d.oneOf("plant", plants), hub, size/12+1, 0.05), 10_000)
		if i < depots {
			s.Nodes = append(s.Nodes, scenario.Node{ID: hub, Carriage: scenario.Carriage{Capacity: fixed(whole(size))}})
			s.Routes = append(s.Routes, lane(fmt.Sprint("plant", i%plants), hub, size/12+1, 0.05))
			continue
		}
		for times := 1; times <= 2; times++ {
			site := scenario.Route{
				ID:       fmt.Sprint(hub, " size ", times),
				Carriage: scenario.Carriage{Capacity: fixed(whole(times * size / 2))},
			}
			s.RouteDetails[site.ID] = scenario.Details{Opens: hub, FixedCost: whole(100 * size * (1 + times))}
			offer(site, 20_000)
		}
	}
	for i := range stores {
		store, mean := fmt.Sprint("store", i), 12+d.IntN(25)
		at[store] = d.point()
		s.Sinks = append(s.Sinks, scenario.Terminal{Node: store, Amount: whole(mean)})
		s.RandomDemands[store] = scenario.RandomDemand{States: []scenario.State{
			{
				Amount:      whole(mean - 6),
				Probability: 0.25,
			}, {Amount: whole(mean), Probability: 0.5}, {Amount: whole(mean + 6), Probability: 0.25},
		}}
		s.Routes = append(s.Routes, lane(fmt.Sprint("hub", i%depots), store, mean/12+1, 0.1))
		for range offers {
			offer(lane(d.oneOf("hub", 2*depots), store, 1+d.IntN(3), 0.1), 2000+100*d.IntN(50))
		}
	}
	return s
}

// withProducts splits a firm's demands among some products, each of which one plant does not make, in two seasons.
func withProducts(s *scenario.Scenario, products int) *scenario.Scenario {
	own := *s
	own.Sinks, own.RandomDemands, own.Divisible = nil, nil, true
	for p := range products {
		c := scenario.Commodity{ID: fmt.Sprint("product", p), RandomDemands: map[string]scenario.RandomDemand{}}
		for i, t := range s.Sources {
			if len(s.Sources) == 1 || i != p%len(s.Sources) {
				c.Sources = append(c.Sources, t)
			}
		}
		for _, t := range s.Sinks {
			mean := max(2, int(t.Amount.Float())/products)
			c.Sinks = append(c.Sinks, scenario.Terminal{Node: t.Node, Amount: whole(mean)})
			c.RandomDemands[t.Node] = scenario.RandomDemand{States: []scenario.State{
				{Amount: whole(mean - 1), Probability: 0.5}, {Amount: whole(mean + 1), Probability: 0.5},
			}}
		}
		own.Commodities = append(own.Commodities, c)
	}
	own.Seasons = []scenario.Season{
		{ID: "quiet", Periods: whole(39), Percent: sum(90)},
		{ID: "peak", Periods: whole(13), Percent: sum(130)},
	}
	return &own
}

// locations returns a location problem: every site can serve every customer, and is open with the given chance.
func (d dice) locations(sites, customers int, availability float64) *scenario.Scenario {
	s := &scenario.Scenario{ShortageCost: scenario.Rate{All: sum(5000)}, RouteDetails: map[string]scenario.Details{}}
	at := make([]point, customers)
	for j := range at {
		at[j] = d.point()
		s.Sinks = append(s.Sinks, scenario.Terminal{Node: fmt.Sprint("c", j), Amount: whole(5 + d.IntN(30))})
	}
	for i := range sites {
		site, here := fmt.Sprint("w", i), d.point()
		s.Sources = append(s.Sources, scenario.Terminal{Node: site, Amount: scenario.Unlimited()})
		open := scenario.Route{
			ID:       "open " + site,
			Carriage: scenario.Carriage{Capacity: scenario.Fleet(1, whole(7*customers), availability)},
		}
		s.RouteDetails[open.ID] = scenario.Details{Opens: site}
		s.Candidates = append(
			s.Candidates,
			scenario.Candidate{Route: open, BuildCost: whole(customers * (300 + d.IntN(200)))},
		)
		for j := range at {
			r := scenario.Route{ID: fmt.Sprint(site, "-", j), From: site, To: s.Sinks[j].Node}
			r.UnitCost = here.rate(at[j], 1)
			s.Routes = append(s.Routes, r)
		}
	}
	return s
}

// shipments returns a multicommodity design problem in which every route is a candidate, and nothing is random.
func (d dice) shipments(nodes, routes, goods int) *scenario.Scenario {
	s := &scenario.Scenario{ShortageCost: scenario.Rate{All: sum(10_000)}, Divisible: true}
	pair := func() (string, string) {
		from := d.IntN(nodes)
		return fmt.Sprint("n", from), fmt.Sprint("n", (from+1+d.IntN(nodes-1))%nodes)
	}
	for i := range routes {
		r := scenario.Route{ID: fmt.Sprint("a", i)}
		r.From, r.To = pair()
		if i < nodes { // a ring, so that everything can be delivered
			r.From, r.To = fmt.Sprint("n", i), fmt.Sprint("n", (i+1)%nodes)
		}
		r.Capacity, r.UnitCost.All = fixed(whole(10+d.IntN(10*goods))), sum(1+d.IntN(20))
		s.Candidates = append(s.Candidates, scenario.Candidate{Route: r, BuildCost: whole(50 + d.IntN(300))})
	}
	for g := range goods {
		c := scenario.Commodity{ID: fmt.Sprint("k", g), Demand: whole(3 + d.IntN(12))}
		c.Source, c.Sink = pair()
		s.Commodities = append(s.Commodities, c)
	}
	return s
}
