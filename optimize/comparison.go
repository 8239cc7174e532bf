package optimize

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/scenario"
)

// A levelBest is the best plan at a level.
type levelBest struct {
	At   level
	Plan rules.Plan
	// Hopeless says that, for certain, no plan has any chance there, and Sampled that the plan's figure is an estimate.
	Hopeless, Sampled bool
	Proven            bool // to be the best
}

func newLevelBest(at level, p rules.Plan, found *StudyLevel) levelBest {
	best, _ := found.Best()
	return levelBest{
		at,
		p,
		found.Objective == "" && found.ProvenOptimal && best.Upper == 0,
		best.Lead().Kind == evaluate.Estimated,
		found.ProvenOptimal,
	}
}

// A comparison fills in all of a study that concerns more than one level.
type comparison struct {
	*Study
	scenario *scenario.Scenario
	opts     Options
	each     time.Duration // the work of a level
	progress *reporter
	bests    []levelBest  // by level
	plans    []rules.Plan // by row
}

// row returns the row of a plan, and adds one if need be.
func (c *comparison) row(p rules.Plan) int {
	i := slices.IndexFunc(c.plans, func(q rules.Plan) bool { return slices.Equal(p, q) })
	if i < 0 {
		i = len(c.plans)
		c.plans = append(c.plans, p)
	}
	return i
}

// steps returns those from each level to that of the next higher demand at the same risk, and then those to the next
// higher risk at the same demand.
func (c *comparison) steps() []Step {
	byDemand := func(a, b int) int { return c.Levels[a].Demand.Cmp(c.Levels[b].Demand) }
	byRisk := func(a, b int) int {
		var none scenario.Amount
		return cmp.Or(c.Levels[a].Risk, &none).Cmp(*cmp.Or(c.Levels[b].Risk, &none))
	}
	return append(stepsAlong(len(c.Levels), byDemand, byRisk), stepsAlong(len(c.Levels), byRisk, byDemand)...)
}

// stepsAlong returns the steps by which one order rises among levels that tie in another.
func stepsAlong(levels int, rises, stays func(a, b int) int) (steps []Step) {
	rising := make([]int, levels)
	for i := range rising {
		rising[i] = i
	}
	slices.SortStableFunc(rising, func(a, b int) int { return cmp.Or(stays(a, b), rises(a, b)) })
	for k := 1; k < len(rising); k++ {
		from, to := rising[k-1], rising[k]
		if stays(from, to) == 0 && rises(from, to) != 0 {
			steps = append(steps, Step{from, to})
		}
	}
	return steps
}

func (c *comparison) compare(ctx context.Context) error {
	steps := c.steps()
	for _, step := range steps {
		if loss := loss(c.Levels[step.From].Baseline, c.Levels[step.To].Baseline); loss.Value > 0 &&
			(c.SteepestFall == nil || loss.Value > c.SteepestFall.Loss.Value) {
			c.SteepestFall = &Fall{step, loss}
		}
	}
	if len(c.bests) == 0 {
		return nil
	}
	allowed, err := newRules(c.scenario, c.opts)
	if err != nil {
		return err
	}
	for l, b := range c.bests {
		if !b.Hopeless || l == len(c.bests)-1 && c.plans == nil {
			c.row(b.Plan)
		}
	}
	defer c.countPicks(allowed) // by then, a level may have taken another's plan
	if interrupted(ctx) {
		return nil
	}
	steady, err := c.findSteady(ctx)
	if err != nil {
		return err
	}
	first := c.row(steady.Plan)
	rows, behind, err := c.across(ctx, allowed)
	if err != nil || rows == nil {
		return err
	}
	c.LeastRegretProven = steady.Proven && c.Stop != OutOfTime &&
		!slices.ContainsFunc(c.Levels, func(l StudyLevel) bool { return !l.ProvenOptimal })
	for _, step := range steps {
		// A plan that still ties with the best has not stopped being best, and where none has any chance, none is.
		from, to := c.bests[step.From], c.bests[step.To]
		if !from.Hopeless && !to.Hopeless &&
			(behind[step.To][c.row(from.Plan)].Lower > 0 || c.Levels[step.To].Order == ByCost && allowed.PriceOf(from.Plan) != allowed.PriceOf(to.Plan)) {
			c.Changes = append(c.Changes, step)
		}
	}
	rows[0], rows[first] = rows[first], rows[0]
	byRegret := func(a, b PlanAcrossLevels) int { return cmp.Compare(a.WorstRegret.Value, b.WorstRegret.Value) }
	slices.SortStableFunc(rows[1:], byRegret)
	if !steady.Proven { // the final figures know better than the search
		slices.SortStableFunc(rows, byRegret)
	}
	c.Comparison = rows
	return nil
}

// countPicks counts the candidates of the levels' best plans.
func (c *comparison) countPicks(allowed *rules.Rules) {
	picks := make([]int, len(allowed.Candidates))
	for l, b := range c.bests {
		if best, _ := c.Levels[l].Best(); best.Lead().Upper > 0 { // else it only won a tie among useless plans
			for _, candidate := range b.Plan {
				picks[candidate]++
			}
		}
	}
	for candidate, n := range picks {
		c.Picks = append(c.Picks, Pick{allowed.Candidates[candidate].ID, n})
	}
	slices.SortStableFunc(c.Picks, func(a, b Pick) int { return b.Levels - a.Levels })
}

// findSteady returns the plan of least regret.
func (c *comparison) findSteady(ctx context.Context) (*outcome, error) {
	if len(c.plans) == 1 {
		return &outcome{Plan: c.plans[0], Proven: true}, nil
	}
	ctx, cancel := work.WithShareOfTime(ctx, 0.5)
	defer cancel()
	t := task{
		Kind:    steadyPlan,
		Options: c.opts.spending(work.Part(c.each, regretShare)),
		Plans:   c.plans,
		Bests:   c.bests,
	}
	outcomes, err := spread(ctx, c.scenario, []task{t}, c.opts, c.progress, (1-c.progress.done)/2)
	if err != nil {
		return nil, err
	}
	if outcomes[0].Stop == OutOfTime {
		c.Stop = OutOfTime
	}
	return outcomes[0], nil
}

// across returns the figures of the plans at every level, and how far each is behind the best at each level.
// It returns no rows if it was interrupted.
func (c *comparison) across(
	ctx context.Context,
	allowed *rules.Rules,
) (rows []PlanAcrossLevels, behind [][]evaluate.Figure, err error) {
	var tasks []task
	for l, b := range c.bests {
		if !b.Hopeless && len(c.plans) > 1 {
			tasks = append(
				tasks,
				task{
					Kind:    planFigures,
					Options: c.opts.spending(work.Part(c.each, comparedShare)),
					At:      &c.bests[l].At,
					Plans:   c.plans,
					Bests:   c.bests[l : l+1],
				},
			)
		}
	}
	outcomes, err := spread(ctx, c.scenario, tasks, c.opts, c.progress, 1-c.progress.done)
	if err != nil || slices.Contains(outcomes, nil) {
		return nil, nil, err
	}
	exactly0 := evaluate.Figure{Kind: evaluate.Exact}
	for _, p := range c.plans {
		rows = append(
			rows,
			PlanAcrossLevels{Add: allowed.IDs(p), BuildCost: allowed.BuildCost(p), WorstRegret: exactly0},
		)
	}
	for l, b := range c.bests {
		best, _ := c.Levels[l].Best()
		out := &outcome{
			Results: slices.Repeat([]evaluate.Result{best.Result}, len(rows)),
			Regrets: slices.Repeat([]evaluate.Figure{exactly0}, len(rows)),
		}
		if !b.Hopeless && len(c.plans) > 1 {
			out, outcomes = outcomes[0], outcomes[1:]
			if out.Better != nil {
				best, c.bests[l].Plan = *out.Better, out.Plan
				c.Levels[l].promote(best)
			}
			out.Results[c.row(c.bests[l].Plan)] = best.Result // one quantity gets one figure
		}
		behind = append(behind, out.Regrets)
		if out.Stop == OutOfTime {
			c.Stop = OutOfTime
		}
		for i, result := range out.Results {
			result.Percent, result.Risk = c.Levels[l].Percent, c.Levels[l].Risk
			rows[i].Results = append(rows[i].Results, result)
			rows[i].WorstRegret = larger(rows[i].WorstRegret, out.Regrets[i])
		}
	}
	return rows, behind, nil
}

// compare confirms some plans at one level, where one of them is the best.
func (t task) compare(ctx context.Context, s *scenario.Scenario) (outcome, error) {
	at := slices.IndexFunc(
		t.Plans,
		func(p rules.Plan) bool { return len(t.Bests) == 1 && slices.Equal(p, t.Bests[0].Plan) },
	)
	if at < 0 {
		return outcome{}, errors.New("a comparison lacks its level's best plan")
	}
	ctx, cancel, budget := allow(ctx, t.Options)
	defer cancel()
	r, err := t.Bests[0].newRanker(ctx, s, t.Options, budget)
	if err != nil {
		return outcome{}, err
	}
	ctx, cancel = withGrace(ctx, t.Options)
	defer cancel()
	budget.Reserve(0.5)
	plans := append([]rules.Plan{nil}, t.Plans...)
	results, lead := r.confirm(ctx, r.scoresOf(ctx, plans, budget), budget)
	out, best := outcome{Results: results[1:]}, 1+at
	for i := 1; i < len(plans) && !t.Bests[0].Proven; i++ {
		if r.Allows(plans[i]) && r.outranks(plans[i], plans[best], &results[i], &results[best], lead(i, best)) {
			best = i
			out.Plan, out.Better = plans[i], new(r.newPlan(plans[i], results[i], lead(i, 0), results[0]))
		}
	}
	if slices.ContainsFunc(results, late) {
		out.Stop = OutOfTime
	}
	for i := range t.Plans {
		out.Regrets = append(out.Regrets, lead(best, 1+i))
	}
	return out, nil
}

// newRanker returns a ranker with nothing but a scorer, for plans like the level's best.
func (b levelBest) newRanker(
	ctx context.Context,
	at *scenario.Scenario,
	opts Options,
	budget *work.Budget,
) (*ranker, error) {
	r, err := withRules(at, opts, budget)
	if err != nil {
		return nil, err
	}
	affordable := work.Usual
	r.best.Plan = b.Plan
	if b.Sampled {
		r.best.Kind, affordable = evaluate.Estimated, 0
	}
	return r, r.newScorer(ctx, b.Plan, affordable)
}

// scoresOf returns scores to confirm: guaranteed ones, if the scorer has those and they take little of the work.
func (r *ranker) scoresOf(ctx context.Context, plans []rules.Plan, budget *work.Budget) []evaluate.Score {
	scores := make([]evaluate.Score, len(plans))
	if r.best.Kind != evaluate.Estimated && work.Times(len(plans), r.memory.Effort()) < budget.Left() {
		before := r.memory.Spent()
		found, ok := r.memory.Score(ctx, search.QueriesFor(plans))
		budget.Charge(r.memory.Spent() - before)
		if ok {
			for i := range found {
				scores[i] = found[i].Detail
			}
			return scores
		}
	}
	for i, p := range plans {
		scores[i] = evaluate.Estimate(p, 0, 1)
	}
	return scores
}

func leastCertain(a, b evaluate.Kind) evaluate.Kind {
	if a == evaluate.Estimated || b == evaluate.Exact {
		return a
	}
	return b
}

// loss returns by how much the reliability falls from a to b.
func loss(a, b evaluate.Result) evaluate.Figure {
	return evaluate.Figure{
		Value: b.Unreliability - a.Unreliability, Kind: leastCertain(a.Kind, b.Kind),
		Lower: max(0, b.UnreliabilityLower-a.UnreliabilityUpper), Upper: b.UnreliabilityUpper - a.UnreliabilityLower,
	}
}

// larger returns the figure of the larger of two quantities.
func larger(a, b evaluate.Figure) evaluate.Figure {
	return evaluate.Figure{
		Value: max(a.Value, b.Value),
		Lower: max(a.Lower, b.Lower),
		Upper: max(a.Upper, b.Upper),
		Kind:  leastCertain(a.Kind, b.Kind),
	}
}
