package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/surelane/surelane/scenario/internal/fault"
)

// dateLayouts are the ways in which a date may be written, and clockLayouts those of a time of day after it.
var (
	dateLayouts = strings.Split(
		"2006-01-02|2006/1/2|20060102|2.1.2006|2.1.06|2/1/2006|1/2/2006|2/1/06|1/2/06|2-1-2006|1-2-2006|"+
			"2-Jan-2006|2-Jan-06|2 Jan 2006|2 January 2006|Jan 2, 2006|January 2, 2006|2006 1 2|"+
			"2006-01|Jan 2006|Jan-06|Jan 06|Jan-2006|January 2006|2006 Jan|2006 January",
		"|",
	)
	clockLayouts = strings.Split(
		"| 15:04:05| 15:04|T15:04:05|T15:04|T15:04:05Z07:00| 15:04:05Z07:00|T15:04:05Z0700| 15:04:05Z0700|"+
			" 15:04:05Z07| 15:04:05 Z0700| 15:04:05 Z07:00| 15:04:05 MST|T15:04Z07:00| 15:04Z07:00| 3:04 PM| 3:04:05 PM",
		"|",
	)
)

// layoutsOf returns those by which a text is a date.
func layoutsOf(text string) (layouts []string) {
	clocks := clockLayouts
	if !strings.Contains(text, ":") {
		clocks = clocks[:1]
	}
	for _, date := range dateLayouts {
		for _, clock := range clocks {
			if _, err := time.Parse(date+clock, text); err == nil {
				layouts = append(layouts, date+clock)
				break
			}
		}
	}
	return layouts
}

const secondsPerDay = 24 * 60 * 60

// datesOf returns the labels as Unix times, or nil if some is no date. Where they could have the day or the month
// first, it takes the reading that leaves the fewest gaps, and then the one that puts them closest together.
func datesOf(labels []string) (best []int64) {
	var least [2]int64
	for _, layout := range layoutsOf(labels[0]) {
		var times []int64
		for _, label := range labels {
			date, err := time.Parse(layout, label)
			if err != nil {
				break
			}
			times = append(times, date.Unix())
		}
		if len(times) < len(labels) {
			continue
		}
		sorted := slices.Compact(slices.Sorted(slices.Values(times)))
		missing, _ := gapsAmong(sorted, true)
		if score := [2]int64{missing, sorted[len(sorted)-1] - sorted[0]}; best == nil ||
			slices.Compare(score[:], least[:]) < 0 {
			best, least = times, score
		}
	}
	return best
}

// numbersOf returns the numbers in labels such as "7", "W07", "2026-W07" and "Q1 25", or nil if their order is not
// certain. A year counts for 1000, so that it comes first wherever it stands.
func numbersOf(labels []string) []int64 {
	numbers := make([]int64, len(labels))
	for i, label := range labels {
		parts := strings.FieldsFunc(label, func(r rune) bool { return r < '0' || r > '9' })
		if len(parts) == 0 || len(parts) > 2 || len(parts) == 2 && !putYearFirst(label, parts) {
			return nil
		}
		for _, part := range parts {
			n, err := strconv.ParseInt(part, 10, 32)
			if err != nil {
				return nil
			}
			numbers[i] = 1000*numbers[i] + n
		}
	}
	if passesNewYear(numbers) {
		return nil
	}
	return numbers
}

// putYearFirst orders the two numbers of a label, and reports false if it cannot tell which is the year.
func putYearFirst(label string, parts []string) bool {
	before, after, _ := strings.Cut(strings.ToLower(label), parts[0])
	between, _, _ := strings.Cut(after, parts[1])
	namesPart := func(text string) bool { return isOneOf(squeeze(text), "w wk week kw cw q p m s period month") }
	switch {
	case len(parts[0]) == 4:
	case len(parts[1]) == 4, namesPart(before) && !namesPart(between) && !hasWord(between, "d day"):
		slices.Reverse(parts)
	case !namesPart(between):
		return false
	default:
		return !namesPart(before)
	}
	return true
}

// passesNewYear reports whether some weeks or months rise, start again once, and end below where they began.
func passesNewYear(numbers []int64) bool {
	drops := 0
	for i := 1; i < len(numbers); i++ {
		if numbers[i] < numbers[i-1] {
			drops++
		}
	}
	last := slices.Max(numbers)
	return drops == 1 && numbers[len(numbers)-1] < numbers[0] &&
		(last == 12 || last >= 50 && last <= 53 || last == 365 || last == 366)
}

// orderPeriods sorts the periods by time where their labels tell it, and warns of gaps among them.
func (rec *recorder) orderPeriods() {
	if !rec.Dated || len(rec.Periods) < 2 {
		return
	}
	times := datesOf(rec.Periods)
	isDate := times != nil
	if !isDate {
		times = numbersOf(rec.Periods)
	}
	order := make([]int32, len(times))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(times[a], times[b]) })
	labels := make([]string, len(order))
	sorted := make([]int64, len(order))
	rank := make([]int32, len(order))
	for i, old := range order {
		labels[i] = rec.Periods[old]
		sorted[i] = times[old]
		rank[old] = int32(i)
	}
	hasTies := len(slices.Compact(slices.Clone(sorted))) < len(sorted) // as in "Jan 5" and "Feb 5"
	if times == nil || hasTies {                                       // the file's order is the better guide
		return
	}
	rec.Periods = labels
	for _, s := range rec.Series {
		for i := range s.Records {
			s.Records[i].Period = rank[s.Records[i].Period]
		}
	}
	rec.warnOfGaps(sorted, isDate)
}

// gapsAmong counts the periods that some rising times lack, and returns the index before the first. Weekends do not
// count where none is recorded.
func gapsAmong(times []int64, isDate bool) (missing int64, first int) {
	if len(times) < 2 {
		return 0, -1
	}
	steps := make([]int64, len(times)-1)
	for i := range steps {
		steps[i] = times[i+1] - times[i]
	}
	usual := slices.Sorted(slices.Values(steps))[(len(steps)-1)/2]
	var worked [7]bool
	for _, t := range times {
		worked[time.Unix(t, 0).UTC().Weekday()] = true
	}
	first = -1
	for i, step := range steps {
		lacking := max(0, (step+usual/2)/usual-1) // months differ in length
		switch {
		case !isDate && (times[i]/1000 != times[i+1]/1000 && times[i] > 1e4 || times[i] > 1e5 && times[i]/100 != times[i+1]/100):
			lacking = 0 // a new year
		case isDate && usual == secondsPerDay:
			for day := times[i] + usual; day < times[i+1]; day += usual {
				weekday := time.Unix(day, 0).UTC().Weekday()
				if !worked[weekday] && (weekday == time.Saturday || weekday == time.Sunday) {
					lacking--
				}
			}
		}
		missing += max(0, lacking)
		if lacking > 0 && first < 0 {
			first = i
		}
	}
	return missing, first
}

func (rec *recorder) warnOfGaps(times []int64, isDate bool) {
	if missing, first := gapsAmong(times, isDate); first >= 0 {
		rec.Log.Warnf(
			fault.Place{Source: rec.source},
			"%d periods are missing from the calendar, the first between %s and %s (if nothing ran in them, add rows with 0, or the {routes} look too reliable)",
			missing,
			rec.Periods[first],
			rec.Periods[first+1],
		)
	}
}
