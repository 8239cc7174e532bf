package table

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// A forecast has a column for each month, or a row for each customer and month. Its months become seasons.

// monthNames has the first letters of each month's names in the languages of the vocabulary.
var monthNames = []string{
	"jan ene", "feb fev", "mar mrz mae", "apr abr avr", "may mai", "jun juin", "jul juil", "aug ago aou", "sep set",
	"oct okt", "nov", "dec dez dic",
}

// monthIn returns the month that a header or a cell names, counted from January of the year 0.
func monthIn(text string) (month int, ok bool) {
	for _, layout := range []string{time.DateOnly, "2006-01", "2006/01", "01/2006", "01.2006"} {
		if at, err := time.Parse(layout, text); err == nil {
			return 12*at.Year() + int(at.Month()) - 1, true
		}
	}
	all, digits := words(text), strings.TrimFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	if len(all) != 1 || len(all[0]) > len("septiembre") || !allDigits(digits) || all[0] == "market" ||
		all[0] == "margin" {
		return 0, false
	}
	month = slices.IndexFunc(monthNames, func(starts string) bool {
		return slices.ContainsFunc(
			strings.Fields(starts),
			func(start string) bool { return strings.HasPrefix(all[0], start) },
		)
	})
	year, _ := strconv.Atoi(digits) // 0 if it has none
	return 12*year + month, month >= 0
}

// A forecast is where the figures lie in a sheet.
type forecast struct {
	header  int
	months  []int // the columns that are headed by months, if it is wide
	month   int   // else the column of the months
	amounts int   // and that of the amounts
}

// forecastIn finds one with at least three months.
func forecastIn(s *sheet) (f forecast, ok bool) {
	const fewest, top = 3, 10
	for i, row := range s.Rows[:min(len(s.Rows), top)] {
		f = forecast{header: i, month: -1, amounts: -1}
		distinct := map[int]bool{}
		for j, c := range row.Cells {
			text := names.Clean(c.Text)
			if c.Kind != grid.Text {
				continue
			}
			if month, isMonth := monthIn(text); isMonth {
				f.months, distinct[month] = append(f.months, j), true
			} else if p := phraseOf(text); p.has("month") && p.only("month forecast") && p.per() == nil {
				f.month = j
			} else if p.has("demand forecast "+volumeWords) || p.unit() != "" {
				f.amounts = j
			}
		}
		if len(distinct) >= fewest && len(distinct) == len(f.months) && f.months[0] > 0 {
			return f, true
		}
		if f.months = nil; f.month >= 0 && f.amounts >= 0 && len(s.Rows) > i+fewest {
			_, ok = monthIn(names.Clean(s.Rows[i+1].Cell(f.month).Text))
			return f, ok
		}
	}
	return f, false
}

// assignForecast gives the role to a sheet of demands by month, unless a sheet has a demand for the usual period too.
func (w *workbook) assignForecast() {
	for _, s := range w.sheets {
		isDemand := s.title.has("forecast demand") || siteKindOf(s.title) == sinkSite
		if s.role != "" && s.role != "demand" || s.Hidden || w.whole || s.title.has(asideWords+" history actual") ||
			!isDemand && !s.given {
			continue
		}
		f, ok := forecastIn(s)
		if !ok {
			continue
		}
		usual := w.on(s.Name).heading(siteSchema(false), s.Rows[f.header]).byKey["demand"]
		if usual == nil || f.months == nil || usual.phrase.has("total") {
			s.role = "forecast"
			w.company = true
			return
		}
	}
}

// openForecast returns the table of a forecast, with a column of amounts for each month if it is wide.
func (w *workbook) openForecast(s *sheet) (t *table, f forecast, amounts []*column) {
	s.WorkOut()
	f, ok := forecastIn(s)
	at := w.locateSites(s)
	if !ok || at.header < 0 {
		w.Log.Addf(
			fault.Place{Source: w.source(s)},
			"a forecast needs the {sinks}' names as the {routes} spell them, and a column for each month or one of months",
		)
		return nil, f, nil
	}
	at.header = f.header
	if t = w.on(s.Name).openAt(siteSchema(false), s.Sheet, w.source(s), at); t == nil {
		return nil, f, nil
	}
	t.reject(func(c *column) bool { return c.key != "id" && c.key != "commodity" })
	(&siteTable{table: t}).keepSites(w)
	indexes := f.months
	if indexes == nil {
		indexes = []int{f.amounts}
		t.columns = append(
			t.columns,
			&column{field: field{key: "month", kind: schema.Name}, index: f.month, header: t.header.Cell(f.month).Text},
		)
	}
	for _, j := range indexes {
		header := names.Clean(t.header.Cell(j).Text)
		amounts = append(amounts, &column{field: demandField, index: j, header: header, phrase: phraseOf(header)})
	}
	t.columns = append(t.columns, amounts...)
	return t, f, amounts
}

// readForecast makes the first twelve months seasons. A sink that has no usual demand gets their mean.
func (w *workbook) readForecast(s *sheet) bool {
	t, f, amounts := w.openForecast(s)
	if t == nil {
		return false
	}
	period := cmp.Or(w.Period, w.doc.TextOf("period"), w.period.says)
	length := spansIn(period, "month")
	if length == nil || period == "year" || period == "quarter" {
		t.stop(
			nil,
			"a forecast by month needs to know what the capacities count in (give {--period} day, week or month)",
		)
		return false
	}
	t.survey()
	t.agreeOnForecastUnit(s, f, amounts)
	var months numbering[int]
	var seasons []tree.Node
	for _, row := range t.rows {
		for _, c := range amounts {
			label := c.header
			if f.months == nil {
				label = names.Clean(row.Cell(f.month).Text)
			}
			month, isMonth := monthIn(label)
			if !isMonth {
				t.stopAt(t.place(row, nil), "%q is no month (write it like Jan-27 or 2027-01)", label)
				continue
			}
			i := int(months.of(month, func(m int) int { return m }))
			if i == len(seasons) {
				season := item{Node: tree.NewMap("").Placed(t.place(t.header, nil))}
				season.set("id", time.Month(month%12 + 1).String()[:3])
				season.set("periods", decimal(length))
				seasons = append(seasons, season.Node)
			}
			t.addForecast(&w.doc, &seasons[i], row, c, length)
		}
	}
	seasons = t.firstYear(seasons, months.values)
	w.addUsualDemands(seasons)
	w.doc.Extend("seasons", seasons...)
	t.assume("each month is a season of %s %ss, and its demand is spread evenly over them", decimal(length), period)
	t.conclude("forecast")
	return !t.unreadable
}

// agreeOnForecastUnit converts a forecast whose title or header names another unit than the network's.
func (t *table) agreeOnForecastUnit(s *sheet, f forecast, amounts []*column) {
	said := slices.Concat(s.title, amounts[0].phrase)
	for _, row := range s.Rows[:f.header] {
		said = append(said, phraseOf(firstText(row))...)
	}
	for _, c := range amounts {
		if power := said.multiple(); power > 0 {
			c.multiply(powerOfTen(power))
		}
		switch own := said.unit(); {
		case own == "" || own == anyUnit || t.unit.says == "" || t.unit.says == anyUnit:
		case unitsIn(t.unit.says, own) != nil:
			c.multiply(unitsIn(t.unit.says, own))
		default:
			t.stop(nil, "this forecast counts in %s, but %v in %s (convert one of them)", own, t.unit, t.unit.says)
		}
	}
}

// addForecast adds one cell to a season's demands. Products are added up, unless the scenario has commodities.
func (t *table) addForecast(doc, season *tree.Node, row grid.Row, c *column, periods *big.Rat) {
	amount, _ := t.value(row, c)
	text := cmp.Or(amount.Text, "0")
	if value := ratio(text); value != nil {
		each, _ := value.Quo(value, periods).Float64()
		text = wording.Significant(each, 5)
	}
	sinks := mappingOf(season, "demand", season.At)
	if product := t.byKey["commodity"]; doc.Get("commodities") != nil {
		sinks = mappingOf(sinks, nameIn(product.text(row)), season.At)
	}
	name := nameIn(t.byKey["id"].text(row))
	if known := sinks.Get(name); known != nil {
		known.Text = sum(known.Text, text)
	} else {
		sinks.Add(tree.NewText(name, text).Placed(t.place(row, c)))
	}
}

// firstYear returns the first twelve seasons: in order of time if they name their years, and else in the file's.
func (t *table) firstYear(seasons []tree.Node, months []int) []tree.Node {
	if len(months) > 0 && slices.Min(months) >= 12 {
		ordered := make([]tree.Node, len(seasons))
		for i, month := range slices.Sorted(slices.Values(months)) {
			ordered[i] = seasons[slices.Index(months, month)]
		}
		seasons = ordered
	}
	if len(seasons) != 12 {
		t.doubt(
			t.place(t.header, nil),
			"the forecast has %d months, and the first %d stand for the year",
			len(seasons),
			min(12, len(seasons)),
		)
	}
	return seasons[:min(12, len(seasons))]
}

func (w *workbook) addUsualDemands(seasons []tree.Node) {
	if w.doc.Get("commodities") != nil || len(seasons) == 0 {
		return
	}
	totals := map[string]string{}
	var sinks []tree.Node
	for _, season := range seasons {
		for _, sink := range season.ItemsOf("demand") {
			if totals[sink.Key] == "" {
				sinks = append(sinks, sink)
			}
			totals[sink.Key] = sum(cmp.Or(totals[sink.Key], "0"), sink.Text)
		}
	}
	usual := mappingOf(&w.doc, "sinks", seasons[0].At)
	known := map[string]bool{}
	for _, sink := range usual.Items {
		known[sink.Key] = true
	}
	for _, sink := range sinks {
		if !known[sink.Key] {
			sink.Text = product(totals[sink.Key], decimal(big.NewRat(1, int64(len(seasons)))))
			if mean, err := strconv.ParseFloat(sink.Text, 64); err == nil {
				sink.Text = wording.Significant(mean, 5)
			}
			usual.Add(sink)
		}
	}
}
