package lagrange

import (
	"math"
	"slices"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/optimize/internal/twostage"
)

// A relaxation is a problem's mean days side by side. A row is one node, for one good in one season. Amounts are in
// the scenario's unit, times the periods for which their season counts.
type relaxation struct {
	*twostage.Problem
	arcs  []arc
	legs  []leg
	needs []need
	rows  []row
}

// An arc is a part in one season. Its legs end where those of the next begin.
type arc struct {
	capacity float64
	gate     int32
	end      int32
}

// A leg is the flow of one good over an arc, in one direction.
type leg struct {
	from, to           int32
	cost, most, weight float64
}

// A need is the demand of one sink.
type need struct {
	row                  int32
	amount, shortageCost float64
}

// A row has a best price between low and high. Size is about how much flow passes it.
type row struct{ low, high, size float64 }

func newRelaxation(p *twostage.Problem) *relaxation {
	r := &relaxation{Problem: p}
	for _, season := range p.Seasons {
		r.addSeason(season)
	}
	return r
}

// A meanDay is the mean of one season's days.
type meanDay struct {
	*twostage.Season
	network *twostage.Network
	// scale turns units of flow into the relaxation's.
	scale           float64
	demands, totals []float64 // by sink, and by good
	// siteUp is, by name, the highest chance that a node has any capacity.
	siteUp  map[string]float64
	stocked bool
}

func (r *relaxation) addSeason(season *twostage.Season) {
	d := &meanDay{
		Season:  season,
		network: r.Networks[season.Network],
		scale:   r.Periods * season.Share * season.UnitSize(),
		demands: season.MeanDemands(),
		totals:  make([]float64, len(season.Goods)),
		siteUp:  map[string]float64{},
		stocked: r.Stocked,
	}
	firstArc, firstRow := len(r.arcs), len(r.rows)
	rowOf := func(good, node int) int32 { return int32(firstRow + good*d.Nodes + node) }
	r.rows = append(r.rows, make([]row, len(d.Goods)*d.Nodes)...)
	highest := 0.0
	for j, k := range d.Sinks {
		d.totals[k.Good] += d.demands[j]
		r.needs = append(r.needs, need{rowOf(k.Good, k.Node), d.scale * d.demands[j], k.ShortageCost})
		r.rows[rowOf(k.Good, k.Node)].size += d.scale * d.demands[j]
		highest = max(highest, k.ShortageCost)
	}
	for _, p := range d.Parts {
		if name := d.Names[p.From]; p.Role == model.Node {
			d.siteUp[name] = max(d.siteUp[name], d.chanceOfAny(p))
		}
	}
	for i, terminal := range d.Terminal() {
		if p := d.Parts[i]; !terminal && p.From != p.To {
			r.addPart(d, i, rowOf)
			r.addStock(d, p, rowOf)
		}
	}
	var sources []int32
	for g, good := range d.Goods {
		sources = append(sources, rowOf(g, good.Source))
	}
	r.boundPrices(firstArc, firstRow, sources, highest, d.scale*slices.Max(d.totals))
}

// chanceOfAny returns the chance that a part's own state leaves it any capacity. Where that state may depend on the
// demands or on other parts, or stock may take up what arrives, it returns 1.
func (d *meanDay) chanceOfAny(p *model.Part) (chance float64) {
	if p.Record != nil || d.stocked {
		return 1
	}
	for state, capacity := range p.CapsGiven(model.Hit.Helps) {
		if capacity > 0 {
			chance += p.Prob[state]
		}
	}
	return chance
}

// meanCapacity returns at least the mean of a part's capacity, where no more than so much counts.
func (d *meanDay) meanCapacity(p *model.Part, most int64) (mean float64) {
	for state, capacity := range p.CapsGiven(model.Hit.Helps) {
		if d.stocked { // what refills a stock may exceed a day's demand
			most = capacity
		}
		mean += p.Prob[state] * float64(min(capacity, most))
	}
	for _, h := range p.Hits {
		if h.Factor.IsZero() {
			mean *= 1 - d.Events[h.Event].Probability
		}
	}
	return mean
}

func (r *relaxation) addPart(d *meanDay, part int, rowOf func(good, node int) int32) {
	p, n := d.Parts[part], d.network
	up := d.chanceOfAny(p)
	if p.Role == model.Route && d.Names[p.From] != d.Names[p.To] {
		for _, end := range [2]int{p.From, p.To} {
			if chance, isSite := d.siteUp[d.Names[end]]; isSite {
				up *= chance
			}
		}
	}
	for g := range d.Goods {
		most := d.totals[g]
		if n.Feeds[part] != nil {
			most = 0
			for _, j := range n.Feeds[part] {
				if d.Sinks[j].Good == g {
					most += d.demands[j]
				}
			}
		}
		l := leg{rowOf(g, p.From), rowOf(g, p.To), p.Price(g), d.scale * up * most, float64(p.Weight[g])}
		if p.Open(g, model.Forward) && l.most > 0 {
			r.legs = append(r.legs, l)
		}
		l.from, l.to = l.to, l.from
		if p.Open(g, model.Backward) && l.most > 0 {
			r.legs = append(r.legs, l)
		}
	}
	r.arcs = append(r.arcs, arc{d.scale * d.meanCapacity(p, n.Most[part]), n.Gate[part], int32(len(r.legs))})
}

// addStock lets a season use up a part's stock once, for nothing. Without seasons, all that is drawn was delivered.
func (r *relaxation) addStock(d *meanDay, p *model.Part, rowOf func(good, node int) int32) {
	if p.Stock == 0 || d.Length == 0 {
		return
	}
	amount := d.scale * float64(p.Stock) / max(1, math.Round(d.Length))
	for g, good := range d.Goods {
		r.legs = append(r.legs, leg{rowOf(g, good.Source), rowOf(g, p.From), 0, amount, 1})
	}
	r.arcs = append(r.arcs, arc{amount, twostage.Always, int32(len(r.legs))})
}

// legsOf returns those of an arc.
func (r *relaxation) legsOf(a int) []leg {
	if a == 0 {
		return r.legs[:r.arcs[0].end]
	}
	return r.legs[r.arcs[a-1].end:r.arcs[a].end]
}

// boundPrices gives the rows of the last season their ranges and sizes. A unit is worth at least what its cheapest
// path costs. It is worth no more than the highest shortage cost, or than a path that is always there and never full.
func (r *relaxation) boundPrices(firstArc, firstRow int, sources []int32, highest, ample float64) {
	type step struct {
		to    int32
		cost  float64
		ample bool
	}
	rows := r.rows[firstRow:]
	out, largest := make([][]step, len(rows)), make([][2]float64, len(rows))
	for a := firstArc; a < len(r.arcs); a++ {
		own, legs := &r.arcs[a], r.legsOf(a)
		load := 0.0
		for _, l := range legs {
			load += l.most * l.weight
		}
		for _, l := range legs {
			from, to := l.from-int32(firstRow), l.to-int32(firstRow)
			isAmple := own.gate == twostage.Always && own.capacity >= load && l.most >= ample
			out[from] = append(out[from], step{to, l.cost, isAmple})
			most := min(l.most, own.capacity/l.weight)
			largest[from][0] = max(largest[from][0], most)
			largest[to][1] = max(largest[to][1], most)
		}
	}
	paths := flow.NewPaths[float64](len(rows))
	distances := func(ampleOnly bool, note func(v int32, distance float64)) {
		for _, source := range sources {
			paths.Start(source - int32(firstRow))
			for v := paths.Next(); v >= 0; v = paths.Next() {
				note(v, min(highest, paths.Distance[v]))
				for _, s := range out[v] {
					if s.ample || !ampleOnly {
						paths.Reach(s.to, 0, paths.Distance[v], s.cost)
					}
				}
			}
		}
	}
	for v := range rows {
		rows[v].low, rows[v].high = highest, highest
		rows[v].size = max(rows[v].size, largest[v][1])
	}
	distances(false, func(v int32, distance float64) { rows[v].low = distance })
	distances(true, func(v int32, distance float64) { rows[v].high = distance })
}
