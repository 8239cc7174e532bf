// Package model turns a scenario into whole numbers on a plain graph, which is all that the methods see.
//
// Whatever has a capacity becomes a part, an arc of that graph. A limited node is split in two,
// with its part between the halves. Supplies and the demands of several sinks are hidden parts from
// a common source and to a common sink. A random demand is the highest demand, with a hidden part
// from the source that carries what is not wanted on the day (sinks.go).
//
// A model holds all candidates at once, each as a part beside the others. A plan switches features
// on: its candidates, and whatever it neither upgrades nor closes. A site that has yet to be opened
// has no part between its halves but its candidates. Switching a feature on never lowers what can be
// delivered, even where an upgrade is worse than its original.
package model

import (
	"math/big"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// A Model is a compiled scenario. Models share their parts, and nothing writes to either once compiled.
type Model struct {
	Nodes int
	// Names has the scenario's name for each node that stands for one.
	Names []string
	Parts []*Part
	// Goods holds the commodities. A plain model has one, from network.Source to network.Sink.
	Goods []Good
	// Sinks lists where each good is wanted.
	Sinks  []Sink
	Events []Event
	// Plain says that the model is a maximum-flow problem: one kind of flow, and no limits.
	Plain bool
	// Divisible says, of a model that is not plain, that its flow need not move in whole units.
	Divisible bool
	// Budget is the limit on transport cost in the unit of the parts' costs, or -1 for none.
	Budget int64
	// CostScale is how many of that unit make one of the scenario's currency, where there is a Budget.
	CostScale float64
	// ErrorLimit is the limit on the mean error rate, or nil for none.
	ErrorLimit *scenario.Amount
	// LeadTime is the most that the times along a unit's path may sum to, or nil for no limit. A plain
	// model has none: if its scenario has, its graph holds only the paths that are in time (leadtime.go).
	LeadTime *int64
	// Unrolled says that some of the scenario's nodes have become several for that.
	Unrolled bool
	// LateCost is that of each of the scenario's units that arrives late, if the model is priced.
	LateCost float64
	// Periods is the length of the history that parts with a Record replay, or 0.
	Periods int
	// Seasons has the length of each season, in periods. The parts that differ among them are Seasonal.
	Seasons []float64
	// Line, for a rework line, holds the flow through each of the first parts for one unit of demand.
	// These are the stations' inlets and outlets, in turn.
	Line []*big.Rat

	// Features counts the candidates, which come first in file order, and the things that they replace or close.
	Features int
	// Replaces holds, for each candidate, the feature that it switches off, or -1.
	Replaces []int

	mayBeLate   bool
	unit        scale         // from the scenario's amounts to a plain model's flow
	dwell       map[int]int64 // the transit times of the nodes that have no part
	ones, zeros []int64       // the weights and costs of a part that gives none
}

// A Good is one commodity, which must get from one node to another.
type Good struct {
	ID           string
	Source, Sink int
	Demand       int64
}

// An Event is a cause that the parts' hits refer to.
type Event struct {
	ID          string
	Probability float64
	// Persistence is the chance that it keeps its state from one period to the next, and is not drawn afresh.
	Persistence float64
}

// Demand returns the demand of all goods together.
func (m *Model) Demand() (total int64) {
	for _, g := range m.Goods {
		total += g.Demand
	}
	return total
}

// SetupWork returns the counted work of compiling the model, or of setting a method up on it.
func (m *Model) SetupWork() time.Duration {
	states := 0
	for _, p := range m.Parts {
		states += len(p.Prob)
	}
	return work.Times(len(m.Parts), work.PartCost) + work.Times(states, work.StateCost)
}

// Flow returns the least flow of a plain model that meets the given demand.
func (m *Model) Flow(demand scenario.Amount) int64 { return m.unit.up(demand) }

// Amount returns a flow in the scenario's unit.
func (m *Model) Amount(flow int64) scenario.Amount { return m.unit.back(flow) }

// Switches returns the features that are on under a plan. The candidates in maybe are on too,
// without switching off what they replace; no plan that adds some of them does better than that.
func (m *Model) Switches(plan, maybe []int) Set {
	on := NewSet(m.Features)
	for f := len(m.Replaces); f < m.Features; f++ {
		on.Add(f)
	}
	for _, c := range plan {
		on.Add(c)
		if m.Replaces[c] >= 0 {
			on.Remove(m.Replaces[c])
		}
	}
	for _, c := range maybe {
		on.Add(c)
	}
	return on
}

// Everything returns the set of all features.
func (m *Model) Everything() Set {
	all := NewSet(m.Features)
	for f := range m.Features {
		all.Add(f)
	}
	return all
}

// Select returns the model with only the given features.
func (m *Model) Select(on Set) *Model {
	chosen := *m
	chosen.Parts = make([]*Part, 0, len(m.Parts))
	for _, p := range m.Parts {
		if (p.Feature < 0 || on.Has(p.Feature)) && (p.beside == 0 || on.Has(p.beside-1)) {
			chosen.Parts = append(chosen.Parts, p)
		}
	}
	return &chosen
}

// Map returns the model with each part replaced by what change returns for it.
func (m *Model) Map(change func(*Part) *Part) *Model {
	changed := *m
	changed.Parts = make([]*Part, len(m.Parts))
	for i, p := range m.Parts {
		changed.Parts[i] = change(p)
	}
	return &changed
}

// Given returns the model without events in which exactly those hits have happened that occurs accepts.
func (m *Model) Given(occurs func(Hit) bool) *Model {
	given := m.Map(func(p *Part) *Part {
		if len(p.Hits) == 0 {
			return p
		}
		return p.changed(func(hit *Part) { hit.Caps, hit.Hits = hit.CapsGiven(occurs), nil })
	})
	given.Events = nil
	return given
}

// Network returns a plain model's arcs, events aside, in the order of its parts.
func (m *Model) Network() network.Network {
	n := network.Network{Nodes: m.Nodes, Arcs: make([]network.Arc, len(m.Parts))}
	for i, p := range m.Parts {
		n.Arcs[i] = network.Arc{From: p.From, To: p.To, TwoWay: p.TwoWay}
		n.Arcs[i].Caps, n.Arcs[i].Prob = stats.Tidy(p.Caps, p.Prob)
	}
	return n
}

// Pinned returns the model's Network with each feature's arc pinned as 1 + the feature.
func (m *Model) Pinned() network.Network {
	n, demand := m.Network(), m.Demand()
	for i, p := range m.Parts {
		if a := &n.Arcs[i]; p.Feature >= 0 {
			a.Clip(max(1, demand))
			a.Pin = p.Feature + 1
		}
	}
	return n
}

// Ordered reports whether a higher state of a part, and the absence of an event, never hurt.
func (m *Model) Ordered() bool {
	return !slices.ContainsFunc(m.Parts, func(p *Part) bool {
		return p.Dims > 1 || slices.ContainsFunc(p.Hits, Hit.Helps)
	})
}

// Offsets returns where each part's capacities start in a capacity vector, and then the vector's length.
func (m *Model) Offsets() []int {
	offsets := make([]int, len(m.Parts)+1)
	for i, p := range m.Parts {
		offsets[i+1] = offsets[i] + p.Dims
	}
	return offsets
}

// An Axis is one place of a capacity vector.
type Axis struct {
	Part, Dim int
	Values    []int64 // those that it can take, ascending
}

// Level returns the index of the lowest value that holds the load, or the number of values if none does.
func (a *Axis) Level(load int64) int {
	level, _ := slices.BinarySearch(a.Values, load)
	return level
}

// Axes returns the places of a capacity vector, events aside.
func (m *Model) Axes() []Axis {
	var axes []Axis
	for i, p := range m.Parts {
		for dim := range p.Dims {
			values := make([]int64, len(p.Prob))
			for state := range values {
				values[state] = p.Caps[state*p.Dims+dim]
			}
			slices.Sort(values)
			axes = append(axes, Axis{Part: i, Dim: dim, Values: slices.Compact(values)})
		}
	}
	return axes
}
