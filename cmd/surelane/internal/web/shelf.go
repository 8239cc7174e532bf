package web

import (
	"crypto/rand"
	"mime"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
)

// mostKept is how many answers of each command stay ready for download. They are counted by command
// so that ticking candidates never pushes a search off the shelf.
const mostKept = 8

// An answer is a finished job. Nothing changes it once it is on the shelf.
type answer struct {
	id       string
	job      *request.Job
	document *results.Document
	ranking  *optimize.Ranking // of a search
	// best are the best plans of a search or a study, from which later ones start.
	best [][]string
}

func (a *answer) text(format results.Format) (string, error) {
	d := *a.document
	d.Run = a.job.Run
	var text strings.Builder
	err := d.Write(&text, format)
	return text.String(), err
}

// A shelf keeps the latest answers, under ids that cannot be guessed.
type shelf struct {
	mu        sync.Mutex
	byCommand map[string][]*answer // oldest first
}

func (s *shelf) put(a *answer) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.byCommand == nil {
		s.byCommand = map[string][]*answer{}
	}
	a.id = rand.Text()
	command := a.job.Run.Arguments[0]
	kept := s.byCommand[command]
	s.byCommand[command] = append(slices.Delete(kept, 0, max(len(kept)+1-mostKept, 0)), a)
	return a.id
}

func (s *shelf) get(id string) (*answer, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, kept := range s.byCommand {
		if i := slices.IndexFunc(kept, func(a *answer) bool { return a.id == id }); i >= 0 {
			return kept[i], nil
		}
	}
	return nil, refusal{http.StatusNotFound, "this answer is no longer kept (work it out again)"}
}

// plansFor returns the best plans that searches of the same file have found, the latest first.
func (s *shelf) plansFor(job *request.Job) (plans [][]string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, command := range []string{"optimize", "sweep"} {
		for _, a := range slices.Backward(s.byCommand[command]) {
			if a.job.Run.Inputs[0] == job.Run.Inputs[0] && !slices.Equal(a.job.Run.Arguments, job.Run.Arguments) {
				plans = append(plans, a.best...)
			}
		}
	}
	return plans
}

// download sends an answer in the format that the extension of the file's name gives.
func (s *server) download(w http.ResponseWriter, r *http.Request) error {
	a, err := s.shelf.get(r.PathValue("id"))
	if err != nil {
		return err
	}
	text, err := a.text(results.Format(path.Ext(r.PathValue("file"))))
	if err == nil {
		attach(w, r.PathValue("file"), []byte(text))
	}
	return err
}

func attach(w http.ResponseWriter, name string, content []byte) {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	_, _ = w.Write(content) // it fails only if the client has left
}
