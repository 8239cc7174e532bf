package netmap

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/results/internal/picture"
	"github.com/surelane/surelane/results/internal/plaintext"
)

// risks are the classes of customers at risk, worst first. They differ in lightness as well as in hue.
var risks = []struct {
	above float64
	fill  color.RGBA
	words string
}{
	{0.05, color.RGBA{0xe8, 0x74, 0x3b, 0xff}, "Short over 5% of the time"},
	{0.01, color.RGBA{0xfb, 0xdc, 0x7f, 0xff}, "Short 1 to 5% of the time"},
}

func riskColour(risk float64) (fill color.RGBA, atRisk bool) {
	for _, class := range risks {
		if risk > class.above {
			return class.fill, true
		}
	}
	return fill, false
}

// style tells the marks apart by width and dashes as well as by colour.
func style(m mark, pen float64) picture.Shape {
	switch {
	case m.added:
		return picture.Shape{Stroke: picture.Blue, Width: pen + 1.4}
	case m.tight:
		return picture.Shape{Stroke: picture.Vermilion, Width: pen + 1, Dash: []float64{7, 4}}
	}
	return picture.Shape{Stroke: picture.Grey, Width: pen}
}

// widestPen is how many times the usual pen the busiest link gets.
const widestPen = 6

// linkStyle returns a link's line without its path. One that usually carries nothing is a hairline.
func (n *Network) linkStyle(l link, pen float64) picture.Shape {
	line := style(l.mark, pen)
	line.Tip = n.nodes[l.from].title() + " to " + n.nodes[l.to].title() + " (" + l.id + ")"
	if n.busiest > 0 {
		line.Width = min(pen, 1) * (0.5 + (widestPen-0.5)*l.volume/n.busiest)
		if l.added || l.tight {
			line.Width = max(line.Width, 2.6)
		}
		line.Tip += ": " + n.quantity(l.volume) + " when all is as usual"
	}
	line.Ends = [2]int{l.from + 1, l.to + 1}
	return line
}

func (n *Network) quantity(volume float64) string {
	if volume >= 20 {
		volume = math.Round(volume)
	}
	words := wording.Grouped(strconv.FormatFloat(math.Round(volume*100)/100, 'f', -1, 64))
	if n.unit != "" {
		words += " " + n.unit
	}
	return words
}

func (v node) tip() string {
	switch _, atRisk := riskColour(v.risk); {
	case v.source:
		return v.title() + " (plant)"
	case atRisk:
		return fmt.Sprintf("%s (customer): short about %s of the time", v.title(), document.Percent(v.risk))
	case v.sink:
		return v.title() + " (customer)"
	}
	return v.title()
}

func (n *Network) label(node int) string {
	return plaintext.Shorten(plaintext.Visible(n.nodes[node].title()), longestName)
}

// drawLegend explains the nodes in one row and the links in another. The last of the keys is a customer's.
func (n *Network) drawLegend(p *picture.Picture, pen float64, nodes []picture.Key) {
	customer := nodes[len(nodes)-1].Style
	for _, class := range slices.Backward(risks) {
		if slices.ContainsFunc(
			n.nodes,
			func(v node) bool { fill, _ := riskColour(v.risk); return fill == class.fill },
		) {
			customer.Fill = class.fill
			nodes = append(nodes, picture.Key{Text: class.words, Style: customer})
		}
	}
	var seen mark
	for _, l := range n.links {
		seen = mark{seen.added || l.added && !l.hidden, seen.tight || l.tight && !l.added && !l.hidden}
	}
	for _, v := range n.nodes {
		seen = mark{seen.added || v.added, seen.tight || v.tight && !v.added}
	}
	links := []picture.Key{{Text: "Existing lane", Style: style(mark{}, pen)}}
	if n.busiest > 0 {
		links[0] = picture.Key{
			Text:  "Usual volume, up to " + n.quantity(n.busiest),
			Style: style(mark{}, min(pen, 1)*widestPen),
		}
	}
	if seen.added {
		links = append(links, picture.Key{Text: "Added or upgraded", Style: style(mark{added: true}, pen)})
	}
	if seen.tight {
		links = append(
			links,
			picture.Key{Text: "Likeliest bottleneck before any change", Style: style(mark{tight: true}, pen)},
		)
	}
	p.Legend(picture.Point{X: margin, Y: p.Height + 21}, nodes...)
	p.Legend(picture.Point{X: margin, Y: p.Height + 41}, links...)
	p.Height += 52
}
