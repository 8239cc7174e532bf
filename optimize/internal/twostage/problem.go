package twostage

import (
	"cmp"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/work"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/scenario"
)

// A Problem asks for the plan of the least loss: its outlay, and a multiple of the mean cost of a day. Nothing writes
// to one once it is made.
type Problem struct {
	*Choices
	Objective
	Outlay   Linear
	Networks []*Network
	Seasons  []*Season
	// Certain says that each season has only one kind of day, and Stocked that the true model holds stock.
	Certain, Stocked bool
	// Late says that lateness costs something.
	Late bool
	// Setup is the work that it took to make.
	Setup time.Duration

	compiled []compiled
}

// An Objective says what a loss is.
type Objective struct {
	// Priced says that it is the total cost. Otherwise only a unit short has a cost, of 1.
	Priced bool
	// Periods is how many times the mean cost of a day counts.
	Periods float64
	// Surcharge is added to the cost of each unit short.
	Surcharge float64
	// Hopeful charges for lateness only on the last route of a path, where it is sure to cost that much. Otherwise every
	// route pays as if no other were late and no stock could stand in, and the loss bounds nothing.
	Hopeful bool
}

// A compiled is a model with all candidates, and the share and length of each of its seasons.
type compiled struct {
	*model.Model
	shares, lengths []float64
}

// A Network is a model of some seasons, with the parts that a plan may have.
type Network struct {
	*model.Model
	// Unit is the model's UnitSize.
	Unit float64
	// Gate is by part, and Gated lists the parts whose gate is not Always.
	Gate  []int32
	Gated []int32
	// PartOf is the part of each free candidate, or -1.
	PartOf []int32
	// Most is, for each part, a capacity beyond which no flow needs any.
	Most []int64
	// Feeds is, for a part that leads nowhere but to some sinks, those sinks.
	Feeds [][]int
}

// A Season is the days of one network that are drawn alike.
type Season struct {
	*model.Model // with the parts of its network
	Network      int
	// Share is that of all days, and Length its number of periods, or 0 if it is the only one.
	Share, Length float64
}

// finer is how many more decimal places flow is counted in, so that a small share of a route still carries some.
const finer = 3

// New returns the problem of a valid scenario without some routes and nodes, or nil if it has none: a rework line,
// joint tables, or more paths than divisible flow can follow.
func New(s *scenario.Scenario, without []string, r *rules.Rules, o Objective) *Problem {
	if len(s.Line) > 0 {
		return nil
	}
	divisible := *s
	divisible.Divisible = true
	opts := model.Options{Without: without, Priced: o.Priced, Finer: finer}
	whole, err := model.Compile(&divisible, opts)
	if err != nil || whole.Demand() == 0 ||
		slices.ContainsFunc(whole.Parts, func(p *model.Part) bool { return p.Dims > 1 }) {
		return nil
	}
	models, setup := []compiled{{whole, whole.SeasonShares(), whole.Seasons}}, whole.SetupWork()
	if slices.ContainsFunc(s.Seasons, func(then scenario.Season) bool { return len(then.CostFactor) > 0 }) {
		models = nil // a graph for each is far smaller than one with every season's costs
		for i, share := range whole.SeasonShares() {
			m, err := model.Compile(divisible.InSeason(i), opts)
			if err != nil {
				return nil
			}
			models = append(models, compiled{m, []float64{share}, whole.Seasons[i : i+1]})
			setup += m.SetupWork()
		}
	}
	p := newProblem(models, r, o)
	p.Setup += setup
	return p
}

// Under returns the problem with other rules and another objective, which must be priced if its own is.
func (p *Problem) Under(r *rules.Rules, o Objective) *Problem { return newProblem(p.compiled, r, o) }

// Among returns the problem with only those free candidates that keep accepts, and what they need.
func (p *Problem) Among(keep func(c int) bool) *Problem {
	kept := make([]bool, len(p.Candidates))
	for _, c := range p.Free {
		if keep(c) {
			for _, need := range p.Needs[c] {
				kept[need] = true
			}
		}
	}
	narrow := *p.Rules
	narrow.Free = slices.DeleteFunc(slices.Clone(p.Free), func(c int) bool { return !kept[c] })
	return p.Under(&narrow, p.Objective)
}

func newProblem(models []compiled, r *rules.Rules, o Objective) *Problem {
	p := &Problem{Choices: newChoices(r, models[0].Model), Objective: o, Certain: true, compiled: models}
	p.Outlay = p.outlay()
	for i, c := range models {
		p.Late = p.Late || c.LateCost > 0
		n := p.newNetwork(p.punctual(c.Model))
		p.Networks = append(p.Networks, n)
		p.Stocked = p.Stocked || n.Stocked()
		p.Setup += work.Times(len(c.Parts)*(len(c.shares)+8), work.CopyCost)
		for season, share := range c.shares {
			then := &Season{Model: n.InSeason(season), Network: i, Share: share}
			if c.lengths != nil {
				then.Length = c.lengths[season]
			}
			p.Certain = p.Certain && !then.Random()
			p.Seasons = append(p.Seasons, then)
		}
	}
	return p
}

// outlay returns what a plan costs beside its days. Where only the shortfall counts, that is a trace below 0 which
// falls with the price, so that the cheaper of two equally good plans wins and a bound still holds.
func (p *Problem) outlay() Linear {
	if p.Priced {
		f := p.Sum(func(c int) float64 { return p.Rules.Outlay[c] })
		f.Constant += p.Standing
		return f
	}
	const trace = 1e-8
	total := float64(1 + p.PriceOf(p.Forced) + p.PriceOf(p.Free))
	f := p.Sum(func(c int) float64 { return trace * float64(p.Price(c)) / total })
	f.Constant -= trace
	return f
}

// punctual returns a model with a surcharge in the place of its lateness.
func (p *Problem) punctual(m *model.Model) *model.Model {
	if !m.HasLateness() {
		return m
	}
	leadsOn := m.LeadsOn()
	return m.Punctual(func(part *model.Part) bool { return !p.Hopeful || !leadsOn[part.To] })
}

func (p *Problem) newNetwork(whole *model.Model) *Network {
	m := *whole
	n := &Network{Model: &m, Unit: m.UnitSize(), PartOf: slices.Repeat([]int32{-1}, len(p.Candidates))}
	m.Parts, m.Sinks = nil, slices.Clone(whole.Sinks)
	for j := range m.Sinks {
		m.Sinks[j].ShortageCost += p.Surcharge
		if !p.Priced {
			m.Sinks[j].ShortageCost = 1
		}
	}
	for _, part := range whole.Parts {
		gate := p.gateOf(part)
		if part.Role == model.Route && gate != never {
			if site := p.siteBetween(m.Names[part.From], m.Names[part.To]); site == never || gate == Always {
				gate = site
			}
		}
		if gate == never { // no part of a sink is, so those keep their numbers
			continue
		}
		if gate != Always && part.From != part.To {
			n.Gated = append(n.Gated, int32(len(m.Parts)))
			if c := part.Feature; c >= 0 && c < len(n.PartOf) {
				n.PartOf[c] = int32(len(m.Parts))
			}
		}
		m.Parts = append(m.Parts, part)
		n.Gate = append(n.Gate, gate)
	}
	n.findFeeds()
	n.findMost()
	return n
}

// findFeeds notes the parts into nodes from which flow goes no further.
func (n *Network) findFeeds() {
	leadsOn, sinksAt := n.LeadsOn(), make([][]int, n.Nodes)
	for j, k := range n.Sinks {
		sinksAt[k.Node] = append(sinksAt[k.Node], j)
	}
	n.Feeds = make([][]int, len(n.Parts))
	for i, p := range n.Parts {
		if !leadsOn[p.To] {
			n.Feeds[i] = sinksAt[p.To]
		}
	}
}

// findMost limits each part to the whole demand and, where goods weigh the same everywhere, to the largest sites that
// its ends can have. The tighter that is, the less a small share of a candidate can carry.
func (n *Network) findMost() {
	largest := map[string]int64{}
	for _, p := range n.Parts {
		if name := cmp.Or(p.Original, p.ID); p.Role == model.Node && n.Plain {
			largest[name] = max(largest[name], p.Most(0))
		}
	}
	for _, p := range n.Parts {
		most := int64(0)
		for g, good := range n.Goods {
			most += p.Weight[g] * good.Demand
		}
		for _, end := range [2]int{p.From, p.To} {
			if site, isLimited := largest[n.Names[end]]; isLimited && p.Role == model.Route {
				most = min(most, site)
			}
		}
		n.Most = append(n.Most, most)
	}
}

// Size returns the number of parts times goods in the largest network.
func (p *Problem) Size() (size int) {
	for _, n := range p.Networks {
		size = max(size, len(n.Parts)*len(n.Goods))
	}
	return size
}

// ServesOnlySinks reports whether a candidate's part leads nowhere but to some sinks.
func (p *Problem) ServesOnlySinks(c int) bool {
	part := p.Networks[0].PartOf[c]
	return part >= 0 && p.Networks[0].Feeds[part] != nil
}
