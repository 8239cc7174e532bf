package optimize

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// A ration is a scorer that ends a search after so many plans.
type ration struct {
	scorer
	left int
}

func (r *ration) Score(ctx context.Context, queries []evaluate.Query) ([]evaluate.Score, bool) {
	if r.left -= len(queries); r.left < 0 {
		return nil, false
	}
	return r.scorer.Score(ctx, queries)
}

// greedy adds the single candidate that gains most for its cost, until none fits.
func greedy(s *search, _ dice) {
	for p := s.forced; ; {
		plans := []plan{p}
		for _, c := range s.free {
			if next := union(p, plan{c}); !p.has(c) && s.holds(next) {
				plans = append(plans, next)
			}
		}
		entries, ok := s.rate(plans)
		if !ok || len(plans) == 1 {
			return
		}
		ratio := func(e entry) float64 { return (value(&e) - value(&entries[0])) / float64(e.cost-entries[0].cost) }
		best := entries[1]
		for _, e := range entries[2:] {
			if ratio(e) > ratio(best) {
				best = e
			}
		}
		p = best.plan
	}
}

// atRandom scores plans that take candidates in a random order while they fit.
func atRandom(s *search, d dice) {
	for ok := true; ok; {
		plans := make([]plan, 64)
		for i := range plans {
			for _, k := range d.Perm(len(s.free)) {
				if next := union(plans[i], plan{s.free[k]}); s.holds(next) {
					plans[i] = next
				}
			}
		}
		_, ok = s.rate(plans)
	}
}

// BenchmarkSearches gives each search the same number of plans to score, on five seeds, and reports
// the reliability of the best plan: its median and its worst. The optimum comes from a knapsack over
// the blocks of a chain, and from an exhaustive search without a limit on a corridor.
func BenchmarkSearches(b *testing.B) {
	for _, c := range []struct {
		name          string
		s             *scenario.Scenario
		money, ration int
	}{
		{"chain-64", newDice(1).chain(8), 440, 50_000},
		{"chain-200", newDice(1).chain(25), 1375, 500_000},
		{"corridor-40", newDice(1).corridor(5, 40, 5), 220, 5_000},
	} {
		b.Run(c.name+"/optimum", func(b *testing.B) {
			var best float64
			for b.Loop() {
				if c.s.Sink == "market" {
					best = mustRank(b, c.s, Options{Budget: budget(c.money), Search: Exhaustive, Top: 1}).Plans[0].Reliability
				} else {
					best = chainOptimum(b, c.s, c.money)
				}
			}
			b.ReportMetric(1e6*best, "best-ppm")
		})
		for _, way := range []struct {
			name string
			run  func(*search, dice)
		}{
			{"genetic", func(s *search, d dice) {
				s.run(Options{Search: Genetic, Evaluate: evaluate.Options{Seed: d.Uint64()}}, time.Hour, nil)
			}},
			{"greedy", greedy},
			{"random", atRandom},
			{"exhaustive", func(s *search, _ dice) { s.run(Options{Search: Exhaustive}, time.Hour, nil) }},
		} {
			b.Run(c.name+"/"+way.name, func(b *testing.B) {
				found := make([]float64, 5)
				for b.Loop() {
					for seed := range found {
						opts := Options{Budget: budget(c.money)}
						r, err := newRanker(b.Context(), c.s, opts, 1, nil)
						if err != nil {
							b.Fatal(err)
						}
						s := &search{rules: r.rules, ctx: b.Context(), memory: newMemory(&ration{r.scorer, c.ration}, 0), list: &leaders{most: 1}}
						way.run(s, newDice(seed))
						found[seed] = s.list.entries()[0].Reliability
					}
				}
				slices.Sort(found)
				b.ReportMetric(1e6*found[len(found)/2], "median-ppm")
				b.ReportMetric(1e6*found[0], "worst-ppm")
			})
		}
	}
}
