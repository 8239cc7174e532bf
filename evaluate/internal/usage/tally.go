package usage

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/service"
	"github.com/surelane/surelane/internal/simulate"
	"github.com/surelane/surelane/scenario"
)

// The quantities of the whole network come first.
const (
	allVolume = iota
	allMissed
	spotVolume
	spotPremium
	wholeQuantities
)

// Those of a component follow one another in this order, and those of a mode or a carrier stop before the load.
const (
	volume = iota
	spend
	load
)

// Those of a sink.
const (
	unmet = iota
	missed
)

// A layout numbers the quantities of a scenario under a plan. They are the same for its regions and its seasons.
type layout struct {
	scenario *scenario.Scenario
	size     int
	// These have the first quantity of each, by name. That of a component is its id and its role.
	components, modes, carriers, sinks map[string]int
	sinkNames                          []string
	// premiums has, for each spot route, the share of its cost that is beyond that of the routes beside it.
	premiums map[string]float64
}

func newLayout(s *scenario.Scenario, m *model.Model) *layout {
	l := &layout{
		scenario: s, size: wholeQuantities, premiums: map[string]float64{},
		components: map[string]int{}, modes: map[string]int{}, carriers: map[string]int{}, sinks: map[string]int{},
	}
	number := func(in map[string]int, name string, quantities int) (isNew bool) {
		if _, known := in[name]; known || name == "" {
			return false
		}
		in[name] = l.size
		l.size += quantities
		return true
	}
	for _, p := range m.Parts {
		if p.Role != model.Hidden {
			number(l.components, p.ID+string(p.Role), load+1)
		}
		if d := s.RouteDetails[p.ID]; p.Role == model.Route {
			number(l.modes, d.Mode, spend+1)
			number(l.carriers, d.Carrier, spend+1)
		}
	}
	for _, k := range m.Sinks {
		if number(l.sinks, k.Name, missed+1) {
			l.sinkNames = append(l.sinkNames, k.Name)
		}
	}
	l.findPremiums()
	return l
}

func (l *layout) findPremiums() {
	s, highest := l.scenario, map[[2]string]float64{}
	commodity := ""
	if len(s.Commodities) > 0 {
		commodity = s.Commodities[0].ID
	}
	cost := func(r scenario.Route) float64 { return r.UnitCost.For(commodity, scenario.Amount{}).Float() }
	for _, r := range s.Routes {
		if ends := [2]string{r.From, r.To}; !s.RouteDetails[r.ID].IsSpot() {
			highest[ends] = max(highest[ends], cost(r))
			if back := [2]string{r.To, r.From}; r.TwoWay {
				highest[back] = max(highest[back], cost(r))
			}
		}
	}
	for _, r := range s.Routes {
		if s.RouteDetails[r.ID].IsSpot() {
			l.premiums[r.ID] = max(0, cost(r)-highest[[2]string{r.From, r.To}]) / cmp.Or(cost(r), 1)
		}
	}
}

// capacityUnit returns what 1 of a part's capacity is in the unit of its Load, which is the same in every season.
func capacityUnit(m *model.Model, p *model.Part) float64 {
	return m.UnitSize() / float64(slices.Max(p.Weight))
}

// A term adds a multiple of one of a day's figures, for a part or a sink, to a quantity.
type term struct {
	index, quantity int32
	factor          float64
}

// A tallier makes the tally of one model.
type tallier struct {
	service.PartialTally
	local map[int]int32 // the tally's own number for each of the layout's quantities
	// These are the terms of each of the figures of [dispatch.Flows].
	volume, load, spend, unmet, late []term
}

// add notes a term whose figure is at most so much.
func (t *tallier) add(terms *[]term, index, quantity int, factor, most float64) {
	own, known := t.local[quantity]
	if !known {
		own, t.local[quantity] = int32(len(t.Places)), int32(len(t.Places))
		t.Places = append(t.Places, quantity)
		t.Most = append(t.Most, 0)
		t.Steady = append(t.Steady, terms != &t.unmet)
	}
	*terms = append(*terms, term{int32(index), own, factor})
	t.Most[own] += factor * most
}

// tally returns that of the plan's model, or of some of its regions or one of its seasons.
func (l *layout) tally(m *model.Model) service.PartialTally {
	t := &tallier{local: map[int]int32{}}
	t.Tally = &simulate.Tally{ByPart: true, Of: t.quantities}
	unit, most := m.UnitSize(), mostVolumes(m)
	for i, p := range m.Parts {
		if p.Role != model.Hidden || p.Charges != "" {
			l.addPart(t, m, i, most[i])
		}
	}
	for j, k := range m.Sinks {
		at := l.sinks[k.Name]
		t.add(&t.unmet, j, at+unmet, unit, float64(k.Most))
		for _, quantity := range [2]int{at + missed, allMissed} {
			t.add(&t.unmet, j, quantity, unit, float64(k.Most))
			t.add(&t.late, j, quantity, unit, 0)
		}
	}
	return t.PartialTally
}

func (l *layout) addPart(t *tallier, m *model.Model, part int, most float64) {
	p, unit := m.Parts[part], m.UnitSize()
	id, highestPrice := cmp.Or(p.ID, p.Charges), 0.0
	for g := range m.Goods {
		highestPrice = max(highestPrice, p.Price(g))
	}
	at, isRoute := l.components[id+string(model.Route)]
	if isRoute = isRoute && p.Role != model.Node; !isRoute {
		at = l.components[id+string(model.Node)]
	}
	uses := []int{at}
	d := l.scenario.RouteDetails[id]
	if isRoute && d.Mode != "" {
		uses = append(uses, l.modes[d.Mode])
	}
	if isRoute && d.Carrier != "" {
		uses = append(uses, l.carriers[d.Carrier])
	}
	premium, isSpot := l.premiums[id]
	for _, use := range uses {
		t.add(&t.spend, part, use+spend, 1, most*unit*highestPrice)
	}
	if isSpot && isRoute {
		t.add(&t.spend, part, spotPremium, premium, most*unit*highestPrice)
	}
	if p.Role == model.Hidden { // it only bears the cost
		return
	}
	for _, use := range uses {
		t.add(&t.volume, part, use+volume, unit, most)
	}
	t.add(&t.load, part, at+load, capacityUnit(m, p), most*float64(slices.Max(p.Weight)))
	if isRoute {
		t.add(&t.volume, part, allVolume, unit, most)
	}
	if isSpot && isRoute {
		t.add(&t.volume, part, spotVolume, unit, most)
	}
}

// mostVolumes returns the most that each part can carry in a period.
func mostVolumes(m *model.Model) []float64 {
	all, needs, leadsOn := float64(m.Demand()), make([]float64, m.Nodes), m.LeadsOn()
	for _, p := range m.Parts {
		all += float64(p.Stock)
	}
	for _, k := range m.Sinks {
		needs[k.Node] += float64(k.Most)
	}
	most := make([]float64, len(m.Parts))
	for i, p := range m.Parts {
		most[i] = min(all, float64(p.Most(0))/float64(slices.Min(p.Weight)))
		if !leadsOn[p.To] {
			most[i] = min(most[i], needs[p.To])
		}
	}
	return most
}

func (t *tallier) quantities(day *simulate.Day, values []float64) {
	sum := func(terms []term, figures []float64) {
		for _, term := range terms {
			values[term.quantity] += term.factor * figures[term.index]
		}
	}
	sum(t.volume, day.Flows.Volume)
	sum(t.load, day.Flows.Load)
	sum(t.spend, day.Flows.Spend)
	sum(t.unmet, day.Flows.Unmet)
	sum(t.late, day.Flows.Late)
}
