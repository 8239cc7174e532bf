package table

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// A workbook is some sheets on their way into a tree.
type workbook struct {
	*Reader
	file    fault.Source
	sheets  []*sheet
	sources map[*sheet]fault.Source
	whole   bool // it has a sheet of settings
	doc     tree.Node

	ends       map[string]bool        // of the routes and candidates
	starts     func() map[string]bool // those of them under from
	foldedEnds map[string]string      // by their names in lower case
}

func (r *Reader) newWorkbook(sheets []grid.Sheet, file fault.Source) *workbook {
	w := &workbook{
		Reader:  r,
		file:    file,
		sources: map[*sheet]fault.Source{},
		doc:     tree.NewMap("").Placed(fault.Place{Source: file}),
	}
	for _, s := range sheets {
		w.sheets = append(w.sheets, &sheet{Sheet: s, title: phraseOf(s.Name)})
		r.sheetNames = append(r.sheetNames, s.Name)
	}
	return w
}

func (w *workbook) source(s *sheet) fault.Source {
	if _, known := w.sources[s]; !known {
		w.sources[s] = w.Log.AddSource(w.Log.Name(w.file) + "[" + s.Name + "]")
	}
	return w.sources[s]
}

// each calls read for the sheets of some roles, role by role.
func (w *workbook) each(read func(*sheet), roles ...string) {
	for _, role := range roles {
		for _, s := range slices.DeleteFunc(slices.Clone(w.sheets), func(s *sheet) bool { return s.role != role || len(s.Rows) == 0 && !s.given && role != "routes" }) {
			read(s)
		}
	}
}

// Workbook reads the sheets of a file: a whole scenario, a company's own sheets, or just a table of
// routes. The routes are on the chosen sheet, if that is not empty, and roles gives one of schema.Roles for
// some sheets by name. It reports false as Lanes does.
//
// All tables are found before any is read, since the routes' ends show which sheets list sites, and
// the headers of all must agree on the period and the unit.
func (r *Reader) Workbook(
	sheets []grid.Sheet,
	file fault.Source,
	chosen string,
	roles map[string]string,
	allCandidates bool,
) (tree.Node, bool) {
	w := r.newWorkbook(sheets, file)
	before := r.Log.Count()
	accounted := len(r.account.Sheets)
	w.learnUnit()
	w.learnLoad()
	w.noteShares()
	w.joinMatrices()
	w.addOrigins()
	w.joinProjects()
	w.separateBlocks()
	for _, s := range w.sheets {
		if roleOf(s.Name) == "" || isOneOf(roleOf(s.Name), "routes candidates") {
			s.Sheet = r.withEndsApart(s.Sheet)
		}
	}
	w.noteSiteNames()
	if !w.nameRoles(roles) {
		return w.doc, false
	}
	w.assignForecast()
	if (allCandidates || !w.assignLog(chosen)) && !w.assignRoutes(chosen) {
		return w.doc, false
	}
	ok := true
	read := func(s *sheet) { ok = w.read(s) && ok }
	w.each(read, "settings")
	w.each(w.assumptions, "assumptions")
	r.native = w.doc.Get("version") != nil
	defer func() { r.native = false }()

	opening := r.Log.Count()
	log, isRead := w.readLog()
	r.periodIsSet = r.periodIsSet || w.doc.TextOf("period") != ""
	lanes := w.openLanes(allCandidates)
	w.noteEnds(lanes)
	if r.Log.Count() > opening || !isRead {
		return w.doc, false
	}
	sites, tables := w.openAllSites(), slices.Clone(lanes)
	r.lanePeriod = firstPeriod(lanes)
	for _, t := range sites {
		t.claimYearTotal()
		t.dropTwins()
		t.settleAmounts(w)
		tables = append(tables, t.table)
	}
	for _, t := range tables {
		t.settle()
	}
	w.checkUnread(lanes, chosen)
	r.agree(tables)
	settleSurcharges(lanes)
	r.askForPeriod(tables)
	w.askForWorkingPeriods()
	if r.Log.Count() > opening {
		accountForUnread(lanes, sites)
		return w.doc, false
	}
	hasRates := slices.ContainsFunc(lanes, func(t *table) bool { return t.byKey["unit_cost"] != nil })
	for _, t := range lanes {
		if hasRates {
			t.stopAtFreeCarriage()
		}
		ok = t.readLanes(&w.doc) && ok
	}
	w.each(read, "line", "commodities", "supplies", "levels")
	if !ok {
		accountForUnread(nil, sites)
		return w.doc, false
	}
	w.warnOfCertainty(lanes)
	ok = w.readAllSites(sites, slices.ContainsFunc(lanes, (*table).hasChances))
	w.each(func(s *sheet) { ok = w.readForecast(s) && ok }, "forecast")
	if log != nil {
		log.addTerminals(&w.doc)
	}
	w.each(read, "events", "seasons")
	w.each(func(s *sheet) {
		r.history = r.SheetRecords(s.Sheet, w.source(s))
		ok = ok && r.history != nil
	}, "history")
	r.addMeasures(&w.doc)
	slices.SortStableFunc(r.account.Sheets[accounted:], func(a, b SheetAccount) int {
		return slices.Index(r.sheetNames, a.Name) - slices.Index(r.sheetNames, b.Name)
	})
	return w.doc, ok && (r.Log.Count() == before || !r.company)
}

// accountForUnread says how some tables were understood, though a fault keeps them from being read.
func accountForUnread(lanes []*table, sites []*siteTable) {
	for _, t := range lanes {
		t.unreadable = true
		t.conclude(t.laneRole())
	}
	for _, t := range sites {
		t.unreadable = true
		if t.proposed {
			t.conclude("proposed-sites")
		} else {
			t.conclude(cmp.Or(t.kind, nodeSite).role())
		}
	}
}

// openLanes finds the tables of routes and candidates. A sheet of candidates that has none may list sites.
func (w *workbook) openLanes(allCandidates bool) (tables []*table) {
	w.each(func(s *sheet) {
		if s.role == "candidates" && !w.holdsRoutes(s) {
			return
		}
		if t := w.on(s.Name).openLanes(s.Sheet, w.source(s), allCandidates || s.role == "candidates"); t != nil {
			tables = append(tables, t)
		}
	}, "routes", "candidates")
	return tables
}

func (w *workbook) openAllSites() (tables []*siteTable) {
	w.each(func(s *sheet) {
		switch {
		case s.role == "" && (s.Hidden || w.holdsRoutes(s)), s.role == "candidates" && w.holdsRoutes(s):
			return
		case s.role == "demand" && w.holdsLevels(s):
			s.role = "levels"
			return
		}
		before := w.Log.Count()
		switch t := w.openSites(s); {
		case t != nil:
			tables = append(tables, t)
		case w.Log.Count() > before:
		case s.given && s.role != "candidates":
			w.Log.Addf(
				fault.Place{Source: w.source(s)},
				"no column holds names of the routes' ends (spell them as the {routes} do<<, or name the column with {--column} id=HEADER>>)",
			)
		case s.role != "" && (w.whole && s.role != "candidates" || s.given || squeeze(s.Name) == "candidates"):
			w.on(s.Name).noHeader(schemaOf(s.role), s.Sheet, w.source(s))
		default:
			s.role = ""
		}
	}, "sources", "nodes", "demand", "", "candidates", "proposed-sites")
	return tables
}

// holdsLevels reports whether a sheet of demand has levels or commodities, or names no sink: then it
// is no list of sites.
func (w *workbook) holdsLevels(s *sheet) bool {
	r := w.on(s.Name)
	index, _ := r.findHeader(demandSchema(), s.Rows)
	if index < 0 {
		return false
	}
	h := r.heading(demandSchema(), s.Rows[index])
	hasProducts := slices.ContainsFunc(w.sheets, func(other *sheet) bool { return other.role == "commodities" })
	return h.byKey["probability"] != nil || h.byKey["commodity"] != nil && hasProducts || w.locateSites(s).header < 0 ||
		h.byKey["sink"] != nil && !slices.ContainsFunc(s.Rows[index+1:], h.byKey["sink"].filled)
}

// readAllSites reads the sheets that say what their sites are first, then those with amounts, and
// proposals last, so that each finds what it builds on.
func (w *workbook) readAllSites(tables []*siteTable, hasChances bool) bool {
	if len(tables) == 0 {
		return true
	}
	order := func(t *siteTable) int {
		return slices.Index(
			[]bool{t.fixed && t.kind != nodeSite, !t.proposed && t.hasAmounts(), !t.proposed, true},
			true,
		)
	}
	slices.SortStableFunc(tables, func(a, b *siteTable) int { return order(a) - order(b) })
	for _, t := range tables {
		w.addServingRoutes(t)
	}
	m, ok := newSiteMap(&w.doc), true
	m.hasChances, m.isKept = hasChances, w.settleProducts(tables)
	for _, sink := range w.doc.ItemsOf("sinks") {
		m.limited[sink.Key] = true
	}
	for _, t := range tables {
		for _, row := range t.rows {
			if t.kind == sourceSite && anyFilled(row, t.byKey["supply"], t.byKey["capacity"], t.byKey["volume"]) {
				m.hasSupplies[nameIn(t.byKey["id"].text(row))] = true
			}
		}
	}
	for _, t := range tables {
		t.readSites(m)
		m.sourcesDeclared = m.sourcesDeclared ||
			t.fixed && t.kind == sourceSite && len(t.rows) > 0 && roleOf(t.sheet.Name) == "sources"
		ok = ok && !t.unreadable
	}
	m.finish()
	return ok
}

func schemaOf(role string) columnSet {
	switch role {
	case "settings":
		return settingSchema()
	case "nodes":
		return nodeSchema()
	case "line":
		return lineSchema()
	case "sources":
		return sourceSchema()
	case "commodities":
		return commoditySchema()
	case "demand", "levels":
		return demandSchema()
	case "supplies":
		return supplySchema()
	case "seasons":
		return seasonSchema()
	case "events":
		return eventSchema()
	}
	return laneSchema()
}

// read reads a sheet that holds neither routes nor sites.
func (w *workbook) read(s *sheet) bool {
	r, role := w.on(s.Name), s.role
	if role == "line" {
		return r.things(&w.doc, role, lineSchema(), s.Sheet, w.source(s))
	}
	t := r.open(schemaOf(role), s.Sheet, w.source(s))
	if t == nil {
		return false
	}
	switch role {
	case "settings":
		t.settings(&w.doc)
	case "commodities":
		t.commodities(&w.doc)
	case "levels":
		role = "demand"
		r.agree([]*table{t})
		t.demand(&w.doc)
	case "supplies":
		t.supplies(&w.doc)
	case "seasons":
		t.seasons(&w.doc)
	case "events":
		t.events(&w.doc)
	}
	t.conclude(role)
	return !t.unreadable
}
