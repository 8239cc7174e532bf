package results

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/results/internal/plaintext"
	"github.com/surelane/surelane/scenario"
)

// longestBarName is the most columns of a plan's words that fit beside its bar. Where any are longer,
// the bars go by rank.
const longestBarName = 56

// section returns the table of plans, with its chart.
func (r ranking) section(p *page, name string) document.Section {
	near := slices.ContainsFunc(r.Plans, func(plan optimize.Plan) bool { return plan.TooCloseToCall })
	t := &document.Table{Name: name, Keys: 2, Columns: p.planColumns(r.criterion(), near)}
	best, _ := r.Best()
	for _, plan := range r.Plans {
		row := t.Add(p.planCells(r.criterion(), plan)...)
		row.Plan = plan.Add
		row.Best = slices.Equal(plan.Add, best.Add)
		if r.Order == optimize.BySize {
			row.Group = "Add " + count(int64(len(plan.Add)), p.text("{route}"))
		}
	}
	plans := make([]evaluate.Result, len(r.Plans))
	for i, plan := range r.Plans {
		plans[i] = plan.Result
	}
	for _, c := range p.latenessColumns(plans) {
		appendColumn(t, c, plans)
	}
	section := document.Section{Table: t}
	if near {
		section.Notes = []string{"A plan marked as close cannot be told apart from the first in its list."}
	}
	if r.Order == optimize.ByFrontier {
		r.chartFrontier(p, t)
	} else {
		r.chartGains(p, t)
	}
	r.showDifferences(p, t)
	if p.plain && t.Chart.X == "label" { // bars that only a rank tells apart say nothing that the table does not
		t.Chart = nil
	}
	return section
}

func (p *page) planColumns(y criterion, near bool) []document.Column {
	plan, yearly := p.text("{Routes} to add"), document.Nobody
	if p.hasFixedCosts() {
		yearly = document.Readers
	}
	if slices.ContainsFunc(
		p.scenario.Candidates,
		func(c scenario.Candidate) bool { return p.hasSites([]string{c.ID}) },
	) {
		plan = "Changes"
	}
	return slices.Concat([]document.Column{
		{Key: "rank", Title: "Rank", Type: document.Number},
		{Key: "routes", Title: plan},
		{Key: "build_cost", Title: "Build cost", Type: document.Number, For: shownIf(p.hasCosts())},
		{Key: "first_year_cost", Title: "First-year cost", Type: document.Number, For: yearly},
	}, columnsOf(y.ahead()), []document.Column{
		{Key: "reliability", Title: "Reliability", Type: document.Probability},
		{Key: "gain", Title: "Gain", Type: document.Change, For: shownIf(y.beside == nil)},
		{Key: "too_close_to_call", Title: "Close", For: shownIf(near)},
		{Key: "size", Title: "Number of routes", Type: document.Number, For: document.Programs},
		{Key: "add", Title: "Candidate ids", For: document.Programs},
		{Key: "unreliability", Title: "Chance of falling short", Type: document.Probability, For: document.Programs},
		{Key: "method", Title: "Method", For: document.Programs},
	}, columnsOf(y.beside))
}

// shownIf keeps from people a column that would tell them nothing.
func shownIf(useful bool) document.Audience {
	if useful {
		return document.Everyone
	}
	return document.Programs
}

func (p *page) planCells(y criterion, plan optimize.Plan) []document.Cell {
	var near document.Cell
	if plan.TooCloseToCall {
		near = document.Text("yes")
	}
	return slices.Concat(
		[]document.Cell{
			document.Count(plan.Rank),
			p.planWords(plan.Add),
			document.Amount(plan.BuildCost),
			sumOf(firstYear(plan)),
		},
		cellsOf(y.ahead(), plan),
		[]document.Cell{
			document.Reliability(plan.Result), gain(plan),
			near, document.Count(len(plan.Add)), ids(plan.Add), document.Unreliability(plan.Result), document.Text(string(plan.Method)),
		},
		cellsOf(y.beside, plan),
	)
}

func (p *page) planWords(add []string) document.Cell {
	if len(add) == 0 {
		return document.Text("nothing")
	}
	return document.List(p.words(add))
}

// ids returns a cell that can be pasted after --with.
func ids(list []string) document.Cell {
	return document.Text(strings.Join(list, ","))
}

// chartGains draws the gain of each plan, or of the first few of each size.
func (r ranking) chartGains(p *page, t *document.Table) {
	y := r.criterion()
	t.Chart = &document.Chart{
		Shape:  document.Bars,
		Title:  y.leadTitle + " in " + y.noun,
		X:      "routes",
		Series: []string{y.leadKey},
	}
	if !slices.ContainsFunc(r.Plans, func(plan optimize.Plan) bool {
		return plaintext.Width(p.planWords(plan.Add).String()) > longestBarName
	}) {
		return
	}
	t.Chart.X = "label"
	t.Columns = append(t.Columns, document.Column{Key: "label", Title: "Name in the chart", For: document.Spreadsheets})
	for i, plan := range r.Plans {
		label := "Plan " + strconv.Itoa(plan.Rank)
		if r.Order == optimize.BySize {
			label = count(int64(len(plan.Add)), p.text("{route}")) + ", plan " + strconv.Itoa(plan.Rank)
		}
		t.Rows[i].Cells = append(t.Rows[i].Cells, document.Text(label))
	}
}

// chartFrontier adds the gain for each extra unit of money, and draws reliability against cost.
func (r ranking) chartFrontier(p *page, t *document.Table) {
	y := r.criterion()
	t.Chart = &document.Chart{
		Shape:  document.Steps,
		Title:  "Best " + y.noun + p.text(" for each number of {routes}"),
		X:      "size",
		Series: []string{y.key},
	}
	t.Columns[0].Title = "Plan"
	// People get the gain for a round sum of the order of the plans' costs: that for 1 may read as 2e-07.
	sum, per := 1.0, p.text("{route}")
	if p.hasCosts() || p.hasFixedCosts() {
		t.Chart.Title = "Best " + y.noun + " at each build cost"
		t.Chart.X = "build_cost"
		if p.hasFixedCosts() {
			t.Chart.Title = "Best " + y.noun + " at each first-year cost"
			t.Chart.X = "first_year_cost"
		}
		if last := len(r.Plans) - 1; last > 0 {
			sum = math.Pow10(int(math.Log10(max(firstYear(r.Plans[last])/2, 1))))
		}
		per = p.price(sum) + " spent"
	}
	t.Columns = append(
		t.Columns,
		document.Column{
			Key:   "gain_per_sum",
			Title: "Extra gain per " + per,
			Type:  document.Number,
			For:   document.People,
		},
		document.Column{
			Key:   "gain_per_cost",
			Title: "Extra gain per unit",
			Type:  document.Number,
			For:   document.Programs,
		},
	)
	for i, plan := range r.Plans {
		cells := make([]document.Cell, 2)
		if plan.GainPerCost != nil {
			cells = []document.Cell{document.Real(*plan.GainPerCost * sum), document.Real(*plan.GainPerCost)}
		}
		t.Rows[i].Cells = append(t.Rows[i].Cells, cells...)
	}
	t.Against = func(i, before int) document.Row {
		row, plan, cheaper := t.Rows[i], r.Plans[i], r.Plans[before]
		extra := float64(len(plan.Add) - len(cheaper.Add))
		if p.hasCosts() {
			extra = plan.BuildCost.Float() - cheaper.BuildCost.Float()
		}
		if p.hasFixedCosts() || extra <= 0 {
			extra = firstYear(plan) - firstYear(cheaper)
		}
		row.Cells = slices.Clone(row.Cells)
		row.Cells[t.Index("gain_per_sum")] = document.Real((plan.Lead().Value - cheaper.Lead().Value) / extra * sum)
		return row
	}
}

func sumOf(v float64) document.Cell {
	return document.Cell{Pieces: []string{money(v)}, Digits: strconv.FormatFloat(v, 'f', -1, 64)}
}

func firstYear(plan optimize.Plan) float64 {
	return *cmp.Or(plan.FirstYearCost, new(plan.BuildCost.Float()))
}
