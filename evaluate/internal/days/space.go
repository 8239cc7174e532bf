package days

import (
	"math/rand/v2"
	"time"

	"github.com/surelane/surelane/evaluate/internal/model"
)

// The states of an event, the worse one first.
const (
	Occurs = iota
	StaysAway
)

// A Shift puts a variable, a part or after them an event, in a state other than its usual one.
type Shift struct{ Variable, State int32 }

// A Source supplies days. It is safe for many goroutines.
type Source interface {
	// Run starts a run of days, which depends on nothing but the random numbers given.
	Run(random *rand.Rand) Run
}

// A Run is one day after another. It is for one goroutine.
type Run interface {
	// Next appends the shifts of the next day, no two of one variable.
	Next(shifts []Shift) []Shift
	// Work returns the counted work of the calls since the last call of Work.
	Work() time.Duration
}

// A Space is a model's random variables. Nothing writes to it once it is made.
type Space struct {
	Model   *model.Model
	Offsets []int       // as model.Offsets gives them
	Prob    [][]float64 // for each variable and state
	Usual   []int32     // each variable's likeliest state
	HitBy   [][]int32   // the parts that each event hits
	On      model.Set   // the features that are usually on; nil for all

	// simple holds the capacities of each variable that is a part with one place, usually on and never hit.
	simple [][]int64
}

// NewSpace returns the variables of a model in which the given features are usually on, or all if that is nil.
func NewSpace(m *model.Model, on model.Set) *Space {
	s := &Space{Model: m, Offsets: m.Offsets(), On: on, HitBy: make([][]int32, len(m.Events))}
	for i, p := range m.Parts {
		s.Prob, s.Usual = append(s.Prob, p.Prob), append(s.Usual, int32(p.Usual()))
		for _, h := range p.Hits {
			s.HitBy[h.Event] = append(s.HitBy[h.Event], int32(i))
		}
	}
	for _, e := range m.Events {
		usual := int32(StaysAway)
		if e.Probability > 0.5 {
			usual = Occurs
		}
		s.Prob, s.Usual = append(s.Prob, []float64{e.Probability, 1 - e.Probability}), append(s.Usual, usual)
	}
	s.simple = make([][]int64, len(s.Prob))
	for i, p := range m.Parts {
		if p.Dims == 1 && len(p.Hits) == 0 && (on == nil || p.Feature < 0 || on.Has(p.Feature)) {
			s.simple[i] = p.Caps
		}
	}
	return s
}
