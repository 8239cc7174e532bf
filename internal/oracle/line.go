package oracle

import (
	"time"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
)

// A line is the oracle of a rework line. Sending one more unit as perfect only takes load off the defective
// capacities, so it is enough to try as many as every perfect capacity holds.
type line struct {
	model *model.Model
	load  []int64
	calls int // since Work was last called
	// needs caches, for each demand, the size of one unit and the whole flow of each inlet and outlet.
	needs map[int64][][2]int64
}

func (l *line) Work() time.Duration {
	places := l.calls * len(l.load)
	l.calls = 0
	return work.Times(places, work.ChangeCost)
}

func (l *line) Reset()               {}
func (l *line) Blames(int) bool      { return true }
func (l *line) Load(place int) int64 { return l.load[place] }

func (l *line) Refit(caps []int64, changed []int32) Verdict { return l.Fit(caps, changed) }

func (l *line) Fit(caps []int64, _ []int32) Verdict {
	l.calls++
	demand := l.model.Demand()
	if spare := 2 * len(l.model.Line); spare < len(caps) {
		demand, l.load[spare] = demand-caps[spare], caps[spare]
	}
	needs := l.needsAt(demand)
	perfect := demand
	for i, need := range needs {
		perfect = min(perfect, caps[2*i]/need[0])
	}
	for i, need := range needs {
		l.load[2*i], l.load[2*i+1] = perfect*need[0], need[1]-perfect*need[0]
		if l.load[2*i+1] > caps[2*i+1] {
			return No
		}
	}
	return Yes
}

func (l *line) needsAt(demand int64) [][2]int64 {
	if l.needs == nil {
		l.needs = map[int64][][2]int64{}
	}
	if l.needs[demand] == nil {
		for i := range l.model.Line {
			unit, rest := l.model.LineLoad(i, demand, 1)
			l.needs[demand] = append(l.needs[demand], [2]int64{unit, unit + rest})
		}
	}
	return l.needs[demand]
}
