package lagrange

import (
	"math"

	"github.com/surelane/surelane/optimize/internal/twostage"
)

// A dual evaluates the Lagrangian at one set of multipliers after another: a price for each row, and then one for
// each limit.
type dual struct {
	*relaxation
	// shares and violations are those of the last solution: what it builds, and how far it breaks each constraint.
	shares, violations []float64
	// loss is the last Lagrangian as a function of the shares.
	loss twostage.Linear

	gains, open []float64 // by gate
	flows       []legFlow
	offers      []offer
	steps       int
}

// A legFlow is what a leg would carry if its gate were open.
type legFlow struct {
	from, to, gate int32
	amount         float64
}

// An offer is a leg that gains so much for each unit of capacity.
type offer struct {
	*leg
	gain float64
}

func newDual(r *relaxation) *dual {
	return &dual{
		relaxation: r,
		shares:     make([]float64, len(r.Candidates)),
		violations: make([]float64, len(r.rows)+len(r.Limits)),
		gains:      make([]float64, len(r.Gates)),
		open:       make([]float64, len(r.Gates)),
	}
}

// rounding covers the error of the sums, relative to the size of their terms.
const rounding = 1e-12

// evaluate returns the bound that some multipliers prove.
func (d *dual) evaluate(multipliers []float64) float64 {
	clear(d.violations)
	d.loss.Set(&d.Outlay)
	size := math.Abs(d.loss.Constant)
	for _, n := range d.needs {
		price := multipliers[n.row]
		if price < n.shortageCost {
			d.violations[n.row] += n.amount
		}
		d.loss.Constant += n.amount * min(price, n.shortageCost)
		size += n.amount * price
	}
	d.fillArcs(multipliers)
	for g, gain := range d.gains {
		d.Gates[g].AddTo(&d.loss, -gain)
		size += gain
	}
	for i, price := range multipliers[len(d.rows):] {
		d.loss.Add(&d.Limits[i], price)
		size += price
	}
	bound := d.Minimise(&d.loss, d.shares)
	d.Open(d.shares, d.open)
	for _, f := range d.flows {
		amount := f.amount * d.open[f.gate]
		d.violations[f.from] += amount
		d.violations[f.to] -= amount
	}
	for i := range d.Limits {
		d.violations[len(d.rows)+i] = d.Limits[i].At(d.shares)
	}
	d.steps += len(d.legs) + 4*len(d.flows) + 6*len(d.rows) + 8*len(d.Gates)
	return bound - rounding*size
}

// fillArcs finds the flows that gain most at some prices, and each gate's gain.
func (d *dual) fillArcs(prices []float64) {
	clear(d.gains)
	d.flows = d.flows[:0]
	first := int32(0)
	for a := range d.arcs {
		own, offers := &d.arcs[a], d.offers[:0]
		for i := first; i < own.end; i++ {
			l := &d.legs[i]
			if gain := prices[l.to] - prices[l.from] - l.cost; gain > 0 {
				offers = append(offers, offer{l, gain / l.weight})
			}
		}
		first = own.end
		if len(offers) > 0 {
			d.offers = offers
			d.fill(own, offers)
		}
	}
}

// fill solves the continuous knapsack problem of one arc. Few offers fit, so it selects them and does not sort.
func (d *dual) fill(a *arc, offers []offer) {
	for left := a.capacity; left > 0 && len(offers) > 0; offers = offers[1:] {
		best := 0
		for i := range offers {
			if offers[i].gain > offers[best].gain {
				best = i
			}
		}
		d.steps += len(offers) / 2
		o := offers[best]
		offers[best] = offers[0]
		load := min(left, o.most*o.weight)
		left -= load
		d.gains[a.gate] += load * o.gain
		d.flows = append(d.flows, legFlow{o.from, o.to, a.gate, load / o.weight})
	}
}
