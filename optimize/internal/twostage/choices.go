package twostage

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A Gate says how much of some arcs is there: its base, plus the shares that are built of some free candidates, less
// those of others. Under a plan that is 0 or 1.
type Gate struct {
	Base        float64
	Plus, Minus []int
}

// The gates that no plan changes.
const (
	Always int32 = 0
	never  int32 = -1
)

// At returns how far the gate is open, given each candidate's share.
func (g *Gate) At(shares []float64) float64 {
	open := g.Base
	for _, c := range g.Plus {
		open += shares[c]
	}
	for _, c := range g.Minus {
		open -= shares[c]
	}
	return open
}

// AddTo adds a multiple of the gate to a linear function.
func (g *Gate) AddTo(f *Linear, times float64) {
	f.Constant += times * g.Base
	for _, c := range g.Plus {
		f.Slope[c] += times
	}
	for _, c := range g.Minus {
		f.Slope[c] -= times
	}
}

// A Linear is a linear function of the free candidates' shares.
type Linear struct {
	Constant float64
	Slope    []float64 // by candidate
}

// Set makes f a copy of another function.
func (f *Linear) Set(other *Linear) {
	f.Constant = other.Constant
	f.Slope = append(f.Slope[:0], other.Slope...)
}

// Add adds a multiple of another function.
func (f *Linear) Add(other *Linear, times float64) {
	f.Constant += times * other.Constant
	for c, slope := range other.Slope {
		f.Slope[c] += times * slope
	}
}

// At returns the function's value.
func (f *Linear) At(shares []float64) float64 {
	value := f.Constant
	for c, slope := range f.Slope {
		value += slope * shares[c]
	}
	return value
}

// Choices are the rules of a search, loosened to a forest: every plan keeps to them, and a linear function is quick
// to minimise over them.
type Choices struct {
	*rules.Rules
	// Gates from SiteGates on are those of whole sites. Under a plan, the sites' own parts make them redundant.
	Gates     []Gate
	SiteGates int32
	// Decisions are sets of free candidates of which a plan holds one at most, such as the sizes of a site.
	Decisions [][]int
	// Dependents are the other free candidates. Each needs the gate that Within has for it, which decisions open.
	Dependents []int
	Within     []int32 // by candidate
	// IsSite marks the candidates that open or close a gate for routes or candidates other than their own.
	IsSite []bool
	// Limits are functions that no plan within the bounds makes positive. Each is scaled by its bound.
	Limits []Linear

	ofFeature []int32
	ofSite    map[string]int32 // for the nodes that have parts
}

// newChoices returns the choices among a model's candidates.
func newChoices(r *rules.Rules, m *model.Model) *Choices {
	h := &Choices{
		Rules:  r,
		Gates:  []Gate{Always: {Base: 1}},
		Within: make([]int32, len(r.Candidates)),
		IsSite: make([]bool, len(r.Candidates)),
	}
	h.gateFeatures(m)
	h.SiteGates = int32(len(h.Gates))
	h.gateSites(m)
	h.plantForest()
	h.addLimits()
	return h
}

// add returns the number of a new gate, unless that is one that no plan changes.
func (h *Choices) add(g Gate) int32 {
	switch {
	case len(g.Plus)+len(g.Minus) > 0:
		h.Gates = append(h.Gates, g)
		return int32(len(h.Gates) - 1)
	case g.Base > 0:
		return Always
	}
	return never
}

func (h *Choices) gateFeatures(m *model.Model) {
	gates := make([]Gate, m.Features)
	for f := len(m.Replaces); f < m.Features; f++ {
		gates[f].Base = 1
	}
	for _, c := range h.Free {
		gates[c].Plus = []int{c}
		if original := m.Replaces[c]; original >= 0 {
			gates[original].Minus = append(gates[original].Minus, c)
		}
	}
	for _, c := range h.Forced {
		gates[c].Base = 1
		if original := m.Replaces[c]; original >= 0 {
			gates[original] = Gate{}
		}
	}
	for _, g := range gates {
		h.ofFeature = append(h.ofFeature, h.add(g))
	}
}

func (h *Choices) gateOf(p *model.Part) int32 {
	if p.Feature < 0 {
		return Always
	}
	return h.ofFeature[p.Feature]
}

// gateSites gives each node the sum of the gates of its parts, of which a plan has one at most.
func (h *Choices) gateSites(m *model.Model) {
	var names []string
	sums := map[string]*Gate{}
	for _, p := range m.Parts {
		if p.Role != model.Node {
			continue
		}
		name := cmp.Or(p.Original, p.ID)
		if sums[name] == nil {
			sums[name] = new(Gate)
			names = append(names, name)
		}
		if own := h.gateOf(p); own != never {
			sum, g := sums[name], h.Gates[own]
			sum.Base += g.Base
			sum.Plus = append(sum.Plus, g.Plus...)
			sum.Minus = append(sum.Minus, g.Minus...)
		}
	}
	h.ofSite = map[string]int32{}
	for _, name := range names {
		sum := sums[name]
		g := Gate{Base: sum.Base, Plus: except(sum.Plus, sum.Minus), Minus: except(sum.Minus, sum.Plus)}
		h.ofSite[name] = h.add(g)
		for _, c := range slices.Concat(sum.Plus, sum.Minus) {
			h.IsSite[c] = len(g.Plus)+len(g.Minus) > 0
		}
	}
}

func except(list, others []int) []int {
	return slices.DeleteFunc(slices.Clone(list), func(c int) bool { return slices.Contains(others, c) })
}

// siteBetween returns the gate of one of a route's two ends, or never if either is shut for good.
func (h *Choices) siteBetween(from, to string) int32 {
	tail, head := h.ofSite[from], h.ofSite[to]
	if head == never {
		return never
	}
	return cmp.Or(tail, head)
}

// plantForest sorts the free candidates into decisions and dependents. Where one belongs to several classes or needs
// several others, it keeps only the first of those ties.
func (h *Choices) plantForest() {
	required := make([]bool, len(h.Candidates))
	for _, c := range h.Free {
		for _, need := range h.Needs[c] {
			required[need] = required[need] || need != c
		}
	}
	byClass := map[int]int{}
	for _, c := range h.Free {
		class := h.Classes[c][1]
		if class < 0 {
			class = h.Classes[c][0]
		}
		if class < 0 && !required[c] {
			h.Within[c] = h.neededGate(c)
		}
		at, known := byClass[class]
		switch {
		case h.Within[c] != Always:
			h.Dependents = append(h.Dependents, c)
		case known && class >= 0:
			h.Decisions[at] = append(h.Decisions[at], c)
		default:
			byClass[class] = len(h.Decisions)
			h.Decisions = append(h.Decisions, []int{c})
		}
	}
}

// neededGate returns a gate without which no plan holds a candidate.
func (h *Choices) neededGate(c int) int32 {
	if site := h.siteBetween(h.Candidates[c].From, h.Candidates[c].To); site > Always {
		return site
	}
	for _, need := range h.Needs[c] {
		if gate := h.ofFeature[need]; need != c && gate > Always {
			h.IsSite[need] = true
			return gate
		}
	}
	return Always
}

func (h *Choices) addLimits() {
	add := func(bound, sign float64, weight func(c int) float64) {
		h.Limits = append(h.Limits, Limit(new(h.Sum(weight)), bound, sign))
	}
	one := func(int) float64 { return 1 }
	if h.Budget < h.CostOf(h.Forced)+h.CostOf(h.Free) {
		add(float64(h.Budget), 1, func(c int) float64 { return float64(h.Cost[c]) })
	}
	if h.Most < len(h.Forced)+len(h.Free) {
		add(float64(h.Most), 1, one)
	}
	if h.Least > len(h.Forced) {
		add(float64(h.Least), -1, one)
	}
}

// Limit returns the limit that keeps a function at or below a bound or, with a sign of -1, at or above it.
func Limit(f *Linear, bound, sign float64) Linear {
	limit := Linear{Constant: -sign * bound / max(1, bound), Slope: make([]float64, len(f.Slope))}
	limit.Add(f, sign/max(1, bound))
	return limit
}

// Sum returns the function that adds up a weight over the candidates of a plan, the forced ones included.
func (h *Choices) Sum(weight func(c int) float64) Linear {
	f := Linear{Slope: make([]float64, len(h.Candidates))}
	for _, c := range h.Forced {
		f.Constant += weight(c)
	}
	for _, c := range h.Free {
		f.Slope[c] = weight(c)
	}
	return f
}

// Shares returns each candidate's share under a plan.
func (h *Choices) Shares(p rules.Plan) []float64 {
	shares := make([]float64, len(h.Candidates))
	for _, c := range p {
		shares[c] = 1
	}
	return shares
}

// Open fills in how far each gate is open.
func (h *Choices) Open(shares, open []float64) {
	for g := range h.Gates {
		open[g] = max(0, h.Gates[g].At(shares))
	}
}

// Minimise returns the least value of a function, the limits aside, and fills in the shares that give it. It
// overwrites the slope of each decision's candidates with one that counts what their dependents gain.
func (h *Choices) Minimise(f *Linear, shares []float64) float64 {
	for _, c := range h.Dependents {
		if f.Slope[c] < 0 {
			h.Gates[h.Within[c]].AddTo(f, f.Slope[c])
		}
	}
	least := f.Constant
	for _, options := range h.Decisions {
		best := options[0]
		for _, c := range options {
			shares[c] = 0
			if f.Slope[c] < f.Slope[best] {
				best = c
			}
		}
		if f.Slope[best] < 0 {
			shares[best] = 1
			least += f.Slope[best]
		}
	}
	for _, c := range h.Dependents {
		shares[c] = 0
		if f.Slope[c] < 0 {
			shares[c] = h.Gates[h.Within[c]].At(shares)
		}
	}
	return least
}

// LowerBound returns a value that a function has under no plan within the limits. It tries a Lagrange multiplier on
// each limit by itself, and finds that by bisection.
func (h *Choices) LowerBound(f *Linear) float64 {
	const bisections, range2 = 50, 40 // the multiplier lies within a factor of 2^40 of the function's size
	var priced Linear
	shares := make([]float64, len(h.Candidates))
	priced.Set(f)
	best := h.Minimise(&priced, shares)
	size := math.Abs(f.Constant) + math.Abs(best)
	for i := range h.Limits {
		low, high := -float64(range2), float64(range2)
		for range bisections {
			middle := (low + high) / 2
			priced.Set(f)
			priced.Add(&h.Limits[i], size*math.Exp2(middle))
			rounding := 1e-12 * size * math.Exp2(middle)
			best = max(best, h.Minimise(&priced, shares)-rounding)
			if h.Limits[i].At(shares) > 0 {
				low = middle
			} else {
				high = middle
			}
		}
	}
	return best
}

// Round returns the plan of the candidates whose shares are above a threshold, as far as the rules allow: the
// largest shares first. It returns false if it finds none.
func (h *Choices) Round(shares []float64, threshold float64) (rules.Plan, bool) {
	var wanted []int
	for _, options := range h.Decisions {
		sum := 0.0
		for _, c := range options {
			sum += shares[c]
		}
		if sum > threshold {
			wanted = append(
				wanted,
				slices.MaxFunc(options, func(a, b int) int { return cmp.Compare(shares[a], shares[b]) }),
			)
		}
	}
	decided := h.Shares(wanted)
	for _, c := range h.Dependents {
		if g := &h.Gates[h.Within[c]]; g.At(decided) > 0 && shares[c] > threshold*g.At(shares) {
			wanted = append(wanted, c)
		}
	}
	slices.SortStableFunc(wanted, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	return h.Fit(wanted)
}
