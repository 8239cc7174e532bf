package dispatch

import (
	"time"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
)

// A Rule says which flow is the best.
type Rule int8

// The rules.
const (
	// Most takes any flow that delivers the most. A plain model's prices may still choose among those.
	Most Rule = iota
	// MostThenCheapest takes the cheapest of those, shortage costs included.
	MostThenCheapest
	// Cheapest leaves short what costs more to deliver. It ignores lateness. No network with fewer parts does
	// better under any rule.
	Cheapest
)

// An Outcome is what becomes of a day, or the mean of many.
type Outcome struct {
	// Short is the demand that goes unmet, in units of flow.
	Short float64
	// Cost is that of transport, shortage and lateness together. Shortage and Lateness are the last two.
	Cost, Shortage, Lateness float64
	// Late is what is delivered but not on time, in units of flow.
	Late float64
	// Where a search gave up, Short and Cost are lower ends, and these are how much more they may be.
	ShortWidth, CostWidth float64
}

// Add adds another outcome, times a weight.
func (o *Outcome) Add(day Outcome, weight float64) {
	o.Short += weight * day.Short
	o.ShortWidth += weight * day.ShortWidth
	o.Cost += weight * day.Cost
	o.CostWidth += weight * day.CostWidth
	o.Shortage += weight * day.Shortage
	o.Lateness += weight * day.Lateness
	o.Late += weight * day.Late
}

// Flows are the details of one day's flow. Amounts are in units of flow.
type Flows struct {
	// Volume, Load and Spend are by part: what it carries, how much of its capacity that takes, and what it costs.
	Volume, Load, Spend []float64
	// Unmet and Late are by sink.
	Unmet, Late []float64
}

// NewFlows returns those of a model, all 0.
func NewFlows(m *model.Model) *Flows {
	parts, sinks := func() []float64 { return make([]float64, len(m.Parts)) }, len(m.Sinks)
	return &Flows{parts(), parts(), parts(), make([]float64, sinks), make([]float64, sinks)}
}

// A State is all that a dispatcher knows of its capacities and its flow.
type State = flow.State

// A Dispatcher keeps the best flow of one model while its capacities change. It is for one goroutine.
type Dispatcher interface {
	// Set changes a part's capacities. Settle must follow before any other method is called.
	Set(part int32, caps []int64)
	// Settle finds the best flow for the capacities as they now are.
	Settle() Outcome
	// Load returns a capacity of a part, whose goods share one, with which the flow would still do.
	Load(part int32) int64

	// Unmet fills in what each sink does not get, in units of flow.
	Unmet(bySink []float64)
	// Describe fills in the settled flow. That of whole units is right only where all goods weigh and cost the same.
	Describe(*Flows)
	// Mark returns a point to which Undo can go back, once.
	Mark() int
	Undo(mark int)
	// Keep gives up all marks.
	Keep()
	// State returns the state in hand, which is not a copy. Resume takes up any state of the same
	// dispatcher or of a fork, to change it in place, and forgets what earlier calls taught.
	State() State
	Resume(State)
	// Fork returns a dispatcher for another goroutine, with a copy of the state.
	Fork() Dispatcher

	// Work returns the counted work of the calls since the last call of Work.
	Work() time.Duration
}

// A Tracer is a dispatcher that can say where its flow has moved.
type Tracer interface {
	// Rerouted returns, in order, the parts whose flow may have changed since a mark. It reuses the given slice.
	Rerouted(mark int, parts []int32) []int32
}

// New returns a dispatcher that has settled on the given capacities, laid out as model.Offsets says.
func New(m *model.Model, rule Rule, caps []int64) Dispatcher {
	var d Dispatcher
	switch {
	case m.Plain:
		d = newRepairer(newGraph(m, rule))
	case m.Divisible:
		d = newDivisible(m, rule, caps)
	case m.Line != nil:
		d = newResolver(m, func() search { return newLine(m) })
	default:
		d = newResolver(m, func() search { return newGoods(m, rule) })
	}
	for i, p := range m.Parts {
		d.Set(int32(i), caps[:p.Dims])
		caps = caps[p.Dims:]
	}
	d.Settle()
	d.Keep()
	return d
}
