package render

import (
	"bytes"
	"fmt"
	"strings"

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
				terminalTable(out, group, panel.Widths)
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

func terminalTable(out *bytes.Buffer, g document.Grid, widths []int) {
	cells, across := make([][]string, len(g.Columns)), 0
	for i, c := range g.Columns {
		cells[i], across = plaintext.Wrap([]string{c.Title}, widths[i]), across+widths[i]+terminalGap
	}
	terminalRow(out, g, cells, widths)
	fmt.Fprintln(out, strings.Repeat("─", across))
	for _, row := range g.Rows {
		for i, c := range row.Cells {
			cells[i] = plaintext.Wrap(c.Pieces, widths[i])
		}
		terminalRow(out, g, cells, widths)
	}
}

// terminalRow writes cells of one or more lines side by side, with numbers to the right.
func terminalRow(out *bytes.Buffer, g document.Grid, cells [][]string, widths []int) {
	height := 0
	for _, lines := range cells {
		height = max(height, len(lines))
	}
	for at := range height {
		var line strings.Builder
		for i, lines := range cells {
			text := ""
			if at < len(lines) {
				text = lines[at]
			}
			padding := strings.Repeat(" ", max(0, widths[i]-plaintext.Width(text)))
			if g.Columns[i].Type == document.Number {
				text, padding = padding+text, ""
			}
			line.WriteString(" " + text + padding + " ")
		}
		fmt.Fprintln(out, strings.TrimRight(line.String(), " "))
	}
}
