package scenario

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"

	"github.com/surelane/surelane/internal/folder"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/limit"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// Load reads and validates the scenario at a path, or a bundled one named like "example:lcd". The tables in a folder
// are read as the sheets of one workbook.
// It is otherwise like Read. A path that names no file is bad input.
func Load(name string, opts Options) (*Scenario, error) {
	data, err := readPath(name, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return load(data, name, opts)
}

// Read reads and validates a scenario. The content tells the format: YAML, JSON, a lane table as
// text, a workbook, TNTP, DIMACS or GraphML. The name serves only in messages.
//
// The error is Faults for bad input, and any other error is trouble in reading. Read opens no file
// but opts.Candidates and opts.History.
func Read(r io.Reader, name string, opts Options) (*Scenario, error) {
	data, err := readAll(r, name, 0, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return load(data, name, opts)
}

func load(data, name string, opts Options) (*Scenario, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	in := newInput(name, opts)
	doc, ok := in.parse(data, 0)
	if ok && opts.Candidates != "" {
		more, err := readPath(opts.Candidates, limit.FileBytes)
		if err != nil {
			return nil, err
		}
		ok = in.addCandidates(&doc, more)
	}
	records := in.tables.History()
	if ok && opts.History != "" {
		in.tables.Expect(doc.TextOf("period"), doc.TextOf("unit"))
		more, err := opts.historyText()
		if err != nil {
			return nil, err
		}
		records = in.records(more, in.log.AddSource(opts.History))
		ok = records != nil
	}
	in.tables.Finish(ok)
	understood := understandingOf(in.tables.Account())
	if opts.Understood != nil {
		defer func() { opts.Understood(understood) }()
	}
	if !ok || !knownVersion(&doc, in.log) {
		return nil, conclude(in.log, opts.Warn)
	}
	d := decoder{log: in.log, opts: opts, aliases: in.aliases, records: records}
	s := d.scenario(&doc)
	s.hitThroughRoutes(in.tables.Risks())
	c := checker{s: s, log: in.log, doc: &doc, opts: opts}
	c.check()
	if opts.Warn != nil && in.log.Count() == 0 {
		c.advise()
	}
	if in.log.Count() == 0 { // after the checks, which point to the file's own lines
		d.addSpotMarket(s)
	}
	if in.log.Count() == 0 && opts.Locate {
		understood.Places = d.locate(s, in.tables.Places())
	}
	if err := conclude(in.log, opts.Warn); err != nil {
		return nil, err
	}
	return s, nil
}

// addCandidates adds every route of a second file to the candidates of doc.
func (in *input) addCandidates(doc *tree.Node, data string) bool {
	source := in.log.AddSource(in.opts.Candidates)
	more, ok := in.parse(data, source)
	if !ok {
		return false
	}
	routes := more.ItemsOf("routes")
	candidates := more.ItemsOf("candidates")
	if len(routes) > 0 && len(candidates) > 0 {
		in.log.Warnf(
			routes[0].At,
			"this file marks its own candidates, so its %d other routes are left out",
			len(routes),
		)
	} else if len(candidates) == 0 {
		candidates = routes
	}
	if len(candidates) == 0 {
		in.log.Addf(
			fault.Place{Source: source},
			"there are no {routes} in this file<< (give {--candidates} a table of them)>>",
		)
	}
	for _, key := range []string{"nodes", "events"} {
		if n := more.Get(key); n != nil {
			in.log.Warnf(n.At, "only routes are taken from a file of candidates, so its %s are left out", key)
		}
	}
	doc.Extend("candidates", candidates...)
	return true
}

func (o Options) historyText() (string, error) {
	if o.HistoryData != nil {
		return string(o.HistoryData), nil
	}
	return readRecords(o.History)
}

func readPath(name string, most int64) (string, error) {
	if example, ok := strings.CutPrefix(name, "example:"); ok {
		text, err := ExampleText(example)
		return string(text), err
	}
	f, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		advice := "check the path"
		if _, err := ExampleText(name); err == nil {
			advice = "for the bundled example, write example:" + name
		}
		return "", Faults{{File: name, Message: "there is no such file (" + advice + ")"}}
	} else if err != nil {
		return "", err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return "", err
	}
	if info.IsDir() {
		packed, err := folder.Pack(name, most)
		if err != nil {
			return "", Faults{{File: name, Message: err.Error()}}
		}
		return string(packed), nil
	}
	return readAll(f, name, info.Size(), most)
}

// readAll reads up to the most bytes. The size is that of the input where it is known, and else 0.
func readAll(r io.Reader, name string, size, most int64) (string, error) {
	var b strings.Builder
	if size <= most {
		b.Grow(int(size))
		var err error
		if size, err = io.Copy(&b, io.LimitReader(r, most+1)); err != nil {
			return "", fmt.Errorf("reading %s: %w", name, err)
		}
	}
	if size > most {
		return "", Faults{
			{
				File: name,
				Message: fmt.Sprintf(
					"the file is larger than the limit of %d MB (split it, or leave out what is not needed)",
					most>>20,
				),
			},
		}
	}
	return b.String(), nil
}
