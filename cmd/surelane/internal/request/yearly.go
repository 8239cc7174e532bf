package request

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario"
)

// Yearly are totals that a manager knows by heart, so that a misreading shows before any answer does.
type Yearly struct {
	Volume float64 `json:"volume"` // that is wanted
	// Freight is today's transport cost, and PerUnit that over what is delivered. They are nil if no route has a rate.
	Freight *evaluate.Figure `json:"freight,omitempty"`
	PerUnit *evaluate.Figure `json:"freight_per_unit,omitempty"`
	// SiteCosts is what the sites charge for each unit, such as a plant's price, if any does.
	SiteCosts *evaluate.Figure `json:"site_costs,omitempty"`
	// Check compares them with a shipment log's own, in sentences.
	Check []string `json:"baseline_check,omitempty"`
	// FillRate is the share of the volume that today's network delivers, if that is known.
	FillRate *evaluate.Figure `json:"fill_rate,omitempty"`
}

// The totals take yearlyWork, and are left out for a network of more than mostYearlyRoutes.
const yearlyWork, mostYearlyRoutes = 400 * time.Millisecond, 20_000

// Yearly returns the totals of a scenario that was read from tables, or nil if its period or its demand is not known.
func (j *Job) Yearly(ctx context.Context) *Yearly {
	s := *j.Scenario
	if len(j.Reading.Sheets) == 0 || s.Period == "" || len(s.Line) > 0 || len(s.Routes) > mostYearlyRoutes ||
		s.Validate() != nil {
		return nil
	}
	periods := float64(s.PeriodsPerYear())
	y := &Yearly{Volume: s.TotalDemand().Float() * periods}
	hasRate := func(r scenario.Route) bool { return r.UnitCost.All != nil || r.UnitCost.Each != nil }
	opts := evaluate.Options{Objective: evaluate.ByFill, Work: yearlyWork, Precision: 0.002}
	if slices.ContainsFunc(s.Routes, hasRate) {
		opts.Objective, s.Years, s.DiscountRate = evaluate.ByCost, 1, 0
		opts.Usage = slices.ContainsFunc(s.Nodes, func(n scenario.Node) bool { return n.UnitCost.All != nil })
		if !s.HasShortageCost() { // the flows do not depend on it
			s.ShortageCost.All = new(scenario.Whole(1))
		}
	}
	const vague = 0.2
	r, err := evaluate.Reliability(ctx, &s, opts)
	if err == nil && r.FillRate.Value > 0 && r.FillRate.Upper-r.FillRate.Lower < vague {
		y.Volume, y.Freight, y.FillRate = r.Demand.Float()*periods, r.TransportCost, r.FillRate
	}
	if y.Freight != nil && opts.Usage && r.Usage != nil {
		y.Freight, y.SiteCosts = spendOf(r.Usage.Routes, periods), spendOf(r.Usage.Nodes, periods)
	}
	if y.Freight != nil {
		y.PerUnit = &evaluate.Figure{
			Value: y.Freight.Value / (y.Volume * r.FillRate.Value),
			Lower: y.Freight.Lower / (y.Volume * r.FillRate.Upper),
			Upper: y.Freight.Upper / (y.Volume * r.FillRate.Lower),
			Kind:  y.Freight.Kind,
		}
	}
	if log := j.Reading.Log; log != nil && log.Volume > 0 {
		y.check(log, &s)
	}
	return y
}

// spendOf returns what some routes or nodes cost together in so many periods.
func spendOf(uses []evaluate.ComponentUse, periods float64) *evaluate.Figure {
	sum := &evaluate.Figure{Kind: evaluate.Exact}
	for _, use := range uses {
		sum.Value += periods * use.Cost.Value
		sum.Lower += periods * use.Cost.Lower
		sum.Upper += periods * use.Cost.Upper
		if use.Cost.Kind != evaluate.Exact {
			sum.Kind = use.Cost.Kind
		}
	}
	return sum
}

// BaselineCheck compares the model with the shipment log that it was made of, if any.
func (j *Job) BaselineCheck(ctx context.Context) []string {
	if j.Reading.Log == nil {
		return nil
	}
	return cmp.Or(j.Yearly(ctx), new(Yearly)).Check
}

// check says how the model differs from the log that it was made of, and why.
func (y *Yearly) check(log *scenario.LogTotals, s *scenario.Scenario) {
	const noticeable = 0.01
	say := func(format string, args ...any) {
		y.Check = append(y.Check, strings.Join(strings.Fields(fmt.Sprintf(format, args...)), " "))
	}
	reason := ""
	if math.Abs(y.Volume/log.Volume-1) > noticeable {
		reason = ", since its demands come from another sheet or a flag"
	}
	say(
		"The log delivered %s %s a year, and the model asks for %s%s",
		wording.Whole(log.Volume),
		s.Unit,
		wording.Whole(y.Volume),
		reason,
	)
	if log.Refused > 0 {
		say(
			"The log has %.1f%% of its tenders refused, and the model %.1f%% of the same",
			100*log.Refused,
			100*log.ModelRefused,
		)
	}
	if y.Freight == nil || log.Spend == 0 {
		return
	}
	perUnit := log.Spend / log.Volume
	say("The log spent %s %s a year, or %.4g a unit, and the model spends %s, or %.4g a unit (%s)",
		wording.Whole(log.Spend), s.Currency, perUnit, wording.Whole(y.Freight.Value), y.PerUnit.Value, y.Freight.Kind)
	if saved := perUnit - y.PerUnit.Upper; saved > noticeable*perUnit {
		say(
			"The model always takes the cheapest source, path and carrier that has room. If you may route like that, it would "+
				"save about %s %s a year on the log's volume, apart from what any plan saves",
			wording.Whole((perUnit-y.PerUnit.Value)*log.Volume),
			s.Currency,
		)
	} else if y.PerUnit.Lower > (1+noticeable)*perUnit {
		say("A unit costs more in the model, which has other demands than the log or meets them on costlier lanes at busy times")
	}
}
