package simulate

import (
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/stats"
)

// A Tally is some further quantities of each day whose means are wanted, such as the shortfall of each product.
type Tally struct {
	// Most has, for each, a value that no day exceeds. None is negative.
	Most []float64
	// Shares, if set, has for each the share of the days on which it counts. It is 0 on the others, and its mean is
	// over those.
	Shares []float64
	// Steady, if set, marks those that no rare failure can dominate, such as what a route carries. Where such a one
	// varies from day to day, its interval needs no allowance for days that never came up.
	Steady []bool
	// BySink says that Of reads the day's Unmet, and ByPart that it reads its Flows.
	BySink, ByPart bool
	// Of adds a day's quantities to values that are all 0. It reads only its season, first outcome and those.
	Of func(day *Day, values []float64)
}

// Share returns that of the days on which a quantity counts.
func (t *Tally) Share(quantity int) float64 {
	if t.Shares == nil {
		return 1
	}
	return t.Shares[quantity]
}

// Sums is the accumulator of a tally.
type Sums struct {
	*Tally
	Values  []float64
	Periods float64
	day     []float64
}

// NewSums returns sums of no days.
func (t *Tally) NewSums() *Sums {
	return &Sums{Tally: t, Values: make([]float64, len(t.Most)), day: make([]float64, len(t.Most))}
}

// Add is as for an [Accumulator].
func (s *Sums) Add(day *Day) { s.AddWeighted(day, float64(day.Length)) }

// AddWeighted adds a day with any weight, such as its probability.
func (s *Sums) AddWeighted(day *Day, weight float64) {
	clear(s.day)
	s.Of(day, s.day)
	for i, value := range s.day {
		s.Values[i] += weight * value
	}
	s.Periods += weight
}

// Exact returns the means, of sums that have seen every day.
func (s *Sums) Exact() []stats.Figure {
	means := make([]stats.Figure, len(s.Values))
	for i, sum := range s.Values {
		means[i] = stats.Exactly(sum / s.Periods / s.Share(i))
	}
	return means
}

// Unknown returns the means if there was no work for them.
func (t *Tally) Unknown() []stats.Figure {
	means := make([]stats.Figure, len(t.Most))
	for i, most := range t.Most {
		means[i] = stats.UpTo(most)
	}
	return means
}

// AskFor has the solver of a model fill in what a tally reads.
func (s *Simulation) AskFor(t *Tally, m *model.Model) { s.day.AskFor(t, m) }

// AskFor is as for a [Simulation].
func (d *Day) AskFor(t *Tally, m *model.Model) {
	if t.BySink {
		d.Unmet = make([]float64, len(m.Sinks))
	}
	if t.ByPart {
		d.Flows = dispatch.NewFlows(m)
	}
}

// Read fills in what has been asked for, from a dispatcher that holds the day's flow.
func (d *Day) Read(flow dispatch.Dispatcher) {
	if d.Unmet != nil {
		flow.Unmet(d.Unmet)
	}
	if d.Flows != nil {
		flow.Describe(d.Flows)
	}
}
