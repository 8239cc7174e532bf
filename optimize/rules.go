package optimize

import (
	"fmt"
	"math"
	"slices"

	"github.com/surelane/surelane/scenario"
)

// A plan holds indexes into the scenario's candidates, ascending. Nothing writes to one once it is made.
type plan []int

func (p plan) has(c int) bool {
	_, found := slices.BinarySearch(p, c)
	return found
}

// key returns a string that no other plan has.
func (p plan) key() string {
	key := make([]byte, 0, 3*len(p))
	for _, c := range p {
		key = append(key, byte(c), byte(c>>8), byte(c>>16))
	}
	return string(key)
}

// bounds limit a plan's size and its cost.
type bounds struct {
	least, most int
	budget      int64
}

// noBudget is more than all candidates together cost.
const noBudget = math.MaxInt64 / 2

// rules say which sets of candidates are plans.
type rules struct {
	bounds
	scenario   *scenario.Scenario
	candidates []scenario.Candidate
	cost       []int64 // in the smallest decimal place of any
	costless   bool    // no candidate has a cost
	forced     plan
	free       []int  // the candidates that a plan may add to forced
	needs      []plan // each candidate, with all that it requires
	// A plan holds at most one candidate of each class: a group, or the upgrades of one thing.
	classes [][2]int // -1 for none
}

func refusal(format string, args ...any) error {
	return scenario.Faults{{Message: fmt.Sprintf(format, args...)}}
}

func newRules(s *scenario.Scenario, opts Options) (*rules, error) {
	r := &rules{scenario: s, candidates: s.Candidates, bounds: bounds{opts.MinAdd, opts.MaxAdd, noBudget}}
	if r.most == 0 {
		r.most = len(s.Candidates)
	}
	if err := r.price(opts.Budget); err != nil {
		return nil, err
	}
	index := r.link()
	barred := func(c int) bool { return slices.Contains(opts.Evaluate.Without, s.Candidates[c].ID) }
	for _, id := range opts.Evaluate.With {
		c, ok := index[id]
		if !ok {
			return nil, refusal("--with: there is no candidate %q (check the id against the file)", id)
		}
		if i := slices.IndexFunc(r.needs[c], barred); i >= 0 {
			return nil, refusal("--with %s needs %s, which --without keeps out (drop one of the two)", id, s.Candidates[r.needs[c][i]].ID)
		}
		r.forced = union(r.forced, r.needs[c])
	}
	switch {
	case r.clashes(r.forced):
		return nil, refusal("--with names, or requires, two candidates of one group or two upgrades of one thing (choose one)")
	case opts.MaxAdd > 0 && len(r.forced) > r.most:
		return nil, refusal("--with forces %d candidates in, and --add allows at most %d (raise --add: it counts them too)", len(r.forced), r.most)
	case r.costOf(r.forced) > r.budget:
		return nil, refusal("the candidates that --with forces in cost %s, more than the budget of %s (raise --budget: it pays for them too)", r.buildCost(r.forced), opts.Budget)
	}
	for c, needs := range r.needs {
		if whole := union(r.forced, needs); !r.forced.has(c) && !slices.ContainsFunc(needs, barred) && !r.clashes(whole) && r.holds(whole) {
			r.free = append(r.free, c)
		}
	}
	return r, nil
}

// price puts the costs and the budget in whole numbers.
func (r *rules) price(budget *scenario.Amount) error {
	decimals := 0
	for _, c := range r.candidates {
		decimals = max(decimals, c.BuildCost.Decimals())
	}
	var total int64
	for _, c := range r.candidates {
		cost, ok := c.BuildCost.Scaled(decimals)
		if !ok || cost >= noBudget/4-total {
			return refusal("candidate %s: the build costs add up to more than 18 digits (round them, or count in a larger unit)", c.ID)
		}
		r.cost, total = append(r.cost, cost), total+cost
	}
	if r.costless = total == 0; budget != nil {
		if r.costless {
			return refusal("--budget needs build costs, and no candidate has one (add build_cost to the candidates, or use --add)")
		}
		scaled, _ := budget.Scaled(decimals)
		r.budget = min(scaled, total)
	}
	return nil
}

// link works out what each candidate needs and excludes, and returns the candidates' indexes by id.
func (r *rules) link() map[string]int {
	index, classes := map[string]int{}, map[[2]string]int{}
	class := func(kind, name string) int {
		if name == "" {
			return -1
		}
		if _, ok := classes[[2]string{kind, name}]; !ok {
			classes[[2]string{kind, name}] = len(classes)
		}
		return classes[[2]string{kind, name}]
	}
	for c, candidate := range r.candidates {
		index[candidate.ID] = c
		r.classes = append(r.classes, [2]int{class("group", candidate.Group), class("upgrade", candidate.Replaces)})
	}
	seenFrom := slices.Repeat([]int{-1}, len(r.candidates))
	for c := range r.candidates {
		needs := plan{c}
		seenFrom[c] = c
		for i := 0; i < len(needs); i++ {
			for _, id := range r.candidates[needs[i]].Requires {
				if next := index[id]; seenFrom[next] != c {
					needs, seenFrom[next] = append(needs, next), c
				}
			}
		}
		slices.Sort(needs)
		r.needs = append(r.needs, needs)
	}
	return index
}

// union returns the candidates that are in either plan.
func union(a, b plan) plan {
	both := make(plan, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		next := min(a[0], b[0])
		if both = append(both, next); a[0] == next {
			a = a[1:]
		}
		if b[0] == next {
			b = b[1:]
		}
	}
	return append(append(both, a...), b...)
}

// excludes reports whether two different candidates cannot be in one plan.
func (r *rules) excludes(a, b int) bool {
	x, y := r.classes[a], r.classes[b]
	return a != b && (x[0] >= 0 && x[0] == y[0] || x[1] >= 0 && x[1] == y[1])
}

// excludedBy reports whether any candidate of a plan excludes c.
func (r *rules) excludedBy(p plan, c int) bool {
	return r.classes[c] != [2]int{-1, -1} && slices.ContainsFunc(p, func(other int) bool { return r.excludes(c, other) })
}

func (r *rules) clashes(p plan) bool {
	return slices.ContainsFunc(p, func(c int) bool { return r.excludedBy(p, c) })
}

func (r *rules) costOf(p plan) (cost int64) {
	for _, c := range p {
		cost += r.cost[c]
	}
	return cost
}

func (r *rules) buildCost(p plan) (cost scenario.Amount) {
	for _, c := range p {
		cost = cost.Add(r.candidates[c].BuildCost)
	}
	return cost
}

func (r *rules) ids(p plan) []string {
	ids := make([]string, len(p))
	for i, c := range p {
		ids[i] = r.candidates[c].ID
	}
	return ids
}

// holds reports whether a plan is neither too large nor too dear.
func (r *rules) holds(p plan) bool { return len(p) <= r.most && r.costOf(p) <= r.budget }

// admit reports whether a size and a cost are within the bounds.
func (b bounds) admit(size int, cost int64) bool {
	return b.least <= size && size <= b.most && cost <= b.budget
}

// without returns the plan less some candidates, and less those that require them.
func (r *rules) without(p plan, gone ...int) plan {
	return slices.DeleteFunc(slices.Clone(p), func(c int) bool {
		return slices.ContainsFunc(gone, func(g int) bool { return g == c || len(r.needs[c]) > 1 && r.needs[c].has(g) })
	})
}

// with returns the plan with some more candidates, which hold all that they need, in the place of
// any that they exclude.
func (r *rules) with(p, more plan) plan {
	var gone []int
	for _, c := range p {
		if r.excludedBy(more, c) {
			gone = append(gone, c)
		}
	}
	if gone != nil {
		p = r.without(p, gone...)
	}
	return union(p, more)
}

// typical returns a plan about as large as those that a search will score.
func (r *rules) typical() plan {
	const withoutLimit = 6 // a target is mostly reached with a few candidates
	p, size := r.forced, r.most
	if r.budget == noBudget && r.most >= len(r.candidates) {
		size = max(r.least, len(p)+withoutLimit)
	}
	stride := max(1, len(r.free)/max(1, size))
	for first := range stride {
		for i := first; i < len(r.free); i += stride {
			if next := r.with(p, r.needs[r.free[i]]); len(next) <= size && r.holds(next) {
				p = next
			}
		}
	}
	return p
}

// count returns about how many plans there are within the bounds, or more.
func (r *rules) count(b bounds) float64 {
	const steps = 128 // of the budget; costs are rounded down to them
	room, money := min(b.most-len(r.forced), len(r.free)), b.budget-r.costOf(r.forced)
	if room < 0 || money < 0 {
		return 0
	}
	unit := money/steps + 1
	bySize := room < len(r.free)
	sizes := 1
	if bySize {
		sizes = room + 1
	}
	ways := make([][steps]float64, sizes)
	ways[0][0] = 1
	rivals := map[int][]int{}
	var classes []int
	for _, c := range r.free {
		class := max(r.classes[c][0], r.classes[c][1])
		if class < 0 {
			class = -1 - c
		}
		if rivals[class] = append(rivals[class], c); len(rivals[class]) == 1 {
			classes = append(classes, class)
		}
	}
	for _, class := range classes {
		next := slices.Clone(ways)
		for _, c := range rivals[class] {
			for size := range ways {
				to, step := size, int(min(steps, r.cost[c]/unit))
				if bySize {
					to++
				}
				for spent := 0; to < sizes && int64(spent+step) <= money/unit; spent++ {
					next[to][spent+step] += ways[size][spent]
				}
			}
		}
		ways = next
	}
	total := 0.0
	for size := range ways {
		for _, n := range ways[size] {
			if !bySize || len(r.forced)+size >= b.least {
				total += n
			}
		}
	}
	return total
}
