package scenario

// A Scenario is a network, what it must deliver, and the routes that could be added to it.
//
// What it must deliver is given in one of four ways: Sink with Demand, Sinks, Commodities,
// or, for a rework line, Line with Demand.
type Scenario struct {
	Name string
	Unit string // what capacities and demands count, such as "TEU"
	Note string // where the data come from, or what else a reader should know

	// Sources are where flow starts, each with the most that it can supply. With several
	// commodities, a supply counts the units of all of them together.
	Sources []Terminal
	// Sink is where the Demand must arrive.
	Sink string
	// Demand is a distribution in ascending order. A fixed demand is one state of probability 1.
	Demand []State
	// Sinks stand in place of Sink and Demand: each must receive its amount, all at once.
	Sinks []Terminal

	Routes      []Route
	Nodes       []Node // only those that limit flow or have NodeDetails
	Candidates  []Candidate
	Events      []Event
	Commodities []Commodity
	Limits      Limits
	Line        []Station // a rework line, in place of Routes

	// RandomDemands gives, by name, the demand of those Sinks at which it varies. Their Amount is then
	// only its mean. DemandStates gives any sink's demand as a table.
	RandomDemands map[string]RandomDemand
	// LeadTime is the most that the transit times along a unit's path may sum to. Like Limits, it
	// makes flow move in whole units. Nil sets no limit.
	LeadTime *Amount

	// Divisible lets commodities, and flow under limits, be divided at will. It is "whole_units: false" in a file.
	Divisible bool
	// Seasons, if there are any, make up the year. The other fields hold whatever a season does not change.
	Seasons []Season
	// History, if not nil, is replayed: a day is one of its periods, each as likely.
	History *History

	Period       Period
	Currency     string // what costs count, such as "USD"
	ShortageCost Rate   // the cost of each unit that is not delivered; its Each is by sink
	LateCost     Amount // the cost of each unit that is delivered late
	// WorkingPeriods is how many periods of a year the network runs. With 0, it runs in all.
	WorkingPeriods Amount
	Years          int     // over which a plan must pay; 0 counts as 1
	DiscountRate   float64 // for each year, from 0 to 1

	// These go by id. A thing needs no entry, and an entry for something that is not listed is ignored.
	RouteDetails map[string]Details // of Routes and of all Candidates
	NodeDetails  map[string]Details // of Nodes
	EventLengths map[string]Amount  // how many periods each of Events lasts on average once it occurs
}

// A Terminal is a source with its supply, or a sink with its demand.
type Terminal struct {
	Node   string
	Amount Amount
}

// Carriage is what a route or a node offers to the flow that passes it, and what it asks.
type Carriage struct {
	Capacity  Capacity
	Weight    Rate   // the capacity that one unit takes up; 1 where not given
	UnitCost  Rate   // the transport cost of one unit; 0 where not given
	ErrorRate Amount // the share of units damaged on the way, from 0 to 1
}

// A Rate is a figure for each unit of flow, the same for all commodities or different for each.
// The zero value gives no figure.
type Rate struct {
	All  *Amount           // for the commodities that Each does not name
	Each map[string]Amount // by commodity id
}

// For returns the figure for a commodity, or fallback where the rate gives none.
func (r Rate) For(commodity string, fallback Amount) Amount {
	if a, ok := r.Each[commodity]; ok {
		return a
	}
	if r.All != nil {
		return *r.All
	}
	return fallback
}

// A Route carries flow between two nodes.
type Route struct {
	ID       string // unique among routes and candidates; Load makes one up where the file has none
	From, To string
	TwoWay   bool // both directions share the one capacity
	Carriage
}

// A Node limits the flow that passes through it, starts at it or ends at it.
type Node struct {
	ID        string
	NoThrough bool // flow may start or end here, but not pass through
	Carriage
}

// A Candidate is a route that could be added, or an upgrade of a route, node or station.
//
// By its Details, it may instead open a site, or close a route or site.
//
// An upgrade is complete in itself: Load copies into it whatever the file leaves to the thing that
// it replaces. An upgrade of a node or station has no From and To. Two upgrades of the same thing
// exclude each other, and an event that names a thing also hits its upgrade.
type Candidate struct {
	Route
	BuildCost Amount
	Replaces  string   // the id of a route, node or station; empty for a new route
	Group     string   // a plan holds at most one candidate of a group
	Requires  []string // candidates that a plan must also hold
	Yield     Amount   // for an upgrade of a station
}

// An Event is one cause that hits several routes or nodes at once. Events are independent of each
// other and of the capacities.
type Event struct {
	ID          string
	Probability float64
	// CapacityFactor multiplies the drawn capacity of the routes, candidates, nodes and stations
	// that it names by id. An unlimited capacity stays unlimited unless the factor is 0.
	CapacityFactor map[string]Amount
}

// A Commodity is one product among several. It moves in whole units, unless the scenario is Divisible.
type Commodity struct {
	ID     string
	Demand Amount     // what its sink must receive; zero when Sinks is given
	Source string     // empty for the scenario's Sources
	Sink   string     // empty for the scenario's Sink
	Sinks  []Terminal // in place of Sink and Demand

	// Sources, in place of Source, are the only places that supply it, each up to its amount. The scenario's own
	// Sources still limit all commodities together.
	Sources []Terminal
	// RandomDemands is for its Sinks what the scenario's is for the scenario's.
	RandomDemands map[string]RandomDemand
	// ShortageCost, if it gives any figure, stands in place of the scenario's.
	ShortageCost Rate
}

// Limits bind the flow as a whole. A nil field sets no limit. Under any limit, flow moves in whole units.
type Limits struct {
	TransportCost *Amount // the most that all units together may cost
	ErrorRate     *Amount // the largest share of all units that may arrive damaged
}

// A Station is one step of a rework line.
type Station struct {
	ID       string
	Yield    Amount   // the share of its inflow that it passes on, above 0 and at most 1
	ReworkTo string   // the station, this or an earlier one, that takes the rest back; empty if it is scrapped
	Capacity Capacity // a joint table of the units "perfect" and "defective"
}
