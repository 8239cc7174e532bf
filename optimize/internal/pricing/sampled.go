package pricing

import (
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/days"

	"github.com/surelane/surelane/optimize/internal/descent"
	"github.com/surelane/surelane/optimize/internal/lagrange"
	"github.com/surelane/surelane/optimize/internal/local"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

func (s *solver) start() descent.Point { return descent.PointAt(s.Choices, s.ascent.Shares) }

// The shares of the work that is left for each step in turn. Polishing gets the rest.
const (
	mergedShare = 0.45
	relaxShare  = 0.22
	roundShare  = 0.6
	refineShare = 0.5
	sampleShare = 0.12
	// Among a shortlist of sites local search does more for the work, and the descent gets only shortlistShare.
	shortlistShare = 0.3
)

// nearlyRounded is how far into its schedule a descent starts from a point that is nearly a plan.
const nearlyRounded = 0.35

// thresholds are the shares above which a candidate is built. The penalty leaves a small share to a route that pays
// only on bad days, and most of those are worth building.
var thresholds = []float64{0.15, 0.05, 0.4}

// solveSampled relaxes, rounds and polishes.
func (s *solver) solveSampled() {
	if s.Merged != nil && s.Size() > slowSize {
		s.solveMerged()
		return
	}
	d := descent.New(s.NewCalendar(s.limits.Budget), s.start(), 0, s.limits)
	descending := s.limits
	if !s.whole {
		descending = s.limits.Share(shortlistShare)
	}
	estimate := d.Relax(descending.Share(relaxShare))
	point, before := slices.Clone(d.Point), s.limits.Spent()
	relaxed := point.Shares(s.Choices)
	d.Round(descending.Share(roundShare), 0)
	rounding := s.limits.Spent() - before
	plans := roundings(s.Choices, d.Point.Shares(s.Choices), thresholds...)
	if calendar, sample := s.newSample(plans, relaxed); sample == nil {
		s.leave(plans, d.Loss)
	} else {
		s.polish(sample, slices.Concat(plans, s.seeds()))
		if !s.whole {
			s.resize(sample)
		}
		s.restart(calendar, sample, point, rounding/4)
		s.Tried += sample.Tried
	}
	if len(s.Plans) > 0 && s.whole && !s.Stocked {
		s.Estimate = estimate.Bound(relaxed, s.Shares(s.Plans[0].Plan))
	}
}

// From slowSize parts times goods, the linear programs of the days allow too few steps to start from.
const slowSize = 2000

// solveMerged lets the descent of one merged product choose the sites and the routes to customers. That cannot see
// which plant makes what, so the true products then go on from there, with the routes that their relaxation uses.
func (s *solver) solveMerged() {
	merging := s.limits.Share(mergedShare)
	d := descent.New(s.Merged.NewCalendar(merging.Budget), s.start(), 0, merging)
	d.Relax(merging.Share(1.5 * relaxShare))
	relaxed := d.Point.Shares(s.Merged.Choices)
	d.Round(merging, 0)
	first, ok := s.Merged.Round(d.Point.Shares(s.Merged.Choices), thresholds[0])
	if !ok {
		return
	}
	p := s.Among(func(c int) bool {
		return first.Has(c) || !s.IsSite[c] && s.isOpen(c, first) && (relaxed[c] > 0.15 || !s.ServesOnlySinks(c))
	})
	shares := s.supplement(p, first)
	plans := append(roundings(p.Choices, shares, thresholds[:2]...), first)
	loss := d.Loss
	if s.Size() < slowestSize {
		d = descent.New(p.NewCalendar(s.limits.Budget), descent.PointAt(p.Choices, shares), 1, s.limits)
		d.Round(s.limits.Share(refineShare), nearlyRounded)
		plans = slices.Concat(roundings(p.Choices, d.Point.Shares(p.Choices), thresholds[:2]...), plans[:1])
		loss = d.Loss
	}
	s.leave(plans, loss)
}

// From slowestSize, a day takes so long that the descent of the true products would get only a few.
const slowestSize = 20_000

// isOpen reports whether a plan opens the gate that a candidate needs.
func (s *solver) isOpen(c int, p rules.Plan) bool {
	gate := &s.Gates[s.Within[c]]
	return !slices.ContainsFunc(gate.Minus, p.Has) && (gate.Base > 0 || slices.ContainsFunc(gate.Plus, p.Has))
}

// supplement returns the shares of a plan's candidates, and of those that the relaxation would add to it.
func (s *solver) supplement(p *twostage.Problem, plan rules.Plan) []float64 {
	fixed := *p.Rules
	fixed.Forced = plan
	fixed.Free = slices.DeleteFunc(slices.Clone(p.Free), plan.Has)
	ascent := lagrange.NewAscent(p.Under(&fixed, p.Objective), s.limits.Budget)
	ascent.Run(s.limits.Share(boundShare))
	for _, c := range plan {
		ascent.Shares[c] = 1
	}
	return ascent.Shares
}

// leave gives the answer some plans that no sample has compared, the likeliest first, all with the same rough loss.
func (s *solver) leave(plans []rules.Plan, loss float64) {
	var distinct []rules.Plan
	for _, p := range plans {
		distinct = withPlan(distinct, p)
	}
	for _, p := range distinct[:min(len(distinct), s.keep)] {
		s.Plans = append(s.Plans, local.Rated{Plan: p, Loss: loss})
	}
}

// On fewer than leastDays, local search would fit the plan to the luck of the days.
const leastDays = 128

// newSample returns some days under the first of some plans, or nil if the work allows too few. Their problem keeps to
// the sites, the candidates of the plans and the seeds, and those that have some share in a relaxation.
func (s *solver) newSample(plans []rules.Plan, relaxed []float64) (*twostage.Calendar, *local.Sample) {
	const someShare = 0.03
	plans = slices.Concat(plans, s.seeds())
	if len(plans) == 0 || s.limits.Over() {
		return nil, nil
	}
	held := s.inAny(plans)
	p := s.Among(func(c int) bool { return held[c] || relaxed[c] > someShare || s.IsSite[c] })
	calendar := p.NewCalendar(s.limits.Budget)
	if sample := local.NewSample(calendar, plans[0], s.limits.Share(sampleShare)); sample.Days() >= leastDays {
		s.add(sample.Rated)
		return calendar, sample
	}
	return nil, nil
}

// polish improves the best of some plans.
func (s *solver) polish(sample *local.Sample, plans []rules.Plan) {
	var best *local.Rated
	for _, plan := range plans {
		if r, mayWin := sample.Race(plan, s.limits); mayWin {
			s.add(r)
			if best == nil || r.Loss < best.Loss {
				best = &r
			}
		}
	}
	if best != nil {
		s.tell()
		sample.MoveTo(best.Plan, s.limits)
		sample.Polish(s.limits, s.add)
	}
}

// resize tries the best plan with a site fewer, and with one more.
func (s *solver) resize(sample *local.Sample) {
	for _, grow := range []bool{false, true} {
		for before := math.Inf(1); s.Plans[0].Loss < before && !s.limits.Over(); {
			before = s.Plans[0].Loss
			sample.MoveTo(s.Plans[0].Plan, s.limits)
			sample.Resize(grow, s.limits, s.add)
		}
	}
}

// restart rounds the relaxed point again and again, each time for so long and from sites that are drawn by their
// shares. Local search seldom trades one site and its lanes for another.
func (s *solver) restart(c *twostage.Calendar, sample *local.Sample, relaxed descent.Point, length time.Duration) {
	const patience = 6
	for stream, stalled := 1, 0; stalled < patience && s.limits.Left() > 2*length && !s.limits.Over(); stream++ {
		before := s.Plans[0].Loss
		from := relaxed.Drawn(c.Choices, days.LocalStream.Random(s.limits.Seed, stream))
		d := descent.New(c, from, stream, s.limits)
		d.Round(s.limits.AtMost(length), nearlyRounded)
		s.polish(sample, roundings(c.Choices, d.Point.Shares(c.Choices), thresholds...))
		stalled++
		if s.Plans[0].Loss < before*(1-closedGap) {
			stalled = 0
		}
	}
}
