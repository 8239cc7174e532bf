package results_test

import (
	"archive/zip"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/results/internal/plaintext"
	"github.com/surelane/surelane/scenario"
)

var textFormats = []results.Format{
	results.Table,
	results.JSON,
	results.CSV,
	results.Markdown,
	results.LaTeX,
	results.HTML,
	results.Fragment,
	results.SVG,
	results.DOT,
}

func TestNoFormatPassesControlCharactersOn(t *testing.T) {
	for name, d := range everyDocument(chain(awkward...)) {
		for _, format := range textFormats {
			text := write(t, d, format)
			isControl := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
			if strings.ContainsFunc(text, isControl) || strings.Contains(text, "red\nline") {
				t.Errorf("%s as %s has a control character:\n%q", name, format, text)
			}
		}
	}
}

func TestTerminalFitsOneHundredColumns(t *testing.T) {
	long := []string{
		strings.Repeat("上海浦东", 30),
		strings.Repeat("x", 300),
		strings.Repeat("two words ", 20),
		"é\u0301👩‍👩‍👧",
		"b",
		"c",
	}
	for _, names := range [][]string{awkward, long} {
		for name, d := range everyDocument(chain(names...)) {
			for line := range strings.Lines(write(t, d, results.Table)) {
				if width := plaintext.Width(strings.TrimSuffix(line, "\n")); width > 100 {
					t.Errorf("%s has a line of %d columns: %s", name, width, line)
				}
			}
		}
	}
}

func TestWideTableIsSplitAndLosesNoColumn(t *testing.T) {
	d := results.Study(chain("A", "B", "C", "D", "E", "F"), someStudy())
	d.Table = "comparison"
	text := write(t, d, results.Table)
	if got := strings.Count(text, "0.9000 ± 0.0010"); got != 12 {
		t.Errorf("%d of 12 figures are in:\n%s", got, text)
	}
}

func TestNamesStayText(t *testing.T) {
	d := results.Report(chain(awkward...), results.Findings{Ranking: someRanking()})
	for format, phrases := range map[results.Format][]string{
		results.Table:    {"=1+1 → 上海", `\x1b[31mred\nline`},
		results.CSV:      {"2,'=1+1 → 上海,"},
		results.Markdown: {`\<b\>A\&B\</b\> → a\|b\_c%d\\N"\$\#{}`},
		results.LaTeX:    {`\textless{}b\textgreater{}A\&B`, `a\textbar{}b\_c\%d\textbackslash{}N\textquotedbl{}\$\#\{\}`, `{[}x{]}-{}-y{*}`, "上海"},
		results.HTML:     {"&lt;b&gt;A&amp;B&lt;/b&gt;", "上海"},
		results.SVG:      {">&lt;b&gt;A&amp;B&lt;/b&gt;</text>", ">上海</text>"},
		results.DOT:      {`label="<b>A&amp;B</b>"`, `label="a|b_c%d\\N\"$#{}"`},
	} {
		text := write(t, d, format)
		wantWords(t, text, phrases...)
		if format != results.Table && format != results.CSV && format != results.DOT && strings.Contains(text, "<b>") {
			t.Errorf("%s has a name as markup", format)
		}
	}
}

func TestEveryTableGoesToCSV(t *testing.T) {
	for name, d := range everyDocument(chain(awkward...)) {
		for _, d.Table = range d.Tables() {
			records, err := csv.NewReader(strings.NewReader(write(t, d, results.CSV))).ReadAll()
			if err != nil || len(records) < 2 {
				t.Fatalf("%s, %s: %d records, %v", name, d.Table, len(records), err)
			}
			if keys := slices.Sorted(slices.Values(records[0])); len(slices.Compact(keys)) != len(records[0]) {
				t.Errorf("%s, %s: a column is there twice: %v", name, d.Table, records[0])
			}
		}
	}
}

func TestCSVHasEveryDigit(t *testing.T) {
	got := write(t, results.Evaluation(chain("A", "B"), exact(12000, 0.123456789012)), results.CSV)
	want := "demand,reliability,lower,upper,kind,unreliability,unreliability_lower,unreliability_upper,unreliability_kind,method,stop\n" +
		"12000,0.876543210988,0.876543210988,0.876543210988,exact,0.123456789012,0.123456789012,0.123456789012,exact,diagram,finished\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestPicturesAreWellFormed(t *testing.T) {
	for name, d := range everyDocument(chain(awkward...)) {
		svg := write(t, d, results.SVG)
		if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil || strings.Contains(svg, "NaN") ||
			strings.Contains(svg, "Inf") {
			t.Errorf("%s: %v in\n%s", name, err, svg)
		}
		if config, err := png.DecodeConfig(strings.NewReader(write(t, d, results.PNG))); err != nil ||
			config.Width < 1000 {
			t.Errorf("%s: the PNG is %d wide: %v", name, config.Width, err)
		}
	}
}

func TestWorkbook(t *testing.T) {
	d := results.Ranking(chain(awkward...), someRanking())
	d.Run = results.Run{
		Version:   "1.2.3",
		Inputs:    []results.Input{{Name: "a.csv", SHA256: "abc123"}},
		Arguments: []string{"optimize", "my file"},
		Seed:      5,
	}
	content := write(t, d, results.XLSX)
	book, err := excelize.OpenReader(strings.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	for cell, want := range map[string]string{"B3": "=1+1 → 上海", "C3": "120,000", "D3": "0.875000", "E3": "+0.125000"} {
		got, _ := book.GetCellValue("Plans", cell)
		formula, _ := book.GetCellFormula("Plans", cell)
		if got != want || formula != "" {
			t.Errorf("%s shows %q with the formula %q, want %q", cell, got, formula, want)
		}
	}
	if stored, _ := book.GetCellValue("Plans", "D3", excelize.Options{RawCellValue: true}); stored != "0.875" {
		t.Errorf("the reliability is stored as %q, not as a number", stored)
	}
	if panes, _ := book.GetPanes("Plans"); !panes.Freeze || panes.YSplit != 1 {
		t.Errorf("the header is not frozen: %+v", panes)
	}
	rows, _ := book.GetRows("Run")
	wantWords(
		t,
		strings.Join(slices.Concat(rows...), " "),
		"surelane 1.2.3",
		"surelane optimize 'my file'",
		"abc123",
		"Seed 5",
		"Method used diagram",
	)

	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	chart, err := archive.Open("xl/charts/chart1.xml")
	if err != nil {
		t.Fatal(err)
	}
	text, _ := io.ReadAll(chart)
	wantWords(t, string(text), "Plans!$E$2:$E$3")
}

func TestEveryDocumentMakesAWorkbookWithASheetForEachTable(t *testing.T) {
	for name, d := range everyDocument(chain(awkward...)) {
		book, err := excelize.OpenReader(strings.NewReader(write(t, d, results.XLSX)))
		if err != nil {
			t.Fatal(err)
		}
		want := "summary " + strings.Join(d.Tables(), " ") + " run"
		if got := strings.ToLower(strings.Join(book.GetSheetList(), " ")); got != want {
			t.Errorf("%s has the sheets %s, want %s", name, got, want)
		}
		book.Close()
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "a.tex"), []byte(write(t, everyDocument(chain(awkward...))["study"], results.LaTeX)), 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex")
	command.Dir = folder
	if log, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, log)
	}
}

func TestAnswersCutShortAtOnceCanBeWritten(t *testing.T) {
	s := chain("A", "B", "C")
	for name, d := range map[string]*results.Document{
		"ranking":     results.Ranking(s, &optimize.Ranking{Stop: optimize.Interrupted}),
		"study":       results.Study(s, &optimize.Study{Stop: optimize.Interrupted, Levels: make([]optimize.StudyLevel, 1)}),
		"explanation": results.Explanation(s, &evaluate.Explanation{Stop: evaluate.Interrupted}),
		"report":      results.Report(s, results.Findings{Interrupted: true}),
	} {
		t.Run(name, func(t *testing.T) {
			for _, format := range append(textFormats, results.XLSX) {
				if text := write(t, d, format); format == results.Table || format == results.HTML {
					wantWords(t, text, "Incomplete")
				}
			}
		})
	}
}

func TestUnknownFormatAndTableAreRefused(t *testing.T) {
	d := results.Ranking(chain("A", "B", "C"), someRanking())
	var out strings.Builder
	formatErr := d.Write(&out, "pdf")
	d.Table = "flow"
	for _, err := range []error{formatErr, d.Write(&out, results.CSV)} {
		if _, ok := errors.AsType[scenario.Faults](err); !ok || out.Len() > 0 {
			t.Errorf("got %v and %d bytes, want a fault and none", err, out.Len())
		}
	}
}
