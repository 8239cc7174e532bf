package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The walkthrough's table is saved, its commands are run, and the output that it quotes is looked for.
func TestWalkthroughIsTrue(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", "walkthrough.md"))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	printed, quoted := "", 0
	for parts := strings.Split(string(page), "```"); len(parts) > 2; parts = parts[2:] {
		language, block, _ := strings.Cut(parts[1], "\n")
		if language == "csv" {
			if err := os.WriteFile("lanes.csv", []byte(block), 0o600); err != nil {
				t.Fatal(err)
			}
			continue
		}
		for line := range strings.Lines(block) {
			if command, ok := strings.CutPrefix(strings.TrimPrefix(line, "$ "), "surelane "); ok {
				printed = output(t, strings.Fields(command)...)
			} else if quoted++; !strings.Contains(squeeze(printed), squeeze(line)) {
				t.Errorf("%q is not in:\n%s", line, printed)
			}
		}
	}
	if quoted == 0 {
		t.Error("the walkthrough quotes no output")
	}
}
