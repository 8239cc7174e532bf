package table

import (
	"slices"

	"github.com/surelane/surelane/scenario/internal/grid"
)

// siteHeader returns the first cell of a row that heads a table of one kind of site, or "".
func siteHeader(rows []grid.Row, i int) string {
	if i+1 == len(rows) || slices.ContainsFunc(rows[i].Cells, isFigure) ||
		!slices.ContainsFunc(rows[i+1].Cells, isFigure) {
		return ""
	}
	first, distinct := summary(rows[i])
	if p := phraseOf(first); distinct < 2 || siteKindOf(p) == anySite || !p.only(placeWords+" name") {
		return ""
	}
	return first
}

// unstack makes two sheets of one that has a table of plants, say, and one of depots below it. Each is then known by
// the first word of its header.
func (w *workbook) unstack() {
	for at := 0; at < len(w.sheets); at++ {
		s := w.sheets[at]
		if s.Hidden || len(s.Rows) > surveyRows || roleOf(s.Name) != "" {
			continue
		}
		upper, cut := "", 0
		for i := range s.Rows {
			lower := siteHeader(s.Rows, i)
			if upper == "" {
				upper = lower
			} else if lower != "" && siteKindOf(phraseOf(lower)) != siteKindOf(phraseOf(upper)) {
				cut = i
				break
			}
		}
		if cut == 0 || w.hasHeader(s, laneSchema()) {
			continue
		}
		s.WorkOut()
		lower := siteHeader(s.Rows, cut)
		if lower == "" {
			continue
		}
		below := &sheet{Sheet: grid.Sheet{Name: s.Name + ": " + lower, Rows: s.Rows[cut:]}, title: phraseOf(lower)}
		if _, distinct := summary(s.Rows[cut-1]); distinct == 1 { // its title
			cut--
		}
		s.Rows, s.title = s.Rows[:cut], phraseOf(upper)
		w.sheets = slices.Insert(w.sheets, at+1, below)
		w.sheetNames = append(w.sheetNames, below.Name)
	}
}
