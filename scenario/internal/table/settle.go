package table

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/names"
)

// settle decides among the columns by their values, once the rows are known. It reports false after a fault.
func (t *table) settle() bool {
	t.reject(func(c *column) bool { return !t.bearsOut(c) })
	t.dropTwins()
	t.settleChances()
	if !t.columnSet.isOfRecords() {
		t.settleVehicles()
	}
	t.settleEnds()
	for _, c := range t.claims {
		// In a company's workbook, "Cost" has no better claim than "Set-up fee".
		best := t.byKey[c.key]
		if t.company && c.rank == worded && best != nil && best.rank == weak && c.kind.IsNumber() {
			t.rivals = append(t.rivals, [2]*column{best, c})
		}
	}
	for _, pair := range t.rivals {
		a, b := pair[0], pair[1]
		switch {
		case a.key == "period":
		case isOneOf(a.key, "carrier mode kind transit_time on_time service_target commodity served_from label "+helperKeys):
		case a.rank >= worded && !t.company && (a.kind == schema.Money || a.key == "lanes"):
			t.drop(a)
		case names.Fold(a.header) == names.Fold(b.header):
			t.stop(b, "the columns %q and %q could both be %s (rename or remove one)", a.header, b.header, a.key)
		default:
			t.stop(
				b,
				"the columns %q and %q could both be %s<< (say which, with %s or %s)>>",
				a.header,
				b.header,
				a.key,
				t.remedy(a.key, a.header),
				t.remedy(b.key, b.header),
			)
		}
	}
	if (t.byKey["latitude"] == nil) != (t.byKey["longitude"] == nil) && !t.native {
		t.drop(t.byKey["latitude"])
		t.drop(t.byKey["longitude"])
	}
	if c := cmp.Or(t.byKey["failure"], t.byKey["availability"]); c != nil && t.periodsCounted(c) > 0 {
		t.outOf = t.periodsCounted(c)
		c.multiply(big.NewRat(1, int64(t.outOf)))
		t.assume("%q counts among %d", c.header, t.outOf)
	}
	if c := t.byKey["failure"]; c != nil {
		delete(t.byKey, "failure")
		c.key = "availability"
		c.complement = true
		t.byKey["availability"] = c
	}
	return !t.unreadable
}

// reject takes away the claims that fail a test, so that the next best may win.
func (t *table) reject(test func(*column) bool) {
	t.heading = elect(slices.DeleteFunc(slices.Clone(t.claims), test))
}

// settleChances leaves one column to say how often a thing is there.
func (t *table) settleChances() {
	hasStates := slices.ContainsFunc(t.states, func(c *column) bool { return c.holdsShares(t.profile(c)) })
	t.settleLateness(hasStates)
	if t.byKey["probability"] != nil || hasStates {
		t.reject(func(c *column) bool { return isAvailability(c) && c.rank >= worded })
	}
	chances := slices.DeleteFunc(slices.Clone(t.claims), func(c *column) bool { return !isAvailability(c) })
	if len(chances) == 0 {
		return
	}
	best := slices.MinFunc(chances, func(a, b *column) int { return int(a.rank) - int(b.rank) })
	if best.rank > exact {
		// Ignoring "On-time %" beside "Uptime" could change the answer, so neither goes first.
		other := slices.IndexFunc(chances, func(c *column) bool { return c != best && c.rank >= worded })
		if other >= 0 {
			c := chances[other]
			t.stop(c, "the columns %q and %q could both give the availability<< (say which, with %s or %s)>>",
				best.header, c.header, t.remedy(best.key, best.header), t.remedy(c.key, c.header))
		}
	}
	t.reject(func(c *column) bool {
		return isAvailability(c) && c != best && (c.rank != best.rank || c.rank >= worded || c.key != best.key)
	})
	if p := best.phrase; best.rank != mapped && p.has(successWords) && p.has(failureWords) && !t.unreadable {
		t.stop(best, "%q speaks both of being there and of failing<< (say which its numbers are, with %s or %s)>>",
			best.header, t.remedy("availability", best.header), t.remedy("failure", best.header))
	}
}

// settleEnds decides between columns such as "Origin code" and "Origin name": the one that counts
// holds the names on the sheets of sites.
func (t *table) settleEnds() {
	known := func(c *column) (count int) {
		for _, row := range t.rows {
			if _, ok := t.siteNames[c.text(row)]; ok {
				count++
			}
		}
		return count
	}
	for _, key := range []string{"from", "to"} {
		best := t.byKey[key]
		if !slices.ContainsFunc(t.rivals, func(pair [2]*column) bool { return pair[0] == best }) {
			continue
		}
		for _, c := range t.claims {
			if c.key == key && known(c) > known(best) {
				best = c
			}
		}
		if known(best) > 0 {
			t.reject(func(c *column) bool { return c.key == key && c != best })
		}
	}
}
