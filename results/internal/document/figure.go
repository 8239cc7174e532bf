package document

import (
	"math"
	"strconv"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
)

const (
	usualDecimals = 6  // as the literature prints them
	mostDecimals  = 15 // all that a float64 near 1 has
)

// A Figure is a number with its interval. The zero value, which has no Kind, is blank.
type Figure struct {
	evaluate.Figure
	// Rest is 1 - Value, with the digits that Value loses near 1.
	Rest float64
	// Margin is the distance from Value to the farther end of the interval.
	Margin float64
	// Plain, if set, is how it reads in a table or chart for managers.
	Plain string
}

// Of returns a cell of a figure.
func Of(f evaluate.Figure) Cell {
	return Cell{Figure: Figure{Figure: f, Rest: 1 - f.Value, Margin: max(f.Upper-f.Value, f.Value-f.Lower, 0)}}
}

// Exactly returns the figure of a number that is known.
func Exactly(v float64) Figure {
	return Of(evaluate.Figure{Value: v, Lower: v, Upper: v, Kind: evaluate.Exact}).Figure
}

// Reliability returns a cell of a result's reliability.
func Reliability(r evaluate.Result) Cell {
	c := Of(evaluate.Figure{Value: r.Reliability, Lower: r.Lower, Upper: r.Upper, Kind: r.Kind})
	c.Figure.Rest = r.Unreliability
	if r.Kind != evaluate.Exact && r.Reliability > 0.5 {
		c.Figure.Margin = max(r.UnreliabilityUpper-r.Unreliability, r.Unreliability-r.UnreliabilityLower, 0)
	}
	return c
}

// Unreliability returns a cell of a result's unreliability.
func Unreliability(r evaluate.Result) Cell {
	c := Of(
		evaluate.Figure{Value: r.Unreliability, Lower: r.UnreliabilityLower, Upper: r.UnreliabilityUpper, Kind: r.Kind},
	)
	c.Figure.Rest = r.Reliability
	return c
}

// Exact reports whether the figure needs no interval.
func (f Figure) Exact() bool {
	return f.Kind == evaluate.Exact || f.Kind == ""
}

// Unknown reports whether a probability could be anything, as when the work on it never began.
func (f Figure) Unknown() bool {
	return f.Kind == "" || f.Lower <= 0 && f.Upper >= 1
}

// NotWorkedOut stands in the place of a figure that says next to nothing.
const NotWorkedOut = "not worked out"

// Vague reports whether the work on a figure ended before it said anything of use: a probability that may lie anywhere
// in half of its range, or a sum of money with only the bounds that hold before any work is done.
func (f Figure) Vague(t Type) bool {
	const wide, hopeless = 0.5, 20
	switch t {
	case Probability, Change:
		return f.Kind == "" && t == Probability || f.Upper-f.Lower >= wide
	case Money:
		return f.Kind == evaluate.Bounded && f.Margin > hopeless*max(1, math.Abs(f.Value))
	}
	return false
}

// decimalsFor returns the decimal places that show two digits of v, which is above 0.
func decimalsFor(v float64) int {
	return int(math.Ceil(-math.Log10(v)-1e-9)) + 1
}

// Decimals returns the decimal places that a figure deserves: as many as its margin supports, and
// for a probability enough to keep it from reading as 1.
func (f Figure) Decimals(t Type) int {
	if t == Money {
		return moneyDecimals(max(math.Abs(f.Value), f.Margin))
	}
	decimals := usualDecimals
	if t == Quantity {
		decimals = 4
	}
	if !f.Exact() && f.Margin > 0 {
		decimals = max(decimalsFor(f.Margin), 2)
		if f.Rest > 0.001 && math.Abs(f.Value) > 0.001 {
			decimals = min(decimals, 9) // very tight bounds would only add digits that nobody reads
		}
	}
	if t == Probability && f.Rest > 0 {
		decimals = max(decimals, decimalsFor(f.Rest))
	}
	return decimals
}

// moneyDecimals returns the decimal places for a sum of money of the given size.
func moneyDecimals(size float64) int {
	if size >= 1000 || size == 0 {
		return 0
	}
	return min(mostDecimals, max(2, decimalsFor(size)))
}

// Text returns the figure without its margin, such as "0.778660".
func (f Figure) Text(t Type) string {
	decimals := f.Decimals(t)
	text := strconv.FormatFloat(f.Value, 'f', min(decimals, mostDecimals), 64)
	switch size := math.Abs(f.Value); {
	case f.Kind == "":
		return ""
	case t == Money && strings.Trim(text, "-0.") != "":
		digits, negative := strings.CutPrefix(text, "-")
		if negative {
			return "-" + wording.Grouped(digits)
		}
		return wording.Grouped(digits)
	case t == Probability && f.Rest > 0 && decimalsFor(f.Rest) > mostDecimals:
		return "1 - " + scientific(f.Rest)
	case size > 0 && size >= f.Margin && (decimalsFor(size) > decimals || decimals > 8 && size < 1e-5):
		text = scientific(f.Value)
	case strings.Trim(text, "-0.") == "":
		return strings.TrimPrefix(text, "-")
	}
	if t == Change && f.Value > 0 {
		return "+" + text
	}
	return text
}

// WithMargin returns the figure with, unless it is exact, a margin that covers its whole interval.
func (f Figure) WithMargin(t Type) string {
	if f.Plain != "" {
		return f.Plain
	}
	if f.Exact() {
		return f.Text(t)
	}
	if f.Vague(t) {
		return NotWorkedOut
	}
	decimals := f.Decimals(t)
	scale := math.Pow10(decimals)
	margin := strconv.FormatFloat(max(math.Ceil(f.Margin*scale-1e-6), 0)/scale, 'f', decimals, 64)
	if decimals > 8 && f.Margin > 0 && f.Margin < 1e-5 {
		margin = strconv.FormatFloat(max(f.Margin, 0.5/scale)*1.05, 'e', 1, 64) // so that rounding never narrows it
	}
	if t == Money {
		return f.Text(t) + " ± " + wording.Grouped(margin)
	}
	if t == Probability && f.Rest == 0 && f.Margin > 0 { // no failure was seen, which is not certainty
		return "≥ " + strconv.FormatFloat(math.Floor(f.Lower*scale)/scale, 'f', min(decimals, mostDecimals), 64)
	}
	if f.Value == 0 && f.Lower == 0 && f.Margin > 0 { // likewise, nothing was seen
		return "≤ " + margin
	}
	if t == Quantity && f.Margin > f.Value && f.Lower >= 0 { // half of the interval would be below 0
		return "≤ " + strconv.FormatFloat(math.Ceil(f.Upper*scale)/scale, 'f', decimals, 64)
	}
	return f.Text(t) + " ± " + margin
}

// WithKind returns the figure as a sentence gives it, such as "0.9512 ± 0.0005 (estimated)".
func (f Figure) WithKind(t Type) string {
	if f.Kind == "" && t != Probability {
		return ""
	}
	if f.Vague(t) {
		return NotWorkedOut
	}
	return f.WithMargin(t) + " (" + string(f.Kind) + ")"
}

// Percent returns a probability in percent, with as many decimals as keep it off 0% and 100%.
func Percent(p float64) string {
	decimals := 1
	if edge := min(p, 1-p); edge > 0 {
		decimals = max(1, decimalsFor(edge)-3)
	}
	return strings.TrimSuffix(strconv.FormatFloat(100*p, 'f', decimals, 64), ".0") + "%"
}

func scientific(v float64) string {
	return strconv.FormatFloat(v, 'e', 2, 64)
}

func full(v float64) string {
	return strconv.FormatFloat(v, 'g', -1, 64)
}
