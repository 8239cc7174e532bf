package local

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A trip is some flow of one good that needs a way on one day.
type trip struct {
	day      *sampledDay
	good     int
	from, to int32
	amount   float64
}

// reconnect opens up to so many paths to the sinks that go short, while that pays.
func (b *Builder) reconnect(most int) {
	for ; most > 0 && !b.limits.Over(); most-- {
		t, worth := b.worstShortage()
		if t.amount == 0 {
			return
		}
		plan, price := b.withPath(b.Plan, t)
		if price >= worth || slices.Equal(plan, b.Plan) {
			return
		}
		b.MoveTo(plan, b.limits)
	}
}

// worstShortage returns the trip to a sink that goes short on the worst day, and what all shortages cost.
func (b *Builder) worstShortage() (t trip, worth float64) {
	worst := b.days[0]
	for _, day := range b.days {
		worth += b.Periods * day.weight * day.outcome.Shortage
		if day.outcome.Short > worst.outcome.Short {
			worst = day
		}
	}
	if worst.outcome.Short == 0 {
		return t, 0
	}
	n := b.Networks[worst.Network]
	unmet, best := make([]float64, len(n.Sinks)), 0.0
	worst.flow.Unmet(unmet)
	for j, k := range n.Sinks {
		if score := unmet[j] * b.random.Float64(); score > best {
			best = score
			t = trip{worst, k.Good, int32(n.Goods[k.Good].Source), int32(k.Node), unmet[j]}
		}
	}
	if b.random.IntN(2) == 0 && n.Plain { // a path may serve the other sinks too
		t.amount = worst.outcome.Short
	}
	return t, worth
}

// withBypass follows the flow of a random day for a few parts, and returns the plan with another way between the two
// ends in the place of a candidate on that stretch (Ghamlouche, Crainic and Gendreau, 2003).
func (b *Builder) withBypass() rules.Plan {
	day, held := b.days[b.random.IntN(len(b.days))], b.optional(b.Plan)
	if len(held) == 0 {
		return b.withOne(b.Plan)
	}
	c := held[b.random.IntN(len(held))]
	b.barred = append(b.barred, c)
	if part := b.Networks[day.Network].PartOf[c]; part >= 0 && day.flow.Load(part) > 0 {
		n := b.Networks[day.Network]
		p, good := n.Parts[part], b.random.IntN(len(n.Goods))
		t := trip{
			day:    day,
			good:   good,
			from:   b.follow(day, int32(p.From), flow.Backward),
			to:     b.follow(day, int32(p.To), flow.Forward),
			amount: float64(day.flow.Load(part)) / float64(p.Weight[good]),
		}
		plan, _ := b.withPath(b.Plan, t)
		return b.Without(plan, c)
	}
	return b.Without(b.Plan, c)
}

// follow returns a node that is up to a few loaded parts away from another.
func (b *Builder) follow(day *sampledDay, v int32, way flow.Direction) int32 {
	for b.random.IntN(2) == 0 {
		next, best := v, 0.0
		for _, step := range b.graphs[day.Network].Out[v] {
			if step.Arc&1 == int32(way) {
				if score := float64(day.flow.Load(step.Arc/2)) * b.random.Float64(); score > best {
					next, best = step.To, score
				}
			}
		}
		v = next
	}
	return v
}

// withPath returns a plan with the candidates of a trip's cheapest path, and their price. A candidate costs its price
// over the flow that it would carry, give or take some noise.
func (b *Builder) withPath(p rules.Plan, t trip) (rules.Plan, float64) {
	g, s := b.graphs[t.day.Network], &b.paths
	tariff := tariff{trip: t, typical: b.typicalPrice(), noise: b.random.Float64(), caution: b.random.Float64()}
	scanned := 0
	s.Start(t.from)
	for v := s.Next(); v != t.to; v = s.Next() {
		if v < 0 {
			b.limits.Charge(work.Times(scanned, work.DayCost))
			return p, math.Inf(1)
		}
		scanned += len(g.Out[v])
		for _, step := range g.Out[v] {
			if length := b.length(&tariff, step.Arc); !math.IsInf(length, 1) {
				s.Reach(step.To, step.Arc, s.Distance[v], length)
			}
		}
	}
	b.limits.Charge(work.Times(scanned, work.DayCost))
	n, price := b.Networks[t.day.Network], 0.0
	for v := t.to; v != t.from; v = g.Tail(s.Via[v]) {
		part := s.Via[v] / 2
		if gate := n.Gate[part]; b.open[gate] == 0 && n.Parts[part].Feature >= 0 {
			c, own := b.opener(gate)
			price += own
			if p.Has(c) && b.Plan.Has(c) {
				p = b.Without(p, c)
			} else {
				p = b.With(p, b.Needs[c])
			}
		}
	}
	return p, price
}

// opener returns the candidate whose coming or going opens the shut gate of a feature, and what that costs.
func (b *Builder) opener(gate int32) (c int, price float64) {
	g := &b.Gates[gate]
	if len(g.Plus) > 0 {
		c, price = g.Plus[0], b.Outlay.Slope[g.Plus[0]]
	}
	for _, closer := range g.Minus {
		if b.shares[closer] > 0 {
			c, price = closer, -b.Outlay.Slope[closer]
		}
	}
	return c, max(0, price)
}

// A tariff gives the lengths of one search for a path.
type tariff struct {
	trip
	// typical is a candidate's price. Caution is how much of that a part costs for being too small.
	typical, noise, caution float64
}

// length returns what a residual arc costs a trip for each unit, or infinity if it cannot be taken.
func (b *Builder) length(t *tariff, residualArc int32) float64 {
	n, part := b.Networks[t.day.Network], residualArc/2
	p, gate := n.Parts[part], n.Gate[part]
	load := 0.0
	if b.open[gate] > 0 {
		load = float64(t.day.flow.Load(part))
	}
	free, length := float64(t.day.Caps[part])-load, b.Periods*p.Price(t.good)*n.Unit
	if direction := uint8(model.Forward << (residualArc & 1)); !p.Open(t.good, direction) {
		if !n.Plain || direction == model.Forward {
			return math.Inf(1)
		}
		free, length = load, 0 // it takes flow back
	}
	free = min(t.amount, free/float64(p.Weight[t.good]))
	switch {
	case free < 1 || slices.Contains(b.barred, p.Feature):
		return math.Inf(1)
	case b.open[gate] > 0 || p.Feature < 0:
		return length + t.caution*t.typical*(1/free-1/t.amount)
	}
	c, price := b.opener(gate)
	if !b.Priced {
		price = t.typical * (1 + float64(b.Price(c))) / (1 + float64(b.PriceOf(b.Plan))/float64(1+len(b.Plan)))
	}
	return length + price/free*math.Exp(t.noise*(b.random.Float64()-0.5-b.promise[c]))
}
