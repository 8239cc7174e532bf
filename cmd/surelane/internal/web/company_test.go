package web

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// set gives a control a value, as a user who leaves it would.
func (b tab) set(selector, value string) {
	b.Helper()
	b.see(selector, "")
	b.want(
		"it is set",
		fmt.Sprintf(`((e) => { e.value = %q; return e.dispatchEvent(new Event("change", {bubbles: true})) })(
		document.querySelector(%q))`, value, selector),
	)
	b.await("the reading", func() bool {
		isDone, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`document.querySelector("#reading-progress").hidden`))
		return isDone
	})
}

// drop chooses several files at once.
func (b tab) drop(files map[string]string) {
	b.Helper()
	var paths []string
	for name, content := range files {
		paths = append(paths, filepath.Join(b.folder, name))
		if err := os.WriteFile(paths[len(paths)-1], []byte(content), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), paths))
}

func TestBrowserAsksAboutLatenessAndPricesSpot(t *testing.T) {
	b := openPage(t)
	b.drop(map[string]string{
		"Plants.csv":    "Plant,Capacity (t/week)\nA,200",
		"Customers.csv": "Customer,Demand (t/week)\nB,100",
		"Lanes.csv":     "From,To,Capacity (t/week),On-time %,Cost (EUR/t)\nA,B,80,90%,10",
	})
	b.see("#faults", "lost, or only late?")
	b.wantTidy()
	b.set("#faults select", "They only arrive late")
	b.see("#totals", "41,600") // 80 t at 10 for 52 weeks
	b.press("#proceed", kb.Enter)
	b.set("#spot-premium", "50%")
	b.see("#figures", "5,200") // the premium on 20 t
	b.see("#figures", "On time")
	if saved := string(b.savedMapping()); !strings.Contains(saved, "on_time=On-time %") {
		t.Errorf("the mapping is %s", saved)
	}
}

func (b tab) savedMapping() []byte {
	b.press("#tab-data", kb.Enter)
	return b.download("#save-mapping", "mapping.yaml")
}

func TestBrowserReadsChineseHeaders(t *testing.T) {
	b := openPage(t)
	b.drop(map[string]string{
		"工厂.csv": "名称,周产能\n苏州,200\n宁波,50",
		"客户.csv": "名称,周需求\n南京,100\n合肥,20",
		"线路.csv": "起点,终点,周运力,运价,状态\n苏州,南京,100,0.01,现有\n宁波,合肥,20,0.01,现有\n宁波,南京,40,0.02,报价",
	})
	b.see("#sheets", "线路")
	b.set(`select[name="sheet 线路"]`, "routes")
	for _, pair := range [][2]string{{"起点", "from"}, {"终点", "to"}, {"周运力", "capacity"}, {"运价", "unit_cost"}, {"状态", "status"}} {
		b.set(`select[name="column 线路 `+pair[0]+`"]`, pair[1])
	}
	b.upload("#mapping", "sites.yaml", []byte(`{sheet: [工厂=sources, 客户=demand], column: [工厂.supply=周产能, 客户.demand=周需求],
		unit: [周运力=t/week, 运价=CNY/kg]}`))
	b.see("#faults", "现有")
	b.set("#faults select", "“现有” exists today")
	b.set("#faults select", "“报价” is proposed")
	b.see("#totals", "62,400") // 120 t at 10 for 52 weeks
	b.press("#proceed", kb.Enter)
	b.set("#shortage-cost", "100")
	b.set("#objective", "cost")
	b.press("#search", kb.Enter)
	b.see("#verdict", "change nothing")
}

func TestBrowserGoesFromALogToProposals(t *testing.T) {
	b := openPage(t)
	b.press("#example-log", kb.Enter)
	b.see("#baseline", "The log spent")
	b.set("#shortage-cost", "400")
	b.press("#propose", kb.Enter)
	b.see("#doubts", "lanes are proposed")
	b.press("#proceed", kb.Enter)
	b.press("#candidates [type=search]", "Toledo, OH → Indianapolis")
	b.see("#candidates", "Indianapolis, IN (proposed)")
	b.see("#drawing", "Memphis")
	b.wantTidy()
}

func TestBrowserComparesStockWithAirAndPricesAStrike(t *testing.T) {
	b := openPage(t)
	b.drop(map[string]string{
		"Suppliers.csv": "Supplier,Weekly Output (TEU)\nWorks,20",
		"Customers.csv": "Customer,Weekly Need (TEU),Weeks of Cover\nDC,10,0.6",
		"Lanes.csv": "From,To,Mode,Weekly Allocation (TEU),Schedule Reliability (%),USD/TEU,Status,Annual Fee USD\n" +
			"Works,DC,Ocean,14,60,20,Contracted,\nWorks,DC,Air,10,99,500,Quoted,9000",
		"Risks.csv": "Risk,Affects,Likelihood per year,Duration (weeks),Impact\nStrike,Works,1,1,-100%",
	})
	b.set("#faults select", "They only arrive late")
	b.press("#proceed", kb.Enter)
	b.set("#shortage-cost", "900")
	b.set("#late-cost", "200")
	b.set("#objective", "cost")
	b.set("#time-limit", "4s")
	b.press("#search", kb.Enter)
	b.see("#verdict", "Lowest total cost")
	front, _, _ := strings.Cut(string(b.download("#report", "report.html")), ">Appendix<")
	for _, want := range []string{"more stock at DC", "Air", "average year: Strike"} {
		if !strings.Contains(front, want) {
			t.Errorf("the report's first page lacks %q", want)
		}
	}
}
