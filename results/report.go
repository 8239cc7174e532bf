package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// Findings are what a report is made of. It does without any that are missing.
type Findings struct {
	// Ranking gives the recommendation.
	Ranking *optimize.Ranking `json:"ranking,omitempty"`
	// Frontier is the outcome of a search with Pareto set.
	Frontier *optimize.Ranking `json:"frontier,omitempty"`
	// Before is today's reliability at some demands, and After that of the recommended plan at the same.
	Before []evaluate.Result `json:"before,omitempty"`
	After  []evaluate.Result `json:"after,omitempty"`
	// Explanation is of today's network.
	Explanation *evaluate.Explanation `json:"explanation,omitempty"`
	// Today and WithPlan give the fill rate and costs, where the search's objective does not.
	Today    *evaluate.Result `json:"today,omitempty"`
	WithPlan *evaluate.Result `json:"with_plan,omitempty"`
	// Alternatives are the changes that the plan was chosen from, each on its own and the best first.
	Alternatives []Alternative `json:"alternatives,omitempty"`
	// BaselineCheck compares the model with the shipment log that it was made of.
	BaselineCheck []string `json:"baseline_check,omitempty"`
	// Caveats are the warnings about the input, and what was assumed in reading it, the weightiest first. The last
	// Asides of them change no figure.
	Caveats []string `json:"caveats,omitempty"`
	Asides  int      `json:"-"`
	// Interrupted says that the work was cancelled before all the findings were in.
	Interrupted bool `json:"interrupted,omitempty"`
}

// reportRows is how many rows of a long table a meeting has time for.
const reportRows = 10

// Report returns the document for a meeting, which is at its best as HTML. Its first page is then
// the decision. Its tables are "plans", "lanes", "demand", "frontier", "importance", "bottlenecks" and,
// where the scenario has them, "seasons", "commodities", "shortfalls", "costs", "sinks", "events", "closures", "pairs",
// "over_time", "worst_periods", "alternatives" and the tables of usage that an [Evaluation] has.
func Report(s *scenario.Scenario, f Findings) *Document {
	return &Document{scenario: s, answer: report(f), MaxRows: reportRows, Plain: true}
}

type report Findings

func (r report) json(h header) any {
	return struct {
		header
		Findings
	}{h, Findings(r)}
}

func (r report) compose(p *page) {
	p.networkFirst, p.listsPlan = true, true
	p.interrupted(r.Interrupted)
	why := explanation{r.Explanation}
	if r.Explanation != nil {
		why.open(p)
	}
	if r.Ranking != nil {
		ranking{r.Ranking}.open(p)
	} else if r.Explanation != nil {
		p.introduce(&why.Result)
		p.tile(p.before(), why.Result)
		p.meanTiles(why.Result)
		p.Verdict = fmt.Sprintf("%s is %s.%s %s", p.subject(nil), Describe(why.Result), p.meanSentences(why.Result), why.verdict(p))
		if p.plain {
			p.Verdict = fmt.Sprintf("%s is %s. %s", p.subject(nil), p.say(document.Reliability(why.Result).Figure, document.Probability), why.verdict(p))
		}
	}
	if len(r.BaselineCheck) > 0 && !p.plain {
		p.add(r.baselineCheck())
	}
	p.addNetwork()
	if r.Ranking != nil {
		section := ranking{r.Ranking}.section(p, "plans")
		section.Heading = "The plans, ranked"
		p.add(section)
		ranking{r.Ranking}.addBreakdown(p)
		p.add(ranking{r.Ranking}.lanes(p))
		if len(r.Alternatives) > 0 {
			p.add(r.alternatives(p))
		}
	}
	if today, plan := r.beforeAndAfter(); today != nil {
		p.addPlanSlices(*today, plan)
		both := append(listOf(today), listOf(plan)...)
		p.addCosts(both...)
		p.addUsage(both...)
		p.markUsage(both[len(both)-1])
	}
	if len(r.Before) > 1 {
		p.add(r.demand(p))
	}
	if r.Frontier != nil && len(r.Frontier.Plans) > 1 {
		p.add(r.frontier(p))
	}
	if r.Explanation != nil {
		first := len(p.Sections)
		p.add(why.importance(p))
		p.add(why.bottlenecks(p))
		p.addShortfalls(why.Shortfalls)
		why.addSinksAndEvents(p)
		p.addClosures(why.Closures)
		p.addRun(why.Result)
		p.sayWithoutPlan(p.Sections[first:])
	}
	if p.plain && p.picked == "" {
		p.Workings = []document.Section{{Text: r.methods(p)}}
		r.decide(p)
		return
	}
	if len(r.Caveats) > 0 {
		p.add(document.Section{Heading: "Warnings and assumptions", Text: slices.Clone(r.Caveats)})
	}
	p.add(document.Section{Heading: "How the figures were obtained", Text: r.methods(p)})
}

func (r report) baselineCheck() document.Section {
	section := document.Section{Heading: "The model beside your log"}
	for _, clause := range r.BaselineCheck {
		section.Items = append(section.Items, clause+".")
	}
	return section
}

// sayWithoutPlan marks sections that a reader could take to be about the recommended plan.
func (p *page) sayWithoutPlan(sections []document.Section) {
	if len(p.marks.Added) == 0 {
		return
	}
	text := "This is today's network, without the plan."
	if len(p.marks.Removed) > 0 {
		text = "This is the network before the plan."
	}
	for i := range sections {
		sections[i].Text = slices.Insert(sections[i].Text, 0, text)
	}
}

// beforeAndAfter returns today's result and the recommended plan's, with their means. Either may be nil.
func (r report) beforeAndAfter() (today, plan *evaluate.Result) {
	switch {
	case r.Ranking != nil:
		return new(withMeans(r.Ranking.Baseline, r.Today)), ranking{r.Ranking}.withPlan(r.WithPlan)
	case r.Explanation != nil:
		return new(withMeans(r.Explanation.Result, r.Today)), nil
	}
	return nil, nil
}

func (r report) demand(p *page) document.Section {
	p.note(r.Before...)
	p.note(r.After...)
	t, cells := p.levelTable("demand", r.Before)
	t.Columns = append(t.Columns, document.Column{Key: "before", Title: p.before(), Type: document.Probability})
	series := []string{"before"}
	if len(r.After) == len(r.Before) {
		t.Columns = append(t.Columns, document.Column{Key: "after", Title: "With the plan", Type: document.Probability})
		series = append(series, "after")
	}
	for i, before := range r.Before {
		row := append(cells(before), document.Reliability(before))
		if len(series) > 1 {
			row = append(row, document.Reliability(r.After[i]))
		}
		t.Add(row...).Best = before.Demand == p.scenario.TotalDemand()
	}
	t.Chart = levelChart(t, "Reliability", r.Before, series...)
	for _, c := range p.meanColumns(r.Before) {
		if c.Key != "fill_rate" && c.Key != "total_cost" {
			continue
		}
		after := c
		c.Key, c.Title = "before_"+c.Key, c.Title+", "+strings.ToLower(p.before())
		after.Key = "after_" + after.Key
		after.Title += ", with the plan"
		appendColumn(t, c, r.Before)
		if len(series) > 1 {
			appendColumn(t, after, r.After)
		}
	}
	return document.Section{Heading: "If demand changes", Table: t}
}

func (r report) frontier(p *page) document.Section {
	frontier := ranking{r.Frontier}
	frontier.note(p)
	section := frontier.section(p, "frontier")
	section.Heading = "What more money buys"
	section.Table.Long = true
	section.Table.Curve = true
	if !p.hasCosts() && !p.hasFixedCosts() {
		section.Heading = p.text("What more {routes} bring")
	}
	for i, row := range section.Table.Rows {
		section.Table.Rows[i].Best = slices.Equal(row.Plan, p.marks.Added)
	}
	note := frontier.searchNote(p)
	if p.plain { // it will stand far from its table
		note = "For “" + section.Heading + "”: " + note
	}
	section.Notes = append(section.Notes, p.working(note)...)
	return section
}

// methods tells a reader who has only the report what its figures mean and where they come from.
func (r report) methods(p *page) []string {
	text := []string{
		"Reliability is the chance that the network can deliver the whole demand in one period, such as a day or a week. " +
			p.howDaysCome() + "The figures are as good as those distributions.",
	}
	text = append(text, p.meanNotes()...)
	for _, m := range p.methods {
		switch m {
		case evaluate.Diagram:
			text = append(
				text,
				"The diagram method goes across the network and accounts for every combination of capacities. Its figures are exact, or lie between guaranteed bounds.",
			)
		case evaluate.Boxes:
			text = append(
				text,
				"The boxes method sorts combinations of capacities into those that meet the demand and those that do not, likeliest first. Its figures are exact, or lie between guaranteed bounds.",
			)
		case evaluate.Sample:
			text = append(
				text,
				fmt.Sprintf(
					"The sample method draws capacities at random: up to %s for a figure. Its figures are estimates with 95%% intervals, which the charts show too.",
					count(p.samples, "draw"),
				),
			)
		case evaluate.Replay:
			text = append(
				text,
				"The replay method works out every period of the history or the year. Its figures are exact for those periods.",
			)
		default:
			text = append(
				text,
				fmt.Sprintf(
					"The %s method lists the combinations of capacities on the boundary between success and failure, and sums their probability.",
					m,
				),
			)
		}
	}
	if r.Ranking != nil {
		text = append(text, ranking{r.Ranking}.searchNote(p))
	}
	text = append(text, p.limitNotes()...)
	if p.scenario.Note != "" {
		text = append(text, "About the data: "+strings.Join(strings.Fields(p.scenario.Note), " "))
	}
	return text
}
