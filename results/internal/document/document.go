package document

import (
	"math"
	"strconv"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/results/internal/picture"
	"github.com/surelane/surelane/scenario"
)

// A Document is an answer, ready for any format.
type Document struct {
	Title, Subtitle string
	// Warning says that the answer is incomplete, or is empty.
	Warning string
	// Verdict is the answer in one sentence. A terminal shows it last, where the eye is left, and
	// every other format shows it first.
	Verdict  string
	Tiles    []Field // the main figures, for the formats that have room for them
	Sections []Section
	// Front comes before the Sections, which are then an appendix, and Workings after them. Only HTML has these.
	Front, Workings []Section
	Record          []Field // what it takes to repeat the run
	// MaxRows, if above zero, is how many rows of a long table a Grid holds.
	MaxRows int
}

// A Field is a value with its name.
type Field struct {
	Name, Value string
	Remark      string
}

// A Section is one part of a document. Any of its fields may be empty.
type Section struct {
	Heading string
	Text    []string
	Items   []string // a list, in HTML
	// Drawing makes a picture for the formats that can show one.
	Drawing func() *picture.Picture
	Table   *Table
	Notes   []string
	// DataOnly keeps the section from people, unless they ask for its table.
	DataOnly bool
}

// Tables returns the tables in order.
func (d *Document) Tables() []*Table {
	var tables []*Table
	for _, s := range d.Sections {
		if s.Table != nil {
			tables = append(tables, s.Table)
		}
	}
	return tables
}

// A Table has a cell for each column in each row.
type Table struct {
	Name    string // a lower-case word that picks it out, and names its sheet
	Columns []Column
	Rows    []Row
	Long    bool // it grows with the network, so people may see only its head
	// Curve says that its rows trace a curve, so an even spread of them says more than its head.
	Curve bool
	// Against, if set, returns a row as it reads when the one shown before it is not its neighbour.
	Against func(row, before int) Row
	// Keys is how many columns name a row. They are repeated where a wide table is split.
	Keys  int
	Chart *Chart
	// Plain says that its figures are written for managers.
	Plain bool
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) *Row {
	t.Rows = append(t.Rows, Row{Cells: cells})
	return &t.Rows[len(t.Rows)-1]
}

// Index returns the place of the column with a key, or -1.
func (t *Table) Index(key string) int {
	for i, c := range t.Columns {
		if c.Key == key {
			return i
		}
	}
	return -1
}

// A Row is one line of a table.
type Row struct {
	Cells   []Cell
	Group   string   // people see a table of its own for each run of rows with the same group
	Plan    []string // the ids of the candidates that the row is about, if it is about a plan
	Caption string   // in a Grid that is Stacked, the words that stand above the cells
	Best    bool     // the row holds the recommended plan
}

// A Type says what the cells of a column hold.
type Type int

// The types of column. The last four hold a Figure.
const (
	Words Type = iota
	Number
	Probability
	Change // a difference of probabilities, shown with its sign
	Quantity
	Money // shown in whole units from a thousand on, with commas
)

// An Audience says who sees a column.
type Audience int

// The audiences.
const (
	Everyone Audience = iota
	People
	Programs     // and spreadsheets
	Spreadsheets // alone, for the sake of a chart
	Readers      // people and spreadsheets, but not CSV, whose columns are fixed
	Nobody
)

// A Column has a key for programs and a title for people.
type Column struct {
	Key, Title string
	Type       Type
	For        Audience
}

// A Cell holds a value of its column's type. The zero value is blank.
type Cell struct {
	// Pieces are its words. A line breaks between them rather than within one.
	Pieces []string
	// Digits is a number in full, where Pieces may be rounded. It is empty for what is no number.
	Digits string
	Figure Figure
}

// Text returns a cell of words.
func Text(s string) Cell {
	return Cell{Pieces: []string{s}}
}

// List returns a cell of items with commas between them.
func List(items []string) Cell {
	pieces := make([]string, len(items))
	for i, item := range items {
		pieces[i] = item
		if i < len(items)-1 {
			pieces[i] += ","
		}
	}
	return Cell{Pieces: pieces}
}

// Amount returns a cell of an exact decimal.
func Amount(a scenario.Amount) Cell {
	if a.IsUnlimited() {
		return Text(a.String())
	}
	return Cell{Pieces: []string{wording.Grouped(a.String())}, Digits: a.String()}
}

// Count returns a cell of a whole number that is not negative.
func Count(n int) Cell {
	return Amount(scenario.Whole(int64(n)))
}

// Real returns a cell of a number that people see to five decimals, or to three digits if it is tiny.
func Real(v float64) Cell {
	text := strconv.FormatFloat(v, 'f', 5, 64)
	if v != 0 && math.Abs(v) < 1e-5 {
		text = scientific(v)
	}
	return Cell{Pieces: []string{text}, Digits: full(v)}
}

// A Chart says how to draw a table, in a picture or in a workbook. It names columns by key.
type Chart struct {
	Shape  ChartShape
	Title  string
	X      string   // a column of words for Bars, and else of numbers
	Series []string // columns of figures; the last is the one to stress
	By     string   // if set, a column of numbers, each value of which gets Lines of its own
}

// A ChartShape is a kind of chart.
type ChartShape int

// The kinds of chart.
const (
	Bars  ChartShape = iota // one for each of the table's BarRows
	Lines                   // straight from point to point
	Steps                   // level until the next point
)

// mostBars is how many bars stay legible on half a page.
const mostBars = 15

// BarRows returns the places of the rows that get a bar: all if they fit, else the first of each group.
func (t *Table) BarRows() []int {
	groups := map[string]bool{}
	for _, row := range t.Rows {
		groups[row.Group] = true
	}
	var places []int
	seen := map[string]int{}
	for i, row := range t.Rows {
		seen[row.Group]++
		if len(t.Rows) <= mostBars || seen[row.Group] <= max(mostBars/len(groups), 1) {
			places = append(places, i)
		}
	}
	return places
}
