package optimize

import (
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/genetic"
	"github.com/surelane/surelane/scenario"
)

// A Search is a way to choose which plans to score.
type Search string

// The searches.
const (
	Auto       Search = "auto"       // exhaustive where that fits the work allowed, else genetic
	Exhaustive Search = "exhaustive" // every plan is scored or ruled out
	Genetic    Search = "genetic"    // good plans are bred and polished; only one that meets a bound is proven
)

// Options limit the plans and steer the search. The zero value ranks the ten best plans of each
// size from one to three.
type Options struct {
	// Evaluate says how plans are scored, and by which Objective.
	// Its With forces candidates into every plan, where they
	// count toward the size and the budget, and its Without keeps them out. Its Work, or what
	// its TimeLimit buys, is for the whole search. With neither, a search does about ten seconds'
	// worth on two cores, a sweep more, and an Exhaustive search all that it takes. Its Progress is
	// not called.
	Evaluate evaluate.Options

	// MinAdd and MaxAdd limit how many candidates a plan holds. A MaxAdd of zero sets no upper limit.
	MinAdd, MaxAdd int
	// Budget, if set, is the most that a plan may cost to build.
	Budget *scenario.Amount
	// Target, if above zero, asks for the cheapest plans that reach this reliability or, if
	// that is the objective, this fill rate. Where the objective is the cost, cheapest is by total cost.
	Target float64
	// Pareto asks for the best plan at each build cost, in place of a ranking. It excludes Target.
	Pareto bool
	// Top is how many plans to keep in a ranking. Zero means 10.
	Top int

	// Start holds plans that did well elsewhere, each as the ids of its candidates. The search starts from them, and
	// ranks those that keep to its limits beside its own. It ignores any with an id that the scenario lacks.
	Start [][]string `json:",omitempty"`

	// Search is Auto if empty.
	Search Search
	// Population is how many plans the genetic search breeds from. Zero means 40.
	Population int
	// Generations is the most that the genetic search runs. Zero means until it stalls.
	Generations int
	// Crossover is the share of offspring that have two parents. Nil means 0.9.
	Crossover *float64
	// Mutation is the share of offspring that get a random change. Nil means 0.5.
	Mutation *float64

	// Progress, if set, is called some times a second, never from two goroutines at once.
	Progress func(Progress) `json:"-"`
}

func (o Options) breeding() genetic.Settings {
	return genetic.Settings{
		Population:  o.Population,
		Generations: o.Generations,
		Crossover:   o.Crossover,
		Mutation:    o.Mutation,
		Seed:        o.Evaluate.Seed,
	}
}

// Progress is the state of a search that is under way.
type Progress struct {
	Search Search
	// Done is a rough share of the work, from 0 to 1.
	Done float64
	// Scored counts the plans scored so far.
	Scored int64
	// Best names the candidates of the best plan so far, and Reliability is its provisional score.
	Best        []string
	Reliability float64
	// Figure is that score where the objective is the fill rate or the cost too; 0 if there is none yet.
	Figure float64
	// BestPossible is as in a [Ranking], once a bound is known.
	BestPossible *float64
}
