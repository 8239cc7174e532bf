package table

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// flowKeys are the keys of the columns that count goods in a period.
const flowKeys = "capacity reverse_capacity supply demand volume sd"

// perYear counts the spans of time in a year. A shift has no one length, and is not among them.
var perYear = map[string]int64{"hour": 24 * 365, "day": 365, "week": 52, "month": 12, "quarter": 4, "year": 1}

// spansIn returns how many of one span of time make another, or nil if that is not known.
func spansIn(small, large string) *big.Rat {
	inDays := func(span string) *big.Rat { return big.NewRat(365, perYear[span]) }
	switch {
	case perYear[small] == 0 || perYear[large] == 0:
		return nil
	case large == "week" && perYear[small] > perYear[large]:
		return new(big.Rat).Quo(big.NewRat(7, 1), inDays(small))
	case small == "week" && perYear[large] > perYear[small]:
		return new(big.Rat).Inv(spansIn(large, small))
	}
	return big.NewRat(perYear[small], perYear[large])
}

// A statement is what the header of one column says of the period, the unit or the currency.
type statement struct {
	t    *table
	c    *column
	says string
}

func (s statement) String() string {
	if s.t.sheet.Name == "" {
		return `"` + s.c.header + `"`
	}
	return `"` + s.c.header + `" on ` + s.t.sheet.Name
}

// statements returns those of the columns that hold something.
func statements(tables []*table, says func(*table, *column) string) (all []statement) {
	for _, t := range tables {
		for _, c := range t.columns {
			if text := says(t, c); text != "" && c.state == "" && slices.ContainsFunc(t.rows, c.filled) {
				all = append(all, statement{t, c, text})
			}
		}
	}
	return all
}

// periodOf returns the period of a column's amounts. A deviation has that of its demand, and a
// vehicle's load that in which the vehicles are counted.
func periodOf(t *table, c *column) string {
	own := c.phrase.flowPeriod()
	switch other := cmp.Or(t.byKey["demand"], t.byKey["volume"]); {
	case !isOneOf(c.key, flowKeys):
		return ""
	case own == "" && c.key == "sd" && other != nil:
		return other.phrase.period()
	case own == "" && c.key == "capacity" && t.byKey["vehicles"] != nil:
		return t.byKey["vehicles"].phrase.period()
	}
	return own
}

// agree finds the period, the unit and the currency that the headers have in common, and scales the
// columns that count in another way. It faults headers that cannot be brought together.
func (r *Reader) agree(tables []*table) {
	periods := statements(tables, periodOf)
	r.agreeOnPeriod(periods)
	r.askForMissingPeriods(tables, periods)
	units := statements(tables, func(_ *table, c *column) string {
		unit := c.phrase.unit()
		if unit == anyUnit && r.ownUnit != "" {
			unit = plural(r.ownUnit)
		}
		if isOneOf(c.key, flowKeys+" stock") && unit != anyUnit && (unit != "loads" || !isPerVehicle(c.phrase)) {
			return unit
		}
		return ""
	})
	r.convertLoads(units)
	r.unit = agreeOn(r.unit, units)
	for _, t := range tables {
		t.scaleColumns()
		t.settleDimensions()
	}
	r.currency = agreeOn(r.currency, statements(tables, func(t *table, c *column) string {
		if c.kind != schema.Money {
			return ""
		} else if i := slices.IndexFunc(t.rows, c.filled); i >= 0 && c.phrase.currency() == "" {
			_, sign := withoutCurrency(c.text(t.rows[i]))
			if shown := t.rows[i].Cell(c.index).Currency; shown != 0 {
				sign = string(shown)
			}
			return phraseOf(sign).currency()
		}
		return c.phrase.currency()
	}))
}

// agreeOn returns the first statement, converts the others to it, and faults the first that cannot be.
func agreeOn(agreed statement, all []statement) statement {
	for _, s := range all {
		switch dollars := "USD CAD AUD NZD SGD MXN"; {
		case agreed.says == "":
			agreed = s
		case s.says == agreed.says,
			(s.says == "USD" || agreed.says == "USD") && isOneOf(s.says, dollars) && isOneOf(agreed.says, dollars):
		case unitsIn(agreed.says, s.says) != nil:
			s.c.multiply(unitsIn(agreed.says, s.says))
			s.t.assume("%q is converted from %s to %s", s.c.header, s.says, agreed.says)
			if sd := s.t.byKey["sd"]; sd != nil && sd.phrase.unit() == "" && isOneOf(s.c.key, "demand volume") {
				sd.multiply(unitsIn(agreed.says, s.says))
			}
		case s.c.rank == mapped || s.c.kind == schema.Money && !s.t.company:
			s.t.doubt(
				s.t.place(s.t.header, s.c),
				"%q counts in %s, but %v in %s, and both are read as they stand",
				s.c.header,
				s.says,
				agreed,
				agreed.says,
			)
		default:
			advice := wording.Messagef("convert one of them")
			if s.says == "loads" || agreed.says == "loads" {
				advice = wording.Messagef("say what a load holds as {--vehicle-load}")
			}
			s.t.stop(
				s.c,
				"%q counts in %s, but %v in %s (%s<<; if they are the same, pass %s>>)",
				s.c.header,
				s.says,
				agreed,
				agreed.says,
				advice,
				s.t.remedy(s.c.key, s.c.header),
			)
			return agreed
		}
	}
	return agreed
}

func (r *Reader) agreeOnPeriod(all []statement) {
	if len(all) == 0 {
		return
	}
	settled := r.period.says != "" // by an earlier file, whose amounts have been read
	r.period = cmp.Or(r.period, all[0])
	other := slices.IndexFunc(all, func(s statement) bool { return s.says != r.period.says })
	switch {
	case other < 0 && !settled && r.Period != "" && r.Period != r.period.says:
		all[0].t.doubt(
			all[0].t.place(all[0].t.header, all[0].c),
			"the headers count per %s, but the period is a %s, and the amounts are read as they stand",
			r.period.says,
			r.Period,
		)
		return
	case other < 0:
		return
	case r.Period == "" || settled && r.Period != r.period.says:
		s, advice := all[other], wording.Messagef("convert one of them")
		if to := r.period.says; isOneOf(to, "day week month year") && spansIn(s.says, to) != nil {
			convert := wording.Offer("Convert all to a "+to, "period", to)
			advice = wording.Messagef("%s<<, or have all converted with %s>>", advice, convert)
		}
		s.t.stop(s.c, "%q counts per %s, but %v per %s (%s)", s.c.header, s.says, r.period, r.period.says, advice)
		return
	}
	r.period.says = r.Period
	for _, s := range all {
		factor := spansIn(s.says, r.Period)
		if r.WorkingPeriods > 0 && factor != nil && perYear[s.says] < perYear[r.Period] {
			factor = big.NewRat(perYear[s.says], int64(r.WorkingPeriods))
		}
		switch {
		case s.says == r.Period:
			continue
		case factor == nil:
			s.t.stop(s.c, "%q counts per %s, whose length is not known (give it per %s)", s.c.header, s.says, r.Period)
			continue
		case s.c.key == "sd":
			value, _ := factor.Float64()
			factor = big.NewRat(int64(math.Round(math.Sqrt(value)*1e5)), 1e5)
			s.t.assume(
				"the demands of different %ss are independent, so a deviation grows with the root of the time",
				s.says,
			)
		}
		s.c.multiply(factor)
		s.c.forPeriod = factor
		s.t.assume("%q is converted from a %s to a %s", s.c.header, s.says, r.Period)
	}
}

// askForMissingPeriods asks about each amount that names no period, where the others name several.
func (r *Reader) askForMissingPeriods(tables []*table, periods []statement) {
	var named []string
	for _, s := range periods {
		if !slices.Contains(named, s.says) {
			named = append(named, s.says)
		}
	}
	if len(named) < 2 || r.Period == "" {
		return
	}
	lacksPeriod := func(t *table, c *column) string {
		if t.company && isOneOf(c.key, flowKeys) && c.key != "sd" && c.header != c.key && periodOf(t, c) == "" &&
			!isPerVehicle(c.phrase) {
			return cmp.Or(c.phrase.unit(), anyUnit)
		}
		return ""
	}
	for _, s := range statements(tables, lacksPeriod) {
		var offers []wording.Message
		for _, period := range named {
			offers = append(offers, wording.Offer("It is for one "+period, "unit", s.c.header+"="+s.says+"/"+period))
		}
		s.t.ask(s.c, offers, "%q names no period, while other amounts are for a %s, and is read as that of a %s",
			s.c.header, strings.Join(named, " or a "), r.Period)
	}
}

// askForPeriod stops a strict reading at the first cost that hinges on the period, if nothing says what that is.
func (r *Reader) askForPeriod(tables []*table) {
	if !r.Strict || r.native || cmp.Or(r.Period, r.period.says) != "" || r.periodIsSet {
		return
	}
	for _, t := range tables {
		c := cmp.Or(t.byKey["unit_cost"], t.byKey["shortage_cost"])
		if c == nil && r.Priced {
			c = t.byKey["capacity"]
		}
		if c != nil && slices.ContainsFunc(t.rows, c.filled) {
			var periods []wording.Message
			for period := range strings.FieldsSeq("day week month year") {
				periods = append(periods, wording.Offer("They are for one "+period, "period", period))
			}
			t.ask(c, periods, "nothing says which period the amounts are for, and every sum of money depends on that")
			return
		}
	}
}

// scaleColumns brings fixed costs to a year and outages to periods, and multiplies out thousands.
func (t *table) scaleColumns() {
	for _, c := range t.columns {
		if c.state != "" || c.kind != schema.Amount && c.kind != schema.Money {
			continue
		}
		// A lane table's capacities and build costs go with flags in the same unit, and stay as they are.
		power := c.phrase.multiple()
		isMultiplied := t.company || c.key == "fixed_cost" || c.key == "unit_cost" && c.rank == worded
		if power > 0 && isMultiplied || power < 0 && c.kind == schema.Money ||
			power != 0 && !multiple().MatchString(c.header) {
			c.multiple = powerOfTen(power)
			c.multiply(c.multiple)
		}
		switch span, period := first(spanMeasures, c.phrase.has), cmp.Or(t.Period, t.period.says); {
		case c.key == "fixed_cost" && perYear[c.phrase.period()] > 0:
			c.multiply(big.NewRat(perYear[c.phrase.period()], 1))
		case c.key == "fixed_cost" && c.header != c.key:
			t.assume(
				"%q is a cost for each year<< (if it is paid once, pass %s)>>",
				c.header,
				t.remedy("build_cost", c.header),
			)
		case c.key == "outage_length" && span != "" && spansIn(span, period) != nil:
			c.multiply(new(big.Rat).Inv(spansIn(span, period)))
		case c.key == "outage_length" && span != "":
			t.doubt(
				t.place(t.header, c),
				"%q is read as a count of periods<< (if a period is no %s, say what it is, as in {--period} week)>>",
				c.header,
				span,
			)
		case c.key == "transit_time" && span != "" && spansIn(span, cmp.Or(t.transitSpan, span)) != nil:
			t.transitSpan = cmp.Or(t.transitSpan, span)
			c.multiply(new(big.Rat).Inv(spansIn(span, t.transitSpan)))
		}
	}
}

// addMeasures gives a scenario the measures of the headers, where it has none of its own. A table of
// routes alone gives just its period.
func (r *Reader) addMeasures(doc *tree.Node) {
	measures := map[string]string{}
	if isOneOf(r.period.says, "day week month year") {
		measures["period"] = r.period.says
	} else if r.period.says != "" && r.Period == "" && r.company {
		r.period.t.doubt(r.period.t.place(r.period.t.header, r.period.c), "a %s cannot be the period of a total cost, which takes the amounts for those of a year (convert them to a day, week, month or year)", r.period.says)
	}
	if r.company {
		measures["unit"], measures["currency"] = r.unit.says, r.currency.says
	}
	for key := range strings.FieldsSeq("period unit currency") {
		if measures[key] != "" && doc.TextOf(key) == "" {
			doc.Items = slices.DeleteFunc(doc.Items, func(n tree.Node) bool { return n.Key == key })
			doc.Add(tree.NewText(key, measures[key]))
		}
	}
}

// Expect notes the period and the unit of the network, against which a history's headers are checked.
func (r *Reader) Expect(period, unit string) {
	r.expected = [2]string{period, phraseOf(unit).unit()}
}

// agreeWithNetwork converts the amounts of a history to the network's unit, and faults a unit or a period that differs.
func (t *table) agreeWithNetwork() {
	period, unit := cmp.Or(t.Period, t.expected[0], t.period.says), cmp.Or(t.expected[1], t.unit.says)
	for _, c := range []*column{t.byKey["capacity"], t.byKey["demand"]} {
		if c == nil {
			continue
		}
		if own := c.phrase.period(); own != "" && period != "" && own != period {
			t.stop(
				c,
				"%q counts per %s, but the network per %s (add the records up into such periods)",
				c.header,
				own,
				period,
			)
		}
		switch own := c.phrase.unit(); {
		case own == "" || unit == "" || own == anyUnit || unit == anyUnit || own == unit:
		case unitsIn(unit, own) != nil:
			c.multiply(unitsIn(unit, own))
			t.assume("%q is converted from %s to %s", c.header, own, unit)
		default:
			t.stop(
				c,
				"%q counts in %s, but the network in %s (convert it<<; if they are the same, pass %s>>)",
				c.header,
				own,
				unit,
				wording.Offer("It counts in "+unit, "unit", c.header+"="+unit),
			)
		}
	}
}
