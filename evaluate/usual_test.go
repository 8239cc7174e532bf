package evaluate_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

func TestUsualFlowFillsTheCheapestRouteFirst(t *testing.T) {
	s, err := scenario.Read(strings.NewReader(`
version: 1
source: a
sink: b
demand: 7.5
routes:
  - {id: rail, from: a, to: b, capacity: 5, availability: 0.9, unit_cost: 1}
  - {id: road, from: a, to: b, capacity: 9, availability: 0.9, unit_cost: 3}
candidates:
  - {id: barge, from: a, to: b, capacity: 2, availability: 0.9, unit_cost: 2}
`), "lanes.yaml", scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := evaluate.UsualFlow(s, evaluate.Options{With: []string{"barge"}})
	if want := map[string]float64{"rail": 5, "barge": 2, "road": 0.5}; err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
