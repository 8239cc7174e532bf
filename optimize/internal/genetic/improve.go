package genetic

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// A move leads from one plan to another nearby.
type move struct {
	to         *search.Entry
	gone, come []int
	gain       float64
	burden     float64
}

func (g *genetic) newMove(from, to *search.Entry) move {
	return move{
		to:     to,
		gain:   search.Value(to) - search.Value(from),
		burden: g.Burden(g.within, to.Size-from.Size, to.Cost-from.Cost),
	}
}

// shortlisted is how many genes a greedy step scores anew, of those that were worth most when last scored.
const shortlisted = 4

// fix brings a plan within the bounds and then adds what fits. It drops a novel candidate only
// when nothing else is left to drop.
func (g *genetic) repair(p, novel rules.Plan, rate rater) (search.Entry, bool) {
	entries, ok := rate([]rules.Plan{p})
	if !ok {
		return search.Entry{}, false
	}
	e := entries[0]
	for e.Size > g.within.Most || e.Cost > g.within.Budget {
		if e, ok = g.shed(e, novel, rate); !ok {
			return e, false
		}
	}
	worth := slices.Clone(g.worth)
	for {
		if l, ok := g.List.(*search.Leaders); ok && l.Reaches(&e) && e.Size >= g.within.Least {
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
			worth[genes[i]] = m.gain
			if search.CompareScores(m.to, &e) <= 0 && m.to.Reach <= e.Reach {
				worth[genes[i]] = math.Inf(-1)
				m.gain = min(0, m.gain) // of no use here
				if e.Size >= g.within.Least {
					continue
				}
			}
			if best == nil || m.gain/m.burden > best.gain/best.burden {
				best = &m
			}
		}
		if best != nil {
			e = *best.to
		}
	}
}

// fitting returns the few genes that fit beside a plan and promise most for their burden, and the plans with them.
func (g *genetic) fitting(e *search.Entry, worth []float64) (genes []int, plans []rules.Plan) {
	var ratios []float64
	for i, gene := range g.genes {
		size, cost := 0, int64(0)
		for _, c := range gene {
			if !e.Plan.Has(c) {
				size, cost = size+1, cost+g.Cost[c]
			}
		}
		// A gene that was worth nothing is only tried to bring the plan up to size, or to give it any chance.
		useless := worth[i] <= 0 && e.Size >= g.within.Least && (!e.Hopeless() || worth[i] < 0)
		if size == 0 || useless || e.Size+size > g.within.Most || e.Cost+cost > g.within.Budget ||
			slices.ContainsFunc(gene, func(c int) bool { return g.ExcludedBy(e.Plan, c) }) {
			continue
		}
		ratio := worth[i] / g.Burden(g.within, size, cost)
		at := len(ratios)
		for at > 0 && ratios[at-1] < ratio {
			at--
		}
		if at < shortlisted {
			keep := min(len(ratios)+1, shortlisted)
			genes = slices.Insert(genes, at, i)[:keep]
			ratios = slices.Insert(ratios, at, ratio)[:keep]
		}
	}
	for _, i := range genes {
		plans = append(plans, rules.Union(e.Plan, g.genes[i]))
	}
	return genes, plans
}

// drops returns the plans that lack one of p's candidates.
func (g *genetic) drops(p rules.Plan) (gone []int, plans []rules.Plan) {
	for _, c := range p {
		if !g.Forced.Has(c) {
			gone = append(gone, c)
			plans = append(plans, g.Without(p, c))
		}
	}
	return gone, plans
}

// shed drops the candidates that lose least for their burden: enough to get halfway within the
// bounds, as each drop changes what the others lose.
func (g *genetic) shed(e search.Entry, novel rules.Plan, rate rater) (search.Entry, bool) {
	gone, plans := g.drops(e.Plan)
	entries, ok := rate(plans)
	if !ok {
		return e, false
	}
	loss := map[int]float64{}
	for i, c := range gone {
		m := g.newMove(&e, &entries[i])
		loss[c] = m.gain / m.burden
		if novel.Has(c) {
			loss[c] = math.Inf(1)
		}
	}
	slices.SortStableFunc(gone, func(a, b int) int { return cmp.Compare(loss[a], loss[b]) })
	p := e.Plan
	for _, c := range gone {
		p = g.Without(p, c)
		if len(p)-g.within.Most <= max(0, e.Size-g.within.Most)/2 &&
			g.CostOf(p)-g.within.Budget <= max(0, e.Cost-g.within.Budget)/2 {
			break
		}
	}
	if entries, ok = rate([]rules.Plan{p}); !ok {
		return e, false
	}
	return entries[0], true
}
