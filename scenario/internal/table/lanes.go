package table

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// changesSomething reports whether a row replaces, opens or closes something.
func (t *table) changesSomething(row grid.Row) bool {
	return anyFilled(row, t.byKey["replaces"], t.byKey["opens"], t.byKey["closes"])
}

// dropSiteColumns drops a column that only a site can have, if routes fill it: their "Opens" and
// "Closes" are hours.
func (t *table) dropSiteColumns() {
	for _, key := range []string{"opens", "closes", "stock"} {
		c := t.byKey[key]
		if c != nil && c.rank != mapped &&
			slices.ContainsFunc(t.rows, func(r grid.Row) bool { return c.filled(r) && t.byKey["from"].filled(r) }) {
			t.drop(c)
		}
	}
}

// settleCandidateColumns drops a column that only candidates can have, if existing routes fill it:
// a "Cost" or "Group" of theirs is something else.
func (t *table) settleCandidateColumns(all bool) {
	for _, key := range []string{"build_cost", "group", "requires", "follows"} {
		c := t.byKey[key]
		i := slices.IndexFunc(t.rows, func(r grid.Row) bool {
			return c.filled(r) && (t.byKey["from"] == nil || t.byKey["from"].filled(r)) && !t.isCandidate(r, all) &&
				(key != "build_cost" || strings.ContainsAny(c.text(r), "123456789"))
		})
		switch {
		case i < 0:
		case key != "build_cost" && c.rank != mapped, c.rank >= weak && (t.hasStatus() || !t.company || c.rank == weak):
			t.drop(c)
		case key == "build_cost" && t.statusOf(t.rows[i]) == unstated:
			t.Log.Addf(
				t.place(t.rows[i], c),
				"the row has a build cost, but nothing marks it as a candidate (say existing or candidate in a status column<<, or pass %s to ignore the costs>>)",
				t.remedy("build_cost", ""),
			)
		}
	}
}

// Lanes reads a table of routes, and adds them to the routes and candidates of doc. With
// allCandidates, a row needs no status to be a candidate. It reports false if the table is too
// broken for its content to be checked.
func (r *Reader) Lanes(doc *tree.Node, sheet grid.Sheet, source fault.Source, allCandidates bool) bool {
	t := r.openLanes(r.withEndsApart(sheet), source, allCandidates)
	if t == nil || !t.settle() {
		return false
	}
	r.agree([]*table{t})
	settleSurcharges([]*table{t})
	r.askForPeriod([]*table{t})
	if t.unreadable {
		return false
	}
	r.addMeasures(doc)
	return t.readLanes(doc)
}

// openLanes finds a table of routes, or a matrix of them. It returns nil after a fault.
func (r *Reader) openLanes(sheet grid.Sheet, source fault.Source, allCandidates bool) *table {
	sheet.WorkOut()
	at := r.locateLanes(sheet)
	if at.header < 0 {
		sheet = r.fromMatrix(sheet, source)
		at = r.locateLanes(sheet)
	}
	t := r.openAt(laneSchema(), sheet, source, at)
	if t == nil {
		return nil
	}
	t.proposed = allCandidates
	if at.keys != nil {
		from := t.byKey["from"].header
		to := t.byKey["to"].header
		t.remark(
			"{routes} run from %q to %q, which hold the names of sites<< (if they run the other way, pass %s)>>",
			from,
			to,
			wording.Together(t.remedy("from", to), t.remedy("to", from)),
		)
	}
	for _, c := range t.header.Cells {
		r.laneHeaders[names.Clean(c.Text)]++
	}
	t.joinNumberedNodes()
	isPivot := len(t.totals) > 0 ||
		slices.ContainsFunc(t.columns, func(c *column) bool { return c.phrase.has("sumof") })
	if isPivot && t.byKey["from"] != nil && t.byKey["probability"] == nil {
		t.fillDown(t.byKey["from"], t.byKey["to"].filled)
		t.fillDown(t.byKey["to"], t.byKey["carrier"].filled)
	}
	return t
}

func (t *table) readLanes(doc *tree.Node) bool {
	t.dropSiteColumns()
	t.adoptStatus()
	t.settleDirections()
	t.settleCandidateColumns(t.proposed)
	t.dropUnlabelledTotal()
	t.dropInactive()
	t.stopAtRecords()
	if t.unreadable {
		return false
	}
	items := t.items()
	if !t.hasCapacities() {
		return false
	}
	t.stopAtShares()
	t.askAboutGrades()
	t.stopAtCosts()
	t.stopAtRates()
	t.checkHeaders()
	if t.company {
		t.findOpenings(items)
		t.findPackages(items)
	}
	t.countVehicles(items)
	t.splitSharedIDs(items)
	t.warnOfRepeats(items)
	t.warnOfDoubts(doc, items)
	t.file(doc, t.orient(items))
	t.conclude(t.laneRole())
	return !t.unreadable
}

func (t *table) laneRole() string {
	if t.proposed {
		return "candidates"
	}
	return "routes"
}

// splitSharedIDs adds the carrier to the id of a lane that several carriers run.
func (t *table) splitSharedIDs(items []item) {
	if t.byKey["id"] == nil || t.byKey["carrier"] == nil {
		return
	}
	carriers, isShared := map[string]string{}, map[string]bool{}
	for _, it := range items {
		id, carrier := it.TextOf("id"), it.TextOf("carrier")
		if other, isKnown := carriers[id]; isKnown && other != carrier && id != "" {
			isShared[id] = true
		}
		carriers[id] = carrier
	}
	for i := range items {
		if id := items[i].Get("id"); id != nil && isShared[id.Text] {
			id.Text = strings.TrimSpace(id.Text + " " + items[i].TextOf("carrier"))
			t.remark("each carrier of a lane is a {route} of its own, named by both")
		}
	}
}

// dropUnlabelledTotal leaves out a last row that has numbers but no names. In a long table such a
// row goes on from the one above.
func (t *table) dropUnlabelledTotal() {
	n := len(t.rows)
	if n > 2 && t.byKey["probability"] == nil &&
		!anyFilled(t.rows[n-1], t.byKey["id"], t.byKey["from"], t.byKey["to"]) &&
		!t.changesSomething(t.rows[n-1]) {
		t.Log.Warnf(t.place(t.rows[n-1], nil), "the last row names no {route}, so it is taken for a total and left out")
		t.rows = t.rows[:n-1]
	}
}

func (t *table) hasCapacities() bool {
	if t.CapacityOptional && !t.columnSet.isOfRecords() || len(t.rows) == 0 || len(t.states) > 0 ||
		slices.ContainsFunc(t.rows, t.changesSomething) ||
		t.byKey["replaces"] != nil ||
		slices.ContainsFunc(t.columns, func(c *column) bool { return c.key == "capacity" }) {
		return true
	}
	var headers []string
	for i, c := range t.header.Cells {
		if c.Text != "" && !slices.ContainsFunc(t.columns, func(c *column) bool { return c.index == i }) {
			headers = append(headers, c.Text)
		}
	}
	among := ""
	if headers != nil {
		among = " among " + strings.Join(headers, ", ")
	}
	advice := wording.Messagef(
		"name it with {--column} %s",
		wording.ShellQuoted(t.scoped("capacity", "HEADER")+"=HEADER"),
	)
	if !t.columnSet.isOfRecords() {
		advice = wording.Messagef("%s, or give all routes one, as in {--missing-capacity} unlimited", advice)
	}
	for _, c := range t.leftovers() {
		if p := t.profile(c); c.phrase != nil && p.isNumeric() && p.priced+p.percents == 0 && !isMoney(c.phrase) {
			advice.Choices = append(advice.Choices, t.remedy("capacity", c.header).Choices...)
		}
	}
	t.Log.Addf(t.place(t.header, nil), "nothing%s gives the capacity<< (%s)>>", among, advice)
	return false
}

// file puts each item among the routes or the candidates, with only the keys that those take.
func (t *table) file(doc *tree.Node, items []item) {
	var routes, candidates []tree.Node
	for _, it := range items {
		isCandidate := t.isCandidate(it.row, t.proposed)
		switch s := t.statusOf(it.row); {
		case s == unknown:
			t.askAboutStatus(it.row, "write existing or candidate, or delete the row")
		case s == existing && it.Get("replaces") != nil:
			t.Log.Addf(it.At, "a route that exists replaces nothing (make it a candidate, or clear replaces)")
		}
		it.Items = slices.DeleteFunc(it.Items, func(n tree.Node) bool {
			switch n.Key {
			case "status", "candidate", "existing", "active", "inactive":
				return true
			case "build_cost", "group", "requires", "replaces":
				return !isCandidate
			}
			return false
		})
		if isCandidate {
			candidates = append(candidates, it.Node)
		} else {
			routes = append(routes, it.Node)
		}
	}
	doc.Extend("routes", routes...)
	doc.Extend("candidates", candidates...)
}

// Nodes reads a table of nodes into doc.
func (r *Reader) Nodes(doc *tree.Node, sheet grid.Sheet, source fault.Source) bool {
	return r.things(doc, "nodes", nodeSchema(), sheet, source)
}

func (r *Reader) things(doc *tree.Node, key string, s columnSet, sheet grid.Sheet, source fault.Source) bool {
	t := r.open(s, sheet, source)
	if t == nil {
		return false
	}
	var list []tree.Node
	for _, it := range t.items() {
		list = append(list, it.Node)
	}
	t.conclude(key)
	doc.Extend(key, list...)
	return !t.unreadable
}

func nodeNames(doc *tree.Node) map[string]bool {
	known := map[string]bool{}
	for _, key := range []string{"routes", "candidates"} {
		for _, route := range doc.ItemsOf(key) {
			known[route.TextOf("from")], known[route.TextOf("to")] = true, true
		}
	}
	return known
}
