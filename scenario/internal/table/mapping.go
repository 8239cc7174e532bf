package table

import (
	"maps"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

func sameName(a, b string) bool { return names.Fold(names.Clean(a)) == names.Fold(names.Clean(b)) }

// plainKey returns a key of --column as the schemas spell it. A commodity keeps its spelling.
func plainKey(key string) string {
	key = strings.TrimSpace(key)
	if strings.Contains(key, ":") {
		return key
	}
	return strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(key))
}

// withinSheet returns the key in "Plants.supply", if that is the sheet's name.
func withinSheet(key, sheet string) (string, bool) {
	for i, c := range key {
		if c == '.' && sheet != "" && sameName(plainKey(key[:i]), plainKey(sheet)) {
			return plainKey(key[i+1:]), true
		}
	}
	return "", false
}

// on returns the reader for one sheet, in whose Columns the keys that name the sheet come first.
func (r *Reader) on(sheet string) *Reader {
	scoped := *r
	scoped.Columns = maps.Clone(r.Columns)
	for _, full := range slices.Sorted(maps.Keys(r.Columns)) {
		if key, ok := withinSheet(full, sheet); ok {
			header := r.Columns[full]
			maps.DeleteFunc(
				scoped.Columns,
				func(_, other string) bool { return header != "" && sameName(other, header) },
			)
			scoped.Columns[key] = header
		}
	}
	return &scoped
}

// mapping returns the key to which --column gives a header.
func (r *Reader) mapping(header string) (key string, ok bool) {
	for _, key := range slices.Sorted(maps.Keys(r.Columns)) {
		if sameName(r.Columns[key], header) && isKey(key) {
			return key, true
		}
	}
	return "", false
}

// phraseFor returns the words of a header, with the unit that --unit gives it in place of its own.
func (r *Reader) phraseFor(header string) phrase {
	p := phraseOf(header)
	if at := slices.Index(p, r.ownUnit); at >= 0 {
		p[at] = "item"
	}
	for other, unit := range r.Units {
		if !sameName(other, header) {
			continue
		}
		meaning := slices.DeleteFunc(p[:len(p)-len(p.per())], func(word string) bool {
			one := phrase{word}
			return one.has("per each pct "+unitWords+" "+spanWords+" "+periodWords+" km mile m2 sqft") ||
				one.currency() != "" || one.multiple() != 0
		})
		return append(meaning, phraseOf(unit)...)
	}
	return p
}

// dismisses reports whether --column KEY= says that no column has a key.
func (r *Reader) dismisses(key string) bool {
	header, given := r.Columns[key]
	switch {
	case given:
		return header == ""
	case key == "failure":
		return r.dismisses("availability")
	case key == "direction":
		return r.dismisses("two_way")
	}
	return false
}

func allKeys() []string {
	keys := []string{"source", "sink"}
	for _, s := range []columnSet{laneSchema(), historySchema(), siteSchema(false), lineSchema(), demandSchema(), eventSchema(), supplySchema(), seasonSchema(), logSchema()} {
		keys = append(keys, s.keys()...)
	}
	return keys
}

func isKey(key string) bool {
	_, isState := stateOf(key)
	_, _, isQualified := qualified(key)
	return isState || isQualified || slices.Contains(allKeys(), key)
}

// noteMappings records which headers of Columns occur in the header or, without one, anywhere near the top.
func (r *Reader) noteMappings(rows []grid.Row, header int) {
	rows = rows[:min(len(rows), headerRows)]
	if header >= 0 {
		rows = rows[header : header+1]
	}
	r.sawTable = true
	for _, row := range rows {
		for _, c := range row.Cells {
			if key, ok := r.mapping(c.Text); ok && c.Text != "" {
				r.found[[2]string{key, r.Columns[key]}] = true
			}
		}
	}
}

// Finish faults the entries of Columns that have had no effect. Where the reading has failed, it
// faults only what may be the cause.
func (r *Reader) Finish(wasRead bool) {
	for _, full := range slices.Sorted(maps.Keys(r.Columns)) {
		key, header, isScoped := full, r.Columns[full], false
		for _, sheet := range r.sheetNames {
			if within, ok := withinSheet(full, sheet); ok {
				key, isScoped = within, true
			}
		}
		given := wording.Messagef("{--column} %s", wording.ShellQuoted(full+"="+header))
		switch sheet, _, dotted := strings.Cut(full, "."); {
		case !wasRead && !r.sawTable:
		case !isKey(key) && dotted && !isScoped:
			r.Log.Addf(
				fault.Place{},
				"%s: there is no sheet %q %s",
				given,
				sheet,
				names.Hint(sheet, r.sheetNames, "leave out the sheet and the point"),
			)
		case !isKey(key):
			r.Log.Addf(
				fault.Place{},
				"%s: %q is not a key %s",
				given,
				key,
				names.Hint(key, allKeys(), "the key goes first, as in from=Ship-from"),
			)
		case header != "" && !r.found[[2]string{key, header}] && (wasRead || len(r.sheetNames) < 2):
			r.Log.Addf(fault.Place{}, "%s: no column or attribute is called %q (check its spelling)", given, header)
		}
	}
}
