package table

import (
	"regexp"
	"slices"
	"strconv"
	"sync"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// warnOfDoubts points out what is read in the likelier of two ways.
func (t *table) warnOfDoubts(doc *tree.Node, items []item) {
	c := t.byKey["weight"]
	if c != nil && c.rank != mapped && doc.Get("version") == nil && slices.ContainsFunc(t.rows, c.filled) {
		t.Log.Warnf(
			t.place(t.header, c),
			"%s is read as the capacity that one unit takes up<< (if it is something else, pass %s)>>",
			c.header,
			t.remedy("weight", ""),
		)
	}
	if t.byKey["availability"] == nil && t.byKey["probability"] == nil && len(t.states) == 0 {
		return
	}
	var blank []string
	var at fault.Place
	closed := false
	for _, it := range items {
		size, availability := it.Get("capacity"), it.Get("availability")
		switch {
		case !size.IsScalar() || size.Text == "unlimited":
		case availability == nil && it.Get("replaces") == nil && it.Get("opens") == nil:
			blank = append(blank, strconv.Itoa(int(it.At.Line)))
			if len(blank) == 1 {
				at = it.At
			}
		case size.Text == "0" && availability != nil && availability.Text != "1" && it.Get("id") == nil && !closed:
			closed = true
			t.Log.Warnf(
				it.At,
				"each row is read as a {route} of its own<< (if the rows are the states of one route, pass %s)>>",
				t.remedy("probability", t.byKey["availability"].header),
			)
		}
	}
	if blank != nil {
		t.Log.Warnf(
			at,
			"there is no probability in row %s, so the capacity counts as certain unless {--availability} is given",
			fault.Some(blank),
		)
	}
}

// multiple matches the units that stand for thousands or millions, such as k€, TEUR and '000.
var multiple = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(
		`(?i)\b(thousands?|millions?|tsd|mio|mn|[kmt] ?(eur|usd|gbp|chf)|(eur|usd|gbp|chf) ?[km]|1?,?000s?)\b|\b[kmt] ?[€$£]|[€$£] ?[km]\b|\([km]\)`,
	)
})

// checkHeaders looks for the words in a header that change what its numbers mean.
func (t *table) checkHeaders() {
	for _, c := range t.columns {
		if c.state == "" && c.kind.IsNumber() && c.kind < schema.Share && c.scale == nil &&
			multiple().MatchString(c.header) {
			t.Log.Warnf(
				t.place(t.header, c),
				"the numbers under %q are read as they stand, not multiplied<< (give flags such as {--budget} and {--demand} in the same unit)>>",
				c.header,
			)
		}
	}
	if c := t.byKey["availability"]; c != nil && c.complement && !c.percent && c.phrase.has("pct percent percentage") {
		if p := t.profile(c); p.percents == 0 && p.most > 0 {
			t.doubt(
				t.place(t.header, c),
				"no number under %q is above 1, so 0.5 is read as 50%% (if it is 0.5%%, write the %% sign in the cells)",
				c.header,
			)
		}
	}
	if c := t.byKey["availability"]; c != nil && c.percent && !c.complement {
		for _, row := range t.rows {
			typed, _, signed := bare(c.text(row), c.kind)
			number, _ := parseAs(c.kind, typed, t.mark)
			value, _ := strconv.ParseFloat(number, 64)
			if !signed && row.Cell(c.index).Kind != grid.Percent && value > 0 && value <= 1 {
				t.Log.Warnf(
					t.place(row, c),
					"%s is read as %s%%, like the larger numbers under %q (if it is a share of 1, write it as a percentage)",
					typed,
					number,
					c.header,
				)
				break
			}
		}
	}
}

// warnOfRepeats points out a table in which most rows repeat a route, as those of a shipment log do.
func (t *table) warnOfRepeats(items []item) {
	const fewest, often = 12, 4
	c := t.byKey["capacity"]
	if t.native || len(items) < fewest || c == nil || c.rank == exact && t.byKey["id"] != nil ||
		t.byKey["from"] == nil {
		return
	}
	if lanes := t.pairs(); len(items) >= often*lanes {
		t.doubt(t.place(t.header, nil),
			"%d rows name only %d different {routes}, and each row is read as a parallel one (if they are shipments, "+
				"add their dates<<, and name the columns with {--column} date=HEADER and quantity=HEADER>>)", len(items), lanes)
	}
}
