package findings

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

// Options say what a report is to hold.
type Options struct {
	// Search is for the recommendation. Its time limit and its work are for the whole report. Without
	// them, each step does a fixed amount of work.
	Search optimize.Options
	// Ranking, if set, is the outcome of that search, which is then not run again.
	Ranking *optimize.Ranking
	// Curve gives the demands at which to compare before and after. Nil takes some around the scenario's.
	Curve []scenario.Level
	// Progress, if set, is told the step that is under way and the share of all the work that is done.
	Progress func(step string, done float64)
}

// A step is one part of the work, with its share of a time limit.
type step struct {
	name  string
	share float64
	usual time.Duration // its work where no limit is given; zero for what it does as a command of its own
	run   func(context.Context, optimize.Options) error
}

// The steps that fill the appendix get less work than the search, since nobody decides on their last digits.
const (
	curveWork    = 3 * time.Second
	frontierWork = 8 * time.Second
	meansWork    = 4 * time.Second
)

type gatherer struct {
	results.Findings
	scenario *scenario.Scenario
	curve    []scenario.Level
}

// Gather does the work. A scenario without candidates gets no search. If ctx is cancelled, the
// findings hold what was reached.
func Gather(ctx context.Context, s *scenario.Scenario, opts Options) (results.Findings, error) {
	g := &gatherer{Findings: results.Findings{Ranking: opts.Ranking}, scenario: s, curve: opts.Curve}
	if g.curve == nil {
		g.curve = around(s)
	}
	for _, level := range g.curve { // refuse now, not after the search
		if _, err := s.At(level); err != nil {
			return g.Findings, err
		}
	}
	steps := []step{{"finding the weak points", 0.2, 0, g.explain}, {"varying the demand", 0.1, curveWork, g.before}}
	o := opts.Search
	if len(s.Candidates) > 0 || o.Budget != nil || o.Target > 0 || o.MinAdd+o.MaxAdd > 0 || len(o.Evaluate.With) > 0 {
		steps = append(
			steps,
			step{"varying the budget", 0.2, frontierWork, g.frontier},
			step{"varying the demand for the plan", 0.1, curveWork, g.after},
		)
		if hasAlternatives(s) && len(o.Evaluate.With) == 0 {
			steps = append(steps, step{"comparing the options", 0.2, 0, g.alternatives})
		}
		if g.Ranking == nil {
			steps = append([]step{{"searching", 0.4, 0, g.rank}}, steps...)
		}
	}
	if opts.Search.Evaluate.Objective != evaluate.ByCost {
		steps = append(steps, step{"counting units and money", 0.1, meansWork, g.means})
	}
	total, done := 0.0, 0.0
	for _, st := range steps {
		total += st.share
	}
	start, limit := time.Now(), opts.Search.Evaluate.TimeLimit
	allowed := cmp.Or(opts.Search.Evaluate.Work, work.For(limit))
	for _, st := range steps {
		o := opts.Search
		o.Evaluate.Work = cmp.Or(part(allowed, st.share/total), st.usual)
		if limit > 0 { // a step gets the time that earlier ones have left, and makes up for their delays
			o.Evaluate.TimeLimit = part(max(1, limit-time.Since(start)), st.share/(total-done))
		}
		if opts.Progress != nil {
			tell := func(own float64) { opts.Progress(st.name, (done+own*st.share)/total) }
			o.Progress = func(p optimize.Progress) { tell(p.Done) }
			o.Evaluate.Progress = func(p evaluate.Progress) { tell(p.Done) }
			tell(0)
		}
		if err := st.run(ctx, o); err != nil {
			return g.Findings, err
		}
		done += st.share
		if ctx.Err() != nil {
			g.Interrupted = true
			break
		}
	}
	g.agree()
	return g.Findings, nil
}

// part returns a share of a limit, which is zero only if the limit is.
func part(limit time.Duration, share float64) time.Duration {
	return max(time.Duration(float64(limit)*share), min(1, limit))
}

func (g *gatherer) rank(ctx context.Context, o optimize.Options) (err error) {
	o.Evaluate.Usage = true
	g.Ranking, err = optimize.Rank(ctx, g.scenario, o)
	return err
}

func (g *gatherer) explain(ctx context.Context, o optimize.Options) (err error) {
	o.Evaluate.With = nil
	g.Explanation, err = evaluate.Explain(ctx, g.scenario, o.Evaluate)
	return err
}

// means works out the fill rate, and the costs if a shortage has one, for today and for the plan.
func (g *gatherer) means(ctx context.Context, o optimize.Options) error {
	opts, s := o.Evaluate, g.scenario
	objective := evaluate.ByFill
	if len(s.Line) == 0 && s.HasShortageCost() {
		objective = evaluate.ByCost
	}
	if objective == opts.Objective {
		return nil
	}
	opts.Objective, opts.With, opts.Usage = objective, nil, true
	opts.TimeLimit, opts.Work = part(opts.TimeLimit, 0.5), part(opts.Work, 0.5)
	today, err := evaluate.Reliability(ctx, s, opts)
	g.Today = &today
	if err != nil || g.Ranking == nil {
		return err
	}
	if best, ok := g.Ranking.Best(); ok && len(best.Add) > 0 {
		opts.With = best.Add
		later, err := evaluate.Reliability(ctx, s, opts)
		g.WithPlan = &later
		return err
	}
	return nil
}

func (g *gatherer) before(ctx context.Context, o optimize.Options) (err error) {
	o.Evaluate.With = nil
	g.Before, err = evaluate.Levels(ctx, g.scenario, g.curve, o.Evaluate)
	return err
}

func (g *gatherer) after(ctx context.Context, o optimize.Options) (err error) {
	if best, ok := g.Ranking.Best(); ok && len(best.Add) > 0 {
		o.Evaluate.With = best.Add
		g.After, err = evaluate.Levels(ctx, g.scenario, g.curve, o.Evaluate)
	}
	return err
}

// frontier looks somewhat beyond the recommended plan, since a meeting will ask what more would buy.
func (g *gatherer) frontier(ctx context.Context, o optimize.Options) (err error) {
	best, ok := g.Ranking.Best()
	if !ok || g.Ranking.Order == optimize.ByFrontier {
		return nil
	}
	asked := o
	asked.Evaluate.Usage = true
	o.Start = append([][]string{best.Add}, o.Start...)
	o.Pareto = true
	o.Target = 0
	o.MinAdd = 0
	o.MaxAdd = len(best.Add) + 2
	o.Budget = nil
	cost := best.BuildCost
	if best.FirstYearCost != nil { // which is what a budget counts
		cost = scenario.Whole(int64(math.Ceil(*best.FirstYearCost)))
	}
	if !cost.IsZero() {
		reach, _ := scenario.ParseAmount("1.5")
		o.MaxAdd, o.Budget = 0, new(cost.Mul(reach))
	}
	if g.Frontier, err = optimize.Rank(ctx, g.scenario, o); err != nil || g.Ranking.ProvenOptimal {
		return err
	}
	asked.Start = [][]string{best.Add}
	for _, p := range g.Frontier.Plans {
		if beats(p, best, asked) {
			asked.Start = append(asked.Start, p.Add)
		}
	}
	if len(asked.Start) > 1 && ctx.Err() == nil { // the report must not show a better plan than it recommends
		g.Ranking, err = optimize.Rank(ctx, g.scenario, asked)
	}
	return err
}

// beats reports whether a plan keeps to the limits of a search, and clearly does better than its best.
func beats(p, best optimize.Plan, o optimize.Options) bool {
	price := func(p optimize.Plan) float64 { return *cmp.Or(p.FirstYearCost, new(p.BuildCost.Float())) }
	figure := p.Lower
	if o.Evaluate.Objective == evaluate.ByFill {
		figure = p.FillRate.Lower
	}
	isSized := o.Budget == nil && o.Target == 0 && o.Evaluate.Objective != evaluate.ByCost
	switch {
	case o.Budget != nil && price(p) > o.Budget.Float(), figure < o.Target, len(p.Add) < o.MinAdd,
		(o.MaxAdd > 0 || isSized) && len(p.Add) > max(o.MaxAdd, len(best.Add)):
		return false
	case o.Target > 0 && o.Evaluate.Objective != evaluate.ByCost:
		return price(p) < price(best)
	case p.TotalCost != nil:
		return p.TotalCost.Upper < best.TotalCost.Lower
	}
	return p.Lead().Lower > best.Lead().Upper
}

// around returns levels from about half the scenario's demand to half as much again. They are whole
// amounts where the demand is one, and else percentages.
func around(s *scenario.Scenario) []scenario.Level {
	demand, step, percent := int64(100), int64(10), true
	total := s.TotalDemand()
	if len(s.Demand) == 1 && len(s.Commodities)+len(s.Seasons) == 0 && !recordsDemand(s) && total.Decimals() == 0 {
		demand, _ = total.Scaled(0)
		step = max(int64(math.Round(float64(demand)/10)), 1)
		percent = false
	}
	reach := min(max(demand/step/2, 2), 5)
	var levels []scenario.Level
	for k := -reach; k <= reach; k++ {
		if level := demand + k*step; level > 0 || k == 0 {
			levels = append(levels, scenario.Level{Amount: scenario.Whole(level), Percent: percent})
		}
	}
	return levels
}

func recordsDemand(s *scenario.Scenario) bool { return s.History != nil && len(s.History.Demands) > 0 }
