package probe

import (
	"slices"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/oracle"
	"github.com/surelane/surelane/internal/work"
)

// A Request says which days to draw.
type Request struct {
	// Unit numbers the run of days, of which there are Days.
	Unit, Days int
	// Overlay, if above 1, makes each day the worst of so many, part by part.
	Overlay int
	// Keep ends the run once the plan has failed so often, and keeps those days. Zero keeps none.
	Keep int
}

// A Failure is a day: the model's parts that may be below their highest capacity, and their capacities.
type Failure struct {
	Parts []int32
	Caps  []int64
}

// An Outcome is how a plan fared.
type Outcome struct {
	Days, Failed int
	Failures     []Failure
}

// run tests a set of features.
func run(m *model.Model, on model.Set, r Request, limits work.Limits) (out Outcome) {
	used := m.Select(on)
	var origin, low []int32 // each part's place in m; the parts that are usually below their highest capacity
	for i, p := range m.Parts {
		if p.Feature < 0 || on.Has(p.Feature) {
			if p.Usual() < len(p.Caps)-1 || len(p.Hits) > 0 {
				low = append(low, int32(len(origin)))
			}
			origin = append(origin, int32(i))
		}
	}
	day := days.NewSpace(used, on).NewDay()
	fits := oracle.New(used, day.UsualCaps)
	limits.Charge(work.Times(len(used.Parts), work.PartCost) + work.Times(len(m.Parts), work.CopyCost))
	source := days.Independent(day.Space).Run(days.ProbeStream.Random(limits.Seed, r.Unit))
	var shifts []days.Shift
	for ; out.Days < r.Days && (r.Keep == 0 || len(out.Failures) < r.Keep) && (out.Days%16 != 0 || !limits.Over()); out.Days++ {
		shifts = worstOf(source, max(1, r.Overlay), shifts)
		spent := work.DayCost + work.Times(len(shifts), work.ShiftCost)
		day.Enter(shifts)
		if fits.Fit(day.Caps, day.Changed) == oracle.No {
			out.Failed++
			if r.Keep > 0 {
				var f Failure
				for _, i := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(day.Changed, low)))) {
					f.Parts = append(f.Parts, origin[i])
					f.Caps = append(f.Caps, day.Caps[i])
				}
				out.Failures = append(out.Failures, f)
				spent += work.Times(len(f.Parts), work.ShiftCost)
			}
		}
		limits.Charge(spent + fits.Work())
	}
	return out
}

// worstOf returns the shifts of so many days, with the lowest state of each variable that any shifts.
func worstOf(run days.Run, n int, shifts []days.Shift) []days.Shift {
	shifts = shifts[:0]
	for range n {
		shifts = run.Next(shifts)
	}
	if n > 1 {
		slices.SortFunc(shifts, func(a, b days.Shift) int {
			if a.Variable != b.Variable {
				return int(a.Variable - b.Variable)
			}
			return int(a.State - b.State)
		})
		shifts = slices.CompactFunc(shifts, func(a, b days.Shift) bool { return a.Variable == b.Variable })
	}
	return shifts
}
