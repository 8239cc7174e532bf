package rules

import (
	"cmp"
	"slices"
)

// A draft is a plan that grows one candidate at a time, each in a time that does not depend on its size.
type draft struct {
	*Rules
	held, taken []bool // by candidate, and by class
	size        int
	cost        int64
}

func (r *Rules) newDraft() *draft {
	d := &draft{Rules: r, held: make([]bool, len(r.Candidates)), taken: make([]bool, r.ClassCount)}
	for _, c := range r.Forced {
		d.put(c)
	}
	return d
}

func (d *draft) put(c int) {
	d.held[c], d.size, d.cost = true, d.size+1, d.cost+d.Cost[c]
	for _, class := range d.Classes[c] {
		if class >= 0 {
			d.taken[class] = true
		}
	}
}

// add puts in a free candidate and what it requires, if they fit the budget and the given size.
func (d *draft) add(c, most int) {
	size, cost := d.size, d.cost
	for _, need := range d.Needs[c] {
		if d.held[need] {
			continue
		}
		if slices.ContainsFunc(d.Classes[need][:], func(class int) bool { return class >= 0 && d.taken[class] }) {
			return
		}
		size, cost = size+1, cost+d.Cost[need]
	}
	for _, need := range d.Needs[c] {
		if !d.held[need] && size <= most && cost <= d.Budget {
			d.put(need)
		}
	}
}

func (r *Rules) cheapestFirst() []int {
	return slices.SortedStableFunc(slices.Values(r.Free), func(a, b int) int { return cmp.Compare(r.Cost[a], r.Cost[b]) })
}

// Fit returns a plan made of as much of some candidates as the rules allow, the earlier ones first,
// and of the cheapest others if that is too few. It returns false if it finds none that is large enough.
func (r *Rules) Fit(wanted []int) (Plan, bool) {
	d := r.newDraft()
	for _, c := range wanted {
		if Plan(r.Free).Has(c) {
			d.add(c, r.Most)
		}
	}
	if d.size < r.Least {
		for _, c := range r.cheapestFirst() {
			if d.size < r.Least && !r.stranded(c, func(other int) bool { return d.held[other] || r.Needs[c].Has(other) }) {
				d.add(c, r.Most)
			}
		}
	}
	p := Marked(d.held)
	if opened := r.opening(p, p); r.Holds(opened) && !r.Clashes(opened) {
		p = opened
	}
	p = r.unstranded(p)
	return p, len(p) >= r.Least && !r.Strands(p)
}

// Typical returns a plan about as large as those that a search will score.
func (r *Rules) Typical() Plan {
	const withoutLimit = 6 // a target is mostly reached with a few candidates
	d, size := r.newDraft(), r.Most
	if r.Budget == NoBudget && r.Most >= len(r.Candidates) {
		size = max(r.Least, d.size+withoutLimit)
	}
	stride := max(1, len(r.Free)/max(1, size))
	for first := range stride {
		for i := first; i < len(r.Free); i += stride {
			d.add(r.Free[i], size)
		}
	}
	return r.unstranded(Marked(d.held))
}
