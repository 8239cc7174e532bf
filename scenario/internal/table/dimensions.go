package table

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
)

// Each key has a dimension, and a column is brought to it: by a constant, such as tonnes to kg, and by other columns of
// its row, such as a rate for each km by the distance.

// helperKeys are those of the columns that only serve others. One that none needs is not read.
const helperKeys = "surcharge distance area mttf charged_load"

// sizes gives each unit that can be converted its kind, and its size among the others of that kind.
var sizes = map[string]struct{ kind, size string }{
	"kg": {"mass", "1"}, "tonnes": {"mass", "1000"}, "kt": {"mass", "1e6"}, "lb": {"mass", "0.45359237"},
	"cwt":    {"mass", "45.359237"}, // of 100 lb, as in North American freight
	"litres": {"volume", "1"}, "hl": {"volume", "100"}, "m3": {"volume", "1000"},
	"kW": {"power", "1"}, "MW": {"power", "1e3"}, "GW": {"power", "1e6"},
	"kWh": {"energy", "1"}, "MWh": {"energy", "1e3"}, "GWh": {"energy", "1e6"},
	"TEU": {"slots", "1"}, "FEU": {"slots", "2"},
	"km": {"length", "1"}, "miles": {"length", "1.609344"},
	"m2": {"area", "1"}, "sqft": {"area", "0.09290304"},
}

var (
	lengthMeasures = []measure{{"km", "km tkm tonnekm tonkm"}, {"miles", "mile tonmile"}}
	areaMeasures   = []measure{{"m2", "m2"}, {"sqft", "sqft"}}
)

// unitsIn returns how many of one unit make another, or nil if they measure different things.
func unitsIn(small, large string) *big.Rat {
	a, b := sizes[small], sizes[large]
	switch {
	case small == large:
		return big.NewRat(1, 1)
	case a.kind == "" || a.kind != b.kind:
		return nil
	}
	return new(big.Rat).Quo(ratio(b.size), ratio(a.size))
}

// per returns what follows the first "per": "pallet km" for "Rate per pallet-km".
func (p phrase) per() phrase {
	if i := slices.IndexFunc(p, func(word string) bool { return word == "per" || word == "each" }); i >= 0 {
		return p[i+1:]
	}
	return nil
}

func (p phrase) perLength() string { return first(lengthMeasures, p.per().has) }
func (p phrase) perArea() string   { return first(areaMeasures, p.per().has) }

// perCount returns the 100 of "EUR per 100 kg", or else 1, and p without it.
func (p phrase) perCount() (int64, phrase) {
	at := len(p) - len(p.per())
	if at+1 >= len(p) || !p[at+1:].has(unitWords) {
		return 1, p
	}
	count, err := strconv.ParseInt(strings.Replace(p[at], "thousand", "1000", 1), 10, 64)
	if err != nil || count < 1 {
		return 1, p
	}
	if p[at+1] == "000" { // of "1,000"
		return 1000 * count, slices.Concat(p[:at], p[at+2:])
	}
	return count, slices.Concat(p[:at], p[at+1:])
}

// perGoods returns the unit of goods for which a cost is, "loads" for a vehicle, or "".
func (p phrase) perGoods() string {
	_, p = p.perCount()
	switch unit := first(unitMeasures, p.isPer); {
	case p.per().has("tkm tonnekm tonkm tonmile"):
		return "tonnes"
	case unit == "" && (p.isPer(vehicleWords) || p.perLength() != ""):
		return "loads"
	default:
		return unit
	}
}

// settleDimensions brings the costs and the stock of a table to the dimensions of their keys.
func (t *table) settleDimensions() {
	for _, c := range slices.Clone(t.columns) {
		isConverted := true
		switch {
		case c.state != "":
		case isOneOf(c.key, "unit_cost surcharge spot_rate shortage_cost"):
			isConverted = t.toEachUnit(c)
		case isOneOf(c.key, "build_cost fixed_cost"):
			isConverted = t.toWhole(c)
		case c.key == "stock" && c.phrase.has(spanWords) && c.phrase.unit() == "":
			t.fromCover(c)
		}
		if !isConverted && c.rank != mapped {
			t.drop(c)
		}
	}
	t.addSurcharges()
	for _, c := range slices.Clone(t.columns) {
		if isOneOf(c.key, helperKeys) && !t.needs(c) {
			t.drop(c)
		}
	}
}

func (t *table) needs(helper *column) bool {
	if helper.key == "mttf" {
		return t.byKey["outage_length"] != nil && !t.hasChances()
	}
	return slices.ContainsFunc(t.columns, func(c *column) bool {
		return slices.Contains(slices.Concat(c.times, c.over, c.plus), helper)
	})
}

// cannotConvert asks about a cost whose unit cannot be converted. It reports false.
func (t *table) cannotConvert(c *column, reason string, advice wording.Message) bool {
	if c.rank != mapped && slices.ContainsFunc(t.rows, c.filled) {
		t.ask(c, []wording.Message{t.remedy(c.key, c.header), ignoring(c)},
			"%q is left out of the costs, since %s (%s<<; if it is, pass %s>>)",
			c.header, reason, advice, t.remedy(c.key, c.header))
	}
	return false
}

// toEachUnit makes a rate one for each unit of goods, and reports whether that can be done.
func (t *table) toEachUnit(c *column) bool {
	advice := wording.Messagef("give it for one unit of capacity")
	count, _ := c.phrase.perCount()
	factor, per := big.NewRat(1, count), c.phrase.perGoods()
	var times, over []*column
	if length := c.phrase.perLength(); length != "" {
		distance := t.byKey["distance"]
		if distance == nil {
			return t.cannotConvert(c, "no column gives the distance", advice)
		}
		factor.Mul(factor, unitsIn(length, cmp.Or(first(lengthMeasures, distance.phrase.has), length)))
		times = append(times, distance)
	}
	size := t.vehicleLoad()
	switch load := t.loadColumn(); {
	case per == "" || per == anyUnit || per == t.unit.says:
	case per == "loads" && load != nil:
		over = append(over, load)
		factor.Mul(factor, load.spanFactor())
		t.assume("vehicles run full, so the cost of a unit is %q over %q", c.header, load.header)
	case per == "loads" && ratio(size) != nil && t.byKey["from"] != nil:
		factor.Quo(factor, ratio(size))
		t.assume("vehicles run full, so the cost of a unit is %q over %s", c.header, size)
	case unitsIn(per, t.unit.says) != nil:
		factor.Mul(factor, unitsIn(per, t.unit.says))
	case per == "loads":
		return t.cannotConvert(
			c,
			"goods are not counted in loads",
			wording.Messagef("say what one holds as {--vehicle-load}"),
		)
	case t.unit.says != "":
		return t.cannotConvert(c, "goods are not counted in "+per, advice)
	}
	c.times, c.over = times, over
	c.multiply(factor)
	return true
}

// vehicleLoad returns what one vehicle carries where no column says, or "".
func (r *Reader) vehicleLoad() string { return cmp.Or(r.VehicleLoad, r.statedLoad) }

// convertLoads brings the amounts that count loads to the unit of the others, if it is known what one holds.
func (r *Reader) convertLoads(units []statement) {
	at := slices.IndexFunc(units, func(s statement) bool { return s.says != "loads" })
	if at < 0 {
		return
	}
	goods, load := units[at].says, ratio(r.vehicleLoad())
	for i, s := range units {
		switch {
		case s.says != "loads":
		case s.t.timesOwnLoad(s.c, goods):
			units[i].says = goods
		case load != nil:
			s.c.multiply(load)
			s.t.assume("each load under %q is %s %s", s.c.header, r.vehicleLoad(), goods)
			units[i].says = goods
		}
	}
}

// timesOwnLoad multiplies a count of loads by what one holds in each row, and reports whether a column gives that.
func (t *table) timesOwnLoad(c *column, goods string) bool {
	load := t.loadColumn()
	if load == nil || load == c || t.VehicleLoad != "" {
		return false
	}
	if unit := load.phrase.unit(); unit != "" && unit != anyUnit && unit != goods {
		return false
	}
	c.times = append(c.times, load)
	t.assume("%q is multiplied by %q", c.header, load.header)
	return true
}

// loadColumn returns the column of what one vehicle carries, or nil.
func (t *table) loadColumn() *column {
	capacity := t.byKey["capacity"]
	switch {
	case t.byKey["vehicle_size"] != nil:
		return t.byKey["vehicle_size"]
	case t.byKey["charged_load"] != nil:
		return t.byKey["charged_load"]
	case capacity == nil || t.byKey["probability"] != nil:
		return nil
	case isPerVehicle(capacity.phrase), t.byKey["vehicles"] != nil && capacity.rank == mapped:
		return capacity
	}
	return nil
}

// toWhole makes a cost for each unit of capacity, area or length one for the whole route or site, and reports whether
// that can be done.
func (t *table) toWhole(c *column) bool {
	advice := wording.Messagef("give it for the whole")
	by := func(key, per string, measures []measure) bool {
		other := t.byKey[key]
		if other == nil {
			return t.cannotConvert(c, "no column gives the "+key, advice)
		}
		c.times = []*column{other}
		c.multiply(unitsIn(per, cmp.Or(first(measures, other.phrase.has), per)))
		return true
	}
	per := first(unitMeasures, c.phrase.isPer)
	size := cmp.Or(t.byKey["capacity"], t.byKey["supply"], t.byKey["volume"])
	switch {
	case c.phrase.perArea() != "":
		return by("area", c.phrase.perArea(), areaMeasures)
	case c.phrase.perLength() != "" && per == "":
		return by("distance", c.phrase.perLength(), lengthMeasures)
	case per == "":
		return true
	}
	factor := unitsIn(per, cmp.Or(t.unit.says, per))
	if per == anyUnit {
		factor = big.NewRat(1, 1)
	}
	if size == nil || factor == nil || t.byKey["probability"] != nil || c.phrase.perLength() != "" {
		return t.cannotConvert(c, "no column gives a capacity in "+per, advice)
	}
	c.times = []*column{size}
	if fleet := t.byKey["vehicles"]; fleet != nil && t.loadColumn() == size {
		c.times = append(c.times, fleet)
	}
	c.multiply(factor.Quo(factor, size.spanFactor()))
	t.assume("%q is paid for each unit of %q", c.header, size.header)
	return true
}

// fromCover turns a stock that is given as a time into an amount. Without a demand and a period it stays unread.
func (t *table) fromCover(c *column) {
	demand := cmp.Or(t.byKey["demand"], t.byKey["volume"])
	periods := spansIn(cmp.Or(t.Period, t.period.says), first(spanMeasures, c.phrase.has))
	if demand == nil || periods == nil {
		t.drop(c)
		return
	}
	c.times = []*column{demand}
	c.multiply(periods)
	t.assume("the stock is %q times %q", c.header, demand.header)
}

// addSurcharges has them added to the rate. One in percent is a share of that.
func (t *table) addSurcharges() {
	rate := t.byKey["unit_cost"]
	for _, c := range t.columns {
		if c.key != "surcharge" || rate == nil {
			continue
		}
		if c.phrase.has("pct percent") || t.profile(c).percents > 0 {
			c.kind = schema.Share
		} else if c.phrase.per() == nil { // it is for whatever the rate is for
			c.times, c.over, c.scale = rate.times, rate.over, rate.scale
		}
		rate.plus = append(rate.plus, c)
		t.assume("%q is added to %q", c.header, rate.header)
	}
}

// settleSurcharges adds the one that was given to the rates that have none beside them. Without that, it asks about
// such rates beside others that have one, since they then look cheaper.
func settleSurcharges(tables []*table) {
	at := slices.IndexFunc(tables, func(t *table) bool { return t.byKey["surcharge"] != nil })
	for _, t := range tables {
		rate, given := t.byKey["unit_cost"], ratio(t.Surcharge)
		switch {
		case rate == nil || t.byKey["surcharge"] != nil:
		case given != nil && given.Sign() > 0:
			t.assume("%s%% is added to %q", decimal(new(big.Rat).Mul(given, big.NewRat(100, 1))), rate.header)
			rate.multiply(given.Add(given, big.NewRat(1, 1)))
		case given == nil && at >= 0:
			other := tables[at]
			share := wording.Significant(100*other.meanSurcharge(), 3) + "%"
			add := wording.Offer("Add "+share+", as on "+other.sheet.Name, "surcharge", share)
			t.ask(
				rate,
				[]wording.Message{add, wording.Offer("These rates are all-in", "surcharge", "0")},
				"%q has no surcharge beside it, while %q is added on %s, so these {routes} may look cheaper than they are"+
					"<< (to add as much here, pass %s)>>",
				rate.header,
				other.byKey["surcharge"].header,
				other.sheet.Name,
				add,
			)
		}
	}
}

// meanSurcharge returns the share by which the surcharges raise the table's rates, all together.
func (t *table) meanSurcharge() float64 {
	quiet := *t // the faults of a cell are reported when its row is read
	quiet.Reader = &Reader{fault.NewLog(""), t.Options, &findings{stops: map[string]bool{}}}
	sum := func(c column) (total float64) {
		for _, row := range t.rows {
			n, _ := quiet.value(row, &c)
			rate, _ := strconv.ParseFloat(n.Text, 64) // 0 for what is no number
			total += rate
		}
		return total
	}
	bare := *t.byKey["unit_cost"]
	bare.plus = nil
	if without := sum(bare); without > 0 {
		return max(0, sum(*t.byKey["unit_cost"])/without-1)
	}
	return 0
}

// spanFactor returns what the column's amounts are multiplied by for the sake of the period.
func (c *column) spanFactor() *big.Rat { return cmp.Or(c.forPeriod, big.NewRat(1, 1)) }

// withRow applies the other columns of a row to a number of c.
func (t *table) withRow(row grid.Row, c *column, number string) string {
	if len(c.times)+len(c.over)+len(c.plus) == 0 {
		return number
	}
	value := ratio(number)
	if value == nil {
		return number
	}
	figure := func(other *column) *big.Rat {
		n, _ := t.value(row, other)
		return ratio(n.Text)
	}
	for i, other := range slices.Concat(c.times, c.over) {
		switch factor := figure(other); {
		case factor == nil:
			t.stop(
				other,
				"%q needs a number under %q in every row (fill in those that lack one)",
				c.header,
				other.header,
			)
		case i < len(c.times):
			value.Mul(value, factor)
		case factor.Sign() > 0:
			value.Quo(value, factor)
		}
	}
	total := new(big.Rat).Set(value)
	for _, other := range c.plus {
		switch more := figure(other); {
		case more == nil && other.filled(row) && !isDash(other.text(row)) && !saysIncluded(other.text(row)):
			t.stop(
				other,
				"%q holds %s, which is no number (fix it<<, or pass %s>>)",
				other.header,
				other.text(row),
				ignoring(other),
			)
		case more == nil:
		case other.kind == schema.Share:
			total.Add(total, more.Mul(more, value))
		default:
			total.Add(total, more)
		}
	}
	return decimal(total)
}

// asShown returns a stored number as its format means it. A scaling comma or a letter, such as M, takes the place of
// the multiple in the header.
func (c *column) asShown(cell grid.Cell) string {
	if c.kind > schema.Money || cell.Letter == 0 && (cell.Commas == 0 || c.multiple == nil) {
		return cell.Text
	}
	value := ratio(cell.Text)
	if value == nil {
		return cell.Text
	}
	value.Mul(value, powerOfTen(int(cell.Letter)-3*int(cell.Commas)))
	if cell.Letter != 0 && c.multiple != nil {
		value.Quo(value, c.multiple)
	}
	return decimal(value)
}

func powerOfTen(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		return power.Inv(power)
	}
	return power
}

// periodsCounted returns among how many periods a column counts those that were missed or served, as "Days missed (of
// 312)" and "Weeks down a year" do, or 0. One that does not say counts among as many as an earlier one.
func (t *table) periodsCounted(c *column) int {
	p := c.phrase
	span := first(spanMeasures, slices.DeleteFunc(slices.Clone(p[:len(p)-len(p.per())]), isInitial).has)
	if span == "" || p.has(shareWords) || t.profile(c).percents+t.profile(c).fractions > 0 && c.rank != mapped {
		return 0
	}
	for i := 1; i < len(p); i++ {
		if count, err := strconv.Atoi(p[i]); err == nil && count > 1 && count <= 1000 && isOneOf(p[i-1], "of last") {
			return count
		}
	}
	if p.period() == "year" && span != "year" {
		return cmp.Or(t.WorkingPeriods, int(perYear[span]))
	}
	return t.outOf
}

func isInitial(word string) bool { return len(word) == 1 }

// addAvailability gives an item the share of the time that its mean times to failure and to repair leave it up.
func (t *table) addAvailability(it *item) {
	toFailure, toRepair := t.byKey["mttf"], t.byKey["outage_length"]
	if !toFailure.filled(it.row) || !toRepair.filled(it.row) {
		return
	}
	up, down := ratio(t.number(it.row, toFailure)), ratio(t.number(it.row, toRepair))
	if up == nil || down == nil || up.Sign() <= 0 || down.Sign() < 0 {
		t.Log.Addf(
			it.At,
			"%q and %q must be times above 0 (fix them, or clear both)",
			toFailure.header,
			toRepair.header,
		)
		return
	}
	span := first(spanMeasures, toRepair.phrase.has)
	if factor := spansIn(span, first(spanMeasures, toFailure.phrase.has)); factor != nil {
		up.Mul(up, factor)
	}
	it.set("availability", decimal(up.Quo(up, down.Add(down, up))))
	length := ratio(it.TextOf("outage_length"))
	if toRepair.scale == nil && span != cmp.Or(t.Period, t.period.says, "none") || length == nil ||
		length.Cmp(big.NewRat(1, 1)) < 0 {
		it.take("outage_length") // it is not known in periods, or is less than one
	}
	t.assume("the availability is %q over the sum of that and %q", toFailure.header, toRepair.header)
}

// stopAtMergedAmounts asks about an amount whose cell is merged over several routes or sites, since each would get all
// of it. The rows are the first of each.
func (t *table) stopAtMergedAmounts(row grid.Row) {
	for _, c := range t.columns {
		if row.Cell(c.index).FromAbove && c.rank != mapped && c.filled(row) &&
			isOneOf(c.key, "demand supply volume stock capacity build_cost fixed_cost") && !isPerVehicle(c.phrase) {
			t.stopAt(
				t.place(row, c),
				"an amount under %q is merged over several rows, and would count for each (give each row its share<<; if each has all of it, pass %s>>)",
				c.header,
				t.remedy(c.key, c.header),
			)
		}
	}
}
