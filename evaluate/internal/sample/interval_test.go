package sample

import (
	"math"
	"testing"
)

// atMost returns the chance of at most so many hits, summed term by term.
func atMost(hits, samples int64, rate float64) (sum float64) {
	lgamma := func(n int64) float64 {
		v, _ := math.Lgamma(float64(n + 1))
		return v
	}
	for k := range hits + 1 {
		sum += math.Exp(lgamma(samples) - lgamma(k) - lgamma(samples-k) + float64(k)*math.Log(rate) + float64(samples-k)*math.Log1p(-rate))
	}
	return sum
}

func TestIntervalEndsLeaveTheRightTails(t *testing.T) {
	for _, c := range []Count{{Samples: 10}, {Samples: 10, Hits: 3}, {Samples: 1e8}, {Samples: 1e8, Hits: 1}, {Samples: 1e8, Hits: 40}, {Samples: 3e6, Hits: 2e5}} {
		_, lower, upper := c.Share()
		if got := atMost(c.Hits, c.Samples, upper); math.Abs(got-tail) > 1e-4 {
			t.Errorf("%+v: the upper end leaves a tail of %v", c, got)
		}
		if got := 1 - atMost(c.Hits-1, c.Samples, lower); c.Hits > 0 && math.Abs(got-tail) > 1e-4 || c.Hits == 0 && lower != 0 {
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
