package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// withRowNames fixes the header of a file from R, which starts each row with its number in quotes
// and gives that column no header.
func withRowNames(sheet grid.Sheet, text string) grid.Sheet {
	_, rest, _ := strings.Cut(text, "\n")
	if len(sheet.Rows) < 2 || !strings.HasPrefix(text, `"`) || !strings.HasPrefix(rest, `"`) {
		return sheet
	}
	header, seen := &sheet.Rows[0], map[string]bool{}
	for _, row := range sheet.Rows[1:] {
		name := row.Cells[0].Text
		if len(row.Cells) != len(header.Cells)+1 || !allDigits(name) || seen[name] {
			return sheet
		}
		seen[name] = true
	}
	header.Cells = slices.Insert(header.Cells, 0, grid.Cell{Text: "<row>"})
	return sheet
}

// matrixHeader returns the index of the row that heads a from-to matrix, or -1. Such a row names
// nodes, and each row below it has a node and then numbers.
func matrixHeader(rows []grid.Row) int {
	index := slices.IndexFunc(rows[:min(len(rows), headerRows)], func(row grid.Row) bool {
		_, distinct := summary(row)
		return distinct == 2
	})
	if index < 0 || index == len(rows)-1 {
		return -1
	}
	header := rows[index]
	across := map[string]bool{}
	shared := 0
	numbers := 0
	texts := 0
	for _, c := range header.Cells[1:] {
		across[names.Fold(names.Clean(c.Text))] = true
	}
	for _, row := range rows[index+1:] {
		if name := names.Clean(row.Cell(0).Text); name != "" && across[names.Fold(name)] {
			shared++
		}
		for _, c := range row.Cells[min(1, len(row.Cells)):] {
			if isFigure(c) {
				numbers++
			} else if text := names.Clean(c.Text); !isMissing(text) && text != "unlimited" {
				texts++
			}
		}
	}
	if numbers <= texts { // fewer are faults of their cells
		return -1
	}
	corner := phraseOf(header.Cell(0).Text)
	if corner.has(fromWords) && corner.has(toWords) || shared > 0 && (len(corner) == 0 || 2*shared >= len(rows)-index) {
		return index
	}
	return -1
}

// fromMatrix returns a from-to matrix as a table of routes, and any other sheet as it is.
func (r *Reader) fromMatrix(sheet grid.Sheet, source fault.Source) grid.Sheet {
	index := matrixHeader(sheet.Rows)
	if index < 0 {
		return sheet
	}
	header, lanes := sheet.Rows[index], sheet
	lanes.Rows = []grid.Row{{Line: header.Line, Cells: []grid.Cell{{Text: "from"}, {Text: "to"}, {Text: "capacity"}}}}
	cells, isRates := "capacities", r.Matrix == "unit_cost"
	if isRates {
		cells = "costs for each unit, with no limit on the capacity"
		lanes.Rows[0].Cells = []grid.Cell{{Text: "from"}, {Text: "to"}, {Text: r.Matrix}, {Text: "capacity"}}
	}
	spelt := map[string]grid.Cell{}
	for _, row := range sheet.Rows[index+1:] {
		spelt[names.Fold(names.Clean(row.Cell(0).Text))] = row.Cell(0)
	}
	isTotal := func(c grid.Cell) bool { return isOneOf(squeeze(c.Text), totalWords+" grandtotal") }
	for _, row := range sheet.Rows[index+1:] {
		for i := 1; i < len(row.Cells); i++ {
			from := row.Cells[0]
			to := cmp.Or(spelt[names.Fold(names.Clean(header.Cell(i).Text))], header.Cell(i))
			text := names.Clean(row.Cells[i].Text)
			number, _ := parseNumber(strings.Map(names.Narrow, text), 0)
			size := ratio(number)
			if !isMissing(text) && (size == nil || size.Sign() != 0) && !sameName(from.Text, to.Text) &&
				!isTotal(from) &&
				!isTotal(to) {
				route := row
				route.Cells = []grid.Cell{from, to, row.Cells[i]}
				if isTransposed(header.Cell(0).Text) {
					route.Cells[0], route.Cells[1] = to, from
				}
				if isRates {
					route.Cells = append(route.Cells, grid.Cell{Text: "unlimited"})
				}
				lanes.Rows = append(lanes.Rows, route)
			}
		}
	}
	t := table{Reader: r, sheet: sheet, source: source}
	const reading = "this is read as a matrix of %s, from the node of each %s to that of each %s; 0 or a blank is no route"
	first, second := "row", "column"
	if isTransposed(header.Cell(0).Text) {
		first, second = second, first
	}
	if r.Matrix != "" {
		t.assume(reading, cells, first, second)
		return lanes
	}
	t.header = header
	asRates := wording.Offer("The cells are costs for each unit", "matrix", "unit_cost")
	t.ask(nil, []wording.Message{wording.Offer("The cells are capacities", "matrix", "capacity"), asRates},
		reading+"<< (if they are rates, pass %s)>>", cells, first, second, asRates)
	return lanes
}

// wholeName returns 2 for a name such as 2.0.
func wholeName(name string) (string, bool) {
	whole, zeros, ok := strings.Cut(name, ".")
	return whole, ok && whole != "" && allDigits(whole) && zeros != "" && strings.Trim(zeros, "0") == ""
}

// joinNumberedNodes reads 2.0 as 2 in a table that has both. Programs write the first for a column of
// whole numbers that has a blank.
func (t *table) joinNumberedNodes() {
	from, to := t.byKey["from"], t.byKey["to"]
	if t.native || from == nil || to == nil {
		return
	}
	var cells []*grid.Cell
	for _, row := range t.rows {
		for _, c := range []*column{from, to} {
			if _, ok := wholeName(c.text(row)); ok {
				cells = append(cells, &row.Cells[c.index])
			}
		}
	}
	if cells == nil {
		return
	}
	known := t.ends()
	if !slices.ContainsFunc(
		cells,
		func(c *grid.Cell) bool { whole, _ := wholeName(names.Clean(c.Text)); return known[whole] },
	) {
		return
	}
	example := cells[0].Text
	for _, c := range cells {
		c.Text, _ = wholeName(names.Clean(c.Text))
	}
	t.doubt(
		t.place(t.header, nil),
		"the node %s is read as %s, and others like it too (to keep such a name, put an apostrophe before it)",
		example,
		cells[0].Text,
	)
}

// ends returns the names in the columns from and to.
func (t *table) ends() map[string]bool {
	known := map[string]bool{}
	for _, row := range t.rows {
		known[nameIn(t.byKey["from"].text(row))], known[nameIn(t.byKey["to"].text(row))] = true, true
	}
	delete(known, "")
	return known
}

// dropInactive leaves out the routes that are marked as not in service.
func (t *table) dropInactive() {
	if t.byKey["active"] == nil && t.byKey["inactive"] == nil && t.byKey["status"] == nil {
		return
	}
	var lines []string
	kept := true
	t.rows = slices.DeleteFunc(t.rows, func(row grid.Row) bool {
		// In a long table, a row without names goes on from the one above.
		if anyFilled(row, t.byKey["id"], t.byKey["from"], t.byKey["active"], t.byKey["inactive"]) ||
			t.changesSomething(row) {
			kept = t.isActive(row)
		}
		if !kept {
			lines = append(lines, strconv.Itoa(int(row.Line)))
		}
		return !kept
	})
	if lines != nil {
		t.assume("what is not in service is left out: row %s", fault.Some(lines))
	}
}
