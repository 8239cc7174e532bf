package oracle

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/scenario"
)

// hurriedModel returns four tiers of two nodes, each joined to both of the next, with two goods of different weights.
func hurriedModel(t *testing.T, random *rand.Rand) *model.Model {
	whole := func(from, to int64) scenario.Amount { return scenario.Whole(from + random.Int64N(to-from+1)) }
	s := &scenario.Scenario{
		Sources: []scenario.Terminal{
			{Node: "0-0", Amount: scenario.Unlimited()},
			{Node: "0-1", Amount: scenario.Unlimited()},
		}, LeadTime: new(whole(5, 6)),
		Commodities: []scenario.Commodity{
			{ID: "light", Sink: "3-0", Demand: whole(3, 7)},
			{ID: "heavy", Sink: "3-1", Demand: whole(1, 3)},
		},
		Limits:       scenario.Limits{TransportCost: new(scenario.Whole(1000))},
		RouteDetails: map[string]scenario.Details{},
	}
	for k := range 12 {
		r := scenario.Route{ID: fmt.Sprint(k), From: fmt.Sprint(k/4, "-", k%2), To: fmt.Sprint(k/4+1, "-", k/2%2)}
		r.Capacity = scenario.Fleet(3, whole(2, 3), 0.9)
		r.UnitCost.All = new(whole(1, 5))
		r.Weight.Each = map[string]scenario.Amount{"heavy": whole(1, 2)}
		s.Routes, s.RouteDetails[r.ID] = append(s.Routes, r), scenario.Details{TransitTime: whole(1, 3)}
	}
	m, err := model.Compile(s, model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTheProgramAndTheSchedulerAgree(t *testing.T) {
	seen := map[Verdict]int{}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 1))
		m := hurriedModel(t, random)
		for _, prices := range [][][]int64{nil, newGoods(m).cost} {
			branching := newScheduler(m, prices)
			program := newProgram(newScheduler(m, prices))
			for day := range 12 {
				var caps []int64
				for _, p := range m.Parts {
					caps = append(caps, p.Caps[max(0, len(p.Caps)-1-random.IntN(5)/3)])
				}
				budget := int64(-1)
				if prices != nil {
					budget = m.Demand() * (7 + random.Int64N(5))
				}
				want := branching.schedule(caps, budget, 1<<16)
				if got := program.schedule(caps, budget, 1<<12); got != want {
					t.Fatalf(
						"seed %d, day %d, budget %d: the program says %d, and the scheduler %d",
						seed,
						day,
						budget,
						got,
						want,
					)
				}
				seen[want]++
			}
		}
	}
	if seen[Yes] < 200 || seen[No] < 200 || seen[Unknown] > 0 {
		t.Errorf("the verdicts were %v, want many of both and none unknown", seen)
	}
}
