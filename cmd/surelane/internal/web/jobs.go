package web

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/results"
)

// An event is one line of a job's reply. The last has Done or Faults, and any before it Progress.
type event struct {
	Progress *progress        `json:"progress,omitempty"`
	Done     *done            `json:"done,omitempty"`
	Faults   []request.Notice `json:"faults,omitempty"`
}

type progress struct {
	Done float64 `json:"done"`
	Step string  `json:"step"`
	// The rest is for a search.
	Scored       int64    `json:"plans_scored,omitempty"`
	Best         []string `json:"best,omitempty"`
	Reliability  float64  `json:"reliability,omitempty"`
	Figure       float64  `json:"figure,omitempty"` // by the objective
	BestPossible *float64 `json:"best_possible,omitempty"`
}

type done struct {
	ID       string           `json:"id"`     // for downloads
	Answer   json.RawMessage  `json:"answer"` // as the command prints it with --format json
	Warnings []request.Notice `json:"warnings"`
	Text     string           `json:"text,omitempty"` // the reliability as documents give it
	SVG      string           `json:"svg,omitempty"`  // the network
	HTML     string           `json:"html,omitempty"` // the sentences, charts and tables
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
type task func(ctx context.Context, q query, tell func(progress)) (*answer, *done, error)

// run carries out a task. It works under the request's context, so it stops when its client leaves.
func (s *server) run(w http.ResponseWriter, r *http.Request, work task) error {
	q, err := readQuery(w, r)
	if err != nil {
		return err
	}
	out := &stream{w: w}
	a, d, err := work(r.Context(), q, func(p progress) { out.send(event{Progress: &p}) })
	if err == nil {
		var text string
		text, err = a.text(results.JSON)
		d.Answer, d.Warnings = json.RawMessage(text), request.Notices(a.job.Warnings)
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
