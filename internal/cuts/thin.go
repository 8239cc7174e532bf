package cuts

import (
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/work"
)

// A state's stake in a tail is its mass times the chance that the tail gives less than the state needs. A
// layer is thinned by forgetting the needs in which states have the least at stake, as if those cuts were sure
// to hold. Unlikely states thus keep only their most pressing cuts, and merge. The chances need only be rough:
// they decide what the diagram leaves to sampling, not what it says.

// riskLevels is how many amounts of loss the chances tell apart.
const riskLevels = 32

// rate fills in risks: for each tail and k, about the chance that it gives over k units less than its most.
func (p *planner) rate(m *model.Model) time.Duration {
	p.unit = 1
	for c, own := range p.partsOf {
		spare := -p.needs[c]
		for _, k := range own {
			spare = min(model.Infinite, spare+min(p.needs[c], top(m.Parts[p.parts[k]])))
		}
		p.unit = max(p.unit, spare/riskLevels+1)
	}
	p.risks = append(p.risks, make([]float32, len(p.tails)*riskLevels)...)
	terms := 0
	for t := 1; t < len(p.tails); t++ { // each comes after its rest
		part := m.Parts[p.parts[p.sequence[p.tails[t].position]]]
		own := p.risks[t*riskLevels:][:riskLevels]
		rest := p.risks[int(p.tails[t].rest)*riskLevels:][:riskLevels]
		most := part.Most(0)
		for state, capacity := range part.CapsGiven(func(h model.Hit) bool { return !h.Helps() }) {
			loss := int(min(riskLevels, network.CeilDiv(most-capacity, p.unit)))
			chance := float32(part.Prob[state])
			for k := range own[:loss] {
				own[k] += chance
			}
			for k, beyond := range rest[:riskLevels-loss] {
				own[loss+k] += chance * beyond
			}
			terms += riskLevels
		}
	}
	return work.Times(terms, work.TermCost)
}

// thin brings the children down to about so many, fixes the links to them, and returns the work that it took.
// It forgets stakes below faint in any case, and ever larger ones until that is enough.
func (w *sweep) thin(m *model.Model, st *step, keep int, faint float64, links []int32) (took time.Duration) {
	const rise, fall = 2, 0.8
	if len(w.children.masses) <= leastStates {
		return 0
	}
	if len(w.risks) == 0 {
		took = w.rate(m)
	}
	for w.bar = max(faint, fall*w.bar, math.SmallestNonzeroFloat64*4); ; w.bar *= rise {
		took += work.Times(len(w.children.masses), work.ChildCost+work.Times(w.slots, work.TermCost))
		took += work.Times(len(links), work.TermCost)
		w.forget(st, links)
		if len(w.children.masses) <= keep {
			return took
		}
		w.masses = append(w.masses[:0], w.children.masses...)
		slices.Sort(w.masses)
		const leastRisk = 1e-3 // spares the rounds that would change next to nothing
		w.bar = max(w.bar, leastRisk*w.masses[len(w.masses)-keep])
	}
}

// forget clears the slots in which a child has less than the bar at stake, and merges those that become equal.
func (w *sweep) forget(st *step, links []int32) {
	w.parents, w.children = w.children, w.parents
	before := &w.parents
	w.children.clear()
	w.index = append(w.index[:0], make([]int32, 1<<bits.Len(uint(2*len(before.masses))))...)
	w.number = w.number[:0]
	for n, mass := range before.masses {
		child := w.draft(before.values[n*w.slots:][:w.slots])
		hash := before.hashes[n]
		least := float32(min(2, w.bar/mass))
		if least > 1 { // with its events, which no tail's risk accounts for
			clear(child)
			hash = 0
		}
		for slot, t := range st.tails {
			if need := child[slot]; need > 0 && t > 0 {
				spare := w.tails[t].most - w.tails[t].least - need
				if w.unit > 1 {
					spare /= w.unit
				}
				if w.risks[int(t)*riskLevels+int(min(riskLevels-1, spare))] < least {
					child[slot] = 0
					hash -= uint64(need) * w.keys[slot]
				}
			}
		}
		merged := w.merge(hash)
		w.number = append(w.number, merged)
		w.children.masses[merged] += mass
	}
	for k, link := range links {
		if link != short {
			links[k] = w.number[link]
		}
	}
}
