package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
)

// A shipmentLog keeps the rows of a log, each in a few numbers.
type shipmentLog struct {
	*table
	shipments []shipment
	lanes     numbering[logLane]
	dates     numbering[string]
	products  numbering[string]
	outcomes  map[string]outcome // by a cell's text

	unpriced, unusable problem // the rows without a cost, and those that are left out

	period      string
	labels      []string // of the periods that the log covers in full
	ofDate      []int    // the period of each date, or -1
	byRoute     []laneSums
	hasRefusals bool
}

type logLane struct{ from, to, carrier, mode string }

type shipment struct {
	lane, date, product int32
	isRefused           bool
	onTime              outcome
	quantity, cost      float64 // the cost is NaN where there is none
}

// An outcome is what a cell says of a tender or a delivery.
type outcome uint8

const (
	unsaid outcome = iota
	good
	bad
	void // the shipment never was
)

// A numbering gives each value a number, in the order in which they come.
type numbering[T comparable] struct {
	values []T
	index  map[T]int32
}

func (n *numbering[T]) of(value T, keep func(T) T) int32 {
	i, isKnown := n.index[value]
	if !isKnown {
		if n.index == nil {
			n.index = map[T]int32{}
		}
		i, value = int32(len(n.values)), keep(value)
		n.index[value], n.values = i, append(n.values, value)
	}
	return i
}

// A problem counts the rows that have it, and remembers the first.
type problem struct {
	rows    int
	line    int32
	example string
}

func (p *problem) note(row grid.Row, text string) {
	if p.rows++; p.rows == 1 {
		p.line, p.example = row.Line, text
	}
}

// openLog settles the columns of a log, and adds its first rows. It returns nil after a fault.
func (r *Reader) openLog(sheet grid.Sheet, source fault.Source, header int) *shipmentLog {
	sheet.WorkOut()
	var rest []grid.Row
	if cut := header + 1 + surveyRows; header >= 0 && cut < len(sheet.Rows) {
		sheet.Rows, rest = sheet.Rows[:cut], sheet.Rows[cut:]
	}
	t := r.openAt(logSchema(), sheet, source, spot{header: header})
	if t == nil {
		return nil
	}
	log := &shipmentLog{table: t, outcomes: map[string]outcome{}}
	t.reject(func(c *column) bool { return c.rank != mapped && !log.fits(c) })
	for _, key := range logSchema().required[0] {
		if t.byKey[key] == nil {
			t.stop(
				nil,
				"no column of this log holds the %s of each shipment<< (name it with {--column} %s=HEADER)>>", key, key)
			return nil
		}
	}
	for _, pair := range t.rivals {
		t.assume("%q gives the %s, and not %q<< (for that, pass %s)>>",
			pair[0].header, pair[0].key, pair[1].header, t.remedy(pair[1].key, pair[1].header))
	}
	r.company = true
	t.scaleColumns()
	t.survey()
	t.mark = cmp.Or(t.mark, '.')
	for _, row := range slices.Concat(t.rows, rest) {
		log.add(row)
	}
	return log
}

// fits reports whether nearly all the first cells of a column are what its header suggests.
func (log *shipmentLog) fits(c *column) bool {
	var test func(row grid.Row) bool
	switch c.key {
	case "date":
		test = func(row grid.Row) bool { return layoutsOf(c.text(row)) != nil }
	case "accepted", "on_time", "late":
		test = func(row grid.Row) bool { return !c.filled(row) || log.outcomeIn(row, c) != unsaid }
	case "quantity", "cost":
		p := log.profile(c)
		return 3*p.numbers > p.filled
	default:
		return true
	}
	const sample = 50
	rows, fitting := log.rows[:min(len(log.rows), sample)], 0
	for _, row := range rows {
		if test(row) {
			fitting++
		}
	}
	return 10*fitting >= 7*len(rows)
}

func (log *shipmentLog) outcomeIn(row grid.Row, c *column) outcome {
	if !c.filled(row) {
		return unsaid
	}
	text := c.text(row)
	o, isKnown := log.outcomes[text]
	if isKnown {
		return o
	}
	switch p, answer := phraseOf(log.meaning(text)), switchIn(log.meaning(text)); {
	case answer == "false" || p.has("rejected reject refused declined decline closed timeout timedout late delayed not no"):
		o = bad
	case answer == "true" || p.has("accepted accept delivered shipped completed covered booked intransit ontime early"):
		o = good
	case p.has("cancelled canceled void ignore"):
		o = void
	}
	log.outcomes[strings.Clone(text)] = o
	return o
}

// figure returns a number of a row, or NaN.
func (log *shipmentLog) figure(row grid.Row, c *column) float64 {
	if c == nil {
		return math.NaN()
	}
	number, r := c.text(row), eitherMark
	if row.Cell(c.index).Kind == grid.Text {
		typed, _, _ := bare(number, c.kind)
		number, r = parseNumber(typed, log.mark)
	}
	value, err := strconv.ParseFloat(number, 64)
	if r == notANumber || err != nil || value < 0 || value > 1e15 {
		return math.NaN()
	}
	if c.scale != nil {
		scale, _ := c.scale.Float64()
		value *= scale
	}
	return value
}

func (log *shipmentLog) add(row grid.Row) {
	name := func(key string) string { return nameIn(log.byKey[key].text(row)) }
	lane := logLane{name("from"), name("to"), name("carrier"), name("mode")}
	s := shipment{quantity: log.figure(row, log.byKey["quantity"]), cost: log.figure(row, log.byKey["cost"])}
	tender := log.outcomeIn(row, log.byKey["accepted"])
	if c := log.byKey["accepted"]; tender == unsaid && c.filled(row) && lane.from != "" && !log.repeatsHeader(row) {
		word := c.text(row)
		log.stopAt(
			log.place(row, c),
			"%q under %q is not known<< (say what it means with %s)>>",
			word,
			c.header,
			wording.AnyOf([]wording.Message{
				wording.Offer("“"+word+"” was carried", "value", word+"=yes"),
				wording.Offer("“"+word+"” was refused", "value", word+"=no"),
				wording.Offer("“"+word+"” is left out", "value", word+"=ignore"),
			}),
		)
	}
	if lane.from == "" || lane.to == "" || lane.from == lane.to || !(s.quantity > 0) || tender == void {
		if _, distinct := summary(row); distinct > 1 && !log.isTotal(row) && !log.repeatsHeader(row) {
			log.unusable.note(row, "")
		}
		return
	}
	s.isRefused = tender == bad
	s.onTime = log.outcomeIn(row, log.byKey["on_time"])
	if late := log.outcomeIn(row, log.byKey["late"]); late == good || late == bad {
		s.onTime = good + bad - late
	}
	if c := log.byKey["cost"]; c != nil && !s.isRefused && math.IsNaN(s.cost) {
		log.unpriced.note(row, strings.Clone(c.text(row)))
	}
	s.lane = log.lanes.of(lane, func(l logLane) logLane { return l })
	s.date = log.dates.of(name("date"), strings.Clone)
	s.product = log.products.of(name("commodity"), strings.Clone)
	log.shipments = append(log.shipments, s)
}

// days returns each of the log's dates as a day, or the zero time. Where the day or the month could come first, it
// takes the reading under which more are dates, and then the one that puts them closest together.
func (log *shipmentLog) days() (best []time.Time) {
	const sample = 20
	var layouts []string
	for _, text := range log.dates.values[:min(len(log.dates.values), sample)] {
		layouts = append(layouts, layoutsOf(text)...)
	}
	slices.Sort(layouts)
	best = make([]time.Time, len(log.dates.values))
	var least []int64
	for _, layout := range slices.Compact(layouts) {
		days, unread := make([]time.Time, len(best)), int64(0)
		first, last := int64(math.MaxInt64), int64(math.MinInt64)
		for i, text := range log.dates.values {
			at, err := time.Parse(layout, text)
			if err != nil && strings.Contains(layout, ":") != strings.Contains(text, ":") { // midnight has no clock
				if others := layoutsOf(text); len(others) == 1 {
					at, err = time.Parse(others[0], text)
				}
			}
			if err != nil {
				unread++
				continue
			}
			days[i] = time.Date(at.Year(), at.Month(), at.Day(), 0, 0, 0, 0, time.UTC)
			first, last = min(first, at.Unix()), max(last, at.Unix())
		}
		if score := []int64{unread, last - first}; least == nil || slices.Compare(score, least) < 0 {
			best, least = days, score
		}
	}
	return best
}

// startOf returns the first day of the period that holds a day. Weeks start on Monday.
func startOf(day time.Time, period string) time.Time {
	switch period {
	case "week":
		return day.AddDate(0, 0, -(int(day.Weekday())+6)%7)
	case "month":
		return day.AddDate(0, 0, 1-day.Day())
	case "year":
		return day.AddDate(0, 0, 1-day.YearDay())
	}
	return day
}

func nextPeriod(start time.Time, period string) time.Time {
	step := map[string][3]int{"day": {0, 0, 1}, "week": {0, 0, 7}, "month": {0, 1, 0}, "year": {1, 0, 0}}[period]
	return start.AddDate(step[0], step[1], step[2])
}

// findPeriods numbers the periods that the log covers in full: on all the days of the week on which it ever ships.
func (log *shipmentLog) findPeriods() {
	days := log.days()
	log.ofDate = slices.Repeat([]int{-1}, len(days))
	known := slices.DeleteFunc(slices.Clone(days), time.Time.IsZero)
	if len(known) == 0 {
		return
	}
	var isWorked [7]bool
	for _, day := range known {
		isWorked[day.Weekday()] = true
	}
	worksIn := func(from, until time.Time) bool {
		for day := from; day.Before(until); day = day.AddDate(0, 0, 1) {
			if isWorked[day.Weekday()] && day.YearDay() > 1 {
				return true
			}
		}
		return false
	}
	first, last := slices.MinFunc(known, time.Time.Compare), slices.MaxFunc(known, time.Time.Compare)
	start, end := startOf(first, log.period), nextPeriod(startOf(last, log.period), log.period)
	if worksIn(start, first) {
		start = nextPeriod(start, log.period)
	}
	if worksIn(last.AddDate(0, 0, 1), end) {
		end = startOf(last, log.period)
	}
	index := map[time.Time]int{}
	for ; start.Before(end); start = nextPeriod(start, log.period) {
		index[start] = len(log.labels)
		log.labels = append(log.labels, start.Format(time.DateOnly))
	}
	for i, day := range days {
		if period, isFull := index[startOf(day, log.period)]; isFull {
			log.ofDate[i] = period
		}
	}
}
