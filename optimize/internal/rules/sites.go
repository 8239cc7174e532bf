package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/model"
)

// A site is a node that candidates open or close. A plan holds no candidate route at one that it leaves shut.
type site struct {
	openers []int // the cheapest first; with none, it is open today
	closers []int
}

// findSites notes the sites at the ends of each candidate route.
func (r *Rules) findSites() {
	sites, isRoute := map[string]*site{}, map[string]bool{}
	for _, route := range r.Scenario.Routes {
		isRoute[route.ID] = true
	}
	at := func(node string) *site {
		if sites[node] == nil {
			sites[node] = new(site)
		}
		return sites[node]
	}
	for c, k := range r.Candidates {
		if d := r.Scenario.RouteDetails[k.ID]; d.Opens != "" {
			at(d.Opens).openers = append(at(d.Opens).openers, c)
		} else if d.Closes != "" && !isRoute[d.Closes] {
			at(d.Closes).closers = append(at(d.Closes).closers, c)
		}
	}
	if len(sites) == 0 {
		return
	}
	r.sites = make([][]*site, len(r.Candidates))
	for c, k := range r.Candidates {
		for _, node := range slices.Compact([]string{k.From, k.To}) {
			if s := sites[node]; s != nil {
				slices.SortStableFunc(s.openers, func(a, b int) int { return cmp.Compare(r.Cost[a], r.Cost[b]) })
				r.sites[c] = append(r.sites[c], s)
			}
		}
	}
}

// sitesAt returns the sites at the ends of a candidate.
func (r *Rules) sitesAt(c int) []*site {
	if r.sites == nil {
		return nil
	}
	return r.sites[c]
}

// onlyOpeners returns the candidates that are the only way to open a site at the ends of c.
func (r *Rules) onlyOpeners(c int) (openers []int) {
	for _, s := range r.sitesAt(c) {
		if len(s.openers) == 1 {
			openers = append(openers, s.openers[0])
		}
	}
	return openers
}

func (s *site) shut(has func(c int) bool) bool {
	return slices.ContainsFunc(s.closers, has) || s.openers != nil && !slices.ContainsFunc(s.openers, has)
}

func (r *Rules) stranded(c int, has func(c int) bool) bool {
	return slices.ContainsFunc(r.sitesAt(c), func(s *site) bool { return s.shut(has) })
}

// Strands reports whether a plan holds a route at a site that it leaves shut.
func (r *Rules) Strands(p Plan) bool {
	return r.sites != nil && slices.ContainsFunc(p, func(c int) bool { return r.stranded(c, p.Has) })
}

// unstranded returns the plan less such routes, as far as they are not forced.
func (r *Rules) unstranded(p Plan) Plan {
	if !r.Strands(p) {
		return p
	}
	return r.less(
		p,
		slices.DeleteFunc(slices.Clone(p), func(c int) bool { return r.Forced.Has(c) || !r.stranded(c, p.Has) }),
	)
}

// opening returns some candidates with the cheapest way to open each site at which they would be stranded beside
// a plan. It takes no way that they or the forced candidates exclude.
func (r *Rules) opening(p, more Plan) Plan {
	for _, c := range more {
		for _, s := range r.sitesAt(c) {
			if slices.ContainsFunc(s.openers, func(o int) bool { return p.Has(o) || more.Has(o) }) {
				continue
			}
			usable := func(o int) bool { return Plan(r.Free).Has(o) && !r.Clashes(Union(more, r.Needs[o])) }
			if i := slices.IndexFunc(s.openers, usable); i >= 0 {
				more = Union(more, r.Needs[s.openers[i]])
			}
		}
	}
	return more
}

// named returns the candidate that --with names: by its id, or by the site that it alone opens.
func (r *Rules) named(id string, index map[string]int) (int, error) {
	if c, ok := index[id]; ok {
		return c, nil
	}
	var openers Plan
	for c, k := range r.Candidates {
		if id != "" && r.Scenario.RouteDetails[k.ID].Opens == id {
			openers = append(openers, c)
		}
	}
	switch len(openers) {
	case 0:
		return 0, model.Refusal("{--with}: there is no candidate %q (check the id against the file)", id)
	case 1:
		return openers[0], nil
	}
	return 0, model.Refusal(
		"{--with}: several candidates open %s (name one of %s)",
		id,
		strings.Join(r.IDs(openers), ", "),
	)
}

// HasSites reports whether any candidate opens or closes a node.
func (r *Rules) HasSites() bool { return r.sites != nil }
