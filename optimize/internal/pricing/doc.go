// Package pricing is the search by cost or by fill rate that goes by the prices of flows.
//
// It first bounds all plans by Lagrangian relaxation, whose shares are the start. Where days are sampled, gradient
// descent makes a plan of those and local search polishes it (sampled.go). Where each season has one kind of day, plans
// are rebuilt under annealing (certain.go). A frontier or a target takes a few such searches in turn (ladder.go).
package pricing
