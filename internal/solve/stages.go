package solve

import (
	"slices"
	"time"

	"github.com/surelane/surelane/internal/diagram"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// Stages answers for any set of features of a plain model, events aside. It shares work between
// plans in three ways. What no plan changes is reduced once. The network is split into stages that
// stand alone whatever the plan, and each stage remembers its answers, so a plan costs only the
// stages in which it is new. And where it fits, a stage has one diagram with all its features in
// it, so that a plan costs a pass over that and no sweep.
type Stages struct {
	stages []planStage
	// stageOf and bitOf say where each feature is. A feature that can carry nothing has stage -1.
	stageOf, bitOf []int
	// present and absent are the probabilities of each feature's states in a diagram, by its pin.
	present, absent [][]float64
	memos           [][]memo // for each worker and stage
}

type planStage struct {
	network.Part // each feature's arc is pinned as 1 + the feature
	features     int
	graph        *diagram.Graph
}

// A memo is what one worker has for one stage.
type memo struct {
	key    uint64
	known  map[memoKey]work.Answer
	walker *diagram.Walker
}

type memoKey struct {
	features uint64
	depth    int64
}

// A stage remembers at most maxKnown answers for each worker, some ten megabytes.
const maxKnown = 1 << 16

// NewStages prepares a plain model with all its features.
func NewStages(m *model.Model, workers int) *Stages {
	return StagesOf(m.Pinned(), m.Demand(), m.Features, workers)
}

// StagesOf prepares a network in which each of so many features has an arc, pinned as 1 + the feature.
func StagesOf(n network.Network, demand int64, features, workers int) *Stages {
	s := &Stages{
		stageOf: slices.Repeat([]int{-1}, features), bitOf: make([]int, features),
		present: make([][]float64, features+1), absent: make([][]float64, features+1), memos: make([][]memo, workers),
	}
	if demand == 0 {
		return s
	}
	for at, part := range n.Stages(demand) {
		st := planStage{Part: part}
		for _, a := range part.Arcs {
			if a.Pin > 0 {
				s.stageOf[a.Pin-1] = at
				s.bitOf[a.Pin-1] = st.features
				st.features++
			}
		}
		s.stages = append(s.stages, st)
	}
	return s
}

// The diagrams may have maxLinks transitions in all. A pass over a larger one would take longer than a
// sweep of the plan's own network, which is narrower. A failed attempt costs some tens of milliseconds.
const maxLinks = 1 << 22

// Record builds the diagrams that fit.
func (s *Stages) Record(limits work.Limits) {
	room := min(maxLinks, int(limits.Memory/64))
	for at := range s.stages {
		st := &s.stages[at]
		n := network.Network{Nodes: st.Nodes, Arcs: slices.Clone(st.Arcs)}
		for i := range n.Arcs {
			if a := &n.Arcs[i]; a.Pin > 0 {
				if a.Caps[0] > 0 {
					a.Caps = append([]int64{0}, a.Caps...)
					a.Prob = append([]float64{0}, a.Prob...)
				}
				s.present[a.Pin] = a.Prob
				s.absent[a.Pin] = make([]float64, len(a.Prob))
				s.absent[a.Pin][0] = 1
				// Every state gets a chance, so that every state is followed.
				a.Prob = slices.Repeat([]float64{1 / float64(len(a.Prob))}, len(a.Prob))
			}
		}
		if graph, err := diagram.Record(n, st.Demand, room/min(4, len(s.stages)-at), limits); err == nil {
			st.graph, room = graph, room-graph.Links()
		}
	}
}

// A stage with at most fewFeatures soon knows the answer to every plan.
const fewFeatures = 10

// Reliability returns guaranteed bounds for the features that are on. With ceiling, only the upper one
// matters. Depth and enough are as for Quick.
func (s *Stages) Reliability(
	worker int,
	on model.Set,
	ceiling bool,
	depth, enough float64,
	limits work.Limits,
) work.Answer {
	if s.memos[worker] == nil {
		s.memos[worker] = make([]memo, len(s.stages))
	}
	memos := s.memos[worker]
	for at := range memos {
		memos[at].key = 0
	}
	for f := range on.All() {
		if at := s.stageOf[f]; at >= 0 {
			memos[at].key |= 1 << s.bitOf[f]
		}
	}
	total, effort := work.Between(1, 0, 0), work.LookupCost
	for at := range s.stages {
		st, m := &s.stages[at], &memos[at]
		// Whether an answer is remembered depends on the worker, so it must not change the outcome.
		remembers := len(s.stages) > 1 && st.features <= 64 && (st.graph != nil || !ceiling)
		answer, ok, key := work.Answer{}, false, memoKey{features: m.key}
		if st.graph == nil {
			key.depth = int64(depth * quickStates)
		}
		if remembers {
			answer, ok = m.known[key]
		}
		switch {
		case ok:
		case !remembers:
			answer = s.solve(st, m, on, ceiling, depth, enough, limits)
		default:
			answer = s.solve(st, m, on, false, depth, 0, limits)
			if m.known == nil || len(m.known) == maxKnown {
				m.known = map[memoKey]work.Answer{}
			}
			if answer.Short == nil {
				m.known[key] = answer
			}
		}
		total = total.Then(answer)
		effort += work.LookupCost
		if !remembers || st.features > fewFeatures {
			effort += answer.Effort
		}
	}
	total.Method, total.Effort = diagram.Name, effort
	return total
}

// A sweep of screenStates in a layer costs little more than setting it up, and its upper bound
// turns away most of the plans that a full sweep would.
const screenStates = 128

func (s *Stages) solve(
	st *planStage,
	m *memo,
	on model.Set,
	ceiling bool,
	depth, enough float64,
	limits work.Limits,
) work.Answer {
	if st.graph != nil {
		if m.walker == nil {
			m.walker = st.graph.NewWalker()
		}
		answer, links := m.walker.Reliability(func(pin int) []float64 {
			if on.Has(pin - 1) {
				return s.present[pin]
			}
			return s.absent[pin]
		})
		answer.Effort = work.LinkCost * time.Duration(links)
		return answer
	}
	n := st.with(on)
	if ceiling || enough > 0 {
		if risk := n.LeastRisk(st.Demand); ceiling || risk > enough {
			return work.Between(0, risk, 1-risk)
		}
	}
	if p := sweepableNetwork(n, st.Demand, limits); p != nil {
		if enough > 0 {
			if answer := p.Bound(screenStates, enough, limits); answer.Exact() || answer.BadLower() > enough {
				return answer
			}
		}
		return p.Bound(int(depth*quickStates), enough, limits)
	}
	return work.Unknown(work.ErrMemory)
}

// with returns the stage's network with only the features that are on.
func (st *planStage) with(on model.Set) network.Network {
	n := network.Network{Nodes: st.Nodes, Arcs: make([]network.Arc, 0, len(st.Arcs))}
	for _, a := range st.Arcs {
		if a.Pin == 0 || on.Has(a.Pin-1) {
			if a.Pin > 0 {
				a.Pin = 0
				a.Caps, a.Prob = stats.Tidy(a.Caps, a.Prob)
			}
			n.Arcs = append(n.Arcs, a)
		}
	}
	return n
}

// Reach returns the share of the demand that the stages carry at best, on average.
func (s *Stages) Reach(on model.Set) float64 {
	reach := 0.0
	for at := range s.stages {
		st := &s.stages[at]
		reach += float64(st.with(on).TopFlow(st.Demand)) / float64(st.Demand) / float64(len(s.stages))
	}
	return reach
}
