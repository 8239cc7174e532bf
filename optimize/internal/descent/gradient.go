package descent

import (
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// tasks is how many runs of days a step draws from, and so how many workers can share it.
const tasks = 4

// A sampler finds the plane that touches the loss on some fresh days.
type sampler struct {
	*twostage.Calendar
	tasks   [tasks]task
	usual   []*twostage.Day    // by network
	solvers []*twostage.Solver // of those days
	open    []float64          // by gate
	// plane is that of the last days.
	plane twostage.Linear
	steps int
}

// A task has a run of days of its own.
type task struct {
	run *twostage.Run
	day twostage.Day
	// gains are by gate, and constant is the cost of the days if every gate were shut, both at the days' prices.
	gains    []float64
	constant float64
}

func newSampler(c *twostage.Calendar, shares []float64, stream int, limits work.Limits) *sampler {
	s := &sampler{Calendar: c, usual: make([]*twostage.Day, len(c.Networks)), open: make([]float64, len(c.Gates))}
	c.Open(shares, s.open)
	for season, then := range c.Seasons {
		if s.usual[then.Network] == nil {
			s.usual[then.Network] = c.Usual(season)
		}
	}
	for i := range s.tasks {
		s.tasks[i].run = c.Run(days.DescentStream.Random(limits.Seed, stream*tasks+i))
		s.tasks[i].gains = make([]float64, len(c.Gates))
	}
	for _, day := range s.usual {
		s.solvers = append(s.solvers, c.NewSolver(dispatch.Cheapest, day, s.open))
	}
	return s
}

// sample sets the plane at some shares, from so many days of each task. It returns their mean loss.
func (s *sampler) sample(shares []float64, size int, limits work.Limits) float64 {
	s.Open(shares, s.open)
	s.steps++
	for network, solver := range s.solvers {
		solver.Solve(s.usual[network], s.open)
		solver.Rebase()
		limits.Charge(solver.Work())
	}
	limits.Sum(limits.Workers, tasks, func(_, i int) time.Duration {
		return s.price(&s.tasks[i], size, s.Periods/float64(tasks*size))
	})
	s.plane.Set(&s.Outlay)
	for i := range s.tasks {
		s.plane.Constant += s.tasks[i].constant
		for g, gain := range s.tasks[i].gains {
			if gain > 0 {
				s.Gates[g].AddTo(&s.plane, -gain)
			}
		}
	}
	limits.Charge(work.Times(tasks*len(s.Gates), work.ScanCost))
	return s.plane.At(shares)
}

// price solves so many days of a task, each of the given weight, and returns the work.
func (s *sampler) price(t *task, size int, weight float64) (spent time.Duration) {
	clear(t.gains)
	t.constant = 0
	solvers := make([]*twostage.Solver, len(s.solvers))
	for range size {
		t.run.Next(&t.day)
		if solvers[t.day.Network] == nil {
			solvers[t.day.Network] = s.solvers[t.day.Network].Copy()
		}
		solver, own := solvers[t.day.Network], weight*t.day.Weight
		solver.Visit(&t.day, s.open, func(o dispatch.Outcome) {
			if o.CostWidth == 0 { // a day that was not solved counts as costing nothing
				t.constant += own*o.Cost + solver.Price(&t.day, own, t.gains)
			}
		})
		spent += solver.Work()
	}
	return spent + t.run.Work()
}
