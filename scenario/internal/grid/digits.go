package grid

import (
	"strconv"
	"strings"
)

// keptDigits is how many significant digits a spreadsheet keeps. The digits of a
// float64 beyond them are the noise of binary arithmetic: 6e6 × 1.1 comes to 6600000.000000001.
const keptDigits = 15

// WithoutNoise rounds a number with a decimal point to the 15 significant digits of a spreadsheet,
// if it is a float64 as some program prints it. It keeps a longer number that no float64 prints as,
// and one of digits alone, since these were typed, and may be codes.
func WithoutNoise(number string) string {
	if len(number) <= keptDigits || !strings.ContainsAny(number, ".eE") {
		return number
	}
	value, err := strconv.ParseFloat(number, 64)
	digits := digitsOf(number)
	if err != nil || len(digits) <= keptDigits {
		return number
	}
	for _, precision := range []int{-1, len(digits) - 1} {
		if digits == digitsOf(strconv.FormatFloat(value, 'e', precision, 64)) {
			kept := strconv.FormatFloat(value, 'e', keptDigits-1, 64)
			rounded, _ := strconv.ParseFloat(kept, 64) // out of range, it is infinite
			return strconv.FormatFloat(rounded, 'f', -1, 64)
		}
	}
	return number
}

func digitsOf(number string) string {
	mantissa, _, _ := strings.Cut(strings.ToLower(number), "e")
	return strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0")
}

// isLongAmount reports whether WithoutNoise would change a number that is too large to be a chance.
func isLongAmount(number string) bool {
	if WithoutNoise(number) == number {
		return false
	}
	value, _ := strconv.ParseFloat(number, 64) // WithoutNoise has read it
	return value > 1
}
