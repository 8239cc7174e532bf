package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/limit"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// Records are a carrier's records: a row for each route and period, with the capacity that was there.
type Records struct {
	// Doc has the routes and candidates. The capacity of each is the index of its Series. So is that of each
	// of its "demands", whose id is a sink's.
	Doc    tree.Node
	Series []*Series
	// Periods are the labels of the periods, in order of time. Without a column for them, the n-th
	// record of each route counts as period n.
	Periods []string
	Dated   bool        // there is such a column
	Values  []tree.Node // each capacity that occurs, where it first does
}

// A Series is the records of one route. Those without a capacity are left out.
type Series struct {
	Records []Record
	rows    []grid.Row // the first, and the first few that differ from it in what the route is
	route   routeKey
}

// A Record is one row, by indexes into Periods and Values.
type Record struct{ Period, Value, Line int32 }

// A routeKey tells the routes of some records apart.
type routeKey struct{ id, from, to, status, carrier, mode string }

// A recorder gathers records. It remembers what it has made of each text, since millions of rows
// repeat a few thousand.
type recorder struct {
	*table
	Records
	periodColumns []*column
	valueColumns  []*column // the capacity and the count of vehicles
	demandColumns []*column // the sink and its demand
	constant      []*column // those that say what the route is
	perVehicle    bool      // the capacity is to be multiplied by the count of vehicles

	series          map[routeKey]*Series
	byText          map[string]*Series
	periods, values map[string]int32
	labels          map[string]int32
	last            *Series
	blank           []string
	count           int
	key             []byte
}

// RecordSheet returns the sheet of a workbook that holds a carrier's records.
func (r *Reader) RecordSheet(sheets []grid.Sheet, file fault.Source, chosen string) (grid.Sheet, fault.Source, bool) {
	w := r.newWorkbook(sheets, file)
	fitting := slices.DeleteFunc(
		slices.Clone(w.sheets),
		func(s *sheet) bool { return !w.hasHeader(s, recordSchemaOf(s.Sheet)) },
	)
	if i := slices.IndexFunc(fitting, func(s *sheet) bool { return squeeze(s.Name) == "history" }); i >= 0 {
		fitting = fitting[i : i+1]
	}
	s := w.pick(fitting, w.sheets, chosen, true)
	if s == nil {
		return grid.Sheet{}, 0, false
	}
	return s.Sheet, w.source(s), true
}

// SheetRecords reads the records of a sheet. It returns nil after a fault.
func (r *Reader) SheetRecords(sheet grid.Sheet, source fault.Source) *Records {
	rec := r.on(sheet.Name).newRecorder(sheet, source)
	if rec == nil {
		return nil
	}
	return rec.finish()
}

// TextRecords reads the records in delimited text, a piece at a time, so that their cells need not
// all be held at once. The first piece settles what the columns mean. It returns nil after a fault.
func (r *Reader) TextRecords(text string, source fault.Source) *Records {
	var rec *recorder
	for lines := 0; text != ""; {
		piece := text[:pieceEnd(text)]
		var sheet grid.Sheet
		var err *grid.Error
		if rec == nil {
			sheet, _, err = r.Split(piece)
		} else {
			sheet, err = grid.Split(piece, rec.sheet.Delimiter, len(piece))
		}
		if err != nil {
			r.Log.Addf(fault.Place{Line: int32(lines + err.Line), Source: source}, "%v", err)
			return nil
		}
		if rec != nil {
			rec.addPiece(sheet.Rows, int32(lines))
		} else if rec = r.newRecorder(sheet, source); rec == nil {
			return nil
		}
		if rec.count > limit.Records {
			r.Log.Addf(
				fault.Place{Source: source},
				"there are more records than the limit of %d (keep fewer years, or add days up into weeks)",
				limit.Records,
			)
			return nil
		}
		text = text[len(piece):]
		lines += strings.Count(piece, "\n")
	}
	return rec.finish()
}

// pieceEnd returns the length of some whole rows at the start of a text.
func pieceEnd(text string) int {
	const pieceBytes = 1 << 20
	end := min(len(text), pieceBytes)
	for quotes := strings.Count(text[:end], `"`); end < len(text); end++ {
		if text[end] == '"' {
			quotes++
		} else if text[end] == '\n' && quotes%2 == 0 {
			return end + 1
		}
	}
	return end
}

func (r *Reader) newRecorder(sheet grid.Sheet, source fault.Source) *recorder {
	t := r.open(recordSchemaOf(sheet), sheet, source)
	if t == nil {
		return nil
	}
	t.joinNumberedNodes()
	t.adoptStatus()
	t.settleDirections()
	t.settleCandidateColumns(false)
	if t.byKey["sink"] == nil {
		t.dropUnlabelledTotal()
	}
	rec := &recorder{table: t, series: map[routeKey]*Series{}, byText: map[string]*Series{},
		periods: map[string]int32{}, values: map[string]int32{}, labels: map[string]int32{}}
	rec.periodColumns = t.periodColumns()
	rec.dropRecordIDs()
	t.survey()
	t.agreeWithNetwork()
	rec.perVehicle = rec.countsVehicles()
	if t.byKey["from"] != nil && !t.hasCapacities() || t.unreadable {
		return nil
	}
	rec.Dated = rec.periodColumns != nil
	rec.valueColumns = t.columnsOf("capacity", "vehicles")
	rec.demandColumns = t.columnsOf("sink", "demand")
	rec.constant = slices.DeleteFunc(slices.Clone(t.columns), rec.varies)
	for _, row := range t.rows {
		rec.add(row)
	}
	return rec
}

// columnsOf returns the columns that the table has of some keys.
func (t *table) columnsOf(keys ...string) []*column {
	var columns []*column
	for _, key := range keys {
		if c := t.byKey[key]; c != nil {
			columns = append(columns, c)
		}
	}
	return columns
}

func (rec *recorder) varies(c *column) bool {
	return isOneOf(c.key, "capacity vehicles period sink demand commodity")
}

// textOf returns the cells of some columns as one key, which is valid until the next call.
func (rec *recorder) textOf(row grid.Row, columns ...*column) []byte {
	rec.key = rec.key[:0]
	for _, c := range columns {
		cell := row.Cell(c.index)
		rec.key = append(append(rec.key, cell.Text...), 0, byte(cell.Kind))
	}
	return rec.key
}

func (rec *recorder) addPiece(rows []grid.Row, linesBefore int32) {
	for i := range rows {
		rows[i].Line += linesBefore
		// Only a row with something new in it can be a note, a total or a header.
		if !rec.addFamiliar(rows[i]) && len(rec.dataAmong(rows[i:i+1])) > 0 {
			rec.add(rows[i])
		}
	}
}

// addFamiliar adds a row whose route, period and capacity have all been seen, and reports whether it is one.
func (rec *recorder) addFamiliar(row grid.Row) bool {
	s := rec.byText[string(rec.textOf(row, rec.constant...))]
	period, knownPeriod := rec.periods[string(rec.textOf(row, rec.periodColumns...))]
	value, knownValue := rec.values[string(rec.textOf(row, rec.valueColumns...))]
	if s == nil || !knownValue || !knownPeriod && rec.Dated || rec.overflows(row) {
		return false
	}
	if !rec.Dated || value < 0 || anyFilled(row, rec.demandColumns...) {
		rec.add(row)
		return true
	}
	s.Records = append(s.Records, Record{Period: period, Value: value, Line: row.Line})
	rec.last = s
	rec.count++
	return true
}

func (rec *recorder) add(row grid.Row) {
	if anyFilled(row, rec.demandColumns...) {
		rec.addDemand(row)
		if !anyFilled(row, rec.byKey["from"], rec.byKey["capacity"]) {
			return
		}
	}
	s := rec.seriesOf(row)
	record := Record{Period: rec.periodOf(row, s), Line: row.Line}
	key := rec.textOf(row, rec.valueColumns...)
	index, known := rec.values[string(key)]
	if !known {
		index = -1
		if value, ok := rec.capacityIn(row); ok {
			index = int32(len(rec.Values))
			rec.Values = append(rec.Values, value)
		}
		rec.values[string(key)] = index
	}
	record.Value = index
	if index < 0 {
		rec.blank = append(rec.blank, strconv.Itoa(int(row.Line)))
	}
	s.Records = append(s.Records, record)
	rec.count++
}

func (rec *recorder) capacityIn(row grid.Row) (tree.Node, bool) {
	value, ok := rec.value(row, rec.byKey["capacity"])
	if count, counted := rec.value(row, rec.byKey["vehicles"]); rec.perVehicle {
		if count.Text == "0" {
			return count, true
		}
		value.Text = product(value.Text, count.Text)
		ok = ok && counted
	}
	return value, ok
}

// seriesOf finds the route of a row. One with neither id nor ends goes on from the row above.
func (rec *recorder) seriesOf(row grid.Row) *Series {
	if s := rec.byText[string(rec.textOf(row, rec.constant...))]; s != nil {
		rec.last = s
		return s
	}
	name := func(key string) string { return nameIn(rec.byKey[key].text(row)) }
	key := routeKey{id: name("id"), carrier: name("carrier"), mode: name("mode")}
	if key.id == "" {
		key.from, key.to, key.status = name("from"), name("to"), rec.statusOf(row).String()
	}
	goesOn := key.id+key.from+key.to == "" && rec.last != nil
	if goesOn {
		key.id = rec.last.route.id
		key.from = rec.last.route.from
		key.to = rec.last.route.to
		key.status = rec.last.route.status
		key.carrier = cmp.Or(key.carrier, rec.last.route.carrier)
		key.mode = cmp.Or(key.mode, rec.last.route.mode)
	}
	s := rec.series[key]
	if s == nil {
		s = &Series{route: key}
		if goesOn {
			s.rows = []grid.Row{rec.last.rows[0]}
		}
		rec.series[key] = s
		rec.Series = append(rec.Series, s)
	}
	const fewRows = 5
	if len(s.rows) < fewRows {
		s.rows = append(s.rows, row)
	}
	rec.last = s
	if !goesOn {
		rec.byText[string(rec.textOf(row, rec.constant...))] = s
	}
	return s
}

// periodOf numbers the period of a row. Several columns, such as a month and a day, make one together.
func (rec *recorder) periodOf(row grid.Row, s *Series) int32 {
	if !rec.Dated {
		if len(s.Records) == len(rec.Periods) {
			rec.Periods = append(rec.Periods, strconv.Itoa(len(rec.Periods)+1))
		}
		return int32(len(s.Records))
	}
	if index, known := rec.periods[string(rec.textOf(row, rec.periodColumns...))]; known {
		return index
	}
	parts := make([]string, len(rec.periodColumns))
	for i, c := range rec.periodColumns {
		parts[i] = nameIn(c.text(row))
	}
	label := strings.TrimSpace(strings.Join(parts, " "))
	index, known := rec.labels[label]
	if !known {
		index = int32(len(rec.Periods))
		rec.labels[label] = index
		rec.Periods = append(rec.Periods, label)
	}
	rec.periods[string(rec.textOf(row, rec.periodColumns...))] = index
	return index
}

func (rec *recorder) finish() *Records {
	rec.joinCarriers()
	rec.orderPeriods()
	rec.checkRepeats()
	var items []item
	var demands []tree.Node
	for i, s := range rec.Series {
		s.Records = slices.DeleteFunc(s.Records, func(r Record) bool { return r.Value < 0 })
		if s.route.status == ofDemand {
			demands = append(demands, rec.demandOf(s, i))
			continue
		}
		it := item{
			rec.common(s.rows, func(c *column) bool { return rec.varies(c) || isOneOf(c.key, "carrier mode") }),
			s.rows[0],
		}
		for _, pair := range [][2]string{{"id", s.route.id}, {"carrier", s.route.carrier}, {"mode", s.route.mode}, {"capacity", strconv.Itoa(i)}} {
			if pair[1] != "" {
				it.set(pair[0], pair[1])
			}
		}
		items = append(items, it)
	}
	if rec.blank != nil {
		rec.Log.Warnf(
			fault.Place{Source: rec.source},
			"there is no capacity in row %s, which is left out (if nothing was available, write 0)",
			fault.Some(rec.blank),
		)
	}
	rec.conclude("history")
	if len(rec.rows) > 0 {
		rec.account.Sheets[len(rec.account.Sheets)-1].Rows = rec.count // of all the pieces
	}
	rec.Doc = tree.NewMap("").Placed(fault.Place{Source: rec.source})
	rec.file(&rec.Doc, rec.orient(items))
	rec.Doc.Extend("demands", demands...)
	if rec.unreadable {
		return nil
	}
	return &rec.Records
}
