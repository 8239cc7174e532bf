package web

import (
	"embed"
	"encoding/json"
	"errors"
	"io/fs"
	"mime"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/scenario"
)

//go:embed static
var static embed.FS

const (
	// mostJobs lets a search, a report and an evaluation run side by side, and no more.
	mostJobs = 3
	// queueTime is how long a job waits for one that is being cancelled to make room.
	queueTime = 2 * time.Second
	// mostUpload is the largest request: a file of 24 MB in base64.
	mostUpload = 32 << 20
)

// Config sets a server up.
type Config struct {
	Version string
	// File, if set, is the one that the page opens with.
	File *request.File
	// Flags are those of the command line. All apply to File, and those of method and effort to any file.
	Flags request.Flags
	// Host is a name by which the server may be asked, beside localhost and loopback addresses.
	Host string
	// Shared lets it be asked by any IP address.
	Shared bool
}

type server struct {
	Config
	jobs  chan struct{} // holds a token for each job under way
	shelf shelf
}

// New returns the handler of the page and its API.
func New(config Config) http.Handler {
	return newServer(config).handler()
}

func newServer(config Config) *server {
	return &server{Config: config, jobs: make(chan struct{}, mostJobs)}
}

func (s *server) handler() http.Handler {
	files, _ := fs.Sub(static, "static") // the compiler has seen the folder
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(files))
	mux.Handle("GET /api/start", handler(s.start))
	mux.Handle("GET /api/examples/{file}", handler(s.example))
	mux.Handle("GET /api/answers/{id}/{file}", s.limited(s.download))
	mux.Handle("POST /api/scenario", s.limited(s.describe))
	mux.Handle("POST /api/reading", s.limited(s.read))
	mux.Handle("POST /api/mapping", s.limited(s.mapping))
	mux.Handle("POST /api/workbook", s.limited(s.workbook))
	for name, work := range map[string]task{"evaluate": s.evaluate, "optimize": s.optimize, "sweep": s.sweep, "explain": s.explain, "report": s.report} {
		mux.Handle(
			"POST /api/"+name,
			s.limited(func(w http.ResponseWriter, r *http.Request) error { return s.run(w, r, work) }),
		)
	}
	return handler(func(w http.ResponseWriter, r *http.Request) error {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		w.Header().
			Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		if err := s.admit(r); err != nil {
			return err
		}
		mux.ServeHTTP(w, r)
		return nil
	})
}

// admit keeps other sites out. Checking Host stops one that points its own name at this computer, and
// checking Origin and the content type stops one that posts from a user's browser.
func (s *server) admit(r *http.Request) error {
	host := (&url.URL{Host: r.Host}).Hostname()
	address, err := netip.ParseAddr(host)
	byAddress := err == nil && (s.Shared || address.IsLoopback())
	if !byAddress && !strings.EqualFold(host, "localhost") && (host == "" || !strings.EqualFold(host, s.Host)) {
		return refusal{
			http.StatusForbidden,
			"this server does not answer to that name (use the address that surelane serve printed)",
		}
	}
	if origin := r.Header.Get("Origin"); origin != "" && origin != "http://"+r.Host {
		return refusal{http.StatusForbidden, "this server answers only its own page"}
	}
	kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if r.Method == http.MethodPost && kind != "application/json" {
		return refusal{
			http.StatusUnsupportedMediaType,
			"the request is not JSON (send it with Content-Type: application/json)",
		}
	}
	return nil
}

// limited runs a handler as one of the few jobs that may run at once.
func (s *server) limited(h handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		select {
		case s.jobs <- struct{}{}:
			defer func() { <-s.jobs }()
			return h(w, r)
		case <-time.After(queueTime):
			return refusal{
				http.StatusTooManyRequests,
				"the server is busy with other work (cancel it, or try again soon)",
			}
		}
	}
}

// A refusal is an error with its own HTTP status.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string { return r.message }

// A failure is the body of every reply that is not an answer.
type failure struct {
	Faults []request.Notice `json:"faults"`
}

func failureOf(err error) (int, failure) {
	if faults, ok := errors.AsType[scenario.Faults](err); ok {
		return http.StatusUnprocessableEntity, failure{request.Notices(faults)}
	}
	status := http.StatusInternalServerError
	if r, ok := errors.AsType[refusal](err); ok {
		status = r.status
	}
	return status, failure{request.Notices(scenario.Faults{{Message: err.Error()}})}
}

// A handler returns an error only if it has written nothing.
type handler func(http.ResponseWriter, *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if err := h(w, r); err != nil {
		status, body := failureOf(err)
		reply(w, status, body)
	}
}

func reply[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // it fails only if the client has left
}
