package stock

import (
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/multiflow"
)

// A DivisibleKeeper is the keeper of a divisible model, whose periods are linear programs. It is for one goroutine.
type DivisibleKeeper struct {
	solver  *multiflow.Solver
	offsets []int
	caps    []int64
	levels  []int64
	worst   dispatch.Ceiling
}

// NewDivisibleKeeper returns one whose parts have no capacity yet, and whose stocks are empty. No period exceeds the
// worst.
func NewDivisibleKeeper(m *model.Model, rule dispatch.Rule, worst dispatch.Ceiling) *DivisibleKeeper {
	goal := rule.Goal()
	goal.Most, goal.Stock = true, true
	usual := days.NewSpace(m, nil).NewDay().UsualCaps
	return &DivisibleKeeper{
		solver:  multiflow.New(m, goal, usual),
		offsets: m.Offsets(),
		caps:    make([]int64, len(usual)),
		worst:   worst,
	}
}

// Fork returns a new one of the same model, for another goroutine.
func (k *DivisibleKeeper) Fork() *DivisibleKeeper {
	return &DivisibleKeeper{
		solver:  k.solver.Fork(),
		offsets: k.offsets,
		caps:    make([]int64, len(k.caps)),
		worst:   k.worst,
	}
}

// Set is as for a Keeper.
func (k *DivisibleKeeper) Set(part int32, caps []int64) {
	copy(k.caps[k.offsets[part]:k.offsets[part+1]], caps)
}

// Period is as for a Keeper.
func (k *DivisibleKeeper) Period() (dispatch.Outcome, bool) {
	ok, steady := k.solver.Period(k.caps)
	if !ok {
		return k.worst.Undecided(), steady
	}
	return dispatch.OutcomeOf(k.solver), steady
}

// Fill is as for a Keeper.
func (k *DivisibleKeeper) Fill() { k.solver.Fill() }

// Levels is as for a Keeper.
func (k *DivisibleKeeper) Levels() []int64 {
	k.levels = k.solver.Levels(k.levels[:0])
	return k.levels
}

// Unmet is as for a [dispatch.Dispatcher].
func (k *DivisibleKeeper) Unmet(bySink []float64) { copy(bySink, k.solver.Unmet) }

// Work is as for a Keeper.
func (k *DivisibleKeeper) Work() time.Duration { return k.solver.Work() }

// Describe is as for a [Bookkeeper].
func (k *DivisibleKeeper) Describe(f *dispatch.Flows) { dispatch.DescribeSolver(k.solver, f) }
