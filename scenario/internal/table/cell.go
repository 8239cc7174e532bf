package table

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// guarded are the signs that a name may not start with unless an apostrophe goes first: a
// spreadsheet takes some for a formula, and this package others for a blank, a comment or an error.
const guarded = "=+-@#–—−"

func isDash(text string) bool {
	return text == "-" || text == "–" || text == "—" || text == "−" || text == "--"
}

func needsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	_, isWhole := wholeName(name)
	return isWhole || strings.IndexAny(name, guarded) == 0
}

// Guard returns a name as a cell must hold it to be read back the same.
func Guard(name string) string {
	if needsGuard(name) {
		return "'" + name
	}
	return name
}

// nameIn returns the name in a cleaned cell. A dash is none.
func nameIn(text string) string {
	switch {
	case isDash(text):
		return ""
	case strings.HasPrefix(text, "'") && needsGuard(text):
		return text[1:]
	case len(text) >= 3 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`): // how exports keep 001
		return text[2 : len(text)-1]
	}
	return text
}

// isMissing reports whether a cleaned cell that is not a name holds nothing.
func isMissing(text string) bool {
	if text == "" || text[0] >= '0' && text[0] <= '9' {
		return text == ""
	}
	return isDash(text) || isOneOf(strings.ToLower(text), `na n/a n.a. nan null none \n`)
}

func isErrorValue(text string) bool {
	return strings.HasPrefix(text, "#") &&
		(strings.HasPrefix(text, "###") || isOneOf(text, "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #NV #BEZUG! #WERT!"))
}

// text returns a cell of a row, cleaned. A nil column is empty.
func (c *column) text(row grid.Row) string {
	if c == nil {
		return ""
	}
	return names.Clean(row.Cell(c.index).Text)
}

// filled reports whether a row has a value in c.
func (c *column) filled(row grid.Row) bool {
	text := c.text(row)
	return text != "" && !isDash(text) && (c.kind == schema.Name || c.kind == schema.List || !isMissing(text))
}

func (t *table) place(row grid.Row, c *column) fault.Place {
	at := fault.Place{Line: row.Line, Source: t.source}
	if c != nil && t.sheet.Name != "" {
		at.Column = uint16(c.index + 1)
	}
	return at
}

// value reads one cell, and reports false for a blank. A number that cannot be read is passed on as
// it stands, for the decoder to refuse with the name of its route.
func (t *table) value(row grid.Row, c *column) (tree.Node, bool) {
	if !c.filled(row) {
		return tree.Node{}, false
	}
	text, at := c.text(row), t.place(row, c)
	if row.Cell(c.index).Kind == grid.Broken || isErrorValue(text) {
		t.Log.Addf(at, "%s holds %s (%s)", c.header, text, row.Cell(c.index).Remedy())
		t.unreadable = true
		return tree.Node{}, false
	}
	switch c.kind {
	case schema.Name:
		text = nameIn(text)
	case schema.List:
		return tree.NewList(c.key, splitList(nameIn(text), at)...).Placed(at), true
	case schema.Switch:
		if isOneOf(c.key, "two_way one_way direction") {
			text = c.way(text)
		} else {
			text = switchIn(t.category(row, c))
		}
	default:
		text = t.withRow(row, c, c.converted(t.number(row, c)))
	}
	return tree.NewText(c.key, text).Placed(at), text != ""
}

func switchIn(text string) string {
	switch word := squeeze(text); {
	case isOneOf(word, "true t yes y x 1 ja j wahr oui vrai si verdadero") && !strings.ContainsAny(text, "-.,") || text == "✓" || text == "✔" || text == "1.0":
		return "true"
	case isOneOf(word, "false f no n 0 00 nein falsch non faux falso"):
		return "false"
	}
	return text
}

// splitList cuts a cell at commas and semicolons. A name that holds one stands in double quotes.
func splitList(text string, at fault.Place) []tree.Node {
	var items []tree.Node
	for text = strings.TrimLeft(text, ",; "); text != ""; text = strings.TrimLeft(text, ",; ") {
		end := strings.IndexAny(text, ",;")
		if end < 0 {
			end = len(text)
		}
		name := text[:end]
		if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
			end = len(quoted)
			name, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		}
		items = append(items, tree.NewText("", name).Placed(at))
		text = text[end:]
	}
	return items
}

// bare strips a typed number of its percent sign or currency.
func bare(text string, k schema.Type) (number, currency string, percent bool) {
	if strings.HasPrefix(text, "'") || strings.HasPrefix(text, "=") {
		text = strings.TrimPrefix(nameIn(text), "'")
	}
	text = strings.Map(names.Narrow, text)
	switch k {
	case schema.Money:
		text, currency = withoutCurrency(text)
		text = withoutSuffix(text)
	case schema.Share, schema.Chance:
		text, percent = strings.CutSuffix(text, "%")
	}
	return strings.TrimSpace(text), currency, percent
}

// withoutSuffix writes out a cost such as 850k or 1.2M.
func withoutSuffix(text string) string {
	number := strings.TrimRight(text, "kKmMbnB")
	exponent := map[string]string{"k": "e3", "m": "e6", "mm": "e6", "mn": "e6", "bn": "e9", "b": "e9"}[strings.ToLower(text[len(number):])]
	if exponent == "" {
		return text
	}
	_, r := parseNumber(strings.TrimSpace(number), 0)
	if r == notANumber || r == ambiguous && strings.Contains(number, ",") {
		return text
	}
	return strings.TrimSpace(number) + exponent
}

// parse is parseNumber for a kind of column. A share or an angle has no thousands, so its one mark is decimal.
func parseAs(k schema.Type, text string, mark byte) (string, reading) {
	number, r := parseNumber(text, mark)
	switch {
	case r != ambiguous || k < schema.Degrees:
		return number, r
	case strings.Contains(text, ","):
		number, _ = parseNumber(text, ',')
		return number, commaOnly
	}
	number, _ = parseNumber(text, '.')
	return number, pointOnly
}

// number returns a cell as the scenario file writes numbers, or "" for an accountant's dash.
func (t *table) number(row grid.Row, c *column) string {
	text := c.text(row)
	switch row.Cell(c.index).Kind {
	case grid.Percent:
		if c.kind < schema.Share {
			t.Log.Warnf(t.place(row, c), "%s is shown as a percentage, and is read as the number %s", c.header, text)
		}
		return text
	case grid.Number:
		if c.percent {
			return hundredth(text)
		}
		if sign := row.Cell(c.index).Currency; sign != 0 && c.kind == schema.Money {
			t.noteCurrency(row, c, string(sign), "in "+string(sign))
		}
		return c.asShown(row.Cell(c.index))
	}
	text = t.meaning(text) // a grade may stand for a number
	typed, currency, percent := bare(text, c.kind)
	if isDash(typed) {
		return ""
	}
	t.noteCurrency(row, c, currency, text)
	number, ok := t.typedNumber(typed, c.kind, t.place(row, c))
	if t.sheet.Delimiter != 0 &&
		!strings.HasPrefix(text, "'") { // a number that is stored or marked as text keeps its digits
		number = withoutNoise(c.kind, number)
	}
	switch {
	case !ok:
		return text
	case percent || c.percent:
		return hundredth(number)
	}
	return number
}

// noteCurrency faults a cell in another currency than those above it.
func (t *table) noteCurrency(row grid.Row, c *column, currency, shown string) {
	c.currency = cmp.Or(c.currency, currency)
	if currency != "" && currency != c.currency {
		t.Log.Addf(
			t.place(row, c),
			"%s is %s here, but in %s above (give all costs in one currency)",
			c.header,
			shown,
			c.currency,
		)
	}
}

// typedNumber reads text by the table's decimal mark, and faults it where that is in doubt.
func (t *table) typedNumber(text string, k schema.Type, at fault.Place) (string, bool) {
	number, r := parseAs(k, text, t.mark)
	switch {
	case r == ambiguous && t.mark == 0:
		other, _ := parseNumber(text, ',')
		t.Log.Addf(
			at,
			"%s may mean %s or %s<< (pass %s for the first, or %s for the second)>>",
			text,
			number,
			other,
			asDecimalMark("point"),
			asDecimalMark("comma"),
		)
	case r == ambiguous && t.markAssumed && strings.Contains(text, ","):
		t.Log.Warnf(
			at,
			"%s is read as %s, and others like it too<< (if the comma is a decimal mark, pass %s)>>",
			text,
			number,
			asDecimalMark("comma"),
		)
		t.markAssumed = false
	case r == pointOnly && t.Decimal == "comma", r == commaOnly && t.Decimal == "point":
		t.Log.Addf(at, "%s is not written with a decimal %s (fix it<<, or change {--decimal}>>)", text, t.Decimal)
	}
	return number, r != notANumber
}
