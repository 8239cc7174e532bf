package scenario

import (
	"archive/zip"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// zipped returns a company's tables as one file: a plant, a customer and a lane, but for those that are given.
func zipped(tables ...string) string {
	all := map[string]string{
		"Plants":    "Plant,Capacity (t/week)\nA,200",
		"Customers": "Customer,Demand (t/week)\nB,100",
		"Lanes":     "From,To,Capacity (t/week),Cost (EUR/t)\nA,B,100,10",
	}
	for i := 0; i < len(tables); i += 2 {
		all[tables[i]] = tables[i+1]
	}
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		w, _ := archive.Create(name + ".csv")
		fmt.Fprint(w, all[name])
	}
	archive.Close()
	return packed.String()
}

func TestNumbersHaveDimensions(t *testing.T) {
	const ends = "From,To,Capacity (t/week),"
	lanes := func(rest string) string { return zipped("Lanes", ends+rest) }
	plain, offer := zipped(), zipped("Options", ends+"Capex (EUR)\nA,B,50,2500000")
	checkReadings(t, []reading{
		{name: "cents", text: lanes("Rate (EUR ct/t)\nA,B,100,1000"), same: plain},
		{name: "for each kg", text: lanes("Rate (EUR/kg)\nA,B,100,0.01"), same: plain},
		{name: "tonne-km", text: lanes("Rate (EUR/tkm),km\nA,B,100,0.025,400"), same: plain},
		{
			name: "miles",
			text: lanes("Rate (EUR/t/km),Miles\nA,B,100,1,10"),
			same: lanes("Cost (EUR/t)\nA,B,100,16.09344"),
		},
		{name: "surcharges", text: lanes("Rate (EUR/t),Fuel surcharge %,Toll (EUR/t)\nA,B,100,5,20,4"), same: plain},
		{name: "kg beside t", text: zipped("Customers", "Customer,Demand (kg/week)\nB,100000"), same: plain},
		{name: "a given unit", text: lanes("X\nA,B,100,0.01"), same: plain, opts: Options{
			Columns: map[string]string{"unit_cost": "X"}, Units: map[string]string{"X": "EUR/kg"},
		}},
		{name: "lakh", text: zipped("Options", ends+"Capex (EUR lakh)\nA,B,50,25"), same: offer},
		{name: "capex for each unit", text: zipped("Options", ends+"Capex (kEUR/t)\nA,B,50,50"), same: offer},
		{
			name: "German, for each trip", same: zipped("Lanes", "From,To,vehicles,Tonnes per trip,Cost (EUR/t)\nA,B,4,25,10"),
			text: zipped("Lanes", "Von;Nach;Fahrten pro Woche;Tonnen je Fahrt;Frachtkosten je Fahrt (€)\nA;B;4;25;250"),
		},
		{
			name: "French", same: plain,
			text: zipped("Lanes", "Origine;Destination;Capacité hebdomadaire (t);Coût par tonne (€)\nA;B;100;10"),
		},
		{
			name: "days of cover", same: zipped("Customers", "Customer,Demand (t/week),Stock\nB,100,200"),
			text: zipped("Customers", "Customer,Demand (t/week),Days of cover\nB,100,14"),
		},
		{name: "MTBF", text: lanes("MTBF (days),MTTR (hours)\nA,B,100,9,24"), same: lanes("Availability\nA,B,100,0.9")},
		{
			name:    "no distance",
			text:    lanes("Rate (EUR/t/km)\nA,B,100,1"),
			opts:    Options{Strict: true},
			refusal: "gives the distance",
		},
		{name: "a history in pallets", text: plain, refusal: "counts in pallets", opts: Options{
			History: "h", HistoryData: []byte("week,from,to,Capacity (pallets)\n1,A,B,5\n2,A,B,6"),
		}},
	})
}

func TestNumberFormatsCount(t *testing.T) {
	for format, want := range map[string]string{
		`0.0"M"`: "1500000000", `#,##0,`: "1500", `0.0,"k"`: "1500", `0" m"`: "1500000", `[$€-407]#,##0`: "1500000",
	} {
		book := excelize.NewFile()
		style, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		_ = book.SetSheetRow("Sheet1", "A1", &[]any{"from", "to", "capacity", "Annual fixed cost (k€)"})
		_ = book.SetSheetRow("Sheet1", "A2", &[]any{"A", "B", 5, 1500})
		_ = book.SetCellStyle("Sheet1", "D2", "D2", style)
		data, _ := book.WriteToBuffer()
		s, _ := mustRead(t, data.String(), Options{Partial: true})
		if got := s.RouteDetails["A-B"].FixedCost.String(); got != want {
			t.Errorf("1500 as %s is %s, want %s", format, got, want)
		}
	}
}

func TestShapesAndCategories(t *testing.T) {
	status := func(word string) string {
		return zipped("Lanes", "From,To,Capacity (t/week),Contract status\nA,B,100,Signed\nA,B,50,"+word)
	}
	byProduct := zipped("Customers", "Customer,Product,Demand (t/week)\nB,x,60\n,y,40")
	late := func(header string) string { return "from,to,capacity," + header + "\nA,B,5,0.9" }
	checkReadings(t, []reading{
		{name: "a quote", text: status("Quoted"), same: status("candidate")},
		{name: "an unknown status", text: status("报价"), refusal: "报价=candidate"},
		{
			name: "its meaning",
			text: status("报价"),
			opts: Options{Values: map[string]string{"报价": "candidate"}},
			same: status("candidate"),
		},
		{name: "products summed", text: byProduct, opts: Options{Products: "sum"}, same: zipped()},
		{
			name: "products kept",
			text: byProduct,
			same: `{unit: tonnes, period: week, currency: EUR, whole_units: false, sources: {A: 200},
			commodities: [{id: x, sinks: {B: 60}}, {id: y, sinks: {B: 40}}], routes: [{from: A, to: B, capacity: 100, unit_cost: 10}]}`,
		},
		{
			name: "served from", text: zipped("Customers", "Served from,Customer,Demand (t/week)\nB,C,100"),
			same: zipped(
				"Customers",
				"Customer,Demand (t/week)\nC,100",
				"Lanes",
				"From,To,Capacity (t/week),Cost (EUR/t)\nA,B,100,10\nB,C,unlimited,",
			),
		},
		{
			name: "degrees", text: zipped("Plants", "Plant,Capacity (t/week),Lat,Longitude (°W)\nA,200,45°30'S,3.5"),
			same: zipped("Plants", "Plant,Capacity (t/week),Lat,Lon\nA,200,-45.5,-3.5"),
		},
		{
			name: "rates in a matrix",
			text: "From/To,B\nA,7",
			opts: Options{Matrix: "unit_cost"},
			same: "from,to,capacity,unit_cost\nA,B,unlimited,7",
		},
		{
			name: "shipments without dates", warning: "12 rows name only 1",
			text: "From,To,Pallets" + strings.Repeat(
				"\nA,B,5",
				12,
			), same: "from,to,capacity" + strings.Repeat("\nA,B,5", 12),
		},
		{
			name: "one table below another",
			text: zipped("Plants", "Supplier,Output (t/week)\nA,200\nOur yards\nYard,Throughput (t/week)\nB,150"),
			same: zipped("Depots", "Depot,Throughput (t/week)\nB,150"),
		},
		{
			name: "most loads beside a payload",
			text: zipped("Lanes", "From,To,Payload (t),Max loads/week\nA,B,25,4"),
			same: zipped("Lanes", "From,To,Payload (t),vehicles\nA,B,25,4"),
		},
		{name: "on time alone", text: late("on_time"), same: late("availability"), warning: "on_time=on_time"},
		{name: "on time, asked", text: late("OTD %"), opts: Options{Strict: true}, refusal: "count as lost"},
		{
			name: "a risk register",
			text: zipped(
				"Risks",
				"Risk,Sites hit,Likelihood per year,Duration (days),Impact\nStrike,\"A, B\",26%,14,-80%",
			),
			same: zipped(
				"Events",
				"id,probability,outage_length,hits,capacity_factor\nStrike,0.01,2,A-B,0.2",
			),
		},
	})
}

func TestPeriodsKeepTheirOrder(t *testing.T) {
	for labels, want := range map[string]string{
		"W01-25|W51-24|W52-24": "W51-24|W52-24|W01-25",
		"P01 FY25|P12 FY24":    "P12 FY24|P01 FY25",
		"11/24|12/24|01/25":    "11/24|12/24|01/25",
		"51|52|1|2":            "51|52|1|2",
		"2025-01-02T00:00:00+01:00|2025-01-01T00:00:00Z": "2025-01-01T00:00:00Z|2025-01-02T00:00:00+01:00",
	} {
		records := "period,from,to,capacity\n" + strings.ReplaceAll(labels, "|", ",A,B,5\n") + ",A,B,5"
		s, _ := mustRead(
			t,
			"from,to,capacity\nA,B,5",
			Options{Partial: true, History: "h", HistoryData: []byte(records)},
		)
		if got := strings.Join(s.History.Periods, "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestForecastBecomesSeasons(t *testing.T) {
	wide, long := "Customer,Jan-27,Feb-27,Mar-27\nB,130,260,390", "Customer,Month,Demand\nB,2027-02,260\nB,2027-01,130\nB,2027-03,390"
	for _, text := range []string{wide, long} {
		s, _ := mustRead(t, zipped("Customers", text), Options{})
		for i := range 3 {
			if got := s.InSeason(i).TotalDemand().Float(); math.Abs(got-30*float64(i+1)) > 0.01 {
				t.Errorf("month %d has %v a week", i+1, got)
			}
		}
	}
}

// simulatedLog has tenders of 20 pallets from a plant to some stores, which North accepts 80% of at 30 a pallet plus the
// store's number. South takes the rest.
func simulatedLog(weeks, stores, loadsAWeek int) string {
	r, start := rand.New(rand.NewPCG(1, 2)), time.Date(2025, 1, 6, 0, 0, 0, 0, time.UTC)
	var log strings.Builder
	log.WriteString("Date,From,To,Carrier,Pallets,Freight cost,Status\n")
	for week := range weeks {
		for i := range stores * loadsAWeek {
			day, store := start.AddDate(0, 0, 7*week+r.IntN(5)).Format(time.DateOnly), i%stores
			carrier, cost := "North", fmt.Sprintf("%.0f", 20*float64(30+store)*(0.9+0.2*r.Float64()))
			if r.Float64() >= 0.8 {
				fmt.Fprintf(&log, "%s,Plant,S%d,North,20,,Rejected\n", day, store)
				carrier = "South"
			} else if r.IntN(50) == 0 {
				cost = "Freight included"
			}
			fmt.Fprintf(&log, "%s,Plant,S%d,%s,20,%s,Accepted\n", day, store, carrier, cost)
		}
	}
	return log.String()
}

func TestLogRecoversItsNetwork(t *testing.T) {
	const weeks, stores, loads = 40, 4, 10
	var totals LogTotals
	partial := "2024-12-31,Plant,S0,North,20,600,Accepted\n2026-06-01,Plant,S0,North,9000,1,Accepted\n"
	s, warnings := mustRead(
		t,
		simulatedLog(weeks, stores, loads),
		Options{Understood: func(u Understanding) { totals = *u.Log }},
	)
	if len(s.Routes) != 2*stores || len(s.History.Periods) != weeks || !strings.Contains(warnings, "Freight included") {
		t.Fatalf("got %d routes, %d periods and %q", len(s.Routes), len(s.History.Periods), warnings)
	}
	if got := s.TotalDemand().Float(); got != 20*loads*stores || totals.Volume != 52*got {
		t.Errorf("the demand is %v, and the log's volume %v", got, totals.Volume)
	}
	for _, r := range s.Routes {
		rate, want := r.UnitCost.All.Float(), float64(30+r.To[1]-'0')
		const standardError = 0.02 // of a share of 400 tenders
		if math.Abs(rate/want-1) > 0.02 ||
			s.RouteDetails[r.ID].Carrier == "North" && math.Abs(r.Capacity.availability-0.8) > 3*standardError {
			t.Errorf("%s has the rate %v and the availability %v", r.ID, rate, r.Capacity.availability)
		}
	}
	if again, _ := mustRead(t, written(t, s, "xlsx"), Options{}); !reflect.DeepEqual(again, s) {
		t.Errorf("the workbook reads as\n%+v\nwant\n%+v", *again, *s)
	}
	if s, _ := mustRead(t, simulatedLog(weeks, stores, loads)+partial, Options{}); s.History.Periods[0] != "2025-01-06" ||
		s.Sinks[0].Amount.Float() > 20*loads {
		t.Errorf("a part of a week counts: the first is %s, and the demand %v", s.History.Periods[0], s.Sinks[0].Amount)
	}
}

func TestLocate(t *testing.T) {
	for _, c := range []struct {
		from, to string
		north    float64 // of the second; 0 if it is not placed
	}{
		{"Chicago", "Toledo, OH", 41.66},
		{"Madrid, Spain", "Toledo", 39.86},
		{"Hamburg", "München", 48.14},
		{"Chicago", "St. Louis, MO", 38.63},
		{"Chicago", "Ontario, CA", 34.06},
		{"Chicago", "17013", 40.24},
		{"Chicago", "NLRTM", 51.92},
		{"Chicago", "MYPEN", 5.41},
		{"Monterrey, Mexico", "Planta Apodaca", 25.78},
		{"Tokyo", "Springfield", 0},
		{"Chicago", "Depot 7", 0},
	} {
		s, _ := mustRead(
			t,
			fmt.Sprintf("from,to,capacity\n%q,%q,5", c.from, c.to),
			Options{Partial: true, Locate: true},
		)
		if at := s.NodeDetails[c.to].Location; (at == nil) != (c.north == 0) ||
			at != nil && math.Abs(at.Latitude-c.north) > 0.1 {
			t.Errorf("%s, beside %s, is at %v", c.to, c.from, at)
		}
	}
}

func TestACountryAloneDoesNotPlaceAPort(t *testing.T) {
	lanes := "From,To,Capacity (t/week)\nA,CNYTN,100\nCNYTN,B,100"
	s, _ := mustRead(t, zipped("Lanes", lanes, "Ports", "Code,Country\nCNYTN,China\nB,USA",
		"Plants", "Plant,City,Country,Capacity (t/week)\nA,Shenzhen,China,200"), Options{Locate: true})
	if port, b := s.NodeDetails["CNYTN"].Location, s.NodeDetails["B"].Location; port == nil || port.Latitude > 23 ||
		b != nil {
		t.Errorf("Yantian is at %v, and B at %v", port, b)
	}
}

func BenchmarkLog(b *testing.B) {
	for _, rows := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			text := simulatedLog(50, 200, rows/12_000)
			b.ReportAllocs()
			for b.Loop() {
				mustRead(b, text, Options{})
			}
			b.ReportMetric(float64(strings.Count(text, "\n")), "rows")
		})
	}
}

func TestFiguresThatAreGivenTwiceOrInLoads(t *testing.T) {
	const ends = "From,To,"
	const twoCustomers, twoLanes = "Customer,Demand (t/week)\nB,100\nC,50", ends + "Capacity\nA,B,9\nA,C,9"
	plain := zipped()
	lanes := func(rest string) string { return zipped("Lanes", ends+rest) }
	checkReadings(t, []reading{
		{
			name: "a week and a year", same: plain,
			text: zipped("Customers", "Customer,Annual demand (t),Weekly demand (t)\nB,5200,100"),
		},
		{
			name: "another quantity", refusal: "could both be demand",
			text: zipped("Customers", "Customer,Annual demand (t),Weekly demand (t)\nB,900,100"),
		},
		{
			name: "a load and a tonne",
			same: plain,
			text: lanes("Capacity (t/week),Payload (t),Rate per load,Rate (EUR/t)\nA,B,100,25,250,10"),
		},
		{
			name: "a payload beside a capacity",
			same: plain,
			text: lanes("Capacity (t/week),Payload (t),Rate per load (EUR)\nA,B,100,25,250"),
		},
		{name: "for each 100 kg", same: plain, text: lanes("Capacity (t/week),Rate (EUR/100 kg)\nA,B,100,1")},
		{name: "loads", refusal: "--vehicle-load", text: lanes("Max loads/week,Cost (EUR/t)\nA,B,4,10")},
		{
			name: "a given load",
			same: plain,
			text: lanes("Max loads/week,EUR/load\nA,B,4,250"),
			opts: Options{VehicleLoad: Whole(25)},
		},
		{
			name: "a stated load",
			same: plain,
			text: zipped("Lanes", "One lorry = 25 t\n"+ends+"Max loads/week,EUR/load\nA,B,4,250"),
		},
		{
			name: "vehicles in an unknown word", same: lanes("vehicles,Tonnes per trip,Cost (EUR/t)\nA,B,4,25,10"),
			text: lanes("Max slots per week,Tonnes per trip,Cost (EUR/t)\nA,B,4,25,10"),
		},
		{
			name: "a fleet that fails together", same: lanes("Capacity (t/week),Availability\nA,B,100,0.9"),
			text: lanes("Trips per week,Tonnes per trip,Availability\nA,B,4,25,0.9"), opts: Options{WholeRoutes: true},
		},
		{
			name: "weeks missed", same: lanes("Capacity (t/week),Availability\nA,B,100,0.9"),
			text: lanes("Capacity (t/week),Weeks missed (of 50)\nA,B,100,5"),
		},
		{
			name: "a total in other words", same: zipped("Customers", twoCustomers, "Lanes", twoLanes),
			text: zipped("Customers", twoCustomers+"\nGroup,150", "Lanes", twoLanes),
		},
	})
}

func TestAllInRatesYearsAndTotals(t *testing.T) {
	const (
		perLoad = "From,To,Tonnes per load,Max loads per week,Rate per load (EUR),"
		two     = "From,To,Capacity (t/week),Cost (EUR/t)\nA,B,100,10\nA,B,100,12"
		pounds  = "Customer,Demand (lb/week)\nB,100"
		fan     = "From,To,Capacity (t/week)\nA,B,100\nA,C,100\nA,D,100"
		yearly  = "From,To,Capacity (t/week),Capex (EUR),Fixed cost a year\nA,B,50,30,5\n"
		chain   = "From,To,Capacity (t/week)\nA,M,100\nM,B,100"
		offers  = "From,To,Capacity (t/week),Capex (EUR)\nA,B,50,30\nA,B,60,40"
	)
	plain, weekly := zipped(), Options{Period: "week"}
	checkReadings(t, []reading{
		{
			name: "an all-in rate beside its parts",
			text: zipped("Lanes", perLoad+"Toll per load (EUR),EUR/t\nA,B,25,4,200,50,10\nA,B,25,4,300,incl.,12"),
			same: zipped("Lanes", "From,To,vehicles,Tonnes per trip,Cost (EUR/t)\nA,B,4,25,10\nA,B,4,25,12"),
		},
		{
			name: "a toll on two sheets is no unit of goods",
			text: zipped(
				"Lanes", perLoad+"Toll per load\nA,B,25,4,200,50",
				"Options", perLoad+"Toll per load,One-off\nA,B,25,4,100,25,7",
			),
			same: zipped(
				"Lanes", "From,To,vehicles,Tonnes per trip,Cost (EUR/t)\nA,B,4,25,10",
				"Options", "From,To,vehicles,Tonnes per trip,Cost (EUR/t),Capex\nA,B,4,25,5,7",
			),
		},
		{
			name: "a capacity in loads", same: plain,
			text: zipped("Lanes", "From,To,Tonnes per load,Cap (loads/week),Linehaul per load (EUR)\nA,B,25,4,250"),
		},
		{name: "a year's amount", text: zipped("Customers", "Customer,Year t\nB,5200"), same: plain, opts: weekly},
		{
			name: "four quarters", same: plain, opts: weekly,
			text: zipped("Customers", "Customer,Q1,Q2,Q3,Q4,Total\nB,1000,1200,1400,1600,5200"),
		},
		{
			name: "quarters by their months", same: plain, opts: weekly,
			text: zipped("Customers", "Customer,Apr-Jun,Jul-Sep,Oct-Dec,Jan-Mar,Year\nB,1000,1200,1400,1600,5200"),
		},
		{
			name: "hundredweights", text: zipped("Plants", "Plant,Capacity (lb/week)\nA,200", "Customers", pounds,
				"Lanes", "From,To,Capacity (lb/week),Quote/cwt\nA,B,100,10"),
			same: zipped("Plants", "Plant,Capacity (lb/week)\nA,200", "Customers", pounds,
				"Lanes", "From,To,Capacity (lb/week),Cost per lb\nA,B,100,0.1"),
		},
		{
			name: "a limit beside a plan", same: plain,
			text: zipped("Plants", "Plant,Max throughput (t/week),Planned throughput\nA,200,150"),
		},
		{
			name: "a demand in two units", same: zipped("Lanes", fan, "Customers", "Customer,Demand (t/week)\nB,10\nC,20\nD,30"),
			text: zipped("Lanes", fan, "Customers", "Customer,t/week,Bags/week (25 kg)\nB,10,400\nC,20,800\nD,30,1200"),
		},
		{
			name: "a package's yearly cost", text: zipped("Options", yearly+"A,B,60,incl.,incl."),
			same: zipped("Options", yearly+"A,B,60,incl.,"),
		},
		{
			name: "proposals that would carry for free", refusal: "otherwise carry for free",
			text: zipped("Options", "From,To,Capacity (t/week),Capex (EUR),Ask per tonne\nA,B,50,30,9"),
		},
		{
			name: "an amount without a period among several", opts: Options{Period: "week", Strict: true}, refusal: "names no period",
			text: zipped("Plants", "Plant,Capacity (t/year)\nA,10400", "Customers", "Customer,Demand (t)\nB,5200"),
		},
		{
			name: "and its answer", same: plain,
			opts: Options{Period: "week", Units: map[string]string{"Demand (t)": "tonnes/year"}},
			text: zipped("Plants", "Plant,Capacity (t/year)\nA,10400", "Customers", "Customer,Demand (t)\nB,5200"),
		},
		{
			name: "tables of sites that only their titles tell apart",
			text: zipped("Lanes", chain, "Plants", "Plants\nCode,Site,Town,Capacity (t/week),Notes\n1,A,x,200,\n"+
				"Distribution centers\nCode,Site,Town,Max throughput (t/week),Notes\n2,M,y,150,"),
			same: zipped("Lanes", chain, "Depots", "Depot,Capacity (t/week)\nM,150"),
		},
		{name: "t/an", text: zipped("Plants", "Usine;Capacité (t/an)\nA;10400"), same: plain, opts: weekly},
		{
			name: "a quote for each load", opts: weekly,
			text: zipped("Notes", "Quotes are in", "Options", "From,To,Tonnes/load,Max loads/week,Quote/load,Capex\nA,B,25,4,125,7"),
			same: zipped("Options", "From,To,vehicles,Tonnes per trip,Cost (EUR/t),Capex\nA,B,4,25,5,7"),
		},
		{
			name: "a total that is not that of the quarters", refusal: "nothing else gives the demand",
			text: zipped("Customers", "Customer,Q1,Q2,Q3,Q4,Total\nB,1000,1200,1400,1600,9000"),
		},
		{name: "a total by another name", text: zipped("Options", offers+"\nAll of it,,,70"), same: zipped("Options", offers)},
		{name: "no total", text: zipped("Options", offers+"\nAll of it,,,90"), refusal: "to is missing"},
		{
			name: "a total of what is not read", same: zipped("Lanes", two),
			text: zipped("Lanes", "Lane,From,To,Capacity (t/week),Cost (EUR/t),Claims\n,A,B,100,10,1\n,A,B,100,12,2\nInbound,,,,,3"),
		},
	})
}

func TestProjectsGiveTheirCostsToTheirLanes(t *testing.T) {
	const (
		projects = "Project,Capex (EUR),Fixed cost (EUR/month),Capacity (t/week)\n1,900,10,70\n2,500,20,n/a\nTotal,1400,30,\n"
		lanes    = "Project,From,To,Capacity (t/week)\n1,A,Dock,80\n1,Dock,B,80\n2,A,B,30\n2,A,B,40\n"
	)
	for name, text := range map[string]string{
		"on one sheet": zipped("Proposals", projects+"\n"+lanes),
		"on two":       zipped("Budget", projects, "Proposed lanes", lanes),
	} {
		s, _ := mustRead(t, text, Options{})
		if len(s.Candidates) != 5 {
			t.Fatalf("%s: the candidates are %+v", name, s.Candidates)
		}
		first, second, site := s.Candidates[2], s.Candidates[3], s.Candidates[4]
		if first.BuildCost != Whole(500) || !second.BuildCost.IsZero() || !slices.Equal(second.Requires, []string{first.ID}) {
			t.Errorf("%s: the second project is %+v and %+v", name, first, second)
		}
		if site.BuildCost != Whole(900) || !strings.Contains(site.ID, "Dock") {
			t.Errorf("%s: the site is %+v", name, site)
		}
		if written := written(t, s, "json"); !strings.Contains(written, `"fixed_cost": 240`) ||
			!strings.Contains(written, `"fixed_cost": 120`) {
			t.Errorf("%s: a fixed cost is lost in %s", name, written)
		}
	}
}

func TestAWorkbooksOwnUnit(t *testing.T) {
	s, _ := mustRead(t, zipped(
		"Lanes", "From,To,Trolleys per trip,Max trips per day,$ per trip\nA,B,20,3,100",
		"Plants", "Plant,Output (trolleys/day)\nA,90", "Customers", "Customer,Demand (trolleys/day)\nB,50",
	), Options{})
	if r := s.Routes[0]; s.Unit != "trolleys" || *r.UnitCost.All != Whole(5) ||
		r.Capacity.States()[0].Amount != Whole(60) {
		t.Errorf("got\n%s", written(t, s, "yaml"))
	}
}

func TestTablesInOtherLayouts(t *testing.T) {
	const header = "From,To,Capacity (t/week),Cost (EUR/t)"
	const offer = "Origin,Destination,Capacity (t/week),Capex (EUR)\nA,B,50,900"
	sites := []string{
		"Plants", "Plant,Capacity (t/week)\nA,200\nF,70", "Customers", "Customer,Demand (t/week)\nB,100\nC,5\nD,5",
	}
	with := func(tables ...string) string { return zipped(append(sites, tables...)...) }
	network := with("Lanes", header+"\nA,B,100,10\nA,C,20,11\nF,C,30,12\nF,D,40,13")
	bySite := func(tables ...string) string { return with(append(tables, "Lanes", "")...) }
	checkReadings(t, []reading{
		{
			name: "both ends in one cell",
			same: zipped(),
			text: zipped("Lanes", "Lane,Capacity (t/week),Cost (EUR/t)\nA to B,100,10"),
		},
		{
			name: "side by side", same: zipped(),
			text: zipped(
				"Plants",
				"",
				"Customers",
				"",
				"Volumes",
				"Plant,Capacity (t/week),,Customer,Demand (t/week)\nA,200,,B,100",
			),
		},
		{
			name: "proposals below", same: zipped("Options", offer),
			text: zipped("Lanes", header+"\nA,B,100,10\n\nProposed lanes\n"+offer),
		},
		{
			name: "a heading among the rows", refusal: "Bids received=candidate",
			text: zipped("Lanes", header+"\nA,B,100,10\nBids received\nA,B,50,9"),
		},
		{
			name: "its meaning", same: zipped("Options", header+"\nA,B,50,9"),
			text: zipped("Lanes", header+"\nA,B,100,10\nBids received\nA,B,50,9"),
			opts: Options{Values: map[string]string{"Bids received": "candidate"}},
		},
		{
			name: "matrices", same: network,
			text: with(
				"Lanes",
				"Capacity (t/week)\nPlant,B,C,D\nA,100,20,-\nF,-,30,40\n\nCost (EUR/t)\nPlant,B,C,D\nA,10,11,-\nF,-,12,13",
			),
		},
		{
			name: "a sheet for each origin", same: network,
			text: bySite(
				"A",
				"To,Capacity (t/week),Cost (EUR/t)\nB,100,10\nC,20,11",
				"F",
				"To,Capacity (t/week),Cost (EUR/t)\nC,30,12\nD,40,13",
			),
		},
		{
			name: "a matrix on its side", same: "from,to,capacity\nA,B,5\nB,C,7", text: "to \\ from,A,B\nB,5,\nC,,7",
			opts: Options{Matrix: "capacity"},
		},
	})
}

func TestAPackageNeedsItsFirstLane(t *testing.T) {
	s, _ := mustRead(
		t,
		zipped("Options", "Bid,From,To,Capacity (t/week),Capex (EUR)\nP1,A,H,50,900\nP1,H,B,50,included"),
		Options{},
	)
	if second := s.Candidates[1]; !second.BuildCost.IsZero() ||
		!slices.Equal(second.Requires, []string{s.Candidates[0].ID}) {
		t.Errorf("got\n%s", written(t, s, "yaml"))
	}
}

func TestAStrictReadingAsks(t *testing.T) {
	strict, header := Options{Strict: true}, "From,To,Capacity (t/week),"
	surcharged := zipped(
		"Lanes",
		header+"Rate (EUR/t),FSC (EUR/t)\nA,B,100,8,2",
		"Options",
		header+"Rate (EUR/t)\nA,B,50,8",
	)
	graded := zipped("Lanes", header+"Grade\nA,B,100,Gold", "Legend", "Grade,Meaning\nGold,0.98")
	seasonal := zipped("Notes", "We ship 40 weeks a year")
	quarter, _ := ParseAmount("0.25")
	checkReadings(t, []reading{
		{name: "a missing surcharge", text: surcharged, opts: strict, refusal: `--surcharge "25%"`},
		{
			name: "a given one", text: surcharged, opts: Options{Strict: true, Surcharge: &quarter},
			same: zipped("Options", header+"Rate (EUR/t)\nA,B,50,10"),
		},
		{name: "the period", text: "from,to,capacity,Cost per tonne\nA,B,5,3", opts: strict, refusal: "--period week"},
		{name: "working weeks", text: seasonal, opts: strict, refusal: "--working-periods 40"},
		{name: "grades", text: graded, opts: strict, refusal: "Gold=0.98"},
		{
			name: "their meaning", text: graded, same: zipped("Lanes", header+"Availability\nA,B,100,0.98"),
			opts: Options{
				Columns: map[string]string{"availability": "Grade"},
				Values:  map[string]string{"Gold": "0.98"},
			},
		},
		{
			name:    "how a lane fails",
			text:    zipped("Lanes", header+"Acceptance\nA,B,100,0.9"),
			opts:    strict,
			refusal: "tonnes in a load",
		},
	})
	if s, _ := mustRead(t, seasonal, Options{WorkingPeriods: 40}); s.PeriodsPerYear() != 40 {
		t.Errorf("a year has %d weeks", s.PeriodsPerYear())
	}
}
