//go:build unix

package main

import (
	"context"
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
)

func TestCtrlCPrintsWhatWasReached(t *testing.T) {
	var out, errs strings.Builder
	v := &invocation{streams: streams{nil, &out, &errs}, command: "optimize", operands: []string{"example:lcd"}}
	err := v.answer(results.Table, nil, func(ctx context.Context, job *request.Job, _ *progress) (outcome, error) {
		if err := syscall.Kill(os.Getpid(), syscall.SIGINT); err != nil {
			return outcome{}, err
		}
		<-ctx.Done()
		ranking, err := optimize.Rank(ctx, job.Scenario, job.Options)
		return outcome{document: results.Ranking(job.Scenario, ranking)}, err
	})
	if !errors.Is(err, status(exitInterrupted)) || !strings.Contains(out.String(), "Incomplete") || !strings.Contains(errs.String(), "interrupted") {
		t.Errorf("got %v, with\n%s\n%s", err, &out, &errs)
	}
}
