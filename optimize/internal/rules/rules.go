package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/model"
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
	// Cost is what the limits count, in the smallest decimal place of any: a candidate's build cost and,
	// under a budget or where nothing costs anything to build, its rise in fixed cost.
	Cost        []int64
	CountsFixed bool // some Cost has such a rise in it
	// Outlay is what each candidate adds to the total cost, and Standing what today's fixed costs come to in it.
	Outlay   []float64
	Standing float64
	Costless bool // no candidate has a cost
	Forced   Plan
	Free     []int  // the candidates that a plan may add to Forced
	Needs    []Plan // each candidate, with all that it requires
	// A plan holds at most one candidate of each class: a group, or those that upgrade, open or close one thing.
	Classes    [][2]int // -1 for none
	ClassCount int

	permitted []int // the candidates that would be free under any bounds
	decimals  int   // of Cost
	firstYear []int64
	sites     [][]*site // at the ends of each candidate; nil if there are none
}

// Limits are what the user asks of every plan. A MaxAdd of 0 and a nil Budget set none.
type Limits struct {
	MinAdd, MaxAdd int
	Budget         *scenario.Amount
	With, Without  []string
}

// New returns the rules of a valid scenario under the limits.
func New(s *scenario.Scenario, opts Limits) (*Rules, error) {
	r := &Rules{Scenario: s, Candidates: s.Candidates, Bounds: Bounds{opts.MinAdd, opts.MaxAdd, NoBudget}}
	if r.Most == 0 {
		r.Most = len(s.Candidates)
	}
	if err := r.reckonCosts(opts); err != nil {
		return nil, err
	}
	r.findSites()
	index := r.link()
	barred := func(c int) bool {
		k := &s.Candidates[c]
		return slices.ContainsFunc(opts.Without, func(id string) bool {
			_, isCandidate := index[id]
			return id == k.ID || !isCandidate && (id == k.From || id == k.To || id == s.RouteDetails[k.ID].Opens)
		})
	}
	for _, id := range opts.With {
		c, err := r.named(id, index)
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(r.Needs[c], barred); i >= 0 {
			return nil, model.Refusal(
				"{--with} %s needs %s, which {--without} keeps out (drop one of the two)",
				id,
				s.Candidates[r.Needs[c][i]].ID,
			)
		}
		r.Forced = Union(r.Forced, r.Needs[c])
	}
	switch {
	case r.Clashes(r.Forced):
		return nil, model.Refusal(
			"{--with} names, or requires, two candidates of one group or two upgrades of one thing (choose one)",
		)
	case opts.MaxAdd > 0 && len(r.Forced) > r.Most:
		return nil, model.Refusal(
			"{--with} forces %d candidates in, and {--add} allows at most %d<< (raise {--add}: it counts them too)>>",
			len(r.Forced),
			r.Most,
		)
	case r.CostOf(r.Forced) > r.Budget:
		return nil, model.Refusal(
			"the candidates that {--with} forces in cost %s, more than the budget of %s<< (raise {--budget}: it pays for them too)>>",
			r.BuildCost(r.Forced),
			opts.Budget,
		)
	}
	for c, needs := range r.Needs {
		if !r.Forced.Has(c) && !slices.ContainsFunc(needs, barred) && !r.Clashes(Union(r.Forced, needs)) {
			r.permitted = append(r.permitted, c)
		}
	}
	return r.Under(r.Bounds), nil
}

// Under returns the same rules with other bounds, which may be wider.
func (r *Rules) Under(b Bounds) *Rules {
	other := *r
	other.Bounds = b
	other.Free = nil
	for _, c := range r.permitted {
		if other.Holds(Union(r.Forced, r.Needs[c])) {
			other.Free = append(other.Free, c)
		}
	}
	return &other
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
		r.Classes = append(
			r.Classes,
			[2]int{
				class("group", candidate.Group),
				class("upgrade", cmp.Or(r.takesAway(c), r.Scenario.RouteDetails[candidate.ID].Opens)),
			},
		)
	}
	r.ClassCount = len(classes)
	seenFrom := slices.Repeat([]int{-1}, len(r.Candidates))
	for c := range r.Candidates {
		needs := Plan{c}
		seenFrom[c] = c
		for i := 0; i < len(needs); i++ {
			required := r.onlyOpeners(needs[i])
			for _, id := range r.Candidates[needs[i]].Requires {
				required = append(required, index[id])
			}
			for _, next := range required {
				if seenFrom[next] != c {
					needs = append(needs, next)
					seenFrom[next] = c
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
	return r.Classes[c] != [2]int{-1, -1} &&
		slices.ContainsFunc(p, func(other int) bool { return r.Excludes(c, other) })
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
	return r.Admit(len(p), r.CostOf(p)) && p.HasAll(r.Forced) && !r.Clashes(p) && !r.Strands(p)
}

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

// IDs returns the ids of a plan's candidates.
func (r *Rules) IDs(p Plan) []string {
	ids := make([]string, len(p))
	for i, c := range p {
		ids[i] = r.Candidates[c].ID
	}
	return ids
}

// Holds reports whether a plan is neither too large nor too expensive.
func (r *Rules) Holds(p Plan) bool { return len(p) <= r.Most && r.CostOf(p) <= r.Budget }

// Admit reports whether a size and a cost are within the bounds.
func (b Bounds) Admit(size int, cost int64) bool {
	return b.Least <= size && size <= b.Most && cost <= b.Budget
}

// Without returns the plan less some candidates, and less those that require them or a site that they open.
func (r *Rules) Without(p Plan, gone ...int) Plan { return r.unstranded(r.less(p, gone)) }

func (r *Rules) less(p Plan, gone []int) Plan {
	return slices.DeleteFunc(slices.Clone(p), func(c int) bool {
		return slices.ContainsFunc(gone, func(g int) bool { return g == c || len(r.Needs[c]) > 1 && r.Needs[c].Has(g) })
	})
}

// With returns the plan with some more candidates, which hold all that they need, in the place of
// any that they exclude. It opens the sites that they need. If they exclude each other or a forced
// candidate, it returns the plan as it is.
func (r *Rules) With(p, more Plan) Plan {
	more = r.opening(p, more)
	if r.Clashes(Union(r.Forced, more)) {
		return p
	}
	var gone []int
	for _, c := range p {
		if r.ExcludedBy(more, c) {
			gone = append(gone, c)
		}
	}
	if gone != nil {
		p = r.less(p, gone)
	}
	return r.unstranded(Union(p, more))
}

// PlanOf returns the plan of some ids, or false if one is no candidate's.
func (r *Rules) PlanOf(ids []string) (Plan, bool) {
	wanted := map[string]bool{}
	for _, id := range ids {
		wanted[id] = true
	}
	p := Plan{}
	for c, k := range r.Candidates {
		if wanted[k.ID] {
			p = append(p, c)
		}
	}
	return p, len(p) == len(wanted)
}
