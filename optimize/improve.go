package optimize

import (
	"cmp"
	"math"
	"slices"
)

// burden returns how much of the bounds a change in size and cost takes up. Where they limit
// neither, it is the price that a target or a frontier counts.
func (s *search) burden(b bounds, size int, cost int64) float64 {
	const slight = 1e-9 // so that what is free still has a ratio
	burden := slight * float64(size)
	bySize := b.most < len(s.candidates)
	if bySize || s.costless {
		burden += float64(size) / float64(max(1, b.most))
	}
	if b.budget < noBudget {
		burden += float64(cost) / float64(max(1, b.budget))
	} else if !bySize {
		burden += float64(cost)
	}
	return burden
}

// A move leads from one plan to another nearby.
type move struct {
	to         entry
	gone, come []int
	gain       float64
	burden     float64
}

func (g *genetic) newMove(from, to *entry) move {
	return move{to: *to, gain: value(to) - value(from), burden: g.burden(g.within, to.size-from.size, to.cost-from.cost)}
}

// shortlisted is how many genes a greedy step scores anew, of those that were worth most when last scored.
const shortlisted = 4

// mend brings a plan within the bounds and then adds what fits. It drops a novel candidate only
// when nothing else is left to drop.
func (g *genetic) mend(p, novel plan, rate rater) (entry, bool) {
	entries, ok := rate([]plan{p})
	if !ok {
		return entry{}, false
	}
	e := entries[0]
	for e.size > g.within.most || e.cost > g.within.budget {
		if e, ok = g.shed(e, novel, rate); !ok {
			return e, false
		}
	}
	worth := slices.Clone(g.worth)
	for {
		if l, ok := g.list.(*leaders); ok && l.reaches(&e) && e.size >= g.within.least {
			return e, true
		}
		genes, plans := g.fitting(&e, worth)
		if len(genes) == 0 {
			return e, true
		}
		if entries, ok = rate(plans); !ok {
			return e, false
		}
		var best *move
		for i := range entries {
			m := g.newMove(&e, &entries[i])
			if worth[genes[i]] = m.gain; compareScores(&m.to, &e) <= 0 && m.to.Reach <= e.Reach {
				worth[genes[i]], m.gain = math.Inf(-1), min(0, m.gain) // of no use here
				if e.size >= g.within.least {
					continue
				}
			}
			if best == nil || m.gain/m.burden > best.gain/best.burden {
				best = &m
			}
		}
		if best != nil {
			e = best.to
		}
	}
}

// fitting returns the few genes that fit beside a plan and promise most for their burden, and the plans with them.
func (g *genetic) fitting(e *entry, worth []float64) (genes []int, plans []plan) {
	var ratios []float64
	for i, gene := range g.genes {
		size, cost := 0, int64(0)
		for _, c := range gene {
			if !e.plan.has(c) {
				size, cost = size+1, cost+g.cost[c]
			}
		}
		// A gene that was worth nothing is only tried to bring the plan up to size, or to give it any chance.
		useless := worth[i] <= 0 && e.size >= g.within.least && (e.Reliability > 0 || worth[i] < 0)
		if size == 0 || useless || e.size+size > g.within.most || e.cost+cost > g.within.budget ||
			slices.ContainsFunc(gene, func(c int) bool { return g.excludedBy(e.plan, c) }) {
			continue
		}
		ratio := worth[i] / g.burden(g.within, size, cost)
		at := len(ratios)
		for at > 0 && ratios[at-1] < ratio {
			at--
		}
		if at < shortlisted {
			keep := min(len(ratios)+1, shortlisted)
			genes, ratios = slices.Insert(genes, at, i)[:keep], slices.Insert(ratios, at, ratio)[:keep]
		}
	}
	for _, i := range genes {
		plans = append(plans, union(e.plan, g.genes[i]))
	}
	return genes, plans
}

// drops returns the plans that lack one of p's candidates.
func (g *genetic) drops(p plan) (gone []int, plans []plan) {
	for _, c := range p {
		if !g.forced.has(c) {
			gone, plans = append(gone, c), append(plans, g.without(p, c))
		}
	}
	return gone, plans
}

// shed drops the candidates that lose least for their burden: enough to get halfway within the
// bounds, as each drop changes what the others lose.
func (g *genetic) shed(e entry, novel plan, rate rater) (entry, bool) {
	gone, plans := g.drops(e.plan)
	entries, ok := rate(plans)
	if !ok {
		return e, false
	}
	loss := map[int]float64{}
	for i, c := range gone {
		m := g.newMove(&e, &entries[i])
		if loss[c] = m.gain / m.burden; novel.has(c) {
			loss[c] = math.Inf(1)
		}
	}
	slices.SortStableFunc(gone, func(a, b int) int { return cmp.Compare(loss[a], loss[b]) })
	p := e.plan
	for _, c := range gone {
		if p = g.without(p, c); len(p)-g.within.most <= max(0, e.size-g.within.most)/2 && g.costOf(p)-g.within.budget <= max(0, e.cost-g.within.budget)/2 {
			break
		}
	}
	if entries, ok = rate([]plan{p}); !ok {
		return e, false
	}
	return entries[0], true
}
