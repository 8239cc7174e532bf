package table

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/scenario/internal/tree"
)

// A siteMap gathers the sites of all sheets, beside the routes that join them.
type siteMap struct {
	doc     *tree.Node
	next    map[string][]string // the nodes to which the routes and candidates of each node lead
	entered map[string]bool

	hasChances      bool // some table of routes gives probabilities
	sourcesDeclared bool // by Settings or a sheet Sources, so that no others are inferred
	depotsSupply    bool // depots have been taken for sources

	byProduct
	sources, sinks, costs, nodes roster
	standing, limited            map[string]bool // the sites of today, and those of them that have an amount
	hasSupplies                  map[string]bool // the sites to which some sheet gives a supply
	candidates                   []tree.Node
}

// A roster is a list of entries that are found by the name of their site.
type roster struct {
	entries []tree.Node
	index   map[string]int
	table   map[string]*siteTable // in which each was last named
}

func (r *roster) get(name string) *tree.Node {
	if i, ok := r.index[name]; ok {
		return &r.entries[i]
	}
	return nil
}

func (r *roster) add(t *siteTable, name string, entry tree.Node) {
	if r.index == nil {
		r.index = map[string]int{}
		r.table = map[string]*siteTable{}
	}
	r.index[name] = len(r.entries)
	r.table[name] = t
	r.entries = append(r.entries, entry)
}

func newSiteMap(doc *tree.Node) *siteMap {
	m := &siteMap{
		doc:         doc,
		next:        map[string][]string{},
		entered:     map[string]bool{},
		standing:    map[string]bool{},
		hasSupplies: map[string]bool{},
		limited:     map[string]bool{},
	}
	link := func(from, to string) { m.next[from], m.entered[to] = append(m.next[from], to), true }
	for _, route := range slices.Concat(doc.ItemsOf("routes"), doc.ItemsOf("candidates")) {
		if from, to := route.TextOf("from"), route.TextOf("to"); from != "" {
			link(from, to)
			if route.TextOf("two_way") == "true" {
				link(to, from)
			}
		}
	}
	m.sourcesDeclared = doc.Get("source") != nil
	return m
}

func (m *siteMap) isEnd(name string) bool { return m.entered[name] || len(m.next[name]) > 0 }

// areFed reports whether each of some sites can be reached from another that no route enters.
func (m *siteMap) areFed(group []string) bool {
	reached := map[string]bool{}
	var queue []string
	for _, name := range group {
		reached[name] = false
	}
	for name := range m.next {
		if _, inGroup := reached[name]; !m.entered[name] && !inGroup {
			queue = append(queue, name)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, to := range m.next[queue[i]] {
			if !reached[to] {
				reached[to] = true
				queue = append(queue, to)
			}
		}
	}
	return !slices.ContainsFunc(group, func(name string) bool { return !reached[name] })
}

// add enters a site, and reports whether this or an earlier sheet gives its supply, capacity or demand.
func (m *siteMap) add(t *siteTable, s site) bool {
	volume, supply := s.take("volume"), s.take("supply")
	switch {
	case s.kind == sinkSite && s.proposed:
		t.Log.Addf(
			s.At,
			"%s is a proposed customer, but a plan cannot add demand (list it with the others, or delete the row)",
			s.name,
		)
	case s.kind == sinkSite:
		m.addSink(t, &s, cmp.Or(s.take("demand").Text, volume.Text))
	case s.Get("capacity") == nil && s.Get("joint_capacity") == nil && cmp.Or(supply.Text, volume.Text) != "":
		s.set("capacity", cmp.Or(supply.Text, volume.Text))
	case s.kind == sourceSite && supply.Text != "":
		s.set("capacity", supply.Text)
	}
	for _, key := range []string{"demand", "sd", "cv", "shortage_cost"} {
		s.take(key)
	}
	if !s.proposed {
		s.take("build_cost")
		s.take("group")
		s.take("requires")
	}
	hasAmount := s.Get("capacity") != nil && s.kind != sinkSite
	switch {
	case s.proposed:
		m.addCandidate(t, s)
		return hasAmount
	case s.off:
		t.assume("%s is not in service", s.name)
		s.Items = []tree.Node{*cmp.Or(s.Get("id"), &tree.Node{Key: "id"}), tree.NewText("capacity", "0").Placed(s.At)}
	case s.kind == sourceSite:
		m.addSource(t, &s)
	}
	// A source or sink that is on no route is left off, so that it is a fault.
	if len(s.Items) > 1 && (m.isEnd(s.name) || s.kind == nodeSite) || t.fixed && t.kind == nodeSite {
		m.addNode(t, s)
	}
	m.standing[s.name] = true
	m.limited[s.name] = m.limited[s.name] || hasAmount
	return m.limited[s.name]
}

// enter adds an amount to a roster, and faults a site that has another already.
func (r *roster) enter(t *siteTable, s *site, what string, entry tree.Node) {
	entry.Key = s.name
	switch known := r.get(s.name); {
	case s.name == "":
		t.Log.Addf(s.At, "the row has a %s, but names no site (fill in its name, or delete the row)", what)
		t.unreadable = true
	case known == nil:
		r.add(t, s.name, entry)
	case r.table[s.name] == t:
		t.Log.Addf(s.At, "%s has a %s in row %d too (add them up in one row)", s.name, what, known.At.Line)
	case known.Text == "unlimited":
		*known = entry
	case entry.Text != "unlimited" && !sameValue(*known, entry) && !t.unreadable:
		t.stop(
			nil,
			"%s has another %s on the sheet %s (fix one of them<<, or pass %s>>)",
			s.name,
			what,
			r.table[s.name].sheet.Name,
			asRole(t.sheet.Name, "ignore"),
		)
	}
}

func (m *siteMap) addSource(t *siteTable, s *site) {
	supply := tree.NewText("", "unlimited").Placed(s.At)
	// A number is what it can supply, and any probability then opens or shuts the whole site.
	if size := s.Get("capacity"); size.IsScalar() && s.Get("vehicles") == nil {
		supply = *size
		if s.Get("availability") == nil {
			s.take("capacity")
		}
	} else if size == nil && t.hasAmounts() && !t.fixed && !m.limited[s.name] && !m.hasSupplies[s.name] {
		t.doubt(s.At, "%s has no figure, so its supply is unlimited", s.name)
	}
	m.sources.enter(t, s, "supply", supply)
}

func (m *siteMap) addSink(t *siteTable, s *site, amount string) {
	demand, sd := tree.NewText("mean", amount).Placed(s.At), s.take("sd")
	if c := cmp.Or(t.byKey["demand"], t.byKey["volume"]); c != nil {
		demand.At = t.place(s.row, c)
	}
	if cv := s.take("cv"); sd.Text == "" && cv.Text != "" {
		sd = tree.NewText("sd", product(cv.Text, amount)).Placed(cv.At)
	}
	switch {
	case s.off:
		return
	case m.doc.Get("sink") != nil && !t.fixed:
		t.doubt(
			t.place(t.header, nil),
			"the demands here are left out, since Settings names the sink (clear it there to use them)",
		)
		return
	case amount == "" && (t.byKey["demand"] != nil || t.byKey["volume"] != nil) && (m.isEnd(s.name) || t.fixed):
		t.Log.Addf(s.At, "the row needs both sink and demand (fill them in, with 0 for none, or delete the row)")
		t.unreadable = true
		return
	case amount == "0" && !m.isEnd(s.name) && !t.fixed:
		return
	case amount != "" && sd.Text != "":
		t.assume("each demand is normal, with the deviation beside it, and independent of the others")
		demand = tree.NewMap("", demand, sd).Placed(demand.At)
	}
	if amount != "" {
		m.sinks.enter(t, s, "demand", demand)
		m.limited[s.name] = true
	}
	if cost := s.take("shortage_cost"); cost.Text != "" {
		m.costs.enter(t, s, "shortage cost", cost)
	}
}

// addNode joins what several sheets say of one site. The checker faults what one sheet says twice.
func (m *siteMap) addNode(t *siteTable, s site) {
	known := m.nodes.get(s.name)
	if known == nil || m.nodes.table[s.name] == t {
		m.nodes.add(t, s.name, s.Node)
		return
	}
	for _, n := range s.Items {
		if other := known.Get(n.Key); other == nil {
			known.Add(n)
		} else if !sameValue(*other, n) && !t.unreadable && n.Key != "label" {
			t.stop(nil, "%s has another %s on the sheet %s (fix one of them<<, or pass %s>>)", s.name, n.Key, m.nodes.table[s.name].sheet.Name, t.remedy(n.Key, ""))
		}
	}
}

// addCandidate enters a proposed site, or the upgrade of one that stands.
func (m *siteMap) addCandidate(t *siteTable, s site) {
	place := tree.NewMap("", tree.NewText("id", s.name).Placed(s.At)).Placed(s.At)
	for _, key := range []string{"latitude", "longitude", "through", "label"} {
		if n := s.take(key); n.Text != "" {
			place.Add(n)
		}
	}
	s.take("id")
	switch supply := m.sources.get(s.name); {
	case !m.isEnd(s.name):
		t.Log.Warnf(
			s.At,
			"no {route} or proposed route reaches %q, so it is left out (add its {routes}, or spell it as they do)",
			s.name,
		)
		return
	case !m.standing[s.name]:
		s.set("opens", s.name)
		if s.kind == sourceSite && supply == nil {
			m.sources.add(t, s.name, tree.NewText(s.name, "unlimited").Placed(s.At))
		}
	default:
		t.assume("%s stands today, so its figures here take the place of today's", s.name)
		s.set("replaces", s.name)
		if supply != nil && supply.Text != "unlimited" && s.Get("capacity") != nil { // only a capacity can be upgraded
			place.Add(tree.NewText("capacity", supply.Text).Placed(supply.At))
			supply.Text = "unlimited"
		}
	}
	if len(place.Items) > 1 && m.nodes.table[s.name] != t {
		m.addNode(t, site{item: item{Node: place}, name: s.name})
	}
	isOpenedElsewhere := slices.ContainsFunc(m.doc.ItemsOf("candidates"), func(c tree.Node) bool {
		return c.TextOf("opens") == s.name
	})
	if !isOpenedElsewhere || s.Get("build_cost") != nil || s.Get("fixed_cost") != nil {
		m.candidates = append(m.candidates, s.Node)
	}
}

// replaceLabels has the routes that call a site by its name use its code, as the others do.
func (m *siteMap) replaceLabels() {
	codes := map[string]string{}
	for _, n := range m.nodes.entries {
		if _, isTaken := codes[n.TextOf("label")]; isTaken {
			codes[n.TextOf("label")] = "" // it could be either
		} else if label := n.TextOf("label"); label != "" && !m.standing[label] {
			codes[label] = n.TextOf("id")
		}
	}
	for _, route := range slices.Concat(m.doc.ItemsOf("routes"), m.doc.ItemsOf("candidates")) {
		for _, end := range []*tree.Node{route.Get("from"), route.Get("to")} {
			if end != nil {
				end.Text = cmp.Or(codes[end.Text], end.Text)
			}
		}
	}
}

// finish puts the sites into the scenario.
func (m *siteMap) finish() {
	m.replaceLabels()
	doc := &item{Node: *m.doc}
	source := doc.Get("source")
	if source != nil && len(m.candidates) > 0 && len(m.sources.entries) > 0 && m.sources.get(source.Text) == nil {
		m.sources.entries = append(m.sources.entries, tree.NewText(source.Text, "unlimited").Placed(source.At))
		doc.take("source")
	}
	if all := doc.Get("shortage_cost"); all.IsScalar() &&
		len(m.costs.entries) > 0 { // it serves the sinks that have none
		for _, sink := range m.sinks.entries {
			if m.costs.get(sink.Key) == nil {
				m.costs.entries = append(m.costs.entries, tree.NewText(sink.Key, all.Text).Placed(all.At))
			}
		}
		doc.take("shortage_cost")
	}
	m.finishProducts(doc)
	for i, r := range []roster{m.sources, m.sinks, m.costs} {
		if len(r.entries) > 0 {
			doc.Add(tree.NewMap([]string{"sources", "sinks", "shortage_cost"}[i], r.entries...).Placed(r.entries[0].At))
		}
	}
	doc.Extend("nodes", m.nodes.entries...)
	doc.Extend("candidates", m.candidates...)
	*m.doc = doc.Node
}
