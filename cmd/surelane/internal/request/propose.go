package request

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/surelane/surelane/internal/propose"
	"github.com/surelane/surelane/scenario"
)

// propose adds the lanes that --propose asks for to the scenario's candidates. They depend on the file alone, so that
// they keep their ids and sizes while the user tries other costs.
func (j *Job) propose(what string, file File, reading scenario.Options) (err error) {
	switch {
	case what == "":
		return nil
	case what != "lanes":
		return Refuse("{--propose} %q is not known (give lanes)", what)
	}
	base := j.Scenario
	if reading.ShortageCost != nil || reading.LateCost != nil || reading.SpotPremium != nil || reading.LeadTime != nil {
		reading.ShortageCost, reading.LateCost, reading.SpotPremium, reading.LeadTime = nil, nil, nil, nil
		reading.Warn, reading.Understood = nil, nil
		if base, err = scenario.Read(bytes.NewReader(file.Data), file.Name, reading); err != nil {
			return err
		}
	}
	more, tariffs, err := propose.Lanes(context.Background(), base)
	if faults, isFaulty := errors.AsType[scenario.Faults](err); isFaulty {
		return faults
	} else if err != nil {
		return Refuse("no lanes can be proposed, since %v", err)
	}
	proposed := more.Candidates[len(base.Candidates):]
	if j.Scenario.RouteDetails == nil {
		j.Scenario.RouteDetails = map[string]scenario.Details{}
	}
	for _, c := range proposed {
		j.Scenario.Candidates = append(j.Scenario.Candidates, c)
		j.Scenario.RouteDetails[c.ID] = more.RouteDetails[c.ID]
	}
	text := fmt.Sprintf("%d lanes are proposed, with estimated rates", len(proposed))
	for _, t := range tariffs {
		text += "; " + t.String()
	}
	j.Warnings = append(j.Warnings, scenario.Fault{Message: text})
	return nil
}
