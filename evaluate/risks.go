package evaluate

import (
	"cmp"
	"context"
	"time"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/work"
	"github.com/surelane/surelane/scenario"
)

// Risks returns the results at each of some risks, in percent: at 200, every chance of failure is twice the
// scenario's, as [scenario.Scenario.AtRisk] has it. With demand levels, there is one for each pair, and all
// those of the first risk come first. The options' limits are for them all together.
func Risks(ctx context.Context, s *scenario.Scenario, risks []scenario.Amount, levels []scenario.Level, opts Options) ([]Result, error) {
	if len(risks) == 0 {
		return nil, model.Refusal("there is no risk to evaluate (give one, such as --risk 200%%)")
	}
	if _, err := newJob(ctx, s, opts); err != nil && len(levels) == 0 {
		return nil, err
	}
	own, progress := opts, opts.Progress
	own.Work = max(1, cmp.Or(opts.Work, work.For(cmp.Or(opts.TimeLimit, usualTime(opts.Method))))/time.Duration(len(risks)))
	start := time.Now()
	var results []Result
	for n, risk := range risks {
		at, err := s.AtRisk(risk.Float() / 100)
		if err != nil {
			return nil, err
		}
		if opts.TimeLimit > 0 {
			own.TimeLimit = max(1, (opts.TimeLimit-time.Since(start))/time.Duration(len(risks)-n))
		}
		if progress != nil {
			own.Progress = func(p Progress) {
				p.Done = (float64(n) + p.Done) / float64(len(risks))
				progress(p)
			}
		}
		some := make([]Result, 1)
		if len(levels) > 0 {
			some, err = Levels(ctx, at, levels, own)
		} else {
			some[0], err = Reliability(ctx, at, own)
		}
		if err != nil {
			return nil, err
		}
		for _, r := range some {
			r.Risk = &risk
			results = append(results, r)
		}
	}
	return results, nil
}
