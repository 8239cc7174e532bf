package evaluate

import (
	"context"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/solve"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// Confirm turns the scores of some plans into results fit to publish. Exact ones stand, bounds are
// tightened, and estimates are made anew on fresh samples, since a plan that was chosen for its score
// has probably been lucky. The zero Score stands for the plan that adds nothing.
//
// The function returned gives by how much the plan of one score is more reliable than that of another.
func (sc *Scorer) Confirm(ctx context.Context, scores []Score) ([]Result, func(a, b int) Figure) {
	j := *sc.job
	j.limits = timed(sc.limits(ctx))
	answers := make([]work.Answer, len(scores))
	compare := func(a, b int) Figure { return lead(answers[a], answers[b]) }
	on := make([]model.Set, len(scores))
	for i := 0; sc.model != nil && i < len(scores); i++ {
		on[i] = sc.model.Switches(scores[i].plan, nil)
	}
	superset := func(a, b int) bool { return sc.model != nil && on[b].Within(on[a]) }
	if sc.pool == nil || sc.pool.Rare() {
		sc.confirmEach(&j, scores, answers)
	} else if certain := sc.prove(scores, answers, j.limits.Share(0.7)); certain < len(scores) {
		// Plans are best compared on the same samples, so at most the first keeps its exact answer.
		anchored := certain > 0 && answers[0].Exact()
		trial := sc.pool.Try(on, anchored, j.limits)
		if anchored {
			copy(answers[1:], trial.Beside(answers[0]))
		} else {
			for i := range answers {
				answers[i] = trial.Answer(i)
			}
		}
		compare = func(a, b int) Figure {
			if anchored && min(a, b) == 0 {
				return lead(answers[a], answers[b])
			}
			value, lower, upper := trial.Lead(a, b)
			return Figure{value, lower, upper, Estimated}
		}
	}
	results := make([]Result, len(scores))
	for i, a := range answers {
		results[i] = j.result(sc.scenario, a)
	}
	return results, func(a, b int) Figure {
		switch {
		case slices.Equal(scores[a].plan, scores[b].plan):
			return exactly(0)
		case superset(a, b):
			return compare(a, b).notNegative()
		}
		return compare(a, b)
	}
}

func (sc *Scorer) confirmEach(j *job, scores []Score, answers []work.Answer) {
	var open []int
	for i, s := range scores {
		if answers[i] = s.answer; s.Kind != Exact || j.method == Sample {
			open = append(open, i)
		}
	}
	method := j.method
	if sc.pool != nil && !sc.provable {
		method = Sample // the probe has shown that the others would only use up the time
	}
	for n, i := range open {
		if scores[i].Kind != Bounded {
			answers[i] = work.Unknown(work.ErrTime)
		}
		if m, err := sc.modelOf(Query{Plan: scores[i].plan}); err == nil {
			if answer, err := solve.Reliability(m, string(method), j.limits.Share(1/float64(len(open)-n))); err == nil {
				answers[i] = work.Narrower(answer, answers[i])
			}
		}
	}
}

// prove gives certain answers to the scores that a pool has made, until one proves too slow. It
// returns how many have one. Today's network is the narrowest, and is always worth a try.
func (sc *Scorer) prove(scores []Score, answers []work.Answer, limits work.Limits) int {
	for i, s := range scores {
		m, err := sc.modelOf(Query{Plan: s.plan})
		if err != nil || sc.job.method != Auto || !sc.provable && len(s.plan) > 0 {
			return i
		}
		// Each may take a few times its share, as the first that fails ends the attempt.
		const eagerness = 3
		if answers[i] = solve.Certain(m, limits.Share(eagerness/float64(len(scores)-i+eagerness-1))); !answers[i].Meets(limits.Precision) {
			return i
		}
	}
	return len(scores)
}
