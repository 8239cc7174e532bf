package evaluate

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/network"
	"github.com/surelane/surelane/evaluate/internal/sample"
	"github.com/surelane/surelane/evaluate/internal/solve"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// An explanation shows shownBottlenecks. It weighs all minimal cuts if there are at most
// maxListedCuts; otherwise it weighs the maxCulprits sets that come up most in sampledFailures.
const (
	shownBottlenecks = 10
	maxListedCuts    = 2000
	maxCulprits      = 100
	sampledFailures  = 1024
)

// bottlenecks finds the sets of parts that are likeliest to fall short together.
func (x *explainer) bottlenecks(e *Explanation, limits work.Limits) {
	m := x.model.Given(func(model.Hit) bool { return false })
	if m.Demand() == 0 {
		return
	}
	var n network.Network
	var sets [][]int32
	if m.Plain {
		n = m.Network()
		sets = allMinimalCuts(m, limits.Share(0.2))
	}
	if sets == nil {
		sets = sample.Culprits(m, sampledFailures, limits.Share(0.7))
		sets = sets[:min(len(sets), maxCulprits)]
	}
	for _, set := range sets {
		if limits.Over() && len(e.Bottlenecks) >= shownBottlenecks {
			break
		}
		b := Bottleneck{Routes: []string{}, Nodes: []string{}}
		for _, i := range set {
			if p := m.Parts[i]; p.Role == model.Route {
				b.Routes = append(b.Routes, p.ID)
			} else if p.Role != model.Hidden && !slices.Contains(b.Nodes, p.ID) {
				b.Nodes = append(b.Nodes, p.ID)
			}
		}
		if !m.Plain && (len(b.Routes)+len(b.Nodes) == 0 || slices.ContainsFunc(e.Bottlenecks, b.hasPartsOf)) {
			continue
		}
		if m.Plain {
			b.Probability = cutShortfall(n, set, m.Demand())
		} else {
			b.Probability = aloneShortfall(m, b, limits)
		}
		if b.Probability.Upper > 0 {
			e.Bottlenecks = append(e.Bottlenecks, b)
		}
	}
	slices.SortStableFunc(e.Bottlenecks, func(a, b Bottleneck) int {
		return cmp.Or(cmp.Compare(b.Probability.Value, a.Probability.Value), len(a.Routes)-len(b.Routes))
	})
	// With several sinks or sources, the same routes can be in many cuts; the likeliest stands for them.
	var shown []Bottleneck
	for _, b := range e.Bottlenecks {
		if len(shown) < shownBottlenecks && !slices.ContainsFunc(shown, b.hasPartsOf) {
			shown = append(shown, b)
		}
	}
	e.Bottlenecks = append(e.Bottlenecks[:0], shown...)
}

func (b Bottleneck) hasPartsOf(other Bottleneck) bool {
	return slices.Equal(b.Routes, other.Routes) && slices.Equal(b.Nodes, other.Nodes)
}

// allMinimalCuts returns the parts of each minimal cut, or nil if there are too many.
func allMinimalCuts(m *model.Model, limits work.Limits) [][]int32 {
	const maxParts = 200 // a larger network has too many, unless it is a chain
	if len(m.Parts) > maxParts {
		return nil
	}
	n := m.Network()
	for i := range n.Arcs {
		n.Arcs[i].Pin = i + 1
	}
	n = n.Pruned()
	cuts := [][]int32{}
	if !n.MinimalCuts(m.Demand(), func() bool { return !limits.Over() }, func(arcs []int32) bool {
		cut := make([]int32, len(arcs))
		for k, i := range arcs {
			cut[k] = int32(n.Arcs[i].Pin - 1)
		}
		cuts = append(cuts, cut)
		return len(cuts) <= maxListedCuts
	}) {
		return nil
	}
	return cuts
}

func cutShortfall(n network.Network, cut []int32, demand int64) Figure {
	// Fixed capacities, such as the other sinks' demands, only lower what the rest must carry.
	var arcs []network.Arc
	for _, i := range cut {
		if a := n.Arcs[i]; len(a.Caps) > 1 {
			arcs = append(arcs, a)
		} else {
			demand = max(0, demand-a.Caps[0])
		}
	}
	lower, upper := network.ExactCutShortfall(arcs, demand)
	if lower == upper {
		return exactly(min(1, lower))
	}
	return Figure{(lower + upper) / 2, lower, upper, Bounded}
}

// aloneShortfall returns the unreliability if all but the bottleneck's parts were at their best.
func aloneShortfall(m *model.Model, b Bottleneck, limits work.Limits) Figure {
	a := solve.Quick(m.Map(func(p *model.Part) *model.Part {
		if p.Role == model.Hidden || slices.Contains(b.Routes, p.ID) && p.Role == model.Route || slices.Contains(b.Nodes, p.ID) && p.Role != model.Route {
			return p
		}
		return p.Sure()
	}), 1, 0, limits)
	return Figure{min(1, a.Bad), a.BadLower(), a.BadUpper(), kindOf(a)}
}
