package pricing

import (
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/local"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// A generation is so many runs of annealing side by side. Each is twice as long as the last, from firstRun for each
// candidate, and the search ends after patience of them without a better plan.
const (
	runs     = 4
	firstRun = 200 * time.Microsecond
	patience = 4
)

// solveCertain rounds the relaxation in several ways, and then anneals the best plans.
func (s *solver) solveCertain() {
	starts := slices.Concat(roundings(s.Choices, s.ascent.Shares, 0.5, 0.25, 0.1, 0.03), s.seeds())
	if len(starts) == 0 || len(s.Free) == 0 {
		return
	}
	before := s.limits.Spent()
	s.generation(starts, 0, s.limits.Share(0.25).Left()/time.Duration(len(starts)))
	length := max(work.Times(len(s.Free), firstRun), (s.limits.Spent()-before)/2)
	for number, stalled := 1, 0; stalled < patience && len(s.Plans) > 0 && !s.closes() && !s.limits.Over(); number++ {
		before := s.Plans[0].Loss
		starts = starts[:0]
		for i := range runs {
			starts = append(starts, s.Plans[i*i%len(s.Plans)].Plan)
		}
		if 3*length > s.limits.Left()/runs {
			length = s.limits.Left() / runs
		}
		s.generation(starts, number, length)
		length *= 2
		stalled++
		if s.Plans[0].Loss < before-math.Abs(before)*closedGap/100 {
			stalled = 0
		}
	}
}

// Each run of a generation keeps to the candidates whose penalty is within its own share of the gap. Few better
// plans hold one beyond a tenth.
var kernelShares = [runs]float64{0.02, 0.1, 0.3, 1}

// kernel returns the problem with the candidates of a plan, and those of a penalty within a share of the gap.
func (s *solver) kernel(plan rules.Plan, share float64, limits work.Limits) *twostage.Calendar {
	const firstGap = 0.03 // of the bound, until there is a plan
	gap := firstGap * s.Bound
	if len(s.Plans) > 0 {
		gap = s.Plans[0].Loss - s.Bound
	}
	p := s.Among(func(c int) bool {
		return plan.Has(c) || s.ascent.Penalty[c] <= share*gap || s.ascent.Shares[c] > 0.01
	})
	limits.Charge(p.Setup)
	return p.NewCalendar(limits.Budget)
}

// generation runs from each start for so long. The first only completes them.
func (s *solver) generation(starts []rules.Plan, number int, length time.Duration) {
	found := make([]*Answer, len(starts))
	s.limits.Tasks(len(starts), length, func(_, i int, own work.Limits) {
		own = own.Alone()
		found[i] = newAnswer(s.Keep)
		share := kernelShares[(i+number)%runs]
		if number == 0 {
			share = kernelShares[1]
		}
		c := s.kernel(starts[i], share, own)
		b := local.NewBuilder(
			local.NewSample(c, starts[i], own),
			s.ascent.Shares,
			days.LocalStream.Random(own.Seed, number<<16+i),
		)
		found[i].add(b.Rated)
		if number == 0 {
			b.Complete(own)
		} else if len(c.Free) > 0 {
			b.Anneal(own, found[i].add)
		}
		if s.Allows(b.Plan) {
			found[i].add(b.Rated)
		}
		found[i].Tried = b.Tried
	})
	for _, own := range found {
		s.Tried += own.Tried
		for _, r := range own.Plans {
			if s.Allows(r.Plan) {
				s.add(r)
			}
		}
	}
	s.tell()
}
