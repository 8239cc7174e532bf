package schema

// What may follow the name of a column.
const (
	PlaceEndings = "node port city location site hub name code id"
	UnitEndings  = "teu feu t tons tonnes kg units pallets containers pervehicle pertruck pervessel " +
		"perday perweek permonth"
	MoneyEndings = "usd eur gbp"
	ShareEndings = "pct percent percentage"
)

const (
	carriage      = Route | Candidate | Node
	networkSheets = LaneSheet | NodeSheet | SiteSheet
	companySheets = LaneSheet | SiteSheet | HistorySheet
)

// Keys is the table. A name has several rows if it means different things in different places.
var Keys = []Key{

	// The top level.
	{Name: "routes", In: Top, Type: Structure, Help: "The [routes](#routes) that exist today."},
	{
		Name: "version", In: Top | Setting, Type: Name, Default: "1",
		Help: "The version of the format. A higher one is refused.",
	},
	{Name: "name", In: Top | Setting, Type: Text, Field: "Name", Headers: "title", Help: "Free text for reports."},
	{
		Name: "unit", In: Top | Setting, Type: Text, Field: "Unit",
		Headers: "units",
		Help:    "What capacities and demands count, such as pallets. Free text for reports.",
	},
	{Name: "note", In: Top | Setting, Type: Text, Field: "Note", Headers: "notes", Help: "Free text for reports."},
	{
		Name: "source", In: Top | Setting, Type: Name,
		Headers: "origin",
		Help:    "The node where flow starts, with unlimited supply.",
	},
	{
		Name: "sources", In: Top, Type: Structure, Unit: "goods",
		Help: "In place of `source`: the most that each can supply, as in `{Shenzhen: 5, Hanoi: unlimited}`, or a " +
			"list of names.",
	},
	{
		Name: "sink", In: Top | Setting, Type: Name,
		Headers: "destination",
		Help:    "The node where the demand must arrive. Routes may go on from it.",
	},
	{
		Name: "demand", In: Top | Setting, Type: Amount, Unit: "goods",
		Help: "An amount, or a distribution for a random demand.",
	},
	{
		Name: "sinks", In: Top, Type: Structure, Unit: "goods",
		Help: "In place of `sink` and `demand`: what each must receive, all at once, as in `{Paris: 4, Lyon: 3}`. " +
			"Each may be [random](#random-demands).",
	},
	{
		Name: "transport_cost", In: Limits | Setting, Type: Money, Unit: "money",
		Help: "The most that all units together may cost.",
	},
	{
		Name: "error_rate", In: Limits | Setting, Type: Share,
		Help: "The largest share of the units that may arrive damaged.",
	},
	{
		Name: "lead_time", In: Limits | Setting, Type: Amount, Unit: "time",
		Help: "The most that the `transit_time`s along a unit's path may sum to.",
	},
	{
		Name: "period", In: Top | Setting, Type: Name, Default: "a year",
		Help: "`day`, `week`, `month` or `year`: what capacities and demands are counted in.",
	},
	{Name: "currency", In: Top | Setting, Type: Name, Field: "Currency", Help: "Free text for reports."},
	{
		Name: "shortage_cost", In: Top | Setting | SiteSheet, Type: Money,
		Unit: "money a unit", Label: "Shortage cost", Endings: MoneyEndings,
		Help: "The cost of each unit that is not delivered: `900`, or one for every sink, as in `{Paris: 900, " +
			"Lyon: 400}`.",
	},
	{
		Name: "late_cost", In: Top | Setting, Type: Money, Field: "LateCost",
		Unit: "money a unit", Default: "0", Endings: MoneyEndings, Headers: "costoflateness latepenalty",
		Help: "The cost of each unit that is delivered late. See [Spot and lateness](models.md#spot-and-lateness).",
	},
	{
		Name: "working_periods", In: Top | Setting, Type: Amount, Field: "WorkingPeriods", Default: "all",
		Headers: "periodsperyear",
		Help:    "How many periods of a year the network runs, such as 250 days. Yearly figures count that many.",
	},
	{
		Name: "years", In: Top | Setting, Type: Amount, Default: "1",
		Headers: "horizon",
		Help:    "The whole years over which a plan must pay.",
	},
	{
		Name: "discount_rate", In: Top | Setting, Type: Share, Field: "DiscountRate",
		Default: "0", Endings: ShareEndings,
		Help: "The yearly rate by which later costs count less, such as `8%`.",
	},
	{
		Name: "whole_units", In: Top | Setting, Type: Switch, Default: "true",
		Help: "If false, commodities and flow under limits may be divided at will. See [Products](#products).",
	},
	{Name: "seasons", In: Top, Type: Structure, Help: "The [seasons](#seasons) of a year."},
	{
		Name: "nodes", In: Top, Type: Structure,
		Help: "The [nodes](#nodes) that limit flow, or have stock or a place.",
	},
	{Name: "candidates", In: Top, Type: Structure, Help: "The [changes](#candidates) that could be made."},
	{Name: "events", In: Top, Type: Structure, Help: "[Causes](#events) that hit several things at once."},
	{Name: "commodities", In: Top, Type: Structure, Help: "Several [products](#commodities-and-limits)."},
	{Name: "limits", In: Top, Type: Structure, Help: "[Limits](#commodities-and-limits) on cost, damage and time."},
	{Name: "line", In: Top, Type: Structure, Help: "A [rework line](#a-rework-line), in place of routes."},

	// Routes, nodes, candidates, events and stations, in the order of a workbook's columns.
	{
		Name: "id", In: Route | Candidate | LaneSheet | HistorySheet, Type: Name,
		Default: "made up", Label: "Name or id",
		Headers: "laneid routeid linkid arcid edgeid candidateid lanecode routecode | lane route link arc edge leg " +
			"name lanename routename strecke",
		Help: "Without it a route is called `China-India`, and a parallel one `China-India-2`. Routes and " +
			"candidates share one set of ids.",
	},
	{
		Name: "id", In: Node | Event | Commodity | Season | Station | NodeSheet | SiteSheet, Type: Name,
		Label:   "Name or id",
		Headers: "node nodeid | name nodename location hub port site",
		Help:    "Its name.",
	},
	{
		Name: "from", In: Route | Candidate | LaneSheet | HistorySheet | LogSheet, Type: Name,
		Label: "From", Endings: PlaceEndings,
		Headers: "origin source orig src initnode portofloading pol von origine origen | tail start departure quelle",
		Help:    "Where it starts. Naming a node makes it exist.",
	},
	{
		Name: "to", In: Route | Candidate | LaneSheet | HistorySheet | LogSheet, Type: Name,
		Label: "To", Endings: PlaceEndings,
		Headers: "destination dest dst sink termnode portofdischarge nach ziel destino | target head end arrival pod",
		Help:    "Where it ends.",
	},
	{Name: "status", In: companySheets, Type: Name, Label: "Status", Headers: "lanestatus routestatus"},
	{
		Name: "replaces", In: Candidate | LaneSheet, Type: Name, Label: "Upgrade of",
		Headers: "upgrades upgradeof",
		Help:    "The route, node or station that it upgrades. Two upgrades of one thing exclude each other.",
	},
	{
		Name: "opens", In: Candidate | LaneSheet, Type: Name, Field: "Opens", Label: "Opens the site",
		Help: "A node that passes nothing unless the plan holds a candidate that opens it, whose capacity, costs " +
			"and stock it then has. It may be a source. Two that open one node exclude each other. Such a " +
			"candidate has no `from` or `to`.",
	},
	{
		Name: "closes", In: Candidate | LaneSheet, Type: Name, Field: "Closes", Label: "Closes",
		Help: "A route or node that is gone, with its fixed cost. Such a candidate takes only `id`, `build_cost`, " +
			"`group` and `requires`.",
	},
	{
		Name: "follows", In: Candidate | LaneSheet, Type: Name, Field: "Follows", Label: "Follows the lane",
		Help: "A recorded route. In each period of a history, the candidate has the same share of its highest " +
			"capacity as that route.",
	},
	{
		Name: "carrier", In: Route | Candidate | LaneSheet | HistorySheet | LogSheet, Type: Name, Field: "Carrier",
		Label: "Carrier",
		Help:  "Who runs it.",
	},
	{
		Name: "mode", In: Route | Candidate | LaneSheet | HistorySheet | LogSheet, Type: Name, Field: "Mode", Label: "Mode",
		Help: "By what means, such as road or rail.",
	},
	{
		Name: "two_way", In: Route | Candidate | LaneSheet | HistorySheet, Type: Switch,
		Default: "false", Label: "Two-way",
		Headers: "bidirectional bothways bothdirections undirected",
		Help:    "If true, flow may go either way, and both directions share the one capacity.",
	},
	{
		Name: "through", In: Node | NodeSheet | SiteSheet, Type: Switch,
		Default: "true", Label: "Goods may pass through",
		Help: "If false, flow may start or end at the node, but not pass through.",
	},
	{
		Name: "yield", In: Candidate | Station | LaneSheet, Type: Chance, Default: "1", Endings: ShareEndings,
		Help: "The share of its inflow that a station, or an upgrade of one, passes on.",
	},
	{
		Name: "rework_to", In: Station, Type: Name,
		Help: "The station that takes the rest back: this one or an earlier one. Without it, the rest is " +
			"scrapped.",
	},
	{
		Name: "vehicles", In: carriage | LaneSheet | NodeSheet | HistorySheet, Type: Amount,
		Default: "1", Label: "Vehicles",
		Headers: "numberofvehicles numvehicles noofvehicles vehiclecount trucks vessels ships fleet fleetsize " +
			"fahrzeuge",
		Help: "How many vehicles there are, each with the `capacity`.",
	},
	{
		Name: "capacity", In: carriage | networkSheets | HistorySheet, Type: Amount,
		Unit: "goods", Label: "Capacity", Endings: UnitEndings,
		Headers: "cap availablecapacity vehiclecapacity kapazitat kapazitaet capacite capacidad | maxcapacity " +
			"capacitylevel capacitystate linkspeedraw bandwidth",
		Help: "The most that it passes in a period, in one of [these forms](#capacities).",
	},
	{
		Name: "availability", In: carriage | networkSheets, Type: Chance,
		Default: "1", Label: "Availability", Endings: ShareEndings,
		Headers: "avail uptime reliability verfugbarkeit verfuegbarkeit disponibilite disponibilidad",
		Help:    "The chance that it, or each of its vehicles, is there.",
	},
	{
		Name: "on_time", In: Route | Candidate | LaneSheet, Type: Chance, Field: "OnTime",
		Default: "1", Label: "On time (late goods still arrive)", Endings: ShareEndings,
		Help: "The chance that a route is on time in a period. What a late one carries is delayed, not lost.",
	},
	{
		Name: "vehicle_size", In: carriage | networkSheets, Type: Amount,
		Unit: "goods", Label: "Vehicle size", Endings: UnitEndings,
		Help: "Splits the `capacity` into vehicles of this size.",
	},
	{
		Name: "joint_capacity", In: carriage | Station, Type: Structure, Unit: "goods",
		Help: "A capacity for each commodity, drawn together.",
	},
	{
		Name: "probability", In: Event | LaneSheet | NodeSheet, Type: Chance, Label: "Chance of this capacity", Endings: ShareEndings,
		Headers: "prob p pr chance likelihood wahrscheinlichkeit probabilite probabilidad", //nolint:misspell // French
		Help:    "The chance that it occurs in a period.",
	},
	{
		Name: "per_year", In: Event, Type: Amount,
		Help: "In place of `probability`: how often it begins in a year. Each time it lasts its `outage_length`, or one period.",
	},
	{
		Name: "capacity_factor", In: Event, Type: Structure,
		Help: "What it multiplies capacities by, as in `{e1: 0, Dubai: 0.5}`.",
	},
	{
		Name: "outage_length", In: carriage | Event | networkSheets, Type: Amount, Field: "OutageLength",
		Unit: "periods", Label: "Outage length",
		Help: "How long an outage lasts on average. It leaves the chances as they are, and matters only with " +
			"stock.",
	},
	{
		Name: "transit_time", In: carriage | networkSheets, Type: Amount, Field: "TransitTime",
		Unit: "time", Default: "0", Label: "Transit time",
		Help: "How long a unit takes to pass, in any one unit of time. It matters only under `limits.lead_time`.",
	},
	{
		Name: "stock", In: Candidate | Node | networkSheets, Type: Amount,
		Unit: "goods", Default: "0", Label: "Stock", Endings: UnitEndings,
		Help: "The most that lies at a node's inlet, to be drawn when too little arrives. A candidate that opens " +
			"or upgrades a node may have it too. With commodities it is given for each, as in `{cereal: 80, " +
			"drinks: 30}`. With commodities or limits it needs `whole_units: false`.",
	},
	{
		Name: "weight", In: carriage | LaneSheet | NodeSheet, Type: Amount, Label: "Capacity that a unit takes", Default: "1",
		Headers: "capacityweight",
		Help:    "The capacity that one unit takes up. It is above 0.",
	},
	{
		Name: "unit_cost", In: carriage | networkSheets, Type: Money,
		Unit: "money a unit", Default: "0", Label: "Cost per unit", Endings: MoneyEndings,
		Headers: "costperunit transportcost",
		Help:    "The transport cost of one unit. It matters under `limits`, and in a total cost.",
	},
	{
		Name: "spot_rate", In: Route | LaneSheet, Type: Money,
		Unit: "money a unit", Label: "Spot rate", Endings: MoneyEndings,
		Headers: "spot spotprice spotcost spotmarketrate",
		Help:    "Adds an unlimited route of the mode `spot` between its ends, at this cost for each unit.",
	},
	{
		Name: "error_rate", In: carriage | networkSheets, Type: Share,
		Default: "0", Label: "Share damaged", Endings: ShareEndings,
		Headers: "damagerate",
		Help:    "The share of units that are damaged here. It matters only under `limits`.",
	},
	{
		Name: "fixed_cost", In: carriage | networkSheets, Type: Money, Field: "FixedCost",
		Unit: "money a year", Default: "0", Label: "Cost a year", Endings: MoneyEndings,
		Help: "What it costs, used or not.",
	},
	{
		Name: "build_cost", In: Candidate | companySheets, Type: Money,
		Unit: "money", Default: "0", Label: "Build cost", Endings: MoneyEndings,
		Headers: "investment investmentcost capex constructioncost setupcost costtobuild costtoadd baukosten | cost " +
			"price kosten",
		Help: "What it costs to add.",
	},
	{
		Name: "group", In: Candidate | LaneSheet, Type: Name, Label: "One of the group",
		Help: "A plan holds at most one candidate of a group.",
	},
	{
		Name: "requires", In: Candidate | LaneSheet, Type: List, Label: "Requires",
		Headers: "dependson",
		Help:    "Candidates that a plan must also hold. Two that require each other come together.",
	},
	{
		Name: "estimated", In: Candidate | LaneSheet, Type: Switch, Field: "Estimated", Default: "false",
		Help: "If true, its rate and size are estimates, as those of `--propose` are, and results say so.",
	},
	{
		Name: "service_target", In: Node | NodeSheet | SiteSheet, Type: Chance, Field: "ServiceTarget",
		Label: "Service target", Endings: ShareEndings,
		Headers: "serviceleveltarget targetservicelevel fillratetarget targetfillrate otiftarget otdtarget ontimetarget sla",
		Help:    "The share of its demand that a sink is meant to get on time. It is shown beside the sink's figures.",
	},
	{
		Name: "label", In: Node | NodeSheet | SiteSheet, Type: Name, Field: "Label", Label: "Name to show",
		Default: "its id",
		Help:    "What the routes' names in results call it.",
	},
	{
		Name: "latitude", In: Node | NodeSheet | SiteSheet, Type: Degrees, Unit: "degrees north", Label: "Latitude",
		Headers: "lat",
		Help:    "Its place. Give both this and `longitude`, or neither.",
	},
	{
		Name: "longitude", In: Node | NodeSheet | SiteSheet, Type: Degrees,
		Unit: "degrees east", Label: "Longitude",
		Headers: "lon lng long",
		Help:    "Its place.",
	},

	// Commodities.
	{Name: "demand", In: Commodity, Type: Amount, Unit: "goods", Help: "What its sink must receive."},
	{Name: "source", In: Commodity, Type: Name, Default: "the scenario's", Help: "Where it starts."},
	{Name: "sink", In: Commodity, Type: Name, Default: "the scenario's", Help: "Where it must arrive."},
	{
		Name: "sinks", In: Commodity, Type: Structure, Unit: "goods",
		Help: "In place of `sink` and `demand`: what each must receive. Each may be [random](#random-demands).",
	},
	{
		Name: "sources", In: Commodity, Type: Structure, Unit: "goods",
		Help: "In place of `source`: the only places that supply it, each up to its amount.",
	},
	{
		Name: "shortage_cost", In: Commodity, Type: Money, Unit: "money a unit", Default: "the scenario's",
		Help: "The cost of each unit that is not delivered: one number, or one for each of its sinks.",
	},

	// Seasons.
	{Name: "periods", In: Season, Type: Amount, Unit: "periods", Help: "How long it lasts."},
	{
		Name: "demand", In: Season, Type: Structure, Default: "100%",
		Help: "A percentage of all demands, or new demands for some sinks: `{Paris: 70}`, or with commodities " +
			"`{drinks: {Paris: 70}}`.",
	},
	{
		Name: "supply", In: Season, Type: Structure, Unit: "goods",
		Help: "New supplies for some of the top-level sources.",
	},
	{
		Name: "capacity_factor", In: Season, Type: Structure,
		Help: "What it multiplies the capacities of some routes, candidates or nodes by.",
	},
	{Name: "cost_factor", In: Season, Type: Structure, Help: "What it multiplies their unit costs by."},

	// Columns that only tables have. The reader turns them into the keys above.
	{Name: "failure", In: LaneSheet | SiteSheet, Type: Chance, Label: "Chance of failure"},
	{Name: "one_way", In: LaneSheet | HistorySheet, Type: Switch, Headers: "directed"},
	{Name: "direction", In: LaneSheet | HistorySheet, Type: Switch, Headers: "| dir dirtravel"},
	{Name: "candidate", In: companySheets, Type: Switch, Headers: "iscandidate proposed new"},
	{Name: "existing", In: companySheets, Type: Switch, Headers: "isexisting exists"},
	{
		Name: "active", In: LaneSheet | SiteSheet, Type: Switch,
		Headers: "isactive inservice enabled inuse inoperation operational aktiv",
	},
	{
		Name: "inactive", In: LaneSheet | SiteSheet, Type: Switch,
		Headers: "isinactive outofservice disabled suspended",
	},
	{Name: "reverse_capacity", In: LaneSheet, Type: Amount},
	{Name: "lanes", In: LaneSheet, Type: Amount},
	{Name: "supply", In: SiteSheet, Type: Amount, Label: "Supply", Endings: UnitEndings},
	{Name: "demand", In: SiteSheet, Type: Amount, Label: "Demand", Endings: UnitEndings},
	{Name: "volume", In: SiteSheet, Type: Amount},
	{Name: "sd", In: SiteSheet, Type: Amount, Label: "Std. deviation", Endings: UnitEndings},
	{Name: "cv", In: SiteSheet, Type: Chance, Label: "Std. deviation, as a share"},
	{Name: "surcharge", In: LaneSheet, Type: Money, Label: "Surcharge on the rate"},
	{Name: "charged_load", In: LaneSheet, Type: Amount, Label: "Load of one vehicle, for its rate"},
	{Name: "distance", In: LaneSheet, Type: Amount, Label: "Distance"},
	{Name: "area", In: SiteSheet, Type: Amount, Label: "Floor area"},
	{Name: "mttf", In: LaneSheet | SiteSheet, Type: Amount, Label: "Mean time to failure"},
	{Name: "commodity", In: SiteSheet, Type: Name, Label: "Product"},
	{Name: "served_from", In: SiteSheet, Type: Name, Label: "Served from"},
	{Name: "id", In: EventSheet, Type: Name, Label: "Name or id", Headers: "event | name"},
	{
		Name:    "probability",
		In:      EventSheet,
		Type:    Share,
		Label:   "Chance in a period",
		Headers: "prob p chance",
		Endings: ShareEndings,
	},
	{Name: "hits", In: EventSheet, Type: Name, Label: "What it hits", Headers: "affects route lane node target"},
	{
		Name:    "capacity_factor",
		In:      EventSheet,
		Type:    Share,
		Label:   "Capacity left",
		Headers: "factor",
		Endings: ShareEndings,
	},
	{Name: "outage_length", In: EventSheet, Type: Amount, Label: "Duration"},
	{Name: "per_year", In: EventSheet, Type: Amount, Label: "Times a year"},
	{Name: "impact", In: EventSheet, Type: Share, Label: "Capacity lost"},
	{Name: "date", In: LogSheet, Type: Name, Label: "Date of the shipment"},
	{Name: "quantity", In: LogSheet, Type: Amount, Label: "Quantity shipped"},
	{Name: "cost", In: LogSheet, Type: Money, Label: "Cost of the shipment"},
	{Name: "commodity", In: LogSheet, Type: Name, Label: "Product"},
	{Name: "accepted", In: LogSheet, Type: Name, Label: "Accepted or refused"},
	{Name: "on_time", In: LogSheet, Type: Name, Label: "On time (late goods still arrive)"},
	{Name: "late", In: LogSheet, Type: Name, Label: "Late or not"},
	{Name: "kind", In: SiteSheet, Type: Name, Label: "Kind of site"},
	{
		Name: "period", In: HistorySheet, Type: Name, Label: "Period",
		Headers: "| date day week month quarter datum woche timestamp datetime",
	},
}
