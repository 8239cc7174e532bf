package flow

// A MaxFlow finds maximum flows from the source to the sink by Dinic's algorithm: it sorts the nodes into levels by
// their distance from the source, fills every shortest path, and repeats.
type MaxFlow struct {
	*Graph
	// Residual is the capacity left on each residual arc.
	Residual []int64
	// Scanned counts the residual arcs that have been looked at.
	Scanned int

	level  []int32 // from 1; 0 for a node that was not reached
	cursor []int   // by node: the first step that may still lead to the sink
	queue  []int32
}

// NewMaxFlow returns one whose arcs have no capacity yet.
func NewMaxFlow(g *Graph) *MaxFlow {
	nodes := len(g.Out)
	return &MaxFlow{
		Graph:    g,
		Residual: make([]int64, len(g.Head)),
		level:    make([]int32, nodes),
		cursor:   make([]int, nodes),
	}
}

// Set gives an arc a capacity, and no flow. Twice the capacity must fit an int64.
func (f *MaxFlow) Set(arc int, capacity int64) {
	f.Residual[2*arc], f.Residual[2*arc+1] = capacity, 0
	if f.TwoWay[arc] {
		f.Residual[2*arc+1] = capacity
	}
}

// Widen adds to an arc's capacity, and keeps its flow. If that no longer fits, a residual capacity becomes negative.
func (f *MaxFlow) Widen(arc int32, more int64) {
	f.Residual[2*arc] += more
	if f.TwoWay[arc] {
		f.Residual[2*arc+1] += more
	}
}

// Fill adds up to limit to the flow, and returns how much it added.
func (f *MaxFlow) Fill(limit int64) int64 {
	var added int64
	for added < limit && f.findLevels() {
		clear(f.cursor)
		added += f.push(Source, limit-added)
	}
	return added
}

// SourceSide reports, after a Fill that fell short, whether a node is on the source's side of a minimum cut.
func (f *MaxFlow) SourceSide(v int) bool { return f.level[v] > 0 }

// findLevels reports whether the sink can be reached.
func (f *MaxFlow) findLevels() bool {
	level, residual := f.level, f.Residual
	clear(level)
	level[Source] = 1
	queue := f.queue[:0]
	queue = append(queue, Source)
	for q := 0; q < len(queue) && level[Sink] == 0; q++ {
		steps, next := f.Out[queue[q]], level[queue[q]]+1
		f.Scanned += 2 * len(steps) // here, and again when flow is pushed
		for _, s := range steps {
			if residual[s.Arc] > 0 && level[s.To] == 0 {
				level[s.To] = next
				queue = append(queue, s.To)
			}
		}
	}
	f.queue = queue
	return level[Sink] > 0
}

// push sends up to the offered amount from a node to the sink, level by level, and returns how much.
func (f *MaxFlow) push(v int32, offered int64) int64 {
	if v == Sink {
		return offered
	}
	level, residual, steps := f.level, f.Residual, f.Out[v]
	left, next, at := offered, level[v]+1, f.cursor[v]
	for ; at < len(steps); at++ {
		s := steps[at]
		if level[s.To] != next || residual[s.Arc] <= 0 {
			continue
		}
		sent := f.push(s.To, min(left, residual[s.Arc]))
		residual[s.Arc] -= sent
		residual[s.Arc^1] += sent
		left -= sent
		if left == 0 {
			break
		}
	}
	f.cursor[v] = at
	return offered - left
}
