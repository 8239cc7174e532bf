package table

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// Not every table of routes has a column for each end. These give it those.

// endSeparators may stand between the ends in the name of a route, the surest first.
var endSeparators = []string{"→", "->", ">", " to ", " nach ", " vers ", " – ", " — ", " - "}

// withEndsApart gives a table that names each route like "Lyon to Paris" a column for each end, after its others. It
// returns any other sheet as it is.
func (r *Reader) withEndsApart(sheet grid.Sheet) grid.Sheet {
	if header, _ := r.findHeader(laneSchema(), sheet.Rows); header >= 0 || widthOf(sheet.Rows) > mostRearranged {
		return sheet
	}
	for i, row := range sheet.Rows[:min(len(sheet.Rows), topRows)] {
		if _, distinct := summary(row); distinct < 2 {
			continue
		}
		for j, c := range row.Cells {
			p := phraseOf(c.Text)
			const longest = 4 // words
			if namesRoutes := p.has(laneWords+" od") || p.has(fromWords) && p.has(toWords); !namesRoutes || len(p) > longest {
				continue
			}
			for _, separator := range endSeparators {
				if rows := endsApart(sheet.Rows[i:], j, separator); rows != nil {
					sheet.Rows = slices.Concat(sheet.Rows[:i], rows)
					return sheet
				}
			}
		}
	}
	return sheet
}

// endsApart returns a header and its rows with the two parts of a column added, or nil if most do not have two.
func endsApart(rows []grid.Row, column int, separator string) []grid.Row {
	width, parted := widthOf(rows), 0
	for _, row := range rows {
		if strings.Count(row.Cell(column).Text, separator) == 1 && slices.ContainsFunc(row.Cells, isFigure) {
			parted++
		}
	}
	if 2*parted < len(rows)-1 || parted == 0 {
		return nil
	}
	rows = slices.Clone(rows)
	for i := range rows {
		from, to, isParted := strings.Cut(rows[i].Cell(column).Text, separator)
		if i == 0 {
			from, to = "from", "to"
		} else if !isParted || !slices.ContainsFunc(rows[i].Cells, isFigure) {
			continue
		}
		rows[i] = withCells(rows[i], width, from, to)
		rows[i].Cells[column] = grid.Cell{}
	}
	return rows
}

// addOrigins gives each sheet that is named for a site, and lists the routes from there, a column of that origin.
func (w *workbook) addOrigins() {
	onSheets := map[string]int{}
	w.eachText(func(s *sheet, _ grid.Row, text string) {
		if text = names.Clean(text); text != s.Name {
			onSheets[text]++
		}
	})
	for _, s := range w.sheets {
		if s.Hidden || onSheets[s.Name] == 0 || widthOf(s.Rows) > mostRearranged || w.hasHeader(s, laneSchema()) {
			continue
		}
		header := slices.IndexFunc(s.Rows[:min(len(s.Rows), topRows)], func(row grid.Row) bool {
			h := w.on(s.Name).heading(laneSchema(), row)
			return h.byKey["to"] != nil && h.byKey["capacity"] != nil && len(h.columns) > 2
		})
		if header < 0 {
			continue
		}
		s.WorkOut()
		to, width := w.on(s.Name).heading(laneSchema(), s.Rows[header]).byKey["to"], widthOf(s.Rows)
		s.Rows[header] = withCells(s.Rows[header], width, "from")
		for i := header + 1; i < len(s.Rows); i++ {
			if to.filled(s.Rows[i]) && slices.ContainsFunc(s.Rows[i].Cells, isFigure) &&
				!hasWord(to.text(s.Rows[i]), totalWords) {
				s.Rows[i] = withCells(s.Rows[i], width, s.Name)
			}
		}
		s.title = phraseOf("outbound lanes")
	}
}

// mostRearranged is the most columns of a sheet whose rows are copied to rearrange it.
const mostRearranged = 100

func widthOf(rows []grid.Row) (width int) {
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// withCells returns a copy of a row that has some texts from a column on, which is beyond its own.
func withCells(row grid.Row, column int, texts ...string) grid.Row {
	row.Cells = slices.Concat(row.Cells, make([]grid.Cell, column-len(row.Cells)))
	for _, text := range texts {
		row.Cells = append(row.Cells, grid.Cell{Text: names.Clean(text)})
	}
	return row
}
