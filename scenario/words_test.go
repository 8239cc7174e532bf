package scenario

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestHeadersInBusinessWords(t *testing.T) {
	texts := map[string]string{}
	for _, header := range []string{"On-Time %", "Tender acceptance", "OTIF", "Service level", "scheduleReliability", "Not cancelled"} {
		texts[header] = changed("availability", header)
	}
	for _, header := range []string{"Outage rate", "P(failure)", "Cancellation %", "Tender rejection rate", "Unavailability", "Non-availability", "Probability (failure)"} {
		texts[header] = changed("availability", header, "0.95", "5%", "0.5", "50%")
	}
	for _, header := range []string{"Ship From,Ship To,Max pallets", "from_node_id,to_node_id,capacity", "a_node,b_node,capacity_ab", "bus0,bus1,p_nom",
		"Pickup location,Drop-off location,Contracted volume", "Origin DC,Dest. store,Throughput"} {
		texts[header] = changed("from,to,capacity", header)
	}
	texts["hours of downtime"] = changed("availability", "availability,Downtime (h)", "0.95", "0.95,12")
	texts["the key itself goes first"] = changed("availability", "availability,Acceptance", "0.95", "0.95,0.7")
	texts["transit as a range"] = changed("availability", "availability,Transit time", "0.95", "0.95,2-3 days")
	texts["hours of opening"] = changed("availability", "availability,Opens,Closes", "0.95", "0.95,08:00,17:00")
	texts["points of the compass"] = changed("availability", "availability,Direction", "0.95", "0.95,Northbound")
	texts["a count of loads"] = changed("availability", "availability,Loads per week", "0.95", "0.95,4")
	texts["R's row names"] = "\"from\",\"to\",\"capacity\",\"availability\"\n\"1\",\"A\",\"Köln\",1860,0.95\n\"2\",\"Köln\",\"C\",900,0.5\n"
	texts["out of service"] = changed("availability", "availability,in_service", "0.95", "0.95,TRUE") +
		"A,C,5,0.9,FALSE\n"
	checkReadings(t, sameAs(simpleYAML, texts))
	checkReadings(t, []reading{
		{
			name: "failure in bare percent",
			text: "from,to,capacity,Rejected (%)\nA,B,5,7",
			same: "from,to,capacity,availability\nA,B,5,0.93",
		},
		{
			name:    "failure below 1 in percent",
			text:    "from,to,capacity,Rejected (%)\nA,B,5,0.25",
			same:    "from,to,capacity,availability\nA,B,5,0.75",
			warning: "0.5 is read as 50%",
		},
		{name: "both senses", text: changed("availability", "Uptime (outage rate)"), refusal: "speaks both"},
		{
			name:    "two claims",
			text:    "from,to,capacity,Uptime,Acceptance %\nA,B,5,0.9,0.8",
			refusal: "could both give the availability",
		},
		{name: "unknown shares", text: changed("availability", "Hit ratio"), refusal: `"Hit ratio" is not read`},
		{
			name:    "shares beside the flag",
			text:    "from,to,capacity,Hit ratio\nA,B,5,0.9",
			opts:    Options{Availability: new(1.0)},
			same:    "from,to,capacity\nA,B,5",
			warning: "ignored: Hit ratio",
		},
		{name: "short lengths", text: "from,to,capacity,length\nA,B,5,0.9", same: "from,to,capacity\nA,B,5"},
	})
}

func TestCapacitiesAndCosts(t *testing.T) {
	route := func(keys string) string { return "routes: [{from: A, to: B, " + keys + "}]\n" }
	checkReadings(t, []reading{
		{
			name:    "a week's trucks",
			text:    "from,to,trucks,Capacity per week\nA,B,4,8",
			same:    route("vehicles: 4, capacity: 2") + "period: week",
			warning: "total of the route",
		},
		{
			name: "unequal parts",
			text: "from,to,trucks,Lane capacity\nA,B,3,10",
			same: route("capacity: 10, vehicle_size: 3.333334"),
		},
		{
			name: "for each truck",
			text: "from,to,Sailings per week,TEU per vessel\nA,B,2,80",
			same: route("vehicles: 2, capacity: 80") + "period: week",
		},
		{
			name: "whole and each",
			text: "from,to,Capacity per vehicle,Daily capacity\nA,B,2,80",
			same: route("capacity: 80") + "period: day",
		},
		{name: "road lanes", text: "from,to,lanes,Capacity per lane\nA,B,3,1800", same: route("capacity: 5400")},
		{
			name: "GMNS",
			text: "from_node_id,to_node_id,directed,lanes,capacity\nA,B,false,2,1800",
			same: route("capacity: 3600, two_way: true"),
		},
		{
			name:    "lanes beside a total",
			text:    "from,to,lanes,capacity\nA,B,3,1800",
			same:    route("capacity: 1800"),
			warning: "ignored: lanes",
		},
		{
			name: "a rate",
			text: "from,to,capacity,status,Cost (€/t)\nA,B,1,new,45",
			same: "candidates: [{from: A, to: B, capacity: 1, unit_cost: 45}]",
		},
		{
			name:    "a rate for a truck",
			text:    "from,to,capacity,Cost per truck\nA,B,1,450",
			same:    route("capacity: 1"),
			warning: "left out of the costs",
		},
		{
			name: "a rate for a known load",
			text: "from,to,Trips,Pallets per trip,Rate per trip\nA,B,2,25,450",
			same: route("vehicles: 2, capacity: 25, unit_cost: 18"),
		},
		{
			name: "a monthly fee",
			text: "from,to,capacity,Fee ($k/month)\nA,B,1,1.5",
			same: route("capacity: 1, fixed_cost: 18000"),
		},
		{
			name: "millions in a cell",
			text: "from,to,capacity,status,capex\nA,B,1,new,$1.5M",
			same: "candidates: [{from: A, to: B, capacity: 1, build_cost: 1500000}]",
		},
		{
			name: "outages in days",
			text: "from,to,Weekly capacity,Outage duration (days)\nA,B,1,14",
			same: route("capacity: 1, outage_length: 2") + "period: week",
		},
		{
			name:    "a cost that is not read",
			text:    "from,to,capacity,status,Outlay\nA,B,1,new,45",
			refusal: "would be free",
		},
		{name: "thousands with a point", text: "from,to,capacity\nA,B,1.200\nB,C,950", refusal: "--decimal"},
	})
}

func TestDirections(t *testing.T) {
	const mixed = "routes: [{from: A, to: B, capacity: 1, two_way: true}, {from: B, to: C, capacity: 2}, {from: D, to: C, capacity: 3}]"
	table := func(header, both, forward, backward string) string {
		return fmt.Sprintf("from,to,capacity,%s\nA,B,1,%s\nB,C,2,%s\nC,D,3,%s\n", header, both, forward, backward)
	}
	checkReadings(t, sameAs(mixed, map[string]string{
		"transport models": table("direction", "0", "1", "-1"),
		"street maps":      table("oneway", "B", "F", "T") + "A,D,4,N",
		"ArcGIS":           table("oneway", "B", "FT", "TF"),
		"OpenStreetMap":    table("oneway", "no", "yes", "-1"),
		"Gephi":            "Source,Target,Capacity,Type\nA,B,1,Undirected\nB,C,2,Directed\nD,C,3,Directed",
		"from each end":    "from,to,capacity,two_way\nA,B,1,yes\nB,A,1,yes\nB,C,2,no\nD,C,3,no",
	}))
	const graph = `<graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/><key id="capacity" for="edge"/><key id="two_way" for="edge"/>
<graph edgedefault="directed"><node id="n0"><data key="g"><y:ShapeNode><y:NodeLabel>A<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
<node id="n1"><data key="g"><y:ShapeNode><y:NodeLabel>B</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n0" target="n1"><data key="capacity">1</data><data key="two_way">true</data></edge></graph></graphml>`
	checkReadings(t, []reading{
		{
			name:    "0 and 1",
			text:    "from,to,capacity,direction\nA,B,1,1",
			same:    "from,to,capacity\nA,B,1",
			warning: "two_way=direction",
		},
		{name: "F and T", text: table("oneway", "F", "F", "T"), refusal: "forward and backward"},
		{name: "a capacity each way", text: "id,from,to,Forward capacity,Reverse capacity\nr,A,B,5,3\ns,B,C,0,2",
			same: "id,from,to,capacity\nr,A,B,5\nr-back,B,A,3\ns,C,B,2"},
		{name: "a candidate each way", text: "id,from,to,capacity,Capacity (return),status,capex\nr,A,B,5,3,new,70",
			same: "candidates: [{id: r, from: A, to: B, capacity: 5, build_cost: 70, requires: r-back}, {id: r-back, from: B, to: A, capacity: 3, requires: r}]"},
		{name: "two routes from each end", text: "id,from,to,capacity,two_way\nr,A,B,1,yes\ns,B,A,1,yes",
			same: "routes: [{id: r, from: A, to: B, capacity: 1, two_way: true}, {id: s, from: B, to: A, capacity: 1, two_way: true}]", warning: "count twice"},
		{
			name: "PyPSA",
			text: "name,bus0,bus1,s_nom\nl,A,B,5",
			same: "routes: [{id: l, from: A, to: B, capacity: 5, two_way: true}]",
		},
		{
			name: "PyPSA's links",
			text: "bus0,bus1,p_nom,p_min_pu\nA,B,5,-1\nB,C,2,0",
			same: "from,to,capacity,two_way\nA,B,5,yes\nB,C,2,no",
		},
		{name: "yEd", text: graph, same: "routes: [{from: A, to: B, capacity: 1, two_way: true}]"},
	})
}

func TestRowsAndNames(t *testing.T) {
	checkReadings(t, []reading{
		{
			name: "an id with #",
			text: "id,from,to,capacity\n# 3,A,B,1",
			same: `routes: [{id: "# 3", from: A, to: B, capacity: 1}]`,
		},
		{name: "a row in a comment", text: simpleCSV + "# A,C,1,1", same: simpleYAML, warning: "taken for a comment"},
		{
			name:    "2 and 2.0",
			text:    "from,to,capacity\n1,2.0,1\n2,3.0,1",
			same:    "from,to,capacity\n1,2,1\n2,3,1",
			warning: "2.0 is read as 2",
		},
		{
			name:    "a matrix",
			text:    "From \\ To,A,B,C\nA,0,5,\nB,-,0,3\nTotal,0,5,3",
			same:    "from,to,capacity\nA,B,5\nB,C,3",
			warning: "matrix of capacities",
		},
		{name: "a matrix as typed", text: ";a;b\nA;0E+00;5\nB;0,0;0", same: "from,to,capacity\nA,B,5"},
		{name: "a word in a matrix", text: ";A;B\nA;0;many\nB;2;0", refusal: `"many" is not a number`},
		{
			name: "a matrix in a workbook",
			text: newBook(t).sheet("Sheet1", ",A,B\nA,,5\nB,2,").String(),
			same: "from,to,capacity\nA,B,5\nB,A,2",
		},
		{name: "records", text: "Week ending,from,to,capacity\n1,A,B,5\n2,A,B,6\n3,A,B,5", refusal: "surelane fit"},
		{
			name:    "records without periods",
			text:    "from,to,capacity\n" + strings.Repeat("A,B,5\n", 40),
			refusal: "surelane fit",
		},
	})
}

func TestZonesDrawNoWarningOfIdleRoutes(t *testing.T) {
	text := "<FIRST THRU NODE> 7\n<END OF METADATA>\n"
	for zone := 1; zone < 7; zone++ {
		text += fmt.Sprintf("%d 7 5 ;\n7 %d 5 ;\n", zone, zone)
	}
	_, warnings := mustRead(
		t,
		text+"7 8 5 ;\n",
		Options{Source: "1", Sink: "2", Demand: new(Whole(1)), Availability: new(0.9)},
	)
	if strings.Count(warnings, "\n") != 1 || !strings.Contains(warnings, "route 7-8") {
		t.Errorf("got the warnings\n%s", warnings)
	}
}

func TestSheetsOfSites(t *testing.T) {
	const routes = "routes: [{from: P, to: D, capacity: 9, availability: 0.9}, {from: D, to: C, capacity: 9, availability: 0.9}]\n"
	with := func(sheets ...string) string {
		b := newBook(t).sheet("Lanes", "from,to,capacity,availability\nP,D,9,0.9\nD,C,9,0.9")
		for i := 0; i < len(sheets); i += 2 {
			b.sheet(sheets[i], sheets[i+1])
		}
		return b.String()
	}
	const plain = routes + "sources: {P: 8}\nsinks: {C: 5}\n"
	checkReadings(t, sameAs(plain, map[string]string{
		"usual names":      with("Plants", "Plant,Capacity\nP,8", "Customers", "Name,Demand\nC,5"),
		"names of no help": with("Tab1", "Who,Max output\nP,8", "Tab2", "Who,Qty\nC,5"),
		"one sheet":        with("Sites", "Site,Supply,Demand\nP,8,\nD,,\nC,,5"),
		"another case": with(
			"Factories",
			"Our factories\n\nCode,Name,Capacity\n17,p,8\nTotal,,8",
			"Shops",
			"Shop,Demand\nc,5\nFigures from sales",
		),
		"what is promised": with(
			"Plants",
			"Plant,Capacity,Output\nP,8,6",
			"Buyers",
			"Name,Contracted volume,Service level\nC,5,0.98",
		),
		"what is shipped":  with("Plants", "Plant,Capacity,Sales volume\nP,8,6", "Customers", "Name,Demand\nC,5"),
		"a count of drops": with("Plants", "Plant,Capacity\nP,8", "Stores", "Name,Deliveries (qty),Units\nC,2,5"),
		"an old copy": with(
			"Mills",
			"Mill,Capacity\nP,8",
			"Demand",
			"Store,Demand\nC,5",
			"Demand (old)",
			"Store,Demand\nC,4",
			"Contacts",
			"Site,Phone\nD,5551234",
		),
	}))
	checkReadings(t, []reading{
		{
			name: "suppliers feed plants",
			text: with("Suppliers", "Name,Capacity\nP,8", "Plants", "Name,Capacity\nD,7"),
			same: routes + "sources: {P: 8}\nnodes: [{id: D, capacity: 7}]",
		},
		{
			name: "depots that nothing feeds",
			text: with("Warehouses", "Name,Capacity\nP,8"),
			same: routes + "sources: {P: 8}",
		},
		{
			name: "a row of units",
			text: with("Plants", "Name,Capacity\n,t/week\nP,8\nTotal,8"),
			same: routes + "sources: {P: 8}\nunit: tonnes\nperiod: week",
		},
		{
			name: "a closed depot",
			text: with("DCs", "Name,Capacity,Status\nD,7,Closed"),
			same: routes + "nodes: [{id: D, capacity: 0}]",
		},
		{
			name: "a candidate among nodes",
			text: with("Nodes", "id,status,build cost\nD,candidate,70"),
			same: routes + "candidates: [{opens: D, build_cost: 70}]",
		},
		{name: "a new plant in two sizes", text: with("New plants", "Plant,Capacity,Capex\nP,4,10\nP,8,15"),
			same: routes + "source: P\ncandidates: [{opens: P, capacity: 4, build_cost: 10}, {opens: P, capacity: 8, build_cost: 15}]"},
		{
			name: "a larger plant",
			text: with("Plants", "Plant,Capacity\nP,4", "Proposed plants", "Plant,Capacity,Capex\nP,8,15"),
			same: routes + "source: P\nnodes: [{id: P, capacity: 4}]\ncandidates: [{replaces: P, capacity: 8, build_cost: 15}]",
		},
		{
			name: "converted to a week",
			text: with("Plants", "Plant,Daily capacity\nP,2", "Stores", "Store,Annual demand,SD\nC,520,0"),
			opts: Options{Period: Week},
			same: routes + "sources: {P: 14}\nsinks: {C: 10}\nperiod: week",
		},
		{
			name:    "a misspelt customer",
			text:    with("Customers", "Name,Demand,Lat,Lon\nC,5,1,1\nCc,5,1,1"),
			refusal: `the sink "Cc" is on no route`,
		},
		{name: "a blank demand", text: with("Customers", "Name,Demand\nC,5\nD,"), refusal: "needs both"},
		{
			name:    "a customer twice",
			text:    with("Customers", "Name,Contact,Demand\nC,x,5\nC,y,5"),
			refusal: "add them up",
		},
		{
			name:    "no such role",
			text:    with(),
			opts:    Options{SheetRoles: map[string]string{"Lanes": "x"}},
			refusal: "role is not known",
		},
		{
			name:    "no such sheet for a column",
			text:    with(),
			opts:    Options{Columns: map[string]string{"Lane.to": "to"}},
			refusal: `did you mean "Lanes"`,
		},
	})
}

// Any mixture of the words that the readers know is refused as bad input, or gives a valid scenario.
func TestWorkbooksOfKnownWords(t *testing.T) {
	titles := strings.Split(
		"Lanes,Inbound,Plants,DCs,Customers,Sites,New DCs,Candidates,Nodes,Sources,Demand,Assumptions,Settings,Tab,History",
		",",
	)
	headers := strings.Split(
		"from,to,id,Site,Daily capacity,Reverse capacity,Pallets per truck,Trucks,lanes,Supply,Demand per year,t/week,SD,CV,Stock,Type,Status,"+
			"active,direction,oneway,Uptime,Outage rate,probability,Capex (k€),Rent,Cost per trip,Penalty cost,Lat,Lon,opens,replaces,week,Carrier,setting,value,,0",
		",",
	)
	cells := strings.Split("A,B,C,a,0,1,5,5,5,0.5,,yes,no,new,closed,F,plant,customer,Total,years,unlimited,'-1", ",")
	rapid.Check(t, func(r *rapid.T) {
		b := newBook(t)
		for i, title := range rapid.SliceOfNDistinct(rapid.SampledFrom(titles), 1, 4, rapid.ID).Draw(r, "titles") {
			header := rapid.SliceOfN(rapid.SampledFrom(headers), 0, 4).Draw(r, "header")
			starts := []string{"Name", "A", "B", "C"}
			if i == 0 || rapid.IntRange(0, 4).Draw(r, "kind") == 0 {
				starts = []string{"from,to,capacity", "A,B,5", "B,C,5"}
			}
			rows := []string{starts[0] + "," + strings.Join(header, ",")}
			for range rapid.IntRange(0, 3).Draw(r, "rows") {
				rest := rapid.SliceOfN(rapid.SampledFrom(cells), len(header), len(header)).Draw(r, "cells")
				rows = append(rows, rapid.SampledFrom(starts[1:]).Draw(r, "start")+","+strings.Join(rest, ","))
			}
			b.sheet(title, strings.Join(rows, "\n"))
		}
		checkAnyInput(t, b.String())
	})
}
