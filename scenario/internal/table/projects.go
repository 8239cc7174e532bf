package table

import (
	"slices"

	"github.com/surelane/surelane/scenario/internal/grid"
)

// Proposals often come as two tables: projects with their costs, and lanes that each name their project in the first
// column. A project with a capacity or a handling cost is a proposed site. The costs of any other go on its first lane,
// which its other lanes then require.

// A span is a table within a sheet: the index of its header, and the index after its last row.
type span struct {
	*sheet
	header, end int
	byKey       map[string]*column
}

func (s span) data() []grid.Row { return s.Rows[s.header+1 : s.end] }

// spanAt returns the rows under a header that have a first cell and pass a test.
func spanAt(s *sheet, header int, byKey map[string]*column, belongs func(grid.Row) bool) span {
	end := header + 1
	for end < len(s.Rows) && s.Rows[end].Cell(0).Text != "" && belongs(s.Rows[end]) {
		end++
	}
	return span{s, header, end, byKey}
}

// eachHeader calls visit for each row that could head a table of a small sheet, until it returns true.
func (w *workbook) eachHeader(visit func(s *sheet, header int) bool) {
	for _, s := range w.sheets {
		if !s.mayHoldBlocks() {
			continue
		}
		for i := range min(topRows, len(s.Rows)-1) {
			row, next := s.Rows[i], s.Rows[i+1]
			isHeader := !slices.ContainsFunc(row.Cells, isFigure) && slices.ContainsFunc(next.Cells, isFigure)
			if isHeader && row.Cell(0).Text != "" && visit(s, i) {
				return
			}
		}
	}
}

// joinProjects merges the first table of projects into that of their lanes.
func (w *workbook) joinProjects() {
	w.eachHeader(func(s *sheet, header int) bool {
		h := w.on(s.Name).heading(laneSchema(), s.Rows[header])
		from, to := h.byKey["from"], h.byKey["to"]
		if from == nil || to == nil || from.index == 0 || to.index == 0 || hasOwnCosts(h.byKey) {
			return false
		}
		lanes := spanAt(s, header, h.byKey, func(row grid.Row) bool { return from.filled(row) && to.filled(row) })
		projects, isFound := w.projectsOf(lanes)
		if isFound {
			w.mergeProjects(projects, lanes)
		}
		return isFound
	})
}

func hasOwnCosts(byKey map[string]*column) bool {
	return byKey["build_cost"] != nil || byKey["fixed_cost"] != nil
}

// projectsOf finds a table with costs that starts with the same column as some lanes, and has a row for each of their keys.
func (w *workbook) projectsOf(lanes span) (projects span, isFound bool) {
	keys := map[string]bool{}
	for _, row := range lanes.data() {
		keys[row.Cell(0).Text] = true
	}
	w.eachHeader(func(s *sheet, header int) bool {
		if squeeze(s.Rows[header].Cell(0).Text) != squeeze(lanes.Rows[lanes.header].Cell(0).Text) {
			return false
		}
		h := w.on(s.Name).heading(siteSchema(false), s.Rows[header])
		seen := map[string]bool{}
		projects = spanAt(s, header, h.byKey, func(row grid.Row) bool {
			key := row.Cell(0).Text
			isNew := keys[key] && !seen[key]
			seen[key] = true
			return isNew
		})
		isFound = len(keys) > 0 && len(projects.data()) == len(keys) && hasOwnCosts(h.byKey)
		return isFound
	})
	return projects, isFound
}

// mergeProjects moves each project to its first lane or to a new sheet of proposed sites.
func (w *workbook) mergeProjects(projects, lanes span) {
	projects.WorkOut() // while the cells are all in their places
	lanes.WorkOut()
	width := widthOf(lanes.Rows[lanes.header:lanes.end])
	addCosts := func(lane *grid.Row, project grid.Row, noBuildCost grid.Cell) {
		cells := make([]grid.Cell, width, width+2)
		copy(cells, lane.Cells)
		cells = append(cells, noBuildCost)
		if c := projects.byKey["build_cost"]; c != nil && c.filled(project) {
			cells[width] = project.Cell(c.index)
		}
		if c := projects.byKey["fixed_cost"]; c != nil {
			cells = append(cells, project.Cell(c.index))
		}
		lane.Cells = cells
	}
	header := projects.Rows[projects.header]
	addCosts(&lanes.Rows[lanes.header], header, grid.Cell{Kind: grid.Text, Text: "build_cost"})
	free := grid.Cell{Kind: grid.Number, Text: "0"}
	sites := []grid.Row{withFirstCell(header, "Site")}
	for _, project := range projects.data() {
		key := project.Cell(0).Text
		if site := lanes.passedThrough(key); site != "" && projects.describesSite(project) {
			sites = append(sites, withFirstCell(project, site))
			for i, lane := range lanes.data() {
				if lane.Cell(0).Text == key {
					addCosts(&lanes.data()[i], grid.Row{}, free)
				}
			}
			continue
		}
		first := slices.IndexFunc(lanes.data(), func(row grid.Row) bool { return row.Cell(0).Text == key })
		addCosts(&lanes.data()[first], project, free)
	}
	t := table{Reader: w.Reader, sheet: lanes.Sheet}
	t.assume("the proposals get their costs from the table with the same %q", header.Cell(0).Text)
	if len(sites) > 1 {
		name := projects.Name + ": proposed sites"
		w.sheets = append(w.sheets, &sheet{
			Sheet: grid.Sheet{Name: name, Rows: sites}, title: phraseOf("proposed sites"),
			within: projects.Name, lanes: &spot{header: -1},
		})
		w.sheetNames = append(w.sheetNames, name)
	}
	if projects.end < len(projects.Rows) && hasWord(firstText(projects.Rows[projects.end]), totalWords) {
		projects.end++
	}
	projects.Rows = slices.Delete(projects.Rows, projects.header, projects.end)
}

// describesSite reports whether a project has a capacity or a cost for each unit.
func (s span) describesSite(project grid.Row) bool {
	return slices.ContainsFunc([]*column{s.byKey["capacity"], s.byKey["unit_cost"]}, func(c *column) bool {
		return c != nil && isFigure(project.Cell(c.index))
	})
}

// passedThrough returns the first site that a project's lanes both reach and leave, or "".
func (s span) passedThrough(project string) string {
	own := slices.DeleteFunc(slices.Clone(s.data()), func(row grid.Row) bool { return row.Cell(0).Text != project })
	for _, in := range own {
		site := s.byKey["to"].text(in)
		if slices.ContainsFunc(own, func(out grid.Row) bool { return s.byKey["from"].text(out) == site }) {
			return site
		}
	}
	return ""
}

func withFirstCell(row grid.Row, text string) grid.Row {
	row.Cells = slices.Clone(row.Cells)
	row.Cells[0] = grid.Cell{Kind: grid.Text, Text: text}
	return row
}
