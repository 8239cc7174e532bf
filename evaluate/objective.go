package evaluate

import (
	"cmp"
	"time"

	"github.com/surelane/surelane/evaluate/internal/dispatch"
	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/sample"
	"github.com/surelane/surelane/evaluate/internal/scorer"
	"github.com/surelane/surelane/evaluate/internal/service"
	"github.com/surelane/surelane/evaluate/internal/work"
	"github.com/surelane/surelane/scenario"
)

// An Objective says what an evaluation works out beside the reliability, and what a search ranks by.
type Objective string

// The objectives.
const (
	ByReliability Objective = "reliability" // the chance of meeting the whole demand
	ByFill        Objective = "fill"        // also the fill rate and the expected shortfall
	ByCost        Objective = "cost"        // also those, and the total cost with its parts
)

// An aim is what an objective takes.
type aim struct {
	// means says that it needs the average day, with flows chosen by the rule, and priced that it needs costs.
	means, priced bool
	rule          dispatch.Rule
	scorer        func(p *scorer.Problem, typical []int, affordable time.Duration, limits work.Limits) (scorer.Objective, error)
}

var aims = map[Objective]aim{
	ByReliability: {scorer: (*scorer.Problem).ByReliability},
	ByFill:        {means: true, rule: dispatch.Most, scorer: (*scorer.Problem).ByFill},
	ByCost:        {means: true, priced: true, rule: dispatch.MostThenCheapest, scorer: (*scorer.Problem).ByCost},
}

func aimOf(s *scenario.Scenario, objective Objective) (aim, error) {
	a, ok := aims[cmp.Or(objective, ByReliability)]
	switch {
	case !ok:
		return a, model.Refusal("there is no objective %q (choose reliability, fill or cost)", objective)
	case a.priced && len(s.Line) > 0:
		return a, model.Refusal("--objective cost: a rework line has no total cost (choose reliability or fill)")
	}
	return a, nil
}

// checkPriced refuses to give a total cost in which failing to deliver would be free.
func (j *job) checkPriced(s *scenario.Scenario) error {
	if j.aim.priced && s.ShortageCost.All == nil && len(s.ShortageCost.Each) == 0 {
		return model.Refusal("--objective cost needs the cost of a unit that is not delivered, or a network that delivers nothing would be the cheapest (add shortage_cost, or pass --shortage-cost)")
	}
	return nil
}

// forReliability returns the job with the limits for its reliabilities, which leave work for its other figures.
func (j *job) forReliability(share float64) *job {
	first := *j
	if j.aim.means {
		first.limits = j.limits.Share(share)
	}
	return &first
}

// addMeans gives the result of a scenario the further figures of the job's objective.
func (j *job) addMeans(r *Result, s *scenario.Scenario, limits work.Limits) error {
	if !j.aim.means {
		return nil
	}
	m, err := j.Compile(s, model.Options{Priced: j.aim.priced})
	if err != nil {
		return err
	}
	limits.Charge(work.Times(len(m.Parts), work.PartCost))
	j.setMeans(r, s, m, j.Plan, service.Of(m, j.aim.rule, j.Method == sample.Name, limits))
	return nil
}

// setMeans publishes the means of a plan, which are in the units of the given model.
func (j *job) setMeans(r *Result, s *scenario.Scenario, m *model.Model, plan []int, f service.Figures) {
	demand, short := m.MeanDemand(), f.Short
	if r.Kind != Estimated && short.Kind != work.Exact { // only a day that fails can fall short
		if most := r.UnreliabilityUpper * float64(m.Demand()); most == 0 {
			short, f.Shortage = work.Exactly(0), work.Exactly(0)
		} else if most > short.Lower {
			short = short.Between(0, most)
		}
	}
	short = short.Between(0, demand)
	fill := work.Exactly(1)
	if demand > 0 {
		fill = fill.Minus(short.Times(1/demand)).Between(0, 1)
	}
	r.FillRate, r.ExpectedShortfall = new(figure(fill)), new(figure(short.Times(m.UnitSize())))
	exact := short.Kind == work.Exact
	if j.aim.priced {
		j.setCosts(r, s, plan, f)
		exact = exact && f.Cost.Kind == work.Exact
	}
	if f.Stopped != nil && !exact && r.Stop == Finished || j.limits.Late() && !exact {
		r.Stop = j.stop(j.limits.Stamp(work.Unknown(f.Stopped)).Short)
	}
}
