// Package bound says what no plan can beat, for certain.
//
// Parts of a network that share no route, and cuts that share none, succeed independently. The
// product of their chances is therefore at least the reliability, and equal to it if the parts are
// the whole network. Each gets a table of its chance under every choice of its own candidates
// (tables.go), and the best product within a budget is a knapsack problem (knapsack.go). Its solution
// is a plan too, and often the best.
//
// A plan has no chance at all unless it can carry the demand on its best day. Dual ascent bounds what
// that costs (ascent.go), and where no plan can, one cut shows why (barrier.go).
package bound
