package service

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

func TestMeritOrderEqualsBoxes(t *testing.T) {
	for seed := range 200 {
		random := rand.New(rand.NewPCG(uint64(seed), 5))
		upTo := func(n int) scenario.Amount { return scenario.Whole(int64(random.IntN(n + 1))) }
		states := func() []scenario.State {
			p := random.Float64()
			return scenario.Distribution(scenario.State{Amount: upTo(3), Probability: p}, scenario.State{Amount: upTo(5).Add(scenario.Whole(1)), Probability: 1 - p}).
				States()
		}
		s := &scenario.Scenario{
			Sources:      []scenario.Terminal{{Node: "a", Amount: scenario.Unlimited()}},
			Sink:         "z",
			Demand:       states(),
			ShortageCost: scenario.Rate{All: new(upTo(9))},
		}
		for i := range 1 + random.IntN(4) {
			carriage := scenario.Carriage{
				Capacity: scenario.Distribution(states()...),
				UnitCost: scenario.Rate{All: new(upTo(9))},
			}
			s.Routes = append(s.Routes, scenario.Route{ID: fmt.Sprint("r", i), From: "a", To: "z", Carriage: carriage})
		}
		whole, err := model.Compile(s, model.Options{Priced: true})
		if err != nil {
			t.Fatal(err)
		}
		m := whole.Split().Model(0)
		limits := work.Limits{Ctx: t.Context(), Workers: 1}.Metered(work.Unlimited)
		got, ok := inMeritOrder(m, dispatch.MostThenCheapest, limits)
		want, _ := byBoxes(m, dispatch.MostThenCheapest, limits.Apart(work.Unlimited), limits)
		off := math.Abs(got.Cost-want.Cost) + math.Abs(got.Short-want.Short) +
			math.Abs(got.Shortage-want.Shortage) + math.Abs(got.Failed-want.Failed)
		if !ok || off > 1e-10 {
			t.Fatalf("seed %d: got %+v (%v), want %+v", seed, got, ok, want)
		}
	}
}
