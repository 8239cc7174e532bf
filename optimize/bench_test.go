package optimize

import (
	"runtime"
	"runtime/metrics"
	"slices"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// A family is a kind of problem on which the searches are measured.
type family struct {
	name string
	s    *scenario.Scenario
	opts Options
}

func families(b *testing.B) []family {
	europe := func(level string) *scenario.Scenario { return europeAt(b, level) }
	return []family{
		{"stores-400", newDice(1).stores(100), Options{Budget: sum(6000)}},
		{"stores-10000", newDice(1).stores(2500), Options{Budget: sum(250_000)}},
		{"stores-10000-target", newDice(1).stores(2500), Options{Target: 0.2}},
		{"regions-200", newDice(1).regions(20), Options{Budget: sum(2600)}},
		{"chain-200", newDice(1).chain(25), Options{Budget: sum(1375)}},
		{"corridor-40", newDice(1).corridor(5, 40, 5), Options{Budget: sum(220)}},
		{"greenfield-270", newDice(1).greenfield(4, 15, 60), Options{Target: 0.99}},
		{"grid-1520", newDice(1).roads(20, 150), Options{Target: 0.99}},
		{"outgrown-150", newDice(1).outgrown(3, 10, 30), Options{Budget: sum(1800)}},
		{"outgrown-800", newDice(1).outgrown(5, 40, 160), Options{Budget: sum(11000)}},
		{"tolled-270", newDice(1).tolled(4, 15, 60), Options{Evaluate: evaluate.Options{Objective: evaluate.ByCost}}},
		{"europe-100", europe("100%"), Options{Budget: sum(1_500_000)}},
		{"europe-110", europe("110%"), Options{Budget: sum(1_500_000)}},
		{"europe-120", europe("120%"), Options{Budget: sum(1_500_000)}},
	}
}

// BenchmarkGrowth searches each family with the default options. It reports the best plan's reliability
// and cost, the bound, whether the plan is proven, and the time on one core for each second of counted work.
func BenchmarkGrowth(b *testing.B) {
	for _, f := range families(b) {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				start := cpuTime()
				r := mustRanker(b.Context(), b, f.s, f.opts)
				ranking, err := r.rank(b.Context(), nil)
				if err != nil {
					b.Fatal(err)
				}
				best, possible := ranking.Plans[0], *ranking.BestPossible
				if best.TotalCost != nil {
					b.ReportMetric(best.TotalCost.Value, "total-cost")
				} else if f.opts.Target == 0 {
					possible *= 1e6
				}
				b.ReportMetric(1e6*best.Reliability, "best-ppm")
				b.ReportMetric(1e6*(best.Upper-best.Lower)/2, "margin-ppm")
				b.ReportMetric(best.BuildCost.Float(), "cost")
				b.ReportMetric(possible, "possible")
				b.ReportMetric(map[bool]float64{true: 1}[ranking.ProvenOptimal], "proven")
				b.ReportMetric((cpuTime()-start)/r.budget.Spent().Seconds(), "cpu/counted")
			}
		})
	}
}

// cpuTime returns the seconds that the program's own code and its collector have had.
func cpuTime() float64 {
	runtime.GC() // which brings the runtime's account up to date
	samples := []metrics.Sample{{Name: "/cpu/classes/total:cpu-seconds"}, {Name: "/cpu/classes/idle:cpu-seconds"}}
	metrics.Read(samples)
	return samples[0].Value.Float64() - samples[1].Value.Float64()
}

// BenchmarkSearches runs the genetic search without its guide, as the models other than a single product without limits
// get it, on five seeds. It reports the reliability of the best plan: the median and the worst.
func BenchmarkSearches(b *testing.B) {
	for _, f := range []family{
		{"chain-64", newDice(1).chain(8), Options{Budget: sum(440)}},
		{"chain-200", newDice(1).chain(25), Options{Budget: sum(1375)}},
		{"corridor-40", newDice(1).corridor(5, 40, 5), Options{Budget: sum(220)}},
	} {
		b.Run(f.name+"/optimum", func(b *testing.B) {
			f.opts.Top = 1
			for b.Loop() {
				f.opts.Search = Auto
				if f.s.Sink == "market" {
					f.opts.Search = Exhaustive
				}
				b.ReportMetric(1e6*mustRank(b, f.s, f.opts).Plans[0].Reliability, "best-ppm")
			}
		})
		b.Run(f.name+"/unguided", func(b *testing.B) {
			found := make([]float64, 5)
			for b.Loop() {
				for seed := range found {
					f.opts.Search = Genetic
					f.opts.Evaluate = evaluate.Options{Seed: uint64(seed + 1), Work: 6 * time.Second}
					r := mustRanker(b.Context(), b, f.s, f.opts)
					r.guide, r.model = nil, nil
					ranking, err := r.rank(b.Context(), nil)
					if err != nil {
						b.Fatal(err)
					}
					found[seed] = ranking.Plans[0].Reliability
				}
			}
			slices.Sort(found)
			b.ReportMetric(1e6*found[len(found)/2], "median-ppm")
			b.ReportMetric(1e6*found[0], "worst-ppm")
		})
	}
}
