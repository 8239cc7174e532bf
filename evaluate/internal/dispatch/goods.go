package dispatch

import (
	"math"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/judge"
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/network"
)

// goods finds the best flow of several goods, or of one under limits. The units that go unmet take a
// hidden way from their source to their sink, through one gate. The narrowest gate with which the judge
// finds a flow is the shortfall, and the least budget with which it then still does is the cost.
//
// The hidden way costs the shortage, unless the budget is taken up by a limit on transport cost. Then it is
// free, and each way to share the shortfall among the different shortage costs is tried in turn.
type goods struct {
	*judge.Pricer
	rule  Rule
	sinks []model.Sink
	worst Ceiling
	scale float64 // from money to the judge's costs

	caps    []int64 // of the model with the hidden way
	gate    int     // its place in caps
	classes []class // cheapest first
	unmet   []int   // for each sink, the place of the part that brings what it does not get
}

// A class is the sinks behind one further gate. The judge's costs leave out so much for each unit through it.
type class struct {
	place  int
	cost   float64
	demand int64
}

func newGoods(m *model.Model, rule Rule) *goods {
	o, wide := &goods{rule: rule, sinks: m.Sinks, worst: Worst(m), scale: m.CostScale}, *m
	limited := m.Budget >= 0 && rule != Cheapest
	wide.Parts = make([]*model.Part, len(m.Parts))
	if !limited {
		o.scale = costScale(m, min(mostCost, float64(network.MaxDemand)/float64(max(1, m.Demand()))/float64(len(m.Parts)+len(m.Sinks))))
	}
	for i, p := range m.Parts {
		if wide.Parts[i] = new(*p); !limited {
			wide.Parts[i].Cost = make([]int64, len(m.Goods))
			for g := range m.Goods {
				wide.Parts[i].Cost[g] = scaled(p.Price(g), o.scale)
			}
		}
	}
	if !limited {
		if wide.Budget = 2 * network.MaxDemand; rule == Most {
			wide.Budget = -1
		}
	}
	o.addHiddenWay(&wide, limited)
	o.Pricer = judge.NewPricer(&wide)
	return o
}

func (o *goods) addHiddenWay(m *model.Model, free bool) {
	o.caps = make([]int64, m.Offsets()[len(m.Parts)])
	node := func() int { m.Nodes++; return m.Nodes - 1 }
	link := func(from, to int, capacity, cost int64) (place int) {
		m.Parts = append(m.Parts, &model.Part{
			From: from, To: to, Feature: -1, Dims: 1, Caps: []int64{capacity}, Prob: []float64{1},
			Weight: slices.Repeat([]int64{1}, len(m.Goods)), Cost: slices.Repeat([]int64{cost}, len(m.Goods)),
		})
		o.caps = append(o.caps, capacity)
		return len(o.caps) - 1
	}
	entry, exit := node(), node()
	if o.gate = link(entry, exit, m.Demand(), 0); m.ErrorLimit != nil {
		m.Parts[len(m.Parts)-1].Error = *m.ErrorLimit // units at exactly the limit leave the others' mean to decide
	}
	starts := map[int]bool{}
	for _, g := range m.Goods {
		if !starts[g.Source] {
			starts[g.Source] = true
			link(g.Source, entry, model.Infinite, 0)
		}
	}
	apart := make([]float64, len(o.sinks)) // the part of each sink's shortage cost that the judge does not see
	for j, k := range o.sinks {
		if free {
			apart[j] = k.ShortageCost
		}
	}
	o.unmet = make([]int, len(o.sinks))
	for _, cost := range slices.Compact(slices.Sorted(slices.Values(apart))) {
		behind := node()
		c := class{place: link(exit, behind, model.Infinite, 0), cost: cost}
		for j, k := range o.sinks {
			if apart[j] == cost {
				meeting := node()
				m.Parts[k.Outlet].To, c.demand = meeting, c.demand+k.Most
				link(meeting, m.Goods[k.Good].Sink, k.Most, 0)
				o.unmet[j] = link(behind, meeting, model.Infinite, scaled(k.ShortageCost-cost, o.scale))
			}
		}
		o.classes = append(o.classes, c)
	}
}

func (o *goods) solve(caps, load []int64) (best Outcome) {
	copy(o.caps, caps)
	fewest, short := int64(0), int64(o.worst.Short)
	if o.rule != Cheapest {
		fewest, short = fewestShort(short, func(short int64) judge.Verdict {
			o.caps[o.gate] = short
			return o.Fit(o.caps, nil)
		})
		o.note(load)
		best.Short, best.ShortDoubt = float64(fewest), float64(short-fewest)
	}
	if o.worst.Cost == 0 {
		return best
	}
	o.caps[o.gate] = short
	low, high, shortage := o.cheapest(short, load)
	if best.ShortDoubt > 0 { // to deliver more may cost more, and saves at most the shortage
		low = max(0, low-best.ShortDoubt*o.classes[len(o.classes)-1].cost)
		high = max(high, min(o.worst.Cost, o.worst.Transport+o.worst.Shortage*float64(short)/o.worst.Short))
	}
	best.Cost, best.CostDoubt, best.Shortage = low, high-low, shortage
	return best
}

// note keeps the loads of the judge's last flow, and returns its shortage cost.
func (o *goods) note(load []int64) (shortage float64) {
	for place := range load {
		load[place] = o.Load(place)
	}
	for j, k := range o.sinks {
		shortage += k.ShortageCost * float64(o.Load(o.unmet[j]))
	}
	return shortage
}

// mostShares is how many ways to share a day's shortfall among the classes are tried. The rest are bounded.
const mostShares = 256

// cheapest returns bounds on the least cost with so many units short, and the shortage cost of the best flow found.
func (o *goods) cheapest(short int64, load []int64) (low, high, shortage float64) {
	high = o.worst.Cost
	// try returns what the judge's costs are at least, with the gates as they are.
	try := func() float64 {
		least := o.Cheapest(o.caps, func(cost int64) {
			total := float64(cost) / o.scale
			for _, c := range o.classes {
				total += c.cost * float64(o.Load(c.place))
			}
			if total <= high {
				high, shortage = total, o.note(load)
			}
		})
		if least == math.MaxInt64 {
			return math.Inf(1)
		}
		return float64(least) / o.scale
	}
	transport, tries := try(), 0
	if len(o.classes) == 1 {
		return min(high, transport+o.classes[0].cost*float64(short)), high, shortage
	}
	low = math.Inf(1)
	var share func(at int, left int64, paid float64)
	share = func(at int, left int64, paid float64) {
		c := o.classes[at]
		switch least := transport + paid + c.cost*float64(left); {
		case least >= high:
		case tries >= mostShares:
			low = min(low, least)
		case at == len(o.classes)-1:
			o.caps[c.place], tries = left, tries+1
			low = min(low, try()+paid+c.cost*float64(left))
		default:
			for n := min(left, c.demand); n >= 0; n-- {
				o.caps[c.place] = n
				share(at+1, left-n, paid+c.cost*float64(n))
			}
		}
		o.caps[c.place] = model.Infinite
	}
	if share(0, short, 0); low >= high*(1-1e-14) { // the same sum in another order
		low = high
	}
	return low, high, shortage
}
