package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/surelane/surelane/scenario/internal/grid"
)

// A siteKind says what a site does with goods.
type siteKind uint8

const (
	anySite siteKind = iota
	sourceSite
	nodeSite
	sinkSite
)

func siteKindOf(p phrase) siteKind {
	switch {
	case p.has(nodeWords):
		return nodeSite
	case p.has(sinkWords) && (p.has("demand") || !p.has(sourceWords)):
		return sinkSite
	case p.has(sourceWords):
		return sourceSite
	}
	return anySite
}

// tier orders the kinds as goods pass them.
func (k siteKind) tier() int { return int(cmp.Or(k, nodeSite)) }

// role returns the kind as schema.Roles names it.
func (k siteKind) role() string { return []string{"sites", "sources", "nodes", "demand"}[k] }

// A siteTable is a table with a row for each plant, depot or customer.
type siteTable struct {
	*table
	kind  siteKind // of the sites for which no cell says otherwise
	fixed bool     // the kind is not open to doubt
}

// openSites returns the table of sites in a sheet, or nil if it has none.
func (w *workbook) openSites(s *sheet) *siteTable {
	at := w.locateSites(s)
	if at.header < 0 {
		return nil
	}
	r, st := w.on(s.Name), &siteTable{kind: siteKindOf(s.title)}
	if i := slices.Index([]string{"sources", "nodes", "demand"}, s.role); i >= 0 {
		st.kind, st.fixed = siteKind(i+1), true
	}
	columnSet := siteSchema(s.role == "nodes")
	h := r.headingAt(columnSet, s.Rows[at.header], at)
	if s.role == "" && (st.kind == anySite && !s.title.has(siteWords) || s.title.has(asideWords)) &&
		!w.tellsOfSites(s, h, at) {
		return nil
	}
	st.table = r.openAt(columnSet, s.Sheet, w.source(s), at)
	if st.table == nil {
		return nil
	}
	st.proposed = s.role == "candidates" || s.role == "proposed-sites"
	st.kind = cmp.Or(st.kind, siteKindOf(st.byKey["id"].phrase))
	st.keepSites(w)
	if st.kind == sourceSite && !st.fixed && !st.shipsOn(w) { // a mill's bakeries, say
		st.kind = anySite
	}
	if s.role == "" {
		s.role = "sites"
	}
	if st.hasAmounts() && !w.whole && (!st.fixed || !w.hasHeader(s, schemaOf(s.role))) {
		w.company = true
	}
	st.plainDegrees()
	return st
}

func (h heading) hasAmounts() bool {
	return slices.ContainsFunc(h.columns, func(c *column) bool { return isOneOf(c.key, flowKeys) && c.key != "sd" })
}

// tellsOfSites reports whether a sheet whose name says nothing is a list of sites all the same: it
// names each once, most are ends of routes, and it gives their amounts or places.
func (w *workbook) tellsOfSites(s *sheet, h heading, at spot) bool {
	rows, ends := s.Rows[at.header+1:], map[string]bool{}
	isTotal := func(row grid.Row) bool { return hasWord(h.byKey["id"].text(row), totalWords) }
	if last := slices.IndexFunc(rows, isTotal); last > 0 { // notes may follow
		rows = rows[:last]
	}
	for _, row := range rows {
		if name := w.endCalled(h.byKey["id"].text(row)); ends[name] && h.byKey["commodity"] == nil {
			return false
		} else if name != "" {
			ends[name] = true
		}
	}
	namesEnds := 2*len(ends) >= len(rows) || h.byKey["commodity"] != nil && h.byKey["demand"] != nil
	hasFigures := h.hasAmounts() || quartersIn(s.Rows[at.header]) != nil ||
		cmp.Or(h.byKey["latitude"], h.byKey["stock"], h.byKey["sd"]) != nil
	return !s.title.has(asideWords) && namesEnds && hasFigures
}

// keepSites leaves out the rows of totals, notes and units, and spells each name as the routes do.
func (t *siteTable) keepSites(w *workbook) {
	id := t.byKey["id"]
	t.dropClosingTotal("id", w.ends)
	if t.native {
		return
	}
	if c := t.byKey["commodity"]; c != nil {
		t.fillDown(id, c.filled)
	}
	isSum := t.sumsOfOthers(func(row grid.Row) bool { return w.endCalled(nameIn(id.text(row))) != "" })
	t.rows = slices.DeleteFunc(t.rows, func(row grid.Row) bool {
		name := nameIn(id.text(row))
		label, distinct := summary(row)
		switch end := w.endCalled(name); {
		case end != "" && end != name:
			t.remark("%q is the routes' %q", name, end)
			row.Cells[id.index].Text = Guard(end)
		case end != "" || t.byKey["probability"] != nil:
		case hasWord(label, totalWords) || hasWord(name, totalWords) || isSum[row.Line]:
			t.totals = append(t.totals, row)
			return true
		case distinct == 1 && !isFigure(grid.Cell{Text: label}) && (!t.fixed || strings.Contains(label, " ") && len(t.columns) > 1):
			t.Log.Remarkf(t.place(row, nil), "the row %.40q is taken for a note, and left out", label)
			return true
		case len(t.totals) > 0 && len(t.columns) > 1 && !t.fixed && row.Line > t.totals[len(t.totals)-1].Line+1 &&
			strings.Contains(label, " "):
			t.Log.Warnf(t.place(row, nil), "the row %.40q stands apart below the total, and is left out", label)
			return true
		case name == "" && row.Line == t.rows[len(t.rows)-1].Line && len(t.rows) > 2:
			t.Log.Warnf(t.place(row, nil), "the last row names no site, so it is taken for a total and left out")
			return true
		}
		return false
	})
}

// shipsOn reports whether a route starts at any of the sites.
func (t *siteTable) shipsOn(w *workbook) bool {
	return slices.ContainsFunc(t.rows, func(row grid.Row) bool { return w.starts()[nameIn(t.byKey["id"].text(row))] })
}

// settleAmounts holds the columns against what the sites are. The orders that a depot ships are no
// demand, the volume that a buyer has contracted is one, and the service that a customer is promised
// is not the chance that it is open.
func (t *siteTable) settleAmounts(w *workbook) {
	shipsOn := t.shipsOn(w)
	isSink := t.kind == sinkSite || t.kind == anySite && !shipsOn
	hasUnit := slices.ContainsFunc(
		t.claims,
		func(c *column) bool { return isOneOf(c.key, "demand volume") && c.phrase.unit() != "" },
	)
	t.reject(func(c *column) bool {
		// Beside "Pallets per week", "Deliveries per week" counts no goods.
		return c.key == "demand" && c.rank == vague &&
			(shipsOn && t.kind != sinkSite && t.kind != anySite && !c.phrase.has("need needed required requirement") || hasUnit && c.phrase.unit() == "") ||
			t.byKey["demand"] != nil && c.key == "unit_cost" && c.rank != mapped && c.phrase.has("price") ||
			isSink && isOneOf(c.key, "availability failure") && c.rank >= worded && !c.phrase.has(openWords)
	})
	if c := t.byKey["capacity"]; isSink && c != nil && t.byKey["demand"] == nil && c.rank == worded &&
		!c.phrase.has(capacityWords+" max maximum limit handling") {
		c.key = "demand"
		t.heading = elect(t.claims)
	}
	if t.kind == sinkSite && t.byKey["demand"] != nil ||
		t.kind != sinkSite && t.kind != anySite && (t.byKey["capacity"] != nil || t.byKey["supply"] != nil) {
		t.reject(func(c *column) bool { return c.key == "volume" && c.rank != mapped })
	}
	// Beside "Max throughput", "Planned throughput" is no limit.
	isCeiling := func(c *column) bool { return c.key == "capacity" && c.phrase.has(ceilingWords) }
	if slices.ContainsFunc(t.claims, isCeiling) {
		t.reject(func(c *column) bool {
			return c.key == "capacity" && c.rank >= worded && !isCeiling(c) && !c.phrase.has("capacity cap")
		})
	}
	// Beside its capacity, a plant's "Output" is what it makes today.
	if c := t.byKey["supply"]; c != nil && t.byKey["capacity"] != nil && t.kind != anySite && c.rank >= worded &&
		!c.phrase.has(capacityWords+" "+ceilingWords) {
		t.reject(func(c *column) bool { return c.key == "supply" })
	}
	if c := t.byKey["demand"]; c != nil && c.rank != mapped && shipsOn && (t.kind == nodeSite || t.kind == sourceSite) {
		t.doubt(
			t.place(t.header, c),
			"%q is read as what these sites need for themselves<< (if it is what they ship on, pass %s)>>",
			c.header,
			t.remedy("demand", ""),
		)
	}
	if c := t.byKey["volume"]; c != nil && c.rank != mapped {
		t.remark("%q is %s", c.header, map[siteKind]string{
			anySite:    "the most that a site can supply or handle, and what a customer needs",
			sourceSite: "the most that a site can supply",
			nodeSite:   "the most that a site can handle",
			sinkSite:   "what a customer needs",
		}[t.kind])
	}
	if c := cmp.Or(t.byKey["availability"], t.byKey["failure"]); c != nil && c.rank >= worded &&
		!c.phrase.has(openWords) {
		t.doubt(
			t.place(t.header, c),
			"by %q, a site is either open or shut for a whole period<< (if it means something else, pass %s)>>",
			c.header,
			t.remedy("availability", ""),
		)
	}
}
