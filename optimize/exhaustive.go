package optimize

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
)

// An exhaustive search walks the tree in which each plan's children add one later candidate.
//
// It rules out a whole branch when even the plan with all of the branch's candidates at once would
// not make the list, and lets the scorer give up on a single plan as soon as it cannot. Promising
// candidates come first, so that the list is hard to enter from the start.
type exhaustive struct {
	*search
	queue   []evaluate.Query
	batch   int
	plans   float64 // about how many there are
	visited int64
	limit   int64 // the most plans to visit; 0 for any number
}

// A branch is a plan and the candidates that may still be added to it.
type branch struct {
	plan plan
	open []int
}

// A bound on a branch costs about as much as a few plans, so it is only worked out for a branch of
// at least worthBounding plans.
const worthBounding = 8

// exhaust scores or rules out every plan. It returns OutOfTime if the context or the limit ends it first.
func (s *search) exhaust(plans float64, limit int64) Stop {
	// A batch is long enough to keep the workers busy, and short enough to keep the floor fresh.
	batch := int(min(512, max(32, 2*time.Millisecond/s.memory.Effort())))
	x := &exhaustive{search: s, batch: batch, plans: plans, limit: limit}
	open, ok := x.promising()
	if !ok || !x.enqueue(s.forced) || !x.descend(branch{s.forced, open}) || !x.flush() {
		return OutOfTime
	}
	return Finished
}

// promising returns the free candidates that fit, by what each gains alone for its price.
func (x *exhaustive) promising() ([]int, bool) {
	open := slices.DeleteFunc(slices.Clone(x.free), func(c int) bool { return !x.holds(union(x.forced, x.needs[c])) })
	plans := []plan{x.forced}
	for _, c := range open {
		plans = append(plans, union(x.forced, x.needs[c]))
	}
	entries, ok := x.ask(queriesFor(plans))
	if !ok {
		return nil, false
	}
	promise := make([]float64, len(x.candidates))
	for i, c := range open {
		promise[c] = (value(&entries[i+1]) - value(&entries[0])) / x.burden(x.bounds, 1, x.cost[c])
	}
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(promise[b], promise[a]) })
	return open, true
}

// children returns the branches below b. The first takes b's first open candidate, the second
// leaves that out for good and takes the next, and so on.
func (x *exhaustive) children(b branch) (children []branch) {
	left := make([]bool, len(x.candidates)) // in b's plan, or not yet left out
	for _, c := range slices.Concat([]int(b.plan), b.open) {
		left[c] = true
	}
	// fits reports whether c can join the plan, given the plan's cost.
	fits := func(p plan, cost int64, c int) bool {
		size := len(p)
		for _, need := range x.needs[c] {
			if !left[need] || x.excludedBy(p, need) {
				return false
			}
			if !p.has(need) {
				size, cost = size+1, cost+x.cost[need]
			}
		}
		return size > len(p) && size <= x.most && cost <= x.budget
	}
	cost := x.costOf(b.plan)
	for i, c := range b.open {
		if fits(b.plan, cost, c) {
			child := branch{plan: union(b.plan, x.needs[c])}
			childCost := x.costOf(child.plan)
			for _, next := range b.open[i+1:] {
				if len(child.plan) == x.most {
					break
				}
				if fits(child.plan, childCost, next) {
					child.open = append(child.open, next)
				}
			}
			if len(child.plan)+len(child.open) >= x.least {
				children = append(children, child)
			}
		}
		left[c] = false
	}
	return children
}

// hopeful returns a bound on the plans below a branch: the least that they cost, with the given score.
func (x *exhaustive) hopeful(b branch, score evaluate.Score) entry {
	e := x.newEntry(b.plan, score).atBest()
	cheapest := x.cost[slices.MinFunc(b.open, func(c, d int) int { return cmp.Compare(x.cost[c], x.cost[d]) })]
	e.plan, e.size, e.cost = nil, max(e.size+1, x.least), e.cost+cheapest
	if e.price = e.cost; x.costless {
		e.price = int64(e.size)
	}
	return e
}

// perfect is the score that no plan can beat.
var perfect = evaluate.Score{Reliability: 1}

func (x *exhaustive) descend(b branch) bool {
	children := x.children(b)
	var queries []evaluate.Query
	asked := make([]int, len(children)) // 1 + the place of the branch's query
	for i, child := range children {
		if !x.enqueue(child.plan) {
			return false
		}
		if n := len(child.open); n > 0 && math.Pow(float64(n), float64(min(2, x.most-len(child.plan)))) >= worthBounding {
			if bound := x.hopeful(child, perfect); x.list.wants(&bound) {
				queries = append(queries, evaluate.Query{Plan: child.plan, Maybe: child.open})
				asked[i] = len(queries)
			}
		}
	}
	var ceilings []entry
	if len(queries) > 0 {
		var ok bool
		if ceilings, ok = x.ask(queries); !ok {
			return false
		}
		x.visited += int64(len(queries))
	}
	for i, child := range children {
		if len(child.open) == 0 {
			continue
		}
		ceiling := perfect
		if asked[i] > 0 {
			ceiling = ceilings[asked[i]-1].Score
		}
		if bound := x.hopeful(child, ceiling); x.list.wants(&bound) && !x.onlyPads(child, &bound) && !x.descend(child) {
			return false
		}
	}
	return true
}

// onlyPads reports whether no plan below a branch can do better than one that the list has and
// that they all hold, so that each has a useless candidate. Upgrades can do harm, and are left to
// be judged one by one.
func (x *exhaustive) onlyPads(b branch, bound *entry) bool {
	isUpgrade := func(c int) bool { return x.candidates[c].Replaces != "" }
	return x.lean && slices.ContainsFunc(x.list.entries(), func(e entry) bool {
		return compareScores(bound, &e) <= 0 && len(union(e.plan, b.plan)) == len(b.plan)
	}) && !slices.ContainsFunc(b.open, isUpgrade) && !slices.ContainsFunc(b.plan, isUpgrade)
}

func (x *exhaustive) enqueue(p plan) bool {
	if e := x.newEntry(p, perfect); len(p) >= x.least && x.list.wants(&e) {
		// Any floor at all keeps the plan out of the memory, which would never be asked for it again.
		x.queue = append(x.queue, evaluate.Query{Plan: p, Floor: max(math.SmallestNonzeroFloat64, x.list.floor(e.price))})
	}
	return len(x.queue) < x.batch || x.flush()
}

func (x *exhaustive) flush() bool {
	x.visited += int64(len(x.queue))
	x.done = min(1, float64(x.visited)/x.plans)
	entries, ok := x.ask(x.queue)
	x.queue = x.queue[:0]
	return ok && x.offer(entries) && (x.limit == 0 || x.visited < x.limit)
}
