package chart

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"

	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/results/internal/picture"
)

const (
	linesHeight = 330
	mostMarkers = 60 // more would run into each other
	mostTicks   = 14
)

// A point is a row of the table, with its place along the x axis.
type point struct {
	x float64
	document.Row
}

// lines draws probabilities against a number. The last series is solid and blue, and any before it
// dashed and grey, so that they differ on paper too.
func lines(t *document.Table) *picture.Picture {
	x := t.Index(t.Chart.X)
	var points []point
	for _, row := range t.Rows {
		v, _ := strconv.ParseFloat(row.Cells[x].Digits, 64) // demands and costs are finite
		points = append(points, point{v, row})
	}
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	f := newFrame(t.Chart.Title, linesHeight)
	f.grid.Vertical.Color = nil
	f.X.Label.Text = t.Columns[x].Title
	f.scaleAcross(points, x)
	f.scaleUp(t, points)
	at := f.draw(margin)

	var keys []picture.Key
	for i, key := range t.Chart.Series {
		style := picture.Shape{Stroke: picture.Blue, Width: 2.4}
		if i < len(t.Chart.Series)-1 {
			style = picture.Shape{Stroke: picture.Slate, Width: 1.8, Dash: []float64{6, 4}}
		}
		column := t.Index(key)
		keys = append(keys, picture.Key{Text: t.Columns[column].Title, Style: style})
		f.canvas.add(series(points, column, t.Chart.Shape, style, at)...)
	}
	if len(keys) > 1 {
		f.canvas.picture.Legend(picture.Point{X: picture.TextWidth(t.Chart.Title, 15.5) + 48, Y: 20}, keys...)
	}
	return f.canvas.picture
}

// scaleAcross puts a tick at each point where they are few and evenly spaced.
func (f frame) scaleAcross(points []point, column int) {
	f.X.Min, f.X.Max = points[0].x, points[len(points)-1].x
	span := f.X.Max - f.X.Min
	var ticks plot.ConstantTicks
	for i, p := range points {
		if i >= mostTicks || i > 0 && p.x-points[i-1].x < span/(mostTicks+1) {
			ticks = nil
			break
		}
		ticks = append(ticks, plot.Tick{Value: p.x, Label: p.Cells[column].String()})
	}
	if ticks != nil {
		f.X.Tick.Marker = ticks
	}
	f.X.Min, f.X.Max = f.X.Min-span/40, f.X.Max+span/40
}

// scaleUp gives the y axis round ends that hold every interval.
func (f frame) scaleUp(t *document.Table, points []point) {
	low, high := 1.0, 0.0
	for _, key := range t.Chart.Series {
		for _, p := range points {
			if figure := p.Cells[t.Index(key)].Figure; figure.Kind != "" {
				low, high = min(low, figure.Lower), max(high, figure.Upper)
			}
		}
	}
	if high-low < 1e-12 {
		low, high = 0, 1
	}
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / 6))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 6 {
			step *= factor
		}
	}
	decimals := int(math.Ceil(-math.Log10(step) - 1e-9))
	var ticks plot.ConstantTicks
	for n := math.Floor(low/step + 1e-3); len(ticks) < 2 || n < high/step+1-1e-3; n++ {
		ticks = append(ticks, plot.Tick{Value: n * step, Label: strconv.FormatFloat(n*step, 'f', decimals, 64)})
	}
	f.Y.Min, f.Y.Max, f.Y.Tick.Marker = ticks[0].Value, ticks[len(ticks)-1].Value, ticks
}

func series(points []point, column int, shape document.ChartShape, line picture.Shape, at func(x, y float64) picture.Point) []picture.Shape {
	var marks []picture.Shape
	var last picture.Point
	for _, p := range points {
		figure := p.Cells[column].Figure
		here := at(p.x, figure.Value)
		switch {
		case figure.Kind == "":
			continue
		case line.Path == nil:
			line.Path = line.Path.Move(here)
		case shape == document.Steps:
			line.Path = line.Path.Line(picture.Point{X: here.X, Y: last.Y}).Line(here)
		default:
			line.Path = line.Path.Line(here)
		}
		last = here
		if len(points) <= mostMarkers {
			const r = 3.5
			marks = append(marks, picture.Shape{Path: picture.Box(here.X-r, here.Y-r, 2*r, 2*r, r), Fill: line.Stroke, Tip: figure.WithKind(document.Probability)})
		}
		if !figure.Exact() {
			marks = append(marks, whisker(at(p.x, figure.Lower), at(p.x, figure.Upper), false))
		}
	}
	return append([]picture.Shape{line}, marks...)
}
