package web

import (
	"bytes"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/scenario"
)

// start tells the page what there is to open.
func (s *server) start(w http.ResponseWriter, _ *http.Request) error {
	type example struct {
		Name    string `json:"name"`
		Summary string `json:"summary"`
	}
	var body struct {
		Version  string    `json:"surelane_version"`
		File     string    `json:"file,omitempty"`
		Examples []example `json:"examples"`
	}
	body.Version = s.Version
	if s.File != nil {
		body.File = s.File.Name
	}
	for _, e := range scenario.Examples() {
		body.Examples = append(body.Examples, example(e))
	}
	reply(w, http.StatusOK, body)
	return nil
}

// example sends a bundled scenario, such as lcd.xlsx, as a template to start from.
func (s *server) example(w http.ResponseWriter, r *http.Request) error {
	file := r.PathValue("file")
	extension := path.Ext(file)
	example, err := scenario.Load("example:"+strings.TrimSuffix(file, extension), scenario.Options{})
	if err != nil {
		return err
	}
	var content bytes.Buffer
	if err := scenario.Write(&content, example, strings.TrimPrefix(extension, ".")); err != nil {
		return err
	}
	attach(w, file, content.Bytes())
	return nil
}

// A description is what the page needs in order to ask about a scenario.
type description struct {
	Name  string   `json:"name"`
	Note  string   `json:"note"`
	Unit  string   `json:"unit"`
	Nodes []string `json:"nodes"`
	// Sources, Sinks and Demand are the file's own, and may be missing.
	Sources []string         `json:"sources"`
	Sinks   []string         `json:"sinks"`
	Demand  *scenario.Amount `json:"demand"`
	// InPercent says that another demand can only be a percentage of the file's.
	InPercent  bool             `json:"in_percent"`
	Complete   bool             `json:"complete"`
	Candidates []item           `json:"candidates"`
	Warnings   []request.Notice `json:"warnings"`

	Existing []item          `json:"existing"`
	Supply   scenario.Amount `json:"supply"`
	Period   scenario.Period `json:"period"`
	Currency string          `json:"currency"`
	Years    int             `json:"years"`
	// DiscountRate is for each year, from 0 to 1.
	DiscountRate float64 `json:"discount_rate"`
	// Priced says that there is a shortage cost, and so a total cost.
	Priced bool `json:"priced"`
	// Periods counts those of the history.
	Periods int `json:"periods"`
	// Spot says that there is a spot market, and MayBeLate that some route has an on-time share.
	Spot      bool            `json:"spot"`
	MayBeLate bool            `json:"may_be_late"`
	Yearly    *request.Yearly `json:"yearly,omitempty"`
}

func (s *server) describe(w http.ResponseWriter, r *http.Request) error {
	q, err := readQuery(w, r)
	if err != nil {
		return err
	}
	job, err := s.job(q, "validate", true)
	if err != nil {
		return err
	}
	n := job.Scenario
	d := description{
		Name: n.Name, Note: n.Note, Unit: n.Unit, Complete: n.Validate() == nil, InPercent: len(n.Sinks) > 1 || len(n.Commodities) > 1,
		Sources: nodesOf(n.Sources), Sinks: append(nodesOf(n.Sinks), n.Sink), Warnings: request.Notices(job.Warnings),
		Period: n.Period, Currency: n.Currency, Years: max(1, n.Years), DiscountRate: n.DiscountRate,
		Priced: len(n.Line) == 0 && n.HasShortageCost(),
	}
	if len(n.Demand)+len(n.Sinks)+len(n.Commodities) > 0 {
		d.Demand = new(n.TotalDemand())
	}
	for _, c := range n.Commodities {
		d.Sources, d.Sinks = append(
			append(d.Sources, c.Source),
			nodesOf(c.Sources)...), append(
			append(d.Sinks, c.Sink),
			nodesOf(c.Sinks)...)
	}
	for _, route := range n.Routes {
		d.Nodes = append(d.Nodes, route.From, route.To)
	}
	for _, c := range n.Candidates {
		d.Nodes = append(d.Nodes, c.From, c.To)
	}
	d.Nodes, d.Sources, d.Sinks = distinct(d.Nodes), distinct(d.Sources), distinct(d.Sinks)
	d.inventory(n)
	for _, details := range n.RouteDetails {
		d.Spot = d.Spot || details.IsSpot()
		d.MayBeLate = d.MayBeLate || details.OnTime != nil
	}
	d.Yearly = job.Yearly(r.Context())
	if n.History != nil {
		d.Periods = len(n.History.Periods)
	}
	reply(w, http.StatusOK, d)
	return nil
}

func nodesOf(terminals []scenario.Terminal) []string {
	var nodes []string
	for _, t := range terminals {
		nodes = append(nodes, t.Node)
	}
	return nodes
}

// distinct returns the names in order, each once and none empty, in a list that is never nil.
func distinct(names []string) []string {
	names = append(names, "")
	slices.Sort(names)
	return slices.Compact(names)[1:]
}
