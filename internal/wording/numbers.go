package wording

import (
	"strconv"
	"strings"
)

// Significant writes a number to so many significant digits, without an exponent.
func Significant(value float64, digits int) string {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64) // it is what FormatFloat wrote
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Grouped puts commas between the thousands of a decimal that has five or more digits before the point.
func Grouped(digits string) string {
	whole, _, _ := strings.Cut(digits, ".")
	if len(whole) < 5 || whole[0] > '9' {
		return digits
	}
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Whole writes a number of 0 or more in whole units, grouped.
func Whole(value float64) string { return Grouped(strconv.FormatFloat(value, 'f', 0, 64)) }
