package lp

import (
	"cmp"
	"math"
	"slices"
)

// A factorisation is a basis as L U D: two unit triangular matrices and a diagonal. Rows and columns are both numbered
// by the step at which they were pivoted on, which is also a basic variable's position.
type factorisation struct {
	stepOf, rowOf        []int32
	inverse              []float64 // of the diagonal
	lower, upper         matrix    // by column
	lowerRows, upperRows matrix
}

// An etaFile holds the pivots since a factorisation, each as the entering column in terms of the basis before it.
type etaFile struct {
	matrix    // without the pivot itself
	positions []int32
	inverses  []float64 // of the pivots
}

func (f *etaFile) clear() {
	f.start = append(f.start[:0], 0)
	f.entries = f.entries[:0]
	f.positions = f.positions[:0]
	f.inverses = f.inverses[:0]
}

func (f *etaFile) append(column []Entry, position int32, pivot float64) {
	for _, e := range column {
		if e.Index != position {
			f.entries = append(f.entries, e)
		}
	}
	f.start = append(f.start, int32(len(f.entries)))
	f.positions = append(f.positions, position)
	f.inverses = append(f.inverses, 1/pivot)
}

// addColumn adds a multiple of a variable's column to the vector that ftran takes.
func (s *Solver) addColumn(variable int32, times float64) {
	for _, e := range s.byColumn.line(variable) {
		s.scratch.addAt(s.factors.stepOf[e.Index], times*e.Factor)
	}
}

// ftran solves B x = the columns that have been added, and returns x by position. It is valid until the next call.
func (s *Solver) ftran() []Entry {
	v := &s.scratch
	s.Steps += s.factors.lower.forward(v) + s.factors.upper.backward(v) + len(s.etas.positions)/2
	v.scale(s.factors.inverse)
	for k, position := range s.etas.positions {
		if x := v.values[position]; x > negligible || x < -negligible {
			x *= s.etas.inverses[k]
			v.values[position] = x
			s.Steps += s.etas.eliminate(int32(k), x, v)
		}
	}
	s.column = v.drain(s.column[:0])
	s.Steps += 2 * len(s.column)
	return s.column
}

func (f *etaFile) eliminate(k int32, x float64, v *vector) (steps int) {
	line := f.line(k)
	v.add(line, -x)
	return len(line)
}

// btran solves y B = the scratch vector, and leaves y by row in duals.
func (s *Solver) btran() {
	v, etas := &s.scratch, &s.etas
	for k := len(etas.positions) - 1; k >= 0; k-- {
		position := etas.positions[k]
		before := v.values[position]
		x := before
		for _, e := range etas.line(int32(k)) {
			x -= e.Factor * v.values[e.Index]
		}
		if x != 0 || before != 0 {
			v.values[position] = x * etas.inverses[k]
			v.marks.add(position)
		}
	}
	s.sinceFactorised += len(etas.entries) + 2*len(etas.positions)
	v.scale(s.factors.inverse)
	s.Steps += s.factors.upperRows.forward(v)
	s.Steps += s.factors.lowerRows.backward(v)
	s.Steps += len(etas.entries)/3 + len(etas.positions)
	s.duals = v.drain(s.duals[:0])
	for k, e := range s.duals {
		s.duals[k].Index = s.factors.rowOf[e.Index]
	}
}

// A factoriser is the scratch for ordering a basis.
type factoriser struct {
	columns, rows         matrix  // the basis, by position and by row
	inColumn, inRow       []int32 // how many entries each has among the rows and columns not yet taken; -1 once taken
	order, pivotRow, todo []int32 // positions in the order of their steps, and the rows that they must take, or -1
	before                []int32
}

// triangularise orders the basis: first the columns that have one entry left, then the rows that have, and last the
// nucleus, sparsest column first. Only the nucleus can fill in.
func (f *factoriser) triangularise() {
	size := f.columns.lines()
	f.inColumn, f.inRow = f.inColumn[:0], f.inRow[:0]
	for i := range int32(size) {
		f.inColumn = append(f.inColumn, int32(len(f.columns.line(i))))
		f.inRow = append(f.inRow, int32(len(f.rows.line(i))))
	}
	f.order, f.pivotRow = f.order[:0], f.pivotRow[:0]
	f.peel(&f.columns, &f.rows, f.inColumn, f.inRow, false)
	f.peel(&f.rows, &f.columns, f.inRow, f.inColumn, true)
	peeled := len(f.order)
	for position, count := range f.inColumn {
		if count >= 0 {
			f.order = append(f.order, int32(position))
			f.pivotRow = append(f.pivotRow, -1)
		}
	}
	slices.SortStableFunc(f.order[peeled:], func(a, b int32) int { return cmp.Compare(f.inColumn[a], f.inColumn[b]) })
}

// peel takes lines that have one entry left, each with the crossing line of that entry, for as long as there are any.
func (f *factoriser) peel(lines, crossing *matrix, inLine, inCrossing []int32, linesAreRows bool) {
	f.todo = f.todo[:0]
	for i, count := range inLine {
		if count == 1 {
			f.todo = append(f.todo, int32(i))
		}
	}
	for next := 0; next < len(f.todo); next++ {
		line := f.todo[next]
		if inLine[line] != 1 {
			continue
		}
		entries := lines.line(line)
		for inCrossing[entries[0].Index] < 0 {
			entries = entries[1:]
		}
		cross := entries[0].Index
		for _, e := range crossing.line(cross) {
			if inLine[e.Index] > 0 {
				inLine[e.Index]--
				if inLine[e.Index] == 1 {
					f.todo = append(f.todo, e.Index)
				}
			}
		}
		inLine[line], inCrossing[cross] = -1, -1
		if linesAreRows {
			line, cross = cross, line
		}
		f.order = append(f.order, line)
		f.pivotRow = append(f.pivotRow, cross)
	}
}

// factorise makes new factors of the basis, by left-looking elimination, and renumbers its positions. It returns
// false if rounding has made the basis singular.
func (s *Solver) factorise() bool {
	f, out := &s.factoriser, &s.ownFactors
	f.columns.reset(s.rows)
	for _, variable := range s.basic {
		f.columns.entries = append(f.columns.entries, s.byColumn.line(variable)...)
		f.columns.endLine()
	}
	f.rows.transpose(&f.columns, s.rows)
	f.triangularise()
	f.before = append(f.before[:0], s.basic...)

	out.stepOf = append(out.stepOf[:0], f.inRow...)
	for row := range out.stepOf {
		out.stepOf[row] = -1
	}
	out.rowOf, out.inverse = out.rowOf[:0], out.inverse[:0]
	out.lower.reset(s.rows)
	out.upper.reset(s.rows)
	nucleus := int32(slices.Index(f.pivotRow, -1))
	for step, position := range f.order {
		column, row := f.columns.line(position), f.pivotRow[step]
		if row < 0 {
			column = s.eliminated(column, nucleus)
			row = f.choosePivot(column, out.stepOf)
		}
		if row < 0 {
			return false
		}
		out.addStep(column, row)
		s.basic[step] = f.before[position]
	}
	for k, e := range out.lower.entries {
		out.lower.entries[k].Index = out.stepOf[e.Index]
	}
	out.lowerRows.transpose(&out.lower, s.rows)
	out.upperRows.transpose(&out.upper, s.rows)
	s.factors = out
	s.etas.clear()
	s.sinceFactorised = 0
	s.Steps += factorSteps * (s.rows + len(f.columns.entries))
	return true
}

// factorSteps is about what a factorisation takes for each row and each entry of the basis.
const factorSteps = 10

// eliminated returns a column of the nucleus after the steps so far. Those before the nucleus never touch it.
func (s *Solver) eliminated(column []Entry, nucleus int32) []Entry {
	out, v := &s.ownFactors, &s.scratch
	v.add(column, 1)
	for step := nucleus; int(step) < len(out.rowOf); step++ {
		if x := v.values[out.rowOf[step]]; x != 0 {
			v.add(out.lower.line(step), -x)
		}
	}
	s.Steps += len(out.rowOf) - int(nucleus)
	s.column = v.drain(s.column[:0])
	return s.column
}

// choosePivot returns the sparsest free row in which a column's entry is large enough to be stable, or -1.
func (f *factoriser) choosePivot(column []Entry, stepOf []int32) int32 {
	const threshold = 0.1
	largest := 0.0
	for _, e := range column {
		if stepOf[e.Index] < 0 {
			largest = max(largest, math.Abs(e.Factor))
		}
	}
	best := int32(-1)
	for _, e := range column {
		isStable := math.Abs(e.Factor) >= max(threshold*largest, tolerance)
		if stepOf[e.Index] < 0 && isStable && (best < 0 || f.inRow[e.Index] < f.inRow[best]) {
			best = e.Index
		}
	}
	return best
}

// addStep pivots on one row of an eliminated column. Until all steps are made, L is indexed by row.
func (f *factorisation) addStep(column []Entry, row int32) {
	var inverse float64
	for _, e := range column {
		if e.Index == row {
			inverse = 1 / e.Factor
		}
	}
	for _, e := range column {
		if step := f.stepOf[e.Index]; step >= 0 {
			f.upper.entries = append(f.upper.entries, Entry{step, e.Factor * inverse})
		} else if e.Index != row {
			f.lower.entries = append(f.lower.entries, Entry{e.Index, e.Factor * inverse})
		}
	}
	f.upper.endLine()
	f.lower.endLine()
	f.stepOf[row] = int32(len(f.rowOf))
	f.rowOf = append(f.rowOf, row)
	f.inverse = append(f.inverse, inverse)
}
