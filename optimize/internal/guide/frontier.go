package guide

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// frontier is the method for the best plan at each price. It breeds under a few budgets, from the
// highest down. From each best plan it drops the candidate that does least for its price, again and
// again, which fills in the prices between and gives the next budget its seed.
type frontier struct{ *Guide }

// It breeds under so many budgets. Where plans must be sampled, about mostSampled get a final figure.
const (
	budgets     = 8
	mostSampled = 32
)

func (g frontier) Run(s *search.Search, seeds []rules.Plan) search.Stop {
	breeding, stop := s.Work.Share(g.breedingShare()), search.Stalled
	var found []member
	var p *population
	var lowest, highest int64
	for k := budgets; k > 0 && s.Ctx.Err() == nil; k-- {
		last := p
		p = g.newPopulation(s, math.Inf(-1))
		if last != nil {
			// Gains fall off quickly, so the budgets lie closest at the low end.
			share := float64(k) / budgets
			p.goal.Bounds = s.UpTo(lowest + int64(share*share*float64(highest-lowest)))
			p.failed = last.failed
			p.expected = last.expected
			seeds = nil
			i := slices.IndexFunc(
				found,
				func(m member) bool { return m.size <= p.goal.Most && m.cost <= p.goal.Budget },
			)
			if i >= 0 {
				seeds = append(seeds, found[i].plan)
			}
		}
		if g.parts != nil {
			_, sets := g.parts.Within(p.goal.Bounds, 1, breeding)
			seeds = slices.Concat(seeds, fit(s.Rules, sets))
		}
		if p.evolve(seeds, breeding.Share(1/float64(k))) == search.OutOfWork {
			stop = search.OutOfWork
		}
		if len(p.members) > 0 {
			found = slices.Concat(p.members[:1], p.descend(p.members[0]), found)
			if last == nil {
				lowest = found[len(found)-1].price
				highest = p.members[0].price
			}
		}
	}
	if p == nil || s.Ctx.Err() != nil {
		stop = s.Halt()
	}
	if p != nil {
		p.publish(p.unbeaten(append(found, member{plan: s.Forced})))
	}
	return stop
}

// descend returns the plans on the way down from one, while they have any chance.
func (p *population) descend(from member) (chain []member) {
	t := p.tally(0)
	defer func() { p.search.Work.Charge(t.takeWork()) }()
	// A large plan drops several candidates for each look at all of them.
	const looks = 64
	stride := 1 + len(from.plan)/looks
	for t.adopt(from.plan); t.size > max(len(p.rules.Forced), p.search.Least) && t.total > hopeless; {
		held := slices.DeleteFunc(slices.Clone(p.free), func(c int32) bool { return !t.held[c] })
		loss := map[int32]float64{}
		for _, c := range held {
			before := t.standing()
			t.flip(c)
			loss[c] = -t.try(math.Inf(-1)) / (slight + float64(before.price-t.standing().price))
			t.discard()
		}
		slices.SortStableFunc(held, func(a, b int32) int { return cmp.Compare(loss[a], loss[b]) })
		for _, c := range held[:min(stride, len(held))] {
			if t.held[c] {
				t.flip(c)
				t.keep(t.try(math.Inf(-1)))
			}
		}
		chain = append(chain, member{plan: rules.Marked(t.held), standing: t.standing()})
	}
	return chain
}

// unbeaten returns the plans that no cheaper one beats under the active cuts. Where plans must be
// sampled it keeps only some, spread over both price and reliability.
func (p *population) unbeaten(all []member) (kept []member) {
	t := p.tally(0)
	for i := range all {
		t.adopt(all[i].plan)
		all[i].standing = t.standing()
	}
	slices.SortStableFunc(
		all,
		func(a, b member) int { return cmp.Or(cmp.Compare(a.price, b.price), cmp.Compare(b.total, a.total)) },
	)
	for _, m := range all {
		if len(kept) == 0 || m.total > max(hopeless, kept[len(kept)-1].total) {
			kept = append(kept, m)
		}
	}
	if !p.Sampled || len(kept) <= mostSampled {
		return kept
	}
	first, last := kept[0], kept[len(kept)-1]
	along := func(m member) float64 {
		inPrice := float64(m.price-first.price) / float64(last.price-first.price)
		inChance := (math.Exp(m.total) - math.Exp(first.total)) / (math.Exp(last.total) - math.Exp(first.total))
		return inPrice + inChance
	}
	step, next := along(last)/mostSampled, 0.0
	return slices.DeleteFunc(kept, func(m member) bool {
		if along(m) < next && m.price != last.price {
			return true
		}
		next = along(m) + step
		return false
	})
}
