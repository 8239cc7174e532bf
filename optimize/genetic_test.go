package optimize

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/scenario"
)

func mustRank(t testing.TB, s *scenario.Scenario, opts Options) *Ranking {
	t.Helper()
	ranking, err := Rank(t.Context(), s, opts)
	if err != nil {
		t.Fatal(err)
	}
	return ranking
}

// chainOptimum returns the best reliability of a chain within a budget. Its blocks are independent,
// so that is a knapsack problem over each block's 256 plans.
func chainOptimum(t testing.TB, s *scenario.Scenario, money int) float64 {
	t.Helper()
	best := slices.Repeat([]float64{1}, money+1)
	for b := range len(s.Candidates) / 8 {
		block := network(fmt.Sprint("gate", b), fmt.Sprint("gate", b+1), 4)
		block.Routes = s.Routes[5*b:][:5]
		block.Candidates = s.Candidates[8*b:][:8]
		next := make([]float64, money+1)
		for bits := range 256 {
			var with []string
			cost := 0
			for c, k := range block.Candidates {
				if bits>>c&1 == 1 {
					with = append(with, k.ID)
					cost += int(k.BuildCost.Float())
				}
			}
			r, err := evaluate.Reliability(t.Context(), block, evaluate.Options{With: with})
			if err != nil {
				t.Fatal(err)
			}
			for spent := cost; spent <= money; spent++ {
				next[spent] = max(next[spent], best[spent-cost]*r.Reliability)
			}
		}
		best = next
	}
	return best[money]
}

func TestGeneticFindsTheOptimumOfAChain(t *testing.T) {
	t.Parallel()
	for seed := range seeds(2) {
		s := newDice(seed).chain(6)
		ranking := mustRank(
			t,
			s,
			Options{
				Budget:   sum(330),
				Search:   Genetic,
				Evaluate: evaluate.Options{Seed: uint64(seed + 1), TimeLimit: time.Hour},
			},
		)
		got, want := ranking.Plans[0].Reliability, chainOptimum(t, s, 330)
		if math.Abs(got-want) > same {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
		if ranking.Search != Genetic || !ranking.ProvenOptimal || ranking.Stop != Finished ||
			len(ranking.Plans) != defaultTop {
			t.Errorf(
				"seed %d: search %s, proven %v, stop %s",
				seed,
				ranking.Search,
				ranking.ProvenOptimal,
				ranking.Stop,
			)
		}
		for i, p := range ranking.Plans {
			if slices.ContainsFunc(ranking.Plans[:i], func(q Plan) bool { return slices.Equal(p.Add, q.Add) }) {
				t.Errorf("seed %d: %v is listed twice", seed, p.Add)
			}
		}
	}
}

func TestGeneticKeepsToEveryLimitAndMatchesExhaustive(t *testing.T) {
	t.Parallel()
	for seed := range seeds(80) {
		d := newDice(seed)
		s := d.small(9)
		opts := d.limits(s)
		opts.Search = Exhaustive
		want, err := Rank(t.Context(), s, opts)
		if err != nil {
			continue // no plan keeps to these limits
		}
		opts.Search = Genetic
		opts.Population = 16
		opts.Evaluate.Work = 100 * time.Millisecond
		got := mustRank(t, s, opts)
		allowed := listPlans(t, s, opts)
		for _, p := range got.Plans {
			if !slices.ContainsFunc(allowed, func(q listed) bool { return slices.Equal(p.Add, q.add) }) {
				t.Fatalf("seed %d: %v breaks the limits %+v", seed, p.Add, opts)
			}
		}
		best, _ := got.Best()
		if optimum, _ := want.Best(); math.Abs(best.Reliability-optimum.Reliability) > same {
			t.Errorf(
				"seed %d, %+v: got %v at %v, want %v at %v",
				seed,
				opts,
				best.Add,
				best.Reliability,
				optimum.Add,
				optimum.Reliability,
			)
		}
	}
}

func TestGeneticFindsLegsThatOnlyHelpTogether(t *testing.T) {
	d := newDice(1)
	s := network("a", "z", 2)
	d.addRoute(s, "a", "m", 2)
	d.addRoute(s, "m", "z", 2)
	for range 30 {
		d.addCandidate(s, "a", "m", 1, 30)
	}
	for _, leg := range [][2]string{{"a", "hub1"}, {"hub1", "hub2"}, {"hub2", "z"}} {
		d.addCandidate(s, leg[0], leg[1], 2, 30)
	}
	ranking := mustRank(t, s, Options{Budget: sum(90), Search: Genetic, Generations: 1})
	got := ranking.Plans[0].Add
	if !slices.Equal(got, []string{"k30", "k31", "k32"}) || ranking.Stop != LastGeneration {
		t.Errorf("got %v, stop %s", got, ranking.Stop)
	}
}

func TestGeneticClimbsFromNoChanceAtAll(t *testing.T) {
	s := newDice(2).chain(5)
	s.Demand[0].Amount = whole(7) // every block needs a candidate before there is any chance
	ranking := mustRank(t, s, Options{Budget: sum(400), Search: Genetic, Generations: 5})
	if ranking.Baseline.Reliability != 0 || ranking.Plans[0].Reliability <= 0 {
		t.Errorf("from %v to %v", ranking.Baseline.Reliability, ranking.Plans[0].Reliability)
	}
}

func TestSampledSearchIsHonest(t *testing.T) {
	t.Parallel()
	s := newDice(3).corridor(3, 8, 4)
	s.Candidates[1].Route = s.Candidates[0].Route
	s.Candidates[1].ID = "twin"
	held, figures := 0, 0
	for seed := range 10 { // the figures of one seed share their samples, so fewer seeds would say little
		ranking := mustRank(
			t,
			s,
			Options{
				MinAdd:   1,
				MaxAdd:   1,
				Evaluate: evaluate.Options{Method: evaluate.Sample, Precision: 0.01, Seed: uint64(seed + 1)},
			},
		)
		if ranking.ProvenOptimal {
			t.Fatal("samples prove nothing")
		}
		base, _ := evaluate.Reliability(t.Context(), s, evaluate.Options{})
		for _, p := range ranking.Plans {
			exact, _ := evaluate.Reliability(t.Context(), s, evaluate.Options{With: p.Add})
			gain := exact.Reliability - base.Reliability
			figures++
			if p.Kind == evaluate.Estimated && p.GainLower <= gain+same && gain-same <= p.GainUpper {
				held++
			}
		}
	}
	if float64(held) < 0.9*float64(figures) {
		t.Errorf("%d of %d intervals hold the true gain", held, figures)
	}
	twins := mustRank(
		t,
		s,
		Options{
			MinAdd: 1,
			MaxAdd: 1,
			Evaluate: evaluate.Options{
				Method:    evaluate.Sample,
				Precision: 0.01,
				Without:   []string{"k2", "k3", "k4", "k5", "k6", "k7"},
			},
		},
	)
	if !twins.Plans[1].TooCloseToCall {
		t.Errorf("two equal candidates are told apart: %+v", twins.Plans)
	}
}

// An interrupter cancels a search after some batches.
type interrupter struct {
	search.Scorer
	batches int
	cancel  context.CancelFunc
}

func (i *interrupter) Score(ctx context.Context, queries []search.Query) ([]search.Score, bool) {
	i.batches--
	if i.batches == 0 {
		i.cancel()
	}
	return i.Scorer.Score(ctx, queries)
}

func mustRanker(ctx context.Context, t testing.TB, s *scenario.Scenario, opts Options) *ranker {
	t.Helper()
	opts, err := checked(s, opts)
	if err != nil {
		t.Fatal(err)
	}
	_, cancel, budget := allow(ctx, opts)
	cancel()
	r, err := newRanker(ctx, s, opts, budget, newReporter(opts, budget))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestCancellingKeepsTheBestSoFar(t *testing.T) {
	t.Parallel()
	s := newDice(1).corridor(2, 22, 3)
	for _, kind := range []Search{Exhaustive, Genetic} {
		for _, batches := range []int{1, 2, 3, 12} {
			ctx, cancel := context.WithCancel(t.Context())
			r := mustRanker(
				ctx,
				t,
				s,
				Options{Budget: sum(300), Search: kind, Top: 3, Evaluate: spending(4 * time.Second)},
			)
			r.memory.Scorer = &interrupter{r.measure.Scorer(r.scorer), batches, cancel}
			ranking, err := r.rank(ctx, nil)
			if err != nil || ranking.Stop != Interrupted || ranking.ProvenOptimal || len(ranking.Plans) == 0 ||
				batches > 5 && ranking.Plans[0].Gain <= 0 {
				t.Errorf("%s, cancelled at batch %d: %+v, %v", kind, batches, ranking, err)
			}
		}
	}
}

func TestSlowScoresGiveWayToSamples(t *testing.T) {
	t.Parallel()
	s := newDice(3).corridor(2, 16, 3)
	opts := Options{MinAdd: 3, MaxAdd: 3, Top: 1, Evaluate: evaluate.Options{Precision: 0.005}}
	want := mustRank(t, s, opts)
	s.Limits.TransportCost = sum(1000) // which binds nothing, and leaves the search without a guide
	r := mustRanker(t.Context(), t, s, opts)
	exact := r.scorer
	r.budget = r.budget.AtMost(100 * exact.Effort())
	got, err := r.rank(t.Context(), nil)
	if err != nil || r.scorer == exact || got.ProvenOptimal || got.Stop == Stop(tooSlow) ||
		got.Plans[0].Upper < want.Plans[0].Lower-0.03 {
		t.Errorf("got %+v, %v; want a plan near %+v from another scorer", got, err, want.Plans[0])
	}
}

func TestGeneticWithoutAGuideFindsTheOptimumOfAChain(t *testing.T) {
	t.Parallel()
	s := newDice(0).chain(6)
	r := mustRanker(t.Context(), t, s, Options{Budget: sum(330), Search: Genetic})
	r.guide, r.model = nil, nil // and so no stand-in
	ranking, err := r.rank(t.Context(), nil)
	want := chainOptimum(t, s, 330)
	if err != nil || math.Abs(ranking.Plans[0].Reliability-want) > same || ranking.ProvenOptimal ||
		ranking.Stop != Stalled {
		t.Errorf("got %+v, %v; want %v", ranking, err, want)
	}
}
