package guide

import (
	"github.com/surelane/surelane/optimize/internal/cuts"
	"github.com/surelane/surelane/optimize/internal/design"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
	"github.com/surelane/surelane/optimize/internal/view"
)

// An Aim is the guide's way to one measure.
type Aim interface {
	// OwnScores says that the guide's sums can stand in for sampled scores.
	OwnScores() bool
	gauge(*view.Graph) cuts.Gauge
	look(g *Guide, s *search.Search, near rules.Plan) (*Outlook, []rules.Plan)
	// greedy returns the problem whose first flow gives a good plan at once.
	greedy(g *Guide) *design.Problem
}

// The aims, for the reliability, the fill rate and the total cost.
var (
	Chance  Aim = chance{}
	Service Aim = service{}
	Cost    Aim = money{}
)

type chance struct{}

func (chance) OwnScores() bool              { return true }
func (chance) gauge(*view.Graph) cuts.Gauge { return cuts.Chance{} }

func (chance) look(g *Guide, s *search.Search, near rules.Plan) (*Outlook, []rules.Plan) {
	o := g.newOutlook()
	o.anyChance = g.ascend(s).Least
	if s.Costless && o.anyChance > int64(s.Most) || !s.Costless && o.anyChance > s.Budget || g.tooFew(s) {
		return o, nil
	}
	return o, g.byTables(o, s, g.tables(s, near))
}

func (chance) greedy(g *Guide) *design.Problem { return g.cautious(0.5, 1) }

type service struct{}

func (service) OwnScores() bool                { return true }
func (service) gauge(g *view.Graph) cuts.Gauge { return cuts.Shortfall{Graph: g} }

func (service) look(g *Guide, s *search.Search, near rules.Plan) (*Outlook, []rules.Plan) {
	o := g.newOutlook()
	return o, g.byTables(o, s, g.tables(s, near))
}

func (service) greedy(g *Guide) *design.Problem { return g.cautious(0.5, 1) }

type money struct{}

func (money) OwnScores() bool              { return false }
func (money) gauge(*view.Graph) cuts.Gauge { return cuts.Chance{} }

func (money) greedy(g *Guide) *design.Problem {
	graph := g.Graph.WithShortage(g.leastShortage())
	return design.NewProblem(graph, g.rules, g.rules.Outlay, cautiously(graph, 0.5, 1), g.rules.Days())
}

func (money) look(g *Guide, s *search.Search, _ rules.Plan) (*Outlook, []rules.Plan) {
	o := g.newOutlook()
	parts := g.partTables(s)
	plans := g.byTables(o, s, parts)
	if !parts.Whole { // the tables bound nothing, but their best plan is a start
		o.Sum = 0
		plans = plans[:min(1, len(plans))]
	}
	return o, plans
}
