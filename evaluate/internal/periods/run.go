package periods

import (
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate/internal/days"
	"github.com/surelane/surelane/evaluate/internal/dispatch"
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/stock"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// A judge says what becomes of one period after another.
type judge interface {
	// Set changes a part's capacities from the next period on.
	Set(part int32, caps []int64)
	// Period runs one, and reports whether the next will be the same if no capacity changes.
	Period() (outcome dispatch.Outcome, steady bool)
	// Fill makes the stocks full, which start empty, and Levels returns what they hold.
	Fill()
	Levels() []int64
	Work() time.Duration
}

// stockless is the judge of a network that carries nothing over.
type stockless struct{ dispatch.Dispatcher }

func (stockless) Fill()           {}
func (stockless) Levels() []int64 { return nil }

func (s stockless) Period() (dispatch.Outcome, bool) {
	defer s.Keep()
	return s.Settle(), true
}

// A subject is a model, ready to be run. It is safe for many goroutines.
type subject struct {
	*days.Calendar
	rule   dispatch.Rule
	layout *stock.Layout // nil without stock
}

func newSubject(m *model.Model, rule dispatch.Rule, limits work.Limits) *subject {
	s := &subject{Calendar: days.NewCalendar(days.NewSpace(m, nil)), rule: rule}
	for _, p := range m.Parts {
		limits.Charge(work.LookupCost + work.Times(len(p.Prob), work.DrawCost))
	}
	if m.Stocked() {
		s.layout = stock.NewLayout(m)
		limits.Charge(work.Times(s.layout.Scanned, work.ScanCost) + work.Times(len(m.Parts), work.PlanCost))
	}
	return s
}

func (s *subject) newJudge(course *days.Course) judge {
	var j judge
	switch {
	case s.layout == nil:
		var caps []int64
		for i := range s.Model.Parts {
			caps = append(caps, course.Caps(int32(i))...)
		}
		return stockless{dispatch.New(s.Model, s.rule, caps)}
	case s.rule == dispatch.Most:
		j = s.layout.NewKeeper()
	default:
		j = s.layout.NewBookkeeper()
	}
	for i := range s.Model.Parts {
		j.Set(int32(i), course.Caps(int32(i)))
	}
	return j
}

// A Sum is the outcomes of some periods added up, or their mean.
type Sum struct {
	dispatch.Outcome
	// Failed counts the periods that fall short, Open those of which no search could tell, and Onsets
	// those that fall short after one that did not.
	Periods, Failed, Open, Onsets float64
}

// count adds some periods that are alike.
func (s *Sum) count(o dispatch.Outcome, periods float64, afterShort bool) {
	switch s.Add(o, periods); {
	case o.Short > 0:
		if s.Failed += periods; !afterShort {
			s.Onsets++
		}
	case o.ShortDoubt > 0:
		s.Open += periods
	}
	s.Periods += periods
}

func (s *Sum) mix(other Sum, weight float64) {
	s.Add(other.Outcome, weight)
	s.Periods, s.Failed = s.Periods+weight*other.Periods, s.Failed+weight*other.Failed
	s.Open, s.Onsets = s.Open+weight*other.Open, s.Onsets+weight*other.Onsets
}

// mean returns the sum for one period. It divides, so that a count of them all comes to 1 exactly.
func (s Sum) mean() Sum {
	for _, x := range []*float64{&s.Short, &s.ShortDoubt, &s.Cost, &s.CostDoubt, &s.Shortage, &s.Failed, &s.Open, &s.Onsets} {
		*x /= s.Periods
	}
	s.Periods = 1
	return s
}

// A stretch is some periods in a row that are alike.
type stretch struct {
	dispatch.Outcome
	first   int // in the history
	periods int64
	demand  int64
	// occurring lists the events that occur. It is valid until the next stretch.
	occurring []int
}

// A run is a subject on its way through one course of periods.
//
// How full the stocks are in the long run is not known at the start. So a run may have a shadow, which
// begins with them empty where the run has them full, and sees the same periods. The truth lies between the
// two, and once their stocks are alike, the start is forgotten and the shadow can go.
type run struct {
	course        *days.Course
	judge, shadow judge
	// sum and shadowSum are for the periods since they were last cleared.
	sum, shadowSum     Sum
	short, shadowShort bool // in the last period
	// watch, if set, sees every stretch.
	watch     func(stretch)
	spares    []int32
	occurring []int
	limits    work.Limits
}

// start begins a run with full stocks, in the given period of the history.
func (s *subject) start(luck uint64, period int, limits work.Limits) *run {
	r := &run{course: s.Course(luck, period), limits: limits}
	r.judge = s.newJudge(r.course)
	r.judge.Fill()
	for _, k := range s.Model.Sinks {
		if k.Spare >= 0 {
			r.spares = append(r.spares, int32(k.Spare))
		}
	}
	limits.Charge(work.StepCost + work.Times(len(s.Model.Parts), work.LookupCost))
	return r
}

// A run looks at its limits after so many stretches, and no stretch is longer than longestStretch.
const (
	checkEvery     = 32
	longestStretch = 1 << 16
)

// play goes through so many periods, and returns false if a limit was reached first.
func (r *run) play(periods int64) bool {
	for stretches := 1; periods > 0; stretches++ {
		periods -= r.step(min(periods, longestStretch))
		if stretches%checkEvery == 0 && periods > 0 {
			if r.charge(checkEvery); r.limits.Over() {
				return false
			}
		}
	}
	r.charge(1)
	return true
}

func (r *run) charge(stretches int) {
	r.limits.Charge(work.Times(stretches, work.PeriodCost) + r.course.Work() + r.judge.Work())
	if r.shadow != nil {
		if r.limits.Charge(r.shadow.Work()); slices.Equal(r.shadow.Levels(), r.judge.Levels()) {
			r.shadow = nil
		}
	}
}

// step runs the period in hand and skips, up to most in all, those that must be like it.
func (r *run) step(most int64) int64 {
	outcome, steady := r.judge.Period()
	shadowed, shadowSteady := outcome, steady
	if r.shadow != nil {
		shadowed, shadowSteady = r.shadow.Period()
	}
	if !steady || !shadowSteady {
		most = 1
	}
	seen := stretch{Outcome: outcome, first: r.course.Period}
	if r.watch != nil {
		r.occurring = r.course.Occurring(r.occurring[:0])
		seen.demand, seen.occurring = r.demand(), r.occurring
	}
	periods, changed := r.course.Advance(most)
	for _, i := range changed {
		caps := r.course.Caps(i)
		if r.judge.Set(i, caps); r.shadow != nil {
			r.shadow.Set(i, caps)
		}
	}
	r.sum.count(outcome, float64(periods), r.short)
	r.shadowSum.count(shadowed, float64(periods), r.shadowShort)
	if r.short, r.shadowShort = outcome.Short > 0, shadowed.Short > 0; r.watch != nil {
		seen.periods = periods
		r.watch(seen)
	}
	return periods
}

// demand returns that of the period in hand.
func (r *run) demand() int64 {
	demand := r.course.Model.Demand()
	for _, i := range r.spares {
		demand -= r.course.Caps(i)[0]
	}
	return demand
}

// A sampled run is one whose first periods, one in warmUp of those that count, are left out.
const warmUp = 8

// A sighting is what one sampled run gives: the means that began with full stocks and with empty ones.
type sighting [2]Sum

// sight makes the run of a given number, and counts so many periods of it. It returns false if a limit was reached.
func (s *subject) sight(number int, periods int64, watch func(stretch), limits work.Limits) (sighting, bool) {
	random := days.RunStream.Random(limits.Seed, number)
	r, ignored := s.start(random.Uint64(), random.IntN(max(1, s.Model.Periods)), limits), int64(1)
	if s.layout != nil {
		r.shadow, ignored = s.newJudge(r.course), periods/warmUp+1
	}
	if !r.play(ignored) {
		return sighting{}, false
	}
	r.sum, r.shadowSum, r.watch = Sum{}, Sum{}, watch
	ok := r.play(periods)
	return sighting{r.sum.mean(), r.shadowSum.mean()}, ok
}

func (s sighting) middle() (mean Sum) {
	mean.mix(s[0], 0.5)
	mean.mix(s[1], 0.5)
	return mean
}

// Glimpse returns a model's mean over so many periods of one run, which is the same for all its variants, and
// which no trial uses. It is of no use if the limits were reached.
func Glimpse(m *model.Model, rule dispatch.Rule, periods int64, limits work.Limits) Sum {
	seen, _ := newSubject(m, rule, limits).sight(0, periods, nil, limits)
	return seen.middle()
}
