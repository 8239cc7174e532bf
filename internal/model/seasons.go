package model

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/scenario"
)

// A model with seasons holds them all at once. Whatever a season changes is a capacity: that of a route or node, of a
// supply, or of the part that stands for a demand. A unit cost that changes lies on hidden parts side by side, one for
// each of its values, of which a season opens one.

// In returns the part as it is in a season.
func (p *Part) In(season int) *Part {
	if p.Seasonal == nil {
		return p
	}
	return p.Seasonal[season]
}

// InSeason returns the model in which every day is one of a season. A model without seasons has one.
func (m *Model) InSeason(season int) *Model {
	if m.Seasons == nil {
		return m
	}
	then := m.Map(func(p *Part) *Part { return p.In(season) })
	then.Seasons = nil
	return then
}

// SeasonsApart reports whether the model has seasons, and no stock that carries over from one to the next.
func (m *Model) SeasonsApart() bool { return m.Seasons != nil && !m.Stocked() }

// SeasonsShuffled reports whether a run takes the days of the year in a mixed order, so that a short one stands for
// them all. Stock forbids that, and plain flow is quicker where one day is like the last.
func (m *Model) SeasonsShuffled() bool { return m.SeasonsApart() && !m.Plain }

// ShortestRun returns the fewest periods that have each season in about its share.
func (m *Model) ShortestRun() int {
	if m.SeasonsShuffled() {
		return min(m.Year(), 4*len(m.Seasons))
	}
	return m.Year()
}

// SeasonShares returns the share of the days that belongs to each season. Stock rounds their lengths.
func (m *Model) SeasonShares() []float64 {
	if m.Seasons == nil {
		return []float64{1}
	}
	shares, total, stocked := slices.Clone(m.Seasons), 0.0, m.Stocked()
	for season, length := range shares {
		if stocked {
			shares[season] = math.Round(length)
		}
		total += shares[season]
	}
	for season := range shares {
		shares[season] /= total
	}
	return shares
}

// SeasonLengths returns for how many periods a run stays in each season, or nil if there are none. Without stock only
// their proportions matter, so lengths with decimals are scaled up.
func (m *Model) SeasonLengths() (lengths []int) {
	const longest = 1e6 // with which rounding moves no share by a millionth
	times, total := 1.0, 0.0
	for _, length := range m.Seasons {
		total += length
	}
	isFraction := func(length float64) bool { return math.Abs(length*times-math.Round(length*times)) > 1e-6 }
	for slices.ContainsFunc(m.Seasons, isFraction) && total*times < longest && !m.Stocked() {
		times++
	}
	for _, length := range m.Seasons {
		lengths = append(lengths, max(1, int(math.Round(length*times))))
	}
	return lengths
}

// Year returns how many periods a run takes for all seasons, or 1 if there are none.
func (m *Model) Year() (periods int) {
	for _, length := range m.SeasonLengths() {
		periods += length
	}
	return max(1, periods)
}

// Cycle returns after how many periods the seasons and the history have both come round.
func (m *Model) Cycle() int {
	year, history := m.Year(), max(1, m.Periods)
	return year / int(network.GCD(int64(year), int64(history))) * history
}

// WholeRounds shortens a run so that it takes each season, and each period of a history, equally often, as far as it
// holds them all.
func (m *Model) WholeRounds(periods int64) int64 {
	for _, round := range []int{m.Cycle(), m.Year()} {
		if periods >= int64(round) {
			return periods / int64(round) * int64(round)
		}
	}
	return periods
}

// addSeasonalLevels gives levels for every season to each need that some season changes.
func (c *compiler) addSeasonalLevels(needs map[[2]string]*need) {
	set := func(n *need, season int, levels []scenario.State) {
		if n.seasonal == nil {
			n.seasonal = slices.Repeat([][]scenario.State{n.levels}, len(c.Seasons))
		}
		n.seasonal[season] = levels
	}
	for i, season := range c.s.Seasons {
		if season.Percent != nil {
			for _, n := range needs {
				set(n, i, c.inPercent(n.levels, *season.Percent))
			}
		}
		for _, d := range season.Demands {
			if n := needs[[2]string{d.Commodity, d.Sink}]; n != nil {
				set(n, i, c.s.StatesOf(d))
			}
		}
	}
}

// inPercent scales each level, and keeps them apart even where they become equal.
func (c *compiler) inPercent(levels []scenario.State, percent scenario.Amount) []scenario.State {
	hundredth, _ := scenario.ParseAmount("0.01")
	scaled := slices.Clone(levels)
	for k, level := range levels {
		scaled[k].Amount = level.Amount.Mul(percent).Mul(hundredth)
		if c.whole {
			scaled[k].Amount = scenario.Whole(scale{}.up(scaled[k].Amount))
		}
	}
	return scaled
}

// makeSeasonal gives the part that stands for a demand its states in each season.
func (c *compiler) makeSeasonal(p *Part, most int64, levels [][]scenario.State) {
	seasonal, mean := make([]*Part, len(levels)), 0.0
	for season, share := range c.SeasonShares() {
		then, unwanted := *p, c.spareBelow(most, levels[season])
		then.Caps, then.Prob = unwanted.caps, unwanted.prob
		seasonal[season] = &then
		for state, chance := range then.Prob {
			mean += share * chance * float64(then.Caps[state])
		}
	}
	p.Seasonal = seasonal
	if p.Record == nil {
		p.Caps = []int64{min(most, int64(math.Round(mean)))}
		p.Prob = []float64{1}
	}
}

// bySeason gives a hidden part of a fixed capacity another in each season.
func (c *compiler) bySeason(p *Part, capacity func(season int) int64) {
	seasonal, differs := make([]*Part, len(c.Seasons)), false
	for season := range seasonal {
		then := *p
		then.Caps = []int64{capacity(season)}
		seasonal[season] = &then
		differs = differs || then.Caps[0] != p.Caps[0]
	}
	if differs {
		p.Seasonal = seasonal
	}
}

// factorsOn returns each season's factor for a thing, or else for its original. It returns nil if all are 1.
func (c *compiler) factorsOn(
	id, original string,
	of func(*scenario.Season) map[string]scenario.Amount,
) []scenario.Amount {
	var factors []scenario.Amount
	for season := range c.s.Seasons {
		named := of(&c.s.Seasons[season])
		factor, ok := named[id]
		if !ok {
			factor, ok = named[original]
		}
		if ok && factor != scenario.Whole(1) {
			if factors == nil {
				factors = slices.Repeat([]scenario.Amount{scenario.Whole(1)}, len(c.Seasons))
			}
			factors[season] = factor
		}
	}
	return factors
}

func capacityFactors(s *scenario.Season) map[string]scenario.Amount { return s.CapacityFactor }
func costFactors(s *scenario.Season) map[string]scenario.Amount     { return s.CostFactor }

// scaleBySeason applies the seasons' capacity factors to finished parts.
func (c *compiler) scaleBySeason() {
	for _, p := range c.Parts {
		if p.Role == Hidden {
			continue
		}
		var seasonal []*Part
		for _, factor := range c.factorsOn(p.ID, p.Original, capacityFactors) {
			then, amounts := *p, make([]scenario.Amount, len(p.amounts))
			for k, a := range p.amounts {
				amounts[k] = a.Mul(factor)
			}
			then.setAmounts(amounts)
			seasonal = append(seasonal, &then)
		}
		p.Seasonal = seasonal
	}
}

// seasonalCosts returns a piece's cost factors, if it has any that matter.
func (c *compiler) seasonalCosts(pc *piece) []scenario.Amount {
	if !c.priced && c.Budget < 0 {
		return nil
	}
	return c.factorsOn(pc.id, pc.original, costFactors)
}

// chargeBySeason moves a one-way part's costs to hidden parts after it, one for each factor.
func (c *compiler) chargeBySeason(p *Part, pc *piece, factors []scenario.Amount) {
	to := p.To
	p.To, p.prices, p.Cost = c.Nodes, nil, c.zeros
	c.Nodes++
	for first, factor := range factors {
		if slices.Index(factors, factor) < first {
			continue
		}
		gate := c.link(p.To, to, Infinite)
		gate.Charges = pc.id
		c.charge(gate, pc, factor)
		c.bySeason(gate, func(season int) int64 {
			if factors[season] == factor {
				return Infinite
			}
			return 0
		})
	}
}

// shareEnds passes a change in where a part leads on to its seasons.
func (p *Part) shareEnds() {
	for _, then := range p.Seasonal {
		then.From, then.To = p.From, p.To
		then.TwoWay, then.Barred = p.TwoWay, p.Barred
	}
}
