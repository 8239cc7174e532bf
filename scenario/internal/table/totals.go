package table

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/surelane/surelane/scenario/internal/grid"
)

// totalNote compares the sum of a column's rows with the sheet's own total, and warns where they differ. It returns ""
// if the sheet has none.
func (t *table) totalNote(c *column) string {
	if len(t.totals) == 0 || !isOneOf(c.key, "capacity supply demand volume stock build_cost fixed_cost") ||
		c.state != "" || t.byKey["probability"] != nil || t.columnSet.isOfRecords() || t.unreadable {
		return ""
	}
	last := t.totals[len(t.totals)-1]
	figure := func(row grid.Row) *big.Rat {
		number, r := parseAs(c.kind, c.text(row), t.mark)
		if r == notANumber {
			return nil
		}
		return ratio(number)
	}
	stated, rows := figure(last), new(big.Rat)
	isGrand := isOneOf(squeeze(firstText(last)), "total totals grandtotal sum summe gesamt gesamtsumme")
	if stated == nil || !isGrand || slices.ContainsFunc(t.rows, func(r grid.Row) bool { return r.Line > last.Line }) {
		return ""
	}
	today := new(big.Rat) // a total may leave the proposals out
	for _, row := range t.rows {
		if value := figure(row); value != nil {
			rows.Add(rows, value)
			if !t.isCandidate(row, false) {
				today.Add(today, value)
			}
		}
	}
	a, _ := rows.Float64()
	b, _ := stated.Float64()
	standing, _ := today.Float64()
	if min(math.Abs(a-b), math.Abs(standing-b)) <= 0.005*b+1e-9 {
		return "sums to the sheet's total of " + decimal(stated)
	}
	t.assume(
		"the rows under %q sum to %s, but the sheet's total is %s",
		c.header,
		strconv.FormatFloat(a, 'f', -1, 64),
		decimal(stated),
	)
	return "sums to " + decimal(rows) + ", but the sheet's total is " + decimal(stated)
}

func firstText(row grid.Row) string {
	text, _ := summary(row)
	return text
}
