package local

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/work"
)

// An effect is what a change does to the figures of a [Rated]. Noise is the standard error of the loss.
type effect struct{ loss, noise, failing, short float64 }

// A tally sums a change's effects on some days, each times the day's weight.
type tally struct{ cost, square, failing, short, weight, days float64 }

func (t *tally) add(other tally) {
	t.cost += other.cost
	t.square += other.square
	t.failing += other.failing
	t.short += other.short
	t.weight += other.weight
	t.days += other.days
}

func (s *Sample) effectOf(h *change, t tally) effect {
	e := effect{
		loss:    h.outlay + s.Periods*t.cost/t.weight,
		failing: t.failing / t.weight,
		short:   s.Periods * t.short / t.weight,
	}
	if !s.Certain {
		e.noise = s.Periods * math.Sqrt(max(0, t.square-t.cost*t.cost/t.days)) / t.weight
	}
	return e
}

// tallies tries each of some changes on some days.
func (s *Sample) tallies(changes []change, days []*sampledDay, limits work.Limits) []tally {
	var sums [mostTasks][]tally
	eachTask(days, limits, func(task int, days []*sampledDay) {
		sums[task] = make([]tally, len(changes))
		for _, day := range days {
			for i := range changes {
				outcome := s.try(day, &changes[i])
				cost := day.weight * (costOf(outcome) - costOf(day.outcome))
				failing := day.weight * (fails(outcome) - fails(day.outcome))
				short := day.weight * (outcome.Short - day.outcome.Short) * s.Networks[day.Network].Unit
				sums[task][i].add(tally{cost, cost * cost / day.times, failing, short, day.weight, day.times})
			}
		}
	})
	total := make([]tally, len(changes))
	for _, own := range sums {
		for i, t := range own {
			total[i].add(t)
		}
	}
	limits.Charge(work.Times(len(changes)*len(days), work.Spread(work.LookupCost, 4*s.Size())))
	return total
}

// effects tries each of some changes on some days.
func (s *Sample) effects(changes []change, days []*sampledDay, limits work.Limits) (effects []effect) {
	for i, t := range s.tallies(changes, days, limits) {
		effects = append(effects, s.effectOf(&changes[i], t))
	}
	s.Tried += int64(len(changes))
	return effects
}

// A race starts with firstHeat days, and takes four times as many in each round. A change drops out once its loss is
// hopeless standard errors above 0.
const (
	firstHeat     = 128
	firstSiteHeat = 24 // since a site makes a difference on every day
	hopeless      = 2
)

// race is effects on all days for the changes that may help, and on fewer for those that clearly do not.
func (s *Sample) race(changes []change, limits work.Limits) []effect {
	effects, totals := make([]effect, len(changes)), make([]tally, len(changes))
	running := make([]int, len(changes))
	for i := range running {
		running[i] = i
	}
	end := firstHeat
	if !slices.ContainsFunc(changes, func(h change) bool { return !s.movesSite(h) }) {
		end = firstSiteHeat
	}
	for done := 0; done < len(s.days) && len(running) > 0; done, end = end, 4*end {
		if 2*end > len(s.days) {
			end = len(s.days)
		}
		var round []change
		for _, i := range running {
			round = append(round, changes[i])
		}
		var next []int
		for k, t := range s.tallies(round, s.days[done:end], limits) {
			i := running[k]
			totals[i].add(t)
			effects[i] = s.effectOf(&changes[i], totals[i])
			// What a new candidate gains may all lie on days that have yet to come.
			unseen := max(0, changes[i].outlay) * math.Sqrt(firstHeat/4.0/float64(end))
			if effects[i].loss < hopeless*effects[i].noise+unseen {
				next = append(next, i)
			}
		}
		running = next
	}
	s.Tried += int64(len(changes))
	return effects
}

func (s *Sample) movesSite(h change) bool {
	return slices.ContainsFunc(h.flips, func(c int) bool { return s.IsSite[c] })
}
