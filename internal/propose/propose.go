// Package propose suggests candidate lanes: another carrier where loads are often refused, a direct lane past a depot,
// and a second source.
//
// It screens all pairs of sites by node prices: what a unit costs at each today, by each way that it comes.
// The search then judges the few that pass on the true model.
package propose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario"
)

const (
	// mostLanes are proposed in all, and mostPerSite to one site.
	mostLanes, mostPerSite = 100, 2
	// oftenRefused is the share of a lane's capacity below which it gets another carrier.
	oftenRefused = 0.93
	// A tariff serves lanes up to reach times as long as the longest that it rests on.
	reach = 1.5
	// A second source may cost detour times what a unit costs today.
	detour = 1.25
	// headroom is a lane's capacity over the mean that it is meant to carry.
	headroom = 1.5
	// effort is what a lane costs a year to bid and to keep, as a share of what today's lanes spend on average.
	// Without it, a search would add every lane that is ever used.
	effort    = 0.02
	usageWork = time.Second
)

// An idea is a lane that may be worth proposing.
type idea struct {
	from, to     *site
	tariff       Tariff
	rate, volume float64
	gain         float64 // in a period, roughly
}

// Lanes returns the scenario with the proposed lanes among its candidates, and the tariffs that their rates come from.
func Lanes(ctx context.Context, s *scenario.Scenario) (*scenario.Scenario, []Tariff, error) {
	priced := *s
	if !s.HasShortageCost() { // the flows do not depend on it
		priced.ShortageCost.All = new(scenario.Whole(1))
	}
	today, err := evaluate.Reliability(
		ctx,
		&priced,
		evaluate.Options{Objective: evaluate.ByCost, Usage: true, Work: usageWork},
	)
	if err != nil {
		return nil, nil, err
	}
	if today.Usage == nil {
		return nil, nil, errors.New(
			"what each lane carries could not be worked out (add the products up, or list candidates)",
		)
	}
	n := newNetwork(s, today.Usage)
	tariffs := n.tariffs()
	if len(tariffs) == 0 {
		return nil, nil, fmt.Errorf(
			"there is too little to estimate rates from: it takes %d lanes of one mode, with rates "+
				"and with places for both ends, whose distances explain half of the differences among those rates",
			fewestLanes,
		)
	}
	penalty := func(at *site) float64 { return s.ShortageCost.For(at.name, scenario.Amount{}).Float() }
	var ideas []idea
	for _, to := range n.sites {
		ideas = append(ideas, n.ideasFor(to, tariffs, max(penalty(to), 2*to.price))...)
	}
	slices.SortStableFunc(ideas, byGain)
	ideas = slices.Concat(n.moreCarriers(), ideas)
	yearly := effort * today.TransportCost.Value / s.AnnuityFactor() / float64(len(n.lanes))
	return withCandidates(s, ideas[:min(len(ideas), mostLanes)], amountOf(yearly)), tariffs, nil
}

func byGain(a, b idea) int { return cmp.Compare(b.gain, a.gain) }

// ideasFor returns the best new lanes to a site, at which a unit that is short costs a penalty.
func (n *network) ideasFor(to *site, tariffs []Tariff, penalty float64) (ideas []idea) {
	volume := to.received + to.unmet
	if volume == 0 {
		return nil
	}
	for _, from := range n.sites {
		_, isJoined := n.joined[[2]*site{from, to}]
		if from == to || isJoined || !from.supplies() || n.joined[[2]*site{to, from}] != nil {
			continue
		}
		km := distance(from, to)
		at := slices.IndexFunc(tariffs, func(t Tariff) bool { return km > 0 && km <= reach*t.longest })
		if at < 0 {
			continue
		}
		rate := tariffs[at].rate(km)
		price := from.price + rate
		if from.isSource {
			price = rate
		}
		gain := to.saving(price) + max(0, penalty-price)*to.unmet
		if gain > 0 || to.hasOneSupplier() && price < detour*to.price {
			ideas = append(ideas, idea{from, to, tariffs[at], rate, volume, gain + 1e-9*(to.price-price)})
		}
	}
	slices.SortStableFunc(ideas, byGain)
	return ideas[:min(len(ideas), mostPerSite)]
}

// moreCarriers returns one more for each of the lanes that refuse the most, at the lane's own mean rate.
func (n *network) moreCarriers() (ideas []idea) {
	for _, l := range n.lanes {
		if l.share < oftenRefused && l.volume > 0 {
			refused := l.volume * (1 - l.share)
			like := Tariff{Mode: l.mode, load: l.load, share: l.share, onTime: l.onTime}
			ideas = append(ideas, idea{l.from, l.to, like, l.rate, 2 * refused, refused * l.rate})
		}
	}
	slices.SortStableFunc(ideas, byGain)
	return ideas[:min(len(ideas), mostLanes/4)]
}

func amountOf(value float64) scenario.Amount {
	a, _ := scenario.ParseAmount(wording.Significant(value, 3)) // it is a plain number of 0 or more
	return a
}

// peak returns how many times the mean demand the busiest season has.
func peak(s *scenario.Scenario) float64 {
	most := 1.0
	for i := range s.Seasons {
		if mean := s.TotalDemand().Float(); mean > 0 {
			most = max(most, s.InSeason(i).TotalDemand().Float()/mean)
		}
	}
	return most
}

func withCandidates(s *scenario.Scenario, ideas []idea, fixedCost scenario.Amount) *scenario.Scenario {
	const mostVehicles = 200
	more := *s
	more.Candidates = slices.Clone(s.Candidates)
	more.RouteDetails = map[string]scenario.Details{}
	maps.Copy(more.RouteDetails, s.RouteDetails)
	busiest := peak(s)
	for _, i := range ideas {
		route := scenario.Route{ID: "proposed " + i.from.name + "-" + i.to.name, From: i.from.name, To: i.to.name}
		if more.RouteDetails[route.ID].Estimated { // by an earlier run
			continue
		}
		size := headroom * busiest * i.volume / max(i.tariff.share, 0.5)
		load := max(cmp.Or(i.tariff.load, size), size/mostVehicles)
		route.Capacity = scenario.Fleet(int(math.Ceil(size/load)), amountOf(load), amountOf(i.tariff.share).Float())
		route.UnitCost.All = new(amountOf(i.rate))
		details := scenario.Details{Mode: i.tariff.Mode, Estimated: true, FixedCost: fixedCost}
		if i.tariff.onTime < 1 {
			details.OnTime = new(amountOf(i.tariff.onTime))
		}
		more.Candidates = append(more.Candidates, scenario.Candidate{Route: route})
		more.RouteDetails[route.ID] = details
	}
	return &more
}
