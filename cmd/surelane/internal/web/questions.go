package web

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/surelane/surelane/cmd/surelane/internal/findings"
	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
)

// The counted work of a quick evaluation, which follows each tick on the page, and of its sinks.
const (
	quickWork     = 1500 * time.Millisecond
	quickSinkWork = 500 * time.Millisecond
)

func evaluating(job *request.Job, tell func(progress)) evaluate.Options {
	opts := job.Options.Evaluate
	opts.Progress = func(p evaluate.Progress) { tell(progress{Done: p.Done, Step: string(p.Method)}) }
	return opts
}

func (s *server) searching(job *request.Job, tell func(progress)) optimize.Options {
	opts := job.Options
	opts.Evaluate.Usage = true
	opts.Start = s.shelf.plansFor(job)
	opts.Progress = func(p optimize.Progress) {
		tell(progress{p.Done, string(p.Search), p.Scored, p.Best, p.Reliability, p.Figure, p.BestPossible})
	}
	return opts
}

func (s *server) evaluate(ctx context.Context, q query, tell func(progress)) (*answer, *done, error) {
	job, err := s.job(q, "evaluate", false)
	if err != nil {
		return nil, nil, err
	}
	opts := evaluating(job, tell)
	opts.Usage = opts.Usage || q.Quick // for the widths on the map
	if q.Quick && opts.TimeLimit == 0 {
		opts.Work = quickWork
	}
	result, err := evaluate.Reliability(ctx, job.Scenario, opts)
	if err != nil {
		return nil, nil, err
	}
	a := &answer{job: job, document: results.Evaluation(job.Scenario, result)}
	if q.Quick {
		opts.Objective, opts.Work, opts.Progress = "", quickSinkWork, nil
		if a.document.Sinks, err = evaluate.Sinks(ctx, job.Scenario, opts); err != nil {
			return nil, nil, err
		}
	}
	drawn := *a
	if q.Quick { // the page shows the network, even where the answer has a chart
		drawn.document = new(*a.document)
		drawn.document.Table = results.NetworkTable
	}
	svg, err := drawn.text(results.SVG)
	return a, &done{Text: results.Describe(result), SVG: svg}, err
}

func (s *server) optimize(ctx context.Context, q query, tell func(progress)) (*answer, *done, error) {
	job, err := s.job(q, "optimize", false)
	if err != nil {
		return nil, nil, err
	}
	ranking, err := optimize.Rank(ctx, job.Scenario, s.searching(job, tell))
	if err != nil {
		return nil, nil, err
	}
	a := &answer{job: job, document: results.Ranking(job.Scenario, ranking), ranking: ranking}
	for _, p := range slices.Backward(ranking.Plans) {
		if p.Rank == 1 || ranking.Order == optimize.ByFrontier {
			a.best = append(a.best, p.Add)
		}
	}
	return forThePage(a)
}

func (s *server) sweep(ctx context.Context, q query, tell func(progress)) (*answer, *done, error) {
	job, err := s.job(q, "sweep", false)
	if err != nil {
		return nil, nil, err
	}
	var study *optimize.Study
	switch {
	case len(job.Risks) > 0:
		study, err = optimize.SweepRisks(ctx, job.Scenario, job.Risks, job.Levels, s.searching(job, tell))
	case len(job.Levels) > 0:
		study, err = optimize.Sweep(ctx, job.Scenario, job.Levels, s.searching(job, tell))
	default:
		err = request.Refuse("a study needs the demand levels or the risks (give a range, such as 80%%..120%%:10%%)")
	}
	if err != nil {
		return nil, nil, err
	}
	a := &answer{job: job, document: results.Study(job.Scenario, study)}
	for _, row := range study.Comparison {
		a.best = append(a.best, row.Add)
	}
	return forThePage(a)
}

func (s *server) explain(ctx context.Context, q query, tell func(progress)) (*answer, *done, error) {
	job, err := s.job(q, "explain", false)
	if err != nil {
		return nil, nil, err
	}
	explanation, err := evaluate.Explain(ctx, job.Scenario, evaluating(job, tell))
	if err != nil {
		return nil, nil, err
	}
	a, d, err := forThePage(&answer{job: job, document: results.Explanation(job.Scenario, explanation)})
	if err == nil {
		network := *a
		network.document = new(*a.document)
		network.document.Table = results.NetworkTable
		d.SVG, err = network.text(results.SVG)
	}
	return a, d, err
}

// forThePage gives an answer in managers' words and digits.
func forThePage(a *answer) (*answer, *done, error) {
	a.document.Plain, a.document.MaxRows = true, pageRows
	html, err := a.text(results.Fragment)
	return a, &done{HTML: html}, err
}

// pageRows is how many rows of a long table the page shows.
const pageRows = 15

func (s *server) report(ctx context.Context, q query, tell func(progress)) (*answer, *done, error) {
	a, err := s.reportBasis(q)
	if err != nil {
		return nil, nil, err
	}
	search := a.job.Options
	search.Start = s.shelf.plansFor(a.job)
	found, err := findings.Gather(ctx, a.job.Scenario, findings.Options{
		Search: search, Ranking: a.ranking,
		Progress: func(step string, share float64) { tell(progress{Done: share, Step: step}) },
	})
	a.job.AddCaveats(ctx, &found)
	a.document = results.Report(a.job.Scenario, found)
	return a, &done{}, err
}

// reportBasis returns the job of a report, with the ranking of an earlier search if the query names one.
func (s *server) reportBasis(q query) (*answer, error) {
	if q.Search == "" {
		job, err := s.job(q, "report", false)
		return &answer{job: job}, err
	}
	search, err := s.shelf.get(q.Search)
	if err != nil {
		return nil, err
	}
	job := *search.job
	job.Run.Arguments = slices.DeleteFunc(append([]string{"report"}, job.Run.Arguments[1:]...), func(word string) bool {
		return strings.HasPrefix(word, "--pareto=") // a report has the frontier anyway
	})
	return &answer{job: &job, ranking: search.ranking}, nil
}
