package grid

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/surelane/surelane/scenario/internal/formula"
	"github.com/surelane/surelane/scenario/internal/limit"
)

const unworkedText = "a formula with no stored value"

// pending is what a sheet needs to work out its formulas later.
type pending struct {
	book   *book
	cells  []unworkedCell
	merges []area // those whose first cell is unworked
}

// markUnworked gives each unworked cell its place in the rows, as a Broken one.
func (b *book) markUnworked(sheet *Sheet) error {
	stored := len(sheet.Rows)
	for _, c := range sheet.pending.cells {
		i, found := rowAt(sheet.Rows[:stored], c.at.Row)
		if !found {
			if n := len(sheet.Rows); n == stored || int(sheet.Rows[n-1].Line) != c.at.Row {
				sheet.Rows = append(sheet.Rows, Row{Line: int32(c.at.Row), Hidden: c.hidden})
			}
			i = len(sheet.Rows) - 1
		}
		sheet.Rows[i].Struck = sheet.Rows[i].Struck || c.struck
		if err := b.put(&sheet.Rows[i], c.at.Column, Cell{Text: unworkedText, Kind: Broken}); err != nil {
			return err
		}
	}
	slices.SortFunc(sheet.Rows, func(a, b Row) int { return int(a.Line - b.Line) })
	return nil
}

// WorkOut gives values to the formulas of a sheet that have none stored, in every copy of the sheet.
// Until then they are Broken, so a sheet that is not read costs no such work. A formula that is
// refused stays Broken, with the reason in its text.
func (s Sheet) WorkOut() {
	if p := s.pending; p != nil && p.cells != nil {
		s.fill(p.cells, p.book.calculator)
		p.cells = nil
	}
}

// workOutHeaders serves each sheet's first row of several cells, since that tells whether the sheet
// is to be read. The work has a small limit of its own, so it takes nothing from those that are.
func (b *book) workOutHeaders(sheets []Sheet) {
	calculator := formula.NewCalculator(b, limit.FormulaSteps/100)
	for _, s := range sheets {
		if s.pending == nil {
			continue
		}
		if i := slices.IndexFunc(s.Rows, func(r Row) bool { return len(r.Cells) > 1 }); i >= 0 {
			s.fill(
				slices.DeleteFunc(
					slices.Clone(s.pending.cells),
					func(c unworkedCell) bool { return c.at.Row != int(s.Rows[i].Line) },
				),
				calculator,
			)
		}
	}
}

func (s Sheet) fill(cells []unworkedCell, calculator *formula.Calculator) {
	p := s.pending
	for _, c := range cells {
		v, err := calculator.Value(s.Name, c.at)
		cell := p.book.cell(v, c.style)
		if err != nil {
			cell = Cell{Text: unworkedText + ", and " + err.Error(), Kind: Broken}
		}
		if i, found := rowAt(s.Rows, c.at.Row); found && c.at.Column <= len(s.Rows[i].Cells) {
			s.Rows[i].Cells[c.at.Column-1] = cell
		}
	}
	for _, merge := range p.merges {
		_ = merge.spread(s.Rows, func(row *Row, column int, c Cell) error { // which never fails
			if column <= len(row.Cells) {
				row.Cells[column-1] = c
			}
			return nil
		})
	}
}

func (c Cell) isUnworked() bool { return c.Kind == Broken && strings.HasPrefix(c.Text, unworkedText) }

// Remedy says what to do about a cell that is Broken or holds an error.
func (c Cell) Remedy() string {
	if c.isUnworked() {
		return "open and save it in a spreadsheet"
	}
	return "fix the cell in the spreadsheet, and save it again"
}

// A source is where formulas find a sheet.
type source struct {
	part, name string
	unworked   []unworkedCell
}

// Sheet reads a sheet again for the calculator, which needs what rows leave out: the digits and types
// as they are stored, the number behind a date, and the blanks under a merged cell.
func (b *book) Sheet(name string) (*formula.Sheet, error) {
	from, ok := b.sources[strings.ToLower(name)]
	switch {
	case b.asDisplayed:
		return nil, errors.New("the workbook rounds its values as they are displayed")
	case !ok:
		return nil, fmt.Errorf("the workbook has no sheet %q", name)
	}
	sheet := new(formula.Sheet)
	_, err := b.scan(from.part, from.name, func(c *storedCell) error {
		switch v := b.value(c); {
		case c.kind == "d" && v.Kind == formula.Text:
			b.setDate(sheet, c.at, v.Text)
		case v.Kind != formula.Blank:
			sheet.Set(c.at, v, nil)
		}
		return nil
	})
	for _, c := range from.unworked {
		sheet.Set(c.at, formula.Value{}, c.formula)
	}
	return sheet, err
}

// A scopedName is a defined name and the sheet that it belongs to, if any, both in lower case.
type scopedName struct{ name, sheet string }

// Definition prefers a sheet's own name to the workbook's.
func (b *book) Definition(name, sheet string) (string, bool) {
	name = strings.ToLower(name)
	definition, ok := b.definitions[scopedName{name, strings.ToLower(sheet)}]
	if !ok {
		definition, ok = b.definitions[scopedName{name, ""}]
	}
	return definition, ok
}
