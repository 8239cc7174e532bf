package scenario

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/globe"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/places"
)

// A Placement says where a node was found to be.
type Placement struct {
	Node  string `json:"node"`
	Place string `json:"place"`
}

// locate gives coordinates to the nodes of a valid scenario that lack them. The hints are what the tables say of each,
// such as its city. If most names are no places, then neither are the rest, and none is placed.
func (d *decoder) locate(s *Scenario, hints map[string][]string) (found []Placement) {
	nodes, sites := d.sitesOf(s, hints)
	wanted := 0
	for _, site := range sites {
		if site.Known == nil {
			wanted++
		}
	}
	if wanted == 0 {
		return nil
	}
	places.Find(sites)
	var unknown []string
	for i, site := range sites {
		if site.Found != nil {
			found = append(found, Placement{nodes[i], site.Found.String()})
		} else if site.Known == nil {
			unknown = append(unknown, nodes[i])
		}
	}
	if 2*len(found) < wanted && wanted == len(sites) {
		if !d.opts.Strict { // the page always tries
			d.log.Remarkf(
				fault.Place{},
				"no {node} is placed, since most names are not those of known places: %s",
				fault.Some(unknown),
			)
		}
		return nil
	}
	listed := map[string]bool{}
	for _, n := range s.Nodes {
		listed[n.ID] = true
	}
	for i, site := range sites {
		if site.Found == nil {
			continue
		}
		details := s.NodeDetails[nodes[i]]
		details.Location = new(Location(site.Found.Point))
		put(&s.NodeDetails, nodes[i], details)
		if !listed[nodes[i]] {
			s.Nodes = append(s.Nodes, Node{ID: nodes[i]})
		}
	}
	d.warnOfUnplaced(nodes, sites)
	return found
}

func (d *decoder) sitesOf(s *Scenario, hints map[string][]string) (nodes []string, sites []places.Site) {
	index := map[string]int{}
	add := func(node string) int {
		if i, isKnown := index[node]; isKnown {
			return i
		}
		details, site := s.NodeDetails[node], places.Site{}
		if details.Location != nil {
			site.Known = new(globe.Point(*details.Location))
		}
		parts := func(name string) []string { return strings.Split(name, ",") }
		if said := d.opts.Places[node]; said != "" {
			site.Descriptions = [][]string{parts(said)}
		} else if hint := hints[node]; hint != nil {
			site.Descriptions = [][]string{hint, append(parts(node), hint...), append(parts(details.Label), hint...)}
		} else {
			site.Descriptions = [][]string{parts(node), parts(details.Label)}
		}
		index[node] = len(nodes)
		nodes, sites = append(nodes, node), append(sites, site)
		return index[node]
	}
	for i := range len(s.Routes) + len(s.Candidates) {
		if r := s.routeAt(i); r.From != "" {
			from, to := add(r.From), add(r.To)
			sites[from].Neighbours = append(sites[from].Neighbours, to)
			sites[to].Neighbours = append(sites[to].Neighbours, from)
		}
	}
	return nodes, sites
}

// warnOfUnplaced asks about each name that fits several places, and lists those that fit none.
func (d *decoder) warnOfUnplaced(nodes []string, sites []places.Site) {
	const mostAsked, mostOffered = 5, 3
	var unknown []string
	asked := 0
	for i, site := range sites {
		if site.Found != nil || site.Known != nil {
			continue
		}
		if len(site.Matches) == 0 || asked == mostAsked {
			unknown = append(unknown, nodes[i])
			continue
		}
		var offers []wording.Message
		for _, place := range site.Matches[:min(len(site.Matches), mostOffered)] {
			offers = append(offers, wording.Offer("It is "+place.String(), "place", nodes[i]+"="+place.String()))
		}
		d.log.Remarkf(
			fault.Place{},
			"it is not certain where %s is, so it is not placed<< (pass %s)>>",
			nodes[i],
			wording.AnyOf(offers),
		)
		asked++
	}
	if unknown != nil {
		d.log.Remarkf(
			fault.Place{},
			"no place was found for %s (give a latitude and a longitude<<, or a town with {--place}>>)",
			fault.Some(slices.Clip(unknown)),
		)
	}
}
