package scenario

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/surelane/surelane/scenario/internal/names"
)

// awkward are names that some format could take for something else.
var awkward = []string{
	"NO", "NA", "null", "~", "010", "1", "1.0", "1e3", "1,500", "true", "-", "--", "---", "–", "=1+1", "+49", "@home", "'=x", "'", `="1"`, `"`, `a "b"`,
	"a, b", "a;b", "a|b", "a: b", "# a", "#N/A", "<<", "*a", "[a]", "(a)", "{", `\`, "_x0041_", "50%", "Total", "sum", "from", "to", "id", "Source", "Sink",
	"unlimited", "routes:", "new", "candidate", "P(0)", "Köln", "東京", "🚢", "a\x1bb",
}

// A drawer makes random valid scenarios, in the form that Read gives them.
type drawer struct {
	t         *rapid.T
	used      map[string]bool
	units     []string
	printable bool // no control characters, which a workbook cannot hold
}

func (d *drawer) below(n int) int { return rapid.IntRange(0, n-1).Draw(d.t, "choice") }
func (d *drawer) flip() bool      { return rapid.Bool().Draw(d.t, "flip") }

func (d *drawer) text() string {
	return strings.Map(func(r rune) rune {
		if r == 0 || d.printable && (r < ' ' && r != '\n' || r == 0xfffe || r == 0xffff) {
			return -1
		}
		return r
	}, rapid.OneOf(rapid.SampledFrom(awkward), rapid.StringN(1, 6, -1)).Draw(d.t, "text"))
}

func (d *drawer) name() string {
	name := names.Clean(d.text())
	for name == "" || d.used[name] {
		name = names.Clean(name + "x")
	}
	d.used[name] = true
	return name
}

func (d *drawer) amount() Amount {
	return shortest(
		rapid.OneOf(rapid.Int64Range(1, 9), rapid.Int64Range(1000, 9999), rapid.Int64Range(1, 1e17)).
			Draw(d.t, "digits"),
		d.below(4)*3,
	)
}

func (d *drawer) share() Amount { return shortest(int64(1+d.below(1000)), 3) }

func (d *drawer) states(amount func() Amount) []State {
	var states []State
	for range 1 + d.below(4)*d.below(4) {
		states = append(states, State{amount(), float64(1 + d.below(1000))})
	}
	return tidy(states)
}

func (d *drawer) joint() Capacity {
	var states []JointState
	for _, s := range d.states(d.amount) {
		units := map[string]Amount{}
		for _, id := range d.units {
			units[id] = Whole(int64(d.below(4)))
		}
		states = append(states, JointState{units, s.Probability})
	}
	return Joint(states...)
}

func (d *drawer) rate() Rate {
	if d.flip() || d.units == nil {
		return Rate{All: new(d.amount())}
	}
	r := Rate{Each: map[string]Amount{}}
	for _, id := range d.units {
		r.Each[id] = d.amount()
	}
	return r
}

// carriage changes some of what base has.
func (d *drawer) carriage(c Carriage) Carriage {
	switch kind := d.below(4); {
	case kind == 0:
		c.Capacity = Fleet(1, Unlimited(), 1)
	case kind == 1:
		c.Capacity = Fleet(1+d.below(3), d.amount(), rapid.Float64Range(0, 1).Draw(d.t, "availability"))
	case kind == 2 && d.units != nil:
		c.Capacity = d.joint()
	default:
		c.Capacity = Distribution(d.states(d.amount)...)
	}
	if !c.Weight.given() && d.flip() {
		c.Weight, c.UnitCost = d.rate(), d.rate()
	}
	c.ErrorRate = (Amount{})
	if d.flip() {
		c.ErrorRate = d.share()
	}
	return c
}

// lanes draws what a lane table holds.
func (d *drawer) lanes(s *Scenario) (nodes []string) {
	nodes = []string{d.name(), d.name(), d.name(), d.name()}
	route := func(from, to int) Route {
		return Route{d.name(), nodes[from], nodes[to], d.flip(), d.carriage(Carriage{})}
	}
	s.Routes = []Route{route(0, 1), route(2, 3)}
	for range d.below(4) {
		s.Routes = append(s.Routes, route(d.below(4), d.below(4)))
	}
	for i := range d.below(4) {
		c := Candidate{Route: route(d.below(4), d.below(4)), BuildCost: d.amount()}
		if old := s.Routes[d.below(2)]; d.flip() {
			c.Replaces, c.Carriage = old.ID, d.carriage(old.Carriage)
		}
		if i > 0 && d.flip() {
			c.Group = d.name()
			c.Requires = []string{s.Candidates[0].ID, c.ID}
		}
		s.Candidates = append(s.Candidates, c)
	}
	return nodes
}

func (d *drawer) scenario() *Scenario {
	s := &Scenario{Name: d.text(), Note: d.text()}
	whole := func() Amount { return Whole(int64(d.below(5000))) }
	if d.below(6) == 0 {
		d.units = []string{"perfect", "defective"}
		first := Station{d.name(), d.share(), "", d.joint()}
		s.Demand, s.Line = d.states(whole), []Station{first, {d.name(), d.share(), first.ID, d.joint()}}
		s.Candidates = []Candidate{
			{Route: Route{ID: d.name(), Carriage: Carriage{Capacity: d.joint()}}, Replaces: first.ID, Yield: d.share()},
		}
		return s
	}
	for range d.below(3) {
		d.units = append(d.units, d.name())
	}
	nodes := d.lanes(s)
	s.Sources = []Terminal{{nodes[0], Unlimited()}, {nodes[2], d.amount()}}[d.below(2):][:1]
	if d.flip() {
		s.Sources = []Terminal{{nodes[2], d.amount()}, {nodes[0], Unlimited()}}
	}
	sinks := func() []Terminal { return []Terminal{{nodes[3], whole()}, {nodes[1], whole()}} }
	switch {
	case d.units != nil:
		s.Sink, s.Commodities = nodes[1], []Commodity{{ID: d.units[0], Demand: whole()}}
		for _, id := range d.units[1:] {
			s.Commodities = append(s.Commodities, Commodity{ID: id, Source: nodes[2], Sinks: sinks()})
		}
	case d.flip():
		s.Sinks = sinks()
	default:
		s.Sink, s.Demand = nodes[1], d.states(whole)
	}
	if d.flip() {
		s.Limits = Limits{new(d.amount()), new(d.share())}
	}
	if d.flip() {
		s.Nodes = []Node{{nodes[0], true, Carriage{}}, {nodes[1], false, d.carriage(Carriage{})}}
		s.Candidates = append(
			s.Candidates,
			Candidate{Route: Route{ID: d.name(), Carriage: d.carriage(s.Nodes[1].Carriage)}, Replaces: nodes[1]},
		)
	}
	for range d.below(3) {
		s.Events = append(
			s.Events,
			Event{d.name(), d.share().Float(), map[string]Amount{nodes[d.below(4)]: {}, s.Routes[0].ID: d.amount()}},
		)
	}
	d.serviceAndMoney(s, nodes)
	return s
}

// serviceAndMoney draws the details, the random demands, and the candidates that open and close.
func (d *drawer) serviceAndMoney(s *Scenario, nodes []string) {
	some := func() Amount { return []Amount{{}, d.amount()}[d.below(2)] }
	if d.flip() {
		s.Period, s.Currency, s.Years, s.DiscountRate = Week, d.name(), d.below(9), d.share().Float()
		s.ShortageCost = Rate{All: new(some())}
	} else if d.flip() {
		s.LeadTime = new(some())
		s.ShortageCost.Each = map[string]Amount{}
		for _, sink := range s.sinkNames() {
			s.ShortageCost.Each[sink] = some()
		}
	}
	details := func(isNode bool) Details {
		if !isNode {
			return Details{
				FixedCost:    some(),
				TransitTime:  some(),
				OutageLength: some(),
				Carrier:      d.name(),
				Mode:         d.name(),
			}
		} else if s.wholeUnits() {
			return Details{FixedCost: some()}
		}
		return Details{Stock: some(), OutageLength: some()}
	}
	for i := range len(s.Routes) + len(s.Candidates) {
		r := s.routeAt(i)
		k := details(r.From == "")
		if i >= len(s.Routes) && r.From != "" && d.flip() {
			k.Follows = s.Routes[0].ID
		}
		put(&s.RouteDetails, r.ID, k)
		if r.Capacity.vehicles == 1 && r.Capacity.each.Cmp(Whole(9999)) < 0 && d.flip() {
			r.Capacity.vehicleSize = Whole(26)
		}
	}
	for _, n := range s.Nodes {
		k := details(true)
		k.Location = &Location{rapid.Float64Range(-90, 90).Draw(d.t, "latitude"), -75.125}
		put(&s.NodeDetails, n.ID, k)
	}
	for _, e := range s.Events {
		put(&s.EventLengths, e.ID, some())
	}
	if d.flip() {
		opener := Route{ID: d.name(), Carriage: d.carriage(Carriage{})}
		closer := Route{ID: d.name()}
		site := details(true)
		site.Opens = nodes[2]
		s.Candidates = append(s.Candidates, Candidate{Route: opener, BuildCost: d.amount()}, Candidate{Route: closer})
		put(&s.RouteDetails, opener.ID, site)
		put(&s.RouteDetails, closer.ID, Details{Closes: s.Routes[1].ID})
	}
	if len(s.Sinks) > 0 && d.flip() {
		s.RandomDemands = map[string]RandomDemand{
			s.Sinks[0].Node: {Mean: d.amount(), SD: Whole(40)},
			s.Sinks[1].Node: {States: []State{{Whole(0), 0.25}, {Whole(int64(1 + d.below(99))), 0.75}}},
		}
		for i, t := range s.Sinks {
			s.Sinks[i].Amount = s.RandomDemands[t.Node].nominal()
		}
	}
}

func TestRoundTrips(t *testing.T) {
	for _, format := range []string{"yaml", "json", "xlsx", "csv"} {
		t.Run(format, rapid.MakeCheck(func(t *rapid.T) {
			d := drawer{t: t, used: map[string]bool{}, printable: format == "xlsx"}
			s := &Scenario{}
			if format == "csv" {
				d.lanes(s)
			} else {
				s = d.scenario()
			}
			back, _ := mustRead(t, written(t, s, format), Options{Partial: format == "csv"})
			if !reflect.DeepEqual(back, s) {
				t.Fatalf("wrote\n%sread\n%s", written(t, s, "json"), written(t, back, "json"))
			}
		}))
	}
}

// networkAs writes plain numbered routes in a format that Write does not have.
func networkAs(format string, routes []Route) string {
	parts := map[string][3]string{
		"tntp":   {"<NUMBER OF LINKS> %d\n<END OF METADATA>\n~\tinit_node\tterm_node\tcapacity\t;\n", "\t%s\t%s\t%v\t;\n"},
		"dimacs": {"p max 9 %d\n", "a %s %s %v\n"},
		"graphml": {`<graphml><key id="capacity" for="edge"/><graph edgedefault="directed"><!-- %d -->`,
			`<edge source="%s" target="%s"><data key="capacity">%v</data></edge>` + "\n", "</graph></graphml>"},
	}[format]
	var b strings.Builder
	fmt.Fprintf(&b, parts[0], len(routes))
	for _, r := range routes {
		states := r.Capacity.States()
		fmt.Fprintf(&b, parts[1], r.From, r.To, states[len(states)-1].Amount)
	}
	return b.String() + parts[2]
}

func TestRoundTripsOfNetworkFormats(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, s := drawer{t: t}, &Scenario{}
		for range 1 + d.below(8) {
			s.Routes = append(
				s.Routes,
				Route{
					From:     fmt.Sprint(1 + d.below(9)),
					To:       fmt.Sprint(1 + d.below(9)),
					Carriage: Carriage{Capacity: Fleet(1, d.amount(), 1)},
				},
			)
		}
		s.makeUpIDs()
		for _, format := range []string{"tntp", "dimacs", "graphml"} {
			back, _ := mustRead(t, networkAs(format, s.Routes), Options{Partial: true})
			if !reflect.DeepEqual(back, s) {
				t.Fatalf("%s: wrote\n%sread\n%s", format, written(t, s, "json"), written(t, back, "json"))
			}
		}
	})
}

func TestLaneTableHoldsNoFormulas(t *testing.T) {
	s, _ := mustRead(t, `routes: [{id: "@a", from: "=1+1", to: "-2", capacity: 1}]`, Options{Partial: true})
	got := written(t, s, "csv")
	want := "id,from,to,capacity,availability\n'@a,'=1+1,'-2,1,1\n"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWriteSpellsOutWhatOnlyGoCanSay(t *testing.T) {
	s, _ := mustRead(
		t,
		"commodities: [{id: a, demand: 1}, {id: b, demand: 1}]\nroutes: [{id: r, from: s, to: t, capacity: 1}]",
		Options{Partial: true},
	)
	s.Routes[0].Carriage = Carriage{Weight: Rate{All: new(Whole(2)), Each: map[string]Amount{"b": Whole(3)}}}
	s.Candidates = []Candidate{{Replaces: "r", Route: Route{ID: "u", From: "s", To: "t",
		Carriage: Carriage{
			Capacity: Distribution(State{Whole(2), 0.25}, State{Whole(0), 0.5}, State{Whole(2), 0.25}),
		}}}}
	back, _ := mustRead(t, written(t, s, "yaml"), Options{Partial: true})
	for i := range 2 {
		got, want := back.routeAt(i), s.routeAt(i)
		if !slices.Equal(got.Capacity.States(), want.Capacity.States()) ||
			got.Weight.For("a", Whole(1)) != want.Weight.For("a", Whole(1)) ||
			got.Weight.For("b", Whole(1)) != want.Weight.For("b", Whole(1)) {
			t.Errorf("%s changes:\n%s", want.ID, written(t, back, "yaml"))
		}
	}
}

func TestWriteRefusals(t *testing.T) {
	s, _ := Load("example:events", Options{})
	s.Note = strings.Repeat("long ", 9000)
	for format, want := range map[string]string{"csv": "lose the events", "pdf": "choose yaml", "xlsx": "longer than a cell"} {
		var b strings.Builder
		err := Write(&b, s, format)
		if !errors.As(err, new(Faults)) || !strings.Contains(err.Error(), want) || b.Len() > 0 {
			t.Errorf("%s gives %v after %d bytes; want %q", format, err, b.Len(), want)
		}
	}
	s.Note = "a\x1bb"
	if Write(io.Discard, s, "xlsx") == nil {
		t.Error("a control character is written to a workbook")
	}
	s, _ = Load("example:lcd", Options{})
	r, closed := io.Pipe()
	r.Close()
	for _, format := range []string{"yaml", "json", "xlsx", "csv"} {
		if err := Write(closed, s, format); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s to a closed pipe gives %v", format, err)
		}
	}
}
