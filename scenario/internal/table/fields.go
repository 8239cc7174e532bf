package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/surelane/surelane/scenario/internal/names"
)

// A kind says how the cells of a column are read.
type kind uint8

const (
	nameKind kind = iota
	listKind
	switchKind
	amountKind // this and the following are numbers
	moneyKind
	degreeKind // this and the following have no thousands
	shareKind  // may be a percentage
	chanceKind // a share that is seldom tiny, so that 0.95 under "Availability (%)" is not 0.95%
)

func (k kind) isNumber() bool { return k >= amountKind }

// A field is a column that a table may have.
type field struct {
	key      string
	kind     kind
	synonyms string // squeezed headers, apart from the key; those after a "|" are weaker
	endings  string // what may follow the key or a synonym, as in "Origin port"
}

const (
	placeEndings = "node port city location site hub name code id"
	unitEndings  = "teu feu t tons tonnes kg units pallets containers pervehicle pertruck pervessel perday perweek permonth"
	moneyEndings = "usd eur gbp"
	shareEndings = "pct percent percentage"
)

var (
	idField = field{"id", nameKind, "laneid routeid linkid arcid edgeid candidateid lanecode routecode | lane route link arc edge leg name lanename routename strecke", ""}

	fromField = field{"from", nameKind, "origin source orig src initnode portofloading pol von origine origen | tail start departure quelle", placeEndings}
	toField   = field{"to", nameKind, "destination dest dst sink termnode portofdischarge nach ziel destino | target head end arrival pod", placeEndings}

	capacityField     = field{"capacity", amountKind, "cap availablecapacity vehiclecapacity kapazitat kapazitaet capacite capacidad | maxcapacity capacitylevel capacitystate linkspeedraw bandwidth", unitEndings}
	probabilityField  = field{"probability", chanceKind, "prob p pr chance likelihood wahrscheinlichkeit probabilite probabilidad", shareEndings} //nolint:misspell // French
	availabilityField = field{"availability", chanceKind, "avail uptime reliability verfugbarkeit verfuegbarkeit disponibilite disponibilidad", shareEndings}
	vehiclesField     = field{"vehicles", amountKind, "numberofvehicles numvehicles noofvehicles vehiclecount trucks vessels ships fleet fleetsize fahrzeuge", ""}
	weightField       = field{"weight", amountKind, "capacityweight", ""}
	unitCostField     = field{"unit_cost", moneyKind, "costperunit transportcost", moneyEndings}
	errorRateField    = field{"error_rate", shareKind, "damagerate", shareEndings}
	yieldField        = field{"yield", chanceKind, "", shareEndings}

	twoWayField    = field{"two_way", switchKind, "bidirectional bothways bothdirections undirected", ""}
	directionField = field{"direction", switchKind, "| dir dirtravel", ""}
	activeField    = field{"active", switchKind, "isactive inservice enabled inuse inoperation operational aktiv", ""}
	inactiveField  = field{"inactive", switchKind, "isinactive outofservice disabled suspended", ""}
	failureField   = field{"failure", chanceKind, "", ""}
	oneWayField    = field{"one_way", switchKind, "directed", ""}
	statusField    = field{"status", nameKind, "lanestatus routestatus", ""}
	candidateField = field{"candidate", switchKind, "iscandidate proposed new", ""}
	existingField  = field{"existing", switchKind, "isexisting exists", ""}
	buildCostField = field{"build_cost", moneyKind, "investment investmentcost capex constructioncost setupcost costtobuild costtoadd baukosten | cost price kosten", moneyEndings}

	vehicleSizeField  = field{"vehicle_size", amountKind, "", unitEndings}
	outageLengthField = field{"outage_length", amountKind, "", ""}
	transitTimeField  = field{"transit_time", amountKind, "", ""}
	fixedCostField    = field{"fixed_cost", moneyKind, "", moneyEndings}
	stockField        = field{"stock", amountKind, "", unitEndings}
	carrierField      = field{"carrier", nameKind, "", ""}
	modeField         = field{"mode", nameKind, "", ""}
	shortageCostField = field{"shortage_cost", moneyKind, "", moneyEndings}

	sinkField   = field{"sink", nameKind, "node destination to customer market", placeEndings}
	demandField = field{"demand", amountKind, "quantity amount", unitEndings}
)

// A schema is the columns of one kind of table.
type schema struct {
	fields   []field
	required [][]string // a header has all the keys of one of these
	senses   []sense    // for the headers that are none of the fields' names
	states   bool       // columns may be headed by capacities, or by a key and a commodity
}

func laneSchema() schema {
	return schema{states: true, senses: laneSenses, required: [][]string{{"from", "to"}, {"replaces"}, {"opens"}, {"closes"}}, fields: []field{
		idField, fromField, toField, capacityField, probabilityField, availabilityField, vehiclesField,
		weightField, unitCostField, errorRateField, yieldField, twoWayField, oneWayField,
		statusField, candidateField, existingField, buildCostField,
		{"replaces", nameKind, "upgrades upgradeof", ""}, {"group", nameKind, "", ""}, {"requires", listKind, "dependson", ""},
		{"opens", nameKind, "", ""}, {"closes", nameKind, "", ""}, {"follows", nameKind, "", ""},
		vehicleSizeField, outageLengthField, transitTimeField, fixedCostField, stockField, carrierField, modeField,
		failureField, directionField, activeField, inactiveField,
		{"reverse_capacity", amountKind, "", ""}, {"lanes", amountKind, "", ""},
	}}
}

func historySchema() schema {
	capacity := capacityField
	capacity.synonyms = "available capacityavailable actualcapacity offeredcapacity " + capacity.synonyms
	return schema{senses: recordSenses, required: [][]string{{"from", "to"}}, fields: []field{
		idField, fromField, toField, capacity, vehiclesField, carrierField, modeField, twoWayField, oneWayField, directionField,
		statusField, candidateField, existingField, buildCostField,
		{"period", nameKind, "| date day week month quarter datum woche", ""},
	}}
}

func nodeSchema() schema {
	return schema{states: true, required: [][]string{{"id"}}, fields: []field{
		{"id", nameKind, "node nodeid | name nodename location hub port site", ""}, {"through", switchKind, "", ""},
		capacityField, probabilityField, availabilityField, vehiclesField, weightField, unitCostField, errorRateField,
		vehicleSizeField, outageLengthField, transitTimeField, fixedCostField, stockField,
		{"latitude", degreeKind, "lat", ""}, {"longitude", degreeKind, "lon lng long", ""},
	}}
}

// siteSchema has all that a sheet of plants, depots or customers may say. Only with states can its
// capacities be tables.
func siteSchema(states bool) schema {
	s := nodeSchema()
	s.fields[0].synonyms += " source sink"
	s.senses, s.states = siteSenses, states
	s.fields = append(slices.DeleteFunc(s.fields, func(f field) bool { return !states && isOneOf(f.key, "probability vehicles weight") }),
		failureField, statusField, candidateField, existingField, activeField, inactiveField, buildCostField, shortageCostField,
		field{"supply", amountKind, "", unitEndings}, field{"demand", amountKind, "", unitEndings}, field{"volume", amountKind, "", ""},
		field{"sd", amountKind, "", unitEndings}, field{"cv", chanceKind, "", ""}, field{"kind", nameKind, "", ""})
	return s
}

func lineSchema() schema {
	return schema{states: true, required: [][]string{{"id"}}, fields: []field{
		{"id", nameKind, "station | name", ""}, yieldField, {"rework_to", nameKind, "", ""}, probabilityField,
	}}
}

func settingSchema() schema {
	return schema{required: [][]string{{"setting", "value"}}, fields: []field{{"setting", nameKind, "key parameter", ""}, {"value", amountKind, "", ""}}}
}

func sourceSchema() schema {
	return schema{required: [][]string{{"source"}}, fields: []field{
		{"source", nameKind, "node origin from plant", placeEndings}, {"supply", amountKind, "capacity amount", unitEndings},
	}}
}

func demandSchema() schema {
	return schema{senses: levelSenses, required: [][]string{{"demand"}}, fields: []field{
		sinkField, demandField, probabilityField, {"commodity", nameKind, "product", ""}, {"sd", amountKind, "", unitEndings}, shortageCostField,
	}}
}

func commoditySchema() schema {
	return schema{required: [][]string{{"id"}}, fields: []field{
		{"id", nameKind, "commodity product | name", ""}, demandField, sinkField, {"source", nameKind, "origin from", placeEndings},
	}}
}

func eventSchema() schema {
	return schema{required: [][]string{{"hits", "capacity_factor"}}, fields: []field{
		{"id", nameKind, "event | name", ""}, {"probability", shareKind, "prob p chance", shareEndings},
		{"hits", nameKind, "affects route lane node target", ""}, {"capacity_factor", shareKind, "factor", shareEndings}, outageLengthField,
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
func (s schema) match(header string) (best field, r rank) {
	header, r = squeeze(header), unrelated
	for _, f := range s.fields {
		if this := f.rank(header); this < r {
			best, r = f, this
		}
	}
	return best, r
}

// essentials returns the schema with only what its required keys need. It tells several times faster
// that a row is no header.
func (s schema) essentials() schema {
	required := slices.Concat(s.required...)
	return schema{
		required: s.required,
		fields:   slices.DeleteFunc(slices.Clone(s.fields), func(f field) bool { return !slices.Contains(required, f.key) }),
		senses:   slices.DeleteFunc(slices.Clone(s.senses), func(e sense) bool { return !slices.Contains(required, e.key) }),
	}
}

func (s schema) keys() []string {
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
		if end := start + len(word); (start == 0 || words[start-1] == ' ') && (end == len(words) || words[end] == ' ') {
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
	if number, unit, ok := strings.Cut(text, " "); ok && isOneOf(unit, unitEndings+" unit") {
		text = number
	}
	_, isNumber := parseNumber(text, 0)
	return text, isNumber != notANumber || text == "unlimited" && len(header) > len(text)
}

// qualified splits a header such as "weight: steel" into a field and a commodity.
func qualified(header string) (f field, commodity string, ok bool) {
	key, commodity, _ := strings.Cut(header, ":")
	for _, f := range []field{capacityField, weightField, unitCostField} {
		if commodity = names.Clean(commodity); commodity != "" && f.rank(squeeze(key)) == exact {
			return f, commodity, true
		}
	}
	return field{}, "", false
}
