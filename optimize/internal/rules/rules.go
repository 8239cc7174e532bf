package rules

import (
	"fmt"
	"math"
	"slices"

	"github.com/surelane/surelane/scenario"
)

// Bounds limit a plan's size and its cost.
type Bounds struct {
	Least, Most int
	Budget      int64
}

// NoBudget is more than all candidates together cost.
const NoBudget = math.MaxInt64 / 2

// Rules say which sets of candidates are plans.
type Rules struct {
	Bounds
	Scenario   *scenario.Scenario
	Candidates []scenario.Candidate
	Cost       []int64 // in the smallest decimal place of any
	Costless   bool    // no candidate has a cost
	Forced     Plan
	Free       []int  // the candidates that a plan may add to Forced
	Needs      []Plan // each candidate, with all that it requires
	// A plan holds at most one candidate of each class: a group, or the upgrades of one thing.
	Classes    [][2]int // -1 for none
	ClassCount int

	decimals int // of Cost
}

// Limits are what the user asks of every plan. A MaxAdd of 0 and a nil Budget set none.
type Limits struct {
	MinAdd, MaxAdd int
	Budget         *scenario.Amount
	With, Without  []string
}

// Refusal returns the error for options that cannot be used.
func Refusal(format string, args ...any) error {
	return scenario.Faults{{Message: fmt.Sprintf(format, args...)}}
}

// New returns the rules of a valid scenario under the limits.
func New(s *scenario.Scenario, opts Limits) (*Rules, error) {
	r := &Rules{Scenario: s, Candidates: s.Candidates, Bounds: Bounds{opts.MinAdd, opts.MaxAdd, NoBudget}}
	if r.Most == 0 {
		r.Most = len(s.Candidates)
	}
	if err := r.scaleCosts(opts.Budget); err != nil {
		return nil, err
	}
	index := r.link()
	barred := func(c int) bool { return slices.Contains(opts.Without, s.Candidates[c].ID) }
	for _, id := range opts.With {
		c, ok := index[id]
		if !ok {
			return nil, Refusal("--with: there is no candidate %q (check the id against the file)", id)
		}
		if i := slices.IndexFunc(r.Needs[c], barred); i >= 0 {
			return nil, Refusal("--with %s needs %s, which --without keeps out (drop one of the two)", id, s.Candidates[r.Needs[c][i]].ID)
		}
		r.Forced = Union(r.Forced, r.Needs[c])
	}
	switch {
	case r.Clashes(r.Forced):
		return nil, Refusal("--with names, or requires, two candidates of one group or two upgrades of one thing (choose one)")
	case opts.MaxAdd > 0 && len(r.Forced) > r.Most:
		return nil, Refusal("--with forces %d candidates in, and --add allows at most %d (raise --add: it counts them too)", len(r.Forced), r.Most)
	case r.CostOf(r.Forced) > r.Budget:
		return nil, Refusal("the candidates that --with forces in cost %s, more than the budget of %s (raise --budget: it pays for them too)", r.BuildCost(r.Forced), opts.Budget)
	}
	for c, needs := range r.Needs {
		if whole := Union(r.Forced, needs); !r.Forced.Has(c) && !slices.ContainsFunc(needs, barred) && !r.Clashes(whole) && r.Holds(whole) {
			r.Free = append(r.Free, c)
		}
	}
	return r, nil
}

// scaleCosts puts the costs and the budget in whole numbers.
func (r *Rules) scaleCosts(budget *scenario.Amount) error {
	decimals := 0
	for _, c := range r.Candidates {
		decimals = max(decimals, c.BuildCost.Decimals())
	}
	r.decimals = decimals
	var total int64
	for _, c := range r.Candidates {
		cost, ok := c.BuildCost.Scaled(decimals)
		if !ok || cost >= NoBudget/4-total {
			return Refusal("candidate %s: the build costs add up to more than 18 digits (round them, or count in a larger unit)", c.ID)
		}
		r.Cost, total = append(r.Cost, cost), total+cost
	}
	if r.Costless = total == 0; budget != nil {
		if r.Costless {
			return Refusal("--budget needs build costs, and no candidate has one (add build_cost to the candidates, or use --add)")
		}
		scaled, _ := budget.Scaled(decimals)
		r.Budget = min(scaled, total)
	}
	return nil
}

// link works out what each candidate needs and excludes, and returns the candidates' indexes by id.
func (r *Rules) link() map[string]int {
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
	for c, candidate := range r.Candidates {
		index[candidate.ID] = c
		r.Classes = append(r.Classes, [2]int{class("group", candidate.Group), class("upgrade", candidate.Replaces)})
	}
	r.ClassCount = len(classes)
	seenFrom := slices.Repeat([]int{-1}, len(r.Candidates))
	for c := range r.Candidates {
		needs := Plan{c}
		seenFrom[c] = c
		for i := 0; i < len(needs); i++ {
			for _, id := range r.Candidates[needs[i]].Requires {
				if next := index[id]; seenFrom[next] != c {
					needs, seenFrom[next] = append(needs, next), c
				}
			}
		}
		slices.Sort(needs)
		r.Needs = append(r.Needs, needs)
	}
	return index
}

// Excludes reports whether two different candidates cannot be in one plan.
func (r *Rules) Excludes(a, b int) bool {
	x, y := r.Classes[a], r.Classes[b]
	return a != b && (x[0] >= 0 && x[0] == y[0] || x[1] >= 0 && x[1] == y[1])
}

// ExcludedBy reports whether any candidate of a plan excludes c.
func (r *Rules) ExcludedBy(p Plan, c int) bool {
	return r.Classes[c] != [2]int{-1, -1} && slices.ContainsFunc(p, func(other int) bool { return r.Excludes(c, other) })
}

// Clashes reports whether two candidates of a plan exclude each other.
func (r *Rules) Clashes(p Plan) bool {
	var classes []int
	for _, c := range p {
		for _, class := range r.Classes[c] {
			if class >= 0 {
				classes = append(classes, class)
			}
		}
	}
	slices.Sort(classes)
	return len(slices.Compact(classes)) < len(classes)
}

// Allows reports whether a set of candidates is a plan.
func (r *Rules) Allows(p Plan) bool {
	for _, c := range p {
		if !p.HasAll(r.Needs[c]) || !r.Forced.Has(c) && !Plan(r.Free).Has(c) {
			return false
		}
	}
	return r.Admit(len(p), r.CostOf(p)) && p.HasAll(r.Forced) && !r.Clashes(p)
}

// Price returns what a target or a frontier counts for a candidate: its cost, or 1 where nothing has a cost.
func (r *Rules) Price(c int) int64 {
	if r.Costless {
		return 1
	}
	return r.Cost[c]
}

// PriceOf returns the sum of a plan's prices.
func (r *Rules) PriceOf(p Plan) int64 {
	if r.Costless {
		return int64(len(p))
	}
	return r.CostOf(p)
}

// Money returns a cost in the scenario's currency.
func (r *Rules) Money(cost int64) float64 { return float64(cost) / math.Pow10(r.decimals) }

// UpTo returns the bounds, narrowed to plans of at most the given price.
func (r *Rules) UpTo(price int64) Bounds {
	b := r.Bounds
	if r.Costless {
		b.Most = min(b.Most, int(price))
	} else {
		b.Budget = min(b.Budget, price)
	}
	return b
}

// CostOf returns what a plan takes of the budget.
func (r *Rules) CostOf(p Plan) (cost int64) {
	for _, c := range p {
		cost += r.Cost[c]
	}
	return cost
}

// BuildCost returns what it costs to build a plan.
func (r *Rules) BuildCost(p Plan) (cost scenario.Amount) {
	for _, c := range p {
		cost = cost.Add(r.Candidates[c].BuildCost)
	}
	return cost
}

// IDs returns the ids of a plan's candidates.
func (r *Rules) IDs(p Plan) []string {
	ids := make([]string, len(p))
	for i, c := range p {
		ids[i] = r.Candidates[c].ID
	}
	return ids
}

// Holds reports whether a plan is neither too large nor too dear.
func (r *Rules) Holds(p Plan) bool { return len(p) <= r.Most && r.CostOf(p) <= r.Budget }

// Admit reports whether a size and a cost are within the bounds.
func (b Bounds) Admit(size int, cost int64) bool {
	return b.Least <= size && size <= b.Most && cost <= b.Budget
}

// Without returns the plan less some candidates, and less those that require them.
func (r *Rules) Without(p Plan, gone ...int) Plan {
	return slices.DeleteFunc(slices.Clone(p), func(c int) bool {
		return slices.ContainsFunc(gone, func(g int) bool { return g == c || len(r.Needs[c]) > 1 && r.Needs[c].Has(g) })
	})
}

// With returns the plan with some more candidates, which hold all that they need, in the place of
// any that they exclude.
func (r *Rules) With(p, more Plan) Plan {
	var gone []int
	for _, c := range p {
		if r.ExcludedBy(more, c) {
			gone = append(gone, c)
		}
	}
	if gone != nil {
		p = r.Without(p, gone...)
	}
	return Union(p, more)
}
