package service

import (
	"context"
	"math"
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/work"
)

// An estimator dispatches some plans on the same fresh days. Some plans are anchors, whose flow on the usual day
// is repaired for each day drawn. The others are near an anchor, and are reached from its flow of that day.
type estimator struct {
	*draws
	rule     dispatch.Rule
	measures []simulate.Measure
	worst    dispatch.Ceiling
	plans    int
	anchors  []anchor
	workers  []*estimatorWorker
	usual    []dispatch.Outcome // by plan, as a recorder takes it
	// unit is how many days make one task, which has random numbers of its own.
	unit int
}

type anchor struct {
	plan      int
	on        model.Set
	flow      dispatch.Dispatcher // only to be forked
	followers []follower
}

type follower struct {
	plan    int
	on      model.Set
	toggles []toggle
}

// An estimatorWorker is a solver for all the plans of an estimator.
type estimatorWorker struct {
	*estimator
	day   *days.Day
	flows []dispatch.Dispatcher // by anchor
}

func (w *estimatorWorker) Solve(day *simulate.Day) bool {
	for i, flow := range w.flows {
		a := &w.anchors[i]
		mark := flow.Mark()
		day.Outcomes[a.plan] = w.enter(flow, w.day, a.on)
		for _, f := range a.followers {
			day.Outcomes[f.plan] = w.try(flow, f.toggles, w.day.Caps)
		}
		flow.Undo(mark)
	}
	return true
}

func (w *estimatorWorker) Work() (done time.Duration) {
	for _, flow := range w.flows {
		done += flow.Work()
	}
	return done
}

func newEstimator(m *model.Model, rule dispatch.Rule, plans []model.Set, limits work.Limits) *estimator {
	used := model.NewSet(m.Features)
	for _, on := range plans {
		for f := range on.All() {
			used.Add(f)
		}
	}
	t := &estimator{
		draws:   newDraws(selected(m, used), limits),
		rule:    rule,
		plans:   len(plans),
		workers: make([]*estimatorWorker, limits.Workers),
	}
	t.worst = dispatch.Worst(t.Model)
	t.measures = simulate.Under(rule, t.worst)
	near := max(2, int(t.MeanShifts()/2))
plans:
	for j, on := range plans {
		for a := range t.anchors {
			if toggles := t.toggles(t.anchors[a].on, on); len(toggles) <= near {
				t.anchors[a].followers = append(t.anchors[a].followers, follower{j, on, toggles})
				continue plans
			}
		}
		flow := dispatch.New(t.Model, rule, t.usualCaps(on))
		t.anchors = append(t.anchors, anchor{plan: j, on: on, flow: flow})
		limits.Charge(flow.Work() + work.Times(len(t.Model.Parts), work.LookupCost))
	}
	t.usual = make([]dispatch.Outcome, len(plans))
	const shiftsPerTask, unitParts = 1 << 13, 1 << 8
	t.unit = max(1, unitParts/len(m.Parts)/len(plans))
	if m.Plain {
		t.unit = max(1, int(shiftsPerTask/(1+t.MeanShifts())/float64(len(t.anchors))))
	}
	return t
}

// seekDisruptions has later runs draw the rare days that lose much more often, whichever plan they hit.
func (t *estimator) seekDisruptions(lossScales []lossScale, limits work.Limits) {
	var found []disruption
	usualCaps := t.NewDay().UsualCaps
	left := t.plans
	for _, a := range t.anchors {
		for _, f := range append([]follower{{plan: a.plan, on: a.on}}, a.followers...) {
			flow := a.flow.Fork()
			t.usual[f.plan] = t.apply(flow, f.toggles, usualCaps)
			flow.Keep()
			limits.Charge(flow.Work() + work.Times(len(t.Model.Parts), work.CopyCost))
			if own := limits.Share(2 / float64(left+1)); !own.Over() {
				found = append(found, t.disruptions(f.on, flow, lossScales[f.plan], own)...)
			}
			left--
		}
	}
	t.favour(found)
}

func (t *estimator) worker(at int) *estimatorWorker {
	if t.workers[at] == nil {
		t.workers[at] = &estimatorWorker{estimator: t, day: t.NewDay()}
		for _, a := range t.anchors {
			t.workers[at].flows = append(t.workers[at].flows, a.flow.Fork())
		}
	}
	return t.workers[at]
}

// run returns the plans' records over so many days, or as many as the limits allow.
func (t *estimator) run(stream days.Stream, size float64, limits work.Limits) []record {
	total := make([]record, t.plans)
	unit := min(t.unit, int(math.Ceil(size)))
	work.InOrder(
		limits,
		int(math.Ceil(size/float64(unit))),
		work.Unlimited,
		func(worker, task int, own work.Limits) []record {
			return t.worker(worker).runUnit(stream, task, unit, own)
		},
		func(records []record) bool {
			for j := range records {
				total[j].merge(&records[j])
			}
			return records != nil
		},
	)
	return total
}

// runAnyway returns the records of a few days, whatever the limits. Without any, plans could not be put in order.
func (t *estimator) runAnyway(limits work.Limits) []record {
	const mostDays, enough = 16, 50 * time.Millisecond
	own := work.Limits{Ctx: context.Background(), Seed: limits.Seed}.Metered(work.Unlimited)
	defer func() { limits.Charge(own.Spent()) }()
	total := make([]record, t.plans)
	for day := 0; day < mostDays && own.Spent() < enough; day++ {
		for j, r := range t.worker(0).runUnit(days.FreshStream, day, 1, own) {
			total[j].merge(&r)
		}
	}
	return total
}

// runUnit returns the records of one numbered run of a stream's days, or nil if it was stopped.
func (w *estimatorWorker) runUnit(stream days.Stream, number, size int, limits work.Limits) []record {
	for _, flow := range w.flows {
		flow.Resume(flow.State())
	}
	w.Work() // what an earlier task left uncharged
	r := &recorder{make([]record, w.plans), w.measures, comparedBy(w.rule), w.usual}
	if !simulate.New(w.start(stream, number, w.day, limits), w, w.plans, r).Run(int64(size), limits) {
		return nil
	}
	return r.records
}

// RoughMean returns a rough mean of a model with all its parts, from a few days that are the same on every call.
func RoughMean(m *model.Model, rule dispatch.Rule, limits work.Limits) Mean {
	const roughDays = 1 << 12
	r := newEstimator(m, rule, []model.Set{m.Everything()}, limits).run(days.SearchStream, roughDays, limits)[0]
	mean := Mean{Estimated: true}
	if r.days() == 0 {
		worst := dispatch.Worst(m)
		mean.Open = 1
		mean.ShortWidth = worst.Short
		mean.CostWidth = worst.Cost
		return mean
	}
	mean.mix(r.sum, 1/r.days())
	return mean
}
