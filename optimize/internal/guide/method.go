package guide

import (
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/probe"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// Method returns the guide's own search for a reliability or a fill rate. [Guide.Look] must have been called.
func (g *Guide) Method(s *search.Search) search.Method {
	_, isFrontier := s.List.(*search.Frontier)
	switch {
	case g.Decisive():
		return certain{g}
	case isFrontier:
		return frontier{g}
	case g.Measure.Target() > 0:
		return cheapest{g}
	}
	return mostReliable{g}
}

// Decisive reports whether the guide's search leaves nothing for scores to improve: a plan works or it does not.
func (g *Guide) Decisive() bool { return g.Aim == Chance && g.Graph.Certain }

func (g *Guide) newPopulation(s *search.Search, aim float64) *population {
	g.prepare(s.Work)
	return &population{Guide: g, search: s, goal: goal{s.Bounds, aim}}
}

// publish gives the search some members, filled up to its least size.
func (p *population) publish(members []member) []search.Entry {
	var plans []rules.Plan
	var logs []float64
	t := p.tally(0)
	for _, m := range members {
		if m.size > p.search.Most || m.cost > p.search.Budget {
			continue
		}
		plan, ok := p.search.Fit(m.plan)
		if ok && !slices.ContainsFunc(plans, func(q rules.Plan) bool { return slices.Equal(plan, q) }) {
			t.adopt(plan)
			log := p.expect(t.total)
			if slices.ContainsFunc(t.cuts, func(c tallied) bool { return c.value < hopeless+1 }) &&
				p.Graph.NewSupply(p.Graph.Tops(plan)).ServeAll() != nil {
				log = math.Inf(-1)
			}
			plans = append(plans, plan)
			logs = append(logs, log)
		}
	}
	p.search.Work.Charge(t.takeWork())
	return p.enter(p.search, plans, logs)
}

// publishShare is the part of a method's work that is kept for scoring what it has found.
const publishShare = 0.1

// mostReliable is the method for a budget or a size.
type mostReliable struct{ *Guide }

func (g mostReliable) Run(s *search.Search, seeds []rules.Plan) search.Stop {
	p := g.newPopulation(s, math.Inf(-1))
	stop := p.evolve(seeds, s.Work.Share(g.breedingShare()))
	p.publish(p.members)
	return stop
}

func (g *Guide) breedingShare() float64 {
	if g.Sampled {
		return 1
	}
	return 1 - publishShare
}

// cheapest is the method for a target. The sum over the cuts is only near the reliability, and a
// sampled figure must clear the target with its whole interval. So it ends with a ladder of plans,
// each aimed a little higher, and the final figures show which is the first to reach the target.
type cheapest struct{ *Guide }

// rungs are the ladder's aims, in margins above the target.
var rungs = [tasks]float64{-1, 0, 0.5, 1, 2, 4, 8, 24}

func (g cheapest) Run(s *search.Search, seeds []rules.Plan) search.Stop {
	p := g.newPopulation(s, g.sumOf(g.Measure.Target()))
	stop := p.evolve(seeds, s.Work.Share(0.7))
	if len(p.members) == 0 {
		return stop
	}
	best := p.members[0]
	margin := p.calibrate(best, s.Work.Left()/2)
	ladder := make([]member, tasks)
	first := g.streams
	each := min(s.Work.Left()/2/tasks, time.Duration(len(g.free))*longestChild/4)
	g.streams += tasks
	s.Work.Sum(g.Workers, tasks, func(_, task int) time.Duration {
		a := p.annealer(task, first+1+uint64(task))
		a.adopt(best.plan)
		a.rates, a.aim = best.rates, p.totalFor(min(g.Measure.Target()+rungs[task]*margin, (3+g.Measure.Target())/4))
		if a.rates == (rates{}) {
			a.guessRates()
		}
		spent := a.anneal(g.free, each, 2*cold, cold, true)
		a.climb(len(g.free))
		ladder[task] = member{rules.Marked(a.held), a.standing(), a.rates}
		return spent + a.takeWork()
	})
	if entries := p.publish(ladder); g.Sampled {
		s.Reserves = append(s.Reserves, entries...)
	}
	p.publish(p.members)
	return stop
}

// calibrate measures the bias at one plan, and returns about how far a final figure may lie from
// what is then expected of a plan near it.
func (p *population) calibrate(m member, allowed time.Duration) (margin float64) {
	s, bad := p.search, 1-p.Measure.Target()
	margin = p.Precision
	if margin == 0 {
		margin = min(0.0005, 0.02*bad) // the default of package evaluate
	}
	if m.total < hopeless || m.total == 0 {
		return margin
	}
	if !p.Sampled {
		if entries, ok := s.Ask(search.QueriesFor([]rules.Plan{m.plan})); ok && !entries[0].Hopeless() {
			const many = 1e9 // days, that an exact figure is worth
			p.failed = many * p.Measure.Sum(entries[0].Score) / m.total
			p.expected = many
		}
		return margin
	}
	if p.known.gauge.Additive() { // a count of failures says nothing of their size
		return max(margin, bad/32)
	}
	var days, failed [tasks]int
	first := p.streams
	enough := int(min(1e9, 4*bad*(1-bad)/(margin*margin)/tasks)) + 1
	p.streams += tasks
	s.Work.Sum(p.Workers, tasks, func(_, task int) time.Duration {
		request := probe.Request{Unit: int(first+1+uint64(task)) * mostOverlay, Days: enough}
		out, spent := p.Graph.Try(s.Ctx, m.plan, request, allowed/tasks)
		days[task], failed[task] = out.Days, out.Failed
		return spent
	})
	var n, hits float64
	for task := range tasks {
		n += float64(days[task])
		hits += float64(failed[task])
	}
	if hits > 0 && hits < n {
		p.failed = -n * math.Log1p(-hits/n)
		p.expected = -n * m.total
	}
	return max(margin, min(bad/8, 2*math.Sqrt(bad*(1-bad)/max(1, n))))
}
