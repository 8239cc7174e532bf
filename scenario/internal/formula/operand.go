package formula

import "errors"

// An operand is a rectangle of values: a range of a sheet, an array, or one value.
type operand struct {
	rows, columns int
	sheet         *Sheet // of a range
	corner        Address
	values        []Value // of an array, row by row
	value         Value
}

var (
	errRange = errors.New("it has a range where one value belongs")
	errShape = errors.New("its ranges differ in size")
)

func scalar(v Value) operand { return operand{rows: 1, columns: 1, value: v} }

func (o operand) size() int { return o.rows * o.columns }

func (o operand) sameShape(other operand) bool {
	return o.rows == other.rows && o.columns == other.columns
}

// used returns how many rows and columns can hold anything, which is few for a range such as A:A.
func (o operand) used() (rows, columns int) {
	if o.sheet == nil {
		return o.rows, o.columns
	}
	down := min(o.rows, len(o.sheet.rows)-o.corner.Row+1)
	across := min(o.columns, o.sheet.columns-o.corner.Column+1)
	return max(0, down), max(0, across)
}

// part returns some of a range, from a row and a column that are counted from 0.
func (o operand) part(row, column, rows, columns int) operand {
	return operand{
		rows:    rows,
		columns: columns,
		sheet:   o.sheet,
		corner:  Address{o.corner.Row + row, o.corner.Column + column},
	}
}

// element returns the value in a row and a column, counted from 0.
func (c *Calculator) element(o *operand, row, column int) (Value, error) {
	switch {
	case o.sheet != nil:
		return c.cell(o.sheet, Address{o.corner.Row + row, o.corner.Column + column})
	case o.values != nil:
		return o.values[row*o.columns+column], c.spend(1)
	}
	return o.value, c.spend(1 + len(o.value.Text)/bytesPerStep)
}

// stretched is element for an operand whose only row or column is repeated as often as needed.
func (c *Calculator) stretched(o operand, row, column int) (Value, error) {
	if o.rows == 1 {
		row = 0
	}
	if o.columns == 1 {
		column = 0
	}
	if row < 0 || column < 0 || row >= o.rows || column >= o.columns {
		return Value{}, errShape
	}
	return c.element(&o, row, column)
}

// each visits the values that are not blank.
func (c *Calculator) each(o operand, visit func(Value) error) error {
	rows, columns := o.used()
	for i := range rows * columns {
		v, err := c.element(&o, i/columns, i%columns)
		if err == nil && v.Kind != Blank {
			err = visit(v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// returnedBlanks counts the blanks that are no longer cells: what VLOOKUP or HLOOKUP finds in an empty
// cell, and what IF passes on in an array. A total skips an empty cell that it has a reference to, as from
// INDEX or CHOOSE. But a spreadsheet may take a returned blank for 0.
func returnedBlanks(operands []operand) int {
	count := 0
	for _, o := range operands {
		if o.sheet == nil && o.values == nil && o.value.Kind == Blank {
			count++
		}
		for _, v := range o.values {
			if v.Kind == Blank {
				count++
			}
		}
	}
	return count
}

// single works out an expression that must have one value.
func (s scope) single(e expression) (Value, error) {
	o, err := e.evaluate(s)
	if err != nil {
		return Value{}, err
	}
	if o.size() > 1 {
		return Value{}, errRange
	}
	return s.element(&o, 0, 0)
}

// whole works out an expression that is a count or a position.
func (s scope) whole(e expression) (int, error) {
	v, err := s.single(e)
	if err != nil {
		return 0, err
	}
	return v.asWhole()
}

func (v Value) asWhole() (int, error) {
	const largest = 1 << 30
	x, err := v.asNumber()
	if err == nil && (x < -largest || x > largest || x != float64(int(x))) {
		err = errArgument
	}
	return int(x), err
}

// cells works out an expression that must be a range of a sheet.
func (s scope) cells(e expression) (operand, error) {
	o, err := e.evaluate(s)
	if err == nil && o.sheet == nil {
		err = errors.New("it has a value where a range belongs")
	}
	return o, err
}

func (s scope) operands(arguments []expression) ([]operand, error) {
	all := make([]operand, len(arguments))
	for i, e := range arguments {
		var err error
		if all[i], err = e.evaluate(s); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// elementwise applies a function of single values to its arguments or, among arrays, to each of their elements.
func (s scope) elementwise(arguments []expression, apply func([]Value) (Value, error)) (operand, error) {
	operands, err := s.operands(arguments)
	if err != nil {
		return operand{}, err
	}
	result := scalar(Value{})
	for _, o := range operands {
		result.rows = max(result.rows, o.rows)
		result.columns = max(result.columns, o.columns)
	}
	if result.size() > 1 {
		if !s.arrays {
			return operand{}, errRange
		}
		if err := s.spend(stepsToHold * result.size()); err != nil {
			return operand{}, err
		}
		result.values = make([]Value, result.size())
	}
	values := make([]Value, len(operands))
	for i := range result.size() {
		for j, o := range operands {
			if values[j], err = s.stretched(o, i/result.columns, i%result.columns); err != nil {
				return operand{}, err
			}
		}
		if result.value, err = caught(apply(values)); err == nil {
			err = s.spend(len(result.value.Text))
		}
		if err != nil {
			return operand{}, err
		}
		if result.values != nil {
			result.values[i] = result.value
		}
	}
	return result, nil
}
