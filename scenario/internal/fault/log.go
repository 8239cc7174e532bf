// Package fault collects what is wrong with an input, so that all of it can be reported at once.
package fault

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/surelane/surelane/internal/wording"
)

const (
	kept       = 2000 // entries held for sorting; later ones are only counted
	shown      = 100  // entries reported
	maxMessage = 700  // characters, since a message may quote a value of any length
	listed     = 5    // names that Some spells out
)

// A Source is a file or a sheet that a Log knows. The zero value is the main file.
type Source uint16

// A Place is where something stands in the input. The zero value is the main file as a whole.
type Place struct {
	Line   int32
	Column uint16 // from 1, in workbooks only
	Source Source
}

// An Entry is one fault or warning, ready to show.
type Entry struct {
	File    string
	Line    int
	Message string
	Detail  *wording.Detail
}

type note struct {
	at      Place
	message wording.Message
}

type pile struct {
	notes []note
	count int
}

func (p *pile) addf(at Place, format string, args ...any) {
	p.count++
	if p.count <= kept {
		p.notes = append(p.notes, note{at, wording.Messagef(format, args...)})
	}
}

// A Log holds the faults and warnings of one reading.
type Log struct {
	sources          []string
	faults, warnings pile
}

// NewLog returns an empty log for the named file.
func NewLog(file string) *Log { return &Log{sources: []string{file}} }

// AddSource makes a further file or sheet known.
func (l *Log) AddSource(name string) Source {
	l.sources = append(l.sources, name)
	return Source(len(l.sources) - 1)
}

// Name returns what a source is called in messages.
func (l *Log) Name(s Source) string { return l.sources[s] }

// Addf records an error. The format is a template of package wording.
func (l *Log) Addf(at Place, format string, args ...any) { l.faults.addf(at, format, args...) }

// Warnf records a warning.
func (l *Log) Warnf(at Place, format string, args ...any) { l.warnings.addf(at, format, args...) }

// Remarkf records a warning of something that changes no figure.
func (l *Log) Remarkf(at Place, format string, args ...any) {
	l.Warnf(at, "%s", wording.Asidef(format, args...))
}

// Count returns the number of faults so far.
func (l *Log) Count() int { return l.faults.count }

// Crowded reports whether there are so many faults that costly advice on further ones is wasted.
func (l *Log) Crowded() bool { return l.faults.count >= shown/4 }

// Faults returns the first faults in file order, and then an entry that counts any others.
func (l *Log) Faults() []Entry { return l.entries(l.faults, "errors") }

// Warnings is like Faults.
func (l *Log) Warnings() []Entry { return l.entries(l.warnings, "warnings") }

func (l *Log) entries(p pile, what string) []Entry {
	slices.SortStableFunc(p.notes, func(a, b note) int {
		return cmp.Or(cmp.Compare(a.at.Source, b.at.Source), cmp.Compare(a.at.Line, b.at.Line))
	})
	var entries []Entry
	for _, n := range p.notes[:min(shown, len(p.notes))] {
		entries = append(entries, l.entry(n))
	}
	if p.count > shown {
		entries = append(
			entries,
			Entry{File: printable(l.sources[0]), Message: fmt.Sprintf("and %d more %s", p.count-shown, what)},
		)
	}
	return entries
}

func (l *Log) entry(n note) Entry {
	m := n.message
	m.ForEngineer, m.ForManager = printable(m.ForEngineer), printable(m.ForManager)
	e := Entry{printable(l.sources[n.at.Source]), int(n.at.Line), m.ForEngineer, m.Detail()}
	if n.at.Column > 0 {
		e.Detail = cmp.Or(e.Detail, &wording.Detail{Text: m.ForManager})
		e.Detail.Cell = ColumnName(int(n.at.Column)) + strconv.Itoa(e.Line)
		e.Message = "cell " + e.Detail.Cell + ": " + e.Message
	}
	return e
}

// printable escapes control characters, and cuts the middle out of a very long text.
func printable(text string) string {
	runes := []rune(text)
	if len(runes) > maxMessage {
		runes = slices.Concat(runes[:maxMessage/2], []rune("…"), runes[len(runes)-maxMessage/2:])
	}
	var b strings.Builder
	for _, r := range runes {
		if unicode.IsControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// ColumnName returns the letters that a spreadsheet gives to a column, counted from 1.
func ColumnName(column int) string {
	name := ""
	for ; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// Some lists the first few names for a message, and counts the others.
func Some(names []string) string {
	if len(names) <= listed+1 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:listed], ", "), len(names)-listed)
}
