package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// period returns the word for one, such as "week".
func (p *page) period() string { return cmp.Or(string(p.scenario.Period), "period") }

// appendRuns gives a table that has a row for each of the results those figures of a run of periods that some have.
func (p *page) appendRuns(t *document.Table, results []evaluate.Result) {
	shortages := func(of func(*evaluate.Shortages) *evaluate.Figure) func(evaluate.Result) *evaluate.Figure {
		return func(r evaluate.Result) *evaluate.Figure {
			if r.Shortages == nil {
				return nil
			}
			return of(r.Shortages)
		}
	}
	record := func(of func(*evaluate.Record) *evaluate.Figure) func(evaluate.Result) *evaluate.Figure {
		return func(r evaluate.Result) *evaluate.Figure {
			if r.Record == nil {
				return nil
			}
			return of(r.Record)
		}
	}
	shown := shownIf(len(results) > 1) // one result has them in its sentences
	if slices.ContainsFunc(results, func(r evaluate.Result) bool { return r.Shortages != nil }) {
		appendColumn(t, meanColumn{
			document.Column{
				Key:   "shortage_rate",
				Title: "Shortages a " + p.period(),
				Type:  document.Probability,
				For:   shown,
			},
			shortages(func(s *evaluate.Shortages) *evaluate.Figure { return &s.Rate }),
		}, results)
		appendColumn(t, meanColumn{
			document.Column{
				Key:   "shortage_length",
				Title: "Their length (" + p.period() + "s)",
				Type:  document.Quantity,
				For:   shown,
			},
			shortages(func(s *evaluate.Shortages) *evaluate.Figure { return s.Length }),
		}, results)
	}
	if !slices.ContainsFunc(results, func(r evaluate.Result) bool { return r.Record != nil }) {
		return
	}
	appendColumn(t, meanColumn{
		document.Column{
			Key:   "beyond_record",
			Title: "Reliability beyond the record",
			Type:  document.Probability,
			For:   document.Programs,
		},
		record(func(r *evaluate.Record) *evaluate.Figure { return &r.Reliability }),
	}, results)
	appendColumn(t, meanColumn{
		document.Column{
			Key:   "fill_rate_beyond_record",
			Title: "Fill rate beyond the record",
			Type:  document.Probability,
			For:   document.Programs,
		},
		record(func(r *evaluate.Record) *evaluate.Figure { return &r.FillRate }),
	}, results)
	if len(results) > 1 { // the interval is lopsided, so people get its ends
		t.Columns = append(
			t.Columns,
			document.Column{Key: "span", Title: "Reliability beyond the record (estimated)", For: document.People},
		)
		for i, r := range results {
			var span document.Cell
			if r.Record != nil {
				reliability := r.Record.Reliability
				span = document.Text(document.Percent(reliability.Lower) + " to " + document.Percent(reliability.Upper))
			}
			t.Rows[i].Cells = append(t.Rows[i].Cells, span)
		}
	}
}

// timeSentences returns what a run of periods says of a result, in a sentence or two.
func (p *page) timeSentences(r evaluate.Result) (text []string) {
	if s := r.Shortages; s != nil && s.Length != nil {
		often := fmt.Sprintf("once in %s %ss", roughly(1/s.Rate.Value), p.period())
		if s.Rate.Kind != evaluate.Exact {
			often = "about " + often
		}
		text = append(text, fmt.Sprintf(
			"A shortage begins %s, at a rate of %s, and lasts %s on average.",
			often,
			document.Of(s.Rate).Figure.WithKind(document.Probability),
			withUnit(s.Length, document.Quantity, p.period()+"s"),
		))
	}
	if record := r.Record; record != nil {
		span := func(f evaluate.Figure) string {
			return "between " + document.Percent(f.Lower) + " and " + document.Percent(f.Upper)
		}
		claim := "reliability is " + span(record.Reliability)
		if r.FillRate != nil {
			claim += ", and the fill rate " + span(record.FillRate)
		}
		text = append(
			text,
			fmt.Sprintf(
				"The figures are for the %s on record. Another record of that length would differ: in the long run, %s (estimated).",
				count(int64(record.Periods), p.period()),
				claim,
			),
		)
	}
	return text
}

// roughly returns a number of 1 or more with a decimal if it is small.
func roughly(x float64) string {
	if x < 100 {
		return strings.TrimSuffix(fmt.Sprintf("%.1f", x), ".0")
	}
	return wording.Grouped(fmt.Sprintf("%.0f", x))
}

// addRun adds what a run of periods says of a result, if anything.
func (p *page) addRun(r evaluate.Result) {
	if text := p.timeSentences(r); len(text) > 0 {
		p.add(document.Section{Heading: "Over time", Text: p.working(text...)})
	}
	if r.Record == nil {
		return
	}
	t := &document.Table{Name: "worst_periods", Keys: 1, Columns: []document.Column{
		{Key: "period", Title: "Period"},
		{Key: "expected_shortfall", Title: p.inUnits("Short"), Type: document.Quantity},
		{Key: "reliability", Title: "Chance of meeting the demand", Type: document.Probability},
	}}
	for _, worst := range r.Record.Worst {
		t.Add(document.Text(worst.Period), document.Of(worst.ExpectedShortfall), document.Of(worst.Reliability))
	}
	section := document.Section{Heading: "The worst periods on record", Table: t}
	if len(t.Rows) == 0 {
		section.Text = []string{"No period on record was seen to fall short."}
	}
	p.add(section)
}

// addRuns sets what runs of periods say of today's network beside what they say of a plan.
func (p *page) addRuns(today, plan evaluate.Result) {
	t := &document.Table{Name: "over_time", Keys: 1, Columns: []document.Column{{Key: "network", Title: "Network"}}}
	t.Add(document.Text(p.before()))
	t.Add(document.Text("With the plan"))
	p.appendRuns(t, []evaluate.Result{today, plan})
	section := document.Section{Heading: "Over time, before and after", Table: t}
	if today.Record != nil {
		section.Notes = []string{
			fmt.Sprintf(
				"The plans are ranked on the %s on record. Beyond it, a figure is also uncertain by as much as comes from a record of that length.",
				count(int64(today.Record.Periods), p.period()),
			),
		}
	}
	if len(t.Columns) > 1 {
		p.add(section)
	}
}

// howDaysCome tells the reader of a report where the capacities of a period come from.
func (p *page) howDaysCome() string {
	s := p.scenario
	text := p.text(
		"Each {route} draws its capacity from its own distribution, independently of the others but for any events that the scenario names. ",
	)
	if s.History != nil {
		text = p.text(
			"The recorded {routes} take the capacities that they had together in each of %s. All else draws its own, independently but for any events that the scenario names. ",
			count(int64(len(s.History.Periods)), p.period()),
		)
	}
	if len(s.Seasons) > 0 {
		text += "Each season counts for its share of the year. "
	}
	if p.holdsStock() {
		text += p.text(
			"Stock is drawn only when the {routes} fall short, and refilled with what capacity is left, so the figures are means over a long run of periods. ",
		)
	}
	return text
}

// holdsStock reports whether the network does, with the candidates that are marked as added.
func (p *page) holdsStock() bool {
	s := p.scenario
	return slices.ContainsFunc(s.Nodes, func(n scenario.Node) bool { return !s.NodeDetails[n.ID].Stock.IsZero() }) ||
		slices.ContainsFunc(p.marks.Added, func(id string) bool { return !s.RouteDetails[id].Stock.IsZero() })
}
