package flow

// Paths is Dijkstra's search for shortest paths, with the caller in the loop: it takes each node from Next, and calls
// Reach for the arcs out of it. Arcs of length 0 skip the heap, and the last of them is followed first.
type Paths[T Number] struct {
	// Distance and Via are those of the best path yet to each node that has been seen.
	Distance []T
	Via      []int32

	seen  []uint32
	clock uint32
	heap  heap[T]
	stack []int32
}

// NewPaths returns a search among so many nodes.
func NewPaths[T Number](nodes int) Paths[T] {
	return Paths[T]{Distance: make([]T, nodes), Via: make([]int32, nodes), seen: make([]uint32, nodes)}
}

// Start begins a search at a node.
func (s *Paths[T]) Start(v int32) {
	s.clock++
	if s.clock == 0 {
		clear(s.seen)
		s.clock = 1
	}
	s.seen[v], s.Distance[v] = s.clock, 0
	s.heap = s.heap[:0]
	s.stack = append(s.stack[:0], v)
}

// Reach notes a path to a node by an arc of some length, from a node at the given distance.
func (s *Paths[T]) Reach(v, via int32, from, length T) {
	if s.improves(v, from+length) {
		s.improve(v, via, from, length)
	}
}

func (s *Paths[T]) improves(v int32, distance T) bool {
	return s.seen[v] != s.clock || distance < s.Distance[v]
}

func (s *Paths[T]) improve(v, via int32, from, length T) {
	s.seen[v] = s.clock
	s.Distance[v] = from + length
	s.Via[v] = via
	if length == 0 {
		s.stack = append(s.stack, v)
	} else {
		s.heap.push(label[T]{from + length, v})
	}
}

// Next returns the nearest node that is not yet settled, or -1.
func (s *Paths[T]) Next() int32 {
	if n := len(s.stack) - 1; n >= 0 {
		v := s.stack[n]
		s.stack = s.stack[:n]
		return v
	}
	for len(s.heap) > 0 {
		if first := s.heap.pop(); first.distance == s.Distance[first.node] {
			return first.node
		}
	}
	return -1
}

// Seen reports whether some path to a node is known.
func (s *Paths[T]) Seen(v int32) bool { return s.seen[v] == s.clock }

// Waiting returns how many nodes wait to be settled at no further distance.
func (s *Paths[T]) Waiting() int { return len(s.stack) }

// Postpone lets the node that was reached last, at no distance, wait behind the one before it.
func (s *Paths[T]) Postpone() {
	top := len(s.stack) - 1
	s.stack[top], s.stack[top-1] = s.stack[top-1], s.stack[top]
}
