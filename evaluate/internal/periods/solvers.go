package periods

import (
	"time"

	"github.com/surelane/surelane/evaluate/internal/stock"
	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
)

// A periodSolver says what becomes of one period after another.
type periodSolver interface {
	// Set changes a part's capacities from the next period on.
	Set(part int32, caps []int64)
	// Period runs one, and reports whether the next will be the same if no capacity changes.
	Period() (outcome dispatch.Outcome, steady bool)
	// Fill makes the stocks full, which start empty, and Levels returns what they hold.
	Fill()
	Levels() []int64
	Work() time.Duration
}

// A sinkSolver also says which sinks fall short. Only the keeper of a plain model does not.
type sinkSolver interface{ Unmet(bySink []float64) }

// A describer also gives the flow of its last period. Every solver by a rule that counts costs does.
type describer interface{ Describe(*dispatch.Flows) }

// stockless is the solver of a network that carries nothing over.
type stockless struct{ dispatch.Dispatcher }

func (stockless) Fill()           {}
func (stockless) Levels() []int64 { return nil }

func (s stockless) Period() (dispatch.Outcome, bool) {
	defer s.Keep()
	return s.Settle(), true
}

// A subject is a model, ready to be run. It is safe for many goroutines.
type subject struct {
	*days.Calendar
	rule    dispatch.Rule
	stocked bool
	// layout is nil without stock, unless a plain flow is all that is wanted: a keeper repairs that sooner than a
	// dispatcher.
	layout *stock.Layout
	// divisible takes its place for the stock of a divisible model. It is only to be forked.
	divisible *stock.DivisibleKeeper
	// usual is the dispatcher of a divisible model without stock, whose first flow takes long. It too is only to be
	// forked.
	usual dispatch.Dispatcher
}

func newSubject(m *model.Model, rule dispatch.Rule, limits work.Limits) *subject {
	s := &subject{Calendar: days.NewCalendar(days.NewSpace(m, nil)), rule: rule, stocked: m.Stocked()}
	for _, p := range m.Parts {
		limits.Charge(work.LookupCost + work.Times(len(p.Prob), work.DrawCost))
	}
	switch {
	case s.stocked && m.Divisible:
		s.divisible = stock.NewDivisibleKeeper(m, rule, Worst(m))
		limits.Charge(s.divisible.Work())
	case m.Divisible:
		s.usual = dispatch.New(m, rule, s.NewDay().UsualCaps)
		limits.Charge(s.usual.Work())
	case s.stocked || m.Plain && rule == dispatch.Most:
		s.layout = stock.NewLayout(m)
		limits.Charge(work.Times(s.layout.Scanned, work.ScanCost) + work.Times(len(m.Parts), work.PlanCost))
	}
	return s
}

func (s *subject) newSolver(course *days.Course) periodSolver {
	var j periodSolver
	switch {
	case s.divisible != nil:
		j = s.divisible.Fork()
	case s.usual != nil:
		j = stockless{s.usual.Fork()}
	case s.layout == nil:
		var caps []int64
		for i := range s.Model.Parts {
			caps = append(caps, course.Caps(int32(i))...)
		}
		return stockless{dispatch.New(s.Model, s.rule, caps)}
	case s.rule == dispatch.Most:
		j = s.layout.NewKeeper()
	default:
		j = s.layout.NewBookkeeper()
	}
	for i := range s.Model.Parts {
		j.Set(int32(i), course.Caps(int32(i)))
	}
	return j
}
