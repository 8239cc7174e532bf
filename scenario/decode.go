package scenario

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// formatVersion is the newest version of the scenario file that this release reads.
const formatVersion = 1

var (
	scenarioKeys  = schema.Names(schema.Top)
	routeKeys     = schema.Names(schema.Route)
	candidateKeys = schema.Names(schema.Candidate)
	nodeKeys      = schema.Names(schema.Node)
	eventKeys     = schema.Names(schema.Event)
	commodityKeys = schema.Names(schema.Commodity)
	seasonKeys    = schema.Names(schema.Season)
	limitKeys     = schema.Names(schema.Limits)
	stationKeys   = schema.Names(schema.Station)
)

// scenario reads a whole file, and applies the options to it.
func (d *decoder) scenario(doc *tree.Node) *Scenario {
	d.keys(doc, scenarioKeys)
	d.missingCapacities(doc)
	s := &Scenario{
		Sources:     d.sources(doc),
		Sink:        d.name(doc.Get("sink")),
		Demand:      d.demand(doc.Get("demand")),
		Routes:      each(d, doc.Get("routes"), "route", d.route),
		Nodes:       each(d, doc.Get("nodes"), "node", d.node),
		Events:      each(d, doc.Get("events"), "event", d.event),
		Commodities: each(d, doc.Get("commodities"), "commodity", d.commodity),
		Limits:      d.limits(doc.Get("limits")),
		Line:        each(d, doc.Get("line"), "station", d.station),
	}
	s.Sinks, s.RandomDemands = d.sinks(doc.Get("sinks"))
	s.Divisible = !d.boolean(doc.Get("whole_units"), true)
	s.Seasons = each(d, doc.Get("seasons"), "season", func(n *tree.Node) Season { return d.season(n, s) })
	if n := doc.Get("limits").Get("lead_time"); n != nil {
		s.LeadTime = new(d.amount(n, "lead_time", Amount{}))
	}
	decodeFields(d, doc, topBindings(), s)
	d.money(s, doc)
	d.candidates(s, doc.Get("candidates"))
	s.makeUpIDs()
	d.allDetails(s, doc)
	if d.records != nil {
		d.history(s, doc, d.records)
	}
	d.splitIntoVehicles(s)
	d.override(s)
	s.nameStocks()
	d.yearlyEvents(s, doc.ItemsOf("events"))
	d.spotRates(s, doc.ItemsOf("routes"))
	d.commodityDemands(s, doc.Get("commodities"))
	if d.opts.Availability != nil && d.assumed == 0 {
		d.log.Warnf(fault.Place{}, "{--availability} changes nothing, since every {route} has probabilities of its own")
	}
	return s
}

// knownVersion reports whether this release can read a file. A newer one is not checked further,
// since its keys may mean anything.
func knownVersion(doc *tree.Node, log *fault.Log) bool {
	n := doc.Get("version")
	if n == nil {
		return true
	}
	version, err := strconv.ParseFloat(names.Clean(n.Text), 64)
	switch {
	case err == nil && version == formatVersion:
		return true
	case err == nil && version > formatVersion:
		log.Addf(
			n.At,
			"the file is of version %s, and this surelane reads version %d (install a newer one)",
			n.Text,
			formatVersion,
		)
	default:
		log.Addf(n.At, "version %q is not known (write %d, or leave it out)", n.Text, formatVersion)
	}
	return false
}

func (d *decoder) sources(doc *tree.Node) []Terminal {
	one, several := doc.Get("source"), doc.Get("sources")
	if one != nil && several != nil {
		d.faultf(several, "source and sources are both given (keep one of them)")
	}
	if several == nil {
		if name := d.name(one); name != "" {
			return []Terminal{{name, Unlimited()}}
		}
		return nil
	}
	if several.Kind != tree.List {
		return d.named(several, "supply", d.amount)
	}
	var list []Terminal
	for _, name := range d.nameList(several) {
		list = append(list, Terminal{name, Unlimited()})
	}
	return list
}

// nameList reads a list of names, or one name.
func (d *decoder) nameList(n *tree.Node) []string {
	if n == nil {
		return nil
	}
	if n.Kind != tree.List {
		return []string{d.name(n)}
	}
	var list []string
	for _, item := range n.Items {
		item.Key = "each item of " + n.Key
		list = append(list, d.name(&item))
	}
	return list
}

// lacksCapacity reports whether n is a new route that states no capacity.
func lacksCapacity(n *tree.Node) bool {
	return n.Kind == tree.Map && n.Get("capacity") == nil && n.Get("joint_capacity") == nil &&
		n.Get("replaces") == nil &&
		!changesSite(n)
}

func changesSite(n *tree.Node) bool { return n.Get("opens") != nil || n.Get("closes") != nil }

// missingCapacities applies Options.MissingCapacity to the tree.
func (d *decoder) missingCapacities(doc *tree.Node) {
	if d.opts.MissingCapacity == "" {
		return
	}
	var lacking []string
	for _, list := range []*tree.Node{doc.Get("routes"), doc.Get("candidates")} {
		if list == nil {
			continue
		}
		var kept []tree.Node
		for _, item := range list.Items {
			d.item = &item
			if lacksCapacity(&item) {
				lacking = append(lacking, d.subject())
				if d.opts.MissingCapacity == skipRoute {
					continue
				}
				item.Items = slices.DeleteFunc(
					slices.Clone(item.Items),
					func(n tree.Node) bool { return n.Key == "capacity" },
				)
				item.Add(tree.NewText("capacity", d.opts.MissingCapacity).Placed(item.At))
			}
			kept = append(kept, item)
		}
		list.Items = kept
	}
	if fate := "get the capacity " + d.opts.MissingCapacity; len(lacking) > 0 {
		if d.opts.MissingCapacity == skipRoute {
			fate = "are left out"
		}
		d.log.Warnf(fault.Place{}, "routes without a capacity %s: %s", fate, fault.Some(lacking))
	}
}

func (d *decoder) route(n *tree.Node) Route {
	if !d.keys(n, routeKeys) {
		return Route{}
	}
	return d.newRoute(n)
}

func (d *decoder) newRoute(n *tree.Node) Route {
	r := Route{
		ID:       d.name(n.Get("id")),
		From:     d.name(n.Get("from")),
		To:       d.name(n.Get("to")),
		TwoWay:   d.boolean(n.Get("two_way"), false),
		Carriage: d.carriage(n, Carriage{}),
	}
	if lacksCapacity(n) {
		d.faultf(n, "no capacity is given (add one<<, or pass {--missing-capacity} with skip, unlimited or a number>>)")
	}
	if !changesSite(n) {
		d.assumeAvailability(n, &r.Capacity)
	}
	return r
}

// assumeAvailability applies Options.Availability to a capacity that n gives without probabilities.
func (d *decoder) assumeAvailability(n *tree.Node, c *Capacity) {
	if d.opts.Availability != nil && c.vehicles > 0 && n.Get("capacity") != nil && n.Get("availability") == nil {
		c.availability = *d.opts.Availability
		d.assumed++
	}
}

func (d *decoder) node(n *tree.Node) Node {
	if !d.keys(n, nodeKeys) {
		return Node{}
	}
	return Node{
		ID:        d.name(n.Get("id")),
		NoThrough: !d.boolean(n.Get("through"), true),
		Carriage:  d.carriage(n, Carriage{}),
	}
}

func (d *decoder) event(n *tree.Node) Event {
	if !d.keys(n, eventKeys) {
		return Event{}
	}
	e := Event{
		ID:             d.name(n.Get("id")),
		CapacityFactor: byName(d.named(n.Get("capacity_factor"), "capacity_factor", d.share)),
	}
	switch p, perYear := n.Get("probability"), n.Get("per_year"); {
	case p != nil && perYear != nil:
		d.faultf(perYear, "probability and per_year are both given (keep one of them)")
	case p != nil:
		e.Probability = d.probability(p, "probability")
	case perYear == nil:
		d.faultf(n, "no probability is given (add one, such as probability: 0.03, or per_year: 0.5)")
	}
	return e
}

// yearlyEvents gives each event that has per_year its probability, once the period is known.
func (d *decoder) yearlyEvents(s *Scenario, items []tree.Node) {
	for i := range s.Events {
		e, n := &s.Events[i], items[i].Get("per_year")
		if n == nil {
			continue
		}
		d.kind, d.item = "event", &items[i]
		times, length := d.amount(n, "per_year", Amount{}), cmp.Or(s.EventLengths[e.ID], Whole(1))
		e.Probability = times.Float() * length.Float() / float64(s.PeriodsPerYear())
		switch {
		case s.Period == "":
			d.faultf(
				n,
				"per_year needs to know how long a period is (add period: week or the like<<, or pass {--period}>>)",
			)
		case !isProbability(e.Probability):
			d.faultf(
				n,
				"%v times a year for %v periods is more than the whole year (check per_year and outage_length)",
				times,
				length,
			)
		}
		e.Probability = min(1, max(0, e.Probability))
	}
	d.kind, d.item = "", nil
}

func (d *decoder) commodity(n *tree.Node) Commodity {
	if !d.keys(n, commodityKeys) {
		return Commodity{}
	}
	c := Commodity{
		ID:           d.name(n.Get("id")),
		Demand:       d.amount(n.Get("demand"), "demand", Amount{}),
		Source:       d.name(n.Get("source")),
		Sink:         d.name(n.Get("sink")),
		ShortageCost: d.rate(n.Get("shortage_cost"), Rate{}),
	}
	if n.Get("sources") != nil {
		c.Source, c.Sources = "", d.sources(n)
	}
	c.Sinks, c.RandomDemands = d.sinks(n.Get("sinks"))
	return c
}

// commodityDemands settles what the value cannot show: whether a demand of zero was left out.
func (d *decoder) commodityDemands(s *Scenario, list *tree.Node) {
	for i := range s.Commodities {
		c := &s.Commodities[i]
		d.kind, d.item = "commodity", &list.Items[i]
		given := d.item.Get("demand")
		supplied := d.opts.Demand != nil && len(s.Commodities) == 1 && len(c.Sinks) <= 1
		switch {
		case len(c.Sinks) > 0:
			if total := sumOf(c.Sinks); given != nil && c.Demand != total && !supplied {
				d.faultf(
					given,
					"its demand is %v, but its sinks need %v in all (leave the demand out)",
					c.Demand,
					total,
				)
			}
			c.Demand = Amount{}
		case given == nil && !supplied && len(s.Sinks) == 0 && d.item.Kind == tree.Map:
			d.faultf(d.item, "no demand is given (add one, such as demand: 3)")
		}
	}
}

func (d *decoder) limits(n *tree.Node) Limits {
	var l Limits
	if n == nil || !d.keys(n, limitKeys) {
		return l
	}
	if cost := n.Get("transport_cost"); cost != nil {
		l.TransportCost = new(d.amount(cost, "transport_cost", Amount{}))
	}
	if rate := n.Get("error_rate"); rate != nil {
		l.ErrorRate = new(d.share(rate, "error_rate", Amount{}))
	}
	return l
}

func (d *decoder) station(n *tree.Node) Station {
	if !d.keys(n, stationKeys) {
		return Station{}
	}
	s := Station{
		ID:       d.name(n.Get("id")),
		Yield:    d.share(n.Get("yield"), "yield", Whole(1)),
		ReworkTo: d.name(n.Get("rework_to")),
	}
	if joint := n.Get("joint_capacity"); joint != nil {
		s.Capacity = d.joint(joint)
	}
	return s
}
