package model

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/scenario"
)

// Whether a route is late is drawn like a capacity. A hidden loop at the source stands for it, whose capacity is 0 in
// the periods in which it is. So every source of days and every exact method serves lateness as it is.

// addLateness gives a priced model such a part for each route that may be late.
func (c *compiler) addLateness() error {
	if !c.priced {
		return nil
	}
	for _, p := range c.Parts {
		onTime := c.s.RouteDetails[p.ID].OnTime
		if p.Role != Route || onTime == nil || *onTime == scenario.Whole(1) {
			continue
		}
		if !c.Plain && !c.Divisible {
			if c.s.LateCost.IsZero() {
				return nil
			}
			return Refusal(
				"late_cost needs divisible flow where there are commodities or limits (add whole_units: false)",
			)
		}
		c.LateCost, c.mayBeLate = c.s.LateCost.Float(), true
		p.Delay = 1 - onTime.Float()
		late := c.link(network.Source, network.Source, 0)
		late.Delays, late.Original, late.beside = p.ID, "late "+cmp.Or(p.Original, p.ID), p.Feature+1
		if !onTime.IsZero() {
			late.Caps, late.Prob = []int64{0, 1}, []float64{p.Delay, onTime.Float()}
		}
	}
	return nil
}

// HasLateness reports whether any route may be late.
func (m *Model) HasLateness() bool {
	return slices.ContainsFunc(m.Parts, func(p *Part) bool { return p.Delay > 0 })
}

// Punctuality returns, for each part, the one that says whether it is on time, or -1 if it always is.
func (m *Model) Punctuality() []int {
	byRoute := map[string]int{}
	for i, p := range m.Parts {
		if p.Delays != "" {
			byRoute[p.Delays] = i
		}
	}
	flags := slices.Repeat([]int{-1}, len(m.Parts))
	for i, p := range m.Parts {
		if flag, ok := byRoute[p.ID]; ok && p.Delay > 0 {
			flags[i] = flag
		}
	}
	return flags
}

// Surcharge returns by how much more a unit on a part counts in choosing a day's flow, for the chance that it is late.
func (m *Model) Surcharge(p *Part) float64 { return p.Delay * m.LateCost }

// Punctual returns the model in which nothing is late, and the parts that charged accepts cost their surcharges.
func (m *Model) Punctual(charged func(p *Part) bool) *Model {
	punctual := m.Map(func(p *Part) *Part {
		if p.Delay == 0 {
			return p
		}
		surcharge := 0.0
		if charged(p) {
			surcharge = m.Surcharge(p)
		}
		return p.changed(func(then *Part) {
			prices := make([]float64, len(m.Goods))
			for g := range prices {
				prices[g] = then.Price(g) + surcharge
			}
			then.prices, then.Delay = prices, 0
		})
	})
	punctual.Parts = slices.DeleteFunc(punctual.Parts, func(p *Part) bool { return p.Delays != "" })
	return punctual
}
