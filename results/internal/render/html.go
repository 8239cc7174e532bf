package render

import (
	"bytes"
	_ "embed" // for the template and its style sheet
	"encoding/json"
	"html/template"
	"sync"

	"github.com/surelane/surelane/results/internal/chart"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/results/internal/picture"
	"github.com/surelane/surelane/results/internal/plaintext"
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	pageStyle string
)

// page is parsed on first use, which keeps it out of the start-up of other commands.
var page = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"text":    plaintext.Visible,
		"style":   func() template.CSS { return template.CSS(pageStyle) },
		"chart":   chart.Draw,
		"limited": limited,
		"draw":    func(s document.Section) *picture.Picture { return s.Drawing() },
		"svg":     func(p *picture.Picture) template.HTML { return template.HTML(p.SVG()) }, // SVG escapes all text
		"class": func(c document.Column) string {
			return [...]string{"words", "number", "figure"}[min(c.Type, document.Probability)]
		},
		"ids": func(ids []string) (string, error) {
			text, err := json.Marshal(ids)
			return string(text), err
		},
	}).Parse(pageText))
})

// A shownSection has its table as people read it.
type shownSection struct {
	document.Section
	Grid document.Grid
}

func limited(s document.Section, maxRows int) shownSection {
	if s.Table == nil {
		return shownSection{Section: s}
	}
	return shownSection{s, s.Table.Grid(maxRows).Stacked()}
}

// HTML writes a page that needs no other file and runs no script.
func HTML(out *bytes.Buffer, d *document.Document) error {
	return page().Execute(out, d)
}

// Fragment writes the verdict and the sections alone, without styles or the network drawing.
func Fragment(out *bytes.Buffer, d *document.Document) error {
	bare := *d
	bare.Tiles, bare.Sections = nil, nil
	for _, s := range d.Sections {
		if s.Drawing == nil {
			bare.Sections = append(bare.Sections, s)
		}
	}
	return page().ExecuteTemplate(out, "fragment", &bare)
}
