package standin

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/surelane/surelane/scenario"
)

// A merger puts one product in the place of a scenario's commodities.
type merger struct {
	*scenario.Scenario
	products []product
	// sinks are in the scenario's order, and demands has those of each.
	sinks   []string
	demands map[string][]scenario.SinkDemand
}

// A product is a commodity with its mean demand. One of its units becomes size units of the merged product.
type product struct {
	id   string
	mean float64
	size scenario.Amount
}

var one = scenario.Whole(1)

// newMerger returns one that counts units alike or, by weight, as much as they weigh on most routes. A reliability does
// not depend on how units are counted, and by weight it is exact where a product weighs the same everywhere.
func newMerger(s *scenario.Scenario, byWeight bool) *merger {
	m := &merger{Scenario: s, demands: map[string][]scenario.SinkDemand{}}
	for _, d := range s.SinkDemands() {
		if m.demands[d.Sink] == nil {
			m.sinks = append(m.sinks, d.Sink)
		}
		m.demands[d.Sink] = append(m.demands[d.Sink], d)
		if len(m.products) == 0 || m.products[len(m.products)-1].id != d.Commodity {
			m.products = append(m.products, product{id: d.Commodity, size: one})
		}
		m.products[len(m.products)-1].mean += d.Amount.Float()
	}
	for i := 0; byWeight && len(s.Commodities) > 0 && i < len(m.products); i++ {
		m.products[i].size = usualWeight(s, m.products[i].id)
	}
	return m
}

func usualWeight(s *scenario.Scenario, commodity string) scenario.Amount {
	usual, counts := one, map[scenario.Amount]int{}
	eachCarriage(s, func(_ string, _ bool, c *scenario.Carriage) {
		weight := c.Weight.For(commodity, one)
		counts[weight]++
		if counts[weight] > counts[usual] {
			usual = weight
		}
	})
	return usual
}

func (m *merger) sizeOf(commodity string) scenario.Amount {
	if at := slices.IndexFunc(m.products, func(p product) bool { return p.id == commodity }); at >= 0 {
		return m.products[at].size
	}
	return one
}

func (m *merger) heaviest() scenario.Amount {
	return slices.MaxFunc(m.products, func(a, b product) int { return a.size.Cmp(b.size) }).size
}

// typical gives a stand-in the demands and supplies of all commodities, and their mean weights and costs.
func (m *merger) typical(simple *scenario.Scenario) {
	m.normalDemands(simple)
	if len(m.Commodities) == 0 {
		return
	}
	var units, merged float64
	for _, p := range m.products {
		units += p.mean
		merged += p.mean * p.size.Float()
	}
	simple.Sources = m.supplies(rounded(cmp.Or(merged, 1) / cmp.Or(units, 1)))
	mean := func(rate scenario.Rate, usual scenario.Amount) scenario.Rate {
		sum := 0.0
		for _, p := range m.products {
			sum += p.mean * rate.For(p.id, usual).Float()
		}
		return scenario.Rate{All: new(rounded(sum / cmp.Or(merged, 1)))}
	}
	eachCarriage(simple, func(_ string, _ bool, c *scenario.Carriage) {
		c.Weight, c.UnitCost = mean(c.Weight, one), mean(c.UnitCost, scenario.Amount{})
	})
}

// relaxed gives a stand-in no more demand, no less supply and no higher weights than any mix of the commodities has.
func (m *merger) relaxed(simple *scenario.Scenario) {
	m.clearDemands(simple)
	for _, sink := range m.sinks {
		states := m.sumBelow(m.demands[sink])
		amount := states[0].Amount
		if len(states) > 1 {
			mean := 0.0
			for _, state := range states {
				mean += state.Probability * state.Amount.Float()
			}
			amount, simple.RandomDemands[sink] = rounded(mean), scenario.RandomDemand{States: states}
		}
		simple.Sinks = append(simple.Sinks, scenario.Terminal{Node: sink, Amount: amount})
	}
	if len(m.Commodities) == 0 {
		return
	}
	simple.Sources = m.supplies(m.heaviest())
	eachCarriage(simple, func(_ string, _ bool, c *scenario.Carriage) {
		const places = 1e3
		least := math.Inf(1)
		for _, p := range m.products {
			least = min(least, c.Weight.For(p.id, one).Float()/p.size.Float())
		}
		c.Weight = scenario.Rate{All: new(parsed(math.Floor(least*places)/places, 3))}
		c.UnitCost = scenario.Rate{}
	})
}

func (m *merger) clearDemands(simple *scenario.Scenario) {
	simple.Commodities, simple.Sink, simple.Demand, simple.Sinks = nil, "", nil, nil
	simple.RandomDemands = map[string]scenario.RandomDemand{}
	simple.ShortageCost = scenario.Rate{}
}

// normalDemands gives each sink one demand with the mean and variance of its sum.
func (m *merger) normalDemands(simple *scenario.Scenario) {
	m.clearDemands(simple)
	costs := map[string]scenario.Amount{}
	for _, sink := range m.sinks {
		var mean, variance, atStake float64
		for _, d := range m.demands[sink] {
			size, own := m.sizeOf(d.Commodity).Float(), d.Amount.Float()
			mean += size * own
			atStake += own * m.shortageCost(d)
			variance += size * size * m.variance(d)
		}
		amount := rounded(mean)
		if variance == 0 {
			amount = m.sumBelow(m.demands[sink])[0].Amount
		} else if sd := rounded(math.Sqrt(variance)); !sd.IsZero() {
			simple.RandomDemands[sink] = scenario.RandomDemand{Mean: amount, SD: sd}
		}
		simple.Sinks = append(simple.Sinks, scenario.Terminal{Node: sink, Amount: amount})
		costs[sink] = rounded(atStake / cmp.Or(mean, 1))
	}
	if m.HasShortageCost() {
		simple.ShortageCost = scenario.Rate{Each: costs}
	}
}

func (m *merger) variance(d scenario.SinkDemand) (variance float64) {
	switch {
	case d.Random == nil:
		return 0
	case d.Random.States == nil:
		return d.Random.SD.Float() * d.Random.SD.Float()
	}
	for _, state := range d.Random.States {
		deviation := state.Amount.Float() - d.Amount.Float()
		variance += state.Probability * deviation * deviation
	}
	return variance
}

// A sum of demands keeps about mostStates.
const mostStates = 48

// sumBelow returns a distribution that is never above the weighted sum of some demands. A recorded one counts as its
// lowest record, since it may move with the capacities.
func (m *merger) sumBelow(demands []scenario.SinkDemand) []scenario.State {
	sum := []scenario.State{{Probability: 1}}
	for _, d := range demands {
		own := thinned(m.StatesOf(d))
		for _, r := range cmp.Or(m.History, &scenario.History{}).Demands {
			if r.Commodity == d.Commodity && r.Sink == d.Sink {
				own = []scenario.State{{Amount: r.Levels[0], Probability: 1}}
			}
		}
		var next []scenario.State
		for _, b := range own {
			weighted := b.Amount.Mul(m.sizeOf(d.Commodity))
			for _, a := range sum {
				next = append(
					next,
					scenario.State{Amount: a.Amount.Add(weighted), Probability: a.Probability * b.Probability},
				)
			}
		}
		sum = thinned(scenario.Distribution(next...).States())
	}
	return sum
}

// thinned moves the chance of each of some ascending states to a lower one nearby, if there are many.
func thinned(states []scenario.State) (fewer []scenario.State) {
	if len(states) <= mostStates {
		return states
	}
	step := (states[len(states)-1].Amount.Float() - states[0].Amount.Float()) / mostStates
	for _, state := range states {
		if last := len(fewer) - 1; last >= 0 && state.Amount.Float() < fewer[last].Amount.Float()+step {
			fewer[last].Probability += state.Probability
		} else {
			fewer = append(fewer, state)
		}
	}
	return fewer
}

func (m *merger) shortageCost(d scenario.SinkDemand) float64 {
	cost := m.ShortageCost.For(d.Sink, scenario.Amount{})
	at := slices.IndexFunc(m.Commodities, func(c scenario.Commodity) bool { return c.ID == d.Commodity })
	if at >= 0 {
		cost = m.Commodities[at].ShortageCost.For(d.Sink, cost)
	}
	return cost.Float()
}

func placeIn(list []scenario.Terminal, node string) int {
	return slices.IndexFunc(list, func(t scenario.Terminal) bool { return t.Node == node })
}

// supplies returns what each source can give of all commodities together. A unit of a shared supply has the given size.
func (m *merger) supplies(size scenario.Amount) (sources []scenario.Terminal) {
	unshared := map[string]bool{} // a commodity that names its one source may pass the shared supply there
	for _, c := range m.Commodities {
		own := c.Sources
		switch {
		case c.Source != "":
			own = []scenario.Terminal{{Node: c.Source, Amount: scenario.Unlimited()}}
			unshared[c.Source] = !m.Divisible
		case len(own) == 0:
			own = m.Sources
		}
		for _, t := range own {
			t.Amount = t.Amount.Mul(m.sizeOf(c.ID))
			if at := placeIn(sources, t.Node); at >= 0 {
				sources[at].Amount = sources[at].Amount.Add(t.Amount)
			} else {
				sources = append(sources, t)
			}
		}
	}
	for _, t := range m.Sources {
		t.Amount = t.Amount.Mul(size)
		if at := placeIn(sources, t.Node); at >= 0 && !unshared[t.Node] && t.Amount.Cmp(sources[at].Amount) < 0 {
			sources[at] = t
		}
	}
	return sources
}

// rounded keeps four digits and at most six decimals, which is plenty for a stand-in and keeps its units coarse.
func rounded(x float64) scenario.Amount {
	const digits, mostDecimals = 4, 6
	return parsed(x, int(max(0, min(mostDecimals, digits-math.Ceil(math.Log10(x))))))
}

func parsed(x float64, decimals int) scenario.Amount {
	a, _ := scenario.ParseAmount(strconv.FormatFloat(x, 'f', decimals, 64)) // too large a number counts as 0
	return a
}
