package measure

import "github.com/surelane/surelane/evaluate"

// fill is the share of the demand that is delivered. Its parts' shortfalls add up.
type fill struct {
	share
	linear
}

// Fill returns that measure, with a target or 0.
func Fill(target float64) Measure { return fill{share: share{target}} }

func (fill) Final(res *evaluate.Result, worseEnd bool) evaluate.Score {
	rate := res.FillRate
	if worseEnd {
		return evaluate.Score{Reliability: rate.Lower, Unreliability: 1 - rate.Lower, Doubt: rate.Upper - rate.Lower, Kind: rate.Kind}
	}
	return evaluate.Score{Reliability: rate.Value, Unreliability: 1 - rate.Value, Kind: rate.Kind}
}

func (fill) Part(s evaluate.Score) (float64, bool) { return -atBest(s).Unreliability, s.Doubt == 0 }

// linear is the scale of a measure in which what the parts leave of 1 adds up.
type linear struct{}

func (linear) Additive() bool { return true }

func (linear) Sum(s evaluate.Score) float64 { return -s.Unreliability }

func (linear) Score(sum float64) evaluate.Score {
	return evaluate.Score{Reliability: max(0, 1+sum), Unreliability: min(1, -sum)}
}
