package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/work"
)

// An option is one way to treat a group: what it costs, and what it is worth.
type option struct {
	price  int64
	value  float64
	choice int
}

// A knapsack takes one option from each group. A group's options rise in both price and value.
//
// Its relaxation may take a share of an option, and is solved greedily. That gives a rate of value for
// price, and each group a base option that is best at this rate. Any other option loses something at
// the rate, and a solution that loses more in all than the relaxation's lead over a known solution
// cannot be better. Few options lose so little, so a dynamic program over just those is short, even with
// thousands of groups. This is the core of Pisinger (1995), "A minimal algorithm for the
// multiple-choice knapsack problem".
type knapsack struct {
	groups [][]option
	steps  []hullStep // made by the first relax
	base   []int
	rate   float64
	price  int64 // of the base
	value  float64
}

// A hullStep moves a group to the next option on its convex hull.
type hullStep struct {
	group, to int
	slope     float64
}

// hullSteps returns the steps of all groups, steepest first.
func hullSteps(groups [][]option) (steps []hullStep) {
	for g, options := range groups {
		for from, steepest := 0, math.Inf(1); from+1 < len(options); {
			best := hullStep{group: g}
			for to := from + 1; to < len(options); to++ {
				slope := (options[to].value - options[from].value) / float64(options[to].price-options[from].price)
				if best.to == 0 || slope > best.slope {
					best.to, best.slope = to, slope
				}
			}
			best.slope = min(steepest, best.slope) // whatever the rounding, a group's steps come in order
			steps = append(steps, best)
			from = best.to
			steepest = best.slope
		}
	}
	slices.SortFunc(steps, func(a, b hullStep) int {
		return cmp.Or(cmp.Compare(b.slope, a.slope), a.group-b.group, a.to-b.to)
	})
	return steps
}

// relax climbs the groups' convex hulls, steepest step first, for as long as more says so of the
// price and value that a step would lead to.
func (k *knapsack) relax(more func(price int64, before float64) bool) {
	if k.steps == nil {
		k.steps = hullSteps(k.groups)
	}
	k.base = make([]int, len(k.groups))
	k.rate = 0
	k.price = 0
	k.value = 0
	for _, options := range k.groups {
		k.price += options[0].price
		k.value += options[0].value
	}
	for _, s := range k.steps {
		from, to := k.groups[s.group][k.base[s.group]], k.groups[s.group][s.to]
		if !more(k.price+to.price-from.price, k.value) {
			k.rate = s.slope
			break
		}
		k.base[s.group] = s.to
		k.price = k.price + to.price - from.price
		k.value = k.value + to.value - from.value
	}
	k.value = 0 // summed anew, as the first options' values may have been far larger
	for g, options := range k.groups {
		k.value += options[k.base[g]].value
	}
}

// A packing is the base with some groups changed.
type packing struct {
	price  int64
	value  float64
	change *change
}

type change struct {
	group, option int
	before        *change
}

// loss returns what a price and a value lose against the base, at the rate.
func (k *knapsack) loss(p packing) float64 {
	return k.rate*float64(p.price-k.price) - (p.value - k.value)
}

// maxPackings ends a dynamic program that would take the memory.
const maxPackings = 1 << 17

// pack returns the packings that no other beats in both price and value, cheapest first, among those
// that lose no more than allowed says of the packings so far. It returns false if it had to stop early.
func (k *knapsack) pack(allowed func([]packing) float64, budget *work.Budget) ([]packing, bool) {
	changed := func(p packing, g, o int) packing {
		from, to := k.groups[g][k.base[g]], k.groups[g][o]
		return packing{price: p.price + to.price - from.price, value: p.value + (to.value - from.value)}
	}
	packings := []packing{{price: k.price, value: k.value}}
	order := make([]int, len(k.groups))
	least := make([]float64, len(k.groups))
	for g, options := range k.groups {
		order[g], least[g] = g, math.Inf(1)
		for o := range options {
			if o != k.base[g] {
				least[g] = min(least[g], k.loss(changed(packings[0], g, o)))
			}
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(least[a], least[b]), a-b) })
	gap := math.Inf(1)
	var others, merged []packing
	for _, g := range order {
		gap = min(gap, allowed(packings)-rounding*k.value)
		if least[g] > gap || math.IsInf(least[g], 1) {
			break
		}
		if budget.Over() || len(packings) > maxPackings {
			return packings, false
		}
		before := slices.DeleteFunc(packings, func(p packing) bool { return k.loss(p) > gap })
		packings = slices.Clone(before)
		for o := range k.groups[g] {
			others = others[:0]
			for _, p := range before {
				next := changed(p, g, o)
				if o != k.base[g] && k.loss(next) <= gap {
					next.change = &change{g, o, p.change}
					others = append(others, next)
				}
			}
			budget.Charge(work.Times(len(packings)+len(others), work.PackingCost))
			if len(others) > 0 {
				packings, merged = unbeaten(merged[:0], packings, others), packings
			}
		}
	}
	return packings, true
}

// unbeaten merges two lists that rise in price and value into one that does.
func unbeaten(out, a, b []packing) []packing {
	for len(a)+len(b) > 0 {
		if len(a) == 0 ||
			len(b) > 0 && (b[0].price < a[0].price || b[0].price == a[0].price && b[0].value > a[0].value) {
			a, b = b, a
		}
		if len(out) == 0 || a[0].value > out[len(out)-1].value {
			out = append(out, a[0])
		}
		a = a[1:]
	}
	return out
}

// choices returns the choice of each group.
func (k *knapsack) choices(p packing) []int {
	choices := make([]int, len(k.groups))
	for g, options := range k.groups {
		choices[g] = options[k.base[g]].choice
	}
	for c := p.change; c != nil; c = c.before {
		choices[c.group] = k.groups[c.group][c.option].choice
	}
	return choices
}

// within returns a value that nothing within the limit exceeds, and up to so many of the best packings, best first.
func (k *knapsack) within(limit int64, keep int, budget *work.Budget) (float64, []packing) {
	k.relax(func(price int64, _ float64) bool { return price <= limit })
	if k.price > limit {
		return math.Inf(-1), nil
	}
	fitting := func(all []packing) []packing {
		n, _ := slices.BinarySearchFunc(
			all,
			limit+1,
			func(p packing, price int64) int { return cmp.Compare(p.price, price) },
		)
		return all[max(0, n-keep):n]
	}
	ceiling := k.relaxed(limit)
	all, whole := k.pack(func(all []packing) float64 {
		if best := fitting(all); len(best) == keep {
			return ceiling - best[0].value
		}
		return math.Inf(1)
	}, budget)
	best := slices.Clone(fitting(all))
	slices.Reverse(best)
	if whole {
		return best[0].value, best
	}
	return ceiling, best
}

// relaxed returns the relaxation's value at a limit.
func (k *knapsack) relaxed(limit int64) float64 { return k.value + k.rate*float64(limit-k.price) }

// reaching returns a price below which nothing reaches the aim, and up to so many of the cheapest
// packings that do, cheapest first. It returns none if there are none.
func (k *knapsack) reaching(aim float64, keep int, budget *work.Budget) (int64, []packing) {
	// The base is the last step of the relaxation that falls short, and the rate that of the next.
	var short int64
	k.relax(func(price int64, before float64) bool {
		if before < aim {
			short = price
		}
		return before < aim
	})
	if k.value < aim && k.rate == 0 {
		return 0, nil
	}
	k.relax(func(price int64, _ float64) bool { return price < short })
	enough := func(all []packing) []packing {
		n, _ := slices.BinarySearchFunc(all, aim, func(p packing, aim float64) int { return cmp.Compare(p.value, aim) })
		return all[n:min(len(all), n+keep)]
	}
	all, whole := k.pack(func(all []packing) float64 {
		if best := enough(all); len(best) == keep {
			return k.relaxed(best[keep-1].price) - aim
		}
		return math.Inf(1)
	}, budget)
	best := enough(all)
	if whole && len(best) > 0 {
		return best[0].price, best
	}
	if len(best) == 0 { // the next step of the relaxation does
		floor := k.floor(aim)
		k.relax(func(price int64, _ float64) bool { return price <= short })
		return floor, []packing{{price: k.price, value: k.value}}
	}
	return k.floor(aim), best
}

// floor returns the least whole price at which the relaxation reaches an aim.
func (k *knapsack) floor(aim float64) int64 {
	if k.value >= aim || k.rate == 0 {
		return k.price
	}
	return k.price + int64(math.Ceil((aim-k.value)/k.rate*(1-rounding)))
}
