package evaluate

import (
	"context"

	"github.com/surelane/surelane/evaluate/internal/explain"
	"github.com/surelane/surelane/scenario"
)

// Sinks returns each sink's reliability if it alone were served, as an [Explanation] has it. It returns
// none unless there are several.
func Sinks(ctx context.Context, s *scenario.Scenario, opts Options) ([]SinkResult, error) {
	j, err := newJob(ctx, s, opts)
	if err != nil {
		return nil, err
	}
	report, err := explain.Sinks(s, j.Request, j.limits)
	if err != nil {
		return nil, err
	}
	return j.explanation(s, report).Sinks, nil
}
