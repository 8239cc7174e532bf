package grid

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// The widths of columns, in characters.
const (
	narrowest = 11
	widest    = 90
)

// WriteWorkbook writes sheets whose first rows are headers. Text is stored as text, so that nothing
// in it is taken for a formula. What a workbook cannot hold is an *Error.
func WriteWorkbook(w io.Writer, sheets []Sheet) error {
	f := excelize.NewFile()
	defer f.Close()
	header, err := f.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE6F0"}},
	})
	if err != nil {
		return err
	}
	prose, err := f.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}})
	if err != nil {
		return err
	}
	for i, sheet := range sheets {
		if i == 0 {
			err = f.SetSheetName(f.GetSheetName(0), sheet.Name)
		} else {
			_, err = f.NewSheet(sheet.Name)
		}
		if err == nil {
			err = writeSheet(f, sheet, header, prose)
		}
		if err != nil {
			return err
		}
	}
	return f.Write(w)
}

func writeSheet(f *excelize.File, sheet Sheet, header, prose int) error {
	if len(sheet.Rows) > excelize.TotalRows {
		return &Error{Message: fmt.Sprintf("the sheet %s needs %d rows, which is more than a workbook holds (write YAML or JSON)", sheet.Name, len(sheet.Rows))}
	}
	stream, err := f.NewStreamWriter(sheet.Name)
	if err != nil {
		return err
	}
	for i, width := range widths(sheet) {
		if err := stream.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	for i, row := range sheet.Rows {
		values := make([]any, len(row.Cells))
		for j, c := range row.Cells {
			if c.Text == "" {
				continue
			}
			text := escape(c.Text)
			if len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars {
				return &Error{Message: fmt.Sprintf("the text %.20q… is longer than a cell holds (shorten it, or write YAML or JSON)", c.Text)}
			}
			cell := excelize.Cell{Value: text}
			// A number with more digits than a spreadsheet keeps stays text.
			if value, err := strconv.ParseFloat(c.Text, 64); c.Kind == Number && err == nil && strconv.FormatFloat(value, 'f', -1, 64) == c.Text {
				cell.Value = value
			}
			if i == 0 {
				cell.StyleID = header
			} else if len(text) > widest {
				cell.StyleID = prose
			}
			values[j] = cell
		}
		if err := stream.SetRow("A"+strconv.Itoa(i+1), values); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func widths(sheet Sheet) []int {
	var all []int
	for _, row := range sheet.Rows {
		for i, c := range row.Cells {
			if i == len(all) {
				all = append(all, narrowest)
			}
			all[i] = min(widest, max(all[i], utf8.RuneCountInString(c.Text)+2))
		}
	}
	return all
}

// escape is the reverse of unescape.
func escape(text string) string {
	var b strings.Builder
	for i, r := range text {
		if r < ' ' && r != '\n' && r != '\t' || r == 0xfffe || r == 0xffff || strings.HasPrefix(text[i:], "_x") {
			fmt.Fprintf(&b, "_x%04X_", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
