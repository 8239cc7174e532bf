package guide

import (
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/cuts"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A tally is one plan, with the sum over the active cuts of the logarithms of their chances under it.
// A change is first tried and then kept or dropped, and costs in proportion to the cuts that it touches.
type tally struct {
	*known
	neededBy [][]int32 // for each candidate, the others that require it
	held, on []bool    // by candidate, and by arc
	holder   []int32   // for each class, its candidate in the plan, or -1
	size     int
	cost     int64
	total    float64
	cuts     []tallied

	flipped []int32 // the candidates of the change in hand
	touched []int32
	clock   uint32

	remembered []remembered
	scratch    cuts.Scratch
	looks      int
	moves      int
	tried      int64 // changes, since the guide last counted them
}

// tallied is an active cut under the plan, and under the change in hand.
type tallied struct {
	key, nextKey     uint64 // its name, and the keys of its arcs that stand
	value, nextValue float64
	weight           float64
	touched          uint32
}

type remembered struct {
	key uint64
	log float64
}

// A tally remembers 1<<rememberedBits chances, a megabyte.
const rememberedBits = 16

func newTally(k *known, neededBy [][]int32) *tally {
	return &tally{
		known:      k,
		neededBy:   neededBy,
		holder:     make([]int32, k.rules.ClassCount),
		remembered: make([]remembered, 1<<rememberedBits),
	}
}

// takeWork returns the counted work since it was last called.
func (t *tally) takeWork() time.Duration {
	budget := work.Times(t.scratch.Steps, work.TermCost) +
		work.Times(t.looks, work.CutCost) +
		work.Times(t.moves, work.MoveCost)
	t.scratch.Steps, t.looks, t.moves = 0, 0, 0
	return budget
}

// Below the logarithm poor, a chance counts for ever less, so that a cut that cannot hold at all,
// which counts hopeless and less for what it lacks, is the worse by a step that annealing can take.
const (
	poor     = -3.0
	hopeless = -7.0
)

// logOf returns what a cut counts under the arcs that stand now, whose key is given.
func (t *tally) logOf(l *learnt, key uint64) float64 {
	slot := &t.remembered[key>>(64-rememberedBits)]
	t.looks += 2
	if slot.key == key {
		return slot.log
	}
	log, deficit := t.gauge.Of(l.Cut, t.on, &t.scratch)
	if deficit > 0 {
		log = hopeless - float64(deficit)/t.step
	} else if log < poor {
		log = poor - math.Log1p(poor-log)
	}
	*slot = remembered{key, log}
	return log
}

// weighed applies a cut's weight, which says nothing of plans under which it is all but sure to fail.
func weighed(log, weight float64) float64 {
	const sure = -1.0
	if log < sure {
		return weight*sure + log - sure
	}
	return weight * log
}

func (t *tally) keyOf(l *learnt) uint64 {
	key := l.name
	for _, arc := range l.Planned {
		if t.on[arc] {
			key ^= t.keys[arc]
		}
	}
	t.looks += len(l.Planned)/4 + 1
	return key
}

// adopt makes a plan the one in hand, under the cuts that are active now.
func (t *tally) adopt(p rules.Plan) {
	t.held = make([]bool, len(t.rules.Candidates))
	t.on = t.graph.Standing(p)
	t.size, t.cost, t.total = len(p), t.rules.CostOf(p), 0
	for class := range t.holder {
		t.holder[class] = -1
	}
	for _, c := range p {
		t.held[c] = true
		t.claim(int32(c))
	}
	t.cuts = slices.Grow(t.cuts[:0], len(t.active))[:len(t.active)]
	for i, l := range t.active {
		key := t.keyOf(l)
		t.cuts[i] = tallied{key: key, value: weighed(t.logOf(l, key), l.weight), weight: l.weight}
		t.total += t.cuts[i].value
	}
	t.looks += len(t.on) / 4
}

// claim gives a candidate's classes to it, or frees them, as it is held or not.
func (t *tally) claim(c int32) {
	for _, class := range t.rules.Classes[c] {
		if class >= 0 && t.held[c] {
			t.holder[class] = c
		} else if class >= 0 {
			t.holder[class] = -1
		}
	}
}

func (t *tally) toggle(c int32) {
	in := !t.held[c]
	t.held[c] = in
	if in {
		t.size++
		t.cost += t.rules.Cost[c]
	} else {
		t.size, t.cost = t.size-1, t.cost-t.rules.Cost[c]
	}
	t.claim(c)
	if arc := t.graph.ArcOf[c]; arc >= 0 {
		t.on[arc] = in
	}
	if arc := t.graph.Replaces[c]; arc >= 0 {
		t.on[arc] = !in
	}
}

// flip adds to the change in hand a free candidate's coming or going, and what the rules make of it.
func (t *tally) flip(c int32) {
	if t.held[c] {
		t.drop(c)
		return
	}
	for _, need := range t.rules.Needs[c] {
		if t.held[need] {
			continue
		}
		for _, class := range t.rules.Classes[need] {
			if class >= 0 && t.holder[class] >= 0 {
				t.drop(t.holder[class])
			}
		}
		t.toggle(int32(need))
		t.flipped = append(t.flipped, int32(need))
	}
}

func (t *tally) drop(c int32) {
	t.toggle(c)
	t.flipped = append(t.flipped, c)
	for _, other := range t.neededBy[c] {
		if t.held[other] {
			t.toggle(other)
			t.flipped = append(t.flipped, other)
		}
	}
}

// try returns what the change in hand adds to the total. It gives up, with -Inf, once that is sure to
// be less than least.
func (t *tally) try(least float64) float64 {
	t.clock++
	t.moves++
	t.tried++
	cuts, clock, touched := t.cuts, t.clock, t.touched[:0]
	most := 0.0 // the cuts can at best become certain
	for _, c := range t.flipped {
		for _, arc := range [2]int32{t.graph.ArcOf[c], t.graph.Replaces[c]} {
			if arc < 0 {
				continue
			}
			key, isOn := t.keys[arc], t.on[arc]
			for _, i := range t.of[arc] {
				cut := &cuts[i]
				if cut.touched != clock {
					cut.touched, cut.nextKey, cut.nextValue = clock, cut.key, cut.value
					touched = append(touched, i)
				}
				cut.nextKey ^= key
				if isOn {
					most, cut.nextValue = most-cut.nextValue, 0
				}
			}
			t.looks += len(t.of[arc]) / 2
		}
	}
	t.touched = touched
	for _, i := range touched {
		if most < least {
			return math.Inf(-1)
		}
		cut := &t.cuts[i]
		value := weighed(t.logOf(t.active[i], cut.nextKey), cut.weight)
		most = most + value - cut.nextValue
		cut.nextValue = value
	}
	return most
}

// keep makes the change in hand, which was tried to its end, part of the plan.
func (t *tally) keep(gain float64) {
	for _, i := range t.touched {
		cut := &t.cuts[i]
		cut.key, cut.value = cut.nextKey, cut.nextValue
	}
	// A sum that has come down from far larger terms has lost its digits.
	t.total += gain
	if gain > -1000*t.total {
		t.total = 0
		for i := range t.cuts {
			t.total += t.cuts[i].value
		}
		t.looks += len(t.cuts) / 4
	}
	t.flipped = t.flipped[:0]
}

// discard drops the change in hand.
func (t *tally) discard() {
	for _, c := range slices.Backward(t.flipped) {
		t.toggle(c)
	}
	t.flipped = t.flipped[:0]
}
