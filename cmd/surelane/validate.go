package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/results"
	"github.com/surelane/surelane/scenario"
)

func (v *invocation) validate() error {
	format, mapping := v.flags.Get("format"), v.flags.Get("save-mapping")
	if format != "" && format != "table" && format != "json" {
		return request.Refuse("--format %q cannot be used (validate writes table or json)", format)
	}
	if mapping != "" {
		if err := v.checkWritable("--save-mapping", mapping); err != nil {
			return err
		}
	}
	job, err := v.load(false)
	if err == nil {
		err = job.Settle("give one, or leave it out")
	}
	if err == nil && mapping != "" {
		err = v.saveMapping(mapping)
	}
	if faults, bad := errors.AsType[scenario.Faults](err); format == "json" && job != nil && (bad || err == nil) {
		return errors.Join(writeVerdict(v.out, job, faults), err)
	} else if err != nil {
		return err
	}
	w := tabwriter.NewWriter(v.out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s is valid.\n\n", printable(job.Run.Inputs[0].Name))
	writeTotals(w, job)
	writeYearly(w, job)
	writeUnderstanding(w, job.Reading)
	s := job.Scenario
	if len(s.Candidates) > 0 {
		fmt.Fprintln(w, "\nThe candidates, by the ids that --with and --without take:")
	}
	names := results.Names(s)
	for _, c := range s.Candidates {
		fmt.Fprintf(w, "%s\t%s\n", printable(c.ID), printable(names[c.ID]))
	}
	return w.Flush()
}

func (v *invocation) saveMapping(path string) error {
	content, err := v.flags.Mapping()
	if err != nil {
		return err
	}
	return v.save(path, content)
}

// totals are the sums by which a user can tell that all of a file has been read.
type totals struct {
	Sources int             `json:"sources"`
	Sinks   int             `json:"sinks"`
	Supply  scenario.Amount `json:"supply"`
	Demand  scenario.Amount `json:"demand"`
	Stock   scenario.Amount `json:"stock"`

	Unit     string          `json:"unit,omitempty"`
	Period   scenario.Period `json:"period,omitempty"`
	Currency string          `json:"currency,omitempty"`
	Yearly   *request.Yearly `json:"yearly,omitempty"`
}

// totalsOf leaves out the sources that only a candidate opens.
func totalsOf(s *scenario.Scenario) *totals {
	t := &totals{Sinks: len(s.Sinks), Demand: s.TotalDemand(), Unit: s.Unit, Period: s.Period, Currency: s.Currency}
	shut := map[string]bool{}
	for _, d := range s.RouteDetails {
		shut[d.Opens] = true
	}
	for _, source := range s.Sources {
		if !shut[source.Node] {
			t.Sources, t.Supply = t.Sources+1, t.Supply.Add(source.Amount)
		}
	}
	if s.Sink != "" {
		t.Sinks++
	}
	for _, d := range s.NodeDetails {
		t.Stock = t.Stock.Add(d.Stock)
	}
	return t
}

func writeVerdict(w io.Writer, job *request.Job, faults scenario.Faults) error {
	verdict := struct {
		Version  int               `json:"version"`
		Valid    bool              `json:"valid"`
		Faults   []request.Message `json:"faults"`
		Warnings []request.Message `json:"warnings"`
		Totals   *totals           `json:"totals,omitempty"`
		scenario.Understanding
	}{1, faults == nil, request.Messages(faults), request.Messages(job.Warnings), nil, job.Reading}
	if verdict.Valid {
		verdict.Totals = totalsOf(job.Scenario)
		verdict.Totals.Yearly = job.Yearly(context.Background())
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(verdict)
}

func writeTotals(w io.Writer, job *request.Job) {
	s, t, periods := job.Scenario, totalsOf(job.Scenario), 0
	if s.History != nil {
		periods = len(s.History.Periods)
	}
	limited := 0
	for _, n := range s.Nodes {
		d := s.NodeDetails[n.ID]
		if d.Location == nil && d.Label == "" && d.ServiceTarget == 0 || n.NoThrough || len(n.Capacity.States()) != 1 ||
			!n.Capacity.States()[0].Amount.IsUnlimited() {
			limited++
		}
	}
	counts := []int{
		len(s.Routes),
		len(s.Line),
		limited,
		len(s.Candidates),
		len(s.Commodities),
		len(s.Seasons),
		len(s.Events),
		t.Sources,
		t.Sinks,
		periods,
		len(job.Warnings),
	}
	for i, name := range []string{"Routes", "Stations", "Limited nodes", "Candidates", "Commodities", "Seasons", "Events", "Sources", "Sinks", "Recorded periods", "Warnings"} {
		if counts[i] > 0 {
			fmt.Fprintf(w, "%s\t%d\n", name, counts[i])
		}
	}
	unit, flow := printable(t.Unit), printable(t.Unit)
	if t.Period != "" {
		flow += " a " + string(t.Period)
	}
	amount := func(name string, a scenario.Amount, unit string) {
		if a.IsUnlimited() {
			unit = ""
		}
		if !a.IsZero() {
			fmt.Fprintf(w, "%s\t%s\n", name, strings.Join(strings.Fields(a.String()+" "+unit), " "))
		}
	}
	amount("Supply", t.Supply, flow)
	amount("Demand", t.Demand, flow)
	amount("Stock", t.Stock, unit)
	if t.Currency != "" {
		fmt.Fprintf(w, "Currency\t%s\n", printable(t.Currency))
	}
}

func writeYearly(w io.Writer, job *request.Job) {
	y, s := job.Yearly(context.Background()), job.Scenario
	if y == nil {
		return
	}
	fmt.Fprintf(w, "Volume a year\t%s\n", strings.TrimSpace(wording.Whole(y.Volume)+" "+printable(s.Unit)))
	if y.FillRate != nil {
		fmt.Fprintf(w, "Delivered today\t%.4g%% (%s)\n", 100*y.FillRate.Value, y.FillRate.Kind)
	}
	if y.Freight != nil {
		fmt.Fprintf(w, "Freight a year\t%s (%s)\n", wording.Whole(y.Freight.Value), y.Freight.Kind)
		fmt.Fprintf(w, "Freight a unit\t%.4g (%s)\n", y.PerUnit.Value, y.PerUnit.Kind)
	}
	if y.SiteCosts != nil {
		fmt.Fprintf(w, "Costs at sites a year\t%s (%s)\n", wording.Whole(y.SiteCosts.Value), y.SiteCosts.Kind)
	}
	if y.Check != nil {
		fmt.Fprintf(w, "\nThe model beside the log:\n- %s\n", strings.Join(y.Check, "\n- "))
	}
}

func writeUnderstanding(w io.Writer, u scenario.Understanding) {
	for _, sheet := range u.Sheets {
		name := "The table"
		if sheet.Name != "" {
			name = "Sheet " + printable(sheet.Name)
		}
		switch {
		case sheet.Role == "":
			fmt.Fprintf(w, "\n%s: not read\n", name)
		case sheet.Rows == 1:
			fmt.Fprintf(w, "\n%s: %s, 1 row\n", name, sheet.Role)
		default:
			fmt.Fprintf(w, "\n%s: %s, %d rows\n", name, sheet.Role, sheet.Rows)
		}
		for _, c := range sheet.Columns {
			meaning := cmp.Or(c.Key, "not read")
			if c.Note != "" {
				meaning += " (" + printable(c.Note) + ")"
			}
			fmt.Fprintf(w, "  %s\t%s\n", printable(c.Header), meaning)
		}
	}
	if len(u.Places) > 0 {
		fmt.Fprintln(w, "\nPlaces found:")
	}
	for _, p := range u.Places {
		fmt.Fprintf(w, "  %s\t%s\n", printable(p.Node), p.Place)
	}
	if len(u.Assumptions) > 0 {
		fmt.Fprintln(w, "\nAssumed:")
	}
	for _, assumption := range u.Assumptions {
		fmt.Fprintf(w, "- %s\n", printable(assumption))
	}
}
