package results

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// Names returns, by id, the words for each route and candidate that documents use, such as
// "China → India", "Topeka (new site)" or "Memphis (closure)".
// Where two would read alike, their ids follow in brackets.
func Names(s *scenario.Scenario) map[string]string {
	names := make(map[string]string, len(s.Routes)+len(s.Candidates))
	uses := map[string]int{}
	prefixes := map[string]string{} // of the ids that are the ends and then the carrier
	for _, r := range s.Routes {
		if carrier := s.RouteDetails[r.ID].Carrier; carrier != "" {
			prefixes[r.ID] = r.From + "-" + r.To + " "
		}
		names[r.ID] = ends(s, r)
		if s.RouteDetails[r.ID].IsSpot() {
			names[r.ID] += " (spot)"
		}
		uses[names[r.ID]]++
	}
	distinguish := func(id string) {
		if uses[names[id]] > 1 {
			names[id] += " (" + strings.TrimPrefix(id, prefixes[id]) + ")"
		}
	}
	for _, r := range s.Routes {
		distinguish(r.ID)
	}
	sizes := map[string]int{}
	for _, c := range s.Candidates {
		sizes[s.RouteDetails[c.ID].Opens]++
	}
	for _, c := range s.Candidates {
		words := ends(s, c.Route)
		switch details := s.RouteDetails[c.ID]; {
		case details.Opens != "" && sizes[details.Opens] > 1:
			words = details.Opens + " (new site: " + c.ID + ")"
		case details.Opens != "":
			words = details.Opens + " (new site)"
		case details.Closes != "":
			words = cmp.Or(names[details.Closes], details.Closes) + " (closure)"
		case c.Replaces != "" && details.Stock != s.NodeDetails[c.Replaces].Stock:
			words = c.Replaces + " (stock of " + amount(details.Stock) + ")"
		case c.Replaces != "":
			words = cmp.Or(names[c.Replaces], c.Replaces) + " (upgrade)"
		case details.Estimated:
			words += " (proposed)"
		case uses[words] > 0:
			words += " (new)"
		}
		names[c.ID] = words
	}
	for _, c := range s.Candidates {
		uses[names[c.ID]]++
	}
	for _, c := range s.Candidates {
		distinguish(c.ID)
	}
	return names
}

func ends(s *scenario.Scenario, r scenario.Route) string {
	if r.TwoWay {
		return label(s, r.From) + " ↔ " + label(s, r.To)
	}
	return label(s, r.From) + " → " + label(s, r.To)
}

// label returns what results call a node.
func label(s *scenario.Scenario, node string) string { return cmp.Or(s.NodeDetails[node].Label, node) }

func (p *page) labels(nodes []string) []string {
	labels := make([]string, len(nodes))
	for i, node := range nodes {
		labels[i] = label(p.scenario, node)
	}
	return labels
}

// sinkCell names a sink in a column that programs read too, and which therefore keeps its id unless it is for managers.
func (p *page) sinkCell(sink string) document.Cell {
	if p.plain {
		sink = label(p.scenario, sink)
	}
	return document.Text(sink)
}

// Describe returns a reliability as documents give it, such as "0.778660 (exact)" or
// "0.95120 ± 0.00048 (estimated)". It has enough digits that only certainty reads as 1.
// A result whose interval is half as wide as all from 0 to 1 is "not worked out".
func Describe(r evaluate.Result) string {
	return document.Reliability(r).Figure.WithKind(document.Probability)
}

// series joins items as a sentence does: "A, B and C".
func series(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// sentence makes one of a clause.
func sentence(clause string) string { return capitalised(clause) + "." }

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// few is like series, but only counts a list that would swamp its sentence.
func few(items []string, noun string) string {
	const most = 4
	if len(items) > most {
		return count(int64(len(items)), noun)
	}
	return series(items)
}

// count returns "1 plan" or "12,000 plans".
func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return wording.Grouped(strconv.FormatInt(n, 10)) + " " + noun
}

func amount(a scenario.Amount) string {
	return wording.Grouped(a.String())
}

// shortened returns a probability as the user gave it, or to three digits if it came from a division.
func shortened(probability float64) float64 {
	const typed = len("0.123456789")
	if len(strconv.FormatFloat(probability, 'g', -1, 64)) > typed && probability < 0.9 {
		probability, _ = strconv.ParseFloat(wording.Significant(probability, 3), 64)
	}
	return probability
}
