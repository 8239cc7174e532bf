package web

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/surelane/surelane/scenario"
)

// brewery returns a workbook under a company's own headers. Two of its columns could be the availability.
func brewery(t *testing.T) []byte {
	book := excelize.NewFile()
	defer book.Close()
	const lane = "Origin;Destination;Carrier;Weekly Capacity (pallets);Tender Acceptance %;Fulfilment %;Cost per Pallet (EUR)"
	for _, sheet := range [][]string{
		{"Lanes", lane, "Plzeň;Kassel;Nord;60;95;90;20", "Plzeň;Lyon;Sud;40;90;80;35", "Kassel;Hamburg;Nord;30;90;85;10",
			"Kassel;Paris;West;20;90;85;22", "Lyon;Paris;West;20;80;75;15", "Lyon;Milan;Sud;20;95;90;14"},
		{"Proposed Lanes", lane + ";Annual Fixed Cost (EUR)", "Plzeň;Hamburg;Elbe;30;90;90;28;9000", "Plzeň;Milan;Alp;20;90;90;40;7000", "Plzeň;Paris;West;20;90;90;45;12000"},
		{"Plants", "Plant;Latitude;Longitude;Weekly Capacity (pallets)", "Plzeň;49.7;13.4;100"},
		{"DCs", "DC;Latitude;Longitude", "Kassel;51.3;9.5", "Lyon;45.8;4.8"},
		{"Customers", "Customer;Latitude;Longitude;Weekly Demand (pallets)", "Hamburg;53.6;10;30", "Paris;48.9;2.4;20", "Milan;45.5;9.2;20"},
	} {
		if _, err := book.NewSheet(sheet[0]); err != nil {
			t.Fatal(err)
		}
		for i, row := range sheet[1:] {
			if err := book.SetSheetRow(sheet[0], fmt.Sprint("A", i+1), new(strings.Split(row, ";"))); err != nil {
				t.Fatal(err)
			}
		}
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
}

// openBrewery drops the workbook in, and settles its doubt by keyboard.
func (b tab) openBrewery() {
	b.Helper()
	b.upload("#file", "brewery.xlsx", brewery(b.T))
	b.see("#faults", "could both give the availability")
	b.wantTidy()
	b.press("#faults select", kb.ArrowDown)
	b.see("#settled", "Read “Tender Acceptance %” as availability")
	b.see("#faults", "give the pallets in a load")
	b.press("#faults select", kb.ArrowDown)
	b.see("#settled", "The whole lane fails")
	b.see("#totals", "70pallets a week")
	b.see("#sheets", "Plzeň")
	b.wantTidy()
	b.see("#proceed:focus", "")
	b.do(chromedp.KeyEvent(kb.Enter))
}

func (b tab) wantInSheet(content []byte, sheet, cell string) {
	b.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(content))
	if err != nil {
		b.Fatal(err)
	}
	defer book.Close()
	if rows, _ := book.GetRows(sheet); !slices.Contains(slices.Concat(rows...), cell) {
		b.Errorf("the sheet %s lacks %q: %q", sheet, cell, rows)
	}
}

func TestPageFromWorkbookToReport(t *testing.T) {
	b := openPage(t)
	b.openBrewery()
	b.press("#shortage-cost", "500"+kb.Tab)
	// Every customer is served if both trunk lanes and two last legs run, and either lane to Paris: 0.95 × 0.9 × 0.9 ×
	// 0.95 × 0.98.
	b.see("#figures", "71.6%")
	b.see("#figures", "€")
	b.see("#drawing", "Short over 5% of the time")

	b.press("#candidates [type=search]", "elbe")
	b.press("#candidates [type=checkbox]", " ")
	b.see("#figures .stressed", "€9,000")
	b.see("#drawing", "Added or upgraded")
	b.press("#keep", kb.Enter)
	b.press("#existing [value=Lyon]", " ")
	b.see("#figures thead", "without Lyon")
	b.see("#figures thead", "Plan A")
	b.see("#figures tr:nth-child(2) .stressed", "0%")
	b.press("#reset", kb.Enter)
	b.press("#existing th:last-child button", kb.Enter+kb.Enter)
	b.want(
		"the widest lane comes before the next",
		`/Plzeň → Kassel[^]*Plzeň → Lyon[^]*Lyon → Milan/.test(document.querySelector("#existing").innerText)`,
	)

	b.press("#budget", "16k"+kb.Enter)
	b.see("#verdict", "add Plzeň → Hamburg and Plzeň → Milan")
	b.see("#standing[aria-busy=false] #figures", "Saving a year")
	b.see("#pays-best", "pays best")
	b.see("#warnings", "One year is counted")
	b.see("#plans .contributions", "What each part")
	b.press("#drawing .map", "++")
	b.press("#drawing select", "Lyon")
	b.want(
		"Lyon's three lanes are lit on a zoomed map",
		`document.querySelectorAll(".zoomed .lit[data-ends][fill=none]").length == 3`,
	)
	b.wantTidy()

	b.wantInSheet(b.download("#workbook", "plans.xlsx"), "Lanes", "Elbe")
	front, _, _ := strings.Cut(string(b.download("#report", "report.html")), ">Appendix<")
	for _, want := range []string{"budget of €16,000", "71.6%", "Fill rate", "Total cost", "Elbe", "€7,000", "fails as a whole"} {
		if !strings.Contains(front, want) {
			t.Errorf("the report's first page lacks %q", want)
		}
	}
	saved, err := scenario.Read(
		bytes.NewReader(b.download("#save", "scenario.xlsx")),
		"scenario.xlsx",
		scenario.Options{},
	)
	if err != nil || len(saved.Routes) != 8 || len(saved.Candidates) != 1 || saved.ShortageCost.All == nil {
		t.Errorf("the saved scenario is %+v, %v", saved, err)
	}
}

func TestPageTellsTheYearlySavingFromTheBuildCost(t *testing.T) {
	b := openPage(t)
	// The new lane halves a shortage of 5 a year, which saves 2,500 a year for 5,000.
	b.upload("#file", "pair.yaml", []byte(`{source: S, sink: T, demand: 10, shortage_cost: 1000, discount_rate: 0.1,
routes: [{from: S, to: T, capacity: 10, availability: 0.5}],
candidates: [{id: new, from: S, to: T, capacity: 10, availability: 0.5, build_cost: 5000}]}`))
	b.see("#figures", "50.0%")
	b.press("#search", kb.Enter)
	b.see("#figures .stressed", "2,500")
	b.see("#figures .stressed", "−2,730")
	b.want("the payback is two years", `/24 months|2\.0 years/.test(document.querySelector("#figures").innerText)`)
	b.press("#candidates [type=checkbox]", " ")
	b.see(
		"#standing:has(#pays-best[hidden]):not(:has(#plans :is(.contributions, .sink_changes):not([hidden])))",
		"Today",
	)
	b.press("#tab-data", kb.Enter)
	b.do(chromedp.SetValue(chromedp.CSS("#reading-form [name=vehicle-size]"), "5"))
	b.press("#tab-decision", kb.Enter)
	b.see("#warnings", "A vehicle carries 5")
}

func TestPageAnswersEveryQuestionOnAPhone(t *testing.T) {
	b := openPage(t)
	b.do(chromedp.EmulateViewport(375, 700))
	b.openBrewery()
	b.see("#figures", "71.6%")
	b.wantTidy()
	b.do(chromedp.SetValue(chromedp.CSS("#study-risk"), "100%,200%"))
	for _, view := range []struct{ button, answer, words string }{
		{"#explain", "#weak-answer .closures", "Kassel"},
		{"#sweep", "#study-answer svg", "Risk (%): 200"},
		{"#pareto", "#frontier-answer svg", "at each first-year cost"},
	} {
		b.press("#tabs [aria-selected=true]", kb.ArrowRight)
		b.press(view.button, kb.Enter)
		b.see(view.answer, view.words)
		b.wantTidy()
	}
	b.press("#tabs [aria-selected=true]", kb.ArrowRight)
	b.upload("#history", "weeks.csv", []byte("week,from,to,capacity\n1,Plzeň,Kassel,60\n2,Plzeň,Kassel,0\n"))
	b.see("#totals", "Periods on record")
	b.press("#proceed", kb.Enter)
	b.see("#figures", "37.7%") // 0.5 for the 0.95 of that lane
}

func TestPageShowsNamesAndFaultsAsTyped(t *testing.T) {
	b := openPage(t)
	b.upload("#file", "bad.csv", []byte("from,to,0,1\n<i>a</i>,b,0.1,0.7\n"))
	b.see("#faults", "bad.csv, line 2: ")
	b.see("#faults", "<i>a</i>")
	b.wantTidy()

	// No header is known, so the drop-downs must say what the ends are.
	b.upload("#file", "names.csv", []byte("<u>Here</u>,There,capacity,availability,status\n"+
		"=1+1,<b>A&B</b>,1,0.9,existing\n<b>A&B</b>,上海,1,0.9,existing\n=1+1,上海,1,0.5,candidate\n"))
	b.see("#sheets", "<u>Here</u>")
	b.press(".sheet div:nth-child(1) select", "f")
	b.see("#settled", "as from")
	b.do(chromedp.SetValue(chromedp.CSS(".sheet div:nth-child(2) select"), "to"))
	b.see("#totals", "Lanes")
	b.press("#proceed", kb.Enter)
	b.see("#prompt", "Choose")
	b.do(chromedp.SetValue(chromedp.CSS("#source"), "=1+1"), chromedp.SetValue(chromedp.CSS("#sink"), "上海"))
	b.press("#demand", "1"+kb.Enter)
	b.see("#figures", "81.0%")
	for _, name := range []string{"=1+1", "<b>A&B</b>", "上海"} {
		b.see("#drawing text", name)
		b.see("#existing", name)
	}
	b.press("#search", kb.Enter)
	b.see("#plans td", "=1+1 → 上海")
	b.wantInSheet(b.download("#workbook", "plans.xlsx"), "Plans", "=1+1 → 上海")
	b.want("no name became markup", `!document.querySelector("b, i, u")`)
}

func TestPageCancelsASearch(t *testing.T) {
	b := openPage(t)
	b.upload("#file", "grid.csv", endless())
	b.see("#totals", "Lanes")
	b.do(chromedp.SetValue(chromedp.CSS("#source"), "n0"), chromedp.SetValue(chromedp.CSS("#sink"), "n48"))
	b.press("#demand", "2"+kb.Enter)
	b.press("#add", "12"+kb.Enter)
	b.see("#status", "plans scored")
	b.do(chromedp.KeyEvent(kb.Enter)) // the focus is on Cancel
	b.see("#search:focus", "Find the best plan")
	b.see("main:has(#work[hidden]):has(#plans:empty)", "grid.csv")
}
