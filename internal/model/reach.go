package model

import "slices"

// Reachable returns the model without the routes that no flow can get to, such as those of a site that is shut.
func (m *Model) Reachable() *Model {
	out, reached := make([][]int, m.Nodes), make([]bool, m.Nodes)
	var queue []int
	for _, g := range m.Goods {
		queue = append(queue, g.Source)
	}
	for _, p := range m.Parts {
		out[p.From] = append(out[p.From], p.To)
		if p.TwoWay {
			out[p.To] = append(out[p.To], p.From)
		}
		if p.Stock > 0 {
			queue = append(queue, p.From)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if v := queue[0]; !reached[v] {
			reached[v] = true
			queue = append(queue, out[v]...)
		}
	}
	reachable := *m
	reachable.Parts = slices.DeleteFunc(
		slices.Clone(m.Parts),
		func(p *Part) bool { return p.Role == Route && !reached[p.From] },
	)
	return &reachable
}

// LargestLosses returns the most flow that so many causes can take away together, as a share of the highest demand. A
// cause is one part's own state, one event, or the whole of a history.
func (m *Model) LargestLosses(causes int) float64 {
	losses := make([]float64, len(m.Events)+1, len(m.Events)+1+len(m.Parts))
	for _, p := range m.Parts {
		var most, spread float64
		for dim := range p.Dims {
			top := float64(min(p.Most(dim), Infinite)) / float64(slices.Min(p.Weight))
			most += top
			spread += top - float64(p.Least(dim))/float64(slices.Min(p.Weight))
		}
		if p.Delay > 0 {
			spread = most
		}
		for _, h := range p.Hits {
			losses[1+h.Event] += most
		}
		if p.Record != nil {
			losses[0] += spread
		} else {
			losses = append(losses, spread)
		}
	}
	slices.Sort(losses)
	sum := 0.0
	for _, loss := range losses[max(0, len(losses)-causes):] {
		sum += loss
	}
	return min(1, sum/float64(max(1, m.Demand())))
}

// LeadsOn reports, for each node, whether flow can go on from it other than into a sink.
func (m *Model) LeadsOn() []bool {
	leadsOn := make([]bool, m.Nodes)
	for i, terminal := range m.Terminal() {
		if p := m.Parts[i]; !terminal && p.From != p.To {
			leadsOn[p.From] = true
			leadsOn[p.To] = leadsOn[p.To] || p.TwoWay
		}
	}
	return leadsOn
}

// MeanCapacity returns that of a part whose goods share one, over all seasons and events.
func (m *Model) MeanCapacity(p *Part) (mean float64) {
	for season, share := range m.SeasonShares() {
		then := p.In(season)
		for state, capacity := range then.Caps {
			mean += share * then.Prob[state] * float64(capacity)
		}
	}
	for _, h := range p.Hits {
		mean *= 1 + m.Events[h.Event].Probability*(h.Factor.Float()-1)
	}
	return mean
}
