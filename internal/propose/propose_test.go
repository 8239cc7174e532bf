package propose

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

// The example's rates are 260 a load and 1.45 a km, for 24 pallets, and a fifth more by its second carrier. Its goods
// for Indianapolis and Buffalo make long detours through depots.
func TestWithheldLanesAreProposedAndChosen(t *testing.T) {
	s, err := scenario.Load("example:shipments", scenario.Options{Locate: true, ShortageCost: new(scenario.Whole(400))})
	if err != nil {
		t.Fatal(err)
	}
	more, tariffs, err := Lanes(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	if got := tariffs[0]; math.Abs(got.PerKm/(1.45/24)-1.05) > 0.15 || got.Fit < 0.9 || len(s.Candidates) > 0 {
		t.Errorf("got the tariff %v, and %d candidates in the original", got, len(s.Candidates))
	}
	opts := optimize.Options{Evaluate: evaluate.Options{Objective: evaluate.ByCost, Work: 300e6, Usage: true}}
	ranking, err := optimize.Rank(t.Context(), more, opts)
	if err != nil {
		t.Fatal(err)
	}
	best, _ := ranking.Best()
	for _, id := range []string{"proposed Toledo, OH-Indianapolis, IN", "proposed Toledo, OH-Buffalo, NY"} {
		if !slices.Contains(best.Add, id) || !more.RouteDetails[id].Estimated {
			t.Errorf("%s is not an estimated lane of %q", id, best.Add)
		}
	}
	document, bids := results.Ranking(more, ranking), new(strings.Builder)
	document.Table = "bids"
	if err := document.Write(bids, results.CSV); err != nil || !strings.Contains(bids.String(), "Buffalo, NY (proposed)") {
		t.Errorf("the bids are %s (%v)", bids, err)
	}
}

func TestTooLittleToGoOn(t *testing.T) {
	s, err := scenario.Load("example:shipments", scenario.Options{}) // with no places
	if err != nil {
		t.Fatal(err)
	}
	if _, _, err := Lanes(t.Context(), s); err == nil || !strings.Contains(err.Error(), "too little") {
		t.Errorf("got the error %v", err)
	}
}

func BenchmarkThousandSites(b *testing.B) {
	const depots, sites = 30, 1000
	r := rand.New(rand.NewPCG(1, 1))
	s := &scenario.Scenario{
		Sources:     []scenario.Terminal{{Node: "0", Amount: scenario.Unlimited()}},
		NodeDetails: map[string]scenario.Details{},
	}
	var all []*site
	for i := range sites {
		name, place := fmt.Sprint(
			i,
		), &scenario.Location{
			Latitude:  30 + 15*r.Float64(),
			Longitude: -120 + 45*r.Float64(),
		}
		s.Nodes, s.NodeDetails[name] = append(s.Nodes, scenario.Node{ID: name}), scenario.Details{Location: place}
		all = append(all, (&network{byName: map[string]*site{}}).site(s, name))
		from, vehicles := 0, 60
		if i > depots {
			from, vehicles = 1+r.IntN(depots), 2
			s.Sinks = append(s.Sinks, scenario.Terminal{Node: name, Amount: scenario.Whole(20)})
		}
		if i > 0 {
			route := scenario.Route{ID: "r" + name, From: fmt.Sprint(from), To: name}
			route.Capacity = scenario.Fleet(vehicles, scenario.Whole(24), 0.95)
			route.UnitCost.All = new(amountOf(10 + 0.06*distance(all[from], all[i])))
			s.Routes = append(s.Routes, route)
		}
	}
	for b.Loop() {
		if _, _, err := Lanes(b.Context(), s); err != nil {
			b.Fatal(err)
		}
	}
}
