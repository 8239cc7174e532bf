package optimize

import (
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// A Stop says why a search ended.
type Stop string

// The reasons for a search to end.
const (
	Finished       Stop = "finished"    // every plan was scored or ruled out, or the first is as good as any can be
	Stalled        Stop = "stalled"     // the genetic search found nothing better for a long while
	LastGeneration Stop = "generations" // the genetic search ran as many generations as were asked
	OutOfWork      Stop = "work_limit"  // the counted work was done; the answer is the same on every run
	OutOfTime      Stop = "time_limit"  // the clock ended a step, and another run may give another answer
	Interrupted    Stop = "interrupted" // the context was cancelled; the plans are the best found until then
)

// An Order says how the plans of a Ranking are arranged.
type Order string

// The arrangements of a Ranking.
const (
	ByReliability Order = "reliability" // one list, most reliable first
	ByFillRate    Order = "fill_rate"   // one list, highest fill rate first
	ByTotalCost   Order = "total_cost"  // one list, lowest total cost first; with a target, of those that reach it
	BySize        Order = "size"        // one such list for each size, smallest size first; each has its own ranks
	ByCost        Order = "cost"        // the plans that reach the target, cheapest first
	ByFrontier    Order = "pareto"      // the best plan at each cost, cheapest first, each better than the last
)

// A Plan is a set of candidates, with the reliability of the network that has them.
type Plan struct {
	Rank int `json:"rank"`
	// Add holds the ids of the candidates, in file order. It is empty for the plan to add nothing.
	Add       []string        `json:"add"`
	BuildCost scenario.Amount `json:"build_cost"`
	evaluate.Result
	// Gain is the reliability above the baseline's, and GainLower and GainUpper enclose it.
	Gain      float64       `json:"gain"`
	GainLower float64       `json:"gain_lower"`
	GainUpper float64       `json:"gain_upper"`
	GainKind  evaluate.Kind `json:"gain_kind"`
	// TooCloseToCall marks a plan whose figure is not exact and cannot be told apart from that of
	// the first plan in its list.
	TooCloseToCall bool `json:"too_close_to_call,omitempty"`
	// GainPerCost is, on a frontier, the gain over the plan before for each extra unit of build
	// cost, or for each extra route where candidates have no costs.
	GainPerCost *float64 `json:"gain_per_cost,omitempty"`
	// FirstYearCost, if the plan raises any fixed cost, is its build cost and that rise: what a budget counts.
	FirstYearCost *float64 `json:"first_year_cost,omitempty"`
	// FillGain is, where the objective is the fill rate, that above the baseline's.
	FillGain *evaluate.Figure `json:"fill_gain,omitempty"`
	// Saving is, where the objective is the cost, the baseline's total cost less the plan's. PaybackYears
	// is the build cost over the yearly saving, undiscounted, if there is such a saving.
	Saving       *evaluate.Figure `json:"saving,omitempty"`
	PaybackYears *float64         `json:"payback_years,omitempty"`
}

// A Ranking is the outcome of a search.
type Ranking struct {
	// Baseline is the reliability with no candidate added.
	Baseline evaluate.Result `json:"baseline"`
	Search   Search          `json:"search"` // the one that ran, never Auto
	// ProvenOptimal says that no plan within the limits beats the first of each list.
	ProvenOptimal bool   `json:"proven_optimal"`
	Plans         []Plan `json:"plans"` // at least one
	Order         Order  `json:"order"`
	Stop          Stop   `json:"stop"`
	// Scored counts the plans that were scored; a search rules out others without scoring them.
	Scored int64 `json:"plans_scored"`
	// Budget and Target repeat the options.
	Budget *scenario.Amount `json:"budget,omitempty"`
	Target float64          `json:"target,omitempty"`
	// TargetMissed says that no plan found reaches the target with its whole interval. Plans then
	// holds the most reliable ones.
	TargetMissed bool `json:"target_missed,omitempty"`
	// TargetUnreachable says that, for certain, no plan within the limits reaches it.
	TargetUnreachable bool `json:"target_unreachable,omitempty"`
	// BestPossible is a number that no plan within the limits can beat, for certain: a total cost if
	// that is the objective, else a build cost if there is a target, and else a reliability or fill rate.
	// It is nil where none is known, or the target is unreachable.
	BestPossible *float64 `json:"best_possible,omitempty"`
	// EstimatedBound is, where the total cost comes from sampled days, one that no plan within the limits is below
	// with 95% confidence. It is at least BestPossible.
	EstimatedBound *float64 `json:"estimated_bound,omitempty"`
	// Obstacle, if set, keeps every plan from meeting the demand, whatever the limits.
	Obstacle *Obstacle `json:"obstacle,omitempty"`
	// LeastBuildCost, if set, is above the budget, and no plan that costs less can meet the demand on any day.
	LeastBuildCost *float64 `json:"least_build_cost,omitempty"`

	// Objective is what the plans are ranked by, if not the reliability.
	Objective evaluate.Objective `json:"objective,omitempty"`
	// Contributions has a row for each candidate of the best plan, largest loss first, and Sinks one for
	// each sink if there are several. A frontier and the levels of a study have neither.
	Contributions []Contribution `json:"contributions,omitempty"`
	Sinks         []SinkChange   `json:"sinks,omitempty"`
	// Cheaper, if set, is a part of the best plan that costs much less and has nearly all of its gain.
	Cheaper *Plan `json:"cheaper,omitempty"`
	// BestValue, if set, costs at least a tenth less than the best plan, and has 98% of its gain or cannot be told from it.
	BestValue *Plan `json:"best_value,omitempty"`
	// Risk is set for a level of a sweep of risks, in percent.
	Risk *scenario.Amount `json:"risk,omitempty"`
	// InternalError is set if the search failed one of its own checks: a plan broke the rules or beat a bound.
	// The plans shown and their figures are valid, but the ranking proves nothing. Please report it.
	InternalError string `json:"internal_error,omitempty"`
}

// A Contribution says what one candidate does for a plan.
type Contribution struct {
	ID        string          `json:"id"`
	BuildCost scenario.Amount `json:"build_cost"`
	// Loss is what the plan would lose without it, by the objective: reliability, fill rate or saving.
	Loss evaluate.Figure `json:"loss"`
	// TakesWith names the plan's candidates that need it, and would go with it.
	TakesWith []string `json:"takes_with,omitempty"`
}

// A SinkChange is the reliability of one sink, if it alone were served, without and with a plan.
type SinkChange struct {
	Sink   string          `json:"sink"`
	Before evaluate.Result `json:"before"`
	After  evaluate.Result `json:"after"`
}

// An Obstacle is some sources, routes and nodes through which too little can pass, even on their best
// day and with every candidate. With none of those, no route leads to the sinks.
type Obstacle struct {
	Sources []string `json:"sources"`
	Routes  []string `json:"routes"` // candidates too
	Nodes   []string `json:"nodes"`
	// Sinks are those that depend on it. They need Demand, at the least, and can get Capacity at the most.
	Sinks    []string        `json:"sinks"`
	Demand   scenario.Amount `json:"demand"`
	Capacity scenario.Amount `json:"capacity"`
	Short    scenario.Amount `json:"short"`
}

// Best returns the plan to recommend: the cheapest that reaches the target if there is one, else
// the best by the objective. It returns false if the ranking has no plans.
func (r *Ranking) Best() (Plan, bool) {
	if len(r.Plans) == 0 {
		return Plan{}, false
	}
	best := r.Plans[0]
	objective, _ := objectiveOf(r.Objective)
	for _, p := range r.Plans[1:] {
		if (r.Order == ByFrontier || r.Order == BySize && p.Rank == 1) &&
			objective.compare(&p.Result, &best.Result) > 0 {
			best = p
		}
	}
	return best, true
}

// A Study is the outcome of the same search at several demand levels, or risks, or both.
type Study struct {
	Levels []StudyLevel `json:"levels"` // in the order asked
	// Comparison has a row for each level's best plan and for the plan of least regret, which comes first.
	Comparison []PlanAcrossLevels `json:"comparison"`
	// LeastRegretProven says that no plan within the limits has less regret than Comparison's first.
	LeastRegretProven bool `json:"least_regret_proven"`
	// SteepestFall is the step between neighbouring levels over which today's reliability falls most.
	SteepestFall *Fall `json:"steepest_fall,omitempty"`
	// Changes lists the steps at which the best plan stops being best.
	Changes []Step `json:"changes"`
	// Picks says how often each candidate is in a level's best plan, most often first.
	Picks []Pick `json:"picks"`
	// Stop is Interrupted if the context was cancelled; Levels may then lack the last ones.
	Stop Stop `json:"stop"`
}

// A StudyLevel is the ranking at one demand level.
type StudyLevel struct {
	Demand  scenario.Amount  `json:"demand"`
	Percent *scenario.Amount `json:"percent,omitempty"`
	Ranking
}

// A PlanAcrossLevels is one plan's reliability at every level of a study.
type PlanAcrossLevels struct {
	Add       []string          `json:"add"`
	BuildCost scenario.Amount   `json:"build_cost"`
	Results   []evaluate.Result `json:"results"` // one for each of the study's Levels
	// WorstRegret is the most by which it falls behind a level's best plan.
	WorstRegret evaluate.Figure `json:"worst_regret"`
}

// A Step goes from one of a study's Levels to the next higher one, in demand or in risk. From and To index Levels.
type Step struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// A Fall is the reliability lost over a step.
type Fall struct {
	Step
	Loss evaluate.Figure `json:"loss"`
}

// A Pick counts the levels whose best plan holds a candidate, and raises the reliability.
type Pick struct {
	ID     string `json:"id"`
	Levels int    `json:"levels"`
}
