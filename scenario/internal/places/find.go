package places

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/globe"
)

// A Site is one to be placed.
type Site struct {
	// Descriptions are the ways in which it is named, the surest first: each a list such as "Toledo", "OH".
	Descriptions [][]string
	Neighbours   []int        // the sites that routes join it to
	Known        *globe.Point // if it has its place already

	// Find sets these. Found is nil if nothing or several places fit.
	Found   *Place
	Matches []Place // the largest first
	isSure  bool    // more than a bare name speaks for them
}

const (
	// A bare name stands for a town that is dominance times as large as the next of that name, and has wellKnown
	// thousands of inhabitants.
	dominance, wellKnown = 10, 100
	// Otherwise it stands for the one within nearby km of the site's neighbours, if the next is twice as far.
	nearby = 1000
	// samePlace is the distance in km within which two matches are no alternatives.
	samePlace = 30
)

// Find places the sites that it can.
func Find(sites []Site) {
	g := atlas()
	for i := range sites {
		if s := &sites[i]; s.Known == nil {
			s.match(g)
		}
	}
	for isChanged := true; isChanged; {
		isChanged = false
		for i := range sites {
			if s := &sites[i]; s.Found == nil && len(s.Matches) > 0 {
				s.settleByNeighbours(sites)
				isChanged = isChanged || s.Found != nil
			}
		}
	}
}

func (s *Site) match(g *gazetteer) {
	for _, parts := range s.Descriptions {
		if s.Matches, s.isSure = g.matches(parts); len(s.Matches) > 0 {
			break
		}
	}
	if len(s.Matches) == 0 {
		return
	}
	slices.SortStableFunc(s.Matches, func(a, b Place) int { return cmp.Compare(b.thousands, a.thousands) })
	first := s.Matches[0]
	others := slices.DeleteFunc(s.Matches[1:], func(p Place) bool { return first.Distance(p.Point) < samePlace })
	s.Matches = s.Matches[:1+len(others)]
	standsOut := len(others) == 0 || first.thousands >= dominance*others[0].thousands
	if standsOut && (s.isSure || first.thousands >= wellKnown) {
		s.Found = &first
	}
}

func (s *Site) point() *globe.Point {
	if s.Found != nil {
		return &s.Found.Point
	}
	return s.Known
}

func (s *Site) settleByNeighbours(all []Site) {
	nearest, second, best := math.Inf(1), math.Inf(1), 0
	for i, match := range s.Matches {
		distance := math.Inf(1)
		for _, n := range s.Neighbours {
			if p := all[n].point(); p != nil {
				distance = min(distance, p.Distance(match.Point))
			}
		}
		if match.thousands*dominance < s.Matches[0].thousands && distance > nearby/4 { // a village must be close
			continue
		}
		if distance < nearest {
			nearest, second, best = distance, nearest, i
		} else {
			second = min(second, distance)
		}
	}
	if nearest < nearby && second > 2*nearest {
		s.Found = &s.Matches[best]
	}
}

var provinces = strings.Fields("AB BC MB NB NL NS NT NU ON PE QC SK YT") // of Canada

// siteWords may stand beside the name of a town.
var siteWords = strings.Fields("plant factory mill dc rdc depot warehouse hub store port terminal " +
	"werk lager planta cedis almacen usine entrepot")

// matches returns the places that fit a description, and whether a code, a state or a country confirms them.
func (g *gazetteer) matches(parts []string) (found []Place, isSure bool) {
	var regions []string
	for i, part := range parts {
		for word := range strings.FieldsSeq(part) {
			zip, _, _ := strings.Cut(word, "-")
			if place, isCode := g.codes[zip]; isCode && g.isCodeOf(place, parts) {
				return []Place{place}, true
			}
		}
		if i > 0 {
			regions = append(regions, key(strings.TrimRight(part, " 0123456789-")))
		}
	}
	if country := g.countries[key(strings.Join(parts, " "))]; country != "" && len(parts[0]) > 2 &&
		g.states[key(parts[0])] == "" {
		return []Place{g.largestTown[country]}, true
	}
	found = g.townsCalled(parts[0])
	if words := strings.Fields(parts[0]); found == nil && len(words) > 1 && g.states[key(words[len(words)-1])] != "" {
		found = g.townsCalled(strings.Join(words[:len(words)-1], " ")) // "Toledo OH"
		regions = append(regions, key(words[len(words)-1]))
	}
	for _, region := range regions {
		state, country := g.states[region], g.countries[region]
		if state+country == "" && !slices.Contains(provinces, strings.ToUpper(region)) {
			continue
		}
		within := slices.DeleteFunc(slices.Clone(found), func(p Place) bool {
			isCanadian := p.Country == "CA" && slices.Contains(provinces, strings.ToUpper(region))
			return (p.State != state || state == "") && p.Country != country && !isCanadian
		})
		inState := slices.DeleteFunc(
			slices.Clone(within),
			func(p Place) bool { return p.State != state || state == "" },
		)
		found, isSure = within, true
		if len(inState) > 0 { // "Ontario, CA" is not in Canada
			found = inState
		}
	}
	return found, isSure
}

// isCodeOf reports whether a code is meant as one. Five digits are a ZIP code only beside a US state or country, or
// alone, since other countries have such codes too.
func (g *gazetteer) isCodeOf(code Place, parts []string) bool {
	if code.Name[0] > '9' {
		return len(g.towns[key(code.Name)]) == 0 // "CHILE" and "PARIS" are no ports
	}
	return len(parts) == 1 && strings.HasPrefix(parts[0], code.Name) && len(strings.Fields(parts[0])) == 1 ||
		slices.ContainsFunc(parts, func(part string) bool {
			region := key(strings.TrimRight(part, " 0123456789-"))
			return g.states[region] != "" && g.countries[region] != "DE" || g.countries[region] == "US"
		})
}

func (g *gazetteer) townsCalled(name string) []Place {
	if key(name) == "" {
		return nil
	}
	if towns := g.towns[key(name)]; towns != nil {
		return slices.Clone(towns)
	}
	isInitials := func(word string) bool { return word == strings.ToUpper(word) && name != strings.ToUpper(name) }
	words := slices.DeleteFunc(
		strings.Fields(name),
		func(word string) bool {
			return slices.Contains(siteWords, key(word)) || isInitials(word) && len(word) > 2
		},
	)
	if len(words) == 0 {
		return nil
	}
	short := strings.Join(words, " ")
	if towns := g.towns[key(short)]; towns != nil {
		return slices.Clone(towns)
	}
	return slices.Concat(g.towns[key("Ciudad "+short)], g.towns[key(short+" City")])
}
