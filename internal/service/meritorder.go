package service

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/stats"
	"github.com/surelane/surelane/internal/work"
)

// mostTotals ends a merit order whose capacities add up to too many different totals.
const mostTotals = 1 << 12

// inMeritOrder returns the mean of a plain model without events whose parts all lead straight from the source to
// its one sink, or false for any other. The cheapest part is filled first. So each carries, on average, what
// it takes off the shortfall of the cheaper ones, and that is a convolution.
func inMeritOrder(m *model.Model, rule dispatch.Rule, limits work.Limits) (mean Mean, ok bool) {
	if !m.Plain || len(m.Sinks) != 1 || len(m.Events) > 0 {
		return mean, false
	}
	sink, terminal := m.Sinks[0], m.Terminal()
	var parts []*model.Part
	for i, p := range m.Parts {
		switch {
		case terminal[i] || p.Delays != "":
		case p.From != network.Source || p.To != sink.Node:
			return mean, false
		case rule != dispatch.Cheapest || p.Price(0) <= sink.ShortageCost:
			parts = append(parts, p)
		}
	}
	isLate := rule == dispatch.MostThenCheapest
	slices.SortStableFunc(parts, func(a, b *model.Part) int {
		if isLate && a.Delay != b.Delay {
			return cmp.Or(
				compareCosts(a.Price(0)+m.Surcharge(a), b.Price(0)+m.Surcharge(b)),
				cmp.Compare(a.Delay, b.Delay),
			)
		}
		return cmp.Compare(a.Price(0), b.Price(0))
	})
	total := network.Arc{Caps: []int64{0}, Prob: []float64{1}}
	size := m.UnitSize()
	if sink.Spare >= 0 {
		total.Caps, total.Prob = stats.Tidy(m.Parts[sink.Spare].Caps, m.Parts[sink.Spare].Prob)
	}
	shortfall := func() (short float64) {
		for k, c := range total.Caps {
			short += total.Prob[k] * float64(sink.Most-c)
		}
		return short
	}
	mean.Short = shortfall()
	for _, p := range parts {
		next := network.Arc{}
		next.Caps, next.Prob = stats.Tidy(p.Caps, p.Prob)
		next.Clip(sink.Most)
		pairs := len(total.Caps) * len(next.Caps)
		if len(total.Caps) > mostTotals || work.Times(pairs, 4*work.TermCost) > limits.Left() {
			return mean, false
		}
		limits.Charge(work.LookupCost + work.Times(pairs, 4*work.TermCost))
		total.Caps, total.Prob = network.Sum(&total, &next, sink.Most)
		short := shortfall()
		mean.Cost += p.Price(0) * size * max(0, mean.Short-short)
		if isLate {
			mean.Late += p.Delay * max(0, mean.Short-short)
		}
		mean.Short = short
	}
	for k, c := range total.Caps {
		if c < sink.Most {
			mean.Failed += total.Prob[k]
		} else {
			mean.Met += total.Prob[k]
		}
	}
	mean.Shortage = sink.ShortageCost * size * mean.Short
	mean.Lateness = m.LateCost * size * mean.Late
	mean.Cost += mean.Shortage + mean.Lateness
	return mean, true
}

// compareCosts is cmp.Compare with ties for rounding.
func compareCosts(a, b float64) int {
	if math.Abs(a-b) <= stats.RoundingMargin*max(a, b) {
		return 0
	}
	return cmp.Compare(a, b)
}
