package netmap

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/surelane/surelane/results/internal/plaintext"
	"github.com/surelane/surelane/scenario"
)

// Marks say which network to draw, and what to stress in it.
type Marks struct {
	Added   []string // candidates
	Removed []string // routes and nodes
	// TightRoutes and TightNodes make up a bottleneck.
	TightRoutes, TightNodes []string
	// Volumes gives what routes and candidates usually carry, and Risks how often sinks fall short.
	Volumes, Risks map[string]float64
}

// A Network is a scenario's graph, with its marks.
type Network struct {
	title, unit string
	busiest     float64 // the largest volume
	nodes       []node
	links       []link
	index       map[string]int
}

type mark struct{ added, tight bool }

type node struct {
	name         string
	label        string // what people read in place of the name, if anything
	source, sink bool
	location     *scenario.Location
	risk         float64
	rated        bool // its risk is known
	shut         bool // it is closed, or has not been opened
	mark
}

func (v node) title() string { return cmp.Or(v.label, v.name) }

type link struct {
	from, to int
	id       string
	twoWay   bool
	// hidden marks a link that only holds its place in the layout.
	hidden    bool
	candidate bool
	volume    float64
	twin      int // how many links before it have the same ends
	mark
}

// New returns the network of a scenario. A rework line has its stations for nodes. The routes and
// candidates that are not in it are hidden links, so that no node moves from one plan to the next.
func New(s *scenario.Scenario, title string, m Marks) *Network {
	n := &Network{title: title, unit: s.Unit, index: map[string]int{}}
	added := set(m.Added)
	removed := set(m.Removed)
	tight := set(m.TightRoutes)
	upgrades, shut := map[string]string{}, map[string]bool{} // by what they upgrade or open
	for _, c := range s.Candidates {
		d := s.RouteDetails[c.ID]
		shut[d.Opens] = true
		if added[c.ID] {
			target := cmp.Or(c.Replaces, d.Opens)
			upgrades[target] = c.ID
			tight[target] = tight[target] || tight[c.ID]
			removed[d.Closes] = true
		}
	}
	n.addTerminals(s)
	twins := map[[2]int]int{}
	join := func(r scenario.Route, l link) {
		if r.From == r.To {
			return
		}
		l.from, l.to, l.id, l.twoWay, l.tight = n.node(r.From), n.node(r.To), r.ID, r.TwoWay, tight[r.ID]
		l.twin = twins[[2]int{l.from, l.to}]
		l.volume = max(l.volume, m.Volumes[r.ID])
		twins[[2]int{l.from, l.to}]++
		n.links = append(n.links, l)
		n.busiest = max(n.busiest, l.volume)
	}
	for _, r := range s.Routes {
		join(r, link{hidden: removed[r.ID], volume: m.Volumes[upgrades[r.ID]], mark: mark{added: upgrades[r.ID] != ""}})
		delete(upgrades, r.ID) // what is left names nodes
		delete(removed, r.ID)
	}
	for _, c := range s.Candidates {
		if c.Replaces == "" {
			join(c.Route, link{hidden: !added[c.ID], candidate: true, mark: mark{added: true}})
		}
	}
	for i, station := range s.Line {
		if i > 0 {
			join(scenario.Route{From: s.Line[i-1].ID, To: station.ID}, link{})
		}
		if station.ReworkTo != "" {
			join(scenario.Route{ID: "rework", From: station.ID, To: station.ReworkTo}, link{})
		}
	}
	tightNodes := set(m.TightNodes)
	for i := range n.nodes {
		v := &n.nodes[i]
		v.mark = mark{upgrades[v.name] != "", tightNodes[v.name]}
		v.location, v.label = s.NodeDetails[v.name].Location, s.NodeDetails[v.name].Label
		v.risk, v.rated = m.Risks[v.name]
		v.shut = removed[v.name] || shut[v.name] && !v.added
	}
	for i, l := range n.links {
		n.links[i].hidden = l.hidden || n.nodes[l.from].shut || n.nodes[l.to].shut
	}
	return n
}

// shown returns the network without its hidden links, and the nodes that only those reach.
func (n *Network) shown() *Network {
	part := &Network{title: n.title, unit: n.unit, busiest: n.busiest, index: map[string]int{}}
	for i, present := range n.present() {
		if present {
			at := part.node(n.nodes[i].name)
			part.nodes[at] = n.nodes[i]
		}
	}
	for _, l := range n.links {
		if !l.hidden {
			l.from = part.index[n.nodes[l.from].name]
			l.to = part.index[n.nodes[l.to].name]
			part.links = append(part.links, l)
		}
	}
	return part
}

func (n *Network) addTerminals(s *scenario.Scenario) {
	sources := slices.Clone(s.Sources)
	sinks := append(slices.Clone(s.Sinks), scenario.Terminal{Node: s.Sink})
	for _, c := range s.Commodities {
		sources = append(append(sources, scenario.Terminal{Node: c.Source}), c.Sources...)
		sinks = append(append(sinks, scenario.Terminal{Node: c.Sink}), c.Sinks...)
	}
	if len(s.Line) > 0 {
		sources = []scenario.Terminal{{Node: s.Line[0].ID}}
		sinks = []scenario.Terminal{{Node: s.Line[len(s.Line)-1].ID}}
	}
	for i, t := range slices.Concat(sources, sinks) {
		if t.Node != "" {
			at := n.node(t.Node)
			v := &n.nodes[at]
			v.source = v.source || i < len(sources)
			v.sink = v.sink || i >= len(sources)
		}
	}
}

func (n *Network) node(name string) int {
	i, ok := n.index[name]
	if !ok {
		i = len(n.nodes)
		n.index[name] = i
		n.nodes = append(n.nodes, node{name: name})
	}
	return i
}

func set(ids []string) map[string]bool {
	members := make(map[string]bool, len(ids))
	for _, id := range ids {
		members[id] = true
	}
	return members
}

// present reports for each node whether it is a terminal or has a link that is not hidden.
func (n *Network) present() []bool {
	present := make([]bool, len(n.nodes))
	for i, v := range n.nodes {
		present[i] = v.source && !v.shut || v.sink || v.added
	}
	for _, l := range n.links {
		if !l.hidden {
			present[l.from], present[l.to] = true, true
		}
	}
	return present
}

// DOT returns the whole network in Graphviz's language. Names appear only in quoted labels.
func (n *Network) DOT() string {
	var b strings.Builder
	fmt.Fprintf(
		&b,
		"digraph network {\n\tgraph [rankdir=LR, labelloc=t, fontname=Helvetica, label=%s];\n",
		quote(n.title),
	)
	b.WriteString("\tnode [shape=box, style=rounded, fontname=Helvetica];\n")
	for i, present := range n.present() {
		if v := n.nodes[i]; present {
			extra := ""
			if v.source || v.sink {
				extra = ", peripheries=2"
			}
			fmt.Fprintf(&b, "\tn%d [label=%s%s%s];\n", i, quote(v.name), extra, v.attributes())
		}
	}
	for _, l := range n.links {
		extra := ""
		if l.twoWay {
			extra = ", dir=both"
		}
		if !l.hidden {
			fmt.Fprintf(&b, "\tn%d -> n%d [tooltip=%s%s%s];\n", l.from, l.to, quote(l.id), extra, l.attributes())
		}
	}
	return b.String() + "}\n"
}

func (m mark) attributes() string {
	switch {
	case m.added:
		return `, color="#0072b2", penwidth=3`
	case m.tight:
		return `, color="#d55e00", penwidth=2, style=dashed`
	}
	return ""
}

// quote keeps Graphviz from reading \N as a node's name, or &amp; as an entity.
func quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(plaintext.Visible(text)) + `"`
}
