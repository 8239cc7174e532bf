package results

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// Ranking returns the document of a search. Its table is "plans".
func Ranking(s *scenario.Scenario, r *optimize.Ranking) *Document {
	return &Document{scenario: s, answer: ranking{r}}
}

type ranking struct{ *optimize.Ranking }

func (r ranking) json(h header) any {
	return struct {
		header
		*optimize.Ranking
	}{h, r.Ranking}
}

func (r ranking) compose(p *page) {
	r.open(p)
	section := r.section(p, "plans")
	section.Text = []string{fmt.Sprintf("%s is %s.", p.subject(nil), Describe(r.Baseline))}
	section.Notes = slices.Concat(section.Notes, []string{r.searchNote(p)}, p.limitNotes())
	p.add(section)
	p.addNetwork()
}

// open gives the page its verdict and tiles, and marks the best plan.
func (r ranking) open(p *page) {
	r.note(p)
	p.introduce(&r.Baseline)
	p.Verdict = r.verdict(p)
	p.tile(p.before(), r.Baseline)
	best, ok := r.Best()
	if p.marks.Added = best.Add; !ok || len(best.Add) == 0 {
		return
	}
	p.tile("With the plan", best.Result)
	remark := gain(best).Figure.WithMargin(document.Change) + ", " + string(best.GainKind)
	decimals := 1
	if best.Gain > 0 && best.Gain < 0.001 {
		decimals = len(document.Percent(best.Gain)) - len("0.%")
	}
	p.Tiles = append(p.Tiles, document.Field{Name: "Gain", Value: fmt.Sprintf("%+.*f points", max(decimals, 1), 100*best.Gain), Remark: remark})
	effort := document.Field{Name: "Routes to add", Value: strconv.Itoa(len(best.Add)), Remark: "of " + count(int64(len(p.scenario.Candidates)), "candidate")}
	if p.hasCosts() {
		effort = document.Field{Name: "Build cost", Value: amount(best.BuildCost), Remark: "for " + count(int64(len(best.Add)), "route")}
	}
	p.Tiles = append(p.Tiles, effort)
}

func (r ranking) note(p *page) {
	p.note(r.Baseline)
	for _, plan := range r.Plans {
		p.note(plan.Result)
	}
	p.interrupted(r.Stop == optimize.Interrupted)
}

func (p *page) hasCosts() bool {
	return slices.ContainsFunc(p.scenario.Candidates, func(c scenario.Candidate) bool { return !c.BuildCost.IsZero() })
}

func gain(plan optimize.Plan) document.Cell {
	return document.Of(evaluate.Figure{Value: plan.Gain, Lower: plan.GainLower, Upper: plan.GainUpper, Kind: plan.GainKind})
}

// verdict names the best choice in one sentence.
func (r ranking) verdict(p *page) string {
	best, ok := r.Best()
	if !ok && r.Stop == optimize.OutOfTime {
		return "The search ended before it had found a plan; allow it more with --time-limit."
	} else if !ok {
		return "The search ended before it had found a plan."
	}
	if why := r.hopeless(p); why != "" {
		return sentence(why)
	}
	if r.Target > 0 && r.Baseline.Lower >= r.Target && len(best.Add) > 0 {
		return fmt.Sprintf("Today's network already meets the target of %v. %s", r.Target, r.choice(p, best))
	}
	return r.choice(p, best)
}

// mostNamed is the most routes that a sentence lists.
const mostNamed = 8

// choice names a plan, and says what it does.
func (r ranking) choice(p *page, best optimize.Plan) string {
	opening := "Best plan found"
	useless := len(best.Add) > 0 && best.GainLower <= 0 && r.Target == 0
	switch {
	case useless && best.GainUpper > 0:
		opening = "No plan could be shown to raise reliability. The best found"
	case useless && r.ProvenOptimal:
		opening = "No plan of this kind raises reliability. The best"
	case useless:
		opening = "No plan was found that raises reliability. The best found"
	case r.TargetMissed && r.ProvenOptimal:
		opening = fmt.Sprintf("No plan reaches the target of %v. The closest", r.Target)
	case r.TargetUnreachable:
		opening = fmt.Sprintf("No plan reaches the target of %v. The closest found", r.Target)
	case r.TargetMissed:
		opening = fmt.Sprintf("No plan was found that reaches the target of %v. The closest found", r.Target)
	case r.Target > 0 && r.ProvenOptimal:
		opening = fmt.Sprintf("%s way to reach %v", p.cheapest(), r.Target)
	case r.Target > 0:
		opening = fmt.Sprintf("%s way found to reach %v", p.cheapest(), r.Target)
	case r.Order == optimize.ByFrontier:
		opening = "Most reliable of these plans"
	case r.ProvenOptimal:
		opening = "Best choice"
	}
	if r.Budget != nil {
		opening += " within a budget of " + amount(*r.Budget)
	}
	if len(best.Add) == 0 {
		return fmt.Sprintf("%s: add nothing, which leaves reliability at %s.", opening, Describe(best.Result))
	}
	routes := series(p.words(best.Add))
	if len(best.Add) > mostNamed {
		routes = fmt.Sprintf("the %d routes of plan %d", len(best.Add), best.Rank)
	}
	from := document.Reliability(r.Baseline).Figure.WithMargin(document.Probability)
	if r.Baseline.Kind != best.Kind {
		from = Describe(r.Baseline)
	}
	effect := "raises reliability from " + from + " to"
	switch {
	case best.GainLower <= 0 && best.GainUpper > 0:
		effect = "takes reliability from " + from + " to"
	case best.Gain < 0:
		effect = "lowers reliability from " + from + " to"
	case best.Gain == 0:
		effect = "leaves reliability at"
	}
	cost := ""
	if p.hasCosts() {
		cost = " at a build cost of " + amount(best.BuildCost)
	}
	if useless {
		return fmt.Sprintf("%s, %s, %s %s%s.", opening, routes, effect, Describe(best.Result), cost)
	}
	return fmt.Sprintf("%s: add %s, which %s %s%s.", opening, routes, effect, Describe(best.Result), cost)
}

func (p *page) cheapest() string {
	if p.hasCosts() {
		return "Cheapest"
	}
	return "Smallest"
}

// searchNote says which search ran, how much it did, why it stopped and what it proved.
func (r ranking) searchNote(p *page) string {
	proof := "A better plan may exist."
	switch {
	case r.ProvenOptimal && r.Order == optimize.BySize:
		proof = "The first plan of each size is proven optimal."
	case r.ProvenOptimal && r.Order == optimize.ByFrontier:
		proof = "Each plan is proven optimal for its cost."
	case r.ProvenOptimal:
		proof = "The first plan is proven optimal."
	case r.Stop == optimize.Finished && r.Search == optimize.Exhaustive:
		proof = "Not all its figures are exact, so this is no proof that the first plan is best."
	}
	if r.hopeless(p) != "" && r.Search == optimize.Genetic {
		return "That no plan has any chance is proven, so there was nothing to search for."
	}
	how := stopWords(r.Stop)
	if r.Search == optimize.Genetic && r.Stop == optimize.Finished && r.ProvenOptimal {
		how = "stopped at one that meets a bound on them all"
	}
	return strings.TrimSpace(fmt.Sprintf("The %s search scored %s and %s. %s %s", r.Search, count(r.Scored, "plan"), how, proof, r.boundNote()))
}

func stopWords(stop optimize.Stop) string {
	switch stop {
	case optimize.Stalled:
		return "stopped when it no longer found better ones"
	case optimize.LastGeneration:
		return "stopped after its last generation"
	case optimize.OutOfWork:
		return "stopped when its work was done; a longer --time-limit buys more"
	case optimize.OutOfTime:
		return "stopped at the time limit, so another run may differ"
	case optimize.Interrupted:
		return "was interrupted"
	}
	return "ran to its end"
}
