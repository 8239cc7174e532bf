package table

import (
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
)

// An Account says how the tables of a scenario were understood.
type Account struct {
	Sheets      []SheetAccount
	Assumptions []Assumption
	Log         *LogTotals // nil without a log
}

// A SheetAccount says what one table holds.
type SheetAccount struct {
	Name, Role string
	Rows       int
	Columns    []ColumnAccount
}

// A ColumnAccount says what one column means. One that is not read has no Key.
type ColumnAccount struct{ Header, Key, Note string }

// Account returns how the tables so far were understood.
func (r *Reader) Account() Account { return r.account }

// An Assumption is a reading that a table does not spell out.
type Assumption struct {
	wording.Message
	Warned bool // a warning says the same
}

// assume records an assumption, once, and returns it.
func (t *table) assume(format string, args ...any) *Assumption {
	m := wording.Messagef(format, args...)
	if t.sheet.Name != "" {
		m = wording.Messagef("%s: %s", t.sheet.Name, m)
	}
	all := &t.account.Assumptions
	at := slices.IndexFunc(*all, func(a Assumption) bool { return a.ForEngineer == m.ForEngineer })
	if at < 0 {
		at, *all = len(*all), append(*all, Assumption{Message: m})
	}
	return &(*all)[at]
}

// remark records an assumption on which no figure is likely to hinge.
func (t *table) remark(format string, args ...any) { t.assume("%s", wording.Asidef(format, args...)) }

// doubt records an assumption that may well be wrong, and warns of it.
func (t *table) doubt(at fault.Place, format string, args ...any) {
	t.assume(format, args...).Warned = true
	t.Log.Warnf(at, format, args...)
}

func (t *table) stop(c *column, format string, args ...any) {
	t.stopAt(t.place(t.header, c), format, args...)
}

func (t *table) stopAt(at fault.Place, format string, args ...any) {
	message := wording.Messagef(format, args...)
	if !t.stops[message.ForEngineer] {
		t.Log.Addf(at, "%s", message)
	}
	t.stops[message.ForEngineer], t.unreadable = true, true
}

func (t *table) ask(c *column, answers []wording.Message, format string, args ...any) {
	if !t.Strict {
		t.doubt(t.place(t.header, c), format, args...)
		return
	}
	question := wording.Messagef(format, args...)
	answers = slices.DeleteFunc(answers, func(a wording.Message) bool {
		return strings.Contains(question.ForEngineer, a.ForEngineer)
	})
	t.stop(c, "%s<<; to settle it, you can pass %s>>", question, wording.AnyOf(answers))
}

// conclude enters the table in the account, and warns once of the columns that are not read.
func (t *table) conclude(role string) {
	if len(t.rows) == 0 {
		return
	}
	entry := SheetAccount{Name: t.sheet.Name, Role: role, Rows: len(t.rows)}
	unread := t.unread()
	all := slices.Concat(t.columns, unread)
	slices.SortStableFunc(all, func(a, b *column) int { return a.index - b.index })
	var ignored []string
	for _, c := range all {
		switch {
		case strings.HasPrefix(c.header, "<"): // the structure of a graph, which the user has not written
		case !slices.Contains(unread, c):
			own := c.account()
			own.Note = strings.Trim(own.Note+"; "+t.totalNote(c), "; ")
			entry.Columns = append(entry.Columns, own)
		case t.Locate && slices.Contains(t.addresses, c.index):
			entry.Columns = append(entry.Columns, ColumnAccount{Header: c.header, Note: "for the map"})
		default:
			entry.Columns = append(entry.Columns, ColumnAccount{Header: c.header})
			if !t.ignores(c.header) {
				ignored = append(ignored, c.header)
			}
		}
	}
	t.account.Sheets = append(t.account.Sheets, entry)
	if ignored != nil && !t.unreadable {
		list := strings.Join(ignored, ", ")
		unreadColumns := "these columns were not read: " + list
		if len(ignored) == 1 {
			unreadColumns = `the column "` + list + `" was not read`
		}
		t.Log.Remarkf(
			t.place(t.header, nil),
			"<<ignored: %s (to read one, pass {--column} KEY=HEADER)|%s>>",
			list,
			unreadColumns,
		)
	}
}

func (c *column) account() ColumnAccount {
	a := ColumnAccount{Header: c.header, Key: c.key}
	switch {
	case c.state != "":
		a.Note = "of the capacity " + c.state
	case c.commodity != "":
		a.Note = "of " + c.commodity
	case c.complement && c.key == "on_time":
		a.Note = "the rest is on time"
	case c.complement:
		a.Key, a.Note = "failure", "the availability is the rest"
	case len(c.times) > 0:
		a.Note = "times " + c.times[0].header
	case len(c.over) > 0:
		a.Note = "over " + c.over[0].header
	case c.scale != nil:
		a.Note = "times " + decimal(c.scale)
	case c.percent:
		a.Note = "in percent"
	}
	return a
}
