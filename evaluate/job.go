package evaluate

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/work"
	"github.com/surelane/surelane/scenario"
)

// The limits that the zero Options stand for.
const (
	defaultTime      = 10 * time.Second
	defaultExactTime = time.Minute
	defaultMemory    = 2 << 30
)

// leastMemory is about what the program needs to start, and so the lowest limit that means anything.
const leastMemory = 8 << 20

// maxWorkers keeps a mistyped number of workers from taking the memory: each has buffers of its own.
const maxWorkers = 256

// progressEvery is the least time between two reports of progress.
const progressEvery = 100 * time.Millisecond

// A job is a call's options, checked and with their defaults filled in.
type job struct {
	method  Method
	limits  work.Limits
	plan    []int    // indexes of the candidates added
	without []string // ids of the existing routes taken away
}

func newJob(ctx context.Context, s *scenario.Scenario, opts Options) (*job, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	j := &job{method: cmp.Or(opts.Method, Auto)}
	switch {
	case !slices.Contains([]Method{Auto, Diagram, Boxes, Sample, Cuts, Paths}, j.method):
		return nil, model.Refusal("there is no method %q (choose auto, diagram, boxes, sample, cuts or paths)", j.method)
	case !(opts.Precision >= 0 && opts.Precision <= 0.5):
		return nil, model.Refusal("a precision of %v is not between 0 and 0.5 (it is half the interval's width, such as 0.001)", opts.Precision)
	case opts.TimeLimit < 0 || opts.Memory < 0 || opts.Workers < 0:
		return nil, model.Refusal("the time limit, the memory and the number of workers cannot be negative (leave them out for the defaults)")
	}
	allowed := defaultTime
	if j.method != Auto && j.method != Sample {
		allowed = defaultExactTime
	}
	start := time.Now()
	j.limits = work.Limits{
		Ctx: ctx, Deadline: start.Add(cmp.Or(opts.TimeLimit, allowed)), Memory: max(leastMemory, cmp.Or(opts.Memory, defaultMemory)),
		Workers: min(maxWorkers, cmp.Or(opts.Workers, runtime.GOMAXPROCS(0))), Seed: cmp.Or(opts.Seed, 1), Precision: opts.Precision,
	}
	if deadline, ok := ctx.Deadline(); ok && deadline.Before(j.limits.Deadline) {
		j.limits.Deadline = deadline
	}
	if opts.Progress != nil {
		last, total := start, j.limits.Left()
		j.limits.Report = func(a work.Answer) {
			if time.Since(last) >= progressEvery {
				last = time.Now()
				opts.Progress(Progress{Method: cmp.Or(Method(a.Method), j.method), Done: min(1, float64(last.Sub(start))/float64(total)), Lower: a.Lower(), Upper: a.Upper()})
			}
		}
	}
	return j, j.choose(s, opts.With, opts.Without)
}

// choose works out the plan and the routes to take away.
func (j *job) choose(s *scenario.Scenario, with, without []string) error {
	candidate := func(id string) int {
		return slices.IndexFunc(s.Candidates, func(c scenario.Candidate) bool { return c.ID == id })
	}
	for _, id := range without {
		switch {
		case slices.Contains(with, id):
			return model.Refusal("%s is in both --with and --without (take it out of one)", id)
		case slices.ContainsFunc(s.Routes, func(r scenario.Route) bool { return r.ID == id }):
			j.without = append(j.without, id)
		case candidate(id) < 0:
			return model.Refusal("--without: there is no candidate or route %q (%s)", id, listCandidates(s))
		}
	}
	for _, id := range with {
		i := candidate(id)
		if i < 0 {
			return model.Refusal("--with: there is no candidate %q (%s)", id, listCandidates(s))
		}
		if slices.Contains(j.plan, i) {
			continue
		}
		c := s.Candidates[i]
		for _, k := range j.plan {
			if other := s.Candidates[k]; c.Replaces != "" && c.Replaces == other.Replaces {
				return model.Refusal("--with: %s and %s both replace %s (choose one)", other.ID, id, c.Replaces)
			} else if c.Group != "" && c.Group == other.Group {
				return model.Refusal("--with: %s and %s are both in the group %s (choose one)", other.ID, id, c.Group)
			}
		}
		for _, needed := range c.Requires {
			if !slices.Contains(with, needed) {
				return model.Refusal("--with: %s requires %s (add that too)", id, needed)
			}
		}
		j.plan = append(j.plan, i)
	}
	return nil
}

func listCandidates(s *scenario.Scenario) string {
	const shown = 8
	if len(s.Candidates) == 0 {
		return "the scenario has no candidates"
	}
	var ids []string
	for _, c := range s.Candidates[:min(shown, len(s.Candidates))] {
		ids = append(ids, c.ID)
	}
	if len(s.Candidates) > shown {
		ids = append(ids, "…")
	}
	return "the candidates are " + strings.Join(ids, ", ")
}

// compile returns the model of a scenario under the job's plan.
func (j *job) compile(s *scenario.Scenario, opts model.Options) (*model.Model, error) {
	if len(s.Line) > 0 {
		return model.CompileLine(s, j.plan)
	}
	opts.Without = j.without
	m, err := model.Compile(s, opts)
	if err != nil {
		return nil, err
	}
	return m.Select(m.Switches(j.plan, nil)), nil
}

func (j *job) checkMethod(m *model.Model) error {
	if m.Plain || j.method != Diagram && j.method != Cuts {
		return nil
	}
	what := "several commodities that differ in source, weight or capacity"
	switch {
	case m.Line != nil:
		what = "a rework line"
	case m.Budget >= 0 || m.ErrorLimit != nil:
		what = "a limit on transport cost or error rate"
	}
	return model.Refusal("the %s method serves one kind of flow without limits, and this scenario has %s (use auto, paths, boxes or sample)", j.method, what)
}

// roundingMargin widens certain bounds, relative to the smaller of reliability and unreliability,
// for the rounding in their sums. The tests hold every exact method to this much of an enumeration.
const roundingMargin = 1e-12

func kindOf(a work.Answer) Kind {
	switch {
	case a.Estimated:
		return Estimated
	case a.Exact():
		return Exact
	}
	return Bounded
}

// settled returns the answer with the larger of its two sides derived from the smaller, which has
// less rounding error.
func settled(a work.Answer) work.Answer {
	if a.Bad <= a.Good {
		a.Good = 1 - a.Bad
	} else if a.Good == 0 || a.Bad > 1 {
		a.Bad = 1
	}
	return a
}

func (j *job) result(s *scenario.Scenario, a work.Answer) Result {
	a = settled(a)
	r := Result{Demand: s.TotalDemand(), Reliability: a.Good, Unreliability: a.Bad, Kind: kindOf(a), Method: Method(a.Method), Stop: Finished, Samples: a.Samples}
	if r.Kind == Bounded {
		margin := roundingMargin * min(a.Good, a.Bad)
		a.Below, a.Above = a.Below+margin, a.Above+margin
	}
	r.Lower, r.Upper, r.UnreliabilityLower, r.UnreliabilityUpper = a.Lower(), a.Upper(), a.BadLower(), a.BadUpper()
	if r.Method == "" { // the time was up before any method had begun
		if r.Method = j.method; j.method == Auto {
			r.Method = Diagram
		}
	}
	switch {
	case a.Short == nil || r.Kind == Exact:
	case errors.Is(j.limits.Ctx.Err(), context.Canceled):
		r.Stop = Interrupted
	case errors.Is(a.Short, work.ErrMemory):
		r.Stop = OutOfMemory
	case errors.Is(a.Short, work.ErrEffort):
		r.Stop = Undecided
	default:
		r.Stop = OutOfTime
	}
	return r
}

func figureOf(a work.Answer) Figure {
	a = settled(a)
	return Figure{Value: a.Good, Lower: a.Lower(), Upper: a.Upper(), Kind: kindOf(a)}
}

func exactly(value float64) Figure { return Figure{value, value, value, Exact} }

// leastCertain returns the kind of a figure that is made from figures of the given kinds.
func leastCertain(kinds ...Kind) Kind {
	for _, k := range []Kind{Estimated, Bounded} {
		if slices.Contains(kinds, k) {
			return k
		}
	}
	return Exact
}

// lead returns by how much a is more reliable than b. The margins add up, which holds however the
// two answers depend on each other.
func lead(a, b work.Answer) Figure {
	value, size := b.Bad-a.Bad, max(a.Bad, b.Bad)
	if size > 0.5 {
		value, size = a.Good-b.Good, max(a.Good, b.Good)
	}
	if math.Abs(value) <= roundingMargin*size {
		value = 0
	}
	value = max(-1, min(1, value))
	return Figure{Value: value, Lower: max(-1, value-a.Below-b.Above), Upper: min(1, value+a.Above+b.Below), Kind: leastCertain(kindOf(a), kindOf(b))}
}

// notNegative returns the figure of a quantity that is known to be 0 or more.
func (f Figure) notNegative() Figure {
	return Figure{max(0, f.Value), max(0, f.Lower), max(0, f.Upper), f.Kind}
}

// times returns the figure multiplied by a number that is 0 or more.
func (f Figure) times(x float64) Figure { return Figure{x * f.Value, x * f.Lower, x * f.Upper, f.Kind} }
