package main

import (
	"context"
	"errors"
	"slices"

	"github.com/surelane/surelane/cmd/surelane/internal/findings"
	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
)

// An outcome is what a command has worked out.
type outcome struct {
	document     *results.Document
	targetMissed bool
}

// A solver does the work of one command.
type solver func(context.Context, *request.Job, *progress) (outcome, error)

// answer runs a command that ends in a document. It settles where the output goes before the work
// starts, so that no long search is lost to a slip in a path. The tables are all that it may have.
func (v *invocation) answer(usual results.Format, tables []string, solve solver) error {
	to, err := v.answerDestination(usual, tables)
	if err != nil {
		return err
	}
	job, err := v.load(false)
	if err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	for _, clause := range job.BaselineCheck(ctx) {
		v.tell("%s.", clause)
	}
	leave, err := v.joinCluster(ctx, job)
	if err != nil {
		return err
	}
	defer leave()
	bar := v.newProgress(job)
	out, err := solve(ctx, job, bar)
	bar.clear()
	interrupted := ctx.Err() != nil
	if interrupted && errors.Is(err, context.Canceled) {
		v.tell("surelane: interrupted before there was anything to show")
		return status(exitInterrupted)
	} else if err != nil {
		return err
	}
	out.document.Run = job.Run
	if err := v.deliver(out.document, to); err != nil {
		return err
	}
	switch {
	case interrupted:
		v.tell("surelane: interrupted, so the answer is incomplete")
		return status(exitInterrupted)
	case out.targetMissed:
		v.tell("surelane: no plan was found that reaches the target; the closest are shown")
		return status(exitTargetMissed)
	}
	return nil
}

func (v *invocation) evaluate() error {
	return v.answer(
		results.Table,
		append([]string{"results", "costs", "worst_periods", "seasons", "commodities"}, usageTables...),
		func(ctx context.Context, job *request.Job, _ *progress) (outcome, error) {
			if len(job.Risks) > 0 {
				list, err := evaluate.Risks(ctx, job.Scenario, job.Risks, job.Levels, job.Options.Evaluate)
				return outcome{document: results.Evaluation(job.Scenario, list...)}, err
			}
			if len(job.Levels) == 0 {
				result, err := evaluate.Reliability(ctx, job.Scenario, job.Options.Evaluate)
				return outcome{document: results.Evaluation(job.Scenario, result)}, err
			}
			list, err := evaluate.Levels(ctx, job.Scenario, job.Levels, job.Options.Evaluate)
			return outcome{document: results.Evaluation(job.Scenario, list...)}, err
		},
	)
}

func (v *invocation) optimize() error {
	return v.answer(
		results.Table,
		append(
			[]string{"plans", "lanes", "contributions", "bids", "sink_changes", "over_time", "seasons", "commodities"},
			usageTables...),
		func(ctx context.Context, job *request.Job, _ *progress) (outcome, error) {
			if err := job.Settle("for a search at each, use surelane sweep"); err != nil {
				return outcome{}, err
			}
			ranking, err := optimize.Rank(ctx, job.Scenario, job.Options)
			if err != nil {
				return outcome{}, err
			}
			return outcome{results.Ranking(job.Scenario, ranking), ranking.TargetMissed}, nil
		},
	)
}

func (v *invocation) sweep() error {
	if v.flags.Get("demand")+v.flags.Get("risk") == "" {
		return request.Refuse(
			"sweep needs the demand levels or the risks (give --demand 2..8, --demand 80%%..120%%:10%% or --risk 100%%,200%%)",
		)
	}
	tables := []string{"levels", "plans", "comparison", "picks", "grid", "lanes", "seasons", "commodities"}
	return v.answer(results.Table, tables, func(ctx context.Context, job *request.Job, _ *progress) (outcome, error) {
		study, err := sweepOf(ctx, job)
		if err != nil {
			return outcome{}, err
		}
		missed := slices.ContainsFunc(study.Levels, func(l optimize.StudyLevel) bool { return l.TargetMissed })
		return outcome{results.Study(job.Scenario, study), missed}, nil
	})
}

func sweepOf(ctx context.Context, job *request.Job) (*optimize.Study, error) {
	if len(job.Risks) > 0 {
		return optimize.SweepRisks(ctx, job.Scenario, job.Risks, job.Levels, job.Options)
	}
	return optimize.Sweep(ctx, job.Scenario, job.Levels, job.Options)
}

func (v *invocation) explain() error {
	vectors, err := v.flags.Vectors()
	if err != nil {
		return err
	}
	tables := append([]string{
		"importance",
		"bottlenecks",
		"flow",
		"guarantees",
		"costs",
	}, detailTables...)
	if vectors != "" {
		tables = []string{"vectors", "flows"}
	}
	return v.answer(results.Table, tables, func(ctx context.Context, job *request.Job, _ *progress) (outcome, error) {
		if err := job.Settle("for the reliability at each, use surelane evaluate"); err != nil {
			return outcome{}, err
		}
		opts := job.Options.Evaluate
		if vectors == "" {
			explanation, err := evaluate.Explain(ctx, job.Scenario, opts)
			return outcome{document: results.Explanation(job.Scenario, explanation)}, err
		}
		if job.Run.Method != evaluate.Auto && job.Run.Method != vectors {
			return outcome{}, request.Refuse(
				"--vectors %s has its own method (leave out --method %s)",
				vectors,
				opts.Method,
			)
		}
		opts.Method = vectors
		boundary, err := evaluate.Boundary(ctx, job.Scenario, opts)
		return outcome{document: results.Vectors(job.Scenario, boundary)}, err
	})
}

func (v *invocation) report() error {
	curve, err := v.flags.Levels("curve")
	if err != nil {
		return err
	}
	if _, onTerminal := terminalWidth(v.out); onTerminal && v.flags.Get("output")+v.flags.Get("format") == "" {
		return request.Refuse("a report is a web page, and needs a file to go to (give -o report.html)")
	}
	tables := append([]string{
		"plans",
		"lanes",
		"contributions",
		"bids",
		"alternatives",
		"sink_changes",
		"over_time",
		"costs",
		"demand",
		"frontier",
		"importance",
		"bottlenecks",
	}, detailTables...)
	return v.answer(results.HTML, tables, func(ctx context.Context, job *request.Job, bar *progress) (outcome, error) {
		if err := job.Settle("give the levels to chart with --curve"); err != nil {
			return outcome{}, err
		}
		if v.flags.Get("objective") == "" && job.AddsSpot() { // with which reliability tells no plans apart
			job.Options.Evaluate.Objective = evaluate.ByCost
		}
		found, err := findings.Gather(
			ctx,
			job.Scenario,
			findings.Options{Search: job.Options, Curve: curve, Progress: bar.show},
		)
		job.AddCaveats(ctx, &found)
		return outcome{results.Report(job.Scenario, found), found.Ranking != nil && found.Ranking.TargetMissed}, err
	})
}

// detailTables are the last tables of both an explanation and a report.
var detailTables = append([]string{
	"sinks", "events", "closures", "pairs", "worst_periods", "seasons", "commodities", "shortfalls",
}, usageTables...)

// usageTables say what is carried, and how each sink is served.
var usageTables = []string{"carriers", "modes", "route_usage", "node_usage", "service"}
