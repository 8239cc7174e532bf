package results

import (
	"bytes"
	"slices"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/netmap"
	"github.com/surelane/surelane/scenario"
)

// mostFlowRoutes is the largest network whose usual flow is worked out for the sake of a picture.
const mostFlowRoutes = 5000

// network returns the scenario's network with the page's marks, and with its usual volumes unless those have the mean ones.
func (p *page) network() *netmap.Network {
	s, marks := p.scenario, p.marks
	without := slices.DeleteFunc(
		slices.Clone(p.without),
		func(id string) bool { return slices.Contains(marks.Added, id) },
	)
	for _, id := range without {
		if !slices.Contains(marks.Removed, id) &&
			!slices.ContainsFunc(s.Candidates, func(c scenario.Candidate) bool { return c.ID == id }) {
			marks.Removed = append(slices.Clip(marks.Removed), id)
		}
	}
	if marks.Volumes == nil && len(s.Routes)+len(marks.Added) <= mostFlowRoutes {
		// If this fails, all lanes are drawn equally wide.
		marks.Volumes, _ = evaluate.UsualFlow(s, evaluate.Options{With: marks.Added, Without: without})
	}
	return netmap.New(s, "The network: "+p.Title, marks)
}

func (p *page) writeGeoJSON(out *bytes.Buffer) error {
	network := p.network()
	if !network.Located() {
		return refuse(
			"GeoJSON needs coordinates, and no node has any (give the nodes a latitude and a longitude, or write .svg, .png or .dot)",
		)
	}
	text, err := network.GeoJSON()
	out.Write(text)
	return err
}

// markRisk notes how often a sink falls short, for the colours of the network.
func (p *page) markRisk(sink string, r evaluate.Result) {
	if r.Lower <= 0 && r.Upper >= 1 {
		return
	}
	if p.marks.Risks == nil {
		p.marks.Risks = map[string]float64{}
	}
	p.marks.Risks[sink] = r.Unreliability
}
