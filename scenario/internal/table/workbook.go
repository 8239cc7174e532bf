package table

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// roleOf returns what a sheet holds, going by its name, or "".
func roleOf(name string) string {
	switch word := squeeze(name); {
	case isOneOf(word, "instructions settings nodes sources demand commodities events line routes"):
		return word
	case isOneOf(word, "demands sinks"):
		return "demand"
	case isOneOf(word, "lanes existing existingroutes existinglanes currentroutes currentlanes"):
		return "routes"
	case meansCandidates(name):
		return "candidates"
	}
	return ""
}

// A workbook is some sheets on their way into a tree.
type workbook struct {
	*Reader
	file   fault.Source
	sheets []grid.Sheet
	roles  []string
	doc    tree.Node
}

func (w *workbook) source(i int) fault.Source {
	return w.Log.AddSource(w.Log.Name(w.file) + "[" + w.sheets[i].Name + "]")
}

// Workbook reads the sheets of a file: a whole scenario, or just a table of routes. The routes are
// on the chosen sheet, if that is not empty. It reports false as Lanes does.
func (r *Reader) Workbook(sheets []grid.Sheet, file fault.Source, chosen string, allCandidates bool) (tree.Node, bool) {
	w := workbook{Reader: r, file: file, sheets: sheets, doc: tree.NewMap("").Placed(fault.Place{Source: file})}
	if !w.assignRoles(chosen) {
		return w.doc, false
	}
	ok := true
	// Later sheets refer to earlier ones.
	for _, role := range []string{"settings", "routes", "candidates", "nodes", "line", "sources", "commodities", "demand", "events"} {
		for i, sheet := range sheets {
			if w.roles[i] == role {
				ok = w.read(role, sheet, w.source(i), allCandidates) && ok
			}
		}
	}
	var ignored []string
	for i, sheet := range sheets {
		if w.roles[i] == "" && len(sheet.Rows) > 0 {
			ignored = append(ignored, sheet.Name)
		}
	}
	if ignored != nil {
		r.Log.Warnf(fault.Place{Source: file}, "sheets that are ignored: %s", strings.Join(ignored, ", "))
	}
	return w.doc, ok
}

func schemaOf(role string) schema {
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
	case "demand":
		return demandSchema()
	case "events":
		return eventSchema()
	}
	return laneSchema()
}

func (w *workbook) hasHeader(i int, role string) bool {
	index, _ := w.findHeader(schemaOf(role), w.sheets[i].Rows)
	return index >= 0
}

// assignRoles decides what each sheet holds. In a workbook without settings, a sheet whose name
// promises what its header does not is the owner's own affair.
func (w *workbook) assignRoles(chosen string) bool {
	w.roles = make([]string, len(w.sheets))
	whole := false
	for i, sheet := range w.sheets {
		if len(sheet.Rows) > 0 {
			w.roles[i] = roleOf(sheet.Name)
		}
		whole = whole || w.roles[i] == "settings" && w.hasHeader(i, "settings")
	}
	for i, role := range w.roles {
		switch {
		case role == "" || role == "routes" || role == "instructions":
		case role == "candidates" && w.sheets[i].Hidden:
			w.roles[i] = ""
		case w.hasHeader(i, role):
		case !whole && squeeze(w.sheets[i].Name) != "candidates", role == "candidates" && !hasWord(w.sheets[i].Name, "candidate candidates"):
			w.roles[i] = ""
		}
	}
	named := 0
	for _, role := range w.roles {
		if role == "routes" {
			named++
		}
	}
	if chosen == "" && (named == 1 || named == 0 && slices.Contains(w.roles, "line")) {
		return true
	}
	var others []int
	for i, role := range w.roles {
		if role == "routes" {
			w.roles[i] = ""
		}
		if w.roles[i] == "" {
			others = append(others, i)
		}
	}
	if chosen == "" && slices.Contains(w.roles, "candidates") && !slices.ContainsFunc(others, func(i int) bool { return w.hasHeader(i, "routes") }) {
		// A lone sheet called "New" or "Options" holds the network, whatever its name suggests.
		if i := slices.Index(w.roles, "candidates"); !hasWord(w.sheets[i].Name, "candidate candidates") {
			w.roles[i] = "routes"
		}
		return true
	}
	i := w.pick(laneSchema(), others, chosen)
	if i >= 0 {
		w.roles[i] = "routes"
	}
	return i >= 0
}

// pick returns the chosen sheet, or else the only one among some that has a header of the schema.
// It returns -1 after a fault.
func (w *workbook) pick(s schema, among []int, chosen string) int {
	at := fault.Place{Source: w.file}
	var all []string
	for i, sheet := range w.sheets {
		if all = append(all, sheet.Name); chosen != "" && names.Fold(names.Clean(sheet.Name)) == names.Fold(names.Clean(chosen)) {
			return i
		}
	}
	if chosen != "" {
		w.Log.Addf(at, "--sheet: there is no sheet %q %s", chosen, names.Hint(chosen, all, "there are "+fault.Some(all)))
		return -1
	}
	var shown, hidden []int
	largest := -1
	for _, i := range among {
		if largest < 0 || len(w.sheets[i].Rows) > len(w.sheets[largest].Rows) {
			largest = i
		}
		if index, _ := w.findHeader(s, w.sheets[i].Rows); index >= 0 && w.sheets[i].Hidden {
			hidden = append(hidden, i)
		} else if index >= 0 {
			shown = append(shown, i)
		}
	}
	if shown == nil {
		shown = hidden
	}
	switch {
	case len(shown) == 1:
		return shown[0]
	case len(shown) > 1:
		all = nil
		for _, i := range shown {
			all = append(all, w.sheets[i].Name)
		}
		w.Log.Addf(at, "the sheets %s could each hold the routes (choose one with --sheet; a sheet of candidates must be named Candidates)", fault.Some(all))
	case largest < 0:
		w.Log.Addf(at, "no sheet holds routes (add one named Routes, with the columns from, to and capacity)")
	}
	if len(shown) == 0 {
		return largest // reading it says what its header lacks
	}
	return -1
}

func (w *workbook) read(role string, sheet grid.Sheet, source fault.Source, allCandidates bool) bool {
	switch role {
	case "routes", "candidates":
		return w.Lanes(&w.doc, sheet, source, allCandidates || role == "candidates")
	case "nodes", "line":
		return w.things(&w.doc, role, schemaOf(role), sheet, source)
	}
	t := w.open(schemaOf(role), sheet, source)
	if t == nil {
		return false
	}
	switch role {
	case "settings":
		t.settings(&w.doc)
	case "sources":
		t.sources(&w.doc)
	case "commodities":
		t.commodities(&w.doc)
	case "demand":
		t.demand(&w.doc)
	case "events":
		t.events(&w.doc)
	}
	t.warnOfIgnored()
	return !t.unreadable
}
