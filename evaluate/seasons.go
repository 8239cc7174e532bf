package evaluate

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/evaluate/internal/year"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/scenario"
)

// Seasons has a result for each season, in the scenario's order.
type Seasons []SeasonResult

// A SeasonResult has the figures of one season's periods. Its costs are those of years that were all like it.
type SeasonResult struct {
	ID string `json:"id"`
	Result
}

// bySeason is evaluate for scenarios with seasons and no stock.
func (j *job) bySeason(scenarios []*scenario.Scenario) ([]Result, error) {
	years := make([]year.Year, len(scenarios))
	for level, s := range scenarios {
		years[level] = year.Of(s)
	}
	seasons := make([][]Result, len(scenarios))
	for season := range years[0].Seasons {
		var levels []*scenario.Scenario
		for _, y := range years {
			levels = append(levels, y.Seasons[season])
		}
		results, err := j.within(years[0].Limits(season, j.limits)).evaluate(levels)
		if err != nil {
			return nil, err
		}
		for level, r := range results {
			seasons[level] = append(seasons[level], r)
		}
	}
	results := make([]Result, len(scenarios))
	for level, s := range scenarios {
		results[level] = j.wholeYear(s, years[level], seasons[level])
	}
	return results, nil
}

// wholeYear returns the result of a year, given independent ones of its seasons.
func (j *job) wholeYear(s *scenario.Scenario, y year.Year, seasons []Result) Result {
	r := Result{Demand: s.TotalDemand(), Kind: Exact, Method: seasons[0].Method, Stop: Finished, Seasons: new(Seasons)}
	for i, season := range seasons {
		*r.Seasons = append(*r.Seasons, SeasonResult{s.Seasons[i].ID, season})
		r.Samples += season.Samples
		if rankOf(season.Kind) > rankOf(r.Kind) {
			r.Kind, r.Method = season.Kind, season.Method
		}
		if season.Stop != Finished && (r.Stop == Finished || season.Stop == OutOfTime || season.Stop == Interrupted) {
			r.Stop = season.Stop
		}
	}
	mix := stats.Mixture
	if slices.ContainsFunc(seasons, func(r Result) bool { return r.Stop == Undecided }) {
		mix = stats.WeightedSum
	}
	good := mixed(seasons, y.Days, mix, (*Result).reliability)
	bad := mixed(seasons, y.Days, mix, (*Result).unreliability)
	r.Reliability, r.Lower, r.Upper = good.Value, good.Lower, good.Upper
	r.Unreliability = bad.Value
	r.UnreliabilityLower = bad.Lower
	r.UnreliabilityUpper = bad.Upper
	for _, mean := range publishedMeans {
		weights := y.Days
		if mean.place(&r) == &r.FillRate || mean.place(&r) == &r.OnTimeRate {
			weights = y.Demand
		}
		*mean.place(&r) = mixed(seasons, weights, mix, func(r *Result) *Figure { return *mean.place(r) })
	}
	r.Commodities = commoditiesOfYear(seasons, y.Days, mix)
	r.Record = recordOfYear(seasons, y)
	return r
}

// A mixer is [stats.Mixture] or [stats.WeightedSum].
type mixer func([]stats.Figure, []float64) stats.Figure

// mixed returns the weighted mean of one figure of some results, or nil if any lacks it.
func mixed(results []Result, weights []float64, mix mixer, of func(*Result) *Figure) *Figure {
	figures := make([]stats.Figure, len(results))
	for i := range results {
		f := of(&results[i])
		if f == nil {
			return nil
		}
		figures[i] = f.internal()
	}
	if figures[0].Kind == stats.Exact &&
		len(slices.Compact(slices.Clone(figures))) == 1 { // such as 1, which a sum may miss
		return new(figure(figures[0]))
	}
	return new(figure(mix(figures, weights)))
}

// recordOfYear returns nil unless every season has a record. They all rest on the one history, so their margins add up.
func recordOfYear(seasons []Result, y year.Year) *Record {
	if slices.ContainsFunc(seasons, func(r Result) bool { return r.Record == nil }) {
		return nil
	}
	worst := slices.MinFunc(seasons, func(a, b Result) int { return cmp.Compare(a.Reliability, b.Reliability) })
	record := *worst.Record
	record.Reliability = *mixed(seasons, y.Days, stats.WeightedSum, func(r *Result) *Figure { return &r.Record.Reliability })
	record.FillRate = *mixed(seasons, y.Demand, stats.WeightedSum, func(r *Result) *Figure { return &r.Record.FillRate })
	return &record
}
