package request

import (
	"fmt"
	"testing"

	"github.com/surelane/surelane/scenario"
)

func TestNoticesNameNoFlag(t *testing.T) {
	for _, c := range []struct{ message, plain, remedies string }{
		{
			`"A (%)" and "B" could both give the availability (say which, with --column "availability=A (%)" or --column Lanes.availability=B)`,
			`"A (%)" and "B" could both give the availability`,
			"[{Read “A (%)” as availability map[column:[availability=A (%)]]} {Read “B” as availability map[column:[Lanes.availability=B]]}] []",
		},
		{"they sum to 0.8, not 1 (mend them, or pass --normalize)", "they sum to 0.8, not 1 (mend them)", "[{Scale the chances to sum to 100% map[normalize:[true]]}] []"},
		{
			`routes run east (if they run the other way, pass --column from=B --column 'to=A'\''s $')`, "routes run east",
			"[{Read “B” as from, and read “A's $” as to map[column:[from=B to=A's $]]}] []",
		},
		{"all or none (if each vehicle fails on its own, pass what one carries, as in --vehicle-size 26)", "all or none", "[] [vehicle-size]"},
		{`--target "x" cannot be used (give a share)`, `the target "x" cannot be used (give a share)`, "[] [target]"},
		{"no column gives the period (name one with --column period=HEADER)", "no column gives the period", "[] [column]"},
	} {
		n := Notices([]scenario.Fault{{File: "a.xlsx[Lanes]", Line: 3, Message: c.message}})[0]
		if remedies := fmt.Sprint(n.Choices, n.Fields); n.Plain != "Sheet Lanes, row 3: "+c.plain || remedies != c.remedies {
			t.Errorf("%s\n gives %s\n with %s", c.message, n.Plain, remedies)
		}
	}
}

func TestNoticesSayWhatWasNotRead(t *testing.T) {
	for message, want := range map[string]string{
		"ignored: Site manager (to read one, pass --column KEY=HEADER)": `the column "Site manager" was not read`,
		"ignored: Contact, Km (to read one, pass --column KEY=HEADER)":  "these columns were not read: Contact, Km",
		"ignored: Inflation": "these settings were not read: Inflation",
	} {
		if n := Notices([]scenario.Fault{{File: "a.xlsx[Plants]", Line: 1, Message: message}})[0]; n.Plain != "Sheet Plants: "+want {
			t.Errorf("%s\n gives %s", message, n.Plain)
		}
	}
}
