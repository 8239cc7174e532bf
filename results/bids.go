package results

import (
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// addBids adds the list of the lanes to put out to bid: the proposed ones in the best plan by cost.
func (r ranking) addBids(p *page) {
	best, ok := r.Best()
	if !ok || best.Usage == nil || r.Objective != evaluate.ByCost {
		return
	}
	t := &document.Table{Name: "bids", Keys: 1, Columns: []document.Column{
		{Key: "lane", Title: "Lane"},
		{Key: "volume", Title: p.inUnits("Volume to offer a year"), Type: document.Quantity},
		{Key: "rate", Title: p.inCurrency("Expected rate"), Type: document.Number},
		{Key: "highest_rate", Title: p.inCurrency("Highest rate that pays"), Type: document.Money},
		{Key: "saving", Title: p.inCurrency("Saving a year"), Type: document.Money},
		{Key: "id", Title: "Candidate id", For: document.Programs},
	}}
	periods := float64(p.scenario.PeriodsPerYear())
	for _, c := range r.Contributions {
		at := slices.IndexFunc(best.Usage.Routes, func(u evaluate.ComponentUse) bool { return u.ID == c.ID })
		if at < 0 || !p.scenario.RouteDetails[c.ID].Estimated || best.Usage.Routes[at].Volume.Value == 0 {
			continue
		}
		p.addBid(t, c, scaled(best.Usage.Routes[at].Volume, periods, 0))
	}
	if len(t.Rows) > 0 {
		p.add(document.Section{Heading: "Lanes to put out to bid", Table: t, Notes: []string{
			"The rates are for one unit, and are estimated from your own. A lane's saving is what the plan would lose " +
				"without it, so the rows do not add up. At the highest rate, that saving is gone.",
		}})
	}
}

func (p *page) addBid(t *document.Table, c optimize.Contribution, volume evaluate.Figure) {
	rate := p.candidate(c.ID).UnitCost.For("", scenario.Amount{})
	saving := scaled(c.Loss, 1/p.scenario.AnnuityFactor(), 0)
	highest := scaled(saving, 1/volume.Value, rate.Float())
	if volume.Kind != evaluate.Exact {
		highest.Kind = volume.Kind
	}
	t.Add(document.Text(p.words([]string{c.ID})[0]), document.Of(volume), document.Amount(rate),
		document.Of(highest), document.Of(saving), document.Text(c.ID))
}

// scaled returns a figure times a factor above 0, plus a constant.
func scaled(f evaluate.Figure, factor, plus float64) evaluate.Figure {
	return evaluate.Figure{
		Value: f.Value*factor + plus,
		Lower: f.Lower*factor + plus,
		Upper: f.Upper*factor + plus,
		Kind:  f.Kind,
	}
}
