package request

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/surelane/surelane/scenario"
)

// A Notice is a fault or a warning for someone who has no command line. What its message advises to
// pass has become choices and fields.
type Notice struct {
	Message
	Plain   string   `json:"plain"` // the text, naming no flag
	Choices []Choice `json:"choices,omitempty"`
	Fields  []string `json:"fields,omitempty"` // the flags that may settle it, and whose values only the user knows
}

// A Choice is one way to settle a notice.
type Choice struct {
	Label string `json:"label"`
	Flags Flags  `json:"flags"`
}

// Notices returns a list that is never nil.
func Notices(faults []scenario.Fault) []Notice {
	notices := make([]Notice, len(faults))
	for i, m := range Messages(faults) {
		notices[i] = Notice{Message: m, Plain: plainText(m)}
		notices[i].findRemedies()
	}
	return notices
}

// Caveats returns the job's warnings, and then the other assumptions of its reading, as sentences that name no flag.
func (j *Job) Caveats() (caveats []string) {
	for _, n := range Notices(j.Warnings) {
		caveats = append(caveats, n.Plain)
	}
	return append(caveats, j.Assumptions()...)
}

// Assumptions returns those of the reading that no warning repeats, naming no flag.
func (j *Job) Assumptions() []string {
	list := []string{}
	if !j.vehicleSize.IsZero() {
		list = append(list, fmt.Sprintf("A vehicle carries %v, and each fails on its own: %s", j.vehicleSize, lateIsLost))
	}
	for _, text := range j.Reading.Assumptions {
		_, bare, _ := strings.Cut(text, ": ")
		if !slices.ContainsFunc(j.Warnings, func(w scenario.Fault) bool { return strings.HasSuffix(w.Message, cmp.Or(bare, text)) }) {
			list = append(list, withoutFlags(text))
		}
	}
	return list
}

const lateIsLost = "a late or refused load counts as not delivered at all"

func plainText(m Message) string {
	text := withoutFlags(m.Message)
	if strings.HasSuffix(text, "has its whole capacity or none") {
		text += ": " + lateIsLost
	}
	if rest, ok := strings.CutPrefix(text, "ignored: "); ok {
		switch m.Line = 0; {
		case !strings.Contains(m.Message, "--column"):
			text = "these settings were not read: " + rest
		case strings.Contains(rest, ", "):
			text = "these columns were not read: " + rest
		default:
			text = `the column "` + rest + `" was not read`
		}
	}
	if cell, rest, ok := strings.Cut(text, ": "); ok && strings.HasPrefix(cell, "cell ") && m.Line > 0 {
		m.Line = 0 // the cell says it
		return strings.TrimSuffix(placeOf(m), ": ") + ", " + cell + ": " + rest
	}
	return placeOf(m) + text
}

func placeOf(m Message) string {
	place, line := filepath.Base(m.File), "line"
	if i := strings.LastIndex(m.File, "["); i >= 0 && strings.HasSuffix(m.File, "]") {
		place, line = "Sheet "+m.File[i+1:len(m.File)-1], "row"
	}
	switch {
	case m.File == "":
		return ""
	case m.Line == 0:
		return place + ": "
	}
	return fmt.Sprintf("%s, %s %d: ", place, line, m.Line)
}

var (
	// flagPattern matches a flag and the word after it, which is quoted as for a shell.
	flagPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:^|[ (])--([a-z][a-z-]+)(?: ("[^"]*"|(?:'[^']*'|\\')+|[^ ,;)]+))?`)
	})
	flagName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(^|[ (])--([a-z][a-z-]+)`) })
	// otherAdvice matches what an advice offers before it comes to a flag, as in "mend the row, or pass".
	otherAdvice = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(.*?)(?:[,;] (?:or|and|if|to) |; )`)
	})
)

// flagWords are those of the page's fields, where they differ from the flag's name.
var flagWords = map[string]string{
	"add": "number of changes", "without": "list of what is switched off", "with": "list of ticked candidates", "column": "choice of column",
	"sheet": "choice of sheet", "decimal": "decimal mark", "objective": "aim", "pareto": "frontier", "missing-capacity": "capacity for lanes without one",
}

// withoutFlags drops the advice in brackets from where it comes to a flag, and puts other flags in words.
func withoutFlags(text string) string {
	if open := adviceStart(text); open >= 0 && flagName().MatchString(text[open:]) {
		advice := text[open+1 : len(text)-1]
		text = strings.TrimSpace(text[:open])
		if m := otherAdvice().FindStringSubmatch(advice); m != nil && !flagName().MatchString(m[1]) && !strings.HasPrefix(advice, "if ") && !strings.HasPrefix(advice, "to ") {
			text += " (" + m[1] + ")"
		}
	}
	text = strings.ReplaceAll(text, "make a table of routes from them with surelane fit", "open the network first, and then add this file as its history")
	text = strings.NewReplacer("--objective cost", "the total cost", "--objective fill", "the fill rate", " a route ", " a lane ", " of routes ", " of lanes ", " no route ", " no lane ", " the routes ", " the lanes ").Replace(text)
	return flagName().ReplaceAllStringFunc(text, func(found string) string {
		before, name, _ := strings.Cut(found, "--")
		return before + "the " + cmp.Or(flagWords[name], strings.ReplaceAll(name, "-", " "))
	})
}

// adviceStart returns the place of the bracket that the text's last character closes, or -1.
func adviceStart(text string) int {
	depth := 0
	for i := len(text) - 1; i >= 0 && strings.HasSuffix(text, ")"); i-- {
		if depth += strings.Count(text[i:i+1], ")") - strings.Count(text[i:i+1], "("); depth == 0 {
			return i
		}
	}
	return -1
}

func (n *Notice) findRemedies() {
	text, end := n.Message.Message, -1
	for _, at := range flagPattern().FindAllStringSubmatchIndex(text, -1) {
		name, value := text[at[2]:at[3]], ""
		if at[4] >= 0 {
			value = unquoted(text[at[4]:at[5]])
		}
		label, value := choiceLabel(name, value)
		switch last := len(n.Choices) - 1; {
		case label == "" || at[0] == 0: // a message that opens with a flag is about a value already given
			if !slices.Contains(n.Fields, name) {
				n.Fields = append(n.Fields, name)
			}
			continue
		case at[0] == end: // two flags in a row go together
			n.Choices[last].Label += ", and " + strings.ToLower(label[:1]) + label[1:]
			n.Choices[last].Flags[name] = append(n.Choices[last].Flags[name], value)
		default:
			n.Choices = append(n.Choices, Choice{label, Flags{name: {value}}})
		}
		end = at[1]
	}
}

func unquoted(word string) string {
	switch word[0] {
	case '"':
		return strings.Trim(word, `"`)
	case '\'':
		return strings.ReplaceAll(strings.TrimSuffix(word[1:], "'"), `'\''`, "'")
	}
	return word
}

// choiceLabel says what a flag with a value does, or returns "" if the value is only an example.
func choiceLabel(name, value string) (label, given string) {
	key, header, isPair := strings.Cut(value, "=")
	words := strings.NewReplacer("_", " ", "-", " ")
	meaning := words.Replace(key[strings.LastIndex(key, ".")+1:])
	switch {
	case name == "normalize":
		return "Scale the chances to sum to 100%", "true"
	case name == "decimal" && (value == "point" || value == "comma"):
		label = "The decimal mark is a " + value
	case name == "missing-records" && value == "zero":
		label = "A lane without a record carried nothing"
	case name == "missing-records" && value == "skip":
		label = "Leave out the periods that lack a record"
	case !isPair || header == "HEADER" || header == "Ship-from":
	case name == "sheet" && header == "ignore":
		label = fmt.Sprintf("Leave out the sheet “%s”", key)
	case name == "sheet":
		label = fmt.Sprintf("The sheet “%s” holds the %s", key, cmp.Or(map[string]string{"routes": "lanes", "sources": "plants", "nodes": "depots"}[header], words.Replace(header)))
	case name == "column" && key == "ignore":
		label = fmt.Sprintf("Leave out the column “%s”", header)
	case name == "column" && header == "":
		label = "Read no column as " + meaning
	case name == "column":
		label = fmt.Sprintf("Read “%s” as %s", header, meaning)
	}
	return label, value
}
