// Package genetic breeds plans, and sees them through their scores.
//
// Its genes are single candidates, and chains of candidates that help only together. A child takes
// one region of the network from one parent and the rest from the other, may get a random change or
// a region that the guide builds anew, and is then repaired to the bounds and filled greedily
// (improve.go). The most promising children are polished by local search. A child that is much like
// a member competes with that member only, which keeps the population varied.
//
// Every plan scored on the way is offered to the search's list, which is the hall of fame.
package genetic

import (
	"cmp"
	"math/rand/v2"

	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// Settings steer the breeding. The zero value stands for the defaults.
type Settings struct {
	Population, Generations int
	Crossover, Mutation     *float64
	Seed                    uint64
}

// The defaults. BenchmarkSearches shows how close to the optimum they come.
const (
	defaultPopulation = 40
	defaultCrossover  = 0.9
	defaultMutation   = 0.5
)

// Size returns the number of plans to breed from.
func (s Settings) Size() int { return cmp.Or(s.Population, defaultPopulation) }

// Crosses draws whether a child has two parents.
func (s Settings) Crosses(random *rand.Rand) bool {
	return random.Float64() < *cmp.Or(s.Crossover, new(defaultCrossover))
}

// Mutates draws whether a child gets a random change.
func (s Settings) Mutates(random *rand.Rand) bool {
	return random.Float64() < *cmp.Or(s.Mutation, new(defaultMutation))
}

// Method is the genetic search.
type Method struct{ Settings }

// A population can settle beside the best plan: on the hardest of twelve chains of 64 candidates, one
// in eight did. So the search starts afresh some times, while it has used little of its work.
const (
	restarts   = 2
	cheapShare = 0.25
)

// Run is as for a [search.Method].
func (m Method) Run(s *search.Search, seeds []rules.Plan) search.Stop {
	g := newGenetic(s, m.Settings)
	if _, ok := g.Rate(seeds); !ok {
		return g.Halt()
	}
	if _, ok := g.List.(*search.Frontier); ok {
		return g.traceFrontier(seeds)
	}
	patience := max(leastPatience, len(g.Free)/candidatesPerPatience)
	stop := g.evolve(seeds, patience)
	for range restarts {
		if stop == search.Stalled && g.Work.Used() < cheapShare {
			stop = g.evolve(nil, patience)
		}
	}
	if g.tighten(0) && !g.polishFirst() {
		return g.Halt()
	}
	return stop
}

// Greedy is the genetic search's first step alone: one plan built greedily, and polished.
type Greedy struct{}

// Run is as for a [search.Method].
func (Greedy) Run(s *search.Search, _ []rules.Plan) search.Stop {
	if !newGenetic(s, Settings{}).opening() {
		return s.Halt()
	}
	return search.Stalled
}

// Polish is the genetic search's local search alone, around the first plan of the list.
type Polish struct{}

// Run is as for a [search.Method].
func (Polish) Run(s *search.Search, _ []rules.Plan) search.Stop {
	if g := newGenetic(s, Settings{}); !g.findGenes() || !g.polishFirst() {
		return s.Halt()
	}
	return search.Stalled
}

// polishFirst polishes the first plan of the list; with a target, toward the most reliable at its price.
func (g *genetic) polishFirst() bool {
	g.tighten(0)
	list := g.List.Entries()
	if len(list) == 0 {
		return true
	}
	_, ok := g.polish(list[0], g.Rate)
	return ok
}
