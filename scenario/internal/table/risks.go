package table

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// A risk register has a row for each event: how often it comes, how long it lasts, what it hits and how hard.

var riskSenses = []sense{
	{"per_year", synonym, func(p phrase) bool {
		return p.period() == "year" && p.has("likelihood probability chance frequency occurrence time event")
	}},
	{"probability", worded, func(p phrase) bool { return p.has("likelihood probability chance") }},
	{"outage_length", worded, func(p phrase) bool { return p.has("duration length last recovery downtime") }},
	{"impact", worded, func(p phrase) bool {
		return p.has("impact loss lost reduction cut severity") && p.currency() == "" && !p.has("cost financial")
	}},
	{
		"hits",
		worded,
		func(p phrase) bool { return p.has("affect affects affected hit " + placeWords + " " + laneWords) },
	},
	{"id", worded, func(p phrase) bool { return p.has(riskWords) && p.only(riskWords+" name description") }},
}

func eventSchema() columnSet {
	required := [][]string{{"hits", "capacity_factor"}, {"hits", "impact"}}
	return columnSet{required: required, senses: riskSenses, fields: fieldsIn(schema.EventSheet)}
}

// events reads a row for each thing that an event hits, or for each list of them.
func (t *table) events(doc *tree.Node) {
	t.settleRiskUnits()
	t.survey()
	if len(t.rows) == 0 {
		return
	}
	if t.byKey["id"] == nil && len(t.rows) > 1 {
		t.Log.Addf(t.place(t.header, nil), "nothing says which rows are one event (add a column id)")
		t.unreadable = true
		return
	}
	known := nodeNames(doc)
	for _, route := range slices.Concat(doc.ItemsOf("routes"), doc.ItemsOf("candidates")) {
		known[route.TextOf("id")] = true
	}
	for _, rows := range t.groups(func(grid.Row) bool { return false }) {
		event := item{
			t.common(rows, func(c *column) bool { return isOneOf(c.key, "hits capacity_factor impact") }),
			rows[0],
		}
		factors := tree.NewMap("capacity_factor").Placed(event.At)
		for _, row := range rows {
			factors.Add(t.hits(row, known)...)
		}
		t.spreadOverPeriod(&event, factors.Items)
		event.Add(factors)
		doc.Extend("events", event.Node)
		if t.byKey["impact"] != nil {
			t.risks = append(t.risks, event.TextOf("id"))
			t.assume("a risk that hits a site with no capacity of its own cuts that of its {routes}")
		}
	}
}

// settleRiskUnits brings durations to periods. Beside an impact, a likelihood that names no period is for a year.
func (t *table) settleRiskUnits() {
	t.scaleColumns()
	if c := t.byKey["per_year"]; c != nil {
		c.kind = schema.Chance // which may be above 1 here
	}
	c := t.byKey["probability"]
	if c == nil || t.byKey["impact"] == nil || t.byKey["per_year"] != nil || c.rank == mapped ||
		c.phrase.period() != "" {
		return
	}
	t.doubt(
		t.place(t.header, c),
		"%q is read as how often each risk occurs in a year<< (if it is the chance in one period, pass %s)>>",
		c.header,
		t.remedy("probability", c.header),
	)
	c.key = "per_year"
	t.heading = elect(t.claims)
}

// hits returns the factor of each route or node that a row names. An impact is the share lost, with or without a sign.
func (t *table) hits(row grid.Row, known map[string]bool) (entries []tree.Node) {
	key := cmp.Or(t.byKey["capacity_factor"], t.byKey["impact"]).key
	entry, ok := t.pair(row, "hits", key)
	if !ok {
		return nil
	}
	if lost := ratio(entry.Text); key == "impact" && lost != nil {
		if lost.Abs(lost).Cmp(big.NewRat(1, 1)) > 0 {
			t.stopAt(
				entry.At,
				"%q must be the share of the capacity that is lost (write it like -80%%)",
				t.byKey[key].header,
			)
		}
		entry.Text = decimal(lost.Sub(big.NewRat(1, 1), lost))
	}
	if known[entry.Key] || t.native {
		return []tree.Node{entry}
	}
	parts := splitList(entry.Key, entry.At)
	for i := 0; i < len(parts); i++ {
		entry.Key = names.Clean(parts[i].Text)
		if i+1 < len(parts) && known[entry.Key+", "+parts[i+1].Text] { // "Portland, OR"
			i++
			entry.Key += ", " + parts[i].Text
		}
		entries = append(entries, entry)
	}
	return entries
}

// spreadOverPeriod turns an event that is shorter than a period into a milder one that fills it.
func (t *table) spreadOverPeriod(event *item, factors []tree.Node) {
	one, length := big.NewRat(1, 1), ratio(event.TextOf("outage_length"))
	if length == nil || length.Sign() <= 0 || length.Cmp(one) >= 0 || event.Get("per_year") == nil {
		return
	}
	event.take("outage_length")
	for i := range factors {
		if left := ratio(factors[i].Text); left != nil {
			lost := left.Sub(one, left)
			factors[i].Text = decimal(lost.Sub(one, lost.Mul(lost, length)))
		}
	}
	t.assume("a risk that is shorter than a period takes that part of the period's capacity")
}

// Risks returns the ids of the events that came from a risk register.
func (r *Reader) Risks() []string { return r.risks }
