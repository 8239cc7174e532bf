package results_test

import (
	"strings"
	"testing"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

func closeRanking() *optimize.Ranking {
	r := someRanking()
	r.Plans = []optimize.Plan{
		plan(1, exact(7, 0.00004), "c0", "c1", "c2", "c3"), plan(2, exact(7, 0.0621), "c0", "c1", "c2", "c4"),
		plan(3, exact(7, 0.0624), "c0", "c1", "c2"), plan(4, exact(7, 0.1), "c4"),
	}
	return r
}

func TestTheBestValueComesFirst(t *testing.T) {
	r := someRanking()
	r.BestValue = &r.Plans[1]
	text := write(t, results.Ranking(chain("A", "B", "C", "D"), r), results.Markdown)
	if value, best := strings.Index(text, "Best value: add"), strings.Index(text, "Best choice"); value < 0 ||
		best < value {
		t.Errorf("got %s", text)
	}
}

func TestAlternativesReadAsDifferences(t *testing.T) {
	d := results.Ranking(chain("A", "B", "C", "D", "E", "F", "G"), closeRanking())
	wantWords(
		t,
		write(t, d, results.Markdown),
		"| 1 | A → C, B → D, C → E, D → F |",
		"Plan 1 with E → G in place of D → F",
		"Plan 1 without D → F",
		"| 4 | E → G |",
	)
	wantWords(t, write(t, d, results.CSV), `2,"A → C, B → D, C → E, E → G"`)
	if text := write(t, d, results.Table); strings.Contains(text, "Each candidate of each plan") {
		t.Errorf("a terminal shows the table that is for workbooks:\n%s", text)
	}
	d.Table = "lanes"
	if text := write(t, d, results.CSV); strings.Count(text, "\n") != 1+4+4+3+1 ||
		!strings.Contains(text, "4,1,c4,E → G,E,G,,,120000,0") {
		t.Errorf("there is not a row for each candidate of each plan:\n%s", text)
	}
}

func TestStudyHasAGridOfCandidatesAgainstLevels(t *testing.T) {
	st := someStudy()
	st.Levels, st.Changes = st.Levels[:2], nil
	st.Levels[1].Plans = []optimize.Plan{plan(1, exact(2, 0.1), "c1")}
	d := results.Study(chain("A", "B", "C", "D", "E", "F"), st)
	d.Table = "grid"
	wantWords(t, write(t, d, results.CSV), "id,route,at_1,at_2 c0,A → C,1,0")
}

func TestReportOpensWithTheDecision(t *testing.T) {
	s := chain("A", "Route 66", "C", "sink", "E", "F", "G")
	s.Currency, s.Period, s.RouteDetails = "USD", scenario.Week, map[string]scenario.Details{
		"c1": {Carrier: "Nord", FixedCost: scenario.Whole(9000)},
	}
	r := closeRanking()
	r.Contributions = []optimize.Contribution{{ID: "c1", Loss: figure(0.031)}, {ID: "c0"}, {ID: "c2"}, {ID: "c3"}}
	today, later := costed(7), costed(7)
	later.FillRate, later.TotalCost = &evaluate.Figure{
		Value: 0.9941,
		Lower: 0.994,
		Upper: 0.9942,
		Kind:  evaluate.Estimated,
	}, new(
		figure(50000.3),
	)
	text := write(
		t,
		results.Report(
			s,
			results.Findings{
				Ranking:  r,
				Today:    &today,
				WithPlan: &later,
				Caveats:  []string{`"Route cost" is not read`},
			},
		),
		results.HTML,
	)
	front, appendix, _ := strings.Cut(text, ">Appendix<")
	wantWords(
		t,
		front,
		"from 75.0% to 99.996%",
		"6 lanes from A to G",
		"98.0%",
		"≈ 99.4%",
		"the share of weeks",
		"$480,000",
		"−$11,000",
		"Route 66 → sink",
		"Nord",
		"$9,000",
		"3.1 points",
		"&#34;Route cost&#34; is not read",
		"fail independently",
		"Saving a year",
		"$491,000",
		"Payback",
		"12 months",
		"pays best",
		"the total cost counts one",
	)
	wantWords(
		t,
		appendix,
		"93.79%",
		"93.76%",
		"How this was worked out",
		"0.999960 (exact)",
		"0.99410 ± 0.00010 (estimated)",
	)
	if strings.Contains(front, "(exact)") {
		t.Error("the first page has full digits")
	}
}

func TestReportSaysThatItsWeakPointsAreTodays(t *testing.T) {
	d := results.Report(
		chain("A", "B", "C", "D", "E", "F", "G"),
		results.Findings{Ranking: closeRanking(), Explanation: someExplanation()},
	)
	wantWords(
		t,
		write(t, d, results.Markdown),
		"The routes that matter most This is today's network, without the plan.",
	)
}

func TestPlainFrontierSpellsOutThePlanItNames(t *testing.T) {
	r := someRanking()
	r.Order, r.Plans = optimize.ByFrontier, []optimize.Plan{
		plan(1, exact(7, 0.1), "c0", "c1", "c2", "c3"),
		plan(2, exact(7, 0.05), "c0", "c1", "c2", "c3", "c4"),
	}
	d := results.Ranking(chain("A", "B", "C", "D", "E", "F", "G"), r)
	d.Plain = true
	wantWords(
		t,
		write(t, d, results.Fragment),
		"add A → C, B → D, C → E, D → F and E → G",
		"<span>D → F,</span> <span>E → G</span>",
	)
}

func TestTinyGainsReadAsNextToNothing(t *testing.T) {
	r := closeRanking()
	r.Contributions = []optimize.Contribution{{ID: "c1", Loss: figure(1.1e-11)}}
	d := results.Ranking(chain("A", "B", "C", "D", "E", "F", "G"), r)
	d.Plain = true
	wantWords(t, write(t, d, results.Fragment), ">next to nothing<")
}
