package flow

import "slices"

// A Residual is a flow that serves the nodes one at a time, by searching back from each toward the
// source. Where that fails, the nodes searched are a cut that is too small, and the smallest such.
type Residual struct {
	*Graph
	// Lack is what each node is still to get. It is below 0 where more arrives than can leave.
	Lack []int64
	// Steps counts the sides looked at.
	Steps int

	caps, room []int64
	seen       []uint32
	via        []int32
	queue      []int32
	clock      uint32
}

// NewResidual returns the empty flow under the given capacities.
func (g *Graph) NewResidual(caps []int64) *Residual {
	r := &Residual{
		Graph: g, Lack: slices.Clone(g.Need), caps: make([]int64, len(caps)), room: make([]int64, 2*len(caps)),
		seen: make([]uint32, len(g.Need)), via: make([]int32, len(g.Need)), Steps: len(caps),
	}
	for i, c := range caps {
		r.Set(int32(i), c)
	}
	return r
}

// Copy makes the flow that of another on the same graph.
func (r *Residual) Copy(other *Residual) {
	copy(r.Lack, other.Lack)
	copy(r.caps, other.caps)
	copy(r.room, other.room)
	r.Steps += len(r.caps) / 4
}

// Capacity returns an arc's capacity.
func (r *Residual) Capacity(arc int32) int64 { return r.caps[arc] }

// Set changes an arc's capacity. Flow that no longer fits is left at its tail, and lacks at its head.
func (r *Residual) Set(arc int32, capacity int64) {
	more := capacity - r.caps[arc]
	r.caps[arc], r.room[2*arc] = capacity, r.room[2*arc]+more
	if r.Arcs[arc].TwoWay {
		r.room[2*arc+1] += more
	}
	for side := 2 * arc; side <= 2*arc+1; side++ {
		if over := -r.room[side]; over > 0 {
			r.room[side], r.room[side^1] = 0, r.room[side^1]-over
			r.Lack[r.Tail[side]] -= over
			r.Lack[r.Head(side)] += over
		}
	}
}

// Serve brings a node all that it can get. If that is not enough, it returns the nodes from which
// flow could still reach it, valid until the next call. The arcs into those are full, and less than they need.
func (r *Residual) Serve(v int32) (inside []int32) {
	for v != Source && r.Lack[v] > 0 {
		start := r.search(v)
		if start < 0 {
			return r.queue
		}
		amount := r.Lack[v]
		if start != Source {
			amount = min(amount, -r.Lack[start])
		}
		for u := start; u != v; u = r.Head(r.via[u]) {
			amount = min(amount, r.room[r.via[u]])
		}
		for u := start; u != v; u = r.Head(r.via[u]) {
			r.room[r.via[u]] -= amount
			r.room[r.via[u]^1] += amount
		}
		r.Lack[v], r.Lack[start] = r.Lack[v]-amount, r.Lack[start]+amount
	}
	return nil
}

// search returns the nearest node that has flow to give and a way to v, or -1.
func (r *Residual) search(v int32) int32 {
	r.clock++
	r.seen[v], r.queue = r.clock, append(r.queue[:0], v)
	for q := 0; q < len(r.queue); q++ {
		sides := r.Into[r.queue[q]]
		r.Steps += len(sides)
		for _, side := range sides {
			if u := r.Tail[side]; r.room[side] > 0 && r.seen[u] != r.clock {
				r.seen[u], r.via[u] = r.clock, side
				if u == Source || r.Lack[u] < 0 {
					return u
				}
				r.queue = append(r.queue, u)
			}
		}
	}
	return -1
}

// ServeAll serves every node, and returns the cuts that are too small. A node inside one gets none of its own.
func (r *Residual) ServeAll() (short [][]int32) {
	var settled []bool
	for v, lack := range r.Lack {
		if lack <= 0 || settled != nil && settled[v] {
			continue
		}
		if inside := r.Serve(int32(v)); inside != nil {
			if short = append(short, slices.Clone(inside)); settled == nil {
				settled = make([]bool, len(r.Lack))
			}
			for _, u := range inside {
				settled[u] = true
			}
		}
	}
	r.Steps += len(r.Lack) / 4
	return short
}
