package multiflow

import (
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/lp"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
)

// A Solver finds the best flow of a divisible model under one capacity vector after another. It is for one goroutine.
type Solver struct {
	*program
	lp *lp.Solver
	// usual and last are the capacities of the saved basis and of the one in hand.
	usual, last []int64

	// Short is the demand that the last flow leaves unmet, in units of flow, and Unmet that of each sink.
	Short float64
	Unmet []float64
	// Late is what it delivers late. Transport, Shortage and Lateness are its costs.
	Late, Transport, Shortage, Lateness float64

	lateAt []float64 // by sink
	levels []float64 // of the stores
	loads  []float64
	setup  int // steps that are not the linear program's own
}

// New returns a solver that is quickest near the usual capacities.
func New(m *model.Model, goal Goal, usual []int64) *Solver {
	b := newBuilder(m, goal)
	s := b.solverOf(b.newSolver(goal))
	s.usual = slices.Clone(usual)
	s.last = slices.Repeat([]int64{-1}, len(usual))
	s.setBounds(usual)
	s.Fill()
	s.setStockBounds()
	s.lp.Solve()
	s.lp.Save()
	clear(s.levels)
	const stepsPerColumn = 250
	s.setup += stepsPerColumn * (s.columns + len(m.Goods)*len(m.Parts)/4)
	return s
}

func (p *program) solverOf(solver *lp.Solver) *Solver {
	return &Solver{
		program: p, lp: solver, Unmet: make([]float64, len(p.model.Sinks)), lateAt: make([]float64, len(p.model.Sinks)),
		levels: make([]float64, len(p.stores)), loads: make([]float64, len(p.places)),
	}
}

// Fork returns a solver for another goroutine, whose stocks are empty.
func (s *Solver) Fork() *Solver {
	other := s.solverOf(s.lp.Fork())
	other.usual = s.usual
	other.last = slices.Clone(s.last)
	other.Reset()
	other.Work()
	return other
}

// Reset forgets the flows so far, so that later ones do not depend on them.
func (s *Solver) Reset() {
	s.lp.Restore()
	steps := s.setup
	s.setBounds(s.usual)
	s.setup = steps
}

// Work returns the counted work since it was last called.
func (s *Solver) Work() time.Duration {
	done := work.Times(s.lp.Steps+s.setup, work.SimplexCost)
	s.lp.Steps, s.setup = 0, 0
	return done
}

// Pivots returns how many the solver has made.
func (s *Solver) Pivots() int { return s.lp.Pivots }

// demand returns what a sink needs under some capacities, in units of flow.
func (s *Solver) demand(sink int, caps []int64) float64 {
	k := &s.model.Sinks[sink]
	if k.Spare < 0 {
		return float64(k.Most)
	}
	return float64(max(0, k.Most-caps[s.offsets[k.Spare]]))
}

func (s *Solver) setBounds(caps []int64) {
	upper := s.lp.Upper
	for at, capacity := range caps {
		before, place := s.last[at], &s.places[at]
		if capacity == before {
			continue
		}
		if place.row >= 0 {
			upper[s.columns+int(place.row)] = min(s.ample, float64(capacity)/place.perUnit)
		}
		if capacity == 0 || before <= 0 { // closing the columns saves the pivots that would find the row to be full
			for _, l := range place.legs {
				upper[l.column] = s.ample * float64(min(1, capacity))
			}
		}
	}
	for sink, column := range s.delivered {
		if column >= 0 {
			upper[column] = s.demand(sink, caps) / s.unit
		}
	}
	copy(s.last, caps)
	s.setup += 2*len(caps) + 3*len(s.delivered)
}

// noise is what the program's values may be off by.
const noise = 10 * lp.Tolerance

// startsFromUsual reports whether the saved basis is a better start than the last. Its factors and pricing weights are
// fresh, so it is unless the last capacities are much nearer.
func (s *Solver) startsFromUsual(caps []int64) bool {
	var fromLast, fromUsual int
	for at, capacity := range caps {
		if capacity != s.last[at] {
			fromLast++
		}
		if capacity != s.usual[at] {
			fromUsual++
		}
	}
	return 2*fromLast > fromUsual
}

// Solve finds the best flow. It returns false if rounding kept it from one, which is very rare.
func (s *Solver) Solve(caps []int64) bool {
	if s.startsFromUsual(caps) {
		s.lp.Restore()
	}
	s.setBounds(caps)
	if s.lp.Solve() != lp.Optimal {
		s.lp.Restore()
		return false
	}
	s.Short, s.Transport, s.Shortage = 0, 0, 0
	for sink, column := range s.delivered {
		unmet := s.demand(sink, caps)
		if column >= 0 {
			unmet -= max(0, s.lp.Value[column]) * s.unit
		}
		if unmet < noise*s.unit && column >= 0 {
			unmet = 0
		}
		s.Unmet[sink] = unmet
		s.Short += unmet
		s.Shortage += unmet * s.model.Sinks[sink].ShortageCost
	}
	s.Shortage *= s.unitSize
	clear(s.loads)
	for i := range s.legs {
		l := &s.legs[i]
		if x := s.lp.Value[l.column]; x > noise {
			s.Transport += x * l.price
			s.loads[l.place] += (x - noise) * l.weight
		}
	}
	for _, k := range s.model.Sinks {
		if k.Spare >= 0 {
			s.loads[s.offsets[k.Spare]] = math.Inf(1) // with less spare, more would be needed
		}
	}
	if s.delays != nil {
		s.findLate(caps)
	}
	s.setup += 2*len(s.legs) + 6*len(s.delivered) + len(caps) + 100
	return true
}

// Load returns how much of a place of the capacity vector the last flow needs.
func (s *Solver) Load(place int) int64 {
	if load := s.loads[place]; load < float64(s.last[place]) {
		return int64(math.Ceil(load))
	}
	return s.last[place]
}

// Limits reports whether a place is among some that must gain capacity before more can be delivered. The goal must
// be the most.
func (s *Solver) Limits(place int) bool {
	gains := func(variable int32) bool { return s.lp.Reduced(int(variable), 0) < -lp.Tolerance }
	p := &s.places[place]
	return math.IsInf(s.loads[place], 1) || p.row >= 0 && gains(int32(s.columns)+p.row) ||
		slices.ContainsFunc(p.legs, func(l leg) bool { return gains(l.column) })
}

// Saving returns what one more of a place's capacity would save in money, by the duals of the last flow. Under a goal
// that is only priced, no other capacities cost less than these savings predict.
func (s *Solver) Saving(place int) float64 {
	if s.money < 0 {
		return 0
	}
	p := &s.places[place]
	var ofRow, ofLegs float64
	if p.row >= 0 {
		ofRow = max(0, -s.lp.Reduced(s.columns+int(p.row), s.money)) / p.perUnit
	}
	if s.last[place] == 0 { // its columns are closed, so the row need not hold the whole saving
		for _, l := range p.legs {
			ofLegs = max(ofLegs, -s.lp.Reduced(int(l.column), s.money)/l.weight)
		}
	}
	s.setup += 2 + len(p.legs)
	return (ofRow + ofLegs) * s.moneyUnit
}

// Holds reports whether the last flow was found for just these capacities.
func (s *Solver) Holds(caps []int64) bool { return slices.Equal(caps, s.last) }

// Rebase makes the capacities of the last flow the usual ones.
func (s *Solver) Rebase() {
	s.usual = slices.Clone(s.last)
	s.lp.Save()
}

// Describe fills in the last flow: by part what it carries, takes of the capacity and costs, and by sink what is late.
func (s *Solver) Describe(volume, load, spend, late []float64) {
	clear(volume)
	clear(load)
	clear(spend)
	for _, l := range s.legs {
		if x := s.lp.Value[l.column]; x > noise {
			volume[l.part] += x * s.unit
			load[l.part] += x * l.weight
			spend[l.part] += x * l.price
		}
	}
	copy(late, s.lateAt)
	s.setup += 3 * len(s.legs)
}
