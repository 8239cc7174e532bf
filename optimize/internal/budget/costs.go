package budget

import "time"

// What the steps of the searches cost. BenchmarkGrowth reports the time taken for each second
// counted, which these keep near 1.
const (
	// Plan is a search's own work for each plan that it has scored, and Candidate that for each in the plan.
	Plan      = 2 * time.Microsecond
	Candidate = 60 * time.Nanosecond
	// Breeding is the genetic search's further work for each plan.
	Breeding = 4 * time.Microsecond
	// Arc is a look at one arc in a search for a path with room, and PricedArc one in a search for the cheapest.
	Arc       = 4 * time.Nanosecond
	PricedArc = 11 * time.Nanosecond
	// Term is one product in the convolution of a cut.
	Term = 1 * time.Nanosecond
	// Cut is a look at the remembered chance of one cut, and Move the rest of one step of annealing.
	Cut  = 8 * time.Nanosecond
	Move = 150 * time.Nanosecond
	// Packing is one partial choice in a knapsack.
	Packing = 40 * time.Nanosecond
)

// Of returns the cost of so many steps.
func Of(steps int, each time.Duration) time.Duration { return time.Duration(steps) * each }

// Without a time limit, a search may do Usual work, about ten seconds' worth on two cores, and the
// clock stops it only after Safety times as long as one core should take for that.
const (
	Usual  = 18 * time.Second
	Safety = 4
)

// Bought returns the work that a time limit buys: what two cores do in about two thirds of it, if they
// are not always both busy.
func Bought(limit time.Duration) time.Duration {
	const forEachSecond = 1.2
	return time.Duration(min(forEachSecond*float64(limit), float64(Endless)))
}
