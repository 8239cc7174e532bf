package table

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// endSeparators may stand between the ends in the name of a route, the surest first.
var endSeparators = []string{"→", "->", ">", " to ", " nach ", " vers ", " – ", " — ", " - "}

// withEndsApart gives a table that names each route like "Lyon to Paris" a column for each end, after its others. It
// returns any other sheet as it is.
func (r *Reader) withEndsApart(sheet grid.Sheet) grid.Sheet {
	if header, _ := r.findHeader(laneSchema(), sheet.Rows); header >= 0 {
		return sheet
	}
	for i, row := range sheet.Rows[:min(len(sheet.Rows), topRows)] {
		if _, distinct := summary(row); distinct < 2 {
			continue
		}
		for j, c := range row.Cells {
			p := phraseOf(c.Text)
			if !p.has(laneWords+" od") && !(p.has(fromWords) && p.has(toWords)) || len(p) > 4 {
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
	width, parted := 0, 0
	for _, row := range rows {
		width = max(width, len(row.Cells))
		if strings.Count(row.Cell(column).Text, separator) == 1 && slices.ContainsFunc(row.Cells, isFigure) {
			parted++
		}
	}
	if 3*parted < 2*(len(rows)-1) || parted == 0 {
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
		cells := slices.Concat(rows[i].Cells, make([]grid.Cell, width-len(rows[i].Cells)))
		cells[column] = grid.Cell{}
		rows[i].Cells = append(cells, grid.Cell{Text: names.Clean(from)}, grid.Cell{Text: names.Clean(to)})
	}
	return rows
}
