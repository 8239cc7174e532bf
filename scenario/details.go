package scenario

// Details are what a route, node or candidate has beside its Carriage. The zero value has none.
//
// Those of an upgrade are complete in themselves, like its Carriage: Load copies into them whatever
// the file leaves to the thing that it replaces.
type Details struct {
	FixedCost   Amount // what it costs a year for as long as it stands
	TransitTime Amount // how long a unit takes to pass it, in the unit of Scenario.LeadTime
	// OutageLength is how many periods a spell below full capacity lasts on average. With 0, each
	// period is drawn afresh.
	OutageLength Amount

	Carrier, Mode string // of a route: who runs it, and by what means

	Label string // of a node: what results call it, in place of its id

	Estimated bool // of a candidate: its rate and size are estimates

	// OnTime is the chance that a route is on time in a period. Nil means always.
	OnTime *Amount
	// ServiceTarget is the share of its demand that a sink is meant to get on time, or 0. It changes no figure.
	ServiceTarget float64

	Stock    Amount    // of a node, or a candidate that opens or upgrades one: the most that lies at its inlet
	Location *Location // of a node
	// Stocks has, in its Each, the stock of each commodity. Stock is then their sum. It is nil without commodities.
	Stocks *Rate

	// Opens is the node that a candidate opens. That node passes nothing unless the plan holds a
	// candidate that opens it, whose Carriage and Details it then has. Two that open one node exclude
	// each other. Such a candidate has no From, To or Replaces.
	Opens string
	// Closes is the route or node that a candidate takes away, with its fixed cost. Such a candidate
	// has no From, To, Replaces or Carriage.
	Closes string
	// Follows is the recorded route whose share of its highest capacity a candidate has in each period.
	Follows string
}

// A Location is a place on the globe, in degrees north and east.
type Location struct{ Latitude, Longitude float64 }

// put stores a value under an id, and makes the map if need be. It stores no zero value.
func put[V comparable](m *map[string]V, id string, value V) {
	var zero V
	if value == zero {
		return
	}
	if *m == nil {
		*m = map[string]V{}
	}
	(*m)[id] = value
}
