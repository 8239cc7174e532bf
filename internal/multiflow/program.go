package multiflow

import (
	"cmp"
	"math"
	"slices"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/lp"
	"github.com/surelane/surelane/internal/model"
)

// A Goal says which flow is the best.
type Goal struct {
	// Most puts delivering the most before all else. Priced then takes the cheapest, shortage costs included.
	Most, Priced bool
	// Stock makes the solver draw and refill the model's stocks, which otherwise play no part.
	Stock bool
	// Late makes it avoid the routes that may be late, and work out what is.
	Late bool
}

// The levels of cost, in order of importance. Those that a goal does not use are left out.
const (
	deliveryLevel = iota
	drawLevel
	refillLevel
	coverLevel
	moneyLevel
	punctualLevel
	// tieLevel prefers short paths, and differs a little on every leg. That keeps the pivots from going round in
	// circles.
	tieLevel
	levels
)

// A program is a model as a linear program. Nothing writes to it once it is made.
type program struct {
	model   *model.Model
	offsets []int
	// unit is how many units of the model's flow make 1 in the program, and ample is more than any column needs.
	unit, ample float64
	unitSize    float64 // the model's
	// money is the level of the costs that holds the prices, or -1, and moneyUnit what 1 is worth there.
	money     int
	moneyUnit float64

	places    []place
	legs      []leg
	delivered []int // by sink: its column, or -1 if nothing can reach it
	stores    []store
	columns   int
	delays    *delays // nil unless lateness counts
}

// A place is one of the capacity vector.
type place struct {
	row int32 // -1 if it only ever is open or closed
	// perUnit is how much of the capacity one unit of the row takes.
	perUnit float64
	legs    []leg
}

// A leg is a column that takes a part.
type leg struct {
	column, place, part int32
	weight, price       float64 // of 1 in the column, in capacity and in money
}

// A builder collects the rows and columns of a program.
type builder struct {
	*program
	entries             [][]lp.Entry
	costs               [levels][]float64
	rows                []rowBounds
	budgetRow, errorRow int32
	budgetUnit          float64
}

type rowBounds struct{ lower, upper float64 }

func newBuilder(m *model.Model, goal Goal) *builder {
	b := &builder{
		program:   &program{model: m, offsets: m.Offsets(), unitSize: m.UnitSize(), money: -1},
		budgetRow: -1,
		errorRow:  -1,
	}
	b.chooseUnit()
	if goal.Late && m.HasLateness() {
		b.delays = new(delays)
	}
	b.delivered = slices.Repeat([]int{-1}, len(m.Sinks))
	b.places = slices.Repeat([]place{{row: -1}}, b.offsets[len(m.Parts)])
	b.addLimits()
	for good := range m.Goods {
		routing, _ := m.Routing(good) // compiling has checked its size
		var stores []store
		if goal.Stock {
			stores = b.storesOf(good)
		}
		if len(stores) == 0 || !m.Restricts() {
			b.addLayer(good, routing, stores, stores)
		} else { // refills are under no limit of time or damage, so they travel apart
			free := m.FreeRouting(good)
			free.SinkAt = nil
			b.addLayer(good, routing, stores, nil)
			b.addLayer(good, free, nil, stores)
			b.allowRefillingDraws(stores)
		}
		b.stores = append(b.stores, stores...)
	}
	b.columns = len(b.entries)
	if b.delays != nil {
		b.traceDelays()
	}
	return b
}

// chooseUnit makes the largest demand 10, or all demands and stocks together 1,000 if that is less.
func (b *builder) chooseUnit() {
	total, largest := float64(b.model.Demand()), 1.0
	for _, k := range b.model.Sinks {
		largest = max(largest, float64(k.Most))
	}
	for _, p := range b.model.Parts {
		total += float64(p.Stock)
	}
	b.unit = max(largest/10, total/1000)
	b.ample = 2*total/b.unit + 1
}

func (b *builder) addRow(lower, upper float64) int32 {
	b.rows = append(b.rows, rowBounds{lower, upper})
	return int32(len(b.rows) - 1)
}

// addLimit returns a row that has only an upper bound.
func (b *builder) addLimit(upper float64) int32 {
	const far = 1e3 // beyond what the legs of any row can sum to, as a multiple of ample
	return b.addRow(-far*b.ample, upper)
}

func (b *builder) addLimits() {
	m := b.model
	if m.Budget >= 0 {
		b.budgetUnit = 1
		for _, p := range m.Parts {
			b.budgetUnit = max(b.budgetUnit, float64(slices.Max(p.Cost)))
		}
		most := b.ample * float64(len(m.Parts))
		b.budgetRow = b.addLimit(min(most, float64(m.Budget)/b.budgetUnit/(b.unit*b.unitSize)))
	}
	if m.ErrorLimit != nil {
		b.errorRow = b.addLimit(0)
	}
}

// addColumn returns a new column without costs. It leaves out the entries whose row is -1.
func (b *builder) addColumn(entries ...lp.Entry) int {
	b.entries = append(
		b.entries,
		slices.DeleteFunc(entries, func(e lp.Entry) bool { return e.Index < 0 || e.Factor == 0 }),
	)
	for level := range b.costs {
		b.costs[level] = append(b.costs[level], 0)
	}
	column := len(b.entries) - 1
	_, uneven := math.Modf(float64(column) * math.Phi)
	b.costs[tieLevel][column] = 1 + uneven
	return column
}

// addLayer adds the flow of a good on a routing, which draws on some stocks and refills some.
func (b *builder) addLayer(good int, r model.Routing, drawn, refilled []store) {
	m := b.model
	drawnAt := map[int]*store{}
	for i := range drawn {
		drawnAt[len(m.Parts)+drawn[i].part] = &drawn[i]
	}
	ends := slices.DeleteFunc(slices.Clone(r.SinkAt), func(v int) bool { return v < 0 })
	for _, s := range refilled {
		ends = append(ends, m.Parts[s.part].From)
	}
	usable := func(l model.Leg) bool { return l.Part < len(m.Parts) || drawnAt[l.Part] != nil }
	fed := reach(r, []int{r.Source}, usable, flow.Forward)
	drained := reach(r, ends, usable, flow.Backward)
	rowOf := slices.Repeat([]int32{-1}, r.Nodes)
	for v := range rowOf {
		if v != r.Source && fed[v] && drained[v] {
			rowOf[v] = b.addRow(0, 0)
		}
	}
	for i, l := range r.Legs {
		if !usable(l) || !fed[l.From] || !drained[l.To] {
			continue
		}
		leaves := lp.Entry{Index: rowOf[l.From], Factor: -1}
		arrives := lp.Entry{Index: rowOf[l.To], Factor: 1}
		first := len(b.entries)
		switch {
		case l.Part >= len(m.Parts):
			b.addDraws(drawnAt[l.Part], arrives)
		case l.Part != model.Waiting:
			b.addLeg(good, l.Part, leaves, arrives)
		case r.Damage != nil && r.Damage[i] > 0:
			b.addColumn(leaves, arrives, b.damage(r.Damage[i]))
		default:
			b.addColumn(leaves, arrives)
		}
		for column := first; b.delays != nil && column < len(b.entries); column++ {
			b.delays.add(column, l.Part, rowOf[l.From], rowOf[l.To])
		}
	}
	for sink, v := range r.SinkAt {
		if v >= 0 && rowOf[v] >= 0 {
			b.addDelivery(sink, rowOf[v])
			if b.delays != nil {
				b.delays.sinks = append(b.delays.sinks, delivery{sink, nodeOf(rowOf[v])})
			}
		}
	}
	for i, s := range refilled {
		if row := rowOf[m.Parts[s.part].From]; row >= 0 {
			b.addRefills(&refilled[i], lp.Entry{Index: row, Factor: -1})
		}
	}
}

// reach marks the nodes that usable legs join to some starts.
func reach(r model.Routing, starts []int, usable func(model.Leg) bool, way flow.Direction) []bool {
	next := make([][]int, r.Nodes)
	for _, l := range r.Legs {
		if way == flow.Backward {
			l.From, l.To = l.To, l.From
		}
		if usable(l) {
			next[l.From] = append(next[l.From], l.To)
		}
	}
	reached := make([]bool, r.Nodes)
	for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
		if v := queue[0]; !reached[v] {
			reached[v] = true
			queue = append(queue, next[v]...)
		}
	}
	return reached
}

// damage returns an entry in the row that keeps the damaged units within their share of those delivered.
func (b *builder) damage(share float64) lp.Entry {
	if b.errorRow < 0 {
		return lp.Entry{Index: -1}
	}
	const least = 1e-4 // as which a smaller limit is scaled
	return lp.Entry{Index: b.errorRow, Factor: share / max(least, b.model.ErrorLimit.Float())}
}

func (b *builder) addLeg(good, part int, leaves, arrives lp.Entry) {
	p := b.model.Parts[part]
	at := b.offsets[part] + p.Dim(good)
	place := &b.places[at]
	if place.legs == nil && canBind(p) {
		place.row = b.addLimit(0)
		place.perUnit = float64(slices.Max(p.Weight)) * b.unit
	}
	l := leg{
		place:  int32(at),
		part:   int32(part),
		weight: float64(p.Weight[good]) * b.unit,
		price:  p.Price(good) * b.unit * b.unitSize,
	}
	takes := lp.Entry{Index: place.row, Factor: l.weight / place.perUnit}
	pays := lp.Entry{Index: b.budgetRow, Factor: float64(p.Cost[good]) / b.budgetUnit}
	l.column = int32(b.addColumn(leaves, arrives, takes, pays))
	b.costs[moneyLevel][l.column] = l.price
	if b.delays != nil {
		b.costs[moneyLevel][l.column] += b.model.Surcharge(p) * b.unit * b.unitSize
		b.costs[punctualLevel][l.column] = p.Delay
	}
	b.legs = append(b.legs, l)
	place.legs = append(place.legs, l)
}

// canBind reports whether a part may get a capacity other than none or no limit. A variant may give that to any
// route or node.
func canBind(p *model.Part) bool {
	isFinite := func(p *model.Part) bool { return p.Caps[0] > 0 && p.Caps[0] < model.Infinite }
	return p.Role != model.Hidden || isFinite(p) || slices.ContainsFunc(p.Seasonal, isFinite)
}

func (b *builder) addDelivery(sink int, row int32) {
	limit := 0.0
	if b.errorRow >= 0 {
		limit = b.model.ErrorLimit.Float()
	}
	column := b.addColumn(lp.Entry{Index: row, Factor: -1}, b.damage(-limit))
	b.costs[deliveryLevel][column] = -1
	b.costs[moneyLevel][column] = -b.model.Sinks[sink].ShortageCost * b.unit * b.unitSize
	b.delivered[sink] = column
}

// newSolver returns one for the levels of cost that a goal uses, each scaled to at most 1, with the fixed bounds set.
func (b *builder) newSolver(goal Goal) *lp.Solver {
	var used [][]float64
	for level, costs := range b.costs {
		largest := 0.0
		for _, cost := range costs {
			largest = max(largest, math.Abs(cost))
		}
		if level == deliveryLevel && !goal.Most || level == moneyLevel && !goal.Priced ||
			largest == 0 && level != deliveryLevel {
			continue
		}
		for j := range costs {
			costs[j] /= cmp.Or(largest, 1)
		}
		if level == moneyLevel {
			b.money, b.moneyUnit = len(used), largest
		}
		used = append(used, costs)
	}
	s := lp.New(len(b.rows), b.entries, used...)
	for j := range b.columns {
		s.Upper[j] = b.ample
	}
	for i, row := range b.rows {
		s.Lower[b.columns+i], s.Upper[b.columns+i] = row.lower, row.upper
	}
	s.KeepEquations()
	return s
}
