package results

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// A Run says how an answer came about, so that it can be repeated. JSON, XLSX and HTML record the
// fields that are set.
type Run struct {
	Version   string          `json:"surelane_version,omitempty"`
	Inputs    []Input         `json:"inputs,omitempty"`
	Arguments []string        `json:"arguments,omitempty"` // the command line, after the program's name
	Seed      uint64          `json:"seed,omitempty"`
	Method    evaluate.Method `json:"method,omitempty"` // the one asked for; each result names the one used
	// With and Without repeat those of evaluate.Options. Sentences and drawings need them to say which
	// network an answer is about.
	With    []string `json:"with,omitempty"`
	Without []string `json:"without,omitempty"`
	// Risk is set if the scenario's chances of failure were scaled for the whole answer: to so many percent.
	Risk *scenario.Amount `json:"risk,omitempty"`
}

// An Input is a file that a run read.
type Input struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"` // in hexadecimal
}

func (r Run) record(used []evaluate.Method) []document.Field {
	var fields []document.Field
	add := func(name, value string) {
		if value != "" {
			fields = append(fields, document.Field{Name: name, Value: value})
		}
	}
	add("Program", strings.TrimSpace("surelane "+r.Version))
	if len(r.Arguments) > 0 {
		words := []string{"surelane"}
		for _, argument := range r.Arguments {
			words = append(words, shellWord(argument))
		}
		add("Command", strings.Join(words, " "))
	}
	for _, input := range r.Inputs {
		add("Input", input.Name)
		add("Its SHA-256", input.SHA256)
	}
	if r.Seed != 0 {
		add("Seed", strconv.FormatUint(r.Seed, 10))
	}
	add("Method asked for", string(r.Method))
	var names []string
	for _, m := range slices.Sorted(slices.Values(used)) {
		names = append(names, string(m))
	}
	add("Method used", strings.Join(names, ", "))
	return fields
}

// shellWord quotes an argument where a POSIX shell needs it.
func shellWord(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_.,:/%=+@", r)
	}
	if word != "" && !strings.ContainsFunc(word, special) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
