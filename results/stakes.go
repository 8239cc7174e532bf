package results

import (
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
)

// hasStakes reports whether the components are ranked by fill rate or cost, rather than by reliability.
func (e explanation) hasStakes() bool { return len(e.Components) > 0 && e.Components[0].Stakes != nil }

// stakesVerdict names what costs the most money or fill rate.
func (e explanation) stakesVerdict(p *page) string {
	first := e.Components[0]
	gain := first.Stakes.GainIfSure
	effect := "the fill rate would rise by " + p.sayLoss(document.Of(gain).Figure, document.Probability)
	if e.Result.TotalCost != nil {
		effect = "you would save " + p.say(document.Of(gain).Figure, document.Money) + " a year"
	}
	if len(e.Events) > 0 {
		if cost := e.Events[0].YearlyCost; cost != nil && cost.Lower > 0 && cost.Value > gain.Value {
			return p.text("The event %s costs more than any one {route}: %s in an average year.",
				e.Events[0].ID, p.say(document.Of(*cost).Figure, document.Money))
		}
	}
	if gain.Lower <= 0 {
		return ""
	}
	verb := "is"
	isRival := func(c evaluate.Importance) bool { return c.Stakes == nil || c.Stakes.GainIfSure.Upper > gain.Lower }
	if slices.ContainsFunc(e.Components[1:], isRival) && gain.Kind != evaluate.Exact {
		verb = "appears to be"
	}
	return p.text("The weakest link %s %s: if it never fell short, %s.", verb, p.component(first), effect)
}

// appendStakes gives the table of importance the figures of the objective, which people then see in place of those of
// reliability.
func (e explanation) appendStakes(p *page, t *document.Table) {
	for i := 1; i <= 3; i++ {
		t.Columns[i].For = document.Programs
	}
	columns := []document.Column{
		{Key: "stake_if_sure", Title: "Fill rate gained if it never fell short", Type: document.Change},
		{Key: "stake_per_unit", Title: "Fill rate gained from one more unit", Type: document.Change},
		{Key: "stake_if_closed", Title: "Fill rate lost if it closed", Type: document.Probability},
	}
	if e.Result.TotalCost != nil {
		for i, title := range []string{
			"Saving a year if it never fell short", "Saving a year from one more unit", "Cost a year if it closed",
		} {
			columns[i].Title, columns[i].Type = p.inCurrency(title), document.Money
		}
	}
	t.Columns = append(t.Columns, columns...)
	t.Chart.Title, t.Chart.Series = columns[0].Title, []string{columns[0].Key}
	for i, c := range e.Components {
		cells := make([]document.Cell, len(columns))
		if s := c.Stakes; s != nil {
			cells = []document.Cell{document.Of(s.GainIfSure), document.Of(s.GainPerUnit), document.Of(s.LossIfClosed)}
		}
		t.Rows[i].Cells = append(t.Rows[i].Cells, cells...)
	}
}

// appendEventStakes gives the table of events what each costs a year, and what happens while it lasts.
func (e explanation) appendEventStakes(p *page, t *document.Table) {
	perPeriod := " each " + p.period() + " of it"
	for _, c := range []struct {
		document.Column
		of func(evaluate.EventCost) *evaluate.Figure
	}{
		{
			document.Column{Key: "short_while_it_lasts", Title: p.inUnits("Short" + perPeriod), Type: document.Quantity},
			func(c evaluate.EventCost) *evaluate.Figure { return c.ShortWhileItLasts },
		},
		{
			document.Column{Key: "cost_while_it_lasts", Title: p.inCurrency("Cost" + perPeriod), Type: document.Money},
			func(c evaluate.EventCost) *evaluate.Figure { return c.CostWhileItLasts },
		},
		{
			document.Column{Key: "yearly_cost", Title: p.inCurrency("Cost a year"), Type: document.Money},
			func(c evaluate.EventCost) *evaluate.Figure { return c.YearlyCost },
		},
	} {
		if !slices.ContainsFunc(e.Events, func(event evaluate.EventCost) bool { return c.of(event) != nil }) {
			continue
		}
		t.Columns = append(t.Columns, c.Column)
		for i, event := range e.Events {
			t.Rows[i].Cells = append(t.Rows[i].Cells, optional(c.of(event)))
		}
	}
}
