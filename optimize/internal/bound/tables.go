package bound

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/cuts"
	"github.com/surelane/surelane/optimize/internal/measure"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/view"
)

// A table is what one part or cut adds to a measure's sum, or more, for each choice of its
// candidates. A choice has a bit for each member. It is -Inf if no plan makes it.
type table struct {
	members []int // free candidates
	value   []float64
}

// A table has at most maxMembers, and so 16,384 choices.
const maxMembers = 14

// Tables are parts and cuts that share no candidate and no chance.
type Tables struct {
	graph   *view.Graph
	rules   *rules.Rules
	measure measure.Measure
	tables  []table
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
	p = slices.Grow(p, bits.OnesCount(uint(choice)))
	for ; choice != 0; choice &= choice - 1 {
		p = append(p, tb.members[bits.TrailingZeros(uint(choice))])
	}
	return p
}

// choices returns those that a plan can make, as far as the members alone tell.
func (t *Tables) choices(tb *table) (choices []int) {
	r := t.rules
	slots, money := r.Most-len(r.Forced), r.Budget-r.CostOf(r.Forced)
	needs := make([]int, len(tb.members))
	rivals := make([]int, len(tb.members))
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
		cost, ok := int64(0), bits.OnesCount(uint(choice)) <= slots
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
func OfParts(
	ctx context.Context,
	g *view.Graph,
	r *rules.Rules,
	m measure.Measure,
	workers int,
	budget *work.Budget,
) *Tables {
	t := &Tables{graph: g, rules: r, measure: m, taken: make([]bool, len(g.Arcs))}
	tables := make([]table, len(g.Parts))
	exact := make([]bool, len(g.Parts))
	var open []int
	for part, arcs := range g.Parts {
		tables[part].members = membersOf(t, arcs)
		if len(tables[part].members) <= maxMembers {
			open = append(open, part)
		}
	}
	for before := time.Duration(0); len(open) > 0 && budget.Left()/time.Duration(len(open)) > 2*before; {
		before = budget.Left() / time.Duration(len(open))
		budget.Sum(workers, len(open), func(_, i int) (spent time.Duration) {
			exact[open[i]], spent = t.fill(ctx, &tables[open[i]], open[i], before)
			return spent
		})
		open = slices.DeleteFunc(open, func(part int) bool { return tables[part].value != nil })
	}
	// Events tie the parts' chances together, but not their means.
	t.Whole = (len(g.Model.Events) == 0 || m.Additive()) && !slices.Contains(exact, false)
	for part, tb := range tables {
		if tb.value != nil {
			for _, arc := range g.Parts[part] {
				t.taken[arc] = true
			}
		}
	}
	t.addDisjoint(slices.DeleteFunc(tables, func(tb table) bool { return tb.value == nil }), budget)
	for _, tb := range t.tables {
		for choice := range tb.value {
			tb.value[choice] += m.Own(tb.plan(choice))
		}
	}
	t.addLoose()
	return t
}

// addLoose gives a table to each candidate that changes no part, if it adds to the sum by itself, and one
// to what every plan has in the sum.
func (t *Tables) addLoose() {
	tabled := make([]bool, len(t.rules.Candidates))
	for _, tb := range t.tables {
		for _, c := range tb.members {
			tabled[c] = true
		}
	}
	for _, c := range t.rules.Free {
		if own := t.measure.Own([]int{c}); own > 0 && !tabled[c] {
			t.tables = append(t.tables, table{[]int{c}, []float64{0, own}})
		}
	}
	t.tables = append(t.tables, table{value: []float64{t.measure.Base() + t.measure.Own(t.rules.Forced)}})
}

// fill gives a part's table its values, if it can within the work allowed.
func (t *Tables) fill(
	ctx context.Context,
	tb *table,
	part int,
	allowed time.Duration,
) (exact bool, spent time.Duration) {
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
		sum, sure := t.measure.Part(s)
		tb.value[choices[i]], exact = sum, exact && sure
	}
	return exact, spent + work.Times(4<<len(tb.members), work.PackingCost)
}

// A Cut is some nodes, the arcs into them, and what they need.
type Cut struct {
	Inside, Arcs []int32
	Need         int64
}

// WithCuts returns the tables with those of some cuts too, the earlier ones first. It skips a cut
// that shares a candidate with a table. Where terms add up it skips one that shares a sink too, and
// otherwise a route or an event that it shares is taken at its best.
func (t *Tables) WithCuts(list []Cut, gauge cuts.Gauge, budget *work.Budget) *Tables {
	g := t.graph
	more := &Tables{
		graph:   g,
		rules:   t.rules,
		measure: t.measure,
		tables:  slices.Clip(t.tables),
		taken:   slices.Clone(t.taken),
		Whole:   t.Whole,
	}
	relief := cuts.Options{Arcs: more.taken, Events: make([]bool, len(g.Model.Events))}
	counted := make([]bool, len(g.Need))
	for arc, a := range g.Arcs {
		if t.taken[arc] && gauge.Additive() {
			counted[a.From], counted[a.To] = true, true
		}
	}
	used := make([]bool, len(t.rules.Candidates))
	on := g.Standing(t.rules.Forced)
	for _, tb := range t.tables {
		for _, c := range tb.members {
			used[c] = true
		}
	}
	for _, cut := range list {
		if budget.Over() || t.Whole {
			break
		}
		tb := table{members: membersOf(t, cut.Arcs)}
		budget.Charge(work.Times(len(cut.Arcs), work.PackingCost))
		if len(tb.members) > maxMembers || slices.ContainsFunc(tb.members, func(c int) bool { return used[c] }) {
			continue
		}
		opts := relief
		if gauge.Additive() {
			opts = (cuts.Options{})
			if slices.ContainsFunc(cut.Inside, func(v int32) bool { return counted[v] && g.Need[v] > 0 }) {
				continue
			}
		}
		for _, v := range cut.Inside {
			counted[v] = true
		}
		c, steps := cuts.New(g, cut.Arcs, cut.Need, opts)
		var scratch cuts.Scratch
		tb.clear()
		for _, choice := range t.choices(&tb) {
			tb.apply(g, choice, on, true)
			tb.value[choice], _ = gauge.Of(c, on, &scratch)
			tb.apply(g, choice, on, false)
		}
		budget.Charge(work.Times(steps+scratch.Steps, work.TermCost))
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

// apply puts a choice's candidates in, or takes them out again.
func (tb *table) apply(g *view.Graph, choice int, on []bool, in bool) {
	for _, c := range tb.plan(choice) {
		if arc := g.ArcOf[c]; arc >= 0 {
			on[arc] = in
		}
		if arc := g.Replaces[c]; arc >= 0 {
			on[arc] = !in
		}
	}
}
