package work

import "time"

// What the methods' steps take on the reference core, a server core of about 3 GHz. They need only be
// right within a factor of two: a wrong one makes a run longer or shorter, never its answer wrong.
// Changing one changes the figures of runs that use up their work.
const (
	// PartCost is for compiling one part of a model, and for setting up a judge on it.
	PartCost = 1500 * time.Nanosecond
	// CopyCost is for passing over one part of a model, as in choosing a plan's parts.
	CopyCost = 10 * time.Nanosecond

	// OrderCost is for reducing and ordering one arc of a network, before any sweep.
	OrderCost = 4 * time.Microsecond
	// StepCost is for preparing one step of a sweep, and EntryCost for one entry of its look-ahead table.
	StepCost  = 2 * time.Microsecond
	EntryCost = 10 * time.Nanosecond
	// WordCost is for making one word of a child state, and merging it.
	WordCost = 6 * time.Nanosecond
	// LinkCost is for following one transition of a diagram, and LookupCost for a remembered answer.
	LinkCost   = 2 * time.Nanosecond
	LookupCost = 100 * time.Nanosecond
	// TermCost is for one multiplication and addition in a convolution.
	TermCost = time.Nanosecond

	// AxisCost is for one axis of a box that is opened, its verdict aside.
	AxisCost = 60 * time.Nanosecond
	// ListingCost is for one step of listing vectors, and VectorCost for what one adds to their union.
	ListingCost = 200 * time.Nanosecond
	VectorCost  = 3 * time.Microsecond
	// UnionCost is for one node of the union's diagram.
	UnionCost = 300 * time.Nanosecond

	// DayCost is for drawing a day and entering it, and ShiftCost for each part that it shifts.
	DayCost   = 30 * time.Nanosecond
	ShiftCost = 40 * time.Nanosecond
	// RedrawCost is for passing over one variable of a day in splitting.
	RedrawCost = 10 * time.Nanosecond
	// ChangeCost is for a judge's change to one arc, and ScanCost for a look at one in a search.
	ChangeCost = 8 * time.Nanosecond
	ScanCost   = 5 * time.Nanosecond
	// PathCost is for trying one path in a search over whole paths.
	PathCost = 40 * time.Nanosecond
	// CaseCost is for applying a pooled day's lessons to a batch of plans, and LessonCost for each word of them.
	CaseCost   = 30 * time.Nanosecond
	LessonCost = 2 * time.Nanosecond
)

// For returns the work that a time limit buys. Most of a long run keeps two cores busy, and then
// ends within about 70% of the limit.
func For(limit time.Duration) time.Duration { return min(limit, Unlimited/2) / 5 * 6 }

// Times returns the cost of n steps.
func Times[N int | int64](n N, cost time.Duration) time.Duration { return time.Duration(n) * cost }
