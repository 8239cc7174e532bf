package service

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/solve"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// Tallied returns the means of a tally for a model of independent days with all its parts: exact if that is soon done,
// and else estimated.
func Tallied(
	m *model.Model,
	rule dispatch.Rule,
	t *simulate.Tally,
	sampleOnly bool,
	limits work.Limits,
) []stats.Figure {
	if !m.Random() || !sampleOnly && !limits.Over() {
		own := limits.Apart(solve.Patient(limits.Share(0.6)).Left())
		if !m.Random() {
			own = limits.Apart(work.Unlimited)
		}
		sums := t.NewSums()
		ok := AddExactly(m, rule, sums, 1, 0, own)
		limits.Charge(own.Spent())
		if ok {
			return sums.Exact()
		}
	}
	if limits.Over() {
		return t.Unknown()
	}
	return sampleTally(m, rule, t, limits)
}

// A PartialTally is that of some regions of a model. Places has the number of each of its quantities in the whole.
type PartialTally struct {
	*simulate.Tally
	Places []int
}

// TalliedByRegion is Tallied for so many quantities that add up over a model's regions, of which those that can be are
// exact.
func TalliedByRegion(
	m *model.Model,
	tallyOf func(*model.Model) PartialTally,
	quantities int,
	sampleOnly bool,
	limits work.Limits,
) []stats.Figure {
	const rule, eagerness = dispatch.MostThenCheapest, 8
	means := slices.Repeat([]stats.Figure{stats.Exactly(0)}, quantities)
	add := func(t PartialTally, figures []stats.Figure) {
		for i, place := range t.Places {
			means[place] = means[place].Plus(figures[i])
		}
	}
	split, proving := m.SplitAtSources(), limits.Share(0.6)
	var sampled []int
	for at := range split.Regions {
		region := split.Model(at)
		t := tallyOf(region)
		sums := t.NewSums()
		own := proving.Apart(proving.Share(eagerness / float64(len(split.Regions)-at+eagerness-1)).Left())
		if !region.Random() {
			own = limits.Apart(work.Unlimited)
		}
		if (!region.Random() || !sampleOnly && !own.Over()) && AddExactly(region, rule, sums, 1, 0, own) {
			add(t, sums.Exact())
		} else {
			sampled = append(sampled, at)
		}
		limits.Charge(own.Spent())
	}
	if len(sampled) > 0 {
		rest := split.Model(sampled...)
		t := tallyOf(rest)
		add(t, sampleTally(rest, rule, t.Tally, limits))
	}
	return means
}

// AddExactly adds every day of a model to some sums, as one of a season and with a total weight. It returns false,
// soon, if that takes more work than is left.
func AddExactly(
	m *model.Model,
	rule dispatch.Rule,
	sums *simulate.Sums,
	weight float64,
	season int,
	limits work.Limits,
) bool {
	day := &simulate.Day{Season: season, Outcomes: make([]dispatch.Outcome, 1)}
	day.AskFor(sums.Tally, m)
	return eachCombination(m, limits, func(m *model.Model, ofEvents float64, limits work.Limits) bool {
		b := newBoxSum(m, rule, limits)
		b.visit = func(outcome dispatch.Outcome, chance float64) {
			day.Outcomes[0] = outcome
			day.Read(b.flow)
			sums.AddWeighted(day, weight*ofEvents*chance)
			limits.Charge(work.Times(len(sums.Values), work.ScanCost))
		}
		return b.promising() && b.overJoint(0, 1)
	})
}

// A tally is sampled until each interval is within tallyPrecision of the most that its quantity can be, or within the
// precision that was asked for. That is judged on a pilot of tallyPilot days.
const (
	tallyPrecision = 0.001
	tallyPilot     = 256
)

func sampleTally(m *model.Model, rule dispatch.Rule, t *simulate.Tally, limits work.Limits) []stats.Figure {
	d, on := newDraws(m, limits), m.Everything()
	first := dispatch.New(m, rule, d.usualCaps(on))
	limits.Charge(first.Work())
	solvers := make([]*planSolver, limits.Workers)
	ownDays := make([]*days.Day, limits.Workers)
	const daysPerTask = 32
	run := func(stream days.Stream, size float64, limits work.Limits) []stats.Moments {
		total := make([]stats.Moments, len(t.Most))
		work.InOrder(
			limits,
			int(math.Ceil(size/daysPerTask)),
			work.Unlimited,
			func(worker, task int, own work.Limits) []stats.Moments {
				if solvers[worker] == nil {
					solvers[worker], ownDays[worker] = &planSolver{draws: d, flow: first.Fork(), on: on}, d.NewDay()
				}
				return solvers[worker].tally(t, d.start(stream, task, ownDays[worker], own), daysPerTask, own)
			},
			func(moments []stats.Moments) bool {
				for i := range moments {
					total[i].Merge(&moments[i])
				}
				return moments != nil
			},
		)
		return total
	}
	precision := cmp.Or(limits.Precision, tallyPrecision)
	size := stats.UnseenAmong(tallyPilot) * tallyPilot / precision
	for i, pilot := range run(days.PilotStream, tallyPilot, limits.Share(0.1)) {
		if t.Most[i] > 0 && pilot.Count() > 0 {
			size = max(size, pilot.Needed(precision*t.Most[i]))
		}
	}
	means := t.Unknown()
	for i, moments := range run(days.TallyStream, min(size, math.MaxInt32), limits) {
		setting := stats.Setting{Most: t.Most[i]}
		if moments.NearlyConstant() || t.Steady == nil || !t.Steady[i] {
			setting.Unseen = stats.UnseenAmong(moments.Count())
		}
		if t.Most[i] > 0 && moments.Count() > 1 {
			means[i] = moments.Interval(setting)
		}
	}
	return means
}

// tally returns the moments of so many of a source's days, or nil if it was stopped.
func (s *planSolver) tally(t *simulate.Tally, source simulate.Source, size int64, limits work.Limits) []stats.Moments {
	s.flow.Resume(s.flow.State())
	s.Work() // what an earlier task left uncharged
	moments := make([]stats.Moments, len(t.Most))
	values := make([]float64, len(t.Most))
	simulation := simulate.New(source, s, 1, simulate.Func(func(day *simulate.Day) {
		clear(values)
		t.Of(day, values)
		for i, value := range values {
			moments[i].Add(value)
		}
	}))
	simulation.AskFor(t, s.Model)
	limits.Charge(work.Times(size*int64(len(values)), work.ChangeCost))
	if !simulation.Run(size, limits) {
		return nil
	}
	return moments
}
