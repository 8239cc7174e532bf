package table

import (
	"strconv"
	"strings"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// HistorySheet returns the sheet of a workbook that holds a carrier's records.
func (r *Reader) HistorySheet(sheets []grid.Sheet, chosen string) (grid.Sheet, fault.Source, bool) {
	w := workbook{Reader: r, sheets: sheets}
	all := make([]int, len(sheets))
	for i := range all {
		all[i] = i
	}
	i := w.pick(historySchema(), all, chosen)
	if i < 0 {
		return grid.Sheet{}, 0, false
	}
	return sheets[i], w.source(i), true
}

// History reads a carrier's records, a row for each route and period. It returns routes and
// candidates whose capacity is the list of their records, and reports false as Lanes does.
func (r *Reader) History(sheet grid.Sheet, source fault.Source) (tree.Node, bool) {
	doc := tree.NewMap("")
	t := r.open(historySchema(), sheet, source)
	if t == nil || !t.hasCapacities() {
		return doc, false
	}
	t.adoptStatus()
	t.settleCandidateColumns(false)
	t.dropUnlabelledTotal()
	t.survey()
	capacity := t.byKey["capacity"]
	var items []item
	var blank []string
	for _, rows := range t.groups(func(grid.Row) bool { return false }) {
		n := t.common(rows, func(c *column) bool { return c == capacity || c.key == "period" })
		records := tree.NewList("capacity").Placed(n.At)
		for _, row := range rows {
			if record, ok := t.value(row, capacity); ok {
				records.Add(record)
			} else {
				blank = append(blank, strconv.Itoa(int(row.Line)))
			}
		}
		n.Add(records)
		items = append(items, item{n, rows[0]})
	}
	if blank != nil {
		t.Log.Warnf(fault.Place{Source: source}, "there is no capacity in row %s, which is left out (if nothing was available, write 0)", fault.Some(blank))
	}
	t.checkPeriods()
	t.warnOfIgnored()
	t.file(&doc, items, false)
	return doc, !t.unreadable
}

// checkPeriods faults a period that a route has twice, and warns of routes that skip periods.
// Several columns, such as a month and a day, make one period together.
func (t *table) checkPeriods() {
	if t.byKey["period"] == nil {
		return
	}
	columns := []*column{t.byKey["period"]}
	for _, pair := range t.rivals {
		columns, t.columns = append(columns, pair[1]), append(t.columns, pair[1])
	}
	for i, c := range t.header.Cells {
		if isOneOf(squeeze(c.Text), "year jahr") && i != columns[0].index {
			year := &column{index: i}
			columns, t.columns = append(columns, year), append(t.columns, year)
		}
	}
	groups := t.groups(func(grid.Row) bool { return false })
	counts, most := make([]int, len(groups)), 0
	for i, rows := range groups {
		seen := make(map[string]int32, len(rows))
		for _, row := range rows {
			parts := make([]string, len(columns))
			for j, c := range columns {
				parts[j] = c.text(row)
			}
			period := strings.TrimSpace(strings.Join(parts, " "))
			if first := seen[period]; first > 0 && period != "" {
				t.Log.Addf(t.place(row, nil), "row %d is for the same route and period, %s (add the two up, or pass --column period= to count each row as a period)", first, period)
			}
			seen[period] = row.Line
		}
		counts[i], most = len(seen), max(most, len(seen))
	}
	for i, count := range counts {
		if count < most {
			t.Log.Warnf(t.place(groups[i][0], nil), "this route has records for %d periods, and another for %d (if it carried nothing in the rest, add rows with 0, or it looks too reliable)", count, most)
		}
	}
}
