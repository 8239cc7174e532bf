package table

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// headerRows is how many rows, apart from empty ones, are searched for the header.
const headerRows = 100

// A column is a field in its place.
type column struct {
	field
	index     int
	header    string
	phrase    phrase
	rank      rank
	state     string // the capacity whose probabilities it holds, as typed
	commodity string // the commodity that it is for

	percent  bool   // numbers without a sign are percentages too
	currency string // the first that its cells name

	notation  notation // of directions
	scale     *big.Rat // by which its numbers are multiplied; nil for 1
	multiple  *big.Rat // the part of that which stands for thousands or the like; nil for 1
	forPeriod *big.Rat // the part of it that converts the period; nil for 1
	// Its numbers are multiplied and divided by those of other columns, and those of others again are added.
	times, over, plus []*column
	complement        bool // its numbers are the chances of the opposite
}

// A heading is what the cells of one row mean as a header.
type heading struct {
	claims  []*column // all that could have a key, some of which lose to others
	columns []*column
	byKey   map[string]*column // the columns that have no state and no commodity
	states  []*column
	rivals  [][2]*column // columns with an equal claim to one key
}

// column returns what one header means, or nil.
func (r *Reader) column(s columnSet, header string) *column {
	c := &column{header: header}
	if r.ignores(header) {
		return nil
	}
	if len(s.senses) > 0 && strings.ContainsFunc(header, unicode.IsLetter) {
		c.phrase = r.phraseFor(header)
	}
	key, isMapped := r.mapping(header)
	if isMapped {
		c.field, c.rank = s.match(key)
	} else {
		key = header
		c.field, c.rank = s.understand(header, c.phrase)
	}
	f, commodity, isQualified := qualified(key)
	state, isState := stateOf(key)
	switch {
	case isQualified && s.states:
		c.field, c.commodity, c.rank = f, commodity, exact
		c.phrase = r.phraseFor(strings.TrimSuffix(header, commodity)) // whose name is no unit
	case isState && s.states:
		c.field = laneField("probability")
		c.state = state
		c.rank = exact
	case c.rank == unrelated && isMapped: // the key belongs to another kind of table
		c.field, c.rank = s.understand(header, c.phrase)
		if c.rank == unrelated {
			return nil
		}
		return c
	case c.rank == unrelated:
		return nil
	}
	if isMapped {
		c.rank = mapped
	} else if r.dismisses(c.key) && c.state == "" {
		return nil
	}
	return c
}

func (r *Reader) heading(s columnSet, row grid.Row) heading { return r.headingAt(s, row, spot{}) }

// headingAt is heading for a table some of whose columns are known by their content.
func (r *Reader) headingAt(s columnSet, row grid.Row, at spot) heading {
	var claims []*column
	for i := range max(len(row.Cells), slices.Max(append(slices.Collect(maps.Keys(at.keys)), 0))+1) {
		header := names.Clean(row.Cell(i).Text)
		if key := at.keys[i]; key != "" {
			f, _ := s.match(key)
			claims = append(
				claims,
				&column{
					field:  f,
					index:  i,
					header: cmp.Or(header, "column "+fault.ColumnName(i+1)),
					phrase: phraseOf(header),
					rank:   mapped,
				},
			)
		} else if header == "" {
			continue
		} else if c := r.column(s, header); c != nil && !slices.Contains(slices.Collect(maps.Values(at.keys)), c.key) {
			c.index, claims = i, append(claims, c)
		}
	}
	return elect(claims)
}

// elect gives each key to the column with the best claim.
func elect(claims []*column) heading {
	h := heading{claims: claims, byKey: map[string]*column{}}
	for _, c := range claims {
		if best := h.byKey[c.key]; c.state == "" && c.commodity == "" && (best == nil || c.rank < best.rank) {
			h.byKey[c.key] = c
		}
	}
	for _, c := range claims {
		switch best := h.byKey[c.key]; {
		case c.state != "":
			h.columns = append(h.columns, c)
			h.states = append(h.states, c)
		case c.commodity != "" || c == best || c.key == "surcharge":
			h.columns = append(h.columns, c)
		case c.rank == best.rank && (c.key != "id" || c.rank == exact):
			h.rivals = append(h.rivals, [2]*column{best, c})
		}
	}
	return h
}

// drop ignores a column after all.
func (h *heading) drop(c *column) {
	h.columns = slices.DeleteFunc(h.columns, func(other *column) bool { return other == c })
	if c != nil && h.byKey[c.key] == c {
		delete(h.byKey, c.key)
	}
}

func (h heading) fits(s columnSet) bool {
	return slices.ContainsFunc(s.required, func(keys []string) bool {
		return !slices.ContainsFunc(keys, func(key string) bool { return h.byKey[key] == nil })
	})
}

// findHeader returns the index of the header among the rows, or -1, and how many of its columns are
// known. The header is the first row that fits, unless a better one soon after it shows that to be
// a title or the upper half of a merged header. A route from Source to Sink also fits, so a better
// score alone is not enough.
func (r *Reader) findHeader(s columnSet, rows []grid.Row) (index, known int) {
	const reach = 3
	index = -1
	essentials := s.essentials()
	for i, row := range rows[:min(len(rows), headerRows)] {
		if index >= 0 && i > index+reach {
			break
		}
		if !r.heading(essentials, row).fits(s) {
			continue
		}
		h := r.heading(s, row)
		if !h.fits(s) || len(h.columns) <= known {
			continue
		}
		first := h.byKey[s.required[0][0]]
		if index < 0 || known <= len(s.required[0]) && len(h.byKey) > 1 ||
			first != nil && first.text(rows[index]) == first.header {
			index, known = i, len(h.columns)
		}
	}
	return index, known
}

// joinLowerHalf returns a header joined with the row below it, if that row names no route and holds
// the capacities of a wide table, or units such as "TEU" and "%".
func (r *Reader) joinLowerHalf(s columnSet, header, below grid.Row, at spot) (grid.Row, bool) {
	h := r.headingAt(s, header, at)
	isUnit := func(text string) bool {
		return !strings.ContainsAny(text, "0123456789") && !strings.EqualFold(text, "unlimited")
	}
	name := h.byKey["from"]
	if name == nil && at.keys != nil {
		name = h.byKey["id"]
	}
	if name == nil || anyFilled(below, name) && !slices.ContainsFunc(h.columns, func(c *column) bool {
		return c.kind.IsNumber() && c.filled(below) && isUnit(c.text(below))
	}) {
		return header, false
	}
	if slices.ContainsFunc([]string{"id", "from", "to", "replaces", "opens", "closes"}, func(key string) bool {
		text := h.byKey[key].text(below)
		return h.byKey[key].filled(below) && strings.IndexAny(text, "([") != 0
	}) {
		return header, false
	}
	joined := grid.Row{Line: header.Line, Cells: slices.Clone(header.Cells)}
	joined.Cells = append(joined.Cells, make([]grid.Cell, max(0, len(below.Cells)-len(header.Cells)))...)
	states, units := 0, 0
	for i, c := range below.Cells {
		text := names.Clean(c.Text)
		switch _, isState := stateOf(text); {
		case text == "" || isDash(text):
		case isState && len(h.states) == 0:
			joined.Cells[i], states = c, states+1
		case !isUnit(text):
			return header, false
		default:
			units++
			if strings.Contains(text, "%") {
				joined.Cells[i].Text += " (%)"
			}
		}
	}
	return joined, states >= 2 || states == 0 && units > 0 && len(below.Cells) > 1
}

// noHeader reports a sheet without a header, and quotes the row that looks most like one.
func (r *Reader) noHeader(s columnSet, sheet grid.Sheet, source fault.Source) {
	var likeliest []string
	at := fault.Place{Source: source}
	for _, row := range sheet.Rows[:min(len(sheet.Rows), headerRows)] {
		var cells []string
		for _, c := range row.Cells {
			if text := names.Clean(c.Text); text != "" {
				cells = append(cells, text)
			}
		}
		cells = slices.Compact(cells)
		if len(cells) > len(likeliest) && len(likeliest) < 3 {
			likeliest, at.Line = cells, row.Line
		}
	}
	keys := s.required[0]
	if likeliest == nil {
		r.Log.Addf(at, "there is nothing in it (a table needs a header with %s)", strings.Join(keys, " and "))
		return
	}
	r.Log.Addf(
		at,
		"no row is a header with %s; this one has %s (add a header<<, or name its columns, as in {--column} %s=HEADER>>)",
		strings.Join(keys, " and "),
		fault.Some(likeliest),
		keys[0],
	)
}
