package diagram

import (
	"errors"
	"math"
	"time"

	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/work"
)

// Name is the method's name in an answer.
const Name = "diagram"

// A Problem is a network, reduced and scheduled for one demand, with the best answer so far.
type Problem struct {
	stages []stage
}

// A stage is a part of the network that succeeds or fails by itself.
type stage struct {
	schedule *schedule
	answer   work.Answer
	budget   int           // of its last thinned sweep
	took     time.Duration // the work of that sweep
	spent    time.Duration // on all its sweeps
}

// New prepares the network for sweeps. It returns work.ErrMemory if the network is too wide.
func New(n network.Network, demand int64, memory int64) (*Problem, error) {
	p := new(Problem)
	if demand == 0 {
		return p, nil
	}
	for _, part := range n.Stages(demand) {
		coarse, unit := part.Coarsen(part.Demand)
		need := network.CeilDiv(part.Demand, unit)
		s, err := newSchedule(coarse, need, need, memory)
		if err != nil {
			return nil, err
		}
		p.stages = append(p.stages, stage{schedule: s, answer: work.Unknown(nil)})
	}
	return p, nil
}

// Answer returns the narrowest answer that the sweeps so far allow.
func (p *Problem) Answer() work.Answer {
	answer := work.Between(1, 0, 0)
	for i := range p.stages {
		answer = answer.Then(p.stages[i].answer)
	}
	for i := range p.stages {
		answer.Effort += work.Times(len(p.stages[i].schedule.steps), work.OrderCost) + p.stages[i].spent
	}
	answer.Method = Name
	if answer.Exact() {
		answer.Short = nil
	}
	return answer
}

// TableWords returns the length of the tables summed over the steps: the work of a sweep with one
// state in each layer.
func (p *Problem) TableWords() (words int64) {
	for i := range p.stages {
		words += p.stages[i].schedule.words
	}
	return words
}

func (st *stage) sweep(limits work.Limits, pol policy) error {
	out, err := st.schedule.sweep(limits, pol)
	good := 0.0
	for _, f := range out.flows {
		good += f.Mass
	}
	movedMass := min(good, out.movedMass)
	st.answer = work.Narrower(work.Between(good-movedMass, out.failed, movedMass+out.unswept), st.answer)
	st.answer.Short = err
	st.spent += out.work
	if pol.thin && err == nil {
		st.budget, st.took = pol.budget, out.work
	}
	return err
}

// Bound sweeps with at most budget states in a layer; the answer is exact if none needs more. With
// enough above 0, it stops early once the unreliability is known to be above that.
func (p *Problem) Bound(budget int, enough float64, limits work.Limits) work.Answer {
	for i := range p.stages {
		if st := &p.stages[i]; !st.answer.Exact() {
			_ = st.sweep(limits, policy{budget: budget, thin: true, enough: enough}) // the answer carries the error
		}
	}
	return p.Answer()
}

// The first sweep is exact as long as its layers stay within pilotLayer words, or within pilotTotal
// over all steps, a second or two of work. After that it keeps only pilotStates, which is enough
// to have bounds in hand in case the time runs out.
const (
	pilotLayer  = 1 << 17
	pilotTotal  = 1 << 28
	pilotStates = 256
)

// Pilot makes a quick first sweep.
func (p *Problem) Pilot(limits work.Limits) work.Answer {
	steps := 1
	for i := range p.stages {
		steps += len(p.stages[i].schedule.steps)
	}
	budget := int(min(pilotStates, max(4, pilotTotal/64/(p.TableWords()+1))))
	for i := range p.stages {
		thinned := policy{budget: budget, thin: true, leeway: min(pilotLayer, pilotTotal/steps)}
		_ = p.stages[i].sweep(limits, thinned) // the answer carries the error
	}
	return p.Answer()
}

// Exact tries for the exact answer, and gives up as soon as it sees that the limits will not allow it.
func (p *Problem) Exact(limits work.Limits) work.Answer {
	for i := range p.stages {
		st := &p.stages[i]
		if !st.answer.Exact() && st.sweep(limits, policy{watch: st.schedule.forecast(limits, p.Answer())}) != nil {
			break
		}
	}
	return p.Answer()
}

// Tighten sweeps with ever larger budgets until done accepts the answer or a limit is reached.
// It gives up early, with work.ErrWork, if the bounds are not closing fast enough to get within
// the width worthwhile with the work that is left.
func (p *Problem) Tighten(done func(work.Answer) bool, worthwhile float64, limits work.Limits) work.Answer {
	const stride = 4.0 // how much the budget grows from one sweep to the next
	answer, short := p.Answer(), error(nil)
	for short == nil && !done(answer) {
		limits.Tell(answer)
		var took time.Duration
		for i := range p.stages {
			if !p.stages[i].answer.Exact() {
				took += p.stages[i].took
			}
		}
		// A sweep takes a little more than its share longer as its layers outgrow the caches.
		affordable := 0.6 * limits.Left().Seconds() / max(took.Seconds(), 1e-6)
		factor := stride
		if affordable < 2*stride {
			factor = affordable
		}
		if factor < 1.3 || limits.Over() {
			short = work.ErrWork
			break
		}
		for i := range p.stages {
			if st := &p.stages[i]; !st.answer.Exact() && short == nil {
				short = st.sweep(limits, policy{budget: int(factor * float64(max(st.budget, 4))), thin: true})
			}
		}
		before := answer.Width()
		answer = p.Answer()
		sweepsLeft := math.Log(max(1, affordable/factor)) / math.Log(factor)
		// Bounds close faster as the budget grows, hence the extra sweep in the forecast.
		reach := answer.Width() * math.Pow(answer.Width()/before, sweepsLeft+1)
		if short == nil && reach > worthwhile {
			short = work.ErrWork
		}
	}
	answer.Short = short
	if done(answer) {
		answer.Short = nil
	}
	return answer
}

// Flows returns the exact distribution of the maximum flow between low and high, both above 0, from
// one sweep. The first entry is the mass below low, with a flow of 0; the flows of high and more
// count as high. With budget above 0 it gives up on a layer of more states than that.
func Flows(n network.Network, low, high int64, budget int, limits work.Limits) ([]FlowMass, error) {
	limits.Charge(work.Times(len(n.Arcs), work.OrderCost))
	n, unit := n.Reduce(high).Coarsen(high)
	s, err := newSchedule(n, network.CeilDiv(low, unit), network.CeilDiv(high, unit), limits.Memory)
	if err != nil {
		return nil, err
	}
	if s.hopeless {
		return nil, work.ErrMemory
	}
	out, err := s.sweep(limits, policy{budget: budget, watch: s.forecast(limits, work.Unknown(nil))})
	if errors.Is(err, work.ErrEffort) {
		err = work.ErrMemory
	}
	flows := []FlowMass{{Mass: out.failed}}
	for _, f := range out.flows {
		flows = append(flows, FlowMass{min(high, f.Flow*unit), f.Mass})
	}
	return flows, err
}

// AtLeast returns the answer for a demand between the low and the high of a distribution from Flows.
func AtLeast(flows []FlowMass, demand int64) work.Answer {
	answer := work.Answer{Method: Name}
	for _, f := range flows {
		if f.Flow >= demand {
			answer.Good += f.Mass
		} else {
			answer.Bad += f.Mass
		}
	}
	return answer
}
