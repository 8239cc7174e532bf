package request

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/results"
)

// A caveat is a warning or an assumption, with what it is worth.
type caveat struct {
	text    string
	choices []wording.Choice // the other readings
	aside   bool
	// effect is the largest share by which another reading moves the demand, the fill rate or the freight.
	effect float64
}

// An effect below smallEffect may be chance. One that cannot be measured counts as warnedEffect, or as smallEffect if it
// drew no warning.
const smallEffect, warnedEffect = 0.01, 0.03

// The file is read again for up to mostRereadings other readings, if it has no more than mostRereadBytes.
const mostRereadings, mostRereadBytes = 6, 1 << 20

// AddCaveats gives a report the job's baseline check, and its warnings and assumptions in the order of their effect.
func (j *Job) AddCaveats(ctx context.Context, report *results.Findings) {
	var all []caveat
	for _, n := range Notices(j.Warnings) {
		all = append(all, caveat{n.Plain, n.Choices, n.Aside, warnedEffect})
	}
	for _, m := range j.assumptions() {
		all = append(all, caveat{m.ForManager, m.Choices, m.Aside, smallEffect})
	}
	j.measure(ctx, all)
	weight := func(c caveat) float64 {
		if c.aside {
			return -1
		}
		return c.effect
	}
	slices.SortStableFunc(all, func(a, b caveat) int { return cmp.Compare(weight(b), weight(a)) })
	for _, c := range all {
		report.Caveats = append(report.Caveats, c.text)
		if c.aside {
			report.Asides++
		}
	}
	report.BaselineCheck = j.BaselineCheck(ctx)
}

// measure reads the file in the other ways that some caveats offer, and says in each how much that changes.
func (j *Job) measure(ctx context.Context, caveats []caveat) {
	if len(j.file.Data) > mostRereadBytes {
		return
	}
	var own *Yearly
	left := mostRereadings
	for i := range caveats {
		c := &caveats[i]
		if c.aside || len(c.choices) == 0 || left == 0 {
			continue
		}
		if own == nil {
			own = j.reread(ctx, wording.Choice{})
		}
		left--
		other := j.reread(ctx, c.choices[0])
		if own == nil || other == nil {
			continue
		}
		var what string
		if what, c.effect = own.largestChange(other); c.effect >= smallEffect {
			c.text += fmt.Sprintf(
				". The choice “%s” would change %s by about %.0f%%",
				c.choices[0].Label,
				what,
				100*c.effect,
			)
		}
	}
}

// reread returns the totals of the job's file with one more choice made, or nil if there are none.
func (j *Job) reread(ctx context.Context, choice wording.Choice) *Yearly {
	flags := Flags{}
	maps.Copy(flags, j.flags)
	for _, name := range []string{"propose", "locate", "place", "strict", "with", "without"} { // they change no total
		delete(flags, name)
	}
	for name, values := range choice.Flags {
		flags[name] = slices.Concat(flags[name], values)
	}
	other, err := NewJobWithHistory(j.file, j.history, flags, false)
	if err != nil {
		return nil
	}
	return other.Yearly(ctx)
}

// largestChange names the total that differs the most in another reading, with the share by which it does.
func (y *Yearly) largestChange(other *Yearly) (what string, share float64) {
	compare := func(name string, own, theirs float64) {
		if change := math.Abs(theirs/own - 1); own > 0 && change > share {
			what, share = name, change
		}
	}
	compare("the demand", y.Volume, other.Volume)
	if y.FillRate != nil && other.FillRate != nil {
		compare("what is delivered", y.Volume*y.FillRate.Value, other.Volume*other.FillRate.Value)
	}
	if y.Freight != nil && other.Freight != nil {
		compare("the freight", y.Freight.Value, other.Freight.Value)
	}
	return what, share
}
