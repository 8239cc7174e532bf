package dispatch

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/model"
)

// highestPathCost returns a cost that no path exceeds, not even one that takes flow back on its way.
func highestPathCost(m *model.Model) (cost float64) {
	highest := make([]float64, m.Nodes) // way into each node
	for _, p := range m.Parts {
		for g := range m.Goods {
			highest[p.To] = max(highest[p.To], p.Price(g)+m.Surcharge(p))
			if p.TwoWay {
				highest[p.From] = max(highest[p.From], p.Price(g)+m.Surcharge(p))
			}
		}
	}
	for _, c := range highest {
		cost += c
	}
	return cost
}

// longestPath returns a cost that no unit's own path exceeds: the longest where there is no cycle. A node on or
// behind a cycle counts its most expensive way in, unless it leads nowhere but to its sink, as a path has one such at
// most.
func longestPath(m *model.Model) float64 {
	type way struct {
		to   int
		cost float64
	}
	ways := make([][]way, m.Nodes)
	waiting := make([]int, m.Nodes)
	highest := make([]float64, m.Nodes)
	add := func(from, to int, cost float64) {
		ways[from] = append(ways[from], way{to, cost})
		waiting[to]++
		highest[to] = max(highest[to], cost)
	}
	for i, terminal := range m.Terminal() {
		if p, cost := m.Parts[i], 0.0; !terminal && p.From != p.To {
			for g := range m.Goods {
				cost = max(cost, p.Price(g))
			}
			add(p.From, p.To, cost)
			if p.TwoWay {
				add(p.To, p.From, cost)
			}
		}
	}
	far, queue := make([]float64, m.Nodes), []int{}
	for v, n := range waiting {
		if n == 0 {
			queue = append(queue, v)
		}
	}
	var before, within, last float64
	for ; len(queue) > 0; queue = queue[1:] {
		before = max(before, far[queue[0]])
		for _, w := range ways[queue[0]] {
			far[w.to] = max(far[w.to], far[queue[0]]+w.cost)
			waiting[w.to]--
			if waiting[w.to] == 0 {
				queue = append(queue, w.to)
			}
		}
	}
	for v, n := range waiting {
		if n > 0 && len(ways[v]) > 0 {
			within += highest[v]
		} else if n > 0 {
			last = max(last, highest[v])
		}
	}
	return before + within + last
}

func highestShortageCost(m *model.Model) (cost float64) {
	for _, k := range m.Sinks {
		cost = max(cost, k.ShortageCost)
	}
	return cost
}

// A Ceiling is figures that no day exceeds.
type Ceiling struct {
	Outcome
	Transport float64
}

// Worst returns the ceiling of a model's days.
func Worst(m *model.Model) Ceiling {
	units := float64(m.Demand()) * m.UnitSize()
	shortage := highestShortageCost(m)
	path := 0.0
	if m.Line == nil {
		path = longestPath(m) * (1 + 1e-12) // above the rounding of any sum
	}
	worst := Outcome{
		Short:    float64(m.Demand()),
		Cost:     units * max(shortage, path+m.LateCost),
		Shortage: units * shortage,
	}
	if m.HasLateness() {
		worst.Late, worst.Lateness = worst.Short, units*m.LateCost
	}
	return Ceiling{worst, units * path}
}

// AlwaysPays reports whether delivering a unit is never more expensive than leaving it short, so that the
// rules MostThenCheapest and Cheapest agree.
func AlwaysPays(m *model.Model) bool {
	highest := highestPathCost(m)
	return m.Plain && m.LateCost == 0 &&
		!slices.ContainsFunc(m.Sinks, func(k model.Sink) bool { return k.ShortageCost < highest })
}

// costScale returns the least power of ten that makes all the model's costs whole. If the cost of a
// path and a shortage together would then pass most, it returns a lower one, by which costs are rounded.
func costScale(m *model.Model, most float64) float64 {
	power := 0
	highest := int(math.Floor(math.Log10(most / max(1e-30, highestPathCost(m)+highestShortageCost(m)))))
	note := func(cost float64) {
		const noise = 1e-14 // of a decimal held in a float, or of a short sum of them
		for ; power < highest; power++ {
			if x := cost * math.Pow10(power); math.Abs(x-math.Round(x)) <= noise*x {
				return
			}
		}
	}
	for _, p := range m.Parts {
		for g := range m.Goods {
			note(p.Price(g))
			if p.Delay > 0 {
				note(m.Surcharge(p))
			}
		}
	}
	for _, k := range m.Sinks {
		note(k.ShortageCost)
	}
	return math.Pow10(min(power, highest))
}

func scaled(cost, scale float64) int64 { return int64(math.Round(cost * scale)) }
