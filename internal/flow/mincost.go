package flow

// A MinCost finds minimum-cost flows from scratch, by successive shortest paths. Each path costs no less than the
// last, and the flow is always the cheapest of its size. Node prices keep the reduced costs from going negative, so
// Dijkstra's search finds the paths.
//
// Its arcs must be one-way, and their costs 0 or more.
type MinCost[T Number] struct {
	*Graph
	// Residual and Cost are by residual arc.
	Residual, Cost []T
	// Price is by node. No residual arc with capacity left costs less than the rise in price along it.
	Price []T
	// Scanned counts the residual arcs that have been looked at.
	Scanned int

	paths Paths[T]
}

// NewMinCost returns one whose arcs have no capacity yet.
func NewMinCost[T Number](g *Graph) *MinCost[T] {
	return &MinCost[T]{
		Graph: g, Residual: make([]T, len(g.Head)), Cost: make([]T, len(g.Head)),
		Price: make([]T, len(g.Out)), paths: NewPaths[T](len(g.Out)),
	}
}

// Set gives an arc a capacity and a cost, and no flow. To start anew, set every arc, and clear the prices or call Aim.
func (f *MinCost[T]) Set(arc int, capacity, cost T) {
	f.Residual[2*arc], f.Residual[2*arc+1] = capacity, 0
	f.Cost[2*arc], f.Cost[2*arc+1] = cost, -cost
}

// Flow returns what an arc carries.
func (f *MinCost[T]) Flow(arc int) T { return f.Residual[2*arc+1] }

// Aim sets the prices from the nodes' distances to an end, so that searches head for it. With no flow, those prices are
// valid under any capacities, and may be kept for as long as the costs stay the same. It counts no work, so that
// the count does not depend on which worker has kept them.
func (f *MinCost[T]) Aim(to int32) {
	s := &f.paths
	var farthest T
	s.Start(to)
	for v := s.Next(); v >= 0; v = s.Next() {
		farthest = s.Distance[v]
		for _, step := range f.Out[v] {
			if step.Arc&1 == 1 {
				s.Reach(step.To, step.Arc, farthest, f.Cost[step.Arc^1])
			}
		}
	}
	for v := range f.Price {
		f.Price[v] = -farthest
		if s.Seen(int32(v)) {
			f.Price[v] = -s.Distance[v]
		}
	}
}

// Augment sends up to so much along the cheapest path between two nodes, which must be the same on every call. It
// returns how much, or 0 if there is no path, and the cost of each unit.
func (f *MinCost[T]) Augment(from, to int32, most T) (sent, unitCost T) {
	if !f.findPath(from, to) {
		return 0, f.Price[to] - f.Price[from]
	}
	s := &f.paths
	if length := s.Distance[to]; length > 0 {
		f.raisePrices(length)
	}
	f.Scanned += len(f.Price) / 4
	sent = most
	head, via, residual := f.Head, s.Via, f.Residual
	for v := to; v != from; v = head[via[v]^1] {
		sent = min(sent, residual[via[v]])
	}
	for v := to; v != from; v = head[via[v]^1] {
		residual[via[v]] -= sent
		residual[via[v]^1] += sent
	}
	return sent, f.Price[to] - f.Price[from]
}

// raisePrices adds to each node's price its distance in the last search, up to the length of the path found.
func (f *MinCost[T]) raisePrices(length T) {
	s := &f.paths
	for v := range f.Price {
		if s.Seen(int32(v)) {
			f.Price[v] += min(length, s.Distance[v])
		} else {
			f.Price[v] += length
		}
	}
}

func (f *MinCost[T]) findPath(from, to int32) bool {
	s, residual, cost, price := &f.paths, f.Residual, f.Cost, f.Price
	s.Start(from)
	for v := s.Next(); v != to; v = s.Next() {
		if v < 0 {
			return false
		}
		f.Scanned += len(f.Out[v])
		distance, own := s.Distance[v], price[v]
		for _, step := range f.Out[v] {
			if residual[step.Arc] <= 0 {
				continue
			}
			reduced := cost[step.Arc] + own - price[step.To]
			if reduced < 0 { // by rounding
				reduced = 0
			}
			if !s.improves(step.To, distance+reduced) { // as Reach does, which is too long to be inlined
				continue
			}
			s.improve(step.To, step.Arc, distance, reduced)
			if step.To == to && reduced == 0 {
				return true
			}
		}
	}
	return true
}

// Reached reports, after Augment has found no path, whether a node is on the start's side of a minimum cut.
func (f *MinCost[T]) Reached(v int) bool { return f.paths.Seen(int32(v)) }
