// Package sample estimates reliabilities by Monte Carlo.
//
// A sample is a day from package days, which a worker shows to its judge (worker.go). Plain counting serves
// unless failures are rare (estimate.go); then splitting walks to them in steps (split.go). A
// search scores all plans on one pool of samples (pool.go), and an explanation asks all its what-ifs
// of each sample (whatif.go).
//
// Work is cut into units, each with a random stream of its own, and the units are summed in order.
// The number of workers therefore changes nothing.
package sample
