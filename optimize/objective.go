package optimize

import (
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/probe"
	"github.com/surelane/surelane/optimize/internal/guide"
	"github.com/surelane/surelane/optimize/internal/measure"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/optimize/internal/twostage"
	"github.com/surelane/surelane/scenario"
)

// An objective is what one [evaluate.Objective] means for a ranking.
type objective struct {
	order Order // of a single list
	aim   guide.Aim
	goal  probe.Goal
	// sized says that, where no limit is given, plans are ranked by size. A plan cannot be too large to pay.
	sized bool
	// measure returns the measure, given the target and the one that a search on a pool of days aims at.
	measure func(r *rules.Rules, target, aim float64) measure.Measure
	// twoStage, unless it is nil, returns the loss for the search by prices, given the true model.
	twoStage func(r *rules.Rules, m *model.Model) twostage.Objective
	// lead fills in a plan's lead over today's network, in the objective's own figure.
	lead func(p *Plan, lead evaluate.Figure, today evaluate.Result, s *scenario.Scenario)
	// compare returns 1 if a is the better result, -1 if b is, and else 0.
	compare func(a, b *evaluate.Result) int
}

var objectives = map[evaluate.Objective]objective{
	evaluate.ByReliability: {
		order: ByReliability, aim: guide.Chance, sized: true,
		measure: func(_ *rules.Rules, target, _ float64) measure.Measure { return measure.Reliability(target) },
		lead:    func(p *Plan, lead evaluate.Figure, _ evaluate.Result, _ *scenario.Scenario) { p.setGain(lead) },
		compare: func(a, b *evaluate.Result) int {
			return search.CompareOdds(a.Reliability, a.Unreliability, b.Reliability, b.Unreliability)
		},
	},
	evaluate.ByFill: {
		order: ByFillRate, aim: guide.Service, goal: probe.Shortfall, sized: true,
		measure: func(_ *rules.Rules, target, _ float64) measure.Measure { return measure.Fill(target) },
		twoStage: func(_ *rules.Rules, m *model.Model) twostage.Objective {
			return twostage.Objective{Periods: 1 / (m.MeanDemand() * m.UnitSize())}
		},
		lead: func(p *Plan, lead evaluate.Figure, today evaluate.Result, _ *scenario.Scenario) {
			p.setGain(rise(today, p.Result))
			p.FillGain = &lead
		},
		compare: func(a, b *evaluate.Result) int {
			return search.CompareOdds(a.FillRate.Value, 1-a.FillRate.Value, b.FillRate.Value, 1-b.FillRate.Value)
		},
	},
	evaluate.ByCost: {
		order: ByTotalCost, aim: guide.Cost, goal: probe.Cost, measure: measure.Cost,
		twoStage: func(r *rules.Rules, _ *model.Model) twostage.Objective {
			return twostage.Objective{Priced: true, Periods: r.Days()}
		},
		lead: func(p *Plan, lead evaluate.Figure, today evaluate.Result, s *scenario.Scenario) {
			p.setGain(rise(today, p.Result))
			p.Saving = &lead
			if yearly := (lead.Value + p.BuildCost.Float()) / s.AnnuityFactor(); yearly > 0 && len(p.Add) > 0 {
				p.PaybackYears = new(p.BuildCost.Float() / yearly)
			}
		},
		compare: func(a, b *evaluate.Result) int {
			return search.CompareAmounts(b.TotalCost.Value, a.TotalCost.Value)
		},
	},
}

// objectiveOf returns false if there is no such objective. The empty one is the reliability.
func objectiveOf(name evaluate.Objective) (objective, bool) {
	if name == "" {
		name = evaluate.ByReliability
	}
	o, ok := objectives[name]
	return o, ok
}

func (p *Plan) setGain(f evaluate.Figure) {
	p.Gain = f.Value
	p.GainLower = f.Lower
	p.GainUpper = f.Upper
	p.GainKind = f.Kind
}

// rise returns by how much b is more reliable than a. The margins add up.
func rise(a, b evaluate.Result) evaluate.Figure {
	return evaluate.Figure{
		Value: b.Reliability - a.Reliability,
		Lower: b.Lower - a.Upper,
		Upper: b.Upper - a.Lower,
		Kind:  leastCertain(a.Kind, b.Kind),
	}
}

// Lead returns how much better the plan is than today's network by the ranking's objective: its
// saving, its gain in fill rate, or its gain in reliability.
func (p *Plan) Lead() evaluate.Figure {
	switch {
	case p.Saving != nil:
		return *p.Saving
	case p.FillGain != nil:
		return *p.FillGain
	}
	return evaluate.Figure{Value: p.Gain, Lower: p.GainLower, Upper: p.GainUpper, Kind: p.GainKind}
}
