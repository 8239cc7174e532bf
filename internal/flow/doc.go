// Package flow has the network flow algorithms, all on one residual [Graph].
//
//	                from scratch   by repair, after a few capacities change
//	maximum flow    [MaxFlow]      [Rerouter]: does the demand still fit?
//	                               [Supply]: how much does each node get?
//	minimum cost    [MinCost]      [CostRepair]
//
// [Remnant] says how much of a minimum-cost flow still arrives when some arcs are cut and nothing is rerouted.
//
// [Paths] finds shortest paths for these and for other packages. [Finder] does so where the caller works out
// residual capacities on the fly.
//
// The terms are those of Ahuja, Magnanti and Orlin, Network Flows (1993). Each algorithm counts the arcs that it
// scans, which its caller turns into counted work. None is safe for several goroutines, but many can share a graph.
package flow
