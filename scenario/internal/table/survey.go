package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
)

// survey learns from all the numbers of the table which decimal mark it uses, and which of its
// columns hold percentages without signs.
func (t *table) survey() {
	var first [ambiguous + 1]grid.Row // the first row with each reading
	note := func(r reading, row grid.Row) {
		if first[r].Line == 0 {
			first[r] = row
		}
	}
	statesInPercent := false
	for _, c := range t.columns {
		if c.state != "" && t.header.Cell(c.index).Kind == grid.Text {
			_, r := parseNumber(c.state, 0)
			note(r, t.header)
		}
		signed, aboveOne := strings.Contains(c.header, "%") || c.phrase.has("pct") ||
			slices.ContainsFunc(strings.Fields(schema.ShareEndings), func(e string) bool {
				return strings.Contains(strings.ToLower(c.header), e)
			}), false
		for i := 0; c.kind.IsNumber() && i < len(t.rows); i++ {
			row := t.rows[i]
			number, currency, percent := bare(c.text(row), c.kind)
			if row.Cell(c.index).Kind == grid.Text {
				var r reading
				number, r = parseAs(c.kind, number, 0)
				if r == ambiguous && isOneOf(currency, "$ £") && strings.Contains(c.text(row), ",") {
					r = pointOnly // $1,200
				}
				note(r, row)
			}
			if signed && !percent && !aboveOne {
				value, _ := strconv.ParseFloat(number, 64)                                       // 0 for a blank
				aboveOne = value > 1 || value == 1 && (c.key == "discount_rate" || c.complement) // which is never 100%
			}
		}
		c.percent = signed && (c.kind == schema.Share || c.kind == schema.Chance && aboveOne)
		statesInPercent = statesInPercent || c.percent && c.state != ""
	}
	for _, c := range t.states {
		c.percent = statesInPercent
	}
	t.chooseMark(first[pointOnly], first[commaOnly], first[ambiguous])
	if t.markAssumed {
		t.doubtPoints()
	}
}

// chooseMark is given the first rows, if any, that show a decimal point, a decimal comma, and neither.
func (t *table) chooseMark(point, comma, unclear grid.Row) {
	switch {
	case t.Decimal == "point":
		t.mark = '.'
	case t.Decimal == "comma":
		t.mark = ','
	case point.Line > 0 && comma.Line > 0:
		t.Log.Warnf(
			t.place(comma, nil),
			"this row has a decimal comma, and row %d a decimal point (check both<<, or pass {--decimal} to allow only one>>)",
			point.Line,
		)
	case point.Line > 0:
		t.mark = '.'
	case comma.Line > 0:
		t.mark = ','
	case t.sheet.Delimiter == ',' && unclear.Line > 0:
		// Programs that part cells with commas write decimal points, with few exceptions.
		t.mark, t.markAssumed = '.', true
	}
}

// doubtPoints looks for a number such as 1.200 beside one such as 950, in a table that has no other
// decimals. Its last zero marks it as typed, and not as a fraction that a program wrote.
func (t *table) doubtPoints() {
	for _, c := range t.columns {
		hasHundreds := c.kind.IsNumber() && c.kind < schema.Degrees &&
			slices.ContainsFunc(t.rows, func(r grid.Row) bool { return len(c.text(r)) == 3 && allDigits(c.text(r)) })
		warned := false
		for i := 0; hasHundreds && i < len(t.rows); i++ {
			typed, _, _ := bare(c.text(t.rows[i]), c.kind)
			switch _, r := parseNumber(typed, 0); {
			case r != ambiguous || !strings.Contains(typed, "."):
			case strings.HasSuffix(typed, "0"):
				t.mark, t.markAssumed = 0, false
				return
			case !warned:
				t.doubt(
					t.place(t.rows[i], c),
					"%s is read with a decimal point, and others like it too<< (if the point marks thousands, pass %s)>>",
					typed,
					asDecimalMark("comma"),
				)
				warned = true
			}
		}
	}
}
