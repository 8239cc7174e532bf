package model

import (
	"cmp"
	"slices"
)

// A Change puts another part in the place of one, or none if that is nil.
type Change struct {
	Part int
	To   *Part
}

// With returns the model with some changes made.
func (m *Model) With(changes []Change) *Model {
	changed := *m
	changed.Parts = slices.Clone(m.Parts)
	for _, c := range changes {
		changed.Parts[c.Part] = c.To
		if c.To == nil {
			changed.Parts[c.Part] = m.Parts[c.Part].Closed()
		}
	}
	return &changed
}

// Offering returns the model in which the parts of some variants are candidates that upgrade its own, in the place of
// any features that it had. It also returns the features that are on today, and then under each variant.
func (m *Model) Offering(variants [][]Change) (*Model, []Set) {
	wide := m.Map(func(p *Part) *Part {
		own := *p
		own.Feature, own.beside = -1, 0
		return &own
	})
	wide.Replaces = nil
	wide.Features = len(slices.Concat(variants...))
	plans := make([][]int, len(variants))
	for v, changes := range variants {
		for _, c := range changes {
			original := wide.Parts[c.Part]
			if original.Feature < 0 {
				original.Feature = wide.Features
				wide.Features++
			}
			if c.To != nil {
				upgrade := *c.To
				upgrade.Feature = len(wide.Replaces)
				wide.Parts = append(wide.Parts, &upgrade)
			}
			plans[v] = append(plans[v], len(wide.Replaces))
			wide.Replaces = append(wide.Replaces, original.Feature)
		}
	}
	sets := []Set{wide.Switches(nil, nil)}
	for _, plan := range plans {
		sets = append(sets, wide.Switches(plan, nil))
	}
	return wide, sets
}

// Apart returns about the most flow that two variants of one network can treat differently in a period, as a share of
// the highest demand: what the parts that only one has can carry, and by how much the others differ.
func Apart(a, b *Model) float64 {
	type name struct {
		id   string
		role Role
	}
	nameOf := func(p *Part) name { return name{cmp.Or(p.Original, p.ID), p.Role} }
	unmatched, flow := map[name]*Part{}, 0.0
	for _, p := range a.Parts {
		if p.Role != Hidden {
			unmatched[nameOf(p)] = p
		}
	}
	for _, p := range b.Parts {
		if p.Role != Hidden {
			flow += p.apart(unmatched[nameOf(p)])
			delete(unmatched, nameOf(p))
		}
	}
	for _, p := range a.Parts {
		if unmatched[nameOf(p)] == p {
			flow += p.apart(nil)
		}
	}
	return min(1, flow/float64(max(1, a.Demand())))
}

// apart returns the most flow that a part and another in its place, or none, can treat differently.
func (p *Part) apart(other *Part) float64 {
	most := func(p *Part) (flow float64) {
		for dim := range p.Dims {
			flow += float64(min(p.Most(dim), Infinite)) / float64(slices.Min(p.Weight))
		}
		return flow + float64(p.Stock)
	}
	switch {
	case other == nil:
		return most(p)
	case !p.differsInSizeAlone(other):
		return max(most(p), most(other))
	}
	var largest int64
	for i, capacity := range p.Caps {
		largest = max(largest, capacity-other.Caps[i], other.Caps[i]-capacity)
	}
	stock := max(p.Stock-other.Stock, other.Stock-p.Stock)
	return float64(p.Dims)*float64(largest)/float64(slices.Min(p.Weight)) + float64(stock)
}

func (p *Part) differsInSizeAlone(other *Part) bool {
	return p == other || len(p.Caps) == len(other.Caps) && p.From == other.From && p.To == other.To &&
		slices.Equal(p.Prob, other.Prob) && slices.Equal(p.Hits, other.Hits) && slices.Equal(p.Record, other.Record) &&
		slices.Equal(p.prices, other.prices) && slices.Equal(p.Weight, other.Weight) &&
		p.Delay == other.Delay && p.Transit == other.Transit && p.Persistence == other.Persistence
}
