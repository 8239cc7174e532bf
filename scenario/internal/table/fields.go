package table

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/names"
)

// A field is a column that a table may have.
type field struct {
	key      string
	kind     schema.Type
	synonyms string // squeezed headers, apart from the key; those after a "|" are weaker
	endings  string // what may follow the key or a synonym, as in "Origin port"
}

// fieldsIn returns the columns that the schema gives to a kind of sheet.
func fieldsIn(places schema.Places) []field {
	var fields []field
	for _, k := range schema.In(places) {
		fields = append(fields, fieldOf(k))
	}
	return fields
}

func fieldOf(k schema.Key) field { return field{k.Name, k.Type, k.Headers, k.Endings} }

func laneField(key string) field { return fieldOf(schema.Find(schema.LaneSheet, key)) }
func siteField(key string) field { return fieldOf(schema.Find(schema.SiteSheet, key)) }

var (
	sinkField   = field{"sink", schema.Name, "node destination to customer market", schema.PlaceEndings}
	demandField = field{"demand", schema.Amount, "quantity amount", schema.UnitEndings}
)

// A columnSet is the columns of one kind of table.
type columnSet struct {
	fields   []field
	required [][]string // a header has all the keys of one of these
	senses   []sense    // for the headers that are none of the fields' names
	states   bool       // columns may be headed by capacities, or by a key and a commodity
}

func laneSchema() columnSet {
	required := [][]string{{"from", "to"}, {"replaces"}, {"opens"}, {"closes"}}
	return columnSet{states: true, senses: laneSenses, required: required, fields: laneFields()}
}

var laneFields = sync.OnceValue(func() []field { return slices.Clip(fieldsIn(schema.LaneSheet)) })

func historySchema() columnSet {
	s := columnSet{senses: recordSenses, required: [][]string{{"from", "to"}}, fields: fieldsIn(schema.HistorySheet)}
	capacity := &s.fields[slices.Index(s.keys(), "capacity")]
	capacity.synonyms = "available capacityavailable actualcapacity offeredcapacity " + capacity.synonyms
	return s
}

func nodeSchema() columnSet {
	return columnSet{states: true, required: [][]string{{"id"}}, fields: fieldsIn(schema.NodeSheet)}
}

// siteSchema has all that a sheet of plants, depots or customers may say. Only with states can its
// capacities be tables.
func siteSchema(states bool) columnSet {
	places := schema.SiteSheet
	if states {
		places |= schema.NodeSheet
	}
	s := columnSet{states: states, senses: siteSenses, required: [][]string{{"id"}}, fields: fieldsIn(places)}
	s.fields[slices.Index(s.keys(), "id")].synonyms += " source sink"
	return s
}

func lineSchema() columnSet {
	return columnSet{states: true, required: [][]string{{"id"}}, fields: []field{
		{
			"id",
			schema.Name,
			"station | name",
			"",
		}, laneField("yield"), {"rework_to", schema.Name, "", ""}, laneField("probability"),
	}}
}

func settingSchema() columnSet {
	return columnSet{
		required: [][]string{{"setting", "value"}},
		fields:   []field{{"setting", schema.Name, "key parameter", ""}, {"value", schema.Amount, "", ""}},
	}
}

func sourceSchema() columnSet {
	return columnSet{required: [][]string{{"source"}}, fields: []field{
		{
			"source",
			schema.Name,
			"node origin from plant",
			schema.PlaceEndings,
		}, {"supply", schema.Amount, "capacity amount", schema.UnitEndings},
	}}
}

func demandSchema() columnSet {
	return columnSet{senses: levelSenses, required: [][]string{{"demand"}}, fields: []field{
		sinkField, demandField, laneField("probability"), {"commodity", schema.Name, "product", ""}, {"sd", schema.Amount, "", schema.UnitEndings}, siteField("shortage_cost"),
	}}
}

func commoditySchema() columnSet {
	return columnSet{required: [][]string{{"id"}}, fields: []field{
		{
			"id",
			schema.Name,
			"commodity product | name",
			"",
		}, demandField, sinkField, {"source", schema.Name, "origin from", schema.PlaceEndings},
		siteField("shortage_cost"),
	}}
}

// A rank says how surely a header means a field. The better is the lower.
type rank uint8

const (
	mapped rank = iota // by --column
	exact
	synonym
	extended // with an ending
	weak
	worded // by a sense
	vague  // by a sense that has little to go by
	unrelated
)

// rank compares f with a squeezed header.
func (f field) rank(header string) rank {
	key := strings.ReplaceAll(f.key, "_", "")
	if header == key {
		return exact
	}
	strong, faint, _ := strings.Cut(f.synonyms, "|")
	best := unrelated
	for i, stems := range []string{key + " " + strong, faint} {
		for stem := range strings.FieldsSeq(stems) {
			switch ending, ok := strings.CutPrefix(header, stem); {
			case !ok || ending != "" && !isOneOf(ending, f.endings):
			case i > 0:
				best = min(best, weak)
			case ending == "":
				best = min(best, synonym)
			default:
				best = min(best, extended)
			}
		}
	}
	return best
}

// match returns the field that a header means most surely.
func (s columnSet) match(header string) (best field, r rank) {
	header, r = squeeze(header), unrelated
	for _, f := range s.fields {
		if this := f.rank(header); this < r {
			best, r = f, this
		}
	}
	return best, r
}

// essentials returns the columnSet with only what its required keys need. It tells several times faster
// that a row is no header.
func (s columnSet) essentials() columnSet {
	required := slices.Concat(s.required...)
	return columnSet{
		required: s.required,
		fields: slices.DeleteFunc(
			slices.Clone(s.fields),
			func(f field) bool { return !slices.Contains(required, f.key) },
		),
		senses: slices.DeleteFunc(
			slices.Clone(s.senses),
			func(e sense) bool { return !slices.Contains(required, e.key) },
		),
	}
}

func (s columnSet) keys() []string {
	keys := make([]string, len(s.fields))
	for i, f := range s.fields {
		keys[i] = f.key
	}
	return keys
}

// isOneOf reports whether word is among some words that are parted by spaces.
func isOneOf(word, words string) bool {
	if word == "" || strings.Contains(word, " ") {
		return false
	}
	for start := 0; ; start++ {
		i := strings.Index(words[start:], word)
		if i < 0 {
			return false
		}
		start += i
		end := start + len(word)
		if (start == 0 || words[start-1] == ' ') && (end == len(words) || words[end] == ' ') {
			return true
		}
	}
}

// squeeze reduces a header or a word to its letters and digits, in lower case, without accents and
// without what stands in brackets: "Capacity (TEU)" becomes "capacity".
func squeeze(text string) string {
	depth := 0
	return strings.Map(func(r rune) rune {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth = max(0, depth-1)
		case depth == 0 && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			return r
		}
		return -1
	}, names.Fold(text))
}

// stateOf returns the capacity, as typed, in a header such as "3", "p3", "P(3)", "P(X=3) %" or "3 TEU".
func stateOf(header string) (string, bool) {
	text := strings.ToLower(header)
	for _, sign := range []string{"(%)", "[%]"} {
		text = strings.TrimSpace(strings.TrimSuffix(text, sign))
	}
	if strings.HasSuffix(text, ") %") || strings.HasSuffix(text, ")%") {
		text = strings.TrimRight(text, " %")
	}
	for range 2 {
		for _, word := range []string{"probability", "prob", "pr", "p", "capacity", "cap", "state", "x", "c"} {
			if rest, ok := strings.CutPrefix(text, word); ok {
				text = strings.TrimLeft(rest, " _([=")
				break
			}
		}
	}
	text = strings.TrimRight(text, " )]")
	if number, unit, ok := strings.Cut(text, " "); ok && isOneOf(unit, schema.UnitEndings+" unit") {
		text = number
	}
	_, isNumber := parseNumber(text, 0)
	return text, isNumber != notANumber || text == "unlimited" && len(header) > len(text)
}

// qualified splits a header such as "weight: steel" into a field and a commodity.
func qualified(header string) (f field, commodity string, ok bool) {
	key, commodity, _ := strings.Cut(header, ":")
	for _, f := range []field{laneField("capacity"), laneField("weight"), laneField("unit_cost"), laneField("stock")} {
		commodity = names.Clean(commodity)
		if commodity != "" && f.rank(squeeze(key)) == exact {
			return f, commodity, true
		}
	}
	return field{}, "", false
}
