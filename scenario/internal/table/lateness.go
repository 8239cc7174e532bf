package table

import (
	"slices"

	"github.com/surelane/surelane/internal/wording"
)

// settleLateness reads a column about being on time as that, where another says whether the goods move at all. Alone it
// is the availability, as if late goods were lost, and the reader says so.
func (t *table) settleLateness(hasStates bool) {
	if t.byKey["from"] == nil || t.columnSet.isOfRecords() {
		return
	}
	isLate := func(c *column) bool { return isAvailability(c) && c.rank != mapped && c.phrase.has(lateWords) }
	at := slices.IndexFunc(t.claims, isLate)
	if at < 0 || t.byKey["on_time"] != nil {
		return
	}
	c := t.claims[at]
	hasOther := hasStates || t.byKey["probability"] != nil ||
		slices.ContainsFunc(t.claims, func(other *column) bool { return isAvailability(other) && !isLate(other) })
	switch {
	case t.dismisses("on_time") && hasOther:
		t.reject(isLate)
	case hasOther || t.native:
		c.complement = c.key == "failure"
		c.field = laneField("on_time")
		t.heading = elect(t.claims)
	default:
		onlyLate := wording.Offer("They only arrive late", "column", t.scoped("on_time", c.header)+"="+c.header)
		lost := wording.Offer("They are lost", "column", t.scoped(c.key, c.header)+"="+c.header)
		t.ask(
			c,
			[]wording.Message{onlyLate, lost},
			"<<by %q, goods that are late count as lost (if they still arrive, pass %s)|are the goods that miss %q lost, or only late?>>",
			c.header,
			onlyLate,
			c.header,
		)
	}
}

func isAvailability(c *column) bool { return c.key == "availability" || c.key == "failure" }
