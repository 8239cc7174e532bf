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
	if min(math.Abs(a-b), math.Abs(standing-b)) <= rounding*b+1e-9 {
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

// sumsOfOthers returns the lines of the rows that are no data by a test, and whose amount is the sum of the data above
// them: of all, or of those since the last such row.
func (t *table) sumsOfOthers(isData func(grid.Row) bool) map[int32]bool {
	sums := map[int32]bool{}
	for _, c := range t.columns {
		all, part, rows := 0.0, 0.0, 0
		for i := 0; isOneOf(c.key, flowKeys) && i < len(t.rows); i++ {
			amount := roughly(t.rows[i], c)
			isNear := func(sum float64) bool { return math.Abs(amount-sum) <= rounding*sum }
			if isData(t.rows[i]) {
				all, part, rows = all+amount, part+amount, rows+1
			} else if rows > 1 && amount > 0 && (isNear(all) || isNear(part)) {
				sums[t.rows[i].Line], part = true, 0
			}
		}
	}
	return sums
}

// rounding is the share by which a total may differ from the sum of its rounded rows.
const rounding = 0.005
