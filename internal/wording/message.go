package wording

import (
	"fmt"
	"slices"
	"strings"
)

// A Message is an error, a warning or a part of one, written for both audiences, with its remedies.
type Message struct {
	ForEngineer, ForManager string
	// Choices are the remedies that are complete in themselves.
	Choices []Choice
	// Fields are the flags that may settle the matter, but whose values only the user knows.
	Fields []string
	// Aside says that what it is about changes no figure.
	Aside bool
}

// A Choice is one way to settle a message: some flags with their values.
type Choice struct {
	Label string              `json:"label"`
	Flags map[string][]string `json:"flags"`
}

// Messagef fills in a template for both audiences. The flags that it marks become fields.
func Messagef(template string, args ...any) Message {
	if false {
		_ = fmt.Sprintf(template, args...) // makes go vet check the callers
	}
	m := Message{ForEngineer: Engineer.Sprintf(template, args...), ForManager: Manager.Sprintf(template, args...)}
	m.addFields(flagsOf(template))
	for _, arg := range args {
		if part, ok := arg.(Message); ok {
			m.Choices = append(m.Choices, part.Choices...)
			m.addFields(part.Fields)
			m.Aside = m.Aside || part.Aside
		}
	}
	return m
}

// Asidef is Messagef for something that changes no figure.
func Asidef(template string, args ...any) Message {
	m := Messagef(template, args...)
	m.Aside = true
	return m
}

func (m *Message) addFields(names []string) {
	for _, name := range names {
		if !slices.Contains(m.Fields, name) {
			m.Fields = append(m.Fields, name)
		}
	}
}

// For returns the text for an audience.
func (m Message) For(a Audience) string {
	if a == Manager {
		return m.ForManager
	}
	return m.ForEngineer
}

// Error returns the engineer's text.
func (m Message) Error() string { return m.ForEngineer }

// Flag returns the name of a flag that is known only when the program runs.
func Flag(name string) Message {
	return Message{ForEngineer: Engineer.flag(name), ForManager: Manager.flag(name), Fields: []string{name}}
}

// Offer returns the remedy of passing a flag with a value. The label says what that does, for a control.
// The value of a switch is "true".
func Offer(label, flag, value string) Message {
	typed := "--" + flag + " " + ShellQuoted(value)
	if value == "true" {
		typed = "--" + flag
	}
	choice := Choice{label, map[string][]string{flag: {value}}}
	return Message{ForEngineer: typed, ForManager: label, Choices: []Choice{choice}}
}

// Together makes one remedy of two offers.
func Together(first, second Message) Message {
	label := first.ForManager + ", and " + strings.ToLower(second.ForManager[:1]) + second.ForManager[1:]
	both := Choice{label, map[string][]string{}}
	for _, choice := range slices.Concat(first.Choices, second.Choices) {
		for flag, values := range choice.Flags {
			both.Flags[flag] = append(both.Flags[flag], values...)
		}
	}
	return Message{
		ForEngineer: first.ForEngineer + " " + second.ForEngineer,
		ForManager:  label,
		Choices:     []Choice{both},
	}
}

// AnyOf joins alternative remedies with "or".
func AnyOf(remedies []Message) Message {
	if len(remedies) == 1 {
		return remedies[0]
	}
	return Messagef("%s or %s", remedies[0], AnyOf(remedies[1:]))
}

// ShellQuoted returns a value as a shell must be given it. Double quotes serve on Windows too, and
// single ones are for the signs that a POSIX shell would still act on between those.
func ShellQuoted(value string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-=."
	switch {
	case strings.Trim(value, plain) == "":
		return value
	case !strings.ContainsAny(value, "$`\"\\!"):
		return `"` + value + `"`
	}
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}

// A Detail is an error or a warning as the page shows it.
type Detail struct {
	Text    string // for a manager, without the place
	Cell    string // such as "B3", if it is about one cell of a workbook
	Choices []Choice
	Fields  []string
	Aside   bool
}

// Detail returns what the page needs beyond the engineer's text, or nil if that is all there is.
func (m Message) Detail() *Detail {
	if m.ForManager == m.ForEngineer && m.Choices == nil && m.Fields == nil && !m.Aside {
		return nil
	}
	return &Detail{Text: m.ForManager, Choices: m.Choices, Fields: m.Fields, Aside: m.Aside}
}
