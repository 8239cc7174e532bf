package service

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// A daySet is one set of days on which to rate every plan, so that chance favours none.
//
// Each day keeps its best flow under one plan, the centre, which follows the plans that are asked about.
// A plan then costs a repair on each day, and on most none: its new parts do not pay at that day's prices,
// or those that it drops are idle. A plan's mean does not depend on where the centre is.
type daySet struct {
	*draws
	days []storedDay
	// served counts the days that are left out because no plan falls short on them, and drawn all.
	served, drawn float64
	centre        model.Set
	flows         []dispatch.Dispatcher // for each worker; made when first needed
	// effort is about what a plan near the centre takes.
	effort time.Duration
}

type storedDay struct {
	caps  []int64 // of every part, on or off
	state dispatch.State
	times float64 // that it was drawn, each by its weight
}

// A daySet holds between leastDays and mostDays, work allowing. Below leastDays, one bad day outweighs what
// tells good plans apart. Days of whole units take a hundred times longer, so leastUnitDays must do.
const (
	leastDays     = 512
	leastUnitDays = 48
	mostDays      = 1 << 14
	mostDraws     = 1 << 20
	daySetMemory  = 96 << 20
)

// newDaySet draws as many days as a plan near the typical one can be rated on with the work that is affordable.
func newDaySet(
	m *model.Model,
	rule dispatch.Rule,
	typical model.Set,
	affordable time.Duration,
	limits work.Limits,
) *daySet {
	p := &daySet{draws: newDraws(m, limits), centre: slices.Clone(typical)}
	flow := dispatch.New(m, rule, p.usualCaps(typical))
	p.flows = []dispatch.Dispatcher{flow.Fork()}
	p.seekDisruptions(flow, rule, limits.Share(0.1))
	f := &filler{daySet: p, flow: flow, day: p.NewDay(), seen: map[string]int{}}
	f.source = p.start(days.SearchStream, 0, f.day, limits)
	if rule == dispatch.Most {
		f.bare = model.NewSet(m.Features)
		f.weakest = dispatch.New(m, rule, p.usualCaps(f.bare))
	}
	const pilotDays, bytesPerCell = 16, 8
	most := int(min(daySetMemory, limits.Memory/4) / int64(bytesPerCell*(len(flow.State())+2*len(f.day.Caps)+1)))
	least := leastDays
	if !m.Plain {
		least = leastUnitDays
	}
	f.fill(pilotDays, limits.Share(0.5))
	each := p.timeNeighbours(limits) / time.Duration(max(1, len(p.days)))
	f.fill(min(most, mostDays, max(least, int(affordable/max(1, each)))), limits)
	p.effort = each * time.Duration(len(p.days))
	return p
}

// seekDisruptions has the set hold rare days that lose much, under the centre's plan or under none. A search could
// not otherwise see what a backup is worth.
func (p *daySet) seekDisruptions(flow dispatch.Dispatcher, rule dispatch.Rule, limits work.Limits) {
	const pilotDays, finest = 64, 1e-3 // the latter of the worst day, for days that are all alike
	if !p.Model.Random() {
		return
	}
	var shortfalls, costs stats.Moments
	day := p.NewDay()
	count := simulate.Func(func(day *simulate.Day) {
		shortfalls.Add(day.Outcomes[0].Short)
		costs.Add(day.Outcomes[0].Cost)
	})
	solver := &planSolver{draws: p.draws, flow: flow, on: p.centre}
	simulate.New(p.start(days.PilotStream, 1, day, limits), solver, 1, count).Run(pilotDays, limits)
	worst := dispatch.Worst(p.Model)
	least := dispatch.Outcome{Short: finest * worst.Short}
	if rule != dispatch.Most {
		least.Cost = finest * worst.Cost
	}
	y := newLossScale(dispatch.Outcome{Short: shortfalls.Deviation(), Cost: costs.Deviation()}, least, worst)
	found := p.disruptions(p.centre, flow, y, limits.Share(0.5))
	today := p.Model.Switches(nil, nil)
	mark := flow.Mark()
	p.apply(flow, p.toggles(p.centre, today), day.UsualCaps)
	found = append(found, p.disruptions(today, flow, y, limits)...)
	flow.Undo(mark)
	limits.Charge(flow.Work())
	p.favour(found)
}

// timeNeighbours returns the mean work of some plans that differ from the centre in two features.
func (p *daySet) timeNeighbours(limits work.Limits) time.Duration {
	const plans = 6
	start := limits.Spent()
	random := days.PilotStream.Random(limits.Seed, 0)
	near := make([]model.Set, plans)
	for j := range near {
		near[j] = slices.Clone(p.centre)
		for range min(2, len(p.switched)) {
			if f := p.Model.Parts[p.switched[random.IntN(len(p.switched))]].Feature; near[j].Has(f) {
				near[j].Remove(f)
			} else {
				near[j].Add(f)
			}
		}
	}
	p.rateAround(p.centre, near, limits)
	return (limits.Spent() - start) / plans
}

// A filler adds days to a set.
type filler struct {
	*daySet
	flow   dispatch.Dispatcher // at the centre, on the usual day
	day    *days.Day
	source simulate.Source
	seen   map[string]int // each day's place in the set, by its shifts
	// weakest, where only the shortfall counts, is the flow with the features of bare: none.
	weakest dispatch.Dispatcher
	bare    model.Set
}

// fill draws until the set holds so many different days. Whatever the limits, it draws one.
func (f *filler) fill(size int, limits work.Limits) {
	var key []byte
	var day simulate.Day
	for f.drawn == 0 || len(f.days) < size && f.drawn < mostDraws && f.Model.Random() && !limits.Over() {
		f.source.Next(&day)
		limits.Charge(work.DayCost + f.source.Work())
		weight := day.Weight.Ratio
		f.drawn += weight
		if f.weakest != nil && f.servedAnyhow(limits) {
			f.served += weight
			continue
		}
		key = key[:0]
		for _, s := range day.Shifts {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(s.Variable)), uint64(s.State))
		}
		limits.Charge(work.LookupCost)
		if at, ok := f.seen[string(key)]; ok {
			f.days[at].times += weight
			continue
		}
		mark := f.flow.Mark()
		f.enter(f.flow, f.day, f.centre)
		f.seen[string(key)] = len(f.days)
		f.days = append(f.days, storedDay{slices.Clone(f.day.Caps), slices.Clone(f.flow.State()), weight})
		f.flow.Undo(mark)
		limits.Charge(f.flow.Work() + work.Times(len(f.flow.State()), work.LinkCost))
	}
}

func (f *filler) servedAnyhow(limits work.Limits) bool {
	mark := f.weakest.Mark()
	outcome := f.enter(f.weakest, f.day, f.bare)
	f.weakest.Undo(mark)
	limits.Charge(f.weakest.Work())
	return outcome.Short+outcome.ShortWidth == 0
}

// under returns a set of the same days for another rule that counts costs.
func (p *daySet) under(rule dispatch.Rule, limits work.Limits) *daySet {
	other := &daySet{draws: p.draws, drawn: p.drawn, centre: slices.Clone(p.centre), effort: p.effort}
	usual := p.NewDay().UsualCaps
	flow := dispatch.New(p.Model, rule, p.usualCaps(p.centre))
	for _, day := range p.days {
		mark := flow.Mark()
		for i, part := range p.Model.Parts {
			from, to := p.Offsets[i], p.Offsets[i+1]
			if (part.Feature < 0 || p.centre.Has(part.Feature)) && !slices.Equal(day.caps[from:to], usual[from:to]) {
				flow.Set(int32(i), day.caps[from:to])
			}
		}
		flow.Settle()
		other.days = append(other.days, storedDay{day.caps, slices.Clone(flow.State()), day.times})
		flow.Undo(mark)
		limits.Charge(flow.Work() + work.Times(len(flow.State()), work.ScanCost))
	}
	other.flows = []dispatch.Dispatcher{flow}
	return other
}

// rate returns each plan's mean, about the features that most of them have. It is of no use if the limits were reached.
func (p *daySet) rate(plans []model.Set, limits work.Limits) []Mean {
	votes := make([]int, p.Model.Features)
	centre := slices.Clone(p.centre)
	for _, on := range plans {
		for f := range on.Differences(p.centre) {
			votes[f]++
			if 2*votes[f] <= len(plans) {
				continue
			}
			if on.Has(f) {
				centre.Add(f)
			} else {
				centre.Remove(f)
			}
		}
	}
	return p.rateAround(centre, plans, limits)
}

func (p *daySet) rateAround(centre model.Set, plans []model.Set, limits work.Limits) []Mean {
	const daysPerTask = 32
	move := p.toggles(p.centre, centre)
	toggles := make([][]toggle, len(plans))
	for j, on := range plans {
		toggles[j] = p.toggles(centre, on)
	}
	limits.Charge(work.Times(len(plans), work.LookupCost) + work.Times(len(plans)*len(centre), work.ScanCost))
	p.centre = centre
	sums := make([][]Mean, (len(p.days)+daysPerTask-1)/daysPerTask)
	for len(p.flows) < min(limits.Workers, len(sums)) {
		p.flows = append(p.flows, p.flows[0].Fork())
	}
	limits.Each(len(sums), func(worker, task int) {
		flow := p.flows[worker]
		sums[task] = make([]Mean, len(plans))
		for _, day := range p.days[task*daysPerTask : min(len(p.days), (task+1)*daysPerTask)] {
			flow.Resume(day.state)
			p.apply(flow, move, day.caps) // even after a cancellation, so that all days keep to one centre
			for j := 0; j < len(plans) && (j%daysPerTask != 0 || limits.Ctx.Err() == nil); j++ {
				sums[task][j].count(p.try(flow, toggles[j], day.caps), day.times)
			}
			limits.Charge(work.LookupCost + flow.Work() + work.Times(len(plans), work.DayCost))
		}
	})
	means := make([]Mean, len(plans))
	for j := range means {
		total := Mean{Met: p.served}
		for _, sum := range sums {
			total.mix(sum[j], 1)
		}
		means[j].mix(total, 1/p.drawn)
		means[j].Met, means[j].Failed, means[j].Estimated = total.Met/p.drawn, total.Failed/p.drawn, p.Model.Random()
	}
	return means
}
