package web

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
)

var (
	// effortFlags pass from the command line to every job.
	effortFlags = []string{"method", "precision", "time-limit", "seed", "memory", "workers"}
	// askableFlags are those that a request may set. None names a path, or takes more of the computer.
	askableFlags = []string{
		"source", "sink", "demand", "availability", "normalize", "missing-capacity", "column", "decimal", "encoding", "sheet",
		"missing-records", "vehicle-size", "period", "shortage-cost", "late-cost", "spot-premium", "years", "discount-rate", "lead-time", "risk", "objective",
		"unit", "value", "products", "matrix", "surcharge", "vehicle-load", "working-periods", "strict", "locate", "place", "propose",
		"with", "without", "method", "precision", "time-limit", "seed",
		"add", "budget", "target", "pareto", "top", "search",
	}
)

// uploadTime is how long a request may hold a job's place before it has arrived.
const uploadTime = time.Minute

// A query is the body of every POST. With neither File nor Example, it is about the server's own file.
type query struct {
	File    *request.File    `json:"file"`
	Example string           `json:"example"`
	Flags   map[string]words `json:"flags"`
	// History holds a carrier's records. It stands for --history, which would name a path.
	History *request.File `json:"history"`
	// Currency, if set, is what the costs count, in place of the file's.
	Currency string `json:"currency"`
	// Quick asks an evaluation for less work, and for the customers at risk on its map.
	Quick bool `json:"quick"`
	// Search is, for a report, the id of the answer of a search, which then stands in for all the rest.
	Search string `json:"search"`
}

// words is the value of a flag: a string, a number, true or false, or a list of strings.
type words []string

func (w *words) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '[':
		return json.Unmarshal(data, (*[]string)(w))
	case 'f', 'n': // false and null leave the flag out
		return nil
	case '"', '{':
		*w = words{""}
		return json.Unmarshal(data, &(*w)[0])
	}
	*w = words{string(data)}
	return nil
}

// readQuery reads the whole body, because only then does net/http notice that a client has left.
func readQuery(w http.ResponseWriter, r *http.Request) (query, error) {
	var q query
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Now().Add(uploadTime)) // not every ResponseWriter has deadlines
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, mostUpload))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return q, refusal{
			http.StatusRequestEntityTooLarge,
			fmt.Sprintf("the file is larger than the page's limit of %d MB (use the command line)", mostUpload>>20*3/4),
		}
	}
	if err == nil {
		_ = control.SetReadDeadline(time.Time{})
		decoder := json.NewDecoder(bytes.NewReader(body))
		decoder.DisallowUnknownFields()
		err = decoder.Decode(&q)
	}
	if err != nil {
		return q, refusal{http.StatusBadRequest, "the request cannot be read: " + err.Error()}
	}
	return q, nil
}

// job reads the scenario of a query. The record of its run has the command line that gives the same.
func (s *server) job(q query, command string, partial bool) (*request.Job, error) {
	file, err := s.file(q)
	if err != nil {
		return nil, err
	}
	flags := request.Flags{}
	for name, values := range s.Flags {
		if slices.Contains(effortFlags, name) || q.File == nil && q.Example == "" && name != "listen" {
			flags[name] = values
		}
	}
	for name, values := range q.Flags {
		if !slices.Contains(askableFlags, name) {
			return nil, refusal{
				http.StatusBadRequest,
				fmt.Sprintf("a request cannot set the flag %q (docs/web.md lists those that it can)", name),
			}
		}
		values = slices.DeleteFunc(values, func(v string) bool { return v == "" })
		if len(values) > 0 {
			if name == "column" || name == "sheet" { // these add to those of the server's file
				values = slices.Concat(flags[name], values)
			}
			flags[name] = values
		}
	}
	if q.History != nil {
		q.History.Name = cmp.Or(q.History.Name, "history")
		flags["history"] = []string{q.History.Name} // only a name in messages and in the record
		if q.Example != "" && q.History.Name == file.Name && len(q.History.Data) == 0 {
			q.History = nil // the example's own, which is bundled too
		}
	}
	job, err := request.NewJobWithHistory(file, q.History, flags, partial)
	if err == nil && q.Currency != "" {
		job.Scenario.Currency = q.Currency
	}
	if err == nil && !partial && command != "sweep" {
		err = job.Settle("give one amount, or one percentage")
	}
	job.Run.Version, job.Run.Arguments = s.Version, append([]string{command, file.Name}, flags.Arguments()...)
	return job, err
}

func (s *server) file(q query) (request.File, error) {
	switch {
	case q.File != nil:
		return request.File{Name: cmp.Or(q.File.Name, "upload"), Data: q.File.Data}, nil
	case q.Example != "":
		return request.Example(q.Example)
	case s.File != nil:
		return *s.File, nil
	}
	return request.File{}, refusal{http.StatusBadRequest, `the request has no scenario (give "file" or "example")`}
}
