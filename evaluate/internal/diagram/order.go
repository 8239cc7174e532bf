package diagram

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/network"
)

// growth is roughly how many times more tables one more open node brings: between 3 and 15 on grids
// with demands from 1 to 4.
const growth = 6.0

// maxOpen is the most open nodes that an order may have. A table then has 65,536 entries.
const maxOpen = 16

// maxStarts is how many nodes an order may start from when no node is open.
const maxStarts = 8

// A placing is the beginning of an order of the nodes, terminals aside.
type placing struct {
	last   *placed
	done   []uint64 // a bit for each node placed
	open   []openNode
	cost   float64 // growth^open, summed over the nodes placed
	hash   uint64  // of the set of nodes placed
	spokes int     // links from open nodes to nodes not yet placed
	cursor int     // every start before this one is placed
}

type placed struct {
	node   int
	before *placed
}

type openNode struct{ node, left int32 }

// A move places one more node.
type move struct {
	from         *placing
	node         int
	cost, score  float64
	spokes, left int
}

func (p *placing) has(v int32) bool { return p.done[v>>6]>>(v&63)&1 != 0 }

// An orderer searches for a node order that keeps few nodes open.
type orderer struct {
	near   [][]int32 // each node's distinct neighbours, terminals aside
	starts []int     // the nodes, nearest to the source first
	keys   []uint64
	powers [maxOpen + 2]float64

	stamp   []int // marks the nodes already considered for the placing in hand
	clock   int
	closing []bool // marks its open nodes that have one link left
}

func newOrderer(n network.Network) *orderer {
	o := &orderer{near: make([][]int32, n.Nodes), keys: make([]uint64, n.Nodes), stamp: make([]int, n.Nodes), closing: make([]bool, n.Nodes)}
	in := n.Incidence()
	distance := n.Distances(in, network.Source)
	random := rand.NewPCG(1, 1)
	links := make([]int32, 0, 2*len(n.Arcs))
	for v := network.Sink + 1; v < n.Nodes; v++ {
		first := len(links)
		for _, i := range in.At(v) {
			if w := n.Arcs[i].Other(v); w > network.Sink && o.stamp[w] != -v {
				links, o.stamp[w] = append(links, int32(w)), -v
			}
		}
		o.near[v], o.keys[v] = links[first:], random.Uint64()
		o.starts = append(o.starts, v)
	}
	slices.SortStableFunc(o.starts, func(a, b int) int {
		return cmp.Or(distance[a]-distance[b], len(o.near[a])-len(o.near[b]))
	})
	for open := range o.powers {
		o.powers[open] = math.Pow(growth, float64(open))
	}
	return o
}

// search is a beam search over sets of placed nodes. It returns the best order found and its cost,
// which is infinite if every order that it tried has too many open nodes.
func (o *orderer) search(beam int) ([]int, float64) {
	layer := []*placing{{done: make([]uint64, len(o.near)/64+1)}}
	var moves []move
	var hashes []uint64
	for range o.starts {
		moves, hashes = moves[:0], hashes[:0]
		for _, p := range layer {
			moves = o.appendMoves(moves, p)
		}
		if len(moves) == 0 {
			return nil, math.Inf(1)
		}
		slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.score, b.score) })
		layer = nil
		for _, m := range moves {
			if hash := m.from.hash ^ o.keys[m.node]; len(layer) < beam && !slices.Contains(hashes, hash) {
				layer, hashes = append(layer, o.apply(m, beam == 1)), append(hashes, hash)
			}
		}
	}
	var nodes []int
	for p := layer[0].last; p != nil; p = p.before {
		nodes = append(nodes, p.node)
	}
	slices.Reverse(nodes)
	return nodes, layer[0].cost
}

func (o *orderer) appendMoves(moves []move, p *placing) []move {
	o.clock++
	for _, u := range p.open {
		o.closing[u.node] = u.left == 1
	}
	consider := func(v int) {
		m := move{from: p, node: v, spokes: p.spokes}
		open := len(p.open)
		for _, w := range o.near[v] {
			if !p.has(w) {
				m.left++
			} else if m.spokes--; o.closing[w] {
				open--
			}
		}
		if m.spokes += m.left; m.left > 0 {
			open++
		}
		if open <= maxOpen {
			// The open nodes will stay for some steps more, and longer the more links they have left.
			m.cost = p.cost + o.powers[open]
			m.score = m.cost + o.powers[open]*float64(1+m.spokes)
			moves = append(moves, m)
		}
	}
	for _, u := range p.open {
		for _, v := range o.near[u.node] {
			if !p.has(v) && o.stamp[v] != o.clock {
				o.stamp[v] = o.clock
				consider(int(v))
			}
		}
	}
	if len(p.open) == 0 {
		for p.has(int32(o.starts[p.cursor])) {
			p.cursor++
		}
		for _, v := range o.starts[p.cursor:min(p.cursor+maxStarts, len(o.starts))] {
			if !p.has(int32(v)) {
				consider(v)
			}
		}
	}
	return moves
}

func (o *orderer) apply(m move, inPlace bool) *placing {
	p := m.from
	next := &placing{
		last: &placed{m.node, p.last}, done: p.done, open: make([]openNode, 0, len(p.open)+1),
		cost: m.cost, hash: p.hash ^ o.keys[m.node], spokes: m.spokes, cursor: p.cursor,
	}
	if !inPlace {
		next.done = slices.Clone(p.done)
	}
	next.done[m.node>>6] |= 1 << (m.node & 63)
	for _, u := range p.open {
		if slices.Contains(o.near[m.node], u.node) {
			u.left--
		}
		if u.left > 0 {
			next.open = append(next.open, u)
		}
	}
	if m.left > 0 {
		next.open = append(next.open, openNode{int32(m.node), int32(m.left)})
	}
	return next
}

// beamCost is what the search pays for each node and each unit of beam width, in the unit of an
// order's cost. The beam widens while the search stays small beside the sweep that it plans.
const beamCost = 400

// maxBeam is the widest beam, and maxBeamWork the most that its width times the number of nodes may be.
const (
	maxBeam     = 256
	maxBeamWork = 1 << 15
)

// orderArcs returns the arcs in an order that keeps few nodes open, or false if it finds none.
func orderArcs(n network.Network) ([]network.Arc, bool) {
	o := newOrderer(n)
	nodes, cost := o.search(1)
	for beam := 4; beam <= maxBeam && beam*n.Nodes <= maxBeamWork && cost > float64(beamCost*beam*n.Nodes); beam *= 4 {
		if wider, widerCost := o.search(beam); widerCost < cost {
			nodes, cost = wider, widerCost
		} else if math.IsInf(cost, 1) && beam >= 16 {
			break
		}
	}
	if math.IsInf(cost, 1) {
		return nil, false
	}
	return arcsByNode(n, nodes), true
}

// arcsByNode takes each arc when the later of its ends is placed.
func arcsByNode(n network.Network, nodes []int) []network.Arc {
	place := make([]int, n.Nodes) // from 1; terminals have 0
	for i, v := range nodes {
		place[v] = i + 1
	}
	closes := make([]int, n.Nodes) // the place at which the node's last arc is taken
	for _, a := range n.Arcs {
		at := max(place[a.From], place[a.To])
		closes[a.From], closes[a.To] = max(closes[a.From], at), max(closes[a.To], at)
	}
	type keyed struct{ at, class, other, arc int }
	keys := make([]keyed, len(n.Arcs))
	for i, a := range n.Arcs {
		earlier, later := a.From, a.To
		if place[earlier] > place[later] {
			earlier, later = later, earlier
		}
		// An arc that finishes an open node goes first, so that the new node can take over its slot.
		k := keyed{at: place[later], class: 1, other: place[earlier], arc: i}
		switch {
		case k.at == 0:
			k.at = len(nodes) + 1
		case k.other == 0:
			k.class = 2
		case closes[earlier] == k.at:
			k.class = 0
		}
		keys[i] = k
	}
	slices.SortFunc(keys, func(a, b keyed) int {
		return cmp.Or(a.at-b.at, a.class-b.class, a.other-b.other, a.arc-b.arc)
	})
	arcs := make([]network.Arc, len(keys))
	for i, k := range keys {
		arcs[i] = n.Arcs[k.arc]
	}
	return arcs
}
