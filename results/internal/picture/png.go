package picture

import (
	"io"
	"math"

	"git.sr.ht/~sbinet/gg"
)

const (
	sharpness  = 2    // pixels of the file for each of the picture, as on a good screen or on paper
	mostPixels = 32e6 // 128 MB of image; a larger picture is drawn less sharp
)

// WritePNG draws the picture on white.
func (p *Picture) WritePNG(w io.Writer) error {
	scale := min(sharpness, math.Sqrt(mostPixels/(p.Width*p.Height)))
	c := gg.NewContext(int(math.Ceil(p.Width*scale)), int(math.Ceil(p.Height*scale)))
	c.SetColor(White)
	c.Clear()
	c.Scale(scale, scale)
	c.SetLineCapButt()
	for _, s := range p.Shapes {
		s.paint(c, scale)
	}
	setter, err := newTypesetter(p.Labels)
	if err != nil {
		return err
	}
	for _, l := range p.Labels {
		if l.Spare {
			continue
		}
		letters := setter.outline(l)
		if l.Halo {
			Shape{Path: letters, Stroke: White, Width: haloWidth}.paint(c, scale)
		}
		Shape{Path: letters, Fill: l.Color}.paint(c, scale)
	}
	return c.EncodePNG(w)
}

func (s Shape) paint(c *gg.Context, scale float64) {
	for _, step := range s.Path {
		switch at := step.Points; step.Letter {
		case 'M':
			c.MoveTo(at[0].X, at[0].Y)
		case 'L':
			c.LineTo(at[0].X, at[0].Y)
		case 'C':
			c.CubicTo(at[0].X, at[0].Y, at[1].X, at[1].Y, at[2].X, at[2].Y)
		default:
			c.ClosePath()
		}
	}
	if s.Fill.A > 0 {
		c.SetColor(s.Fill)
		c.FillPreserve()
	}
	if s.Stroke.A > 0 {
		dash := make([]float64, len(s.Dash))
		for i, length := range s.Dash {
			dash[i] = length * scale
		}
		c.SetDash(dash...)
		c.SetColor(s.Stroke)
		c.SetLineWidth(s.Width * scale) // gg scales paths, but not pens
		c.StrokePreserve()
	}
	c.ClearPath()
}
