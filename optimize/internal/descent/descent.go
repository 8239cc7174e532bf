package descent

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// A Point is a plan in part. A dependent's entry is its share if its gate were wholly open, so the lanes of a site
// that is nearly shut stay ready for it.
type Point []float64

// Shares returns how much of each candidate is built.
func (x Point) Shares(h *twostage.Choices) []float64 {
	shares := make([]float64, len(x))
	x.fill(h, shares)
	return shares
}

func (x Point) fill(h *twostage.Choices, shares []float64) {
	for _, c := range h.Free {
		shares[c] = x[c]
	}
	for _, c := range h.Dependents {
		shares[c] *= max(0, h.Gates[h.Within[c]].At(shares))
	}
}

// PointAt returns the point of some shares. The dependents of a shut gate are half built.
func PointAt(h *twostage.Choices, shares []float64) Point {
	x := Point(slices.Clone(shares))
	for _, c := range h.Dependents {
		const little = 0.05
		x[c] = min(1, (shares[c]+little/2)/(h.Gates[h.Within[c]].At(shares)+little))
	}
	return x
}

// Drawn returns the point with each site moved most of the way to a choice that is drawn by its shares.
func (x Point) Drawn(h *twostage.Choices, random *rand.Rand) Point {
	const pull = 0.8
	drawn := slices.Clone(x)
	for _, options := range h.Decisions {
		left := random.Float64()
		for _, c := range options {
			if h.IsSite[c] {
				drawn[c] *= 1 - pull
				if left >= 0 && left < x[c] {
					drawn[c] += pull
				}
			}
			left -= x[c]
		}
	}
	return drawn
}

// A Descent is one run from a point. It is for one goroutine, and spreads each step over the workers itself.
type Descent struct {
	Point Point
	// Loss is about that of the latest points.
	Loss float64

	*sampler
	shares []float64
	// slope is the gradient by the point's entries, square the running mean of its square, and rate the length of a
	// step for each unit of slope.
	slope        twostage.Linear
	square, rate []float64
	multipliers  []float64 // by limit
	moved        Point
}

// New starts a descent on the days of a numbered stream.
func New(c *twostage.Calendar, from Point, stream int, limits work.Limits) *Descent {
	n := len(c.Candidates)
	d := &Descent{
		Point:       slices.Clone(from),
		shares:      from.Shares(c.Choices),
		square:      make([]float64, n),
		rate:        make([]float64, n),
		multipliers: make([]float64, len(c.Limits)),
		moved:       slices.Clone(from),
	}
	d.sampler = newSampler(c, d.shares, stream, limits)
	return d
}

// A run aims at plannedSteps. Where days are quick, a step takes more of them, up to mostDays for each task.
const (
	plannedSteps = 500
	mostDays     = 16
	lossMemory   = 32 // steps
)

// A step moves a share by about reach over the root of the number of steps, which balances the noise of the days
// against the way that a share may have to go.
const reach, longestStep = 2, 0.3

// run takes steps until the limits are reached or it has taken all that it planned. It calls move after sampling for
// each, with how far the run is and a length for the step.
func (d *Descent) run(limits work.Limits, move func(done, length float64)) {
	allowed, start := float64(limits.Left()), limits.Spent()
	size, drawn := 1, 0
	for step := 0; step < plannedSteps && !limits.Over(); step++ {
		d.Point.fill(d.Choices, d.shares)
		loss := d.sample(d.shares, size, limits)
		d.Loss += (loss - d.Loss) / float64(min(1+step, lossMemory))
		drawn += size
		spent := float64(limits.Spent() - start)
		affordable := allowed / spent * float64(drawn) // days of each task
		steps := min(plannedSteps, affordable)
		done := min(1, max(float64(step)/plannedSteps, spent/allowed))
		move(done, min(longestStep, reach/math.Sqrt(steps)))
		size = max(1, min(mostDays, int(math.Ceil(affordable/plannedSteps))))
		limits.Charge(work.Times(len(d.Free)*(1+len(d.Limits)), 4*work.ChangeCost))
	}
}

// Relax approaches the best point, and leaves the mean of its later points. It returns what those say of all plans.
func (d *Descent) Relax(limits work.Limits) *Estimate {
	const settling = 0.3 // the share of the run that does not count
	e := newEstimate(d.Choices)
	sum, count := make([]float64, len(d.Point)), 0.0
	d.run(limits, func(done, length float64) {
		if done > settling {
			e.add(&d.plane)
			for _, c := range d.Free {
				sum[c] += d.Point[c]
			}
			count++
			length /= 2
		}
		d.step(length, 0, 0)
	})
	for _, c := range d.Free {
		if count > 0 {
			d.Point[c] = sum[c] / count
		}
	}
	return e
}

// Round pushes every entry to 0 or 1, those of sites first. From a point that is nearly a plan, it may start a share of
// the way through its schedule.
func (d *Descent) Round(limits work.Limits, from float64) {
	d.run(limits, func(done, length float64) {
		done = from + (1-from)*done
		const most, sitesDone = 2, 0.5 // the final penalty, and the share of the run by which sites have it
		sites := min(1, done/sitesDone)
		d.step(length*(1.1-done), most*sites*sites, most*done*done)
	})
}

// step moves the point against the gradient. The penalties, for sites and for other candidates, are by how much a
// candidate's price is raised at a share of 0 and lowered at 1, as a multiple of itself.
func (d *Descent) step(length, sitePenalty, penalty float64) {
	d.chain(&d.plane, &d.slope)
	d.setRates(length)
	for _, c := range d.Free {
		price := math.Abs(d.Outlay.Slope[c])
		for i, multiplier := range d.multipliers {
			price += multiplier * max(0, d.Limits[i].Slope[c])
		}
		if d.IsSite[c] {
			price *= sitePenalty
		} else {
			price *= penalty
		}
		d.slope.Slope[c] += price * (1 - 2*d.Point[c])
	}
	d.move()
	d.Point, d.moved = d.moved, d.Point
}

// chain gives the slopes of a function by the point's entries. A dependent's is that with its gate wholly open.
func (d *Descent) chain(f, slope *twostage.Linear) {
	slope.Set(f)
	for _, c := range d.Dependents {
		d.Gates[d.Within[c]].AddTo(slope, f.Slope[c]*d.Point[c])
	}
}

// setRates divides a step's length by the root mean square of each slope, as RMSProp does. The candidates of a decision
// share theirs, so that they compete on equal terms.
func (d *Descent) setRates(length float64) {
	const stepsRemembered = 50
	memory := 1 / float64(min(stepsRemembered, d.steps))
	set := func(options ...int) {
		square := 0.0
		for _, c := range options {
			slope, price := d.slope.Slope[c], 0.0
			for i, multiplier := range d.multipliers {
				price += multiplier * d.Limits[i].Slope[c]
			}
			d.square[c] += memory * (slope*slope + price*price - d.square[c])
			square = max(square, d.square[c])
		}
		for _, c := range options {
			d.rate[c] = 0
			if square > 0 {
				d.rate[c] = length / math.Sqrt(square)
			}
		}
	}
	for _, options := range d.Decisions {
		set(options...)
	}
	for _, c := range d.Dependents {
		set(c)
	}
}

// move fills in the next point. It finds the multipliers with which that keeps to the limits by Newton's method, a few
// rounds for each step.
func (d *Descent) move() {
	if len(d.Limits) == 0 {
		d.project(&d.slope)
		return
	}
	const rounds = 3
	slopes := make([]twostage.Linear, len(d.Limits))
	for i := range slopes {
		d.chain(&d.Limits[i], &slopes[i])
	}
	var priced twostage.Linear
	for round := 0; ; round++ {
		priced.Set(&d.slope)
		for i, multiplier := range d.multipliers {
			priced.Add(&slopes[i], multiplier)
		}
		d.project(&priced)
		if round == rounds {
			return
		}
		d.moved.fill(d.Choices, d.shares)
		for i := range d.Limits {
			d.adjust(i, slopes[i].Slope)
		}
	}
}

// adjust moves a limit's multiplier toward the one at which the next point just meets it.
func (d *Descent) adjust(limit int, slope []float64) {
	var inside, all float64 // how fast the limit falls as the multiplier rises
	for _, c := range d.Free {
		response := d.rate[c] * slope[c] * slope[c] * d.Gates[d.Within[c]].At(d.shares)
		all += response
		if d.moved[c] > leastShare && d.moved[c] < 1-leastShare {
			inside += response
		}
	}
	const damping = 0.1 // for the entries that a change takes off their bounds
	if all > 0 {
		change := d.Limits[limit].At(d.shares) / (inside + damping*(all-inside))
		d.multipliers[limit] = max(0, d.multipliers[limit]+change)
	}
}

// A site keeps leastShare open at least, so that its prices say what it would save.
const leastShare = 0.002

// project takes a step, and brings each decision back to one candidate in all.
func (d *Descent) project(slope *twostage.Linear) {
	for _, c := range d.Dependents {
		d.moved[c] = max(0, min(1, d.Point[c]-d.rate[c]*slope.Slope[c]))
	}
	for _, options := range d.Decisions {
		least := 0.0
		if d.IsSite[options[0]] {
			least = leastShare
		}
		for _, c := range options {
			d.moved[c] = d.Point[c] - d.rate[c]*slope.Slope[c]
		}
		for range options {
			sum, free := 0.0, 0.0
			for _, c := range options {
				sum += max(least, d.moved[c])
				if d.moved[c] > least {
					free++
				}
			}
			if excess := sum - (1 - least); excess > 0 {
				for _, c := range options {
					d.moved[c] -= excess / free
				}
			}
		}
		for _, c := range options {
			d.moved[c] = max(least, d.moved[c])
		}
	}
}
