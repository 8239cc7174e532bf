package bound

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/surelane/surelane/optimize/internal/budget"
	"github.com/surelane/surelane/optimize/internal/cuts"
	"github.com/surelane/surelane/optimize/internal/flow"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// A table is the logarithm of the chance of one part or cut, or more, for each choice of its
// candidates. A choice has a bit for each member. It is -Inf if no plan makes it.
type table struct {
	members []int // free candidates
	value   []float64
}

// A table has at most maxMembers, and so 16,384 choices.
const maxMembers = 14

// Tables are parts and cuts that share no candidate and no chance.
type Tables struct {
	graph  *flow.Graph
	rules  *rules.Rules
	tables []table
	// taken marks the arcs whose chances are in the tables.
	taken []bool
	// Whole says that the tables are exact and are the whole network, so that their product is the reliability.
	Whole bool
}

// membersOf returns the free candidates that add or take away some arcs.
func membersOf[Index int | int32](t *Tables, arcs []Index) (members []int) {
	for _, arc := range arcs {
		a := &t.graph.Arcs[arc]
		members = append(append(members, a.Candidate), a.ReplacedBy...)
	}
	slices.Sort(members)
	return slices.DeleteFunc(slices.Compact(members), func(c int) bool { return !rules.Plan(t.rules.Free).Has(c) })
}

func (tb *table) plan(choice int) (p rules.Plan) {
	for ; choice != 0; choice &= choice - 1 {
		p = append(p, tb.members[bits.TrailingZeros(uint(choice))])
	}
	return p
}

// choices returns those that a plan can make, as far as the members alone tell.
func (t *Tables) choices(tb *table) (choices []int) {
	r := t.rules
	room, money := r.Most-len(r.Forced), r.Budget-r.CostOf(r.Forced)
	needs, rivals := make([]int, len(tb.members)), make([]int, len(tb.members))
	for i, c := range tb.members {
		for j, other := range tb.members {
			if r.Needs[c].Has(other) {
				needs[i] |= 1 << j
			}
			if r.Excludes(c, other) {
				rivals[i] |= 1 << j
			}
		}
	}
	for choice := range 1 << len(tb.members) {
		cost, ok := int64(0), bits.OnesCount(uint(choice)) <= room
		for rest := choice; rest != 0 && ok; rest &= rest - 1 {
			i := bits.TrailingZeros(uint(rest))
			cost += r.Cost[tb.members[i]]
			ok = needs[i]&^choice == 0 && rivals[i]&choice == 0 && cost <= money
		}
		if ok {
			choices = append(choices, choice)
		}
	}
	return choices
}

func (tb *table) clear() { tb.value = slices.Repeat([]float64{math.Inf(-1)}, 1<<len(tb.members)) }

// OfParts makes the tables of the network's parts, as far as the work allows. Each gets an equal
// share, and what they leave goes to a second try at those that needed more.
func OfParts(ctx context.Context, g *flow.Graph, r *rules.Rules, workers int, work *budget.Budget) *Tables {
	t := &Tables{graph: g, rules: r, taken: make([]bool, len(g.Arcs))}
	tables, exact := make([]table, len(g.Parts)), make([]bool, len(g.Parts))
	var open []int
	for part, arcs := range g.Parts {
		if tables[part].members = membersOf(t, arcs); len(tables[part].members) <= maxMembers {
			open = append(open, part)
		}
	}
	for before := time.Duration(0); len(open) > 0 && work.Left()/time.Duration(len(open)) > 2*before; {
		before = work.Left() / time.Duration(len(open))
		work.Each(workers, len(open), func(_, i int) (spent time.Duration) {
			exact[open[i]], spent = t.fill(ctx, &tables[open[i]], open[i], before)
			return spent
		})
		open = slices.DeleteFunc(open, func(part int) bool { return tables[part].value != nil })
	}
	t.Whole = len(g.Events) == 0 && !slices.Contains(exact, false)
	for part, tb := range tables {
		if tb.value != nil {
			t.tables = append(t.tables, tb)
			for _, arc := range g.Parts[part] {
				t.taken[arc] = true
			}
		}
	}
	return t
}

// fill gives a part's table its values, if it can within the work allowed.
func (t *Tables) fill(ctx context.Context, tb *table, part int, allowed time.Duration) (exact bool, spent time.Duration) {
	choices := t.choices(tb)
	plans := make([][]int, len(choices))
	for i, choice := range choices {
		plans[i] = rules.Union(tb.plan(choice), t.rules.Forced)
	}
	scores, spent := t.graph.ScorePart(ctx, part, plans, allowed)
	if exact = scores != nil; exact {
		tb.clear()
	}
	for i, s := range scores {
		tb.value[choices[i]], exact = search.Log(s.Reliability+s.Doubt, max(0, s.Unreliability-s.Doubt)), exact && s.Doubt == 0
	}
	return exact, spent + budget.Of(4<<len(tb.members), budget.Packing)
}

// A Cut is the arcs into some nodes, and what those need.
type Cut struct {
	Arcs []int32
	Need int64
}

// WithCuts returns the tables with those of some cuts too, the earlier ones first. It skips a cut
// that shares a candidate with a table. A route or an event that it shares is taken at its best.
func (t *Tables) WithCuts(list []Cut, work *budget.Budget) *Tables {
	g := t.graph
	more := &Tables{graph: g, rules: t.rules, tables: slices.Clip(t.tables), taken: slices.Clone(t.taken), Whole: t.Whole}
	relief := cuts.Relief{Arcs: more.taken, Events: make([]bool, len(g.Events))}
	used, on := make([]bool, len(t.rules.Candidates)), g.Standing(t.rules.Forced)
	for _, tb := range t.tables {
		for _, c := range tb.members {
			used[c] = true
		}
	}
	for _, cut := range list {
		if work.Over() || t.Whole {
			break
		}
		tb := table{members: membersOf(t, cut.Arcs)}
		if work.Spend(budget.Of(len(cut.Arcs), budget.Packing)); len(tb.members) > maxMembers || slices.ContainsFunc(tb.members, func(c int) bool { return used[c] }) {
			continue
		}
		c, steps := cuts.New(g, cut.Arcs, cut.Need, relief)
		var scratch cuts.Scratch
		tb.clear()
		for _, choice := range t.choices(&tb) {
			tb.apply(g, choice, on, true)
			bad, _ := c.Fails(on, &scratch)
			tb.value[choice] = logOfRest(bad)
			tb.apply(g, choice, on, false)
		}
		work.Spend(budget.Of(steps+scratch.Steps, budget.Term))
		for _, arc := range cut.Arcs {
			more.taken[arc] = true
		}
		for _, e := range c.Events {
			relief.Events[e] = true
		}
		for _, c := range tb.members {
			used[c] = true
		}
		more.tables = append(more.tables, tb)
	}
	return more
}

// logOfRest returns at least the logarithm of 1 less a chance that was summed with rounding. Only
// a chance of exactly 1 is taken to be certain.
func logOfRest(bad float64) float64 {
	const rounding = 1e-13
	if bad == 1 {
		return math.Inf(-1)
	}
	return math.Log1p(-bad * (1 - rounding))
}

// apply puts a choice's candidates in, or takes them out again.
func (tb *table) apply(g *flow.Graph, choice int, on []bool, in bool) {
	for _, c := range tb.plan(choice) {
		if arc := g.ArcOf[c]; arc >= 0 {
			on[arc] = in
		}
		if arc := g.Replaces[c]; arc >= 0 {
			on[arc] = !in
		}
	}
}
