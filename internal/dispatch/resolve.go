package dispatch

import (
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/oracle"
	"github.com/surelane/surelane/internal/work"
)

// A search finds the best flow under a whole capacity vector.
type search interface {
	// solve returns the outcome and fills in what its flow needs of each place and leaves unmet at each sink.
	solve(caps, load []int64, unmet []float64) Outcome
	// Reset and Work are as for an oracle.
	Reset()
	Work() time.Duration
}

// A resolver dispatches any flow that is not plain. It keeps its flow for as long as capacities only fall and still
// hold it, and otherwise searches anew. Its ledger holds the outcome, the capacities, the loads, and what is unmet.
type resolver struct {
	flow.Ledger
	model     *model.Model
	offsets   []int
	search    search
	newSearch func() search
	stale     bool
	load      []int64
	unmet     []float64
	changes   int
}

const outcomeCells = 7

func newResolver(m *model.Model, newSearch func() search) *resolver {
	u := &resolver{model: m, offsets: m.Offsets(), search: newSearch(), newSearch: newSearch, stale: true}
	u.load = make([]int64, u.offsets[len(m.Parts)])
	u.unmet = make([]float64, len(m.Sinks))
	u.Ledger = flow.Ledger{Cells: make(State, outcomeCells+2*len(u.load)+len(u.unmet)), Totals: outcomeCells}
	return u
}

func (u *resolver) Set(part int32, caps []int64) {
	for dim, capacity := range caps {
		at := outcomeCells + u.offsets[part] + dim
		u.stale = u.stale || capacity > u.Cells[at] || capacity < u.Cells[at+len(u.load)]
		u.Put(int32(at), capacity)
		u.changes++
	}
}

func (u *resolver) Settle() Outcome {
	if u.stale {
		o := u.search.solve(u.caps(), u.load, u.unmet)
		for at, figure := range [outcomeCells]float64{o.Short, o.Cost, o.Shortage, o.Lateness, o.Late, o.ShortWidth, o.CostWidth} {
			u.Cells[at] = int64(math.Float64bits(figure))
		}
		for place, load := range u.load {
			u.update(outcomeCells+len(u.load)+place, load)
		}
		for sink, unmet := range u.unmet {
			u.update(outcomeCells+2*len(u.load)+sink, int64(math.Float64bits(unmet)))
		}
		u.stale = false
		u.changes += len(u.load)
	}
	figure := func(at int) float64 { return math.Float64frombits(uint64(u.Cells[at])) }
	return Outcome{figure(0), figure(1), figure(2), figure(3), figure(4), figure(5), figure(6)}
}

func (u *resolver) Load(part int32) int64 { return u.Cells[outcomeCells+len(u.load)+u.offsets[part]] }

func (u *resolver) update(at int, value int64) {
	if u.Cells[at] != value {
		u.Put(int32(at), value)
	}
}

func (u *resolver) Unmet(bySink []float64) {
	for sink, cell := range u.Cells[outcomeCells+2*len(u.load):] {
		bySink[sink] = math.Float64frombits(uint64(cell))
	}
}

func (u *resolver) Describe(f *Flows) {
	u.changes += len(u.load)
	if d, isDivisible := u.search.(divisible); isDivisible {
		d.hold(u.caps())
		DescribeSolver(d.Solver, f)
		return
	}
	for i, p := range u.model.Parts {
		f.Load[i] = float64(u.Load(int32(i)))
		f.Volume[i] = f.Load[i] / float64(p.Weight[0])
		f.Spend[i] = f.Volume[i] * p.Price(0)
	}
	u.Unmet(f.Unmet)
}

func (u *resolver) caps() []int64 { return u.Cells[outcomeCells:][:len(u.load)] }

func (u *resolver) Resume(state State) {
	u.Cells = state
	u.Keep()
	u.search.Reset()
}

func (u *resolver) Fork() Dispatcher {
	return &resolver{
		Ledger: flow.Ledger{Cells: slices.Clone(u.Cells), Totals: outcomeCells}, model: u.model, offsets: u.offsets,
		search: u.newSearch(), newSearch: u.newSearch, load: make([]int64, len(u.load)), unmet: make([]float64, len(u.unmet)),
	}
}

func (u *resolver) Work() time.Duration {
	done := work.Times(u.changes, work.ChangeCost) + u.search.Work()
	u.changes = 0
	return done
}

// fewestShort returns bounds on the fewest units that must go unmet for the rest to fit, as all of most
// do. Its last call of fits is for the upper bound.
func fewestShort(most int64, fits func(short int64) oracle.Verdict) (low, high int64) {
	from, last := int64(0), int64(-1) // below from, nothing was found to fit
	for high = most; from < high; {
		last = min(2*from, from+(high-from)/2) // few are short on most days
		switch fits(last) {
		case oracle.Yes:
			high = last
		case oracle.No:
			low, from = last+1, last+1
		default:
			from = last + 1
		}
	}
	if last != high {
		fits(high)
	}
	return low, high
}
