package optimize

import (
	"cmp"
	"slices"

	"github.com/surelane/surelane/evaluate"
)

// An entry is a plan with its score.
type entry struct {
	plan plan
	size int // of the plan; in a bound on some plans, the least that they have
	cost int64
	// price is what a target or a frontier counts: the cost, or the size where nothing has a cost.
	price int64
	evaluate.Score
}

// atBest returns the entry with the upper end of its interval as its score.
func (e entry) atBest() entry {
	e.Reliability, e.Unreliability, e.Doubt = e.Reliability+e.Doubt, max(0, e.Unreliability-e.Doubt), 0
	return e
}

// repeats reports whether e is the same plan as another entry, and no more precise.
func (e *entry) repeats(other entry) bool {
	return e.size == len(e.plan) && e.Doubt >= other.Doubt && slices.Equal(e.plan, other.plan)
}

func compareScores(a, b *entry) int {
	return compareOdds(a.Reliability, a.Unreliability, b.Reliability, b.Unreliability)
}

// byReliability is below 0 if a ranks before b: by reliability, then lower cost, fewer routes and file order.
func byReliability(a, b *entry) int {
	if order := compareScores(b, a); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(a.cost, b.cost), a.size-b.size, slices.Compare(a.plan, b.plan))
}

// A shortlist keeps the best plans seen so far, and no others.
type shortlist interface {
	// wants reports whether add would keep the entry.
	wants(e *entry) bool
	// floor returns a reliability below which no plan of the given price is wanted.
	floor(price int64) float64
	add(e entry)
	// entries returns the plans kept, in the order in which they are shown.
	entries() []entry
}

// A leaders is the first few plans by reliability or, with a target, by price among those that reach it.
type leaders struct {
	most   int
	target float64
	list   []entry
}

// reaches allows for rounding, so that a plan of reliability 0.9 reaches a target of 0.9.
func (l *leaders) reaches(e *entry) bool {
	const roundingOfTarget = 0x1p-53 // how far 1 - target can be from what the user wrote
	return l.target > 0 && compareOdds(e.Reliability, e.Unreliability, l.target, 1-l.target+min(roundingOfTarget, 1-l.target)) >= 0
}

func (l *leaders) reached() bool { return len(l.list) > 0 && l.reaches(&l.list[0]) }

func (l *leaders) order(a, b *entry) int {
	switch aReaches, bReaches := l.reaches(a), l.reaches(b); {
	case aReaches && bReaches && a.price != b.price:
		return cmp.Compare(a.price, b.price)
	case aReaches && !bReaches:
		return -1
	case bReaches && !aReaches:
		return 1
	}
	return byReliability(a, b)
}

func (l *leaders) wants(e *entry) bool {
	if l.reached() && !l.reaches(e) || len(l.list) == l.most && l.order(e, &l.list[l.most-1]) >= 0 {
		return false
	}
	return !slices.ContainsFunc(l.list, e.repeats)
}

func (l *leaders) floor(int64) float64 {
	switch {
	case l.reached():
		return l.target
	case len(l.list) == l.most:
		return l.list[l.most-1].Reliability
	}
	return 0
}

func (l *leaders) add(e entry) {
	if !l.wants(&e) {
		return
	}
	l.list = slices.DeleteFunc(l.list, func(kept entry) bool { return slices.Equal(kept.plan, e.plan) })
	if l.reaches(&e) && !l.reached() {
		l.list = l.list[:0]
	}
	at, _ := slices.BinarySearchFunc(l.list, e, func(a, b entry) int { return l.order(&a, &b) })
	l.list = slices.Insert(l.list, at, e)
	l.list = l.list[:min(len(l.list), l.most)]
}

func (l *leaders) entries() []entry { return l.list }

// A frontier is the plans that no other beats at the same price or less, cheapest first.
type frontier struct{ list []entry }

// within returns how many of the plans kept have at most the given price.
func (f *frontier) within(price int64) int {
	n, _ := slices.BinarySearchFunc(f.list, price+1, func(e entry, price int64) int { return cmp.Compare(e.price, price) })
	return n
}

func (f *frontier) wants(e *entry) bool {
	n := f.within(e.price)
	if n == 0 {
		return true
	}
	rival := &f.list[n-1]
	if rival.price == e.price {
		return byReliability(e, rival) < 0 && !e.repeats(*rival)
	}
	return compareScores(e, rival) > 0
}

func (f *frontier) floor(price int64) float64 {
	if n := f.within(price); n > 0 {
		return f.list[n-1].Reliability
	}
	return 0
}

func (f *frontier) add(e entry) {
	if !f.wants(&e) {
		return
	}
	first := f.within(e.price - 1)
	last := first
	for last < len(f.list) && compareScores(&f.list[last], &e) <= 0 {
		last++
	}
	f.list = slices.Replace(f.list, first, last, e)
}

func (f *frontier) entries() []entry { return f.list }
