package propose

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Tariff is the line that best gives one mode's rates from the distance.
type Tariff struct {
	Mode        string
	Base, PerKm float64
	Fit         float64 // the share of the rates' variance that it explains
	Lanes       int     // the pairs of ends that it rests on
	longest     float64 // in km
	load, share float64 // the median vehicle, and the median share of a lane's capacity that is there
	onTime      float64
}

// A tariff needs fewestLanes, and must explain leastFit of their variance.
const fewestLanes, leastFit = 4, 0.5

func (t Tariff) rate(km float64) float64 { return t.Base + t.PerKm*km }

func (t Tariff) String() string {
	return fmt.Sprintf(
		"%s cost %.4g plus %.3g a km for each unit, which explains %.0f%% of the differences among %d lanes",
		cmp.Or(t.Mode, "your")+" lanes",
		t.Base,
		t.PerKm,
		100*t.Fit,
		t.Lanes,
	)
}

// tariffs returns those of the modes that have enough to go on, the most used first.
func (n *network) tariffs() (all []Tariff) {
	byMode := map[string][]*lane{}
	for _, l := range n.lanes {
		if l.km > 0 && l.rate > 0 {
			byMode[l.mode] = append(byMode[l.mode], l)
		}
	}
	for _, mode := range slices.Sorted(maps.Keys(byMode)) {
		if t := fit(mode, byMode[mode]); t.Lanes >= fewestLanes && t.Fit >= leastFit && t.PerKm > 0 {
			all = append(all, t)
		}
	}
	slices.SortStableFunc(all, func(a, b Tariff) int { return b.Lanes - a.Lanes })
	return all
}

func fit(mode string, lanes []*lane) Tariff {
	column := func(of func(*lane) float64) []float64 {
		values := make([]float64, len(lanes))
		for i, l := range lanes {
			values[i] = of(l)
		}
		return values
	}
	median := func(of func(*lane) float64) float64 { return slices.Sorted(slices.Values(column(of)))[len(lanes)/2] }
	km, rates := column(func(l *lane) float64 { return l.km }), column(func(l *lane) float64 { return l.rate })
	t := Tariff{Mode: mode, Lanes: len(lanes), longest: slices.Max(km)}
	t.Base, t.PerKm = stat.LinearRegression(km, rates, nil, false)
	if t.Base < 0 { // a short lane is never free
		t.Base, t.PerKm = stat.LinearRegression(km, rates, nil, true)
	}
	if t.Fit = stat.RSquared(km, rates, nil, t.Base, t.PerKm); math.IsNaN(t.Fit) {
		t.Fit = 0
	}
	t.load = median(func(l *lane) float64 { return l.load })
	t.share = median(func(l *lane) float64 { return l.share })
	t.onTime = median(func(l *lane) float64 { return l.onTime })
	return t
}
