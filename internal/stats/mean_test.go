package stats

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestMergedMomentsEqualThoseOfAllTheValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := make([]float64, 300)
	for i := range values {
		values[i] = 1e9 + 10*random.ExpFloat64()
	}
	m := MomentsOf(values[:100])
	m.Merge(MomentsOf(values[100:]))
	mean, variance := stat.MeanVariance(values, nil)
	jump := stat.Moment(3, values, nil) / stat.Moment(2, values, nil)
	if math.Abs(m.Mean()-mean) > 1e-5 || math.Abs(m.Variance()/variance-1) > 1e-6 || math.Abs(m.jump()/jump-1) > 1e-5 {
		t.Errorf("got %v, %v and %v, want %v, %v and %v", m.Mean(), m.Variance(), m.jump(), mean, variance, jump)
	}
}

func TestTheUpperEndOfACountIsNearPoissons(t *testing.T) {
	const n = 100_000
	for _, hits := range []int{1, 2, 5, 20, 100} {
		values := make([]float64, n)
		for i := range hits {
			values[i] = 1
		}
		got := n * MomentsOf(values).Interval(Setting{Most: 1}).Upper
		if want := mathext.GammaIncRegInv(float64(hits+1), 0.975); math.Abs(got-want) > 0.65 {
			t.Errorf("%d hits: got %v, want about %v", hits, got, want)
		}
	}
}

func TestIntervalsCoverSkewedMeans(t *testing.T) {
	const samples = 2000
	random := rand.New(rand.NewPCG(3, 4))
	for _, size := range []int{16, 100, 1000} {
		held := 0
		for range samples {
			var m Moments
			for range size {
				m.Add(random.ExpFloat64())
			}
			if f := m.Interval(Setting{Most: 100}); f.Lower <= 1 && 1 <= f.Upper {
				held++
			}
		}
		if share := float64(held) / samples; share < 0.93 || share > 0.98 {
			t.Errorf("%d values: %v of the intervals hold", size, share)
		}
	}
}

func TestStudentQuantileEqualsGonums(t *testing.T) {
	for _, freedom := range []float64{1, 7, 24, 25, 31, 999, 1e5} {
		want := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.98)
		if got := StudentQuantile(0.02, freedom); math.Abs(got-want) > 2e-5 {
			t.Errorf("%v degrees of freedom: got %v, want %v", freedom, got, want)
		}
	}
}
