package scenario

import (
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
)

// TestMain fixes the seed of the property tests. -rapid.seed chooses another.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func read(text string, opts Options) (s *Scenario, warnings string, err error) {
	opts.Warn = func(f Fault) { warnings += f.Error() + "\n" }
	s, err = Read(strings.NewReader(text), "f", opts)
	return s, warnings, err
}

func mustRead(t failer, text string, opts Options) (s *Scenario, warnings string) {
	t.Helper()
	s, warnings, err := read(text, opts)
	if err != nil {
		t.Fatalf("reading %.300q:\n%v", text, err)
	}
	return s, warnings
}

func written(t failer, s *Scenario, format string) string {
	t.Helper()
	var b strings.Builder
	if err := Write(&b, s, format); err != nil {
		t.Fatalf("writing %s: %v", format, err)
	}
	return b.String()
}

// A reading is an input, and either what it must equal or how it must be refused.
type reading struct {
	name, text string
	opts       Options
	same       string // a clean file that gives the same scenario
	warning    string // part of a warning
	refusal    string // part of the error
}

// checkReadings reads without insisting on source, sink and demand.
func checkReadings(t *testing.T, readings []reading) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			c.opts.Partial = true
			got, warnings, err := read(c.text, c.opts)
			if c.refusal != "" {
				if !errors.As(err, new(Faults)) || !strings.Contains(err.Error(), c.refusal) {
					t.Fatalf("got the error %v\nwant %q", err, c.refusal)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if want, _ := mustRead(t, c.same, Options{Partial: true}); !reflect.DeepEqual(got, want) {
				t.Errorf("got\n%swant\n%s", written(t, got, "yaml"), written(t, want, "yaml"))
			}
			if !strings.Contains(warnings, c.warning) {
				t.Errorf("got the warnings %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestEveryKeyOfTheFile(t *testing.T) {
	got, err := Load("testdata/v1/network.yaml", Options{})
	if err != nil {
		t.Fatal(err)
	}
	sea := Carriage{
		Capacity:  Distribution(State{Whole(0), 0.1}, State{amount("2.5"), 0.9}),
		Weight:    Rate{Each: map[string]Amount{"steel": Whole(2), "wool": amount("1.1")}},
		UnitCost:  Rate{All: new(Whole(30))},
		ErrorRate: amount("0.01"),
	}
	bigger := sea
	bigger.Capacity = Fleet(1, Whole(5), 0.97)
	want := &Scenario{
		Name: "Every key", Unit: "t", Note: "Invented.",
		Sources: []Terminal{{"NO", Whole(9)}, {"010", Unlimited()}},
		Sink:    "Köln",
		Commodities: []Commodity{
			{ID: "steel", Demand: Whole(3)},
			{ID: "wool", Source: "010", Sinks: []Terminal{{"Köln", Whole(1)}, {"Hub", Whole(2)}}},
		},
		Limits: Limits{new(Whole(2450)), new(amount("0.03"))},
		Routes: []Route{
			{ID: "sea", From: "NO", To: "Hub", Carriage: sea},
			{ID: "010-Hub", From: "010", To: "Hub", Carriage: Carriage{Capacity: Fleet(6, Whole(24), 0.9)}},
			{ID: "rail", From: "Hub", To: "Köln", TwoWay: true, Carriage: Carriage{Capacity: Joint(
				JointState{map[string]Amount{"steel": Whole(0), "wool": Whole(1)}, 0.25},
				JointState{map[string]Amount{"steel": Whole(4), "wool": Whole(3)}, 0.75})}},
		},
		Nodes: []Node{
			{ID: "Hub", Carriage: Carriage{Capacity: Fleet(1, Whole(60), 0.99)}},
			{ID: "NO", NoThrough: true},
		},
		Candidates: []Candidate{
			{
				Route:     Route{ID: "bigger", From: "NO", To: "Hub", Carriage: bigger},
				Replaces:  "sea",
				BuildCost: Whole(120),
			},
			{Route: Route{ID: "air", From: "NO", To: "Köln", Carriage: Carriage{Capacity: Fleet(1, Unlimited(), 1)}},
				BuildCost: amount("99.5"), Group: "fast", Requires: []string{"bigger"}},
		},
		Events: []Event{{"strike", 0.03, map[string]Amount{"sea": {}, "Hub": amount("0.5")}}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%swant\n%s", written(t, got, "yaml"), written(t, want, "yaml"))
	}
}

// The files in testdata/v1 are never written again: later releases must open them as they are.
func TestFilesOfVersion1StillOpen(t *testing.T) {
	paths, _ := filepath.Glob("testdata/v1/*")
	for _, path := range paths {
		got, err := Load(path, Options{Partial: true})
		want, _ := Load(strings.TrimSuffix(path, filepath.Ext(path))+".yaml", Options{Partial: true})
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s differs from its YAML: %v", path, err)
		}
	}
	if len(paths) < 10 {
		t.Errorf("only %d files", len(paths))
	}
}

func TestExamples(t *testing.T) {
	if len(Examples()) < 9 {
		t.Errorf("only %v", Examples())
	}
	for _, e := range Examples() {
		s, err := Load("example:"+e.Name, Options{Warn: func(f Fault) { t.Errorf("warning: %v", f) }})
		if err != nil {
			t.Fatal(err)
		}
		text, _ := ExampleText(e.Name)
		if !strings.HasPrefix(string(text), "# "+e.Summary) || s.Name == "" || s.Note == "" || len(s.Candidates) < 2 {
			t.Errorf("%s needs a comment on its first line, a name, a note and candidates", e.Name)
		}
		for _, format := range []string{"yaml", "json", "xlsx"} {
			back, warnings := mustRead(t, written(t, s, format), Options{})
			if written(t, back, "json") != written(t, s, "json") || warnings != "" {
				t.Errorf("%s does not come back from %s as it was: %s", e.Name, format, warnings)
			}
		}
	}
}

func TestExamplesInTheDocs(t *testing.T) {
	for _, page := range []string{"../docs/scenario.md", "../docs/spreadsheets.md"} {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		count := 0
		for block := range strings.SplitSeq(string(text), "```") {
			if format, body, _ := strings.Cut(block, "\n"); format == "yaml" || format == "csv" {
				count++
				if _, warnings := mustRead(t, body, Options{Partial: format == "csv"}); warnings != "" {
					t.Errorf("%s: %s draws %s", page, body, warnings)
				}
			}
		}
		if count < 2 {
			t.Errorf("%s has only %d examples", page, count)
		}
	}
}

func TestPathsThatHoldNoScenario(t *testing.T) {
	for path, want := range map[string]string{
		"example:lcdd": `did you mean "lcd"`, "example:../load": "no example", "lcd": "write example:lcd", "testdata": "folder", "testdata/none.csv": "no such file",
	} {
		if _, err := Load(path, Options{}); !errors.As(err, new(Faults)) || !strings.Contains(err.Error(), want) {
			t.Errorf("Load(%q) gives %v; want %q", path, err, want)
		}
	}
	_, err := Read(iotest.ErrReader(io.ErrClosedPipe), "f", Options{})
	if !errors.Is(err, io.ErrClosedPipe) || errors.As(err, new(Faults)) {
		t.Errorf("trouble in reading gives %#v", err)
	}
}

func TestOptions(t *testing.T) {
	const routes = "routes: [{from: A, to: C, capacity: 2}, {from: B, to: 'D, NY', capacity: {0: 0.5, 1: 0.5}}]\n"
	second := filepath.Join(t.TempDir(), "new.csv")
	if err := os.WriteFile(second, []byte("Origin;Destination;Capacity;Cost\nA;B;1,5;€ 7\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	book := filepath.Join(t.TempDir(), "new.xlsx")
	if err := os.WriteFile(book, []byte(newBook(t).sheet("A", simpleCSV).sheet("B", "from,to,capacity\nB,C,4").String()), 0o600); err != nil {
		t.Fatal(err)
	}
	checkReadings(t, []reading{
		{
			name: "override",
			text: routes + "source: B\nsinks: {C: 1, A: 2}",
			opts: Options{Source: "A", Sink: "C", Demand: new(Whole(5))},
			same: routes + "source: A\nsink: C\ndemand: 5",
		},
		{
			name: "one of the sinks",
			text: routes + "sinks: {C: 1, A: 2}",
			opts: Options{Sink: "A"},
			same: routes + "sink: A\ndemand: 2",
		},
		{
			name: "lists",
			text: routes + "demand: 9",
			opts: Options{Source: "A=5, B", Sink: "D, NY=3,C=4", Demand: new(Whole(1))},
			same: routes + "sources: {A: 5, B: unlimited}\nsinks: {'D, NY': 3, C: 4}",
		},
		{name: "a name with a comma", text: routes, opts: Options{Sink: "D, NY"}, same: routes + "sink: D, NY"},
		{name: "sinks without demands", text: routes, opts: Options{Sink: "A,C"}, refusal: "lacks demands"},
		{
			name: "availability",
			text: routes,
			opts: Options{Availability: new(0.9)},
			same: strings.Replace(routes, "2}", "2, availability: 0.9}", 1),
		},
		{name: "availability of 95", text: routes, opts: Options{Availability: new(95.0)}, refusal: "--availability"},
		{name: "normalize", text: strings.ReplaceAll(routes, "0.5", "7"), opts: Options{Normalize: true}, same: routes},
		{
			name: "second file",
			text: routes,
			opts: Options{Candidates: second},
			same: routes + "candidates: [{from: A, to: B, capacity: 1.5, build_cost: 7}]",
		},
		{
			name: "sheet of the second file",
			text: routes,
			opts: Options{Candidates: book, Sheet: "B"},
			same: routes + "candidates: [{from: B, to: C, capacity: 4}]",
		},
		{
			name:    "a sheet without a workbook",
			text:    routes,
			opts:    Options{Sheet: "B"},
			refusal: "--sheet is for workbooks",
		},
		{name: "no second file", text: routes, opts: Options{Candidates: second + "x"}, refusal: "no such file"},
		{
			name:    "skip",
			text:    strings.Replace(routes, "]", ", {from: A, to: B}]", 1),
			opts:    Options{MissingCapacity: "skip"},
			same:    routes,
			warning: "left out: A → B",
		},
		{
			name:    "fill",
			text:    strings.Replace(routes, ", capacity: 2", "", 1),
			opts:    Options{MissingCapacity: "2"},
			same:    routes,
			warning: "A → C",
		},
		{
			name:    "a column without a table",
			text:    routes,
			opts:    Options{Columns: map[string]string{"from": "X"}},
			refusal: `called "X"`,
		},
	})
}
