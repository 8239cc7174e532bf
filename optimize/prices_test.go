package optimize

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/pricing"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/twostage"
	"github.com/surelane/surelane/scenario"
)

func byCost(allowed time.Duration) Options {
	return Options{Evaluate: evaluate.Options{Objective: evaluate.ByCost, Work: allowed}}
}

// askPrices returns the answer of the search by prices alone.
func askPrices(t *testing.T, s *scenario.Scenario, opts Options) (*pricing.Answer, *rules.Rules) {
	t.Helper()
	r, err := withRules(s, opts, work.NewBudget(opts.Evaluate.Work))
	if err != nil {
		t.Fatal(err)
	}
	p := twostage.New(s, nil, r.Rules, r.objective.twoStage(r.Rules, r.compile(s)))
	limits := r.limits(r.budget)
	limits.Ctx = t.Context()
	return pricing.Question{Problem: p, Keep: 1}.Solve(limits), r.Rules
}

// withSeasons gives a scenario a peak in which demands, a capacity and a cost differ.
func withSeasons(s *scenario.Scenario) *scenario.Scenario {
	route := map[string]scenario.Amount{s.Routes[0].ID: whole(2)}
	s.Seasons = []scenario.Season{
		{ID: "quiet", Periods: whole(4), CapacityFactor: route},
		{ID: "peak", Periods: whole(2), Percent: sum(200), CostFactor: route},
	}
	return s
}

func TestLagrangianBoundIsNeverBeaten(t *testing.T) {
	t.Parallel()
	tight := 0
	for seed := range thoroughly(192) {
		s := newTangle(seed, variants[seed%len(variants)], 0)
		if seed%5 == 0 {
			s = withSeasons(s)
		}
		opts := byCost(30 * time.Millisecond)
		if seed%3 == 0 {
			opts.Evaluate.Objective, opts.Budget = evaluate.ByFill, sum(1+seed%20)
		}
		if s.Validate() != nil {
			continue
		}
		least := math.Inf(1)
		for _, p := range tryAll(t, s, opts.Evaluate.Objective) {
			if opts.Budget == nil || p.firstYear <= 1+seed%20 {
				least = min(least, -p.merit)
			}
		}
		if opts.Evaluate.Objective == evaluate.ByFill {
			r, _ := withRules(s, opts, work.NewBudget(0))
			least /= r.compile(s).MeanDemand() * r.compile(s).UnitSize()
		}
		a, _ := askPrices(t, s, opts)
		if a.Bound > least*(1+1e-9)+1e-12 {
			t.Errorf("seed %d: a plan has a loss of %v, below the bound of %v", seed, least, a.Bound)
		}
		if least > 0 && a.Bound > 0.9*least {
			tight++
		}
	}
	if tight < thoroughly(192)/4 {
		t.Errorf("only %d bounds were within 10%%, so they were hardly tested", tight)
	}
}

func TestPricesFindTheOptimumOfSmallDesigns(t *testing.T) {
	t.Parallel()
	for seed := range thoroughly(24) {
		s := []*scenario.Scenario{
			newDice(seed).locations(9, 12, 1), newDice(seed).locations(7, 12, 0.9), newDice(seed).shipments(4, 9, 3),
		}[seed%3]
		opts := byCost(300 * time.Millisecond)
		if seed%4 == 3 {
			opts.MaxAdd = 3
		}
		a, allowed := askPrices(t, s, opts)
		opts.Search, opts.Evaluate.Work = Exhaustive, 0
		want := mustRank(t, s, opts).Plans[0].TotalCost.Value
		opts.Evaluate.With = allowed.IDs(a.Plans[0].Plan)
		got, err := evaluate.Reliability(t.Context(), s, opts.Evaluate)
		if err != nil || got.TotalCost.Value > 1.005*want || a.Bound > want*(1+1e-9) {
			t.Errorf(
				"seed %d: got %+v and a bound of %v, %v; the optimum is %v",
				seed,
				got.TotalCost,
				a.Bound,
				err,
				want,
			)
		}
	}
}

// Sites that are built whole or not at all leave the relaxation no gap here, so a bound that ignored the noise of its
// days would be too high half of the time.
func TestEstimatedBoundHoldsInNineteenOfTwentySeeds(t *testing.T) {
	t.Parallel()
	s := newDice(1).locations(4, 8, 0.8)
	for i := range s.Candidates {
		s.Candidates[i].BuildCost = whole(1)
	}
	optimum := mustRank(t, s, byCost(0)).Plans[0].TotalCost.Value
	runs, misses, gap := thoroughly(240), 0, 0.0
	for seed := range runs {
		opts := byCost(25 * time.Millisecond)
		opts.Evaluate.Seed = uint64(1 + seed)
		a, _ := askPrices(t, s, opts)
		gap += (1 - a.Estimate/optimum) / float64(runs)
		if a.Estimate > optimum {
			misses++
		}
	}
	if allowed := 0.05*float64(runs) + 2*math.Sqrt(0.05*float64(runs)); float64(misses) > allowed || gap > 0.25 {
		t.Errorf(
			"the bound was too high in %d of %d runs, and %.1f%% below the optimum on average",
			misses,
			runs,
			100*gap,
		)
	}
}

func TestFirmIsSearchedToASmallGapWhateverTheWorkers(t *testing.T) {
	t.Parallel()
	s, opts := newDice(1).firm(3, 20), byCost(2*time.Second)
	opts.Evaluate.TimeLimit = time.Hour // the race detector is slow enough to reach the usual safety stop
	opts.Evaluate.Workers = 1
	got := mustRank(t, s, opts)
	total := got.Plans[0].TotalCost
	if got.EstimatedBound == nil || *got.BestPossible > *got.EstimatedBound || *got.EstimatedBound > total.Lower ||
		*got.EstimatedBound < 0.92*total.Value {
		t.Fatalf("the bounds are %v and %v for a plan of %+v", got.BestPossible, got.EstimatedBound, total)
	}
	opts.Evaluate.Workers = 3
	if again := mustRank(t, s, opts); *again.Plans[0].TotalCost != *total ||
		*again.EstimatedBound != *got.EstimatedBound {
		t.Errorf("three workers give %+v, and one gives %+v", again.Plans[0].TotalCost, total)
	}
}

func TestPricesServeEveryQuestion(t *testing.T) {
	t.Parallel()
	s := withProducts(newDice(2).firm(2, 10), 2)
	questions := map[string]Options{
		"cost in a budget":   {Budget: sum(60_000)},
		"cost of a size":     {MinAdd: 12, MaxAdd: 14},
		"cost with a target": {Target: 0.7},
		"frontier of cost":   {Pareto: true},
		"fill in a budget":   {Budget: sum(150_000), Evaluate: evaluate.Options{Objective: evaluate.ByFill}},
		"fill with a target": {Target: 0.95, Evaluate: evaluate.Options{Objective: evaluate.ByFill}},
	}
	for name, opts := range questions {
		t.Run(name, func(t *testing.T) {
			if opts.Evaluate.Objective == "" {
				opts.Evaluate.Objective = evaluate.ByCost
			}
			opts.Evaluate.Work = 1500 * time.Millisecond
			got := mustRank(t, s, opts)
			best, _ := got.Best()
			if got.InternalError != "" || got.TargetMissed || got.BestPossible == nil && opts.Target == 0 ||
				best.Lead().Lower <= 0 ||
				opts.Pareto && len(got.Plans) < 4 {
				t.Errorf("got %d plans, the best with a lead of %+v; target missed: %v; bound: %v %s",
					len(got.Plans), best.Lead(), got.TargetMissed, got.BestPossible, got.InternalError)
			}
		})
	}
}

func TestPlansToStartFromAreRanked(t *testing.T) {
	t.Parallel()
	s := newDice(0).chain(6)
	opts := Options{Budget: sum(330)}
	best := mustRank(t, s, opts).Plans[0]
	s.Limits.TransportCost = sum(1000) // which binds nothing, and leaves the search without a guide
	opts.Evaluate.Work = 20 * time.Millisecond
	opts.Start = [][]string{{"no such candidate"}, best.Add}
	got := mustRank(t, s, opts)
	if !slices.ContainsFunc(got.Plans, func(p Plan) bool { return slices.Equal(p.Add, best.Add) }) {
		t.Errorf("%v is not among the %d plans", best.Add, len(got.Plans))
	}
}

func TestNoLevelNamesAPlanThatAnotherClearlyBeatsThere(t *testing.T) {
	t.Parallel()
	levels, _ := scenario.ParseLevels("90%..120%:10%")
	promoted := 0
	for seed := range 3 {
		opts := Options{
			Budget:   sum(1800),
			Evaluate: evaluate.Options{Work: 300 * time.Millisecond, Seed: uint64(1 + seed)},
		}
		study, err := Sweep(t.Context(), newDice(seed).outgrown(3, 10, 30), levels, opts)
		if err != nil {
			t.Fatal(err)
		}
		for l, level := range study.Levels {
			best, _ := level.Best()
			for _, row := range study.Comparison {
				if row.Results[l].Lower > best.Upper {
					t.Errorf(
						"seed %d, level %d: %v is named, beside %v",
						seed,
						l,
						best.Reliability,
						row.Results[l].Reliability,
					)
				}
			}
			if slices.ContainsFunc(
				study.Levels[:l],
				func(other StudyLevel) bool { return slices.Equal(other.Plans[0].Add, best.Add) },
			) {
				promoted++
			}
		}
	}
	if promoted == 0 {
		t.Error("no two levels have the same plan, so none took another's")
	}
}

// BenchmarkDesign searches by cost with the default options. It reports the total cost, and how far below that the
// guaranteed and the estimated bound are.
func BenchmarkDesign(b *testing.B) {
	for _, f := range []family{
		{name: "firm-120", s: newDice(1).firm(8, 120)},
		{name: "firm-600", s: newDice(1).firm(20, 600)},
		{name: "firm-6000", s: newDice(1).firm(100, 6000)},
		{name: "products-4x120", s: withProducts(newDice(1).firm(8, 120), 4)},
		{name: "products-12x600", s: withProducts(newDice(1).firm(20, 600), 12)},
		{name: "warehouses-100x1000", s: newDice(1).locations(100, 1000, 1)},
		{name: "failing-sites-150", s: newDice(1).locations(150, 150, 0.95)},
		{name: "shipments-230x40", s: newDice(1).shipments(20, 230, 40)},
		{name: "shipments-2300x40", s: newDice(1).shipments(200, 2300, 40)},
	} {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				r := mustRank(b, f.s, byCost(0))
				total := r.Plans[0].TotalCost
				b.ReportMetric(total.Value, "total-cost")
				b.ReportMetric(100*(total.Upper/total.Value-1), "margin-%")
				for name, bound := range map[string]*float64{"guaranteed": r.BestPossible, "estimated": r.EstimatedBound} {
					if bound != nil {
						b.ReportMetric(100*(1-*bound/total.Value), fmt.Sprint(name, "-gap-%"))
					}
				}
			}
		})
	}
}
