package flow

import (
	"math"
	"math/bits"
	"slices"
)

// A CostRepair keeps a minimum-cost flow while capacities and demands change. A price at each node proves it the
// cheapest: no residual arc with capacity left costs less than the rise in price along it.
//
// A change of capacity keeps that true by emptying or filling the arc, which leaves an excess at one end and a deficit
// at the other. Each is then moved along a shortest path. The source gives and takes any amount, so a path may end
// there as well as at an opposite imbalance, and no search passes through it. That keeps the work near the damage,
// however large the network is. For the same reason a path may end at a hub: most of what hubs are handed cancels out,
// and the rest is settled once for all.
type CostRepair struct {
	*CostGraph
	Ledger
	// Changes counts the changes to arcs, and Scanned the residual arcs that have been looked at.
	Changes, Scanned int

	residual, price []int64 // both lie in the ledger
	pricesAt        int32
	excess          []int64             // by node; negative for a deficit
	unsettled       [sourceTier][]int32 // by tier

	visits  []visit // by node
	clock   uint32
	settled []int32 // nodes whose distance is final, nearest first
	later   heap[int64]
}

// The ledger's totals. The costs are sums of 128 bits, so they are the same however a flow was reached.
const (
	shortCell    = 0
	costCell     = 1
	shortageCell = 3
	totalCells   = 5
)

// NewCostRepair returns one without capacities or demands.
func NewCostRepair(g *CostGraph) *CostRepair {
	return g.repairFrom(make(State, totalCells+len(g.Head)+len(g.Out)))
}

func (c *CostGraph) repairFrom(state State) *CostRepair {
	r := &CostRepair{
		CostGraph: c, Ledger: Ledger{Totals: totalCells}, pricesAt: int32(totalCells + len(c.Head)),
		excess: make([]int64, len(c.Out)), visits: make([]visit, len(c.Out)),
	}
	r.Resume(state)
	return r
}

// Resume takes up a settled state on the same graph, to change it in place.
func (r *CostRepair) Resume(state State) {
	r.Cells = state
	r.residual = state[totalCells:r.pricesAt]
	r.price = state[r.pricesAt:]
	r.Keep()
}

// Fork returns one for another goroutine, with a copy of the settled state.
func (r *CostRepair) Fork() *CostRepair { return r.repairFrom(slices.Clone(r.Cells)) }

// Capacity returns an arc's capacity. That of a shortage arc is its node's demand.
func (r *CostRepair) Capacity(arc int32) int64 { return r.residual[2*arc] + r.residual[2*arc+1] }

// Flow returns what an arc carries.
func (r *CostRepair) Flow(arc int32) int64 { return r.residual[2*arc+1] }

// Rerouted calls visit for each arc whose flow has been changed since a mark, perhaps several times.
func (r *CostRepair) Rerouted(mark int, visit func(arc int32)) {
	r.Scanned += len(r.journal) - mark
	for _, c := range r.journal[mark:] {
		if along := c.at - totalCells; along >= 0 && c.at < r.pricesAt && along&1 == 1 {
			visit(along / 2)
		}
	}
}

// SetDemand changes the demand at the head of a shortage arc.
func (r *CostRepair) SetDemand(shortage int32, demand int64) {
	r.shift(r.Head[2*shortage], r.Capacity(shortage)-demand)
	r.Set(shortage, demand)
}

// Set changes an arc's capacity. Settle must follow before the flow is read.
func (r *CostRepair) Set(arc int32, capacity int64) {
	r.Changes++
	flow := r.residual[2*arc+1]
	r.Put(totalCells+2*arc, capacity-flow)
	to, from := r.Head[2*arc], r.Head[2*arc+1]
	if flow > capacity || flow < capacity && r.Cost[arc] < r.price[to]-r.price[from] {
		r.send(2*arc, capacity-flow)
		r.shift(from, flow-capacity)
		r.shift(to, capacity-flow)
	}
}

// shift adds to a node's excess.
func (r *CostRepair) shift(v int32, amount int64) {
	if v == Source || amount == 0 {
		return
	}
	if r.excess[v] == 0 {
		r.unsettled[r.tier[v]] = append(r.unsettled[r.tier[v]], v)
	}
	r.excess[v] += amount
}

// send moves an amount, which may be negative, along a residual arc.
func (r *CostRepair) send(along int32, amount int64) {
	r.Changes += 2
	r.Put(totalCells+along, r.residual[along]-amount)
	r.Put(totalCells+(along^1), r.residual[along^1]+amount)
	if along&1 == 1 {
		amount = -amount
	}
	cost := r.Cost[along/2]
	if int(along/2) < r.Shortages {
		cost -= r.Penalty
		r.Cells[shortCell] += amount
		addProduct(r.Cells[shortageCell:], cost, amount)
	}
	addProduct(r.Cells[costCell:], cost, amount)
}

// addProduct adds a cost of 0 or more, times an amount, to the 128-bit number in the first two cells.
func addProduct(sum []int64, cost, amount int64) {
	high, low := bits.Mul64(uint64(cost), uint64(amount))
	low, carry := bits.Add64(uint64(sum[0]), low, 0)
	sum[0] = int64(low)
	sum[1] += int64(high+carry) - cost&(amount>>63) // the last term corrects for a negative amount
}

func (r *CostRepair) total(cell int) float64 {
	return float64(r.Cells[cell+1])*(1<<64) + float64(uint64(r.Cells[cell]))
}

// Result returns what the shortage arcs carry, the cost of the whole flow, and that of those arcs. The costs leave
// the penalty out.
func (r *CostRepair) Result() (short int64, cost, shortageCost float64) {
	return r.Cells[shortCell], r.total(costCell), r.total(shortageCell)
}

// Settle makes the flow the cheapest for the capacities and demands as they now are.
func (r *CostRepair) Settle() {
	r.Changes++
	for tier := range r.unsettled {
		if len(r.unsettled[tier]) == 0 {
			continue
		}
		// Deficits go first. Most find the displaced flow close by, and so settle its excess too.
		for _, v := range r.unsettled[tier] {
			for r.excess[v] < 0 {
				r.balance(v, Backward)
			}
		}
		for _, v := range r.unsettled[tier] {
			for r.excess[v] > 0 {
				r.balance(v, Forward)
			}
		}
		r.unsettled[tier] = r.unsettled[tier][:0]
	}
}

// balance moves as much of a node's excess or deficit as one shortest path takes.
func (r *CostRepair) balance(start int32, way Direction) {
	end, sign := r.nearest(start, way), way.sign()
	amount := sign * r.excess[start]
	if r.tier[end] <= r.tier[start] {
		amount = min(amount, -sign*r.excess[end])
	}
	for v := end; v != start; v = r.visits[v].before {
		amount = min(amount, r.residual[r.visits[v].via])
	}
	for v := end; v != start; v = r.visits[v].before {
		r.send(r.visits[v].via, amount)
	}
	r.excess[start] -= sign * amount
	r.shift(end, sign*amount)
}

// A visit is the shortest path to a node that the search at the given clock has found.
type visit struct {
	distance    int64
	clock       uint32
	via, before int32
}

// nearest returns the closest node that can take up an imbalance, by Dijkstra's algorithm on the reduced costs. It
// moves the prices so that the path there has a reduced cost of 0. There always is such a node, since a shortage arc
// can bring all that its node needs, and all flow has come from somewhere.
//
// It is [Paths] written into the loop. Most arcs in use have a reduced cost of 0, so it can mostly stop at the first
// end that it sees, and never touch the heap.
func (r *CostRepair) nearest(start int32, way Direction) (end int32) {
	r.clock++
	if r.clock == 0 {
		clear(r.visits)
		r.clock = 1
	}
	residual, price, visits, excess, tier := r.residual, r.price, r.visits, r.excess, r.tier
	clock, sign, ownTier := r.clock, way.sign(), tier[start]
	visits[start] = visit{clock: clock}
	r.settled = append(r.settled[:0], start)
	settled, best := r.settled, int64(math.MaxInt64)
	r.later = r.later[:0]
search:
	for next := 0; ; next++ {
		for next == len(settled) {
			if len(r.later) == 0 || r.later[0].distance >= best {
				break search
			}
			r.Scanned += 4
			if w := r.later.pop(); w.distance == visits[w.node].distance {
				settled = append(settled, w.node)
			}
		}
		v := settled[next]
		here, own, steps := visits[v].distance, price[v], r.from(v)
		r.Scanned += 2 + len(steps)
		for _, s := range steps {
			along := s.Arc ^ int32(way)
			if residual[along] <= 0 {
				continue
			}
			distance := here + sign*(s.cost+own-price[s.To])
			if distance >= best {
				continue
			}
			w := &visits[s.To]
			if w.clock == clock && distance >= w.distance {
				continue
			}
			*w = visit{distance, clock, along, v}
			switch {
			case tier[s.To] > ownTier || sign*excess[s.To] < 0:
				end, best = s.To, distance
				if distance == here {
					break search
				}
			case distance == here:
				settled = append(settled, s.To)
			default:
				r.Scanned += 3
				r.later.push(label[int64]{distance, s.To})
			}
		}
	}
	for _, v := range settled {
		if gap := best - visits[v].distance; gap > 0 {
			r.Put(r.pricesAt+v, price[v]-sign*gap)
		}
	}
	r.settled = settled
	return end
}
