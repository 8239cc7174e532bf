package web

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/surelane/surelane/cmd/surelane/internal/findings"
	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
)

// An event is one line of a job's reply. The last has Done or Faults, and any before it Progress.
type event struct {
	Progress *progress         `json:"progress,omitempty"`
	Done     *done             `json:"done,omitempty"`
	Faults   []request.Message `json:"faults,omitempty"`
}

type progress struct {
	Done float64 `json:"done"`
	Step string  `json:"step"`
	// The rest is for a search.
	Scored      int64    `json:"plans_scored,omitempty"`
	Best        []string `json:"best,omitempty"`
	Reliability float64  `json:"reliability,omitempty"`
}

type done struct {
	ID       string            `json:"id"`     // for downloads
	Answer   json.RawMessage   `json:"answer"` // as the command prints it with --format json
	Warnings []request.Message `json:"warnings"`
	Text     string            `json:"text,omitempty"` // the reliability as documents give it
	SVG      string            `json:"svg,omitempty"`  // the network
	HTML     string            `json:"html,omitempty"` // the ranked plans
}

// A stream sends events as lines of JSON. Until the first, a failure can still have its own status.
type stream struct {
	w       http.ResponseWriter
	started bool
}

func (s *stream) send(e event) {
	if !s.started {
		s.w.Header().Set("Content-Type", "application/x-ndjson")
		s.started = true
	}
	// Both fail only if the client has left, which also cancels the job.
	_ = json.NewEncoder(s.w).Encode(e)
	_ = http.NewResponseController(s.w).Flush()
}

// A task works out an answer, and tells its progress on the way.
type task func(q query, tell func(progress)) (*answer, *done, error)

// run carries out a task. It works under the request's context, so it stops when its client leaves.
func (s *server) run(w http.ResponseWriter, r *http.Request, work task) error {
	q, err := readQuery(w, r)
	if err != nil {
		return err
	}
	out := &stream{w: w}
	a, d, err := work(q, func(p progress) { out.send(event{Progress: &p}) })
	if err == nil {
		var text string
		text, err = a.text(results.JSON)
		d.Answer, d.Warnings = json.RawMessage(text), request.Messages(a.job.Warnings)
	}
	switch {
	case errors.Is(r.Context().Err(), context.Canceled): // nobody is waiting
	case err == nil:
		d.ID = s.shelf.put(a)
		out.send(event{Done: d})
	case out.started:
		_, f := failureOf(err)
		out.send(event{Faults: f.Faults})
	default:
		return err
	}
	return nil
}

func (s *server) evaluate(w http.ResponseWriter, r *http.Request) error {
	return s.run(w, r, func(q query, tell func(progress)) (*answer, *done, error) {
		job, err := s.job(q, "evaluate", false)
		if err != nil {
			return nil, nil, err
		}
		opts := job.Options.Evaluate
		opts.Progress = func(p evaluate.Progress) { tell(progress{Done: p.Done, Step: string(p.Method)}) }
		result, err := evaluate.Reliability(r.Context(), job.Scenario, opts)
		if err != nil {
			return nil, nil, err
		}
		a := &answer{job: job, document: results.Evaluation(job.Scenario, result)}
		svg, err := a.text(results.SVG)
		return a, &done{Text: results.Describe(result), SVG: svg}, err
	})
}

func (s *server) optimize(w http.ResponseWriter, r *http.Request) error {
	return s.run(w, r, func(q query, tell func(progress)) (*answer, *done, error) {
		job, err := s.job(q, "optimize", false)
		if err != nil {
			return nil, nil, err
		}
		opts := job.Options
		opts.Progress = func(p optimize.Progress) { tell(progress{p.Done, string(p.Search), p.Scored, p.Best, p.Reliability}) }
		ranking, err := optimize.Rank(r.Context(), job.Scenario, opts)
		if err != nil {
			return nil, nil, err
		}
		a := &answer{job: job, document: results.Ranking(job.Scenario, ranking), ranking: ranking}
		html, err := a.text(results.Fragment)
		return a, &done{HTML: html}, err
	})
}

func (s *server) report(w http.ResponseWriter, r *http.Request) error {
	return s.run(w, r, func(q query, tell func(progress)) (*answer, *done, error) {
		a, err := s.reportBasis(q)
		if err != nil {
			return nil, nil, err
		}
		found, err := findings.Gather(r.Context(), a.job.Scenario, findings.Options{
			Search: a.job.Options, Ranking: a.ranking,
			Progress: func(step string, share float64) { tell(progress{Done: share, Step: step}) },
		})
		a.document = results.Report(a.job.Scenario, found)
		return a, &done{}, err
	})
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
