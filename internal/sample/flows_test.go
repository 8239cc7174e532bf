package sample

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/network"
	"github.com/surelane/surelane/internal/testnet"
	"github.com/surelane/surelane/internal/work"
)

// SinkFailures skips the sinks whose fate is plain. Here every sink gets a maximum flow on every day.
func TestSinkFailuresAgreeWithMaxFlow(t *testing.T) {
	var failures int64
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		m, err := model.Compile(testnet.Random(random, 5+random.IntN(6), 0), model.Options{})
		if err != nil {
			t.Fatal(err)
		}
		limits := work.Limits{Ctx: t.Context(), Workers: 1, Seed: seed}
		got := SinkFailures(m, 1, limits)

		var want []Count
		for end, p := range m.Parts {
			if p.To == network.Sink {
				want = append(want, failuresAlone(m, end, limits))
				failures += want[len(want)-1].Hits
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
	if failures == 0 {
		t.Error("no sink ever failed")
	}
}

// failuresAlone counts the days of the first unit on which one part into the sink cannot be filled.
func failuresAlone(m *model.Model, end int, limits work.Limits) (count Count) {
	w := newSpace(m, nil, limits).worker(0, days.FlowStream.Random(limits.Seed, 0), limits)
	for w.next() {
		r := m.Network().NewMaxFlow()
		for i, p := range m.Parts {
			r.Set(i, min(m.Demand(), w.Caps[i]))
			if p.To == network.Sink && i != end {
				r.Set(i, 0)
			}
		}
		count.Samples++
		if r.Fill(w.Caps[end]) < w.Caps[end] {
			count.Hits++
		}
	}
	return count
}
