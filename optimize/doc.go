// Package optimize finds the candidates that do most for a network's reliability.
//
// [Rank] answers "which routes should we add?" under limits on their number and cost, or for a
// target. [Sweep] asks the same at several demand levels, and compares the answers.
//
// Small sets of candidates are searched exhaustively, by branch and bound, which proves the answer.
// Large ones are searched genetically. Both serve every model through an [evaluate.Scorer]. For plain
// flow both also have a guide, which builds plans from flows and cuts, and bounds what any plan can
// do; a plan that meets the bound is proven too. A search does a counted amount of work, so with the
// same seed it gives the same answer on any machine and any number of workers, unless its Stop says
// that the clock ended it.
//
// Running out of work or time, or being cancelled, is no error: the ranking then holds the best plans found,
// and says why it stopped. Errors are of the type [scenario.Faults].
package optimize
