package sample

import (
	"math"
	"math/rand/v2"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/oracle"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// The states of an event, the worse one first.
const (
	occurs = iota
	staysAway
)

// A shift puts a variable, a part or after them an event, in a state other than its usual one.
type shift struct{ variable, state int32 }

// A space is a model's random variables, ready to be drawn.
type space struct {
	model   *model.Model
	offsets []int
	prob    [][]float64 // for each variable
	usual   []int32
	away    []float64 // the probability of any other state
	hitBy   [][]int32 // the parts that each event hits
	on      model.Set // the features that are usually on; nil for all
	feature []int32   // the parts that have a feature

	// hazard sums -ln(probability of the usual state) over the variables up to each. A stretch of
	// it of exponential length leads from one shifted variable to the next. guide says where to
	// start looking for a point on it.
	hazard []float64
	guide  []int32

	worlds []*world // one for each worker
}

func newSpace(m *model.Model, on model.Set, workers int) *space {
	s := &space{model: m, offsets: m.Offsets(), on: on, hitBy: make([][]int32, len(m.Events)), worlds: make([]*world, workers)}
	for i, p := range m.Parts {
		s.prob, s.usual = append(s.prob, p.Prob), append(s.usual, int32(p.Usual()))
		for _, h := range p.Hits {
			s.hitBy[h.Event] = append(s.hitBy[h.Event], int32(i))
		}
		if p.Feature >= 0 {
			s.feature = append(s.feature, int32(i))
		}
	}
	for _, e := range m.Events {
		usual := int32(staysAway)
		if e.Probability > 0.5 {
			usual = occurs
		}
		s.prob, s.usual = append(s.prob, []float64{e.Probability, 1 - e.Probability}), append(s.usual, usual)
	}
	total := 0.0
	for v, prob := range s.prob {
		away := 0.0
		for state, chance := range prob {
			if int32(state) != s.usual[v] {
				away += chance
			}
		}
		total -= math.Log1p(-away)
		s.away, s.hazard = append(s.away, away), append(s.hazard, total)
	}
	s.guide = make([]int32, 2*len(s.hazard)+1)
	for g, v := 0, 0; g < len(s.guide); g++ {
		for v+1 < len(s.hazard) && s.hazard[v] < total*float64(g-1)/float64(len(s.guide)-1) {
			v++
		}
		s.guide[g] = int32(v)
	}
	return s
}

// draw appends the shifts of one sample.
func (s *space) draw(random *rand.Rand, shifts []shift) []shift {
	total := s.hazard[len(s.hazard)-1]
	perCell := float64(len(s.guide)-1) / total
	for at := random.ExpFloat64(); at < total; at += random.ExpFloat64() {
		v := s.guide[int(at*perCell)]
		for s.hazard[v] <= at {
			v++
		}
		u, pick := random.Float64()*s.away[v], s.usual[v]
		for state, chance := range s.prob[v] {
			if int32(state) != s.usual[v] && u >= 0 {
				u, pick = u-chance, int32(state)
			}
		}
		shifts, at = append(shifts, shift{v, pick}), s.hazard[v]
	}
	return shifts
}

// A stream names one purpose of random numbers, so that no two share any.
type stream uint64

const (
	pilotStream stream = iota
	countStream
	levelStream
	splitStream
	searchStream
	freshStream
	whatIfStream
	flowStream
	failureStream
)

// source returns the random numbers for one unit of a stream.
func (s stream) source(seed uint64, unit int) *rand.Rand {
	mixer := rand.NewPCG(seed, uint64(s)<<48^uint64(unit))
	mixer.Uint64()
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}

// A world is one worker's oracle, with the sample that it is looking at.
type world struct {
	*space
	oracle    oracle.Oracle
	states    []int32
	caps      []int64
	usualCaps []int64
	shifts    []shift
	changed   []int32 // the parts whose capacities may not be the usual ones
	drawn     []shift // scratch for a draw
	hit       map[hitKey][]int64
}

// A hitKey names a part under a set of its first 64 hits.
type hitKey struct {
	part *model.Part
	hits uint64
}

// maxHitKeys bounds the capacities under events that a world remembers.
const maxHitKeys = 1 << 16

func (s *space) world(worker int) *world {
	if s.worlds[worker] == nil {
		w := &world{space: s, states: append([]int32(nil), s.usual...), caps: make([]int64, s.offsets[len(s.model.Parts)]), hit: map[hitKey][]int64{}}
		for i := range s.model.Parts {
			w.refresh(int32(i), s.on)
		}
		w.usualCaps, w.changed = append(w.usualCaps, w.caps...), w.changed[:0]
		w.oracle, s.worlds[worker] = oracle.New(s.model, w.usualCaps), w
	}
	return s.worlds[worker]
}

// capsOf returns the capacities that p has in the sample, if it stands in the place of part i.
func (w *world) capsOf(i int32, p *model.Part) []int64 {
	caps := p.Caps
	if len(p.Hits) > 0 {
		happened := func(h model.Hit) bool { return w.states[len(w.model.Parts)+h.Event] == occurs }
		key := hitKey{part: p}
		for k, h := range p.Hits {
			if happened(h) {
				key.hits |= 1 << k
			}
		}
		if caps = w.hit[key]; caps == nil {
			if caps = p.CapsGiven(happened); len(p.Hits) <= 64 && len(w.hit) < maxHitKeys {
				w.hit[key] = caps
			}
		}
	}
	return caps[int(w.states[i])*p.Dims:][:p.Dims]
}

// place returns part i's places in the capacity vector.
func (w *world) place(i int32) []int64 { return w.caps[w.offsets[i]:w.offsets[i+1]] }

// refresh works out part i's capacities.
func (w *world) refresh(i int32, on model.Set) {
	switch p := w.model.Parts[i]; {
	case on != nil && p.Feature >= 0 && !on.Has(p.Feature):
		clear(w.place(i))
	case p.Dims == 1 && len(p.Hits) == 0:
		w.caps[w.offsets[i]] = p.Caps[w.states[i]]
	default:
		copy(w.place(i), w.capsOf(i, p))
	}
	w.changed = append(w.changed, i)
}

// enter makes the given sample the one in hand, with the usual features on.
func (w *world) enter(shifts []shift) {
	for _, s := range w.shifts {
		w.states[s.variable] = w.usual[s.variable]
	}
	for _, i := range w.changed {
		for place := w.offsets[i]; place < w.offsets[i+1]; place++ {
			w.caps[place] = w.usualCaps[place]
		}
	}
	w.shifts, w.changed = append(w.shifts[:0], shifts...), w.changed[:0]
	for _, s := range shifts {
		w.states[s.variable] = s.state
	}
	for _, s := range shifts {
		if event := int(s.variable) - len(w.model.Parts); event < 0 {
			w.refresh(s.variable, w.on)
		} else {
			for _, i := range w.hitBy[event] {
				w.refresh(i, w.on)
			}
		}
	}
}

// next draws a sample and enters it.
func (w *world) next(random *rand.Rand) {
	w.drawn = w.draw(random, w.drawn[:0])
	w.enter(w.drawn)
}

func (w *world) fit() oracle.Verdict { return w.oracle.Fit(w.caps, w.changed) }

// unitSamples is the number of samples in a unit: about a millisecond's work on a small network.
const unitSamples = 1024

// roundUnits is the most units between two looks at the totals.
const roundUnits = 64

// inUnits runs units of a stream, from first to before last, and hands their outcomes to take in
// order until take returns false or the time is up. A unit that the time limit cuts short still
// counts with the samples that it has, since the limit does not depend on what they show. It
// returns the next unit.
func inUnits[T any](s *space, from stream, first, last int, limits work.Limits, do func(w *world, random *rand.Rand) T, take func(T) bool) int {
	outcomes := make([]T, roundUnits)
	for size := limits.Workers; first < last && !limits.Over(); size = min(roundUnits, 2*size) {
		round := outcomes[:min(size, roundUnits, last-first)]
		limits.Each(len(round), func(worker, i int) {
			w := s.world(worker)
			w.oracle.Reset()
			round[i] = do(w, from.source(limits.Seed, first+i))
		})
		for _, outcome := range round {
			if first++; !take(outcome) {
				return first
			}
		}
	}
	return first
}

// more reports whether a unit that has done so many samples should do another.
func more(done int, limits work.Limits) bool {
	return done < unitSamples && (done%16 != 0 || !limits.Over())
}
