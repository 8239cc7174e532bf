package periods

import (
	"math"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/sample"
	"github.com/surelane/surelane/internal/service"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// Figures are those of one network in the long run, fit to publish.
type Figures struct {
	Answer  work.Answer
	Service service.Figures
	// Shortages is nil if it is not known, and Record unless the brief asks for it and there is a history.
	Shortages *Shortages
	Record    *Record
}

// Shortages are the spells of periods that fall short.
type Shortages struct {
	// Rate is how many begin in a period.
	Rate stats.Figure
	// Length is how many periods one lasts on average. It is nil if none was seen to begin.
	Length *stats.Figure
}

// Worst returns figures that no period exceeds, with every stock refilled in it.
func Worst(m *model.Model) dispatch.Ceiling {
	worst := dispatch.Worst(m)
	if m.Stocked() {
		wide, _ := m.WithStockrooms()
		worst.Transport = dispatch.Worst(wide).Transport
		worst.Cost = worst.Transport + worst.Shortage + worst.Lateness
	}
	return worst
}

// unknown returns the figures of a model for which there was no work.
func unknown(m *model.Model, why error) Figures {
	f := Figures{Answer: work.Unknown(why), Service: service.Unknown(Worst(m), why)}
	f.Answer.Method = sample.Name
	return f
}

// Answer returns the reliability of an exact mean.
func (s Sum) Answer() work.Answer {
	a := work.Between(max(0, 1-s.Failed-s.Open), s.Failed, s.Open)
	a.Method = Name
	if s.Open > 0 {
		a.Short = work.ErrEffort
	}
	return a
}

func (r Replay) figures() Figures {
	f := Figures{Answer: r.Answer(), Service: service.Figures{Means: simulate.ExactMeans(r.Outcome)}}
	f.addWidth(r.Sum)
	if r.ordered && r.Open == 0 {
		f.Shortages = (&Shortages{Rate: stats.Exactly(r.Onsets)})
		if r.Onsets > 0 {
			f.Shortages.Length = new(stats.Exactly(r.Failed / r.Onsets))
		}
	}
	return f
}

// addWidth widens the means by what searches left undecided.
func (f *Figures) addWidth(mean Sum) {
	if f.Service.AddWidth(mean.Outcome) {
		f.Service.Stopped = work.ErrEffort
	}
}

// A kind of period that no run has met is taken to have up to unseenCauses, which limits what it can lose. More things
// that are each too rare to be seen add next to nothing together.
const unseenCauses = 3

func (r *round) figures(variant int, m *model.Model, rule dispatch.Rule) Figures {
	mean, worst := r.mean(variant), Worst(m)
	bad := r.spread(variant, failed).figure(1).Plus(stats.UpTo(mean.Open)).Between(0, 1)
	f := Figures{Answer: work.Failing(bad)}
	f.Answer.Samples = r.size()
	f.Answer.Method = sample.Name
	reach := m.LargestLosses(unseenCauses)
	for _, m := range simulate.Under(rule, worst) {
		s := r.spread(variant, meanOf(m))
		s.missed *= reach
		f.Service.Means[m] = s.figure(m.Most(worst))
	}
	f.addWidth(mean)
	if mean.Open > bad.HalfWidth() {
		f.Answer.Short = work.ErrEffort
	}
	f.Shortages = r.shortages(variant, mean)
	return f
}

func (r *round) shortages(variant int, mean Sum) *Shortages {
	begun, lasted := r.spread(variant, onsets), r.spread(variant, failed)
	begun.missed = min(1, unseen/float64(r.size()))
	s := &Shortages{Rate: begun.figure(1).Plus(stats.UpTo(mean.Open))}
	if mean.Onsets == 0 {
		return s
	}
	// The ratio's error is that of the periods short less what their onsets would lead one to expect. A few
	// shortages may happen to be alike, so each side also allows for one more of twice the length, or of none.
	length := mean.Failed / mean.Onsets
	for run, x := range begun.values {
		lasted.values[run] -= length * x
	}
	count := mean.Onsets * float64(r.size())
	margin := (lasted.margin()+mean.Open)/mean.Onsets + length/count
	s.Length = new(stats.Estimate(length, length-margin, length+margin+unseen*r.longest/count).Between(1, math.Inf(1)))
	return s
}
