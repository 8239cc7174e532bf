package table

import (
	"strings"
	"unicode"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/grid"
)

// A reading says what the text of a number shows about its decimal mark.
type reading uint8

const (
	notANumber reading = iota
	eitherMark         // it means the same with either, as 1500 does
	pointOnly          // 0.5, 1,234.5 or 1,234,567
	commaOnly          // 0,5, 1.234,5 or 1.234.567
	ambiguous          // 1,234 or 1.234
)

// parseNumber returns a typed number with a decimal point and no thousands marks. It reads an
// ambiguous one by the given decimal mark, '.' or ',', and by the point if that is 0.
func parseNumber(text string, mark byte) (string, reading) {
	whole, fraction, hasPoint := strings.Cut(text, ".")
	if whole != "" && allDigits(whole) && allDigits(fraction) { // as most are
		if !hasPoint {
			return text, eitherMark
		}
		if fraction != "" && (len(fraction) != 3 || whole[0] == '0') {
			return text, pointOnly
		}
	}
	byPoint, point := withMark(text, ".", ",")
	byComma, comma := withMark(text, ",", ".")
	switch {
	case point && comma && byPoint == byComma:
		return byPoint, eitherMark
	case point && comma && mark == ',':
		return byComma, ambiguous
	case point && comma:
		return byPoint, ambiguous
	case point:
		return byPoint, pointOnly
	case comma:
		return byComma, commaOnly
	}
	return "", notANumber
}

// withMark reads text under one convention. Spaces and apostrophes mark thousands under both.
func withMark(text, decimal, thousands string) (string, bool) {
	sign, exponent := "", ""
	if rest, ok := strings.CutPrefix(strings.Replace(text, "−", "-", 1), "-"); ok {
		sign, text = "-", rest
	} else {
		text = strings.TrimPrefix(text, "+")
	}
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		text, exponent = text[:i], text[i:]
		power := exponent[1:]
		if strings.HasPrefix(power, "-") || strings.HasPrefix(power, "+") {
			power = power[1:]
		}
		if power == "" || !allDigits(power) {
			return "", false
		}
	}
	whole, fraction, _ := strings.Cut(text, decimal)
	if !allDigits(fraction) || whole+fraction == "" {
		return "", false
	}
	if !allDigits(whole) {
		var ok bool
		whole, ok = ungrouped(whole, thousands)
		if !ok || exponent != "" {
			return "", false
		}
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	return sign + whole + fraction + exponent, true
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return true
}

// ungrouped removes thousands marks, if they stand where such marks do: 1,234,567, or 12,34,567
// as in India.
func ungrouped(text, thousands string) (string, bool) {
	for _, mark := range []string{thousands, " ", "'", "’"} {
		groups := strings.Split(text, mark)
		last := len(groups) - 1
		if last == 0 {
			continue
		}
		width := 3
		if last > 1 && len(groups[1]) == 2 && mark == "," {
			width = 2
		}
		ok := groups[0] != "" && groups[0][0] != '0' && len(groups[0]) <= width && len(groups[last]) == 3
		for _, g := range groups[1:last] {
			ok = ok && len(g) == width
		}
		joined := strings.Join(groups, "")
		return joined, ok && allDigits(joined)
	}
	return "", false
}

const currencyCodes = "usd eur gbp chf jpy cny rmb inr cad aud nzd sgd hkd sek nok dkk pln czk huf brl mxn zar aed krw kr kr. zł kč fr. rs rs. us$ r$ a$ c$ s$ hk$ nz$"

// withoutCurrency takes a currency's sign or code from either end of a cost.
func withoutCurrency(text string) (number, currency string) {
	inCurrency := func(r rune) bool { return unicode.IsLetter(r) || unicode.Is(unicode.Sc, r) }
	number = strings.TrimLeftFunc(text, inCurrency)
	currency = text[:len(text)-len(number)]
	if currency == "" {
		number = strings.TrimRightFunc(text, inCurrency)
		currency = text[len(number):]
	} else if strings.HasPrefix(number, ". ") {
		number = number[1:]
		currency += "."
	}
	signs := []rune(currency)
	isSign := len(signs) == 1 && unicode.Is(unicode.Sc, signs[0])
	if !isSign && !isOneOf(strings.ToLower(currency), currencyCodes) {
		number, currency = text, ""
	}
	number = strings.TrimSpace(number)
	for _, noCents := range []string{",-", ".-"} {
		number = strings.TrimSuffix(number, noCents)
	}
	switch currency = strings.ToUpper(currency); currency {
	case "USD", "US$":
		currency = "$"
	case "EUR":
		currency = "€"
	case "GBP":
		currency = "£"
	}
	return number, currency
}

// hundredth divides the result of parseNumber by 100, without rounding.
func hundredth(number string) string {
	if rest, negative := strings.CutPrefix(number, "-"); negative {
		return "-" + hundredth(rest)
	}
	exponent := ""
	if i := strings.IndexAny(number, "eE"); i >= 0 {
		number, exponent = number[:i], number[i:]
	}
	whole, fraction, _ := strings.Cut(number, ".")
	whole = strings.Repeat("0", max(0, 3-len(whole))) + whole
	return whole[:len(whole)-2] + "." + whole[len(whole)-2:] + fraction + exponent
}

// withoutNoise takes the digits of a number that a spreadsheet takes.
func withoutNoise(k schema.Type, number string) string {
	if k == schema.Chance {
		return withoutPlainNoise(number)
	}
	return grid.WithoutNoise(number)
}

// withoutPlainNoise rounds only where that uncovers a short number. It serves chances and the
// capacities in a header, which a saved table writes with every digit, and must read back.
func withoutPlainNoise(number string) string {
	const short = len("0.123456789")
	if rounded := grid.WithoutNoise(number); len(rounded) <= short {
		return rounded
	}
	return number
}
