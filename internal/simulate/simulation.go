package simulate

import (
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/work"
)

// A Day is the one in hand, or some periods in a row that are all alike.
type Day struct {
	// Day has the capacities of an independent source's day. Those of a sequence are read from its course.
	*days.Day
	// Changed lists the parts whose capacities may differ: from the usual day's for an independent source, and from
	// the day before for a sequence.
	Changed []int32
	Weight  days.Weight
	// Period is its place in the history, and Length the number of periods that it stands for.
	Period int
	Length int64
	Season int
	// Demand is that of all sinks together, and Occurring lists the events that occur. Only a detailed sequence sets
	// them.
	Demand    int64
	Occurring []int
	// Outcomes has what the solver has made of it, for each plan.
	Outcomes []dispatch.Outcome
	// Unmet is what each sink does not get under the first plan. A solver fills it in if it is not nil.
	Unmet []float64
	// Flows, likewise, is the first plan's flow.
	Flows *dispatch.Flows
}

// A Source supplies days. It is for one goroutine.
type Source interface {
	// Next makes the next day the one in hand.
	Next(day *Day)
	// Leave moves past the day in hand and any that are like it, but by no more than so many. It returns how many.
	Leave(most int64) int64
	// Work returns the counted work since it was last called.
	Work() time.Duration
}

// A Solver fills in a day's outcomes. It is for one goroutine.
type Solver interface {
	// Solve also reports whether the same capacities would give the same outcomes again.
	Solve(day *Day) (steady bool)
	// Work returns the counted work since it was last called.
	Work() time.Duration
}

// An Accumulator sees every solved day. It must not keep the day, which is reused.
type Accumulator interface{ Add(day *Day) }

// A Func is a function as an accumulator.
type Func func(day *Day)

// Add calls the function.
func (f Func) Add(day *Day) { f(day) }

// A Simulation is one replication: a source's days, solved and accumulated. It is for one goroutine.
type Simulation struct {
	Source       Source
	Solver       Solver
	Accumulators []Accumulator
	day          Day
}

// New returns a simulation whose solver gives so many outcomes.
func New(source Source, solver Solver, plans int, accumulators ...Accumulator) *Simulation {
	return &Simulation{source, solver, accumulators, Day{Outcomes: make([]dispatch.Outcome, plans)}}
}

// The limits are checked after about checkWork, and at least every longestBatch days. No day stands for more than
// longestStretch periods.
const (
	checkWork      = 100 * time.Microsecond
	longestBatch   = 64
	longestStretch = 1 << 16
)

// Run goes on for so many periods, and returns false if a limit was reached first. It solves one at least.
func (s *Simulation) Run(periods int64, limits work.Limits) bool {
	for batch := 1; ; {
		solved := 0
		for ; solved < batch && periods > 0; solved++ {
			periods -= s.step(min(periods, longestStretch))
		}
		spent := s.Source.Work() + s.Solver.Work() + work.Times(solved*len(s.day.Outcomes), work.DayCost)
		limits.Charge(spent)
		switch {
		case periods <= 0:
			return true
		case limits.Over():
			return false
		case spent < checkWork:
			batch = min(longestBatch, 2*batch)
		default:
			batch = max(1, batch/2)
		}
	}
}

// step solves the next day, and returns how many periods it stands for.
func (s *Simulation) step(most int64) int64 {
	day := &s.day
	s.Source.Next(day)
	if !s.Solver.Solve(day) {
		most = 1
	}
	day.Length = s.Source.Leave(most)
	for _, a := range s.Accumulators {
		a.Add(day)
	}
	return day.Length
}
