package grid

import (
	"encoding/xml"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A format is as much of a cell's number format as changes what the number means.
type format uint8

const (
	plain format = iota
	percentage
	date
)

func (b *book) readStyles(d *xml.Decoder) error {
	type entry struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []entry `xml:"numFmts>numFmt"`
		Cells  []entry `xml:"cellXfs>xf"`
	}
	err := d.Decode(&styles)
	custom := map[int]format{}
	for _, e := range styles.Custom {
		custom[e.ID] = formatOfCode(e.Code)
	}
	b.formats = make([]format, len(styles.Cells))
	for i, e := range styles.Cells {
		f, ok := custom[e.ID]
		if !ok {
			f = builtInFormat(e.ID)
		}
		b.formats[i] = f
	}
	return err
}

// builtInFormat knows the numbers of ECMA-376, part 1, section 18.8.30.
func builtInFormat(id int) format {
	switch {
	case id == 9 || id == 10:
		return percentage
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 45 && id <= 47, id >= 50 && id <= 58:
		return date
	}
	return plain
}

// formatOfCode looks at a format code, apart from its literal text and its [bracketed] settings.
func formatOfCode(code string) format {
	var marks strings.Builder
	for i := 0; i < len(code); i++ {
		switch c := code[i]; c {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(code[i+1:]+`"`, '"')
		case '[':
			i += 1 + strings.IndexByte(code[i+1:]+"]", ']')
		default:
			marks.WriteByte(c)
		}
	}
	switch text := strings.ToLower(marks.String()); {
	case strings.Contains(text, "%"):
		return percentage
	case strings.ContainsAny(text, "ymdh") && !strings.ContainsAny(text, "0#?") && !strings.Contains(text, "general") && text != "standard":
		return date
	}
	return plain
}

// number returns the cell for a stored number. A date becomes text, because a spreadsheet may have
// made it of a typed 1.5 or 3-4, and its count of days must not pass for a capacity.
func (b *book) number(value float64, style int) Cell {
	cell := Cell{WithoutNoise(strconv.FormatFloat(value, 'f', -1, 64)), Number}
	if style < 0 || style >= len(b.formats) {
		return cell
	}
	switch b.formats[style] {
	case percentage:
		cell.Kind = Percent
	case date:
		if t, err := excelize.ExcelDateToTime(value, b.from1904); err == nil {
			return Cell{Text: strings.TrimSuffix(t.Format(time.DateTime), " 00:00:00")}
		}
	}
	return cell
}
