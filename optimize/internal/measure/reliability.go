package measure

import (
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/search"
)

// reliability is the chance of meeting the whole demand. Its parts multiply, so their logarithms add up.
type reliability struct{ share }

// Reliability returns that measure, with a target or 0.
func Reliability(target float64) Measure { return reliability{share{target}} }

func (reliability) Final(res *evaluate.Result, worseEnd bool) evaluate.Score {
	if worseEnd {
		return evaluate.Score{Reliability: res.Lower, Unreliability: res.UnreliabilityUpper, Doubt: res.UnreliabilityUpper - res.UnreliabilityLower, Kind: res.Kind}
	}
	return evaluate.Score{Reliability: res.Reliability, Unreliability: res.Unreliability, Kind: res.Kind}
}

func (reliability) Additive() bool                   { return false }
func (reliability) Sum(s evaluate.Score) float64     { return search.Log(s.Reliability, s.Unreliability) }
func (reliability) Score(sum float64) evaluate.Score { return search.FromLog(sum) }

func (m reliability) Part(s evaluate.Score) (float64, bool) { return m.Sum(atBest(s)), s.Doubt == 0 }
