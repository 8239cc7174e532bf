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

// neighbours is how many of the candidates around one are tried in its place.
const neighbours = 8

// polish improves a plan by local search. It scores every drop, every addition and every swap with a
// neighbour, within the bounds or not. Moves in different places mostly add up, so their scores
// point to the few combinations of them that are worth scoring too.
func (g *genetic) polish(e entry, rate rater) (entry, bool) {
	for {
		gone, plans := g.drops(e.plan)
		for i, c := range gone {
			if g.near[c] == nil {
				g.near[c] = g.layout.around(c, neighbours+1)
			}
			var tried []int
			for _, other := range g.near[c] {
				for _, gene := range g.genesOf[other] {
					if !e.plan.has(other) && !g.genes[gene].has(c) && len(tried) < 2*neighbours && !slices.Contains(tried, gene) {
						plans, tried = append(plans, g.with(plans[i], g.genes[gene])), append(tried, gene)
					}
				}
			}
			// The legs of a chain are best dropped together.
			for _, gene := range g.genesOf[c] {
				if legs := g.genes[gene]; len(legs) > 1 && legs[0] == c && len(union(e.plan, legs)) == e.size && !slices.ContainsFunc(legs, g.forced.has) {
					plans = append(plans, g.without(e.plan, legs...))
				}
			}
		}
		for _, gene := range g.genes {
			if slices.ContainsFunc(gene, func(c int) bool { return !e.plan.has(c) }) {
				plans = append(plans, g.with(e.plan, gene))
			}
		}
		entries, ok := rate(plans)
		if !ok {
			return e, false
		}
		combined, ok := rate(g.combine(&e, entries))
		if !ok {
			return e, false
		}
		best := e
		for _, list := range [2][]entry{entries, combined} {
			for i := range list {
				next := &list[i]
				if g.within.admit(next.size, next.cost) && (!g.within.admit(best.size, best.cost) || fitter(*next, best) < 0 && value(next) >= value(&best)) {
					best = *next
				}
			}
		}
		if slices.Equal(best.plan, e.plan) {
			return e, true
		}
		e = best
	}
}

// Up to maxCombined moves of the keptMoves best are combined, and the proposals best combinations are scored.
const (
	keptMoves   = 28
	maxCombined = 4
	proposals   = 16
)

// combine returns the plans within the bounds that several of the moves to some nearby plans promise most for.
func (g *genetic) combine(e *entry, nearby []entry) (plans []plan) {
	moves := g.bestMoves(e, nearby)
	type proposal struct {
		moves []int
		gain  float64
	}
	var best []proposal
	var chosen []int
	touched := make([]bool, len(g.candidates))
	var extend func(first, size int, cost int64, gain float64)
	extend = func(first, size int, cost int64, gain float64) {
		if len(chosen) > 1 && gain > 0 && g.within.admit(size, cost) && (len(best) < proposals || gain > best[proposals-1].gain) {
			at, _ := slices.BinarySearchFunc(best, gain, func(p proposal, gain float64) int { return cmp.Compare(gain, p.gain) })
			best = slices.Insert(best, at, proposal{slices.Clone(chosen), gain})[:min(len(best)+1, proposals)]
		}
		for i := first; i < len(moves) && len(chosen) < maxCombined; i++ {
			m := &moves[i]
			isTouched := func(c int) bool { return touched[c] }
			if slices.ContainsFunc(m.gone, isTouched) || slices.ContainsFunc(m.come, isTouched) {
				continue
			}
			mark := func(on bool) {
				for _, c := range m.gone {
					touched[c] = on
				}
				for _, c := range m.come {
					touched[c] = on
				}
			}
			mark(true)
			chosen = append(chosen, i)
			extend(i+1, size+m.to.size-e.size, cost+m.to.cost-e.cost, gain+m.gain)
			chosen = chosen[:len(chosen)-1]
			mark(false)
		}
	}
	extend(0, e.size, e.cost, 0)
	for _, b := range best {
		p := e.plan
		for _, i := range b.moves {
			p = g.without(p, moves[i].gone...)
		}
		for _, i := range b.moves {
			for _, c := range moves[i].come {
				p = g.with(p, g.needs[c])
			}
		}
		plans = append(plans, p)
	}
	return plans
}

// bestMoves returns the moves that gain most beyond what their burden is worth. A burden is worth
// about the best ratio that any move gets for taking one on.
func (g *genetic) bestMoves(e *entry, nearby []entry) []move {
	var more, less []move
	for i := range nearby {
		if m := g.newMove(e, &nearby[i]); m.burden > 0 && m.gain > 0 {
			more = append(more, m)
		} else if m.burden <= 0 {
			less = append(less, m)
		}
	}
	ratios := []float64{0}
	for _, m := range more {
		ratios = append(ratios, m.gain/m.burden)
	}
	slices.Sort(ratios)
	const outliers = 3 // a swap for something barely dearer can have any ratio
	rate := ratios[max(0, len(ratios)-1-outliers)]
	var moves []move
	for _, side := range [2][]move{more, less} {
		slices.SortStableFunc(side, func(a, b move) int { return cmp.Compare(b.gain-rate*b.burden, a.gain-rate*a.burden) })
		side = slices.CompactFunc(side, func(a, b move) bool { return slices.Equal(a.to.plan, b.to.plan) })
		moves = append(moves, side[:min(len(side), keptMoves/2)]...)
	}
	for i := range moves {
		m := &moves[i]
		m.gone, m.come = slices.DeleteFunc(slices.Clone(e.plan), m.to.plan.has), slices.DeleteFunc(slices.Clone(m.to.plan), e.plan.has)
	}
	return moves
}
