package results

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// Explanation returns the document of what holds a network back. Its tables are "importance",
// "bottlenecks", "flow", "guarantees" and, where the scenario has them, "costs", "sinks", "events",
// "seasons", "commodities", "shortfalls", "closures", "pairs", "worst_periods" and the tables of usage that an
// [Evaluation] has.
func Explanation(s *scenario.Scenario, e *evaluate.Explanation) *Document {
	return &Document{scenario: s, answer: explanation{e}}
}

type explanation struct{ *evaluate.Explanation }

func (e explanation) json(h header) any {
	return struct {
		header
		*evaluate.Explanation
	}{h, e.Explanation}
}

func (e explanation) compose(p *page) {
	e.open(p)
	p.introduce(&e.Result)
	p.tile("Reliability", e.Result)
	p.meanTiles(e.Result)
	p.Verdict = e.verdict(p)
	p.add(
		document.Section{
			Text: p.working(
				fmt.Sprintf("%s is %s.", p.subject(p.marks.Added), Describe(e.Result)) + p.meanSentences(e.Result),
			),
			Notes: append(p.limitNotes(), p.spotNotes(e.Result)...),
		},
	)
	p.addNetwork()
	p.add(e.importance(p))
	p.add(e.bottlenecks(p))
	p.addPlanSlices(e.Result, nil)
	p.addShortfalls(e.Shortfalls)
	p.add(e.flow(p))
	p.add(e.guarantees(p))
	p.addCosts(e.Result)
	p.addUsage(e.Result)
	e.addSinksAndEvents(p)
	p.addClosures(e.Closures)
	p.addRun(e.Result)
}

// open marks the likeliest bottleneck.
func (e explanation) open(p *page) {
	p.note(e.Result)
	p.stopped(e.Stop)
	p.markUsage(e.Result)
	for _, s := range e.Sinks {
		p.markRisk(s.Sink, s.Result)
	}
	if len(e.Bottlenecks) > 0 {
		p.marks.TightRoutes = e.Bottlenecks[0].Routes
		p.marks.TightNodes = e.Bottlenecks[0].Nodes
	}
}

func (e explanation) verdict(p *page) string {
	if len(e.Components) == 0 {
		return ""
	}
	if e.hasStakes() {
		if text := e.stakesVerdict(p); text != "" {
			return text
		}
	}
	first := e.Components[0]
	if e.hasStakes() { // which they are then ranked by
		first = slices.MaxFunc(e.Components, func(a, b evaluate.Importance) int {
			return cmp.Compare(a.GainIfSure.Value, b.GainIfSure.Value)
		})
	}
	switch {
	case len(e.Events) > 0 && e.Events[0].Cost.Lower > 0 && e.Events[0].Cost.Value > first.GainIfSure.Value:
		return p.text(
			"The event %s matters more than any one {route}: if it never occurred, reliability would rise by %s.",
			e.Events[0].ID,
			p.sayLoss(document.Of(e.Events[0].Cost).Figure, document.Probability),
		)
	case first.GainIfSure.Lower > 0:
		verb := "is"
		rival := func(c evaluate.Importance) bool {
			return c.ID != first.ID && c.GainIfSure.Upper > first.GainIfSure.Lower
		}
		if first.GainIfSure.Kind != evaluate.Exact && slices.ContainsFunc(e.Components, rival) {
			verb = "appears to be" // the margins leave room for another
		}
		return fmt.Sprintf("The weakest link %s %s: if it never fell short, reliability would rise by %s.",
			verb, p.component(first), p.sayLoss(document.Of(first.GainIfSure).Figure, document.Probability))
	case e.Result.Kind == evaluate.Exact && e.Result.Unreliability == 0:
		return "The demand is always met."
	case e.Result.Upper == 0:
		return p.text("The demand is never met: it takes %s, not more dependable {routes}.", p.remedies())
	}
	if len(e.Bottlenecks) > 0 && len(e.Bottlenecks[0].Routes) > 0 && first.GainIfSure.Kind != evaluate.Exact {
		b := e.Bottlenecks[0]
		return p.text(
			"The gains of single {routes} are too small to measure. The likeliest bottleneck found is %s.",
			series(append(p.words(b.Routes), b.Nodes...)),
		)
	}
	return p.text("No one {route} was found that would raise reliability by never falling short.")
}

// remedies lists what may help a network that fails even at its best.
func (p *page) remedies() string {
	s, words := p.scenario, "more capacity"
	if slices.ContainsFunc(s.Sources, func(t scenario.Terminal) bool { return !t.Amount.IsUnlimited() }) {
		words += " or supply"
	}
	if s.Limits.TransportCost != nil {
		words += " or a higher limit on transport cost"
	}
	if s.LeadTime != nil {
		words += " or a longer lead time"
	}
	if s.Limits.ErrorRate != nil {
		words += " or a higher limit on the error rate"
	}
	return words
}

func (p *page) component(c evaluate.Importance) string {
	if c.Type == "route" {
		return p.words([]string{c.ID})[0]
	}
	if c.Type == "node" {
		return p.text("%s ({node})", label(p.scenario, c.ID))
	}
	return label(p.scenario, c.ID) + " (" + c.Type + ")"
}

func (e explanation) importance(p *page) document.Section {
	t := &document.Table{Name: "importance", Keys: 1, Long: true, Columns: []document.Column{
		{Key: "name", Title: p.text("{Route} or {node}")},
		{Key: "gain_if_sure", Title: "Gain if it never fell short", Type: document.Change},
		{Key: "gain_per_unit", Title: "Gain from one more unit", Type: document.Change},
		{Key: "loss_if_closed", Title: "Loss if it closed", Type: document.Probability},
		{Key: "id", Title: "Id", For: document.Programs},
		{Key: "type", Title: "Type", For: document.Programs},
	}}
	t.Chart = &document.Chart{
		Shape:  document.Bars,
		Title:  "Gain in reliability if it never fell short",
		X:      "name",
		Series: []string{"gain_if_sure"},
	}
	for _, c := range e.Components {
		t.Add(
			document.Text(p.component(c)),
			document.Of(c.GainIfSure),
			document.Of(c.GainPerUnit),
			document.Of(c.LossIfClosed),
			document.Text(c.ID),
			document.Text(c.Type),
		)
	}
	section := document.Section{Heading: p.text("The {routes} that matter most"), Table: t}
	if e.hasStakes() {
		e.appendStakes(p, t)
	} else if len(e.Components) > 0 && e.Components[0].GainIfSure.Value > 0 &&
		!slices.ContainsFunc(e.Components, func(c evaluate.Importance) bool { return c.GainPerUnit.Value > 0 }) {
		section.Notes = append(
			section.Notes,
			"One more unit is too little to help anywhere. A larger step, such as a whole vehicle, may; try it as a candidate.",
		)
	}
	if len(p.scenario.Events) > 0 {
		section.Notes = append(
			section.Notes,
			p.text("A {route} that never falls short by itself is still hit by events."),
		)
	}
	return section
}

func (e explanation) bottlenecks(p *page) document.Section {
	t := &document.Table{Name: "bottlenecks", Keys: 1, Long: true, Columns: []document.Column{
		{Key: "names", Title: p.text("{Routes} and {nodes} that together fall short")},
		{Key: "probability", Title: "Chance", Type: document.Probability},
		{Key: "routes", Title: "Route ids", For: document.Programs},
		{Key: "nodes", Title: "Nodes", For: document.Programs},
	}}
	for _, b := range e.Bottlenecks {
		names := append(p.words(b.Routes), b.Nodes...)
		if len(names) == 0 {
			names = []string{p.text("too little supply, or no way to a {sink}")}
		}
		t.Add(document.List(names), document.Of(b.Probability), ids(b.Routes), ids(b.Nodes))
	}
	section := document.Section{Heading: "The likeliest bottlenecks", Table: t}
	switch {
	case len(t.Rows) == 0 && e.Result.Kind != evaluate.Exact:
		section.Text = []string{"No bottleneck was found in the time allowed."}
	case len(t.Rows) == 0:
		section.Text = []string{"No bottleneck was found."}
	case len(p.scenario.Events) > 0:
		section.Notes = []string{"These chances are for a day without events."}
	}
	return section
}

func (e explanation) flow(p *page) document.Section {
	t := &document.Table{Name: "flow", Keys: 1, Long: true, Curve: true, Columns: []document.Column{
		{Key: "amount", Title: p.inUnits("Amount"), Type: document.Number},
		{Key: "at_least", Title: "Chance of this much or more", Type: document.Probability},
	}}
	t.Chart = &document.Chart{
		Shape:  document.Lines,
		Title:  "Chance of delivering at least each amount",
		X:      "amount",
		Series: []string{"at_least"},
	}
	for _, level := range e.Flow {
		t.Add(document.Amount(level.Amount), document.Of(level.AtLeast))
	}
	section := document.Section{Heading: "How much can be delivered", Table: t}
	if f := document.Of(e.ExpectedShortfall).Figure; f.Kind != "" {
		section.Text = p.working(
			fmt.Sprintf("%s is %s.", p.inUnits("The expected shortfall"), f.WithKind(document.Quantity)),
		)
	}
	if len(p.scenario.RandomDemands) > 0 && len(p.scenario.Sinks) > 1 && p.scenario.History == nil && !p.holdsStock() &&
		len(p.scenario.Seasons) == 0 {
		section.Notes = []string{
			p.text(
				"In this table each {sink} takes up to its mean demand. The expected shortfall is for the demands as they vary.",
			),
		}
	}
	return section
}

func (e explanation) guarantees(p *page) document.Section {
	inPercent := slices.ContainsFunc(e.Guarantees, func(g evaluate.Guarantee) bool { return g.Percent != nil })
	t := &document.Table{Name: "guarantees", Keys: 1, Columns: []document.Column{
		{Key: "reliability", Title: "Reliability", Type: document.Number},
		{Key: "demand", Title: p.inUnits("Largest demand"), Type: document.Number},
		{Key: "percent", Title: "Demand (%)", Type: document.Number, For: shownIf(inPercent)},
		{Key: "kind", Title: "Kind"},
	}}
	for _, g := range e.Guarantees {
		level, percent := document.Real(g.Reliability), document.Cell{}
		level.Pieces = []string{fmt.Sprintf("%.2f", g.Reliability)}
		if g.Percent != nil {
			percent = document.Amount(*g.Percent)
		}
		t.Add(level, document.Amount(g.Demand), percent, document.Text(string(g.Kind)))
	}
	section := document.Section{Heading: "What can be promised", Table: t}
	if slices.ContainsFunc(e.Guarantees, func(g evaluate.Guarantee) bool { return g.Kind != evaluate.Exact }) {
		section.Notes = p.working(
			p.text(
				"Where it is not exact, read \"at least\": a larger demand may qualify too, which <<a longer --time-limit|more time>> would show.",
			),
		)
	}
	if inPercent && len(p.scenario.Sinks) > 1 {
		section.Text = []string{p.text("A promise scales every {sink}'s demand alike and must meet each in full, ") +
			p.text(
				"so it can be far below the amount under “How much can be delivered”, which is a total that may leave some {sinks} with nothing.",
			)}
	}
	return section
}

func (e explanation) addSinksAndEvents(p *page) {
	if len(e.Sinks) > 0 {
		t := &document.Table{Name: "sinks", Keys: 1, Long: true, Columns: []document.Column{
			{Key: "sink", Title: p.text("{Sink}")},
			{Key: "demand", Title: p.inUnits("Demand"), Type: document.Number},
			{Key: "reliability", Title: "Reliability", Type: document.Probability},
		}}
		weakestFirst := func(a, b evaluate.SinkResult) int { return cmp.Compare(b.Unreliability, a.Unreliability) }
		for _, s := range slices.SortedStableFunc(slices.Values(e.Sinks), weakestFirst) {
			t.Add(p.sinkCell(s.Sink), document.Amount(s.Demand), document.Reliability(s.Result))
		}
		section := document.Section{Heading: p.text("Each {sink}, if it alone were served"), Table: t}
		if p.scenario.Limits.ErrorRate != nil {
			section.Notes = []string{
				p.text(
					"Alone, a {sink}'s own units must keep to the error limit, so it may do worse than all {sinks} together.",
				),
			}
		}
		p.add(section)
	}
	if len(e.Events) > 0 {
		t := &document.Table{Name: "events", Keys: 1, Long: true, Columns: []document.Column{
			{Key: "id", Title: "Event"},
			{Key: "probability", Title: "Chance", Type: document.Number},
			{Key: "cost", Title: "Cost in reliability", Type: document.Probability},
			{Key: "if_it_occurs", Title: "Reliability if it occurs", Type: document.Probability},
		}}
		for _, event := range e.Events {
			chance := document.Real(event.Probability)
			chance.Pieces = []string{document.Real(shortened(event.Probability)).Digits}
			t.Add(document.Text(event.ID), chance, document.Of(event.Cost), document.Of(event.IfItOccurs))
		}
		e.appendEventStakes(p, t)
		p.add(document.Section{Heading: "What each event costs", Table: t})
	}
}
