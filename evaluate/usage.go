package evaluate

import (
	"cmp"
	"slices"
	"time"

	"github.com/surelane/surelane/evaluate/internal/usage"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/scenario"
)

// A Use is what some routes or a node carry in a period, on average and in the scenario's unit, and what that costs.
type Use struct {
	Volume Figure `json:"volume"`
	Cost   Figure `json:"cost"`
}

// Uses has that of each mode or carrier. Goods count once for each route that they take.
type Uses map[string]Use

// Spot says how much the spot market is used.
type Spot struct {
	// Share is that of all the routes' volume.
	Share Figure `json:"share"`
	// Premium is what it costs a year beyond the most expensive other route between the same ends.
	Premium Figure `json:"premium"`
}

// Usage says what each route and node carries, and how each sink is served. Where several flows are equally cheap,
// it is that of one of them. Where it is estimated it has days of its own, so it adds up to the transport cost only
// within the margins.
type Usage struct {
	// Routes and Nodes have the largest cost first. Nodes lists those with a capacity, a cost or stock.
	Routes []ComponentUse `json:"routes"`
	Nodes  []ComponentUse `json:"nodes"`
	// Sinks has the worst served first.
	Sinks []SinkService `json:"sinks"`
}

// A ComponentUse is that of one route or node.
type ComponentUse struct {
	ID string `json:"id"`
	Use
	// Utilisation is its mean load over its mean capacity. It is nil if that is unlimited.
	Utilisation *Figure `json:"utilisation,omitempty"`
}

// A SinkService says how well one sink is served, while all the others are too.
type SinkService struct {
	Sink string `json:"sink"`
	// Demand is the mean for a period.
	Demand     float64 `json:"demand"`
	FillRate   Figure  `json:"fill_rate"`
	OnTimeRate *Figure `json:"on_time_rate,omitempty"`
	// Target is the scenario's for the sink, or 0.
	Target float64 `json:"service_target,omitempty"`
}

// Usage takes usageShare of the work that the other figures have taken, and leastUsageWork if that is more. Where they
// are exact it takes exactUsageWork, with which it mostly is too.
const (
	usageShare     = 0.05
	leastUsageWork = 10 * time.Millisecond
	exactUsageWork = 100 * time.Millisecond
)

// wantsUsage reports whether a scenario's results need the details of the days' flows.
func (j *job) wantsUsage(s *scenario.Scenario) bool {
	if !j.aim.means || len(s.Line) > 0 {
		return false
	}
	for _, d := range s.RouteDetails {
		if j.aim.priced && d.Mode+d.Carrier != "" || !j.aim.priced && d.OnTime != nil {
			return true
		}
	}
	return j.usage
}

// beforeUsage returns the limits for a scenario's other figures.
func (j *job) beforeUsage(s *scenario.Scenario, limits work.Limits) work.Limits {
	if j.wantsUsage(s) {
		return limits.Share(1 / (1 + usageShare))
	}
	return limits
}

// forUsage returns the limits for the usage, once the other figures have been worked out.
func (j *job) forUsage(first Result) work.Limits {
	least := leastUsageWork
	switch {
	case !j.aim.priced && !j.usage: // it is wanted for the on-time rate, which is one of the main figures
		return j.limits
	case first.FillRate != nil && first.FillRate.Kind == Exact:
		least = exactUsageWork
	}
	return j.limits.AtMost(max(least, work.Part(j.limits.Spent(), usageShare)))
}

// addUsage gives a result its usage and all that follows from it, if that is wanted and the flows can be told.
func (j *job) addUsage(r *Result, s *scenario.Scenario, limits work.Limits) {
	if !j.wantsUsage(s) || limits.Stopped() {
		return
	}
	u, ok := usage.Of(s, j.Request, limits)
	if !ok {
		return
	}
	r.Usage = usageOf(s, u)
	if !j.aim.priced && u.Lateness {
		r.OnTimeRate = new(figure(fillRate(u.Missed, u.Demand)))
	}
	r.Modes, r.Carriers = usesOf(u.Modes), usesOf(u.Carriers)
	if spot := u.Spot; spot != nil {
		share := ratio(spot.Volume, u.Volume).Between(0, 1)
		r.Spot = &Spot{Share: figure(share), Premium: figure(spot.Cost.Times(float64(s.PeriodsPerYear())))}
	}
}

// ratio returns one figure of 0 or more over another, or 0 if that is.
func ratio(a, b stats.Figure) stats.Figure {
	if b.Value == 0 {
		return stats.Figure{Upper: min(1, a.Upper), Kind: a.Kind}
	}
	return stats.Figure{
		Value: a.Value / b.Value,
		Lower: a.Lower / b.Upper,
		Upper: a.Upper / max(b.Lower, a.Upper),
		Kind:  max(a.Kind, b.Kind),
	}
}

func useOf(u usage.Use) Use { return Use{figure(u.Volume), figure(u.Cost)} }

func usesOf(all map[string]usage.Use) *Uses {
	if len(all) == 0 {
		return nil
	}
	uses := Uses{}
	for name, u := range all {
		uses[name] = useOf(u)
	}
	return &uses
}

func usageOf(s *scenario.Scenario, u *usage.Report) *Usage {
	published := &Usage{Routes: []ComponentUse{}, Nodes: []ComponentUse{}, Sinks: []SinkService{}}
	for _, c := range u.Components {
		own := ComponentUse{ID: c.ID, Use: useOf(c.Use)}
		if c.Capacity > 0 {
			own.Utilisation = new(figure(c.Load.Times(1/c.Capacity).Between(0, 1)))
		}
		if c.IsNode {
			published.Nodes = append(published.Nodes, own)
		} else {
			published.Routes = append(published.Routes, own)
		}
	}
	for _, k := range u.Sinks {
		own := SinkService{
			k.Name,
			k.Demand,
			figure(fillRate(k.Unmet, k.Demand)),
			nil,
			s.NodeDetails[k.Name].ServiceTarget,
		}
		if u.Lateness {
			own.OnTimeRate = new(figure(fillRate(k.Missed, k.Demand)))
		}
		published.Sinks = append(published.Sinks, own)
	}
	byCost := func(a, b ComponentUse) int {
		return cmp.Or(cmp.Compare(b.Cost.Value, a.Cost.Value), cmp.Compare(b.Volume.Value, a.Volume.Value))
	}
	slices.SortStableFunc(published.Routes, byCost)
	slices.SortStableFunc(published.Nodes, byCost)
	slices.SortStableFunc(published.Sinks, func(a, b SinkService) int {
		return cmp.Compare(cmp.Or(a.OnTimeRate, &a.FillRate).Value, cmp.Or(b.OnTimeRate, &b.FillRate).Value)
	})
	return published
}
