// Package usage answers one question: what does each route and node carry on the average day, and what does each sink
// get? It lays those out as a tally (tally.go), which any source of days and any dispatcher then fills.
package usage

import (
	"slices"

	"github.com/surelane/surelane/evaluate/internal/periods"
	"github.com/surelane/surelane/evaluate/internal/year"
	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/sample"
	"github.com/surelane/surelane/internal/service"
	"github.com/surelane/surelane/internal/solve"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// A Report has means for one period, in the scenario's units.
type Report struct {
	Components      []Component
	Sinks           []Sink
	Modes, Carriers map[string]Use
	// Spot is nil without a spot market. Its cost is the premium alone.
	Spot *Use
	// Volume is that of all routes. Missed is what of the whole Demand is unmet or late.
	Volume, Missed stats.Figure
	Demand         float64
	// Lateness says that some route may be late.
	Lateness bool
}

// A Use is a volume and what it costs.
type Use struct{ Volume, Cost stats.Figure }

// A Component is a route or a node. Its Load and its mean Capacity are in one unit, and the latter is 0 if it is unlimited.
type Component struct {
	ID     string
	IsNode bool
	Use
	Load     stats.Figure
	Capacity float64
}

// A Sink is a node with a demand, of which some is Unmet, and some Missed by being unmet or late.
type Sink struct {
	Name          string
	Demand        float64
	Unmet, Missed stats.Figure
}

var options = model.Options{Priced: true}

// Of returns the report of a scenario under a request's plan, or false if its flows cannot be told: those of whole
// units that differ in weight or cost.
func Of(s *scenario.Scenario, request solve.Request, limits work.Limits) (*Report, bool) {
	m, err := request.Compile(s, options)
	if err != nil || !traceable(m) {
		return nil, false
	}
	limits.Charge(m.SetupWork())
	l := newLayout(s, m)
	if !m.SeasonsApart() {
		return l.report(m, l.means(m, request, limits)), true
	}
	y := year.Of(s)
	bySeason := make([][]stats.Figure, l.size)
	for season, then := range y.Seasons {
		own, err := request.Compile(then, options)
		if err != nil {
			return nil, false
		}
		limits.Charge(own.SetupWork())
		for i, mean := range l.means(own, request, y.Limits(season, limits)) {
			bySeason[i] = append(bySeason[i], mean)
		}
	}
	means := make([]stats.Figure, l.size)
	for i, figures := range bySeason {
		means[i] = stats.Mixture(figures, y.Days)
	}
	return l.report(m, means), true
}

func traceable(m *model.Model) bool {
	return m.Plain || !slices.ContainsFunc(m.Parts, func(p *model.Part) bool {
		for g := range m.Goods {
			if !m.Divisible && (p.Weight[g] != p.Weight[0] || p.Price(g) != p.Price(0)) {
				return true
			}
		}
		return p.Dims > 1
	})
}

// means returns those of the layout's quantities in a model.
func (l *layout) means(m *model.Model, request solve.Request, limits work.Limits) []stats.Figure {
	sampleOnly := request.Method == sample.Name
	if !m.Sequential() {
		return service.TalliedByRegion(m, l.tally, l.size, sampleOnly, limits)
	}
	means, t := slices.Repeat([]stats.Figure{stats.Exactly(0)}, l.size), l.tally(m)
	brief := periods.Brief{Rule: dispatch.MostThenCheapest, Means: true, SampleOnly: sampleOnly}
	for i, mean := range periods.Tallied(m, brief, t.Tally, limits) {
		means[t.Places[i]] = mean
	}
	return means
}

func (l *layout) report(m *model.Model, means []stats.Figure) *Report {
	use := func(at int) Use { return Use{means[at+volume], means[at+spend]} }
	r := &Report{
		Modes: map[string]Use{}, Carriers: map[string]Use{}, Lateness: m.Quantities().Lateness,
		Volume: means[allVolume], Missed: means[allMissed], Demand: m.MeanDemand() * m.UnitSize(),
	}
	for _, p := range m.Parts {
		if p.Role == model.Hidden {
			continue
		}
		at := l.components[p.ID+string(p.Role)]
		c := Component{ID: p.ID, IsNode: p.Role == model.Node, Use: use(at), Load: means[at+load]}
		if c.IsNode && p.Original != "" {
			c.ID = p.Original
		}
		if p.Most(0) < model.Infinite {
			c.Capacity = m.MeanCapacity(p) * capacityUnit(m, p)
		}
		r.Components = append(r.Components, c)
	}
	demands := map[string]float64{}
	for j, mean := range m.MeanDemands() {
		demands[m.Sinks[j].Name] += mean * m.UnitSize()
	}
	for _, name := range l.sinkNames {
		r.Sinks = append(r.Sinks, Sink{name, demands[name], means[l.sinks[name]+unmet], means[l.sinks[name]+missed]})
	}
	for name, at := range l.modes {
		r.Modes[name] = use(at)
	}
	for name, at := range l.carriers {
		r.Carriers[name] = use(at)
	}
	if len(l.premiums) > 0 {
		r.Spot = &Use{means[spotVolume], means[spotPremium]}
	}
	return r
}
