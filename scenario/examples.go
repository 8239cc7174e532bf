package scenario

import (
	"embed"
	"io/fs"
	"slices"
	"strings"

	"github.com/surelane/surelane/scenario/internal/limit"
	"github.com/surelane/surelane/scenario/internal/names"
)

//go:embed examples/*.yaml examples/records/*.csv examples/logs/*.csv
var exampleFiles embed.FS

// An Example is a bundled scenario. Load reads it by the name "example:" + Name.
type Example struct {
	Name    string
	Summary string // one line
}

// Examples lists the bundled scenarios by name.
func Examples() []Example {
	files, _ := exampleFiles.ReadDir("examples") // the compiler has seen the folder
	files = slices.DeleteFunc(files, fs.DirEntry.IsDir)
	list := make([]Example, len(files))
	for i, f := range files {
		text, _ := exampleFiles.ReadFile("examples/" + f.Name())
		summary, _, _ := strings.Cut(string(text), "\n") // each file opens with a comment
		list[i] = Example{strings.TrimSuffix(f.Name(), ".yaml"), strings.TrimSpace(strings.TrimPrefix(summary, "#"))}
	}
	return list
}

// ExampleText returns the commented YAML of a bundled scenario, or for "shipments" a log as CSV. The error is Faults.
func ExampleText(name string) ([]byte, error) {
	name = strings.TrimPrefix(name, "example:")
	if text, err := exampleFiles.ReadFile("examples/" + name + ".yaml"); err == nil {
		return text, nil
	}
	if text, err := exampleFiles.ReadFile("examples/logs/" + name + ".csv"); err == nil {
		return text, nil
	}
	var known []string
	for _, e := range Examples() {
		known = append(known, e.Name)
	}
	return nil, refuse(
		"there is no example %q %s",
		name,
		names.Hint(name, known, "there are "+strings.Join(known, ", ")),
	)
}

// readRecords reads a history from a path, or the records of a bundled scenario named like "example:storms".
func readRecords(name string) (string, error) {
	example, bundled := strings.CutPrefix(name, "example:")
	if !bundled {
		return readPath(name, limit.HistoryBytes)
	}
	text, err := exampleFiles.ReadFile("examples/records/" + example + ".csv")
	if err != nil {
		return "", refuse(
			"{--history}: there are no bundled records for %q (give example:storms, or the path of a file)",
			example,
		)
	}
	return string(text), nil
}
