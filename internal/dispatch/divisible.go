package dispatch

import (
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/multiflow"
	"github.com/surelane/surelane/internal/work"
)

// divisible finds the best flow of divisible goods.
type divisible struct {
	*multiflow.Solver
	worst Ceiling
}

// Goal returns the rule as a linear program takes it.
func (r Rule) Goal() multiflow.Goal {
	return multiflow.Goal{Most: r != Cheapest, Priced: r != Most, Late: r == MostThenCheapest}
}

func newDivisible(m *model.Model, rule Rule, usual []int64) *resolver {
	first, worst := multiflow.New(m, rule.Goal(), usual), Worst(m)
	setup := first.Work()
	r := newResolver(m, func() search { return divisible{first.Fork(), worst} })
	r.changes += int(setup / work.ChangeCost)
	return r
}

func (d divisible) solve(caps, load []int64, unmet []float64) Outcome {
	if !d.Solve(caps) {
		copy(load, caps)
		clear(unmet)
		return d.worst.Undecided()
	}
	for place := range load {
		load[place] = d.Load(place)
	}
	copy(unmet, d.Unmet)
	return OutcomeOf(d.Solver)
}

// OutcomeOf returns that of a solver's last flow.
func OutcomeOf(s *multiflow.Solver) Outcome {
	return Outcome{
		Short:    s.Short,
		Cost:     s.Transport + s.Shortage + s.Lateness,
		Shortage: s.Shortage,
		Lateness: s.Lateness,
		Late:     s.Late,
	}
}

// DescribeSolver fills in a solver's last flow.
func DescribeSolver(s *multiflow.Solver, f *Flows) {
	s.Describe(f.Volume, f.Load, f.Spend, f.Late)
	copy(f.Unmet, s.Unmet)
}

// hold makes the solver's last flow that of some capacities. It may have gone on to others that were then taken back.
func (d divisible) hold(caps []int64) {
	if !d.Holds(caps) {
		d.Solve(caps)
	}
}

// Undecided returns the outcome of a day of which nothing is known.
func (c Ceiling) Undecided() Outcome { return Outcome{ShortWidth: c.Short, CostWidth: c.Cost} }
