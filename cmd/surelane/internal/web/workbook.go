package web

import (
	"bytes"
	"cmp"
	"maps"
	"net/http"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// workbook sends the scenario as the flags have settled it, so that it can be opened again without them.
func (s *server) workbook(w http.ResponseWriter, r *http.Request) error {
	q, err := readQuery(w, r)
	if err != nil {
		return err
	}
	job, err := s.job(q, "convert", false)
	if err != nil {
		return err
	}
	opts := job.Options.Evaluate
	if _, err := evaluate.UsualFlow(job.Scenario, opts); err != nil { // it refuses a plan that cannot be
		return err
	}
	var content bytes.Buffer
	if err := scenario.Write(&content, adopt(job.Scenario, opts.With, opts.Without), "xlsx"); err != nil {
		return err
	}
	attach(w, "scenario.xlsx", content.Bytes())
	return nil
}

// adopt returns a scenario in which some candidates have been carried out, and some routes, sites and
// candidates are gone. A route or site that is gone keeps its row, with no capacity and no cost, since
// events, records and other routes may name it.
func adopt(original *scenario.Scenario, with, without []string) *scenario.Scenario {
	s := *original
	s.Routes = slices.Clone(s.Routes)
	s.Nodes = slices.Clone(s.Nodes)
	s.Line = slices.Clone(s.Line)
	s.Events = slices.Clone(s.Events)
	s.Seasons = slices.Clone(s.Seasons)
	for _, factors := range factorsOf(&s) {
		*factors = maps.Clone(*factors)
	}
	s.RouteDetails = map[string]scenario.Details{}
	s.NodeDetails = map[string]scenario.Details{}
	s.Candidates = nil
	maps.Copy(s.RouteDetails, original.RouteDetails)
	maps.Copy(s.NodeDetails, original.NodeDetails)
	if s.History != nil {
		s.History = new(*s.History)
		s.History.Records = maps.Clone(s.History.Records)
	}
	settled, groups := map[string]bool{}, map[string]bool{} // what the plan has decided on
	shut := scenario.Candidate{
		Route: scenario.Route{
			Carriage: scenario.Carriage{Capacity: scenario.Distribution(scenario.State{Probability: 1})},
		},
	}
	for _, c := range original.Candidates {
		d := s.RouteDetails[c.ID]
		if !slices.Contains(with, c.ID) {
			continue
		}
		target := cmp.Or(c.Replaces, d.Opens, d.Closes)
		settled[target], groups[c.Group] = target != "", c.Group != ""
		d.Opens = ""
		switch {
		case d.Closes != "":
			refit(&s, target, shut, scenario.Details{})
		case target != "":
			refit(&s, target, c, d)
		default:
			s.Routes = append(s.Routes, c.Route)
		}
	}
	for _, id := range without {
		settled[id] = true
		if !slices.ContainsFunc(original.Candidates, func(c scenario.Candidate) bool { return c.ID == id }) {
			refit(&s, id, shut, scenario.Details{})
		}
	}
	for _, c := range original.Candidates {
		d := original.RouteDetails[c.ID]
		if !slices.Contains(with, c.ID) && !settled[c.ID] && !settled[cmp.Or(c.Replaces, d.Opens, d.Closes)] &&
			!groups[c.Group] {
			c.Requires = slices.DeleteFunc(
				slices.Clone(c.Requires),
				func(id string) bool { return slices.Contains(with, id) },
			)
			s.Candidates = append(s.Candidates, c)
		}
	}
	dropOrphans(&s, original)
	return &s
}

// factorsOf returns the places where events and seasons name routes, candidates and nodes.
func factorsOf(s *scenario.Scenario) (all []*map[string]scenario.Amount) {
	for i := range s.Events {
		all = append(all, &s.Events[i].CapacityFactor)
	}
	for i := range s.Seasons {
		all = append(all, &s.Seasons[i].CapacityFactor, &s.Seasons[i].CostFactor)
	}
	return all
}

// refit gives a route, station or node what a candidate has.
func refit(s *scenario.Scenario, id string, c scenario.Candidate, d scenario.Details) {
	for _, factors := range factorsOf(s) {
		if factor, hit := (*factors)[c.ID]; hit {
			(*factors)[id] = factor
		}
	}
	if at := slices.IndexFunc(s.Routes, func(r scenario.Route) bool { return r.ID == id }); at >= 0 {
		s.Routes[at].Carriage, s.RouteDetails[id] = c.Carriage, d
		if s.History != nil {
			delete(s.History.Records, id)
			if record, ok := s.History.Records[c.ID]; ok {
				s.History.Records[id] = record
			}
		}
		return
	}
	if at := slices.IndexFunc(s.Line, func(station scenario.Station) bool { return station.ID == id }); at >= 0 {
		s.Line[at].Capacity, s.Line[at].Yield = c.Capacity, c.Yield
		return
	}
	at := slices.IndexFunc(s.Nodes, func(n scenario.Node) bool { return n.ID == id })
	if at < 0 {
		at = len(s.Nodes)
		s.Nodes = append(s.Nodes, scenario.Node{ID: id})
	}
	d.Location = s.NodeDetails[id].Location
	s.Nodes[at].Carriage, s.NodeDetails[id] = c.Carriage, d
}

// dropOrphans takes away the candidates that require one that is gone, and what events and records say of those.
func dropOrphans(s, original *scenario.Scenario) {
	gone := map[string]bool{}
	for before := -1; before != len(s.Candidates); {
		before = len(s.Candidates)
		for _, c := range original.Candidates {
			offered := slices.ContainsFunc(s.Candidates, func(kept scenario.Candidate) bool { return kept.ID == c.ID })
			built := slices.ContainsFunc(s.Routes, func(r scenario.Route) bool { return r.ID == c.ID })
			gone[c.ID] = !offered && !built
		}
		s.Candidates = slices.DeleteFunc(s.Candidates, func(c scenario.Candidate) bool {
			return slices.ContainsFunc(c.Requires, func(id string) bool { return gone[id] })
		})
	}
	for _, factors := range factorsOf(s) {
		maps.DeleteFunc(*factors, func(id string, _ scenario.Amount) bool { return gone[id] })
	}
	s.Events = slices.DeleteFunc(s.Events, func(e scenario.Event) bool { return len(e.CapacityFactor) == 0 })
	if s.History != nil {
		maps.DeleteFunc(s.History.Records, func(id string, _ scenario.Record) bool { return gone[id] })
	}
}
