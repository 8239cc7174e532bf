package render

import (
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestLaTeXKnowsOurOwnSigns looks at every text in the code that words an answer. pdfLaTeX sets the
// characters of Latin-1, dashes and quotation marks by itself.
func TestLaTeXKnowsOurOwnSigns(t *testing.T) {
	answers, _ := filepath.Glob("../../*.go") // the patterns are well formed
	figures, _ := filepath.Glob("../document/*.go")
	w := latexWriter{foreign: map[rune]bool{}}
	for _, name := range append(answers, figures...) {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		source, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(name, -1, len(source)), source, nil, 0)
		for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
			w.body.WriteString(w.text(text))
		}
	}
	if !strings.Contains(w.body.String(), `$\leq$`) {
		t.Error("≤ was not met, or not set")
	}
	for r := range w.foreign {
		if r > 0xff && !strings.ContainsRune("–—‘’“”€", r) {
			t.Errorf("pdfLaTeX would print %c as its code", r)
		}
	}
}
