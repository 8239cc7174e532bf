package propose

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/globe"
	"github.com/surelane/surelane/scenario"
)

// A network is today's, with what it carries in an average period.
type network struct {
	sites  []*site
	byName map[string]*site
	lanes  []*lane
	joined map[[2]*site]*lane // nil for two sites that only a candidate or the spot market joins
}

type site struct {
	name     string
	place    *globe.Point
	isSource bool
	sends    bool
	inbound  []flow
	received float64
	unmet    float64 // of its own demand
	price    float64 // what it costs to bring a unit there today, on average
}

type flow struct {
	from         *site
	volume, cost float64
}

// A lane is all the routes from one site to another, but for the spot market's.
type lane struct {
	from, to *site
	mode     string
	km       float64 // 0 if it is not known
	volume   float64
	// These are of its route with the most capacity, but the rate is the mean by capacity.
	load, share, onTime, rate float64
	capacity, largest         float64
}

func newNetwork(s *scenario.Scenario, usage *evaluate.Usage) *network {
	n := &network{byName: map[string]*site{}, joined: map[[2]*site]*lane{}}
	carried := map[string]evaluate.Use{}
	for _, c := range usage.Routes {
		carried[c.ID] = c.Use
	}
	for _, r := range s.Routes {
		from, to, use := n.site(s, r.From), n.site(s, r.To), carried[r.ID]
		from.sends = true
		to.inbound = append(to.inbound, flow{from, use.Volume.Value, use.Cost.Value})
		to.received += use.Volume.Value
		if details := s.RouteDetails[r.ID]; !details.IsSpot() {
			n.lane(from, to).add(r, details, use)
		}
	}
	for _, c := range s.Candidates {
		if ends := [2]*site{n.byName[c.From], n.byName[c.To]}; n.joined[ends] == nil {
			n.joined[ends] = nil
		}
	}
	sources := slices.Clone(s.Sources)
	for _, c := range s.Commodities {
		sources = append(append(sources, scenario.Terminal{Node: c.Source}), c.Sources...)
	}
	for _, t := range sources {
		if at := n.byName[t.Node]; at != nil {
			at.isSource = true
		}
	}
	for _, k := range usage.Sinks {
		if at := n.byName[k.Sink]; at != nil {
			at.unmet = k.Demand * (1 - k.FillRate.Value)
		}
	}
	n.findPrices()
	return n
}

func (n *network) site(s *scenario.Scenario, name string) *site {
	if n.byName[name] == nil {
		n.byName[name] = &site{name: name, place: (*globe.Point)(s.NodeDetails[name].Location)}
		n.sites = append(n.sites, n.byName[name])
	}
	return n.byName[name]
}

func (n *network) lane(from, to *site) *lane {
	ends := [2]*site{from, to}
	if n.joined[ends] == nil {
		n.joined[ends] = &lane{from: from, to: to, km: distance(from, to)}
		n.lanes = append(n.lanes, n.joined[ends])
	}
	return n.joined[ends]
}

func distance(a, b *site) float64 {
	if a.place == nil || b.place == nil {
		return 0
	}
	return max(1, a.place.Distance(*b.place))
}

func (l *lane) add(r scenario.Route, details scenario.Details, use evaluate.Use) {
	const plenty = 1e12 // stands for an unlimited capacity
	var mean, step, top float64
	for _, state := range r.Capacity.States() {
		amount := min(state.Amount.Float(), plenty)
		mean += state.Probability * amount
		step, top = cmp.Or(step, amount), max(top, amount)
	}
	if top == 0 {
		return
	}
	rate := r.UnitCost.For("", scenario.Amount{}).Float()
	if rate == 0 && use.Volume.Value > 0 { // it differs by commodity
		rate = use.Cost.Value / use.Volume.Value
	}
	l.volume += use.Volume.Value
	l.rate = (l.rate*l.capacity + rate*top) / (l.capacity + top)
	l.capacity += top
	if top > l.largest {
		l.largest, l.mode, l.share = top, details.Mode, mean/top
		l.load, l.onTime = math.Mod(step, plenty), cmp.Or(details.OnTime, new(scenario.Whole(1))).Float()
	}
}

// findPrices passes the mean cost of a unit down the flows. A few rounds settle a network of a few tiers.
func (n *network) findPrices() {
	const rounds = 12
	for range rounds {
		for _, at := range n.sites {
			spend := 0.0
			for _, f := range at.inbound {
				spend += f.cost + f.volume*f.from.price
			}
			if at.received > 0 {
				at.price = spend / at.received
			}
		}
	}
}

// saving returns what a site would save in a period if it could have goods at a price. Those would take the place of
// each supply that costs more, so a backup that is seldom used and expensive counts at its own price.
func (at *site) saving(price float64) (saved float64) {
	for _, f := range at.inbound {
		saved += max(0, f.cost+f.volume*(f.from.price-price))
	}
	return saved
}

// supplies reports whether a site has goods to send on a new lane.
func (at *site) supplies() bool { return at.sends && (at.isSource || at.received > 0) }

// hasOneSupplier reports whether all that a site receives comes from one other.
func (at *site) hasOneSupplier() bool {
	return !slices.ContainsFunc(at.inbound, func(f flow) bool { return f.from != at.inbound[0].from })
}
