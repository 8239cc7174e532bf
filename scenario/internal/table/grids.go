package table

import (
	"slices"

	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// A network may be given as several from-to matrices with the same labels: one of capacities, one of rates, and so on.

// A matrix has one figure of each route. Its title serves as the header of that figure.
type matrix struct {
	sheet  *sheet
	title  string
	key    string
	header grid.Row
	rows   []grid.Row
	first  int // the column of the origins
}

// matricesIn returns those of a sheet whose titles say what they hold.
func (w *workbook) matricesIn(s *sheet) (found []matrix) {
	const fewestAcross = 3
	for i := 0; i+2 < len(s.Rows); i++ {
		m := matrix{sheet: s, title: s.Name, header: s.Rows[i]}
		m.first = slices.IndexFunc(s.Rows[i+1].Cells, func(c grid.Cell) bool { return c.Text != "" })
		if m.first < 0 || len(m.header.Cells) <= m.first+fewestAcross || slices.ContainsFunc(m.header.Cells, isFigure) {
			continue
		}
		for _, row := range s.Rows[i+1:] {
			if !isMatrixRow(row, m.first) {
				break
			}
			m.rows = append(m.rows, row)
		}
		if len(m.rows) < 2 || len(w.heading(laneSchema(), m.header).columns) > 1 {
			continue
		}
		for _, title := range []grid.Row{s.Rows[0], s.Rows[max(0, i-2)], s.Rows[max(0, i-1)]} {
			if text, distinct := summary(title); distinct == 1 && w.figureIn(text) != "" {
				m.title = text
			}
		}
		if m.key = w.figureIn(m.title); m.key != "" {
			found = append(found, m)
		}
		i += len(m.rows)
	}
	return found
}

// figureIn returns the key of a route's figure that a title speaks of, or "".
func (w *workbook) figureIn(title string) string {
	if c := w.column(laneSchema(), title); c != nil && c.kind.IsNumber() {
		return c.key
	}
	return ""
}

// isMatrixRow reports whether a row has a name in one column, and nothing but figures and blanks after it.
func isMatrixRow(row grid.Row, first int) bool {
	if len(row.Cells) <= first+1 || row.Cells[first].Text == "" || isFigure(row.Cells[first]) {
		return false
	}
	isText := func(c grid.Cell) bool { return !isFigure(c) && !isMissing(names.Clean(c.Text)) }
	return slices.ContainsFunc(row.Cells[first+1:], isFigure) && !slices.ContainsFunc(row.Cells[first+1:], isText)
}

// isTransposed reports whether the corner of a matrix puts the destinations down its side, as "To \ From" does.
func isTransposed(corner string) bool {
	p := phraseOf(corner)
	return len(p) > 1 && p[:1].has(toWords+" customer") && p[1:].has(fromWords+" "+sourceWords)
}

// cells returns the figures of a matrix by their ends, and those ends in order.
func (m matrix) cells() (byEnds map[[2]string]grid.Cell, ends [][2]string, lines []int32) {
	byEnds = map[[2]string]grid.Cell{}
	for _, row := range m.rows {
		for j := m.first + 1; j < len(row.Cells); j++ {
			pair := [2]string{names.Clean(row.Cells[m.first].Text), names.Clean(m.header.Cell(j).Text)}
			if isTransposed(m.header.Cell(m.first).Text) {
				pair[0], pair[1] = pair[1], pair[0]
			}
			if isFigure(row.Cells[j]) && pair[0] != "" && pair[1] != "" && pair[0] != pair[1] &&
				!hasWord(pair[0]+" "+pair[1], totalWords) {
				byEnds[pair], ends, lines = row.Cells[j], append(ends, pair), append(lines, row.Line)
			}
		}
	}
	return byEnds, ends, lines
}

// joinMatrices makes one table of routes of a matrix of capacities and those that give other figures of its routes.
func (w *workbook) joinMatrices() {
	var all []matrix
	for _, s := range w.sheets {
		if !s.Hidden && len(s.Rows) <= surveyRows && len(w.matricesIn(s)) > 0 {
			s.WorkOut()
			all = append(all, w.matricesIn(s)...)
		}
	}
	at := slices.IndexFunc(all, func(m matrix) bool { return m.key == "capacity" })
	if at < 0 {
		return
	}
	capacities := all[at]
	sizes, ends, lines := capacities.cells()
	header := grid.Row{Line: capacities.header.Line, Cells: []grid.Cell{{Text: "from"}, {Text: "to"}}}
	rows := make([]grid.Row, len(ends))
	for i, pair := range ends {
		rows[i] = grid.Row{Line: lines[i], Cells: []grid.Cell{{Text: pair[0]}, {Text: pair[1]}}}
	}
	var joined []matrix
	for _, m := range all {
		figures, _, _ := m.cells()
		if !slices.ContainsFunc(ends, func(pair [2]string) bool { return figures[pair].Text != "" }) {
			continue
		}
		joined = append(joined, m)
		header.Cells = append(header.Cells, grid.Cell{Text: m.title})
		for i, pair := range ends {
			rows[i].Cells = append(rows[i].Cells, figures[pair])
		}
	}
	if len(joined) < 2 {
		return
	}
	for _, m := range joined {
		m.sheet.Rows = nil
	}
	rows = slices.DeleteFunc(rows, func(row grid.Row) bool {
		return sizes[[2]string{row.Cells[0].Text, row.Cells[1].Text}].Text == "0"
	})
	capacities.sheet.Rows = append([]grid.Row{header}, rows...)
	t := table{Reader: w.Reader, sheet: capacities.sheet.Sheet}
	t.remark("%d matrices are read as one table of {routes}", len(joined))
}
