package periods

import (
	"slices"
	"time"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/work"
)

// A Sum is the outcomes of some periods added up, or their mean.
type Sum struct {
	dispatch.Outcome
	// Failed counts the periods that fall short, Open those of which no search could tell, and Onsets
	// those that fall short after one that did not.
	Periods, Failed, Open, Onsets float64
}

// count adds some periods that are alike.
func (s *Sum) count(o dispatch.Outcome, periods float64, afterShort bool) {
	s.Add(o, periods)
	switch {
	case o.Short > 0:
		s.Failed += periods
		if !afterShort {
			s.Onsets++
		}
	case o.ShortWidth > 0:
		s.Open += periods
	}
	s.Periods += periods
}

func (s *Sum) mix(other Sum, weight float64) {
	s.Add(other.Outcome, weight)
	s.Periods += weight * other.Periods
	s.Failed += weight * other.Failed
	s.Open += weight * other.Open
	s.Onsets += weight * other.Onsets
}

// mean returns the sum for one period. It divides, so that a count of them all comes to 1 exactly.
func (s Sum) mean() Sum {
	for _, x := range []*float64{&s.Short, &s.ShortWidth, &s.Cost, &s.CostWidth, &s.Shortage, &s.Lateness, &s.Late, &s.Failed, &s.Open, &s.Onsets} {
		*x /= s.Periods
	}
	s.Periods = 1
	return s
}

// A run is a subject on its way through one course of periods. It is the solver and the first accumulator of its
// own simulation.
//
// How full the stocks are in the long run is not known at the start. So a run may have a shadow, which
// begins with them empty where the run has them full, and sees the same periods. The truth lies between the
// two, and once their stocks are alike, the start is forgotten and the shadow can go.
type run struct {
	source         *simulate.Sequence
	simulation     *simulate.Simulation
	solver, shadow periodSolver
	// sum and shadowSum are for the periods since they were last cleared.
	sum, shadowSum     Sum
	short, shadowShort bool // in the last period
	limits             work.Limits
}

// A run's days have two outcomes: its own, and that of its shadow.
const ownOutcome, shadowOutcome = 0, 1

// start begins a run with full stocks, in the given period of the model's cycle.
func (s *subject) start(seed uint64, period int, limits work.Limits) *run {
	r := &run{source: simulate.NewSequence(s.Course(seed, period)), limits: limits}
	r.simulation = simulate.New(r.source, r, 2, r)
	r.solver = s.newSolver(r.source.Course)
	r.solver.Fill()
	limits.Charge(work.StepCost + work.Times(len(s.Model.Parts), work.LookupCost))
	return r
}

// watch has an accumulator see the periods from now on, in place of any earlier one.
func (r *run) watch(a simulate.Accumulator) {
	r.simulation.Accumulators = []simulate.Accumulator{r, a}
	r.source.Detailed = true
}

// play goes through so many periods, and returns false if a limit was reached first.
func (r *run) play(periods int64) bool { return r.simulation.Run(periods, r.limits) }

func (r *run) Solve(day *simulate.Day) bool {
	for _, i := range day.Changed {
		caps := r.source.Caps(i)
		r.solver.Set(i, caps)
		if r.shadow != nil {
			r.shadow.Set(i, caps)
		}
	}
	outcome, steady := r.solver.Period()
	if day.Unmet != nil {
		r.solver.(sinkSolver).Unmet(day.Unmet)
	}
	if day.Flows != nil {
		r.solver.(describer).Describe(day.Flows)
	}
	shadowed, shadowSteady := outcome, steady
	if r.shadow != nil {
		shadowed, shadowSteady = r.shadow.Period()
	}
	day.Outcomes[ownOutcome], day.Outcomes[shadowOutcome] = outcome, shadowed
	return steady && shadowSteady
}

func (r *run) Work() time.Duration {
	done := r.solver.Work()
	if r.shadow != nil {
		done += r.shadow.Work()
		if slices.Equal(r.shadow.Levels(), r.solver.Levels()) {
			r.shadow = nil
		}
	}
	return done
}

func (r *run) Add(day *simulate.Day) {
	own, shadowed := day.Outcomes[ownOutcome], day.Outcomes[shadowOutcome]
	r.sum.count(own, float64(day.Length), r.short)
	r.shadowSum.count(shadowed, float64(day.Length), r.shadowShort)
	r.short, r.shadowShort = own.Short > 0, shadowed.Short > 0
}
