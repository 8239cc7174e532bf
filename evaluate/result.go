package evaluate

import "github.com/surelane/surelane/scenario"

// A Kind says how far a figure can be trusted.
type Kind string

// The kinds of figure, from the most to the least certain.
const (
	Exact     Kind = "exact"     // right but for floating-point rounding
	Bounded   Kind = "bounded"   // the interval certainly holds the true value
	Estimated Kind = "estimated" // the interval is a 95% confidence interval
)

// A Stop says why a piece of work ended.
type Stop string

// The reasons to end. Whichever it is, the figures and their intervals are valid.
const (
	Finished    Stop = "finished"     // exact, or as precise as was asked
	OutOfWork   Stop = "work_limit"   // the counted work ran out, as it will on every run; more would narrow the interval
	OutOfTime   Stop = "time_limit"   // the clock stopped the work, so another run may give another figure
	OutOfMemory Stop = "memory_limit" // more memory would narrow the interval
	Undecided   Stop = "undecided"    // some capacity states were too hard to decide or to reach, and widen the interval
	Interrupted Stop = "interrupted"  // the context was cancelled
)

// A Result is the reliability of one network at one demand.
type Result struct {
	// Demand is the total over all sinks and commodities, or the mean of a random demand.
	Demand scenario.Amount `json:"demand"`
	// Percent is set where the level was asked for in percent of the scenario's demands.
	Percent *scenario.Amount `json:"percent,omitempty"`
	// Risk is set where one was asked for: the chances of failure, in percent of the scenario's.
	Risk *scenario.Amount `json:"risk,omitempty"`

	// Reliability is the probability of meeting the demand; between bounds, it is their middle.
	Reliability float64 `json:"reliability"`
	// Unreliability is summed on its own, so it keeps its digits where Reliability rounds to 1.
	Unreliability float64 `json:"unreliability"`
	// Lower and Upper enclose Reliability. They equal it when it is exact.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	// UnreliabilityLower and UnreliabilityUpper enclose Unreliability in the same way.
	UnreliabilityLower float64 `json:"unreliability_lower"`
	UnreliabilityUpper float64 `json:"unreliability_upper"`

	// Kind and Method are those of the reliability. Stop is for all the figures.
	Kind   Kind   `json:"kind"`
	Method Method `json:"method"` // the one that gave the figure, never Auto
	Stop   Stop   `json:"stop"`
	// Samples counts the capacity states drawn for an estimate.
	Samples int64 `json:"samples,omitempty"`

	// FillRate is the mean delivered over the mean demand, and ExpectedShortfall the mean of what goes
	// unmet, in the scenario's unit. They are set under the objectives ByFill and ByCost.
	FillRate          *Figure `json:"fill_rate,omitempty"`
	ExpectedShortfall *Figure `json:"expected_shortfall,omitempty"`
	// OnTimeRate is the mean that arrives on time over the mean demand. It is set with those, if a route may be late.
	OnTimeRate *Figure `json:"on_time_rate,omitempty"`
	// The costs are set under ByCost, and LateCost only if a route may be late. All are sums over the scenario's years,
	// discounted to today. TotalCost is the others and the build costs of the candidates added.
	TotalCost     *Figure `json:"total_cost,omitempty"`
	FixedCost     *Figure `json:"fixed_cost,omitempty"`
	TransportCost *Figure `json:"transport_cost,omitempty"`
	ShortageCost  *Figure `json:"shortage_cost,omitempty"`
	LateCost      *Figure `json:"late_cost,omitempty"`

	// Modes and Carriers are set under ByCost if any route names one, and Spot if any is of the spot market. Usage is set
	// with them, or if the options ask for it. Of a search's plans, only today's network and the best have any of these.
	Modes    *Uses  `json:"modes,omitempty"`
	Carriers *Uses  `json:"carriers,omitempty"`
	Spot     *Spot  `json:"spot,omitempty"`
	Usage    *Usage `json:"usage,omitempty"`

	// Shortages is set where the order of the periods is known: under a history, stock or outage lengths.
	// For a search's plans it is left out where it would take runs of its own.
	Shortages *Shortages `json:"shortages,omitempty"`
	// Record is set under a history, unless the work ran out before every period had come round.
	Record *Record `json:"record,omitempty"`

	// Seasons is set if the scenario has any. Commodities is set for a scenario with those, under ByFill and ByCost.
	// Either is left out if no work was left for it.
	Seasons     *Seasons     `json:"seasons,omitempty"`
	Commodities *Commodities `json:"commodities,omitempty"`
}

// A Figure is a number with its interval. Lower and Upper equal Value when it is exact.
type Figure struct {
	Value float64 `json:"value"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
	Kind  Kind    `json:"kind"`
}

// An Explanation says what holds a network back.
type Explanation struct {
	Result Result `json:"result"`
	// Components lists the routes, limited nodes and stations, largest GainIfSure first, or by their Stakes if they have any.
	// Under ByCost, those are first that would save the most, and then those whose closure would cost the most.
	Components []Importance `json:"importance"`
	// Bottlenecks lists the likeliest ones that were found, likeliest first.
	Bottlenecks []Bottleneck `json:"bottlenecks"`
	// Flow is the distribution of deliverable flow, by ascending amount. With several sinks or
	// commodities it is the total, none taking more than its demand or the mean of that. Where flow moves in whole
	// units, it ends at the demand.
	Flow []FlowLevel `json:"flow"`
	// ExpectedShortfall is the mean of the demand that goes unmet, in the scenario's unit.
	ExpectedShortfall Figure `json:"expected_shortfall"`
	// Guarantees gives the largest demand met with a reliability of 90, 95 and 99%.
	Guarantees []Guarantee `json:"guarantees"`
	// Sinks gives, where there are several, each one's reliability if it alone were served.
	Sinks []SinkResult `json:"sinks,omitempty"`
	// Shortfalls says, where there are several commodities, which lacks what at each sink, largest first.
	Shortfalls []Shortfall `json:"shortfalls,omitempty"`
	// Events lists the scenario's events, costliest first.
	Events []EventCost `json:"events,omitempty"`
	// Closures is nil for a rework line.
	Closures *Closures `json:"closures,omitempty"`
	// Stop is Interrupted if the context was cancelled, and some of the lists may then be empty.
	// It is OutOfTime if the clock changed any figure, and else OutOfWork if more work would add to some.
	Stop Stop `json:"stop"`
}

// An Importance says how much the reliability depends on one route, node or station.
type Importance struct {
	ID   string `json:"id"`
	Type string `json:"type"` // "route", "node" or "station"
	// GainIfSure is the gain if it always had its largest capacity.
	GainIfSure Figure `json:"gain_if_sure"`
	// GainPerUnit is the gain if each of its capacity states were one unit larger.
	GainPerUnit Figure `json:"gain_per_unit"`
	// LossIfClosed is the loss if it carried nothing.
	LossIfClosed Figure `json:"loss_if_closed"`
	// Stakes is set under ByFill and ByCost, as far as the work went.
	Stakes *Stakes `json:"stakes,omitempty"`
}

// Stakes are the what-ifs of an [Importance] by the objective: in fill rate, or in money a year.
type Stakes struct {
	GainIfSure   Figure `json:"gain_if_sure"`
	GainPerUnit  Figure `json:"gain_per_unit"`
	LossIfClosed Figure `json:"loss_if_closed"`
}

// A Bottleneck is a set of routes and nodes whose capacity together can fall below what must pass them.
// One with neither stands for too little supply, or for a sink that no route leads to.
type Bottleneck struct {
	Routes []string `json:"routes"`
	Nodes  []string `json:"nodes"` // limited nodes and stations
	// Probability is the chance that this one cut falls short, on a day without events. With several
	// commodities or limits, it is the chance of failing with all other routes and nodes at their best.
	Probability Figure `json:"probability"`
}

// A FlowLevel is one step of the distribution of deliverable flow.
type FlowLevel struct {
	Amount scenario.Amount `json:"amount"`
	// AtLeast is the probability that this much or more can be delivered.
	AtLeast Figure `json:"at_least"`
}

// A Guarantee is the largest demand that is met with a given reliability.
type Guarantee struct {
	Reliability float64         `json:"reliability"`
	Demand      scenario.Amount `json:"demand"`
	// Percent is the same demand in whole percent, where there are several sinks or commodities.
	Percent *scenario.Amount `json:"percent,omitempty"`
	// Kind is Exact if no larger demand qualifies. Otherwise Demand is the largest whose whole
	// interval reaches the reliability.
	Kind Kind `json:"kind"`
}

// A SinkResult is the reliability of one sink among several.
type SinkResult struct {
	Sink string `json:"sink"`
	Result
}

// An EventCost says what one event costs in reliability.
type EventCost struct {
	ID          string  `json:"id"`
	Probability float64 `json:"probability"`
	// Cost is the gain in reliability if the event never occurred.
	Cost Figure `json:"cost"`
	// IfItOccurs is the reliability given that it does.
	IfItOccurs Figure `json:"if_it_occurs"`
	// ShortWhileItLasts is how much more goes unmet for each period of it, under ByFill and ByCost. CostWhileItLasts is
	// how much more such a period costs, and YearlyCost what the event costs in an average year, under ByCost.
	ShortWhileItLasts *Figure `json:"short_while_it_lasts,omitempty"`
	CostWhileItLasts  *Figure `json:"cost_while_it_lasts,omitempty"`
	YearlyCost        *Figure `json:"yearly_cost,omitempty"`
}

// Vectors lists the capacity vectors on the boundary between success and failure.
type Vectors struct {
	// Method is Cuts for the largest vectors that fail, or Paths for the smallest that succeed.
	Method Method `json:"method"`
	// Components names the columns. A joint capacity has one for each commodity, as "route:commodity".
	Components []string            `json:"components"`
	Vectors    [][]scenario.Amount `json:"vectors"`
	// Flows holds, for Paths, a flow that achieves each vector.
	Flows [][]Shipment `json:"flows,omitempty"`
}

// A Shipment is an amount of one commodity on one path from a source to a sink.
type Shipment struct {
	Commodity string          `json:"commodity,omitempty"`
	Amount    scenario.Amount `json:"amount"`
	Routes    []string        `json:"routes"` // in the order travelled; the stations, for a line
}
