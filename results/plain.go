package results

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// A plain page is in managers' words and digits. Its sentences get their numbers from the methods below,
// and simplify then goes over its tables and words.

func (p *page) manner(t document.Type) document.Manner {
	return document.Manner{Type: t, Currency: p.scenario.Currency}
}

// say returns a figure as a sentence gives it.
func (p *page) say(f document.Figure, t document.Type) string {
	if !p.plain {
		return f.WithKind(t)
	}
	return inWords(p.manner(t).Text(f))
}

// sayLoss is say for a difference that has no sign.
func (p *page) sayLoss(f document.Figure, t document.Type) string {
	if !p.plain {
		return f.WithKind(t)
	}
	return inWords(document.Manner{Type: t, Currency: p.scenario.Currency, Points: true}.Text(f))
}

func inWords(text string) string {
	return strings.NewReplacer("≈\u00a0", "about ", "≥\u00a0", "at least ", "≤\u00a0", "at most ").Replace(text)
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

// workings matches the sentences that are about methods, or have full digits and margins.
var workings = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\((exact|estimated|bounded)\)|search scored|--(time-limit|memory)|their margins`)
})

// simplify rounds the tables, and moves what is about methods to the end. With twins, each table is
// repeated there in full digits, and else only that of the plans.
func (p *page) simplify(twins bool) {
	p.Tiles = nil
	var notes []string
	var full []document.Section
	isWorking := func(text string) bool {
		if workings().MatchString(text) {
			notes = append(notes, text)
			return true
		}
		return false
	}
	for i := range p.Sections {
		s := &p.Sections[i]
		s.Text, s.Notes = slices.DeleteFunc(s.Text, isWorking), slices.DeleteFunc(s.Notes, isWorking)
		if s.Table == nil {
			continue
		}
		if at := s.Table.Index("payback_years"); at >= 0 && !p.hasCosts() { // nothing is paid up front
			s.Table.Columns[at].For = document.Programs
		}
		if (twins || s.Table.Name == "plans") && len(s.Table.Rows) > 0 {
			twin := *s.Table
			twin.Chart, twin.Against, twin.Rows, twin.Columns = nil, nil, slices.Clone(twin.Rows), slices.Clone(twin.Columns)
			for r := range twin.Rows {
				twin.Rows[r].Plan, twin.Rows[r].Best, twin.Rows[r].Cells = nil, false, slices.Clone(twin.Rows[r].Cells)
			}
			if at := twin.Index("differences"); at > 0 && twin.Index("rank") >= 0 { // the rank says which plan it is
				twin.Columns[at].For = document.Programs
			}
			full = append(full, document.Section{Text: []string{cmp.Or(s.Heading, "The plans") + ", in full:"}, Table: &twin})
		}
		if p.round(s.Table); len(s.Table.Rows) > 0 && !slices.ContainsFunc(s.Table.Rows, isKnown) {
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
	p.reword()
}

func isKnown(row document.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(c document.Cell) bool { return c.Figure.Plain == "unknown" })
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
		m.Points = strings.Contains(c.Key, "loss") || c.Key == "worst_regret" || c.Key == "cost" && c.Type == document.Probability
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
	case "reliability", "probability":
		c.Pieces = []string{p.target(v)}
	case "gain_per_sum":
		gain := document.Exactly(v)
		if p.samples > 0 { // it is a ratio of estimates
			gain.Kind, gain.Margin = evaluate.Estimated, math.Abs(v)/100
		}
		c.Pieces = []string{p.manner(p.leadKind).Text(gain)}
	}
	return c
}

var managersWords = map[string]string{
	"route": "lane", "Route": "Lane", "node": "site", "Node": "Site", "sink": "customer", "Sink": "Customer", "source": "plant", "Source": "Plant",
}

// reword puts managers' words for the model's, except within the scenario's own names.
func (p *page) reword() {
	const words = `\b([Rr]oute|[Nn]ode|[Ss]ink|[Ss]ource)(s?)\b`
	plainWord, kept := regexp.MustCompile(words), `"[^"]*"|`
	own := p.ownNames()
	for _, name := range own {
		if plainWord.MatchString(name) {
			kept += `\b` + regexp.QuoteMeta(strings.ToValidUTF8(name, "")) + "|"
		}
	}
	pattern := regexp.MustCompile(kept + words)
	noFlags := strings.NewReplacer("a longer --time-limit", "more time", "allow it more with --time-limit", "give it more time", "allow more with --time-limit", "give it more time",
		"more --memory", "more memory", "pass --period week", "set the period to a week", "--history", "a history")
	change := func(texts ...*string) {
		for _, text := range texts {
			*text = pattern.ReplaceAllStringFunc(noFlags.Replace(*text), func(found string) string {
				if word, ok := managersWords[strings.TrimSuffix(found, "s")]; ok && !slices.Contains(own, found) {
					return word + found[len(strings.TrimSuffix(found, "s")):]
				}
				return found
			})
		}
	}
	changeAll := func(lists ...[]string) {
		for _, list := range lists {
			for i := range list {
				change(&list[i])
			}
		}
	}
	change(&p.Subtitle, &p.Verdict, &p.Warning)
	for _, sections := range [][]document.Section{p.Front, p.Sections, p.Workings} {
		for i := range sections {
			s := &sections[i]
			change(&s.Heading)
			if changeAll(s.Text, s.Items, s.Notes); s.Table == nil {
				continue
			}
			for c := range s.Table.Columns {
				change(&s.Table.Columns[c].Title)
			}
			if s.Table.Chart != nil {
				change(&s.Table.Chart.Title)
			}
			for r, row := range s.Table.Rows {
				change(&s.Table.Rows[r].Group)
				for _, cell := range row.Cells {
					changeAll(cell.Pieces)
				}
			}
		}
	}
}

// ownNames returns the names that the scenario gives, longest first.
func (p *page) ownNames() []string {
	s := p.scenario
	names := map[string]bool{s.Unit: true, strings.Join(strings.Fields(s.Note), " "): true}
	add := func(r scenario.Route) {
		names[r.From], names[r.To], names[r.ID], names[s.RouteDetails[r.ID].Carrier] = true, true, true, true
	}
	for _, r := range s.Routes {
		add(r)
	}
	for _, c := range s.Candidates {
		add(c.Route)
	}
	for _, e := range s.Events {
		names[e.ID] = true
	}
	for _, station := range s.Line {
		names[station.ID] = true
	}
	return slices.SortedFunc(maps.Keys(names), func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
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
	case r.Objective == evaluate.ByCost:
		return fmt.Sprintf(" A better plan may exist, but none costs less than %s in all.", p.price(math.Floor(*bound)))
	case r.Target > 0 && *bound > 0:
		return fmt.Sprintf(" A cheaper plan may exist, but none costs less than %s.", p.price(math.Floor(*bound)))
	case r.Target == 0 && *bound < 1:
		return fmt.Sprintf(" A better plan may exist, but none within these limits exceeds %s.", document.BoundPercent(*bound, math.Ceil))
	}
	return " A better plan may exist."
}
