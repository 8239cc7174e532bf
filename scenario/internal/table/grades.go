package table

import (
	"maps"
	"slices"
	"strconv"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// Some tables grade their routes, as A, B and C, and say elsewhere what share each grade stands for.

// noteShares gathers the short texts that have a share to their right.
func (w *workbook) noteShares() {
	const longestGrade = 12
	w.shares = map[string]string{}
	w.eachText(func(_ *sheet, row grid.Row, text string) {
		at := slices.IndexFunc(row.Cells, func(c grid.Cell) bool { return c.Text != "" })
		next := row.Cell(at + 1)
		share, err := strconv.ParseFloat(next.Text, 64)
		if row.Cells[at].Text == text && len(text) <= longestGrade && err == nil && share > 0 && share <= 1 {
			w.shares[names.Clean(text)] = wording.Significant(share, 6)
		}
	})
}

// askAboutGrades offers to read a column of grades as the availability, in a table of routes that has none.
func (t *table) askAboutGrades() {
	if t.hasChances() || t.AvailabilityGiven || !t.company || t.unreadable {
		return
	}
	for _, c := range t.leftovers() {
		grades := map[string]bool{}
		for _, row := range t.rows {
			grades[c.text(row)] = true
		}
		used := slices.Sorted(maps.Keys(grades))
		if c.phrase == nil || slices.ContainsFunc(used, func(grade string) bool { return t.shares[grade] == "" }) {
			continue
		}
		read := t.remedy("availability", c.header)
		for _, grade := range used {
			meaning := grade + "=" + t.shares[grade]
			read = wording.Together(read, wording.Offer("Take "+meaning, "value", meaning))
		}
		t.ask(c, []wording.Message{read, ignoring(c)},
			"%q holds grades that stand for shares elsewhere in the workbook<< (to read it, pass %s)>>", c.header, read)
		return
	}
}

// warnOfCertainty points out, in a strict reading, that nothing in a company's tables is left to chance.
func (w *workbook) warnOfCertainty(lanes []*table) {
	isRandom := func(t *table) bool { return t.hasChances() || t.byKey["mttf"] != nil || t.byKey["on_time"] != nil }
	hasRecords := slices.ContainsFunc(w.sheets, func(s *sheet) bool { return isOneOf(s.role, "history log") })
	if w.Strict && w.company && !w.AvailabilityGiven && !hasRecords && len(lanes) > 0 &&
		!slices.ContainsFunc(lanes, isRandom) {
		lanes[0].doubt(
			lanes[0].place(lanes[0].header, nil),
			"no column is read as how often a {route} is there, so none ever fails (say which it is, or give {--availability})",
		)
	}
}
