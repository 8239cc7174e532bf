package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// Moments sum up independent observations of one quantity, such as the shortfalls of sampled days or the means of
// whole runs. The zero value has none.
//
// The powers are summed about the first observation, since those of large amounts would cancel.
type Moments struct {
	n, origin           float64
	sum, squares, cubes float64
	// low and high are the extremes, and lows and highs count how often each came up.
	low, high, lows, highs float64
}

// MomentsOf returns those of some observations.
func MomentsOf(values []float64) *Moments {
	m := new(Moments)
	for _, x := range values {
		m.Add(x)
	}
	return m
}

// Add counts an observation.
func (m *Moments) Add(x float64) {
	if m.n == 0 {
		m.origin, m.low, m.high = x, x, x
	}
	d := x - m.origin
	m.n++
	m.sum += d
	m.squares += d * d
	m.cubes += d * d * d
	m.noteExtremes(x, 1, x, 1)
}

func (m *Moments) noteExtremes(low, lows, high, highs float64) {
	if low < m.low {
		m.low, m.lows = low, 0
	}
	if low == m.low {
		m.lows += lows
	}
	if high > m.high {
		m.high, m.highs = high, 0
	}
	if high == m.high {
		m.highs += highs
	}
}

// Merge counts all the observations of another.
func (m *Moments) Merge(other *Moments) {
	switch {
	case m.n == 0:
		*m = *other
	case other.n > 0:
		d := other.origin - m.origin
		m.n += other.n
		m.sum += other.sum + other.n*d
		m.squares += other.squares + 2*d*other.sum + other.n*d*d
		m.cubes += other.cubes + 3*d*other.squares + 3*d*d*other.sum + other.n*d*d*d
		m.noteExtremes(other.low, other.lows, other.high, other.highs)
	}
}

// Repeated returns the moments with each observation counted so many times.
func (m Moments) Repeated(times float64) Moments {
	for _, total := range [...]*float64{&m.n, &m.sum, &m.squares, &m.cubes, &m.lows, &m.highs} {
		*total *= times
	}
	return m
}

// Count returns the number of observations.
func (m *Moments) Count() float64 { return m.n }

// Mean returns their mean. There must be one at least.
func (m *Moments) Mean() float64 { return min(m.high, max(m.low, m.origin+m.sum/m.n)) }

// Variance returns their sample variance.
func (m *Moments) Variance() float64 { return max(0, m.squares-m.sum*m.sum/m.n) / max(1, m.n-1) }

// Deviation returns their standard deviation, or 0 if there are none.
func (m *Moments) Deviation() float64 {
	if m.n == 0 {
		return 0
	}
	return math.Sqrt(m.Variance())
}

// Few is the number of observations of a kind below which they say little about that kind.
const Few = 50

// NearlyConstant reports whether all but a few of the observations were the same.
func (m *Moments) NearlyConstant() bool { return m.n-max(m.lows, m.highs) < Few }

// jump returns the third central moment over the second. Where most observations are alike and a few lie far off,
// that is how far off those typically are. It is near 0 for a symmetric distribution.
func (m *Moments) jump() float64 {
	d := m.sum / m.n
	second := m.squares - m.n*d*d
	if second <= RoundingMargin*m.squares {
		return 0
	}
	third := m.cubes - 3*d*m.squares + 2*m.n*d*d*d
	mean := m.Mean()
	return min(m.high-mean, max(m.low-mean, third/second))
}

// A Setting says what is known of some observations beside their values.
type Setting struct {
	// Least and Most are the extremes that the quantity can take.
	Least, Most float64
	// Unseen is the probability of a kind of observation that may exist although none came up. The interval
	// allows for it to lie at either extreme.
	Unseen float64
	// Bias is how far the way of sampling may have moved the mean.
	Bias float64
	// Tail is the chance of missing on each side. Zero means 2.5%.
	Tail float64
}

// UnseenAmong returns the highest probability of something that n independent observations miss 2.5% of the time.
func UnseenAmong(n float64) float64 {
	const logOf40 = 3.7
	return min(1, logOf40/n)
}

// Interval returns the mean with its confidence interval.
//
// It is Student's, with a correction for skew. Shortfalls are skewed: most days have none and a few have much, so
// a sample that came out low also shows too little spread. The far side therefore allows for two more of the
// typical large observations. That makes it agree with the exact interval of a Poisson count.
func (m *Moments) Interval(s Setting) Figure {
	switch {
	case s.Least == s.Most:
		return Exactly(s.Least)
	case m.n == 0:
		return Figure{Value: (s.Least + s.Most) / 2, Lower: s.Least, Upper: s.Most, Kind: Bounded}
	}
	mean := min(s.Most, max(s.Least, m.Mean()))
	margin := m.Margin(s.Tail) + s.Bias
	skew := extraJumps * m.jump() / m.n
	lower := mean - margin + min(0, skew) - s.Unseen*(mean-s.Least)
	upper := mean + margin + max(0, skew) + s.Unseen*(s.Most-mean)
	return Estimate(mean, lower, upper).Between(s.Least, s.Most)
}

// extraJumps is how many more large observations the far side of an interval allows for. With 2, a count of k gets
// the upper end k + 1.96√k + 2, where the exact one is within 0.6 of that for every k from 1.
const extraJumps = 2

// Margin returns Student's margin of the mean, for the given chance of missing on each side or else 2.5%.
func (m *Moments) Margin(tail float64) float64 {
	return StudentQuantile(cmp.Or(tail, 0.025), max(1, m.n-1)) * math.Sqrt(m.Variance()/m.n)
}

// Needed returns about how many observations like these give an interval of the half-width goal, the unseen aside.
func (m *Moments) Needed(goal float64) float64 {
	const z, caution = 1.96, 1.2 // the latter for the luck of these observations
	return caution*z*z*m.Variance()/(goal*goal) + extraJumps*math.Abs(m.jump())/goal
}

// StudentQuantile returns the point that Student's t exceeds with the given chance.
func StudentQuantile(tail, freedom float64) float64 {
	// From so many degrees of freedom on, Fisher's series is right to 1e-5 and some hundred times as fast.
	const nearlyNormal = 25
	if freedom >= nearlyNormal {
		z := -mathext.NormalQuantile(tail)
		y := z * z
		terms := [...]float64{
			1,
			(y + 1) / 4,
			((5*y+16)*y + 3) / 96,
			(((3*y+19)*y+17)*y - 15) / 384,
			((((79*y+776)*y+1482)*y-1920)*y - 945) / 92160,
		}
		sum := 0.0
		for _, term := range slices.Backward(terms[:]) {
			sum = sum/freedom + term
		}
		return z * sum
	}
	x := mathext.InvRegIncBeta(freedom/2, 0.5, 2*tail)
	return math.Sqrt(freedom * (1 - x) / x)
}
