package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Period is the span of time in which capacities and demands are counted. The zero value names
// none, and counts as a year wherever costs are summed.
type Period string

// The periods.
const (
	Day   Period = "day"
	Week  Period = "week"
	Month Period = "month"
	Year  Period = "year"
)

// perYear returns 0 for a period that is not known.
func (p Period) perYear() int {
	switch p {
	case Day:
		return 365
	case Week:
		return 52
	case Month:
		return 12
	case Year, "":
		return 1
	}
	return 0
}

func (p Period) check() error {
	if p.perYear() == 0 {
		return fmt.Errorf("%q is not known (give day, week, month or year)", string(p))
	}
	return nil
}

// periodIn also reads "Weekly" and "weeks". It returns any other text as it is.
func periodIn(text string) Period {
	word := strings.ToLower(text)
	for _, p := range []Period{Day, Week, Month, Year} {
		if word == string(p) || word == string(p)+"s" || word == strings.Replace(string(p)+"ly", "yly", "ily", 1) {
			return p
		}
	}
	return Period(text)
}

// PeriodsPerYear returns the scenario's WorkingPeriods. Without those it returns 365, 52, 12 or 1, as the period is a
// day, a week, a month, or a year or none.
func (s *Scenario) PeriodsPerYear() int {
	return max(1, cmp.Or(int(min(s.WorkingPeriods.Float(), mostWorkingPeriods)), s.Period.perYear()))
}

// mostWorkingPeriods are the hours of a leap year.
const mostWorkingPeriods = 366 * 24

// AnnuityFactor returns what a cost of 1 at the end of each of the scenario's years is worth today:
// the sum of (1 + DiscountRate)^-y for y from 1 to Years.
func (s *Scenario) AnnuityFactor() float64 {
	years := float64(max(1, s.Years))
	if s.DiscountRate == 0 {
		return years
	}
	return -math.Expm1(-years*math.Log1p(s.DiscountRate)) / s.DiscountRate
}

// HasShortageCost reports whether a unit that is not delivered has a cost, whatever its commodity.
func (s *Scenario) HasShortageCost() bool {
	lacksOwn := func(c Commodity) bool { return !c.ShortageCost.given() }
	return s.ShortageCost.given() || len(s.Commodities) > 0 && !slices.ContainsFunc(s.Commodities, lacksOwn)
}

// countsMoney reports whether s has anything that only a total cost can use.
func (s *Scenario) countsMoney() bool {
	return s.HasShortageCost() || s.Years > 0 || s.DiscountRate != 0 ||
		s.hasDetail(func(d Details) bool { return !d.FixedCost.IsZero() })
}

// hasDetail reports whether the details of some route, candidate or node pass a test.
func (s *Scenario) hasDetail(test func(Details) bool) bool {
	for i := 0; len(s.RouteDetails) > 0 && i < len(s.Routes)+len(s.Candidates); i++ {
		if test(s.RouteDetails[s.routeAt(i).ID]) {
			return true
		}
	}
	for _, n := range s.Nodes {
		if test(s.NodeDetails[n.ID]) {
			return true
		}
	}
	return false
}
