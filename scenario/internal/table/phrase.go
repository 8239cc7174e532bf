package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/surelane/surelane/scenario/internal/names"
)

// A phrase is a header, or the name of a sheet, as a list of words: folded, in the singular, and with
// signs spelt out. "WeeklyCost ($/pallets)" is weekly, cost, usd, per, pallet.
type phrase []string

// longestPhrase is the length in bytes beyond which a cell is a sentence, and no header.
const longestPhrase = 100

// fillers are the words that change nothing about what a header means.
const fillers = "per a an the of in at for on by and each our no number nr num"

var spelling = strings.NewReplacer(
	"/", " per ",
	"%", " pct ",
	"#", " no ",
	"³", "3",
	"²", "2",
	"σ", " sd ",
	"p.a.", " annual ",
	"p.m.", " monthly ",
	"p.w.", " weekly ",
	"¢", " cent ",
	"$", " usd ",
	"€", " eur ",
	"£", " gbp ",
	"¥", " jpy ",
	"₹", " inr ",
)

// thousandsOfEuros keeps their T from being read as tonnes.
var thousandsOfEuros = strings.NewReplacer("(T€", "(TEUR", "[T€", "[TEUR", " T€", " TEUR")

func phraseOf(text string) phrase {
	if len(text) > longestPhrase {
		return nil
	}
	return sentenceOf(text)
}

// sentenceOf is phraseOf for a text of any length.
func sentenceOf(text string) phrase {
	if rest, isTransit := strings.CutPrefix(text+" ", "T/T "); isTransit { // and not tonnes for each tonne
		text = "transit " + rest
	}
	text = thousandsOfEuros.Replace(text)
	var spaced strings.Builder
	before, run := rune(0), 0 // run counts the letters so far of the word
	for _, r := range text {
		if unicode.IsUpper(r) && unicode.IsLower(before) && run > 1 { // but not in kWh
			spaced.WriteByte(' ')
			run = 0
		}
		run++
		if !unicode.IsLetter(r) {
			run = 0
		}
		spaced.WriteRune(r)
		before = r
	}
	return translated(strings.FieldsFunc(
		spelling.Replace(names.Fold(spaced.String())),
		func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) },
	))
}

func singular(word string) string {
	ends := func(endings string) bool {
		return slices.ContainsFunc(strings.Fields(endings), func(e string) bool { return strings.HasSuffix(word, e) })
	}
	switch {
	case len(word) < 3 || word[len(word)-1] != 's' || word != "teus" && ends("ss us is"):
		return word
	case ends("ies"):
		return word[:len(word)-3] + "y"
	case ends("ches xes sses"):
		return word[:len(word)-2]
	}
	return word[:len(word)-1]
}

// spans returns how many words from the i-th on make one of some words: 2 for "on time" among
// "ontime", or 1, or 0.
func (p phrase) spans(i int, among string) int {
	switch {
	case i+1 < len(p) && isOneOf(p[i]+p[i+1], among):
		return 2
	case isOneOf(p[i], among):
		return 1
	}
	return 0
}

func (p phrase) has(among string) bool {
	for i := range p {
		if p.spans(i, among) > 0 {
			return true
		}
	}
	return false
}

// only reports whether p has nothing but some words and fillers.
func (p phrase) only(among string) bool {
	for i := 0; i < len(p); i += max(1, p.spans(i, among)) {
		if p.spans(i, among) == 0 && !isOneOf(p[i], fillers) {
			return false
		}
	}
	return true
}

func (p phrase) followsPer(i int) bool { return i > 0 && isOneOf(p[i-1], "per each a") }

// isPer reports whether p counts for each of something, as "cost per km" does among "km mile".
func (p phrase) isPer(among string) bool {
	for i := range p {
		if p.followsPer(i) && p.spans(i, among) > 0 {
			return true
		}
	}
	return false
}

// A measure is a period, a unit or a currency, with the words for it.
type measure struct{ name, words string }

func wordsOf(measures []measure) string {
	all := make([]string, len(measures))
	for i, m := range measures {
		all[i] = m.words
	}
	return strings.Join(all, " ")
}

var (
	spanMeasures = []measure{
		{"hour", "hour hr h"},
		{"shift", "shift"},
		{"day", "day d"},
		{"week", "week wk w"},
		{"month", "month mo mth"},
		{"quarter", "quarter qtr"},
		{"year", "year yr y annum"},
	}
	// periodMeasures name a period without "per".
	periodMeasures = []measure{
		{"hour", "hourly"},
		{"day", "daily tpd bpd"},
		{"week", "weekly wkly pw"},
		{"month", "monthly pcm"},
		{"quarter", "quarterly"},
		{"year", "annual annually yearly annualised annualized pa tpa tpy"},
	}
	unitMeasures = []measure{
		{"pallets", "pallet plt skid"},
		{"tonnes", "tonne ton t mt tpd tpa tpy"},
		{"kt", "kt"},
		{"kg", "kg kilo kilogram"},
		{"lb", "lb"},
		{"cwt", "cwt"},
		{"TEU", "teu"},
		{"FEU", "feu ffe"},
		{"containers", "container"},
		{"cases", "case"},
		{"cartons", "carton ctn"},
		{"boxes", "box"},
		{"crates", "crate"},
		{"cages", "cage rollcage"},
		{"totes", "tote"},
		{"parcels", "parcel package"},
		{"litres", "litre liter ltr l"},
		{"hl", "hl hectolitre"},
		{"m3", "m3 cbm cubicmetre cubicmeter"},
		{"gallons", "gallon gal"},
		{"barrels", "barrel bbl bpd"},
		{"bushels", "bushel bu"},
		{"bags", "bag sack"},
		{"bales", "bale"},
		{"drums", "drum"},
		{"kegs", "keg"},
		{"rolls", "roll reel"},
		{"coils", "coil"},
		{"doses", "dose vial"},
		{"packs", "pack"},
		{"trays", "tray"},
		{"cars", "car"},
		{"kW", "kw"},
		{"MW", "mw"},
		{"GW", "gw"},
		{"kWh", "kwh"},
		{"MWh", "mwh"},
		{"GWh", "gwh"},
		{"loads", "load truckload ftl truck trip lorry tanker trailer"},
		{anyUnit, "unit item piece pc"},
	}
	currencyMeasures = []measure{
		{"CAD", "cad"},
		{"AUD", "aud"},
		{"NZD", "nzd"},
		{"SGD", "sgd"},
		{"MXN", "mxn"},
		{"BRL", "brl"},
		{"USD", "usd dollar kusd musd"},
		{"EUR", "eur euro keur meur teur"},
		{"GBP", "gbp kgbp"},
		{"CHF", "chf"},
		{"JPY", "jpy"},
		{"CNY", "cny rmb"},
		{"INR", "inr"},
		{"SEK", "sek"},
		{"NOK", "nok"},
		{"DKK", "dkk"},
		{"PLN", "pln"},
		{"ZAR", "zar"},
	}

	spanWords, periodWords = wordsOf(spanMeasures), wordsOf(periodMeasures)
	unitWords              = wordsOf(unitMeasures)
)

// anyUnit agrees with every other unit.
const anyUnit = "units"

// first returns the name of the first measure that passes a test, or "".
func first(measures []measure, test func(words string) bool) string {
	if i := slices.IndexFunc(measures, func(m measure) bool { return test(m.words) }); i >= 0 {
		return measures[i].name
	}
	return ""
}

// period returns the span of time for which p counts: "week" for "Weekly capacity" and "t/wk".
func (p phrase) period() string {
	if period := first(spanMeasures, p.isPer); period != "" {
		return period
	}
	return first(periodMeasures, p.has)
}

// flowPeriod is period for the header of an amount, which may also be "Avg month" or "FY26 forecast".
func (p phrase) flowPeriod() string {
	if period := p.period(); period != "" {
		return period
	}
	if span := first(spanMeasures, p.isSpanOfAmount); span != "" {
		return span
	}
	for i, word := range p {
		if year, isFiscal := strings.CutPrefix(word, "fy"); isFiscal && (year == "" || allDigits(year)) {
			return "year"
		} else if i+1 < len(p) && isOneOf(word, averageWords) && len(p[i+1]) > 1 && isOneOf(p[i+1], spanWords) {
			return first(spanMeasures, p[i+1:i+2].has)
		}
	}
	return ""
}

// isSpanOfAmount reports whether p is one of some spans beside nothing but words for an amount: "Year (t)", "Month total".
func (p phrase) isSpanOfAmount(spans string) bool {
	rest := slices.DeleteFunc(slices.Clone(p), func(word string) bool { return len(word) > 1 && isOneOf(word, spans) })
	return len(rest) == len(p)-1 && len(rest) > 0 && rest.only(unitWords+" "+volumeWords+" demand total full")
}

// unit returns what p counts: "pallets" for "Pallets per truck".
func (p phrase) unit() string {
	var counted, sized phrase // the second has the "lb" of "Cases (10 lb)"
	for i, word := range p {
		switch {
		case p.followsPer(i):
		case i > 0 && allDigits(p[i-1]):
			sized = append(sized, word)
		default:
			counted = append(counted, word)
		}
	}
	if unit := first(unitMeasures, counted.has); unit != "" && unit != anyUnit && unit != "loads" {
		return unit
	}
	return first(unitMeasures, append(counted, sized...).has)
}

func (p phrase) currency() string { return first(currencyMeasures, p.has) }

// multiple returns the power of ten in which p counts: 3 for "Capex (k€)" and "cases ('000)", and -2 for cents.
func (p phrase) multiple() int {
	_, p = p.perCount()
	switch money := p.currency() != ""; {
	case p.has("billion"):
		return 9
	case p.has("crore cr") && (money || p.has("crore")):
		return 7
	case p.has("million mio mn musd meur") || money && p.has("m mm") && !p.isPer("m"):
		return 6
	case p.has("lakh"):
		return 5
	case p.has("thousand tsd 000 1000 k kusd keur teur kgbp") && !p.isPer("thousand 1000 1"):
		return 3
	case p.has("cent eurocent") && !p.isPer("cent"):
		return -2
	}
	return 0
}
