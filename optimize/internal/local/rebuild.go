package local

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A Builder tears out parts of a certain problem's plan and builds them anew. It is for one goroutine.
type Builder struct {
	*Sample
	random *rand.Rand
	limits work.Limits
	// promise is, for each candidate, its share in the linear relaxation.
	promise []float64
	// barred and kept are the candidates that the step in hand may not add, and may not drop.
	barred, kept []int

	graphs []*flow.Graph // by network, with an arc for each part
	paths  flow.Paths[float64]
}

// NewBuilder starts from the sample's plan.
func NewBuilder(s *Sample, promise []float64, random *rand.Rand) *Builder {
	b := &Builder{Sample: s, random: random, promise: promise}
	nodes := 0
	for _, n := range s.Networks {
		arcs := make([]flow.Arc, len(n.Parts))
		for i, terminal := range n.Terminal() {
			if p := n.Parts[i]; !terminal {
				arcs[i] = flow.Arc{From: p.From, To: p.To, TwoWay: p.TwoWay}
			}
		}
		b.graphs = append(b.graphs, flow.NewGraph(n.Nodes, arcs))
		nodes = max(nodes, n.Nodes)
	}
	b.paths = flow.NewPaths[float64](nodes)
	return b
}

// Complete adds what the plan in hand lacks to meet the demand, and drops all that does not pay.
func (b *Builder) Complete(limits work.Limits) {
	b.limits, b.barred, b.kept = limits, nil, nil
	b.reconnect(len(b.Free))
	b.prune(nil, len(b.Plan))
}

// A temperature is the rise in loss that is accepted about once in three, as a share of a typical candidate's price.
const hot, cold = 0.3, 0.02

// Anneal takes steps until the limits are reached. It calls found with each plan within the bounds that it comes to.
func (b *Builder) Anneal(limits work.Limits, found func(Rated)) {
	b.limits = limits
	allowed := float64(limits.Left())
	for !limits.Over() {
		before := b.Rated
		wasValid := b.valid()
		temperature := cold * math.Pow(hot/cold, float64(limits.Left())/allowed) * b.typicalPrice()
		b.step()
		if b.valid() {
			found(b.Rated)
		}
		if wasValid && (!b.valid() || b.Loss > before.Loss+temperature*b.random.ExpFloat64()) {
			b.MoveTo(before.Plan, limits)
		}
		limits.Charge(work.ScoredPlanCost + work.Times(len(b.Plan), 8*work.CandidateCost))
	}
}

func (b *Builder) valid() bool { return b.Admit(len(b.Plan), b.CostOf(b.Plan)) }

// typicalPrice returns the mean outlay of the plan's candidates or, if they have none, their share of the loss.
func (b *Builder) typicalPrice() float64 {
	sum := 0.0
	for _, c := range b.Plan {
		sum += math.Abs(b.Outlay.Slope[c])
	}
	if !b.Priced || sum == 0 {
		sum = max(sum, b.Loss)
	}
	return sum / float64(max(1, len(b.Plan)))
}

func (b *Builder) step() {
	const mostPaths, mostTrials = 12, 4
	loads := b.loads()
	b.barred, b.kept = b.barred[:0], b.kept[:0]
	plan := b.Plan
	switch b.random.IntN(7) {
	case 0, 1:
		plan = b.withoutSome(plan)
	case 2:
		plan = b.withOne(plan)
	case 3:
		plan = b.withOne(b.withoutSome(plan))
	default:
		plan = b.withBypass()
	}
	b.MoveTo(plan, b.limits)
	b.reconnect(mostPaths)
	b.prune(loads, mostTrials)
}

// optional returns the candidates of a plan that are not forced.
func (b *Builder) optional(p rules.Plan) []int {
	return slices.DeleteFunc(slices.Clone(p), b.Forced.Has)
}

// withoutSome drops a candidate, and perhaps some that meet it, and bars them.
func (b *Builder) withoutSome(p rules.Plan) rules.Plan {
	held := b.optional(p)
	for len(held) > 0 {
		c := held[b.random.IntN(len(held))]
		b.barred = append(b.barred, c)
		if b.random.IntN(2) == 0 {
			break
		}
		held = slices.DeleteFunc(b.optional(p), func(other int) bool {
			return slices.Contains(b.barred, other) || !b.meet(c, other)
		})
	}
	return b.Without(p, b.barred...)
}

// meet reports whether two candidates share an end, or are both sites.
func (b *Builder) meet(c, other int) bool {
	x, y := &b.Candidates[c], &b.Candidates[other]
	return x.From == y.From || x.From == y.To || x.To == y.From || x.To == y.To
}

// withOne adds and keeps an absent candidate: the most promising of a few, which meets a barred one if it can.
func (b *Builder) withOne(p rules.Plan) rules.Plan {
	const draws = 12
	best, bestScore := none, 0.0
	for range draws {
		c := b.Free[b.random.IntN(len(b.Free))]
		score := (b.promise[c] + 0.02) * b.random.Float64()
		if len(b.barred) > 0 && b.meet(c, b.barred[0]) {
			score *= 10
		}
		if score > bestScore && !p.Has(c) && !slices.Contains(b.barred, c) {
			best, bestScore = c, score
		}
	}
	if best == none {
		return p
	}
	b.kept = append(b.kept, best)
	return b.With(p, b.Needs[best])
}

// loads returns what each of the plan's candidates carries, as the mean share of its capacity.
func (b *Builder) loads() map[int]float64 {
	loads := make(map[int]float64, len(b.Plan))
	for _, day := range b.days {
		for _, c := range b.Plan {
			if part := b.Networks[day.Network].PartOf[c]; part >= 0 {
				loads[c] += day.weight * float64(day.flow.Load(part)) / float64(max(1, day.Caps[part]))
			}
		}
	}
	b.limits.Charge(work.Times(len(b.days)*len(b.Plan), work.DayCost))
	return loads
}

// prune drops the idle candidates. It then tries to drop some whose loads have fallen from the given ones, and drops
// more while the plan is beyond the bounds.
func (b *Builder) prune(before map[int]float64, trials int) {
	loads := b.dropIdle()
	suspicion := map[int]float64{}
	var suspects []int
	for _, c := range b.optional(b.Plan) {
		was, known := before[c]
		if !known || loads[c] < was*(1-1e-6) {
			suspects = append(suspects, c)
			suspicion[c] = (1 + math.Abs(b.Outlay.Slope[c])) / (loads[c] + 0.01) * (0.5 + b.random.Float64())
		}
	}
	slices.SortStableFunc(suspects, func(x, y int) int { return cmp.Compare(suspicion[y], suspicion[x]) })
	for _, c := range suspects {
		if trials == 0 || b.limits.Over() {
			break
		}
		if !b.Plan.Has(c) || slices.Contains(b.kept, c) {
			continue
		}
		if smaller := b.Without(b.Plan, c); len(smaller) >= b.Least && b.pays(smaller) {
			b.MoveTo(smaller, b.limits)
			b.dropIdle()
		} else {
			trials--
		}
	}
	for !b.Holds(b.Plan) && !b.limits.Over() {
		b.dropWeakest()
	}
}

// dropIdle drops the candidates that cost something and do nothing, and returns the loads.
func (b *Builder) dropIdle() map[int]float64 {
	loads := b.loads()
	idle := slices.DeleteFunc(b.optional(b.Plan), func(c int) bool {
		return loads[c] > 0 || b.TakesAway(c) || b.Outlay.Slope[c] < 0
	})
	if len(idle) > 0 {
		smaller := b.Without(b.Plan, idle...)
		if len(smaller) == len(b.Plan)-len(idle) && len(smaller) >= b.Least {
			b.MoveTo(smaller, b.limits)
		}
	}
	return loads
}

// pays reports whether a part of the plan in hand has a lower loss. It gives up once some days have lost more than
// the part saves.
func (b *Builder) pays(smaller rules.Plan) bool {
	h := b.changeBy(b.flipsTo(smaller))
	loss := h.outlay
	b.Tried++
	for i, day := range b.days {
		loss += b.Periods * day.weight * (costOf(b.try(day, &h)) - costOf(day.outcome))
		b.limits.Charge(day.flow.Work() + work.LookupCost)
		if loss >= 0 {
			b.days[0], b.days[i] = day, b.days[0] // the same days tend to be the hardest
			return false
		}
	}
	return true
}

// dropWeakest drops the candidate that loses least for its price, among a few.
func (b *Builder) dropWeakest() {
	const few = 4
	held := b.optional(b.Plan)
	b.random.Shuffle(len(held), func(i, j int) { held[i], held[j] = held[j], held[i] })
	var plans []rules.Plan
	for _, c := range held[:min(few, len(held))] {
		plans = append(plans, b.Without(b.Plan, c))
	}
	ratio := func(r Rated) float64 { return (r.Loss - b.Loss) / float64(1+b.PriceOf(b.Plan)-b.PriceOf(r.Plan)) }
	best := slices.MinFunc(b.Rate(plans, b.limits), func(x, y Rated) int { return cmp.Compare(ratio(x), ratio(y)) })
	b.MoveTo(best.Plan, b.limits)
}
