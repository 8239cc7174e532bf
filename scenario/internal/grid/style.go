package grid

import (
	"encoding/xml"
	"regexp"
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
	hundredths // with a percent sign that is only text
	date
)

// A style is what matters of a cell's look.
type style struct {
	format format
	struck bool
	shown  Shown
}

// style returns the plain style for an index that the workbook lacks.
func (b *book) style(index int) style {
	if index < 0 || index >= len(b.styles) {
		return style{}
	}
	return b.styles[index]
}

func (b *book) readStyles(d *xml.Decoder) error {
	type entry struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
		Font int    `xml:"fontId,attr"`
	}
	type font struct {
		Strike *struct {
			Value string `xml:"val,attr"`
		} `xml:"strike"`
	}
	var styles struct {
		Custom []entry `xml:"numFmts>numFmt"`
		Fonts  []font  `xml:"fonts>font"`
		Cells  []entry `xml:"cellXfs>xf"`
	}
	err := d.Decode(&styles)
	custom := map[int]style{}
	for _, e := range styles.Custom {
		shown, isPercent := shownBy(e.Code)
		own := style{format: formatOfCode(e.Code), shown: shown}
		if isPercent && own.format == plain {
			own.format = hundredths
		}
		custom[e.ID] = own
	}
	b.styles = make([]style, len(styles.Cells))
	for i, e := range styles.Cells {
		own, ok := custom[e.ID]
		if !ok {
			own.format = builtInFormat(e.ID)
		}
		b.styles[i] = own
		if e.Font >= 0 && e.Font < len(styles.Fonts) {
			strike := styles.Fonts[e.Font].Strike
			b.styles[i].struck = strike != nil && isOn(strike.Value)
		}
	}
	return err
}

// builtInFormat knows the numbers of ECMA-376, part 1, section 18.8.30.
func builtInFormat(id int) format {
	switch {
	case id == 9, id == 10, id == 67, id == 68:
		return percentage
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 45 && id <= 47, id >= 50 && id <= 58, id >= 71 && id <= 81:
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
			setting, _, _ := strings.Cut(code[i+1:], "]")
			i += 1 + len(setting)
			if strings.Trim(setting, "hHmMsS") == "" {
				marks.WriteString(setting) // elapsed time, as in [h]:mm
			}
		default:
			marks.WriteByte(c)
		}
	}
	// The zeros of ss.00 are fractions of a second, not places for the digits of a number.
	switch text := regexp.MustCompile(`s[.,]0+`).ReplaceAllString(strings.ToLower(marks.String()), "s"); {
	case strings.Contains(text, "%"):
		return percentage
	case strings.ContainsAny(text, "ymdhs") && !strings.ContainsAny(text, "0#?") && !strings.Contains(text, "general") && text != "standard":
		return date
	}
	return plain
}

// number returns the cell for a stored number. A date becomes text, because a spreadsheet may have
// made it of a typed 1.5 or 3-4, and its count of days must not pass for a capacity.
func (b *book) number(value float64, style int) Cell {
	cell, shown := Cell{Text: WithoutNoise(strconv.FormatFloat(value, 'f', -1, 64)), Kind: Number}, b.style(style).shown
	cell.Commas, cell.Letter, cell.Currency = shown.Commas, shown.Letter, shown.Currency
	switch b.style(style).format {
	case percentage:
		cell.Kind = Percent
	case hundredths:
		return Cell{Text: WithoutNoise(strconv.FormatFloat(value/100, 'f', -1, 64)), Kind: Percent}
	case date:
		if t, err := excelize.ExcelDateToTime(value, b.from1904); err == nil {
			return Cell{Text: strings.TrimSuffix(t.Format(time.DateTime), " 00:00:00")}
		}
		return Cell{Text: "a date that is out of range", Kind: Broken}
	}
	return cell
}
