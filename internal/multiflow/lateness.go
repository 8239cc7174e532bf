package multiflow

import (
	"math"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
)

// delays are the program's columns as a graph, on which a maximum flow finds what arrives on time. Each good keeps to
// its own flow, so they share no capacity there.
type delays struct {
	arcs    []flow.Arc
	columns []delayedColumn // in step with arcs
	sinks   []delivery
	network *flow.Graph
	nearer  []int32
}

// A delayedColumn takes a part. Its flag is the place whose capacity is 0 while it is late, or -1.
type delayedColumn struct {
	column, part, flag int
	isDraw             bool
}

// A delivery is a sink with its node in that graph.
type delivery struct {
	sink int
	node int32
}

// nodeOf returns the node of a row. Every good's source, which has none, is the graph's.
func nodeOf(row int32) int32 { return row + 1 }

func (d *delays) add(column, part int, from, to int32) {
	d.arcs = append(d.arcs, flow.Arc{From: int(nodeOf(from)), To: int(nodeOf(to))})
	d.columns = append(d.columns, delayedColumn{column: column, part: part, flag: -1})
}

// traceDelays finishes the graph, once the program has all its columns.
func (b *builder) traceDelays() {
	d, flags := b.delays, b.model.Punctuality()
	for i := range d.columns {
		c := &d.columns[i]
		c.isDraw = c.part >= len(flags)
		if !c.isDraw && c.part != model.Waiting && flags[c.part] >= 0 {
			c.flag = b.offsets[flags[c.part]]
		}
	}
	d.network = flow.NewGraph(1+len(b.rows), d.arcs)
	d.nearer = d.network.SortTowardSource()
}

// grains is how many units of that maximum flow make 1 in the program.
const grains = 1 << 36

// findLate works out what of the last flow is late, and notes the punctuality that it depends on as a load.
func (s *Solver) findLate(caps []int64) {
	s.Late, s.Lateness = 0, 0
	clear(s.lateAt)
	anyLate := false
	for _, c := range s.delays.columns {
		if c.flag >= 0 && s.lp.Value[c.column] > noise {
			s.loads[c.flag] = 1
			anyLate = anyLate || caps[c.flag] == 0
		}
	}
	s.setup += len(s.delays.columns)
	if !anyLate {
		return
	}
	onTime := flow.NewSupply(s.delays.network, s.delays.nearer)
	for arc, c := range s.delays.columns {
		amount := s.lp.Value[c.column]
		if c.isDraw { // all that the stock held may stand in
			amount = s.lp.Upper[c.column]
		}
		if amount > 0 && (c.flag < 0 || caps[c.flag] > 0) {
			onTime.Set(int32(arc), int64(math.Ceil(amount*grains)))
		}
	}
	for _, d := range s.delays.sinks {
		onTime.AddDemand(d.node, int64(max(0, s.lp.Value[s.delivered[d.sink]])*grains))
	}
	onTime.Repair()
	counted := map[int32]bool{}
	for _, d := range s.delays.sinks {
		if late := float64(onTime.Deficit(d.node)) / grains; late > noise && !counted[d.node] {
			s.lateAt[d.sink], counted[d.node] = late*s.unit, true
			s.Late += late * s.unit
		}
	}
	s.Lateness = s.Late * s.unitSize * s.model.LateCost
	s.setup += 4*len(s.delays.columns) + onTime.Scanned
}
