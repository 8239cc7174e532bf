package table

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// A workbook's titles and headers say things that no one column does: its own word for the goods, what a vehicle
// carries, and for how much of the year it runs.

// topRows is how far down a sheet they are looked for.
const topRows = 40

// eachText calls visit for each text near the top of the sheets that may be read.
func (w *workbook) eachText(visit func(s *sheet, row grid.Row, text string)) {
	for _, s := range w.sheets {
		if s.Hidden || s.title.has(asideWords) && !s.title.has("summary") || s.role == "ignore" {
			continue
		}
		for _, row := range s.Rows[:min(len(s.Rows), topRows)] {
			for _, c := range row.Cells {
				if c.Kind == grid.Text && c.Text != "" {
					visit(s, row, c.Text)
				}
			}
		}
	}
}

// learnUnit finds a unit of goods that the vocabulary lacks, such as "trolleys". One header prices it, or counts it
// for each vehicle or in brackets for each period, and another sheet has it too.
func (w *workbook) learnUnit() {
	known := strings.Join([]string{
		unitWords, moneyWords, incomeWords, vehicleWords, lengthWords, shareWords, spanWords, capacityWords, ceilingWords,
		volumeWords, placeWords, "demand output delivery order drop stop thousand million surcharge toll fuel allin",
	}, " ")
	var counted []string
	firstSheet, isShared := map[string]*sheet{}, map[string]bool{}
	isPayload := func(c grid.Cell) bool {
		p := phraseOf(c.Text)
		return isPerVehicle(p) && p.unit() != "" && p.unit() != "loads" && p.unit() != anyUnit
	}
	w.eachText(func(s *sheet, row grid.Row, text string) {
		p := phraseOf(text)
		for i, word := range p {
			firstSheet[word] = cmp.Or(firstSheet[word], s)
			isShared[word] = isShared[word] || firstSheet[word] != s
			if p.followsPer(i) && p[:i].currency() != "" && len(word) > 3 && !p[i:i+1].has(known+" season") {
				counted = append(counted, word)
			}
			if i+2 >= len(p) || p[i+1] != "per" || len(word) < 3 || p[i:i+1].has(known) || p[i:i+1].currency() != "" {
				continue
			}
			_, inBrackets, _ := strings.Cut(text, "(")
			beside := row.Cells[:min(len(row.Cells), mostRearranged)]
			// Beside "Pallets per load", any other word for each load is no unit of goods.
			isCounted := isOneOf(p[i+2], vehicleWords) && !slices.ContainsFunc(beside, isPayload) ||
				isOneOf(p[i+2], spanWords) && phraseOf(inBrackets).has(word)
			if isCounted && !isFigure(grid.Cell{Text: word}) {
				counted = append(counted, word)
			}
		}
	})
	if at := slices.IndexFunc(counted, func(word string) bool { return isShared[word] }); at >= 0 {
		w.ownUnit = counted[at]
	}
}

// plural returns an English noun's.
func plural(noun string) string {
	switch {
	case singular(noun+"es") == noun:
		return noun + "es"
	case strings.HasSuffix(noun, "y") && !strings.ContainsAny(noun[len(noun)-2:], "aeou"):
		return noun[:len(noun)-1] + "ies"
	}
	return noun + "s"
}

// loadSentence matches the likes of "One lorry = 16 MT".
var loadSentence = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\pL+) (?:=|is|holds|carries) (\d+(?:\.\d{1,2})?) (\pL+)`)
})

// learnLoad finds a line such as "Trailer payload (t): 21", if there is just one.
func (w *workbook) learnLoad() {
	var loads []string
	w.eachText(func(_ *sheet, row grid.Row, text string) {
		figures := slices.DeleteFunc(slices.Clone(row.Cells), func(c grid.Cell) bool { return c.Kind != grid.Number })
		label, _ := summary(row)
		if p := phraseOf(text); len(figures) == 1 && label == names.Clean(text) && isPerVehicle(p) && isQuantity(p) &&
			(p.unit() != "" || p.has("payload")) && !p.has(lengthWords) {
			loads = append(loads, figures[0].Text)
		}
		if found := loadSentence().FindStringSubmatch(text); found != nil && phraseOf(found[1]).has(vehicleWords) &&
			!isOneOf(phraseOf(found[3]).unit(), "loads") &&
			(phraseOf(found[3]).unit() != "" || phraseOf(found[3]).has(w.ownUnit)) {
			loads = append(loads, found[2])
		}
	})
	if len(slices.Compact(loads)) == 1 && cmp.Or(ratio(loads[0]), new(big.Rat)).Sign() > 0 {
		w.statedLoad = loads[0]
	}
}

// askForWorkingPeriods points out a note such as "312 days a year" or "a season of 36 weeks".
func (w *workbook) askForWorkingPeriods() {
	period := cmp.Or(w.Period, w.period.says)
	if w.WorkingPeriods > 0 || w.doc.Get("working_periods") != nil || !w.company || !isOneOf(period, "day week") {
		return
	}
	const shortestYear = 5 // a fifth of one, at least
	isAsked := false
	w.eachText(func(s *sheet, row grid.Row, text string) {
		if label, _ := summary(row); label == names.Clean(text) { // whose figure may stand beside it
			if at := slices.IndexFunc(row.Cells, func(c grid.Cell) bool { return c.Kind == grid.Number }); at >= 0 {
				text = row.Cells[at].Text + " " + text
			}
		}
		count := workingPeriodsIn(sentenceOf(text), period)
		if isAsked || shortestYear*int64(count) < perYear[period] || int64(count) >= perYear[period] {
			return
		}
		isAsked = true
		offer := func(count int64) wording.Message {
			n := strconv.FormatInt(count, 10)
			return wording.Offer("A year has "+n+" "+period+"s", "working-periods", n)
		}
		const message = "this speaks of %d %ss, while yearly figures count %d"
		if at := (fault.Place{Source: w.source(s), Line: row.Line}); w.Strict {
			w.Log.Addf(at, message+"<< (pass %s or %s)>>", count, period, perYear[period],
				offer(int64(count)), offer(perYear[period]))
		} else {
			w.Log.Warnf(at, message+"<< (to count fewer, pass %s)>>", count, period, perYear[period], offer(int64(count)))
		}
	})
}

// workingPeriodsIn returns the number of periods that a sentence gives to a year or a season, or 0.
func workingPeriodsIn(p phrase, period string) int {
	const working = "working operating trading production delivery shipping"
	for i, word := range p {
		count, err := strconv.Atoi(word)
		rest := p[i+1:]
		isWorking := len(rest) > 0 && isOneOf(rest[0], working)
		if isWorking {
			rest = rest[1:]
		}
		if err != nil || len(rest) == 0 || rest[0] != period {
			continue
		}
		if isWorking || rest[:min(len(rest), 5)].isPer("year yr annum") || p.has("season campaign") {
			return count
		}
	}
	return 0
}
