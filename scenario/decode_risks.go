package scenario

import (
	"maps"
	"slices"
)

// hitThroughRoutes makes some events that cut the capacity of an unlimited node cut that of its routes: those that lead
// to it or, for a node that none leads to, those that leave it. A risk register means that by "the port loses 80%".
func (s *Scenario) hitThroughRoutes(events []string) {
	if len(events) == 0 {
		return
	}
	isLimited := map[string]bool{}
	for _, n := range s.Nodes {
		isLimited[n.ID] = slices.ContainsFunc(n.Capacity.States(), func(state State) bool {
			return !state.Amount.IsUnlimited() && !state.Amount.IsZero()
		})
	}
	into, outOf := map[string][]string{}, map[string][]string{}
	for i := range len(s.Routes) + len(s.Candidates) {
		if r := s.routeAt(i); r.From != "" && (i < len(s.Routes) || s.Candidates[i-len(s.Routes)].Replaces == "") {
			into[r.To], outOf[r.From] = append(into[r.To], r.ID), append(outOf[r.From], r.ID)
		}
	}
	for _, e := range s.Events {
		if !slices.Contains(events, e.ID) {
			continue
		}
		for _, node := range slices.Sorted(maps.Keys(e.CapacityFactor)) {
			factor, routes := e.CapacityFactor[node], into[node]
			if routes == nil {
				routes = outOf[node]
			}
			if factor.IsZero() || isLimited[node] || routes == nil {
				continue
			}
			delete(e.CapacityFactor, node)
			for _, id := range routes {
				e.CapacityFactor[id] = factor
			}
		}
	}
}
