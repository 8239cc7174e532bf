package results_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

func TestDescribe(t *testing.T) {
	bounded := estimated(7, 0.1, 4e-6)
	bounded.Kind = evaluate.Bounded
	for want, r := range map[string]evaluate.Result{
		"0.778660 (exact)":                      exact(7, 0.221339749802503),
		"1.000000 (exact)":                      exact(7, 0),
		"0.000000 (exact)":                      exact(7, 1),
		"0.99999990 (exact)":                    exact(7, 1e-7),
		"0.999999999988 (exact)":                exact(7, 1.2e-11),
		"1 - 3.00e-20 (exact)":                  exact(7, 3e-20),
		"1.00e-09 (exact)":                      exact(7, 1-1e-9),
		"0.95120 ± 0.00049 (estimated)":         estimated(7, 0.0488, 0.000481),
		"0.9000000 ± 0.0000040 (bounded)":       bounded,
		"≤ 0.000060 (estimated)":                {Unreliability: 1, Upper: 6e-5, Kind: evaluate.Estimated},
		"not worked out":                        estimated(7, 0.5, 0.5),
		"≥ 0.999940 (estimated)":                estimated(7, 0, 6e-5),
		"0.9999999999900 ± 1.1e-12 (estimated)": estimated(7, 1e-11, 1.04e-12),
	} {
		if got := results.Describe(r); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestVerdict(t *testing.T) {
	for want, change := range map[string]func(*optimize.Ranking){
		"Best choice: add A → C, B → D, C → E and D → F, which raises reliability from 0.750000 to 0.937500 (exact) at a build cost of 480,000.": func(*optimize.Ranking) {},

		"Best plan found: add":                     func(r *optimize.Ranking) { r.ProvenOptimal = false },
		"Best choice within a budget of 500,000:":  func(r *optimize.Ranking) { r.Budget = new(scenario.Whole(500000)) },
		"Cheapest way to reach 0.9:":               func(r *optimize.Ranking) { r.Target = 0.9 },
		"No plan reaches the target of 0.99.":      func(r *optimize.Ranking) { r.Target, r.TargetMissed = 0.99, true },
		"No plan was found that reaches":           func(r *optimize.Ranking) { r.Target, r.TargetMissed, r.ProvenOptimal = 0.99, true, false },
		"add nothing, which leaves reliability at": func(r *optimize.Ranking) { r.Plans = []optimize.Plan{plan(1, r.Baseline)} },
		"No plan of this kind raises reliability. The best, A → C, lowers reliability from 0.750000 to 0.5": func(r *optimize.Ranking) { r.Plans = []optimize.Plan{plan(1, exact(7, 0.5), "c0")} },
		"from 0.750000 (exact) to 0.9000 ± 0.0010 (estimated)": func(r *optimize.Ranking) {
			r.Plans = []optimize.Plan{plan(1, estimated(7, 0.1, 0.001), "c0")}
		},
		"The genetic search scored 15 plans and stopped at the time limit, so another run may differ.": func(r *optimize.Ranking) {
			r.Search = optimize.Genetic
			r.Stop = optimize.OutOfTime
			r.ProvenOptimal = false
		},
		"No plan could be shown to raise reliability": func(r *optimize.Ranking) { r.Plans = []optimize.Plan{plan(1, estimated(7, 0.249, 0.01), "c0")} },
		"cannot be told apart":                        func(r *optimize.Ranking) { r.Plans[1].TooCloseToCall = true },
	} {
		r := someRanking()
		change(r)
		text := write(t, results.Ranking(chain("A", "B", "C", "D", "E", "F"), r), results.Table)
		wantWords(t, text, want)
		if strings.Contains(text, "optimal") != r.ProvenOptimal {
			t.Errorf("ProvenOptimal is %v, but the text is:\n%s", r.ProvenOptimal, text)
		}
	}
}

func TestTablesSayHowFarTheirFiguresHold(t *testing.T) {
	s := chain("A", "B")
	bounded := estimated(8, 0.3, 0.01)
	bounded.Kind, bounded.Stop = evaluate.Bounded, evaluate.OutOfTime
	wantWords(t, write(t, results.Evaluation(s, exact(6, 0.1), exact(7, 0.2)), results.Table), "All figures are exact.")
	wantWords(
		t,
		write(t, results.Evaluation(s, exact(6, 0.1), estimated(7, 0.2, 0.01), bounded), results.Table),
		"0.800 ± 0.010 0.200",
		"0.700 ± 0.010 *",
		"are estimated",
		"marked * have guaranteed bounds",
		"The others are exact.",
		"--time-limit",
	)
}

func TestChangedNetworkIsNotCalledTodays(t *testing.T) {
	d := results.Evaluation(chain("A", "B", "C"), exact(7, 0.25))
	wantWords(t, write(t, d, results.Table), "Today's reliability, at a demand of 7 TEU, is 0.750000 (exact).")
	d.Run.With = []string{"c0"}
	d.Run.Without = []string{"r1"}
	wantWords(t, write(t, d, results.Table), "Reliability with A → C, and without B → C, at")
	if dot := write(t, d, results.DOT); !strings.Contains(dot, `"c0", color`) || strings.Contains(dot, `"r1"`) {
		t.Errorf("the drawing does not follow the changes:\n%s", dot)
	}
}

func TestLongTablesAreCutForPeopleOnly(t *testing.T) {
	d := results.Explanation(chain("A", "B", "C"), someExplanation())
	d.MaxRows, d.Table = 1, "importance"
	text := write(t, d, results.Table)
	wantWords(t, text, "first 1 of 2 rows")
	if strings.Contains(text, "B → C") {
		t.Errorf("the second row is in:\n%s", text)
	}
	wantWords(t, write(t, d, results.CSV), "B → C")
}

func TestLongCurveKeepsItsEnds(t *testing.T) {
	e := &evaluate.Explanation{}
	for amount := range int64(101) {
		e.Flow = append(
			e.Flow,
			evaluate.FlowLevel{Amount: scenario.Whole(amount), AtLeast: figure(1 - float64(amount)/200)},
		)
	}
	d := results.Explanation(chain("A", "B"), e)
	d.MaxRows = 3
	wantWords(t, write(t, d, results.Table), "0 1.000000 50 0.750000 100 0.500000", "an even spread of 3 of 101 rows")
}

func TestNamesTellLookalikesApart(t *testing.T) {
	route := func(id, to string) scenario.Route { return scenario.Route{ID: id, From: "A", To: to} }
	s := &scenario.Scenario{
		Routes: []scenario.Route{
			route("road", "B"),
			route("rail", "B"),
			route("sea", "C"),
			{ID: "both", From: "B", To: "C", TwoWay: true},
		},
		Candidates: []scenario.Candidate{
			{
				Route: route("air", "C"),
			}, {Route: route("big", "C"), Replaces: "sea"}, {Route: route("huge", "C"), Replaces: "sea"},
			{Route: scenario.Route{ID: "crane"}, Replaces: "B"},
		},
	}
	want := map[string]string{
		"road": "A → B (road)", "rail": "A → B (rail)", "sea": "A → C", "both": "B ↔ C",
		"air": "A → C (new)", "big": "A → C (upgrade) (big)", "huge": "A → C (upgrade) (huge)", "crane": "B (upgrade)",
	}
	if got := results.Names(s); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestExplanationNamesTheRealCause(t *testing.T) {
	s, e := chain("A", "B", "C"), someExplanation()
	e.Events[0].ID, e.Events[0].Cost = "strike", figure(0.2)
	wantWords(t, write(t, results.Explanation(s, e), results.Table), "The event strike matters more than any one route")

	e.Events, e.Components[0].GainIfSure, e.Result = nil, figure(0), exact(7, 1)
	s.Limits.TransportCost = new(scenario.Whole(50))
	wantWords(t, write(t, results.Explanation(s, e), results.Table), "never met", "a higher limit on transport cost")
}

func TestStudyRecommendsNothingThatItCannotBack(t *testing.T) {
	s, st := chain("A", "B", "C", "D", "E", "F"), someStudy()
	st.Comparison[0].WorstRegret = evaluate.Figure{Value: 0.5, Upper: 1, Kind: evaluate.Estimated}
	wantWords(t, write(t, results.Study(s, st), results.Table), "too short to compare")

	for i := range st.Levels {
		st.Levels[i].Plans = []optimize.Plan{plan(1, exact(7, 0.5), "c0")}
	}
	wantWords(t, write(t, results.Study(s, st), results.Table), "No plan was found that raises reliability")
}

func TestBoundsAndObstaclesAreSaidInWords(t *testing.T) {
	s := chain("A", "B", "C", "D", "E", "F")
	hopeless := func(r *optimize.Ranking) {
		r.Plans = []optimize.Plan{{Rank: 1, Add: []string{}, Result: exact(7, 1), GainKind: evaluate.Exact}}
	}
	for want, change := range map[string]func(*optimize.Ranking){
		"No plan within this budget can exceed 0.9941 (a guaranteed bound).": func(r *optimize.Ranking) {
			r.Search, r.ProvenOptimal, r.Budget, r.BestPossible = optimize.Genetic, false, new(scenario.Whole(500000)), new(0.99401)
		},
		"No plan can reach the target for less than 118,500 (a guaranteed bound).": func(r *optimize.Ranking) {
			r.Search = optimize.Genetic
			r.ProvenOptimal = false
			r.Order = optimize.ByCost
			r.Target = 0.8
			r.BestPossible = new(118500.0)
		},
		"Today's network already meets the target of 0.5.": func(r *optimize.Ranking) { r.Order, r.Target = optimize.ByCost, 0.5 },
		"No plan can meet the demand, because A can supply only 5 of the 7 TEU that F needs: 2 too few.": func(r *optimize.Ranking) {
			hopeless(r)
			r.Obstacle = &optimize.Obstacle{Sources: []string{"A"}, Sinks: []string{"F"}, Demand: scenario.Whole(7), Capacity: scenario.Whole(5), Short: scenario.Whole(2)}
		},
		"No plan within a budget of 100 can meet the demand, even on its best day: that takes at least 2358.": func(r *optimize.Ranking) {
			hopeless(r)
			r.Budget = new(scenario.Whole(100))
			r.LeastBuildCost = new(2358.0)
		},
	} {
		r := someRanking()
		change(r)
		wantWords(t, write(t, results.Ranking(s, r), results.Table), want)
	}
}

func TestStudySpeaksOfAllLevelsOnlyIfAllWereSearched(t *testing.T) {
	s, st := chain("A", "B", "C", "D", "E", "F"), someStudy()
	st.Changes = nil
	wantWords(t, write(t, results.Study(s, st), results.Table), "does not change with demand", "across these demands")
	st.Levels[1].Stop = optimize.OutOfTime
	text := write(t, results.Study(s, st), results.Table)
	if strings.Contains(text, "does not change") || strings.Contains(text, "across these demands") {
		t.Errorf("one level was cut short, but the text is:\n%s", text)
	}
}

func TestThinnedFrontierMeasuresEachRowAgainstTheOneShownBefore(t *testing.T) {
	r := someRanking()
	r.Order, r.Plans = optimize.ByFrontier, nil
	for i := range 19 { // every other step gains three times as much, and only every other plan is shown
		p := plan(i+1, exact(7, 0.25-0.001*float64(2*i-i%2)), "c0")
		p.BuildCost = scenario.Whole(int64(100 * i))
		if i > 0 {
			p.GainPerCost = new((p.Gain - r.Plans[i-1].Gain) / 100)
		}
		r.Plans = append(r.Plans, p)
	}
	text := write(
		t,
		results.Report(chain("A", "B", "C", "D", "E", "F"), results.Findings{Frontier: r}),
		results.Markdown,
	)
	if strings.Count(text, " 0.00200 ") != 9 || strings.Contains(text, " 0.00300 ") {
		t.Errorf("each row shown gains 0.002 for 100, but the text is:\n%s", text)
	}
}

func TestLongPlansReadByHowTheyDiffer(t *testing.T) {
	s, r := chain(strings.Split("ABCDEFGHIJ", "")...), someRanking()
	r.Plans = []optimize.Plan{
		plan(1, exact(7, 0.1), "c0", "c1", "c2", "c3", "c4", "c5", "c6"),
		plan(2, exact(7, 0.2), "c1", "c2", "c3", "c4", "c5", "c6", "c7"),
	}
	wantWords(t, write(t, results.Ranking(s, r), results.Markdown), "Plan 1 with H → J in place of A → C")
	wantWords(t, write(t, results.Ranking(s, r), results.CSV), "B → D, C → E, D → F, E → G, F → H, G → I, H → J")
}
