package sample

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/surelane/surelane/internal/cuts"
	"github.com/surelane/surelane/internal/days"
	"github.com/surelane/surelane/internal/model"
	"github.com/surelane/surelane/internal/oracle"
	"github.com/surelane/surelane/internal/work"
)

// A Comparison has surveyed some variants of a plain model, and is ready to try them on the same days.
type Comparison struct {
	*survey
	unions []*cuts.Union
}

// Compare learns the likely cuts of some variants, which are as model.Reduce takes them.
func Compare(variants []*model.Model, limits work.Limits) *Comparison {
	limits.Charge(work.Times(len(variants[0].Parts), work.PartCost+work.Times(len(variants), work.VariantCost)))
	s := newSurvey(newPanel(model.Reduce(variants...), limits), limits.Share(0.25))
	return &Comparison{s, s.unions(limits.Share(0.3))}
}

// Rare reports whether a variant fails so seldom that the days which so much work buys would leave its
// unreliability uncertain by more than itself.
func (c *Comparison) Rare(variant int, precision float64, allowed time.Duration) bool {
	const unseen = 4 // no failure in n days leaves a rate of up to about unseen/n
	doubt := unseen * float64(c.dayCost()) / float64(max(1, allowed))
	return doubt > max(c.unions[variant].Bad, c.failed[variant].rate(), 2*precision) &&
		c.failed[variant].rate() < rareRate
}

// Try tests the variants on at most so many fresh days.
//
// A difference is uncertain by at least four days in all those tried, which is twice the margin at which the
// variants' own figures would stop. So it goes on for finer times as many days, where those are cheap.
func (c *Comparison) Try(most float64, limits work.Limits) *Trial {
	const finer, cheap = 16, 400 * time.Millisecond
	least := min(
		finer*daysFor(0, 1, cmp.Or(limits.Precision, work.DefaultPrecision)),
		float64(min(cheap, limits.Left()/4)/c.dayCost()),
	)
	t := newTrial(len(c.variants))
	t.unions = c.unions
	t.covers = func(int, int) bool { return false }
	t.run(c.first(), 0, least, most, limits, func(lead *worker, unit *Trial) {
		walkers := make([]*cuts.Walker, len(c.unions))
		for j, u := range c.unions {
			walkers[j] = u.NewWalker()
		}
		at, day := -1, int64(0)
		c.eachDay(lead, func(w *worker, j int) bool {
			occurs := walkers[j].Occurs(w.Shifts, w.States)
			w.owed += walkers[j].Work()
			return occurs
		}, func(_ *worker, j int, verdict oracle.Verdict) {
			if day != lead.drawn {
				at, day = at+1, lead.drawn
			}
			unit.record(j, at, verdict)
		})
	})
	return t
}

// Try tests plans of any model on fresh days, with what each verdict teaches about the others. With
// firstKnown, the first plan is there only for comparison. The pool need not be filled. It returns nil
// if failures are too rare for a trial to see.
func (p *Pool) Try(plans []model.Set, firstKnown bool, limits work.Limits) *Trial {
	const fewFailures = 6
	t := newTrial(len(plans))
	from := 0
	batches := newBatches(plans, p.Model.Features)
	t.unions, t.covers = slices.Repeat(
		[]*cuts.Union{{Good: 1}},
		len(plans),
	), func(j, k int) bool { return plans[k].Within(plans[j]) }
	if firstKnown {
		from = 1
	}
	var seen, drawn int64
	inUnits(p.space, days.PilotStream, 0, p.unitsFor(pilotDays), limits.Share(0.1), p.draw, func(h draws) bool {
		seen = seen + int64(len(h.cases)) + int64(h.hopeless)
		drawn += h.drawn
		return seen < fewFailures
	})
	if seen < fewFailures && drawn >= pilotDays {
		return nil
	}
	t.run(p.space, from, 0, math.Inf(1), limits, func(w *worker, unit *Trial) {
		for at := 0; w.next(); {
			var h draws
			p.sort(w, 1, &h)
			for j := range unit.counts {
				unit.counts[j].Hits += int64(h.hopeless)
			}
			if len(h.cases) == 0 {
				continue
			}
			for n := range batches {
				failed, unsure := p.decide(w, &h.cases[0], &batches[n])
				for ; failed != 0; failed &= failed - 1 {
					unit.record(n*batchSize+bits.TrailingZeros64(failed), at, oracle.No)
				}
				for ; unsure != 0; unsure &= unsure - 1 {
					unit.record(n*batchSize+bits.TrailingZeros64(unsure), at, oracle.Unknown)
				}
			}
			at++
		}
	})
	return t
}
