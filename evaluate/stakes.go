package evaluate

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate/internal/periods"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/sample"
	"github.com/surelane/surelane/internal/service"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// An appraiser says what some changes to one model would save on the average day.
type appraiser struct {
	*model.Model
	sampleOnly bool
}

// Variants are compared so many at a time: on independent days, where each takes a short repair, and in runs of periods,
// where each takes runs of its own.
const independentBatch, sequentialBatch = 600, 30

// A saving is what a variant saves by the rule's own measure, which is money unless that is Most. Over time, it also has
// the units of flow that go unmet, from the same runs.
type saving struct {
	stats.Figure
	short *stats.Figure
}

// savings returns that of each variant. It leaves out the last ones if the limits are reached.
func (a appraiser) savings(variants [][]model.Change, rule dispatch.Rule, limits work.Limits) (saved []saving) {
	const mostBatches = 4 // that share the work; later ones get what those leave
	size := independentBatch
	if a.Sequential() {
		size = sequentialBatch
	}
	for batch := range slices.Chunk(variants, size) {
		if limits.Over() {
			break
		}
		left := min(mostBatches, (len(variants)-len(saved)+size-1)/size)
		own := limits.AtMost(limits.Left() / time.Duration(max(1, left-len(saved)/size)))
		lead := a.compare(batch, rule, own)
		for i := range batch {
			saved = append(saved, lead(1+i))
		}
	}
	return saved
}

// compare returns a function that gives what a variant saves, counted from 1.
func (a appraiser) compare(variants [][]model.Change, rule dispatch.Rule, limits work.Limits) func(int) saving {
	if !a.Sequential() {
		m, plans := a.Offering(variants)
		study := service.NewRater(m, rule, a.sampleOnly, limits).Study(plans, limits)
		return func(i int) saving { return saving{Figure: study.Lead(i, 0)} }
	}
	models, measure := []*model.Model{a.Model}, simulate.Cost
	for _, changes := range variants {
		models = append(models, a.With(changes))
	}
	if rule == dispatch.Most {
		measure = simulate.Shortfall
	}
	study := periods.Compare(models, periods.Brief{Rule: rule, Means: true, SampleOnly: a.sampleOnly}, limits)
	return func(i int) saving {
		return saving{study.Saving(measure, i, 0), new(study.Saving(simulate.Shortfall, i, 0))}
	}
}

// addStakes says what the components and the events of an explanation mean for the objective, and ranks them by that.
func (j *job) addStakes(e *Explanation, s *scenario.Scenario, limits work.Limits) {
	m, err := j.Compile(s, model.Options{Priced: j.aim.priced, KeepEvents: true})
	if err != nil || m.Demand() == 0 {
		return
	}
	limits.Charge(m.SetupWork())
	a := appraiser{m, j.Method == sample.Name}
	perUnit := 1 / m.MeanDemand()
	if j.aim.priced {
		perUnit = float64(s.PeriodsPerYear())
	}
	if len(m.Events) > 0 {
		j.appraiseEvents(e, a, perUnit, limits.Share(0.6))
	}
	parts := busiestFirst(m, e.Result.Usage)
	var variants [][]model.Change
	for _, i := range parts {
		p := m.Parts[i]
		variants = append(
			variants,
			[]model.Change{{Part: i, To: p.Sure()}},
			[]model.Change{{Part: i, To: p.Widened()}},
			[]model.Change{{Part: i}},
		)
	}
	saved, stakes := a.savings(variants, j.aim.rule, limits), map[[2]string]*Stakes{}
	for k := 0; k < len(saved); k += 3 {
		p := m.Parts[parts[k/3]]
		own := &Stakes{
			figure(saved[k].Times(perUnit)),
			figure(saved[k+1].Times(perUnit)),
			figure(stats.Exactly(0).Minus(saved[k+2].Times(perUnit))),
		}
		if len(p.Prob) == 1 {
			own.GainIfSure = figure(stats.Exactly(0))
		}
		if p.Least(0) >= model.Infinite {
			own.GainPerUnit = figure(stats.Exactly(0))
		}
		stakes[[2]string{p.ID, string(p.Role)}] = own
	}
	for i := range e.Components {
		e.Components[i].Stakes = stakes[[2]string{e.Components[i].ID, e.Components[i].Type}]
	}
	slices.SortStableFunc(e.Components, func(a, b Importance) int {
		none := &Stakes{GainIfSure: Figure{Value: math.Inf(-1)}}
		x, y := cmp.Or(a.Stakes, none), cmp.Or(b.Stakes, none)
		return cmp.Or(
			cmp.Compare(y.GainIfSure.Value, x.GainIfSure.Value),
			cmp.Compare(y.LossIfClosed.Value, x.LossIfClosed.Value),
		)
	})
	if len(saved) < len(variants) && e.Stop == Finished {
		e.Stop = OutOfWork
	}
}

// busiestFirst returns the routes and nodes of a model, those that carry the most first.
func busiestFirst(m *model.Model, u *Usage) (parts []int) {
	volumes := map[string]float64{}
	if u != nil {
		for _, c := range slices.Concat(u.Routes, u.Nodes) {
			volumes[c.ID] = c.Volume.Value
		}
	}
	for i, p := range m.Parts {
		if p.Role != model.Hidden {
			parts = append(parts, i)
		}
	}
	slices.SortStableFunc(
		parts,
		func(a, b int) int { return cmp.Compare(volumes[m.Parts[b].ID], volumes[m.Parts[a].ID]) },
	)
	return parts
}

// appraiseEvents compares the model with those in which each event never occurs. What that saves on the average day,
// over the event's probability, is what each of its periods loses.
func (j *job) appraiseEvents(e *Explanation, a appraiser, periodsPerYear float64, limits work.Limits) {
	variants := make([][]model.Change, len(a.Events))
	for i, p := range a.Parts {
		for _, h := range p.Hits {
			variants[h.Event] = append(variants[h.Event], model.Change{Part: i, To: p.Spared(h.Event)})
		}
	}
	var costs, shorts []saving
	switch {
	case !j.aim.priced:
		shorts = a.savings(variants, dispatch.Most, limits)
	case a.Sequential():
		costs = a.savings(variants, j.aim.rule, limits)
		for _, cost := range costs {
			shorts = append(shorts, saving{Figure: *cost.short})
		}
	default:
		costs = a.savings(variants, j.aim.rule, limits.Share(0.6))
		shorts = a.savings(variants, dispatch.Most, limits)
	}
	for event, short := range shorts {
		at := slices.IndexFunc(e.Events, func(c EventCost) bool { return c.ID == a.Events[event].ID })
		if at < 0 { // the run was cancelled before the events
			continue
		}
		own := &e.Events[at]
		own.ShortWhileItLasts = new(figure(short.Times(a.UnitSize() / own.Probability)))
		if event < len(costs) {
			own.CostWhileItLasts = new(figure(costs[event].Times(1 / own.Probability)))
			own.YearlyCost = new(figure(costs[event].Times(periodsPerYear)))
		}
	}
	slices.SortStableFunc(e.Events, func(a, b EventCost) int {
		return cmp.Compare(cmp.Or(b.YearlyCost, new(Figure)).Value, cmp.Or(a.YearlyCost, new(Figure)).Value)
	})
}
