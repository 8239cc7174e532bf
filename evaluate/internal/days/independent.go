package days

import (
	"math"
	"math/rand/v2"
)

// independent draws every variable afresh each day, whatever the others do.
type independent struct {
	*Space
	away []float64 // for each variable, the probability of any state but the usual one
	// hazard sums -ln(probability of the usual state) over the variables up to each. A stretch of
	// it of exponential length leads from one shifted variable to the next. guide says where to
	// start looking for a point on it.
	hazard []float64
	guide  []int32
}

// Independent returns the source of days that are drawn from the space's own probabilities.
func Independent(space *Space) Source {
	s := &independent{Space: space}
	total := 0.0
	for v, prob := range s.Prob {
		away := 0.0
		for state, chance := range prob {
			if int32(state) != s.Usual[v] {
				away += chance
			}
		}
		total -= math.Log1p(-away)
		s.away, s.hazard = append(s.away, away), append(s.hazard, total)
	}
	s.guide = make([]int32, 2*len(s.hazard)+1)
	for g, v := 0, 0; g < len(s.guide); g++ {
		for v+1 < len(s.hazard) && s.hazard[v] < total*float64(g-1)/float64(len(s.guide)-1) {
			v++
		}
		s.guide[g] = int32(v)
	}
	return s
}

type independentRun struct {
	*independent
	random *rand.Rand
}

func (s *independent) Run(random *rand.Rand) Run { return &independentRun{s, random} }

func (s *independentRun) Next(shifts []Shift) []Shift {
	random := s.random
	total := s.hazard[len(s.hazard)-1]
	perCell := float64(len(s.guide)-1) / total
	for at := random.ExpFloat64(); at < total; at += random.ExpFloat64() {
		v := s.guide[int(at*perCell)]
		for s.hazard[v] <= at {
			v++
		}
		u, pick := random.Float64()*s.away[v], s.Usual[v]
		for state, chance := range s.Prob[v] {
			if int32(state) != s.Usual[v] && u >= 0 {
				u, pick = u-chance, int32(state)
			}
		}
		shifts, at = append(shifts, Shift{v, pick}), s.hazard[v]
	}
	return shifts
}
