package request

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario"
)

// A Notice is an error or a warning for someone who has no command line. Its remedies are controls.
type Notice struct {
	Message
	Plain   string           `json:"plain"` // the text, naming no flag
	Choices []wording.Choice `json:"choices,omitempty"`
	Fields  []string         `json:"fields,omitempty"` // the flags that may settle it, and whose values only the user knows
	Aside   bool             `json:"aside,omitempty"`  // it changes no figure
}

// Notices returns a list that is never nil.
func Notices(faults []scenario.Fault) []Notice {
	notices := make([]Notice, len(faults))
	for i, m := range Messages(faults) {
		detail := cmp.Or(faults[i].Detail, &wording.Detail{Text: m.Message})
		notices[i] = Notice{m, placeOf(m, detail.Cell) + detail.Text, detail.Choices, detail.Fields, detail.Aside}
	}
	return notices
}

// Assumptions returns those of the reading that no warning repeats, naming no flag.
func (j *Job) Assumptions() []string {
	list := []string{}
	for _, m := range j.assumptions() {
		list = append(list, m.ForManager)
	}
	return list
}

func (j *Job) assumptions() (list []wording.Message) {
	if !j.vehicleSize.IsZero() {
		const text = "A vehicle carries %v, and each fails on its own: a refused load is not delivered"
		list = append(list, wording.Messagef(text, j.vehicleSize))
	}
	if j.flags.Get("vehicle-size") == "whole" {
		list = append(list, wording.Messagef("A {route} fails as a whole, and then carries nothing in that period"))
	}
	return append(list, j.Reading.CaveatDetails...)
}

// placeOf returns an opening such as "Sheet Lanes, cell B3: ".
func placeOf(m Message, cell string) string {
	place, line := filepath.Base(m.File), "line"
	if i := strings.LastIndex(m.File, "["); i >= 0 && strings.HasSuffix(m.File, "]") {
		place = "Sheet " + m.File[i+1:len(m.File)-1]
		line = "row"
	}
	switch {
	case m.File == "":
		return ""
	case cell != "":
		return place + ", cell " + cell + ": "
	case m.Line == 0:
		return place + ": "
	}
	return fmt.Sprintf("%s, %s %d: ", place, line, m.Line)
}
