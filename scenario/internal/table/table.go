// Package table reads spreadsheets as people keep them into the tree of a scenario file, and lays
// such a tree out as sheets.
//
// A table is found by its header, wherever that stands. Its rows lose their titles, totals and
// notes, its numbers are surveyed for their decimal mark, and then each row or group of rows becomes
// one item of the tree. Whatever could be read in two ways is a fault that names the flag to pass.
package table

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// A Reader reads the tables of one scenario, which may lie in several sheets and files.
type Reader struct {
	Log     *fault.Log
	Columns map[string]string // the header for a key; an empty one means that no column has the key
	Decimal string            // "point", "comma", or empty to let each table tell
	// CapacityOptional accepts a table of routes that has no column for capacities.
	CapacityOptional bool

	found map[string]bool // the keys of Columns whose header some table had
}

// A table is a sheet whose header has been understood.
type table struct {
	*Reader
	heading
	schema schema
	sheet  grid.Sheet
	source fault.Source
	header grid.Row
	rows   []grid.Row // those that hold data

	mark        byte // the decimal mark; 0 if it is not known
	markAssumed bool // nothing but the delimiter shows it, and no warning has said so yet
	unreadable  bool // a fault leaves the items too incomplete to be checked further
}

// Split cuts text into cells at the delimiter that gives it the best header of a table of routes.
// It reports whether there is such a header.
func (r *Reader) Split(text string) (sheet grid.Sheet, isTable bool, err *grid.Error) {
	delimiters := ",;\t|"
	if first, rest, _ := strings.Cut(text, "\n"); len(first) >= 5 && strings.EqualFold(first[:4], "sep=") {
		delimiters, text = first[4:5], "\n"+rest
	}
	best, mostKnown, mostCells := delimiters[0], 0, 0
	for _, d := range []byte(delimiters) {
		start, _ := grid.Split(text, d, headerRows) // an error comes again below, if this is the delimiter
		_, known := r.findHeader(laneSchema(), start.Rows)
		cells := 0
		for _, row := range start.Rows {
			cells += len(row.Cells)
		}
		if known > mostKnown || mostKnown == 0 && cells > mostCells {
			best, mostKnown, mostCells = d, known, cells
		}
	}
	sheet, err = grid.Split(text, best, math.MaxInt)
	return sheet, mostKnown > 0, err
}

// open finds the table in a sheet. It returns nil after a fault.
func (r *Reader) open(s schema, sheet grid.Sheet, source fault.Source) *table {
	sheet.WorkOut()
	index, _ := r.findHeader(s, sheet.Rows)
	r.noteMappings(sheet.Rows, index)
	if index < 0 {
		r.noHeader(s, sheet, source)
		return nil
	}
	header, rows := sheet.Rows[index], sheet.Rows[index+1:]
	if len(rows) > 1 {
		if joined, ok := r.joinLowerHalf(s, header, rows[0]); ok {
			header, rows = joined, rows[1:]
		}
	}
	t := &table{Reader: r, heading: r.heading(s, header), schema: s, sheet: sheet, source: source, header: header}
	for _, pair := range t.rivals {
		if pair[0].key == "period" {
			continue
		}
		t.unreadable = true
		advice := "say which, as in --column " + pair[0].key + "=" + pair[0].header
		if names.Fold(pair[0].header) == names.Fold(pair[1].header) {
			advice = "rename or remove one"
		}
		t.Log.Addf(t.place(header, pair[1]), "the columns %q and %q could both be %s (%s)", pair[0].header, pair[1].header, pair[0].key, advice)
	}
	t.keepData(rows)
	if t.unreadable {
		return nil
	}
	return t
}

// noteMappings records which headers of Columns occur in the header or, without one, anywhere near the top.
func (r *Reader) noteMappings(rows []grid.Row, header int) {
	if rows = rows[:min(len(rows), headerRows)]; header >= 0 {
		rows = rows[header : header+1]
	}
	if r.found == nil {
		r.found = map[string]bool{}
	}
	for _, row := range rows {
		for _, c := range row.Cells {
			if key, ok := r.mapping(names.Clean(c.Text)); ok {
				r.found[key] = true
			}
		}
	}
}

// Finish faults the entries of Columns that have had no effect. It says nothing where the reading
// failed before it came to any table.
func (r *Reader) Finish(wasRead bool) {
	if len(r.Columns) == 0 || !wasRead && r.found == nil {
		return
	}
	var keys []string
	for _, s := range []schema{laneSchema(), historySchema(), nodeSchema(), lineSchema(), sourceSchema(), demandSchema(), eventSchema()} {
		keys = append(keys, s.keys()...)
	}
	for _, key := range slices.Sorted(maps.Keys(r.Columns)) {
		_, isState := stateOf(key)
		_, _, isQualified := qualified(key)
		switch header := r.Columns[key]; {
		case !slices.Contains(keys, key) && !isState && !isQualified:
			r.Log.Addf(fault.Place{}, "--column %s=%s: %q is not a key %s", key, header, key, names.Hint(key, keys, "the key goes first, as in from=Ship-from"))
		case header != "" && !r.found[key]:
			r.Log.Addf(fault.Place{}, "--column %s=%s: no column or attribute is called %q (check its spelling)", key, header, header)
		}
	}
}

// warnOfIgnored names, once, the columns that hold something and are not read. Those in
// angle brackets are the structure of a graph, which the user has not written.
func (t *table) warnOfIgnored() {
	var holds []bool
	for _, row := range t.rows {
		holds = append(holds, make([]bool, max(0, len(row.Cells)-len(holds)))...)
		for i, c := range row.Cells {
			holds[i] = holds[i] || strings.TrimSpace(c.Text) != ""
		}
	}
	for _, c := range t.columns {
		if c.index < len(holds) {
			holds[c.index] = false
		}
	}
	var ignored []string
	for i, held := range holds {
		if header := names.Clean(t.header.Cell(i).Text); held && header != "" && header[0] != '<' {
			ignored = append(ignored, header)
		} else if held && header == "" {
			ignored = append(ignored, "column "+fault.ColumnName(i+1))
		}
	}
	if ignored != nil {
		t.Log.Warnf(t.place(t.header, nil), "ignored: %s (to read one, pass --column KEY=HEADER)", strings.Join(ignored, ", "))
	}
}
