package evaluate_test

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/scenario"
)

type file = map[string]any

// features add each row of the manual's table to a scenario file, in this order.
var features = []struct {
	name string
	add  func(f file)
}{
	{"commodities", func(f file) {
		delete(f, "sinks")
		f["commodities"] = []file{
			{"id": "a", "sinks": file{"east": 2, "west": 1}},
			{"id": "b", "sinks": file{"west": 2}},
		}
		f["routes"].([]file)[0]["weight"] = file{"a": 2, "b": 1}
	}},
	{"limits", func(f file) { f["limits"] = file{"lead_time": 2, "transport_cost": 30, "error_rate": 0.1} }},
	{"random demand", func(f file) {
		if goods, ok := f["commodities"].([]file); ok {
			f = goods[0]
		}
		f["sinks"].(file)["east"] = file{"1": 0.5, "3": 0.5}
	}},
	{"seasons", func(f file) {
		f["seasons"] = []file{
			{"id": "low", "periods": 3},
			{
				"id":              "high",
				"periods":         1,
				"demand":          "150%",
				"cost_factor":     file{"in": 2},
				"capacity_factor": file{"in": 0.9},
			},
		}
	}},
	{"history", func(f file) { f["history"] = true }},
	{"stock", func(f file) {
		stock := any(4)
		if f["commodities"] != nil {
			stock = file{"a": 3, "b": 2}
		}
		f["nodes"] = []file{{"id": "depot", "stock": stock}}
	}},
	{"events", func(f file) {
		f["events"] = []file{{"id": "storm", "probability": 0.1, "capacity_factor": file{"in": 0.5}}}
	}},
	{"sites", func(f file) {
		f["candidates"] = []file{
			{
				"id":       "open",
				"opens":    "site",
				"capacity": 5,
			}, {"id": "feed", "from": "plant", "to": "site", "capacity": 5},
			{"id": "serve", "from": "site", "to": "west", "capacity": 5},
		}
	}},
}

func combined(t *testing.T, wholeUnits bool, names ...string) (*scenario.Scenario, error) {
	f := file{
		"source": "plant", "sinks": file{"east": 2, "west": 3}, "shortage_cost": 50, "whole_units": wholeUnits,
		"routes": []file{
			{
				"id":           "in",
				"from":         "plant",
				"to":           "depot",
				"capacity":     12,
				"availability": 0.9,
				"unit_cost":    2,
				"transit_time": 1,
				"error_rate":   0.05,
			},
			{"id": "to-east", "from": "depot", "to": "east", "capacity": 6, "unit_cost": 1},
			{"id": "to-west", "from": "depot", "to": "west", "capacity": 6, "availability": 0.8},
		},
		"candidates": []file{{"id": "direct", "from": "plant", "to": "west", "capacity": 5}},
	}
	for _, feature := range features {
		if slices.Contains(names, feature.name) {
			feature.add(f)
		}
	}
	var opts scenario.Options
	if slices.Contains(names, "freight") {
		f["late_cost"], f["routes"].([]file)[0]["on_time"] = 5, 0.8
		opts.SpotPremium = new(whole(1))
	}
	if f["history"] != nil {
		delete(f, "history")
		opts.History = filepath.Join(t.TempDir(), "history.csv")
		err := os.WriteFile(
			opts.History,
			[]byte("period,from,to,capacity\n1,depot,east,6\n2,depot,east,1\n3,depot,east,5\n"),
			0o600,
		)
		if err != nil {
			t.Fatal(err)
		}
	}
	return readAs(t, f, opts)
}

// exercise asks every question of a scenario, and checks that a search and an evaluation agree.
func exercise(t *testing.T, s *scenario.Scenario, objective evaluate.Objective) error {
	opts := evaluate.Options{Objective: objective, Work: 40 * time.Millisecond, Precision: 0.01}
	today, err := evaluate.Reliability(t.Context(), s, opts)
	if err != nil {
		return err
	}
	_, explained := evaluate.Explain(t.Context(), s, opts)
	levels, _ := scenario.ParseLevels("80%,120%")
	_, risked := evaluate.Risks(t.Context(), s, []scenario.Amount{whole(200)}, levels, opts)
	ranking, ranked := optimize.Rank(t.Context(), s, optimize.Options{Evaluate: opts})
	if err := cmp.Or(explained, risked, ranked); err != nil {
		t.Fatal(err)
	}
	best, _ := ranking.Best()
	margins := today.Upper - today.Lower + ranking.Baseline.Upper - ranking.Baseline.Lower + 1e-9
	gap := today.Reliability - ranking.Baseline.Reliability
	if gap > margins || -gap > margins || today.Upper-today.Lower > 0.3 || best.Upper < today.Lower {
		t.Errorf("today is %+v, or %+v, and the best plan %+v", today, ranking.Baseline, best)
	}
	return nil
}

func TestEveryCellOfWhatCombines(t *testing.T) {
	manual, err := os.ReadFile("../docs/models.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(manual), "\n| with |")
	table, _, _ = strings.Cut("|"+table, "\n\n")
	var rows [][]string
	for line := range strings.Lines(table) {
		rows = append(
			rows,
			strings.Split(strings.NewReplacer("| ", "|", " |", "", "\n", "").Replace(strings.ReplaceAll(line, " | ", "|")), "|")[1:],
		)
	}
	heads, cells := rows[0], 0
	for _, row := range rows[2:] {
		for column, cell := range row[1:] {
			if cell == "" {
				continue
			}
			cells++
			for n, wholeUnits := range []bool{true, false} {
				objective := []evaluate.Objective{evaluate.ByReliability, evaluate.ByFill, evaluate.ByCost}[(cells+n)%3]
				s, err := combined(t, wholeUnits, row[0], heads[column])
				if err == nil {
					err = exercise(t, s, objective)
				}
				var faults scenario.Faults
				refused := errors.As(err, &faults) && strings.Contains(err.Error(), "whole_units")
				if shouldWork := cell == "yes" || !wholeUnits; shouldWork && err != nil || !shouldWork && !refused {
					t.Errorf(
						"%s with %s, in whole units %v: the manual says %s, and the error is %v",
						row[0],
						heads[column],
						wholeUnits,
						cell,
						err,
					)
				}
			}
		}
	}
	if want := len(features) * (len(features) - 1) / 2; cells != want {
		t.Errorf("the table has %d cells, want %d", cells, want)
	}
}

// TestSpotAndLatenessCombine also holds the usage to the transport cost.
func TestSpotAndLatenessCombine(t *testing.T) {
	for i, feature := range features {
		s, err := combined(t, false, feature.name, "freight")
		if err == nil {
			err = exercise(t, s, []evaluate.Objective{evaluate.ByCost, evaluate.ByFill, evaluate.ByReliability}[i%3])
		}
		if err != nil {
			t.Fatalf("with %s: %v", feature.name, err)
		}
		opts := evaluate.Options{Objective: evaluate.ByCost, Usage: true, Precision: 0.01, Work: time.Second}
		r, err := evaluate.Reliability(t.Context(), s, opts)
		if err != nil || r.Usage == nil || r.OnTimeRate == nil || r.Spot == nil {
			t.Fatalf("with %s: got %+v, %v", feature.name, r, err)
		}
		gap, margin := r.TransportCost.Value, r.TransportCost.Upper-r.TransportCost.Lower+1e-9
		for _, use := range r.Usage.Routes {
			gap, margin = gap-use.Cost.Value, margin+use.Cost.Upper-use.Cost.Lower
		}
		if gap > margin || -gap > margin || r.OnTimeRate.Lower > r.FillRate.Upper || r.Spot.Share.Value == 0 {
			t.Errorf("with %s: the routes' spend is %v ± %v off, in %+v", feature.name, gap, margin, r)
		}
	}
}

func TestEverythingCombinesAtOnce(t *testing.T) {
	var names []string
	for _, feature := range features {
		names = append(names, feature.name)
	}
	s, err := combined(t, false, names...)
	for _, objective := range []evaluate.Objective{evaluate.ByReliability, evaluate.ByFill, evaluate.ByCost} {
		if err != nil {
			t.Fatal(err)
		}
		err = exercise(t, s, objective)
	}
	if err != nil {
		t.Fatal(err)
	}
}
