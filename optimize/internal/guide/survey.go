package guide

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/budget"
	"github.com/surelane/surelane/optimize/internal/flow"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A survey is what sampled days say of one plan.
type survey struct {
	fresh  []*learnt // cuts that were not known
	matter []*learnt // known or fresh cuts that are likely enough to count
	shares []share
	// days were drawn, of which so many failed, and so many were expected to.
	days, failed int
	expected     float64
	work         time.Duration
}

// A share is an active cut's part in one failure.
type share struct {
	cut  int32
	part float64
}

// A surveyor looks at the days on which the plan of a tally fails.
type surveyor struct {
	*tally
	survey
	usual, today *flow.Residual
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
	s := &surveyor{tally: t, usual: g.NewResidual(caps), marks: make([]bool, len(g.Need)), names: map[uint64]bool{}}
	if short := s.usual.ServeAll(); short != nil {
		s.learn(short)
	} else {
		s.sample(ctx, p, caps, run, allowed)
		s.usual.Steps += s.today.Steps
	}
	s.weighUp()
	s.survey.work += budget.Of(s.usual.Steps, budget.Arc) + budget.Of(s.steps, budget.Term) + t.work()
	return s.survey
}

func (s *surveyor) sample(ctx context.Context, p rules.Plan, caps []int64, run int, allowed time.Duration) {
	g := s.graph
	s.today, s.owner = g.NewResidual(caps), make([]int32, len(g.Need))
	s.spare, s.lost = make([]int64, len(s.active)), make([]int64, len(s.active))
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
	for overlay, seen := 1, 0; seen < enough && overlay <= mostOverlay && s.survey.work < allowed; overlay *= 2 {
		days, failed, spent := g.Try(ctx, evaluate.Trial{
			Plans: [][]int{p}, Run: run*mostOverlay + overlay, Days: math.MaxInt, Overlay: overlay, Keep: surveyedFailures, Work: (allowed - s.survey.work) / 2,
			Failure: func(arcs []int32, today []int64) {
				if seen++; !s.explain(arcs, today, caps, overlay == 1) || seen%doubtedOneIn == 0 {
					s.solve(arcs, today)
				}
			},
		})
		if s.survey.work += spent; overlay == 1 {
			s.days, s.failed, s.expected = days, failed[0], -float64(days)*math.Expm1(s.total)
		}
	}
}

const mostOverlay = 16

// explain reports whether an active cut fails on a day. If the day is a real one, those that do share it.
func (s *surveyor) explain(arcs []int32, today, caps []int64, real bool) bool {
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
	if s.steps += 2 * len(s.lost); real {
		s.share(failing)
	}
	return failing != nil
}

// share splits a day's failure among the cuts that fail, smallest first. Those with a node in common
// are one failure, which goes to the ones that hold no smaller failing cut.
func (s *surveyor) share(failing []int32) {
	place, count := make([]int, len(failing)), make([]float64, len(failing))
	first := len(s.shares)
	for n, i := range failing {
		inside, part := s.active[i].inside, 1.0
		place[n], s.steps = n, s.steps+4*len(inside)
		for _, v := range inside {
			if other := s.owner[v] - 1; other >= 0 {
				place[n] = min(place[n], place[other])
			} else {
				s.owner[v] = int32(n + 1)
			}
		}
		if place[n] != n && len(s.active[failing[place[n]]].inside) == 1 {
			part = 0
		}
		count[place[n]] += part
		s.shares = append(s.shares, share{i, part})
	}
	for n, i := range failing {
		s.shares[first+n].part /= count[place[n]]
		for _, v := range s.active[i].inside {
			s.owner[v] = 0
		}
	}
}

// solve finds a day's cuts by a maximum flow.
func (s *surveyor) solve(arcs []int32, today []int64) {
	s.today.Copy(s.usual)
	for n, arc := range arcs {
		s.today.Set(arc, min(today[n], s.usual.Capacity(arc)))
	}
	s.today.Steps += 2 * len(arcs)
	s.learn(s.today.ServeAll())
}

func (s *surveyor) learn(short [][]int32) {
	for _, inside := range short {
		l, steps := s.newCut(inside, s.marks)
		if s.steps += steps; l != nil && !s.names[l.name] {
			s.fresh, s.names[l.name] = append(s.fresh, l), true
		}
	}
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
		l.failures, l.shares = l.failures+1, l.shares+sh.part
	}
	for _, l := range s.fresh {
		k.add(l)
	}
	for _, l := range s.matter {
		k.matters(l)
	}
}
