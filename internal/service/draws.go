package service

import (
	"slices"
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/work"
)

// draws are the days of a model. Every part is drawn, whether a plan has it or not, so that all plans see the same
// days.
type draws struct {
	*days.Space
	source   days.Source
	forced   float64 // the share of the days that are drawn from disruptions
	switched []int32 // the parts that belong to a feature
	partOf   []int32 // by feature; -1 for one that the model lacks
	none     []int64 // the capacities of a part that is off
}

func newDraws(m *model.Model, limits work.Limits) *draws {
	d := &draws{
		Space:  days.NewSpace(m, nil),
		partOf: slices.Repeat([]int32{-1}, m.Features),
		none:   make([]int64, len(m.Goods)+1),
	}
	d.source = days.Coupled(days.Independent(d.Space), d.Space)
	for i, p := range m.Parts {
		if p.Feature >= 0 {
			d.switched = append(d.switched, int32(i))
			d.partOf[p.Feature] = int32(i)
		}
	}
	limits.Charge(work.Times(len(m.Parts), work.LookupCost))
	return d
}

// usualCaps returns the capacities of the usual day with the given features on.
func (d *draws) usualCaps(on model.Set) []int64 { return days.NewSpace(d.Model, on).NewDay().UsualCaps }

// enter moves a flow from the usual day to the one in hand.
func (d *draws) enter(flow dispatch.Dispatcher, day *days.Day, on model.Set) dispatch.Outcome {
	for _, i := range day.Changed {
		if len(d.switched) == 0 || d.Model.Parts[i].Feature < 0 || on.Has(d.Model.Parts[i].Feature) {
			flow.Set(i, day.Place(i))
		}
	}
	return flow.Settle()
}

// A toggle switches a part on or off.
type toggle struct {
	part     int32
	from, to int // its places in a capacity vector
	on       bool
}

// toggles returns what leads from one set of features to another. Parts come on first, so that the flow of
// those that go off has somewhere to turn.
func (d *draws) toggles(from, to model.Set) (toggles []toggle) {
	for _, on := range [2]bool{true, false} {
		for f := range from.Differences(to) {
			if i := d.partOf[f]; i >= 0 && to.Has(f) == on {
				toggles = append(toggles, toggle{i, d.Offsets[i], d.Offsets[i+1], on})
			}
		}
	}
	return toggles
}

// apply moves a flow to another plan, on the day that has the given capacities.
func (d *draws) apply(flow dispatch.Dispatcher, toggles []toggle, caps []int64) dispatch.Outcome {
	for _, t := range toggles {
		if t.on {
			flow.Set(t.part, caps[t.from:t.to])
		} else {
			flow.Set(t.part, d.none[:t.to-t.from])
		}
	}
	return flow.Settle()
}

// try is apply, and then takes the flow back.
func (d *draws) try(flow dispatch.Dispatcher, toggles []toggle, caps []int64) dispatch.Outcome {
	mark := flow.Mark()
	outcome := d.apply(flow, toggles, caps)
	flow.Undo(mark)
	return outcome
}

// start returns the source of one numbered run of a stream's days, which it enters into the given day.
func (d *draws) start(stream days.Stream, number int, day *days.Day, limits work.Limits) simulate.Source {
	return simulate.Independent(d.source.Run(stream.Random(limits.Seed, number)), day)
}

// A planSolver solves independent days under one plan, each by a repair of its flow on the usual day.
type planSolver struct {
	*draws
	flow dispatch.Dispatcher
	on   model.Set
	// inspect, if set, is called while the flow is that of the day.
	inspect func(day *simulate.Day)
}

func (s *planSolver) Solve(day *simulate.Day) bool {
	mark := s.flow.Mark()
	day.Outcomes[0] = s.enter(s.flow, day.Day, s.on)
	day.Read(s.flow)
	if s.inspect != nil {
		s.inspect(day)
	}
	s.flow.Undo(mark)
	return true
}

func (s *planSolver) Work() time.Duration { return s.flow.Work() }
