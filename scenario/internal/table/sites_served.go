package table

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// isServedFrom reports whether p heads the site that serves each customer.
func isServedFrom(p phrase) bool {
	return p.has("served serving supplied supplying servicing assigned home primary shipfrom shipsfrom") &&
		p.only(
			"served serving supplied supplying servicing assigned home primary ship from "+nodeWords+" "+sourceWords+" site",
		)
}

// namesOthers returns the columns near the top of a sheet whose names are not those of its own sites.
func (r *Reader) namesOthers(rows []grid.Row) (columns map[int]bool, header int) {
	columns, header = map[int]bool{}, -1
	for i, row := range rows[:min(len(rows), 10)] {
		for j, c := range row.Cells {
			key, _ := r.mapping(c.Text)
			if c.Kind == grid.Text && (key == "served_from" || key == "" && isServedFrom(phraseOf(c.Text))) {
				columns[j], header = true, i
			}
		}
		if header >= 0 {
			break
		}
	}
	return columns, header
}

// firstName returns the first column of a header that is not among some and is headed like the names of sites, or -1.
func firstName(header grid.Row, others map[int]bool) int {
	for j, c := range header.Cells {
		if p := phraseOf(c.Text); !others[j] && len(p) > 0 && p.only(placeWords+" "+labelWords) {
			return j
		}
	}
	return -1
}

// addServingRoutes gives a customer that no route reaches an unlimited one from the site that serves it.
func (w *workbook) addServingRoutes(t *siteTable) {
	c := t.byKey["served_from"]
	if c == nil {
		return
	}
	isUsed := false
	for _, row := range t.rows {
		name, from := nameIn(t.byKey["id"].text(row)), w.endCalled(nameIn(c.text(row)))
		if w.ends[name] || name == "" || from == "" {
			continue
		}
		route := item{Node: tree.NewMap("").Placed(t.place(row, nil))}
		route.set("from", from)
		route.set("to", name)
		route.set("capacity", "unlimited")
		w.doc.Extend("routes", route.Node)
		w.ends[name], isUsed = true, true
		t.assume("a customer that no {route} reaches is served from %q, without limit, failure or cost", c.header)
	}
	if !isUsed {
		t.drop(c)
	}
}

// adoptLabels reads a column such as "Location name" beside one of ids as what results call each site.
func (t *siteTable) adoptLabels() {
	id := t.byKey["id"]
	if t.native || t.byKey["label"] != nil || t.dismisses("label") || !id.phrase.has("id code no number locode") {
		return
	}
	leftovers := t.leftovers()
	at := slices.IndexFunc(leftovers, func(c *column) bool {
		return (c.phrase.has("name") || c.index == id.index+1 && c.phrase.has(placeWords)) &&
			c.phrase.only("name "+placeWords)
	})
	if at >= 0 {
		c := leftovers[at]
		c.field = siteField("label")
		t.byKey[c.key], t.columns = c, append(t.columns, c)
	}
}

func (t *siteTable) notePlaces() {
	unread := t.unread()
	for i, words := range []string{"city town", "state province", "zip zipcode postcode postal", "country"} {
		at := slices.IndexFunc(unread, func(c *column) bool {
			return c.phrase.has(words) && c.phrase.only(words+" code "+placeWords)
		})
		if at < 0 {
			continue
		}
		t.addresses = append(t.addresses, unread[at].index)
		for _, row := range t.rows {
			name := nameIn(t.byKey["id"].text(row))
			if t.places[name] == nil {
				t.places[name] = make([]string, 4)
			}
			t.places[name][i] = cmp.Or(t.places[name][i], unread[at].text(row))
		}
	}
}

// Places returns what the sheets say of where each site is, as a city, a state, a postal code and a country,
// any of which may be empty.
func (r *Reader) Places() map[string][]string { return r.places }
