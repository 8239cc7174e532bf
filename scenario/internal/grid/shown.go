package grid

import (
	"strings"
	"unicode"
)

// Shown is what a number's format adds to its meaning.
type Shown struct {
	Commas   int8 // each hides three digits, as in #,##0,
	Letter   int8 // the power of ten of a k or an M after it
	Currency rune // its sign, or 0
}

var letterPowers = map[string]int8{
	"k":   3,
	"K":   3,
	"Tsd": 3,
	"T€":  3,
	"M":   6,
	"MM":  6,
	"Mio": 6,
	"mn":  6,
	"bn":  9,
	"B":   9,
	"Mrd": 9,
}

// shownBy reads the first section of a format code. It also reports a percent sign that is only text.
func shownBy(code string) (s Shown, isPercent bool) {
	literal, marks := splitCode(code)
	for _, r := range literal {
		if unicode.Is(unicode.Sc, r) {
			s.Currency = r
		}
	}
	last := strings.LastIndexAny(marks, "0#?")
	for i := last + 1; last >= 0 && i < len(marks) && marks[i] == ',' && s.Commas < 4; i++ {
		s.Commas++
	}
	for _, word := range strings.FieldsFunc(literal, func(r rune) bool { return !unicode.IsLetter(r) }) {
		s.Letter = max(s.Letter, letterPowers[word])
		if word == "m" && (s.Currency != 0 || s.Commas > 0) { // and not metres
			s.Letter = 6
		}
	}
	return s, strings.Contains(literal, "%")
}

// splitCode returns the text that the first section of a format code shows as it stands, and its other marks.
func splitCode(code string) (literal, marks string) {
	var text, rest strings.Builder
	for runes := []rune(code); len(runes) > 0 && runes[0] != ';'; runes = runes[1:] {
		until := func(end rune) string {
			n := 1
			for n < len(runes)-1 && runes[n] != end {
				n++
			}
			inside := string(runes[1:min(n, len(runes))])
			runes = runes[min(n, len(runes)-1):]
			return inside
		}
		switch r := runes[0]; {
		case r == '"':
			text.WriteString(until('"'))
		case r == '[':
			if sign, isCurrency := strings.CutPrefix(until(']'), "$"); isCurrency {
				sign, _, _ = strings.Cut(sign, "-")
				text.WriteString(" " + strings.TrimFunc(sign, unicode.IsLetter) + " ")
			}
		case r == '\\' && len(runes) > 1:
			runes = runes[1:]
			text.WriteRune(runes[0])
		case (r == '_' || r == '*') && len(runes) > 1:
			runes = runes[1:]
		case unicode.Is(unicode.Sc, r) || r == 'k' || r == 'K':
			text.WriteRune(r)
		default:
			rest.WriteRune(r)
		}
	}
	return text.String(), rest.String()
}
