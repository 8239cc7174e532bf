package multiflow

import (
	"math"

	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/lp"
	"github.com/surelane/surelane/internal/model"
)

// Each period, knowing nothing of later ones, the flow delivers the most, draws the least stock that allows, and then
// refills the most, with the units of all goods counted alike.
//
// Where that leaves a choice, it evens out cover: what a stock holds over the mean demand for its good that it can
// reach. Each stock is cut into bands of equal size. Bands with more cover are drawn first, and those with less
// refilled first. So where goods compete for capacity, that with the least cover is refilled first.
const bands = 4

// A store is the stock of one good at one node.
type store struct {
	part  int
	size  float64 // in the program's unit
	cover float64 // when it is full
	// draws and refills are the columns of its bands, lowest first. Either is nil if no leg joins it that way.
	draws, refills []int
	// replacement is the column that refills what is drawn in the same period, or 0. Only a limit can make that happen.
	replacement int
	leaves      lp.Entry // the entry of a refill
}

// storesOf returns those of a good.
func (b *builder) storesOf(good int) (stores []store) {
	m := b.model
	free, demands := m.FreeRouting(good), m.MeanDemands()
	for i, p := range m.Parts {
		if p.Stocks == nil || p.Stocks[good] == 0 {
			continue
		}
		reached := reach(free, []int{p.From}, func(model.Leg) bool { return true }, flow.Forward)
		served := 0.0
		for sink, v := range free.SinkAt {
			if v >= 0 && reached[v] {
				served += demands[sink]
			}
		}
		// A little more for each later stock breaks ties, so that costs never decide what is drawn or refilled.
		const mostCover, tie = 1e3, 1e-4
		cover := min(mostCover, float64(p.Stocks[good])/served)
		cover *= 1 + tie*math.Sqrt(float64(len(b.stores)+len(stores)))
		stores = append(stores, store{part: i, size: float64(p.Stocks[good]) / b.unit, cover: cover})
	}
	return stores
}

func (s *store) coverOf(band int) float64 { return s.cover * (float64(band) + 0.5) / bands }

func (b *builder) addDraws(s *store, arrives lp.Entry) {
	for band := range bands {
		column := b.addColumn(arrives)
		b.costs[drawLevel][column] = 1
		b.costs[coverLevel][column] = -s.coverOf(band)
		s.draws = append(s.draws, column)
	}
}

func (b *builder) addRefills(s *store, leaves lp.Entry) {
	s.leaves = leaves
	for band := range bands {
		s.refills = append(s.refills, b.addRefill(leaves, s.coverOf(band)))
	}
}

func (b *builder) addRefill(leaves lp.Entry, cover float64) int {
	column := b.addColumn(leaves)
	b.costs[refillLevel][column] = -1
	b.costs[coverLevel][column] = cover
	return column
}

// allowRefillingDraws lets each store take in, beyond its empty bands, as much as it gives out.
func (b *builder) allowRefillingDraws(stores []store) {
	for i := range stores {
		s := &stores[i]
		if s.draws == nil || s.refills == nil {
			continue
		}
		row := b.addLimit(0)
		s.replacement = b.addRefill(s.leaves, s.cover)
		b.entries[s.replacement] = append(b.entries[s.replacement], lp.Entry{Index: row, Factor: 1})
		for _, column := range s.draws {
			b.entries[column] = append(b.entries[column], lp.Entry{Index: row, Factor: -1})
		}
	}
}

// Fill makes every stock full. They start empty.
func (s *Solver) Fill() {
	for i := range s.stores {
		s.levels[i] = s.stores[i].size
	}
}

// Levels appends what each stock holds, in a unit so coarse that rounding makes no difference.
func (s *Solver) Levels(levels []int64) []int64 {
	for _, level := range s.levels {
		levels = append(levels, int64(math.Round(level/(10*noise))))
	}
	return levels
}

func (s *Solver) setStockBounds() {
	for i := range s.stores {
		store := &s.stores[i]
		width := store.size / bands
		for band := range bands {
			held := min(width, max(0, s.levels[i]-float64(band)*width))
			if store.draws != nil {
				s.lp.Upper[store.draws[band]] = held
			}
			if store.refills != nil {
				s.lp.Upper[store.refills[band]] = width - held
			}
		}
	}
	s.setup += 10 * bands * len(s.stores)
}

// Period is Solve for the next period of a run. It also reports whether no stock has changed.
func (s *Solver) Period(caps []int64) (ok, steady bool) {
	s.setStockBounds()
	if !s.Solve(caps) {
		return false, true
	}
	steady = true
	for i := range s.stores {
		store, change := &s.stores[i], 0.0
		for _, column := range store.draws {
			change -= s.lp.Value[column]
		}
		for _, column := range store.refills {
			change += s.lp.Value[column]
		}
		if store.replacement > 0 {
			change += s.lp.Value[store.replacement]
		}
		if math.Abs(change) > noise {
			s.levels[i] = min(store.size, max(0, s.levels[i]+change))
			steady = false
		}
	}
	return true, steady
}
