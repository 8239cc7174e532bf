package model

import "slices"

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
