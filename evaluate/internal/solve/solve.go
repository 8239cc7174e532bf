// Package solve runs a named method on a model, or chooses among the methods.
package solve

import (
	"errors"
	"math"

	"github.com/surelane/surelane/evaluate/internal/boxes"
	"github.com/surelane/surelane/evaluate/internal/diagram"
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/network"
	"github.com/surelane/surelane/evaluate/internal/sample"
	"github.com/surelane/surelane/evaluate/internal/vectors"
	"github.com/surelane/surelane/evaluate/internal/work"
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
		return sweep(p, math.Inf(1), limits)
	})
	return limits.Stamp(answer), tooWide
}

// Where no precision is asked for and no exact answer is to be had, certain bounds go on closing
// until they agree in every digit that anyone reads: to fineWidth, and to fineRelative of the unreliability.
const (
	fineWidth    = 1e-8
	fineRelative = 1e-4
)

// goodEnough returns the test for an interval that needs no more work, in a method that can be exact.
func goodEnough(precision float64) func(work.Answer) bool {
	return func(a work.Answer) bool { return a.Width() <= 2*precision }
}

// sweep gives the exact answer where it fits, and else bounds, unless those are not going to get
// within the width worthwhile.
func sweep(p *diagram.Problem, worthwhile float64, limits work.Limits) work.Answer {
	answer, done := p.Pilot(limits), goodEnough(limits.Precision)
	if done(answer) {
		return answer
	}
	if limits.Precision == 0 {
		if answer = p.Exact(limits.Share(0.8)); answer.Exact() {
			return answer
		}
		done = func(a work.Answer) bool { return a.Width() <= min(fineWidth, fineRelative*a.Bad) }
	}
	return p.Tighten(done, worthwhile, limits)
}

// maxTableWords is the length of all of a sweep's tables beyond which auto does not try it: the
// bounds that a few seconds allow are then no match for sampling.
const maxTableWords = 1 << 17

// Shares of the work that auto gives to certain answers, before it turns to sampling.
const (
	sweepShare = 0.75
	boxesShare = 0.25
)

// Certain returns the exact answer or certain bounds, where those come soon. Its Method is empty if
// none was worth trying.
func Certain(m *model.Model, limits work.Limits) work.Answer {
	if !m.Plain || len(m.Events) > 0 {
		return certainly(m, limits)
	}
	if p := sweepable(m, limits); p != nil {
		return sweep(p, 2*max(limits.Precision, work.DefaultPrecision), limits.Share(sweepShare))
	}
	return work.Unknown(work.ErrMemory)
}

func auto(m *model.Model, limits work.Limits) work.Answer {
	certain := Certain(m, limits)
	if certain.Meets(limits.Precision) || limits.Ctx.Err() != nil && certain.Method != "" {
		return certain
	}
	// Certain bounds are worth more than an estimate, unless they are far wider.
	estimate := sample.Estimate(m, limits)
	if certain.Method != "" && certain.Width() <= 2*estimate.Width() && !estimate.Meets(limits.Precision) {
		return certain
	}
	return within(estimate, certain)
}

// within narrows an estimate to certain bounds.
func within(estimate, certain work.Answer) work.Answer {
	lower, upper := max(estimate.BadLower(), certain.BadLower()), min(estimate.BadUpper(), certain.BadUpper())
	if lower > upper {
		return certain // the estimate is the one in twenty that misses
	}
	bad := min(upper, max(lower, estimate.Bad))
	estimate.Good, estimate.Bad, estimate.Below, estimate.Above = 1-bad, bad, upper-bad, bad-lower
	return estimate
}

// sweepable returns the sweep of a plain model without events, or nil if it is too wide to be worth trying.
func sweepable(m *model.Model, limits work.Limits) *diagram.Problem {
	return sweepableNetwork(m.Network(), m.Demand(), limits)
}

func sweepableNetwork(n network.Network, demand int64, limits work.Limits) *diagram.Problem {
	limits.Charge(work.Times(len(n.Arcs), work.OrderCost))
	p, err := diagram.New(n, demand, limits.Memory)
	if err != nil || p.TableWords() > maxTableWords+64*int64(len(n.Arcs)) {
		return nil
	}
	return p
}

// certainly bounds a model that has events or is not plain. It only goes beyond a quick look if
// that shows the bounds to be closing.
func certainly(m *model.Model, limits work.Limits) work.Answer {
	const promising = 0.02
	calm := m.Given(func(model.Hit) bool { return false })
	look := Quick(calm, 1, 0, limits.Share(boxesShare))
	switch {
	case len(m.Events) == 0 && goodEnough(limits.Precision)(look):
		return look
	case look.Width() > promising:
		if len(m.Events) > 0 {
			return work.Unknown(look.Short)
		}
		return look
	case len(m.Events) == 0:
		return work.Narrower(boxes.Solve(m, 0, goodEnough(limits.Precision), limits.Share(boxesShare)), look)
	}
	return overEvents(m, 0, limits.Share(sweepShare), func(m *model.Model, limits work.Limits) work.Answer {
		if m.Plain {
			if p := sweepable(m, limits); p != nil {
				return sweep(p, math.Inf(1), limits)
			}
		}
		return Quick(m, 4, 0, limits)
	})
}

// What a quick look may spend at a depth of 1: some tens of milliseconds.
const (
	quickStates = 1 << 12
	quickSteps  = 1 << 17
	quickBoxes  = 1 << 12
	quickEvents = 1 << 8
)

// Quick returns certain bounds, exact for a small model, from an amount of work that grows with
// the depth.
// With enough above 0, it may stop once the unreliability is known to be above that.
func Quick(m *model.Model, depth, enough float64, limits work.Limits) work.Answer {
	if limits.Precision = 0; len(m.Events) > 0 {
		enough = 0
	}
	return overEvents(m, int(depth*quickEvents), limits, func(m *model.Model, limits work.Limits) work.Answer {
		if m.Plain {
			if p := sweepable(m, limits); p != nil {
				return p.Bound(int(depth*quickStates), enough, limits)
			}
			return work.Unknown(work.ErrMemory)
		}
		if answer := vectors.Solve(m, false, int(depth*quickSteps), limits); answer.Exact() {
			return answer
		}
		return boxes.Solve(m, int(depth*quickBoxes), func(a work.Answer) bool { return enough > 0 && a.BadLower() > enough }, limits)
	})
}
