package table

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/scenario/internal/grid"
)

// A sheet may hold several tables, side by side or one below the other. Each becomes a sheet of its own.

// A block is a table that has been found in a sheet.
type block struct {
	name    string // its title, or the header of its sites
	kind    siteKind
	isLanes bool
	header  string // its texts, joined
}

// isLike reports whether two blocks may be parts of one table.
func (b block) isLike(other block) bool {
	if b.isLanes || other.isLanes {
		return b.header == other.header && proposes(phraseOf(b.name)) == proposes(phraseOf(other.name))
	}
	return b.kind == other.kind && (b.kind != anySite || b.header == other.header)
}

// A table whose header does not say what its sites are is taken for one of sites if it has up to mostSiteColumns.
const mostSiteColumns = 4

// blockAt returns the table that a row is the header of, or false.
func (w *workbook) blockAt(s *sheet, rows []grid.Row, i int) (block, bool) {
	hasFigures := func(row grid.Row) bool { return slices.ContainsFunc(row.Cells, isFigure) }
	if _, distinct := summary(rows[i]); distinct < 2 || hasFigures(rows[i]) || i+1 == len(rows) ||
		!hasFigures(rows[i+1]) {
		return block{}, false
	}
	cells := slices.DeleteFunc(slices.Clone(rows[i].Cells), func(c grid.Cell) bool { return c.Text == "" })
	header := ""
	for _, c := range cells {
		header += squeeze(c.Text) + " "
	}
	if w.on(s.Name).heading(laneSchema().essentials(), rows[i]).fits(laneSchema()) {
		lanes := block{name: "lanes", isLanes: true, header: header}
		if title, distinct := summary(rows[max(0, i-1)]); distinct == 1 {
			lanes.name = title
		}
		return lanes, true
	}
	const leading = 3 // the headers among which that of the names stands
	for _, c := range cells[:min(len(cells), leading)] {
		if p := phraseOf(c.Text); headsSites(p) {
			return block{name: c.Text, kind: siteKindOf(p), header: header}, true
		}
	}
	h := w.on(s.Name).heading(siteSchema(false), rows[i])
	if title, distinct := summary(rows[max(0, i-1)]); distinct == 1 && h.hasAmounts() && headsSites(phraseOf(title)) {
		return block{name: title, kind: siteKindOf(phraseOf(title)), header: header}, true
	}
	return block{name: cells[0].Text, header: header}, h.hasAmounts() && len(cells) <= mostSiteColumns
}

// headsSites reports whether p could head the names of one kind of site.
func headsSites(p phrase) bool {
	const longest = 3 // words
	return siteKindOf(p) != anySite && len(p) <= longest && p.unit()+p.period() == "" && !isMoney(p) &&
		!p.has(capacityWords+" "+volumeWords+" demand supply production forecast")
}

// firstBlock returns the first table among some rows and the index of its header, which is -1 if there is none.
func (w *workbook) firstBlock(s *sheet, rows []grid.Row) (block, int) {
	rows = w.withEndsApart(grid.Sheet{Rows: rows}).Rows
	for i := range rows {
		if b, ok := w.blockAt(s, rows, i); ok {
			return b, i
		}
	}
	return block{}, -1
}

// mayHoldBlocks reports whether a sheet is in use, and small enough to be searched for several tables.
func (s *sheet) mayHoldBlocks() bool {
	return !s.Hidden && len(s.Rows) <= surveyRows && widthOf(s.Rows) <= mostRearranged && !s.title.has(asideWords)
}

// separateBlocks gives each table of a sheet that has several a sheet of its own.
func (w *workbook) separateBlocks() {
	for at := 0; at < len(w.sheets); at++ {
		s := w.sheets[at]
		if !s.mayHoldBlocks() {
			continue
		}
		for _, split := range []func(*sheet) (first, second []grid.Row){w.splitAcross, w.splitDown} {
			if first, _ := split(s); first != nil {
				s.WorkOut() // while its cells are all in their places
				w.separate(at, split)
			}
		}
	}
}

// separate keeps the first part of a sheet, and puts the second after it.
func (w *workbook) separate(at int, split func(*sheet) (first, second []grid.Row)) {
	s := w.sheets[at]
	first, second := split(s)
	if first == nil {
		return
	}
	own, header := w.firstBlock(s, first)
	other, _ := w.firstBlock(s, second)
	next := &sheet{
		Sheet: grid.Sheet{Name: cmp.Or(s.within, s.Name) + ": " + other.name, Rows: second},
		title: phraseOf(other.name),
	}
	s.within, s.Rows = cmp.Or(s.within, s.Name), first
	next.within = s.within
	if header >= 0 && !own.isLanes {
		s.title, s.lanes = phraseOf(own.name), &spot{header: -1}
	}
	if !other.isLanes {
		next.lanes = &spot{header: -1}
	}
	w.sheets = slices.Insert(w.sheets, at+1, next)
	w.sheetNames = append(w.sheetNames, next.Name)
}

// splitDown cuts a sheet above the first table that is unlike the one at its top. It returns nil if there is none.
func (w *workbook) splitDown(s *sheet) (upper, lower []grid.Row) {
	top, header := w.firstBlock(s, s.Rows)
	if header > 0 && s.within == "" && !top.isLanes && s.title.has(settingWords) &&
		holdsFigures(grid.Sheet{Rows: s.Rows[:header]}) {
		return s.Rows[:header], s.Rows[header:]
	}
	for i := header + 1; header >= 0 && i < len(s.Rows); i++ {
		if b, ok := w.blockAt(s, s.Rows, i); ok && !b.isLike(top) {
			if _, distinct := summary(s.Rows[i-1]); distinct == 1 { // its title
				i--
			}
			return s.Rows[:i], s.Rows[i:]
		}
	}
	return nil, nil
}

// splitAcross cuts a sheet at an empty column that has unlike tables on its two sides. It returns nil if there is none.
func (w *workbook) splitAcross(s *sheet) (left, right []grid.Row) {
	var isUsed []bool
	for _, row := range s.Rows {
		if _, distinct := summary(row); distinct < 2 { // a title may run across
			continue
		}
		isUsed = append(isUsed, make([]bool, max(0, len(row.Cells)-len(isUsed)))...)
		for j, c := range row.Cells {
			isUsed[j] = isUsed[j] || c.Text != ""
		}
	}
	for gap := 1; gap < len(isUsed); gap++ {
		if isUsed[gap] || !isUsed[gap-1] {
			continue
		}
		left, right = columnsOf(s.Rows, 0, gap), columnsOf(s.Rows, gap, len(isUsed))
		a, first := w.firstBlock(s, left)
		b, second := w.firstBlock(s, right)
		isOneTable := (a.isLanes || b.isLanes) && len(left)-first == len(right)-second
		if first >= 0 && second >= 0 && !a.isLike(b) && !isOneTable {
			return left, right
		}
	}
	return nil, nil
}

// columnsOf returns the rows that hold something in a range of columns, with their other cells empty.
func columnsOf(rows []grid.Row, from, to int) (kept []grid.Row) {
	for _, row := range rows {
		row.Cells = slices.Clone(row.Cells[:min(to, len(row.Cells))])
		clear(row.Cells[:min(from, len(row.Cells))])
		if _, distinct := summary(row); distinct > 0 {
			kept = append(kept, row)
		}
	}
	return kept
}
