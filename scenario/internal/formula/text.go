package formula

import (
	"errors"
	"slices"
	"strings"
)

var errLetters = errors.New("spreadsheets differ on the letters of its text")

func join(values []Value) (Value, error) {
	var b strings.Builder
	for _, v := range values {
		s, err := v.asText()
		if err != nil {
			return Value{}, err
		}
		b.WriteString(s)
	}
	return text(b.String())
}

// joinSingles is CONCAT, which would join all of a range even among arrays.
func joinSingles(s scope, arguments []expression) (operand, error) {
	s.arrays = false
	return s.elementwise(arguments, join)
}

// ofText makes a function of a text and some counts, which are not negative. One that is left out is 1.
func ofText(fewest, most int, apply func(letters []rune, counts [2]int) (Value, error)) function {
	return ofValues(fewest, most, func(values []Value) (Value, error) {
		s, err := values[0].asText()
		if err != nil {
			return Value{}, err
		}
		letters, counts := []rune(s), [2]int{1, 1}
		if slices.ContainsFunc(letters, func(r rune) bool { return r > 0xffff }) { // it may count as two
			return Value{}, errLetters
		}
		for i, v := range values[1:] {
			if counts[i], err = v.asWhole(); err != nil {
				return Value{}, err
			} else if counts[i] < 0 {
				return Value{}, errValue
			}
		}
		return apply(letters, counts)
	})
}

func left(letters []rune, counts [2]int) (Value, error) {
	return text(string(letters[:min(counts[0], len(letters))]))
}

func right(letters []rune, counts [2]int) (Value, error) {
	return text(string(letters[max(0, len(letters)-counts[0]):]))
}

func middle(letters []rune, counts [2]int) (Value, error) {
	if counts[0] < 1 {
		return Value{}, errValue
	}
	return left(letters[min(counts[0]-1, len(letters)):], [2]int{counts[1]})
}

func length(letters []rune, _ [2]int) (Value, error) { return number(float64(len(letters))) }

func trim(letters []rune, _ [2]int) (Value, error) {
	return text(strings.Join(strings.FieldsFunc(string(letters), func(r rune) bool { return r == ' ' }), " "))
}

func recased(change func(string) string) function {
	return ofText(1, 1, func(letters []rune, _ [2]int) (Value, error) {
		if strings.ContainsAny(string(letters), "ßİıΣςµ") {
			return Value{}, errLetters
		}
		return text(change(string(letters)))
	})
}
