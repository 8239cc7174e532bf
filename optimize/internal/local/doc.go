// Package local improves a plan by local search on a fixed set of days.
//
// Each day keeps its best flow under the plan in hand, so trying a change costs only a repair (sample.go). Where days
// are sampled, it takes the best of many small changes until none helps (polish.go). Where each season has one kind of
// day, it tears out a part of the plan and builds it anew, under annealing (rebuild.go, reconnect.go).
package local
