package guide

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/bound"
	"github.com/surelane/surelane/optimize/internal/measure"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/optimize/internal/search"
)

// An Outlook is what no plan within a search's bounds can beat, for certain.
type Outlook struct {
	// Sum is one, on the measure's scale, that no plan exceeds.
	Sum float64
	// Price is one below which no plan reaches the target, if there is a target and some plan may reach it.
	Price     int64
	Reachable bool
	// anyChance is a price below which no plan has any chance at all.
	anyChance int64

	measure measure.Measure
}

// NewOutlook returns the outlook of a bound from elsewhere. Under a target, no plan below the price reaches it.
func NewOutlook(m measure.Measure, sum float64, price int64) *Outlook {
	best := m.Score(sum)
	return &Outlook{Sum: sum, Price: price, Reachable: m.Target() > 0 && !m.Misses(best), measure: m}
}

// Tighten takes the better of each bound from another outlook on the same search.
func (o *Outlook) Tighten(other *Outlook) {
	o.Sum = min(o.Sum, other.Sum)
	o.Price = max(o.Price, other.Price)
	o.Reachable = o.Reachable && other.Reachable
}

// Hopeless reports whether no plan has any chance.
func (o *Outlook) Hopeless() bool { return math.IsInf(o.Sum, -1) }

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

// BeatenBy reports whether a plan's guaranteed score shows the outlook to be wrong.
func (o *Outlook) BeatenBy(e *search.Entry) bool {
	const tolerance = 1e-9 // far above the rounding of either figure
	if !e.Guaranteed() {
		return false
	}
	if o.measure.Target() > 0 && !o.measure.Misses(e.Score) && (!o.Reachable || e.Price < o.Price) {
		return true
	}
	sum := o.measure.Sum(e.Score)
	if o.Hopeless() {
		return !math.IsInf(sum, -1) && !o.measure.Misses(e.Score)
	}
	return sum > o.Sum*(1-tolerance)
}

func (o *Outlook) met(e *search.Entry) bool {
	if o.Reachable {
		return !o.measure.Misses(e.Score) && e.Price <= o.Price
	}
	return bound.Meets(o.measure.Sum(e.Score), o.Sum)
}

// The shares of a search's work that the tables of the parts, and each other step of a bound, may take.
const (
	partsShare = 0.35
	stepShare  = 0.05
)

// Look bounds the plans of a search, by all cuts that have been learnt, and returns the plans that
// the bound itself points to. The cuts are chosen for those that hold a given plan back.
func (g *Guide) Look(s *search.Search, near rules.Plan) (*Outlook, []rules.Plan) {
	if g.Barrier != nil {
		return g.newOutlook(), nil
	}
	return g.Aim.look(g, s, near)
}

// newOutlook returns the outlook in which no plan has any chance.
func (g *Guide) newOutlook() *Outlook { return &Outlook{Sum: math.Inf(-1), measure: g.Measure} }

// byTables sets an outlook's bounds, and returns the plans that the tables rate best.
func (g *Guide) byTables(o *Outlook, s *search.Search, tables *bound.Tables) []rules.Plan {
	var sets []rules.Plan
	o.Sum, sets = tables.Within(s.Bounds, g.Keep, s.Work.Aside(stepShare))
	if g.Measure.Target() > 0 && o.Sum >= tables.Aim() {
		var cheapest []rules.Plan
		o.Price, cheapest = tables.Reaching(g.Keep, s.Work.Aside(stepShare))
		o.Price = max(o.Price, o.anyChance)
		if len(cheapest) > 0 && (s.Costless || o.Price <= s.Budget) {
			o.Reachable, sets = true, cheapest
		}
	}
	if !o.Reachable && !o.Hopeless() && tables.Whole && len(sets) > 0 {
		sets = g.cheapestFirst(tables, s, sets)
	}
	return fit(s.Rules, sets)
}

// cheapestFirst puts the cheapest of the sets that do as well as the first one before it.
func (g *Guide) cheapestFirst(tables *bound.Tables, s *search.Search, sets []rules.Plan) []rules.Plan {
	_, tying := tables.Tying(tables.Of(sets[0]), s.Bounds, 1, s.Work.Aside(stepShare))
	if len(tying) > 0 && s.Allows(tying[0]) && s.CostOf(tying[0]) < s.CostOf(sets[0]) {
		return slices.Insert(sets, 0, tying[0])
	}
	return sets
}

// Tying returns a cost below which no plan does as well as the given one, and some cheap plans that may.
func (g *Guide) Tying(s *search.Search, best *search.Entry) (least int64, plans []rules.Plan) {
	tables := g.partTables(s)
	if g.Aim.OwnScores() {
		tables = g.tables(s, best.Plan)
	} else if !tables.Whole {
		return 0, nil
	}
	least, sets := tables.Tying(g.Measure.Sum(best.Score), s.Bounds, g.Keep, s.Work.Aside(stepShare))
	if g.ascent != nil && !s.Costless && g.Aim == Chance {
		least = max(least, g.ascent.Least)
	}
	return least, fit(s.Rules, sets)
}

func (g *Guide) ascend(s *search.Search) *bound.Ascent {
	if g.ascent == nil {
		g.ascent = new(bound.Ascend(g.Graph, g.rules, g.rules.Price, s.Work.Aside(stepShare)))
	}
	return g.ascent
}

// tooFew reports whether the demand cannot be met with as few candidates as the search may add.
func (g *Guide) tooFew(s *search.Search) bool {
	return !s.Costless && s.Most < len(s.Forced)+len(s.Free) &&
		bound.Ascend(g.Graph, g.rules, func(int) int64 { return 1 }, s.Work.Aside(stepShare)).Least > int64(s.Most)
}

func (g *Guide) partTables(s *search.Search) *bound.Tables {
	if g.parts == nil {
		g.parts = bound.OfParts(s.Ctx, g.Graph, g.rules, g.Measure, g.Workers, s.Work.Aside(partsShare))
	}
	return g.parts
}

// tables returns those of the parts and, for the rest of the network, those of the cuts that hold a plan back.
func (g *Guide) tables(s *search.Search, near rules.Plan) *bound.Tables {
	if parts := g.partTables(s); parts.Whole {
		return parts
	}
	g.prepare(s.Work)
	return g.parts.WithCuts(g.known.forBound(near), g.known.gauge, s.Work.Aside(stepShare))
}

// Settle gives a search the plans that a bound points to, and reports whether the first is the best
// of all. That is so if the network falls into parts that each have a table, and no rule ties those together.
func (g *Guide) Settle(s *search.Search, o *Outlook, plans []rules.Plan) bool {
	if o.Hopeless() {
		if cheapest, _ := s.Cheapest(); cheapest != nil {
			g.enter(s, []rules.Plan{cheapest}, []float64{o.Sum})
		}
	}
	if len(plans) == 0 || !g.parts.Whole {
		return false
	}
	sums := make([]float64, len(plans))
	for i, p := range plans {
		sums[i] = g.parts.Of(p)
	}
	first := s.NewEntry(plans[0], g.Measure.Score(sums[0]))
	entries := g.enter(s, plans, sums)
	if !g.Aim.OwnScores() && (len(entries) == 0 || g.Measure.Misses(entries[0].Score)) {
		return false
	}
	return o.met(&first)
}

// Advice returns what the exhaustive and the genetic search get of the guide, in one search.
func (g *Guide) Advice(s *search.Search, near rules.Plan) search.Guide {
	if !g.Aim.OwnScores() && !g.partTables(s).Whole { // cuts say nothing of the cost
		return advice{g, s.Rules, nil}
	}
	return advice{g, s.Rules, g.tables(s, near).NewCeiling(s.Bounds, s.Work.Aside(stepShare))}
}

type advice struct {
	guide   *Guide
	rules   *rules.Rules
	ceiling *bound.Ceiling
}

func (a advice) Ceiling(p rules.Plan) search.Score {
	if a.ceiling == nil {
		return search.Perfect
	}
	return a.guide.Measure.Score(a.ceiling.Of(p))
}

func (a advice) Vary(p rules.Plan, random *rand.Rand, budget *work.Budget) (rules.Plan, bool) {
	a.guide.prepare(budget)
	region := a.guide.region(random)
	varied, spent := a.guide.rebuild(a.rules.Without(p, region...), random)
	budget.Charge(spent)
	return varied, true
}
