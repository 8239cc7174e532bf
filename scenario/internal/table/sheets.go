package table

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// settingFields returns the rows of the Settings sheet. That of a limit has "_limit" after its key.
func settingFields() []field {
	var fields []field
	for _, k := range schema.In(schema.Setting) {
		if k.In&schema.Limits != 0 {
			k.Name, k.Headers = k.Name+"_limit", strings.ReplaceAll(k.Name, "_", "")
		}
		fields = append(fields, fieldOf(k))
	}
	return fields
}

func (t *table) settings(doc *tree.Node) {
	known := columnSet{fields: settingFields()}
	key := t.byKey["setting"]
	all := t.rows
	// Only the rows that hold numbers say anything about the decimal mark.
	t.rows = slices.DeleteFunc(slices.Clone(all), func(row grid.Row) bool {
		f, _ := known.match(key.text(row))
		return !f.kind.IsNumber()
	})
	t.survey()
	t.rows = all
	limits := tree.NewMap("limits")
	for _, row := range t.rows {
		f, r := known.match(key.text(row))
		c := &column{field: f, index: t.byKey["value"].index, header: f.key}
		if r == unrelated {
			if c.filled(row) {
				t.Log.Addf(
					t.place(row, key),
					"unknown setting %q %s",
					key.text(row),
					names.Hint(key.text(row), known.keys(), "remove the row"),
				)
			}
			continue
		}
		if f.kind == schema.Text {
			doc.Add(tree.NewText(f.key, row.Cell(c.index).Text).Placed(t.place(row, c)))
			continue
		}
		switch value, ok := t.value(row, c); {
		case !ok:
		case strings.HasSuffix(f.key, "_limit"):
			value.Key, limits.At = f.key[:len(f.key)-len("_limit")], t.place(row, nil)
			limits.Add(value)
		default:
			doc.Add(value)
		}
	}
	if len(limits.Items) > 0 {
		doc.Add(limits)
	}
}

// pair reads a row as one entry of a mapping, and faults a blank on either side.
func (t *table) pair(row grid.Row, key, value string) (tree.Node, bool) {
	name, hasName := t.value(row, t.byKey[key])
	entry, hasValue := t.value(row, t.byKey[value])
	if !hasName || !hasValue {
		t.Log.Addf(t.place(row, nil), "the row needs both %s and %s (fill them in, or delete the row)", key, value)
		t.unreadable = true
	}
	entry.Key = name.Text
	return entry, hasName && hasValue
}

func (t *table) commodities(doc *tree.Node) {
	n := len(t.rows)
	if n > 1 && doc.Get("version") == nil && !anyFilled(t.rows[n-1], t.byKey["source"], t.byKey["sink"]) {
		t.dropClosingTotal("id", nil)
	} else if n > 1 && isOneOf(squeeze(t.byKey["id"].text(t.rows[n-1])), totalWords) {
		t.Log.Warnf(t.place(t.rows[n-1], nil), "this row is read as a commodity (if it is a total, delete it)")
	}
	t.survey()
	for i := range t.rows {
		doc.Extend("commodities", t.common(t.rows[i:i+1], func(*column) bool { return false }))
	}
}

// demand reads the demands of several sinks, perhaps by commodity, or the levels of a random demand.
func (t *table) demand(doc *tree.Node) {
	t.dropClosingTotal("sink", nodeNames(doc))
	t.survey()
	at := t.place(t.header, nil)
	sinks := tree.NewMap("sinks").Placed(at)
	levels := tree.NewMap("demand").Placed(at)
	for _, row := range t.rows {
		hasCommodity := t.byKey["commodity"].filled(row)
		switch hasSink := t.byKey["sink"].filled(row); {
		case hasCommodity:
			t.addCommodityDemand(doc, row)
		case hasSink && t.byKey["shortage_cost"].filled(row) && !anyFilled(row, t.byKey["demand"], t.byKey["probability"], t.byKey["sd"]):
		case t.byKey["sd"].filled(row), hasSink && t.byKey["probability"].filled(row):
			t.addRandomDemand(&sinks, row)
		case t.byKey["probability"].filled(row):
			if entry, ok := t.pair(row, "demand", "probability"); ok {
				levels.Add(entry)
			}
		case !hasSink && len(t.rows) == 1:
			if amount, ok := t.value(row, t.byKey["demand"]); ok {
				doc.Add(amount)
			}
		default:
			if entry, ok := t.pair(row, "sink", "demand"); ok {
				sinks.Add(entry)
			}
		}
	}
	for _, n := range []tree.Node{sinks, levels, t.shortageCosts()} {
		if len(n.Items) > 0 {
			doc.Add(n)
		}
	}
}

// addRandomDemand reads a row that gives a sink a mean and a deviation, or one level of its table.
func (t *table) addRandomDemand(sinks *tree.Node, row grid.Row) {
	entry, ok := t.pair(row, "sink", "demand")
	if !ok {
		return
	}
	p, isLevel := t.value(row, t.byKey["probability"])
	sd, isNormal := t.value(row, t.byKey["sd"])
	p.Key = entry.Text
	switch known := sinks.Get(entry.Key); {
	case isLevel && isNormal:
		t.Log.Addf(sd.At, "the row has both a probability and a deviation (clear one of them)")
		t.unreadable = true
	case isNormal:
		sinks.Add(tree.NewMap(entry.Key, tree.NewText("mean", entry.Text).Placed(entry.At), sd).Placed(entry.At))
	case known != nil && known.Kind == tree.Map:
		known.Add(p)
	default:
		sinks.Add(tree.NewMap(entry.Key, p).Placed(entry.At))
	}
}

// shortageCosts reads each sink's, which any of its rows may give.
func (t *table) shortageCosts() tree.Node {
	costs := tree.NewMap("shortage_cost").Placed(t.place(t.header, nil))
	seen := map[string]string{}
	for _, row := range t.rows {
		if !t.byKey["shortage_cost"].filled(row) || t.isCommodityCost(row) {
			continue
		}
		if entry, ok := t.pair(row, "sink", "shortage_cost"); ok && seen[entry.Key] != entry.Text {
			seen[entry.Key] = entry.Text
			costs.Add(entry)
		}
	}
	return costs
}
