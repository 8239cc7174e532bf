package results

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
	"github.com/surelane/surelane/results/internal/netmap"
	"github.com/surelane/surelane/results/internal/picture"
	"github.com/surelane/surelane/scenario"
)

// A page is a document in the making, with what all answers need in order to speak of a scenario.
type page struct {
	document.Document
	scenario *scenario.Scenario
	names    map[string]string
	placeOf  map[string]int // each candidate's, by id
	marks    netmap.Marks
	risk     *scenario.Amount // of the whole answer
	without  []string         // as in Run
	// networkFirst makes the network the main picture, ahead of any chart.
	networkFirst bool
	// plain asks for managers' words and digits; see plain.go.
	plain      bool
	workings   []string      // see working
	listsPlan  bool          // a table has a row for each candidate of the best plan
	isFrontier bool          // the verdict is about a plan of a frontier
	picked     string        // as Document.Table
	asked      []string      // the candidates that every plan had to hold
	leadKind   document.Type // of a ranking's gains

	// What the results on the page have in common; see note.
	methods                     []evaluate.Method
	stops                       []evaluate.Stop
	samples                     int64
	hasFillRates, hasTotalCosts bool
	hasOnTimeRates              bool
}

func newPage(s *scenario.Scenario, run Run, plain bool) *page {
	p := &page{
		plain:    plain,
		scenario: s,
		names:    Names(s),
		risk:     run.Risk,
		without:  run.Without,
		marks:    netmap.Marks{Added: run.With},
	}
	p.placeOf = make(map[string]int, len(s.Candidates))
	for at := range s.Candidates {
		p.placeOf[s.Candidates[at].ID] = at
	}
	for _, id := range run.Without {
		if _, isCandidate := p.placeOf[id]; !isCandidate {
			p.marks.Removed = append(p.marks.Removed, id)
		}
	}
	p.Title = s.Name
	if s.Name == "" && len(run.Inputs) > 0 {
		p.Title = filepath.Base(run.Inputs[0].Name)
	}
	p.Title = cmp.Or(p.Title, "Network reliability")
	p.introduce(nil)
	return p
}

// introduce sets the subtitle, with the demand if all the answer is at that of one result.
func (p *page) introduce(at *evaluate.Result) {
	s := p.scenario
	parts := []string{count(int64(len(s.Routes)), p.text("{route}"))}
	if len(s.Line) > 0 {
		parts[0] = "A line of " + count(int64(len(s.Line)), "station")
	} else if sources, sinks := terminals(s); len(sources) > 0 && len(sinks) > 0 {
		parts[0] += " from " + few(p.labels(sources), p.text("{source}")) + " to " + few(p.labels(sinks), p.text("{sink}"))
	}
	if len(s.Commodities) > 1 {
		parts = append(parts, p.text("%d <<commodities|products>>", len(s.Commodities)))
	}
	if len(s.Seasons) > 0 {
		parts = append(parts, count(int64(len(s.Seasons)), "season"))
	}
	if len(s.Candidates) > 0 {
		parts = append(parts, count(int64(len(s.Candidates)), "candidate"))
	}
	if len(s.Events) > 0 {
		parts = append(parts, count(int64(len(s.Events)), "event"))
	}
	if s.History != nil {
		parts = append(parts, "a history of "+count(int64(len(s.History.Periods)), p.period()))
	}
	if s.LeadTime != nil {
		parts = append(parts, "a lead time of "+amount(*s.LeadTime))
	}
	if at != nil {
		parts = append(parts, p.demand(*at))
	}
	if p.risk != nil {
		parts = append(parts, fmt.Sprintf("a risk of %v%%", p.risk))
	}
	p.Subtitle = strings.Join(parts, "; ")
}

func terminals(s *scenario.Scenario) (sources, sinks []string) {
	nodes := func(list []scenario.Terminal, more string) []string {
		names := []string{more}
		for _, t := range list {
			names = append(names, t.Node)
		}
		return names
	}
	sources, sinks = nodes(s.Sources, ""), nodes(s.Sinks, s.Sink)
	for _, c := range s.Commodities {
		sources, sinks = append(sources, nodes(c.Sources, c.Source)...), append(sinks, nodes(c.Sinks, c.Sink)...)
	}
	distinct := func(names []string) []string {
		slices.Sort(names)
		return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
	}
	return distinct(sources), distinct(sinks)
}

// quantity returns an amount with the scenario's unit.
func (p *page) quantity(a scenario.Amount) string {
	return strings.TrimSpace(amount(a) + " " + p.scenario.Unit)
}

// inUnits returns the title of a column of amounts.
func (p *page) inUnits(title string) string {
	if p.scenario.Unit == "" {
		return title
	}
	return title + " (" + p.scenario.Unit + ")"
}

// demand returns words such as "a demand of 7 TEU".
func (p *page) demand(r evaluate.Result) string {
	if risk := r.Risk; risk != nil {
		r.Risk = nil
		return fmt.Sprintf("%s and a risk of %v%%", p.demand(r), risk)
	}
	kind := "a demand"
	switch s := p.scenario; {
	case (len(s.Sinks) > 1 || len(s.Commodities) > 1) && s.DemandVaries():
		kind = "a mean total demand"
	case len(s.Sinks) > 1 || len(s.Commodities) > 1:
		kind = "a total demand"
	case (len(s.Demand) > 1 || s.DemandVaries()) && (r.Percent != nil || r.Demand == s.TotalDemand()):
		kind = "a mean demand"
	}
	if r.Percent != nil {
		return fmt.Sprintf("%s of %s (%v%%)", kind, p.quantity(r.Demand), r.Percent)
	}
	return kind + " of " + p.quantity(r.Demand)
}

// level returns "7 TEU" or "120%".
func (p *page) level(r evaluate.Result) string {
	if r.Percent != nil {
		return r.Percent.String() + "%"
	}
	return p.quantity(r.Demand)
}

// words returns the names of routes or candidates.
func (p *page) words(ids []string) []string {
	words := make([]string, len(ids))
	for i, id := range ids {
		words[i] = cmp.Or(p.names[id], id)
	}
	return words
}

// subject returns "Today's reliability", or says how the network differs from today's.
func (p *page) subject(added []string) string {
	var changes []string
	addition, removal := p.text("added {route}"), p.text("{route}")
	if slices.ContainsFunc(added, func(id string) bool {
		return p.scenario.RouteDetails[id].Opens+p.scenario.RouteDetails[id].Closes != ""
	}) {
		addition = "change"
	}
	if slices.ContainsFunc(p.marks.Removed, func(id string) bool { return p.names[id] == "" }) {
		removal = "part"
	}
	if len(added) > 0 {
		changes = append(changes, "with "+few(p.words(added), addition))
	}
	if len(p.marks.Removed) > 0 {
		changes = append(changes, "without "+few(p.words(p.marks.Removed), removal))
	}
	if len(changes) == 0 {
		return "Today's reliability"
	}
	return "Reliability " + strings.Join(changes, ", and ")
}

// before is the name of the baseline in a tile or a column.
func (p *page) before() string {
	if len(p.marks.Removed) > 0 {
		return "Before"
	}
	return "Today"
}

func (p *page) add(s document.Section) {
	p.Sections = append(p.Sections, s)
}

func (p *page) addNetwork() {
	p.add(document.Section{Heading: "The network", Drawing: func() *picture.Picture { return p.network().Draw() }})
}

// tile shows a result in percent, with its full figure beneath.
func (p *page) tile(name string, r evaluate.Result) {
	value := document.Percent(r.Reliability)
	f := document.Reliability(r).Figure
	switch {
	case f.Unknown():
		p.Tiles = append(p.Tiles, document.Field{Name: name, Value: "Unknown"})
		return
	case r.Kind != evaluate.Exact && r.Unreliability == 0:
		value = "≥ " + document.Percent(r.Lower)
	case r.Reliability == 1 && r.Unreliability > 0:
		value = "Nearly 100%"
	}
	p.Tiles = append(
		p.Tiles,
		document.Field{Name: name, Value: value, Remark: f.WithMargin(document.Probability) + ", " + string(r.Kind)},
	)
}

// note remembers how results were obtained, for the method notes and the record.
func (p *page) note(results ...evaluate.Result) {
	for _, r := range results {
		if r.Method != "" && !slices.Contains(p.methods, r.Method) {
			p.methods = append(p.methods, r.Method)
		}
		p.samples = max(p.samples, r.Samples)
		p.hasFillRates = p.hasFillRates || r.FillRate != nil
		p.hasOnTimeRates = p.hasOnTimeRates || r.OnTimeRate != nil
		p.hasTotalCosts = p.hasTotalCosts || r.TotalCost != nil
		p.stopped(r.Stop)
	}
}

// stopped remembers why some work ended.
func (p *page) stopped(stop evaluate.Stop) {
	if !slices.Contains(p.stops, stop) {
		p.stops = append(p.stops, stop)
	}
	p.interrupted(stop == evaluate.Interrupted)
}

func (p *page) interrupted(was bool) {
	if was {
		p.Warning = "Incomplete: the run was interrupted, and this is what it had reached."
	}
}

// limitNotes says what kept the noted results from being more precise.
func (p *page) limitNotes() []string {
	var notes []string
	for _, stop := range p.stops {
		switch stop {
		case evaluate.OutOfWork:
			notes = append(
				notes,
				p.text(
					"The work allowed ran out on some figures; <<a longer --time-limit|more time>> buys more, and narrows their margins.",
				),
			)
		case evaluate.OutOfTime:
			notes = append(
				notes,
				p.text(
					"The time limit ended the work on some figures, so another run may differ; <<a longer --time-limit|more time>> narrows their margins.",
				),
			)
		case evaluate.OutOfMemory:
			notes = append(
				notes,
				p.text(
					"The memory limit ended the work on some figures; <<more --memory|more memory>> narrows their margins.",
				),
			)
		case evaluate.Undecided:
			notes = append(
				notes,
				"Some capacity states were too hard to decide, or some rare failures too hard to reach, and that widens the margins; more time would not help.",
			)
		}
	}
	return p.working(notes...)
}
