package request

import (
	"strings"
	"testing"

	"github.com/surelane/surelane/results"
)

func TestCaveatsComeInTheOrderOfTheirEffect(t *testing.T) {
	// Read as late and not lost, the lane would deliver all, and not 80%.
	table := "from,to,Capacity (t/week),Manager,On-time %\nA,B,10,Kim,80%"
	job, err := NewJob(File{"lanes.csv", []byte(table)}, Flags{"source": {"A"}, "sink": {"B"}, "demand": {"10"}}, false)
	if err != nil {
		t.Fatal(err)
	}
	var report results.Findings
	job.AddCaveats(t.Context(), &report)
	first, last := report.Caveats[0], report.Caveats[len(report.Caveats)-1]
	if !strings.Contains(first, "what is delivered by about 25%") || !strings.Contains(last, "Manager") ||
		report.Asides != 1 {
		t.Errorf("got %q, of which %d are asides", report.Caveats, report.Asides)
	}
}
