package web

import (
	"bytes"
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/surelane/surelane/scenario"
)

// A tab is the page, open in a real browser.
type tab struct {
	*testing.T
	ctx    context.Context
	folder string // for uploads and downloads
}

func browserPath(t *testing.T) string {
	for _, name := range []string{os.Getenv("SURELANE_BROWSER"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const message = "there is no browser to test the page in (install chromium, or set SURELANE_BROWSER)"
	if os.Getenv("CI") == "true" {
		t.Fatal(message)
	}
	t.Skip(message)
	return ""
}

// openPage fails the test if the page logs an error, other than the status of a refused file.
func openPage(t *testing.T) tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browserPath(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WindowSize(1300, 900))
	server := httptest.NewServer(New(Config{}))
	t.Cleanup(server.Close)
	b := tab{T: t, folder: t.TempDir()}
	ctx, cancel := context.WithTimeout(context.Background(), 90*time.Second) // only so that a stuck test says where
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b.ctx = ctx
	messages, errs := chromedp.Console(ctx), make(chan []string)
	go func() {
		var seen []string
		for m, err := range messages {
			if err == nil && !strings.Contains(m.Text, "status of 422") {
				seen = append(seen, m.String())
			}
		}
		errs <- seen
	}()
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
		cancel()
		if seen := <-errs; len(seen) > 0 {
			t.Errorf("the console has %q", seen)
		}
	})
	if _, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.folder}); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.Navigate(server.URL))
	b.see("#example", "lcd")
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// await asks until it gets a yes.
func (b tab) await(what string, ready func() bool) {
	b.Helper()
	for !ready() {
		if b.ctx.Err() != nil {
			b.Fatalf("gave up waiting for %s", what)
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// see waits until an element is on show with a text in it.
func (b tab) see(selector, text string) {
	b.Helper()
	script := fmt.Sprintf(`[...document.querySelectorAll(%q)].some(e => e.checkVisibility() && e.textContent.includes(%q))`, selector, text)
	b.await(text+" in "+selector, func() bool {
		seen, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](script))
		return seen
	})
}

// press works a control by keyboard.
func (b tab) press(selector, keys string) {
	b.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

func (b tab) upload(name string, content []byte) {
	b.Helper()
	path := filepath.Join(b.folder, name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		b.Fatal(err)
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
}

func (b tab) download(selector, name string) (content []byte) {
	b.Helper()
	b.press(selector, kb.Enter)
	b.await(name, func() bool {
		content, _ = os.ReadFile(filepath.Join(b.folder, name))
		return len(content) > 0
	})
	return content
}

func (b tab) wantPlanInWorkbook(plan string) {
	b.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(b.download("#workbook", "plans.xlsx")))
	if err != nil {
		b.Fatal(err)
	}
	defer book.Close()
	if rows, _ := book.GetRows("Plans"); !slices.Contains(slices.Concat(rows...), plan) {
		b.Errorf("the workbook lacks %q: %q", plan, rows)
	}
}

func TestPageFromWorkbookToDecision(t *testing.T) {
	b := openPage(t)
	lcd, err := scenario.Load("example:lcd", scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var workbook bytes.Buffer
	if err := scenario.Write(&workbook, lcd, "xlsx"); err != nil {
		t.Fatal(err)
	}
	b.upload("lcd.xlsx", workbook.Bytes())
	b.see("#today", "0.778660")

	b.see("#candidates label:first-child", "China → India")
	b.press("#candidates input", " ")
	b.see("#reliability", "0.876436")
	b.see("#drawing", "Added or upgraded")

	b.press("#target", "95%"+kb.Enter)
	b.see("#plans .verdict", "add China → India and Egypt → France")
	b.see("#reliability", "0.950800")
	b.wantPlanInWorkbook("China → India, Egypt → France")
	if report := b.download("#report", "report.html"); !bytes.Contains(report, []byte("to reach 0.95")) {
		t.Error("the report is not of the search")
	}

	b.press("#demand", kb.End+kb.Backspace+"6"+kb.Enter)
	b.see("#today", "0.902387")
	b.see("main:has(#outcome[hidden]) #workbook[href$='reliability.xlsx']", "workbook")
}

func TestPageShowsNamesAndFaultsAsTyped(t *testing.T) {
	b := openPage(t)
	b.upload("bad.csv", []byte("from,to,0,1\n<i>a</i>,b,0.1,0.7\n"))
	b.see("#faults", "bad.csv:2: ")
	b.see("#faults", "<i>a</i>")

	b.upload("names.csv", []byte("from,to,capacity,availability,status\n"+
		"=1+1,<b>A&B</b>,1,0.9,existing\n<b>A&B</b>,上海,1,0.9,existing\n=1+1,上海,1,0.5,candidate\n"))
	b.see("#prompt", "Choose")
	b.do(chromedp.SetValue(chromedp.CSS("#source"), "=1+1"), chromedp.SetValue(chromedp.CSS("#sink"), "上海"))
	b.press("#demand", "1"+kb.Enter)
	b.see("#today", "0.810000")
	for _, name := range []string{"=1+1", "<b>A&B</b>", "上海"} {
		b.see("#drawing text", name)
		b.see("#sink", name)
	}
	b.press("#search", kb.Enter)
	b.see("#plans td", "=1+1 → 上海")
	b.wantPlanInWorkbook("=1+1 → 上海")
}

func TestPageCancelsASearch(t *testing.T) {
	b := openPage(t)
	b.upload("grid.csv", endless())
	b.see("#prompt", "Choose")
	b.do(chromedp.SetValue(chromedp.CSS("#source"), "n0"), chromedp.SetValue(chromedp.CSS("#sink"), "n48"))
	b.press("#demand", "2"+kb.Enter)
	b.press("#add", "12"+kb.Enter)
	b.see("#status", "plans scored")
	b.do(chromedp.KeyEvent(kb.Enter)) // the focus is on Cancel
	b.see("#search:focus", "Search")
	b.see("main:has(#work[hidden]):has(#outcome[hidden])", "grid.csv")
}
