package evaluate

import "time"

// A Method is a way to work out a reliability. The methods page of the manual explains each.
type Method string

// The methods. Diagram and Cuts serve scenarios that come down to one kind of flow; the rest serve all.
const (
	Auto    Method = "auto"    // exact where that takes a second or two, else sampling or bounds
	Diagram Method = "diagram" // a sweep across the network that merges equivalent histories
	Boxes   Method = "boxes"   // state-space decomposition, heaviest box first
	Sample  Method = "sample"  // the likely cuts exactly, and Monte Carlo or splitting for the rest
	Cuts    Method = "cuts"    // the union of the largest capacity vectors that fail
	Paths   Method = "paths"   // the union of the smallest capacity vectors that succeed
)

// Replay is the method of a result that is exact for a history, or for stock with nothing left to chance. It cannot
// be asked for: Auto chooses it. Only Auto and Sample serve a history or stock.
const Replay Method = "replay"

// Options say which network to evaluate, and how. The zero value evaluates today's network by
// Auto, within about ten seconds and 2 GB, on all cores.
type Options struct {
	// With names the candidates to add. A site stands for the one candidate that opens it.
	With []string
	// Without names the candidates to keep out, and existing routes and nodes to take away. A site
	// that is not open stands for all the candidates that open it.
	Without []string

	// Objective is ByReliability if empty.
	Objective Objective

	// Usage asks for a result's Usage under ByFill and ByCost, which takes a little more work. Explain always gives it.
	Usage bool `json:",omitempty"`

	// Method is Auto if empty.
	Method Method
	// Precision is half the width of an interval that is good enough. Zero asks for an exact
	// figure, and failing that for one precise to 0.0005 and to 2% of the unreliability. The same goes for a
	// fill rate. For the cost of a day it is a share of that cost, and zero then stands for 0.1%.
	Precision float64
	// TimeLimit buys counted work in proportion, so that the call normally ends within about 70% of it
	// on two cores, and is also a hard stop. Zero buys about ten seconds' worth, or a minute's where Method
	// names one of the exact methods, and the clock then stops only a run that takes six times as long.
	TimeLimit time.Duration
	// Work, if set, is the budget: counted work, in the time that one reference core takes for it.
	// TimeLimit is then only the clock's stop.
	Work time.Duration
	// Memory is the most bytes to work in. Zero means 2 GB.
	Memory int64
	// Seed fixes the samples. Zero means 1.
	Seed uint64
	// Workers is how many cores to use. Zero means all. Unless the clock stops the run, the
	// answer does not depend on it.
	Workers int
	// Progress, if set, is called some times a second during long work, never from two goroutines at once.
	Progress func(Progress) `json:"-"`
	// Pool, if set, does the work in place of this machine's cores. The answer is the same.
	Pool Pool `json:"-"`
}

// Progress is the state of an evaluation that is under way.
type Progress struct {
	Method Method
	// Done is a rough share of the work, from 0 to 1.
	Done float64
	// Lower and Upper enclose the reliability that is being worked on.
	Lower, Upper float64
}
