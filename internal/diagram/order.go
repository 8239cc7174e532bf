package diagram

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/surelane/surelane/internal/network"
)

// maxOpen is the most open nodes that an order may have. A table then has 65,536 entries.
const maxOpen = 16

// maxStarts is how many nodes an order may start from when no node is open.
const maxStarts = 8

// A placing is the beginning of an order of the nodes, terminals aside.
type placing struct {
	last   *placed
	done   []uint64 // a bit for each node placed
	open   []openNode
	cost   float64 // about how many states the layers have, summed over the nodes placed
	hash   uint64  // of the set of nodes placed
	spokes int     // links from open nodes to nodes not yet placed
	cursor int     // every start before this one is placed
}

type placed struct {
	node   int
	before *placed
}

type openNode struct {
	node, left int32 // left counts its links to nodes not yet placed
	seen       traffic
}

// traffic is the capacity of some arcs into a node and out of it.
type traffic struct{ in, out float64 }

func (t traffic) plus(u traffic) traffic { return traffic{t.in + u.in, t.out + u.out} }
func (t traffic) reversed() traffic      { return traffic{t.out, t.in} }

// A link is all arcs between a node and one neighbour.
type link struct {
	node int32
	traffic
}

// A move places one more node.
type move struct {
	from         *placing
	node         int
	cost, score  float64
	spokes, left int
	seen         traffic // of the node, once placed
}

func (p *placing) has(v int32) bool { return p.done[v>>6]>>(v&63)&1 != 0 }

// An orderer searches for a node order that keeps few nodes open.
type orderer struct {
	near [][]link // each node's links, terminals aside
	// atTerminals and total are the traffic of each node's arcs to the terminals, and of all its arcs.
	atTerminals, total []traffic
	demand             float64
	starts             []int // the nodes, nearest to the source first
	keys               []uint64

	stamp []int // marks the nodes already considered for the placing in hand
	clock int
	place []int // where each of its open nodes is in its list
}

// typicalTop is the largest capacity that an average arc counts as having. With finer units than
// that, it is the arcs' states that limit the number of tables, not their capacities.
const typicalTop = 3

func newOrderer(n network.Network, demand int64) *orderer {
	o := &orderer{
		near: make([][]link, n.Nodes), atTerminals: make([]traffic, n.Nodes), total: make([]traffic, n.Nodes),
		keys: make([]uint64, n.Nodes), stamp: make([]int, n.Nodes), place: make([]int, n.Nodes),
	}
	unit := 0.0
	for i := range n.Arcs {
		unit += float64(n.Arcs[i].Top()) / float64(typicalTop*len(n.Arcs))
	}
	unit = max(1, unit)
	o.demand = float64(demand) / unit
	in := n.Incidence()
	distance := n.Distances(in, network.Source)
	random := rand.NewPCG(1, 1)
	links := make([]link, 0, 2*len(n.Arcs))
	for v := network.Sink + 1; v < n.Nodes; v++ {
		first := len(links)
		for _, i := range in.At(v) {
			a, t := &n.Arcs[i], traffic{}
			if a.Enters(v) {
				t.in = max(1, float64(a.Top())/unit)
			}
			if a.Leaves(v) {
				t.out = max(1, float64(a.Top())/unit)
			}
			o.total[v] = o.total[v].plus(t)
			switch w := a.Other(v); {
			case w <= network.Sink:
				o.atTerminals[v] = o.atTerminals[v].plus(t)
			case o.stamp[w] == -v:
				links[o.place[w]].traffic = links[o.place[w]].plus(t)
			default:
				o.stamp[w] = -v
				o.place[w] = len(links)
				links = append(links, link{int32(w), t})
			}
		}
		o.near[v], o.keys[v] = links[first:], random.Uint64()
		o.starts = append(o.starts, v)
	}
	slices.SortStableFunc(o.starts, func(a, b int) int {
		return cmp.Or(distance[a]-distance[b], len(o.near[a])-len(o.near[b]))
	})
	return o
}

// variety returns how many values the net flow can take that an open node passes from the arcs
// taken to those still to come.
func (o *orderer) variety(v int32, seen traffic) float64 {
	onward := min(o.demand, seen.in, o.total[v].out-seen.out)
	back := min(o.demand, seen.out, o.total[v].in-seen.in)
	return 1 + max(0, onward) + max(0, back)
}

// states estimates the size of a layer from the product of its open nodes' varieties. On grids and
// corridors it is that to the power of about 1.25.
func states(varieties float64) float64 { return varieties * math.Sqrt(math.Sqrt(varieties)) }

// search is a beam search over sets of placed nodes. It returns the best order found and its cost,
// which is infinite if every order that it tried has too many open nodes.
func (o *orderer) search(beam int) ([]int, float64) {
	layer := []*placing{{done: make([]uint64, len(o.near)/64+1)}}
	var moves []move
	var hashes, ranks []uint64
	for range o.starts {
		moves, hashes = moves[:0], hashes[:0]
		for _, p := range layer {
			moves = o.appendMoves(moves, p)
		}
		if len(moves) == 0 {
			return nil, math.Inf(1)
		}
		// A score's leading bits, with the move's number below them, sort as a plain integer.
		const numberBits = 24
		ranks = ranks[:0]
		for i, m := range moves {
			ranks = append(ranks, math.Float64bits(m.score)>>numberBits<<numberBits|uint64(i))
		}
		layer = nil
		for i, sorted := 0, 0; i < len(ranks) && len(layer) < beam; i++ {
			if i == sorted {
				sorted += sortLeast(ranks[i:], 2*beam)
			}
			m := moves[ranks[i]&(1<<numberBits-1)]
			if hash := m.from.hash ^ o.keys[m.node]; !slices.Contains(hashes, hash) {
				layer = append(layer, o.apply(m, beam == 1))
				hashes = append(hashes, hash)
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

// sortLeast moves at least so many of the least of some distinct numbers to the front, in order, and returns how many.
func sortLeast(numbers []uint64, count int) int {
	for len(numbers) > 4*count {
		pivot, less := numbers[len(numbers)/2], 0
		for i, n := range numbers {
			if n < pivot {
				numbers[i], numbers[less] = numbers[less], n
				less++
			}
		}
		if less < count {
			break
		}
		numbers = numbers[:less]
	}
	slices.Sort(numbers)
	return len(numbers)
}

func (o *orderer) appendMoves(moves []move, p *placing) []move {
	o.clock++
	varieties := 1.0
	for i, u := range p.open {
		o.place[u.node], varieties = i, varieties*o.variety(u.node, u.seen)
	}
	consider := func(v int) {
		m := move{from: p, node: v, spokes: p.spokes, seen: o.atTerminals[v]}
		open, after := len(p.open), varieties
		for _, l := range o.near[v] {
			if !p.has(l.node) {
				m.left++
				continue
			}
			u := p.open[o.place[l.node]]
			after *= o.variety(u.node, u.seen.plus(l.reversed())) / o.variety(u.node, u.seen)
			m.spokes, m.seen = m.spokes-1, m.seen.plus(l.traffic)
			if u.left == 1 {
				open--
			}
		}
		m.spokes += m.left
		if m.left > 0 {
			open++
		}
		if open <= maxOpen {
			// Even a node of no variety doubles the tables' length. And the open nodes will stay for
			// some steps more, the longer the more links they have left.
			size := states(after*o.variety(int32(v), m.seen)) * (1 + float64(int(1)<<open)/64)
			m.cost = p.cost + size
			m.score = m.cost + size*float64(1+m.spokes)
			moves = append(moves, m)
		}
	}
	for _, u := range p.open {
		for _, l := range o.near[u.node] {
			if !p.has(l.node) && o.stamp[l.node] != o.clock {
				o.stamp[l.node] = o.clock
				consider(int(l.node))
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
		if i := slices.IndexFunc(o.near[m.node], func(l link) bool { return l.node == u.node }); i >= 0 {
			u.left, u.seen = u.left-1, u.seen.plus(o.near[m.node][i].reversed())
		}
		if u.left > 0 {
			next.open = append(next.open, u)
		}
	}
	if m.left > 0 {
		next.open = append(next.open, openNode{int32(m.node), int32(m.left), m.seen})
	}
	return next
}
