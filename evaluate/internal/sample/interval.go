package sample

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/surelane/surelane/evaluate/internal/work"
)

// Name is the method's name in an answer.
const Name = "sample"

// tail is the chance that a 95% interval misses on one given side.
const tail = 0.025

// A Count says how many of some samples showed a thing. Unsure counts those that the judge could not decide.
type Count struct{ Samples, Hits, Unsure int64 }

func (c *Count) add(d Count) {
	c.Samples, c.Hits, c.Unsure = c.Samples+d.Samples, c.Hits+d.Hits, c.Unsure+d.Unsure
}

// Share returns the share of hits, and its 95% interval. Undecided samples count both ways.
func (c Count) Share() (share, lower, upper float64) { return c.within(tail) }

func (c Count) within(tail float64) (share, lower, upper float64) {
	return c.rate(), lowestRate(c.Hits, c.Samples, tail), highestRate(c.Hits+c.Unsure, c.Samples, tail)
}

// rate returns the share of hits without its interval, which is slow to work out.
func (c Count) rate() float64 {
	if c.Samples == 0 {
		return 0.5
	}
	return (float64(c.Hits) + float64(c.Unsure)/2) / float64(c.Samples)
}

// Clopper and Pearson's interval holds for every rate and every number of samples, with no hits too.

func lowestRate(hits, samples int64, tail float64) float64 {
	if hits == 0 {
		return 0
	}
	return mathext.InvRegIncBeta(float64(hits), float64(samples-hits+1), tail)
}

func highestRate(hits, samples int64, tail float64) float64 {
	switch hits {
	case samples:
		return 1
	case 0:
		return -math.Expm1(math.Log(tail) / float64(samples))
	}
	return mathext.InvRegIncBeta(float64(hits+1), float64(samples-hits), 1-tail)
}

// Answer returns the reliability for a count of failures.
func (c Count) Answer() work.Answer {
	bad, lower, upper := c.Share()
	return work.Answer{Good: 1 - bad, Bad: bad, Below: upper - bad, Above: bad - lower, Estimated: true, Samples: c.Samples, Method: Name}
}

// mostlyUnsure reports whether undecided samples make up most of the interval, so that more would not help.
func (c Count) mostlyUnsure() bool {
	_, lower, upper := c.Share()
	return 2*float64(c.Unsure) > (upper-lower)*float64(c.Samples)
}

// samplesFor returns how many samples give an interval within the goal, at any failure rate that a
// pilot count leaves likely.
func samplesFor(pilot Count, precision float64) float64 {
	const z = 1.96
	_, lower, upper := pilot.within(0.005)
	need := 0.0
	for _, bad := range [3]float64{lower, upper, min(upper, max(lower, 0.5))} {
		goal := work.Goal(precision, bad)
		if goal == 0 {
			return math.Inf(1)
		}
		// The second term is what Clopper and Pearson's interval needs beyond the normal one.
		need = max(need, z*z*bad*(1-bad)/(goal*goal)+2/goal)
	}
	return need
}

// studentQuantile returns the point that Student's t exceeds with the given chance.
func studentQuantile(tail float64, freedom int) float64 {
	x := mathext.InvRegIncBeta(float64(freedom)/2, 0.5, 2*tail)
	return math.Sqrt(float64(freedom) * (1 - x) / x)
}
