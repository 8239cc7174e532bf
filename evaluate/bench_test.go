package evaluate_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// corridor returns layers of three hubs, each joined to two of the next.
func (d dice) corridor(layers int) *scenario.Scenario {
	s := &scenario.Scenario{Sources: []scenario.Terminal{{Node: "plant", Amount: scenario.Unlimited()}}, Sink: "market", Demand: fixed(whole(6))}
	hub := func(layer, k int) string { return fmt.Sprintf("hub%d%c", layer, 'a'+k%3) }
	add := func(from, to string, top int) {
		s.Routes = append(s.Routes, scenario.Route{ID: fmt.Sprint("r", len(s.Routes)), From: from, To: to, Carriage: d.mostly(top, 0.03)})
	}
	for k := range 3 {
		add("plant", hub(0, k), 3)
		add(hub(layers, k), "market", 3)
		for layer := range layers {
			add(hub(layer, k), hub(layer+1, k), 2+d.IntN(2))
			add(hub(layer, k), hub(layer+1, k+1), 2+d.IntN(2))
		}
	}
	return s
}

// sideToSide returns a very reliable grid that flow may enter and leave along whole sides.
func (d dice) sideToSide(side int) *scenario.Scenario {
	s := d.grid(side, 2, 2, true, 0.009)
	s.Sources, s.Sink = nil, "port"
	for row := range side {
		s.Sources = append(s.Sources, scenario.Terminal{Node: nodeName(row * side), Amount: whole(2)})
		s.Routes = append(s.Routes, scenario.Route{ID: fmt.Sprint("out", row), From: nodeName(row*side + side - 1), To: "port", Carriage: d.mostly(2, 0.009)})
	}
	return s
}

// BenchmarkMethods sets the methods side by side. Each has ten seconds, and reports the unreliability
// with half the width of its interval, which is 0 for an exact answer.
func BenchmarkMethods(b *testing.B) {
	const auto, diagram, boxes, sample, cuts, paths = evaluate.Auto, evaluate.Diagram, evaluate.Boxes, evaluate.Sample, evaluate.Cuts, evaluate.Paths
	for _, c := range []struct {
		name      string
		s         *scenario.Scenario
		precision float64
		methods   []evaluate.Method
	}{
		{"lcd-13", load(b, "lcd"), 0, []evaluate.Method{auto, boxes, cuts, paths, sample}},
		{"grid-24", newDice(1).grid(4, 3, 4, false, 0.08), 0, []evaluate.Method{auto, boxes, cuts, paths, sample}},
		{"grid-40-two-way", newDice(1).grid(5, 3, 4, true, 0.08), 0, []evaluate.Method{auto, boxes, cuts, paths, sample}},
		{"grid-60", newDice(1).grid(6, 3, 3, false, 0.08), 0, []evaluate.Method{auto, sample}},
		{"grid-112-two-way", newDice(1).grid(8, 3, 4, true, 0.08), 5e-6, []evaluate.Method{auto, sample}},
		{"all-or-nothing-180", newDice(1).grid(10, 1, 1, true, 0.1), 0, []evaluate.Method{auto, sample}},
		{"corridor-204", newDice(1).corridor(33), 0, []evaluate.Method{auto}},
		{"corridor-2004", newDice(1).corridor(333), 0, []evaluate.Method{auto}},
		{"rare-45", newDice(1).sideToSide(5), 0, []evaluate.Method{auto, sample}},
		{"supply-300", newDice(1).supply(20), 0.0005, []evaluate.Method{auto}},
		{"supply-3000", newDice(1).supply(200), 0.004, []evaluate.Method{auto}},
		{"two-goods-8", load(b, "lin"), 0, []evaluate.Method{auto, boxes, paths, sample}},
		{"three-goods-40", newDice(1).threeGoods(), 0.002, []evaluate.Method{auto, boxes, paths}},
	} {
		for _, method := range c.methods {
			b.Run(c.name+"/"+string(method), func(b *testing.B) {
				var r evaluate.Result
				for b.Loop() {
					r = mustEvaluate(b, c.s, evaluate.Options{Method: method, Precision: c.precision, TimeLimit: 10 * time.Second})
				}
				b.ReportMetric(r.Unreliability*1e6, "failures-per-million")
				b.ReportMetric((r.UnreliabilityUpper-r.UnreliabilityLower)/2/r.Unreliability*100, "%-margin-on-those")
			})
		}
	}
}
