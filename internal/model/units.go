package model

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/scenario"
)

// chooseUnits picks the whole-number units of flow and of cost.
func (c *compiler) chooseUnits() error {
	goods := len(c.wants)
	if c.Plain {
		goods = 1
	}
	c.ones = slices.Repeat([]int64{1}, goods)
	c.zeros = make([]int64, goods)
	var total scenario.Amount
	for _, w := range c.wants {
		for _, n := range w.needs {
			total = total.Add(n.highest())
		}
	}
	for i := range c.pieces { // a period's flow may fill every stock too
		total = total.Add(c.pieces[i].details.Stock)
	}
	if !c.whole {
		c.chooseFlowUnit(total)
	}
	if c.unit.up(total) > network.MaxDemand {
		return Refusal(
			"a demand of %s, any stock included, with capacities of %d decimal places needs more than 17 digits (round the capacities, or count in a larger unit)",
			total,
			c.unit.decimals,
		)
	}
	if limit := c.s.Limits.TransportCost; limit != nil && !limit.IsUnlimited() {
		for i := range c.pieces {
			for _, w := range c.wants {
				cost := c.pieces[i].unitCost(w)
				c.costDecimals = max(c.costDecimals, cost.Decimals())
				for _, factor := range c.factorsOn(c.pieces[i].id, c.pieces[i].original, costFactors) {
					c.costDecimals = max(c.costDecimals, cost.Mul(factor).Decimals())
				}
			}
		}
		if c.Divisible {
			c.costDecimals = max(c.costDecimals, limit.Decimals())
		}
		c.Budget = scale{decimals: c.costDecimals}.down(*limit, nil)
		c.CostScale = math.Pow10(c.costDecimals)
	}
	return nil
}

// chooseFlowUnit finds a unit of which every capacity, divided by its weight, is a whole number
// under any events. Where events or weights would need more than 17 digits for that, capacities are
// rounded down in the last of them.
func (c *compiler) chooseFlowUnit(total scenario.Amount) {
	var needed, wanted int
	note := func(a scenario.Amount) { needed = max(needed, a.Decimals()) }
	c.eachSupplyAndDemand(note)
	divisor := big.NewInt(1) // the least common multiple of the weights' numerators
	for i := range c.pieces {
		p := &c.pieces[i]
		note(p.details.Stock)
		for _, stock := range cmp.Or(p.details.Stocks, &scenario.Rate{}).Each {
			note(stock)
		}
		factors := 0
		for _, factor := range c.factorsOn(p.id, p.original, capacityFactors) {
			factors = max(factors, factor.Decimals())
		}
		for _, h := range c.hitsOn(p.id, p.original) {
			factors += h.Factor.Decimals()
		}
		for _, state := range p.states {
			note(state.Amount)
			wanted = max(wanted, state.Amount.Decimals()+factors)
		}
		for _, state := range p.carriage.Capacity.JointStates() {
			for _, a := range state.Units {
				wanted = max(wanted, a.Decimals()+factors)
			}
		}
		if w := p.weight(c.wants[0]); c.Plain && w != scenario.Whole(1) && divisor.IsInt64() {
			n := Rat(w).Num()
			divisor.Mul(divisor, n.Quo(n, new(big.Int).GCD(nil, nil, n, divisor)))
		}
	}
	const mostDecimals = 40 // far beyond what fits, so that the loop below is short
	c.unit = scale{decimals: min(mostDecimals, max(needed, wanted)+c.finer)}
	if divisor.Cmp(big.NewInt(1)) != 0 {
		c.unit.ratio = new(big.Rat).SetInt(divisor)
		if c.unit.up(total) > network.MaxDemand {
			c.unit = scale{decimals: mostDecimals}
		}
	}
	if c.Divisible { // which leaves some digits to the weights
		const forWeights = 100_000
		total = total.Mul(scenario.Whole(forWeights))
	}
	for c.unit.decimals > needed && c.unit.up(total) > network.MaxDemand {
		c.unit.decimals--
	}
}

func (c *compiler) eachSupplyAndDemand(visit func(scenario.Amount)) {
	supplies := slices.Clone(c.s.Sources)
	for _, season := range c.s.Seasons {
		supplies = append(supplies, season.Supply...)
	}
	for _, w := range c.wants {
		supplies = append(supplies, w.sources...)
		for _, n := range w.needs {
			for _, levels := range append([][]scenario.State{n.levels}, n.seasonal...) {
				for _, level := range levels {
					visit(level.Amount)
				}
			}
		}
	}
	for _, t := range supplies {
		visit(t.Amount)
	}
}

// charge gives a part a multiple of a piece's unit costs: as prices, and as what they take of a budget.
func (c *compiler) charge(p *Part, pc *piece, factor scenario.Amount) {
	if !c.priced && c.Budget < 0 {
		return
	}
	if c.Budget >= 0 {
		p.Cost = make([]int64, len(c.Goods))
	}
	for g, w := range c.wants[:len(c.Goods)] {
		cost := pc.unitCost(w)
		if factor != scenario.Whole(1) {
			cost = cost.Mul(factor)
		}
		if c.priced {
			p.prices = append(p.prices, cost.Float())
		}
		if c.Budget >= 0 {
			p.Cost[g] = scale{decimals: c.costDecimals}.down(cost, nil)
		}
		if c.Budget >= 0 && c.whole { // not even one unit can pay more
			p.Cost[g] = min(c.Budget+1, p.Cost[g])
		}
	}
}

// measure gives a part the piece's capacities, weights and costs.
func (c *compiler) measure(p *Part, pc *piece) error {
	p.Weight, p.Cost = c.ones, c.zeros
	c.charge(p, pc, scenario.Whole(1))
	if c.Plain {
		p.scale = c.unit
		if w := pc.weight(c.wants[0]); w != scenario.Whole(1) {
			p.scale.ratio = new(big.Rat).Inv(Rat(w))
			if c.unit.ratio != nil {
				p.scale.ratio.Mul(p.scale.ratio, c.unit.ratio)
			}
		}
	} else if err := c.weigh(p, pc); err != nil {
		return err
	}
	if pc.states == nil {
		ids := make([]string, len(c.wants))
		for g, w := range c.wants {
			ids[g] = w.id
		}
		p.setJoint(pc.carriage.Capacity, ids)
	} else {
		p.setStates(pc.states)
	}
	return nil
}

// weigh counts the part's capacity in the last decimal place of its weights, so that loads are exact.
func (c *compiler) weigh(p *Part, pc *piece) error {
	units := c.Demand()
	for _, w := range c.wants {
		p.scale.decimals = max(p.scale.decimals, pc.weight(w).Decimals())
	}
	p.Weight = make([]int64, len(c.wants))
	weights := p.scale
	p.scale.decimals += c.unit.decimals
	for g, w := range c.wants {
		p.Weight[g] = weights.down(pc.weight(w), nil)
		most := network.MaxDemand / max(1, units)
		if p.Weight[g] > most || c.whole && p.Cost[g] > most/int64(len(c.pieces)) {
			return Refusal(
				"%s %s: its weight or unit cost times the demand needs more than 17 digits (round it, or count in a larger unit)",
				pc.role,
				pc.id,
			)
		}
	}
	return nil
}

func (p *Part) setStates(states []scenario.State) {
	p.Dims = 1
	p.amounts = make([]scenario.Amount, len(states))
	p.Prob = make([]float64, len(states))
	for k, state := range states {
		p.amounts[k], p.Prob[k] = state.Amount, state.Probability
	}
	p.Caps = p.scale.all(p.amounts, nil)
}

// setJoint gives the part a capacity of its own for each of the named units.
func (p *Part) setJoint(capacity scenario.Capacity, units []string) {
	var single []scenario.State
	sum := 0.0
	for _, state := range capacity.JointStates() {
		if state.Probability > 0 {
			for _, unit := range units {
				p.amounts = append(p.amounts, state.Units[unit])
			}
			p.Prob = append(p.Prob, state.Probability)
			sum += state.Probability
			single = append(single, scenario.State{Amount: state.Units[units[0]], Probability: state.Probability})
		}
	}
	if len(units) == 1 {
		p.setStates(scenario.Distribution(single...).States())
		return
	}
	for k := range p.Prob {
		p.Prob[k] /= sum
	}
	p.Dims, p.Caps = len(units), p.scale.all(p.amounts, nil)
}
