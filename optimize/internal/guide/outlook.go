package guide

import (
	"math"
	"math/rand/v2"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/bound"
	"github.com/surelane/surelane/optimize/internal/budget"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// An Outlook is what no plan within a search's bounds can beat, for certain.
type Outlook struct {
	// Log is the logarithm of a reliability that no plan exceeds.
	Log float64
	// Price is one below which no plan reaches the target, if there is a target and some plan may reach it.
	Price     int64
	Reachable bool
	// AnyChance is a price below which no plan has any chance at all.
	AnyChance int64

	target float64
}

// Tighten takes the better of each bound from another outlook on the same search.
func (o *Outlook) Tighten(other *Outlook) {
	o.Log, o.Price, o.Reachable = min(o.Log, other.Log), max(o.Price, other.Price), o.Reachable && other.Reachable
}

// Hopeless reports whether no plan has any chance.
func (o *Outlook) Hopeless() bool { return math.IsInf(o.Log, -1) }

// Met reports whether a plan is certainly as good as any can be.
func (o *Outlook) Met(e *search.Entry) bool {
	switch {
	case o.Hopeless():
		return true
	case e.Kind == evaluate.Estimated:
		return false
	}
	return o.met(e)
}

func (o *Outlook) met(e *search.Entry) bool {
	if o.Reachable {
		return (&search.Leaders{Target: o.target}).Reaches(e) && e.Price <= o.Price
	}
	return e.Reliability > 0 && bound.Meets(search.Log(e.Reliability, e.Unreliability), o.Log)
}

// The shares of a search's work that the tables of the parts, and each other step of a bound, may take.
const (
	partsShare = 0.35
	stepShare  = 0.05
)

// Look bounds the plans of a search, by all cuts that have been learnt, and returns the plans that
// the bound itself points to. The cuts are chosen for those that hold a given plan back.
func (g *Guide) Look(s *search.Search, near rules.Plan) (*Outlook, []rules.Plan) {
	o := &Outlook{Log: math.Inf(-1), target: g.Target}
	if g.Barrier != nil {
		return o, nil
	}
	if g.ascent == nil {
		g.ascent = new(bound.Ascend(g.Graph, g.rules, g.rules.Price, s.Work.Aside(stepShare)))
	}
	if o.AnyChance = g.ascent.Least; s.Costless && o.AnyChance > int64(s.Most) || !s.Costless && o.AnyChance > s.Budget || g.tooFew(s) {
		return o, nil
	}
	tables := g.tables(s, near)
	var sets []rules.Plan
	if o.Log, sets = tables.Within(s.Bounds, g.Keep, s.Work.Aside(stepShare)); g.Target > 0 && o.Log >= bound.Aim(g.Target) {
		var cheapest []rules.Plan
		o.Price, cheapest = tables.Reaching(g.Target, g.Keep, s.Work.Aside(stepShare))
		if o.Price = max(o.Price, o.AnyChance); len(cheapest) > 0 && (s.Costless || o.Price <= s.Budget) {
			o.Reachable, sets = true, cheapest
		}
	}
	return o, fit(s.Rules, sets)
}

// tooFew reports whether the demand cannot be met with as few candidates as the search may add.
func (g *Guide) tooFew(s *search.Search) bool {
	return !s.Costless && s.Most < len(s.Forced)+len(s.Free) &&
		bound.Ascend(g.Graph, g.rules, func(int) int64 { return 1 }, s.Work.Aside(stepShare)).Least > int64(s.Most)
}

func (g *Guide) tables(s *search.Search, near rules.Plan) *bound.Tables {
	if g.parts == nil {
		g.parts = bound.OfParts(s.Ctx, g.Graph, g.rules, g.Workers, s.Work.Aside(partsShare))
	}
	if g.parts.Whole {
		return g.parts
	}
	g.prepare(s.Work)
	return g.parts.WithCuts(g.known.forBound(near), s.Work.Aside(stepShare))
}

// Settle gives a search the plans that a bound points to, and reports whether the first is the best
// of all. That is so if the network falls into parts that each have a table, and no rule ties those together.
func (g *Guide) Settle(s *search.Search, o *Outlook, plans []rules.Plan) bool {
	if o.Hopeless() {
		g.enter(s, fit(s.Rules, []rules.Plan{nil}), []float64{o.Log})
	}
	if len(plans) == 0 || !g.parts.Whole {
		return false
	}
	logs := make([]float64, len(plans))
	for i, p := range plans {
		logs[i] = g.parts.Of(p)
	}
	g.enter(s, plans, logs)
	first := s.NewEntry(plans[0], search.FromLog(logs[0]))
	return o.met(&first)
}

// Advice returns what the exhaustive and the genetic search get of the guide, in one search.
func (g *Guide) Advice(s *search.Search, near rules.Plan) search.Guide {
	return advice{g, s.Rules, g.tables(s, near).NewCeiling(s.Bounds, s.Work.Aside(stepShare))}
}

type advice struct {
	guide   *Guide
	rules   *rules.Rules
	ceiling *bound.Ceiling
}

func (a advice) Ceiling(p rules.Plan) evaluate.Score { return search.FromLog(a.ceiling.Of(p)) }

func (a advice) Vary(p rules.Plan, random *rand.Rand, work *budget.Budget) (rules.Plan, bool) {
	a.guide.prepare(work)
	region := a.guide.region(random)
	varied, spent := a.guide.rebuild(a.rules.Without(p, region...), random)
	work.Spend(spent)
	return varied, true
}
