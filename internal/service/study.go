package service

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/boxes"
	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/solve"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// Figures are the means of one plan, fit to publish.
type Figures struct {
	simulate.Means
	// Reliability is what the same days say of it, which may be nothing.
	Reliability work.Answer
	// Stopped is why the intervals are wider than was asked: one of the errors of package work, or nil.
	Stopped error
}

// Unknown returns the figures of a model with the given worst day, for which there was no work or time.
func Unknown(worst dispatch.Ceiling, why error) Figures {
	return Figures{Means: simulate.UnknownMeans(worst), Reliability: work.Unknown(why), Stopped: why}
}

// A Study is the figures of some plans.
type Study struct {
	Figures []Figures

	rule    dispatch.Rule
	exact   []Mean   // of the regions that have one under every plan
	records []record // of the others together; nil if there are none
	worst   dispatch.Ceiling
	// neverShort marks the plans that meet the demand of those others even with everything at its worst.
	neverShort []bool
	// carries has, by feature, the most flow that its parts can carry, as a share of the highest demand.
	carries []float64
	plans   []model.Set
	forced  float64 // the share of the days that were drawn from disruptions
	same    []key   // plans with the same one do not differ in those others
}

// Study returns figures that owe nothing to the days on which the plans were chosen. They are valid however
// little it may spend.
func (r *Rater) Study(plans []model.Set, limits work.Limits) *Study {
	s := &Study{
		rule:    r.rule,
		plans:   plans,
		exact:   slices.Repeat([]Mean{noDemand}, len(plans)),
		Figures: make([]Figures, len(plans)),
		same:    make([]key, len(plans)),

		neverShort: make([]bool, len(plans)),
	}
	keys := make([][]key, len(plans))
	for j, on := range plans {
		keys[j] = r.keys(on, nil)
	}
	var sampled []int
	proving := solve.Patient(limits.Share(0.5))
	for at := range r.regions {
		const eagerness = 8 // most regions need far less than their share
		means := r.prove(at, plans, keys, proving.Share(eagerness/float64(len(r.regions)-at+eagerness-1)))
		for j, mean := range means {
			s.exact[j].join(mean)
		}
		if means == nil {
			sampled = append(sampled, at)
			for j := range plans {
				s.same[j].flip(keys[j][at])
			}
		}
	}
	var stopped error
	if len(sampled) > 0 {
		stopped = s.sample(r.split.Model(sampled...), plans, r.model.MeanDemand(), limits)
	}
	independent := r.Independent()
	for j := range plans {
		s.Figures[j] = s.figures(j, stopped)
		if independent {
			s.Figures[j].Reliability = s.reliability(j)
		}
	}
	return s
}

// prove returns a region's exact mean under every plan, or nil.
func (r *Rater) prove(region int, plans []model.Set, keys [][]key, limits work.Limits) []*Mean {
	means := make([]*Mean, len(plans))
	for j, on := range plans {
		k := keys[j][region]
		means[j] = r.known[k]
		if means[j] != nil && !means[j].Estimated {
			continue
		}
		const eagerness = 3 // the first that fails ends the attempt
		means[j] = r.exact(region, on, limits.Share(eagerness/float64(len(plans)-j+eagerness-1)))
		if means[j] == nil {
			return nil
		}
		if r.known[k] == nil { // a score that was given must not change
			r.known[k] = means[j]
		}
	}
	return means
}

// Without a precision, sampling aims at the fill rate's half-width that work.Goal gives but not below finestFill,
// and at a half-width of costPrecision of the cost of a day. Beside a cost, a fill rate may be so many times coarser.
const (
	finestFill    = 1e-5
	coarser       = 5
	costPrecision = 0.001
)

// An estimator has at least leastFreshDays days, and remembers at most mostFigures of them for all its plans.
const (
	leastFreshDays = 1 << 12
	mostFigures    = 1 << 23
)

// sample fills in the records. A pilot fixes the number of days and is then thrown away, so the days that
// count are never looked at to decide when to stop.
func (s *Study) sample(m *model.Model, plans []model.Set, demand float64, limits work.Limits) (stopped error) {
	s.worst = dispatch.Worst(m)
	s.records = make([]record, len(plans))
	s.carries = carries(m)
	if limits.Over() && len(plans) == 1 {
		return limits.Err()
	}
	t := newEstimator(m, s.rule, plans, limits)
	s.worst = t.worst
	defer func() {
		if s.records[0].days() == 0 && len(plans) > 1 {
			s.records = t.runAnyway(limits)
		}
	}()
	pilot := t.run(days.PilotStream, leastFreshDays/2, limits.Share(0.03))
	s.findNeverShort(t.Model, pilot, limits.Share(0.03))
	t.seekDisruptions(s.lossScales(pilot, demand, limits.Precision), limits.Share(0.05))
	s.forced = t.forced
	// The second pilot has the disruptions among its days. It is longer where more days will rest on it.
	length := min(2*leastFreshDays, max(leastFreshDays/2, s.daysNeeded(pilot, demand, limits.Precision)/8))
	size := s.daysNeeded(t.run(days.PilotStream, length, limits.Share(0.1)), demand, limits.Precision)
	most := float64(math.MaxInt32)
	if len(plans) > 1 {
		const bytesEach = 32 // with the slack of a growing slice
		most = max(1, float64(min(mostFigures, limits.Memory/bytesEach)/int64(len(plans))))
	}
	s.records = t.run(days.FreshStream, min(size, most), limits)
	switch {
	case s.records[0].days() < min(size, most):
		if stopped = limits.Err(); stopped == nil {
			stopped = work.ErrWork
		}
	case size > most:
		stopped = work.ErrMemory
	}
	return stopped
}

// findNeverShort tries the worst day of each plan that has not fallen short in a pilot. Without that proof, the
// intervals of a network with a spot market would allow for shortages that cannot happen.
func (s *Study) findNeverShort(m *model.Model, pilot []record, limits work.Limits) {
	for j, on := range s.plans {
		if seen := pilot[j].sum; s.rule == dispatch.Cheapest || seen.Short+seen.ShortWidth > 0 || limits.Over() {
			continue
		}
		answer, isForegone := solve.Foregone(m.Select(on), limits)
		s.neverShort[j] = isForegone && answer.Bad == 0
	}
}

// ceiling returns figures that no day exceeds under a plan.
func (s *Study) ceiling(plan int) dispatch.Ceiling {
	worst := s.worst
	if s.neverShort[plan] {
		worst.Short, worst.Shortage, worst.Cost = 0, 0, worst.Transport+worst.Lateness
	}
	return worst
}

// seldomFails reports whether a plan may fall short, and has done so on too few days to show how that goes.
func (s *Study) seldomFails(plan int, r *record) bool {
	return !s.neverShort[plan] && r.failures.Hits < stats.Few
}

// lossScales returns, for each plan, the scale of its losses.
func (s *Study) lossScales(pilot []record, demand, precision float64) []lossScale {
	lossScales := make([]lossScale, len(pilot))
	for j := range pilot {
		p := &pilot[j]
		deviation := dispatch.Outcome{
			Short: p.moments[simulate.Shortfall].Deviation(),
			Cost:  p.moments[simulate.Cost].Deviation(),
		}
		lossScales[j] = newLossScale(deviation, s.goals(j, p, demand, precision), s.worst)
	}
	return lossScales
}

// daysNeeded returns how many days like those of a pilot meet every plan's goals.
func (s *Study) daysNeeded(pilot []record, demand, precision float64) float64 {
	size := float64(leastFreshDays)
	for j := range pilot {
		p := &pilot[j]
		if p.days() == 0 {
			return math.Inf(1)
		}
		needed := func(m *stats.Moments, goal, most float64) float64 {
			if most == 0 {
				return 0
			}
			days := m.Needed(goal)
			if m.NearlyConstant() || s.seldomFails(j, p) {
				// Once enough days have failed, the allowance for unseen ones lapses.
				untilCommon := 2 * stats.Few * m.Count() / float64(p.failures.Hits)
				if m.NearlyConstant() {
					untilCommon = math.Inf(1)
				}
				days += min(untilCommon, most/goal*stats.UnseenAmong(m.Count())*m.Count()/(1-s.forced))
			}
			return days
		}
		goals, worst := s.goals(j, p, demand, precision), s.ceiling(j)
		size = max(size, needed(&p.moments[simulate.Shortfall], goals.Short, worst.Short))
		if s.rule != dispatch.Most {
			lateGoal := cmp.Or(precision, simulate.OnTimePrecision) * demand
			size = max(size, needed(&p.moments[simulate.Cost], goals.Cost, worst.Cost))
			size = max(size, needed(&p.moments[simulate.Late], lateGoal, worst.Late))
		}
	}
	return size
}

// goals returns the half-widths that are good enough for a plan's shortfall and cost. That of the cost is 0
// under the rule Most.
func (s *Study) goals(plan int, r *record, demand, precision float64) (goals dispatch.Outcome) {
	mean := s.exact[plan].Outcome
	if r.days() > 0 {
		mean.Add(r.sum.Outcome, 1/r.days())
	}
	share := work.Goal(precision, mean.Short/demand)
	if precision == 0 {
		share = max(share, finestFill)
		if s.rule != dispatch.Most {
			share = min(work.DefaultPrecision, coarser*share)
		}
	}
	goals.Short = share * demand
	if s.rule != dispatch.Most {
		const ofWorst = 1e-3 // for a network whose usual day costs nothing
		goals.Cost = cmp.Or(precision, costPrecision) * max(mean.Cost, ofWorst*s.worst.Cost)
	}
	return goals
}

// interval returns the mean of a quantity that lies between least and most. Where nearly all days were alike, or
// with rare, it allows for days that never came up, which may go a share of the way to either end.
func (s *Study) interval(m *stats.Moments, least, most float64, rare bool, reach float64) stats.Figure {
	setting := stats.Setting{Least: least, Most: most}
	if rare || m.NearlyConstant() {
		setting.Unseen = reach * stats.UnseenAmong((1-s.forced)*m.Count())
	}
	return m.Interval(setting)
}

func (s *Study) figures(plan int, stopped error) Figures {
	f := Figures{Means: simulate.ExactMeans(s.exact[plan].Outcome), Stopped: stopped, Reliability: work.Unknown(nil)}
	if s.records != nil {
		r := &s.records[plan]
		for _, m := range simulate.Under(s.rule, s.worst) {
			rare := m.DominatedByFailures() && s.seldomFails(plan, r)
			f.Means[m] = f.Means[m].Plus(s.interval(&r.moments[m], 0, m.Most(s.ceiling(plan)), rare, 1))
		}
	}
	if f.AddWidth(s.undecided(plan)) && f.Stopped == nil {
		f.Stopped = work.ErrEffort
	}
	return f
}

// undecided returns the means of what searches left undecided.
func (s *Study) undecided(plan int) dispatch.Outcome {
	undecided := s.exact[plan].Outcome
	if s.records != nil && s.records[plan].days() > 0 {
		undecided.Add(s.records[plan].sum.Outcome, 1/s.records[plan].days())
	}
	return undecided
}

// Lead returns by how much plan a does better than plan b on the average day: in units of flow short under
// the rule Most, and else in cost. Only the days on which the two differ add to its width.
func (s *Study) Lead(a, b int) stats.Figure {
	m := comparedBy(s.rule)
	mine, theirs := m.Of(s.exact[a].Outcome), m.Of(s.exact[b].Outcome)
	lead := stats.Exactly(theirs - mine)
	if math.Abs(theirs-mine) <= stats.RoundingMargin*max(mine, theirs) {
		lead = stats.Exactly(0)
	}
	if s.records != nil && s.same[a] != s.same[b] {
		var gaps stats.Moments
		for day, figure := range s.records[a].daily {
			gaps.Add(s.records[b].daily[day] - figure)
		}
		most := max(m.Most(s.ceiling(a)), m.Most(s.ceiling(b)))
		lead = lead.Plus(s.interval(&gaps, -most, most, false, s.apart(a, b)))
	}
	return lead.Plus(m.Width(s.undecided(b))).Minus(m.Width(s.undecided(a)))
}

// carries returns, by feature, the most flow that its parts can carry, as a share of the highest demand.
func carries(m *model.Model) []float64 {
	shares := make([]float64, m.Features)
	for _, p := range m.Parts {
		for dim := 0; p.Feature >= 0 && dim < p.Dims; dim++ {
			shares[p.Feature] += float64(p.Most(dim)) / float64(slices.Min(p.Weight)) / float64(max(1, m.Demand()))
		}
	}
	return shares
}

// apart returns the largest share of a day's demand that two plans can treat differently.
func (s *Study) apart(a, b int) (share float64) {
	for f := range s.plans[a].Differences(s.plans[b]) {
		share += s.carries[f]
	}
	return min(1, share)
}

// reliability returns a plan's chance of meeting the demand, if the regions are independent.
func (s *Study) reliability(plan int) work.Answer {
	known := s.exact[plan].Reliability()
	known.Method = boxes.Name
	switch {
	case s.records == nil || s.neverShort[plan]:
		return known
	case !known.Exact() || s.records[plan].failures.Samples == 0:
		return work.Unknown(nil)
	case known.Good == 0:
		return known
	}
	a := s.records[plan].failures.Answer()
	a.Good, a.Bad, a.Below, a.Above = known.Good*a.Good, known.Bad+known.Good*a.Bad, known.Good*a.Below, known.Good*a.Above
	return a
}

// Better returns a reliability that was worked out by itself, or the figures' own if that says clearly more.
func (f Figures) Better(a work.Answer, precision float64) work.Answer {
	const clearly = 0.7 // so that the choice rests on the number of days, and not on chance
	own := f.Reliability
	if a.Meets(precision) || own.Width() >= clearly*a.Width() {
		return a
	}
	if !own.Meets(precision) {
		own.Short = cmp.Or(a.Short, work.ErrWork)
	}
	return own
}

// Of returns the figures of a model with all its parts.
func Of(m *model.Model, rule dispatch.Rule, sampleOnly bool, limits work.Limits) Figures {
	plans := []model.Set{m.Everything()}
	r := NewRater(m, rule, sampleOnly, limits)
	if rule == dispatch.Most || sampleOnly || !m.Plain {
		return r.Study(plans, limits).Figures[0]
	}
	f := r.Study(plans, limits.Share(0.8)).Figures[0]
	if f.Means[simulate.Shortfall].Kind != stats.Exact { // a sweep may still reach the shortfall, though it knows no costs
		if short, ok := r.under(dispatch.Most).exactShort(plans[0], solve.Patient(limits)); ok {
			f.Means[simulate.Shortfall] = stats.Exactly(short)
		}
	}
	return f
}

func (r *Rater) exactShort(on model.Set, limits work.Limits) (short float64, ok bool) {
	for at := range r.regions {
		mean := r.exact(at, on, limits)
		if mean == nil {
			return 0, false
		}
		short += mean.Short
	}
	return short, true
}
