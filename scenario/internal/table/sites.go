package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/surelane/surelane/scenario/internal/fault"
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

// role returns the kind as Roles names it.
func (k siteKind) role() string { return []string{"sites", "sources", "nodes", "demand"}[k] }

func isShut(status string) bool {
	return isOneOf(squeeze(status), "closed inactive shut mothballed decommissioned discontinued")
}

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
	schema := siteSchema(s.role == "nodes")
	h := r.headingAt(schema, s.Rows[at.header], at)
	if s.role == "" && (st.kind == anySite && !s.title.has(siteWords) || s.title.has(asideWords)) && !w.tellsOfSites(s, h, at) {
		return nil
	}
	if st.table = r.openAt(schema, s.Sheet, w.source(s), at); st.table == nil {
		return nil
	}
	st.proposed = s.role == "candidates" || s.role == "proposed-sites"
	st.kind = cmp.Or(st.kind, siteKindOf(st.byKey["id"].phrase))
	st.keepSites(w)
	if s.role == "" {
		s.role = "sites"
	}
	if st.hasAmounts() && !w.whole && (!st.fixed || !w.hasHeader(s, schemaOf(s.role))) {
		w.company = true
	}
	return st
}

func (h heading) hasAmounts() bool {
	return slices.ContainsFunc(h.columns, func(c *column) bool { return isOneOf(c.key, flowKeys) })
}

// tellsOfSites reports whether a sheet whose name says nothing is a list of sites all the same: it
// names each once, most are ends of routes, and it gives their amounts or places.
func (w *workbook) tellsOfSites(s *sheet, h heading, at spot) bool {
	rows, ends := s.Rows[at.header+1:], map[string]bool{}
	for _, row := range rows {
		if name := w.endCalled(h.byKey["id"].text(row)); ends[name] {
			return false
		} else if name != "" {
			ends[name] = true
		}
	}
	return !s.title.has(asideWords) && 2*len(ends) >= len(rows) && (h.hasAmounts() || h.byKey["latitude"] != nil || h.byKey["stock"] != nil)
}

// keepSites leaves out the rows of totals, notes and units, and spells each name as the routes do.
func (t *siteTable) keepSites(w *workbook) {
	id := t.byKey["id"]
	t.dropClosingTotal("id", w.ends)
	if t.native {
		return
	}
	t.rows = slices.DeleteFunc(t.rows, func(row grid.Row) bool {
		name := nameIn(id.text(row))
		label, distinct := summary(row)
		switch end := w.endCalled(name); {
		case end != "" && end != name:
			t.assume("%q is the routes' %q", name, end)
			row.Cells[id.index].Text = Guard(end)
		case end != "" || t.byKey["probability"] != nil:
		case hasWord(label, totalWords) || hasWord(name, totalWords):
			return true
		case distinct == 1 && !isFigure(grid.Cell{Text: label}) && (!t.fixed || strings.Contains(label, " ") && len(t.columns) > 1):
			t.Log.Warnf(t.place(row, nil), "the row %.40q is taken for a note, and left out", label)
			return true
		case name == "" && row.Line == t.rows[len(t.rows)-1].Line && len(t.rows) > 2:
			t.Log.Warnf(t.place(row, nil), "the last row names no site, so it is taken for a total and left out")
			return true
		}
		return false
	})
}

// A site is a row of a siteTable.
type site struct {
	item
	name          string
	said, kind    siteKind // what the sheet or its row calls it, and what it is
	proposed, off bool
}

// sites reads the rows, and settles what each site is.
func (t *siteTable) sites(m *siteMap) []site {
	var sites []site
	groups := map[siteKind][]string{}
	for _, it := range t.items() {
		s := site{item: it, name: it.TextOf("id"), said: t.kind, proposed: t.isCandidate(it.row, t.proposed), off: !t.isActive(it.row)}
		if said := siteKindOf(phraseOf(s.take("kind").Text)); said != anySite && (t.kind == anySite || t.kind == nodeSite && t.fixed) {
			s.said = said
		}
		if status := t.byKey["status"].text(it.row); isShut(status) {
			s.off, s.proposed = true, false
		} else if t.statusOf(it.row) == unknown {
			t.Log.Addf(it.At, "the status %q is not known (write existing, candidate or closed; to ignore the column, pass %s)", status, t.remedy("status", ""))
		}
		for key := range strings.FieldsSeq("status candidate existing active inactive") {
			s.take(key)
		}
		sites, groups[s.said] = append(sites, s), append(groups[s.said], s.name)
	}
	kinds := map[siteKind]siteKind{}
	for said, group := range groups {
		kinds[said] = t.kindOfGroup(m, said, group)
	}
	for i := range sites {
		sites[i].kind = t.kindOfSite(m, &sites[i], kinds[sites[i].said])
	}
	return sites
}

// kindOfGroup holds what some sites are called against their routes. Plants that suppliers feed only
// pass goods on, and depots that nothing feeds are where goods start.
func (t *siteTable) kindOfGroup(m *siteMap, said siteKind, group []string) siteKind {
	group = slices.DeleteFunc(slices.Clone(group), func(name string) bool { return !m.entered[name] && len(m.next[name]) == 0 })
	switch {
	case t.fixed && said == t.kind || len(group) == 0:
	case said == sourceSite && (m.sourcesDeclared && !t.proposed || m.areFed(group)):
		if !m.sourcesDeclared {
			t.assume("%s get their goods from elsewhere, and only pass them on (if they are sources, pass %s)", fault.Some(group), flag("sheet", t.sheet.Name+"=sources"))
		}
		return nodeSite
	case said == nodeSite && !m.sourcesDeclared && !slices.ContainsFunc(group, func(name string) bool { return m.entered[name] }) && (!t.proposed || m.depotsSupply):
		t.assume("no route leads to %s, so goods start there (if they do not, pass %s)", fault.Some(group), flag("sheet", t.sheet.Name+"=nodes"))
		m.depotsSupply = true
		return sourceSite
	}
	return said
}

func (t *siteTable) kindOfSite(m *siteMap, s *site, group siteKind) siteKind {
	isRoot, isLeaf := !m.entered[s.name] && len(m.next[s.name]) > 0, m.entered[s.name] && len(m.next[s.name]) == 0
	isGiven := func(key string) bool { return s.Get(key) != nil && s.TextOf(key) != "0" }
	switch {
	case group == sinkSite || group == sourceSite && !isGiven("demand"):
		return group
	case isGiven("demand"), s.Get("volume") != nil && isLeaf && !t.fixed:
		return sinkSite
	case m.sourcesDeclared:
	case isGiven("supply") && s.said != sourceSite, group == anySite && isRoot && t.hasAmounts():
		return sourceSite
	}
	return nodeSite
}

// readSites adds the sites of a table to the scenario.
func (t *siteTable) readSites(m *siteMap) {
	t.adoptStatus()
	t.settleCandidateColumns(t.proposed)
	sites := t.sites(m)
	var roles []string
	unlimited := map[siteKind]bool{} // the kinds of which some site has no amount from anywhere
	for _, s := range sites {
		role := s.kind.role()
		if s.proposed {
			role = "proposed-sites"
		}
		if !slices.Contains(roles, role) {
			roles = append(roles, role)
		}
		if !m.add(t, s) {
			unlimited[s.kind] = true
		}
	}
	t.stopAtCosts()
	if !m.hasChances && t.kind != sinkSite {
		t.stopAtShares()
	}
	t.stopAtStockAndSpread()
	switch {
	case t.hasAmounts() || len(t.states) > 0:
	case unlimited[sourceSite]:
		t.stopAtNumbers("without it the supply here is unlimited", "supply")
	case unlimited[sinkSite]:
		t.stopAtNumbers("nothing else gives the demand here", "demand")
	case unlimited[nodeSite] && !t.native:
		t.stopAtNumbers("without it the sites here have no limit", "capacity")
	}
	if len(roles) == 1 && isOneOf(roles[0], "sources demand") {
		for _, c := range t.columns {
			if c.key == "volume" || c.key == "capacity" && roles[0] == "sources" && t.byKey["supply"] == nil {
				c.key = strings.Replace(roles[0], "sources", "supply", 1)
			}
		}
	}
	t.conclude(strings.Join(roles, ", "))
}
