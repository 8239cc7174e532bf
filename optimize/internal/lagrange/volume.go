package lagrange

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// An Ascent is the state of the volume algorithm on one problem.
type Ascent struct {
	// Bound is a loss that no plan is below.
	Bound float64
	// Shares are those of the candidates in a mean of the solutions so far.
	Shares []float64
	// Penalty is, for each candidate, its reduced cost: about how far above the bound a plan that holds it is at least.
	Penalty []float64

	*dual
	best, trial []float64 // multipliers
	// low, high and rate are by multiplier. A step moves each by its mean violation times its rate.
	low, high, rate []float64
	mean            []float64 // violations
	stepSize        float64
	failures        int
	enough          float64 // a bound at which to stop
}

// NewAscent starts from the prices of the cheapest paths.
func NewAscent(p *twostage.Problem, budget work.Budget) *Ascent {
	a := startAscent(newRelaxation(p), nil)
	budget.Charge(work.Times(len(a.legs)+len(a.rows), 3*work.VariantCost))
	return a
}

// startAscent starts from some first multipliers, and the lowest for the rest.
func startAscent(r *relaxation, from []float64) *Ascent {
	a := &Ascent{dual: newDual(r), stepSize: firstStep, enough: math.Inf(1)}
	for _, row := range r.rows {
		rate := 0.0
		if row.size > 0 && row.low < row.high {
			rate = 1 / row.size
		}
		a.low, a.high, a.rate = append(a.low, row.low), append(a.high, row.high), append(a.rate, rate)
	}
	for range r.Limits {
		a.low, a.high, a.rate = append(a.low, 0), append(a.high, math.Inf(1)), append(a.rate, a.totalNeed()/10)
	}
	a.best, a.trial = slices.Clone(a.low), slices.Clone(a.low)
	copy(a.best, from)
	a.Bound = a.evaluate(a.best)
	a.Shares, a.mean = slices.Clone(a.shares), slices.Clone(a.violations)
	return a
}

func (r *relaxation) totalNeed() (total float64) {
	for _, n := range r.needs {
		total += n.amount
	}
	return total
}

// The step size starts at firstStep and grows with each success. It shrinks after patience failures in a row, and the
// ascent has converged once it is below leastStep.
const (
	firstStep, leastStep, longestStep = 0.1, 1e-5, 2
	patience                          = 20
)

// A new solution has a weight of at most firstWeight in the mean, and later of leastWeight.
const firstWeight, leastWeight = 0.1, 0.005

// Run raises the bound until it has converged, or the limits are reached.
func (a *Ascent) Run(limits work.Limits) {
	weight, checked := firstWeight, a.Bound
	for steps := 1; a.stepSize > leastStep && a.Bound < a.enough && !limits.Over(); steps++ {
		if !a.step(weight) {
			break
		}
		// Where the bound has stopped rising, a longer memory steadies the direction.
		if steps%100 == 0 {
			if a.Bound-checked < 0.01*math.Abs(a.Bound) {
				weight = max(leastWeight, 0.7*weight)
			}
			checked = a.Bound
		}
		limits.Charge(work.Times(a.steps, work.ScanCost))
		a.steps = 0
	}
	a.evaluate(a.best)
	a.findPenalties()
}

// step tries one set of multipliers. The new solution gets at most the given weight in the mean. It returns false if
// the mean breaks no constraint.
func (a *Ascent) step(most float64) bool {
	norm := 0.0
	for i, v := range a.mean {
		if v > 0 && a.best[i] < a.high[i] || v < 0 && a.best[i] > a.low[i] {
			norm += a.rate[i] * v * v
		}
	}
	if norm == 0 {
		return false
	}
	const aim = 0.1 // how far above the bound a step aims, as a share of it
	length := a.stepSize * aim * a.scale() / norm
	for i, v := range a.mean {
		a.trial[i] = max(a.low[i], min(a.high[i], a.best[i]+length*a.rate[i]*v))
	}
	bound := a.evaluate(a.trial)
	var newNew, newMean, meanMean float64
	for i, v := range a.violations {
		rate, mean := a.rate[i], a.mean[i]
		newNew += rate * v * v
		newMean += rate * v * mean
		meanMean += rate * mean * mean
	}
	weight := most
	if apart := newNew - 2*newMean + meanMean; apart > 0 { // the weight that makes the mean violation smallest
		weight = max(most/10, min(most, (meanMean-newMean)/apart))
	}
	for i, v := range a.violations {
		a.mean[i] += weight * (v - a.mean[i])
	}
	for _, c := range a.Free {
		a.Shares[c] += weight * (a.shares[c] - a.Shares[c])
	}
	a.adapt(bound, newMean >= 0)
	return true
}

// scale returns about the size of the loss, even while the bound is 0.
func (a *Ascent) scale() float64 {
	least := 0.0
	for _, n := range a.needs {
		least += n.amount * n.shortageCost
	}
	return max(math.Abs(a.Bound), 1e-7*least)
}

// adapt takes the trial if its bound is better, and sets the next step's size.
func (a *Ascent) adapt(bound float64, sameWay bool) {
	if bound > a.Bound {
		a.Bound, a.failures = bound, 0
		a.best, a.trial = a.trial, a.best
		if sameWay {
			a.stepSize = min(longestStep, 1.5*a.stepSize)
		}
		return
	}
	a.failures++
	if a.failures >= patience {
		a.failures = 0
		a.stepSize *= 0.66
	}
}

// findPenalties reads them off the last solution.
func (a *Ascent) findPenalties() {
	a.Penalty = make([]float64, len(a.Candidates))
	for _, options := range a.Decisions {
		least := 0.0
		for _, c := range options {
			least = min(least, a.loss.Slope[c])
		}
		for _, c := range options {
			a.Penalty[c] = a.loss.Slope[c] - least
		}
	}
	for _, c := range a.Dependents {
		a.Penalty[c] = max(0, a.loss.Slope[c])
	}
}
