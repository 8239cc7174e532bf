package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
)

// People often give one figure twice: for a week and for a year, or for a load and for a tonne. Only one is read, and
// nobody needs to be asked which.

// dropTwins takes away the claims that only restate another.
func (t *table) dropTwins() {
	claims := t.claims
	t.reject(func(c *column) bool {
		at := slices.IndexFunc(claims, func(other *column) bool {
			return other != c && c.rank != mapped &&
				(t.restatesAmount(c, other) || t.restatesInLoads(c, other) || t.restatesInOtherUnit(c, other) ||
					t.isAllIn(c, other) ||
					t.restatesRate(c, other) && !t.isAllIn(other, c))
		})
		if at >= 0 && claims[at].key != c.key && c.key != "vehicles" {
			t.assume("%q is read, and %q is taken for the same over another period", claims[at].header, c.header)
		}
		return at >= 0
	})
}

// firstPeriod returns that of the first amount that some tables give for one, or "".
func firstPeriod(tables []*table) string {
	for _, t := range tables {
		for _, c := range t.claims {
			if period := c.phrase.flowPeriod(); period != "" && isOneOf(c.key, flowKeys+" vehicles") {
				return period
			}
		}
	}
	return ""
}

// restatesAmount reports whether a column is another one's amount for a period that suits less: one that is not the
// network's, or else a longer one.
func (t *table) restatesAmount(c, other *column) bool {
	if !isOneOf(c.key, flowKeys) || !isOneOf(other.key, flowKeys) || (c.key == "sd") != (other.key == "sd") {
		return false
	}
	own, theirs, wanted := c.phrase.flowPeriod(), other.phrase.flowPeriod(), cmp.Or(t.Period, t.lanePeriod)
	if own == "" && theirs != "" && theirs == wanted && len(t.rows) > 2 { // for a season, say
		const fewestPeriods = 4
		return t.fixedRatio(c, other) >= fewestPeriods
	}
	times := spansIn(theirs, own)
	if times == nil || own == theirs || own == wanted || theirs != wanted && perYear[own] > perYear[theirs] {
		return false
	}
	const leastWorked = 0.65 // of the calendar, as with five days a week and some holidays
	factor, _ := times.Float64()
	low, high := factor*leastWorked, factor
	if factor < 1 {
		low, high = factor, factor/leastWorked
	}
	return t.isMultiple(c, other, func(grid.Row) (float64, float64) { return low, high })
}

// restatesInOtherUnit reports whether a column is an earlier one's amount in another unit.
func (t *table) restatesInOtherUnit(c, other *column) bool {
	own, theirs := c.phrase.unit(), other.phrase.unit()
	if c.key != other.key || !isOneOf(c.key, "supply demand volume") || c.index < other.index || len(t.rows) < 3 ||
		own == "" || theirs == "" || own == theirs || c.phrase.flowPeriod() != other.phrase.flowPeriod() {
		return false
	}
	factor := t.fixedRatio(c, other)
	return factor > 0 && !math.IsInf(factor, 0)
}

// fixedRatio returns the ratio of two columns in the first row, or 0 if some other row differs.
func (t *table) fixedRatio(c, other *column) float64 {
	factor := roughly(t.rows[0], c) / roughly(t.rows[0], other)
	if !t.isMultiple(c, other, func(grid.Row) (float64, float64) { return factor, factor }) {
		return 0
	}
	return factor
}

// restatesInLoads reports whether a column counts the loads that make up another one's capacity.
func (t *table) restatesInLoads(c, other *column) bool {
	load, _ := strconv.ParseFloat(t.vehicleLoad(), 64) // 0 if it is not known
	countsLoads := c.phrase.unit() == "loads" && isOneOf(c.key, "capacity vehicles")
	return load > 1 && countsLoads && other.key == "capacity" && other.phrase.unit() != "loads" &&
		t.isMultiple(other, c, func(grid.Row) (float64, float64) { return load, load })
}

// restatesRate reports whether a column is another one's rate in a form that suits less: for a whole load beside that
// for a unit, or for each km beside that for the whole way.
func (t *table) restatesRate(c, other *column) bool {
	if c.key != "unit_cost" || other.key != "unit_cost" {
		return false
	}
	return slices.ContainsFunc(t.claims, func(by *column) bool {
		factor := func(row grid.Row) (float64, float64) { return roughly(row, by), roughly(row, by) }
		if by.key == "distance" {
			return c.phrase.perLength() != "" && t.isMultiple(other, c, factor)
		}
		return c.phrase.perGoods() == "loads" && by.kind == schema.Amount && isPerVehicle(by.phrase) &&
			t.isMultiple(c, other, factor)
	})
}

// isAllIn reports whether a column is another one's rate with the surcharges added, perhaps for a unit of its load.
func (t *table) isAllIn(c, base *column) bool {
	if c.key != "unit_cost" || base.key != "unit_cost" || t.byKey["surcharge"] == nil {
		return false
	}
	var load *column
	if base.phrase.perGoods() == "loads" && c.phrase.perGoods() != "loads" {
		at := slices.IndexFunc(t.claims, func(c *column) bool { return c.kind == schema.Amount && isPerVehicle(c.phrase) })
		if at < 0 {
			return false
		}
		load = t.claims[at]
	}
	isRaised := false
	for _, row := range t.rows {
		rate, own := roughly(row, base), roughly(row, c)
		if load != nil {
			own *= roughly(row, load)
		}
		allIn := rate + t.surchargesOn(row, rate)
		if math.Abs(own-allIn) > rounding*allIn {
			return false
		}
		isRaised = isRaised || allIn > (1+2*rounding)*rate
	}
	return isRaised
}

// surchargesOn returns roughly what a row adds to a rate. One below 1 is taken for a share.
func (t *table) surchargesOn(row grid.Row, rate float64) (sum float64) {
	for _, c := range t.claims {
		if c.key != "surcharge" {
			continue
		}
		amount := roughly(row, c)
		if amount < 1 {
			amount *= rate
		}
		sum += amount
	}
	return sum
}

// isMultiple reports whether a column is another times a factor within some limits in every row, but for rounding.
func (t *table) isMultiple(c, other *column, factor func(grid.Row) (low, high float64)) bool {
	const slack = 0.03
	compared := 0
	for _, row := range t.rows {
		own, theirs := roughly(row, c), roughly(row, other)
		if low, high := factor(row); own < (1-slack)*low*theirs || own > (1+slack)*high*theirs {
			return false
		} else if own > 0 {
			compared++
		}
	}
	return compared > 0
}

// roughly returns the number in a cell before the table's decimal mark is known, or 0.
func roughly(row grid.Row, c *column) float64 {
	typed, _, _ := bare(c.text(row), c.kind)
	number, _ := parseNumber(typed, '.')
	value, _ := strconv.ParseFloat(number, 64)
	return value
}
