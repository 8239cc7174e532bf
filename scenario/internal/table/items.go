package table

import (
	"slices"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// groups gathers the rows that describe one thing, in the order of their first rows. Rows belong
// together if they have one id or, without ids, the same ends and status. A row with neither id nor
// ends goes on from the row above. A row for which alone reports true is a group of its own.
func (t *table) groups(alone func(grid.Row) bool) [][]grid.Row {
	type identity struct{ id, from, to, replaces, status string }
	var all [][]grid.Row
	index := map[identity]int{}
	last, lastEnds := -1, identity{}
	for i, row := range t.rows {
		if alone(row) {
			all = append(all, t.rows[i:i+1:i+1])
			last = -1
			continue
		}
		name := func(key string) string { return nameIn(t.byKey[key].text(row)) }
		ends := identity{
			from:     name("from"),
			to:       name("to"),
			replaces: name("replaces") + name("opens") + name("closes"),
		}
		key := identity{id: name("id")}
		if key.id == "" {
			key = ends
			key.status = t.statusOf(row).String()
		}
		group, known := index[key]
		sameStatus := last >= 0 && (t.statusOf(row) == unstated || t.statusOf(row) == t.statusOf(all[last][0]))
		switch {
		case key.id == "" && sameStatus && (ends == identity{} || ends == lastEnds):
			group = last
		case !known:
			group = len(all)
			index[key] = len(all)
			all = append(all, nil)
		}
		if group != last {
			lastEnds = ends
		}
		all[group] = append(all[group], row)
		last = group
	}
	return all
}

// common reads the columns that describe the thing as a whole, and so must agree among its rows.
// The others are those for which varies reports true.
func (t *table) common(rows []grid.Row, varies func(*column) bool) tree.Node {
	item := tree.NewMap("").Placed(t.place(rows[0], nil))
	for _, c := range t.columns {
		if varies(c) {
			continue
		}
		var first tree.Node
		for _, row := range rows {
			value, ok := t.value(row, c)
			if ok && first.Kind == tree.Null {
				first = value
			} else if ok && !sameValue(first, value) {
				t.Log.Addf(value.At, "%s is %s here, but %s in row %d, which is about the same thing (make them agree, or give each its own id)",
					c.header, c.text(row), first.Text, first.At.Line)
				break
			}
		}
		switch {
		case first.Kind == tree.Null:
		case c.commodity != "":
			t.addRate(&item, c, first)
		default:
			item.Add(first)
		}
	}
	return item
}

func sameValue(a, b tree.Node) bool {
	return a.Text == b.Text && slices.EqualFunc(a.Items, b.Items, sameValue)
}

// addRate adds one commodity's figure to a weight or unit cost.
func (t *table) addRate(item *tree.Node, c *column, value tree.Node) {
	value.Key = c.commodity
	for i := range item.Items {
		if rate := &item.Items[i]; rate.Key == c.key && rate.Kind == tree.Map {
			rate.Add(value)
			return
		}
	}
	item.Add(tree.NewMap(c.key, value).Placed(t.place(grid.Row{Line: value.At.Line}, nil)))
}

func isJointColumn(c *column) bool { return c.key == "capacity" && c.commodity != "" }

func anyFilled(row grid.Row, columns ...*column) bool {
	return slices.ContainsFunc(columns, func(c *column) bool { return c.filled(row) })
}

// An item is a route, node or station, with the first of its rows.
type item struct {
	tree.Node
	row grid.Row
}

// items reads a table of things that have a capacity. Each may have its own shape: wide, long or simple.
func (t *table) items() []item {
	t.settleShape()
	t.survey()
	levels := t.levels()
	capacity, probability := t.byKey["capacity"], t.byKey["probability"]
	joint := slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return !isJointColumn(c) })
	groups := t.groups(func(row grid.Row) bool {
		return probability == nil ||
			!probability.filled(row) &&
				(anyFilled(row, t.states...) || anyFilled(row, t.byKey["availability"], t.byKey["vehicles"]))
	})
	if t.probabilityIsAvailability(groups, joint) {
		probability.key = "availability"
		t.byKey["availability"] = probability
		probability = nil
	}
	readApart := make(map[*column]bool, len(t.columns))
	for _, c := range t.columns {
		readApart[c] = isOneOf(c.key, helperKeys+" served_from") || c == probability || c.state != "" || isJointColumn(c)
	}
	items := make([]item, len(groups))
	for i, rows := range groups {
		row := rows[0]
		isJoint := slices.ContainsFunc(rows, func(r grid.Row) bool { return anyFilled(r, joint...) })
		isLong := len(rows) > 1 || probability.filled(row)
		isWide := anyFilled(row, t.states...)
		n := t.common(rows, func(c *column) bool {
			return readApart[c] || c == capacity && !isJoint && (isLong || isWide)
		})
		if isJoint {
			n.Add(t.jointStates(rows, joint))
		} else if isLong {
			n.Add(t.longStates(rows))
		}
		if isWide {
			n.Add(t.wideStates(row, levels))
		}
		items[i] = item{n, row}
		t.addAvailability(&items[i])
		t.stopAtMergedAmounts(row)
	}
	return items
}

// settleShape drops the columns that only look as if they gave states.
func (t *table) settleShape() {
	capacity := t.byKey["capacity"]
	hasChance := t.byKey["availability"] != nil || t.byKey["probability"] != nil
	// Beside a full simple or long table, headers such as 2025 and 2026 are something else.
	if hasChance && len(t.rows) > 0 &&
		!slices.ContainsFunc(t.rows, func(r grid.Row) bool { return !capacity.filled(r) }) {
		for _, c := range t.states {
			t.drop(c)
		}
		t.states = nil
	}
	// "Capacity: TEU" names a unit where there are no probabilities to make a joint table of.
	if i := slices.IndexFunc(t.columns, isJointColumn); i >= 0 && capacity == nil && t.byKey["probability"] == nil {
		t.columns[i].commodity, t.byKey["capacity"] = "", t.columns[i]
	}
}

// probabilityIsAvailability reports whether a table that looks long has just one row to a route,
// so that its probabilities can only be those of the route being open.
func (t *table) probabilityIsAvailability(groups [][]grid.Row, joint []*column) bool {
	c := t.byKey["probability"]
	if c == nil || c.rank == mapped || len(joint) > 0 || t.byKey["availability"] != nil || len(groups) < len(t.rows) {
		return false
	}
	if !slices.ContainsFunc(
		t.rows,
		func(r grid.Row) bool { return c.filled(r) && !isOneOf(c.text(r), "1 1.0 1,0 100%") },
	) {
		return false
	}
	t.Log.Warnf(
		t.place(t.header, c),
		"each {route} has one row, so %s is read as its availability: it has its capacity or none",
		c.header,
	)
	delete(t.byKey, "probability")
	return true
}

// levels reads the capacities in the headers of a wide table.
func (t *table) levels() []string {
	levels := make([]string, len(t.states))
	for i, c := range t.states {
		levels[i] = c.state
		if t.header.Cell(c.index).Kind == grid.Text && c.state != "unlimited" {
			levels[i], _ = t.typedNumber(c.state, schema.Amount, t.place(t.header, c))
			if t.sheet.Delimiter != 0 {
				levels[i] = withoutPlainNoise(levels[i])
			}
		}
	}
	return levels
}

func (t *table) wideStates(row grid.Row, levels []string) tree.Node {
	states := tree.NewMap("capacity").Placed(t.place(row, nil))
	for i, c := range t.states {
		if p, ok := t.value(row, c); ok {
			p.Key = levels[i]
			states.Add(p)
		}
	}
	// A wide table may repeat the highest capacity in a column of its own.
	top, ok := t.value(row, t.byKey["capacity"])
	if ok && !slices.ContainsFunc(states.Items, func(s tree.Node) bool { return s.Key == top.Text }) {
		t.Log.Addf(
			top.At,
			"the row has a capacity of %s, and also probabilities for other capacities (clear one or the other<<, or pass %s>>)",
			top.Text,
			t.remedy("capacity", ""),
		)
	}
	return states
}

func (t *table) longStates(rows []grid.Row) tree.Node {
	states := tree.NewMap("capacity").Placed(t.place(rows[0], nil))
	for _, row := range rows {
		level, hasLevel := t.value(row, t.byKey["capacity"])
		p, hasProbability := t.value(row, t.byKey["probability"])
		switch {
		case hasProbability && hasLevel:
			p.Key = level.Text
			states.Add(p)
		case hasProbability:
			t.Log.Addf(p.At, "the row has a probability but no capacity (for a closed route, write 0)")
			t.unreadable = true
		}
	}
	return states
}

func (t *table) jointStates(rows []grid.Row, columns []*column) tree.Node {
	states := tree.NewList("joint_capacity").Placed(t.place(rows[0], nil))
	for _, row := range rows {
		at := t.place(row, nil)
		units := tree.NewMap("units").Placed(at)
		for _, c := range columns {
			if amount, ok := t.value(row, c); ok {
				amount.Key = names.Clean(c.commodity)
				units.Add(amount)
			}
		}
		p, _ := t.value(row, t.byKey["probability"]) // the decoder faults a blank
		p.Key = "p"
		states.Add(tree.NewMap("", units, p).Placed(at))
	}
	return states
}
