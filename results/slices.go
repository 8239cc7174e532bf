package results

import (
	"cmp"
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
)

// A slice is the part of a result that belongs to one season or one commodity.
type slice struct {
	id                               string
	demand                           float64
	reliability, fillRate, shortfall document.Cell // blank where the result has none
}

// A slicing is a way to split results.
type slicing struct {
	table, key, noun string
	of               func(evaluate.Result) []slice
	// inOrder says that the slices follow each other in time.
	inOrder bool
}

var slicings = []slicing{
	{table: "seasons", key: "season", noun: "season", of: seasonsOf, inOrder: true},
	{table: "commodities", key: "commodity", noun: "<<commodity|product>>", of: commoditiesOf},
}

func seasonsOf(r evaluate.Result) (all []slice) {
	for _, s := range *cmp.Or(r.Seasons, new(evaluate.Seasons)) {
		all = append(
			all,
			slice{
				s.ID,
				s.Demand.Float(),
				document.Reliability(s.Result),
				optional(s.FillRate),
				optional(s.ExpectedShortfall),
			},
		)
	}
	return all
}

func commoditiesOf(r evaluate.Result) (all []slice) {
	for _, c := range *cmp.Or(r.Commodities, new(evaluate.Commodities)) {
		all = append(
			all,
			slice{
				id:        c.ID,
				demand:    c.Demand,
				fillRate:  document.Of(c.FillRate),
				shortfall: document.Of(c.ExpectedShortfall),
			},
		)
	}
	return all
}

// A sliceFigure is one of the figures of a slice.
type sliceFigure struct {
	key, title string
	kind       document.Type
	of         func(slice) document.Cell
}

// sliceFigures are in the order in which they say how well a slice is served.
var sliceFigures = []sliceFigure{
	{"fill_rate", "Fill rate", document.Probability, func(s slice) document.Cell { return s.fillRate }},
	{"reliability", "Reliability", document.Probability, func(s slice) document.Cell { return s.reliability }},
	{"expected_shortfall", "Units short", document.Quantity, func(s slice) document.Cell { return s.shortfall }},
}

func figuresOf(s slice) []sliceFigure {
	return slices.DeleteFunc(slices.Clone(sliceFigures), func(f sliceFigure) bool { return f.of(s).Figure.Kind == "" })
}

// addSlices adds the tables of seasons and commodities for some levels. after, unless it is nil, has a plan's result at
// each.
func (p *page) addSlices(before, after []evaluate.Result) {
	for _, by := range slicings {
		if len(before) == 0 || len(by.of(before[0])) < 2 {
			continue
		}
		section := document.Section{Heading: p.text("Each " + by.noun), Table: by.tabulate(p, before, after)}
		if len(before) == 1 {
			section.Text = by.worst(p, before[0], after)
		}
		p.add(section)
	}
}

// addPlanSlices is addSlices for today's result and, unless that is nil, a plan's.
func (p *page) addPlanSlices(today evaluate.Result, plan *evaluate.Result) {
	p.addSlices([]evaluate.Result{today}, listOf(plan))
}

func listOf(r *evaluate.Result) []evaluate.Result {
	if r == nil {
		return nil
	}
	return []evaluate.Result{*r}
}

func (by slicing) tabulate(p *page, before, after []evaluate.Result) *document.Table {
	t, levelCells := p.levelTable(by.table, before)
	if len(before) == 1 {
		t.Columns = nil
		levelCells = func(evaluate.Result) []document.Cell { return nil }
	}
	t.Keys = len(t.Columns) + 1
	t.Long = !by.inOrder || len(before) > 1
	name := capitalised(p.text(by.noun))
	t.Columns = append(t.Columns,
		document.Column{Key: by.key, Title: name},
		document.Column{Key: "mean_demand", Title: p.inUnits("Mean demand"), Type: document.Number},
		document.Column{Key: "place", Title: name + "s, in order", Type: document.Number, For: document.Spreadsheets})
	figures := figuresOf(by.of(before[0])[0])
	for n, f := range figures {
		t.Columns = append(t.Columns, f.columns(p, after != nil, n > 0)...)
	}
	for level, r := range before {
		for i, s := range by.of(r) {
			place := document.Count(i + 1)
			place.Pieces = []string{s.id}
			row := append(levelCells(r), document.Text(s.id), meanDemand(s.demand), place)
			for _, f := range figures {
				row = append(row, f.of(s))
				if after != nil {
					row = append(row, f.of(by.at(after[level], i)))
				}
			}
			t.Add(row...)
		}
	}
	if by.inOrder && len(before) == 1 {
		t.Chart = &document.Chart{
			Shape:  document.Lines,
			Title:  figures[0].title + " over the year",
			X:      "place",
			Series: []string{figures[0].key},
		}
		if after != nil {
			t.Chart.Series = append(t.Chart.Series, "after_"+figures[0].key)
		}
	}
	return t
}

// columns returns a figure's column, or two if there is a plan. People then see only the leading figures.
func (f sliceFigure) columns(p *page, withPlan, minor bool) []document.Column {
	c := document.Column{Key: f.key, Title: f.title, Type: f.kind}
	if !withPlan {
		return []document.Column{c}
	}
	c.For = shownIf(!minor || f.kind == document.Probability)
	after := c
	c.Title += ", " + strings.ToLower(p.before())
	after.Key = "after_" + f.key
	after.Title = f.title + ", with the plan"
	return []document.Column{c, after}
}

// at returns a blank slice if the result has no such one.
func (by slicing) at(r evaluate.Result, i int) slice {
	if all := by.of(r); i < len(all) {
		return all[i]
	}
	return slice{}
}

// meanDemand returns the cell of a demand that may have many decimals, which people do not need.
func meanDemand(demand float64) document.Cell {
	cell := document.Real(demand)
	cell.Pieces = []string{roughly(demand)}
	return cell
}

// worst names the slice that is served worst, and says what a plan does for it. It says nothing if all are served
// alike.
func (by slicing) worst(p *page, before evaluate.Result, after []evaluate.Result) []string {
	all := by.of(before)
	if len(all) < 2 {
		return nil
	}
	f := figuresOf(all[0])[0]
	byFigure := func(a, b slice) int { return cmp.Compare(f.of(a).Figure.Value, f.of(b).Figure.Value) }
	worst := slices.MinFunc(all, byFigure)
	if byFigure(worst, slices.MaxFunc(all, byFigure)) == 0 {
		return nil
	}
	figure, verb := f.of(worst).Figure, "is"
	rival := func(s slice) bool { return s.id != worst.id && f.of(s).Figure.Lower < figure.Upper }
	if slices.ContainsFunc(all, rival) {
		verb = "appears to be" // the margins leave room for another
	}
	text := p.text(
		"The worst "+by.noun+" %s %s, with a %s of %s",
		verb,
		worst.id,
		strings.ToLower(f.title),
		p.say(figure, f.kind),
	)
	for _, r := range after {
		planned := by.at(r, slices.IndexFunc(all, func(s slice) bool { return s.id == worst.id }))
		if then := f.of(planned).Figure; then.Kind != "" {
			text += "; with the plan it is " + p.say(then, f.kind)
		}
	}
	return []string{text + "."}
}

// addShortfalls adds the table of which commodity lacks what, if any does.
func (p *page) addShortfalls(shortfalls []evaluate.Shortfall) {
	if len(shortfalls) == 0 {
		return
	}
	t := &document.Table{Name: "shortfalls", Keys: 2, Long: true, Columns: []document.Column{
		{Key: "commodity", Title: p.text("<<Commodity|Product>>")},
		{Key: "sink", Title: p.text("{Sink}")},
		{Key: "mean_demand", Title: p.inUnits("Mean demand"), Type: document.Number},
		{Key: "expected_shortfall", Title: "Units short", Type: document.Quantity},
		{Key: "fill_rate", Title: "Fill rate", Type: document.Probability},
	}}
	for _, s := range shortfalls {
		t.Add(
			document.Text(s.ID),
			p.sinkCell(s.Sink),
			meanDemand(s.Demand),
			document.Of(s.ExpectedShortfall),
			document.Of(s.FillRate),
		)
	}
	note := p.text(
		"Where <<commodities|products>> or {sinks} compete for room and no cost favours either, the shortfall could as well be another's.",
	)
	p.add(document.Section{Heading: p.text("Which <<commodity|product>> lacks what"), Table: t, Notes: []string{note}})
}
