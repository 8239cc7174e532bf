package evaluate

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/diagram"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/solve"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// Reliability returns the probability that the scenario's network meets its demand, and whatever
// else the options' objective asks for.
func Reliability(ctx context.Context, s *scenario.Scenario, opts Options) (Result, error) {
	found, err := findResults(ctx, s, nil, opts)
	if err != nil {
		return Result{}, err
	}
	return found[0], nil
}

// resultsHere is findResults on this machine, in one piece.
func resultsHere(ctx context.Context, s *scenario.Scenario, levels []scenario.Level, opts Options) ([]Result, error) {
	if len(levels) > 0 {
		return levelsHere(ctx, s, levels, opts)
	}
	j, err := newJob(ctx, s, opts)
	if err != nil {
		return nil, err
	}
	return j.evaluateWithUsage([]*scenario.Scenario{s})
}

// Levels returns the reliability at each demand level, in the order given. Where it can, it gets
// them all from one sweep.
func Levels(ctx context.Context, s *scenario.Scenario, levels []scenario.Level, opts Options) ([]Result, error) {
	if len(levels) == 0 {
		return nil, model.Refusal("there is no demand level to evaluate<< (give one, such as {--demand} 7)>>")
	}
	return findResults(ctx, s, levels, opts)
}

func levelsHere(ctx context.Context, s *scenario.Scenario, levels []scenario.Level, opts Options) ([]Result, error) {
	scenarios := make([]*scenario.Scenario, len(levels))
	for i, level := range levels {
		var err error
		if scenarios[i], err = s.At(level); err != nil {
			return nil, err
		}
	}
	j, err := newJob(ctx, scenarios[0], opts)
	if err != nil {
		return nil, err
	}
	results, err := j.evaluateWithUsage(scenarios)
	for i := range results {
		if level := levels[i]; level.Percent {
			results[i].Percent = &level.Amount
		}
	}
	return results, err
}

// evaluateWithUsage is evaluate, and then gives the results their usage.
func (j *job) evaluateWithUsage(scenarios []*scenario.Scenario) ([]Result, error) {
	results, err := j.within(j.beforeUsage(scenarios[0], j.limits)).evaluate(scenarios)
	if len(results) == 0 {
		return nil, err
	}
	limits := j.forUsage(results[0])
	for i := range results {
		j.addUsage(&results[i], scenarios[i], limits.Share(1/float64(len(results)-i)))
	}
	return results, err
}

// evaluate returns the results of some scenarios that differ only in their demands.
func (j *job) evaluate(scenarios []*scenario.Scenario) ([]Result, error) {
	m, err := j.overTime(scenarios[0])
	switch {
	case m != nil && m.SeasonsApart(): // whichever method serves one season will do
		return j.bySeason(scenarios)
	case err != nil:
		return nil, err
	}
	results, err := j.within(j.beforeBreakdown(scenarios[0], j.limits)).resultsOf(scenarios, m)
	for i := range results {
		j.breakDown(&results[i], scenarios[i], j.limits.Share(1/float64(len(results)-i)))
	}
	return results, err
}

// independentLevels returns the results of scenarios whose days are independent draws.
func (j *job) independentLevels(scenarios []*scenario.Scenario) (results []Result, err error) {
	resultOf := make([]func(work.Answer) Result, len(scenarios))
	forMeans := j.limits.Share(meansShare)
	for i, at := range scenarios {
		if i > 0 && j.aim.means && j.limits.Stopped() {
			resultOf[i] = func(a work.Answer) Result { return j.withoutMeans(at, a) }
		} else if resultOf[i], err = j.findMeans(at, forMeans.Share(1/float64(len(scenarios)-i))); err != nil {
			return nil, err
		}
	}
	answers := j.sweepLevels(scenarios)
	if answers == nil {
		if answers, err = j.eachLevel(scenarios); err != nil {
			return nil, err
		}
	}
	results = make([]Result, len(scenarios))
	for i, answer := range answers {
		results[i] = resultOf[i](answer)
	}
	return results, nil
}

// eachLevel gives each scenario an equal share of the work. Most need far less, and what they leave
// goes to a second try at those that ran out.
func (j *job) eachLevel(scenarios []*scenario.Scenario) ([]work.Answer, error) {
	answers := make([]work.Answer, len(scenarios))
	had := make([]time.Duration, len(scenarios))
	first := firstAlike(scenarios)
	var short []int
	for i, s := range scenarios {
		if first[i] < i {
			continue
		}
		if i > 0 && j.limits.Stopped() { // even compiling a level takes time
			answers[i] = work.Unknown(work.ErrTime)
			continue
		}
		limits := j.limits.Share(1 / float64(len(scenarios)-i))
		had[i] = limits.Left()
		var err error
		if answers[i], err = j.Answer(s, model.Options{}, limits); err != nil {
			return nil, err
		}
		if errors.Is(answers[i].Short, work.ErrWork) {
			short = append(short, i)
		}
	}
	const worthRetrying = 1.5
	for n, i := range short {
		limits := j.limits.Share(1 / float64(len(short)-n))
		if !limits.Over() && limits.Left().Seconds() > worthRetrying*had[i].Seconds() {
			again, _ := j.Answer(scenarios[i], model.Options{}, limits) // it had no error before
			answers[i] = limits.Stamp(work.Narrower(answers[i], again))
		}
	}
	for i := range answers {
		answers[i] = answers[first[i]]
	}
	return answers, nil
}

// firstAlike returns, for each level's scenario, the first that has the same demands. Percentages may
// round to the same whole units.
func firstAlike(scenarios []*scenario.Scenario) []int {
	first := make([]int, len(scenarios))
	totals := make([]scenario.Amount, len(scenarios))
	for i, s := range scenarios {
		totals[i] = s.TotalDemand()
		if s.DemandVaries() { // their means do not tell them apart
			first[i] = i
		}
		for totals[first[i]] != totals[i] || !slices.Equal(scenarios[first[i]].Demand, s.Demand) {
			first[i]++
		}
	}
	return first
}

// sweepLevels returns the exact answers for scenarios that differ only in the demand of their one
// sink, or nil if one sweep cannot give them.
func (j *job) sweepLevels(scenarios []*scenario.Scenario) []work.Answer {
	highest := slices.MaxFunc(
		scenarios,
		func(a, b *scenario.Scenario) int { return a.TotalDemand().Cmp(b.TotalDemand()) },
	)
	if len(scenarios) < 2 || len(highest.Demand) != 1 || j.Method != solve.Auto && j.Method != diagram.Name {
		return nil
	}
	m, err := j.Compile(highest, model.Options{})
	if err != nil || !m.Plain || len(m.Events) > 0 {
		return nil
	}
	// Levels of 0, and levels beyond the best case, need no place in the tables.
	n := m.Network()
	top := n.TopFlow(m.Demand())
	low, high := max(1, top), int64(1)
	demands := make([]int64, len(scenarios))
	for i, s := range scenarios {
		demands[i] = m.Flow(s.TotalDemand())
		if demands[i] > 0 && demands[i] <= top {
			low = min(low, demands[i])
			high = max(high, demands[i])
		}
	}
	// Where an interval will do, a large sweep is not worth its time.
	const smallLayer = 1 << 14
	budget := 0
	if j.limits.Precision > 0 {
		budget = smallLayer
	}
	limits := j.limits.Share(0.5)
	if j.Method == solve.Auto {
		limits = solve.Patient(limits)
	}
	flows, err := diagram.Flows(n, min(low, high), high, budget, limits)
	if err != nil {
		return nil
	}
	answers := make([]work.Answer, len(demands))
	for i, demand := range demands {
		answers[i] = diagram.AtLeast(flows, demand)
	}
	return answers
}
