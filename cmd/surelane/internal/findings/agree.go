package findings

import (
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
)

// agree gives each quantity one figure. Several steps work out today's reliability and the recommended
// plan's, and where those are estimates they differ in the last digits. Today's becomes the narrowest of
// them. The plan's is the search's, since its rank rests on that.
func (g *gatherer) agree() {
	own := slices.IndexFunc(g.Before, g.isOwnDemand)
	var todays []evaluate.Result
	for _, r := range []*optimize.Ranking{g.Ranking, g.Frontier} {
		if r != nil {
			todays = append(todays, r.Baseline)
		}
	}
	if g.Explanation != nil {
		todays = append(todays, g.Explanation.Result)
	}
	if own >= 0 {
		todays = append(todays, g.Before[own])
	}
	if len(todays) == 0 {
		return
	}
	today := todays[0]
	for _, r := range todays {
		if r.Upper-r.Lower < today.Upper-today.Lower {
			today = r
		}
	}
	// The first's fill rate and costs stay, since the plans' savings are measured from them.
	first := todays[0]
	today.Percent = nil
	today.Seasons, today.Commodities = first.Seasons, first.Commodities
	today.FillRate = first.FillRate
	today.ExpectedShortfall = first.ExpectedShortfall
	today.TotalCost = first.TotalCost
	today.FixedCost = first.FixedCost
	today.TransportCost = first.TransportCost
	today.ShortageCost = first.ShortageCost
	today.LateCost, today.OnTimeRate = first.LateCost, first.OnTimeRate
	for _, r := range slices.Backward(todays) {
		if r.Usage != nil {
			today.Usage, today.Modes, today.Carriers, today.Spot = r.Usage, r.Modes, r.Carriers, r.Spot
		}
	}
	if own >= 0 {
		restate(&g.Before[own], today)
	}
	if e := g.Explanation; e != nil {
		for i, level := range e.Flow {
			if level.AtLeast == figureOf(e.Result) {
				e.Flow[i].AtLeast = figureOf(today)
			}
		}
		e.Result = today
		if today.ExpectedShortfall != nil {
			e.ExpectedShortfall = *today.ExpectedShortfall
		}
	}
	if g.Ranking == nil {
		return
	}
	g.Ranking = restated(g.Ranking, today, optimize.Plan{Result: today})
	if best, ok := g.Ranking.Best(); ok {
		if own >= 0 && own < len(g.After) {
			restate(&g.After[own], best.Result)
		}
		if g.Frontier != nil {
			g.Frontier = restated(g.Frontier, today, best)
		}
	}
}

// isOwnDemand reports whether a level's result is for the scenario's demand as it stands.
func (g *gatherer) isOwnDemand(r evaluate.Result) bool {
	if r.Percent != nil {
		return r.Percent.Float() == 100
	}
	return len(g.scenario.Demand) <= 1 && r.Demand == g.scenario.TotalDemand()
}

func restate(level *evaluate.Result, r evaluate.Result) {
	r.Percent = level.Percent
	*level = r
}

func figureOf(r evaluate.Result) evaluate.Figure {
	return evaluate.Figure{Value: r.Reliability, Lower: r.Lower, Upper: r.Upper, Kind: r.Kind}
}

// restated returns a copy of a ranking with the given figures for today and for one plan. The gains follow
// them. Their intervals are still of the same quantities, and only grow to hold the new values.
func restated(ranking *optimize.Ranking, today evaluate.Result, known optimize.Plan) *optimize.Ranking {
	r := *ranking
	r.Baseline = today
	r.Plans = slices.Clone(r.Plans)
	for i := range r.Plans {
		p := &r.Plans[i]
		switch {
		case len(p.Add) == 0:
			p.Result = today
		case slices.Equal(p.Add, known.Add):
			p.Result = known.Result
			p.Gain = known.Gain
			p.GainLower = known.GainLower
			p.GainUpper = known.GainUpper
			p.GainKind = known.GainKind
		case today != ranking.Baseline && p.GainKind != evaluate.Exact:
			p.Gain = today.Unreliability - p.Unreliability
			p.GainLower = min(p.GainLower, p.Gain)
			p.GainUpper = max(p.GainUpper, p.Gain)
		}
		if i > 0 && p.GainPerCost != nil {
			if was := ranking.Plans[i].Gain - ranking.Plans[i-1].Gain; was != 0 {
				p.GainPerCost = new(*p.GainPerCost * (p.Gain - r.Plans[i-1].Gain) / was)
			}
		}
	}
	return &r
}
