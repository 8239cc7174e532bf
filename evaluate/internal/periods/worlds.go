package periods

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// Between fewestWorlds and mostWorlds are simulated, each for between shortestWorld periods and roundsPerWorld times
// the record's length. They take worldsWork together, or what the fewest and shortest need. Shorter runs scatter
// more, which only widens the range.
const (
	fewestWorlds, mostWorlds = 40, 320
	shortestWorld            = 256
	roundsPerWorld           = 40
	longestWorld             = 1 << 14
	worldsWork               = 400 * time.Millisecond
)

// allowForOtherOutages widens the ranges of a network with stock to hold nearly all of the worlds that its record
// may have come from. It returns false if there is too little work for that.
//
// Stock hides every outage that it outlasts, so the shortages on record say little of how near it came to more. The
// worlds are therefore made from the outages themselves: see [days.Outages].
func (r *Record) allowForOtherOutages(m *model.Model, limits work.Limits) bool {
	outages := days.FindOutages(m)
	limits.Charge(work.Times(m.Periods*outages.Routes(), work.ScanCost))
	before := limits.Spent()
	if _, ok := newWorld(outages, shortestWorld, limits).simulate(0, limits); !ok {
		return false
	}
	perPeriod := max(1, (limits.Spent()-before)/shortestWorld)
	periods := max(fewestWorlds*shortestWorld, int(min(worldsWork, limits.Left()/2)/perPeriod))
	length := min(longestWorld, max(shortestWorld, min(roundsPerWorld*m.Periods, periods/fewestWorlds)))
	count := min(mostWorlds, max(1, periods/length/fewestWorlds)*fewestWorlds)
	if work.Times(count*length, perPeriod) > 2*limits.Left() {
		return false
	}

	failures := make([]float64, count)
	shortfalls := make([]float64, count)
	worlds := make([]*world, limits.Workers)
	var stopped atomic.Bool
	limits.Tasks(count, work.Unlimited, func(worker, i int, own work.Limits) {
		if worlds[worker] == nil {
			// Uncounted, so that the number of workers changes nothing.
			worlds[worker] = newWorld(outages, length, own.Apart(work.Unlimited))
		}
		mean, ok := worlds[worker].simulate(i, own)
		if !ok {
			stopped.Store(true)
		}
		failures[i], shortfalls[i] = mean.Failed, mean.Short
	})
	r.Failed = spanning(r.Failed, failures)
	r.Short = spanning(r.Short, shortfalls).Between(0, m.MeanDemand())
	return !stopped.Load()
}

// spanning widens a figure to hold all but the lowest and the highest thirtieth of some values. That is more than
// 2.5%, since the figure's own interval nearly always holds the good side: together they hold 96% of the time.
func spanning(f stats.Figure, values []float64) stats.Figure {
	slices.Sort(values)
	beyond := (len(values)+1)/30 - 1
	f.Lower = min(f.Lower, values[beyond])
	f.Upper = max(f.Upper, values[len(values)-1-beyond])
	return f
}

// A world runs a network through invented histories. It is for one goroutine.
type world struct {
	outages *days.Outages
	subject *subject
}

func newWorld(outages *days.Outages, periods int, limits work.Limits) *world {
	return &world{outages, newSubject(outages.Blank(periods), dispatch.Most, limits)}
}

// simulate returns the mean period of the world with the given number, or false if the run was stopped.
func (w *world) simulate(number int, limits work.Limits) (Sum, bool) {
	if limits.Over() {
		return Sum{}, false
	}
	m := w.subject.Model
	random := days.WorldStream.Random(limits.Seed, number)
	w.outages.Invent(m, number, random)
	limits.Charge(work.Times(m.Periods*w.outages.Routes(), work.LinkCost))
	warmUp := m.Periods / 8
	run := w.subject.start(random.Uint64(), m.Periods-warmUp, limits)
	if !run.play(int64(warmUp)) {
		return Sum{}, false
	}
	run.sum = Sum{}
	ok := run.play(int64(m.Periods))
	return run.sum.mean(), ok
}
