package evaluate_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// A haul is one carrier on one of the two legs of a chain.
type haul struct {
	id                                   string
	leg                                  int
	capacity, availability, onTime, rate float64
}

const chainDemand, chainLateCost = 10, 40

func randomChain(r *rand.Rand) (hauls []haul) {
	for i := range 3 + r.IntN(3) {
		hauls = append(hauls, haul{
			fmt.Sprint(
				"h",
				i,
			), i % 2, float64(3 + r.IntN(8)), float64(60+r.IntN(40)) / 100, float64(50+r.IntN(51)) / 100,
			float64(10+r.IntN(30)) + float64(i+1)/128, // no two tie
		})
	}
	return hauls
}

func chainFile(hauls []haul) file {
	var routes []file
	for _, h := range hauls {
		routes = append(routes, file{
			"id": h.id, "from": []string{"plant", "depot"}[h.leg], "to": []string{"depot", "store"}[h.leg], "carrier": fmt.Sprint(h.leg),
			"capacity": h.capacity, "availability": h.availability, "on_time": h.onTime, "unit_cost": h.rate,
		})
	}
	return file{
		"source":        "plant",
		"sink":          "store",
		"demand":        chainDemand,
		"shortage_cost": 500,
		"late_cost":     chainLateCost,
		"routes":        routes,
	}
}

// enumerateChain goes through every way in which the hauls can be there and be on time. Each leg fills its carriers in
// the order of their rates and expected fines.
func enumerateChain(hauls []haul) (volumes map[string]float64, delivered, onTime float64) {
	hauls = slices.Clone(hauls)
	merit := func(h haul) float64 { return h.rate + (1-h.onTime)*chainLateCost }
	slices.SortFunc(hauls, func(a, b haul) int { return cmp.Compare(merit(a), merit(b)) })
	volumes = map[string]float64{}
	for state := range 1 << (2 * len(hauls)) {
		chance, room := 1.0, [2]float64{}
		isThere := func(i int) float64 { return float64(state >> (2 * i) & 1) }
		isPunctual := func(i int) float64 { return float64(state >> (2*i + 1) & 1) }
		for i, h := range hauls {
			chance *= math.Abs(1-isThere(i)-h.availability) * math.Abs(1-isPunctual(i)-h.onTime)
			room[h.leg] += isThere(i) * h.capacity
		}
		flow := min(chainDemand, room[0], room[1])
		left, punctual := [2]float64{flow, flow}, [2]float64{}
		for i, h := range hauls {
			load := min(left[h.leg], isThere(i)*h.capacity)
			left[h.leg] -= load
			punctual[h.leg] += isPunctual(i) * load
			volumes[h.id] += chance * load
		}
		delivered += chance * flow
		onTime += chance * min(punctual[0], punctual[1])
	}
	return volumes, delivered, onTime
}

func byCost(t *testing.T, f file, reading scenario.Options, method evaluate.Method) evaluate.Result {
	t.Helper()
	s, err := readAs(t, f, reading)
	if err != nil {
		t.Fatal(err)
	}
	r, err := evaluate.Reliability(
		t.Context(),
		s,
		evaluate.Options{Objective: evaluate.ByCost, Usage: true, Method: method, Precision: 0.01},
	)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestLatenessAndUsageAgainstEnumeration(t *testing.T) {
	for seed := range uint64(24) {
		hauls := randomChain(rand.New(rand.NewPCG(seed, 1)))
		volumes, delivered, onTime := enumerateChain(hauls)
		method := []evaluate.Method{evaluate.Auto, evaluate.Auto, evaluate.Sample}[seed%3]
		r := byCost(t, chainFile(hauls), scenario.Options{}, method)
		want := func(what string, f evaluate.Figure, value float64) {
			if math.Abs(f.Value-value) > f.Upper-f.Lower+1e-9*max(1, value) {
				t.Errorf("seed %d: %s is %+v, want %v", seed, what, f, value)
			}
		}
		want("the fill rate", *r.FillRate, delivered/chainDemand)
		want("the on-time rate", *r.OnTimeRate, onTime/chainDemand)
		want("the cost of lateness", *r.LateCost, chainLateCost*(delivered-onTime))
		want("the first carrier's volume", (*r.Carriers)["0"].Volume, delivered)
		spend := *r.TransportCost
		for _, use := range r.Usage.Routes {
			want("the volume of "+use.ID, use.Volume, volumes[use.ID])
			spend.Value -= use.Cost.Value
			spend.Upper += use.Cost.Upper - use.Cost.Lower
		}
		want("the transport cost less the routes' spend", spend, 0)
	}
}

func oneLane() file {
	return file{
		"source": "A", "sink": "B", "demand": 10, "period": "week", "shortage_cost": 1000,
		"routes": []file{{"id": "r", "from": "A", "to": "B", "capacity": 10, "availability": 0.8, "unit_cost": 100}},
	}
}

func TestSpotCarriesWhatIsRefused(t *testing.T) {
	premium, _ := scenario.ParseAmount("0.3")
	r := byCost(t, oneLane(), scenario.Options{SpotPremium: &premium}, evaluate.Auto)
	if r.Reliability != 1 || !matches(r.Spot.Share.Value, 0.2) || !matches(r.Spot.Premium.Value, 52*2*30) {
		t.Errorf("got the reliability %v and %+v", r.Reliability, *r.Spot)
	}
}

func TestASampleAllowsForNoShortageThatSpotRulesOut(t *testing.T) {
	premium, _ := scenario.ParseAmount("0.3")
	f := oneLane()
	f["shortage_cost"] = 1e9
	r := byCost(t, f, scenario.Options{SpotPremium: &premium}, evaluate.Sample)
	if cost := r.TotalCost; r.FillRate.Kind != evaluate.Exact || cost.Upper-cost.Lower > 0.03*cost.Value {
		t.Errorf("got the fill rate %+v and the cost %+v", r.FillRate, cost)
	}
}

func TestExplainPricesRoutesAndEventsForAYear(t *testing.T) {
	f := oneLane()
	f["events"] = []file{{"id": "strike", "per_year": 2.6, "capacity_factor": file{"r": 0}}} // one week in twenty
	s, err := readAs(t, f, scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	e := mustExplain(t, s, evaluate.Options{Objective: evaluate.ByCost})
	const lostWeek = 10 * (1000 - 100)
	if got := e.Components[0].Stakes.GainIfSure.Value; !matches(got, 52*0.95*0.2*lostWeek) {
		t.Errorf("a sure route saves %v", got)
	}
	event := e.Events[0]
	if !matches(event.YearlyCost.Value, 2.6*0.8*lostWeek) || !matches(event.ShortWhileItLasts.Value, 8) {
		t.Errorf("the strike costs %+v, and loses %+v", event.YearlyCost, event.ShortWhileItLasts)
	}
}

// BenchmarkFreight samples by cost without usage, with it, and with every route late 7% of the time as well. It takes
// turns among the three, and reports their times as ratios.
func BenchmarkFreight(b *testing.B) {
	for _, depots := range []int{20, 200} {
		punctual, late := newDice(1).pricedSupply(depots, 0), newDice(1).pricedSupply(depots, 0)
		onTime, _ := scenario.ParseAmount("0.93")
		late.LateCost, late.RouteDetails = whole(5), map[string]scenario.Details{}
		for _, r := range late.Routes {
			late.RouteDetails[r.ID] = scenario.Details{OnTime: &onTime}
		}
		b.Run(fmt.Sprint("supply-", len(late.Routes)), func(b *testing.B) {
			var taken [3]time.Duration
			for b.Loop() {
				for i, s := range []*scenario.Scenario{punctual, punctual, late} {
					opts, start := evaluate.Options{
						Objective: evaluate.ByCost,
						Method:    evaluate.Sample,
						Usage:     i > 0,
					}, time.Now()
					if _, err := evaluate.Reliability(b.Context(), s, opts); err != nil {
						b.Fatal(err)
					}
					taken[i] += time.Since(start)
				}
			}
			b.ReportMetric(taken[0].Seconds()/float64(b.N), "plain-s")
			b.ReportMetric(float64(taken[1])/float64(taken[0]), "usage-ratio")
			b.ReportMetric(float64(taken[2])/float64(taken[0]), "late-and-usage-ratio")
		})
	}
}
