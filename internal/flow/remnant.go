package flow

import "slices"

// A Remnant is what is left of a settled flow when some arcs are cut, and no other arc may carry more than it does.
//
// Cutting an arc leaves an excess at its tail and a deficit at its head. A deficit is made up by cancelling flow that
// leaves its node, along a path to an excess. So the work stays near the cuts, and the flow itself is never changed.
type Remnant struct {
	flow *CostRepair
	// Scanned counts the residual arcs that have been looked at.
	Scanned int

	// cancelled is by arc, and isCut for one that is cut. excess is by node, and negative for a deficit.
	cancelled, excess []int64
	// changedArcs and changedNodes may list one twice.
	changedArcs, changedNodes []int32
	// leadsOn says which nodes have an arc that leaves them. What is cut on the way to any other is simply lost,
	// unless there may be offers.
	leadsOn  []bool
	mayOffer bool
	lost     int64

	// reached is the number of the last search that came to each node, by the residual arc via.
	reached []uint64
	search  uint64
	via     []int32
	queue   []int32
}

const isCut = -1

// NewRemnant returns one for whatever flow a repair has settled on, with no arc cut.
func NewRemnant(flow *CostRepair) *Remnant {
	nodes := len(flow.Out)
	r := &Remnant{
		flow: flow, cancelled: make([]int64, len(flow.Cost)), excess: make([]int64, nodes),
		leadsOn: make([]bool, nodes), reached: make([]uint64, nodes), via: make([]int32, nodes),
	}
	for v, steps := range flow.Out {
		r.leadsOn[v] = slices.ContainsFunc(steps, func(s Step) bool { return s.Arc&1 == 0 })
	}
	return r
}

// Reset takes back all cuts and offers, and says whether there will be offers. It is faster without.
func (r *Remnant) Reset(mayOffer bool) {
	for _, arc := range r.changedArcs {
		r.cancelled[arc] = 0
	}
	for _, v := range r.changedNodes {
		r.excess[v] = 0
	}
	r.changedArcs, r.changedNodes = r.changedArcs[:0], r.changedNodes[:0]
	r.mayOffer, r.lost = mayOffer, 0
}

// Cut takes an arc's flow away.
func (r *Remnant) Cut(arc int32) {
	from, to, carried := r.flow.Head[2*arc+1], r.flow.Head[2*arc], r.flow.Flow(arc)
	r.shift(from, carried)
	if !r.mayHelp(to) {
		r.lost += carried
		return
	}
	r.shift(to, -carried)
	r.cancelled[arc] = isCut
	r.changedArcs = append(r.changedArcs, arc)
}

func (r *Remnant) shift(v int32, amount int64) {
	if r.excess[v] == 0 {
		r.changedNodes = append(r.changedNodes, v)
	}
	r.excess[v] += amount
	r.Scanned += 2
}

// Offer puts an amount at a node, if that is above 0, which may make up for what is cut.
func (r *Remnant) Offer(v int32, amount int64) { r.shift(v, max(0, amount)) }

// Excess returns what is left over at a node.
func (r *Remnant) Excess(v int32) int64 { return r.excess[v] }

// Settle makes up as much of the deficits as can be, and returns the rest. That is what no longer arrives.
func (r *Remnant) Settle() (lost int64) {
	r.search++
	for _, v := range r.changedNodes {
		for r.excess[v] < 0 && r.reached[v] != r.search && r.fetch(v) {
			r.search++ // after a search that fails, the nodes that it reached stay marked as useless
		}
	}
	r.search++
	for _, v := range r.changedNodes {
		if r.excess[v] < 0 && r.reached[v] != r.search {
			r.reached[v] = r.search
			lost -= r.excess[v]
		}
	}
	return lost + r.lost
}

// mayHelp reports whether a path to an excess can pass through a node or end there.
func (r *Remnant) mayHelp(v int32) bool { return r.mayOffer || r.leadsOn[v] }

// available returns by how much a step can lower what its node lacks: by cancelling the flow of an arc that leaves the
// node, or by restoring that of an arc that enters it.
func (r *Remnant) available(step int32) int64 {
	switch cancelled := r.cancelled[step>>1]; {
	case cancelled == isCut || int(step>>1) < r.flow.Shortages:
		return 0
	case step&1 == 0:
		return r.flow.Flow(step>>1) - cancelled
	default:
		return cancelled
	}
}

// fetch makes up some of a node's deficit from the nearest excess, and reports whether it found one.
func (r *Remnant) fetch(start int32) bool {
	r.reached[start] = r.search
	r.queue = append(r.queue[:0], start)
	for next := 0; next < len(r.queue); next++ {
		steps := r.flow.Out[r.queue[next]]
		r.Scanned += len(steps)
		for _, s := range steps {
			if !r.mayHelp(s.To) || r.reached[s.To] == r.search || r.available(s.Arc) == 0 {
				continue
			}
			r.reached[s.To], r.via[s.To] = r.search, s.Arc
			if r.excess[s.To] > 0 {
				r.cancel(start, s.To)
				return true
			}
			r.queue = append(r.queue, s.To)
		}
	}
	return false
}

// cancel takes as much flow as it can off the path that a search has found.
func (r *Remnant) cancel(start, end int32) {
	amount := min(-r.excess[start], r.excess[end])
	for v := end; v != start; v = r.flow.Tail(r.via[v]) {
		amount = min(amount, r.available(r.via[v]))
	}
	for v := end; v != start; v = r.flow.Tail(r.via[v]) {
		arc := r.via[v] >> 1
		r.cancelled[arc] += amount * Direction(r.via[v]&1).sign()
		r.changedArcs = append(r.changedArcs, arc)
	}
	r.excess[start] += amount
	r.excess[end] -= amount
}
