package service

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
)

// A disruption is a few things going wrong together on an otherwise usual day, which is rare and loses much. A plain
// sample meets too few of those to say what they add to the mean, and then has an interval that looks narrow and
// misses.
type disruption struct {
	conditions []days.Condition
	chance     float64
	loss       float64 // in the unit of its lossScale
}

// A lossScale puts the losses of a day on one scale: standard deviations of the days that a pilot has drawn.
type lossScale struct {
	// short and cost are those deviations, or what stands in for them where the days were alike. A cost of 0 is not
	// measured.
	short, cost float64
	// costPerUnit is the most that a unit of flow can cost.
	costPerUnit float64
}

// newLossScale returns one for days with the given deviations, whose means are wanted to within the given goals.
func newLossScale(deviation, goal dispatch.Outcome, worst dispatch.Ceiling) lossScale {
	y := lossScale{short: max(deviation.Short, goal.Short)}
	if worst.Cost > 0 && goal.Cost > 0 {
		y.cost = max(deviation.Cost, goal.Cost)
		y.costPerUnit = worst.Cost / worst.Short
	}
	return y
}

// loss returns by how much a day is worse than another.
func (y lossScale) loss(day, other dispatch.Outcome) float64 {
	loss := (day.Short - other.Short) / y.short
	if y.cost > 0 {
		loss = max(loss, (day.Cost-other.Cost)/y.cost)
	}
	return loss
}

const (
	// A disruption has a probability below rareBelow, which the smallest sample meets some forty times, and loses
	// largeLoss deviations or more. The interval's own allowance for skew covers smaller ones.
	rareBelow = 0.01
	largeLoss = 3
	// It is left out if it can add no more than negligible deviations to the mean: a sixth of the margin of a
	// million days.
	negligible = 3e-4
	// It has up to mostConditions. A search tries up to mostProbes, and a sample has up to mostStrata.
	mostConditions = 4
	mostProbes     = 4096
	mostStrata     = 256
	// Among up to fewSuspects variables that can lose much, every pair can be tried. Among more, a further failure is
	// sought only where the earlier ones have moved the flow.
	fewSuspects = 90
	// At most mostForced of all days are drawn from disruptions, so no day weighs more than twice the usual.
	mostForced = 0.5
)

// A prober searches for the disruptions of one plan, best first.
//
// It starts from the usual day. Only a route or node that carries flow can lose any, and no more than it carries, so
// the flow in hand says which further failure to try. That finds a backup's failure once the route before it is out.
type prober struct {
	*draws
	lossScale
	on     model.Set
	flow   dispatch.Dispatcher
	day    *days.Day
	usual  dispatch.Outcome
	queue  probeQueue
	seen   map[conditionKey]bool
	steps  int
	shifts []days.Shift
	// random lists the variables that have several states, and moved is scratch for those whose flow a probe changes.
	random, moved []int32
	// tracer is nil if all of them are to be tried in each probe.
	tracer dispatch.Tracer
	// perUnit is the most that it can lose to turn one unit of flow away.
	perUnit float64
}

// A probe is a set of conditions to try. Until it is tried, its loss is the most that it can be.
type probe struct {
	disruption
	before float64 // the loss without its last condition
}

// disruptions returns those of a plan, given its flow on the usual day, as far as the limits allow.
func (d *draws) disruptions(
	on model.Set,
	flow dispatch.Dispatcher,
	y lossScale,
	limits work.Limits,
) (found []disruption) {
	p := &prober{
		draws:     d,
		lossScale: y,
		on:        on,
		flow:      flow,
		day:       d.NewDay(),
		usual:     flow.Settle(),
		seen:      map[conditionKey]bool{},
	}
	p.perUnit = y.loss(dispatch.Outcome{Short: 1, Cost: y.costPerUnit}, dispatch.Outcome{})
	for v, prob := range d.Prob {
		if len(prob) > 1 {
			p.random = append(p.random, int32(v))
		}
	}
	if suspects := p.extend(disruption{chance: 1}, p.random); suspects > fewSuspects {
		p.tracer, _ = flow.(dispatch.Tracer)
	}
	for tried := 0; tried < mostProbes && len(p.queue) > 0 && !limits.Over(); tried++ {
		next := heap.Pop(&p.queue).(probe)
		mark := flow.Mark()
		next.loss = y.loss(p.enterConditions(next.conditions), p.usual)
		// If its last condition adds little, the days of the smaller disruption cover it.
		if next.chance < rareBelow && next.loss >= max(largeLoss, 2*next.before) && next.chance*next.loss > negligible {
			found = append(found, next.disruption)
		}
		if len(next.conditions) < mostConditions {
			p.extend(next.disruption, p.toTryAfter(mark))
		}
		flow.Undo(mark)
		limits.Charge(flow.Work() + work.LookupCost + work.Times(p.steps, work.ScanCost))
		p.steps = 0
	}
	return found
}

// enterConditions moves the flow to the mildest day on which some conditions hold.
func (p *prober) enterConditions(conditions []days.Condition) dispatch.Outcome {
	p.shifts = p.shifts[:0]
	for _, c := range conditions {
		p.shifts = append(p.shifts, days.Shift{Variable: c.Variable, State: c.High})
	}
	p.day.Enter(p.shifts)
	return p.enter(p.flow, p.day, p.on)
}

// toTryAfter returns the variables whose failure may matter more since a mark.
func (p *prober) toTryAfter(mark int) []int32 {
	if p.tracer == nil {
		return p.random
	}
	p.moved = p.tracer.Rerouted(mark, p.moved)
	for event := range p.HitBy {
		p.moved = append(p.moved, int32(len(p.Model.Parts)+event))
	}
	return p.moved
}

// extend queues each further condition on some variables that can add a large loss to the day in hand. It returns how
// many of them have one.
func (p *prober) extend(from disruption, variables []int32) (suspects int) {
	parts := p.Model.Parts
	for _, v := range variables {
		p.steps++
		queued := len(p.queue)
		isSet := func(c days.Condition) bool { return c.Variable == v }
		switch event := int(v) - len(parts); {
		case len(p.Prob[v]) < 2 || slices.ContainsFunc(from.conditions, isSet):
		case event >= 0:
			load := 0.0
			for _, i := range p.HitBy[event] {
				load += p.load(i)
			}
			other := 1 - p.Usual[v]
			p.offer(from, days.Condition{Variable: v, Low: other, High: other}, p.Prob[v][other], load)
		case parts[v].Delays != "" && p.Prob[v][0] >= rareBelow:
		case parts[v].Dims > 1:
			for state, chance := range p.Prob[v] {
				if int32(state) != p.Usual[v] {
					p.offer(from, days.Condition{Variable: v, Low: int32(state), High: int32(state)}, chance, p.load(v))
				}
			}
		default:
			p.offerTails(from, v)
		}
		suspects += min(1, len(p.queue)-queued)
	}
	return suspects
}

// load returns how much flow depends on a part.
func (p *prober) load(part int32) float64 {
	switch own := p.Model.Parts[part]; {
	case own.Feature >= 0 && !p.on.Has(own.Feature):
		return 0
	case own.Dims > 1:
		return float64(p.Model.Demand())
	}
	return float64(p.flow.Load(part))
}

// offerTails offers the ranges of a part's states from the lowest up to some state: the largest range that turns
// away much flow, and then each that turns away twice as much.
func (p *prober) offerTails(from disruption, part int32) {
	caps, load := p.Model.Parts[part].Caps, p.load(part)
	if p.perUnit*(load-float64(caps[0])) < largeLoss {
		return
	}
	last := 0.0
	for state := p.Usual[part] - 1; state >= 0; state-- {
		p.steps++
		if lost := load - float64(caps[state]); lost > 2*last && p.perUnit*lost >= largeLoss {
			tail := days.Condition{Variable: part, High: state}
			p.offer(from, tail, p.Chance(tail), lost)
			p.steps += int(state)
			last = lost
		}
	}
}

// offer queues a disruption with one more condition, which turns away so much flow.
func (p *prober) offer(from disruption, c days.Condition, chance, flow float64) {
	next := probe{disruption{chance: from.chance * chance, loss: max(0, from.loss) + p.perUnit*flow}, from.loss}
	if p.perUnit*flow < max(largeLoss, from.loss) || next.chance*next.loss <= negligible ||
		len(p.queue) > 4*mostProbes && len(from.conditions) > 0 {
		return
	}
	var buffer [mostConditions]days.Condition
	conditions := append(append(buffer[:0], from.conditions...), c)
	if key := keyOf(conditions); !p.seen[key] {
		p.seen[key] = true
		next.conditions = slices.Clone(conditions)
		heap.Push(&p.queue, next)
	}
	p.steps += 50
}

// A conditionKey is a set of conditions, in the order of their variables.
type conditionKey [mostConditions]days.Condition

// keyOf sorts some conditions, and returns their key.
func keyOf(conditions []days.Condition) (key conditionKey) {
	slices.SortFunc(conditions, func(a, b days.Condition) int { return cmp.Compare(a.Variable, b.Variable) })
	copy(key[:], conditions)
	return key
}

// A probeQueue is a heap. It has every single failure before any pair, and then what may add most to the mean.
type probeQueue []probe

func (q probeQueue) Len() int      { return len(q) }
func (q probeQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q probeQueue) Less(i, j int) bool {
	if single := len(q[i].conditions) == 1; single != (len(q[j].conditions) == 1) {
		return single
	}
	return q[i].chance*q[i].loss > q[j].chance*q[j].loss
}
func (q *probeQueue) Push(x any) { *q = append(*q, x.(probe)) }
func (q *probeQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// favour has the draws take some days from the disruptions. Each gets a share in proportion to what it adds to the
// mean, beside a share of one deviation for the plain days, which about minimises the variance.
func (d *draws) favour(found []disruption) {
	weight := func(f disruption) float64 { return f.chance * f.loss }
	slices.SortStableFunc(found, func(a, b disruption) int { return cmp.Compare(weight(b), weight(a)) })
	originals, seen := d.Originals(), map[conditionKey]bool{}
	var strata []days.Stratum
	total := 0.0
	for _, f := range found {
		for i, c := range f.conditions { // an upgrade's state is drawn as its original's
			f.conditions[i].Variable = originals[c.Variable]
		}
		if key := keyOf(f.conditions); !seen[key] && len(strata) < mostStrata {
			seen[key] = true
			share := max(weight(f), leastShare)
			strata = append(strata, days.Stratum{Conditions: f.conditions, Share: share})
			total += share
		}
	}
	d.forced = min(mostForced, total/(1+total))
	for i := range strata {
		strata[i].Share *= d.forced / total
	}
	d.source = days.Coupled(days.Mixture(days.Independent(d.Space), d.Space, strata), d.Space)
}

// leastShare gives each disruption some days of the smallest sample, however little it adds.
const leastShare = 0.002
