package evaluate_test

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// BenchmarkTenYears loads ten years of daily records for 1,000 routes from a file, and replays them.
func BenchmarkTenYears(b *testing.B) {
	const depots, stores, days = 50, 450, 3652
	d, path := newDice(1), filepath.Join(b.TempDir(), "records.csv")
	var lanes, sinks []string
	for k := range 2 * depots {
		lanes = append(lanes, fmt.Sprintf("plant%d,depot%d,", k%2, k/2))
	}
	for k := range 2 * stores {
		lanes = append(lanes, fmt.Sprintf("depot%d,store%d,", (k/2+k%2)%depots, k/2))
		if k%2 == 0 {
			sinks = append(sinks, fmt.Sprintf("store%d: 8", k/2))
		}
	}
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, "day,from,to,capacity")
	for day := range days {
		storm := d.oneIn(20)
		for k, lane := range lanes {
			capacity := 8 + d.IntN(8)
			if storm && d.oneIn(3) {
				capacity /= 3
			}
			if k < 2*depots {
				capacity *= 9
			}
			fmt.Fprintf(w, "%d,%s%d\n", day+1, lane, capacity)
		}
	}
	if err := w.Flush(); err != nil || file.Close() != nil {
		b.Fatal(err)
	}
	text := "sources: {plant0: 9000, plant1: 9000}\nsinks: {" + strings.Join(sinks, ", ") +
		"}\nroutes: [{from: plant0, to: depot0, capacity: 1}]\n"
	for b.Loop() {
		s, err := scenario.Read(strings.NewReader(text), "company.yaml", scenario.Options{History: path})
		if err != nil {
			b.Fatal(err)
		}
		if r := mustEvaluate(b, s, evaluate.Options{Objective: evaluate.ByFill}); r.Kind != evaluate.Exact {
			b.Fatalf("got %+v, want an exact figure", r)
		}
	}
}

// BenchmarkLeadTime samples 345 routes in three tiers and 2,700 units, under lead times that bind ever more.
func BenchmarkLeadTime(b *testing.B) {
	for _, days := range []int{6, 5, 4} {
		b.Run(fmt.Sprint(days, " days"), func(b *testing.B) {
			s, samples := newDice(1).tiers(10), int64(0)
			s.LeadTime = new(whole(days))
			for b.Loop() {
				samples += mustEvaluate(
					b,
					s,
					evaluate.Options{Method: evaluate.Sample, Precision: 0.004, Workers: 1},
				).Samples
			}
			b.ReportMetric(float64(samples)/b.Elapsed().Seconds(), "days/s")
		})
	}
}
