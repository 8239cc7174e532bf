package sample

import (
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/oracle"
	"github.com/surelane/surelane/internal/work"
)

// A panel tests some variants of one model on the same days. Variants that differ little share an oracle,
// which repairs its flow for the first of them to suit each of the others.
type panel struct {
	variants []*model.Model
	families []family
}

type family struct {
	*space  // of the first member
	members []int
	changes []WhatIf // from the first member to each
}

// newPanel takes variants as model.Reduce does.
func newPanel(variants []*model.Model, limits work.Limits) *panel {
	p := &panel{variants: variants}
	for j, m := range variants {
		best, fewest := -1, WhatIf{}
		for k, f := range p.families {
			// A change costs more than a shift, since it is seldom a small one.
			const shiftsPerChange, anyhow = 4, 16
			q := difference(f.Model, m)
			n := len(q.Places)
			if float64(n) <= anyhow+f.MeanShifts()/shiftsPerChange && (best < 0 || n < len(fewest.Places)) {
				best, fewest = k, q
			}
		}
		if best < 0 {
			best = len(p.families)
			p.families = append(p.families, family{space: newSpace(m, nil, limits)})
		}
		f := &p.families[best]
		f.members = append(f.members, j)
		f.changes = append(f.changes, fewest)
	}
	return p
}

func difference(from, to *model.Model) (q WhatIf) {
	for i, p := range to.Parts {
		if p != from.Parts[i] {
			q.Places = append(q.Places, int32(i))
			q.Parts = append(q.Parts, p)
		}
	}
	return q
}

// first returns the space whose workers draw the days.
func (p *panel) first() *space { return p.families[0].space }

// eachDay goes through a unit's days. For each variant that does not succeed on a day and is not known
// to fail, it calls note with a worker that has that variant's capacities and its oracle's verdict in hand.
func (p *panel) eachDay(
	lead *worker,
	known func(w *worker, variant int) bool,
	note func(w *worker, variant int, verdict oracle.Verdict),
) {
	workers := []*worker{lead}
	for _, f := range p.families[1:] {
		workers = append(workers, f.worker(lead.number, nil, lead.limits))
	}
	for lead.next() {
		for k, f := range p.families {
			w := workers[k]
			if k > 0 {
				w.enter(lead.Shifts)
			}
			first := w.fit()
			for n, j := range f.members {
				q, verdict := f.changes[n], first
				differs := w.suppose(q)
				// Where the first member fails, the others probably do, and it is quicker to know than to decide.
				if first == oracle.Yes || !known(w, j) {
					if differs || n > 0 && first != oracle.Yes {
						verdict = w.feasibility.Refit(w.Caps, q.Places)
					}
					if verdict != oracle.Yes && (first != oracle.Yes || !known(w, j)) {
						note(w, j, verdict)
					}
				}
				w.retract(q)
			}
			if k > 0 {
				w.charge()
			}
		}
	}
}
