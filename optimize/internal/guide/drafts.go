package guide

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/design"
	"github.com/surelane/surelane/optimize/internal/measure"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/optimize/internal/view"
)

// A draft is a designer's plan, and its cost on the day that it was designed for.
type draft struct {
	plan rules.Plan
	cost float64
}

// Where designers serve, they take draftsShare of a search by cost.
const draftsShare = 0.5

// Drafts returns plans for a search by cost to start from. Where nothing is left to chance and only routes are chosen,
// designers find cheap networks sooner than the search by prices does.
func (g *Guide) Drafts(s *search.Search) (plans []rules.Plan) {
	if g.Graph.Certain && !s.HasSites() {
		for _, d := range g.drafts(s, s.Work.Share(draftsShare)) {
			plans = append(plans, d.plan)
		}
	}
	return fit(s.Rules, slices.Concat(plans[:min(len(plans), tasks/2)], g.reliable(s)))
}

// reliable returns plans that reach the reliability that is asked, if any is, for a low build cost.
func (g *Guide) reliable(s *search.Search) (plans []rules.Plan) {
	if g.Reliability == 0 || g.Barrier != nil {
		return nil
	}
	if g.helper == nil {
		settings := g.Settings
		settings.Measure = measure.Reliability(g.Reliability)
		settings.Aim = Chance
		g.helper = &Guide{Settings: settings, Graph: g.Graph, Sampled: true, rules: g.rules}
	}
	own := &search.Search{
		Rules: s.Rules,
		Ctx:   s.Ctx,
		Work:  s.Work.Share(0.3),
		List:  &search.Leaders{Most: g.Keep, Target: g.Reliability},
	}
	g.helper.ascend(own)
	g.helper.Method(own).Run(own, nil)
	for _, e := range own.Finalists() {
		plans = append(plans, e.Plan)
	}
	return plans
}

// drafts breeds designs until they stall, and returns the cheapest.
func (g *Guide) drafts(s *search.Search, budget *work.Budget) (members []draft) {
	graph := g.Graph.WithShortage(g.leastShortage())
	size := len(s.Free) + len(graph.Arcs)/8
	longest := min(budget.Left()/generations/tasks, work.Times(size, 2*longestRun))
	run := min(longest, work.Times(size, 4*firstRun))
	for generation, stalled := 0, 0; stalled < patientGenerations; generation++ {
		if s.Ctx.Err() != nil || budget.Over() || g.Generations > 0 && generation > g.Generations {
			break
		}
		var tried [tasks]int64
		found, first, before := make([]draft, tasks), g.streams, math.Inf(1)
		g.streams += tasks
		budget.Sum(g.Workers, tasks, func(_, task int) (spent time.Duration) {
			if s.Ctx.Err() != nil {
				found[task] = draft{s.Forced, math.Inf(1)}
				return 0
			}
			found[task], tried[task], spent = g.design(
				s,
				graph,
				first+1+uint64(task),
				min(run, budget.Left()/tasks),
				members,
			)
			return spent
		})
		if len(members) > 0 {
			before = members[0].cost
		}
		for task, d := range found {
			g.Scored += 1 + tried[task]
			if i := slices.IndexFunc(members, func(m draft) bool { return slices.Equal(m.plan, d.plan) }); i < 0 {
				members = append(members, d)
			} else {
				members[i].cost = min(members[i].cost, d.cost)
			}
		}
		g.keepCheapest(s, members)
		slices.SortStableFunc(members, func(a, b draft) int { return cmp.Compare(a.cost, b.cost) })
		members = members[:min(len(members), 2*tasks)]
		stalled++
		if members[0].cost < before*(1-1e-9) {
			stalled = 0
		}
		run = min(longest, 2*run)
		s.Done = s.Work.Used()
		s.Tell()
	}
	return members
}

// keepCheapest makes the draft of the lowest cost the search's provisional plan.
func (g *Guide) keepCheapest(s *search.Search, drafts []draft) {
	best := slices.MinFunc(drafts, func(a, b draft) int { return cmp.Compare(a.cost, b.cost) })
	if p, ok := s.Fit(best.plan); ok && !math.IsInf(best.cost, 1) {
		s.Provisional = s.NewEntry(p, g.Measure.Score(-best.cost))
	}
}

// leastShortage returns a shortage cost that makes designers meet the demand, if a reliability is asked.
func (g *Guide) leastShortage() (cost float64) {
	if g.Reliability == 0 {
		return 0
	}
	for _, a := range g.Graph.Arcs {
		cost += a.UnitCost
		if a.Candidate >= 0 {
			cost += max(0, g.rules.Outlay[a.Candidate]) / g.rules.Days()
		}
	}
	return cost + 1
}

// design makes one run.
func (g *Guide) design(
	s *search.Search,
	graph *view.Graph,
	stream uint64,
	allowed time.Duration,
	members []draft,
) (best draft, tried int64, spent time.Duration) {
	random, r := g.random(stream), g.rules
	capacity := func(arc int32) int64 { return graph.Top[arc] }
	prices := slices.Clone(r.Outlay)
	// Under a bound, each run puts its own rate on what a candidate takes of it.
	rate := [...]float64{0, 0.1, 0.3, 1, 3, 10, 30, 0}[stream%tasks]
	if s.Budget < rules.NoBudget || s.Most < len(s.Forced)+len(s.Free) {
		typical, burden := 0.0, 0.0
		for _, c := range s.Free {
			typical = typical + math.Abs(r.Outlay[c]) + 1
			burden += s.Burden(s.Bounds, 1, r.Cost[c])
		}
		for _, c := range s.Free {
			prices[c] += rate * typical / burden * s.Burden(s.Bounds, 1, r.Cost[c])
		}
	}
	d := design.NewProblem(graph, r, prices, capacity, r.Days()).NewDesigner(random)
	var from rules.Plan
	hot := hotDesign
	parent := func() rules.Plan { return members[random.IntN(1+random.IntN(len(members)))].plan }
	if len(members) > 0 && random.IntN(4) > 0 {
		from = parent()
		hot = coldDesign * math.Pow(hotDesign/coldDesign, random.Float64())
		if g.Crosses(random) {
			d.Favour(parent())
		}
	}
	d.Build(from)
	best = draft{d.Plan(), math.Inf(1)}
	found := func(p rules.Plan, cost float64) {
		cost += r.OutlayOf(p) - d.Paid()
		if cost < best.cost {
			best = draft{p, cost}
		}
	}
	paths := [...]float64{0.1, 0.5, 0.8}[random.IntN(3)] // the share of the work for steps by paths
	d.Pivot(allowed/20, coldDesign/4, coldDesign/8, found)
	d.Anneal(work.Part(allowed, paths), hot, coldDesign, found)
	d.Pivot(work.Part(allowed, 0.9-paths), hot*(1-paths), coldDesign/2, found)
	d.Pivot(allowed/20, coldDesign/4, coldDesign/1000, found)
	if !s.Holds(best.plan) {
		best.cost = math.Inf(1)
	}
	return best, d.Tried, d.Work()
}
