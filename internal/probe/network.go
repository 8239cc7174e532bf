package probe

import (
	"context"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/service"
	"github.com/surelane/surelane/internal/work"
)

// A Goal says which figure a network is probed for.
type Goal int8

// The goals.
const (
	Reliability Goal = iota
	Shortfall
	Cost // the model must be priced
)

// Rule returns the rule by which a day's flow is chosen.
func (g Goal) Rule() dispatch.Rule {
	if g == Cost {
		return dispatch.MostThenCheapest
	}
	return dispatch.Most
}

// A Network is a plain model with all its candidates. Nothing writes to it once it is made. Its methods are safe for
// many goroutines, and each returns the counted work that it did.
type Network struct {
	Model *model.Model
	// Arcs are the model's parts, in order.
	Arcs []Arc
	// Need is what each node must receive. All flow starts at the source. A random demand is a need of its
	// highest level, and an arc from the source that brings what is not wanted.
	Need []int64
	// ShortageCost is, for the goal Cost, what each unit of a node's need costs if it goes unmet. For Shortfall it
	// is 1. For both, MeanDemand is the mean of all demands together.
	ShortageCost []float64
	MeanDemand   float64
	// Parts lists the arcs of the pieces that stand alone. For Reliability they succeed or fail independently, events
	// aside. For the other goals they are the model's regions, whose means add up.
	Parts [][]int

	goal   Goal
	parts  []network.Part
	rater  *service.Rater // nil for Reliability
	limits work.Limits
}

// An Arc is a part of the model, with what plans do to it.
type Arc struct {
	*model.Part
	// UnitCost is for one unit of flow.
	UnitCost float64
	// Candidate is the one that adds it, or -1. ReplacedBy lists those that take it away, by an upgrade or a closure.
	Candidate  int
	ReplacedBy []int
}

// New returns nil unless the model is plain flow on independent days, with a demand. Of the limits, only the memory
// and the seed count.
func New(m *model.Model, goal Goal, limits work.Limits) *Network {
	if !m.Plain || m.Sequential() || m.Unrolled || m.Demand() == 0 {
		return nil
	}
	n := &Network{Model: m, Need: m.Network().Needs(m.Demand()), goal: goal, limits: limits.Quiet()}
	const atOnce = 8 // calls that may run side by side within the memory
	n.limits.Workers = 1
	n.limits.Memory /= atOnce
	n.addArcs()
	if goal != Reliability {
		n.addRegions(limits)
		return n
	}
	n.parts = m.Given(model.Hit.Helps).Pinned().Parts(m.Demand())
	for _, part := range n.parts {
		n.Parts = append(n.Parts, part.Origin)
	}
	return n
}

func (n *Network) addArcs() {
	m := n.Model
	replacedBy := make([][]int, m.Features)
	for c, f := range m.Replaces {
		if f >= 0 {
			replacedBy[f] = append(replacedBy[f], c)
		}
	}
	size := m.UnitSize()
	for _, p := range m.Parts {
		a := Arc{Part: p, UnitCost: p.Price(0) * size, Candidate: -1}
		switch {
		case n.Need[network.Sink] == 0 && p.To == network.Sink: // its tail's need stands for it
			a.Part = new(*p)
			a.To = a.From
		case p.Role == model.Hidden: // a closure's feature is no arc
		case p.Feature >= len(m.Replaces):
			a.ReplacedBy = replacedBy[p.Feature]
		default:
			a.Candidate = p.Feature
		}
		n.Arcs = append(n.Arcs, a)
	}
}

func (n *Network) addRegions(limits work.Limits) {
	m := n.Model
	n.rater = service.NewRater(m, n.goal.Rule(), false, limits)
	n.MeanDemand = m.MeanDemand()
	n.ShortageCost = make([]float64, m.Nodes)
	size := m.UnitSize()
	for _, k := range m.Sinks {
		at := m.Parts[k.Outlet].From
		if n.Need[network.Sink] > 0 {
			at = network.Sink
		}
		n.ShortageCost[at] = 1
		if n.goal == Cost {
			n.ShortageCost[at] = k.ShortageCost * size
		}
	}
	for _, region := range n.rater.Regions() {
		arcs := append([]int{}, region.Parts...)
		for _, j := range region.Sinks {
			if k := m.Sinks[j]; k.Spare >= 0 {
				arcs = append(arcs, k.Inlet, k.Spare)
			}
		}
		n.Parts = append(n.Parts, arcs)
	}
}

// CapsGiven returns an arc's capacities when the settled events occur or not, as they say, and any other occurs
// only if it helps.
func (n *Network) CapsGiven(arc int, settled map[int]bool) []int64 {
	return n.Arcs[arc].CapsGiven(func(h model.Hit) bool {
		if occurs, ok := settled[h.Event]; ok {
			return occurs
		}
		return h.Helps()
	})
}

func (n *Network) within(ctx context.Context, allowed time.Duration) work.Limits {
	limits := n.limits.Metered(allowed)
	limits.Ctx = ctx
	limits.Deadline = time.Time{}
	return limits
}

// A PartScore is the guaranteed figure of one of the Parts under one plan.
type PartScore struct {
	// Answer is its reliability or, for the other goals, 1 less its shortfall over the whole mean demand.
	work.Answer
	// DayCost is its mean cost of a day, with the way from the source.
	DayCost float64
}

// ScorePart returns the scores of one of the Parts under each plan. A reliability counts only the events that help.
// It returns none if they would be vague, or take more work than is allowed.
func (n *Network) ScorePart(
	ctx context.Context,
	part int,
	plans [][]int,
	allowed time.Duration,
) (scores []PartScore, spent time.Duration) {
	limits := n.within(ctx, allowed)
	if n.goal == Reliability {
		answers := tabulate(n.Model, n.parts[part], plans, limits)
		scores = slices.Grow(scores, len(answers))
		for _, a := range answers {
			scores = append(scores, PartScore{Answer: a})
		}
		return scores, limits.Spent()
	}
	for _, mean := range n.rater.Tabulate(part, plans, limits) {
		scores = append(scores, PartScore{service.FillRate(mean, n.MeanDemand), mean.Cost})
	}
	return scores, limits.Spent()
}

// Try tests a plan on random days.
func (n *Network) Try(ctx context.Context, plan []int, r Request, allowed time.Duration) (Outcome, time.Duration) {
	limits := n.within(ctx, allowed)
	return run(n.Model, n.Model.Switches(plan, nil), r, limits), limits.Spent()
}

// Prices is [service.Prices] for a plan. Its mean is the cost of a day for the goal Cost, and else the shortfall.
func (n *Network) Prices(
	ctx context.Context,
	plan []int,
	run, days int,
	allowed time.Duration,
) (mean float64, worth []float64, spent time.Duration) {
	limits := n.within(ctx, allowed)
	outcome, worth := service.Prices(n.Model, n.goal.Rule(), n.Model.Switches(plan, nil), run, days, limits)
	if n.goal == Cost {
		return outcome.Cost, worth, limits.Spent()
	}
	return outcome.Short, worth, limits.Spent()
}
