package evaluate

import (
	"cmp"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/service"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// A publication is the means of one plan, with what it takes to put them in the scenario's units.
type publication struct {
	simulate.Means
	model.Quantities
	// days is what a cost of 1 in every period is worth today. build and fixed are the plan's costs that are not
	// random.
	days, build, fixed float64
}

// publishedMeans has an entry for each mean in a [Result].
var publishedMeans = []struct {
	place  func(r *Result) **Figure
	priced bool
	late   bool // only where a route may be
	figure func(p *publication) stats.Figure
}{
	{
		place:  func(r *Result) **Figure { return &r.FillRate },
		figure: func(p *publication) stats.Figure { return fillRate(p.Means[simulate.Shortfall], p.MeanDemand) },
	},
	{
		place:  func(r *Result) **Figure { return &r.ExpectedShortfall },
		figure: func(p *publication) stats.Figure { return p.Means[simulate.Shortfall].Times(p.UnitSize) },
	},
	{
		place: func(r *Result) **Figure { return &r.TotalCost }, priced: true,
		figure: func(p *publication) stats.Figure {
			return p.Means[simulate.Cost].Times(p.days).Plus(stats.Exactly(p.build + p.fixed))
		},
	},
	{
		place: func(r *Result) **Figure { return &r.FixedCost }, priced: true,
		figure: func(p *publication) stats.Figure { return stats.Exactly(p.fixed) },
	},
	{
		place: func(r *Result) **Figure { return &r.TransportCost }, priced: true,
		figure: func(p *publication) stats.Figure { return p.Means[simulate.TransportCost].Times(p.days) },
	},
	{
		place: func(r *Result) **Figure { return &r.ShortageCost }, priced: true,
		figure: func(p *publication) stats.Figure { return p.Means[simulate.ShortageCost].Times(p.days) },
	},
	{
		place: func(r *Result) **Figure { return &r.LateCost }, priced: true, late: true,
		figure: func(p *publication) stats.Figure { return p.Means[simulate.LateCost].Times(p.days) },
	},
	{
		place: func(r *Result) **Figure { return &r.OnTimeRate }, priced: true, late: true,
		figure: func(p *publication) stats.Figure {
			return fillRate(p.Means[simulate.Shortfall].Plus(p.Means[simulate.Late]), p.MeanDemand)
		},
	},
}

func fillRate(short stats.Figure, demand float64) stats.Figure {
	if demand == 0 {
		return stats.Exactly(1)
	}
	return stats.Exactly(1).Minus(short.Times(1/demand)).Between(0, 1)
}

// setMeans publishes the means of a plan in a result that has its reliability.
func (j *job) setMeans(r *Result, s *scenario.Scenario, q model.Quantities, plan []int, f service.Figures) {
	p := &publication{Means: f.Means, Quantities: q}
	short := &p.Means[simulate.Shortfall]
	if r.Kind != Estimated && short.Kind != stats.Exact { // only a day that fails can fall short
		if most := r.UnreliabilityUpper * q.HighestDemand; most == 0 {
			p.NeverShort()
		} else if most > short.Lower {
			*short = short.Between(0, most)
		}
	}
	*short = short.Between(0, q.MeanDemand)
	if j.aim.priced {
		p.days = discountedDays(s)
		p.build, p.fixed = j.certainCosts(s, plan)
	}
	for _, mean := range publishedMeans {
		if (j.aim.priced || !mean.priced) && (q.Lateness || !mean.late) {
			*mean.place(r) = new(figure(mean.figure(p)))
		}
	}
	exact := short.Kind == stats.Exact && (!j.aim.priced || f.Means[simulate.Cost].Kind == stats.Exact)
	if !exact && (f.Stopped != nil && r.Stop == Finished || j.limits.Late()) {
		r.Stop = j.stop(j.limits.Stamp(work.Unknown(f.Stopped)).Short)
	}
}

// means returns the places of the figures that a result may have beside the reliability.
func (r *Result) means() (places []**Figure) {
	for _, mean := range publishedMeans {
		places = append(places, mean.place(r))
	}
	return append(places, &cmp.Or(r.Shortages, new(Shortages)).Length)
}

func (r *Result) reliability() *Figure { return &Figure{r.Reliability, r.Lower, r.Upper, r.Kind} }

func (r *Result) unreliability() *Figure {
	return &Figure{r.Unreliability, r.UnreliabilityLower, r.UnreliabilityUpper, r.Kind}
}
