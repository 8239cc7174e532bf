package flow

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// An instance is a small network with a demand at the sink, whose capacities change from round to round.
type instance struct {
	*rand.Rand
	nodes      int
	arcs       []Arc
	usual      []int64
	caps, cost []int64
	demand     int64
	changed    []int32
}

func newInstance(seed uint64) *instance {
	n := &instance{Rand: rand.New(rand.NewPCG(seed, 7))}
	n.nodes, n.demand = 3+n.IntN(6), 1+n.Int64N(14)
	for range 4 + n.IntN(20) {
		n.arcs = append(n.arcs, Arc{From: n.IntN(n.nodes), To: n.IntN(n.nodes), TwoWay: n.IntN(4) == 0})
		n.usual, n.cost = append(n.usual, min(n.demand, n.Int64N(8))), append(n.cost, n.Int64N(6))
	}
	return n
}

// disturb gives some arcs other capacities than their usual ones.
func (n *instance) disturb() {
	n.caps = slices.Clone(n.usual)
	n.changed = nil
	for i := range n.arcs {
		if n.IntN(4) == 0 {
			n.caps[i] = min(n.demand, n.Int64N(8))
			n.changed = append(n.changed, int32(i))
		}
	}
}

// crossing returns the capacity of the arcs that leave a set of nodes.
func (n *instance) crossing(inside func(v int) bool) (capacity int64) {
	for i, a := range n.arcs {
		if inside(a.From) && !inside(a.To) || a.TwoWay && inside(a.To) && !inside(a.From) {
			capacity += n.caps[i]
		}
	}
	return capacity
}

// maxFlow returns the smallest of all cuts, up to the demand. It shares no code with the algorithms.
func (n *instance) maxFlow() int64 {
	least := n.demand
	for set := 1 << Source; set < 1<<n.nodes; set += 4 { // the source is in, and the sink out
		least = min(least, n.crossing(func(v int) bool { return set>>v&1 == 1 }))
	}
	return least
}

// oneWay returns the arcs with each two-way one as two, and the arc that each stands for.
func (n *instance) oneWay() (arcs []Arc, origin []int) {
	for i, a := range n.arcs {
		arcs = append(arcs, Arc{From: a.From, To: a.To})
		origin = append(origin, i)
		if a.TwoWay {
			arcs = append(arcs, Arc{From: a.To, To: a.From})
			origin = append(origin, i)
		}
	}
	return arcs, origin
}

// A solution is what an algorithm gives. What it does not give is nil.
type solution struct {
	value      int64
	flow       []int64 // net, by arc
	sourceSide func(v int) bool
	prices     []int64
	cost       int64
}

// algorithms each set up on the usual capacities, and then solve one round after another.
var algorithms = map[string]func(n *instance) func() solution{
	"MaxFlow": func(n *instance) func() solution {
		f := NewMaxFlow(NewGraph(n.nodes, n.arcs))
		return func() solution {
			for i, capacity := range n.caps {
				f.Set(i, capacity)
			}
			s := solution{value: f.Fill(n.demand), sourceSide: f.SourceSide}
			for i := range n.arcs {
				s.flow = append(s.flow, n.caps[i]-f.Residual[2*i])
			}
			return s
		}
	},
	"Rerouter": func(n *instance) func() solution {
		strict, lenient := n.newRerouter(), n.newRerouter()
		lenient.Lenient = true
		return func() solution {
			lenient.Fit(n.caps, n.changed)
			s := solution{value: n.demand - lenient.Shortfall()}
			for i := range n.arcs {
				s.flow = append(s.flow, lenient.Flow(i))
			}
			if strict.Fit(n.caps, n.changed) {
				s.value = n.demand
			} else if s.value == n.demand {
				s.value = -1 // the two disagree
			}
			return s
		}
	},
	"Supply.Serve": func(n *instance) func() solution {
		f := NewSupply(NewGraph(n.nodes, n.arcs), nil)
		f.AddDemand(Sink, n.demand)
		return func() solution {
			n.setSupply(f)
			cuts := slices.Concat(f.ServeAll()...)
			short := int64(0)
			for v := int32(Sink); int(v) < n.nodes; v++ {
				short += max(0, f.Deficit(v))
			}
			return solution{
				value:      n.demand - short,
				sourceSide: func(v int) bool { return !slices.Contains(cuts, int32(v)) },
			}
		}
	},
	"Supply.Repair": func(n *instance) func() solution {
		g := NewGraph(n.nodes, n.arcs)
		f := NewSupply(g, g.SortTowardSource())
		f.AddDemand(Sink, n.demand)
		return func() solution {
			n.setSupply(f)
			s := solution{value: n.demand - f.Repair(), sourceSide: func(v int) bool { return !f.IsCutOff(int32(v)) }}
			f.Withdraw(int32(2+n.IntN(n.nodes-2)), 3)
			f.EndWithdrawals()
			f.Inject(int32(2+n.IntN(n.nodes-2)), 3)
			f.TakeBack()
			f.Reuse()
			for i := range n.arcs {
				s.flow = append(s.flow, f.Flow(int32(i)))
			}
			return s
		}
	},
	"MinCost":        func(n *instance) func() solution { return n.minCost(false) },
	"AimedMinCost":   func(n *instance) func() solution { return n.minCost(true) },
	"CostRepair":     func(n *instance) func() solution { return n.costRepair(false) },
	"MarginalPrices": func(n *instance) func() solution { return n.costRepair(true) },
	"Finder":         func(n *instance) func() solution { return n.byFinder },
}

func (n *instance) minCost(aimed bool) func() solution {
	arcs, origin := n.oneWay()
	f := NewMinCost[int64](NewGraph(n.nodes, arcs))
	return func() solution {
		for k, i := range origin {
			f.Set(k, n.caps[i], n.cost[i])
		}
		clear(f.Price)
		if aimed {
			f.Aim(Sink)
		}
		s := solution{prices: f.Price, sourceSide: f.Reached}
		for s.value < n.demand {
			sent, each := f.Augment(Source, Sink, n.demand-s.value)
			if sent == 0 {
				break
			}
			s.value += sent
			s.cost += sent * each
		}
		s.flow = n.net(origin, f.Flow)
		return s
	}
}

func (n *instance) newRerouter() *Rerouter {
	f := NewMaxFlow(NewGraph(n.nodes, append(slices.Clone(n.arcs), Arc{From: Source, To: Sink})))
	for i, capacity := range n.usual {
		f.Set(i, capacity)
	}
	return NewRerouter(f, append(slices.Clone(n.usual), 0), n.demand, f.Fill(n.demand))
}

func (n *instance) setSupply(f *Supply) {
	for i, capacity := range n.caps {
		f.Set(int32(i), capacity)
	}
}

// net returns the flow along each arc, given that on the one-way arcs.
func (n *instance) net(origin []int, flow func(k int) int64) []int64 {
	net := make([]int64, len(n.arcs))
	for k, i := range origin {
		if k > 0 && origin[k-1] == i {
			net[i] -= flow(k)
		} else {
			net[i] += flow(k)
		}
	}
	return net
}

func (n *instance) costRepair(marginal bool) func() solution {
	const penalty = 1000
	arcs, origin := n.oneWay()
	costs := []int64{0}
	for _, i := range origin {
		costs = append(costs, n.cost[i])
	}
	g := NewGraph(n.nodes, append([]Arc{{From: Source, To: Sink}}, arcs...))
	r := NewCostRepair(NewCostGraph(g, costs, 1, penalty, []int{2}))
	r.SetDemand(0, n.demand)
	r.Settle()
	return func() solution {
		mark := r.Mark()
		if n.IntN(2) == 0 {
			defer r.Undo(mark)
		}
		for k, i := range origin {
			if arcs[k].From != arcs[k].To {
				r.Set(int32(k+1), n.caps[i])
			}
		}
		r.Settle()
		short, cost, _ := r.Result()
		s := solution{value: n.demand - short, cost: int64(cost), prices: slices.Clone(r.price)}
		s.flow = n.net(origin, func(k int) int64 { return r.Flow(int32(k + 1)) })
		if marginal {
			prices := NewMarginalPrices(r)
			prices.Update()
			s.prices = prices.Price
		}
		return s
	}
}

// byFinder sends flow along the cheapest paths. Whenever there is one, there must be a shortest one too.
func (n *instance) byFinder() (s solution) {
	arcs, origin := n.oneWay()
	f := NewFinder(NewGraph(n.nodes, arcs))
	carried := make([]int64, len(arcs))
	costs := make([]int64, len(arcs))
	for k, i := range origin {
		costs[k] = n.cost[i]
	}
	residual := func(r int32) int64 {
		if r&1 == 1 {
			return carried[r/2]
		}
		return n.caps[origin[r/2]] - carried[r/2]
	}
	for s.value < n.demand && f.Shortest(Source, Sink, residual) && f.Cheapest(Source, Sink, residual, costs) {
		amount := f.Narrowest(Source, Sink, n.demand-s.value, residual)
		for v := int32(Sink); v != Source; v = f.Tail(f.Via[v]) {
			carried[f.Via[v]/2] += amount * Direction(f.Via[v]&1).sign()
			s.cost += amount * Direction(f.Via[v]&1).sign() * costs[f.Via[v]/2]
		}
		s.value += amount
	}
	s.flow = n.net(origin, func(k int) int64 { return carried[k] })
	return s
}

// checkFlow checks the capacities, and that flow is conserved.
func (n *instance) checkFlow(s solution) error {
	balance := make([]int64, n.nodes)
	for i, a := range n.arcs {
		if f := s.flow[i]; f > n.caps[i] || f < -n.caps[i] || f < 0 && !a.TwoWay {
			return fmt.Errorf("arc %d carries %d of %d", i, f, n.caps[i])
		}
		balance[a.From] -= s.flow[i]
		balance[a.To] += s.flow[i]
	}
	if balance[Sink] != s.value || slices.ContainsFunc(balance[2:], func(b int64) bool { return b != 0 }) {
		return fmt.Errorf("the nodes receive %v, for a flow of %d", balance, s.value)
	}
	return nil
}

// checkPrices checks that the dual cost at the prices equals the flow's own, which proves both optimal.
func (n *instance) checkPrices(s solution) error {
	primal, dual := int64(0), s.value*(s.prices[Sink]-s.prices[Source])
	for i, a := range n.arcs {
		rise := s.prices[a.To] - s.prices[a.From]
		if a.TwoWay {
			rise = max(rise, -rise)
		}
		primal += n.cost[i] * max(s.flow[i], -s.flow[i])
		dual -= n.caps[i] * max(0, rise-n.cost[i])
	}
	if primal != s.cost || dual != s.cost {
		return fmt.Errorf("it reports a cost of %d, its flow costs %d, and its prices give %d", s.cost, primal, dual)
	}
	return nil
}

func TestEveryAlgorithmOnTheSameInstances(t *testing.T) {
	for name, setUp := range algorithms {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(300) {
				n := newInstance(seed)
				solve, cheapest := setUp(n), algorithms["MinCost"](n)
				for round := range 12 {
					n.disturb()
					s, want := solve(), n.maxFlow()
					var err error
					switch {
					case s.value != want:
						err = fmt.Errorf("it delivers %d, want %d", s.value, want)
					case s.sourceSide != nil && want < n.demand && (n.crossing(s.sourceSide) != want || s.sourceSide(Sink)):
						err = fmt.Errorf("its cut holds %d, want %d", n.crossing(s.sourceSide), want)
					case s.flow != nil && n.checkFlow(s) != nil:
						err = n.checkFlow(s)
					case s.prices != nil:
						err = n.checkPrices(s)
					case name == "Finder" && s.cost != cheapest().cost:
						err = fmt.Errorf("it costs %d, want %d", s.cost, cheapest().cost)
					}
					if err != nil {
						t.Fatalf("seed %d, round %d: %v", seed, round, err)
					}
				}
			}
		})
	}
}

func TestAFailedFitNamesACutThatIsTooSmall(t *testing.T) {
	failures := 0
	for seed := range uint64(300) {
		n := newInstance(seed)
		r := n.newRerouter()
		n.disturb()
		if r.Fit(n.caps, n.changed) {
			continue
		}
		failures++
		nodes, sinkSide := r.Cut()
		sourceSide := func(v int) bool {
			return v == Source || v != Sink && slices.Contains(nodes, int32(v)) != sinkSide
		}
		if capacity := n.crossing(sourceSide); capacity >= n.demand {
			t.Fatalf("seed %d: the cut holds %d of %d", seed, capacity, n.demand)
		}
	}
	if failures < 100 {
		t.Errorf("only %d fits failed", failures)
	}
}

func TestARemnantIsTheSmallestCutWithinTheFlow(t *testing.T) {
	for seed := range uint64(3000) {
		n := newInstance(seed)
		n.arcs, _ = n.oneWay()
		costs := []int64{0}
		for range n.arcs {
			costs = append(costs, 1+n.Int64N(6))
		}
		g := NewGraph(n.nodes, append([]Arc{{From: Source, To: Sink}}, n.arcs...))
		r := NewCostRepair(NewCostGraph(g, costs, 1, 1000, nil))
		r.SetDemand(0, n.demand)
		for k := range n.arcs {
			r.Set(int32(k+1), n.Int64N(5))
		}
		r.Settle()
		n.demand -= r.Flow(0)
		arcs, remnant := n.arcs, NewRemnant(r)
		for range 3 {
			mayOffer := n.IntN(2) == 0
			remnant.Reset(mayOffer)
			n.arcs, n.caps = slices.Clone(arcs), make([]int64, len(arcs))
			for k := range arcs {
				if n.IntN(3) == 0 {
					remnant.Cut(int32(k + 1))
				} else {
					n.caps[k] = r.Flow(int32(k + 1))
				}
			}
			if v, amount := 1+n.IntN(n.nodes-1), n.Int64N(3); mayOffer {
				remnant.Offer(int32(v), amount)
				n.arcs, n.caps = append(n.arcs, Arc{From: Source, To: v}), append(n.caps, amount)
			}
			if got, want := remnant.Settle(), n.demand-n.maxFlow(); got != want {
				t.Fatalf("seed %d: %d is lost, want %d", seed, got, want)
			}
		}
	}
}
