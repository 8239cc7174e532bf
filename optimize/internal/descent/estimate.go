package descent

import (
	"math"

	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// An Estimate is the planes of some steps, summed in batches.
//
// Each step's days are drawn after its point is fixed, so at any plan its plane is on average at most the loss. The
// least value of the mean plane is at most its value at the best plan. So that, less a margin for the noise at the
// best plan, is a bound.
type Estimate struct {
	choices *twostage.Choices
	batches [batches]twostage.Linear
	counts  [batches]float64
	steps   int
}

// batches is enough for the margin to be within 5% of that of a known variance.
const batches = 24

func newEstimate(h *twostage.Choices) *Estimate {
	e := &Estimate{choices: h}
	for i := range e.batches {
		e.batches[i].Slope = make([]float64, len(h.Candidates))
	}
	return e
}

func (e *Estimate) add(plane *twostage.Linear) {
	e.batches[e.steps%batches].Add(plane, 1)
	e.counts[e.steps%batches]++
	e.steps++
}

// Bound returns a loss that, with 95% confidence, no plan is below, or minus infinity if there were too few steps. It
// takes the noise at the best plan from that at some good ones, given by their shares.
func (e *Estimate) Bound(good ...[]float64) float64 {
	const tail = 0.05
	if e.steps < batches {
		return math.Inf(-1)
	}
	mean := twostage.Linear{Slope: make([]float64, len(e.choices.Candidates))}
	for i := range e.batches {
		mean.Add(&e.batches[i], 1/float64(e.steps))
	}
	margin := 0.0
	for _, shares := range good {
		var values stats.Moments
		for i := range e.batches {
			values.Add(e.batches[i].At(shares) / e.counts[i])
		}
		margin = max(margin, values.Margin(tail))
	}
	return e.choices.LowerBound(&mean) - margin
}
