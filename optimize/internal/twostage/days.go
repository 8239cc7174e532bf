package twostage

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
)

// A Day is the capacity of each part of one network, with all gates open.
type Day struct {
	Network int
	Caps    []int64
	// Weight is how much it counts. It is 1 on average.
	Weight float64
}

// Hash returns a number that different days seldom share.
func (d *Day) Hash() (hash uint64) {
	const prime = 1099511628211 // FNV's
	for _, capacity := range d.Caps {
		hash = (hash ^ uint64(capacity)) * prime
		hash ^= hash >> 32
	}
	return hash + uint64(d.Network)
}

// A Calendar supplies the days of a problem, each independent of the last but for its season. It is safe for many
// goroutines.
type Calendar struct {
	*Problem
	spaces   []*days.Space // by season
	sources  []days.Source
	recorded [][]int32 // the parts that replay a history
}

// NewCalendar returns that of the problem, and charges the work.
func (p *Problem) NewCalendar(budget work.Budget) *Calendar {
	c := &Calendar{Problem: p}
	for _, season := range p.Seasons {
		space := days.NewSpace(season.Model, nil)
		var recorded []int32
		for i, part := range season.Parts {
			if part.Record != nil {
				recorded = append(recorded, int32(i))
			}
		}
		c.spaces = append(c.spaces, space)
		c.sources = append(
			c.sources,
			days.Coupled(days.Mixture(days.Independent(space), space, rareDays(space)), space),
		)
		c.recorded = append(c.recorded, recorded)
		budget.Charge(work.Times(len(season.Parts), 4*work.VariantCost))
	}
	return c
}

// An event or the failure of a site that is rarer than rareShare gets that share of the days on purpose, so that the
// few thousand days of a search show what it costs. All together get mostForced at most.
const (
	rareShare  = 0.004
	mostForced = 0.3
)

func rareDays(space *days.Space) (strata []days.Stratum) {
	parts, originals := space.Model.Parts, space.Originals()
	for v, prob := range space.Prob {
		isEvent := v >= len(parts)
		matters := isEvent || parts[v].Role == model.Node && parts[v].Record == nil && originals[v] == int32(v)
		if matters && space.Usual[v] > 0 && prob[0] > 0 && prob[0] < rareShare {
			strata = append(strata, days.Stratum{Conditions: []days.Condition{{Variable: int32(v)}}})
		}
	}
	for i := range strata {
		strata[i].Share = min(rareShare, mostForced/float64(len(strata)))
	}
	return strata
}

// Usual returns the likeliest day of a season, which weighs as the season does.
func (c *Calendar) Usual(season int) *Day {
	day := &Day{Weight: c.Seasons[season].Share * float64(len(c.Seasons))}
	c.fill(day, season, c.spaces[season].NewDay().UsualCaps)
	return day
}

// fill gives a day some capacities, less what no flow can need of them.
func (c *Calendar) fill(day *Day, season int, caps []int64) {
	day.Network = c.Seasons[season].Network
	day.Caps = append(day.Caps[:0], caps...)
	n := c.Networks[day.Network]
	for _, i := range n.Gated {
		most := n.Most[i]
		if n.Feeds[i] != nil {
			need := int64(0)
			for _, j := range n.Feeds[i] {
				k := &n.Sinks[j]
				demand := k.Most
				if k.Spare >= 0 {
					demand -= caps[k.Spare]
				}
				need += n.Parts[i].Weight[k.Good] * demand
			}
			most = min(most, need)
		}
		day.Caps[i] = min(caps[i], most)
	}
}

// A Run is one day after another. It is for one goroutine.
type Run struct {
	*Calendar
	random *rand.Rand
	// phase is the place in the year, from 0 to 1. It moves by the golden section, so that any number of days has
	// each season in nearly its share.
	phase  float64
	runs   []days.Run // by season, made when first needed
	days   []*days.Day
	shifts []days.Shift
	spent  time.Duration
}

// Run starts a run of days, which depends on nothing but the random numbers given.
func (c *Calendar) Run(random *rand.Rand) *Run {
	return &Run{
		Calendar: c,
		random:   random,
		phase:    random.Float64(),
		runs:     make([]days.Run, len(c.Seasons)),
		days:     make([]*days.Day, len(c.Seasons)),
	}
}

// Next overwrites a day with the next one.
func (r *Run) Next(day *Day) {
	season := r.nextSeason()
	m := r.Seasons[season].Model
	if r.runs[season] == nil {
		r.runs[season], r.days[season] = r.sources[season].Run(r.random), r.spaces[season].NewDay()
	}
	run := r.runs[season]
	r.shifts = run.Next(r.shifts[:0])
	if m.Periods > 0 {
		r.replay(season, r.random.IntN(m.Periods))
	}
	r.days[season].Enter(r.shifts)
	r.fill(day, season, r.days[season].Caps)
	day.Weight = run.Weight().Ratio
	r.spent += run.Work() + work.Times(len(r.shifts), work.ShiftCost) + work.Times(len(day.Caps), work.ScanCost)
}

func (r *Run) nextSeason() (season int) {
	_, r.phase = math.Modf(r.phase + math.Phi)
	for left := r.phase; season < len(r.Seasons)-1 && left >= r.Seasons[season].Share; season++ {
		left -= r.Seasons[season].Share
	}
	return season
}

// replay puts the recorded parts in the states of one period.
func (r *Run) replay(season, period int) {
	parts := r.Seasons[season].Parts
	r.shifts = slices.DeleteFunc(r.shifts, func(s days.Shift) bool {
		return int(s.Variable) < len(parts) && parts[s.Variable].Record != nil
	})
	for _, i := range r.recorded[season] {
		if state := int32(parts[i].Record[period]); state != r.spaces[season].Usual[i] {
			r.shifts = append(r.shifts, days.Shift{Variable: i, State: state})
		}
	}
}

// Work returns the counted work since it was last called.
func (r *Run) Work() time.Duration {
	done := r.spent
	r.spent = 0
	return done
}
