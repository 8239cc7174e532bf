package evaluate

import (
	"context"
	"errors"

	"github.com/surelane/surelane/evaluate/internal/explain"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// Explain says which routes, nodes and events hold the scenario's network back, and how much it can deliver.
func Explain(ctx context.Context, s *scenario.Scenario, opts Options) (*Explanation, error) {
	j, err := newJob(ctx, s, opts)
	if err != nil {
		return nil, err
	}
	if opts.Pool != nil {
		return elsewhere(
			ctx,
			s,
			task{Kind: "explanation", Options: opts},
			func(ctx context.Context, opts Options) (*Explanation, error) { return Explain(ctx, s, opts) },
		)
	}
	m, err := j.overTime(s)
	if err != nil {
		return nil, err
	}
	closures, err := j.closures(s, j.limits.Share(0.1))
	if err != nil {
		return nil, err
	}
	var shortfalls []Shortfall
	if len(s.Commodities) > 1 {
		shortfalls = j.shortfalls(s, j.limits.Share(0.15))
	}
	first, byMeans := j, j.aim.means && len(s.Line) == 0
	if byMeans {
		first = j.within(j.limits.Share(0.4))
	}
	explainWith := first.explainIndependent
	if m != nil && m.Sequential() {
		explainWith = first.explainOverTime
	}
	e, err := explainWith(s, m)
	if err != nil {
		return nil, err
	}
	e.Closures, e.Shortfalls = closures, shortfalls
	if byMeans && !j.limits.Stopped() {
		j.usage = true
		j.addUsage(&e.Result, s, j.limits.Share(0.15))
		j.addStakes(e, s, j.limits)
	}
	switch {
	case errors.Is(ctx.Err(), context.Canceled):
		e.Stop = Interrupted
	case j.limits.Late():
		e.Stop = OutOfTime
	case closures != nil && closures.Partial:
		e.Stop = OutOfWork
	}
	return e, nil
}

func (j *job) explainOverTime(s *scenario.Scenario, m *model.Model) (*Explanation, error) {
	if m.SeasonsApart() {
		return j.explainSeasons(s, m)
	}
	result, f := j.longRun(s, m, j.limits.Share(0.2))
	j.breakDown(&result, s, j.limits.Share(0.15))
	e := j.explanation(s, explain.OverTime(s, j.Request, m, f.Answer, j.limits))
	e.Result, e.ExpectedShortfall = result, figure(f.Service.Means[simulate.Shortfall].Times(m.UnitSize()))
	return e, nil
}

func (j *job) explainSeasons(s *scenario.Scenario, m *model.Model) (*Explanation, error) {
	withMeans := j.within(j.limits.Share(0.35))
	if !j.aim.means {
		withMeans.aim = aims[ByFill]
	}
	results, err := withMeans.bySeason([]*scenario.Scenario{s})
	if err != nil {
		return nil, err
	}
	r := results[0]
	base := work.Failing(r.unreliability().internal())
	base.Method = string(r.Method)
	e := j.explanation(s, explain.OverTime(s, j.Request, m, base, j.limits))
	e.Result = r
	e.ExpectedShortfall = *r.ExpectedShortfall
	return e, nil
}

// explainIndependent follows the spells of the given model too, unless that is nil.
func (j *job) explainIndependent(s *scenario.Scenario, spells *model.Model) (*Explanation, error) {
	var followed Result
	followed.followSpells(spells, j.limits.Share(0.05))
	asked := j.aim.means
	if !asked && (s.DemandVaries() || s.Divisible) { // no one distribution of flow gives their shortfall
		j.aim = aims[ByFill]
	}
	result, err := j.findMeans(s, j.limits.Share(meansShare/2))
	if err != nil {
		return nil, err
	}
	forReport := j.limits
	if asked && len(s.Commodities) > 1 {
		forReport = j.limits.Share(0.85)
	}
	report, err := explain.Explain(s, j.Request, forReport)
	if err != nil {
		return nil, err
	}
	e := j.explanation(s, report)
	full := result(report.Answer)
	if full.ExpectedShortfall != nil {
		e.ExpectedShortfall = *full.ExpectedShortfall
	}
	if asked {
		j.breakDown(&full, s, j.limits)
		e.Result = full
	}
	e.Result.Shortages = followed.Shortages
	return e, nil
}

func (j *job) explanation(s *scenario.Scenario, r *explain.Report) *Explanation {
	e := &Explanation{
		Result: j.result(s, r.Answer), ExpectedShortfall: figure(r.ExpectedShortfall), Stop: Finished,
		Components: []Importance{}, Bottlenecks: []Bottleneck{}, Flow: []FlowLevel{}, Guarantees: []Guarantee{},
	}
	if r.OutOfWork {
		e.Stop = OutOfWork
	}
	for _, c := range r.Components {
		e.Components = append(
			e.Components,
			Importance{c.ID, c.Type, figure(c.GainIfSure), figure(c.GainPerUnit), figure(c.LossIfClosed), nil},
		)
	}
	for _, b := range r.Bottlenecks {
		e.Bottlenecks = append(e.Bottlenecks, Bottleneck{b.Routes, b.Nodes, figure(b.Probability)})
	}
	for _, level := range r.Flow {
		e.Flow = append(e.Flow, FlowLevel{level.Amount, figure(level.AtLeast)})
	}
	for _, g := range r.Guarantees {
		e.Guarantees = append(e.Guarantees, Guarantee{g.Reliability, g.Demand, g.Percent, kinds[g.Kind]})
	}
	for _, sink := range r.Sinks {
		e.Sinks = append(e.Sinks, SinkResult{sink.Name, j.result(sink.Scenario, sink.Answer)})
	}
	for _, event := range r.Events {
		e.Events = append(
			e.Events,
			EventCost{
				ID:          event.ID,
				Probability: event.Probability,
				Cost:        figure(event.Cost),
				IfItOccurs:  figure(event.IfItOccurs),
			},
		)
	}
	return e
}
