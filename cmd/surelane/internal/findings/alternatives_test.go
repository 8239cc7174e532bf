package findings

import (
	"strings"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

func TestAReportSetsStockBesideTheCandidatesAndPricesRisks(t *testing.T) {
	s, err := scenario.Read(
		strings.NewReader(`{source: Port, sink: DC, demand: 10, period: week, shortage_cost: 900, late_cost: 200,
nodes: [{id: DC, stock: 6}],
routes: [{id: sea, from: Port, to: DC, capacity: 14, on_time: 0.6, unit_cost: 20, mode: ocean}],
candidates: [{id: air, from: Port, to: DC, capacity: 10, unit_cost: 500, fixed_cost: 9000, mode: air}],
events: [{id: strike, per_year: 1, capacity_factor: {sea: 0}}]}`),
		"f",
		scenario.Options{},
	)
	if err != nil {
		t.Fatal(err)
	}
	search := optimize.Options{Evaluate: evaluate.Options{Objective: evaluate.ByCost, Work: 3 * time.Second}}
	found, err := Gather(t.Context(), s, Options{Search: search})
	if err != nil {
		t.Fatal(err)
	}
	if len(found.Alternatives) != 2 {
		t.Fatalf("got %d alternatives", len(found.Alternatives))
	}
	// Three more units stand in for a late ship in 40% of the weeks, or nearly so.
	stock, air := found.Alternatives[0], found.Alternatives[1]
	if saving := stock.Saving.Value; stock.MoreStock != scenario.Whole(3) || saving < 52*0.38*3*200 ||
		air.Saving.Upper > 0 {
		t.Errorf("more stock saves %v, and air %v", saving, air.Saving)
	}
	var page strings.Builder
	if err := results.Report(s, found).Write(&page, results.HTML); err != nil {
		t.Fatal(err)
	}
	front, _, _ := strings.Cut(page.String(), ">Appendix<")
	for _, want := range []string{"3 more stock at DC", "in an average year: strike"} {
		if !strings.Contains(front, want) {
			t.Errorf("the first page lacks %q", want)
		}
	}
}
