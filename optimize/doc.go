// Package optimize finds the candidates that do most for a network's reliability.
//
// [Rank] answers "which routes should we add?" under limits on their number and cost, or for a
// target. [Sweep] asks the same at several demand levels, and compares the answers.
//
// Small sets of candidates are searched exhaustively, by branch and bound, which proves the answer.
// Large ones are searched genetically, which does not. Both see the network only through an
// [evaluate.Scorer], so both serve every model. With the same seed, a search gives the same answer
// on any number of workers, unless the time limit ends it.
//
// Running out of time, or being cancelled, is no error: the ranking then holds the best plans found,
// and says why it stopped. Errors are of the type [scenario.Faults].
package optimize
