package days

import (
	"math/rand/v2"
	"slices"
)

// coupled gives an upgrade the luck of its original, where the two have the same probabilities. No plan
// holds both, so no plan's figures change, but the difference that the upgrade makes is far less noisy.
type coupled struct {
	Source
	twins   [][]int32 // for each variable, the upgrades that take its state
	follows []bool
}

// Coupled returns a source with the days of another, in which upgrades move with their originals.
func Coupled(source Source, space *Space) Source {
	m := space.Model
	partOf := slices.Repeat([]int{-1}, m.Features)
	for i, p := range m.Parts {
		if p.Feature >= 0 {
			partOf[p.Feature] = i
		}
	}
	c := &coupled{source, make([][]int32, len(space.Prob)), make([]bool, len(space.Prob))}
	for candidate, replaced := range m.Replaces {
		if replaced < 0 {
			continue
		}
		if u, o := partOf[candidate], partOf[replaced]; u >= 0 && o >= 0 && len(space.Prob[o]) > 1 && slices.Equal(space.Prob[u], space.Prob[o]) {
			c.twins[o], c.follows[u] = append(c.twins[o], int32(u)), true
		}
	}
	if !slices.Contains(c.follows, true) {
		return source
	}
	return c
}

type coupledRun struct {
	Run
	source *coupled
	drawn  []Shift
}

func (c *coupled) Run(random *rand.Rand) Run {
	return &coupledRun{Run: c.Source.Run(random), source: c}
}

func (r *coupledRun) Next(shifts []Shift) []Shift {
	r.drawn = r.Run.Next(r.drawn[:0])
	for _, s := range r.drawn {
		if !r.source.follows[s.Variable] {
			shifts = append(shifts, s)
		}
		for _, twin := range r.source.twins[s.Variable] {
			shifts = append(shifts, Shift{twin, s.State})
		}
	}
	return shifts
}
