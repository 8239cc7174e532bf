package model

import (
	"slices"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario"
)

// Options say how to compile a scenario.
type Options struct {
	// Without names existing routes and nodes to leave out.
	Without []string
	// KeepGoods keeps several commodities apart even where they could pass as one kind of flow.
	KeepGoods bool
	// KeepEvents keeps an event that hits one thing only, instead of folding it into that thing's states.
	KeepEvents bool
	// Excused is how many units of the demand, of any commodities and sinks, may go unmet.
	Excused int64
	// Priced gives the parts their unit costs and the sinks their shortage costs. Commodities whose
	// costs differ are then kept apart.
	Priced bool
	// Finer is how many further decimal places divisible flow is counted in, as far as they fit.
	Finer int
}

// Refusal returns the error for a scenario or an option that cannot be used.
func Refusal(format string, args ...any) error {
	m := wording.Messagef(format, args...)
	return scenario.Faults{{Message: m.ForEngineer, Detail: m.Detail()}}
}

// A piece is a route or a node of the scenario, or a candidate for one.
type piece struct {
	id       string
	role     Role   // Hidden for a candidate that closes something
	from, to string // both the node's name, for a node
	twoWay   bool
	carriage scenario.Carriage
	feature  int
	original string // the id of what it upgrades
	states   []scenario.State
	details  scenario.Details
	record   []uint16 // its state in each period of the history, if it is replayed
}

type compiler struct {
	*Model
	s      *scenario.Scenario
	pieces []piece
	wants  []want
	hits   map[string][]Hit // by the id that events name
	priced bool
	finer  int
	whole  bool // flow moves in whole units

	costDecimals int
	timeUnit     scale
	enter        map[string]int // each node's number; flow leaves a split node from the next one
	split        map[string]bool
	noThrough    map[string]bool
}

// Compile returns the model of a valid scenario that is not a rework line, with all its candidates.
func Compile(s *scenario.Scenario, opts Options) (*Model, error) {
	m, err := compile(s, opts, !opts.KeepGoods || len(s.Commodities) == 0)
	if err == nil && m.Plain && m.LeadTime != nil && !m.unroll() {
		m, err = compile(s, opts, false)
	}
	switch {
	case err != nil:
	case m.Divisible:
		err = m.checkRoutings()
	case m.LeadTime != nil:
		err = m.barSlowParts()
	}
	return m, err
}

func compile(s *scenario.Scenario, opts Options, mayBePlain bool) (*Model, error) {
	c := newCompiler(s)
	c.priced = opts.Priced
	c.finer = opts.Finer
	c.collectWants()
	c.collectPieces(opts.Without)
	if err := c.replayHistory(); err != nil {
		return nil, err
	}
	c.Plain = mayBePlain && c.comesToOneFlow()
	c.Divisible = s.Divisible && !c.Plain
	c.chooseTimeUnit()
	if err := c.chooseUnits(); err != nil {
		return nil, err
	}
	c.Parts = make([]*Part, 0, len(c.pieces)+len(s.Sources)+len(s.Sinks)+2)
	c.addTerminals()
	c.excuse(opts.Excused)
	for i := range c.pieces {
		if err := c.addPiece(&c.pieces[i]); err != nil {
			return nil, err
		}
	}
	if err := c.addLateness(); err != nil {
		return nil, err
	}
	c.tidyEvents(!opts.KeepEvents && !c.Sequential())
	c.scaleBySeason()
	c.setLeadTime()
	c.Names = make([]string, c.Nodes)
	for name := range c.enter {
		c.Names[c.in(name)], c.Names[c.out(name)] = name, name
	}
	for _, k := range c.Sinks {
		c.Names[c.Parts[k.Outlet].From] = c.Names[k.Node]
	}
	return c.Model, nil
}

func newCompiler(s *scenario.Scenario) *compiler {
	c := &compiler{
		Model: &Model{Nodes: 2, Budget: -1, ErrorLimit: s.Limits.ErrorRate, Features: len(s.Candidates)},
		s:     s, hits: map[string][]Hit{}, enter: map[string]int{}, split: map[string]bool{}, noThrough: map[string]bool{},
		whole: !s.Divisible &&
			(len(s.Commodities) > 0 || s.Limits != scenario.Limits{} || s.LeadTime != nil || len(s.Line) > 0),
	}
	for _, season := range s.Seasons {
		c.Seasons = append(c.Seasons, season.Periods.Float())
	}
	for e, event := range s.Events {
		c.Events = append(
			c.Events,
			Event{event.ID, event.Probability, persistence(s.EventLengths[event.ID], 1-event.Probability)},
		)
		for id, factor := range event.CapacityFactor {
			if factor != scenario.Whole(1) && event.Probability > 0 {
				c.hits[id] = append(c.hits[id], Hit{e, factor})
			}
		}
	}
	return c
}

// highestDemand returns the demand of a scenario with one sink, or the highest that it can be.
func highestDemand(s *scenario.Scenario) (highest scenario.Amount) {
	if states := scenario.Distribution(s.Demand...).States(); len(states) > 0 {
		highest = states[len(states)-1].Amount
	}
	return highest
}

func limitsFlow(c scenario.Carriage) bool {
	states := c.Capacity.States()
	return len(states) != 1 || !states[0].Amount.IsUnlimited() || c.UnitCost.All != nil || c.UnitCost.Each != nil ||
		!c.ErrorRate.IsZero()
}

// comesToOneFlow reports whether the commodities are interchangeable on the way: they start at the
// same places, weigh the same everywhere, cost the same if that counts, and are under no limit. Stock keeps
// them apart.
func (c *compiler) comesToOneFlow() bool {
	startsApart := func(w want) bool { return w.source != c.wants[0].source || w.sources != nil }
	if c.s.Limits != (scenario.Limits{}) || slices.ContainsFunc(c.wants, startsApart) {
		return false
	}
	stocked := slices.ContainsFunc(c.pieces, func(p piece) bool { return !p.details.Stock.IsZero() })
	if stocked && (len(c.wants) > 1 || c.s.LeadTime != nil) {
		return false
	}
	return !slices.ContainsFunc(c.pieces, func(p piece) bool {
		return p.states == nil || slices.ContainsFunc(c.wants[1:], func(w want) bool {
			return p.weight(w) != p.weight(c.wants[0]) || c.priced && p.unitCost(w) != p.unitCost(c.wants[0])
		})
	})
}

func (p *piece) weight(w want) scenario.Amount { return p.carriage.Weight.For(w.id, scenario.Whole(1)) }

func (p *piece) unitCost(w want) scenario.Amount {
	return p.carriage.UnitCost.For(w.id, scenario.Amount{})
}

// hitsOn returns what events do to a piece. An event that names an upgrade and its original hits once.
func (c *compiler) hitsOn(id, original string) []Hit {
	hits := slices.Clone(c.hits[id])
	for _, h := range c.hits[original] {
		if _, named := c.s.Events[h.Event].CapacityFactor[id]; !named {
			hits = append(hits, h)
		}
	}
	return hits
}
