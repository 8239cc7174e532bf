package table

import (
	"maps"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
)

// A site is a row of a siteTable.
type site struct {
	item
	name          string
	said, kind    siteKind // what the sheet or its row calls it, and what it is
	proposed, off bool
	products      []site // its rows, if it has one for each
}

// sites reads the rows, and settles what each site is.
func (t *siteTable) sites(m *siteMap) []site {
	var sites []site
	groups, items := map[siteKind][]string{}, t.items()
	makers := t.kindsOfMakers(m, items)
	for _, it := range items {
		s := site{
			item:     it,
			name:     it.TextOf("id"),
			said:     t.kind,
			proposed: t.isCandidate(it.row, t.proposed),
			off:      !t.isActive(it.row),
		}
		word := s.take("kind").Text
		said := siteKindOf(phraseOf(t.meaning(word)))
		if makers[word] {
			said = sourceSite
		}
		if said != anySite && (t.kind == anySite || t.kind == nodeSite && t.fixed || t.isMixed()) {
			s.said = said
		}
		if status := t.category(it.row, t.byKey["status"]); isShut(status) {
			s.off, s.proposed = true, false
		} else if t.statusOf(it.row) == unknown {
			t.askAboutStatus(it.row, "write existing, candidate or closed")
		}
		for key := range strings.FieldsSeq("status candidate existing active inactive") {
			s.take(key)
		}
		sites = append(sites, s)
		groups[s.said] = append(groups[s.said], s.name)
	}
	sites = t.joinProducts(sites)
	kinds := map[siteKind]siteKind{}
	for said, group := range groups {
		kinds[said] = t.kindOfGroup(m, said, group)
	}
	for i := range sites {
		sites[i].kind = t.kindOfSite(m, &sites[i], kinds[sites[i].said])
	}
	return sites
}

// kindsOfMakers returns the unknown words for a kind of site, such as "Laundry", that most likely mean a plant: no route
// leads to most of those sites.
func (t *siteTable) kindsOfMakers(m *siteMap, items []item) map[string]bool {
	lead := map[string]int{}
	for _, it := range items {
		word, name := it.TextOf("kind"), it.TextOf("id")
		if word == "" || siteKindOf(phraseOf(t.meaning(word))) != anySite || !m.isEnd(name) {
			continue
		}
		if m.entered[name] {
			lead[word]--
		} else {
			lead[word]++
		}
	}
	makers := map[string]bool{}
	for _, word := range slices.Sorted(maps.Keys(lead)) {
		if lead[word] > 0 && t.hasAmounts() {
			makers[word] = true
			t.assume("goods start at each %q<< (if they only pass through, pass %s)>>",
				word, wording.Offer("“"+word+"” is a depot", "value", word+"=depot"))
		}
	}
	return makers
}

// isMixed reports whether a sheet is named for several kinds of site, as "Plants and DCs" is.
func (t *siteTable) isMixed() bool {
	title := phraseOf(t.sheet.Name)
	return title.has(nodeWords) && title.has(sourceWords+" "+sinkWords)
}

// kindOfGroup holds what some sites are called against their routes. Plants that suppliers feed only
// pass goods on, and depots that nothing feeds are where goods start.
func (t *siteTable) kindOfGroup(m *siteMap, said siteKind, group []string) siteKind {
	group = slices.DeleteFunc(
		slices.Clone(group),
		func(name string) bool { return !m.entered[name] && len(m.next[name]) == 0 },
	)
	switch {
	case t.fixed && said == t.kind || len(group) == 0:
	case said == sourceSite && (m.sourcesDeclared && !t.proposed || m.areFed(group)):
		if !m.sourcesDeclared && t.byKey["demand"] == nil {
			t.assume(
				"%s get their goods from elsewhere, and only pass them on<< (if they are sources, pass %s)>>",
				fault.Some(group),
				asRole(t.sheet.Name, "sources"),
			)
		}
		return nodeSite
	case said == nodeSite && !m.sourcesDeclared && !slices.ContainsFunc(group, func(name string) bool { return m.entered[name] }) && (!t.proposed || m.depotsSupply):
		t.assume(
			"no {route} leads to %s, so goods start there<< (if they do not, pass %s)>>",
			fault.Some(group),
			asRole(t.sheet.Name, "nodes"),
		)
		m.depotsSupply = true
		return sourceSite
	}
	return said
}

func (t *siteTable) kindOfSite(m *siteMap, s *site, group siteKind) siteKind {
	isRoot := !m.entered[s.name] && len(m.next[s.name]) > 0
	isLeaf := m.entered[s.name] && len(m.next[s.name]) == 0
	isGiven := func(key string) bool { return s.Get(key) != nil && s.TextOf(key) != "0" }
	switch {
	case group == sinkSite || group == sourceSite && !isGiven("demand"):
		return group
	case isGiven("demand"), s.Get("volume") != nil && isLeaf && !t.fixed:
		return sinkSite
	case m.sourcesDeclared:
	case isGiven("supply") && s.said != sourceSite && (isRoot || s.said == anySite || t.fixed),
		group == anySite && isRoot && t.hasAmounts():
		return sourceSite
	}
	return nodeSite
}

// readSites adds the sites of a table to the scenario.
func (t *siteTable) readSites(m *siteMap) {
	t.adoptStatus()
	t.settleCandidateColumns(t.proposed)
	t.adoptLabels()
	t.notePlaces()
	sites := t.sites(m)
	var roles []string
	unlimited := map[siteKind]bool{} // the kinds of which some site has no amount from anywhere
	for _, s := range sites {
		role := s.kind.role()
		if s.proposed {
			role = "proposed-sites"
		}
		if !slices.Contains(roles, role) {
			roles = append(roles, role)
		}
		m.addProducts(t, s)
		switch hasAmount := m.add(t, s); {
		case hasAmount:
		case s.said == anySite && m.entered[s.name] && len(m.next[s.name]) == 0:
			unlimited[sinkSite] = true
		case s.said == anySite && !m.entered[s.name] && m.isEnd(s.name) && !m.sourcesDeclared:
			unlimited[sourceSite] = true
		default:
			unlimited[s.kind] = true
		}
	}
	t.stopAtCosts()
	if !m.hasChances && t.kind != sinkSite {
		t.stopAtShares()
	}
	t.stopAtStockAndSpread()
	switch {
	case t.hasAmounts() || len(t.states) > 0:
	case unlimited[sourceSite]:
		t.stopAtNumbers("without it the supply here is unlimited", "supply")
	case unlimited[sinkSite]:
		t.stopAtNumbers("nothing else gives the demand here", "demand")
	case unlimited[nodeSite] && !t.native:
		t.stopAtNumbers("without it the sites here have no limit", "capacity")
	}
	if len(roles) == 1 && isOneOf(roles[0], "sources demand") {
		for _, c := range t.columns {
			if c.key == "volume" || c.key == "capacity" && roles[0] == "sources" && t.byKey["supply"] == nil {
				c.key = strings.Replace(roles[0], "sources", "supply", 1)
			}
		}
	}
	t.conclude(strings.Join(roles, ", "))
}
