package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/results/internal/picture"
)

const (
	width    = 900
	margin   = 12
	headroom = 44 // for the title and the legend
	fontSize = 12
)

// Draw returns the chart of a table, or nil if it has none or no rows.
func Draw(t *document.Table) *picture.Picture {
	switch {
	case t.Chart == nil || len(t.Rows) == 0:
		return nil
	case t.Chart.Shape == document.Bars:
		return bars(t)
	}
	return lines(t)
}

// A frame is a pair of axes in the house style, on a canvas.
type frame struct {
	*plot.Plot
	canvas *canvas
	grid   *plotter.Grid
}

func newFrame(title string, height float64) frame {
	c := &canvas{picture: &picture.Picture{Width: width, Height: height, Title: title}}
	c.picture.Labels = append(
		c.picture.Labels,
		picture.Label{At: picture.Point{X: margin, Y: 20}, Text: title, Size: 14, Bold: true, Color: picture.Ink},
	)
	f := frame{plot.New(), c, plotter.NewGrid()}
	f.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&f.X, &f.Y} {
		for _, style := range []*text.Style{&axis.Label.TextStyle, &axis.Tick.Label} {
			style.Handler = labeller{text.Plain{Fonts: font.DefaultCache}, c}
			style.Font.Size, style.Color = fontSize, picture.Slate
		}
		axis.Color, axis.Tick.Color, axis.Tick.Length = picture.Grey, picture.Grey, 4
		axis.Label.Padding = 6
	}
	f.Y.Width, f.Y.Tick.Width = 0, 0
	f.grid.Horizontal = draw.LineStyle{Color: picture.Mist, Width: 1}
	f.grid.Vertical = f.grid.Horizontal
	f.Add(f.grid)
	return f
}

// roundTicks returns some ticks at round numbers, from one at or below low to one at or above high.
// gonum's own favour a close fit over round steps, and may leave out the zero of a bar chart.
func roundTicks(low, high float64) plot.ConstantTicks {
	const mostSteps = 6
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / mostSteps))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > mostSteps {
			step *= factor
		}
	}
	decimals := max(int(math.Ceil(-math.Log10(step)-1e-9)), 0)
	var ticks plot.ConstantTicks
	for n := math.Floor(low/step + 1e-3); len(ticks) < 2 || n < high/step+1-1e-3; n++ {
		label := wording.Grouped(strconv.FormatFloat(n*step, 'f', decimals, 64))
		if decimals > 6 && high < 0.001 {
			label = strconv.FormatFloat(n*step, 'g', 3, 64)
		}
		ticks = append(ticks, plot.Tick{Value: n * step, Label: label})
	}
	return ticks
}

// relabel writes ticks as a plain table writes the figures of a column: a probability in percent, and a change in
// points.
func relabel(marker plot.Ticker, t *document.Table, column int) plot.Ticker {
	ticks, ok := marker.(plot.ConstantTicks)
	if kind := t.Columns[column].Type; ok && t.Plain && (kind == document.Probability || kind == document.Change) {
		for i, tick := range ticks {
			ticks[i].Label = strconv.FormatFloat(100*tick.Value, 'g', 12, 64)
			if kind == document.Probability {
				ticks[i].Label += "%"
			}
		}
	}
	return marker
}

// span stretches an axis over round ticks that enclose a range.
func span(axis *plot.Axis, low, high float64) {
	ticks := roundTicks(low, high)
	axis.Min = ticks[0].Value
	axis.Max = ticks[len(ticks)-1].Value
	axis.Tick.Marker = ticks
}

// draw draws the axes, leaving some room on the right, and returns the map from data to picture.
func (f frame) draw(room float64) func(x, y float64) picture.Point {
	area := draw.Crop(
		draw.NewCanvas(f.canvas, width, vg.Length(f.canvas.picture.Height)),
		margin,
		-vg.Length(margin+room),
		margin/2,
		-headroom,
	)
	f.Draw(area)
	data := f.DataCanvas(area)
	across, up := f.Transforms(&data)
	return func(x, y float64) picture.Point { return f.canvas.place(vg.Point{X: across(x), Y: up(y)}) }
}

// whisker returns the mark of an interval: a line with a cap at each end.
func whisker(from, to picture.Point, level bool) picture.Shape {
	dx, dy := 4.0, 0.0
	if level {
		dx, dy = dy, dx
	}
	path := picture.Path{}.Move(from).Line(to)
	for _, end := range []picture.Point{from, to} {
		path = path.Move(picture.Point{X: end.X - dx, Y: end.Y - dy}).Line(picture.Point{X: end.X + dx, Y: end.Y + dy})
	}
	return picture.Shape{Path: path, Stroke: picture.Ink, Width: 1.2}
}
