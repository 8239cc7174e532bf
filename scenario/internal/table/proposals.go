package table

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/scenario/internal/tree"
)

// A company's table of proposed routes may also hold a proposed site, and offers of several routes for one price.

// findOpenings reads a proposal that names one site only, from which other proposals start, as opening that site.
func (t *table) findOpenings(items []item) {
	starts := map[string]bool{}
	for _, it := range items {
		starts[it.TextOf("from")] = starts[it.TextOf("from")] || it.Get("to") != nil
	}
	for i := range items {
		it, site := &items[i], items[i].TextOf("from")
		if site != "" && starts[site] && it.Get("to") == nil && t.isCandidate(it.row, t.proposed) {
			it.take("from")
			it.set("opens", site)
			t.assume("row %d names one site only, so it is read as opening %s", it.At.Line, site)
		}
	}
}

// findPackages has each proposal whose cost another one bears require that one.
func (t *table) findPackages(items []item) {
	var bearer *item
	for i := range items {
		it := &items[i]
		if bearer == nil || !t.isIncluded(it, bearer) {
			bearer = it
			continue
		}
		if it.TextOf("id") == bearer.TextOf("id") {
			it.take("id")
		}
		bearer.set("id", cmp.Or(bearer.TextOf("id"), bearer.TextOf("from")+"-"+bearer.TextOf("to")+" package"))
		it.set("build_cost", "0")
		if yearly := t.byKey["fixed_cost"]; yearly.filled(it.row) && saysIncluded(yearly.text(it.row)) {
			it.take("fixed_cost")
		}
		it.Add(tree.NewList("requires", tree.NewText("", bearer.TextOf("id")).Placed(it.At)).Placed(it.At))
		t.assume("a proposal whose cost is included needs the one above it")
	}
}

// isIncluded reports whether a route's build cost says that it is included in that of another. So it is if the route
// has none, and the other's key in the first column.
func (t *table) isIncluded(it, other *item) bool {
	cost := t.byKey["build_cost"]
	if !cost.filled(other.row) || it.Get("from") == nil || it.Get("requires") != nil {
		return false
	}
	if cost.filled(it.row) {
		return !isFigure(it.row.Cell(cost.index)) && saysIncluded(cost.text(it.row))
	}
	key := it.row.Cell(0).Text
	isRead := slices.ContainsFunc(t.columns, func(c *column) bool { return c.index == 0 && c.key != "id" })
	return t.proposed && !isRead && key != "" && key == other.row.Cell(0).Text
}

func saysIncluded(text string) bool { return phraseOf(text).has("included incl") }
