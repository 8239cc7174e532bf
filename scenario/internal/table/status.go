package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/grid"
)

const (
	existingWords = "existing exists current active open base baseline inuse inservice operating operational live built " +
		"contracted awarded primary secondary backup"
	candidateWords = "candidate candidates proposed proposal proposals new planned potential possible option options " +
		"optional future upgrade upgrades kandidat kandidaten neu geplant candidat candidato"
)

// A status says whether a row is a route of today's network.
type status uint8

const (
	unstated status = iota
	existing
	candidate
	unknown
)

func (s status) String() string {
	if s == candidate {
		return "candidate"
	}
	return "existing"
}

func statusIn(text string) status {
	switch word := strings.TrimSuffix(strings.TrimSuffix(squeeze(text), "route"), "lane"); {
	case text == "" || isDash(text):
		return unstated
	case isOneOf(word, existingWords+" actual undercontract"):
		return existing
	case isOneOf(word, candidateWords+" underconsideration underreview prospective quote bid offer offered propose"):
		return candidate
	}
	switch p := phraseOf(text); {
	case p.has("existing") && p.only("existing"):
		return existing
	case p.has("candidate") && p.only("candidate under en im received"):
		return candidate
	}
	return unknown
}

func isShut(status string) bool {
	const words = "closed inactive shut mothballed decommissioned discontinued ignore"
	p := phraseOf(status)
	return len(p) == 1 && p.has(words)
}

// category returns what a cell of a column of categories means.
func (t *table) category(row grid.Row, c *column) string { return t.meaning(c.text(row)) }

// meaning returns what the mapping says that a text means, or else that text.
func (t *table) meaning(text string) string {
	for value, meaning := range t.Values {
		if sameName(value, text) {
			return meaning
		}
	}
	return text
}

func (t *table) statusColumn() *column {
	return cmp.Or(t.byKey["status"], t.byKey["candidate"], t.byKey["existing"])
}

func (t *table) hasStatus() bool { return t.statusColumn() != nil }

func (t *table) statusOf(row grid.Row) status {
	if _, isUnder := slices.BinarySearch(t.underProposals, row.Line); isUnder {
		return candidate
	}
	if c := t.byKey["status"]; c != nil {
		return statusIn(t.category(row, c))
	}
	c, yes, no := t.byKey["candidate"], candidate, existing
	if c == nil {
		c, yes, no = t.byKey["existing"], existing, candidate
	}
	switch {
	case c == nil:
		return unstated
	case !c.filled(row) && c.key == "existing": // the existing ones are ticked
		return candidate
	case !c.filled(row):
		return unstated
	}
	switch switchIn(t.category(row, c)) {
	case "true":
		return yes
	case "false":
		return no
	}
	return statusIn(t.category(row, c))
}

// askAboutStatus faults the status of a row, once for each word that is not known.
func (t *table) askAboutStatus(row grid.Row, advice string) {
	c := t.statusColumn()
	word := c.text(row)
	meaning := func(label, value string) wording.Message {
		return wording.Offer("“"+word+"” "+label, "value", word+"="+value)
	}
	choices := []wording.Message{
		meaning("exists today", "existing"), meaning("is proposed", "candidate"), meaning("is left out", "ignore"),
	}
	at, wasUnreadable := t.place(row, nil), t.unreadable
	t.stopAt(at, "the status %q is not known (%s<<; or say what it means with %s; to ignore the column, pass %s>>)",
		word, advice, wording.AnyOf(choices), t.remedy(c.key, ""))
	t.unreadable = wasUnreadable
}

// adoptStatus takes for the status any unknown column, such as "Type", that holds nothing but statuses and marks some
// candidate. So it does one that is headed like a status and tells routes apart. Ignoring either could add the
// candidates to today's network.
func (t *table) adoptStatus() {
	if _, given := t.Columns["status"]; given || t.hasStatus() {
		return
	}
	for _, c := range t.unread() {
		c.field = laneField("status")
		has := func(s status) bool {
			return slices.ContainsFunc(t.rows, func(r grid.Row) bool { return statusIn(t.category(r, c)) == s })
		}
		isHeaded := (c.phrase.has("status") || c.phrase.has("state") && has(existing)) &&
			(t.byKey["from"] != nil || has(existing) || has(candidate)) && !t.proposed && !t.columnSet.isOfRecords()
		differs := func(r grid.Row) bool { return c.text(r) != c.text(t.rows[0]) }
		switch {
		case t.ignores(c.header):
			continue
		case isHeaded && slices.ContainsFunc(t.rows, differs):
		case !has(unknown) && has(candidate):
			t.doubt(t.place(t.header, c), "the column %q is read as the status<< (if it is not, pass %s)>>",
				c.header, t.remedy("status", ""))
		default:
			continue
		}
		t.byKey["status"] = c
		t.columns = append(t.columns, c)
		return
	}
}

// isCandidate settles the status of a row. In a table of candidates, all is true.
func (t *table) isCandidate(row grid.Row, all bool) bool {
	s := t.statusOf(row)
	return s == candidate || s == unstated && (all || t.changesSomething(row))
}

// isActive reports whether a row counts. A candidate is not in service yet, and counts all the same.
func (t *table) isActive(row grid.Row) bool {
	isOn := switchIn(t.category(row, t.byKey["active"])) != "false" &&
		switchIn(t.category(row, t.byKey["inactive"])) != "true"
	return isOn && t.category(row, t.byKey["status"]) != "ignore" || t.isCandidate(row, t.proposed)
}
