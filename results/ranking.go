package results

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/scenario"
)

// Ranking returns the document of a search. Its tables are "plans", "lanes" and, for the best plan,
// "contributions", "bids", "sink_changes", "seasons", "commodities" and the tables of usage that an [Evaluation] has.
func Ranking(s *scenario.Scenario, r *optimize.Ranking) *Document {
	return &Document{scenario: s, answer: ranking{r}}
}

type ranking struct{ *optimize.Ranking }

func (r ranking) criterion() criterion { return criterionOf(r.Objective) }

func (r ranking) json(h header) any {
	return struct {
		header
		*optimize.Ranking
	}{h, r.Ranking}
}

func (r ranking) compose(p *page) {
	p.listsPlan = len(r.Contributions) > 0
	p.isFrontier = r.Order == optimize.ByFrontier
	r.open(p)
	section := r.section(p, "plans")
	today := fmt.Sprintf("%s is %s.", p.subject(nil), Describe(r.Baseline))
	if y := r.criterion(); y.beside != nil {
		today += fmt.Sprintf(" The %s is %s.", y.noun, y.describe(r.Baseline))
	}
	section.Text = p.working(today)
	section.Notes = slices.Concat(section.Notes, p.working(r.searchNote(p)), p.limitNotes(), p.spotNotes(r.Baseline))
	p.add(section)
	r.addBreakdown(p)
	if p.plain && p.listsPlan { // what to do comes before what else could be done
		p.Sections[0].Heading = "The next best plans"
		p.Sections[0], p.Sections[1] = p.Sections[1], p.Sections[0]
	}
	p.addPlanSlices(r.Baseline, r.withPlan(nil))
	p.add(r.lanes(p))
	p.addUsage(append(listOf(&r.Baseline), listOf(r.withPlan(nil))...)...)
	p.addNetwork()
}

// open gives the page its verdict and tiles, and marks the best plan.
func (r ranking) open(p *page) {
	r.note(p)
	p.introduce(&r.Baseline)
	p.Verdict, p.leadKind = r.verdict(p), r.criterion().leadKind
	if p.plain && r.Order != optimize.ByFrontier {
		p.Verdict += r.assurance(p)
	}
	p.Verdict += p.spotSentence(append(listOf(&r.Baseline), listOf(r.withPlan(nil))...)...)
	p.tile(p.before(), r.Baseline)
	p.markUsage(r.Baseline)
	best, ok := r.Best()
	p.marks.Added = best.Add
	if !ok || len(best.Add) == 0 {
		return
	}
	p.marks.Risks, p.marks.Volumes = nil, nil // those of today
	p.markUsage(best.Result)
	for _, s := range r.Sinks {
		p.markRisk(s.Sink, s.After)
	}
	p.tile("With the plan", best.Result)
	remark := gain(best).Figure.WithMargin(document.Change) + ", " + string(best.GainKind)
	decimals := 1
	if best.Gain > 0 && best.Gain < 0.001 {
		decimals = len(document.Percent(best.Gain)) - len("0.%")
	}
	gained := document.Field{
		Name:   "Gain",
		Value:  fmt.Sprintf("%+.*f points", max(decimals, 1), 100*best.Gain),
		Remark: remark,
	}
	if y := r.criterion(); y.beside != nil {
		lead := leadOf(best).Figure
		gained = document.Field{
			Name:   y.leadTitle + " in " + y.noun,
			Value:  lead.Text(y.leadKind),
			Remark: lead.WithMargin(y.leadKind) + ", " + string(lead.Kind),
		}
	}
	p.Tiles = append(p.Tiles, gained)
	effort := document.Field{
		Name:   p.text("{Routes} to add"),
		Value:  strconv.Itoa(len(best.Add)),
		Remark: "of " + count(int64(len(p.scenario.Candidates)), "candidate"),
	}
	if p.hasCosts() {
		effort = document.Field{
			Name:   "Build cost",
			Value:  amount(best.BuildCost),
			Remark: "for " + count(int64(len(best.Add)), p.text("{route}")),
		}
	}
	p.Tiles = append(p.Tiles, effort)
}

// withPlan returns the best plan's result, with any further means, or nil if that plan changes nothing.
func (r ranking) withPlan(means *evaluate.Result) *evaluate.Result {
	if best, ok := r.Best(); ok && len(best.Add) > 0 {
		return new(withMeans(best.Result, means))
	}
	return nil
}

// worstSinksFirst returns the sinks in the order of their reliability today.
func (r ranking) worstSinksFirst() []optimize.SinkChange {
	return slices.SortedStableFunc(
		slices.Values(r.Sinks),
		func(a, b optimize.SinkChange) int { return cmp.Compare(b.Before.Unreliability, a.Before.Unreliability) },
	)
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
	return document.Of(
		evaluate.Figure{Value: plan.Gain, Lower: plan.GainLower, Upper: plan.GainUpper, Kind: plan.GainKind},
	)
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
	if r.InternalError != "" {
		proof = "A check of its own work failed, so it proves nothing: " + r.InternalError + ". Please report this error."
	}
	if r.hopeless(p) != "" && r.Search == optimize.Genetic {
		return "That no plan has any chance is proven, so there was nothing to search for."
	}
	how := p.stopWords(r.Stop)
	if r.Search == optimize.Genetic && r.Stop == optimize.Finished && r.ProvenOptimal {
		how = "stopped at one that meets a bound on them all"
	}
	return strings.TrimSpace(
		fmt.Sprintf(
			"The %s search scored %s and %s. %s %s",
			r.Search,
			count(r.Scored, "plan"),
			how,
			proof,
			r.boundNote(),
		),
	)
}

func (p *page) stopWords(stop optimize.Stop) string {
	switch stop {
	case optimize.Stalled:
		return "stopped when it no longer found better ones"
	case optimize.LastGeneration:
		return "stopped after its last generation"
	case optimize.OutOfWork:
		return p.text("stopped when its work was done; <<a longer --time-limit|more time>> buys more")
	case optimize.OutOfTime:
		return "stopped at the time limit, so another run may differ"
	case optimize.Interrupted:
		return "was interrupted"
	}
	return "ran to its end"
}
