package oracle

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/scenario"
)

// The sharer never looks at paths, and the path search never at flows on parts. On networks too
// large to enumerate, with capacities so tight that the sharer has to branch, each checks the other.
func TestSharerAgreesWithPathSearch(t *testing.T) {
	verdicts, byRelaxation := map[Verdict]int{}, map[Verdict]int{}
	branched := 0
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 9))
		const routing = 3
		m := &model.Model{Nodes: routing * routing, Budget: 80 + random.Int64N(80)}
		if seed%4 == 0 {
			m.Budget = -1
		}
		for g := range 3 {
			m.Goods = append(m.Goods, model.Good{Source: []int{0, 0, 1}[g], Sink: routing*routing - 1, Demand: 2})
		}
		var caps []int64
		for v := range routing * routing {
			for _, w := range []int{v + 1, v + routing} {
				if w < routing*routing && (w == v+routing || w%routing != 0) {
					p := &model.Part{Role: model.Route, From: v, To: w, TwoWay: random.IntN(2) == 0, Dims: 1}
					for g := range m.Goods {
						p.Weight = append(p.Weight, 2+random.Int64N(int64(g)+1))
						p.Cost = append(p.Cost, 1+random.Int64N(9))
					}
					m.Parts, caps = append(m.Parts, p), append(caps, 4+random.Int64N(8))
				}
			}
		}
		o, want := newGoods(m), No
		NewPathSearch(m, 1000).Walk(caps, func([]int64) Step { return Continue }, func([]int64, []Shipment) Step {
			want = Yes
			return Stop
		})
		got := o.Fit(caps, nil)
		verdicts[got]++
		if got != want {
			t.Fatalf("seed %d: the sharer says %v, the paths %v", seed, got, want)
		}
		for place, capacity := range caps {
			if got == Yes && o.Load(place) > capacity {
				t.Fatalf("seed %d: a load of %d on a capacity of %d", seed, o.Load(place), capacity)
			}
		}
		if o.sharer.nodes != 0 {
			branched++
		}
		if s := o.sharer; s.alone(caps, o.cost, m.Budget) {
			if want == Yes && !s.aggregateFits() {
				t.Fatalf("seed %d: the goods fit, but not in bulk", seed)
			}
			got := s.byRelaxation()
			byRelaxation[got]++
			if got != Unknown && got != want {
				t.Fatalf("seed %d: tolls say %v, the paths %v", seed, got, want)
			}
		}
	}
	if verdicts[Yes] < 50 || verdicts[No] < 50 || branched < 50 || byRelaxation[Yes] < 50 || byRelaxation[No] < 50 {
		t.Errorf("too easy: verdicts %v, by tolls %v, %d searches branched", verdicts, byRelaxation, branched)
	}
}

// Both limits bind, and there are units enough for a mix of cheap and safe paths to matter.
func TestLossPricesAgreeWithPathSearch(t *testing.T) {
	verdicts := map[Verdict]int{}
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 11))
		rate := func(thousandths int) scenario.Amount {
			a, _ := scenario.ParseAmount(fmt.Sprint(thousandths, "e-3"))
			return a
		}
		m := &model.Model{Nodes: 5, Budget: 50 + random.Int64N(70), ErrorLimit: new(rate(60 + random.IntN(160)))}
		if seed%5 == 0 {
			m.Budget = -1
		}
		m.Goods = []model.Good{{Source: 0, Sink: 4, Demand: 6}, {Source: 1, Sink: 4, Demand: 3}}
		var caps []int64
		for _, ends := range [][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}, {2, 4}, {3, 4}, {1, 4}} {
			cost := 1 + random.IntN(9)
			m.Parts = append(m.Parts, &model.Part{
				Role: model.Route, From: ends[0], To: ends[1], TwoWay: random.IntN(3) == 0, Dims: 1,
				Weight: []int64{
					2,
					3,
				}, Cost: []int64{int64(cost), int64(cost)}, Error: rate((10 - cost) * (5 + random.IntN(20))),
			})
			caps = append(caps, 5+random.Int64N(14))
		}
		o, want := newGoods(m), No
		NewPathSearch(m, 1000).Walk(caps, func([]int64) Step { return Continue }, func([]int64, []Shipment) Step {
			want = Yes
			return Stop
		})
		if o.sharer.share(caps, o.cost, m.Budget, lastNodes) != Yes {
			continue
		}
		if cheap, ok := o.accept(); !ok {
			got := o.byLoss(caps, cheap)
			verdicts[got]++
			if got != Unknown && got != want {
				t.Fatalf("seed %d: loss prices say %v, the paths %v", seed, got, want)
			}
			for place, capacity := range caps {
				if got == Yes && o.Load(place) > capacity {
					t.Fatalf("seed %d: a load of %d on a capacity of %d", seed, o.Load(place), capacity)
				}
			}
		}
	}
	if verdicts[Yes] < 30 || verdicts[No] < 30 || verdicts[Unknown] > verdicts[Yes] {
		t.Errorf("verdicts %v", verdicts)
	}
}
