package guide

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/probe"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/bound"
	"github.com/surelane/surelane/optimize/internal/genetic"
	"github.com/surelane/surelane/optimize/internal/measure"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/optimize/internal/view"
)

// Settings are what a guide needs of the user's options.
type Settings struct {
	genetic.Settings
	Workers int
	// Keep is how many plans a search should be given to choose from.
	Keep int
	// Measure is what plans are decided by, and Aim the guide's way to it.
	Measure measure.Measure
	Aim     Aim
	// Reliability, if above 0, is one that plans must reach whatever the measure.
	Reliability float64
	// Precision is that of the final figures.
	Precision float64
}

// A Guide holds what has been learnt of one network. It serves one search after another.
type Guide struct {
	Settings
	Graph *view.Graph
	// Barrier, if there is one, keeps every plan from meeting the demand.
	Barrier *bound.Barrier
	// Sampled says that the searches' own scores are estimates, and no better than the guide's.
	Sampled bool
	// Scored counts the plans that the guide has weighed.
	Scored int64

	rules *rules.Rules
	// The rest is made when it is first needed.
	helper   *Guide // for a reliability that is asked beside the cost
	parts    *bound.Tables
	ascent   *bound.Ascent
	known    *known
	tallies  []*tally
	layout   *rules.Layout
	free     []int32
	streams  uint64
	neededBy [][]int32
}

// New returns the guide for the plans that keep to some rules, or to narrower ones.
func New(n *probe.Network, r *rules.Rules, settings Settings) *Guide {
	g := &Guide{Settings: settings, Graph: view.New(n), rules: r}
	if g.Reliability > 0 || g.Aim == Chance {
		g.Barrier = bound.FindBarrier(g.Graph, r)
	}
	return g
}

// stream returns the number of a random stream that has not been used.
func (g *Guide) stream() uint64 {
	g.streams++
	return g.streams
}

func (g *Guide) random(stream uint64) *rand.Rand {
	mixer := rand.NewPCG(cmp.Or(g.Seed, 1), stream)
	mixer.Uint64()
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}

// tasks is how many children a generation has, and so how many workers can share it.
const tasks = 8

// prepare learns the first cuts: each sink by itself, and all nodes together.
func (g *Guide) prepare(budget *work.Budget) {
	if g.known != nil {
		return
	}
	r, graph := g.rules, g.Graph
	g.known = newKnown(graph, r, g.Aim.gauge(graph))
	g.layout = rules.NewLayout(r.Scenario, r.Free)
	g.neededBy = make([][]int32, len(r.Candidates))
	for _, c := range r.Free {
		g.free = append(g.free, int32(c))
		for _, need := range r.Needs[c] {
			if need != c {
				g.neededBy[need] = append(g.neededBy[need], int32(c))
			}
		}
	}
	var sets [][]int32
	var all []int32
	for _, v := range graph.Sinks {
		sets = append(sets, graph.Behind(v))
	}
	for v := flow.Source + 1; v < len(graph.Need); v++ {
		all = append(all, int32(v))
	}
	marks := make([]bool, len(graph.Need))
	for i, inside := range append(sets, all, graph.BeyondSources()) {
		l, steps := g.known.newCut(inside, marks)
		budget.Charge(work.Times(steps, work.TermCost))
		if l != nil {
			g.known.add(l)
			l.until = math.MaxInt32
			l.own = i < len(sets)
		}
	}
	g.known.advance()
}

// tally returns the memory of one task.
func (g *Guide) tally(task int) *tally {
	for len(g.tallies) <= task {
		g.tallies = append(g.tallies, newTally(g.known, g.neededBy))
	}
	return g.tallies[task]
}

// enter gives a search some plans, with the sums that the guide expects of them, if it has any. Where the
// search's own scores are certain it asks for those. If it is stopped first, the first plan is still a finalist.
func (g *Guide) enter(s *search.Search, plans []rules.Plan, sums []float64) (entries []search.Entry) {
	if !g.Sampled && len(plans) > 0 && fits(s, plans[0]) {
		var ok bool
		entries, ok = s.Ask(search.QueriesFor(plans))
		s.Enter(entries)
		if ok {
			return entries
		}
		entries = nil
	}
	for i, sum := range sums {
		p, score := plans[i], g.Measure.Score(sum)
		score.Kind = evaluate.Estimated
		entries = append(entries, s.NewEntry(p, score))
	}
	if g.Sampled || len(s.List.Entries()) == 0 && g.Aim.OwnScores() {
		s.Enter(entries)
	} else if len(entries) > 0 { // a guess must not push out what is certain
		s.Reserves = append(s.Reserves, entries[0])
		s.Unprovable = true
	}
	return entries
}

// fits reports whether a search's scores serve a good plan. They were chosen for a typical one.
func fits(s *search.Search, p rules.Plan) bool {
	const slower, noticeable, vague = 30, 50 * time.Millisecond, 1e-3
	before := s.Work.Spent()
	entries, ok := s.Ask(search.QueriesFor([]rules.Plan{p}))
	took := s.Work.Spent() - before
	if ok && s.Replaceable && (took > max(noticeable, slower*s.Memory.Effort()) || entries[0].Detail.Doubt > vague) {
		s.Misfit = append(rules.Plan{}, p...)
	}
	if s.Over() { // this may be the last score that the search gets
		s.Enter(entries)
	}
	return !s.Over()
}

// fit returns, each once, the plans that the search's rules make of some sets of candidates.
func fit(r *rules.Rules, sets []rules.Plan) (plans []rules.Plan) {
	for _, set := range sets {
		p, ok := r.Fit(set)
		if ok && !slices.ContainsFunc(plans, func(q rules.Plan) bool { return slices.Equal(p, q) }) {
			plans = append(plans, p)
		}
	}
	return plans
}
