package sample

import (
	"math"
	"slices"
	"testing"

	"github.com/surelane/surelane/internal/work"
)

// atMost returns the chance of at most so many hits, summed term by term.
func atMost(hits, samples int64, rate float64) (sum float64) {
	lgamma := func(n int64) float64 {
		v, _ := math.Lgamma(float64(n + 1))
		return v
	}
	for k := range hits + 1 {
		ways := lgamma(samples) - lgamma(k) - lgamma(samples-k)
		sum += math.Exp(ways + float64(k)*math.Log(rate) + float64(samples-k)*math.Log1p(-rate))
	}
	return sum
}

func TestIntervalEndsLeaveTheRightTails(t *testing.T) {
	for _, c := range []Count{{Samples: 10}, {Samples: 10, Hits: 3}, {Samples: 1e8}, {Samples: 1e8, Hits: 1}, {Samples: 1e8, Hits: 40}, {Samples: 3e6, Hits: 2e5}} {
		_, lower, upper := c.Share()
		if got := atMost(c.Hits, c.Samples, upper); math.Abs(got-tail) > 1e-4 {
			t.Errorf("%+v: the upper end leaves a tail of %v", c, got)
		}
		if got := 1 - atMost(c.Hits-1, c.Samples, lower); c.Hits > 0 && math.Abs(got-tail) > 1e-4 ||
			c.Hits == 0 && lower != 0 {
			t.Errorf("%+v: the lower end %v leaves a tail of %v", c, lower, got)
		}
	}
}

func TestUndecidedSamplesWidenBothEnds(t *testing.T) {
	_, lower, upper := Count{Samples: 1000, Hits: 100, Unsure: 50}.Share()
	_, ifNone, _ := Count{Samples: 1000, Hits: 100}.Share()
	if _, _, ifAll := (Count{Samples: 1000, Hits: 150}).Share(); lower != ifNone || upper != ifAll {
		t.Errorf("got [%v, %v], want [%v, %v]", lower, upper, ifNone, ifAll)
	}
}

// This follows every way that a count can go until it stops, and sums the chance that its interval then holds.
func TestStoppingAtTheGoalStillCovers(t *testing.T) {
	const goal, unit = 0.01, 32
	type ending struct {
		answer work.Answer
		stops  bool
	}
	endings := map[Count]ending{}
	for rate := 0.004; rate < 0.15; rate *= 1.1 {
		going, held := []float64{1}, 0.0
		for n := int64(1); slices.Max(going) > 1e-9; n++ {
			going = append(going, 0)
			for k := len(going) - 1; k >= 0; k-- {
				going[k] *= 1 - rate
				if k > 0 {
					going[k] += rate * going[k-1]
				}
			}
			for k := 0; n%unit == 0 && k < len(going); k++ {
				if going[k] < 1e-12 {
					going[k] = 0
					continue
				}
				c := Count{Samples: n, Hits: int64(k)}
				e, ok := endings[c]
				if !ok {
					e.stops = c.enough(1, 0, 1, goal)
					if e.stops {
						e.answer = c.beyond(1, 0, 1)
					}
					endings[c] = e
				}
				if e.stops {
					if e.answer.BadLower() <= rate && rate <= e.answer.BadUpper() {
						held += going[k]
					}
					going[k] = 0
				}
			}
		}
		if held < 0.95 {
			t.Errorf("at a failure rate of %.4f, the interval holds with probability %.4f", rate, held)
		}
	}
}
