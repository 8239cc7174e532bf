package exchange

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/limit"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/table"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// IsGraphML reports whether text is XML with a graphml element.
func IsGraphML(text string) bool {
	return strings.HasPrefix(strings.TrimSpace(text), "<") &&
		(strings.Contains(text, "<graphml") || strings.Contains(text, ":graphml"))
}

// GraphML reads a graph. Its edges are read as the rows of a lane table whose columns are their
// attributes, so everything that a table can say, a graph can too.
//
// Nodes are named by their labels if those tell them apart, and else by their ids. The aliases lead
// from the other of the two to the name. It reports false if the content cannot be checked.
func GraphML(
	text string,
	r *table.Reader,
	source fault.Source,
	allCandidates bool,
) (doc tree.Node, aliases map[string]string, ok bool) {
	doc = tree.NewMap("").Placed(fault.Place{Source: source})
	g, line, err := parseGraph(text)
	if err != nil {
		r.Log.Addf(fault.Place{Line: int32(line), Source: source}, "%v", err)
		return doc, nil, false
	}
	if len(g.attributes) > limit.Columns || len(g.attributes)*(len(g.edges)+len(g.nodes)) > 4*limit.Values {
		r.Log.Addf(
			doc.At,
			"%d attributes are too many for a graph of this size (remove those that are not needed)",
			len(g.attributes),
		)
		return doc, nil, false
	}
	given := r.Columns
	defer func() {
		r.Columns = maps.Clone(given)
		delete(r.Columns, "label")
	}()
	labels, ok := g.labels(given)
	if !ok {
		r.Log.Addf(doc.At, "{--column} label=%s: the nodes have no such attribute (check its spelling)", given["label"])
	}
	name, aliases := g.naming(labels)

	// A weight in a graph is a length or a cost far more often than the capacity that a unit takes up.
	r.Columns = map[string]string{
		"id":        "<id>",
		"from":      "<source>",
		"to":        "<target>",
		"one_way":   "<directed>",
		"direction": "",
		"weight":    "",
	}
	maps.Copy(r.Columns, given)
	ownIDs := distinct(g.edges)
	ends := []string{"<id>", "<source>", "<target>", "<directed>"}
	lanes := g.sheet("edge", g.edges, ends, func(e *element) []string {
		id := ""
		if ownIDs {
			id = e.id
		}
		return []string{id, name(e.source), name(e.target), strconv.FormatBool(e.directed)}
	})
	ok = r.Lanes(&doc, lanes, source, allCandidates) && ok

	g.attributes = slices.DeleteFunc(g.attributes, func(a attribute) bool {
		return !slices.Contains([]string{"capacity", "availability", "vehicles", "through"}, strings.ToLower(a.name))
	})
	limited := slices.DeleteFunc(g.nodes, func(n *element) bool {
		return !slices.ContainsFunc(g.attributes, func(a attribute) bool { return a.valueOf(n, "node") != "" })
	})
	if len(limited) > 0 {
		r.Columns = nil
		nodes := g.sheet("node", limited, []string{"id"}, func(n *element) []string { return []string{name(n.id)} })
		ok = r.Nodes(&doc, nodes, source) && ok
	}
	return doc, aliases, ok
}

func (a attribute) valueOf(e *element, domain string) string {
	if a.domain != domain && a.domain != "all" {
		return ""
	}
	return cmp.Or(e.data[a.id], a.fallback)
}

// distinct reports whether no two edges have one id. Some programs number parallel edges from 0.
func distinct(edges []*element) bool {
	seen := make(map[string]bool, len(edges))
	for _, e := range edges {
		if seen[e.id] && e.id != "" {
			return false
		}
		seen[e.id] = true
	}
	return true
}

// labels returns the label of each node by its id. It reports false if the attribute that the
// columns name for it does not exist.
func (g graph) labels(columns map[string]string) (map[string]string, bool) {
	wanted, chosen := columns["label"]
	choices := []string{wanted}
	if !chosen {
		choices = []string{"label", "name"}
	}
	for _, choice := range choices {
		i := slices.IndexFunc(g.attributes, func(a attribute) bool {
			return strings.EqualFold(a.name, choice) && (a.domain == "node" || a.domain == "all")
		})
		if i >= 0 {
			labels := make(map[string]string, len(g.nodes))
			for _, n := range g.nodes {
				labels[n.id] = names.Clean(g.attributes[i].valueOf(n, "node"))
			}
			return labels, true
		}
	}
	return nil, wanted == ""
}

// naming returns the name of a node by its id, and the other words that stand for just one node.
func (g graph) naming(labels map[string]string) (name func(id string) string, aliases map[string]string) {
	count := map[string]int{}
	for _, label := range labels {
		count[label]++
	}
	usable := len(labels) > 0
	aliases = map[string]string{}
	for id, label := range labels {
		if _, isID := labels[label]; label == "" || count[label] > 1 || isID && label != id {
			usable = false
		} else {
			aliases[label] = id
		}
	}
	for _, e := range g.edges {
		usable = usable && labels[e.source] != "" && labels[e.target] != ""
	}
	if usable {
		return func(id string) string { return labels[id] }, labels
	}
	return func(id string) string { return id }, aliases
}

// sheet lays elements out as a table: first the cells that own gives, then the attributes. Keys of
// one name share a column, since some programs declare a key for each type of number.
func (g graph) sheet(domain string, elements []*element, headers []string, own func(*element) []string) grid.Sheet {
	column := map[string]int{}
	var attributes []attribute
	for _, a := range g.attributes {
		if a.domain == domain || a.domain == "all" {
			attributes = append(attributes, a)
			if column[a.name] == 0 {
				column[a.name] = len(headers)
				headers = append(headers, a.name)
			}
		}
	}
	sheet := grid.Sheet{Rows: make([]grid.Row, 1, len(elements)+1)}
	for _, header := range headers {
		sheet.Rows[0].Cells = append(sheet.Rows[0].Cells, grid.Cell{Text: header})
	}
	for _, e := range elements {
		row := grid.Row{Line: e.line, Cells: make([]grid.Cell, len(headers))}
		for i, text := range own(e) {
			row.Cells[i].Text = table.Guard(text)
		}
		for _, a := range attributes {
			cell := &row.Cells[column[a.name]]
			cell.Text = cmp.Or(e.data[a.id], cell.Text, a.fallback)
			if isNumber(cell.Text) {
				cell.Kind = grid.Number
			}
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}

func isNumber(text string) bool {
	value, err := strconv.ParseFloat(text, 64)
	return err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}
