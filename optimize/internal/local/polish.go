package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A move takes one candidate in and another out. Either may be none.
type move struct{ in, out int }

const none = -1

// A polisher takes moves for as long as they help.
type polisher struct {
	*Sample
	limits work.Limits
	// near has, for each candidate, those that it may stand in for.
	near  func(c int) []int
	found func(Rated)
}

// Polish improves the plan in hand until no move helps or the limits are reached. It calls found with the plans that
// it passes, and with the best ones beside them.
func (s *Sample) Polish(limits work.Limits, found func(Rated)) {
	p := &polisher{Sample: s, limits: limits, near: s.neighbours(), found: found}
	for improved := true; improved && !limits.Over(); {
		slopes := s.slopes(limits)
		improved = p.takeBest(p.flips(slopes))
		improved = p.takeBest(p.swaps(slopes)) || improved
	}
}

// Resize takes the best move that drops a site or, for growing, that opens one, whether it helps or not. It then swaps
// for as long as that helps. The best plan of another number of sites is mostly several moves away.
func (s *Sample) Resize(grow bool, limits work.Limits, found func(Rated)) {
	p := &polisher{Sample: s, limits: limits, near: s.neighbours(), found: found}
	var plans []rules.Plan
	for _, c := range s.Free {
		m := move{none, c}
		if grow {
			m = move{c, none}
		}
		if plan, ok := s.moved(s.Plan, m); ok && s.IsSite[c] {
			plans = append(plans, plan)
		}
	}
	if len(plans) == 0 {
		return
	}
	best := slices.MinFunc(s.Rate(plans, limits), func(a, b Rated) int { return cmp.Compare(a.Loss, b.Loss) })
	s.MoveTo(best.Plan, limits)
	found(s.Rated)
	for isBetter := true; isBetter && !limits.Over(); {
		isBetter = p.takeBest(p.swaps(s.slopes(limits)))
	}
}

// moved returns the plan that a move leads to, or false if it breaks the rules or changes nothing.
func (s *Sample) moved(p rules.Plan, m move) (rules.Plan, bool) {
	if m.in != none && p.Has(m.in) || m.out != none && !p.Has(m.out) {
		return nil, false
	}
	if m.out != none {
		p = s.Without(p, m.out)
	}
	if m.in != none {
		p = s.With(p, s.Needs[m.in])
	}
	return p, (m.in == none || p.Has(m.in)) && s.Admit(len(p), s.CostOf(p)) && p.HasAll(s.Forced)
}

// promising returns the absent candidates that may pay, the most promising first, and the present ones whose going may.
func (p *polisher) promising(slopes []float64) (absent, present []int) {
	for _, c := range p.Free {
		switch {
		case p.Plan.Has(c):
			if slopes[c] > 0 || p.TakesAway(c) {
				present = append(present, c)
			}
		case (slopes[c] < 0 || p.TakesAway(c)) && p.open[p.Within[c]] > 0:
			absent = append(absent, c)
		}
	}
	slices.SortStableFunc(absent, func(a, b int) int { return cmp.Compare(slopes[a], slopes[b]) })
	slices.SortStableFunc(present, func(a, b int) int { return cmp.Compare(slopes[b], slopes[a]) })
	return absent, present
}

func (p *polisher) flips(slopes []float64) (moves []move) {
	absent, present := p.promising(slopes)
	for i := range max(len(absent), len(present)) {
		if i < len(present) {
			moves = append(moves, move{none, present[i]})
		}
		if i < len(absent) {
			moves = append(moves, move{absent[i], none})
		}
	}
	return moves
}

// swaps puts each absent candidate in the place of those near it, if its gain and their price may make up for its own.
// Under a limit, it also takes the place of the few that pay least anywhere.
func (p *polisher) swaps(slopes []float64) (moves []move) {
	var weakest []int
	if len(p.Limits) > 0 {
		const few = 3
		weakest = slices.DeleteFunc(slices.Clone(p.Plan), p.Forced.Has)
		slices.SortStableFunc(weakest, func(a, b int) int {
			return cmp.Compare(slopes[b]/float64(1+p.Price(b)), slopes[a]/float64(1+p.Price(a)))
		})
		weakest = weakest[:min(few, len(weakest))]
	}
	for _, in := range p.Free {
		if p.Plan.Has(in) || p.open[p.Within[in]] == 0 {
			continue
		}
		for _, out := range slices.Concat(p.near(in), weakest) {
			if p.Plan.Has(out) && slopes[in] < slopes[out] &&
				!slices.Contains(moves[max(0, len(moves)-16):], move{in, out}) {
				moves = append(moves, move{in, out})
			}
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int {
		return cmp.Compare(slopes[a.in]-slopes[a.out], slopes[b.in]-slopes[b.out])
	})
	return moves
}

// neighbours returns a function that gives the candidates into the same node as one, or for a site all other sites.
func (s *Sample) neighbours() func(c int) []int {
	into := map[string][]int{}
	for _, c := range s.Free {
		into[s.Candidates[c].To] = append(into[s.Candidates[c].To], c)
	}
	return func(c int) []int { return into[s.Candidates[c].To] }
}

// movesAtOnce is how many moves are tried in one pass over the days.
const movesAtOnce = 64

// takeBest tries some moves, and takes those that help. It reports whether any did.
func (p *polisher) takeBest(moves []move) (improved bool) {
	for batch := range slices.Chunk(moves, movesAtOnce) {
		for len(batch) > 0 && !p.limits.Over() {
			helpful, gains := p.helpful(batch)
			if len(helpful) == 0 {
				break
			}
			batch, improved = p.takeTogether(helpful, gains), true
			p.found(p.Rated)
		}
	}
	return improved
}

// takeTogether takes the first of some helpful moves, and with it those that concern other nodes, whose gains mostly
// add up. It returns the others.
func (p *polisher) takeTogether(moves []move, gains []float64) (left []move) {
	first, _ := p.moved(p.Plan, moves[0])
	plan, before := p.Plan, p.Loss
	taken := map[string]bool{}
	for _, m := range moves {
		node := p.Candidates[max(m.in, m.out)].To
		next, ok := p.moved(plan, m)
		if !ok || taken[node] || taken[""] || node == "" && len(taken) > 0 {
			left = append(left, m)
			continue
		}
		plan, taken[node] = next, true
	}
	p.MoveTo(plan, p.limits)
	if len(taken) > 1 && p.Loss > before-gains[0] {
		p.MoveTo(first, p.limits)
		return moves[1:]
	}
	return left
}

// helpful returns the moves that lower the loss by more than the days' noise may explain, the best first, with their
// gains.
func (p *polisher) helpful(moves []move) (helpful []move, gains []float64) {
	type trial struct {
		move
		plan rules.Plan
		effect
	}
	var trials []trial
	var changes []change
	for _, m := range moves {
		if plan, ok := p.moved(p.Plan, m); ok {
			changes = append(changes, p.changeBy(p.flipsTo(plan)))
			trials = append(trials, trial{move: m, plan: plan})
		}
	}
	p.limits.Charge(work.Times(len(moves)*len(p.Plan), work.CandidateCost))
	for i, e := range p.race(changes, p.limits) {
		trials[i].effect = e
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(a.loss, b.loss) })
	for _, t := range trials {
		if t.loss < -significant*t.noise-tolerance*math.Abs(p.Loss) {
			helpful, gains = append(helpful, t.move), append(gains, -t.loss)
		} else if t.loss >= 0 {
			p.found(p.after(t.plan, t.effect))
		}
	}
	return helpful, gains
}

// A gain must be significant standard errors. That keeps out most of the moves that only suit the sample.
const significant = 0.5

// tolerance is the share of a loss below which a gain may be rounding.
const tolerance = 1e-10
