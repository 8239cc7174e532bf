package scenario

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/limit"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/table"
)

// Options supply what a file leaves out and settle what it leaves open. The zero value reads a
// complete scenario. Messages name each option by its flag.
type Options struct {
	// Source (--source) stands in place of the file's sources. It is the name of a node or, if no
	// node has that very name, a list such as "A,B" or "A=5,B=unlimited".
	Source string
	// Sink (--sink) stands in place of the file's sinks: a name, or a list such as "Paris=4,Lyon=3".
	Sink string
	// Demand (--demand) stands in place of the file's. It is ignored where there are several sinks
	// or commodities.
	Demand *Amount
	// Availability (--availability) is the probability that a route or candidate is open, for those
	// to which the file gives no probabilities. Nil leaves them certain.
	Availability *float64
	// Normalize (--normalize) scales each distribution to sum to 1, whatever it sums to.
	Normalize bool
	// Candidates (--candidates) is the path of a second file, whose routes all become candidates.
	Candidates string
	// Columns (--column from=Ship-from) gives the header of a table's column, or the name of a
	// GraphML attribute, for each key whose usual names the file does not use. An empty header
	// ignores the column that would have the key. A key such as "Plants.supply" holds for one sheet.
	Columns map[string]string
	// IgnoredColumns (--column ignore=Manager) are the headers of columns that are not to be read.
	IgnoredColumns []string
	// Units (--unit "Rate=EUR/t/km") gives the unit of a column by its header, in place of what that says.
	Units map[string]string
	// Values (--value Quoted=candidate) says what a text in a column of categories means: existing, candidate or ignore
	// for a status; plant, depot or customer for a kind of site; yes or no for a switch; a number for a grade.
	Values map[string]string
	// Products (--products) is "sum" to add up the rows that a sheet of sites has for each product. Empty or "keep"
	// makes them commodities.
	Products string
	// Matrix (--matrix) says what the cells of a from-to matrix are: "capacity", which is the default, or "unit_cost".
	Matrix string
	// Surcharge (--surcharge) is a share that is added to the rates of each table that has no column of surcharges.
	Surcharge *Amount
	// Strict (--strict) makes a fault of each doubt about a table that changes the figures much, which is otherwise a
	// warning.
	Strict bool
	// Locate (--locate) finds the coordinates of the nodes that lack them, from names, ZIP codes and port codes.
	Locate bool
	// Places (--place "Springfield=Springfield, IL") says for some nodes which town or code to look up.
	Places map[string]string
	// Decimal (--decimal) is "point" or "comma": the decimal mark of a table. Empty lets the table tell.
	Decimal string
	// Encoding (--encoding) is that of a text file with no byte-order mark, such as "windows-1250".
	// Empty means Unicode, or else Windows-1252 with a warning.
	Encoding string
	// Sheet (--sheet) names the sheet that holds the routes, in a workbook where several could.
	// It applies to the file of Candidates if only that is a workbook.
	Sheet string
	// SheetRoles (--sheet Mills=sources) says by name what sheets hold: routes, candidates, sources,
	// nodes, demand, proposed-sites, commodities, events, settings or history, or ignore for nothing.
	SheetRoles map[string]string
	// History (--history) is the path of a carrier's records, as Fit reads them, which become the
	// scenario's History in place of any sheet of that name. "example:storms" names that example's.
	History string
	// HistoryData, if not nil, is the content of those records. History is then only their name, and is not opened.
	HistoryData []byte
	// MissingRecords (--missing-records) says what becomes of a period of the history that lacks a
	// route: "zero" counts the route as closed, and "skip" leaves the period out. Empty makes it a fault.
	MissingRecords string
	// MissingCapacity (--missing-capacity) says what becomes of a route without a capacity: "skip"
	// leaves it out, and a number or "unlimited" is its capacity. Empty makes it a fault.
	MissingCapacity string
	// ShortageCost (--shortage-cost) stands in place of the file's, for every sink.
	ShortageCost *Amount
	// SpotPremium (--spot-premium) adds the spot market: an unlimited route beside the existing ones between each pair
	// of ends, which costs this share more than the most expensive of them. A route's own spot_rate comes first.
	SpotPremium *Amount
	// LateCost (--late-cost) stands in place of the file's.
	LateCost *Amount
	// Period (--period), Years (--years), DiscountRate (--discount-rate) and LeadTime (--lead-time)
	// stand in place of the file's, unless they are zero or nil.
	Period       Period
	Years        int
	DiscountRate *float64
	LeadTime     *Amount
	// WorkingPeriods (--working-periods) stands in place of the file's, unless it is zero.
	WorkingPeriods int
	// VehicleSize (--vehicle-size) splits each route and candidate route that has one capacity and an
	// availability into vehicles of that size and a smaller one for the rest, each available on its
	// own. Zero leaves such a route either fully open or closed.
	VehicleSize Amount
	// VehicleLoad (--vehicle-load) is what one vehicle carries, by which a table's counts of loads and its rates for each
	// load are converted. It splits no route.
	VehicleLoad Amount
	// WholeRoutes (--vehicle-size whole) says that such a route is fully open or closed, and so is one for which a
	// table counts vehicles.
	WholeRoutes bool
	// Partial accepts a file without source, sink or demand. Such a scenario can be written, but it
	// does not pass Validate until they are filled in.
	Partial bool
	// Warn receives the warnings, in line order, before reading returns. Nil drops them.
	Warn func(Fault)
	// Understood is told how the file's tables were read, even if they have faults. It may be nil.
	Understood func(Understanding)
}

// skipRoute is the value of Options.MissingCapacity that leaves routes out.
const skipRoute = "skip"

// check reports the options that are wrong whatever the file holds.
func (o Options) check() error {
	if p := o.Availability; p != nil && !isProbability(*p) {
		return refuse("{--availability} %v is not a probability (give a number from 0 to 1, such as 0.95)", *p)
	}
	for _, name := range slices.Sorted(maps.Keys(o.SheetRoles)) {
		if roles := schema.RoleNames(); !slices.Contains(roles, o.SheetRoles[name]) {
			return refuse(
				"{--sheet} %s=%s: the role is not known (give one of %s)",
				name,
				o.SheetRoles[name],
				strings.Join(roles, ", "),
			)
		}
	}
	if o.MissingRecords != "" && o.MissingRecords != zeroRecords && o.MissingRecords != skipPeriods {
		return refuse("{--missing-records} %q is not known (give zero or skip)", o.MissingRecords)
	}
	if err := o.Period.check(); err != nil {
		return refuse("{--period} %v", err)
	}
	if o.Years < 0 || o.Years > limit.Years {
		return refuse("{--years} %d cannot be used (give a whole number from 1 to %d)", o.Years, limit.Years)
	}
	if o.WorkingPeriods < 0 {
		return refuse("{--working-periods} %d cannot be used (give a whole number, such as 250)", o.WorkingPeriods)
	}
	if r := o.DiscountRate; r != nil && !isProbability(*r) {
		return refuse("{--discount-rate} %v is not a share (give a number from 0 to 1, such as 0.08 or 8%%)", *r)
	}
	if p := o.SpotPremium; p != nil && p.IsUnlimited() {
		return refuse("{--spot-premium} cannot be unlimited (give a share such as 30%%)")
	}
	if p := o.Surcharge; p != nil && p.IsUnlimited() {
		return refuse("{--surcharge} cannot be unlimited (give a share such as 15%%)")
	}
	if o.VehicleLoad.IsUnlimited() {
		return refuse("{--vehicle-load} cannot be unlimited (give what one vehicle carries, such as 26)")
	}
	if o.VehicleSize.IsUnlimited() {
		return refuse("{--vehicle-size} cannot be unlimited (give what one vehicle carries, such as 26)")
	}
	if !slices.Contains([]string{"", "keep", table.SumProducts}, o.Products) {
		return refuse("{--products} %q is not known (give keep or sum)", o.Products)
	}
	if !slices.Contains([]string{"", "capacity", "unit_cost"}, o.Matrix) {
		return refuse("{--matrix} %q is not known (give capacity or unit_cost)", o.Matrix)
	}
	if o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma" {
		return refuse("{--decimal} %q is not known (give point or comma)", o.Decimal)
	}
	if o.MissingCapacity != "" && o.MissingCapacity != skipRoute {
		if _, err := ParseAmount(o.MissingCapacity); err != nil {
			return refuse("{--missing-capacity}: %v (it takes skip, unlimited or a number)", err)
		}
	}
	return nil
}

// override puts what the options give in place of the file's.
func (d *decoder) override(s *Scenario) {
	if d.opts.Source != "" {
		s.Sources, _ = d.terminalList(s, "--source", d.opts.Source)
	}
	if d.opts.Sink != "" {
		d.overrideSink(s)
	}
	d.handDownSinks(s)
	if d.opts.Demand != nil {
		s.setDemand(*d.opts.Demand)
	}
	s.Period = cmp.Or(d.opts.Period, s.Period)
	s.Years = cmp.Or(d.opts.Years, s.Years)
	s.WorkingPeriods = cmp.Or(Whole(int64(d.opts.WorkingPeriods)), s.WorkingPeriods)
	s.LeadTime = cmp.Or(d.opts.LeadTime, s.LeadTime)
	if cost := d.opts.ShortageCost; cost != nil {
		s.ShortageCost = Rate{All: new(*cost)}
		for i := range s.Commodities {
			s.Commodities[i].ShortageCost = Rate{}
		}
	}
	s.LateCost = *cmp.Or(d.opts.LateCost, &s.LateCost)
	if rate := d.opts.DiscountRate; rate != nil {
		s.DiscountRate = *rate
	}
}

func (d *decoder) overrideSink(s *Scenario) {
	sinks, bare := d.terminalList(s, "--sink", d.opts.Sink)
	random, isRandom := s.RandomDemands[sinks[0].Node]
	s.RandomDemands = nil
	defer func() { // the sinks that are gone take their shortage costs with them
		kept := s.sinkNames()
		maps.DeleteFunc(s.ShortageCost.Each, func(sink string, _ Amount) bool { return !slices.Contains(kept, sink) })
	}()
	switch {
	case bare == 0:
		s.Sink, s.Sinks, s.Demand = "", sinks, nil
	case len(sinks) == 1 && isRandom:
		s.Sinks = []Terminal{{sinks[0].Node, random.nominal()}}
		s.RandomDemands = map[string]RandomDemand{sinks[0].Node: random}
	case len(sinks) == 1:
		for _, t := range s.Sinks {
			if t.Node == sinks[0].Node && len(s.Commodities) == 0 {
				s.Demand = []State{{t.Amount, 1}}
			}
		}
		s.Sink, s.Sinks = sinks[0].Node, nil
	default:
		d.log.Addf(
			fault.Place{},
			"{--sink} %q names no node, and as a list it lacks demands (write several sinks like Paris=4,Lyon=3)",
			d.opts.Sink,
		)
		s.Sink, s.Sinks = sinks[0].Node, nil
	}
}

// terminalList reads "A" or "A=5,B", and counts the names that come without an amount.
func (d *decoder) terminalList(s *Scenario, flag, text string) (list []Terminal, bare int) {
	whole := names.Clean(text)
	if !strings.ContainsAny(whole, ",=") || d.aliases[whole] != "" {
		return []Terminal{{cmp.Or(d.aliases[whole], whole), Unlimited()}}, 1
	}
	known := indexNetwork(s)
	if known.hasNode(whole) {
		return []Terminal{{whole, Unlimited()}}, 1
	}
	parts := strings.Split(whole, ",")
	for i := 0; i < len(parts); i++ {
		// A name may hold a comma of its own, as in "Portland, OR=4".
		part := parts[i]
		if i+1 < len(parts) {
			if name, _, _ := strings.Cut(part+","+parts[i+1], "="); !strings.Contains(part, "=") &&
				known.hasNode(names.Clean(name)) {
				i++
				part += "," + parts[i]
			}
		}
		name, number, given := strings.Cut(part, "=")
		name = names.Clean(name)
		t := Terminal{cmp.Or(d.aliases[name], name), Unlimited()}
		if given {
			var err error
			if t.Amount, err = ParseAmount(strings.TrimSpace(number)); err != nil {
				d.log.Addf(fault.Place{}, "%s %s: %v", flag, t.Node, err)
			}
		} else {
			bare++
		}
		list = append(list, t)
	}
	return list, bare
}

// handDownSinks gives the scenario's sinks to the one commodity that has none of its own. Where
// there is not exactly one, they stay where they are, and validation refuses them.
func (d *decoder) handDownSinks(s *Scenario) {
	heir := -1
	for i, c := range s.Commodities {
		if c.Sink == "" && len(c.Sinks) == 0 {
			if heir >= 0 {
				return
			}
			heir = i
		}
	}
	if heir >= 0 && len(s.Sinks) > 0 && s.Sink == "" {
		s.Commodities[heir].Sinks, s.Sinks = s.Sinks, nil
		s.Commodities[heir].RandomDemands, s.RandomDemands = s.RandomDemands, nil
	}
}
