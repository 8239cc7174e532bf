package document

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
)

// A Manner is a way to write numbers for managers: 99.4%, +1.2 points, $1,250,000.
type Manner struct {
	Type     Type
	Currency string
	// Points writes a probability that is a loss or a regret as a difference, though without a sign.
	Points bool
	// InWords writes "about" for "≈", and so on, as in a sentence.
	InWords bool
}

// relation returns what stands before a figure that is not exact.
func (m Manner) relation(sign, words string) string {
	if m.InWords {
		return words + " "
	}
	return sign + "\u00a0"
}

const (
	// mostExtra is how many digits may be added to tell figures apart. Exact figures are right to about eleven.
	mostExtra = 8
	// A margin is too wide to leave out from one point of a probability, or from a quarter of any other figure.
	widePoints, wideShare = 0.01, 0.25
	// A difference of probabilities below this is not worth its row of zeros.
	negligible = 1e-6
)

// Texts writes figures that stand side by side. One that is not exact gets a "≈", and its range if that is wide.
// If apart is set, those that differ get as many digits as keep them from reading the same.
func (m Manner) Texts(apart bool, figures ...Figure) []string {
	extra := make([]int, len(figures))
	for pass := 0; apart && pass < mostExtra; pass++ {
		values := map[string]map[string]bool{} // that read as each text
		for i, f := range figures {
			text := m.number(f, extra[i])
			if values[text] == nil {
				values[text] = map[string]bool{}
			}
			if f.Kind != "" {
				values[text][strconv.FormatFloat(f.Value, 'e', 10, 64)] = true
			}
		}
		for i, f := range figures {
			if len(values[m.number(f, extra[i])]) > 1 {
				extra[i]++
			}
		}
	}
	texts := make([]string, len(figures))
	for i, f := range figures {
		texts[i] = m.text(f, extra[i])
	}
	return texts
}

// Text writes a figure that stands alone.
func (m Manner) Text(f Figure) string { return m.text(f, 0) }

func (m Manner) isShare() bool { return m.Type == Probability && !m.Points }

func (m Manner) text(f Figure, extra int) string {
	text, unit := m.number(f, extra), ""
	if m.Type == Change || m.Type == Probability && m.Points {
		unit = "\u00a0points"
	}
	switch {
	case f.Kind == "":
		return ""
	case unit != "" && f.Value != 0 && math.Abs(f.Value)+f.Margin < negligible:
		return "next to nothing"
	case f.Exact():
		return text + unit
	case f.Vague(m.Type):
		return NotWorkedOut
	case m.isShare() && f.Rest == 0 && f.Margin > 0: // no failure was seen, which is not certainty
		return m.relation("≥", "at least") + BoundPercent(f.Lower, math.Floor)
	case f.Value == 0 && f.Lower == 0 && f.Margin > 0:
		return m.relation("≤", "at most") + m.margin(f) + unit
	case m.isShare() && f.Margin > widePoints: // near 0 or 1, the interval is far from even
		span := BoundPercent(f.Lower, math.Floor) + "–" + BoundPercent(f.Upper, math.Ceil)
		return m.relation("≈", "about") + text + " (" + span + ")"
	case !m.isShare() && f.Margin > wideShare*math.Abs(f.Value):
		return text + " ± " + m.margin(f) + unit
	}
	return m.relation("≈", "about") + text + unit
}

// margin is rounded up to two digits.
func (m Manner) margin(f Figure) string {
	step := math.Pow10(int(math.Floor(math.Log10(f.Margin))) - 1)
	margin := math.Ceil(f.Margin/step-1e-9) * step
	switch {
	case m.Type == Money:
		return m.Sum(margin)
	case m.Type == Quantity:
		return significant(margin, 2, true)
	case m.isShare():
		return significant(100*margin, 2, true) + "%"
	}
	return significant(100*margin, 2, true)
}

func (m Manner) number(f Figure, extra int) string {
	switch {
	case m.isShare():
		return share(f.Value, f.Rest, extra)
	case m.Type == Money && f.Exact():
		return m.withSign(significant(f.Value, 3+extra, true))
	case m.Type == Money: // no more digits than the margin bears out, and three at least
		sure := int(math.Ceil(math.Log10(max(1, math.Abs(f.Value)/max(f.Margin, 1e-9)))))
		if math.Abs(f.Value) >= 1e7 { // or two totals would not seem to differ by their saving
			sure = max(sure, 4)
		}
		return m.withSign(significant(f.Value, min(max(3, sure), 5)+extra, false))
	case m.Type == Quantity:
		return significant(f.Value, 2+extra, true)
	}
	text := significant(100*f.Value, 2+extra, true)
	if math.Abs(f.Value) >= 0.01 {
		text = strings.Replace(strconv.FormatFloat(100*f.Value, 'f', 1+extra, 64), "-", "−", 1)
	}
	if m.Type == Change && f.Value > 0 {
		return "+" + text
	}
	return text
}

// share writes a probability in percent, with the decimals that keep it off 0% and 100%.
func share(p, rest float64, extra int) string {
	const most = 13
	edge := min(p, rest)
	switch decimals := max(1, int(math.Ceil(-math.Log10(200*edge)+1e-9))); {
	case edge <= 0:
		return strconv.FormatFloat(100*p, 'f', 0, 64) + "%"
	case decimals <= most:
		return strconv.FormatFloat(100*p, 'f', min(most, decimals+extra), 64) + "%"
	case p < rest:
		return "nearly 0%"
	}
	return "nearly 100%"
}

// BoundPercent writes a probability in percent, rounded down or up so that it still is a bound.
func BoundPercent(p float64, round func(float64) float64) string {
	decimals := int(max(1, min(13, math.Ceil(-math.Log10(min(p, 1-p)))-1)))
	if p <= 0 || p >= 1 {
		decimals = 0
	}
	percent := round(math.Round(p*1e15)/math.Pow10(13-decimals)) / math.Pow10(decimals)
	return strconv.FormatFloat(percent, 'f', decimals, 64) + "%"
}

// significant rounds to so many digits, or to a whole number if that has more and whole is set.
func significant(v float64, digits int, whole bool) string {
	if v == 0 {
		return "0"
	}
	decimals := min(mostDecimals, digits-1-int(math.Floor(math.Log10(math.Abs(v)))))
	size := math.Abs(v)
	if decimals < 0 && !whole {
		size = math.Round(size/math.Pow10(-decimals)) * math.Pow10(-decimals)
	}
	text := strconv.FormatFloat(size, 'f', max(0, decimals), 64)
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	text = wording.Grouped(text)
	if len(text) == 4 && !strings.Contains(text, ".") {
		text = text[:1] + "," + text[1:]
	}
	if v < 0 {
		return "−" + text
	}
	return text
}

// Sum writes a sum of money that is known for certain.
func (m Manner) Sum(v float64) string { return m.withSign(significant(v, 4, true)) }

func (m Manner) withSign(number string) string {
	sign := map[string]string{"USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "CNY": "¥"}[strings.ToUpper(m.Currency)]
	if sign == "" && len([]rune(m.Currency)) > 1 {
		sign = m.Currency + "\u00a0"
	}
	digits, negative := strings.CutPrefix(number, "−")
	sign = cmp.Or(sign, m.Currency)
	if negative {
		sign = "−" + sign
	}
	return sign + digits
}

// PlainNote says what the signs before figures of the given kinds mean.
func PlainNote(kinds map[evaluate.Kind]bool) string {
	var note string
	switch {
	case kinds[evaluate.Estimated] && kinds[evaluate.Bounded]:
		note = "≈ and ± mark figures that are estimated or bounded"
	case kinds[evaluate.Estimated]:
		note = "≈ and ± mark estimates"
	case kinds[evaluate.Bounded]:
		note = "≈ and ± mark figures that lie between certain bounds"
	default:
		return kindsNote(kinds)
	}
	if kinds[evaluate.Exact] {
		note += "; the others are exact"
	}
	return note + "."
}
