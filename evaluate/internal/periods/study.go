package periods

import (
	"cmp"
	"math"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/sample"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/solve"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// A Brief says what a study is to find.
type Brief struct {
	// Rule is Most unless the models are priced.
	Rule dispatch.Rule
	// Means asks that the shortfall be as precise as the reliability, and Record for what a history leaves uncertain.
	Means, Record bool
	// SampleOnly forbids exact methods wherever anything is left to chance.
	SampleOnly bool
	bySink     bool // the solver must be a sinkSolver
}

func (b Brief) subject(m *model.Model, limits work.Limits) *subject {
	s := newSubject(m, b.Rule, limits)
	if b.bySink && !s.stocked {
		s.layout = nil
	}
	return s
}

// Check refuses a method that does not serve a sequential model.
func Check(m *model.Model, method string) error {
	switch {
	case method == solve.Auto || method == sample.Name:
		return nil
	case m.Stocked():
		return model.Refusal(
			"the %s method takes each period by itself, and stock carries over from one to the next (use auto or sample)",
			method,
		)
	case m.Periods == 0:
		return model.Refusal(
			"the %s method takes all days to be alike, and here the seasons differ (use auto or sample)",
			method,
		)
	}
	return model.Refusal(
		"the %s method takes the routes to be independent, and a history moves them together (use auto or sample, or leave the history out)",
		method,
	)
}

// Answer is the request's own, for a scenario that may replay a history or hold stock.
func Answer(r solve.Request, s *scenario.Scenario, opts model.Options, limits work.Limits) (work.Answer, error) {
	m, err := r.Compile(s, opts)
	if err != nil {
		return work.Answer{}, err
	}
	limits.Charge(m.SetupWork())
	if !m.Sequential() {
		return r.Solve(m, limits)
	}
	if err := Check(m, r.Method); err != nil {
		return work.Answer{}, err
	}
	return Compare([]*model.Model{m.Serving()}, Brief{SampleOnly: r.Method == sample.Name}, limits).Figures[0].Answer, nil
}

// A Study is the figures of some variants of one network.
type Study struct {
	Figures []Figures

	variants []*model.Model
	round    *round // nil if there was no experiment
}

// recordShare is the most of a study's work that goes to the ranges beyond a history.
const recordShare = 0.25

// Compare returns figures that are exact if that is soon done for every variant, and else estimates from the same
// runs. They are valid however little it may spend.
func Compare(variants []*model.Model, b Brief, limits work.Limits) *Study {
	s := &Study{Figures: make([]Figures, len(variants)), variants: variants}
	forRecords := limits.Apart(limits.Share(recordShare).Left())
	defer func() { limits.Charge(forRecords.Spent()) }()
	if m := variants[0]; b.Record && m.Periods > 0 && m.Stocked() {
		limits = limits.Share(1 - recordShare)
	}
	replays := b.replays(variants, limits)
	var stopped error
	if len(replays) < len(variants) {
		s.round, stopped = try(variants, b, b.diaries, limits)
	}
	for v, m := range variants {
		f := &s.Figures[v]
		var kept diary
		switch {
		case v < len(replays):
			*f, kept = replays[v].figures(), replays[v].diary
		case s.round == nil:
			*f = unknown(m, stopped)
		default:
			*f, kept = s.round.figures(v, m, b.Rule), s.round.diary(v)
			f.Answer.Short = cmp.Or(stopped, f.Answer.Short)
			f.Service.Stopped = cmp.Or(stopped, f.Service.Stopped)
			f.settleForegone(m, limits)
		}
		f.Answer = limits.Stamp(f.Answer)
		if b.Record && m.Periods > 0 && kept.complete() {
			f.Record = kept.record(m, *f, forRecords.Share(2/float64(len(variants)-v+1)))
		}
	}
	return s
}

// replays returns those of the first variants, up to one that has none.
func (b Brief) replays(variants []*model.Model, limits work.Limits) (replays []Replay) {
	patient, ample := solve.Patient(limits.Share(0.5)), limits.Share(0.9)
	for v, m := range variants {
		const eagerness = 3 // the first that fails ends the attempt
		own := patient
		if !m.Drawn() { // a sampled run would take as long
			own = ample
		} else if b.SampleOnly {
			break
		}
		replay, ok := Exact(m, b.Rule, own.Share(eagerness/float64(len(variants)-v+eagerness-1)))
		if !ok {
			break
		}
		if !b.Record {
			replay.diary = nil
		}
		replays = append(replays, replay)
	}
	return replays
}

// settleForegone makes an estimate exact if the network never falls short even without stock, or always does. What
// falls short at its best has nothing left to refill the stock that would help.
func (f *Figures) settleForegone(m *model.Model, limits work.Limits) {
	if f.Answer.Bad > 0 && f.Answer.Good > 0 {
		return
	}
	if a, ok := solve.Foregone(m, limits); ok {
		f.Answer, f.Shortages = a, (&Shortages{Rate: stats.Exactly(0)})
		if a.Bad == 0 {
			f.Service.NeverShort()
		}
	}
}

// Reliability returns by how much variant a meets the demand more often than variant b.
func (s *Study) Reliability(a, b int) stats.Figure {
	apart := work.Lead(s.Figures[a].Answer, s.Figures[b].Answer)
	return s.paired(apart, a, b, failed, func(s Sum) float64 { return s.Open }, 1, 1)
}

// Saving returns by how much variant a has less of a measure than variant b.
func (s *Study) Saving(m simulate.Measure, a, b int) stats.Figure {
	apart := saving(s.Figures[a].Service.Means[m], s.Figures[b].Service.Means[m])
	size := max(m.Most(Worst(s.variants[a])), m.Most(Worst(s.variants[b])))
	width := func(s Sum) float64 { return m.Width(s.Outcome).Upper }
	return s.paired(apart, a, b, meanOf(m), width, size, model.Apart(s.variants[a], s.variants[b]))
}

func saving(mine, theirs stats.Figure) stats.Figure {
	f := theirs.Minus(mine)
	if f.Kind == stats.Exact && math.Abs(f.Value) <= stats.RoundingMargin*max(mine.Value, theirs.Value) {
		return stats.Exactly(0)
	}
	return f
}

// paired returns a lead as the runs that both variants have made give it, if that is narrower than the one given.
func (s *Study) paired(apart stats.Figure, a, b int, of, width measure, size, reach float64) stats.Figure {
	if s.round == nil {
		return apart
	}
	lead := s.round.lead(a, b, of, size, reach).
		Plus(stats.UpTo(width(s.round.mean(b)))).
		Minus(stats.UpTo(width(s.round.mean(a))))
	if lead.HalfWidth() < apart.HalfWidth() {
		return lead
	}
	return apart
}

// ShortagesOf follows a model through its spells, and returns how its shortages come, or nil if there is no work for
// that.
func ShortagesOf(m *model.Model, limits work.Limits) *Shortages {
	const roughly = 0.002 // these figures are read to two digits
	limits.Precision = max(limits.Precision, roughly)
	r, _ := try([]*model.Model{m}, Brief{}, noNotes, limits.Quiet())
	if r == nil {
		return nil
	}
	return r.shortages(0, r.mean(0))
}
