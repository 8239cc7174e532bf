package dispatch

import (
	"github.com/surelane/surelane/internal/flow"
	"github.com/surelane/surelane/internal/model"
)

// A Market is a dispatcher that also says what more capacity would save.
//
// Under the rule Cheapest the savings are a subgradient: no other capacities cost less than they predict.
type Market interface {
	Dispatcher
	// Quote works out the prices of the settled flow.
	Quote()
	// Saving returns what the last quote says one more of a part's capacity would save: in units short under the rule
	// Most, and else in money. It is never negative.
	Saving(part int32) float64
	// Rebase says that later capacities will be near those in hand.
	Rebase()
	// Copy is Fork for a market.
	Copy() Market
}

// NewMarket is New for a model that is plain, or divisible and priced. All goods must share each capacity.
func NewMarket(m *model.Model, rule Rule, caps []int64) Market {
	d := New(m, rule, caps)
	if r, isPlain := d.(*repairer); isPlain {
		return &plainMarket{repairer: r, rule: rule}
	}
	return divisibleMarket{d.(*resolver)}
}

// A plainMarket takes its savings from the node prices of a minimum-cost flow.
type plainMarket struct {
	*repairer
	rule   Rule
	prices *flow.MarginalPrices // made by the first quote
}

func (k *plainMarket) Rebase() {}

func (k *plainMarket) Copy() Market {
	return &plainMarket{repairer: k.Fork().(*repairer), rule: k.rule}
}

func (k *plainMarket) Quote() {
	if k.prices == nil {
		k.prices = flow.NewMarginalPrices(k.CostRepair)
	}
	k.prices.Update()
}

func (k *plainMarket) Saving(part int32) (most float64) {
	p := k.parts[part]
	for arc := p.first; arc < p.first+p.count; arc++ {
		gain, delivers := k.prices.Gain(arc), 0.0
		if k.Penalty > 0 && gain > k.Penalty/2 {
			gain, delivers = gain-k.Penalty, 1
		}
		if k.rule == Most {
			most = max(most, delivers)
		} else {
			most = max(most, float64(gain)*k.money)
		}
	}
	return most
}

// A divisibleMarket takes them from the duals of a linear program.
type divisibleMarket struct{ *resolver }

func (k divisibleMarket) solver() divisible { return k.search.(divisible) }

func (k divisibleMarket) Saving(part int32) float64 { return k.solver().Saving(int(part)) }

func (k divisibleMarket) Quote() { k.solver().hold(k.caps()) }

func (k divisibleMarket) Rebase() {
	k.Quote()
	k.solver().Rebase()
}

func (k divisibleMarket) Copy() Market { return divisibleMarket{k.Fork().(*resolver)} }
