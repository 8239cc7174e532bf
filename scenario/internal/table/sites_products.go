package table

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// A sheet of sites may have a row for each site and product. The products become commodities, or the rows are summed.

// SumProducts is the value of Options.Products that has them summed.
const SumProducts = "sum"

// byProduct gathers the amounts of each commodity.
type byProduct struct {
	isKept      bool // and not summed
	commodities roster
}

// repeatsSites reports whether a table has several products for some site.
func (t *siteTable) repeatsSites() bool {
	return t.byKey["commodity"] != nil && !t.isDistinct(t.byKey["id"])
}

// settleProducts decides whether the products are told apart, which takes demands by product. Otherwise a column of
// products only serves to sum the rows.
func (w *workbook) settleProducts(tables []*siteTable) (isKept bool) {
	at := slices.IndexFunc(tables, func(t *siteTable) bool {
		isDemand := t.byKey["demand"] != nil || t.kind == sinkSite && t.byKey["volume"] != nil
		return isDemand && (t.repeatsSites() || t.byKey["commodity"] != nil && t.byKey["commodity"].rank == mapped)
	})
	isKept = at >= 0 && w.Products != SumProducts && w.doc.Get("commodities") == nil
	if isKept {
		t := tables[at]
		t.doubt(
			t.place(t.header, t.byKey["commodity"]),
			"each %q is read as a product of its own<< (to add them up, pass %s)>>",
			t.byKey["commodity"].header,
			wording.Offer("Add the products up", "products", SumProducts),
		)
	}
	for _, t := range tables {
		if c := t.byKey["commodity"]; c != nil && !t.repeatsSites() && (!isKept || !t.hasAmounts()) {
			t.drop(c)
		}
	}
	return isKept
}

// productAmounts are the keys whose amounts are for one product.
var productAmounts = []string{"demand", "volume", "supply", "capacity", "stock"}

// joinProducts makes one site of its rows, with the sums of their amounts.
func (t *siteTable) joinProducts(rows []site) (joined []site) {
	if t.byKey["commodity"] == nil {
		return rows
	}
	index := map[string]int{}
	for _, row := range rows {
		part := row
		part.Items = slices.Clone(row.Items)
		row.take("commodity")
		at, isKnown := index[row.name]
		if !isKnown {
			index[row.name] = len(joined)
			row.products = []site{part}
			joined = append(joined, row)
			continue
		}
		s := &joined[at]
		s.products = append(s.products, part)
		for _, key := range productAmounts {
			if row.Get(key) != nil {
				s.set(key, sum(cmp.Or(s.TextOf(key), "0"), row.TextOf(key)))
			}
		}
		if a, b := ratio(s.TextOf("sd")), ratio(row.TextOf("sd")); a != nil && b != nil {
			s.set("sd", rootOfSquares(a, b))
		}
	}
	return joined
}

// sum adds two numbers. If either is none it returns that one, for the decoder to refuse.
func sum(a, b string) string {
	x, y := ratio(a), ratio(b)
	switch {
	case x == nil:
		return a
	case y == nil:
		return b
	}
	return decimal(x.Add(x, y))
}

func rootOfSquares(a, b *big.Rat) string {
	x, _ := a.Float64()
	y, _ := b.Float64()
	return strconv.FormatFloat(math.Hypot(x, y), 'f', 4, 64)
}

// addProducts gives each product of a source or sink its own amount.
func (m *siteMap) addProducts(t *siteTable, s site) {
	if !m.isKept || s.off || s.proposed {
		return
	}
	if s.kind == sinkSite && s.products == nil && cmp.Or(s.TextOf("demand"), s.TextOf("volume"), "0") != "0" {
		t.stopAt(s.At, "the demands here name no product, while others do (add a column for it<<, or pass %s>>)",
			wording.Offer("Add the products up", "products", SumProducts))
	}
	for _, part := range s.products {
		name := part.TextOf("commodity")
		amount := cmp.Or(part.TextOf("supply"), part.TextOf("capacity"), part.TextOf("volume"), "unlimited")
		key := "sources"
		switch {
		case s.kind == nodeSite:
			continue
		case name == "":
			t.stopAt(part.At, "a row names no product under %q (fill it in)", t.byKey["commodity"].header)
			continue
		case s.kind == sinkSite:
			key, amount = "sinks", cmp.Or(part.TextOf("demand"), part.TextOf("volume"), "0")
		}
		if m.commodities.get(name) == nil {
			m.commodities.add(t, name, tree.NewMap("", tree.NewText("id", name).Placed(part.At)).Placed(part.At))
		}
		entry := tree.NewText(s.name, amount).Placed(part.At)
		sd := part.TextOf("sd")
		if cv := part.TextOf("cv"); sd == "" && cv != "" {
			sd = product(cv, amount)
		}
		if sd != "" && key == "sinks" {
			entry = tree.NewMap(s.name, tree.NewText("mean", amount).Placed(part.At), tree.NewText("sd", sd).Placed(part.At)).
				Placed(part.At)
		}
		mappingOf(m.commodities.get(name), key, part.At).Add(entry)
	}
}

// finishProducts puts the commodities into the scenario, in place of the sums of their sinks and sources.
func (m *siteMap) finishProducts(doc *item) {
	wanted := slices.DeleteFunc(m.commodities.entries, func(c tree.Node) bool { return c.Get("sinks") == nil })
	if len(wanted) == 0 {
		return
	}
	m.sinks.entries = nil
	if !slices.ContainsFunc(wanted, func(c tree.Node) bool { return c.Get("sources") == nil }) {
		m.sources.entries = nil
	}
	doc.Extend("commodities", wanted...)
	if doc.Get("whole_units") == nil {
		doc.set("whole_units", "false")
	}
	for _, list := range [][]tree.Node{m.nodes.entries, m.candidates} {
		for i := range list {
			shareStock(&list[i], wanted)
		}
	}
}

// shareStock divides a site's stock among the commodities as their demands are: its own, or else everyone's.
func shareStock(site *tree.Node, commodities []tree.Node) {
	stock := site.Get("stock")
	if !stock.IsScalar() || ratio(stock.Text) == nil {
		return
	}
	for _, isOwn := range []bool{true, false} {
		demands, total := make([]big.Rat, len(commodities)), new(big.Rat)
		for i := range commodities {
			for _, sink := range commodities[i].ItemsOf("sinks") {
				if mean := ratio(cmp.Or(sink.TextOf("mean"), sink.Text)); mean != nil &&
					(!isOwn || sink.Key == site.TextOf("id")) {
					demands[i].Add(&demands[i], mean)
					total.Add(total, mean)
				}
			}
		}
		if total.Sign() > 0 {
			shares, each := tree.NewMap("stock").Placed(stock.At), total.Quo(ratio(stock.Text), total)
			for i := range commodities {
				shares.Add(
					tree.NewText(commodities[i].TextOf("id"), demands[i].Mul(&demands[i], each).FloatString(2)).
						Placed(stock.At),
				)
			}
			*stock = shares
			return
		}
	}
}

// fillDown gives a column's blank cells the text above them, as a pivot table means them.
func (t *table) fillDown(c *column, needs func(grid.Row) bool) {
	for i := 1; i < len(t.rows); i++ {
		if row := &t.rows[i]; !c.filled(*row) && needs(*row) {
			row.Cells = append(slices.Clone(row.Cells), make([]grid.Cell, max(0, c.index+1-len(row.Cells)))...)
			row.Cells[c.index] = t.rows[i-1].Cell(c.index)
			t.assume("a blank under %q is the name above it", c.header)
		}
	}
}
