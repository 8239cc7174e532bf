package evaluate

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/stats"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/solve"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// The limits that the zero Options stand for. The work is what two cores do in about these times.
const (
	defaultTime      = 10 * time.Second
	defaultExactTime = time.Minute
	defaultMemory    = 2 << 30
)

// Without a time limit, the clock stops a run that takes safetyFactor times as long as it should.
const safetyFactor = 6

// leastMemory is about what the program needs to start, and so the lowest limit that means anything.
const leastMemory = 8 << 20

// maxWorkers keeps a mistyped number of workers from taking the memory: each has buffers of its own.
const maxWorkers = 256

// progressEvery is the least time between two reports of progress.
const progressEvery = 100 * time.Millisecond

// A job is a call's options, checked and with their defaults filled in.
type job struct {
	solve.Request
	aim    aim
	limits work.Limits
	usage  bool // is asked for
}

func newJob(ctx context.Context, s *scenario.Scenario, opts Options) (*job, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	aim, err := aimOf(s, opts.Objective)
	if err != nil {
		return nil, err
	}
	method := cmp.Or(opts.Method, Auto)
	j := &job{Request: solve.Request{Method: string(method)}, aim: aim, usage: opts.Usage}
	switch {
	case !slices.Contains([]Method{Auto, Diagram, Boxes, Sample, Cuts, Paths}, method):
		return nil, model.Refusal("there is no method %q (choose auto, diagram, boxes, sample, cuts or paths)", method)
	case !(opts.Precision >= 0 && opts.Precision <= 0.5):
		return nil, model.Refusal(
			"a precision of %v is not between 0 and 0.5 (it is half the interval's width, such as 0.001)",
			opts.Precision,
		)
	case opts.TimeLimit < 0 || opts.Work < 0 || opts.Memory < 0 || opts.Workers < 0:
		return nil, model.Refusal(
			"the time limit, the work, the memory and the number of workers cannot be negative (leave them out for the defaults)",
		)
	}
	allowed := usualTime(method)
	start, budget := time.Now(), budgetOf(opts)
	stop := cmp.Or(opts.TimeLimit, safetyFactor*max(allowed, min(opts.Work, work.Unlimited/safetyFactor)))
	j.limits = work.Limits{
		Ctx: ctx, Deadline: start.Add(stop), Memory: max(leastMemory, cmp.Or(opts.Memory, defaultMemory)),
		Workers: min(
			maxWorkers,
			cmp.Or(opts.Workers, runtime.GOMAXPROCS(0)),
		), Seed: cmp.Or(opts.Seed, 1), Precision: opts.Precision,
	}.Metered(budget)
	if deadline, ok := ctx.Deadline(); ok && deadline.Before(j.limits.Deadline) {
		j.limits.Deadline = deadline
	}
	if opts.Progress != nil {
		last, total := start, time.Until(j.limits.Deadline)
		j.limits.Report = func(a work.Answer) {
			if time.Since(last) >= progressEvery {
				last = time.Now()
				done := max(
					float64(j.limits.Spent())/float64(max(1, budget)),
					float64(last.Sub(start))/float64(max(1, total)),
				)
				opts.Progress(
					Progress{
						Method: cmp.Or(Method(a.Method), method),
						Done:   min(1, done),
						Lower:  a.Lower(),
						Upper:  a.Upper(),
					},
				)
			}
		}
	}
	return j, j.choose(s, opts)
}

// budgetOf returns the counted work that the options allow.
func budgetOf(opts Options) time.Duration {
	return cmp.Or(opts.Work, work.For(cmp.Or(opts.TimeLimit, usualTime(opts.Method)*3/2)))
}

// usualTime returns about how long a method may take on two cores if the options give no limit.
func usualTime(method Method) time.Duration {
	if method == "" || method == Auto || method == Sample {
		return defaultTime
	}
	return defaultExactTime
}

func (j *job) result(s *scenario.Scenario, a work.Answer) Result {
	a = a.Settled()
	r := Result{
		Demand:        s.TotalDemand(),
		Reliability:   a.Good,
		Unreliability: a.Bad,
		Kind:          kinds[a.Kind()],
		Method:        Method(a.Method),
		Stop:          Finished,
		Samples:       a.Samples,
	}
	if r.Kind == Bounded {
		margin := stats.RoundingMargin * min(a.Good, a.Bad)
		a.Below += margin
		a.Above += margin
	}
	r.Lower, r.Upper, r.UnreliabilityLower, r.UnreliabilityUpper = a.Lower(), a.Upper(), a.BadLower(), a.BadUpper()
	if r.Method == "" { // the run ended before any method had begun
		r.Method = Method(j.Method)
		if r.Method == Auto {
			r.Method = Diagram
		}
	}
	if a.Short != nil && r.Kind != Exact {
		r.Stop = j.stop(a.Short)
	}
	return r
}

// stop returns the reason that one of the errors of package work stands for.
func (j *job) stop(why error) Stop {
	switch {
	case errors.Is(j.limits.Ctx.Err(), context.Canceled):
		return Interrupted
	case errors.Is(why, work.ErrMemory):
		return OutOfMemory
	case errors.Is(why, work.ErrEffort):
		return Undecided
	case errors.Is(why, work.ErrTime):
		return OutOfTime
	}
	return OutOfWork
}

var kinds = [...]Kind{stats.Exact: Exact, stats.Bounded: Bounded, stats.Estimated: Estimated}

func figure(f stats.Figure) Figure { return Figure{f.Value, f.Lower, f.Upper, kinds[f.Kind]} }

func (f Figure) internal() stats.Figure {
	return stats.Figure{Value: f.Value, Lower: f.Lower, Upper: f.Upper, Kind: rankOf(f.Kind)}
}

func rankOf(k Kind) stats.Kind { return stats.Kind(slices.Index(kinds[:], k)) }

// within returns the job with other limits.
func (j *job) within(limits work.Limits) *job {
	own := *j
	own.limits = limits
	return &own
}
