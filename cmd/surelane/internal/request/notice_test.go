package request

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/surelane/surelane/scenario"
)

func TestNoticesOfferRemediesAndNameNoFlag(t *testing.T) {
	const ends = "from,to,capacity"
	for _, c := range []struct {
		table           string
		flags           Flags
		plain, remedies string
	}{
		{
			ends + ",Acceptance (%),Uptime's\nA,B,5,90,0.9\n", nil, "could both give the availability",
			"[{Read “Acceptance (%)” as availability map[column:[availability=Acceptance (%)]]} " +
				"{Read “Uptime's” as availability map[column:[availability=Uptime's]]}] []",
		},
		{
			"from,to,P(0),P(5)\nA,B,0.1,0.7\n", nil, "line 2: route A-B: probabilities sum to 0.8, not 1 (fix them)",
			"[{Scale the chances to sum to 100% map[normalize:[true]]}] []",
		},
		{
			ends + ",Acceptance\nA,B,5,0.9\n", nil,
			"a lane has its whole capacity or none: a late or refused load counts as not delivered at all", "[] [vehicle-size]",
		},
		{ends + "\nA,B,5\n", Flags{"target": {"x"}}, "such as 0.95 or 95%)", "[] [target]"},
		{ends + ",availability,The route node\nA,B,5,0.9,x\n", nil, `the column "The route node" was not read`, "[] [column]"},
		{ends + ",availability,Contact,Km\nA,B,5,0.9,x,3\n", nil, "these columns were not read: Contact, Km", "[] [column]"},
	} {
		job, err := NewJob(File{"a.csv", []byte(c.table)}, c.flags, true)
		faults, _ := errors.AsType[scenario.Faults](err)
		n := Notices(append(faults, job.Warnings...))[0]
		remedies := fmt.Sprint(n.Choices, n.Fields)
		if !strings.HasSuffix(n.Plain, c.plain) || strings.Contains(n.Plain, "--") || remedies != c.remedies {
			t.Errorf("%s gives %s\n with %s", c.table, n.Plain, remedies)
		}
	}
}
