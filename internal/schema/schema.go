// Package schema is the one table of a scenario's keys.
//
// The keys that a file may have, the columns of a workbook and the words that name them, the page's
// drop-downs and the reference tables of the manual all come from [Keys]. A key with a Field is also
// read, checked and written by that row alone.
package schema

// A Type says how a value is read.
type Type uint8

// The types. Those from Amount on are numbers.
const (
	Name      Type = iota
	Text           // a name whose spaces are kept
	List           // of names
	Switch         // true or false
	Structure      // a list or mapping, which has code of its own
	Amount
	Money
	Degrees // this and the following have no thousands
	Share   // may be a percentage
	Chance  // a share that is seldom tiny, so that 0.95 under "Availability (%)" is not 0.95%
)

// IsNumber reports whether values of the type are numbers.
func (t Type) IsNumber() bool { return t >= Amount }

// Places is a set of the places where a key may stand.
type Places uint32

// The parts of a scenario file, and then the kinds of sheet.
const (
	Top Places = 1 << iota
	Route
	Candidate
	Node
	Event
	Commodity
	Season
	Limits
	Station

	Setting // a row of the sheet Settings
	LaneSheet
	NodeSheet // as surelane writes it
	SiteSheet // a company's plants, depots or customers
	HistorySheet
	EventSheet
	LogSheet // a row for each shipment
)

// A Key is one row of the table.
type Key struct {
	Name string
	In   Places
	Type Type
	// Field is the field of scenario.Details, or at the top level of scenario.Scenario, that holds the value.
	// It is empty for a key that has code of its own.
	Field string

	Unit, Default, Help string // for the manual

	Label string // in the page's drop-downs, which leave out a key without one
	// Headers are other names for its column, in lower case and without spaces. Those after a "|" are weaker.
	Headers string
	Endings string // what may follow the name or one of the Headers, as in "Origin port"
}

// In returns the keys that may stand in any of some places, in the order of a workbook's columns.
func In(places Places) []Key {
	var found []Key
	for _, k := range Keys {
		if k.In&places != 0 {
			found = append(found, k)
		}
	}
	return found
}

// Names returns the names of the keys that In returns.
func Names(places Places) []string {
	var names []string
	for _, k := range In(places) {
		names = append(names, k.Name)
	}
	return names
}

// Find returns the key of a name in some places. It panics if there is none.
func Find(places Places, name string) Key {
	for _, k := range Keys {
		if k.Name == name && k.In&places != 0 {
			return k
		}
	}
	panic("schema: no key " + name)
}
