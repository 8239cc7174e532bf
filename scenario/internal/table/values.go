package table

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/grid"
)

// A profile says what the cells of a column look like.
type profile struct {
	filled, numbers int
	percents        int // cells with a percent sign
	priced          int // cells with a currency
	fractions       int // numbers above 0 and below 1
	errors          int
	least, most     float64
}

func (t *table) profile(c *column) profile {
	var p profile
	formatted := 0 // as money, which says little of a column unless most are
	for _, row := range t.rows {
		text, kind := c.text(row), row.Cell(c.index).Kind
		if isMissing(text) {
			continue
		}
		p.filled++
		typed, percent := strings.CutSuffix(text, "%")
		typed, currency, _ := bare(typed, schema.Money)
		number, r := parseAs(schema.Share, typed, 0)
		switch {
		case kind == grid.Broken || isErrorValue(text):
			p.errors++
		case r != notANumber:
			value, _ := strconv.ParseFloat(number, 64) // beyond its range, it is infinite or 0
			p.add(value, percent, percent || kind == grid.Percent, currency != "")
			if row.Cell(c.index).Currency != 0 {
				formatted++
			}
		case text == "unlimited" || isDash(typed):
			p.filled--
		}
	}
	if 2*formatted > p.numbers {
		p.priced = max(p.priced, formatted)
	}
	return p
}

func (p *profile) add(value float64, inHundredths, percent, priced bool) {
	if inHundredths {
		value /= 100
	}
	p.numbers++
	if p.numbers == 1 {
		p.least, p.most = value, value
	}
	p.least = min(p.least, value)
	p.most = max(p.most, value)
	if percent {
		p.percents++
	}
	if priced {
		p.priced++
	}
	if value > 0 && value < 1 {
		p.fractions++
	}
}

// isNumeric allows for some cells that are wrong, which are then faults.
func (p profile) isNumeric() bool { return p.numbers > 0 && 2*(p.numbers+p.errors) >= p.filled }

// holdsShares reports whether the numbers of a column can all be chances.
func (c *column) holdsShares(p profile) bool {
	return p.isNumeric() && p.priced == 0 && p.least >= 0 &&
		(p.most <= 1 || p.most <= 100 && (p.percents > 0 || c.phrase.has("pct percent percentage")))
}

// optionalKeys are those that a table can do without, so that a column with such a name but other
// content, such as "2-3 days", is left over and no fault.
const optionalKeys = "transit_time outage_length fixed_cost latitude longitude distance area mttf spot_rate service_target"

// bearsOut reports whether the values of a column fit the meaning that its header suggests.
func (t *table) bearsOut(c *column) bool {
	all := func(test func(text string) bool) bool {
		return !slices.ContainsFunc(t.rows, func(r grid.Row) bool { return c.filled(r) && !test(c.text(r)) })
	}
	some := func(test func(text string) bool) bool { return !all(func(text string) bool { return !test(text) }) }
	switch {
	case c.rank == mapped || t.native:
		return true
	case c.key == "id" && c.rank == worded: // elsewhere, routes keep the ids that are made up for them
		return t.company && t.isDistinct(c)
	case c.key == "vehicles" && c.rank == worded && len(c.phrase) == 1 && len(t.rows) > 4 && t.isDistinct(c):
		return false // "Run" and "Trip" number the rows
	case c.key == "carrier" || c.key == "mode":
		return !some(isErrorValue)
	case c.key == "kind":
		return some(func(text string) bool { return siteKindOf(phraseOf(t.meaning(text))) != anySite })
	case c.key == "active" || c.key == "inactive":
		return all(func(text string) bool { return isOneOf(switchIn(text), "true false") })
	case c.key == "direction": // and not Northbound, or Inbound
		return some(func(text string) bool { return isOneOf(c.way(text), ways) || isOneOf(squeeze(text), "b") })
	case c.key == "status" && (t.proposed || t.byKey["from"] == nil): // "Quoted" and "Leased" say nothing that counts
		return some(func(text string) bool { return statusIn(t.meaning(text)) != unknown || isShut(t.meaning(text)) })
	case !c.kind.IsNumber() || c.rank < worded && !isOneOf(c.key, optionalKeys+" lanes failure") || c.header == c.key && c.key != "lanes":
		return true
	}
	p := t.profile(c)
	switch {
	case c.key == "surcharge" || c.key == "impact" || c.key == "per_year":
		return p.isNumeric()
	case c.kind == schema.Chance && t.periodsCounted(c) > 0:
		return p.isNumeric() && p.most <= float64(t.periodsCounted(c))
	case c.kind == schema.Chance: // "Uptime 95" is refused later, with advice
		return c.holdsShares(p) ||
			p.isNumeric() && p.least >= 50 && p.most <= 100 && c.key == "availability" && c.phrase.unit() == "" &&
				!c.phrase.has(spanWords)
	case c.key == "fixed_cost" && c.phrase.isPer(vehicleWords):
		return false
	case c.kind == schema.Money && t.company, !isOneOf(c.key, optionalKeys+" lanes unit_cost"):
		return (p.isNumeric() || p.filled == 0) && (c.kind >= schema.Share || p.percents == 0) &&
			(c.kind == schema.Money || p.priced == 0)
	}
	return p.numbers == p.filled && (p.least >= 0 || c.kind == schema.Degrees)
}

func (t *table) isDistinct(c *column) bool {
	seen := make(map[string]bool, len(t.rows))
	for _, row := range t.rows {
		if text := c.text(row); seen[text] {
			return false
		} else if text != "" {
			seen[text] = true
		}
	}
	return true
}

// ratio reads the result of parseNumber exactly. It returns nil for anything else, and for a number
// too large or too small to be meant.
func ratio(number string) *big.Rat {
	const longest = 40
	value, err := strconv.ParseFloat(number, 64)
	if err != nil || len(number) > longest || !(value < 1e30 && value > -1e30) {
		return nil
	} else if value < 1e-30 && value > -1e-30 {
		return new(big.Rat)
	}
	r, _ := new(big.Rat).SetString(number)
	return r
}

// decimal writes a number in full or, where it has no end, to six significant digits.
func decimal(r *big.Rat) string {
	const mostPlaces = 18
	if places, exact := r.FloatPrec(); exact && places <= mostPlaces {
		return r.FloatString(places)
	}
	value, _ := r.Float64()
	return wording.Significant(value, 6)
}

// product multiplies two numbers. If either is none it returns that one, for the decoder to refuse.
func product(a, b string) string {
	x, y := ratio(a), ratio(b)
	switch {
	case x == nil:
		return a
	case y == nil:
		return b
	}
	return decimal(x.Mul(x, y))
}

// converted returns a number of the column as the scenario counts it.
func (c *column) converted(number string) string {
	if c.scale == nil && !c.complement {
		return number
	}
	r := ratio(number)
	if r == nil {
		return number
	}
	if c.scale != nil {
		r.Mul(r, c.scale)
	}
	if c.complement {
		r.Sub(big.NewRat(1, 1), r)
	}
	return decimal(r)
}

// multiply scales the numbers of a column further.
func (c *column) multiply(by *big.Rat) {
	if c.scale != nil {
		by = new(big.Rat).Mul(c.scale, by)
	}
	c.scale = by
	if by.Cmp(big.NewRat(1, 1)) == 0 {
		c.scale = nil
	}
}
