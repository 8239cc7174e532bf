package web

import (
	"cmp"
	"errors"
	"net/http"
	"slices"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/scenario"
)

const (
	// headRows is how far down a sheet's header is looked for.
	headRows    = 40
	shownRows   = 3
	mostColumns = 60
)

// A reading says how a file was understood. A file with faults has one too, since that is where they are settled.
type reading struct {
	Sheets      []sheet              `json:"sheets"`
	Assumptions []string             `json:"assumptions"`
	Faults      []request.Notice     `json:"faults"`
	Warnings    []request.Notice     `json:"warnings"`
	Roles       []role               `json:"roles"`
	Places      []scenario.Placement `json:"places,omitempty"`
}

type sheet struct {
	scenario.SheetReading
	// FirstRows has a cell for each of the Columns.
	FirstRows [][]string `json:"first_rows"`
}

func (s *server) read(w http.ResponseWriter, r *http.Request) error {
	q, err := readQuery(w, r)
	if err != nil {
		return err
	}
	job, err := s.job(q, "validate", true)
	faults, isFaulty := errors.AsType[scenario.Faults](err)
	if err != nil && (!isFaulty || job == nil) {
		return err
	}
	body := reading{
		Sheets:      []sheet{},
		Assumptions: job.Assumptions(),
		Faults:      request.Notices(faults),
		Warnings:    request.Notices(job.Warnings),
		Roles:       roles(),
		Places:      job.Reading.Places,
	}
	understood := job.Reading.Sheets
	file, _ := s.file(q) // the job has had it
	for i, f := range []*request.File{&file, q.History} {
		if f == nil || i == 0 && len(understood) == 0 && !isFaulty {
			continue
		}
		for _, head := range scenario.Heads(f.Data, headRows, scenario.Options{Encoding: request.Flags{"encoding": q.Flags["encoding"]}.Get("encoding")}) {
			found := scenario.SheetReading{Name: head.Name}
			at := slices.IndexFunc(understood, func(u scenario.SheetReading) bool { return u.Name == head.Name })
			if at >= 0 {
				found = understood[at]
				understood = slices.Delete(slices.Clone(understood), at, at+1)
			}
			if found.Role != "" || i == 0 && (head.Name != "" || isFaulty) {
				body.Sheets = append(body.Sheets, preview(found, head.Rows))
			}
		}
	}
	reply(w, http.StatusOK, body)
	return nil
}

// mapping replies with the flags in a saved mapping.
func (s *server) mapping(w http.ResponseWriter, r *http.Request) error {
	q, err := readQuery(w, r)
	if err != nil {
		return err
	}
	flags, err := request.Flags{}.WithMappingIn(*cmp.Or(q.File, new(request.File)))
	if err != nil {
		return err
	}
	reply(w, http.StatusOK, map[string]request.Flags{"flags": flags})
	return nil
}

// preview finds the rows under a sheet's header. Where no columns were understood, the fullest row
// stands for the header, so that the user can say what they are.
func preview(u scenario.SheetReading, rows [][]string) sheet {
	score := func(row []string) (n int) {
		for _, cell := range row {
			if cell != "" &&
				(len(u.Columns) == 0 || slices.ContainsFunc(u.Columns, func(c scenario.ColumnReading) bool { return c.Header == cell })) {
				n++
			}
		}
		return n
	}
	top, most := -1, 1 // one cell is a title, or a line of prose
	for i, row := range rows {
		if n := score(row); n > most {
			top, most = i, n
		}
	}
	s := sheet{u, [][]string{}}
	s.Columns = append([]scenario.ColumnReading{}, u.Columns...)
	if top < 0 {
		return s
	}
	for _, header := range rows[top] {
		if header != "" && len(u.Columns) == 0 {
			s.Columns = append(s.Columns, scenario.ColumnReading{Header: header})
		}
	}
	s.Columns = s.Columns[:min(len(s.Columns), mostColumns)]
	for _, row := range rows[top+1 : min(len(rows), top+1+shownRows)] {
		cells := make([]string, len(s.Columns))
		for i, c := range s.Columns {
			if at := slices.Index(rows[top], c.Header); at >= 0 && at < len(row) {
				cells[i] = row[at]
			}
		}
		s.FirstRows = append(s.FirstRows, cells)
	}
	return s
}
