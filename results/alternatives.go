package results

import (
	"cmp"
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// An Alternative is one change to today's network, made on its own: a candidate, or more stock at a node.
type Alternative struct {
	optimize.Plan
	// StockAt, if set, is the node that holds MoreStock than today. The plan then names no candidate of the scenario.
	StockAt   string          `json:"stock_at,omitempty"`
	MoreStock scenario.Amount `json:"more_stock,omitzero"`
}

// alternatives returns the table that sets services, modes and stock side by side.
func (r report) alternatives(p *page) document.Section {
	y, details := ranking{r.Ranking}.criterion(), p.scenario.RouteDetails
	some := func(has func(a Alternative) bool) document.Audience {
		return shownIf(slices.ContainsFunc(r.Alternatives, has))
	}
	t := &document.Table{Name: "alternatives", Keys: 1, Columns: []document.Column{
		{Key: "option", Title: "Option"},
		{Key: "mode", Title: "Mode", For: some(func(a Alternative) bool { return details[a.Add[0]].Mode != "" })},
		{Key: "carrier", Title: "Carrier", For: shownIf(p.hasCarriers())},
		{Key: "first_year_cost", Title: "First-year cost", Type: document.Number},
		{Key: "lead", Title: y.leadTitle, Type: y.leadKind},
		{
			Key: "on_time_rate", Title: "On time", Type: document.Probability,
			For: some(func(a Alternative) bool { return a.OnTimeRate != nil }),
		},
	}}
	section := document.Section{Heading: "Each option on its own", Table: t}
	listed := len(r.Alternatives) // of the candidates
	for _, a := range r.Alternatives {
		name, price := p.words(a.Add)[0], document.Real(*cmp.Or(a.FirstYearCost, new(a.BuildCost.Float())))
		if a.StockAt != "" {
			name, price = p.quantity(a.MoreStock)+" more stock at "+label(p.scenario, a.StockAt), document.Cell{}
			listed--
			section.Notes = []string{"The file gives no cost for holding stock, so take your own from those rows."}
		}
		d := details[a.Add[0]]
		t.Add(document.Text(name), document.Text(d.Mode), document.Text(d.Carrier), price, leadOf(a.Plan),
			optional(a.OnTimeRate))
	}
	if listed < len(p.scenario.Candidates) {
		section.Notes = append(
			section.Notes,
			"Options that need another, or that the time did not reach, are left out.",
		)
	}
	return section
}

// riskSentences say what the most expensive events cost today's network.
func (r report) riskSentences(p *page) (sentences []string) {
	const mostNamed = 3
	var costs []string
	for _, e := range cmp.Or(r.Explanation, new(evaluate.Explanation)).Events {
		if e.YearlyCost != nil && len(costs) < mostNamed {
			costs = append(costs, e.ID+", "+p.say(document.Of(*e.YearlyCost).Figure, document.Money))
		}
	}
	if costs == nil {
		return nil
	}
	return []string{
		"What the largest risks cost today's network in an average year: " + strings.Join(costs, "; ") + ".",
	}
}
