package request

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// Yearly are totals that a manager knows by heart, so that a misreading shows before any answer does.
type Yearly struct {
	Volume float64 `json:"volume"` // that is wanted
	// Freight is today's transport cost, and PerUnit that over what is delivered. They are nil if no route has a rate.
	Freight *evaluate.Figure `json:"freight,omitempty"`
	PerUnit *evaluate.Figure `json:"freight_per_unit,omitempty"`
	// Check compares them with a shipment log's own, in sentences.
	Check []string `json:"baseline_check,omitempty"`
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
	if slices.ContainsFunc(
		s.Routes,
		func(r scenario.Route) bool { return r.UnitCost.All != nil || r.UnitCost.Each != nil },
	) {
		s.Years, s.DiscountRate = 1, 0
		if !s.HasShortageCost() { // the flows do not depend on it
			s.ShortageCost.All = new(scenario.Whole(1))
		}
		r, err := evaluate.Reliability(
			ctx,
			&s,
			evaluate.Options{Objective: evaluate.ByCost, Work: yearlyWork, Precision: 0.002},
		)
		if err == nil && r.FillRate.Value > 0 && r.FillRate.Upper-r.FillRate.Lower < 0.2 {
			y.Volume, y.Freight = r.Demand.Float()*periods, r.TransportCost
			y.PerUnit = &evaluate.Figure{
				Value: y.Freight.Value / (y.Volume * r.FillRate.Value), Kind: y.Freight.Kind,
				Lower: y.Freight.Lower / (y.Volume * r.FillRate.Upper), Upper: y.Freight.Upper / (y.Volume * r.FillRate.Lower),
			}
		}
	}
	if log := j.Reading.Log; log != nil && log.Volume > 0 {
		y.check(log, &s)
	}
	return y
}

// Whole returns a number in whole units, with commas.
func Whole(value float64) string {
	digits := fmt.Sprintf("%.0f", value)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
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
		Whole(log.Volume),
		s.Unit,
		Whole(y.Volume),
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
		Whole(log.Spend), s.Currency, perUnit, Whole(y.Freight.Value), y.PerUnit.Value, y.Freight.Kind)
	if saved := perUnit - y.PerUnit.Upper; saved > noticeable*perUnit {
		say(
			"The model always takes the cheapest source, path and carrier that has room. If you may route like that, it would "+
				"save about %s %s a year on the log's volume, apart from what any plan saves",
			Whole((perUnit-y.PerUnit.Value)*log.Volume),
			s.Currency,
		)
	} else if y.PerUnit.Lower > (1+noticeable)*perUnit {
		say("A unit costs more in the model, which has other demands than the log or meets them on costlier lanes at busy times")
	}
}
