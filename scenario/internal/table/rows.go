package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

const totalWords = "total totals subtotal sum average mean count summe gesamt gesamtsumme zwischensumme totaal totale somme suma 合计 合計 итого"

// words returns the words of a text, folded.
func words(text string) []string {
	return strings.FieldsFunc(names.Fold(text), func(r rune) bool { return !unicode.IsLetter(r) })
}

func hasWord(text, among string) bool {
	return slices.ContainsFunc(words(text), func(w string) bool { return isOneOf(w, among) })
}

// dataAmong returns the rows that hold data. Empty rows, comments, totals and repeats of the header go
// without a word, and other rows that are not data with a warning.
func (t *table) dataAmong(rows []grid.Row) (data []grid.Row) {
	var section grid.Row // a note that announces candidates
	var sums columnSums
	hidden, isProposed := false, false
	for _, row := range rows {
		first, distinct := summary(row)
		switch {
		case distinct == 0, t.isComment(row, first), t.repeatsHeader(row):
		case t.isTotal(row):
			t.totals = append(t.totals, row)
		case t.isNote(row, first, distinct):
			isProposed = t.meaning(first) == "candidate" || isProposed && !phraseOf(t.meaning(first)).has("existing current")
			if t.announcesCandidates(first) && t.meaning(first) == first && !t.hasStatus() {
				section = row
			}
			t.Log.Remarkf(t.place(row, nil), "the row %.40q is taken for a note, and left out", first)
		case t.sumsUp(row, data, &sums):
			t.totals = append(t.totals, row)
			t.Log.Remarkf(t.place(row, nil), "the row %.40q is taken for a total, and left out", first)
		case t.isOtherHeader(row):
			t.Log.Addf(
				t.place(row, nil),
				"a second table with other columns starts here (give it a sheet or file of its own)",
			)
			t.unreadable = true
			return nil
		case section.Line > 0:
			title, _ := summary(section)
			t.Log.Addf(
				t.place(section, nil),
				"this heading may mark the rows below as candidates (add a status column<<, pass them with {--candidates}, or pass %s or %s>>)",
				wording.Offer("The rows below are proposed", "value", title+"=candidate"),
				wording.Offer("The rows below exist today", "value", title+"=existing"),
			)
			t.unreadable = true
			return nil
		case t.overflows(row):
			t.Log.Addf(
				t.place(row, nil),
				"the row has %d cells, and the header %d (put quotes around a name or number that holds %q)",
				len(row.Cells),
				len(t.header.Cells),
				rune(t.sheet.Delimiter),
			)
			t.unreadable = true
		default:
			if row.Hidden && !hidden {
				t.Log.Warnf(
					t.place(row, nil),
					"this row is hidden, and it is read like every other hidden row (delete those that are not meant)",
				)
				hidden = true
			}
			if row.Struck {
				t.Log.Warnf(
					t.place(row, nil),
					"this row has text that is struck out, and it is read like any other (delete what is not meant)",
				)
			}
			if isProposed {
				t.underProposals = append(t.underProposals, row.Line)
			}
			data = append(data, row)
		}
	}
	return data
}

// isComment reports whether a row starts with "# ", unless that is part of an id such as "# 3".
func (t *table) isComment(row grid.Row, first string) bool {
	rest, ok := strings.CutPrefix(first, "# ")
	isRoute := ok && t.byKey["from"].filled(row) && t.byKey["to"].filled(row) && t.byKey["capacity"].filled(row) &&
		isFigure(row.Cell(t.byKey["capacity"].index))
	switch {
	case isRoute && allDigits(rest) && first != t.byKey["from"].text(row):
		t.assume("a row that starts like %q is a {route}, and no comment", "# 1")
		return false
	case isRoute:
		t.Log.Warnf(
			t.place(row, nil),
			"the row %.40q is taken for a comment, and left out (if it is a {route}, put an apostrophe before the #)",
			first,
		)
	}
	return ok
}

// summary returns the first text of a row, and 0, 1 or 2 as it has no, one or several different texts.
func summary(row grid.Row) (first string, distinct int) {
	for _, c := range row.Cells {
		switch text := names.Clean(c.Text); {
		case strings.Trim(text, "-–—") == "" || text == first && c.Kind != grid.Broken:
		case first == "":
			first, distinct = text, 1
		default:
			return first, 2
		}
	}
	return first, distinct
}

// isNote reports whether a row amid routes is one text, perhaps merged across it, or a remark such
// as "Source: carrier data, 2026" that a delimiter has cut up.
func (t *table) isNote(row grid.Row, first string, distinct int) bool {
	if t.byKey["from"] == nil || t.changesSomething(row) {
		return false
	}
	if distinct == 1 {
		_, r := parseNumber(first, 0)
		return r == notANumber && (first != "unlimited" || !t.byKey["capacity"].filled(row)) // 1,1,1 is a route
	}
	filled := slices.DeleteFunc(slices.Clone(row.Cells), func(c grid.Cell) bool { return c.Text == "" })
	if len(filled) == 2 && t.sheet.Delimiter == 0 && filled[1].Kind == grid.Number && strings.Contains(first, " ") &&
		len(t.columns) > 3 && !t.CapacityOptional && !anyFilled(row, t.byKey["capacity"], t.byKey["probability"]) {
		return true // a label and its figure, such as the budget
	}
	return (strings.HasSuffix(first, ":") || strings.Contains(first, ": ")) &&
		!slices.ContainsFunc(
			t.columns,
			func(c *column) bool { return (c.kind.IsNumber() || c.kind == schema.Switch) && c.filled(row) },
		)
}

// meansCandidates reports whether a heading or the name of a sheet announces candidates, as
// "New lanes" does and "New York" does not.
func meansCandidates(text string) bool {
	return hasWord(text, "candidate candidates") ||
		hasWord(text, candidateWords) && !slices.ContainsFunc(words(text), func(w string) bool {
			return !isOneOf(w, candidateWords+" route routes lane lanes link links")
		})
}

// announcesCandidates reports whether a line amid routes may be the heading of proposed ones.
func (t *table) announcesCandidates(text string) bool {
	const longestHeading = 8 // words
	p := phraseOf(text)
	return meansCandidates(text) || len(p) <= longestHeading && (proposes(p) || p.has("tender extra additional")) &&
		!proposes(phraseOf(t.sheet.Name))
}

func (t *table) repeatsHeader(row grid.Row) bool {
	return !slices.ContainsFunc(t.columns, func(c *column) bool { return !strings.EqualFold(c.text(row), c.header) })
}

// isOtherHeader reports whether a row names the two ends again, and has a word where a number belongs.
func (t *table) isOtherHeader(row grid.Row) bool {
	ends := 0
	for _, c := range row.Cells {
		if c.Kind == grid.Text && len(c.Text) <= len("destination") &&
			isOneOf(strings.ToLower(c.Text), "from to origin destination") {
			ends++
		}
	}
	return ends >= 2 && t.byKey["from"] != nil && slices.ContainsFunc(t.columns, func(c *column) bool {
		text := c.text(row)
		return c.kind != schema.Money && c.kind.IsNumber() && c.filled(row) &&
			strings.IndexFunc(text, unicode.IsLetter) == 0 &&
			!strings.EqualFold(text, "unlimited")
	})
}

// isTotal reports whether a row is labelled as a total. A route from a node named Total has two
// ends, and is none.
func (t *table) isTotal(row grid.Row) bool {
	from, to := t.byKey["from"], t.byKey["to"]
	isLabel := func(c *column) bool { return c.filled(row) && isOneOf(squeeze(c.text(row)), totalWords+" grandtotal") }
	switch {
	case from == nil || t.changesSomething(row):
		return false
	case isLabel(t.byKey["period"]), isLabel(t.byKey["capacity"]): // of the rows of one route
		return true
	case from.filled(row) && to.filled(row): // merged cells, or a route
		label, id := from.text(row), t.byKey["id"].text(row)
		return label == to.text(row) && (id == "" || id == label) && isLabel(from)
	}
	label, _ := summary(row)
	if !hasWord(label, totalWords) {
		return false
	}
	if all := words(label); !isOneOf(all[len(all)-1], totalWords) {
		t.Log.Remarkf(t.place(row, nil), "the row %.40q is taken for a total, and left out", label)
	}
	return true
}

// overflows reports whether a row of delimited text has values beyond the end of the header, which
// means that some cell has been cut in two.
func (t *table) overflows(row grid.Row) bool {
	return t.sheet.Delimiter != 0 && len(row.Cells) > len(t.header.Cells) &&
		slices.ContainsFunc(
			row.Cells[len(t.header.Cells):],
			func(c grid.Cell) bool { return names.Clean(c.Text) != "" },
		)
}

// dropClosingTotal leaves out a last row that is called Total and, unlike a node of that name, is
// not among the known ones. It serves the tables in which a row has only one name.
func (t *table) dropClosingTotal(key string, known map[string]bool) {
	if n := len(t.rows); n > 1 {
		if name := t.byKey[key].text(t.rows[n-1]); isOneOf(squeeze(name), totalWords+" grandtotal") && !known[name] {
			t.totals = append(t.totals, t.rows[n-1])
			t.rows = t.rows[:n-1]
		}
	}
}
