package optimize

import "github.com/surelane/surelane/evaluate"

// tieTolerance is the relative difference below which two probabilities count as equal. Sweeping
// one network in different orders moves its figure by some 1e-15 of itself.
const tieTolerance = 1e-12

// compareResults returns 1 if a is more reliable than b, -1 if it is less, and 0 if they tie.
func compareResults(a, b evaluate.Result) int {
	return compareOdds(a.Reliability, a.Unreliability, b.Reliability, b.Unreliability)
}

// compareOdds compares two reliabilities, each given with its unreliability, on whichever side is
// smaller and so has the digits.
func compareOdds(aGood, aBad, bGood, bBad float64) int {
	lead, size := aGood-bGood, max(aGood, bGood)
	if size > 0.5 {
		lead, size = bBad-aBad, max(aBad, bBad)
	}
	switch {
	case lead > tieTolerance*size:
		return 1
	case lead < -tieTolerance*size:
		return -1
	}
	return 0
}
