package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// A spot is where a table lies in its sheet.
type spot struct {
	header int            // the index of its row; -1 if there is no table
	keys   map[int]string // of the columns that were recognised by the names in them
}

// surveyRows is how many rows of a sheet are searched for names.
const surveyRows = 2000

func isFigure(c grid.Cell) bool {
	if c.Kind != grid.Text {
		return true
	}
	typed, _, _ := bare(names.Clean(c.Text), schema.Money)
	typed, _, _ = bare(typed, schema.Share)
	_, r := parseNumber(typed, 0)
	return r != notANumber
}

// holdsFigures reports whether a sheet has a header and, below it, some number beside a name.
func holdsFigures(sheet grid.Sheet) bool {
	return len(sheet.Rows) > 1 && slices.ContainsFunc(sheet.Rows[1:], func(row grid.Row) bool {
		_, distinct := summary(row)
		return distinct == 2 && slices.ContainsFunc(row.Cells, isFigure)
	})
}

// headerAbove returns the index of the row, among those above the data, that names the most columns
// of a columnSet, or else has the most cells.
func (r *Reader) headerAbove(s columnSet, rows []grid.Row, data int) int {
	index, best := -1, [2]int{}
	for i, row := range rows[:min(data, headerRows)] {
		distinct := map[string]bool{}
		for _, c := range row.Cells {
			if !isFigure(c) && c.Text != "" {
				distinct[c.Text] = true
			}
		}
		score := [2]int{len(r.heading(s, row).columns), len(distinct)}
		if score[1] < 2 {
			score[0] = 0 // a title
		}
		if slices.Compare(score[:], best[:]) > 0 {
			index, best = i, score
		}
	}
	return index
}

// locateLanes finds a table of routes by its header, or else by two columns of the sites' names.
func (r *Reader) locateLanes(sheet grid.Sheet) spot {
	s := laneSchema()
	rows := sheet.Rows[:min(len(sheet.Rows), surveyRows)]
	title := phraseOf(sheet.Name)
	if index, _ := r.findHeader(s, rows); index >= 0 || len(r.siteNames) == 0 || listsSites(title) {
		return spot{header: index}
	}
	const titleRows = 8 // which may hold a figure of their own
	isData := func(row grid.Row) bool {
		_, distinct := summary(row)
		return distinct == 2 && slices.ContainsFunc(row.Cells, isFigure)
	}
	firstData := slices.IndexFunc(rows[min(1, len(rows)):], isData) + 1
	for i := firstData + 1; firstData > 0 && i < min(len(rows), titleRows); i++ {
		if h := r.heading(s, rows[i]); !isData(rows[i]) && h.byKey["capacity"] != nil {
			firstData = i + 1
		}
	}
	at := spot{header: r.headerAbove(s, rows, firstData)}
	if at.header < 0 {
		return at
	}
	h, data := r.heading(s, rows[at.header]), rows[at.header+1:]
	var found []int
	tiers := map[int]int{}
	mayBeRoutes := h.byKey["capacity"] != nil && (h.byKey["carrier"] != nil || h.byKey["mode"] != nil ||
		listsRoutes(title) && cmp.Or(h.byKey["unit_cost"], h.byKey["availability"], h.byKey["failure"]) != nil)
	for i := range rows[at.header].Cells {
		count := 0
		for _, row := range data {
			if l, ok := r.siteNames[names.Clean(row.Cell(i).Text)]; ok && (l.sure || listsRoutes(title)) {
				count++
				tiers[i] += l.kind.tier()
			}
		}
		if header := phraseOf(rows[at.header].Cell(i).Text); 2*count <= len(data) && headsAnEnd(header) && mayBeRoutes {
			count, tiers[i] = len(data), len(data)*siteKindOf(header).tier() // no sheet lists the hubs, say
		}
		isOther := func(c *column) bool { return c.index == i && c.key != "from" && c.key != "to" }
		if 2*count > len(data) && !slices.ContainsFunc(h.columns, isOther) {
			found = append(found, i)
		}
	}
	if len(found) == 1 && mayBeRoutes { // the other end is then the next column of names
		isTaken := slices.ContainsFunc(h.columns, func(c *column) bool { return c.index == found[0]+1 })
		if next := found[0] + 1; !isTaken && len(data) > 0 && !isFigure(data[0].Cell(next)) &&
			data[0].Cell(next).Text != "" {
			found, tiers[next] = append(found, next), tiers[found[0]]
		}
	}
	if len(found) < 2 {
		return spot{header: -1}
	}
	from, to := found[0], found[1]
	is := func(key string, index int) bool { return h.byKey[key] != nil && h.byKey[key].index == index }
	if is("from", to) || is("to", from) || !is("from", from) && !is("to", to) && tiers[from] > tiers[to] {
		from, to = to, from
	}
	at.keys = map[int]string{from: "from", to: "to"}
	return at
}

// headsAnEnd reports whether p could head one end of some routes, as "Terminal" and "Load point" do.
func headsAnEnd(p phrase) bool {
	ends := fromWords + " " + toWords
	return p.has(ends+" "+placeWords) && p.only(ends+" "+endWords)
}

func (w *workbook) lanesIn(s *sheet) spot {
	if s.lanes == nil {
		s.lanes = new(w.on(s.Name).locateLanes(s.Sheet))
	}
	return *s.lanes
}

// listsSites reports whether a sheet is named like a list of sites, and not like the routes between them.
func listsSites(title phrase) bool {
	return title.has(placeWords) && !title.has(laneWords+" to inbound outbound delivery transfer freight") &&
		(!title.has(nodeWords) || !title.has(sourceWords+" customer"))
}

func listsRoutes(title phrase) bool {
	return !listsSites(title) && title.has(laneWords+" "+partWords+" transport freight")
}

// A listing is what the name of a sheet says of the texts on it.
type listing struct {
	kind siteKind
	sure bool // that they are sites
}

// noteSiteNames gathers the texts on the sheets that may list sites.
func (w *workbook) noteSiteNames() {
	w.siteNames = map[string]listing{}
	for _, s := range w.sheets {
		l := listing{siteKindOf(s.title), listsSites(s.title)}
		if s.Hidden || len(w.sheets) == 1 || !l.sure && (listsRoutes(s.title) || w.hasHeader(s, laneSchema())) {
			continue
		}
		for _, row := range s.Rows {
			for _, c := range row.Cells {
				if name := names.Clean(c.Text); name != "" && !isFigure(c) && !w.siteNames[name].sure {
					w.siteNames[name] = l
				}
			}
		}
	}
}

// locateSites finds a table of sites by its column with the most names of the routes' ends. A sheet
// that Sheets would write is found by its header too.
func (w *workbook) locateSites(s *sheet) spot {
	if listsSites(s.title) && !s.title.has(asideWords) {
		s.WorkOut()
	}
	r, rows := w.on(s.Name), s.Rows[:min(len(s.Rows), surveyRows)]
	byHeader, headed := spot{header: -1}, -1
	own := siteSchema(false)
	if isOneOf(s.role, "nodes sources demand") {
		own = schemaOf(s.role)
	}
	if index, _ := r.findHeader(own, rows); index >= 0 {
		h := r.heading(own, rows[index])
		for _, key := range []string{"id", "source", "sink"} {
			if c := h.byKey[key]; c != nil && (c.rank == mapped || isOneOf(s.role, "nodes sources demand")) {
				byHeader = spot{index, map[int]string{c.index: "id"}}
				headed = c.index
				if c.rank == mapped {
					return byHeader
				}
			}
		}
	}
	counts, data := map[int]int{}, map[int]int{} // for each column, its ends, and the first row of data with one
	for i, row := range rows {
		isData := slices.ContainsFunc(row.Cells, isFigure)
		for j, c := range row.Cells {
			if i > 0 && w.endCalled(nameIn(names.Clean(c.Text))) != "" {
				counts[j]++
				if data[j] == 0 || isData && !slices.ContainsFunc(rows[data[j]].Cells, isFigure) {
					data[j] = i
				}
			}
		}
	}
	others, header := r.namesOthers(rows)
	maps.DeleteFunc(counts, func(j, _ int) bool { return others[j] && firstName(rows[header], others) >= 0 })
	if len(counts) == 0 && header >= 0 && firstName(rows[header], others) >= 0 && siteKindOf(s.title) == sinkSite {
		return spot{header, map[int]string{firstName(rows[header], others): "id"}}
	}
	best := -1
	for j, count := range counts {
		if best < 0 || count > counts[best] || count == counts[best] && j < best {
			best = j
		}
	}
	if best < 0 || headed >= 0 && (counts[headed] > 0 || w.whole) {
		return byHeader
	}
	return spot{r.headerAbove(siteSchema(false), rows, data[best]), map[int]string{best: "id"}}
}

// endCalled returns the end of a route that a name stands for, if need be spelt loosely, or "".
func (w *workbook) endCalled(name string) string {
	if w.ends[name] {
		return name
	}
	return w.foldedEnds[loosely(name)]
}

// loosely returns a name without what a spreadsheet or a typist changes: its case, or the leading zeros of a code.
func loosely(name string) string {
	if digits := strings.TrimLeft(name, "0"); digits != "" && allDigits(digits) {
		return digits
	}
	return names.Fold(name)
}

func (w *workbook) noteEnds(tables []*table) {
	w.ends = map[string]bool{}
	w.foldedEnds = map[string]string{}
	w.starts = sync.OnceValue(func() map[string]bool { return w.startsOf(tables) })
	all := []map[string]bool{nodeNames(&w.doc)} // those of a log
	delete(all[0], "")
	for _, t := range tables {
		all = append(all, t.ends())
	}
	for _, ends := range all {
		for name := range ends {
			folded := loosely(name)
			if _, taken := w.foldedEnds[folded]; taken && !w.ends[name] {
				w.foldedEnds[folded] = "" // it could be either
			} else if !taken {
				w.foldedEnds[folded] = name
			}
			w.ends[name] = true
		}
	}
}

// startsOf returns the sites that some route leaves, in a log or in some tables of lanes.
func (w *workbook) startsOf(tables []*table) map[string]bool {
	starts := map[string]bool{}
	for _, route := range w.doc.ItemsOf("routes") {
		starts[route.TextOf("from")] = true
	}
	for _, t := range tables {
		for _, row := range t.rows {
			starts[nameIn(t.byKey["from"].text(row))] = true
		}
	}
	return starts
}
