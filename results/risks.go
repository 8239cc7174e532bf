package results

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/results/internal/document"
)

// hasRisks reports whether any of the results was asked for at a risk.
func hasRisks(results []evaluate.Result) bool {
	return slices.ContainsFunc(results, func(r evaluate.Result) bool { return r.Risk != nil })
}

func riskCell(r evaluate.Result) document.Cell {
	if r.Risk == nil {
		return document.Cell{}
	}
	return document.Amount(*r.Risk)
}

// appendRisks gives programs the risk of each row's result, if any has one. People have it beside the demand.
func appendRisks(t *document.Table, results []evaluate.Result) {
	if hasRisks(results) {
		t.Columns = append(t.Columns, document.Column{Key: "risk", Title: "Risk (%)", Type: document.Number, For: document.Programs})
		for i, r := range results {
			t.Rows[i].Cells = append(t.Rows[i].Cells, riskCell(r))
		}
	}
}

// What the levels of a table differ in.
const (
	inDemand = "demand"
	inRisk   = "risk"
	inBoth   = "demand and risk"
)

func varying(levels []evaluate.Result) string {
	switch {
	case !slices.ContainsFunc(levels, func(r evaluate.Result) bool { return riskCell(r).Digits != riskCell(levels[0]).Digits }):
		return inDemand
	case !slices.ContainsFunc(levels, func(r evaluate.Result) bool { return r.Demand != levels[0].Demand }):
		return inRisk
	}
	return inBoth
}

// againstLevels turns a chart against demand into one against whatever the levels differ in. With both, each risk gets its own lines.
func againstLevels(c *document.Chart, levels []evaluate.Result) *document.Chart {
	switch varying(levels) {
	case inRisk:
		c.X, c.Title = "risk", strings.Replace(c.Title, inDemand, inRisk, 1)
	case inBoth:
		c.By = "at_risk"
	}
	return c
}

func (s study) baselines() []evaluate.Result {
	baselines := make([]evaluate.Result, len(s.Levels))
	for i := range s.Levels {
		baselines[i] = s.baseline(i)
	}
	return baselines
}

// about returns a text about demands as it reads for whatever the levels differ in.
func (s study) about(text string) string {
	switch varying(s.baselines()) {
	case inRisk:
		return strings.NewReplacer("demand", "risk", "Demand", "Risk").Replace(text)
	case inBoth:
		return strings.NewReplacer("demands", "demands and risks", "as demand goes", "on going", "with demand", "with demand or risk", "demand", "level", "Demand levels", "Levels").Replace(text)
	}
	return text
}

// level returns "7 TEU", "200% risk" or both.
func (s study) level(p *page, i int) string {
	switch r := s.baseline(i); {
	case r.Risk == nil:
		return p.level(r)
	case varying(s.baselines()) == inRisk:
		return r.Risk.String() + "% risk"
	default:
		return p.level(r) + " and " + r.Risk.String() + "% risk"
	}
}
