package flow

// Paths is Dijkstra's search for shortest paths. Steps that cost nothing skip the heap, and the last of
// them is followed first.
type Paths struct {
	// Distance and Via are those of the best way yet to each node that has been seen.
	Distance []float64
	Via      []int32
	seen     []uint32
	clock    uint32
	heap     []label
	stack    []int32
}

type label struct {
	distance float64
	node     int32
}

// NewPaths returns a search among so many nodes.
func NewPaths(nodes int) Paths {
	return Paths{Distance: make([]float64, nodes), Via: make([]int32, nodes), seen: make([]uint32, nodes)}
}

// Start begins a search at a node.
func (s *Paths) Start(v int32) {
	s.clock++
	s.seen[v], s.Distance[v], s.heap, s.stack = s.clock, 0, s.heap[:0], append(s.stack[:0], v)
}

// Reach notes a way to a node that is so much longer than that to the node in hand.
func (s *Paths) Reach(v, via int32, from, more float64) {
	if s.seen[v] == s.clock && s.Distance[v] <= from+more {
		return
	}
	s.seen[v], s.Distance[v], s.Via[v] = s.clock, from+more, via
	if more == 0 {
		s.stack = append(s.stack, v)
		return
	}
	s.heap = append(s.heap, label{})
	i := len(s.heap) - 1
	for ; i > 0 && s.heap[(i-1)/2].distance > from+more; i = (i - 1) / 2 {
		s.heap[i] = s.heap[(i-1)/2]
	}
	s.heap[i] = label{from + more, v}
}

// Next returns the nearest node that is not yet settled, or -1.
func (s *Paths) Next() int32 {
	if n := len(s.stack) - 1; n >= 0 {
		v := s.stack[n]
		s.stack = s.stack[:n]
		return v
	}
	for len(s.heap) > 0 {
		first, last := s.heap[0], s.heap[len(s.heap)-1]
		s.heap = s.heap[:len(s.heap)-1]
		for i := 0; i < len(s.heap); {
			child := 2*i + 1
			if child+1 < len(s.heap) && s.heap[child+1].distance < s.heap[child].distance {
				child++
			}
			if child >= len(s.heap) || s.heap[child].distance >= last.distance {
				s.heap[i] = last
				break
			}
			s.heap[i], i = s.heap[child], child
		}
		if first.distance == s.Distance[first.node] {
			return first.node
		}
	}
	return -1
}

// Seen reports whether some way to a node is known.
func (s *Paths) Seen(v int32) bool { return s.seen[v] == s.clock }

// Waiting returns how many nodes wait to be settled at no further cost.
func (s *Paths) Waiting() int { return len(s.stack) }

// Postpone lets the node that was reached last, at no cost, wait behind the one before it.
func (s *Paths) Postpone() {
	top := len(s.stack) - 1
	s.stack[top], s.stack[top-1] = s.stack[top-1], s.stack[top]
}
