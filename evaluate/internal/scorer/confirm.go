package scorer

import (
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/sample"
	"github.com/surelane/surelane/evaluate/internal/solve"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// apart returns the confirmation for answers that were found each by itself.
func apart(answers []work.Answer) Confirmation {
	return Confirmation{answers, func(a, b int) work.Figure { return work.Lead(answers[a], answers[b]) }}
}

// confirmEach solves, by the given method, each finalist whose score is not exact.
func (p *Problem) confirmEach(finalists []Finalist, method string, limits work.Limits) Confirmation {
	answers := make([]work.Answer, len(finalists))
	var open []int
	for i, f := range finalists {
		if answers[i] = work.Unknown(work.ErrWork); f.Known != nil {
			answers[i] = *f.Known
		}
		if !answers[i].Exact() {
			open = append(open, i)
		}
	}
	for n, i := range open {
		if m, err := p.modelOf(Query{Plan: finalists[i].Plan}); err == nil && !limits.Over() {
			if answer, err := solve.Reliability(m, method, limits.Share(1/float64(len(open)-n))); err == nil {
				answers[i] = work.Narrower(answer, answers[i])
			}
		}
	}
	return apart(answers)
}

// confirmTogether tries the finalists on the same fresh days, given certain answers for the first
// few. It returns false if failures are too rare for that.
func (p *Problem) confirmTogether(finalists []Finalist, certain []work.Answer, limits work.Limits) (Confirmation, bool) {
	plans := make([]model.Set, len(finalists))
	for i, f := range finalists {
		plans[i] = p.model.Switches(f.Plan, nil)
	}
	// Plans are best compared on the same days, so at most the first keeps its exact answer.
	anchored := len(certain) > 0 && certain[0].Exact()
	trial := sample.NewPool(p.model, limits).Try(plans, anchored, limits)
	if trial == nil {
		return Confirmation{}, false
	}
	var answers []work.Answer
	if anchored {
		answers = append(certain[:1:1], trial.Beside(certain[0])...)
	}
	for i := len(answers); i < len(finalists); i++ {
		answers = append(answers, trial.Answer(i))
	}
	return Confirmation{answers, func(a, b int) work.Figure {
		if anchored && min(a, b) == 0 {
			return work.Lead(answers[a], answers[b])
		}
		return work.Estimate(trial.Lead(a, b))
	}}, true
}
