package optimize

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// priced returns a small problem with transport, shortage and fixed costs, and candidates that open a
// site in two sizes and that close a route.
func (d dice) priced(candidates int) *scenario.Scenario {
	s := d.varied(candidates)
	s.Routes = s.Routes[:min(len(s.Routes), 5)]
	s.Period, s.Years = scenario.Month, 1+d.IntN(3)
	s.DiscountRate = 0.05 * float64(d.IntN(3))
	s.RouteDetails = map[string]scenario.Details{}
	s.ShortageCost.All = sum(1 + d.IntN(12))
	charge := func(r *scenario.Route) {
		r.UnitCost.All, s.RouteDetails[r.ID] = sum(
			d.IntN(3),
		), scenario.Details{
			FixedCost: whole(5 * d.IntN(3) * d.IntN(3)),
		}
	}
	for i := range s.Routes {
		charge(&s.Routes[i])
	}
	for i := range s.Candidates {
		charge(&s.Candidates[i].Route)
	}
	special := func(details scenario.Details, capacity scenario.Capacity, cost int) {
		id := fmt.Sprint("k", len(s.Candidates))
		s.Candidates = append(
			s.Candidates,
			scenario.Candidate{
				Route:     scenario.Route{ID: id, Carriage: scenario.Carriage{Capacity: capacity}},
				BuildCost: whole(cost),
			},
		)
		s.RouteDetails[id] = details
	}
	if d.oneIn(2) {
		b := builder{d, s}
		b.offer("n0", "site", fixed(whole(3)), 5)
		b.lane("site", "n3", d.fleet(2, 1))
		for size := range 1 + d.IntN(2) {
			special(scenario.Details{Opens: "site", FixedCost: whole(3 * size)}, fixed(whole(1+size)), 5+5*size)
		}
	}
	if d.oneIn(2) {
		special(scenario.Details{Closes: d.oneOf("r", 3)}, scenario.Capacity{}, 0)
	}
	return s
}

// A decided plan is one that enumeration has evaluated by itself; more merit is better.
type judged struct {
	add          []string
	build, merit float64
	reaches      bool
}

// judgeAll returns every plan within the limits, by the definitions.
func judgeAll(t *testing.T, s *scenario.Scenario, opts Options) (plans []judged) {
	t.Helper()
	fixedCost := func(id string) float64 { return s.RouteDetails[id].FixedCost.Float() }
	for bits := range 1 << len(s.Candidates) {
		p := judged{add: []string{}}
		firstYear := 0.0
		open := false
		atSite := false
		for c, k := range s.Candidates {
			if d := s.RouteDetails[k.ID]; bits>>c&1 == 1 {
				p.add, p.build = append(p.add, k.ID), p.build+k.BuildCost.Float()
				firstYear += k.BuildCost.Float() + max(0, fixedCost(k.ID)-fixedCost(cmp.Or(k.Replaces, d.Closes)))
				open, atSite = open || d.Opens != "", atSite || k.To == "site"
			}
		}
		if atSite && !open || len(p.add) < opts.MinAdd || opts.MaxAdd > 0 && len(p.add) > opts.MaxAdd ||
			opts.Budget != nil && firstYear > opts.Budget.Float() {
			continue
		}
		r, err := evaluate.Reliability(
			t.Context(),
			s,
			evaluate.Options{With: p.add, Objective: opts.Evaluate.Objective},
		)
		if err != nil {
			continue // it breaks a group or a requirement
		}
		switch opts.Evaluate.Objective {
		case evaluate.ByCost:
			p.merit, p.reaches = -r.TotalCost.Value, r.Reliability >= opts.Target
		case evaluate.ByFill:
			p.merit = r.FillRate.Value
			p.reaches = r.FillRate.Value >= opts.Target
		default:
			p.merit, p.reaches = r.Reliability, r.Reliability >= opts.Target
		}
		if opts.Target > 0 && opts.Evaluate.Objective != evaluate.ByCost {
			p.merit = -p.build
		}
		plans = append(plans, p)
	}
	return plans
}

func TestEveryObjectiveEqualsEnumeration(t *testing.T) {
	t.Parallel()
	var cases, proven, found int
	for seed := range seeds(90) {
		d := newDice(seed)
		s := d.priced(4)
		opts := Options{
			Top: 2,
			Evaluate: evaluate.Options{
				Objective: []evaluate.Objective{evaluate.ByCost, evaluate.ByFill, evaluate.ByCost, evaluate.ByReliability}[seed%4],
			},
		}
		switch kind := d.IntN(4); {
		case kind == 0:
			opts.Target = 0.5 + 0.45*d.Float64()
		case kind == 1:
			opts.MinAdd, opts.MaxAdd = 2, 2
		case kind == 2 || opts.Evaluate.Objective != evaluate.ByCost:
			opts.Budget = sum(10 + d.IntN(80))
		}
		if s.Validate() != nil {
			continue
		}
		plans := slices.DeleteFunc(judgeAll(t, s, opts), func(p judged) bool { return !p.reaches })
		for _, opts.Search = range []Search{Exhaustive, Genetic} {
			if opts.Search == Genetic {
				opts.Evaluate.Work = 100 * time.Millisecond
			}
			ranking, err := Rank(t.Context(), s, opts)
			if len(plans) == 0 {
				if err == nil && !ranking.TargetMissed {
					t.Fatalf("seed %d: no plan will do, but got %+v", seed, ranking)
				}
				continue
			} else if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			want := slices.MaxFunc(plans, func(a, b judged) int { return cmp.Compare(a.merit, b.merit) })
			at := slices.IndexFunc(plans, func(p judged) bool { return slices.Equal(p.add, ranking.Plans[0].Add) })
			slack := 1e-9 * max(1, -want.merit)
			best := at >= 0 && plans[at].merit >= want.merit-slack
			if at < 0 && !ranking.TargetMissed || ranking.ProvenOptimal && !best ||
				opts.Search == Exhaustive && !ranking.ProvenOptimal {
				t.Fatalf("seed %d, %+v:\n got %+v\nwant %+v", seed, opts, ranking, want)
			}
			if bound := math.Copysign(*ranking.BestPossible, want.merit); bound < want.merit-slack {
				t.Fatalf("seed %d, %+v: %+v beats the bound of %v", seed, opts, want, bound)
			}
			if opts.Search == Genetic {
				cases++
				proven += map[bool]int{true: 1}[ranking.ProvenOptimal]
				found += map[bool]int{true: 1}[best]
			}
		}
	}
	if proven == 0 || found < cases*9/10 {
		t.Errorf("of %d cases, the genetic search found the best plan in %d and proved it in %d", cases, found, proven)
	}
}

func TestCostNeedsAShortageCostOrATarget(t *testing.T) {
	s := newDice(1).stores(2)
	_, err := Rank(t.Context(), s, Options{Evaluate: evaluate.Options{Objective: evaluate.ByCost}})
	if !errors.As(err, new(scenario.Faults)) {
		t.Errorf("got %v, want a refusal", err)
	}
	r := mustRank(t, s, Options{Target: 0.95, Evaluate: evaluate.Options{Objective: evaluate.ByCost}})
	if r.Plans[0].Reliability < 0.95 || r.Order != ByTotalCost {
		t.Errorf("got %+v", r)
	}
}

func TestSavingAndPayback(t *testing.T) {
	s := network("a", "z", 10)
	b := builder{newDice(1), s}
	b.lane("a", "z", fixed(whole(6)))
	b.offer("a", "z", fixed(whole(4)), 1000)
	b.offer("a", "z", fixed(whole(4)), 9000)
	s.Period, s.Years, s.ShortageCost.All = scenario.Month, 3, sum(10)
	s.RouteDetails = map[string]scenario.Details{"k0": {FixedCost: whole(80)}}
	r := mustRank(t, s, Options{Evaluate: evaluate.Options{Objective: evaluate.ByCost}})
	// Four units short cost 480 a year, and the route that ends that costs 80.
	p := r.Plans[0]
	if !slices.Equal(p.Add, []string{"k0"}) || math.Abs(p.Saving.Value-200) > 1e-9 ||
		math.Abs(*p.PaybackYears-2.5) > 1e-9 ||
		*p.FirstYearCost != 1080 ||
		len(r.Plans[1].Add) > 0 {
		t.Errorf("got %+v", r.Plans)
	}
	s.Years = 2
	if r := mustRank(t, s, Options{Evaluate: evaluate.Options{Objective: evaluate.ByCost}}); len(r.Plans[0].Add) > 0 ||
		!r.ProvenOptimal {
		t.Errorf("over two years nothing pays, but got %+v", r.Plans[0])
	}
	tight := Options{Budget: sum(1079), Evaluate: evaluate.Options{Objective: evaluate.ByFill}}
	if r := mustRank(t, s, tight); len(r.Plans[0].Add) > 0 {
		t.Errorf("the first year's fixed cost is over the budget, but got %+v", r.Plans[0])
	}
}

func TestBestPlanIsBrokenDown(t *testing.T) {
	t.Parallel()
	s := newDice(2).stores(3)
	r := mustRank(t, s, Options{Budget: sum(500)})
	best := r.Plans[0]
	for _, c := range r.Contributions {
		less, _ := evaluate.Reliability(
			t.Context(),
			s,
			evaluate.Options{
				With: slices.DeleteFunc(slices.Clone(best.Add), func(id string) bool { return id == c.ID }),
			},
		)
		if math.Abs(c.Loss.Value-(best.Reliability-less.Reliability)) > same {
			t.Errorf("without %s the plan loses %v, not %v", c.ID, best.Reliability-less.Reliability, c.Loss.Value)
		}
	}
	before, after := 1.0, 1.0 // the stores stand alone
	for _, sink := range r.Sinks {
		before *= sink.Before.Reliability
		after *= sink.After.Reliability
	}
	if len(r.Contributions) != len(best.Add) || math.Abs(before-r.Baseline.Reliability) > same ||
		math.Abs(after-best.Reliability) > same {
		t.Errorf("got %+v and %+v for %+v", r.Contributions, r.Sinks, best)
	}
	if c := r.Cheaper; c == nil || c.BuildCost.Float() > 0.7*best.BuildCost.Float() || c.Gain < 0.9*best.Gain {
		t.Errorf("got %+v beside %+v", c, best)
	}
	if v := r.BestValue; v == nil || v.BuildCost.Float() > 0.9*best.BuildCost.Float() || v.Gain < 0.98*best.Gain {
		t.Errorf("the best value is %+v beside %+v", v, best)
	}
}

// tolled returns a network that is all still to be built, with a cost for each unit on each route.
func (d dice) tolled(plants, hubs, stores int) *scenario.Scenario {
	s := d.greenfield(plants, hubs, stores)
	s.ShortageCost.All = sum(1000)
	for i := range s.Candidates {
		s.Candidates[i].UnitCost.All = sum(1 + d.IntN(10))
	}
	return s
}

func TestDesignersFindTheLowestTotalCost(t *testing.T) {
	t.Parallel()
	for seed := range seeds(4) {
		s := newDice(seed).tolled(1, 2, 3)
		opts := Options{Search: Exhaustive, Top: 1, Evaluate: evaluate.Options{Objective: evaluate.ByCost}}
		want := mustRank(t, s, opts).Plans[0].TotalCost.Value
		opts.Search = Genetic
		opts.Evaluate.Work = 100 * time.Millisecond
		got := mustRank(t, s, opts)
		if math.Abs(got.Plans[0].TotalCost.Value-want) > 1e-6 || *got.BestPossible > want+1e-6 ||
			*got.BestPossible < want/2 {
			t.Errorf(
				"seed %d: got %v with a bound of %v, want %v",
				seed,
				got.Plans[0].TotalCost.Value,
				*got.BestPossible,
				want,
			)
		}
	}
}

func TestGuideRaisesTheFillRateOfAnOutgrownNetwork(t *testing.T) {
	t.Parallel()
	s := europeAt(t, "130%")
	opts := Options{
		Budget:   sum(600_000),
		Evaluate: evaluate.Options{Objective: evaluate.ByFill, Work: time.Second, Precision: 0.003},
	}
	r := mustRank(t, s, opts)
	// No plan can meet this demand in full, so the reliability is no guide.
	best := r.Plans[0]
	if best.Reliability != 0 || best.FillGain.Lower < 0.03 || *r.BestPossible < best.FillRate.Lower ||
		*r.BestPossible > 74/76.7+1e-9 ||
		r.Obstacle != nil {
		t.Errorf("from %+v to %+v, with a bound of %v", r.Baseline.FillRate, best.FillRate, *r.BestPossible)
	}
}

func TestStoresThatStandAloneAreProvenUnderEveryObjective(t *testing.T) {
	t.Parallel()
	d := newDice(1)
	s := d.stores(40)
	s.Period, s.ShortageCost.All = scenario.Week, sum(30)
	for i := range s.Candidates {
		s.Candidates[i].UnitCost.All = sum(d.IntN(3))
	}
	for _, opts := range []Options{
		{Evaluate: evaluate.Options{Objective: evaluate.ByCost}},
		{Evaluate: evaluate.Options{Objective: evaluate.ByCost}, Budget: sum(500)},
		{Evaluate: evaluate.Options{Objective: evaluate.ByFill}, Target: 0.999},
	} {
		if r := mustRank(t, s, opts); !r.ProvenOptimal || r.Plans[0].Lead().Lower <= 0 {
			t.Errorf("%+v: got %+v with a bound of %v", opts, r.Plans[0], *r.BestPossible)
		}
	}
}
