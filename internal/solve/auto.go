package solve

import (
	"time"

	"github.com/surelane/surelane/internal/boxes"
	"github.com/surelane/surelane/internal/diagram"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/oracle"
	"github.com/surelane/surelane/internal/sample"
	"github.com/surelane/surelane/internal/work"
)

// A prover looks for guaranteed answers to one model. An answer's Method is empty if nothing was worth trying.
type prover interface {
	// soon returns what a modest amount of work gives.
	soon(limits work.Limits) work.Answer
	// further goes on where sampling would take long, and may use all the work that is left.
	further(limits work.Limits) work.Answer
}

func proverFor(m *model.Model) prover {
	switch {
	case !m.Plain:
		return goodsProver{m}
	case len(m.Events) > 0:
		return &eventProver{model: m}
	}
	return &sweepProver{model: m.RoundDemand()}
}

// Certain returns the exact answer or guaranteed bounds, where those come soon. Its Method is empty if
// none was worth trying.
func Certain(m *model.Model, limits work.Limits) work.Answer { return certain(m, proverFor(m), limits) }

func certain(m *model.Model, p prover, limits work.Limits) work.Answer {
	answer := p.soon(limits)
	if !answer.Exact() {
		if foregone, ok := Foregone(m, limits); ok {
			return foregone
		}
	}
	return answer
}

// Foregone returns the exact answer of a model whose days all fail or all succeed: one box holds them all.
func Foregone(m *model.Model, limits work.Limits) (work.Answer, bool) {
	answer, ok := oracle.Foregone(m, limits)
	answer.Method = boxes.Name
	return answer, ok
}

// Certain bounds are tried for again if sampling would take more than slowSampling.
const slowSampling = 1500 * time.Millisecond

func auto(m *model.Model, limits work.Limits) work.Answer {
	return AtLeastAGlance(m, cheapestFirst(m, limits), glanceWork, limits)
}

// glanceWork is too little for anyone to wait for.
const glanceWork = 20 * time.Millisecond

// AtLeastAGlance returns the answer, or a rough estimate if the clock has stopped the run before it said anything.
func AtLeastAGlance(m *model.Model, a work.Answer, allowance time.Duration, limits work.Limits) work.Answer {
	const vague = 0.25
	if a.Width() > vague && limits.Stopped() {
		return Within(sample.Glance(m, allowance, limits), a)
	}
	return a
}

func cheapestFirst(m *model.Model, limits work.Limits) work.Answer {
	p := proverFor(m)
	bounds := certain(m, p, limits.Share(0.75))
	if bounds.Meets(limits.Precision) || limits.Stopped() {
		return bounds
	}
	estimator := sample.Prepare(m, limits)
	if forecast := estimator.Forecast(); forecast > slowSampling {
		bounds = work.Narrower(bounds, p.further(limits.Share(0.6).AtMost(forecast/2)))
		if bounds.Meets(limits.Precision) {
			return bounds
		}
	}
	// Certain bounds are worth more than an estimate, unless they are far wider.
	estimate := estimator.Estimate(limits)
	if bounds.Method != "" && bounds.Width() <= 2*estimate.Width() && !estimate.Meets(limits.Precision) {
		return bounds
	}
	return Within(estimate, bounds)
}

// Within narrows an estimate to guaranteed bounds.
func Within(estimate, certain work.Answer) work.Answer {
	if !estimate.Estimated {
		return work.Narrower(certain, estimate)
	}
	if certain.BadLower() <= estimate.BadLower() && estimate.BadUpper() <= certain.BadUpper() {
		return estimate
	}
	lower := max(estimate.BadLower(), certain.BadLower())
	upper := min(estimate.BadUpper(), certain.BadUpper())
	if lower >= upper {
		return certain // the estimate is the one in twenty that misses
	}
	bad := min(upper, max(lower, estimate.Bad))
	estimate.Good = 1 - bad
	estimate.Bad = bad
	estimate.Below = upper - bad
	estimate.Above = bad - lower
	return estimate
}

// An exact answer is worth up to usualPatience of work, a second or two on two cores, where an estimate
// would take a tenth of that. A budget well above the usual one, with no precision, asks for more patience.
const (
	usualPatience = 5 * time.Second
)

// Patient returns the limits for an attempt at an exact answer that sampling can stand in for.
func Patient(limits work.Limits) work.Limits {
	if limits.Precision > 0 {
		return limits.AtMost(usualPatience)
	}
	return limits.AtMost(usualPatience + max(0, limits.Left()-work.Usual)/2)
}

// A sweepProver serves a plain model without events.
type sweepProver struct {
	model   *model.Model
	problem *diagram.Problem // nil if the network is too wide
}

func (p *sweepProver) soon(limits work.Limits) work.Answer {
	if err := limits.Err(); err != nil {
		return work.Unknown(err)
	}
	p.problem = sweepable(p.model, limits)
	if p.problem == nil {
		return work.Unknown(work.ErrMemory)
	}
	return p.problem.Attempt(Patient(limits))
}

func (p *sweepProver) further(limits work.Limits) work.Answer {
	const firstStates, finer = 256, 10 // bounds close so fast that a digit more costs little
	if p.problem == nil {
		return work.Unknown(work.ErrMemory)
	}
	p.problem.Bound(firstStates, 0, limits)
	return p.problem.Tighten(func(a work.Answer) bool {
		return a.Width() <= 2*limits.Precision || a.Width() <= 2*work.Goal(0, a.Bad)/finer && limits.Precision == 0
	}, 2*max(limits.Precision, work.DefaultPrecision), limits)
}

// An eventProver serves a plain model with events, by a sweep for each combination that matters.
type eventProver struct {
	model  *model.Model
	sweeps bool // the network can be swept
}

func (p *eventProver) soon(limits work.Limits) work.Answer {
	const leastSweeps = 2
	patient, start := Patient(limits), limits.Spent()
	calm := &sweepProver{model: p.model.Given(func(model.Hit) bool { return false }).RoundDemand()}
	exact := calm.soon(patient.Share(1.0 / leastSweeps)).Exact()
	p.sweeps = calm.problem != nil
	if !exact {
		return work.Unknown(work.ErrWork)
	}
	// Small sweeps keep one core busy, so they get half the patience.
	sweeps := int(patient.Left() / 2 / (limits.Spent() - start + 1))
	if sweeps < len(p.model.Events) {
		return work.Unknown(work.ErrWork)
	}
	return p.overEvents(max(leastSweeps, sweeps), limits)
}

func (p *eventProver) further(limits work.Limits) work.Answer {
	if !p.sweeps {
		return work.Unknown(work.ErrMemory)
	}
	return p.overEvents(0, limits)
}

func (p *eventProver) overEvents(sweeps int, limits work.Limits) work.Answer {
	return overEvents(p.model, sweeps, limits, func(m *model.Model, limits work.Limits) work.Answer {
		if problem := sweepable(m, limits); problem != nil {
			return sweep(problem, limits)
		}
		return work.Unknown(work.ErrMemory)
	})
}

// A goodsProver serves a model that is not plain. It only goes beyond a quick look if that shows the
// bounds to be closing.
type goodsProver struct{ model *model.Model }

func (p goodsProver) soon(limits work.Limits) work.Answer {
	const promising, boxesShare = 0.02, 1.0 / 3
	m := p.model
	if components := m.Components(); components != nil {
		limits.Precision /= float64(len(components))
		return together(components, limits.Share(2*boxesShare), func(c *model.Model, own work.Limits) work.Answer {
			return goodsProver{c}.soon(own)
		})
	}
	look := Quick(m.Given(func(model.Hit) bool { return false }), 1, 0, limits.Share(boxesShare))
	switch {
	case len(m.Events) > 0 && look.Width() > promising:
		return work.Unknown(look.Short)
	case len(m.Events) > 0:
		return overEvents(
			m,
			0,
			limits,
			func(m *model.Model, limits work.Limits) work.Answer { return Quick(m, 4, 0, limits) },
		)
	case goodEnough(limits.Precision)(look) || look.Width() > promising:
		return look
	}
	return work.Narrower(boxes.Solve(m, 0, goodEnough(limits.Precision), limits.Share(boxesShare)), look)
}

func (goodsProver) further(work.Limits) work.Answer { return work.Unknown(work.ErrWork) }
