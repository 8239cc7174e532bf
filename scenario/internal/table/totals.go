package table

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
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

// columnSums are those of the first rows of a table, by column: of all, and of those since the last total.
type columnSums struct {
	rows      int
	all, part map[*column]float64
}

// sumsUp reports whether a row among routes is a total under some other label. It has neither an end nor a capacity,
// and each of its numbers that would be read is the sum of the data above it.
func (t *table) sumsUp(row grid.Row, data []grid.Row, sums *columnSums) bool {
	to := t.byKey["to"]
	if to == nil || len(data) < 2 || t.changesSomething(row) ||
		anyFilled(row, to, t.byKey["capacity"], t.byKey["probability"]) {
		return false
	}
	if sums.all == nil {
		sums.all, sums.part = map[*column]float64{}, map[*column]float64{}
	}
	matches := 0
	isSum := true
	for _, c := range t.columns {
		if !c.kind.IsNumber() {
			continue
		}
		for _, above := range data[sums.rows:] {
			amount := roughly(above, c)
			sums.all[c] += amount
			sums.part[c] += amount
		}
		if amount := roughly(row, c); amount > 0 {
			matches++
			isSum = isSum && min(math.Abs(amount-sums.all[c]), math.Abs(amount-sums.part[c])) <= rounding*amount
		}
	}
	sums.rows = len(data)
	isUnread := matches == 0 && !t.byKey["from"].filled(row) && slices.ContainsFunc(row.Cells[1:], isFigure) &&
		!slices.ContainsFunc(t.states, func(c *column) bool { return c.filled(row) })
	if !isUnread && (matches == 0 || !isSum) {
		return false
	}
	clear(sums.part)
	return true
}

// claimYearTotal reads a column that sums four quarters as a year's volume, if nothing else gives an amount.
func (t *siteTable) claimYearTotal() {
	if slices.ContainsFunc(t.claims, func(c *column) bool { return isOneOf(c.key, flowKeys) }) {
		return
	}
	quarters := quartersIn(t.header)
	total := &column{index: -1, phrase: phrase{"annual"}, rank: worded}
	for i, cell := range t.header.Cells {
		if hasWord(cell.Text, totalWords+" year") && total.index < 0 && !t.ignores(cell.Text) {
			total.index, total.header = i, names.Clean(cell.Text)
		}
	}
	if quarters == nil || total.index < 0 || isMoney(phraseOf(total.header)) {
		return
	}
	total.field, _ = t.columnSet.match("volume")
	sum := func(row grid.Row) (sum float64) {
		for _, c := range quarters {
			sum += roughly(row, c)
		}
		return sum
	}
	isOff := func(row grid.Row) bool { return math.Abs(roughly(row, total)-sum(row)) > rounding*sum(row) }
	if !slices.ContainsFunc(t.rows, isOff) {
		t.heading = elect(append(t.claims, total))
		t.assume("%q is the sum of four quarters, and so a year's amount", total.header)
	}
}

// quartersIn returns the columns of a header that are a year's quarters, or nil unless there are four.
func quartersIn(header grid.Row) (quarters []*column) {
	for i, cell := range header.Cells {
		if namesQuarter(cell.Text) {
			quarters = append(quarters, &column{index: i})
		}
	}
	if len(quarters) != int(perYear["quarter"]) {
		return nil
	}
	return quarters
}

// namesQuarter reports whether a header is one such as "Q3" or "Apr-Jun".
func namesQuarter(header string) bool {
	all := words(header)
	if len(all) == 2 {
		from, isMonth := monthIn(all[0])
		to, isOther := monthIn(all[1])
		if isMonth && isOther {
			return (from+2)%12 == to
		}
	}
	return phraseOf(header).has("q1 q2 q3 q4")
}

// rounding is the share by which a total may differ from the sum of its rounded rows.
const rounding = 0.005
