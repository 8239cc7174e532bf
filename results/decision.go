package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/results/internal/picture"
	"github.com/surelane/surelane/scenario"
)

// A decision is the first page of a plain report: the figures before and after, what to change, and what that rests on.
type decision struct {
	report
	before evaluate.Result
	plan   *optimize.Plan // nil if it changes nothing
}

const (
	// roomyChanges is how many rows of changes leave room on the page for what follows them.
	roomyChanges = 14
	// mostFrontCaveats is how many caveats the first page has room for.
	mostFrontCaveats = 6
	// appendixRows is how many rows of a long table keep the appendix to about three pages.
	appendixRows = 6
)

// withMeans returns a result with the fill rate and costs of another, where it has none of its own.
func withMeans(r evaluate.Result, other *evaluate.Result) evaluate.Result {
	if other != nil {
		if r.FillRate == nil {
			r.Seasons = cmp.Or(other.Seasons, r.Seasons)
		}
		r.Commodities = cmp.Or(r.Commodities, other.Commodities)
		r.FillRate = cmp.Or(r.FillRate, other.FillRate)
		r.ExpectedShortfall = cmp.Or(r.ExpectedShortfall, other.ExpectedShortfall)
		r.TotalCost = cmp.Or(r.TotalCost, other.TotalCost)
		r.FixedCost = cmp.Or(r.FixedCost, other.FixedCost)
		r.TransportCost = cmp.Or(r.TransportCost, other.TransportCost)
		r.ShortageCost = cmp.Or(r.ShortageCost, other.ShortageCost)
		r.OnTimeRate = cmp.Or(r.OnTimeRate, other.OnTimeRate)
		r.LateCost = cmp.Or(r.LateCost, other.LateCost)
		r.Modes = cmp.Or(r.Modes, other.Modes)
		r.Carriers = cmp.Or(r.Carriers, other.Carriers)
		r.Spot = cmp.Or(r.Spot, other.Spot)
		r.Usage = cmp.Or(r.Usage, other.Usage)
	}
	return r
}

// decide fills the first page, and takes from the appendix what that would repeat.
func (r report) decide(p *page) {
	today, plan := r.beforeAndAfter()
	if today == nil {
		return
	}
	d := decision{report: r, before: *today}
	if plan != nil {
		best, _ := r.Ranking.Best()
		best.Result = *plan
		d.plan = &best
	}
	figures, inFull := d.figures(p)
	for _, by := range slicings {
		figures.Text = append(figures.Text, by.worst(p, *today, listOf(plan))...)
	}
	figures.Text = append(figures.Text, r.riskSentences(p)...)
	p.Front = []document.Section{figures, d.caveats(p)}
	network := document.Section{Heading: "The network", Drawing: func() *picture.Picture { return p.network().Draw() }}
	if d.plan != nil {
		network.Heading += " with the plan"
		at := 1
		if len(d.plan.Add) > roomyChanges {
			at = 2
		}
		p.Front = slices.Insert(p.Front, at, d.changes(p))
	}
	p.bringForward("bids", "alternatives")
	if len(r.BaselineCheck) > 0 {
		p.Front = slices.Insert(p.Front, 0, r.baselineCheck())
	}
	p.Front = append(p.Front, network)
	if further := r.Caveats[r.frontCaveats():]; len(further) > 0 {
		p.add(document.Section{Heading: "Further warnings and assumptions", Text: slices.Clone(further)})
	}
	p.Workings = append([]document.Section{inFull}, p.Workings...)
	hasSinkChanges := r.Ranking != nil && len(r.Ranking.Sinks) > 0
	p.Sections = slices.DeleteFunc(p.Sections, func(s document.Section) bool {
		return s.Drawing != nil ||
			s.Table != nil && (s.Table.Name == "contributions" || s.Table.Name == "sinks" && hasSinkChanges)
	})
	if p.MaxRows == reportRows {
		p.MaxRows = appendixRows
	}
	for _, t := range p.Tables() {
		t.Long = t.Long ||
			t.Name == "plans" && r.Ranking.Order != optimize.BySize && r.Ranking.Order != optimize.ByFrontier
		if t.Chart != nil && t.Chart.Shape == document.Bars { // they say what their tables do
			t.Chart = nil
		}
	}
}

// bringForward moves some tables from the appendix to the end of the front, unless they are long.
func (p *page) bringForward(names ...string) {
	p.Sections = slices.DeleteFunc(p.Sections, func(s document.Section) bool {
		isMoved := s.Table != nil && slices.Contains(names, s.Table.Name) && len(s.Table.Rows) <= 2*roomyChanges
		if isMoved {
			p.round(s.Table)
			p.Front = append(p.Front, s)
		}
		return isMoved
	})
}

// frontCaveats returns how many of the caveats stand on the first page.
func (r report) frontCaveats() int { return min(len(r.Caveats)-r.Asides, mostFrontCaveats) }

// A measure is one row of the figures.
type measure struct {
	name, meaning         string
	kind                  document.Type
	before, after, change document.Figure
}

// difference returns b less a. The margins add up, which holds however the two depend on each other.
func difference(a, b document.Figure) document.Figure {
	kind := evaluate.Exact
	for _, k := range []evaluate.Kind{evaluate.Bounded, evaluate.Estimated} {
		if a.Kind == k || b.Kind == k {
			kind = k
		}
	}
	if a.Kind == "" || b.Kind == "" {
		return document.Figure{}
	}
	change := evaluate.Figure{Value: b.Value - a.Value, Lower: b.Lower - a.Upper, Upper: b.Upper - a.Lower, Kind: kind}
	return document.Of(change).Figure
}

func (d decision) measures(p *page) []measure {
	s, plan := p.scenario, cmp.Or(d.plan, &optimize.Plan{})
	period := cmp.Or(string(s.Period), "period")
	row := func(name, meaning string, kind document.Type, before, after document.Cell) measure {
		return measure{name, meaning, kind, before.Figure, after.Figure, difference(before.Figure, after.Figure)}
	}
	fill := row(
		"Fill rate",
		"the share of demand that is delivered",
		document.Probability,
		optional(d.before.FillRate),
		optional(plan.FillRate),
	)
	reliability := row(
		"Reliability",
		"the share of "+period+"s with everything delivered",
		document.Probability,
		document.Reliability(d.before),
		document.Reliability(plan.Result),
	)
	average := " in an average " + period
	if s.Period == "" {
		average = ", on average"
	}
	short := row(
		"Units short",
		cmp.Or(s.Unit, "units")+" not delivered"+average,
		document.Quantity,
		optional(d.before.ExpectedShortfall),
		optional(plan.ExpectedShortfall),
	)
	onTime := row("On time", "the share of demand that arrives on time", document.Probability,
		optional(d.before.OnTimeRate), optional(plan.OnTimeRate))
	parts := "build, fixed, transport and shortage"
	if d.before.LateCost != nil {
		parts = "build, fixed, transport, shortage and lateness"
	}
	total := row(
		"Total cost",
		parts+", over "+p.years(),
		document.Money,
		optional(d.before.TotalCost),
		optional(plan.TotalCost),
	)
	// A search compares plans on the same periods, which gives its leads narrower margins.
	reliability.change = gain(*plan).Figure
	if plan.FillGain != nil {
		fill.change = optional(plan.FillGain).Figure
	}
	if plan.Saving != nil {
		total.change = difference(optional(plan.Saving).Figure, document.Exactly(0))
	}
	yearly := 0.0
	for _, id := range plan.Add {
		yearly += p.yearlyCost(id)
	}
	service := []measure{fill, onTime, reliability, short}
	var all []measure
	for _, cost := range []measure{
		{name: "Build cost", meaning: "paid once", after: document.Exactly(plan.BuildCost.Float())},
		{name: "Added cost a year", meaning: "the change in fixed costs", after: document.Exactly(yearly)},
	} {
		cost.kind, cost.before, cost.change = document.Money, document.Exactly(0), cost.after
		if cost.after.Value != 0 {
			all = append(all, cost)
		}
	}
	all = append(all, total)
	if d.plan != nil && total.change.Kind != "" {
		yearly := func(change float64) float64 { return (plan.BuildCost.Float() - change) / s.AnnuityFactor() }
		c := total.change
		perYear := evaluate.Figure{Value: yearly(c.Value), Lower: yearly(c.Upper), Upper: yearly(c.Lower), Kind: c.Kind}
		saving := document.Of(perYear).Figure
		all = append(
			all,
			measure{yearlySaving, "in running costs", document.Money, document.Exactly(0), saving, saving},
		)
	}
	if before := d.before.Spot; before != nil { // little then goes undelivered, so money comes first
		after := cmp.Or(plan.Spot, new(evaluate.Spot))
		all = slices.Concat(all, []measure{
			row("By spot", "the share of the volume that the spot market carries", document.Probability,
				document.Of(before.Share), document.Of(after.Share)),
			row("Spot premium a year", "what that costs beyond the contract rates", document.Money,
				document.Of(before.Premium), document.Of(after.Premium)),
		}, service)
	} else {
		all = append(service, all...)
	}
	return slices.DeleteFunc(all, func(m measure) bool { return m.before.Kind == "" })
}

const yearlySaving = "Saving a year"

// paybackWords says how long a yearly saving takes to pay a build cost.
func paybackWords(build float64, saving document.Figure) string {
	switch {
	case saving.Upper <= 0:
		return "never"
	case saving.Lower <= 0:
		return "perhaps never"
	case saving.Exact():
		return duration(build / saving.Value)
	}
	return "≈\u00a0" + duration(build/saving.Value)
}

// yearlyCost returns a candidate's fixed cost, less that of what it replaces or closes.
func (p *page) yearlyCost(id string) float64 {
	s := p.scenario
	gone := cmp.Or(p.candidate(id).Replaces, s.RouteDetails[id].Closes)
	return s.RouteDetails[id].FixedCost.Float() - cmp.Or(s.RouteDetails[gone].FixedCost, s.NodeDetails[gone].FixedCost).
		Float()
}

// figures returns the table of the figures before and after, and its twin in full digits.
func (d decision) figures(p *page) (plain, inFull document.Section) {
	columns := []document.Column{
		{Title: "Figure"},
		{Title: "What it means"},
		{Title: p.before(), Type: document.Number},
	}
	if d.plan != nil {
		columns = append(
			columns,
			document.Column{Title: "With the plan", Type: document.Number},
			document.Column{Title: "Change", Type: document.Number},
		)
	}
	plain.Table = &document.Table{Name: "figures", Columns: columns}
	inFull.Table = &document.Table{Name: "full", Columns: slices.Delete(slices.Clone(columns), 1, 2)}
	kinds := map[evaluate.Kind]bool{}
	for _, m := range d.measures(p) {
		changeKind := m.kind
		if m.kind == document.Probability {
			changeKind = document.Change
		}
		texts := p.manner(m.kind).Texts(true, m.before, m.after)
		change := p.manner(changeKind).Text(m.change)
		i := strings.IndexFunc(change, func(r rune) bool { return r != '≈' && r != '\u00a0' })
		if changeKind != document.Change && m.change.Value > 0 {
			change = change[:i] + "+" + change[i:]
		}
		kinds[m.before.Kind], kinds[m.after.Kind] = true, true
		plain.Table.Add(textCells(m.name, m.meaning, texts[0], texts[1], change)[:len(columns)]...)
		inFull.Table.Add(
			textCells(m.name, m.before.WithKind(m.kind), m.after.WithKind(m.kind), m.change.WithKind(changeKind))[:len(columns)-1]...)
		if m.name == yearlySaving && !d.plan.BuildCost.IsZero() {
			plain.Table.Add(
				textCells(
					"Payback",
					"until the saving has paid the build cost",
					"",
					paybackWords(d.plan.BuildCost.Float(), m.after),
					"",
				)...)
		}
	}
	plain.Notes = []string{document.PlainNote(kinds) + " Full digits are under “How this was worked out”."}
	if d.plan != nil && d.before.TotalCost != nil && d.Ranking.Objective != evaluate.ByCost {
		plain.Notes = append(plain.Notes, "The aim “Cost” finds the plan that pays best.")
	}
	return plain, inFull
}

func textCells(texts ...string) []document.Cell {
	cells := make([]document.Cell, len(texts))
	for i, text := range texts {
		cells[i] = document.Text(text)
	}
	return cells
}

// changes returns a row for each candidate of the plan, the largest contribution first.
func (d decision) changes(p *page) document.Section {
	y := ranking{d.Ranking}.criterion()
	details := p.scenario.RouteDetails
	some := func(has func(id string) bool) document.Audience { return shownIf(slices.ContainsFunc(d.plan.Add, has)) }
	t := &document.Table{Name: "changes", Columns: []document.Column{
		{Title: "Lane or site"},
		{Title: "Carrier", For: some(func(id string) bool { return details[id].Carrier != "" })},
		{Key: "build_cost", Title: "Build cost", Type: document.Number, For: shownIf(!d.plan.BuildCost.IsZero())},
		{
			Key:   "fixed_cost",
			Title: "Cost a year",
			Type:  document.Number,
			For:   some(func(id string) bool { return p.yearlyCost(id) != 0 }),
		},
		{Key: "loss", Title: "Contribution", Type: y.lossKind, For: shownIf(len(d.Ranking.Contributions) > 0)},
	}}
	add := func(id string, loss document.Cell) {
		t.Add(
			document.Text(p.words([]string{id})[0]),
			document.Text(details[id].Carrier),
			document.Amount(p.candidate(id).BuildCost),
			document.Real(p.yearlyCost(id)),
			loss,
		)
	}
	for _, c := range d.Ranking.Contributions {
		add(c.ID, document.Of(c.Loss))
	}
	section := document.Section{Heading: "What to add", Table: t}
	lost := y.noun
	if y.kind == document.Money {
		lost = "saving"
	}
	if len(t.Rows) > 0 {
		section.Notes = []string{
			"A contribution is the " + lost + " that the plan would lose without that row, so the rows do not add up.",
		}
	} else {
		for _, id := range d.plan.Add {
			add(id, document.Cell{})
		}
	}
	if p.hasSites(d.plan.Add) {
		section.Heading = "What to change"
	}
	p.round(t)
	return section
}

// caveats lists the warnings about the input, and then what the model takes for granted.
func (d decision) caveats(p *page) document.Section {
	s := p.scenario
	items := slices.Clone(d.Caveats[:d.frontCaveats()])
	switch {
	case s.History != nil:
		items = append(
			items,
			fmt.Sprintf(
				"The future is taken to be like the %s on record",
				count(int64(len(s.History.Periods)), "period"),
			),
		)
	case len(s.Events) > 0:
		items = append(
			items,
			"Lanes and sites fail independently, but for the "+count(int64(len(s.Events)), "event")+" in the file",
		)
	default:
		items = append(items, "Lanes and sites fail independently: no strike or storm closes several at once")
	}
	var settings []string
	if cost := s.ShortageCost.All; cost != nil && d.before.TotalCost != nil {
		setting := "a unit not delivered costs " + p.price(cost.Float())
		if slices.ContainsFunc(s.Commodities, func(c scenario.Commodity) bool { return c.ShortageCost.All != nil }) {
			setting += ", unless its product has a cost of its own"
		}
		settings = append(settings, setting)
	}
	if d.before.LateCost != nil && d.before.LateCost.Upper == 0 {
		settings = append(settings, "no cost is given for a late unit, so lateness costs nothing")
	}
	if s.Years == 0 && d.before.TotalCost != nil {
		settings = append(
			settings,
			"no number of years is given, so the total cost counts one, with the whole build cost",
		)
	}
	if s.DiscountRate > 0 && d.before.TotalCost != nil {
		settings = append(settings, "later years are discounted at "+p.target(s.DiscountRate))
	}
	if s.Period == "" && d.before.TotalCost != nil {
		settings = append(settings, "no period is given, so the amounts count as a year's")
	}
	if len(p.marks.Removed) > 0 {
		settings = append(settings, "all figures are without "+series(p.words(p.marks.Removed)))
	}
	if len(settings) > 0 {
		items = append(items, strings.TrimSuffix(sentence(strings.Join(settings, "; ")), "."))
	}
	if more := len(d.Caveats) - d.frontCaveats(); more > 0 {
		items = append(items, fmt.Sprintf("The appendix has %d more, which matter less", more))
	}
	for i := range items {
		items[i] += "."
	}
	return document.Section{Heading: "What this rests on", Items: items}
}
