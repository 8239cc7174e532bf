// Surelane works out how likely a network with uncertain route capacities is to meet its demand, and
// which routes to add to it.
//
// Usage:
//
//	surelane COMMAND [FILE] [flags]
//
// Start with "surelane optimize example:lcd", and see "surelane help" for the rest. Results go to
// standard output, and progress and warnings to standard error. The exit status is 0 when done, 1 for
// a fault of the program or of I/O, 2 for bad input or usage, 3 when no plan reaches the target, and
// 130 when interrupted.
package main
