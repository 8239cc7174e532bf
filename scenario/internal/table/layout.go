package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// mostLevels is the most columns of probabilities that a table gets. With more it is written long.
const mostLevels = 24

// A layout collects rows whose columns are known only at the end.
type layout struct {
	forText bool           // it becomes CSV, where a spreadsheet decides what is a formula
	order   []string       // the keys that columns may have; "weight: steel" goes with "weight"
	headers []string       // in the order of first use
	index   map[string]int // into headers
	rows    [][]grid.Cell
}

func newLayout(forText bool, order string, always ...string) *layout {
	l := &layout{forText: forText, order: strings.Fields(order), index: map[string]int{}}
	for _, header := range always {
		l.column(header)
	}
	return l
}

func (l *layout) column(header string) int {
	i, known := l.index[header]
	if !known {
		i = len(l.headers)
		l.index[header] = i
		l.headers = append(l.headers, header)
	}
	return i
}

func (l *layout) newRow() { l.rows = append(l.rows, nil) }

// set fills a cell of the last row.
func (l *layout) set(header string, n tree.Node) { l.setAt(len(l.rows)-1, header, n) }

// fillDown fills a column from one row to the last.
func (l *layout) fillDown(first int, header string, n tree.Node) {
	for at := first; at < len(l.rows); at++ {
		l.setAt(at, header, n)
	}
}

func (l *layout) setAt(at int, header string, n tree.Node) {
	i, row := l.column(header), &l.rows[at]
	*row = append(*row, make([]grid.Cell, max(0, i+1-len(*row)))...)
	(*row)[i] = l.cell(n)
}

func (l *layout) cell(n tree.Node) grid.Cell {
	switch {
	case n.Kind == tree.List:
		items := make([]string, len(n.Items))
		for i, item := range n.Items {
			items[i] = item.Text
			if strings.ContainsAny(item.Text, `,;"`) {
				items[i] = strconv.Quote(item.Text)
			}
		}
		return l.cell(tree.NewText("", strings.Join(items, ", ")))
	case n.Kind == tree.Literal && n.Text == "true":
		return grid.Cell{Text: "yes"}
	case n.Kind == tree.Literal && n.Text == "false":
		return grid.Cell{Text: "no"}
	case n.Kind == tree.Literal:
		return grid.Cell{Text: n.Text, Kind: grid.Number}
	case needsGuard(n.Text) && (l.forText || nameIn(n.Text) != n.Text || n.Text[0] == '#' || strings.Trim(n.Text, "-–—") == ""):
		return grid.Cell{Text: Guard(n.Text)}
	}
	return grid.Cell{Text: n.Text}
}

// sheet puts the columns in order.
func (l *layout) sheet(name string) grid.Sheet {
	place := func(header string) (int, float64) {
		if level, ok := strings.CutPrefix(header, "P("); ok {
			value, err := strconv.ParseFloat(strings.TrimSuffix(level, ")"), 64)
			if err != nil {
				value = math.Inf(1)
			}
			return slices.Index(l.order, "P"), value
		}
		key, _, _ := strings.Cut(header, ":")
		return slices.Index(l.order, key), 0
	}
	_, mayBeLate := l.index["on_time"]
	if mayBeLate &&
		!slices.ContainsFunc(
			l.headers,
			func(h string) bool { return h == "probability" || strings.HasPrefix(h, "P(") },
		) {
		l.column("availability") // without which it would be read as that
	}
	headers := slices.Clone(l.headers)
	slices.SortStableFunc(headers, func(a, b string) int {
		i, x := place(a)
		j, y := place(b)
		return cmp.Or(i-j, cmp.Compare(x, y))
	})
	sheet := grid.Sheet{Name: name, Rows: make([]grid.Row, len(l.rows)+1)}
	for _, header := range headers {
		sheet.Rows[0].Cells = append(sheet.Rows[0].Cells, grid.Cell{Text: header})
		column := l.index[header]
		for i, cells := range l.rows {
			sheet.Rows[i+1].Cells = append(sheet.Rows[i+1].Cells, grid.Row{Cells: cells}.Cell(column))
		}
	}
	return sheet
}

// itemOrder returns the order of the columns of routes, nodes and stations. P stands for those of a wide table.
func itemOrder() string {
	keys := schema.Names(schema.LaneSheet | schema.NodeSheet | schema.Station)
	return strings.Join(slices.Insert(keys, slices.Index(keys, "probability")+1, "P"), " ")
}

// addItems lays out routes, nodes or stations: wide where their capacities have few levels among
// them, and else long.
func (l *layout) addItems(items []tree.Node) {
	levels := map[string]bool{}
	for i := range items {
		for _, state := range items[i].ItemsOf("capacity") {
			levels[state.Key] = true
		}
	}
	for i := range items {
		item := &items[i]
		states := item.ItemsOf("capacity")
		joint := item.ItemsOf("joint_capacity")
		switch {
		case joint != nil:
			for j := range joint {
				l.addRow(item, j > 0)
				l.set("probability", *joint[j].Get("p"))
				for _, units := range joint[j].ItemsOf("units") {
					l.set("capacity: "+units.Key, units)
				}
			}
		case states != nil && len(levels) > mostLevels:
			for j, state := range states {
				l.addRow(item, j > 0)
				l.set("capacity", tree.NewLiteral("", state.Key))
				l.set("probability", state)
			}
		default:
			l.addRow(item, false)
			for _, state := range states {
				l.set(stateHeader(state.Key), state)
			}
		}
	}
}

// stateHeader adds a zero to a level such as 1.125, which could otherwise be read as a thousand.
func stateHeader(level string) string {
	if _, r := parseNumber(level, 0); r == ambiguous {
		level += "0"
	}
	return "P(" + level + ")"
}

// addRow starts a row with all but the states of an item. A further row repeats only its names.
func (l *layout) addRow(item *tree.Node, further bool) {
	l.newRow()
	for _, n := range item.Items {
		switch {
		case n.Key == "joint_capacity", n.Key == "capacity" && n.Kind == tree.Map:
		case further && !isOneOf(n.Key, "id from to status replaces opens closes"):
		case n.Kind == tree.Map:
			for _, rate := range n.Items {
				l.set(n.Key+": "+rate.Key, rate)
			}
		default:
			l.set(n.Key, n)
		}
	}
	// A blank availability would draw a warning when the table is read.
	if item.Get("capacity").IsScalar() && item.Get("availability") == nil {
		l.set("availability", tree.NewLiteral("", "1"))
	}
}

// LaneTable lays out the routes and candidates of a scenario as one table, for CSV.
func LaneTable(doc *tree.Node) grid.Sheet {
	var items []tree.Node
	for _, s := range []status{existing, candidate} {
		key := "routes"
		if s == candidate {
			key = "candidates"
		}
		for _, item := range doc.ItemsOf(key) {
			if doc.Get("candidates") != nil {
				item.Items = append(slices.Clip(item.Items), tree.NewText("status", s.String()))
			}
			items = append(items, item)
		}
	}
	l := newLayout(true, itemOrder(), "id", "from", "to")
	l.addItems(items)
	return l.sheet("")
}
