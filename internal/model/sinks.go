package model

import (
	"slices"

	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/scenario"
)

// A Sink is a place where one good is wanted. Its parts come before those of any feature, so their
// numbers hold in every selection.
type Sink struct {
	Good, Node int
	// Most is its highest demand.
	Most int64
	// Inlet is the hidden part that leaves Node, and Outlet the one that enters the good's own sink. They may be one.
	Inlet, Outlet int
	// Spare is the part that carries what is not wanted of Most on the day, or -1 if the demand is fixed.
	Spare int
	// ShortageCost is for one of the scenario's units. It is 0 unless the model is priced.
	ShortageCost float64
	// Name is the scenario's for its node. It is empty for one that stands for the refill of a stock.
	Name string
}

// A spare is the distribution of what a sink does not want. It is empty for a fixed demand.
type spare struct {
	caps []int64
	prob []float64
}

// spareOf returns what each level of a demand leaves of the highest.
func (m *Model) spareOf(levels []scenario.State) (s spare) {
	if len(levels) < 2 {
		return s
	}
	return m.spareBelow(m.unit.up(levels[len(levels)-1].Amount), levels)
}

// spareBelow returns what each level of a demand leaves of a flow that none exceeds.
func (m *Model) spareBelow(most int64, levels []scenario.State) (s spare) {
	s.caps = make([]int64, len(levels))
	s.prob = make([]float64, len(levels))
	for k, level := range levels {
		state := len(levels) - 1 - k
		s.caps[state] = most - m.unit.up(level.Amount)
		s.prob[state] = level.Probability
	}
	return s
}

// link adds a hidden part of a fixed capacity.
func (m *Model) link(from, to int, capacity int64) *Part {
	p := &Part{
		From:    from,
		To:      to,
		Feature: -1,
		Dims:    1,
		Caps:    []int64{capacity},
		Prob:    []float64{1},
		Weight:  m.ones,
		Cost:    m.zeros,
	}
	m.Parts = append(m.Parts, p)
	return p
}

// addSink joins a sink to its good's own. If it is the model's only one, the good's demand alone limits it.
func (m *Model) addSink(k Sink, unwanted spare, only bool) {
	g := &m.Goods[k.Good]
	g.Demand += k.Most
	k.Inlet = len(m.Parts)
	k.Outlet = len(m.Parts)
	meeting := g.Sink
	switch {
	case only:
		m.link(k.Node, g.Sink, Infinite) // so that one model serves every demand
	case unwanted.caps == nil:
		m.link(k.Node, g.Sink, k.Most)
	default: // what is not wanted joins at a node of its own, from where it can go nowhere else
		meeting = m.Nodes
		m.Nodes++
		k.Outlet++
		m.link(k.Node, meeting, Infinite)
		m.link(meeting, g.Sink, k.Most)
	}
	k.Spare = m.addSpare(g.Source, meeting, unwanted)
	m.Sinks = append(m.Sinks, k)
}

// addSpare returns the number of a new part that carries what is not wanted, or -1 if the demand is fixed.
func (m *Model) addSpare(from, to int, unwanted spare) int {
	if unwanted.caps == nil {
		return -1
	}
	p := m.link(from, to, 0)
	p.Caps, p.Prob = unwanted.caps, unwanted.prob
	if m.ErrorLimit != nil {
		p.Error = *m.ErrorLimit // units at exactly the limit leave the others' mean to decide
	}
	return len(m.Parts) - 1
}

// Terminal reports, for each part, whether it only joins a sink to its good's own or stands for its demand.
func (m *Model) Terminal() []bool {
	terminal := make([]bool, len(m.Parts))
	for _, k := range m.Sinks {
		terminal[k.Inlet], terminal[k.Outlet] = true, true
		if k.Spare >= 0 {
			terminal[k.Spare] = true
		}
	}
	return terminal
}

// MeanDemand returns the mean of all demands together, in units of flow.
func (m *Model) MeanDemand() (mean float64) {
	for _, demand := range m.MeanDemands() {
		mean += demand
	}
	return mean
}

// MeanDemands returns that of each sink.
func (m *Model) MeanDemands() []float64 {
	means, shares := make([]float64, len(m.Sinks)), m.SeasonShares()
	for j, k := range m.Sinks {
		if k.Spare < 0 {
			means[j] = float64(k.Most)
			continue
		}
		for season, share := range shares {
			p := m.Parts[k.Spare].In(season)
			for state, unwanted := range p.Caps {
				means[j] += share * p.Prob[state] * float64(k.Most-unwanted)
			}
		}
	}
	return means
}

// UnitSize returns how much of the scenario's unit one unit of flow is.
func (m *Model) UnitSize() float64 {
	perUnit, _ := m.unit.factor().Float64()
	return 1 / perUnit
}

// Quantities are all of a model that it takes to publish a shortfall. The demands are in units of flow.
type Quantities struct {
	MeanDemand, HighestDemand, UnitSize float64
	// Lateness says that some route of the scenario may be late, under some plan.
	Lateness bool
}

// Quantities returns the model's.
func (m *Model) Quantities() Quantities {
	return Quantities{m.MeanDemand(), float64(m.Demand()), m.UnitSize(), m.mayBeLate}
}

// Random reports whether any capacity or demand can differ from one day to the next.
func (m *Model) Random() bool {
	return slices.ContainsFunc(m.Parts, func(p *Part) bool { return len(p.Prob) > 1 || len(p.Hits) > 0 })
}

// emptyLike returns a plain model in the same units and with the same features, which has nothing in it yet.
func (m *Model) emptyLike() *Model {
	return &Model{
		Nodes: 2, Goods: []Good{{Source: network.Source, Sink: network.Sink}}, Plain: true, Budget: -1,
		LateCost: m.LateCost, Features: m.Features, Replaces: m.Replaces, unit: m.unit, ones: m.ones, zeros: m.zeros,
	}
}
