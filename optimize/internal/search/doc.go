// Package search holds what all searches share: the scores that they ask for, the work that those
// cost, and the shortlist that they fill.
//
// A [Method] answers one question: which plan next? It hands plans to a [Search], which scores them
// and keeps the best. A [Guide] tells it what the network says beyond a plan's score.
package search
