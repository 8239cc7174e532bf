package stock

import (
	"time"

	"github.com/surelane/surelane/internal/dispatch"
	"github.com/surelane/surelane/internal/model"
)

// A Bookkeeper is a keeper that also says what each period costs. What is drawn and refilled does not depend on
// costs. Given those amounts, the period's flow is the cheapest that delivers the most, refills included.
type Bookkeeper struct {
	*Keeper
	books  dispatch.Dispatcher
	rooms  []model.Stockroom
	last   []transfer
	one    [1]int64
	wide   *model.Model
	isLate bool
	flows  *dispatch.Flows // of the wide model, made when first needed
}

// NewBookkeeper is NewKeeper for a priced model.
func (l *Layout) NewBookkeeper() *Bookkeeper {
	m, rooms := l.model.WithStockrooms()
	caps := make([]int64, len(m.Parts))
	for i, p := range m.Parts {
		caps[i] = p.Caps[p.Usual()]
	}
	return &Bookkeeper{
		Keeper: l.NewKeeper(),
		books:  dispatch.New(m, dispatch.MostThenCheapest, caps),
		rooms:  rooms,
		wide:   m,
		isLate: m.HasLateness(),
	}
}

// Set is as for a Keeper.
func (b *Bookkeeper) Set(part int32, caps []int64) {
	b.Keeper.Set(part, caps)
	b.books.Set(part, caps)
}

// Period is as for a Keeper.
func (b *Bookkeeper) Period() (dispatch.Outcome, bool) {
	if books, ok := b.books.(dispatch.StandIn); ok && b.isLate {
		for stock, level := range b.levels {
			books.Hold(int32(b.rooms[stock].Draw), level)
		}
	}
	_, steady := b.Keeper.Period()
	for _, t := range b.last {
		if !b.movesToday(t.stock) {
			b.book(transfer{stock: t.stock})
		}
	}
	for _, t := range b.moved {
		b.book(t)
	}
	b.last = append(b.last[:0], b.moved...)
	defer b.books.Keep()
	return b.books.Settle(), steady
}

func (b *Bookkeeper) movesToday(stock int32) bool {
	for _, t := range b.moved {
		if t.stock == stock {
			return true
		}
	}
	return false
}

func (b *Bookkeeper) book(t transfer) {
	b.one[0] = max(0, -t.amount)
	b.books.Set(int32(b.rooms[t.stock].Draw), b.one[:])
	b.one[0] = b.stores[t.stock].size - max(0, t.amount)
	b.books.Set(int32(b.rooms[t.stock].Spare), b.one[:])
}

// Work is as for a Keeper.
func (b *Bookkeeper) Work() time.Duration { return b.Keeper.Work() + b.books.Work() }

// Describe fills in the flow of the last period, refills included.
func (b *Bookkeeper) Describe(f *dispatch.Flows) {
	if b.flows == nil {
		b.flows = dispatch.NewFlows(b.wide)
	}
	b.books.Describe(b.flows)
	copy(f.Volume, b.flows.Volume)
	copy(f.Load, b.flows.Load)
	copy(f.Spend, b.flows.Spend)
	copy(f.Unmet, b.flows.Unmet)
	copy(f.Late, b.flows.Late)
}
