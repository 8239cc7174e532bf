package table

import (
	"maps"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// roleOf returns what a sheet holds if it has one of the names that Sheets gives or the manual lists, or "".
func roleOf(name string) string {
	switch word := squeeze(name); {
	case isOneOf(word, "instructions settings nodes sources demand commodities events line routes seasons"):
		return word
	case word == "commoditysources":
		return "supplies"
	case isOneOf(word, "demands sinks"):
		return "demand"
	case isOneOf(word, "lanes existing existingroutes existinglanes currentroutes currentlanes"):
		return "routes"
	case meansCandidates(name):
		return "candidates"
	}
	return ""
}

// proposes reports whether the name of a sheet announces candidates, as "Site options" and "New DCs"
// do, and "New York" does not.
func proposes(p phrase) bool {
	return p.has(proposalWords) ||
		p.has("new additional extra neue") &&
			p.only("new additional extra neue transport freight "+laneWords+" "+placeWords+" "+partWords)
}

// A sheet is one of a workbook, with what is known of it so far.
type sheet struct {
	grid.Sheet
	title phrase
	role  string // one of schema.Roles, "line", "instructions", "assumptions" or "sites"; empty if it is not read
	given bool   // by --sheet
	// within names the sheet that it shares with other tables, if any. That name then says little of it.
	within string
	lanes  *spot // of its table of routes, once that has been looked for
}

func (w *workbook) hasHeader(s *sheet, of columnSet) bool {
	index, _ := w.on(s.Name).findHeader(of, s.Rows)
	return index >= 0
}

func (w *workbook) named(name string) *sheet {
	var all []string
	for _, s := range w.sheets {
		all = append(all, s.Name)
		if sameName(s.Name, name) {
			return s
		}
	}
	advice := "there are " + fault.Some(all)
	if strings.Contains(name, "=") {
		advice = "after = comes one of " + strings.Join(schema.RoleNames(), ", ")
	}
	w.Log.Addf(fault.Place{Source: w.file}, "{--sheet}: there is no sheet %q %s", name, names.Hint(name, all, advice))
	return nil
}

// nameRoles gives each sheet the role that the options or its name give it. In a workbook without
// settings, a sheet whose name promises what its header does not is the owner's own affair.
func (w *workbook) nameRoles(given map[string]string) bool {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		s := w.named(name)
		if s == nil {
			return false
		}
		s.role, s.given = given[name], true
	}
	for _, s := range w.sheets {
		isCopy := s.title.has(asideWords) &&
			slices.ContainsFunc(w.sheets, func(other *sheet) bool { // "Demand (old)" beside "Demand"
				return squeeze(other.Name) == squeeze(s.Name) && !other.title.has(asideWords)
			})
		if !s.given && len(s.Rows) > 0 && !isCopy {
			s.role = roleOf(s.Name)
		}
		if !s.given && s.within != "" && isOneOf(s.role, "sources nodes demand") &&
			s.role != siteKindOf(s.title).role() {
			s.role = ""
		}
		w.whole = w.whole || s.role == "settings" && w.hasHeader(s, settingSchema())
	}
	for _, s := range w.sheets {
		switch {
		case s.given || len(s.Rows) == 0:
		case s.role == "" && s.title.has(guideWords) && s.title.only(guideWords+" first sheet page"):
			s.role = "instructions"
		case s.role == "" && !s.Hidden && s.title.has(settingWords) && !w.whole && !w.holdsRoutes(s):
			s.role = "assumptions"
		case s.role == "" && !s.Hidden && s.title.has(riskWords) && !s.title.has(asideWords) && w.hasHeader(s, eventSchema()):
			s.role = "events"
		case s.role == "" && (proposes(s.title) || w.isTitledAsProposals(s)) && !s.title.has(asideWords),
			s.role == "candidates":
			s.role = "candidates"
			if s.Hidden {
				s.role = ""
			}
		case isOneOf(s.role, "seasons supplies") && !w.hasHeader(s, schemaOf(s.role)):
			s.role = ""
		case isOneOf(s.role, "settings line commodities events") && !w.whole && !w.hasHeader(s, schemaOf(s.role)):
			s.role = map[string]string{"settings": "assumptions"}[s.role]
		case squeeze(s.Name) == "history" && !s.Hidden && w.holdsRecords(s) && len(w.sheets) > 1:
			s.role = "history"
		}
		if s.role != "" && !isOneOf(s.role, "instructions ignore") {
			s.WorkOut()
		}
	}
	return true
}

// isTitledAsProposals reports whether the first line of a sheet of routes announces candidates, where its name says
// nothing of routes and no status tells its rows apart.
func (w *workbook) isTitledAsProposals(s *sheet) bool {
	title, distinct := summary(s.Rows[0])
	if distinct != 1 || len(w.sheets) == 1 || listsRoutes(s.title) || !proposes(phraseOf(title)) ||
		phraseOf(title).has("existing current and") {
		return false
	}
	at := w.lanesIn(s)
	return at.header > 0 && w.on(s.Name).heading(laneSchema(), s.Rows[at.header]).byKey["status"] == nil
}

// assignRoutes decides which sheets hold today's routes. It reports false after a fault.
func (w *workbook) assignRoutes(chosen string) bool {
	with := func(test func(*sheet) bool) []*sheet {
		return slices.DeleteFunc(slices.Clone(w.sheets), func(s *sheet) bool { return !test(s) })
	}
	named := with(func(s *sheet) bool { return s.role == "routes" })
	if chosen == "" && (len(named) == 1 || slices.ContainsFunc(named, func(s *sheet) bool { return s.given }) ||
		len(named) == 0 && len(with(func(s *sheet) bool { return s.role == "line" })) > 0) {
		return true
	}
	for _, s := range named {
		if !s.given {
			s.role = ""
		}
	}
	others := with(func(s *sheet) bool { return s.role == "" })
	lanes := with(func(s *sheet) bool { return s.role == "" && w.holdsRoutes(s) })
	likely := with(func(s *sheet) bool { return slices.Contains(lanes, s) && !s.Hidden && w.holdsCapacities(s) })
	if len(likely) > 0 {
		lanes = likely
	}
	proposals := with(func(s *sheet) bool { return s.role == "candidates" && w.holdsRoutes(s) })
	parts := with(func(s *sheet) bool { return slices.Contains(lanes, s) && !s.Hidden && isPart(s.title) })
	switch {
	case chosen != "":
	case len(lanes) == 0 && len(proposals) > 0:
		// A lone sheet called "New" or "Options" holds the network, whatever its name suggests.
		if s := proposals[0]; !s.given && !hasWord(s.Name, "candidate candidates") {
			s.role = "routes"
		}
		return true
	case len(parts) > 1: // any other sheet of routes is asked about later
		for _, s := range parts {
			s.role = "routes"
		}
		return true
	}
	s := w.pick(lanes, others, chosen, false)
	if s != nil {
		s.role = "routes"
	}
	return s != nil
}

// isPart reports whether a sheet is named like one part of the routes: "Inbound lanes", "Plant to DC".
func isPart(p phrase) bool {
	return (p.has(partWords) || p.has(sourceWords+" "+nodeWords+" "+sinkWords)) &&
		p.only(partWords+" "+laneWords+" "+placeWords+" to from freight transport current existing")
}

// pick returns the chosen sheet, or else the only fitting one. It returns nil after a fault. If none
// fits it returns the largest of the others, since reading that says what its header lacks.
func (w *workbook) pick(fitting, others []*sheet, chosen string, ofRecords bool) *sheet {
	at := fault.Place{Source: w.file}
	if chosen != "" {
		return w.named(chosen)
	}
	if shown := slices.DeleteFunc(slices.Clone(fitting), func(s *sheet) bool { return s.Hidden }); len(shown) > 0 {
		fitting = shown
	}
	switch {
	case len(fitting) == 1:
		return fitting[0]
	case len(fitting) > 1:
		var all []string
		for _, s := range fitting {
			all = append(all, s.Name)
		}
		advice := wording.Messagef("choose one, as in {--sheet} %s", wording.ShellQuoted(all[0]))
		if !ofRecords {
			roles := wording.Together(asRole(all[0], "routes"), asRole(all[1], "candidates"))
			both := wording.Together(asRole(all[0], "routes"), asRole(all[1], "routes"))
			advice = wording.Messagef("%s; or say of each whether it holds routes or candidates, as in %s or %s",
				advice, roles, both)
		}
		w.Log.Addf(at, "the sheets %s could each hold the {routes}<< (%s)>>", fault.Some(all), advice)
		return nil
	case len(others) == 0:
		w.Log.Addf(at, "no sheet holds routes (add one named Routes, with the columns from, to and capacity)")
		return nil
	}
	i := slices.IndexFunc(others, func(s *sheet) bool { return s.title.has(laneWords) && len(s.Rows) > 0 })
	if i >= 0 {
		return others[i]
	}
	return slices.MaxFunc(others, func(a, b *sheet) int { return len(a.Rows) - len(b.Rows) })
}

func (w *workbook) holdsRoutes(s *sheet) bool {
	isOther := s.title.has(asideWords+" time transit") || s.title.has("cost rate") && w.Matrix != "unit_cost"
	return w.lanesIn(s).header >= 0 || !isOther && matrixHeader(s.Rows) >= 0
}

func (w *workbook) holdsRecords(s *sheet) bool {
	r := w.on(s.Name)
	index, _ := r.findHeader(historySchema(), s.Rows)
	if index < 0 {
		return false
	}
	h := r.heading(historySchema(), s.Rows[index])
	return h.byKey["period"] != nil && h.byKey["capacity"] != nil && h.byKey["capacity"].rank < vague
}

func (w *workbook) holdsCapacities(s *sheet) bool {
	r, at := w.on(s.Name), w.lanesIn(s)
	if at.header < 0 {
		return false
	}
	h := r.heading(laneSchema(), s.Rows[at.header])
	return h.byKey["capacity"] != nil || len(h.states) > 0
}

// checkUnread faults a sheet that is not read although it may hold part of the network, and warns of the others.
func (w *workbook) checkUnread(routes []*table, chosen string) {
	var ignored []string
	for _, s := range w.sheets {
		if len(s.Rows) == 0 || s.role != "" && s.role != "ignore" && s.role != "instructions" {
			continue
		}
		w.account.Sheets = append(w.account.Sheets, SheetAccount{Name: s.Name})
		at := fault.Place{Source: w.source(s)}
		as := func(role string) wording.Message { return asRole(s.Name, role) }
		switch matters := !s.Hidden && !s.title.has(asideWords) && holdsFigures(s.Sheet); {
		case s.role != "":
		case matters && chosen == "" && w.holdsCapacities(s) && w.addsRoutes(s, routes):
			w.Log.Addf(
				at,
				"this sheet has routes that no other has, and is not read<< (pass %s, %s or %s)>>",
				as("routes"),
				as("candidates"),
				as("ignore"),
			)
		case matters && !w.holdsRoutes(s) && s.title.has(laneWords) && (proposes(s.title) || isPart(s.title)):
			w.Log.Addf(
				at,
				"this sheet is named like one of {routes}, but no columns are headed like their ends (<<head them from and to, or pass %s|say below which are From and To>>)",
				as("ignore"),
			)
		case matters && !w.holdsRoutes(s) && (s.title.has(placeWords) && s.title.only(placeWords+" "+proposalWords+" new current existing list master data") || s.title.has("candidate proposed")):
			w.Log.Addf(
				at,
				"this sheet is named like a part of the network, but no column of it holds names of the routes' ends, such as %s (spell them as the {routes} do<<, or pass %s>>)",
				fault.Some(slices.Sorted(maps.Keys(w.ends))),
				as("ignore"),
			)
		default:
			ignored = append(ignored, s.Name)
		}
	}
	if ignored != nil {
		w.Log.Remarkf(fault.Place{Source: w.file}, "sheets that are ignored: %s", strings.Join(ignored, ", "))
	}
}

// addsRoutes reports whether most routes of a sheet join nodes that no route of some tables joins.
// A sheet that repeats them is a copy, or a record.
func (w *workbook) addsRoutes(s *sheet, tables []*table) bool {
	known := map[[2]string]bool{}
	for _, t := range tables {
		for _, row := range t.rows {
			known[[2]string{t.byKey["from"].text(row), t.byKey["to"].text(row)}] = true
		}
	}
	r, at := w.on(s.Name), w.lanesIn(s)
	h, fresh := r.headingAt(laneSchema(), s.Rows[at.header], at), 0
	for _, row := range s.Rows[at.header+1:] {
		from, to := h.byKey["from"].text(row), h.byKey["to"].text(row)
		if !known[[2]string{from, to}] && (w.ends[from] || w.ends[to]) {
			fresh++
		}
	}
	return 2*fresh > len(s.Rows)-at.header-1
}
