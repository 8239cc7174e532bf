package network

import "slices"

// Stages cuts the network at the nodes that all flow must pass. Each stage has its own source and
// sink, and the network meets a demand when every stage does. A network that cannot reach its sink
// is one stage without arcs.
func (n Network) Stages() []Network {
	stage, gates := n.stages()
	if len(gates) == 0 {
		return []Network{{Nodes: 2}}
	}
	stages := make([]Network, len(gates)-1)
	for i, a := range n.Arcs {
		if s := stage[i]; s >= 0 {
			stages[s].Arcs = append(stages[s].Arcs, a)
		}
	}
	for s := range stages {
		stages[s] = stages[s].renumbered(gates[s], gates[s+1])
	}
	return stages
}

// stages returns the stage of each arc, or -1 for an arc in a dead end, and the nodes between the
// stages from the source to the sink. The stages are the biconnected components that lie along a
// path between the terminals, with directions ignored.
func (n Network) stages() (stage []int, gates []int) {
	in := n.Incidence()
	stage = make([]int, len(n.Arcs))
	for i := range stage {
		stage[i] = -1
	}
	seen, via := make([]int, n.Nodes), make([]int32, n.Nodes)
	var pending []int32
	clock, components := 0, 0
	// visit is Hopcroft and Tarjan's search: it returns the earliest node that v's subtree touches.
	var visit func(v int) int
	visit = func(v int) int {
		clock++
		seen[v] = clock
		low := clock
		for _, i := range in.At(v) {
			switch w := n.Arcs[i].Other(v); {
			case seen[w] == 0:
				mark := len(pending)
				pending, via[w] = append(pending, i), i
				below := visit(w)
				if low = min(low, below); below >= seen[v] {
					for _, j := range pending[mark:] {
						stage[j] = components
					}
					pending, components = pending[:mark], components+1
				}
			case seen[w] < seen[v] && i != via[v]:
				pending, low = append(pending, i), min(low, seen[w])
			}
		}
		return low
	}
	via[Source] = -1
	visit(Source)

	fromSink := make([]int, components) // the component's place on the path, counted from 1 at the sink
	for v := Sink; seen[Sink] > 0 && v != Source; v = n.Arcs[via[v]].Other(v) {
		if c := stage[via[v]]; fromSink[c] == 0 {
			gates = append(gates, v)
			fromSink[c] = len(gates)
		}
	}
	for i, c := range stage {
		if stage[i] = -1; c >= 0 && fromSink[c] > 0 {
			stage[i] = len(gates) - fromSink[c]
		}
	}
	if len(gates) > 0 {
		gates = append(gates, Source)
		slices.Reverse(gates)
	}
	return stage, gates
}
