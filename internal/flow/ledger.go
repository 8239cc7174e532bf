package flow

import "slices"

// A State is all that a solver knows of its capacities and its flow.
type State []int64

// A Ledger holds a state, and a journal by which changes to it are taken back. The first few cells are totals that
// change often. There is at least one, and they may be written directly, since each mark notes them.
type Ledger struct {
	Cells   State
	Totals  int
	journal []cellState
}

// A cellState is a cell as it was before a change.
type cellState struct {
	at  int32
	was int64
}

// Put changes a cell.
func (l *Ledger) Put(at int32, value int64) {
	if len(l.journal) > 0 { // without a mark, nothing can be taken back
		l.journal = append(l.journal, cellState{at, l.Cells[at]})
	}
	l.Cells[at] = value
}

// Mark returns a point to which Undo can go back, once.
func (l *Ledger) Mark() int {
	mark := len(l.journal)
	for at, was := range l.Cells[:l.Totals] {
		l.journal = append(l.journal, cellState{int32(at), was})
	}
	return mark
}

// Undo takes back the changes since a mark.
func (l *Ledger) Undo(mark int) {
	for _, c := range slices.Backward(l.journal[mark:]) {
		l.Cells[c.at] = c.was
	}
	l.journal = l.journal[:mark]
}

// Keep gives up all marks.
func (l *Ledger) Keep() { l.journal = l.journal[:0] }

// State returns the state in hand, which is not a copy.
func (l *Ledger) State() State { return l.Cells }
