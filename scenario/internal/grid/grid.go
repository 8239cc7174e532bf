// Package grid reads and writes rows of cells, as delimited text and as workbooks. It knows nothing
// of what the cells mean.
package grid

import (
	"fmt"

	"github.com/surelane/surelane/scenario/internal/limit"
)

// A Kind says how a cell was stored.
type Kind uint8

// The text of a Number or Percent has a decimal point and no thousands marks.
const (
	Text    Kind = iota // as typed; it may well be a number
	Number              // stored as a number
	Percent             // stored as a number, and shown a hundred times larger with a % sign
	Broken              // an error value, or a formula that is not worked out; the text says which
)

// A Cell is one value. The zero value is empty.
type Cell struct {
	Text string
	Kind Kind
	// FromAbove says that it is a later row of a merged cell.
	FromAbove      bool
	Commas, Letter int8 // as in Shown
	Currency       rune
}

// A Row is one line of cells.
type Row struct {
	Cells  []Cell
	Line   int32
	Hidden bool
	Struck bool // some of its text is struck out
}

// Cell returns the cell in a column, counted from 0. Beyond the row's end it is empty.
func (r Row) Cell(column int) Cell {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return Cell{}
}

// A Sheet is the rows of a text file or of one sheet of a workbook. Empty rows may be left out.
type Sheet struct {
	Name      string // empty outside a workbook
	Rows      []Row
	Delimiter byte // 0 outside delimited text
	Hidden    bool

	pending *pending // the formulas that WorkOut is for
}

// An Error says why a file is not a table.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return e.Message }

func tooManyCells(line int) *Error {
	return &Error{
		line,
		fmt.Sprintf(
			"there are more cells than the limit of %d, or more columns than %d (remove what is not needed)",
			limit.Values,
			limit.Columns,
		),
	}
}
