package grid

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/surelane/surelane/scenario/internal/formula"
	"github.com/surelane/surelane/scenario/internal/limit"
)

// readSheet fills a sheet with the stored values of a part, and notes the formulas that lack one.
func (b *book) readSheet(part string, sheet *Sheet) error {
	var u unworked
	facts, err := b.scan(part, sheet.Name, func(c *storedCell) error {
		v, struck := b.value(c), b.isStruck(c)
		if err := u.note(c, v, struck); err != nil || v.Kind == formula.Blank && c.formula == nil {
			return err
		}
		if n := len(sheet.Rows); n == 0 || int(sheet.Rows[n-1].Line) != c.at.Row {
			sheet.Rows = append(sheet.Rows, Row{Line: int32(c.at.Row), Hidden: c.hidden})
		}
		row, cell := &sheet.Rows[len(sheet.Rows)-1], b.cell(v, c.style)
		row.Struck = row.Struck || struck && cell.Text != ""
		return b.put(row, c.at.Column, cell)
	})
	if err != nil {
		return err
	}
	cells, err := u.cells(b.stale || facts.stale, limit.Values-b.cells)
	if err != nil {
		return err
	}
	b.sources[strings.ToLower(sheet.Name)] = source{part, sheet.Name, cells}
	if len(cells) > 0 {
		sheet.pending = &pending{book: b, cells: cells}
		if err := b.markUnworked(sheet); err != nil {
			return err
		}
	}
	for i := range sheet.Rows {
		sheet.Rows[i].trim()
	}
	sheet.Rows = slices.DeleteFunc(sheet.Rows, func(r Row) bool { return len(r.Cells) == 0 })
	for _, merge := range facts.merges {
		first := merge.firstCell(sheet.Rows)
		if first.isUnworked() && sheet.pending != nil {
			sheet.pending.merges = append(sheet.pending.merges, merge)
		}
		if first.Text != "" {
			if err := merge.spread(sheet.Rows, b.put); err != nil {
				return err
			}
		}
	}
	return nil
}

// trim drops the empty texts at the end of a row, which had to count towards the limit of cells.
func (r *Row) trim() {
	for len(r.Cells) > 0 && r.Cells[len(r.Cells)-1].Text == "" {
		r.Cells = r.Cells[:len(r.Cells)-1]
	}
}

// put sets the cell in a column, counted from 1.
func (b *book) put(row *Row, column int, c Cell) error {
	gap := max(0, column-len(row.Cells))
	b.cells += max(1, gap)
	if b.cells > limit.Values || column < 1 || column > limit.Columns {
		return tooManyCells(0)
	}
	row.Cells = append(row.Cells, make([]Cell, gap)...)
	row.Cells[column-1] = c
	return nil
}

// shared returns the entry of the workbook's strings that a cell points to, if any.
func (b *book) shared(c *storedCell) (richText, bool) {
	if c.kind != "s" {
		return richText{}, false
	}
	i, err := strconv.Atoi(strings.TrimSpace(c.value))
	if err != nil || i < 0 || i >= len(b.strings) {
		return richText{}, false
	}
	return b.strings[i], true
}

func (b *book) isStruck(c *storedCell) bool {
	text, _ := b.shared(c)
	return text.struck || c.inline.struck || b.style(c.style).struck
}

// value returns what is stored in a cell. Some programs store a text twice, as a value and inline.
func (b *book) value(c *storedCell) formula.Value {
	switch {
	case c.inline.text != "" && (c.kind == "inlineStr" || c.value == ""):
		return formula.Value{Kind: formula.Text, Text: c.inline.text}
	case c.value == "" && c.kind == "str" && c.hasValue:
		return formula.Value{Kind: formula.Text}
	case c.value == "":
		return formula.Value{}
	case c.kind == "s":
		if text, ok := b.shared(c); ok {
			return formula.Value{Kind: formula.Text, Text: text.text}
		}
		return formula.Value{Kind: formula.Error, Text: "a text that is missing from the workbook"}
	case c.kind == "b" && isTrue(c.value):
		return formula.Value{Kind: formula.Logical, Number: 1}
	case c.kind == "b":
		return formula.Value{Kind: formula.Logical}
	case c.kind == "e":
		return formula.Value{Kind: formula.Error, Text: c.value}
	case c.kind != "" && c.kind != "n":
		return formula.Value{Kind: formula.Text, Text: unescape(c.value)}
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(c.value), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return formula.Value{Kind: formula.Text, Text: c.value}
	}
	return formula.Value{Kind: formula.Number, Number: x}
}

func (b *book) cell(v formula.Value, style int) Cell {
	switch v.Kind {
	case formula.Number:
		return b.number(v.Number, style)
	case formula.Logical:
		return Cell{Text: strconv.FormatBool(v.Number != 0)}
	case formula.Error:
		return Cell{Text: v.Text, Kind: Broken}
	}
	return Cell{Text: v.Text}
}

// An area is a rectangle of cells.
type area struct{ first, last formula.Address }

func parseAddress(name string) (at formula.Address, err error) {
	at.Column, at.Row, err = excelize.CellNameToCoordinates(name)
	return at, err
}

// parseArea reads A1:B2, or A1.
func parseArea(name string) (a area, err error) {
	first, last, isRange := strings.Cut(name, ":")
	if !isRange {
		last = first
	}
	if a.first, err = parseAddress(first); err == nil {
		a.last, err = parseAddress(last)
	}
	if err != nil {
		return a, fmt.Errorf("%q is not a range of cells", name)
	}
	return a, nil
}

// rowAt returns the index of the row of a line, or of the next one.
func rowAt(rows []Row, line int) (int, bool) {
	return slices.BinarySearchFunc(rows, line, func(r Row, line int) int { return int(r.Line) - line })
}

func (a area) firstCell(rows []Row) Cell {
	if i, found := rowAt(rows, a.first.Row); found && a.first.Column >= 1 && a.first.Column <= a.last.Column {
		return rows[i].Cell(a.first.Column - 1)
	}
	return Cell{}
}

// spread copies the first cell of a merged area over the rest of it, in the rows that hold anything.
func (a area) spread(rows []Row, put func(*Row, int, Cell) error) error {
	value := a.firstCell(rows)
	for i, _ := rowAt(rows, a.first.Row); i < len(rows) && int(rows[i].Line) <= a.last.Row; i++ {
		value.FromAbove = int(rows[i].Line) > a.first.Row
		for column := a.first.Column; column <= a.last.Column; column++ {
			if err := put(&rows[i], column, value); err != nil {
				return err
			}
		}
	}
	return nil
}
