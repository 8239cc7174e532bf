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
	// MergeCost is for merging one child state into a layer that stays in the cache, and WordCost for making
	// each word of its table. The far ones are for a layer that does not.
	MergeCost    = 8 * time.Nanosecond
	WordCost     = 5 * time.Nanosecond
	FarMergeCost = 25 * time.Nanosecond
	FarWordCost  = 9 * time.Nanosecond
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

	// DayCost is for a day without shifts, DrawCost for drawing a shift, and ShiftCost for entering one.
	DayCost   = 30 * time.Nanosecond
	DrawCost  = 20 * time.Nanosecond
	ShiftCost = 10 * time.Nanosecond
	// PeriodCost is for one period of a run in which something moves, and SpellCost for drawing and entering a spell.
	PeriodCost = 60 * time.Nanosecond
	SpellCost  = 50 * time.Nanosecond
	// RedrawCost is for passing over one variable of a day in splitting.
	RedrawCost = 10 * time.Nanosecond
	// ChangeCost is for a judge's change to one arc, and ScanCost for a look at one in a search.
	ChangeCost = 8 * time.Nanosecond
	ScanCost   = 5 * time.Nanosecond
	// SetupChanges is how many such changes it takes to set up one arc of a minimum-cost flow.
	SetupChanges = 12
	// PlanCost is for planning one step of a diagram of cuts, ChildCost for making one child in it
	// (its slots aside), and WalkCost for following one day through one step.
	PlanCost  = 600 * time.Nanosecond
	ChildCost = 40 * time.Nanosecond
	WalkCost  = 3 * time.Nanosecond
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
