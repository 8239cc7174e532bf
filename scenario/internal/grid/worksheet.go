package grid

import (
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/surelane/surelane/scenario/internal/limit"
)

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// stored is what the element of a cell or of a shared string holds.
type stored struct {
	text             string
	hasValue, isCalc bool
}

// content reads to the end of the current element, and joins its values and runs of text.
func content(d *xml.Decoder) (stored, error) {
	var s stored
	var text []byte
	for depth, wanted := 0, false; depth >= 0; {
		token, err := d.Token()
		if err != nil {
			return s, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			if t.Name.Local == "rPh" { // a guide to pronunciation
				if err := d.Skip(); err != nil {
					return s, err
				}
				continue
			}
			depth++
			wanted = t.Name.Local == "v" || t.Name.Local == "t"
			s.hasValue, s.isCalc = s.hasValue || wanted, s.isCalc || t.Name.Local == "f"
		case xml.EndElement:
			depth, wanted = depth-1, false
		case xml.CharData:
			if wanted {
				text = append(text, t...)
			}
		}
	}
	s.text = string(text)
	return s, nil
}

func (b *book) readSheet(d *xml.Decoder, sheet *Sheet) error {
	var row Row
	var merges []string
	column := 0
	flush := func() {
		if len(row.Cells) > 0 {
			sheet.Rows = append(sheet.Rows, row)
		}
	}
	err := elements(d, func(e xml.StartElement) (err error) {
		switch e.Name.Local {
		case "row":
			flush()
			line := int(row.Line) + 1
			if r := attribute(e, "r"); r != "" {
				line, err = strconv.Atoi(r)
			}
			if err != nil || line <= int(row.Line) || line > excelize.TotalRows {
				return fmt.Errorf("the rows of sheet %s are out of order", sheet.Name)
			}
			row, column = Row{Line: int32(line), Hidden: isTrue(attribute(e, "hidden"))}, 0
		case "c":
			if column++; attribute(e, "r") != "" {
				if column, _, err = excelize.CellNameToCoordinates(attribute(e, "r")); err != nil {
					return err
				}
			}
			s, err := content(d)
			if err != nil {
				return err
			}
			return b.put(&row, column, b.cell(e, s, sheet.Name, column, int(row.Line)))
		case "mergeCell":
			merges = append(merges, attribute(e, "ref"))
		}
		return nil
	})
	flush()
	for i := 0; err == nil && i < len(merges); i++ {
		err = b.spread(sheet, merges[i])
	}
	return err
}

// put sets the cell in a column, counted from 1.
func (b *book) put(row *Row, column int, c Cell) error {
	if c.Text == "" {
		return nil
	}
	gap := max(0, column-len(row.Cells))
	if b.cells += max(1, gap); b.cells > limit.Values || column < 1 || column > limit.Columns {
		return tooManyCells(0)
	}
	row.Cells = append(row.Cells, make([]Cell, gap)...)
	row.Cells[column-1] = c
	return nil
}

func (b *book) cell(e xml.StartElement, s stored, sheet string, column, line int) Cell {
	kind := attribute(e, "t")
	// Libraries that write formulas store no value, or else 0 and a request to recalculate.
	if s.isCalc && (!s.hasValue || s.text == "" && kind != "str" || s.text == "0" && b.stale) {
		var err error
		if s.text, err = b.calculator.value(b.data, sheet, column, line); err != nil {
			return Cell{"a formula with no stored value", Broken}
		}
		kind = "n"
	}
	switch {
	case s.text == "":
		return Cell{}
	case kind == "s":
		if i, err := strconv.Atoi(strings.TrimSpace(s.text)); err == nil && i >= 0 && i < len(b.strings) {
			return Cell{Text: b.strings[i]}
		}
		return Cell{"a text that is missing from the workbook", Broken}
	case kind == "b":
		return Cell{Text: strconv.FormatBool(isTrue(s.text))}
	case kind == "e":
		return Cell{s.text, Broken}
	case kind != "" && kind != "n":
		return Cell{Text: unescape(s.text)}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(s.text), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return Cell{Text: s.text}
	}
	style, _ := strconv.Atoi(attribute(e, "s")) // 0 is the default
	return b.number(value, style)
}

// spread copies the first cell of a merged range over the rest of it, in the rows that hold anything.
func (b *book) spread(sheet *Sheet, span string) error {
	first, last, isRange := strings.Cut(span, ":")
	if !isRange {
		return nil
	}
	left, top, err := excelize.CellNameToCoordinates(first)
	if err != nil {
		return err
	}
	right, bottom, err := excelize.CellNameToCoordinates(last)
	if err != nil {
		return err
	}
	i, found := slices.BinarySearchFunc(sheet.Rows, top, func(r Row, line int) int { return int(r.Line) - line })
	if !found || left < 1 || left > right {
		return nil
	}
	value := sheet.Rows[i].Cell(left - 1)
	for ; value.Text != "" && i < len(sheet.Rows) && int(sheet.Rows[i].Line) <= bottom; i++ {
		for column := left; column <= right; column++ {
			if err := b.put(&sheet.Rows[i], column, value); err != nil {
				return err
			}
		}
	}
	return nil
}
