// Package budget counts the work of a search, so that its answer depends neither on the machine nor on its load.
//
// Work is counted in the time that one core of the machine in the performance page of the manual takes for it.
package budget

import "time"

// A Budget is the work that some part of a search may still do. It is for one goroutine: tasks that
// run side by side count their own steps, and their caller spends the sum.
type Budget struct {
	allowed, spent time.Duration
	whole          *Budget
}

// Endless is more work than any search lives to do.
const Endless = time.Duration(1 << 62)

// New returns a budget of so much work.
func New(work time.Duration) *Budget { return &Budget{allowed: work} }

// Share returns a budget of a part of what is left. What it spends is spent of b too.
func (b *Budget) Share(part float64) *Budget {
	return b.AtMost(Part(b.Left(), part))
}

// AtMost returns a budget of so much work, or of all that is left. What it spends is spent of b too.
func (b *Budget) AtMost(work time.Duration) *Budget {
	return &Budget{allowed: min(work, b.Left()), whole: b}
}

// Less returns a budget of all that is left but so much. What it spends is spent of b too.
func (b *Budget) Less(work time.Duration) *Budget { return b.AtMost(b.Left() - work) }

// Beside returns a budget of so much work, however much of b is left. What it spends is spent of b too.
func (b *Budget) Beside(work time.Duration) *Budget { return &Budget{allowed: work, whole: b} }

// Spend counts work that was done.
func (b *Budget) Spend(work time.Duration) {
	for ; b != nil; b = b.whole {
		b.spent += work
	}
}

// Left returns the work that may still be done.
func (b *Budget) Left() time.Duration { return max(0, b.allowed-b.spent) }

// Spent returns the work done.
func (b *Budget) Spent() time.Duration { return b.spent }

// Used returns the share of the work that is done.
func (b *Budget) Used() float64 { return min(1, float64(b.spent)/float64(max(1, b.allowed))) }

// Endless reports whether the budget is a share of one without end.
func (b *Budget) Endless() bool {
	for b.whole != nil && b.allowed > Endless/1e6 {
		b = b.whole
	}
	return b.allowed == Endless
}

// Aside returns a budget for a step that could go on for ever. It has a part of what is left, or of
// the usual work if that is endless.
func (b *Budget) Aside(part float64) *Budget { return b.AtMost(Part(b.Reckoned(), part)) }

// Reckoned returns the work that choices are made by: what is left, or the usual work if that is endless.
func (b *Budget) Reckoned() time.Duration {
	if b.Endless() {
		return Usual
	}
	return max(1, b.Left())
}

// Reserve makes sure that a part of the work is left, even if more than the rest was done.
func (b *Budget) Reserve(part float64) { b.allowed = max(b.allowed, b.spent+Part(b.allowed, part)) }

// Part returns a part of some work.
func Part(work time.Duration, part float64) time.Duration { return time.Duration(part * float64(work)) }

// Over reports whether nothing is left.
func (b *Budget) Over() bool { return b.Left() == 0 }
