package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
)

// A workbook's titles and headers say two things that no one column does: its own word for the goods, and for how much
// of the year it runs.

// topRows is how far down a sheet they are looked for.
const topRows = 40

// eachText calls visit for each text near the top of the sheets that may be read.
func (w *workbook) eachText(visit func(s *sheet, row grid.Row, text string)) {
	for _, s := range w.sheets {
		if s.Hidden || s.title.has(asideWords) || s.role == "ignore" {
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

// learnUnit finds a unit of goods that the vocabulary lacks, such as "trolleys". Headers on two sheets count it for each
// vehicle or period, and one of them does so for each vehicle or in brackets.
func (w *workbook) learnUnit() {
	known := strings.Join([]string{
		unitWords, moneyWords, incomeWords, vehicleWords, lengthWords, shareWords, spanWords, capacityWords, ceilingWords,
		volumeWords, placeWords, "demand output delivery order drop stop thousand million",
	}, " ")
	sheets, isTelling := map[string][]*sheet{}, map[string]bool{}
	w.eachText(func(s *sheet, _ grid.Row, text string) {
		p := phraseOf(text)
		for i := 0; i+2 < len(p); i++ {
			word := p[i : i+1]
			if p[i+1] != "per" || !isOneOf(p[i+2], vehicleWords+" "+spanWords) || len(p[i]) < 3 || word.has(known) ||
				word.currency() != "" || isFigure(grid.Cell{Text: p[i]}) {
				continue
			}
			_, inBrackets, _ := strings.Cut(text, "(")
			isTelling[p[i]] = isTelling[p[i]] || isOneOf(p[i+2], vehicleWords) || phraseOf(inBrackets).has(p[i])
			if !slices.Contains(sheets[p[i]], s) {
				sheets[p[i]] = append(sheets[p[i]], s)
			}
			if isTelling[p[i]] && len(sheets[p[i]]) > 1 && w.ownUnit == "" {
				w.ownUnit = p[i]
			}
		}
	})
}

// askForWorkingPeriods points out a note such as "312 days a year" or "a season of 36 weeks".
func (w *workbook) askForWorkingPeriods() {
	period := cmp.Or(w.Period, w.period.says)
	if w.WorkingPeriods > 0 || w.doc.Get("working_periods") != nil || !w.company || !isOneOf(period, "day week") {
		return
	}
	isAsked := false
	w.eachText(func(s *sheet, row grid.Row, text string) {
		count := workingPeriodsIn(sentenceOf(text), period)
		if isAsked || 2*int64(count) < perYear[period] || int64(count) >= perYear[period] {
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
		if isWorking || rest[:min(len(rest), 3)].isPer("year yr annum") || p.has("season campaign") {
			return count
		}
	}
	return 0
}
