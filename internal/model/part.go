package model

import (
	"slices"

	"github.com/surelane/surelane/scenario"
)

// A Role says what a part stands for in the scenario.
type Role string

// The roles of a part.
const (
	Hidden  Role = ""
	Route   Role = "route"
	Node    Role = "node"
	Station Role = "station"
)

// The directions in which a good can be barred from a part.
const (
	Forward = 1 << iota
	Backward
)

// A Part is an arc with a random capacity.
type Part struct {
	ID       string
	Role     Role
	From, To int
	TwoWay   bool
	// Feature is the one that the part belongs to, or -1 if it is always there.
	Feature int

	// Dims is 1 if all goods share the capacity, and the number of goods if each has its own.
	Dims int
	// Caps holds Dims capacities for each state. With one, they ascend, though not always strictly.
	Caps []int64
	Prob []float64
	Hits []Hit
	// Record, unless it is nil, is its state in each period of the history. Prob then has their shares.
	Record []uint16
	// Seasonal, unless it is nil, is the part in each season. All have its states, except those of a demand that is
	// drawn. The part itself is then only typical: it has no season's factor, and a demand is at its mean.
	Seasonal []*Part
	// Persistence is as for an event.
	Persistence float64
	// Original is the id of what it upgrades or opens, if anything.
	Original string
	// Stock is the most that lies at From, in units of flow. Only a node's part has any.
	Stock int64
	// Stocks says how much of that is of each good, in a divisible model.
	Stocks []int64
	// Transit is how long a unit takes to pass, in the unit of the model's LeadTime.
	Transit int64

	// Delay is the chance that a route is late. Delays names the route whose lateness a hidden part stands for
	// (lateness.go), and Charges the one whose cost it bears in some seasons.
	Delay           float64
	Delays, Charges string
	// beside is 1 more than the feature without which a hidden part is of no use, or 0.
	beside int

	// Weight and Cost hold what one unit of each good takes of the capacity and of the budget.
	// Every weight is above 0.
	Weight, Cost []int64
	Error        scenario.Amount
	// Barred holds, for each good, the directions that it may not take. It is nil if there are none.
	Barred []uint8

	amounts []scenario.Amount // Caps as the scenario has them; nil if no event or what-if can change them
	scale   scale
	prices  []float64 // by good; nil for none
}

// A Hit is what an event does to a part.
type Hit struct {
	Event  int
	Factor scenario.Amount
}

// Helps reports whether the hit raises the capacity.
func (h Hit) Helps() bool { return h.Factor.Cmp(scenario.Whole(1)) > 0 }

// Dim returns which of the part's capacities a good uses.
func (p *Part) Dim(good int) int {
	if p.Dims == 1 {
		return 0
	}
	return good
}

// Price returns what one of the scenario's units of a good costs on the part, if the model is priced.
func (p *Part) Price(good int) float64 {
	if p.prices == nil {
		return 0
	}
	return p.prices[good]
}

// Open reports whether a good may take the part in the given direction.
func (p *Part) Open(good int, direction uint8) bool {
	return (direction == Forward || p.TwoWay) && (p.Barred == nil || p.Barred[good]&direction == 0)
}

// Usual returns the likeliest state.
func (p *Part) Usual() int {
	usual := 0
	for state, chance := range p.Prob {
		if chance >= p.Prob[usual] {
			usual = state
		}
	}
	return usual
}

// Amount returns the scenario's figure for one of the part's capacities. Where several figures come
// to the same capacity, it returns the largest or the smallest, as asked.
func (p *Part) Amount(dim int, capacity int64, largest bool) scenario.Amount {
	var same []scenario.Amount
	for i := dim; i < len(p.Caps); i += p.Dims {
		if p.Caps[i] == capacity {
			same = append(same, p.amounts[i])
		}
	}
	if largest {
		return slices.MaxFunc(same, scenario.Amount.Cmp)
	}
	return slices.MinFunc(same, scenario.Amount.Cmp)
}

// CapsGiven returns Caps after the hits that occurs accepts.
func (p *Part) CapsGiven(occurs func(Hit) bool) []int64 {
	var factors []scenario.Amount
	for _, h := range p.Hits {
		if occurs(h) {
			factors = append(factors, h.Factor)
		}
	}
	if factors == nil {
		return p.Caps
	}
	return p.scale.all(p.amounts, factors)
}

// Least returns the lowest that one of the part's capacities can be, under any events.
func (p *Part) Least(dim int) int64 {
	caps := p.CapsGiven(func(h Hit) bool { return !h.Helps() })
	least := Infinite
	for at := dim; at < len(caps); at += p.Dims {
		least = min(least, caps[at])
	}
	for _, then := range p.Seasonal {
		least = min(least, then.Least(dim))
	}
	return least
}

// Most returns the highest that one of the part's capacities can be, under any events.
func (p *Part) Most(dim int) (most int64) {
	caps := p.CapsGiven(Hit.Helps)
	for at := dim; at < len(caps); at += p.Dims {
		most = max(most, caps[at])
	}
	for _, then := range p.Seasonal {
		most = max(most, then.Most(dim))
	}
	return most
}

// The what-ifs keep a part's states and their probabilities, so that one draw serves them all.

// changed returns a copy of the part, with a change made to it and to what it is in each season.
func (p *Part) changed(change func(*Part)) *Part {
	own := *p
	change(&own)
	own.Seasonal = slices.Clone(p.Seasonal)
	for season, then := range own.Seasonal {
		own.Seasonal[season] = then.changed(change)
	}
	return &own
}

// Sure returns the part with its largest capacity in every state.
func (p *Part) Sure() *Part {
	return p.changed(func(p *Part) {
		amounts := slices.Clone(p.amounts)
		for i := p.Dims; i < len(amounts); i++ {
			if amounts[i].Cmp(amounts[i%p.Dims]) > 0 {
				amounts[i%p.Dims] = amounts[i]
			}
		}
		for i := range amounts {
			amounts[i] = amounts[i%p.Dims]
		}
		p.setAmounts(amounts)
	})
}

// Widened returns the part with one more unit of capacity in every state.
func (p *Part) Widened() *Part {
	return p.changed(func(p *Part) {
		amounts := make([]scenario.Amount, len(p.amounts))
		for i, a := range p.amounts {
			amounts[i] = a.Add(scenario.Whole(1))
		}
		p.setAmounts(amounts)
	})
}

// Closed returns the part with no capacity in any state.
func (p *Part) Closed() *Part {
	closed := *p
	closed.Caps = make([]int64, len(p.Caps))
	closed.Hits, closed.Seasonal = nil, nil
	closed.Stock, closed.Stocks = 0, nil
	return &closed
}

// Spared returns the part as it is if an event never occurs.
func (p *Part) Spared(event int) *Part {
	byEvent := func(h Hit) bool { return h.Event == event }
	if !slices.ContainsFunc(p.Hits, byEvent) {
		return p
	}
	return p.changed(func(p *Part) { p.Hits = slices.DeleteFunc(slices.Clone(p.Hits), byEvent) })
}

func (p *Part) setAmounts(amounts []scenario.Amount) {
	p.amounts, p.Caps = amounts, p.scale.all(amounts, nil)
}

// StandsInFor reports whether p can carry whatever flow q can, given the same capacity.
func (p *Part) StandsInFor(q *Part) bool {
	for g := range p.Cost {
		if p.Cost[g] > q.Cost[g] || p.Weight[g] > q.Weight[g] {
			return false
		}
	}
	return p.From == q.From && p.To == q.To && (p.TwoWay || !q.TwoWay) && p.Dims == q.Dims &&
		p.Error.Cmp(q.Error) <= 0 &&
		p.Transit <= q.Transit &&
		(p.Barred == nil || slices.Equal(p.Barred, q.Barred))
}
