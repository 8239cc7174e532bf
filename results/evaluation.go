package results

import (
	"fmt"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// Evaluation returns the document of a network's reliability at one demand or several. Its table is
// "results", and a single result with a total cost adds "costs", and with a history "worst_periods". Results
// that have them add "seasons" and "commodities". One that has its usage adds "carriers", "modes", "route_usage",
// "node_usage" and "service".
func Evaluation(s *scenario.Scenario, results ...evaluate.Result) *Document {
	return &Document{scenario: s, answer: evaluation(results)}
}

type evaluation []evaluate.Result

func (e evaluation) json(h header) any {
	return struct {
		header
		Results []evaluate.Result `json:"results"`
	}{h, append([]evaluate.Result{}, e...)}
}

func (e evaluation) compose(p *page) {
	p.note(e...)
	t, cells := p.levelTable("results", e)
	t.Columns = append(t.Columns,
		document.Column{Key: "reliability", Title: "Reliability", Type: document.Probability},
		document.Column{Key: "unreliability", Title: "Chance of falling short", Type: document.Probability},
		document.Column{Key: "method", Title: "Method"},
		document.Column{Key: "stop", Title: "Stop", For: document.Programs})
	for _, r := range e {
		t.Add(
			append(
				cells(r),
				document.Reliability(r),
				document.Unreliability(r),
				document.Text(string(r.Method)),
				document.Text(string(r.Stop)),
			)...)
	}
	for _, c := range p.meanColumns(e) {
		if len(e) == 1 && c.Type == document.Money {
			c.For = document.Programs // people get the table of costs
		}
		appendColumn(t, c, e)
	}
	p.appendRuns(t, e)
	appendRisks(t, e)
	for _, c := range p.latenessColumns(e) {
		appendColumn(t, c, e)
	}
	subject := p.subject(p.marks.Added)
	section := document.Section{Table: t, Notes: p.limitNotes()}
	if len(e) > 0 {
		section.Notes = append(section.Notes, p.spotNotes(e[0])...)
	}
	if len(e) == 1 {
		p.Verdict = fmt.Sprintf("%s, at %s, is %s.", subject, p.demand(e[0]), Describe(e[0])) + p.meanSentences(e[0])
	} else {
		section.Heading = subject + ", by " + varying(e)
		t.Chart = levelChart(t, "Reliability", e, "reliability")
		if t.Index("fill_rate") >= 0 {
			t.Chart = levelChart(t, "Reliability and fill rate", e, "reliability", "fill_rate")
		}
	}
	p.add(section)
	p.addSlices(e, nil)
	if len(e) == 1 {
		p.addCosts(e[0])
		p.addUsage(e[0])
		p.markUsage(e[0])
		p.addRun(e[0])
	}
	p.addNetwork()
}

// levelTable starts a table with a row for each demand level. It returns the table with its first
// columns, and a function that gives their cells.
func (p *page) levelTable(
	name string,
	levels []evaluate.Result,
) (*document.Table, func(evaluate.Result) []document.Cell) {
	t := &document.Table{
		Name:    name,
		Keys:    1,
		Columns: []document.Column{{Key: "demand", Title: p.inUnits("Demand"), Type: document.Number}},
	}
	inPercent := slices.ContainsFunc(levels, func(r evaluate.Result) bool { return r.Percent != nil })
	if inPercent {
		t.Columns = append(t.Columns, document.Column{Key: "percent", Title: "Demand (%)", Type: document.Number})
	}
	atRisks := hasRisks(levels)
	if atRisks {
		t.Columns = append(
			t.Columns,
			document.Column{Key: "at_risk", Title: "Risk (%)", Type: document.Number, For: document.People},
		)
		t.Keys = len(t.Columns)
	}
	return t, func(r evaluate.Result) []document.Cell {
		cells := []document.Cell{document.Amount(r.Demand)}
		if r.Percent != nil {
			cells = append(cells, document.Amount(*r.Percent))
		} else if inPercent {
			cells = append(cells, document.Cell{})
		}
		if atRisks {
			cells = append(cells, riskCell(r))
		}
		return cells
	}
}

// levelChart returns the chart of a finished level table, against whatever the levels differ in. If that is both
// demand and risk, each risk gets its own lines. Demands are in percent if every level is.
func levelChart(t *document.Table, subject string, levels []evaluate.Result, series ...string) *document.Chart {
	c := &document.Chart{Shape: document.Lines, Title: subject + " against demand", X: "demand", Series: series}
	if !slices.ContainsFunc(levels, func(r evaluate.Result) bool { return r.Percent == nil }) &&
		t.Index("percent") >= 0 {
		c.X = "percent"
	}
	switch varying(levels) {
	case inRisk:
		c.X = "risk"
		c.Title = subject + " against risk"
	case inBoth:
		c.By = "at_risk"
	}
	return c
}
