package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
)

// verdict names the best choice in a sentence or two.
func (r ranking) verdict(p *page) string {
	best, ok := r.Best()
	switch {
	case !ok && r.Stop == optimize.OutOfTime:
		return p.text(
			"The search ended before it had found a plan; <<allow it more with --time-limit|give it more time>>.",
		)
	case !ok:
		return "The search ended before it had found a plan."
	case r.hopeless(p) != "":
		return sentence(r.hopeless(p))
	case r.Objective == evaluate.ByCost:
		return r.cheaperFirst(p, best) + r.lowestCost(p, best)
	case r.Target > 0 && r.criterion().figure(r.Baseline).Figure.Lower >= r.Target && len(best.Add) > 0:
		return fmt.Sprintf("Today's network already meets the target of %s. %s", p.target(r.Target), r.choice(p, best))
	}
	if r.BestValue != nil {
		return r.cheaperFirst(p, best) + r.choice(p, best)
	}
	return r.choice(p, best) + r.cheaperNote(p)
}

const askedFor = "The plan asked for"

// isAskedFor reports whether the limits left the search one plan, which is then no recommendation.
func (p *page) isAskedFor(r ranking) bool {
	return len(r.Plans) == 1 && len(p.asked) > 0 && len(r.Plans[0].Add) == len(p.asked)
}

// mostNamed is the most routes that a sentence lists.
const mostNamed = 8

// mostNamed is lower on a plain page, which lists a plan right under its verdict unless it shows a frontier.
func (p *page) mostNamed() int {
	if p.plain && !p.isFrontier {
		return 4
	}
	return mostNamed
}

// hasSites reports whether any of some candidates opens or closes something.
func (p *page) hasSites(ids []string) bool {
	return slices.ContainsFunc(ids, func(id string) bool {
		d := p.scenario.RouteDetails[id]
		return d.Opens != "" || d.Closes != ""
	})
}

// named returns the candidates of a plan, or their number and where to find them.
func (p *page) named(add []string, where string) string {
	noun := p.text("{routes}")
	switch {
	case len(add) == 0:
		return "nothing"
	case len(add) <= p.mostNamed():
		return series(p.words(add))
	case p.hasSites(add):
		noun = "changes"
	}
	if p.plain && where == "plan 1" && p.listsPlan {
		return fmt.Sprintf("the %d %s listed below", len(add), noun)
	}
	return fmt.Sprintf("the %d %s of %s", len(add), noun, where)
}

// action returns what to do for a plan, such as "add A → B".
func (p *page) action(add []string, where string) string {
	switch {
	case !p.hasSites(add):
		return "add " + p.named(add, where)
	case len(add) > p.mostNamed():
		return "make " + p.named(add, where)
	}
	var opened, added, closed, steps []string
	for _, id := range add {
		switch d := p.scenario.RouteDetails[id]; {
		case d.Opens != "":
			opened = append(opened, p.site(id, d.Opens))
		case d.Closes != "":
			closed = append(closed, p.words([]string{d.Closes})...)
		default:
			added = append(added, p.words([]string{id})...)
		}
	}
	for i, things := range [][]string{opened, added, closed} {
		if len(things) > 0 {
			steps = append(steps, [...]string{"open ", "add ", "close "}[i]+series(things))
		}
	}
	if last := len(steps) - 1; last > 0 && len(add) > len(steps) { // some step has an "and" of its own
		return strings.Join(steps[:last], "; ") + "; and " + steps[last]
	}
	return series(steps)
}

// site returns the name of a site, with the candidate's id if others open it too.
func (p *page) site(id, node string) string {
	for _, c := range p.scenario.Candidates {
		if c.ID != id && p.scenario.RouteDetails[c.ID].Opens == node {
			return node + " (" + id + ")"
		}
	}
	return node
}

// missed opens the sentence about a target that no plan was seen to reach.
func (r ranking) missed(p *page) string {
	switch {
	case r.ProvenOptimal:
		return fmt.Sprintf("No plan reaches the target of %s. The closest", p.target(r.Target))
	case r.TargetUnreachable:
		return fmt.Sprintf("No plan reaches the target of %s. The closest found", p.target(r.Target))
	}
	return fmt.Sprintf("No plan was found that reaches the target of %s. The closest found", p.target(r.Target))
}

func (r ranking) withinBudget(p *page) string {
	if r.Budget == nil {
		return ""
	}
	return " within a budget of " + p.price(r.Budget.Float())
}

// choice names a plan, and says what it does for the reliability or the fill rate.
func (r ranking) choice(p *page, best optimize.Plan) string {
	y, lead, opening := r.criterion(), best.Lead(), "Best plan found"
	useless := len(best.Add) > 0 && lead.Lower <= 0 && r.Target == 0
	switch {
	case p.isAskedFor(r) && !r.TargetMissed:
		opening, useless = askedFor, false
	case useless && lead.Upper > 0:
		opening = fmt.Sprintf("No plan could be shown to raise %s. The best found", y.noun)
	case useless && r.ProvenOptimal:
		opening = fmt.Sprintf("No plan of this kind raises %s. The best", y.noun)
	case useless:
		opening = fmt.Sprintf("No plan was found that raises %s. The best found", y.noun)
	case r.TargetMissed:
		opening = r.missed(p)
	case r.Target > 0 && r.ProvenOptimal:
		opening = fmt.Sprintf("%s way to reach %s", p.cheapest(), p.target(r.Target))
	case r.Target > 0:
		opening = fmt.Sprintf("%s way found to reach %s", p.cheapest(), p.target(r.Target))
	case r.Order == optimize.ByFrontier:
		opening = y.best + " of these plans"
	case r.ProvenOptimal:
		opening = "Best choice"
	}
	opening += r.withinBudget(p)
	if len(best.Add) == 0 {
		return fmt.Sprintf(
			"%s: add nothing, which leaves %s at %s.",
			opening,
			y.noun,
			p.say(y.figure(best.Result).Figure, y.kind),
		)
	}
	effect := "raises " + r.change(p, best)
	switch {
	case lead.Lower <= 0 && lead.Upper > 0:
		effect = "takes " + r.change(p, best)
	case lead.Value < 0:
		effect = "lowers " + r.change(p, best)
	case lead.Value == 0:
		effect = fmt.Sprintf("leaves %s at %s", y.noun, p.say(y.figure(best.Result).Figure, y.kind))
	}
	if p.hasCosts() {
		effect += " at a build cost of " + p.price(best.BuildCost.Float())
	}
	if best.FirstYearCost != nil {
		effect += ", for " + p.price(*best.FirstYearCost) + " in the first year"
	}
	where := fmt.Sprint("plan ", best.Rank)
	if useless {
		return fmt.Sprintf("%s, %s, %s.", opening, p.named(best.Add, where), effect)
	}
	return fmt.Sprintf("%s: %s, which %s.", opening, p.action(best.Add, where), effect)
}

// change returns words such as "reliability from 0.7 to 0.9 (exact)".
func (r ranking) change(p *page, best optimize.Plan) string {
	y := r.criterion()
	before := y.figure(r.Baseline).Figure
	if p.plain {
		manner := document.Manner{Type: y.kind, Currency: p.scenario.Currency, InWords: true}
		texts := manner.Texts(true, before, y.figure(best.Result).Figure)
		return fmt.Sprintf("%s from %s to %s", y.noun, texts[0], texts[1])
	}
	from := before.WithMargin(y.kind)
	if before.Kind != y.figure(best.Result).Figure.Kind {
		from = y.describe(r.Baseline)
	}
	return fmt.Sprintf("%s from %s to %s", y.noun, from, y.describe(best.Result))
}

func (p *page) cheapest() string {
	if p.hasCosts() {
		return "Cheapest"
	}
	return "Smallest"
}

// lowestCost names the plan of the lowest total cost, and says what it saves.
func (r ranking) lowestCost(p *page, best optimize.Plan) string {
	opening, span := "Lowest total cost found", ""
	switch {
	case r.TargetMissed:
		opening = r.missed(p)
	case p.isAskedFor(r):
		opening = askedFor
	case r.ProvenOptimal:
		opening = "Lowest total cost"
	}
	if r.Target > 0 && !r.TargetMissed {
		opening += fmt.Sprintf(" at a reliability of %s", p.target(r.Target))
	}
	if years := p.scenario.Years; years > 1 {
		span = fmt.Sprintf(" over %d years", years)
	} else if p.plain {
		span = " in the first year"
	}
	opening += r.withinBudget(p)
	if len(best.Add) == 0 {
		return fmt.Sprintf(
			"%s: change nothing, which leaves the total cost%s at %s.",
			opening,
			span,
			p.say(r.criterion().figure(best.Result).Figure, document.Money),
		)
	}
	saving := best.Lead()
	effect := "saves " + p.say(document.Of(saving).Figure, document.Money) + span
	switch {
	case saving.Upper < 0:
		more := evaluate.Figure{Value: -saving.Value, Lower: -saving.Upper, Upper: -saving.Lower, Kind: saving.Kind}
		effect = "costs " + p.say(document.Of(more).Figure, document.Money) + " more than today" + span
	case saving.Lower <= 0 && r.Target == 0 && !p.isAskedFor(r):
		return fmt.Sprintf("No plan%s could be shown to cost less than today's network. The best found, %s, %s.",
			r.withinBudget(p), p.named(best.Add, fmt.Sprint("plan ", best.Rank)), effect)
	case saving.Lower <= 0:
		effect = "cannot be shown to save anything: " + p.say(document.Of(saving).Figure, document.Money) + span
	case best.PaybackYears != nil && !best.BuildCost.IsZero():
		effect += fmt.Sprintf(
			" and pays back its build cost of %s in %s",
			p.price(best.BuildCost.Float()),
			duration(*best.PaybackYears),
		)
	}
	return fmt.Sprintf("%s: %s, which %s.", opening, p.action(best.Add, fmt.Sprint("plan ", best.Rank)), effect)
}

// duration returns some years in round words.
func duration(years float64) string {
	if months := int64(12*years + 0.999); months < 24 {
		return count(max(1, months), "month")
	}
	return fmt.Sprintf("%.1f years", years)
}
