// Package solve runs a named method on a model, or chooses among the methods.
package solve

import (
	"errors"
	"math"
	"time"

	"github.com/surelane/surelane/internal/boxes"
	"github.com/surelane/surelane/internal/diagram"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/sample"
	"github.com/surelane/surelane/internal/vectors"
	"github.com/surelane/surelane/internal/work"
)

// Auto names the choice among the methods.
const Auto = "auto"

// ErrTooWide says that no sweep of the network fits in memory, not even for bounds.
var ErrTooWide = errors.New("too wide for a sweep")

// Reliability returns the model's answer by a method that serves it. The only error is ErrTooWide,
// where the method is the diagram.
func Reliability(m *model.Model, method string, limits work.Limits) (work.Answer, error) {
	switch method {
	case Auto:
		return limits.Stamp(auto(m, limits)), nil
	case sample.Name:
		return limits.Stamp(sample.Estimate(m, limits)), nil
	}
	var tooWide error
	answer := overEvents(m, 0, limits, func(m *model.Model, limits work.Limits) work.Answer {
		switch method {
		case boxes.Name:
			return boxes.Solve(m, 0, goodEnough(limits.Precision), limits)
		case vectors.CutsName, vectors.PathsName:
			return vectors.Solve(m, method == vectors.CutsName, 0, limits)
		}
		p, err := diagram.New(m.Network(), m.Demand(), limits.Memory)
		if err != nil {
			tooWide = ErrTooWide
			return work.Unknown(err)
		}
		return sweep(p, limits)
	})
	return limits.Stamp(answer), tooWide
}

// Where no precision is asked for and no exact answer is to be had, guaranteed bounds go on closing
// until they agree in every digit that anyone reads: to fineWidth, and to fineRelative of the unreliability.
const (
	fineWidth    = 1e-8
	fineRelative = 1e-4
)

// goodEnough returns the test for an interval that needs no more work, in a method that can be exact.
func goodEnough(precision float64) func(work.Answer) bool {
	return func(a work.Answer) bool { return a.Width() <= 2*precision }
}

// sweep gives the exact answer where it fits, and else bounds.
func sweep(p *diagram.Problem, limits work.Limits) work.Answer {
	answer, done := p.Pilot(limits), goodEnough(limits.Precision)
	if done(answer) {
		return answer
	}
	if limits.Precision == 0 {
		answer = p.Exact(limits.Share(0.8))
		if answer.Exact() {
			return answer
		}
		done = func(a work.Answer) bool { return a.Width() <= min(fineWidth, fineRelative*a.Bad) }
	}
	return p.Tighten(done, math.Inf(1), limits)
}

// maxTableWords is the length of all of a sweep's tables beyond which auto does not try it: the
// bounds that a few seconds allow are then no match for sampling.
const maxTableWords = 1 << 17

// sweepable returns the sweep of a plain model without events, or nil if it is too wide to be worth trying.
func sweepable(m *model.Model, limits work.Limits) *diagram.Problem {
	return sweepableNetwork(m.Network(), m.Demand(), limits)
}

func sweepableNetwork(n network.Network, demand int64, limits work.Limits) *diagram.Problem {
	limits.Charge(work.Times(len(n.Arcs), work.OrderCost))
	p, err := diagram.New(n, demand, limits.Memory)
	if err != nil || p.Hopeless() || p.TableWords() > maxTableWords+64*int64(len(n.Arcs)) {
		return nil
	}
	return p
}

// What a quick look may spend at a depth of 1: some tens of milliseconds.
const (
	quickStates = 1 << 12
	quickSteps  = 1 << 17
	quickBoxes  = 1 << 12
	quickEvents = 1 << 8
)

// Quick returns guaranteed bounds, exact for a small model, from an amount of work that grows with
// the depth.
// With enough above 0, it may stop once the unreliability is known to be above that.
func Quick(m *model.Model, depth, enough float64, limits work.Limits) work.Answer {
	limits.Precision = 0
	if components := m.Components(); components != nil {
		return together(
			components,
			limits,
			func(c *model.Model, own work.Limits) work.Answer { return Quick(c, depth, 0, own) },
		)
	}
	if len(m.Events) > 0 {
		enough = 0
	}
	return overEvents(m, int(depth*quickEvents), limits, func(m *model.Model, limits work.Limits) work.Answer {
		if m.Plain {
			if p := sweepable(m, limits); p != nil {
				return p.Bound(int(depth*quickStates), enough, limits)
			}
			return work.Unknown(work.ErrMemory)
		}
		if !m.Divisible {
			if answer := vectors.Solve(m, false, int(depth*quickSteps), limits); answer.Exact() {
				return answer
			}
		}
		return boxes.Solve(
			m,
			int(depth*quickBoxes),
			func(a work.Answer) bool { return enough > 0 && a.BadLower() > enough },
			limits,
		)
	})
}

// together returns the guaranteed answer of some independent components, each of which gets a share of the work.
func together(
	components []*model.Model,
	limits work.Limits,
	solve func(*model.Model, work.Limits) work.Answer,
) work.Answer {
	const eagerness = 4 // most need far less than their share
	all, effort := work.Answer{Good: 1}, time.Duration(0)
	for i, c := range components {
		setup := work.Times(len(c.Parts), work.VariantCost)
		limits.Charge(setup)
		own := solve(c, limits.Share(eagerness/float64(len(components)-i+eagerness-1)))
		all, effort = all.Then(own), effort+setup+own.Effort
	}
	all.Effort = effort
	return all
}
