package document

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/results/internal/plaintext"
)

// A Grid is a table as people read it. Its cells have Pieces only, free of control characters.
type Grid struct {
	Columns []Column
	Rows    []Row
	Keys    int
	Notes   []string // how far the figures can be trusted, and what is left out
}

// Grid rounds the figures, and keeps at most maxRows rows of a long table if maxRows is above zero.
func (t *Table) Grid(maxRows int) Grid {
	g, rows := Grid{Keys: t.Keys}, t.Rows
	if t.Long && maxRows > 0 && len(rows) > maxRows {
		which := "the first"
		rows = rows[:maxRows]
		if t.Curve {
			which = "an even spread of"
			rows = t.spread(maxRows)
		}
		g.Notes = append(
			g.Notes,
			fmt.Sprintf(
				"These are %s %d of %s rows; a workbook or CSV file has them all.",
				which,
				len(rows),
				wording.Grouped(strconv.Itoa(len(t.Rows))),
			),
		)
	}
	var shown []int
	for i, c := range t.Columns {
		if c.For == Everyone || c.For == People || c.For == Readers {
			c.Title = plaintext.Visible(c.Title)
			shown = append(shown, i)
			g.Columns = append(g.Columns, c)
		}
	}
	kinds := map[evaluate.Kind]bool{}
	for _, row := range rows {
		for _, i := range shown {
			kinds[row.Cells[i].Figure.Kind] = true
		}
	}
	note := kindsNote(kinds)
	if t.Plain {
		note = PlainNote(kinds)
	}
	if note != "" {
		g.Notes = append(g.Notes, note)
	}
	for _, row := range rows {
		cells := make([]Cell, len(shown))
		for at, i := range shown {
			cells[at] = row.Cells[i].rounded(
				t.Columns[i].Type,
				!t.Plain && kinds[evaluate.Bounded] && kinds[evaluate.Estimated],
			)
		}
		row.Cells = cells
		g.Rows = append(g.Rows, row)
	}
	return g
}

// Stacked returns the grid with its plans as captions above their figures, if a column of their own would be
// too narrow to read.
func (g Grid) Stacked() Grid {
	const mostColumns, longestWords = 6, 60
	at := slices.IndexFunc(g.Columns, func(c Column) bool { return c.Key == "differences" })
	if at < 0 || at > 1 || at == 1 && g.Columns[0].Key != "rank" || len(g.Columns) <= mostColumns ||
		!slices.ContainsFunc(g.Rows, func(r Row) bool { return plaintext.Width(r.Cells[at].String()) > longestWords }) {
		return g
	}
	g.Columns = g.Columns[at+1:]
	g.Rows = slices.Clone(g.Rows)
	for i, row := range g.Rows {
		g.Rows[i].Caption = row.Cells[at].String()
		g.Rows[i].Cells = row.Cells[at+1:]
		if at > 0 {
			g.Rows[i].Caption = row.Cells[0].String() + ". " + g.Rows[i].Caption
		}
	}
	return g
}

// spread returns n rows at even steps from the first to the last, and the best row too.
func (t *Table) spread(n int) []Row {
	var rows []Row
	taken, before := 0, 0
	for i, row := range t.Rows {
		due := i*(n-1) >= taken*(len(t.Rows)-1)
		if due {
			taken++
		}
		if due || row.Best {
			if t.Against != nil && before < i-1 {
				row = t.Against(i, before)
			}
			rows, before = append(rows, row), i
		}
	}
	return rows
}

func (c Cell) rounded(t Type, markBounds bool) Cell {
	if t >= Probability {
		if markBounds && c.Figure.Kind == evaluate.Bounded {
			return Text(c.Figure.WithMargin(t) + " *")
		}
		return Text(c.Figure.WithMargin(t))
	}
	pieces := make([]string, len(c.Pieces))
	for i, piece := range c.Pieces {
		pieces[i] = plaintext.Visible(piece)
	}
	return Cell{Pieces: pieces}
}

func kindsNote(kinds map[evaluate.Kind]bool) string {
	var note string
	switch {
	case kinds[evaluate.Estimated] && kinds[evaluate.Bounded]:
		note = "Figures with a margin are estimated, with 95% confidence; those marked * have guaranteed bounds."
	case kinds[evaluate.Estimated]:
		note = "Figures with a margin are estimated: the true value lies within it, with 95% confidence."
	case kinds[evaluate.Bounded]:
		note = "Figures with a margin are bounded: the true value certainly lies within it."
	case kinds[evaluate.Exact]:
		return "All figures are exact."
	}
	if kinds[evaluate.Exact] {
		note += " The others are exact."
	}
	return note
}

// String returns the cell's words on one line.
func (c Cell) String() string {
	return strings.Join(c.Pieces, " ")
}

// Groups splits the grid into one for each run of rows with the same group.
func (g Grid) Groups() []Grid {
	var groups []Grid
	start := 0
	for i := range g.Rows {
		if i+1 == len(g.Rows) || g.Rows[i+1].Group != g.Rows[i].Group {
			groups = append(groups, Grid{Columns: g.Columns, Rows: g.Rows[start : i+1], Keys: g.Keys})
			start = i + 1
		}
	}
	return groups
}

// A Panel is some of a grid's columns, with the width of each.
type Panel struct {
	Grid
	Widths []int
}

const (
	// narrowestWords is the width below which a column of words is split off rather than squeezed.
	narrowestWords = 20
	// widestTitle is the most that a column is widened for its title alone.
	widestTitle = 28
)

// Panels fits the grid into a width, with a gap between columns. It narrows the columns of words,
// whose cells must then be wrapped, and if that is not enough it deals the columns out to several
// panels. Titles may need wrapping too.
func (g Grid) Panels(width, gap int) []Panel {
	natural, least := g.measure()
	var panels []Panel
	for next := g.Keys; next < len(g.Columns) || panels == nil; {
		var columns []int
		used := -gap
		take := func(i int) { columns, used = append(columns, i), used+gap+least[i] }
		for i := range g.Keys {
			take(i)
		}
		for ; next < len(g.Columns) && (len(columns) == g.Keys || used+gap+least[next] <= width); next++ {
			take(next)
		}
		widths := pick(least, columns)
		for _, wordsOnly := range []bool{true, false} { // a wrapped title costs one line, and wrapped cells many
			for grown := true; grown; {
				grown = false
				for at, i := range columns {
					if used < width && widths[at] < natural[i] && (!wordsOnly || g.Columns[i].Type == Words) {
						widths[at]++
						used++
						grown = true
					}
				}
			}
		}
		panel := Panel{Grid{Columns: pick(g.Columns, columns), Rows: slices.Clone(g.Rows)}, widths}
		for i, row := range g.Rows {
			panel.Rows[i].Cells = pick(row.Cells, columns)
		}
		panels = append(panels, panel)
	}
	return panels
}

// measure returns the width that each column would like, and the least that it can do with.
func (g Grid) measure() (natural, least []int) {
	for i, c := range g.Columns {
		cells, titleWord := 0, min(plaintext.Width(c.Title), widestTitle)*2/5 // about three lines at most
		for _, row := range g.Rows {
			cells = max(cells, plaintext.Width(row.Cells[i].String()))
		}
		for word := range strings.FieldsSeq(c.Title) {
			titleWord = max(titleWord, min(plaintext.Width(word), narrowestWords))
		}
		natural = append(natural, max(cells, min(plaintext.Width(c.Title), widestTitle), 1))
		if c.Type == Words {
			cells = min(cells, narrowestWords)
		}
		least = append(least, max(cells, titleWord, 1))
	}
	return natural, least
}

func pick[T any](all []T, places []int) []T {
	picked := make([]T, len(places))
	for at, i := range places {
		picked[at] = all[i]
	}
	return picked
}
