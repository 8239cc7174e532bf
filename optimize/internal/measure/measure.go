// Package measure turns what a ranking is after into the scores that searches compare.
//
// A search knows one kind of score: a figure from 0 to 1 of which more is better, given with what it
// leaves of 1. A reliability is one, and so is a fill rate. A total cost becomes what a score leaves
// of 1, in a very large unit. Each measure also has a scale, at most 0, on which the parts of a network add up.
package measure

import (
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/search"
)

// A Measure is an objective, as searches see it.
type Measure interface {
	// Scorer returns a scorer of this measure.
	Scorer(*evaluate.Scorer) search.Scorer
	// Final returns the score of a confirmed result: its middle, or its worse end with its width as the doubt.
	Final(res *evaluate.Result, worseEnd bool) evaluate.Score
	// Figure returns the number that a score stands for.
	Figure(evaluate.Score) float64
	// Target returns the score that plans are to reach at the lowest price, or 0 if they rank by their scores.
	Target() float64
	// Misses reports whether a score falls short of what the user has asked.
	Misses(evaluate.Score) bool

	// Sum puts a score on the scale on which parts add up, and Score takes it back.
	Sum(evaluate.Score) float64
	Score(sum float64) evaluate.Score
	// Additive says that the parts' sums add up even where they depend on each other.
	Additive() bool
	// Part returns the most that a part's score adds to the sum, and whether that is all there is to it.
	Part(evaluate.Score) (sum float64, exact bool)
	// Own returns what some candidates add to the sum by themselves, and Base what every plan has in it.
	Own(plan []int) float64
	Base() float64
}

// share is what the measures have in common that are a share of something, and have nothing but parts.
type share struct{ target float64 }

func (share) Scorer(s *evaluate.Scorer) search.Scorer { return s }
func (share) Figure(s evaluate.Score) float64         { return s.Reliability }
func (m share) Target() float64                       { return m.target }
func (share) Own([]int) float64                       { return 0 }
func (share) Base() float64                           { return 0 }

func (m share) Misses(s evaluate.Score) bool {
	return m.target > 0 && !search.Reaches(s, m.target)
}

// atBest returns the better end of a score.
func atBest(s evaluate.Score) evaluate.Score {
	return search.Entry{Score: s}.AtBest().Score
}
