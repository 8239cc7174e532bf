package results_test

import (
	"strings"
	"testing"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

func costed(demand int64) evaluate.Result {
	r := exact(demand, 0.25)
	r.FillRate, r.ExpectedShortfall = new(figure(0.98)), new(figure(0.14))
	r.TotalCost, r.FixedCost = new(figure(61000.3)), new(figure(20000.1))
	r.TransportCost, r.ShortageCost = new(figure(30000.1)), new(figure(4000.1))
	return r
}

func TestFillRateAndCostsAreInEveryDocument(t *testing.T) {
	s := chain("a", "b", "c")
	s.Currency, s.Years, s.Period = "EUR", 3, scenario.Week
	e := someExplanation()
	e.Result = costed(7)
	levels := []evaluate.Result{costed(6), costed(7)}
	for _, d := range []*results.Document{results.Evaluation(s, e.Result), results.Explanation(s, e), results.Report(s, results.Findings{Explanation: e, Before: levels, After: levels})} {
		d.Plain = false
		for _, format := range []results.Format{results.Markdown, results.HTML} {
			wantWords(
				t,
				write(t, d, format),
				"fill rate is 0.980000 (exact)",
				"over 3 years is 61,000 EUR (exact)",
				"7000",
				"30,000",
			)
		}
		wantWords(t, write(t, d, results.JSON), `"fill_rate"`, `"transport_cost"`)
	}
	header := func(r evaluate.Result) string {
		line, _, _ := strings.Cut(write(t, results.Evaluation(s, r), results.CSV), "\n")
		return strings.TrimSpace(line)
	}
	old, got := header(exact(7, 0.25)), header(costed(7))
	if !strings.HasPrefix(got, old+",fill_rate,") || !strings.HasSuffix(got, ",shortage_cost_kind") {
		t.Errorf("the columns are %s, which does not add to %s", got, old)
	}
}

func TestSitesAndClosuresHaveNames(t *testing.T) {
	s := chain("a", "b", "c")
	s.Candidates = nil
	s.RouteDetails = map[string]scenario.Details{
		"small": {Opens: "x"},
		"large": {Opens: "x"},
		"only":  {Opens: "y"},
		"shut":  {Closes: "b"},
		"drop":  {Closes: s.Routes[0].ID},
	}
	for _, id := range []string{"small", "large", "only", "shut", "drop"} {
		s.Candidates = append(s.Candidates, scenario.Candidate{Route: scenario.Route{ID: id}})
	}
	names := results.Names(s)
	for id, want := range map[string]string{"small": "x (new site: small)", "only": "y (new site)", "shut": "b (closure)", "drop": "a → b (closure)"} {
		if names[id] != want {
			t.Errorf("%s reads %q, want %q", id, names[id], want)
		}
	}
}
