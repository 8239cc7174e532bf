package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
)

// A useRow is what one lane, site, mode or carrier carries.
type useRow struct {
	id string
	evaluate.Use
	utilisation *evaluate.Figure
}

// A useKind is one of the tables of usage.
type useKind struct {
	table, title, heading string
	rows                  func(evaluate.Result) []useRow
}

var useKinds = []useKind{
	{
		"carriers",
		"Carrier",
		"What each carrier carries",
		func(r evaluate.Result) []useRow { return groupRows(r.Carriers) },
	},
	{"modes", "Mode", "What each mode carries", func(r evaluate.Result) []useRow { return groupRows(r.Modes) }},
	{"route_usage", "{Route}", "What each {route} carries", func(r evaluate.Result) []useRow {
		return componentRows(usageIn(r).Routes)
	}},
	{"node_usage", "{Node}", "What each {node} handles", func(r evaluate.Result) []useRow {
		return componentRows(usageIn(r).Nodes)
	}},
}

func (k useKind) name(p *page, id string) string {
	switch k.table {
	case "route_usage":
		return cmp.Or(p.names[id], id)
	case "node_usage":
		return label(p.scenario, id)
	}
	return id
}

func usageIn(r evaluate.Result) *evaluate.Usage { return cmp.Or(r.Usage, new(evaluate.Usage)) }

func groupRows(uses *evaluate.Uses) (rows []useRow) {
	if uses == nil {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(*uses)) {
		rows = append(rows, useRow{id: name, Use: (*uses)[name]})
	}
	slices.SortStableFunc(rows, func(a, b useRow) int { return cmp.Compare(b.Cost.Value, a.Cost.Value) })
	return rows
}

func componentRows(components []evaluate.ComponentUse) (rows []useRow) {
	for _, c := range components {
		rows = append(rows, useRow{c.ID, c.Use, c.Utilisation})
	}
	return rows
}

// addUsage adds the tables of what is carried and how each sink is served: by one network, or by one before and one
// after.
func (p *page) addUsage(results ...evaluate.Result) {
	if len(results) > 1 && results[1].Usage == nil {
		results = results[:1]
	}
	if results[0].Usage == nil {
		return
	}
	for _, kind := range useKinds {
		if t := p.useTable(kind, results); len(t.Rows) > 0 {
			p.add(document.Section{Heading: p.text(kind.heading) + " in an average " + p.period(), Table: t})
		}
	}
	if sinks := results[0].Usage.Sinks; len(sinks) > 1 || len(sinks) == 1 && sinks[0].Target > 0 {
		p.add(p.service(results))
	}
}

// markUsage makes a result's mean volumes the widths on the map.
func (p *page) markUsage(r evaluate.Result) {
	if r.Usage == nil {
		return
	}
	p.marks.Volumes = map[string]float64{}
	for _, c := range r.Usage.Routes {
		p.marks.Volumes[c.ID] = c.Volume.Value
	}
}

// twinColumns returns some columns, and the same again for a plan if two results are compared.
func twinColumns(results int, columns ...document.Column) []document.Column {
	if results > 1 {
		for _, c := range slices.Clone(columns) {
			c.Key = "after_" + c.Key
			c.Title += ", with the plan"
			columns = append(columns, c)
		}
	}
	return columns
}

func (p *page) useTable(kind useKind, results []evaluate.Result) *document.Table {
	var order []string
	byID := make([]map[string]useRow, len(results))
	isLimited, isPriced := false, false
	for i, r := range results {
		byID[i] = map[string]useRow{}
		for _, row := range kind.rows(r) {
			if _, isListed := byID[0][row.id]; !isListed {
				order = append(order, row.id)
			}
			byID[i][row.id] = row
			isLimited = isLimited || row.utilisation != nil
			isPriced = isPriced || row.Cost.Value > 0
		}
	}
	spend := func(id string) float64 { return max(byID[0][id].Cost.Value, byID[len(byID)-1][id].Cost.Value) }
	slices.SortStableFunc(order, func(a, b string) int { return cmp.Compare(spend(b), spend(a)) })

	t := &document.Table{Name: kind.table, Keys: 1, Long: true}
	t.Columns = slices.Concat(
		[]document.Column{{Key: "name", Title: p.text(kind.title)}},
		twinColumns(
			len(results),
			document.Column{Key: "volume", Title: p.inUnits("Volume"), Type: document.Quantity},
			document.Column{
				Key:   "utilisation",
				Title: "Capacity used",
				Type:  document.Probability,
				For:   shownIf(isLimited),
			},
			document.Column{Key: "spend", Title: p.inCurrency("Spend"), Type: document.Money, For: shownIf(isPriced)},
		),
		[]document.Column{{Key: "id", Title: "Id", For: document.Programs}})
	for _, id := range order {
		cells := []document.Cell{document.Text(kind.name(p, id))}
		for i := range results {
			if row, ok := byID[i][id]; ok {
				cells = append(cells, document.Of(row.Volume), optional(row.utilisation), document.Of(row.Cost))
			} else {
				cells = append(cells, make([]document.Cell, 3)...)
			}
		}
		t.Add(append(cells, document.Text(id))...)
	}
	return t
}

// service returns the table of each sink's fill rate and on-time rate, beside its target.
func (p *page) service(results []evaluate.Result) document.Section {
	sinks := results[0].Usage.Sinks
	hasTargets := slices.ContainsFunc(sinks, func(k evaluate.SinkService) bool { return k.Target > 0 })
	mayBeLate := slices.ContainsFunc(results, func(r evaluate.Result) bool { return r.OnTimeRate != nil })
	t := &document.Table{Name: "service", Keys: 1, Long: true, Columns: []document.Column{
		{Key: "sink", Title: p.text("{Sink}")},
		{Key: "demand", Title: p.inUnits("Mean demand"), Type: document.Quantity},
		{Key: "service_target", Title: "Target", Type: document.Number, For: shownIf(hasTargets)},
	}}
	t.Columns = append(t.Columns, twinColumns(len(results),
		document.Column{Key: "fill_rate", Title: "Fill rate", Type: document.Probability},
		document.Column{Key: "on_time_rate", Title: "On time", Type: document.Probability, For: shownIf(mayBeLate)},
		document.Column{Key: "meets_target", Title: "Meets it", For: shownIf(hasTargets)})...)
	byName := make([]map[string]evaluate.SinkService, len(results))
	for i, r := range results {
		byName[i] = map[string]evaluate.SinkService{}
		for _, k := range r.Usage.Sinks {
			byName[i][k.Sink] = k
		}
	}
	for _, k := range sinks {
		cells := []document.Cell{document.Text(label(p.scenario, k.Sink)), {Figure: document.Exactly(k.Demand)}, {}}
		if k.Target > 0 {
			cells[2] = document.Real(k.Target)
			cells[2].Pieces = []string{p.target(k.Target)}
		}
		for i := range results {
			own := byName[i][k.Sink]
			cells = append(cells, document.Of(own.FillRate), optional(own.OnTimeRate), document.Text(meetsTarget(own)))
		}
		t.Add(cells...)
	}
	return document.Section{Heading: p.text("How each {sink} is served"), Table: t}
}

// meetsTarget says whether a sink gets its target's share on time. The margins may leave that open.
func meetsTarget(k evaluate.SinkService) string {
	switch rate := cmp.Or(k.OnTimeRate, &k.FillRate); {
	case k.Target == 0:
		return ""
	case rate.Lower >= k.Target:
		return "yes"
	case rate.Upper < k.Target:
		return "no"
	}
	return "too close to call"
}

// spotSentence says how much goes by spot, with a space before it: for one network, or for one before and one after.
// It is "" if there is no spot market.
func (p *page) spotSentence(results ...evaluate.Result) string {
	results = slices.DeleteFunc(slices.Clone(results), func(r evaluate.Result) bool { return r.Spot == nil })
	words := make([]string, len(results))
	for i, r := range results {
		words[i] = fmt.Sprintf("%s of the volume, at a premium of %s a year",
			p.say(document.Of(r.Spot.Share).Figure, document.Probability),
			p.say(document.Of(r.Spot.Premium).Figure, document.Money))
	}
	switch len(words) {
	case 0:
		return ""
	case 1:
		return " The spot market carries " + words[0] + "."
	}
	return " The spot market carries " + words[0] + "; with the plan, " + words[1] + "."
}

// spotNotes tells a reader who asked about reliability that a spot market leaves little to choose by.
func (p *page) spotNotes(r evaluate.Result) []string {
	if r.TotalCost != nil || p.plain {
		return nil
	}
	for _, route := range p.scenario.Routes {
		if p.scenario.RouteDetails[route.ID].IsSpot() {
			return []string{
				"The spot market takes whatever is refused, so what matters is its cost: pass --objective cost.",
			}
		}
	}
	return nil
}
