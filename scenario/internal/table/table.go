// Package table reads spreadsheets as people keep them into the tree of a scenario file, and lays
// such a tree out as sheets.
//
// A table is found by its header, wherever that stands, or by the names of the routes' ends in it. A
// column is known by a usual name (fields.go), or else by the words of its header (senses.go) if its
// values bear that out (values.go). A table's rows lose their titles, totals and notes, its
// numbers are surveyed for their decimal mark, and then each row or group of rows becomes one item
// of the tree.
//
// Whatever could be read in two ways is a fault that names the flag to pass, and so is a leftover
// that could change the answer (leftovers.go). Each lesser assumption goes into the Account.
package table

import (
	"math"
	"strings"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
)

// Options settle what the tables leave open.
type Options struct {
	// Columns gives the header for a key, or for "Sheet.key" on one sheet. An empty one means that no
	// column has the key.
	Columns map[string]string
	Ignored []string // the headers of columns that are not to be read
	Decimal string   // "point", "comma", or empty to let each table tell
	Period  string   // to which amounts are converted, if their headers name several
	// CapacityOptional accepts a table of routes that has no column for capacities.
	CapacityOptional bool
	// Units gives the unit of a column by its header, and Values what a text in a column of categories means.
	Units, Values  map[string]string
	Products       string // SumProducts, or empty to tell them apart
	Matrix         string // the key of the cells of a from-to matrix; empty for the capacity
	VehicleLoad    string // what one carries, where no column says; empty if that is not known
	Strict         bool   // a doubt that changes the figures much is a fault
	WorkingPeriods int    // of a year; 0 if it is not known
	Surcharge      string // the share to add to the rates that have no column for one; empty if it is not known
	Locate         bool   // the columns of addresses will be used
	Priced         bool   // a shortage has a cost, whatever the tables say
	WholeRoutes    bool   // the vehicles of a route fail all together
	// These say that the caller has answered what a table would otherwise be asked.
	AvailabilityGiven, VehicleSizeGiven bool
}

// A Reader reads the tables of one scenario, which may lie in several sheets and files.
type Reader struct {
	Log *fault.Log
	Options
	*findings
}

// findings are what the readers of all sheets have in common.
type findings struct {
	account     Account
	sheetNames  []string
	sawTable    bool
	laneHeaders map[string]int     // how many tables of routes have each header
	stops       map[string]bool    // the messages of stop so far
	found       map[[2]string]bool // the keys and headers of Columns that some table had

	native      bool                // the workbook is laid out as Sheets does it, so its headers mean what they say
	periodIsSet bool                // by its settings or by a log
	company     bool                // it lists sites under names and headers of its own
	places      map[string][]string // see Places
	siteNames   map[string]listing  // the texts on the sheets that may list sites

	period, unit, currency statement         // the first that a header names
	expected               [2]string         // see Expect
	risks                  []string          // see Risks
	shares                 map[string]string // see noteShares
	statedLoad             string            // what a vehicle carries, by a line above a table
	ownUnit                string            // the workbook's word for its goods, if the vocabulary lacks it
	lanePeriod             string            // that of the first amount in a table of routes
	outOf                  int               // see periodsCounted
	transitSpan            string            // in which transit times are counted
	assumedHowRoutesFail   bool
	saidHowRoutesFail      bool
	history                *Records // of a sheet History
}

// NewReader returns a reader that reports to a log.
func NewReader(log *fault.Log, opts Options) *Reader {
	columns := make(map[string]string, len(opts.Columns))
	for key, header := range opts.Columns {
		if !strings.Contains(key, ".") { // the name of a sheet keeps its spelling
			key = plainKey(key)
		}
		columns[key] = strings.TrimSpace(header)
	}
	opts.Columns = columns
	return &Reader{
		log,
		opts,
		&findings{
			found:       map[[2]string]bool{},
			laneHeaders: map[string]int{},
			stops:       map[string]bool{},
			places:      map[string][]string{},
		},
	}
}

// History returns the records of a workbook's sheet History, or nil.
func (r *Reader) History() *Records { return r.history }

// A table is a sheet whose header has been understood.
type table struct {
	*Reader
	heading
	columnSet columnSet
	sheet     grid.Sheet
	source    fault.Source
	header    grid.Row
	rows      []grid.Row // those that hold data
	totals    []grid.Row // those that are labelled as totals

	underProposals []int32 // the lines that a heading makes candidates, in order
	addresses      []int   // the columns that say where a site is
	proposed       bool    // a row needs no status to be a candidate

	mark        byte // the decimal mark; 0 if it is not known
	markAssumed bool // nothing but the delimiter shows it, and no warning has said so yet
	unreadable  bool // a fault leaves the items too incomplete to be checked further
}

// Split cuts text into cells at the delimiter that gives it the best header of a table of routes.
// It reports whether there is such a header.
func (r *Reader) Split(text string) (sheet grid.Sheet, isTable bool, err *grid.Error) {
	delimiters := ",;\t|"
	if first, rest, _ := strings.Cut(text, "\n"); len(first) >= 5 && strings.EqualFold(first[:4], "sep=") {
		delimiters = first[4:5]
		text = "\n" + rest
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
	return withRowNames(sheet, text), mostKnown > 0 || matrixHeader(sheet.Rows) >= 0, err
}

// open finds the table in a sheet, and settles what its columns mean. It returns nil after a fault.
func (r *Reader) open(s columnSet, sheet grid.Sheet, source fault.Source) *table {
	sheet.WorkOut()
	index, _ := r.findHeader(s, sheet.Rows)
	if t := r.openAt(s, sheet, source, spot{header: index}); t != nil && t.settle() {
		return t
	}
	return nil
}

// openAt takes the header and the data of a table whose place is known. It returns nil after a fault.
func (r *Reader) openAt(s columnSet, sheet grid.Sheet, source fault.Source, at spot) *table {
	sheet.WorkOut()
	r.noteMappings(sheet.Rows, at.header)
	if at.header < 0 {
		r.noHeader(s, sheet, source)
		return nil
	}
	header, rows, units := sheet.Rows[at.header], sheet.Rows[at.header+1:], grid.Row{}
	if len(rows) > 1 {
		if joined, ok := r.joinLowerHalf(s, header, rows[0], at); ok {
			header, units, rows = joined, rows[0], rows[1:]
		}
	}
	t := &table{
		Reader:    r,
		heading:   r.headingAt(s, header, at),
		columnSet: s,
		sheet:     sheet,
		source:    source,
		header:    header,
	}
	for _, c := range t.claims {
		c.phrase = append(c.phrase, phraseOf(units.Cell(c.index).Text)...)
	}
	t.rows = t.dataAmong(rows)
	if t.unreadable {
		return nil
	}
	return t
}
