package search

// TieTolerance is the relative difference below which two probabilities count as equal. Sweeping
// one network in different orders moves its figure by some 1e-15 of itself.
const TieTolerance = 1e-12

// CompareOdds compares two reliabilities, each given with its unreliability, on whichever side is
// smaller and so has the digits.
func CompareOdds(aGood, aBad, bGood, bBad float64) int {
	lead, size := aGood-bGood, max(aGood, bGood)
	if size > 0.5 {
		lead, size = bBad-aBad, max(aBad, bBad)
	}
	switch {
	case lead > TieTolerance*size:
		return 1
	case lead < -TieTolerance*size:
		return -1
	}
	return 0
}
