package table

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// A column that is not read stops the run if ignoring it could change the answer. Any other is named
// in a warning.

// unread returns the columns that hold something and are not read.
func (t *table) unread() []*column {
	var holds []bool
	for _, row := range t.rows {
		holds = append(holds, make([]bool, max(0, len(row.Cells)-len(holds)))...)
		for i, c := range row.Cells {
			holds[i] = holds[i] || strings.TrimSpace(c.Text) != ""
		}
	}
	for _, c := range t.columns {
		if c.index < len(holds) {
			holds[c.index] = false
		}
	}
	var unread []*column
	for i, held := range holds {
		if header := names.Clean(t.header.Cell(i).Text); held && header != "" {
			unread = append(unread, &column{index: i, header: header, phrase: t.phraseFor(header), rank: unrelated})
		} else if held {
			unread = append(unread, &column{index: i, header: "column " + fault.ColumnName(i+1), rank: unrelated})
		}
	}
	return unread
}

// leftovers returns the unread columns that the user has not dismissed.
func (t *table) leftovers() []*column {
	return slices.DeleteFunc(t.unread(), func(c *column) bool {
		f, _ := t.columnSet.understand(c.header, c.phrase)
		return t.ignores(c.header) || t.dismisses(f.key) || c.header[0] == '<'
	})
}

func (r *Reader) ignores(header string) bool {
	return slices.ContainsFunc(r.Ignored, func(other string) bool { return sameName(other, header) })
}

// stopAtLeftover faults the first leftover that passes a test, with the remedies of reading it as
// each of some keys, and of ignoring it.
func (t *table) stopAtLeftover(test func(*column, profile) bool, problem string, keys ...string) {
	for _, c := range t.leftovers() {
		if t.unreadable || !test(c, t.profile(c)) {
			continue
		}
		var remedies []wording.Message
		for _, key := range keys {
			if c.phrase != nil && t.byKey[key] == nil { // a column without a header cannot be named
				remedies = append(remedies, t.remedy(key, c.header))
			}
		}
		if advice := "fix its header or its cells"; remedies == nil {
			t.stop(c, "%q is not read, and %s (%s<<, or pass %s>>)", c.header, problem, advice, ignoring(c))
		} else {
			t.stop(c, "%q is not read, and %s<< (pass %s, or else %s)>>", c.header, problem, wording.AnyOf(remedies), ignoring(c))
		}
	}
}

func (t *table) hasChances() bool {
	return t.byKey["availability"] != nil || t.byKey["probability"] != nil || len(t.states) > 0
}

// stopAtShares faults a column of shares in a table that gives no probabilities.
func (t *table) stopAtShares() {
	if t.hasChances() || t.AvailabilityGiven || t.byKey["mttf"] != nil {
		return
	}
	t.stopAtLeftover(func(c *column, p profile) bool {
		if t.Strict && p.isNumeric() && t.byKey["from"] != nil && t.periodsCounted(c) > 0 {
			return true
		}
		if c.phrase.has(harmlessWords+" time cost price weight") && !c.phrase.has(successWords+" "+failureWords) ||
			c.phrase.currency() != "" {
			return false
		}
		return c.holdsShares(p) && (p.fractions > 0 || p.most > 1) ||
			p.isNumeric() && p.least >= 50 && p.most <= 100 && c.phrase.has("score ratio performance "+successWords)
	}, "holds shares, while nothing here says how often a route or site is there", "availability", "failure")
}

// stopAtCosts faults a cost beside a candidate that would otherwise be free to add or, in a company's
// workbook, to keep.
func (t *table) stopAtCosts() {
	var free []grid.Row
	for _, row := range t.rows {
		once := t.byKey["build_cost"].filled(row)
		yearly := t.byKey["fixed_cost"].filled(row)
		if t.isCandidate(row, t.proposed) && (!once && !yearly || t.company && (!once || !yearly)) {
			free = append(free, row)
		}
	}
	if free == nil {
		return
	}
	t.stopAtLeftover(func(c *column, p profile) bool {
		isCost := p.priced > 0 || isMoney(c.phrase) && p.percents == 0 || c.phrase.has("budget spend")
		// What existing routes pay too, and what is paid for each trip, is no cost of adding one.
		isRunning := c.phrase.isPer(vehicleWords+" "+lengthWords+" "+unitWords) ||
			slices.ContainsFunc(t.rows, func(r grid.Row) bool {
				return !t.isCandidate(r, t.proposed) && strings.ContainsAny(c.text(r), "123456789")
			})
		return isCost && !isRunning &&
			slices.ContainsFunc(free, func(r grid.Row) bool { return strings.ContainsAny(c.text(r), "123456789") })
	}, "seems to be a cost of candidates that would be free to add or keep without it", "build_cost", "fixed_cost", "unit_cost")
}

// stopAtRates faults, in a strict reading, what may be the rates of a table of routes that has none.
func (t *table) stopAtRates() {
	if t.Strict && !t.native && t.byKey["unit_cost"] == nil {
		t.stopAtLeftover(func(c *column, p profile) bool {
			return p.isNumeric() && p.percents == 0 && (p.priced > 0 || isMoney(c.phrase))
		}, "seems to be a cost, while nothing here says what it costs to carry a unit", "unit_cost", "fixed_cost")
	}
}

// stopAtFreeCarriage faults a figure for each load or unit in a table without rates, where other routes have them.
func (t *table) stopAtFreeCarriage() {
	if t.company && !t.native && t.byKey["unit_cost"] == nil {
		t.stopAtLeftover(func(c *column, p profile) bool {
			return p.isNumeric() && p.percents == 0 && c.phrase.unit() == "" && c.phrase.isPer(vehicleWords+" "+unitWords)
		}, "may be the rate of routes that would otherwise carry for free", "unit_cost")
	}
}

// stopAtNumbers faults an unread number beside sites whose amount is not known.
func (t *table) stopAtNumbers(problem, key string) {
	t.stopAtLeftover(func(c *column, p profile) bool {
		return p.isNumeric() && p.priced == 0 && !isMoney(c.phrase) && !c.holdsShares(p) && c.phrase != nil &&
			(!c.phrase.has(harmlessWords+" "+incomeWords+" no nr") || isCounted(c.phrase))
	}, problem, key)
}

// stopAtStockAndSpread faults a figure that counts, but not in the form in which it is given.
func (t *table) stopAtStockAndSpread() {
	if t.byKey["stock"] == nil && !t.native {
		t.stopAtLeftover(func(c *column, p profile) bool {
			return p.isNumeric() && c.phrase.has(stockWords+" cover") && c.phrase.has(spanWords)
		}, "gives stock as a time, where only an amount of goods can be used")
	}
	if t.byKey["sd"] == nil && t.byKey["cv"] == nil && t.byKey["demand"] != nil {
		t.stopAtLeftover(func(c *column, p profile) bool {
			return p.isNumeric() && c.phrase.has("variance variability variation volatility spread")
		}, "seems to say how the demand varies", "sd", "cv")
	}
}
