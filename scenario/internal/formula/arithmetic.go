package formula

import (
	"cmp"
	"errors"
	"math"
	"strings"
)

func ofNumbers(fewest, most int, apply func([]float64) (float64, error)) function {
	return ofValues(fewest, most, func(values []Value) (Value, error) {
		x := make([]float64, len(values))
		for i, v := range values {
			var err error
			if x[i], err = v.asNumber(); err != nil {
				return Value{}, err
			}
		}
		result, err := apply(x)
		if err != nil {
			return Value{}, err
		}
		return number(result)
	})
}

func ofNumber(apply func(float64) float64) function {
	return ofNumbers(1, 1, func(x []float64) (float64, error) { return apply(x[0]), nil })
}

func divide(x, y float64) (float64, error) {
	if y == 0 {
		return 0, errDivision
	}
	return x / y, nil
}

func power(x []float64) (float64, error) {
	if x[0] == 0 && x[1] <= 0 || x[0] < 0 && x[1] != math.Trunc(x[1]) {
		return 0, errArgument
	}
	return math.Pow(x[0], x[1]), nil
}

// remainder refuses MOD(0.3, 0.1), which is 0 in some spreadsheets and nearly 0.1 in others.
func remainder(x []float64) (float64, error) {
	const largestQuotient = 1e12
	quotient, err := divide(x[0], x[1])
	if err != nil {
		return 0, err
	}
	isMultiple := shown(quotient) == math.Round(quotient)
	if math.Abs(quotient) > largestQuotient || isMultiple && math.Mod(x[0], x[1]) != 0 {
		return 0, errArgument
	}
	return x[0] - float64(x[1]*math.Floor(quotient)), nil
}

func awayFromZero(x float64) float64 { return math.Copysign(math.Ceil(math.Abs(x)), x) }

// rounding rounds the number as it is shown: 4.35 × 100 is 435, though its float64 is a little less.
func rounding(fewest int, toWhole func(float64) float64) function {
	return ofNumbers(fewest, 2, func(x []float64) (float64, error) {
		const mostPlaces = 15
		places := 0.0
		if len(x) == 2 {
			places = x[1]
		}
		if math.Abs(places) > mostPlaces || places != math.Trunc(places) {
			return 0, errArgument
		}
		scale := math.Pow10(int(math.Abs(places)))
		if places < 0 {
			return toWhole(shown(x[0]/scale)) * scale, nil
		}
		return toWhole(shown(x[0]*scale)) / scale, nil
	})
}

func toMultiple(toWhole func(float64) float64) function {
	return ofNumbers(2, 2, func(x []float64) (float64, error) {
		if x[0] < 0 || x[1] <= 0 {
			return 0, errArgument
		}
		return toWhole(shown(x[0]/x[1])) * x[1], nil
	})
}

func comparison(operator string) function {
	return ofValues(2, 2, func(v []Value) (Value, error) {
		holds, err := compare(v[0], operator, v[1])
		return logical(holds), err
	})
}

// compare takes a blank for 0, "" or FALSE, as the other side suggests. Text is greater than any number.
func compare(a Value, operator string, b Value) (bool, error) {
	a.Kind, b.Kind = cmp.Or(a.Kind, b.Kind), cmp.Or(b.Kind, a.Kind)
	order := 0
	switch {
	case a.Kind == Error && a.Text != "":
		return false, errorCode(a.Text)
	case b.Kind == Error:
		return false, errorCode(b.Text)
	case (a.Kind == Logical) != (b.Kind == Logical):
		return false, errLogical
	case a.Kind != b.Kind && (a.copiesBlank || b.copiesBlank):
		return false, errCopiedBlank
	case a.Kind != b.Kind:
		order = cmp.Compare(a.Kind, b.Kind)
	case a.Kind != Text:
		order = cmp.Compare(add(a.Number, -b.Number), 0)
	case strings.EqualFold(a.Text, b.Text):
	case operator == "=" || operator == "<>":
		order = 1
	default:
		return false, errors.New("it puts texts in order")
	}
	return strings.IndexByte(operator, "<=>"[order+1]) >= 0, nil
}
