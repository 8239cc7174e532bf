package optimize

import (
	"cmp"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// A genetic search breeds plans. Its genes are single candidates, and chains of candidates that
// help only together. A child takes one region of the network from one parent and the rest from the
// other, may get a random change, and is then repaired to the bounds and filled greedily
// (improve.go). The most promising children are polished by local search. A child that is much like
// a member competes with that member only, which keeps the population varied.
//
// Every plan scored on the way is offered to the search's list, which is the hall of fame.
type genetic struct {
	*search
	opts   Options
	layout *layout
	random *rand.Rand
	within bounds // those that the population keeps to, which a target or a frontier narrows

	genes   []plan
	genesOf [][]int   // the genes that hold each candidate
	near    [][]int   // the candidates around each one, once asked for
	worth   []float64 // what each gene gains alone, or beside the best plan once there is one
	members []entry
}

// The defaults. BenchmarkSearches shows how close to the optimum they come.
const (
	defaultPopulation = 40
	defaultCrossover  = 0.9
	defaultMutation   = 0.5
	// A stall is leastPatience generations without a better plan, or one for every
	// candidatesPerPatience candidates if that is more.
	leastPatience, candidatesPerPatience = 30, 3
	// One child in polishOneIn is polished.
	polishOneIn = 8
)

func newGenetic(s *search, opts Options) *genetic {
	opts.Population = cmp.Or(opts.Population, defaultPopulation)
	return &genetic{search: s, opts: opts, within: s.bounds, random: rand.New(rand.NewPCG(cmp.Or(opts.Evaluate.Seed, 1), 0x5e1ec7))}
}

// value is a score on the scale on which the gains of distant candidates add up: the logarithm of
// the reliability. Plans without any chance come below all others, in the order of their reach.
func value(e *entry) float64 {
	const belowAnyLogarithm = -1000
	switch {
	case e.Reliability <= 0:
		return belowAnyLogarithm + 100*e.Reach
	case e.Unreliability < 0.5:
		return math.Log1p(-e.Unreliability)
	}
	return math.Log(e.Reliability)
}

// fitter is below 0 if a is the better parent.
func fitter(a, b entry) int {
	if a.Reliability <= 0 && b.Reliability <= 0 && a.Reach != b.Reach {
		return cmp.Compare(b.Reach, a.Reach)
	}
	return byReliability(&a, &b)
}

// A rater scores plans, and returns false once the search must end.
type rater func(plans []plan) ([]entry, bool)

// together runs n tasks in step, and scores what they all ask for in one batch, which keeps every
// worker busy. It returns what the tasks return, or false if the search ended first.
func (g *genetic) together(n int, task func(i int, rate rater) (entry, bool)) ([]entry, bool) {
	results, replies := make([]entry, n), make([][]entry, n)
	resume := make([]func() ([]plan, bool), n)
	for i := range n {
		next, stop := iter.Pull(func(yield func([]plan) bool) {
			results[i], _ = task(i, func(plans []plan) ([]entry, bool) {
				ok := yield(plans)
				return replies[i], ok
			})
		})
		defer stop()
		resume[i] = next
	}
	for {
		var batch []plan
		first, running := make([]int, n+1), false
		for i, next := range resume {
			plans, more := next()
			batch, running = append(batch, plans...), running || more
			first[i+1] = len(batch)
		}
		if !running {
			return results, true
		}
		entries, ok := g.rate(batch)
		if !ok || g.ctx.Err() != nil {
			return nil, false
		}
		for i := range replies {
			replies[i] = entries[first[i]:first[i+1]]
		}
	}
}

// opening makes one greedy plan and polishes it.
func (g *genetic) opening() bool {
	if !g.findGenes() {
		return false
	}
	e, ok := g.mend(g.forced, nil, g.rate)
	if ok {
		g.tighten(0)
		e, ok = g.mend(e.plan, nil, g.rate)
	}
	if ok {
		e, ok = g.polish(e, g.rate)
	}
	g.members = []entry{e}
	return ok
}

// tighten, once a plan reaches the target, keeps the population to plans that are cheaper by at least
// saving. The most reliable of those is the next to reach it. It reports whether the bounds changed.
func (g *genetic) tighten(saving int64) bool {
	l, ok := g.list.(*leaders)
	if !ok || !l.reached() {
		return false
	}
	b := g.upTo(l.list[0].price - saving)
	if b == g.within || b.most < max(b.least, len(g.forced)) || b.budget < g.costOf(g.forced) {
		return false
	}
	g.within = b
	return true
}

// A population can settle beside the best plan: on the hardest of twelve chains of 64 candidates, one
// in eight did. So the search starts afresh some times, while it has used little of the time allowed.
const (
	restarts         = 2
	cheapOneIn       = 6
	breedingOverhead = 10 * time.Microsecond // for each plan
)

func (g *genetic) run(seeds []plan, allowed time.Duration) Stop {
	if _, ok := g.list.(*frontier); ok {
		return g.traceFrontier(seeds)
	}
	patience, before := max(leastPatience, len(g.free)/candidatesPerPatience), g.memory.scored
	stop := g.evolve(seeds, patience)
	for range restarts {
		if spent := time.Duration(g.memory.scored-before) * (g.memory.Effort() + breedingOverhead); stop == Stalled && spent < allowed/cheapOneIn {
			stop = g.evolve(nil, patience)
		}
	}
	if g.tighten(0) { // the most reliable plan at the lowest price
		if _, ok := g.polish(g.list.entries()[0], g.rate); !ok {
			return OutOfTime
		}
	}
	return stop
}

// evolve breeds a new population within g.within, until it has not improved for so many generations.
func (g *genetic) evolve(seeds []plan, patience int) Stop {
	if !g.opening() {
		return OutOfTime
	}
	// The first members are the seeds, and greedy plans that start from a random gene.
	starts := slices.Clone(seeds[:min(len(seeds), g.opts.Population/2)])
	for len(starts) < g.opts.Population-1 && len(g.genes) > 0 {
		starts = append(starts, g.with(g.forced, g.genes[g.random.IntN(len(g.genes))]))
	}
	if !g.raise(starts, starts) {
		return OutOfTime
	}
	for generation, stalled := 0, 0; ; generation++ {
		for g.tighten(1) {
			var plans []plan
			for _, m := range g.members {
				plans = append(plans, m.plan)
			}
			if g.members, stalled = nil, 0; !g.raise(plans, make([]plan, len(plans))) {
				return OutOfTime
			}
		}
		switch {
		case stalled == patience || len(g.genes) == 0 || len(g.members) == 0:
			return Stalled
		case g.opts.Generations > 0 && generation == g.opts.Generations:
			return LastGeneration
		}
		g.done = max(float64(stalled)/float64(patience), float64(generation)/float64(cmp.Or(g.opts.Generations, math.MaxInt)))
		best := g.members[0]
		children, novel := make([]plan, g.opts.Population), make([]plan, g.opts.Population)
		for i := range children {
			children[i], novel[i] = g.breed()
		}
		if !g.raise(children, novel) {
			return OutOfTime
		}
		if stalled++; value(&g.members[0]) > value(&best) && fitter(g.members[0], best) < 0 {
			stalled = 0
		}
	}
}

// breed returns a child, and the genes that a mutation gave it.
func (g *genetic) breed() (child, novel plan) {
	parent := func() plan { // the fitter of two
		return g.members[min(g.random.IntN(len(g.members)), g.random.IntN(len(g.members)))].plan
	}
	rate := func(chosen *float64, usual float64) bool {
		if chosen != nil {
			usual = *chosen
		}
		return g.random.Float64() < usual
	}
	child = parent()
	if rate(g.opts.Crossover, defaultCrossover) {
		other := parent()
		// A small region is more often a gain, and a large one a way out of a rut.
		largest := len(g.free)>>(1+g.random.IntN(3)) + 1
		region := g.layout.around(g.free[g.random.IntN(len(g.free))], 1+g.random.IntN(largest))
		child = g.without(child, region...)
		for _, c := range region {
			if other.has(c) {
				child = g.with(child, g.needs[c])
			}
		}
	}
	if rate(g.opts.Mutation, defaultMutation) {
		for range 1 + g.random.IntN(2) {
			if len(child) > len(g.forced) && g.random.IntN(2) == 0 {
				if c := child[g.random.IntN(len(child))]; !g.forced.has(c) {
					child = g.without(child, c)
				}
			}
			gene := g.genes[g.random.IntN(len(g.genes))]
			child, novel = g.with(child, gene), union(novel, gene)
		}
	}
	return child, novel
}

// raise mends children, sparing their novel genes where it can, polishes the best, and lets all compete for a place.
func (g *genetic) raise(children, novel []plan) bool {
	grown, ok := g.together(len(children), func(i int, rate rater) (entry, bool) { return g.mend(children[i], novel[i], rate) })
	if !ok {
		return false
	}
	slices.SortFunc(grown, fitter)
	grown = slices.CompactFunc(grown, func(a, b entry) bool { return slices.Equal(a.plan, b.plan) })
	grown = slices.DeleteFunc(grown, func(e entry) bool {
		return slices.ContainsFunc(g.members, func(m entry) bool { return slices.Equal(m.plan, e.plan) })
	})
	// Half of those polished are the best, and half are any: a plan far from the best may lead elsewhere.
	n := min(len(grown), g.opts.Population/polishOneIn+1)
	rest := grown[(n+1)/2:]
	g.random.Shuffle(len(rest), func(i, j int) { rest[i], rest[j] = rest[j], rest[i] })
	polished, ok := g.together(n, func(i int, rate rater) (entry, bool) { return g.polish(grown[i], rate) })
	for _, e := range slices.Concat(polished, grown) {
		g.enrol(e)
	}
	return ok
}

// alike is the most candidates by which two plans differ that compete for one place: one swap.
const alike = 2

func (g *genetic) enrol(e entry) {
	rival := slices.IndexFunc(g.members, func(m entry) bool { return 2*len(union(m.plan, e.plan))-len(m.plan)-len(e.plan) <= alike })
	switch {
	case !g.within.admit(e.size, e.cost):
		return
	case rival < 0:
		g.members = append(g.members, e)
	case fitter(e, g.members[rival]) < 0:
		g.members[rival] = e
	}
	slices.SortFunc(g.members, fitter)
	g.members = g.members[:min(len(g.members), g.opts.Population)]
}

// traceFrontier evolves briefly under a few budgets, and then polishes each plan of the frontier
// under its own price until none changes.
func (g *genetic) traceFrontier(seeds []plan) Stop {
	const budgets, briefly = 6, 3
	if !g.opening() { // its greedy steps outline the frontier
		return OutOfTime
	}
	list := g.list.entries()
	if len(list) == 0 {
		return Stalled
	}
	cheapest, dearest := list[0].price, list[len(list)-1].price
	polished := map[string]bool{}
	for k := budgets; k >= 0; k-- {
		for fresh := true; fresh; {
			fresh = false
			for _, e := range slices.Clone(g.list.entries()) {
				if key := e.plan.key(); !polished[key] {
					polished[key], fresh, g.within = true, true, g.upTo(e.price)
					if _, ok := g.polish(e, g.rate); !ok {
						return OutOfTime
					}
				}
			}
		}
		if g.within = g.upTo(cheapest + (dearest-cheapest)>>k); k > 0 && g.evolve(seeds, briefly) == OutOfTime {
			return OutOfTime
		}
	}
	return Stalled
}
