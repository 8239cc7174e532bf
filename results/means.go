package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
)

// A meanColumn is one of the figures that a result has under the objectives of fill rate and cost.
type meanColumn struct {
	document.Column
	of func(evaluate.Result) *evaluate.Figure
}

// meanColumns returns those of the figures that some of the results have.
func (p *page) meanColumns(results []evaluate.Result) []meanColumn {
	cost := func(key, title string, shown document.Audience) document.Column {
		return document.Column{Key: key, Title: p.inCurrency(title), Type: document.Money, For: shown}
	}
	return columnsWithFigures(results, []meanColumn{
		{
			document.Column{Key: "fill_rate", Title: "Fill rate", Type: document.Probability},
			func(r evaluate.Result) *evaluate.Figure { return r.FillRate },
		},
		{
			document.Column{Key: "expected_shortfall", Title: "Units short", Type: document.Quantity},
			func(r evaluate.Result) *evaluate.Figure { return r.ExpectedShortfall },
		},
		{
			cost("total_cost", "Total cost", document.Everyone),
			func(r evaluate.Result) *evaluate.Figure { return r.TotalCost },
		},
		{
			cost("fixed_cost", "Fixed cost", document.Programs),
			func(r evaluate.Result) *evaluate.Figure { return r.FixedCost },
		},
		{
			cost("transport_cost", "Transport cost", document.Programs),
			func(r evaluate.Result) *evaluate.Figure { return r.TransportCost },
		},
		{
			cost("shortage_cost", "Shortage cost", document.Programs),
			func(r evaluate.Result) *evaluate.Figure { return r.ShortageCost },
		},
	})
}

// latenessColumns are like meanColumns, for the figures of routes that may be late. A table has them last.
func (p *page) latenessColumns(results []evaluate.Result) []meanColumn {
	return columnsWithFigures(results, []meanColumn{
		{
			document.Column{Key: "on_time_rate", Title: "On time", Type: document.Probability},
			func(r evaluate.Result) *evaluate.Figure { return r.OnTimeRate },
		},
		{
			document.Column{
				Key:   "late_cost",
				Title: p.inCurrency("Lateness cost"),
				Type:  document.Money,
				For:   document.Programs,
			},
			func(r evaluate.Result) *evaluate.Figure { return r.LateCost },
		},
	})
}

func columnsWithFigures(results []evaluate.Result, columns []meanColumn) []meanColumn {
	return slices.DeleteFunc(columns, func(c meanColumn) bool {
		return !slices.ContainsFunc(results, func(r evaluate.Result) bool { return c.of(r) != nil })
	})
}

// appendColumn adds a column to a table that has a row for each of the results.
func appendColumn(t *document.Table, c meanColumn, results []evaluate.Result) {
	t.Columns = append(t.Columns, c.Column)
	for i, r := range results {
		t.Rows[i].Cells = append(t.Rows[i].Cells, optional(c.of(r)))
	}
}

// inCurrency returns the title of a column of money.
func (p *page) inCurrency(title string) string {
	if p.scenario.Currency == "" {
		return title
	}
	return title + " (" + p.scenario.Currency + ")"
}

// withUnit is a figure's WithKind, with a unit after its margin.
func withUnit(f *evaluate.Figure, t document.Type, unit string) string {
	if unit != "" {
		unit = " " + unit
	}
	return fmt.Sprintf("%s%s (%s)", document.Of(*f).Figure.WithMargin(t), unit, f.Kind)
}

// meanSentences returns what follows the sentence about a result's reliability, with a space before it, or "".
func (p *page) meanSentences(r evaluate.Result) (text string) {
	if r.FillRate != nil && r.ExpectedShortfall != nil {
		text = fmt.Sprintf(
			" The fill rate is %s, and the average %s is short by %s.",
			document.Of(*r.FillRate).Figure.WithKind(document.Probability),
			p.period(),
			withUnit(r.ExpectedShortfall, document.Quantity, p.scenario.Unit),
		)
	}
	if r.OnTimeRate != nil {
		text += " The on-time rate is " + document.Of(*r.OnTimeRate).Figure.WithKind(document.Probability) + "."
	}
	if r.TotalCost != nil {
		text += fmt.Sprintf(
			" The total cost over %s is %s.",
			p.years(),
			withUnit(r.TotalCost, document.Money, p.scenario.Currency),
		)
	}
	return text + p.spotSentence(r)
}

func (p *page) years() string { return count(int64(max(1, p.scenario.Years)), "year") }

// meanTiles shows a result's fill rate, on-time rate and total cost, if it has them.
func (p *page) meanTiles(r evaluate.Result) {
	for i, f := range []*evaluate.Figure{r.FillRate, r.OnTimeRate} {
		if f != nil {
			p.tile([]string{"Fill rate", "On time"}[i], evaluate.Result{
				Reliability: f.Value, Lower: f.Lower, Upper: f.Upper, Kind: f.Kind,
				Unreliability: 1 - f.Value, UnreliabilityLower: 1 - f.Upper, UnreliabilityUpper: 1 - f.Lower,
			})
		}
	}
	if r.TotalCost != nil {
		f := document.Of(*r.TotalCost).Figure
		p.Tiles = append(
			p.Tiles,
			document.Field{
				Name:   p.inCurrency("Total cost"),
				Value:  f.Text(document.Money),
				Remark: f.WithMargin(document.Money) + ", " + string(f.Kind),
			},
		)
	}
}

// addCosts adds the table of what makes up the total cost: of one result, or of one before and one after.
func (p *page) addCosts(results ...evaluate.Result) {
	if slices.ContainsFunc(results, func(r evaluate.Result) bool {
		return r.TotalCost == nil || r.FixedCost == nil || r.TransportCost == nil || r.ShortageCost == nil
	}) {
		return
	}
	t := &document.Table{
		Name: "costs",
		Keys: 1,
		Columns: []document.Column{
			{Key: "part", Title: "Part"},
			{Key: "cost", Title: p.inCurrency("Cost"), Type: document.Money},
		},
	}
	if len(results) > 1 {
		t.Columns[1].Title = p.inCurrency(p.before())
		t.Columns = append(
			t.Columns,
			document.Column{Key: "after", Title: p.inCurrency("With the plan"), Type: document.Money},
		)
	}
	for _, part := range []string{"Build", "Fixed", "Transport", "Shortage", "Lateness", "Total"} {
		t.Add(document.Text(part))
	}
	for _, r := range results {
		parts := []*evaluate.Figure{
			buildCost(r),
			r.FixedCost,
			r.TransportCost,
			r.ShortageCost,
			lateCost(r),
			r.TotalCost,
		}
		for i, f := range parts {
			t.Rows[i].Cells = append(t.Rows[i].Cells, document.Of(*f))
		}
	}
	if !slices.ContainsFunc(results, func(r evaluate.Result) bool { return r.LateCost != nil }) {
		t.Rows = slices.Delete(t.Rows, 4, 5)
	}
	section := document.Section{Heading: "The costs over " + p.years(), Table: t}
	if rate := p.scenario.DiscountRate; rate > 0 {
		section.Notes = append(
			section.Notes,
			fmt.Sprintf(
				"Later years are discounted to today, at %s%% a year.",
				strconv.FormatFloat(100*rate, 'g', 6, 64),
			),
		)
	}
	if p.scenario.Period == "" {
		section.Notes = append(
			section.Notes,
			p.text(
				"No period is given, so capacities and demands count as a year's. If they are a week's, <<pass --period week|set the period to a week>>.",
			),
		)
	}
	p.add(section)
}

func lateCost(r evaluate.Result) *evaluate.Figure {
	return cmp.Or(r.LateCost, &evaluate.Figure{Kind: evaluate.Exact})
}

// buildCost returns what the other costs leave of the total, without the noise of that subtraction.
func buildCost(r evaluate.Result) *evaluate.Figure {
	const digits = 11 // of the total that can be trusted
	cost := 0.0
	if total := r.TotalCost.Value; total > 0 {
		scale := math.Pow10(digits - int(math.Ceil(math.Log10(total))))
		running := r.FixedCost.Value + r.TransportCost.Value + r.ShortageCost.Value + lateCost(r).Value
		cost = max(0, math.Round(scale*(total-running))/scale)
	}
	return &evaluate.Figure{Value: cost, Lower: cost, Upper: cost, Kind: evaluate.Exact}
}

// meanNotes tells a reader who has only the page what its fill rates and costs mean.
func (p *page) meanNotes() (text []string) {
	if p.hasFillRates {
		text = append(
			text,
			"The fill rate is the mean of what is delivered over the mean demand. A period that lacks one unit counts as failed for reliability, and hardly lowers the fill rate.",
		)
	}
	costs := "fixed, transport and shortage"
	if p.hasOnTimeRates {
		costs = "fixed, transport, shortage and lateness"
		text = append(text, "The on-time rate is the mean of what arrives on time over the mean demand. "+
			"Late goods still arrive, and stock may stand in for them.")
	}
	if p.hasTotalCosts {
		text = append(
			text,
			fmt.Sprintf("The total cost is the build costs, and the %s costs of %s. "+
				"Each period delivers the most that it can, in the cheapest way.", costs, p.years()),
		)
	}
	return text
}
