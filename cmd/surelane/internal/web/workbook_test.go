package web

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"testing"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/evaluate"
)

const depots = `
version: 1
source: plant
sink: shop
demand: 4
shortage_cost: 50
routes:
  - {id: in, from: plant, to: old, capacity: 4, availability: 0.9, unit_cost: 1, fixed_cost: 3}
  - {id: out, from: old, to: shop, capacity: 3, availability: 0.8, unit_cost: 1}
  - {id: air, from: plant, to: shop, capacity: 2, availability: 0.95, unit_cost: 9, fixed_cost: 7}
  - {id: new-in, from: plant, to: new, capacity: 4, availability: 0.9}
nodes: [{id: old, capacity: 5, fixed_cost: 11}]
events: [{id: storm, probability: 0.1, capacity_factor: {out: 0.5, new-out: 0}}]
candidates:
  - {id: open, opens: new, capacity: 3, availability: 0.9, fixed_cost: 5}
  - {id: new-out, from: new, to: shop, capacity: 3, availability: 0.85, requires: [open]}
  - {id: wider, replaces: out, capacity: 4, availability: 0.9}
  - {id: no-air, closes: air}
`

func TestSavedPlanIsTheNetworkThatWasShown(t *testing.T) {
	h := New(Config{})
	body := func(data []byte, flags string) string {
		file, _ := json.Marshal(request.File{Name: "network", Data: data})
		return fmt.Sprintf(`{"file": %s, "flags": {"objective": "cost"%s}}`, file, flags)
	}
	result := func(body string) evaluate.Result {
		var answer struct{ Results []evaluate.Result }
		if err := json.Unmarshal(finish(t, h, "/api/evaluate", body).Answer, &answer); err != nil {
			t.Fatal(err)
		}
		return answer.Results[0]
	}
	for _, flags := range []string{
		``, `, "demand": 3, "shortage-cost": 70`, `, "with": ["open", "new-out"], "without": ["old"]`,
		`, "with": ["wider", "no-air"]`, `, "without": ["air", "open"]`,
	} {
		saved := ask(h, "/api/workbook", body([]byte(depots), flags))
		if saved.Code != http.StatusOK {
			t.Fatalf("%s: status %d: %s", flags, saved.Code, saved.Body)
		}
		shown := result(body([]byte(depots), flags))
		reopened := result(body(saved.Body.Bytes(), ""))
		if math.Abs(shown.Reliability-reopened.Reliability) > 1e-9 ||
			math.Abs(shown.TotalCost.Value-reopened.TotalCost.Value) > 1e-9 {
			t.Errorf(
				"%s: %v and %v became %v and %v",
				flags,
				shown.Reliability,
				shown.TotalCost,
				reopened.Reliability,
				reopened.TotalCost,
			)
		}
	}
}
