package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/xuri/excelize/v2"
)

// saved writes a table as a file. A text in the txtar format becomes a workbook, with a sheet for
// each of its files and | between cells.
func saved(t *testing.T, text string) string {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	sheets := txtar.Parse([]byte(text)).Files
	path := filepath.Join(t.TempDir(), "input")
	if len(sheets) == 0 {
		check(os.WriteFile(path, []byte(text), 0o666))
		return path
	}
	f := excelize.NewFile()
	for _, sheet := range sheets {
		_, err := f.NewSheet(sheet.Name)
		check(err)
		for i, row := range strings.Split(string(sheet.Data), "\n") {
			for j, text := range strings.Split(row, "|") {
				cell, _ := excelize.CoordinatesToCellName(j+1, i+1)
				if number, err := strconv.ParseFloat(text, 64); err == nil {
					check(f.SetCellValue(sheet.Name, cell, number))
				} else if text != "" {
					check(f.SetCellStr(sheet.Name, cell, text))
				}
			}
		}
	}
	check(f.SaveAs(path + ".xlsx"))
	return path + ".xlsx"
}

func attempt(arguments ...string) (status int, out, errs string) {
	var o, e bytes.Buffer
	status = run(arguments, streams{strings.NewReader(""), &o, &e})
	return status, o.String(), e.String()
}

func company(t *testing.T, name string) (workbook, scenario string) {
	t.Helper()
	sheets, err := os.ReadFile(filepath.Join("testdata", "company", name+".txtar"))
	if err != nil {
		t.Fatal(err)
	}
	return saved(t, string(sheets)), filepath.Join("testdata", "company", name+".yaml")
}

func TestCompanyWorkbooks(t *testing.T) {
	for name, flags := range map[string][]string{"dairy": nil, "cement": nil, "medical": {"--period", "week"}} {
		workbook, scenario := company(t, name)
		got := output(t, append([]string{"convert", workbook}, flags...)...)
		want := output(t, "convert", scenario)
		if got != want {
			t.Errorf("%s gives\n%swant\n%s", name, got, want)
		}
	}
	workbook, _ := company(t, "medical")
	if status, _, errs := attempt("validate", workbook); status != 2 || strings.Count(errs, "\n") != 1+strings.Count(errs, "warning:") ||
		!strings.Contains(errs, "--period week") {
		t.Errorf("a yearly demand beside weekly capacities gives status %d and\n%s", status, errs)
	}
}

func TestValidateShowsTheUnderstanding(t *testing.T) {
	workbook, _ := company(t, "dairy")
	for format, wants := range map[string][]string{
		"table": {`Supply +105000 litres a day`, `Sheet Cold stores: nodes, 2 rows`, `Rent \(£/month\) +fixed_cost \(times 12\)`, `Manager +not read`,
			`Sheet Cover: not read`, `Assumed:\n(- .*\n)*- Supermarkets: each demand is normal`},
		"json": {`"demand": 75000`, `"role": "proposed-sites"`, `"key": "failure"`, `"assumptions": \[\s+"`},
	} {
		got := output(t, "validate", workbook, "--format", format)
		for _, want := range wants {
			if !regexp.MustCompile(want).MatchString(got) {
				t.Errorf("%s lacks %s:\n%s", format, want, got)
			}
		}
	}
}

const (
	someLanes = "-- Lanes --\nfrom|to|capacity|availability\nS|A|9|0.9\nA|T|9|0.9\n"
	someSites = "-- Plants --\nPlant|Capacity\nS|9\n-- Customers --\nCustomer|Demand\nT|5\n"
)

func TestASavedMappingServesAgain(t *testing.T) {
	month := func(supply string) string {
		return saved(t, someLanes+"-- Tab 2 --\nWho|Zork|Blip\nS|"+supply+"|4\n-- Customers --\nCustomer|Demand\nT|5\n")
	}
	mapping := filepath.Join(t.TempDir(), "ours.yaml")
	output(
		t,
		"validate",
		month("9"),
		"--sheet",
		"Tab 2=plants",
		"--column",
		"Tab 2.supply=Zork",
		"--column",
		"ignore=Blip",
		"--save-mapping",
		mapping,
	)
	if status, got, errs := attempt("convert", month("7"), "--mapping", mapping); status != 0 || errs != "" ||
		!strings.Contains(got, "S: 7") {
		t.Errorf("got status %d,\n%s%s", status, got, errs)
	}
	if got := output(t, "convert", month("7"), "--mapping", mapping, "--column", "Tab 2.supply=Blip"); !strings.Contains(
		got,
		"S: 4",
	) {
		t.Errorf("a flag does not override the mapping:\n%s", got)
	}
	for text, want := range map[string]string{"output: x.csv": `has no "output"`, "a,b": "no mapping", "column: {a: b}": "a list"} {
		if status, _, errs := attempt("convert", month("7"), "--mapping", saved(t, text)); status != 2 ||
			!strings.Contains(errs, want) {
			t.Errorf("%q gives status %d: %s", text, status, errs)
		}
	}
}

// remedyPattern matches a flag, or several in a row, with values as a shell is to be given them.
var remedyPattern = regexp.MustCompile(
	`(?: ?--(?:(?:column|sheet) (?:"[^"]*"|(?:'[^']*'|\\')+|[\w.=-]+)|normalize|decimal (?:point|comma)|` +
		`period \w+|vehicle-size \d+|availability [\d.]+|missing-capacity unlimited|missing-records \w+|levels \d+))+`,
)

// Each case draws a fault or a warning. Each remedy that it names, passed through a real shell, must
// end that message and leave a file that is read.
func TestEveryRemedyWorksAsPrinted(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("there is no shell")
	}
	const ends = "from,to,capacity,"
	weeks := "week,from,to,capacity\n1,S,T,5\n2,S,T,6\n3,S,T,7\n"
	for _, c := range []struct{ command, text, message string }{
		{"convert", ends + "weight\nS,T,9,7", "one unit takes up"},
		{"convert", "Origin port,Origin city,to,capacity\nS,X,T,9", "could both be from"},
		{"convert", ends + `"Carrier's on-time, %",Acceptance $hare! (%)` + "\nS,T,9,0.9,0.8", "is not read|could both|whole capacity"},
		{"convert", ends + `"Fulfilment ""firm"" %",Driver's acceptance!` + "\nS,T,9,0.9,0.8", "could both give"},
		{"convert", ends + "Availability (outage rate)\nS,T,9,0.1", "speaks both"},
		{"convert", ends + "Hit ratio\nS,T,9,0.9", "holds shares"},
		{"convert", ends + "Acceptance\nS,T,9,0.9", "whole capacity or none"},
		{"convert", "from,to,trucks,Capacity (total)\nS,T,4,80", "all vehicles together"},
		{"convert", "from,to,trucks,Capacity (t/week)\nS,T,4,80", "total of the route"},
		{"convert", "from,to,trucks,Contracted capacity\nS,T,4,80", "or for all"},
		{"convert", ends + "direction\nS,T,9,1", "1 is read as one-way"},
		{"convert", ends + "oneway\nS,T,9,F\nA,T,9,T", "F and T"},
		{"convert", ends + "two_way,one_way\nS,T,9,yes,yes", "contradicts"},
		{"convert", ends + "Type\nS,T,9,new", "read as the status"},
		{"convert", ends + "status\nS,T,9,closed", "is not known"},
		{"convert", ends + "candidate\nS,T,9,perhaps", "is not known"},
		{"convert", ends + "build cost\nS,T,9,70", "nothing marks it"},
		{"convert", ends + "status,Bill (€)?\nS,T,9,new,70", "would be free"},
		{"convert", "from,to,Capacity (pallets),Cost per tonne\nS,T,9,70", "left out of the costs"},
		{"convert", ends + "Chance of being available\nS,T,0,0.1\nS,T,2,0.9", "states of one route"},
		{"convert", ends + "0,1\nS,T,7,0.5,0.5", "clear one or the other"},
		{"convert", "from,to,0,1\nS,T,5,5", "sum to 10"},
		{"convert", "from,to,Zork\nS,T,9", "gives the capacity"},
		{"convert", "from,to,capacity\nS,T,1.200\nS,A,950", "may mean"},
		{"convert", "from,to,capacity\nS,T,1.125\nS,A,950", "with a decimal point"},
		{"convert", "from,to,capacity\nS,T,\"1,125\"", "is read as 1125"},
		{"convert", weeks, "seem to be records"},
		{"validate --source S --sink T --demand 1", "from,to,capacity\nS,T,9", "no route has probabilities"},
		{"convert", "-- One --\nfrom|to|capacity\nS|T|9\n-- Tab's two --\nfrom|to|capacity\nS|T|8\n", "could each hold"},
		{"convert", someLanes + "-- Spot market --\nfrom|to|capacity\nS|T|8\n", "routes that no other has"},
		{"convert", someLanes + someSites + "-- Our suppliers --\nName|Tonnes\nAcme|8\n", "named like a part"},
		{"convert", someLanes + "-- Our plants --\nName|Zork\nS|8\n", "supply here is unlimited"},
		{"convert", someLanes + "-- Depots --\nName|Zork\nA|8\n", "have no limit"},
		{"convert", someLanes + "-- Stores --\nName|Zork\nT|8\n", "gives the demand"},
		{"convert", someLanes + "-- Depots --\nName|Capacity|Days of cover\nA|8|3\n", "stock as a time"},
		{"convert", someLanes + "-- Stores --\nName|Demand|Variance\nT|8|0.3\n", "how the demand varies"},
		{"convert", someLanes + "-- Plants --\nName|Daily output\nS|8\n-- Stores --\nName|Weekly demand\nT|8\n", "counts per week"},
		{"convert", someLanes + "-- Plants --\nName|Output (t)\nS|8\n-- Stores --\nName|Demand (bags)\nT|8\n", "counts in bags, .*convert one"},
		{"convert", someLanes + someSites + "-- Forecast --\nName|Demand\nT|8\n", "another demand"},
		{"convert", someLanes + "-- DCs --\nDC|Capacity\nA|8\n-- Hubs --\nHub|Capacity\nA|7\n", "another capacity"},
		{"convert", someLanes + "-- Stores --\nName|Avg demand|Base demand\nT|8|9\n", "could both be demand"},
		{"convert", someLanes + "-- Depots --\nName|Capacity|Demand\nA|8|9\n", "for themselves"},
		{"convert", someLanes + "-- Depots --\nName|Capacity|OTIF\nA|8|0.9\n", "open or shut"},
		{"convert", someSites + "-- Proposed DCs --\nName|Capacity|Annual rent|Permit fee\nA|8|9|7\n" + someLanes, "would be free"},
		{"convert", "-- Lanes --\nfrom|to|capacity|Hit ratio\nS|T|9|0.9\n-- New lanes --\nfrom|to|capacity|Hit ratio\nS|T|9|0.8\n", "holds shares"},
		{"convert", someLanes + "-- Airports --\nName|Uplift|SD\nT|8|2\n", "gives the demand"},
		{"fit", "week,from,to,Zork\n1,S,T,9", "gives the capacity"},
		{"fit", "-- One --\nfrom|to|capacity\nS|T|9\n-- Two --\nfrom|to|capacity\nS|T|8\n", "could each hold"},
		{"fit", weeks + "3,S,T,8", "same route and period"},
		{"fit", "ID,from,to,capacity\n1,S,T,5\n2,S,T,6", "number of a record"},
		{"fit", "week,from,to,trucks,capacity\n1,S,T,2,5\n2,S,T,3,5", "capacity of each"},
		{"fit", "week,from,to,trucks,capacity\n1,S,T,2,5\n2,S,T,3,6", "all the vehicles together"},
		{"validate --source S --sink T --demand 1", someLanes + "-- History --\nweek|from|to|capacity\n1|S|A|5\n1|A|T|5\n2|S|A|5\n", "no record for"},
	} {
		arguments := append(strings.Fields(c.command), saved(t, c.text))
		_, _, errs := attempt(arguments...)
		line := regexp.MustCompile(`.*(` + c.message + `).*`).FindString(errs)
		remedies := remedyPattern.FindAllString(line, -1)
		if remedies == nil {
			t.Errorf("%q draws no %q with a remedy, but:\n%s", c.text, c.message, errs)
		}
		for _, remedy := range remedies {
			words, err := exec.Command(shell, "-c", `printf '%s\n' `+strings.Replace(remedy, "HEADER", "Zork", 1)).
				Output()
			if err != nil {
				t.Fatalf("%s: %v", remedy, err)
			}
			status, _, errs := attempt(append(arguments, strings.Split(strings.TrimSpace(string(words)), "\n")...)...)
			if status != 0 || strings.Contains(errs, line) {
				t.Errorf("%s\nwith %s gives status %d:\n%s", line, remedy, status, errs)
			}
		}
	}
}
