package table

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/limit"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// LogTotals are as in the package scenario.
type LogTotals struct {
	Periods                              int
	Volume, Spend, Refused, ModelRefused float64
}

// laneSums are those of a route, or of all the routes of a carrier.
type laneSums struct {
	tenders, accepted, reported, punctual float64 // shipments
	carried, priced, spend                float64
	tendered                              map[int]float64 // by period
}

func (sums *laneSums) add(s shipment) {
	sums.tenders++
	if s.isRefused {
		return
	}
	sums.accepted++
	sums.carried += s.quantity
	if !math.IsNaN(s.cost) {
		sums.priced += s.quantity
		sums.spend += s.cost
	}
	if s.onTime == good || s.onTime == bad {
		sums.reported++
	}
	if s.onTime == good {
		sums.punctual++
	}
}

func (sums *laneSums) rate() float64 { return sums.spend / cmp.Or(sums.priced, 1) }

// priorTenders is how many tenders the carrier's own share counts for on each of its routes.
const priorTenders = 5

func pulled(successes, trials, carrierSuccesses, carrierTrials float64) float64 {
	if carrierTrials == 0 {
		return 1
	}
	return (successes + priorTenders*carrierSuccesses/carrierTrials) / (trials + priorTenders)
}

func (log *shipmentLog) node(key, text string) tree.Node {
	return tree.NewText(key, text).Placed(log.place(log.header, nil))
}

// addRoutes gives the scenario a route for each origin, destination and carrier. It reports false after a fault.
func (log *shipmentLog) addRoutes(doc *tree.Node) bool {
	log.period = cmp.Or(log.Period, doc.TextOf("period"), "week")
	log.findPeriods()
	all := len(log.shipments)
	log.shipments = slices.DeleteFunc(log.shipments, func(s shipment) bool { return log.ofDate[s.date] < 0 })
	if len(log.shipments) == 0 {
		log.stop(
			nil,
			"the log covers no whole %s with dates that can be read (give a longer one<<, or a shorter {--period}>>)",
			log.period,
		)
	}
	if log.unreadable {
		return false
	}
	log.Reader.period = statement{log.table, log.byKey["date"], log.period}
	log.unit = statement{log.table, log.byKey["quantity"], log.byKey["quantity"].phrase.unit()}
	if c := log.byKey["cost"]; c != nil {
		log.currency = statement{log.table, c, c.phrase.currency()}
	}
	log.byRoute = make([]laneSums, len(log.lanes.values))
	carriers, whole := map[string]*laneSums{}, laneSums{}
	for _, s := range log.shipments {
		sums, carrier := &log.byRoute[s.lane], log.lanes.values[s.lane].carrier
		if sums.tendered == nil {
			sums.tendered = map[int]float64{}
			carriers[carrier] = cmp.Or(carriers[carrier], new(laneSums))
		}
		sums.tendered[log.ofDate[s.date]] += s.quantity
		sums.add(s)
		carriers[carrier].add(s)
		whole.add(s)
	}
	log.hasRefusals = whole.accepted < whole.tenders
	perYear := float64(perYear[log.period]) / float64(len(log.labels))
	totals := &LogTotals{Periods: len(log.labels), Refused: 1 - whole.accepted/whole.tenders}
	for i, sums := range log.byRoute {
		if sums.accepted == 0 {
			totals.ModelRefused += sums.tenders / whole.tenders
			continue
		}
		carrier := carriers[log.lanes.values[i].carrier]
		availability := pulled(sums.accepted, sums.tenders, carrier.accepted, carrier.tenders)
		rate := cmp.Or(sums.rate(), carrier.rate(), whole.rate())
		doc.Extend("routes", log.route(log.lanes.values[i], sums, carrier, availability, rate))
		totals.Spend += rate * sums.carried * perYear
		totals.ModelRefused += (1 - availability) * sums.tenders / whole.tenders
	}
	log.account.Log = totals
	log.sayWhatIsAssumed(all, whole)
	log.conclude("log")
	log.account.Sheets[len(log.account.Sheets)-1].Rows = all + log.unusable.rows
	return !log.unreadable
}

// route returns one with enough vehicles, each of its mean load, for all that was tendered in its busiest period.
func (log *shipmentLog) route(lane logLane, sums laneSums, carrier *laneSums, availability, rate float64) tree.Node {
	route := tree.NewMap("", log.node("from", lane.from), log.node("to", lane.to)).Placed(log.place(log.header, nil))
	set := func(key, text string) {
		if text != "" {
			route.Add(log.node(key, text))
		}
	}
	if lane.carrier+lane.mode != "" {
		set("id", strings.Join(strings.Fields(lane.from+"-"+lane.to+" "+lane.carrier+" "+lane.mode), " "))
	}
	set("carrier", lane.carrier)
	set("mode", lane.mode)
	busiest := slices.Max(slices.Collect(maps.Values(sums.tendered)))
	size := wording.Significant(max(sums.carried/sums.accepted, busiest/limit.Vehicles*1.01), 3)
	load, _ := strconv.ParseFloat(size, 64)
	set("vehicles", wording.Significant(math.Ceil(busiest/load-1e-9), 9))
	set("capacity", size)
	if log.hasRefusals {
		set("availability", wording.Significant(availability, 4))
	}
	if share := pulled(sums.punctual, sums.reported, carrier.punctual, carrier.reported); share < 1 {
		set("on_time", wording.Significant(share, 4))
	}
	if rate > 0 {
		set("unit_cost", wording.Significant(rate, 5))
	}
	return route
}

func (log *shipmentLog) sayWhatIsAssumed(all int, whole laneSums) {
	log.assume(
		"this is a log of %d shipments. Each origin, destination and carrier is one {route}, with enough vehicles "+
			"of its mean load for its busiest %s, at its mean rate",
		all,
		log.period,
	)
	if left := all - len(log.shipments); left > 0 {
		log.assume(
			"%d rows are left out, since their dates cannot be read or the log covers only a part of their %s",
			left,
			log.period,
		)
	}
	if p := log.unusable; p.rows > 0 {
		log.doubt(fault.Place{Line: p.line, Source: log.source},
			"%d rows like this one are left out: they are cancelled, or lack two different ends or a quantity", p.rows)
	}
	if p := log.unpriced; p.rows > 0 {
		log.doubt(
			fault.Place{Line: p.line, Source: log.source},
			"%d rows have no number under %q, but text such as %q, and count at the rate of the others",
			p.rows,
			log.byKey["cost"].header,
			p.example,
		)
	}
	if whole.accepted == whole.tenders && !log.AvailabilityGiven {
		log.doubt(
			log.place(log.header, nil),
			"the log shows no refused load, so no {route} ever fails (say how often a load is accepted, as in {--availability} 95%%)",
		)
	}
}

// A siteFlow is what a site sent and received in all, of one product or of all.
type siteFlow struct{ sent, received float64 }

// balance is how far a site's two flows may differ for it to count as one that passes goods on.
const balance = 0.25

func (f siteFlow) isSource() bool { return f.sent-f.received > balance*f.sent }
func (f siteFlow) isSink() bool   { return f.received-f.sent > balance*f.received }

// mostLogProducts is the most products of a log that are told apart.
const mostLogProducts = 8

// keepsProducts reports whether they become commodities.
func (log *shipmentLog) keepsProducts(doc *tree.Node) bool {
	c, count := log.byKey["commodity"], len(log.products.values)
	switch {
	case count < 2 || log.Products == SumProducts:
		return false
	case doc.Get("sinks") != nil || doc.Get("sources") != nil || doc.Get("commodities") != nil:
	case log.Products != "" || count <= mostLogProducts && count*len(log.lanes.values) <= 3000:
		log.assume("each %q is a product of its own<< (to add them up, pass %s)>>", c.header,
			wording.Offer("Add the products up", "products", SumProducts))
		return true
	}
	log.assume("the %d products under %q are added up", count, c.header)
	return false
}

// addTerminals gives the scenario the sources and sinks that no other sheet has, and each period's demands as a history.
func (log *shipmentLog) addTerminals(doc *tree.Node) {
	type terminal struct {
		site    string
		product int32
	}
	isKept := log.keepsProducts(doc)
	var order numbering[terminal]
	var flows []siteFlow
	var receipts []map[int]float64
	at := func(site string, s shipment) int32 {
		if !isKept {
			s.product = 0
		}
		i := order.of(terminal{site, s.product}, func(t terminal) terminal { return t })
		if int(i) == len(flows) {
			flows, receipts = append(flows, siteFlow{}), append(receipts, map[int]float64{})
		}
		return i
	}
	for _, s := range log.shipments {
		if lane := log.lanes.values[s.lane]; !s.isRefused {
			from, to := at(lane.from, s), at(lane.to, s)
			flows[from].sent += s.quantity
			flows[to].received += s.quantity
			receipts[to][log.ofDate[s.date]] += s.quantity
		}
	}
	hasSources := doc.Get("sources") != nil || doc.Get("source") != nil
	hasSinks := doc.Get("sinks") != nil || doc.Get("sink") != nil || doc.Get("commodities") != nil
	records := &Records{Doc: tree.NewMap("").Placed(fault.Place{Source: log.source}), Periods: log.labels, Dated: true}
	periods := float64(len(log.labels))
	for i, t := range order.values {
		f, product := flows[i], ""
		if isKept {
			product = cmp.Or(log.products.values[t.product], "other")
		}
		switch {
		case f.isSource() && !hasSources:
			supply := "unlimited"
			if f.received > 0 { // it makes some of what it sends
				supply = wording.Significant(2*(f.sent-f.received)/periods, 3)
			}
			mappingOf(log.ownerOf(doc, product), "sources", records.Doc.At).Add(log.node(t.site, supply))
		case f.isSink():
			log.account.Log.Volume += (f.received - f.sent) / periods * float64(perYear[log.period])
			if usual := doc.Get("sinks"); doc.Get("seasons") != nil && usual != nil && usual.Get(t.site) == nil {
				usual.Add(log.node(t.site, wording.Significant((f.received-f.sent)/periods, 5)))
				log.assume("a {sink} that the forecast lacks keeps its mean demand in the log")
			} else if !hasSinks {
				mean := log.node(t.site, wording.Significant((f.received-f.sent)/periods, 5))
				mappingOf(log.ownerOf(doc, product), "sinks", records.Doc.At).Add(mean)
				log.record(records, t.site, product, receipts[i], 1-f.sent/f.received)
			}
		}
	}
	if len(records.Series) > 0 {
		log.history = records
		log.assume(
			"sites that mostly send are sources, those that mostly receive are {sinks}, and each %s's demands are replayed",
			log.period,
		)
	}
}

// ownerOf returns the commodity of a product, or for "" the scenario.
func (log *shipmentLog) ownerOf(doc *tree.Node, product string) *tree.Node {
	if product == "" {
		return doc
	}
	if doc.Get("whole_units") == nil {
		doc.Add(log.node("whole_units", "false"))
	}
	is := func(c tree.Node) bool { return c.TextOf("id") == product }
	if !slices.ContainsFunc(doc.ItemsOf("commodities"), is) {
		doc.Extend("commodities", tree.NewMap("", log.node("id", product)).Placed(log.place(log.header, nil)))
	}
	all := doc.ItemsOf("commodities")
	return &all[slices.IndexFunc(all, is)]
}

// record adds a sink's demands: the share of what it received that it kept.
func (log *shipmentLog) record(records *Records, sink, product string, received map[int]float64, kept float64) {
	series := &Series{Records: make([]Record, len(log.labels))}
	index := map[string]int32{}
	for period := range series.Records {
		text := wording.Significant(received[period]*kept, 4)
		value, isKnown := index[text]
		if !isKnown {
			value = int32(len(records.Values))
			index[text], records.Values = value, append(records.Values, log.node("demand", text))
		}
		series.Records[period] = Record{int32(period), value, log.header.Line}
	}
	position := log.node("capacity", strconv.Itoa(len(records.Series)))
	records.Doc.Extend(
		"demands",
		tree.NewMap("", log.node("id", sink), log.node("commodity", product), position).Placed(position.At),
	)
	records.Series = append(records.Series, series)
}
