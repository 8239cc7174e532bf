package model

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/scenario"
)

// A want is what one commodity must deliver.
type want struct {
	id string
	// source is its own, without a limit, and sources are its own with theirs. With neither it has the scenario's.
	source       string
	sources      []scenario.Terminal
	needs        []need
	shortageCost scenario.Rate
}

// A need is the demand of one sink for one commodity.
type need struct {
	node   string
	levels []scenario.State // ascending
	record []uint16         // the level in each period of the history, if it is replayed
	// seasonal has the levels in each season, if any season changes them.
	seasonal [][]scenario.State
}

// highest returns the most that the sink can need, in any season.
func (n *need) highest() (highest scenario.Amount) {
	for _, levels := range append([][]scenario.State{n.levels}, n.seasonal...) {
		if top := levels[len(levels)-1].Amount; top.Cmp(highest) > 0 {
			highest = top
		}
	}
	return highest
}

// collectWants lists what each commodity must deliver. The needs are in the order of [scenario.Scenario.SinkDemands].
func (c *compiler) collectWants() {
	s := c.s
	if len(s.Commodities) == 0 {
		c.wants = []want{{shortageCost: s.ShortageCost}}
	}
	for _, k := range s.Commodities {
		w := want{id: k.ID, source: k.Source, sources: k.Sources, shortageCost: k.ShortageCost}
		if k.ShortageCost.All == nil && len(k.ShortageCost.Each) == 0 {
			w.shortageCost = s.ShortageCost
		}
		// A divisible commodity's own source keeps to the scenario's supply there.
		if s.Divisible && slices.ContainsFunc(s.Sources, func(t scenario.Terminal) bool { return t.Node == k.Source }) {
			w.source, w.sources = "", []scenario.Terminal{{Node: k.Source, Amount: scenario.Unlimited()}}
		}
		c.wants = append(c.wants, w)
	}
	needs := map[[2]string]*need{}
	demands := s.SinkDemands()
	for _, d := range demands {
		needs[[2]string{d.Commodity, d.Sink}] = &need{node: d.Sink, levels: s.StatesOf(d)}
	}
	for _, r := range cmp.Or(s.History, &scenario.History{}).Demands {
		if n := needs[[2]string{r.Commodity, r.Sink}]; n != nil {
			n.levels = recordedStates(r.Record)
			n.record = r.Index
		}
	}
	c.addSeasonalLevels(needs)
	at := 0
	for _, d := range demands {
		for c.wants[at].id != d.Commodity {
			at++
		}
		c.wants[at].needs = append(c.wants[at].needs, *needs[[2]string{d.Commodity, d.Sink}])
	}
}

// recordedStates returns each level of a record with its share of the periods.
func recordedStates(r scenario.Record) []scenario.State {
	states := make([]scenario.State, len(r.Levels))
	for _, level := range r.Index {
		states[level].Probability++
	}
	for k, level := range r.Levels {
		states[k] = scenario.State{Amount: level, Probability: states[k].Probability / float64(len(r.Index))}
	}
	return states
}

// addNeed joins a sink to the last good.
func (c *compiler) addNeed(w *want, n *need, only bool) {
	k := Sink{Good: len(c.Goods) - 1, Node: c.out(n.node), Most: c.unit.up(n.highest()), Name: n.node}
	if c.priced {
		k.ShortageCost = w.shortageCost.For(n.node, scenario.Amount{}).Float()
	}
	if len(n.levels) < 2 && n.seasonal == nil {
		c.addSink(k, spare{}, only)
		return
	}
	c.addSink(k, c.spareBelow(k.Most, n.levels), only)
	p := c.Parts[len(c.Parts)-1]
	for _, level := range n.record {
		p.Record = append(p.Record, uint16(len(n.levels)-1)-level)
	}
	if n.seasonal != nil {
		c.makeSeasonal(p, k.Most, n.seasonal)
	}
}
