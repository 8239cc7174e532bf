package design

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/flow"
)

// A bias is how one step sees the prices. Steps differ in it, so that they build different things.
type bias struct {
	seed  uint64
	noise float64 // each price is moved by up to this share
	// ambition is the flow that a new candidate is expected to get in the end, if more than it gets now.
	ambition int64
	// whole prices a candidate that is too narrow as so many whole ones, and not in proportion.
	whole  bool
	favour float64 // multiplies the prices of the favoured candidates

	marked []uint32 // by arc: clock + its mark
	clock  uint32
}

// The marks that an arc can have for one step.
const (
	sunk = 1 + iota
	barred
	marks
)

func (b *bias) mark(arc int32, as uint32) { b.marked[arc] = b.clock + as }

func (d *Designer) newBias() {
	const mostNoise = 0.4
	b, random := &d.bias, d.random
	b.clock += marks
	b.seed = random.Uint64()
	b.noise = mostNoise * random.Float64() * random.Float64()
	b.whole = random.IntN(2) == 0
	b.ambition, b.favour = 0, 1
	if random.IntN(2) == 0 {
		b.favour = random.Float64()
	}
}

// charge returns what it seems to cost to start using an arc of the given residual capacity for an amount, or -1
// if the plan cannot have it.
func (d *Designer) charge(arc, c int32, residual, amount int64) float64 {
	b, price := &d.bias, d.price[c]
	if d.entangled[c] || d.users[c] > 0 {
		price = 0
		for _, need := range d.rules.Needs[c] {
			if d.users[need] > 0 {
				continue
			}
			classes := &d.rules.Classes[need]
			if classes[0] >= 0 && d.holder[classes[0]] >= 0 || classes[1] >= 0 && d.holder[classes[1]] >= 0 {
				return -1
			}
			price += d.price[need]
		}
	}
	switch b.marked[arc] - b.clock {
	case sunk:
		return price * 1e-6
	case barred:
		return -1
	}
	if d.favoured[c] {
		price *= b.favour
	}
	if residual < amount && b.whole {
		price *= float64((amount + residual - 1) / residual)
	} else {
		price *= float64(amount) / float64(min(residual, max(amount, b.ambition)))
	}
	scatter := float64((uint64(arc)+b.seed)*0x9e3779b97f4a7c15*(b.seed|1)>>40)/(1<<23) - 1
	return price * (1 + b.noise*scatter)
}

// residual capacity returns how much a residual arc can take: the flow that it would take back, or else what is free.
func (d *Designer) residual(residualArc int32) int64 {
	if back := d.carried[residualArc^1]; back > 0 || !d.graph.Open(residualArc) {
		return back
	}
	return d.caps[residualArc>>1] - d.carried[residualArc]
}

// findPath reports whether there is a way from the source to a node, and leaves the cheapest in the search.
func (d *Designer) findPath(to int32) bool {
	s, amount, heads := &d.path, d.deficit[to], d.graph.Head
	s.Start(to)
	for v := s.Next(); v != flow.Source; v = s.Next() {
		if v < 0 {
			return false
		}
		here, own := s.Distance[v], s.Waiting()
		d.steps += len(d.into[v]) + 2
		for _, residualArc := range d.into[v] {
			tail := heads[residualArc^1]
			if s.Seen(tail) && s.Distance[tail] <= here {
				continue
			}
			residual, more := d.residual(residualArc), 0.0
			if residual == 0 {
				continue
			}
			arc := residualArc >> 1
			if d.candidate[arc] >= 0 && d.carried[residualArc]+d.carried[residualArc^1] == 0 {
				more = d.charge(arc, d.candidate[arc], residual, amount)
				if more < 0 {
					continue
				}
			}
			if d.carried[residualArc^1] == 0 { // flow that is taken back saves its toll, but a path cannot count that
				more += float64(amount) * d.arcCost[residualArc>>1]
			}
			s.Reach(tail, residualArc, here, more)
			// The way that flow already takes leads straight to the source, so it is tried first.
			if more == 0 && s.Waiting() > own+1 && d.carried[residualArc] == 0 {
				s.Postpone()
			}
		}
	}
	return true
}

// forbids reports whether the rules keep a residual arc from being used beside those that are.
func (d *Designer) forbids(residualArc int32) bool {
	c := d.candidate[residualArc>>1]
	return c >= 0 && d.entangled[c] && d.carried[residualArc] == 0 && d.charge(residualArc>>1, c, 1, 1) < 0
}

// serve brings a node what it lacks, unless there is no way or the cost passes the limit.
func (d *Designer) serve(to int32, limit float64) {
	g, via := d.graph, d.path.Via
	for d.deficit[to] > 0 && d.cost <= limit && d.findPath(to) {
		amount, mark := d.deficit[to], len(d.journal)
		for v := int32(flow.Source); v != to; v = g.Head[via[v]] {
			amount = min(amount, d.residual(via[v]))
		}
		d.addDeficit(to, -amount)
		for v := int32(flow.Source); v != to; v = g.Head[via[v]] {
			residualArc, arc := via[v], via[v]>>1
			if d.carried[residualArc^1] > 0 {
				d.addFlow(residualArc^1, -amount)
				continue
			}
			if d.forbids(residualArc) {
				d.undo(mark) // the path has two candidates that exclude each other
				d.bias.mark(arc, barred)
				break
			}
			d.addFlow(residualArc, amount)
		}
	}
}

// serveAll serves the nodes that lack something, in a random order or the neediest first.
func (d *Designer) serveAll(limit float64) {
	slices.Sort(d.inDeficit)
	d.pending = append(
		d.pending[:0],
		slices.DeleteFunc(slices.Compact(d.inDeficit), func(v int32) bool { return d.deficit[v] == 0 })...)
	d.inDeficit = append(d.inDeficit[:0], d.pending...)
	d.random.Shuffle(len(d.pending), func(i, j int) { d.pending[i], d.pending[j] = d.pending[j], d.pending[i] })
	if d.random.IntN(3) == 0 {
		slices.SortStableFunc(
			d.pending,
			func(a, b int32) int { return int(max(-1, min(1, d.deficit[b]-d.deficit[a]))) },
		)
	}
	ambitious := d.random.IntN(2) == 0
	d.steps += 4*len(d.pending) + 10
	for _, v := range d.pending {
		if ambitious {
			d.bias.ambition = d.unserved
		}
		d.serve(v, limit)
		if d.deficit[v] > 0 && !math.IsInf(limit, 1) {
			return
		}
	}
}
