package netmap

import (
	"fmt"
	"slices"
	"strings"

	"github.com/surelane/surelane/results/internal/plaintext"
	"github.com/surelane/surelane/scenario"
)

// Marks say which network to draw, and what to stress in it.
type Marks struct {
	Added   []string // candidates
	Removed []string // routes
	// TightRoutes and TightNodes make up a bottleneck.
	TightRoutes, TightNodes []string
}

// A Network is a scenario's graph, with its marks.
type Network struct {
	title string
	nodes []node
	links []link
	index map[string]int
}

type mark struct{ added, tight bool }

type node struct {
	name         string
	source, sink bool
	mark
}

type link struct {
	from, to int
	id       string
	twoWay   bool
	// hidden marks a link that only holds its place in the layout.
	hidden bool
	mark
}

// steadyBelow is the number of routes and candidates under which the ones that are not in the
// network keep their places, so that nothing jumps when one is added. Above it they waste room.
const steadyBelow = 40

// New returns the network of a scenario. A rework line has its stations for nodes.
func New(s *scenario.Scenario, title string, m Marks) *Network {
	n := &Network{title: title, index: map[string]int{}}
	added, removed, tight := set(m.Added), set(m.Removed), set(m.TightRoutes)
	upgraded := map[string]bool{}
	for _, c := range s.Candidates {
		if added[c.ID] && c.Replaces != "" {
			upgraded[c.Replaces], tight[c.Replaces] = true, tight[c.Replaces] || tight[c.ID]
		}
	}
	n.addTerminals(s)
	steady := len(s.Routes)+len(s.Candidates) < steadyBelow
	join := func(r scenario.Route, present, isNew bool) {
		if r.From != r.To && (present || steady) {
			n.links = append(n.links, link{n.node(r.From), n.node(r.To), r.ID, r.TwoWay, !present, mark{isNew, tight[r.ID]}})
		}
	}
	for _, r := range s.Routes {
		join(r, !removed[r.ID], upgraded[r.ID])
		delete(upgraded, r.ID) // what is left names nodes
	}
	for _, c := range s.Candidates {
		if c.Replaces == "" {
			join(c.Route, added[c.ID], true)
		}
	}
	for i, station := range s.Line {
		if i > 0 {
			join(scenario.Route{From: s.Line[i-1].ID, To: station.ID}, true, false)
		}
		if station.ReworkTo != "" {
			join(scenario.Route{ID: "rework", From: station.ID, To: station.ReworkTo}, true, false)
		}
	}
	tightNodes := set(m.TightNodes)
	for i := range n.nodes {
		n.nodes[i].mark = mark{upgraded[n.nodes[i].name], tightNodes[n.nodes[i].name]}
	}
	return n
}

func (n *Network) addTerminals(s *scenario.Scenario) {
	sources, sinks := slices.Clone(s.Sources), append(slices.Clone(s.Sinks), scenario.Terminal{Node: s.Sink})
	for _, c := range s.Commodities {
		sources = append(sources, scenario.Terminal{Node: c.Source})
		sinks = append(append(sinks, scenario.Terminal{Node: c.Sink}), c.Sinks...)
	}
	if len(s.Line) > 0 {
		sources, sinks = []scenario.Terminal{{Node: s.Line[0].ID}}, []scenario.Terminal{{Node: s.Line[len(s.Line)-1].ID}}
	}
	for i, t := range slices.Concat(sources, sinks) {
		if t.Node != "" {
			at := n.node(t.Node)
			v := &n.nodes[at]
			v.source, v.sink = v.source || i < len(sources), v.sink || i >= len(sources)
		}
	}
}

func (n *Network) node(name string) int {
	i, ok := n.index[name]
	if !ok {
		i = len(n.nodes)
		n.index[name], n.nodes = i, append(n.nodes, node{name: name})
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
		present[i] = v.source || v.sink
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
	fmt.Fprintf(&b, "digraph network {\n\tgraph [rankdir=LR, labelloc=t, fontname=Helvetica, label=%s];\n", quote(n.title))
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
