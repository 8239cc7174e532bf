package twostage

import (
	"slices"
	"time"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/work"
)

// A Solver finds the cheapest flow of one network on one day after another, while its gates open and close. It is for
// one goroutine.
type Solver struct {
	dispatch.Market
	network *Network
	caps    []int64        // as the market has them
	before  []partCapacity // what the day in hand has changed of them
	steps   int
}

type partCapacity struct {
	part     int
	capacity int64
}

// NewSolver returns one that has solved a day.
func (p *Problem) NewSolver(rule dispatch.Rule, day *Day, open []float64) *Solver {
	n := p.Networks[day.Network]
	s := &Solver{network: n, caps: slices.Clone(day.Caps)}
	for _, i := range n.Gated {
		s.caps[i] = scaled(day.Caps[i], open[n.Gate[i]])
	}
	s.Market = dispatch.NewMarket(n.Model, rule, s.caps)
	return s
}

func scaled(capacity int64, share float64) int64 {
	if share >= 1 {
		return capacity
	}
	return int64(float64(capacity) * share)
}

// Copy returns a solver for another goroutine.
func (s *Solver) Copy() *Solver {
	return &Solver{Market: s.Market.Copy(), network: s.network, caps: slices.Clone(s.caps), steps: 2 * len(s.caps)}
}

// Solve finds the flow of a day of its network, with each gate open as far as given.
func (s *Solver) Solve(day *Day, open []float64) dispatch.Outcome {
	outcome := s.enter(day, open)
	s.Keep()
	s.before = nil
	return outcome
}

// Visit is Solve for a day that is left again once inspect has seen its outcome. Days differ less from the usual one
// than from each other.
func (s *Solver) Visit(day *Day, open []float64, inspect func(dispatch.Outcome)) {
	mark := s.Mark()
	inspect(s.enter(day, open))
	s.Undo(mark)
	for _, c := range s.before {
		s.caps[c.part] = c.capacity
	}
	s.before = s.before[:0]
}

func (s *Solver) enter(day *Day, open []float64) dispatch.Outcome {
	for i, gate := range s.network.Gate {
		capacity := day.Caps[i]
		if gate != Always {
			capacity = scaled(capacity, open[gate])
		}
		if capacity != s.caps[i] {
			s.before = append(s.before, partCapacity{i, s.caps[i]})
			s.caps[i] = capacity
			s.Set(int32(i), s.caps[i:i+1])
		}
	}
	s.steps += len(s.caps)
	return s.Settle()
}

// Switch opens or shuts one part on the day in hand. Settle must follow, and Solve must not.
func (s *Solver) Switch(day *Day, part int32, open bool) {
	if open {
		s.Set(part, day.Caps[part:part+1])
	} else {
		s.Set(part, shut)
	}
}

var shut = []int64{0}

// Price adds to each gate's gain what its parts, wholly open, would save on the day in hand at that day's prices,
// times a weight. It returns the weighted sum of what they save as they are.
func (s *Solver) Price(day *Day, weight float64, gains []float64) (saved float64) {
	s.Quote()
	for _, i := range s.network.Gated {
		if saving := weight * s.Saving(i); saving > 0 {
			gains[s.network.Gate[i]] += saving * float64(day.Caps[i])
			saved += saving * float64(s.caps[i])
		}
	}
	s.steps += 2 * len(s.network.Gated)
	return saved
}

// Work returns the counted work since it was last called.
func (s *Solver) Work() time.Duration {
	// A flow near its limits everywhere is repaired by long searches, whose branches the processor cannot predict.
	const congestion = 1.6
	done := work.Part(s.Market.Work(), congestion) + work.Times(s.steps, work.ScanCost)
	s.steps = 0
	return done
}
