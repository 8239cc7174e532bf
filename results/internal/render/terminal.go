package render

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/results/internal/plaintext"
)

const (
	terminalWidth = 100
	// A table's cells have a space on each side.
	terminalGap = 2
)

// Terminal writes plain text of at most 100 columns.
func Terminal(out *bytes.Buffer, d *document.Document) error {
	block := func(paragraphs ...string) {
		fresh := out.Len() > 0
		for _, p := range paragraphs {
			if p == "" {
				continue
			}
			if fresh {
				out.WriteByte('\n')
				fresh = false
			}
			for _, line := range plaintext.Wrap(phrases(plaintext.Visible(p)), terminalWidth) {
				fmt.Fprintln(out, line)
			}
		}
	}
	block(d.Title, d.Subtitle)
	for _, s := range d.Sections {
		if s.Table == nil {
			block(append(s.Text, s.Notes...)...)
			continue
		}
		if len(s.Table.Rows) == 0 && len(s.Text) == 0 {
			continue
		}
		grid := s.Table.Grid(d.MaxRows)
		block(append([]string{s.Heading}, s.Text...)...)
		for _, panel := range grid.Panels(terminalWidth-terminalGap, terminalGap) {
			for _, group := range panel.Groups() {
				if out.WriteByte('\n'); group.Rows[0].Group != "" {
					fmt.Fprintln(out, group.Rows[0].Group)
				}
				if err := terminalTable(out, group, panel.Widths); err != nil {
					return err
				}
			}
		}
		block(append(grid.Notes, s.Notes...)...)
	}
	block(d.Warning, d.Verdict)
	return nil
}

// phrases splits a sentence into words, but keeps "China → India" and "0.95 ± 0.01" together.
func phrases(sentence string) []string {
	var pieces []string
	joins := func(word string) bool { return word == "→" || word == "↔" || word == "±" }
	words := strings.Fields(sentence)
	for i, word := range words {
		if i > 0 && (joins(word) || joins(words[i-1])) {
			pieces[len(pieces)-1] += " " + word
		} else {
			pieces = append(pieces, word)
		}
	}
	return pieces
}

func terminalTable(out *bytes.Buffer, g document.Grid, widths []int) error {
	var titles []string
	var align tw.CellAlignment
	for i, c := range g.Columns {
		lines := plaintext.Wrap([]string{c.Title}, widths[i])
		side, pad := tw.AlignLeft, tw.PadRight
		if c.Type == document.Number {
			side, pad = tw.AlignRight, tw.PadLeft
		}
		// Padding a title to the full width lines up the tables of all groups.
		lines[0] = pad(lines[0], " ", widths[i])
		titles, align.PerColumn = append(titles, strings.Join(lines, "\n")), append(align.PerColumn, side)
	}
	cells := tw.CellConfig{Alignment: align, Padding: tw.CellPadding{Global: tw.PaddingDefault}, Formatting: tw.CellFormatting{AutoWrap: tw.WrapNone, AutoFormat: tw.Off}}
	var text strings.Builder
	table := tablewriter.NewTable(&text,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Symbols:  tw.NewSymbols(tw.StyleLight),
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}, Lines: tw.Lines{ShowHeaderLine: tw.On}},
		})),
		tablewriter.WithHeaderConfig(cells), tablewriter.WithRowConfig(cells), tablewriter.WithTrimSpace(tw.Off))
	table.Header(titles)
	for _, row := range g.Rows {
		line := make([]string, len(row.Cells))
		for i, c := range row.Cells {
			line[i] = strings.Join(plaintext.Wrap(c.Pieces, widths[i]), "\n")
		}
		if err := table.Append(line); err != nil {
			return err
		}
	}
	err := table.Render()
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(out, strings.TrimRight(line, " \n"))
	}
	return err
}
