package results

import (
	"fmt"
	"math"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
)

// contributions returns the table of what each candidate does for the best plan.
func (r ranking) contributions(p *page) document.Section {
	y := r.criterion()
	t := &document.Table{Name: "contributions", Keys: 1, Columns: []document.Column{
		{Key: "route", Title: "Candidate"},
		{Key: "carrier", Title: "Carrier", For: shownIf(p.hasCarriers())},
		{Key: "build_cost", Title: "Build cost", Type: document.Number, For: shownIf(p.hasCosts())},
		{Key: "fixed_cost", Title: "Cost a year", Type: document.Number, For: shownIf(p.hasFixedCosts())},
		{Key: "loss", Title: "Loss if left out", Type: y.lossKind},
		{Key: "id", Title: "Candidate id", For: document.Programs},
		{Key: "takes_with", Title: "Candidates that need it", For: document.Programs},
	}}
	needed := false
	for _, c := range r.Contributions {
		d := p.scenario.RouteDetails[c.ID]
		t.Add(
			document.List(p.words([]string{c.ID})),
			document.Text(d.Carrier),
			document.Amount(c.BuildCost),
			document.Amount(d.FixedCost),
			document.Of(c.Loss),
			document.Text(c.ID),
			ids(c.TakesWith),
		)
		needed = needed || len(c.TakesWith) > 0
	}
	lost := y.noun
	if y.leadKind == document.Money {
		lost = "saving, its own costs allowed for,"
	}
	note := fmt.Sprintf(
		"Each row is the %s that the plan would lose without that candidate alone, so the rows do not add up to the whole.",
		lost,
	)
	if needed {
		note += " Candidates that need it go with it."
	}
	return document.Section{Heading: "What each part of the plan does", Table: t, Notes: []string{note}}
}

func (p *page) hasCarriers() bool {
	for _, c := range p.scenario.Candidates {
		if p.scenario.RouteDetails[c.ID].Carrier != "" {
			return true
		}
	}
	return false
}

func (p *page) hasFixedCosts() bool {
	for _, c := range p.scenario.Candidates {
		if !p.scenario.RouteDetails[c.ID].FixedCost.IsZero() {
			return true
		}
	}
	return false
}

// sinkChanges returns the table of each sink's own reliability, before and after.
func (r ranking) sinkChanges(p *page) document.Section {
	t := &document.Table{Name: "sink_changes", Keys: 1, Long: true, Columns: []document.Column{
		{Key: "sink", Title: p.text("{Sink}")},
		{Key: "demand", Title: p.inUnits("Demand"), Type: document.Number},
		{Key: "before", Title: p.before(), Type: document.Probability},
		{Key: "after", Title: "With the plan", Type: document.Probability},
	}}
	for _, s := range r.worstSinksFirst() {
		p.note(s.Before, s.After)
		t.Add(
			p.sinkCell(s.Sink),
			document.Amount(s.Before.Demand),
			document.Reliability(s.Before),
			document.Reliability(s.After),
		)
	}
	return document.Section{Heading: p.text("Each {sink}'s reliability, if it alone were served"), Table: t}
}

// addBreakdown adds the tables about the best plan, if the ranking has them.
func (r ranking) addBreakdown(p *page) {
	if len(r.Contributions) > 0 {
		p.add(r.contributions(p))
	}
	r.addBids(p)
	if len(r.Sinks) > 0 {
		p.add(r.sinkChanges(p))
	}
	if best, ok := r.Best(); ok && len(best.Add) > 0 {
		p.addRuns(r.Baseline, best.Result)
	}
}

// cheaperNote returns the sentence about a much cheaper plan, with a space before it, or "".
func (r ranking) cheaperNote(p *page) string {
	best, _ := r.Best()
	if r.Cheaper == nil {
		return ""
	}
	which := "only " + series(p.words(r.Cheaper.Add))
	if len(r.Cheaper.Add) > mostNamed {
		which = fmt.Sprintf("%d of these", len(r.Cheaper.Add))
	}
	share := math.Floor(100 * min(0.99, r.Cheaper.Lead().Value/best.Lead().Value))
	return fmt.Sprintf(" With %s, for %s, you would get about %.0f%% of that gain.", which, p.outlay(*r.Cheaper), share)
}

// cheaperFirst returns the sentence about a much cheaper plan that is as good as the best, with a space after it, or "".
func (r ranking) cheaperFirst(p *page, best optimize.Plan) string {
	if r.BestValue == nil {
		return ""
	}
	where := "a part of the best plan"
	if r.BestValue.Rank > 0 {
		where = fmt.Sprint("plan ", r.BestValue.Rank)
	}
	effect := "raises " + r.change(p, *r.BestValue)
	if r.Objective == evaluate.ByCost {
		effect = "saves " + p.say(leadOf(*r.BestValue).Figure, document.Money) + " in all,"
	}
	return fmt.Sprintf("Best value: %s, which %s for %s. The best plan costs %s and does hardly better. ",
		p.action(r.BestValue.Add, where), effect, p.outlay(*r.BestValue), p.outlay(best))
}

// outlay returns what a plan costs to carry out.
func (p *page) outlay(plan optimize.Plan) string {
	if plan.FirstYearCost != nil {
		return p.price(*plan.FirstYearCost) + " in the first year"
	}
	return p.price(plan.BuildCost.Float())
}
