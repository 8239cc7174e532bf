package service

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
)

// A Rater finds the means of a model's plans, region by region, and remembers the exact ones. It is for one
// goroutine, and spreads each call over the workers itself.
type Rater struct {
	model *model.Model
	rule  dispatch.Rule
	// sampleOnly forbids exact methods for regions in which anything is random.
	sampleOnly bool

	split    *model.Split
	regions  []*model.Model
	regionOf []int32 // by feature; -1 for one that can serve no sink
	marks    []key   // by feature, and after them by region
	known    map[key]*Mean
}

// A key names a region with some of its features: it is the exclusive or of a random mark for each. Two of
// a million keys are alike with a chance of 1e-27.
type key [2]uint64

func (k *key) flip(mark key) { k[0], k[1] = k[0]^mark[0], k[1]^mark[1] }

// A rater forgets all once it knows mostKnown means, some thirty megabytes.
const mostKnown = 1 << 18

// NewRater returns a rater for a model with all its features.
func NewRater(m *model.Model, rule dispatch.Rule, sampleOnly bool, limits work.Limits) *Rater {
	r := &Rater{
		model:      m,
		rule:       rule,
		sampleOnly: sampleOnly,
		split:      m.Split(),
		known:      map[key]*Mean{},
		regionOf:   slices.Repeat([]int32{-1}, m.Features),
	}
	for at, region := range r.split.Regions {
		r.regions = append(r.regions, r.split.Model(at))
		for _, i := range region.Parts {
			if f := m.Parts[i].Feature; f >= 0 {
				r.regionOf[f] = int32(at)
			}
		}
	}
	random := rand.NewPCG(1, 2)
	for range m.Features + len(r.regions) {
		r.marks = append(r.marks, key{random.Uint64(), random.Uint64()})
	}
	limits.Charge(m.SetupWork())
	return r
}

// under returns a rater of the same regions by another rule.
func (r *Rater) under(rule dispatch.Rule) *Rater {
	other := *r
	other.rule = rule
	other.known = map[key]*Mean{}
	return &other
}

// Regions returns the model's regions.
func (r *Rater) Regions() []model.Region { return r.split.Regions }

// Independent reports whether the regions succeed or fail independently, so that a mean's chances hold.
func (r *Rater) Independent() bool { return r.split.Independent() }

// keys returns each region's key under a plan, in the given slice if that has room.
func (r *Rater) keys(on model.Set, keys []key) []key {
	keys = append(keys[:0], r.marks[r.model.Features:]...)
	for f := range on.All() {
		if at := r.regionOf[f]; at >= 0 {
			keys[at].flip(r.marks[f])
		}
	}
	return keys
}

// exact returns the mean of a region under a plan, or nil if that takes more work than is left.
func (r *Rater) exact(region int, on model.Set, limits work.Limits) *Mean {
	m := selected(r.regions[region], on)
	limits.Charge(work.Times(len(r.regions[region].Parts), work.CopyCost))
	if m.Demand() == 0 {
		return &noDemand
	}
	if m.Random() && (r.sampleOnly || limits.Over()) {
		return nil
	}
	if mean, ok := Exact(m, r.rule, limits); ok {
		return &mean
	}
	return nil
}

// Tabulate returns a region's exact mean under each plan, or nil, soon, if that takes more work than is left.
// Unlike the other methods, it is safe for many goroutines.
func (r *Rater) Tabulate(region int, plans [][]int, limits work.Limits) []Mean {
	means, exactly := make([]Mean, len(plans)), *r
	exactly.sampleOnly = false // a table is a bound, whichever method gives the figures
	largest := 0
	for j, plan := range plans {
		if len(plan) > len(plans[largest]) {
			largest = j
		}
	}
	for n := range plans {
		j := (largest + n) % len(plans)
		const leeway = 8 // for a plan that takes more than its share, as the largest does
		mean := exactly.exact(region, r.model.Switches(plans[j], nil), limits.Share(leeway/float64(len(plans)-n)))
		limits.Charge(work.Times(r.model.Features-len(r.model.Replaces), time.Nanosecond))
		if mean == nil || limits.Over() {
			return nil
		}
		means[j] = *mean
	}
	return means
}

// selected returns a model with only the given features. A large one also loses the routes that those leave cut off.
func selected(m *model.Model, on model.Set) *model.Model {
	const large = 1000
	if m = m.Select(on); len(m.Parts) > large && m.Features > 0 {
		return m.Reachable()
	}
	return m
}
