package periods

import (
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/service"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/solve"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// leastInSeason is the fewest periods of a season whose spread can be trusted.
const leastInSeason = 30

// Tallied returns the long-run means of a tally: exact if that is soon done, and else estimated. A tally by sink
// needs a model that is not both plain and stocked.
func Tallied(m *model.Model, b Brief, t *simulate.Tally, limits work.Limits) []stats.Figure {
	b.Record, b.bySink = false, t.BySink
	watch := func(r *run) *simulate.Sums {
		sums := t.NewSums()
		r.watch(sums)
		r.simulation.AskFor(t, m)
		return sums
	}
	sums, exact := t.NewSums(), false
	switch {
	case replays(m):
		_, exact = roundAndRound(b.subject(m, limits), func(r *run) { sums = watch(r) }, limits.Share(0.8))
	case !m.Stocked() && !b.SampleOnly:
		exact = addEveryPeriod(m, b, sums, solve.Patient(limits.Share(0.5)))
	}
	if exact {
		return sums.Exact()
	}
	r, _ := try([]*model.Model{m}, b, func(r *run) notes { return notes{sums: watch(r)} }, limits)
	means := t.Unknown()
	if r == nil {
		return means
	}
	like := r.spread(0, failed)
	for i, most := range t.Most {
		s := spread{start: 2 * like.start * most, missed: min(1, r.missed()/t.Share(i))}
		for _, run := range r.notes {
			s.values = append(s.values, run[0].sums.Values[i]/run[0].sums.Periods/t.Share(i))
		}
		if r.isCommon(0, s) && r.size() >= int64(leastInSeason/t.Share(i)) {
			s.missed = 0
		}
		if most > 0 {
			means[i] = s.figure(most)
		}
	}
	return means
}

// addEveryPeriod adds each different period of a model without stock, and returns false if that takes too long.
func addEveryPeriod(m *model.Model, b Brief, sums *simulate.Sums, limits work.Limits) bool {
	kinds, firsts := kindsOfPeriod(m, limits)
	times := make([]float64, len(firsts))
	for _, kind := range kinds {
		times[kind]++
	}
	shares := m.SeasonShares()
	left := len(shares) * len(firsts)
	for season, share := range shares {
		for kind, period := range firsts {
			const leeway = 3
			then := m.InSeason(season).InPeriod(period)
			if !service.AddExactly(
				then,
				b.Rule,
				sums,
				share*times[kind],
				season,
				limits.Share(leeway/float64(left+leeway-1)),
			) {
				return false
			}
			left--
		}
	}
	return true
}
