package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
)

// A plain page is in managers' words and digits. Its sentences get their words and numbers from the
// methods below, and simplify then rounds its tables.

// text fills in a template of package wording for the page's readers.
func (p *page) text(template string, args ...any) string {
	if p.plain {
		return wording.Manager.Sprintf(template, args...)
	}
	return wording.Engineer.Sprintf(template, args...)
}

func (p *page) manner(t document.Type) document.Manner {
	return document.Manner{Type: t, Currency: p.scenario.Currency}
}

// say returns a figure as a sentence gives it.
func (p *page) say(f document.Figure, t document.Type) string {
	if !p.plain {
		return f.WithKind(t)
	}
	return document.Manner{Type: t, Currency: p.scenario.Currency, InWords: true}.Text(f)
}

// sayLoss is say for a difference that has no sign.
func (p *page) sayLoss(f document.Figure, t document.Type) string {
	if !p.plain {
		return f.WithKind(t)
	}
	return document.Manner{Type: t, Currency: p.scenario.Currency, Points: true, InWords: true}.Text(f)
}

// price returns a sum of money that is known for certain.
func (p *page) price(sum float64) string {
	if !p.plain {
		return money(sum)
	}
	return p.manner(document.Money).Sum(sum)
}

// target returns a reliability or fill rate that the user asked for.
func (p *page) target(share float64) string {
	if !p.plain {
		return fmt.Sprint(share)
	}
	return strconv.FormatFloat(100*share, 'g', 12, 64) + "%"
}

// working marks paragraphs that are about methods, or have full digits and margins, and returns them.
// A plain page has them at its end.
func (p *page) working(paragraphs ...string) []string {
	p.workings = append(p.workings, paragraphs...)
	return paragraphs
}

// simplify rounds the tables, and moves what is about methods to the end. With twins, each table is
// repeated there in full digits, and else only that of the plans.
func (p *page) simplify(twins bool) {
	p.Tiles = nil
	var notes []string
	var full []document.Section
	isWorking := func(text string) bool {
		if slices.Contains(p.workings, text) {
			notes = append(notes, text)
			return true
		}
		return false
	}
	for i := range p.Sections {
		s := &p.Sections[i]
		s.Text = slices.DeleteFunc(s.Text, isWorking)
		s.Notes = slices.DeleteFunc(s.Notes, isWorking)
		if s.Table == nil {
			continue
		}
		if at := s.Table.Index("payback_years"); at >= 0 && !p.hasCosts() { // nothing is paid up front
			s.Table.Columns[at].For = document.Programs
		}
		if (twins || s.Table.Name == "plans") && len(s.Table.Rows) > 0 {
			twin := *s.Table
			twin.Chart = nil
			twin.Against = nil
			twin.Rows = slices.Clone(twin.Rows)
			twin.Columns = slices.Clone(twin.Columns)
			for r := range twin.Rows {
				twin.Rows[r].Plan = nil
				twin.Rows[r].Best = false
				twin.Rows[r].Cells = slices.Clone(twin.Rows[r].Cells)
			}
			if at := twin.Index("differences"); at > 0 && twin.Index("rank") >= 0 { // the rank says which plan it is
				twin.Columns[at].For = document.Programs
			}
			full = append(
				full,
				document.Section{Text: []string{cmp.Or(s.Heading, "The plans") + ", in full:"}, Table: &twin},
			)
		}
		p.round(s.Table)
		if len(s.Table.Rows) > 0 && !slices.ContainsFunc(s.Table.Rows, isKnown) {
			s.Notes = append(s.Notes, "The time ran out before these figures were reached. Give it more time.")
		}
	}
	p.Sections = slices.DeleteFunc(p.Sections, func(s document.Section) bool {
		return s.Table == nil && s.Drawing == nil && len(s.Text)+len(s.Notes) == 0
	})
	notes = slices.DeleteFunc(notes, func(note string) bool {
		return slices.ContainsFunc(p.Workings, func(s document.Section) bool { return slices.Contains(s.Text, note) })
	})
	p.Workings = slices.Concat(p.Workings, []document.Section{{Text: notes}}, full)
}

func isKnown(row document.Row) bool {
	return !slices.ContainsFunc(
		row.Cells,
		func(c document.Cell) bool { return c.Figure.Plain == document.NotWorkedOut },
	)
}

// round writes a table's figures and sums in managers' digits. The first figure of each plan, by which
// they are ranked, gets the digits that tell it from the others.
func (p *page) round(t *document.Table) {
	t.Plain = true
	apart := t.Name != "levels" && slices.ContainsFunc(t.Rows, func(r document.Row) bool { return r.Plan != nil })
	for i, c := range t.Columns {
		t.Columns[i].Title = strings.Replace(c.Title, " ("+p.scenario.Currency+")", "", 1)
		if c.Type < document.Probability {
			for _, row := range t.Rows {
				row.Cells[i] = p.plainNumber(c.Key, row.Cells[i])
			}
			continue
		}
		figures := make([]document.Figure, len(t.Rows))
		for r, row := range t.Rows {
			figures[r] = row.Cells[i].Figure
		}
		m := p.manner(c.Type)
		m.Points = strings.Contains(c.Key, "loss") || c.Key == "worst_regret" ||
			c.Key == "cost" && c.Type == document.Probability
		if c.Key == "share" {
			m.Type = document.Probability
		}
		for r, text := range m.Texts(apart, figures...) {
			t.Rows[r].Cells[i].Figure.Plain = text
		}
		apart = apart && c.For != document.Everyone && c.For != document.People
	}
	if against := t.Against; against != nil {
		t.Against = func(i, before int) document.Row {
			row := against(i, before)
			for at, c := range t.Columns {
				row.Cells[at] = p.plainNumber(c.Key, row.Cells[at])
			}
			return row
		}
	}
}

func (p *page) plainNumber(key string, c document.Cell) document.Cell {
	v, err := strconv.ParseFloat(c.Digits, 64)
	if err != nil {
		return c
	}
	switch key {
	case "build_cost", "fixed_cost", "first_year_cost":
		c.Pieces = []string{p.price(v)}
	case "demand":
		if _, decimals, _ := strings.Cut(c.Digits, "."); len(decimals) > 2 && v >= 1 { // it is a mean
			c.Pieces = []string{roughly(v)}
		}
	case "probability":
		c.Pieces = []string{p.target(shortened(v))}
	case "reliability":
		c.Pieces = []string{p.target(v)}
	case "gain_per_sum":
		gain := document.Exactly(v)
		if p.samples > 0 { // it is a ratio of estimates
			gain.Kind = evaluate.Estimated
			gain.Margin = math.Abs(v) / 100
		}
		c.Pieces = []string{p.manner(p.leadKind).Text(gain)}
	}
	return c
}

// assurance says, for a manager, whether a better plan may exist, and how much better.
func (r ranking) assurance(p *page) string {
	best, _ := r.Best()
	switch bound := r.BestPossible; {
	case r.hopeless(p) != "" || len(r.Plans) == 0 || p.isAskedFor(r):
		return ""
	case r.ProvenOptimal && r.Order == optimize.BySize:
		return fmt.Sprintf(" It is proven that no other plan of %s does better.", count(int64(len(best.Add)), "change"))
	case r.ProvenOptimal:
		return " It is proven that no plan within these limits does better."
	case bound == nil:
	case r.Objective == evaluate.ByCost && r.gapWords() != "":
		return " A better plan may exist, but " + r.gapWords() + "."
	case r.Objective == evaluate.ByCost:
		return fmt.Sprintf(" A better plan may exist, but none costs less than %s in all.", p.price(math.Floor(*bound)))
	case r.Target > 0 && *bound > 0:
		return fmt.Sprintf(" A cheaper plan may exist, but none costs less than %s.", p.price(math.Floor(*bound)))
	case r.Target == 0 && *bound < 1:
		return fmt.Sprintf(
			" A better plan may exist, but none within these limits exceeds %s.",
			document.BoundPercent(*bound, math.Ceil),
		)
	}
	return " A better plan may exist."
}
