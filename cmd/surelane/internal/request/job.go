package request

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/folder"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

// MostBytes is as much of a file as is worth holding: package scenario refuses more than 64 MB.
const MostBytes = 64<<20 + 1

// A File is the content of an input. It is read once, so a pipe serves as well as a file on disk, and
// its hash is of the very bytes that were used.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// Example returns a bundled scenario.
func Example(name string) (File, error) {
	text, err := scenario.ExampleText(name)
	return File{"example:" + strings.TrimPrefix(name, "example:"), text}, err
}

// Open reads a path, a bundled scenario named like "example:lcd", or stdin for "-".
func Open(name string, stdin io.Reader) (File, error) {
	if strings.HasPrefix(name, "example:") {
		return Example(name)
	}
	source := stdin
	if name == "-" {
		name = "standard input"
	} else {
		f, err := os.Open(name)
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
			advice := "check the path"
			if _, err := Example(name); err == nil {
				advice = "for the bundled example, write example:" + name
			}
			return File{}, scenario.Faults{{File: name, Message: "there is no such file (" + advice + ")"}}
		} else if err != nil {
			return File{}, err
		}
		defer f.Close()
		if info, err := f.Stat(); err == nil && info.IsDir() {
			packed, err := folder.Pack(name, MostBytes)
			if err != nil {
				return File{}, scenario.Faults{{File: name, Message: err.Error()}}
			}
			return File{name, packed}, nil
		}
		source = f
	}
	data, err := io.ReadAll(io.LimitReader(source, MostBytes))
	if err != nil {
		return File{}, fmt.Errorf("reading %s: %w", name, err)
	}
	return File{name, data}, nil
}

func (f File) input() results.Input {
	return results.Input{Name: f.Name, SHA256: fmt.Sprintf("%x", sha256.Sum256(f.Data))}
}

// A Job is a scenario with all that was asked about it.
type Job struct {
	Scenario *scenario.Scenario
	Levels   []scenario.Level  // those of --demand
	Risks    []scenario.Amount // those of --risk, in percent
	Options  optimize.Options
	Run      results.Run // without the version and the arguments
	Warnings []scenario.Fault
	Reading  scenario.Understanding

	vehicleSize scenario.Amount // that of --vehicle-size
	// These are what it was made of.
	file    File
	history *File
	flags   Flags
}

// NewJob reads a file as the flags say. If partial, the scenario may lack source, sink and demand.
// Even with an error, the job has the warnings.
func NewJob(file File, flags Flags, partial bool) (*Job, error) {
	return NewJobWithHistory(file, nil, flags, partial)
}

// NewJobWithHistory is NewJob with the content of --history at hand, unless that is nil. Its path is then not opened.
func NewJobWithHistory(file File, history *File, flags Flags, partial bool) (*Job, error) {
	job := &Job{file: file, history: history, flags: flags}
	reading, err := flags.Reading()
	if err != nil {
		return job, err
	}
	job.vehicleSize = reading.VehicleSize
	reading.Partial = partial
	reading.Warn = func(f scenario.Fault) { job.Warnings = append(job.Warnings, f) }
	if history != nil {
		reading.History = history.Name
		reading.HistoryData = append([]byte{}, history.Data...)
	}
	reading.Understood = func(u scenario.Understanding) { job.Reading = u }
	if job.Scenario, err = scenario.Read(bytes.NewReader(file.Data), file.Name, reading); err != nil {
		return job, err
	}
	if err = job.propose(flags.Get("propose"), file, reading); err != nil {
		return job, err
	}
	if job.Levels, err = flags.Levels("demand"); err != nil {
		return job, err
	}
	if job.Risks, err = flags.Risks(); err != nil {
		return job, err
	}
	if job.Options, err = flags.Options(job.Scenario); err != nil {
		return job, err
	}
	if budget := flags.Get("budget"); strings.HasPrefix(budget, ".") { // as a POSIX shell leaves $1.5M
		reading.Warn(
			scenario.Fault{
				Message: fmt.Sprintf(
					"--budget is %s (if you typed a $ and a digit before that, the shell has taken them: leave the $ out)",
					budget,
				),
			},
		)
	}
	job.Options.Evaluate.Usage = slices.ContainsFunc(job.Scenario.Candidates, func(c scenario.Candidate) bool {
		return job.Scenario.RouteDetails[c.ID].Estimated // for the list of bids
	})
	e := job.Options.Evaluate
	job.Run = results.Run{
		Inputs:  []results.Input{file.input()},
		Seed:    cmp.Or(e.Seed, 1),
		Method:  cmp.Or(e.Method, evaluate.Auto),
		With:    e.With,
		Without: e.Without,
	}
	if history != nil {
		job.Run.Inputs = append(job.Run.Inputs, history.input())
		reading.History = ""
	}
	for _, path := range []string{reading.Candidates, reading.History, flags.Get("mapping")} {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			input, err := inputAt(path)
			if err != nil {
				return job, err
			}
			job.Run.Inputs = append(job.Run.Inputs, input)
		}
	}
	return job, nil
}

// inputAt hashes a file that may be larger than MostBytes.
func inputAt(path string) (results.Input, error) {
	f, err := os.Open(path)
	if err != nil {
		return results.Input{}, err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return results.Input{Name: path, SHA256: fmt.Sprintf("%x", hash.Sum(nil))}, err
}

// Settle moves the scenario to the job's one demand level and its one risk, if it has any. The advice is for a
// user who gave several demands.
func (j *Job) Settle(advice string) error {
	if err := j.settleRisk(); err != nil {
		return err
	}
	switch len(j.Levels) {
	case 0:
		return nil
	case 1:
		at, err := j.Scenario.At(j.Levels[0])
		if err == nil {
			j.Scenario, j.Levels = at, nil
		}
		return err
	}
	return Refuse("{--demand} gives %d levels, and this takes one (%s)", len(j.Levels), advice)
}

// A Message is a fault or a warning as JSON gives it.
type Message struct {
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Message string `json:"message"`
	Text    string `json:"text"` // all three, as the command line prints them
}

// Messages returns a list that is never nil.
func Messages(faults []scenario.Fault) []Message {
	messages := make([]Message, len(faults))
	for i, f := range faults {
		messages[i] = Message{f.File, f.Line, f.Message, f.Error()}
	}
	return messages
}

// AddsSpot reports whether reading has added the routes of a spot market.
func (j *Job) AddsSpot() bool {
	return slices.ContainsFunc(j.Scenario.Routes, func(r scenario.Route) bool {
		return j.Scenario.RouteDetails[r.ID].IsSpot() && r.ID == r.From+"-"+r.To+"-spot"
	}) && j.Scenario.HasShortageCost()
}
