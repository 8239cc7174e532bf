package periods

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// A round is some independent runs of one length, each made by every variant.
type round struct {
	periods int64           // that count in each run
	seen    [][]replication // by run and variant
	notes   [][]notes       // likewise
	longest float64         // of the variants' kinds of spell
	// independent says that the periods owe nothing to each other, and differ only by their seasons.
	independent bool
}

// A round has fewRuns runs, and up to mostRuns once each can be as long as spellsInARun of the longest spells. One
// that is cut short still counts if it has leastRuns.
const (
	fewRuns      = 8
	mostRuns     = 32
	leastRuns    = 4
	spellsInARun = 256
)

// The first round has firstPeriods in each run. Each later one is at most growth times as large.
const (
	firstPeriods = 32
	growth       = 32
	mostPeriods  = 1 << 40
)

// An experiment estimates the figures of some variants.
type experiment struct {
	Brief
	takeNotes noteTaker
	subjects  []*subject
	runs      int
	next      int // the number of the next run
}

// try makes ever longer rounds until one is precise enough, and returns the best, or nil if there was no work for any.
// It also returns why it ended short of that. Each round is planned from the last and then stands alone.
func try(variants []*model.Model, b Brief, takeNotes noteTaker, limits work.Limits) (best *round, stopped error) {
	t := &experiment{Brief: b, takeNotes: takeNotes, runs: fewRuns, next: 1}
	for _, m := range variants {
		if err := limits.Err(); err != nil {
			return nil, err
		}
		t.subjects = append(t.subjects, b.subject(m, limits))
	}
	year := int64(variants[0].ShortestRun())
	periods := int64(firstPeriods)
	if m := variants[0]; m.SeasonsShuffled() { // whose days are slow, and whose short runs hold the whole year
		periods = min(periods, year)
	}
	for {
		start := limits.Spent()
		r := t.round(periods, limits)
		if len(r.seen) >= leastRuns && (best == nil || r.size() >= best.size()) {
			best = r
		}
		if len(r.seen) < t.runs {
			return best, cmp.Or(limits.Err(), work.ErrWork)
		}
		limits.Tell(r.figures(0, variants[0], b.Rule).Answer)
		widthRatio := t.widthRatio(r, limits.Precision)
		if periods < year { // a part of the year says little of the whole
			widthRatio = max(widthRatio, math.Sqrt(2*float64(year)/float64(periods)))
		}
		if widthRatio <= 1 {
			return r, nil
		}
		const caution, reserve, worthwhile = 1.3, 0.9, 1.5
		affordable := reserve * float64(limits.Left()) / float64(limits.Spent()-start+1)
		longer := max(2, caution*widthRatio*widthRatio)
		longer = min(longer, affordable)
		if longer > growth { // the round after the next is to be the last
			longer = min(growth, max(2, longer/growth*2))
		}
		if longer < worthwhile || periods >= mostPeriods {
			return r, work.ErrWork
		}
		all := longer * float64(r.size())
		t.runs = int(min(mostRuns, max(fewRuns, all/(spellsInARun*r.longest))))
		periods = variants[0].WholeRounds(int64(all) / int64(t.runs))
	}
}

func (r *round) size() int64 { return int64(len(r.seen)) * r.periods }

// round makes the runs that the limits allow.
func (t *experiment) round(periods int64, limits work.Limits) *round {
	type outcome struct {
		replication
		notes
		ok bool
	}
	r, n, first := &round{periods: periods}, len(t.subjects), t.next
	for _, s := range t.subjects {
		r.longest = max(r.longest, s.Longest)
	}
	r.independent = !slices.ContainsFunc(t.subjects, func(s *subject) bool {
		return !s.Model.SeasonsShuffled() || s.Model.HasSpells() || s.Model.Periods > 0
	})
	t.next += t.runs
	var seen []replication
	var noted []notes
	work.InOrder(
		limits,
		t.runs*n,
		limits.Left()/leastRuns+time.Microsecond,
		func(_, i int, own work.Limits) (o outcome) {
			o.replication, o.notes, o.ok = t.subjects[i%n].replicate(
				first+i/n,
				spanOf(periods, r.longest),
				t.takeNotes,
				own,
			)
			return o
		},
		func(o outcome) bool {
			seen = append(seen, o.replication)
			noted = append(noted, o.notes)
			if o.ok && len(seen) == n {
				r.seen, r.notes, seen, noted = append(r.seen, seen), append(r.notes, noted), nil, nil
			}
			return o.ok
		},
	)
	return r
}

// Without a precision, an experiment aims at what work.Goal gives but not below finest, and at costPrecision of the
// cost of a period.
const (
	finest        = 1e-6
	costPrecision = 0.001
)

// widthRatio returns how many times as wide as it should be the worst of a round's intervals is, what no search
// could decide aside. Runs that hold few of the longest spells are not trusted, whatever they say.
func (t *experiment) widthRatio(r *round, precision float64) float64 {
	const leastSpells = 4
	worst := math.Sqrt(leastSpells * r.longest / float64(r.periods))
	share := func(f stats.Figure, whole float64) {
		if goal := work.Goal(precision, f.Value/whole); precision > 0 {
			worst = max(worst, f.HalfWidth()/whole/goal)
		} else {
			worst = max(worst, f.HalfWidth()/whole/max(finest, goal))
		}
	}
	for v, s := range t.subjects {
		m := s.Model
		share(r.spread(v, failed).figure(1), 1)
		if demand := m.MeanDemand(); t.Means && demand > 0 {
			share(r.spread(v, meanOf(simulate.Shortfall)).figure(float64(m.Demand())), demand)
		}
		if demand := m.MeanDemand(); t.Rule == dispatch.MostThenCheapest && demand > 0 && m.HasLateness() {
			late := r.spread(v, meanOf(simulate.Late)).figure(float64(m.Demand()))
			worst = max(worst, late.HalfWidth()/demand/cmp.Or(precision, simulate.OnTimePrecision))
		}
		if most := Worst(m).Cost; t.Rule != dispatch.Most && most > 0 {
			const leastShare = 1e-3 // of the worst period, for a network whose usual one costs nothing
			cost := r.spread(v, meanOf(simulate.Cost)).figure(most)
			worst = max(worst, cost.HalfWidth()/max(cost.Value, leastShare*most)/max(precision, costPrecision))
		}
	}
	return worst
}

// A measure picks one quantity from a mean.
type measure func(Sum) float64

func failed(s Sum) float64 { return s.Failed }
func onsets(s Sum) float64 { return s.Onsets }

func meanOf(m simulate.Measure) measure { return func(s Sum) float64 { return m.Of(s.Outcome) } }

func (r *round) missed() float64 { return min(1, unseen*r.longest/float64(r.size())) }

func (r *round) spread(variant int, of measure) spread {
	s := spread{missed: r.missed()}
	gap := 0.0
	for _, run := range r.seen {
		full, empty := of(run[variant][0]), of(run[variant][1])
		s.values = append(s.values, (full+empty)/2)
		gap += (full - empty) / 2
	}
	s.start = math.Abs(gap) / float64(len(r.seen))
	if r.isCommon(variant, s) {
		s.missed = 0
	}
	return s
}

// isCommon reports whether independent periods have fallen short so often that their spread says enough. As for
// days that are all alike, the interval then needs no allowance for a kind of period that never came up.
func (r *round) isCommon(variant int, s spread) bool {
	const enough = 50
	if !r.independent {
		return false
	}
	return r.mean(variant).Failed*float64(r.size()) >= enough &&
		len(slices.Compact(slices.Sorted(slices.Values(s.values)))) > leastRuns
}

// lead returns by how much variant b has more of something than variant a. In a kind of period that never came up, they
// may differ by a share, reach, of its size.
func (r *round) lead(a, b int, of measure, size, reach float64) stats.Figure {
	mine, theirs := r.spread(a, of), r.spread(b, of)
	for run, x := range mine.values {
		theirs.values[run] -= x
	}
	theirs.start += mine.start
	theirs.missed = reach * max(theirs.missed, mine.missed)
	return theirs.difference(size)
}

func (r *round) mean(variant int) (mean Sum) {
	for _, run := range r.seen {
		mean.mix(run[variant].middle(), 1/float64(len(r.seen)))
	}
	return mean
}
