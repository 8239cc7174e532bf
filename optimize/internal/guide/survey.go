package guide

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/probe"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A survey is what sampled days say of one plan.
type survey struct {
	fresh  []*learnt // cuts that were not known
	matter []*learnt // known or fresh cuts that are likely enough to count
	shares []share
	// Of the days drawn, so many failed, and so many were expected to.
	failed   int
	expected float64
	spent    time.Duration
}

// A share is an active cut's part in one failure.
type share struct {
	cut         int32
	whole, part float64
}

// A surveyor looks at the days on which the plan of a tally fails.
type surveyor struct {
	*tally
	survey
	usual, today *flow.Supply
	spare, lost  []int64 // by active cut: what it has beyond its need at best, and what it has lost today
	marks        []bool  // by node
	owner        []int32 // by node: 1 + a cut that fails today and holds it
	steps        int
	names        map[uint64]bool
}

// A survey looks at up to surveyedFailures. Those that an active cut explains may have a second cause,
// so one in doubtedOneIn is still worked out in full.
const (
	surveyedFailures = 96
	doubtedOneIn     = 8
)

// survey samples days under the plan in hand, within about so much work. Run numbers the days.
func (t *tally) survey(ctx context.Context, run int, allowed time.Duration) survey {
	g, p := t.graph, rules.Marked(t.held)
	caps := g.Tops(p)
	s := &surveyor{tally: t, usual: g.NewSupply(caps), marks: make([]bool, len(g.Need)), names: map[uint64]bool{}}
	short := s.usual.ServeAll()
	s.learn(short)
	if s.total > hopeless && (s.gauge.Additive() || short == nil) {
		s.sample(ctx, p, caps, run, allowed)
		s.usual.Scanned += s.today.Scanned
	}
	s.learnDeadEnds(caps)
	s.weighUp()
	s.spent += work.Times(s.usual.Scanned, work.ScanCost) + work.Times(s.steps, work.TermCost) + t.takeWork()
	return s.survey
}

func (s *surveyor) sample(ctx context.Context, p rules.Plan, caps []int64, run int, allowed time.Duration) {
	g := s.graph
	s.today = g.NewSupply(caps)
	s.owner = make([]int32, len(g.Need))
	s.spare = make([]int64, len(s.active))
	s.lost = make([]int64, len(s.active))
	for i, l := range s.active {
		s.spare[i] = -l.Need
	}
	for arc, cuts := range s.of {
		for _, i := range cuts {
			s.spare[i] = min(math.MaxInt64/2, s.spare[i]+min(caps[arc], s.active[i].Need))
		}
		s.steps += 2 * len(cuts)
	}
	// Where failures are too rare to meet, the worst of several days shows the cuts that come closest.
	const enough = 8
	for overlay, seen := 1, 0; seen < enough && overlay <= mostOverlay && s.spent < allowed; overlay *= 2 {
		lost := 0.0
		request := probe.Request{
			Unit:    run*mostOverlay + overlay,
			Days:    math.MaxInt,
			Overlay: overlay,
			Keep:    surveyedFailures,
		}
		out, spent := g.Try(ctx, p, request, (allowed-s.spent)/2)
		for _, f := range out.Failures {
			seen++
			if !s.explain(f.Parts, f.Caps, caps, overlay == 1) || seen%doubtedOneIn == 0 || s.gauge.Additive() {
				lost += s.gauge.Size(s.solve(f.Parts, f.Caps))
			}
		}
		days, failed := out.Days, out.Failed
		s.spent += spent
		if overlay == 1 {
			s.failed = failed
			s.expected = -float64(days) * math.Expm1(s.total)
			if s.gauge.Additive() && lost > 0 {
				// In failures of the size that was seen.
				s.expected = -float64(days) * s.total * float64(s.failed) / lost
			}
		}
	}
}

const mostOverlay = 16

// explain reports whether an active cut fails on a day. If the day is a real one, those that do share it.
func (s *surveyor) explain(arcs []int32, today, caps []int64, drawn bool) bool {
	clear(s.lost)
	for n, arc := range arcs {
		if today[n] < caps[arc] {
			for _, i := range s.of[arc] {
				need := s.active[i].Need
				s.lost[i] += min(caps[arc], need) - min(today[n], need)
			}
			s.steps += 3 * len(s.of[arc])
		}
	}
	var failing []int32
	for i, lost := range s.lost {
		if lost > s.spare[i] {
			failing = append(failing, int32(i))
		}
	}
	s.steps += 2 * len(s.lost)
	if drawn {
		s.share(failing)
	}
	return failing != nil
}

// share splits a day's failure among the cuts that fail, smallest first. A sink's own cut keeps all of
// its failure. A larger one has what it adds to those of its sinks, and those with a node in common
// share the most that any of them adds.
func (s *surveyor) share(failing []int32) {
	type place struct{ most, sum float64 }
	places := make([]place, len(failing))
	at := make([]int, len(failing))
	adds := make([]float64, len(failing))
	size := func(i int32) float64 { return s.gauge.Size(s.lost[i] - s.spare[i]) }
	for n, i := range failing {
		l := s.active[i]
		at[n], adds[n], s.steps = n, size(i), s.steps+4*len(l.inside)
		for _, v := range l.inside {
			switch other := s.owner[v] - 1; {
			case other < 0:
				s.owner[v] = int32(n + 1)
			case l.own:
			case !s.active[failing[other]].own:
				at[n] = min(at[n], at[other])
			case s.graph.Need[v] > 0:
				adds[n] = max(0, adds[n]-size(failing[other]))
			}
		}
		places[at[n]] = place{max(places[at[n]].most, adds[n]), places[at[n]].sum + adds[n]}
	}
	for n, i := range failing {
		sh := share{cut: i, whole: size(i) / s.gauge.Size(int64(s.step))}
		if p := places[at[n]]; p.sum > 0 {
			sh.part = sh.whole * adds[n] / size(i) * p.most / p.sum
		}
		s.shares = append(s.shares, sh)
		for _, v := range s.active[i].inside {
			s.owner[v] = 0
		}
	}
}

// solve finds a day's cuts by a maximum flow, and returns what is not delivered.
func (s *surveyor) solve(arcs []int32, today []int64) (short int64) {
	s.today.Copy(s.usual)
	for n, arc := range arcs {
		s.today.Set(arc, min(today[n], s.usual.Capacity(arc)))
	}
	s.today.Scanned += 2 * len(arcs)
	s.learn(s.today.ServeAll())
	for v := int32(flow.Source + 1); int(v) < len(s.graph.Need); v++ {
		short += max(0, s.today.Deficit(v))
	}
	return short
}

func (s *surveyor) learn(short [][]int32) {
	if s.gauge.Additive() { // sinks that compete for the same flow lack more together than apart
		short = append(short, joined(short)...)
	}
	for _, inside := range short {
		l, steps := s.newCut(inside, s.marks)
		s.steps += steps
		if l != nil && !s.names[l.name] {
			s.fresh = append(s.fresh, l)
			s.names[l.name] = true
		}
	}
}

// learnDeadEnds widens each active cut that counts on a route from a node that no flow reaches. Days
// would show that only as often as the cut fails.
func (s *surveyor) learnDeadEnds(caps []int64) {
	g := s.graph
	reached := g.Reached(caps)
	s.steps += 2 * len(caps)
	widened := map[int32]bool{}
	for arc, cuts := range s.of {
		if caps[arc] == 0 || g.Arcs[arc].Candidate < 0 || reached[g.Arcs[arc].From] {
			continue
		}
		for _, i := range cuts {
			if widened[i] {
				continue
			}
			inside := slices.Clone(s.active[i].inside)
			for n := 0; n < len(inside); n++ {
				for _, step := range g.Out[inside[n]] {
					residualArc := step.Arc ^ 1
					u := g.Tail(residualArc)
					if g.Open(residualArc) && caps[residualArc>>1] > 0 && !reached[u] && !slices.Contains(inside, u) {
						inside = append(inside, u)
					}
				}
				s.steps += len(g.Out[inside[n]])
			}
			widened[i] = true
			s.learn([][]int32{inside})
		}
	}
}

// joined returns the unions of the sets that have nodes in common.
func joined(sets [][]int32) (unions [][]int32) {
	for _, set := range sets {
		union := slices.Sorted(slices.Values(set))
		unions = slices.DeleteFunc(unions, func(other []int32) bool {
			both := slices.Compact(slices.Sorted(slices.Values(slices.Concat(union, other))))
			overlap := len(both) < len(union)+len(other)
			if overlap {
				union = both
			}
			return overlap
		})
		unions = append(unions, union)
	}
	return unions
}

// weighUp notes the cuts that count for more than a small share of an even part of the total.
func (s *surveyor) weighUp() {
	const smallShare, otherCuts = 0.1, 20
	threshold := max(-1, s.total) * smallShare / float64(len(s.graph.Sinks)+otherCuts)
	for _, l := range slices.Concat(s.all, s.fresh) {
		if weighed(s.logOf(l, s.keyOf(l)), l.weight) < threshold {
			s.matter = append(s.matter, l)
		}
	}
}

// takeIn adds what a survey has found.
func (k *known) takeIn(s *survey) {
	for _, sh := range s.shares {
		l := k.active[sh.cut]
		l.failures += sh.whole
		l.shares += sh.part
	}
	for _, l := range s.fresh {
		k.add(l)
	}
	for _, l := range s.matter {
		k.matters(l)
	}
}
