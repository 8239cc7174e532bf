package table

import (
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// A history may also record demands, in rows with a sink, a demand and perhaps a commodity.

// ofDemand is the status in the key of a series of demands, which has the sink as its from and the commodity as its to.
const ofDemand = "demand"

// recordSchemaOf returns the columns that a sheet of records may have. "Sink" is also a name for the end of a route,
// so it means a demand's only beside a demand, and where the routes' ends have other columns.
func recordSchemaOf(sheet grid.Sheet) columnSet {
	s := historySchema()
	sink := field{"sink", schema.Name, "customer", ""}
	demand := field{"demand", schema.Amount, "sales", schema.UnitEndings}
	for _, row := range sheet.Rows[:min(len(sheet.Rows), headerRows)] {
		count := func(f field) (n int) {
			for _, c := range row.Cells {
				if f.rank(squeeze(c.Text)) < weak {
					n++
				}
			}
			return n
		}
		to := laneField("to")
		to.synonyms = strings.Replace(to.synonyms, " sink", "", 1)
		if count(sink) > 0 && count(demand) > 0 && count(laneField("from")) == count(to) {
			s.fields = append(s.fields, sink, demand, field{"commodity", schema.Name, "product", ""})
			s.required = append(s.required, []string{"sink", "demand"})
			break
		}
	}
	return s
}

func (rec *recorder) addDemand(row grid.Row) {
	key := routeKey{
		from:   nameIn(rec.byKey["sink"].text(row)),
		to:     nameIn(rec.byKey["commodity"].text(row)),
		status: ofDemand,
	}
	value, ok := rec.value(row, rec.byKey["demand"])
	if key.from == "" || !ok {
		rec.Log.Addf(
			rec.place(row, nil),
			"the row needs both a {sink} and its demand (fill them in, with 0 for none, or clear both)",
		)
		rec.unreadable = true
		return
	}
	s := rec.series[key]
	if s == nil {
		s = &Series{route: key, rows: []grid.Row{row}}
		rec.series[key] = s
		rec.Series = append(rec.Series, s)
	}
	index, known := rec.values[value.Text]
	if !known {
		index = int32(len(rec.Values))
		rec.values[value.Text] = index
		rec.Values = append(rec.Values, value)
	}
	s.Records = append(s.Records, Record{rec.periodOf(row, s), index, row.Line})
	rec.count++
}

// demandOf returns the item of the i-th series, which is one of demands.
func (rec *recorder) demandOf(s *Series, i int) tree.Node {
	return tree.NewMap(
		"",
		tree.NewText("id", s.route.from),
		tree.NewText("commodity", s.route.to),
		tree.NewText("capacity", strconv.Itoa(i)),
	).Placed(rec.place(s.rows[0], nil))
}
