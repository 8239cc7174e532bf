package local

import (
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// A Rated is a plan with its figures on the days of one sample.
type Rated struct {
	Plan rules.Plan
	Loss float64
	// Failing is the share of the days on which it falls short, and Short the units that it lacks in all the periods
	// that count.
	Failing, Short float64
}

func (r Rated) after(p rules.Plan, e effect) Rated {
	return Rated{p, r.Loss + e.loss, r.Failing + e.failing, r.Short + e.short}
}

// A Sample is some days, each with its flow under one plan. It is for one goroutine, and spreads its calls over the
// workers itself.
type Sample struct {
	*twostage.Problem
	Rated
	// Tried counts the plans that it has rated.
	Tried int64

	days         []*sampledDay
	drawn        int
	shares, open []float64
	// gatesOf has the gates that each candidate moves, and behind the parts of each network and gate.
	gatesOf [][]int32
	behind  [][][]int32
}

type sampledDay struct {
	*twostage.Day
	flow    *twostage.Solver
	outcome dispatch.Outcome
	weight  float64 // the days' sum to 1
	times   float64 // that it was drawn
}

// A sample takes at most sampleMemory, at about bytesPerPart for each part, good and day.
const (
	sampleMemory = 256 << 20
	bytesPerPart = 64
	mostDays     = 1 << 13
)

// NewSample returns the usual day of each season if the problem is certain. Otherwise it draws days until the limits
// are reached, and one at least.
func NewSample(c *twostage.Calendar, plan rules.Plan, limits work.Limits) *Sample {
	s := &Sample{
		Problem: c.Problem,
		Rated:   Rated{Plan: plan},
		shares:  c.Shares(plan),
		open:    make([]float64, len(c.Gates)),
	}
	s.Open(s.shares, s.open)
	s.index()
	open := s.openToFlow()
	usual := make([]*twostage.Solver, len(c.Networks))
	for season, then := range c.Seasons {
		if c.Certain || usual[then.Network] == nil {
			day := c.Usual(season)
			usual[then.Network] = c.NewSolver(s.rule(), day, open)
			limits.Charge(usual[then.Network].Work())
			if c.Certain {
				s.days = append(s.days, &sampledDay{Day: day, flow: usual[then.Network], times: 1})
			}
		}
	}
	if !c.Certain {
		s.draw(c, usual, limits)
	}
	total := 0.0
	for _, day := range s.days {
		total += day.Weight
	}
	for _, day := range s.days {
		day.weight, day.outcome = day.Weight/total, day.flow.Settle()
	}
	s.sumUp()
	return s
}

// openToFlow returns the gates as the flows have them. The routes of a shut site stay open, which keeps its prices
// ready for it to open.
func (s *Sample) openToFlow() []float64 {
	open := slices.Clone(s.open)
	for g := int(s.SiteGates); g < len(open); g++ {
		open[g] = 1
	}
	return open
}

func (s *Sample) rule() dispatch.Rule {
	if s.Priced {
		return dispatch.MostThenCheapest
	}
	return dispatch.Cheapest
}

func (s *Sample) index() {
	s.gatesOf = make([][]int32, len(s.Candidates))
	for g, gate := range s.Gates {
		for _, c := range slices.Concat(gate.Plus, gate.Minus) {
			s.gatesOf[c] = append(s.gatesOf[c], int32(g))
		}
	}
	for _, n := range s.Networks {
		behind := make([][]int32, len(s.Gates))
		for _, part := range n.Gated {
			if gate := n.Gate[part]; gate < s.SiteGates {
				behind[gate] = append(behind[gate], part)
			}
		}
		s.behind = append(s.behind, behind)
	}
}

func (s *Sample) draw(c *twostage.Calendar, usual []*twostage.Solver, limits work.Limits) {
	each := bytesPerPart * int64(s.Size())
	if !s.Networks[0].Plain {
		each *= 4
	}
	most := int(max(1, min(mostDays, min(sampleMemory, limits.Memory/4)/each)))
	run, open := c.Run(days.LocalStream.Random(limits.Seed, 0)), s.openToFlow()
	seen := map[uint64]*sampledDay{}
	for s.drawn == 0 || s.drawn < most && !limits.Over() {
		var fresh []*sampledDay
		for range min(most-s.drawn, max(4, s.drawn/4)) {
			day := &sampledDay{Day: new(twostage.Day), times: 1}
			run.Next(day.Day)
			s.drawn++
			key := day.Hash()
			if same := seen[key]; same != nil && same.Network == day.Network && slices.Equal(same.Caps, day.Caps) {
				same.Weight += day.Weight
				same.times++
			} else {
				seen[key], fresh = day, append(fresh, day)
			}
		}
		limits.Charge(run.Work())
		limits.Sum(limits.Workers, len(fresh), func(_, i int) time.Duration {
			day := fresh[i]
			day.flow = usual[day.Network].Copy()
			day.flow.Solve(day.Day, open)
			return day.flow.Work()
		})
		s.days = append(s.days, fresh...)
	}
}

// Days returns how many the sample has drawn. It holds equal ones once.
func (s *Sample) Days() int { return s.drawn }

// sumUp works out the figures of the plan in hand from its days.
func (s *Sample) sumUp() {
	s.Loss, s.Failing, s.Short = s.Outlay.At(s.shares), 0, 0
	for _, day := range s.days {
		s.Loss += s.Periods * day.weight * costOf(day.outcome)
		s.Failing += day.weight * fails(day.outcome)
		s.Short += s.Periods * day.weight * day.outcome.Short * s.Networks[day.Network].Unit
	}
}

func costOf(o dispatch.Outcome) float64 { return o.Cost + o.CostWidth }

// fails returns 1 for a day that falls short, and else 0.
func fails(o dispatch.Outcome) float64 { return min(1, math.Ceil(o.Short)) }

// A change leads from the plan in hand to another.
type change struct {
	// flips are the candidates that come or go, and gates those that they open or shut.
	flips []int
	gates []int32
	// outlay is what it adds to the loss beside the days.
	outlay float64
}

// changeBy returns the change that flips some candidates.
func (s *Sample) changeBy(flips []int) change {
	h := change{flips: flips}
	for _, c := range flips {
		h.outlay += s.Outlay.Slope[c] * (1 - 2*s.shares[c])
		s.shares[c] = 1 - s.shares[c]
	}
	for _, c := range flips {
		for _, g := range s.gatesOf[c] {
			if s.Gates[g].At(s.shares) != s.open[g] && !slices.Contains(h.gates, g) {
				h.gates = append(h.gates, g)
			}
		}
	}
	for _, c := range flips {
		s.shares[c] = 1 - s.shares[c]
	}
	return h
}

// flipsTo returns the candidates in which a plan differs from the one in hand.
func (s *Sample) flipsTo(p rules.Plan) []int { return differences(s.Plan, p) }

func differences(a, b rules.Plan) (either []int) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] == b[0]:
			a, b = a[1:], b[1:]
		case a[0] < b[0]:
			either, a = append(either, a[0]), a[1:]
		default:
			either, b = append(either, b[0]), b[1:]
		}
	}
	return append(append(either, a...), b...)
}

// enter makes a change on one day, and returns the outcome.
func (s *Sample) enter(day *sampledDay, h *change) dispatch.Outcome {
	for _, g := range h.gates {
		for _, part := range s.behind[day.Network][g] {
			day.flow.Switch(day.Day, part, s.open[g] == 0)
		}
	}
	return day.flow.Settle()
}

// try returns a day's outcome under a change, and leaves its flow as it is.
func (s *Sample) try(day *sampledDay, h *change) dispatch.Outcome {
	mark := day.flow.Mark()
	outcome := s.enter(day, h)
	day.flow.Undo(mark)
	return outcome
}

// mostTasks is into how many tasks some days are split at most.
const mostTasks = 16

// eachTask calls do for some of the given days at a time, and charges what their flows did.
func eachTask(days []*sampledDay, limits work.Limits, do func(task int, days []*sampledDay)) {
	tasks := min(mostTasks, len(days))
	limits.Sum(limits.Workers, tasks, func(_, task int) (spent time.Duration) {
		own := days[task*len(days)/tasks : (task+1)*len(days)/tasks]
		do(task, own)
		for _, day := range own {
			spent += day.flow.Work() + work.LookupCost
		}
		return spent
	})
}

// Rate returns the figures of some plans.
func (s *Sample) Rate(plans []rules.Plan, limits work.Limits) []Rated {
	changes := make([]change, len(plans))
	for i, p := range plans {
		changes[i] = s.changeBy(s.flipsTo(p))
	}
	rated := make([]Rated, len(plans))
	for i, e := range s.effects(changes, s.days, limits) {
		rated[i] = s.after(plans[i], e)
	}
	return rated
}

// Race is Rate for one plan, and returns false if the first days show it to be clearly worse than the one in hand.
func (s *Sample) Race(p rules.Plan, limits work.Limits) (r Rated, mayWin bool) {
	h := s.changeBy(s.flipsTo(p))
	const firstDays = 8 // which tell a plan that is far off, before it takes many long repairs
	first := s.effects([]change{h}, s.days[:min(firstDays, len(s.days))], limits)[0]
	if first.loss > 0.02*s.Loss+2*hopeless*first.noise {
		return r, false
	}
	return s.after(p, s.race([]change{h}, limits)[0]), true
}

// MoveTo makes a plan the one in hand.
func (s *Sample) MoveTo(p rules.Plan, limits work.Limits) {
	h := s.changeBy(s.flipsTo(p))
	if len(h.flips) == 0 {
		return
	}
	s.Tried++
	eachTask(s.days, limits, func(_ int, days []*sampledDay) {
		for _, day := range days {
			day.outcome = s.enter(day, &h)
			day.flow.Keep()
		}
	})
	for _, c := range h.flips {
		s.shares[c] = 1 - s.shares[c]
	}
	for _, g := range h.gates {
		s.open[g] = 1 - s.open[g]
	}
	s.Plan = p
	s.sumUp()
}

// slopes returns, for each candidate, what the days' prices say that it adds to the loss. That is the least which its
// coming can add, or the most which its going can save.
func (s *Sample) slopes(limits work.Limits) []float64 {
	gains := make([][]float64, mostTasks)
	eachTask(s.days, limits, func(task int, days []*sampledDay) {
		gains[task] = make([]float64, len(s.Gates))
		for _, day := range days {
			day.flow.Price(day.Day, s.Periods*day.weight, gains[task])
		}
	})
	var f twostage.Linear
	f.Set(&s.Outlay)
	for _, own := range gains {
		for g, gain := range own {
			s.Gates[g].AddTo(&f, -gain)
		}
	}
	return f.Slope
}
