package table

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// settleVehicles keeps a count of vehicles, or of road lanes, only where the capacity is that of one.
func (t *table) settleVehicles() {
	if t.byKey["from"] == nil {
		return
	}
	isEach := func(c *column) bool { return c.key == "capacity" && isPerVehicle(c.phrase) }
	isWhole := func(c *column) bool { return c.key == "capacity" && !isPerVehicle(c.phrase) && c.rank < vague }
	isCount := func(c *column) bool { // "Max loads a week"
		return c.key == "capacity" && c.rank >= worded && c.phrase.has(vehicleWords) && !isPerVehicle(c.phrase) &&
			c.phrase.only(vehicleWords+" "+ceilingWords+" "+spanWords+" "+periodWords)
	}
	load := slices.IndexFunc(t.claims, isEach)
	countsLoads := func(c *column) bool { return isCount(c) || load >= 0 && t.isTooSmallForGoods(c, t.claims[load]) }
	if at := slices.IndexFunc(t.claims, countsLoads); at >= 0 && load >= 0 && t.byKey["vehicles"] == nil {
		t.claims[at].field = laneField("vehicles")
		t.heading = elect(t.claims)
	}
	fleet := t.byKey["vehicles"]
	hasWhole := slices.ContainsFunc(t.claims, isWhole)
	for _, c := range t.claims { // what one vehicle carries may still turn a rate for each into one for each unit
		if isEach(c) && c.rank != mapped &&
			(c.rank == worded && (hasWhole || fleet == nil) || hasWhole && fleet == nil) {
			c.field = laneField("charged_load")
		}
	}
	t.reject(func(c *column) bool {
		return c.key == "capacity" && (c.rank == vague && t.CapacityOptional || isCount(c) && t.hasOtherCapacity(c))
	})
	capacity := t.byKey["capacity"]
	switch {
	case fleet == nil || fleet.rank < worded:
	case capacity == nil && fleet.phrase.unit() != "" && len(t.states) == 0 && !t.CapacityOptional: // goods are counted in loads
		fleet.field = laneField("capacity")
		fleet.rank = vague
		t.heading = elect(t.claims)
	case capacity == nil || !isEach(capacity):
		t.reject(func(c *column) bool { return c.key == "vehicles" })
	}
	// GMNS, whose ends are from_node_id and to_node_id, gives the capacity of one lane without saying so.
	perLane := capacity != nil && (capacity.phrase.isPer("lane ln") || capacity.phrase.has("vphpl pcphpl") ||
		squeeze(t.byKey["from"].header) == "fromnodeid" && capacity.header == "capacity")
	t.reject(func(c *column) bool { return c.key == "lanes" && c.rank != mapped && !perLane })
}

// isTooSmallForGoods reports whether a capacity for a period names no unit, and is below what one vehicle carries in
// most rows. It then counts the vehicles, whatever it calls them.
func (t *table) isTooSmallForGoods(c, load *column) bool {
	if c.key != "capacity" || c == load || c.rank < worded || c.phrase.unit() != "" || c.phrase.period() == "" {
		return false
	}
	smaller := 0
	for _, row := range t.rows {
		if roughly(row, c) < roughly(row, load) {
			smaller++
		}
	}
	return 2*smaller > len(t.rows)
}

// hasOtherCapacity reports whether another column than a count of loads gives a route's capacity in goods.
func (t *table) hasOtherCapacity(count *column) bool {
	return slices.ContainsFunc(t.claims, func(c *column) bool {
		return c != count && c.key == "capacity" && c.rank < vague && c.phrase.unit() != "loads" && c.phrase.unit() != ""
	})
}

// capacityIsShared reports whether the capacity beside a count of vehicles is that of them all.
// It faults a header that leaves this open.
func (t *table) capacityIsShared() bool {
	c, fleet := t.byKey["capacity"], t.byKey["vehicles"]
	if c == nil || fleet == nil || !slices.ContainsFunc(t.rows, fleet.filled) {
		return false
	}
	each := t.remedy("capacity", c.header)
	without := t.remedy("vehicles", "")
	switch {
	case isPerVehicle(c.phrase):
	case c.rank == mapped:
		t.assume(
			"%q is the capacity of each of the vehicles under %q<< (if it is that of all, pass %s)>>",
			c.header,
			fleet.header,
			without,
		)
	case slices.ContainsFunc(strings.Fields("total gesamt overall combined"), func(word string) bool { return strings.Contains(strings.ToLower(c.header), word) }):
		t.stop(
			c,
			"%q seems to be for all vehicles together, but beside %q a capacity is that of one<< (ignore the vehicles with %s; or divide it, and pass %s if the header stays)>>",
			c.header,
			fleet.header,
			without,
			each,
		)
	case c.phrase.period() != "" || c.phrase.has(laneWords):
		t.doubt(
			t.place(t.header, c),
			"%q is read as the total of the {route}, of which each vehicle under %q carries an equal part<< (if it is per vehicle, pass %s)>>",
			c.header,
			fleet.header,
			each,
		)
		return true
	case c.rank >= worded:
		t.stop(
			c,
			"%q may be for each of the vehicles under %q, or for all<< (pass %s for the first, or %s for the second)>>",
			c.header,
			fleet.header,
			each,
			without,
		)
	}
	return false
}

// shareCapacity turns the vehicles of an item whose capacity is that of them all into their size.
func shareCapacity(it *item) {
	total := ratio(it.TextOf("capacity"))
	count := ratio(it.TextOf("vehicles"))
	if total == nil || count == nil || !count.IsInt() || count.Sign() <= 0 || total.Sign() <= 0 {
		return
	}
	each := total.Quo(total, count)
	if places, exact := each.FloatPrec(); exact && places <= 6 {
		it.Get("capacity").Text = decimal(each)
		return
	}
	// Rounded up, so that the last vehicle is a little smaller and the total is kept.
	size := it.Get("vehicles")
	size.Key, size.Text = "vehicle_size", each.Add(each, big.NewRat(1, 2e6)).FloatString(6)
}

// countVehicles settles what the capacity of each route is a capacity of.
func (t *table) countVehicles(items []item) {
	shared, lanes := t.capacityIsShared(), t.byKey["lanes"]
	for i := range items {
		it := &items[i]
		if count := it.take("lanes"); count.Text != "" {
			for _, key := range []string{"capacity", "reverse_capacity"} {
				if size := it.Get(key); size.IsScalar() {
					size.Text = product(size.Text, count.Text)
				}
			}
		}
		switch size := it.Get("capacity"); {
		case t.WholeRoutes && it.Get("vehicles") != nil && size.IsScalar() && !t.native:
			if count := it.take("vehicles"); !shared {
				it.set("capacity", product(it.TextOf("capacity"), count.Text))
			}
		case shared:
			shareCapacity(it)
		}
	}
	if lanes != nil {
		t.assume(
			"the capacity is that of one road lane, and is multiplied by %q<< (if it is not, pass %s)>>",
			lanes.header,
			t.remedy("lanes", ""),
		)
	}
	if c := t.byKey["capacity"]; c != nil && c.rank == vague {
		t.doubt(
			t.place(t.header, c),
			"%q is read as the most that a {route} can carry (if it is what it carries today, add a column for its capacity)",
			c.header,
		)
	}
	t.sayHowRoutesFail()
}

// sayHowRoutesFail states the reading of one availability for a whole route. It warns where the
// header suggests a share of the vehicles, since the two readings differ widely.
func (t *table) sayHowRoutesFail() {
	c := t.byKey["availability"]
	if c == nil || t.byKey["vehicle_size"] != nil || t.VehicleSizeGiven ||
		!slices.ContainsFunc(t.rows, func(r grid.Row) bool { return c.filled(r) && c.text(r) != "1" }) {
		return
	}
	if fleet := t.byKey["vehicles"]; fleet != nil {
		if t.Strict && t.company && !t.saidHowRoutesFail && !t.countsVehicles() {
			each := wording.Offer(eachLoadFails, "column", "vehicles="+fleet.header)
			t.ask(c, []wording.Message{each, wholeRoute()},
				"by %q, does the whole {route} fail, or each of its %q on its own?", c.header, fleet.header)
			t.saidHowRoutesFail = true
		}
		return
	}
	const message = "by %q, a {route} has its whole capacity or none<< (if each vehicle fails on its own, pass what one carries, as in {--vehicle-size} 26)|: a late or refused load counts as not delivered at all>>"
	switch {
	case t.saidHowRoutesFail:
	case c.phrase.has(openWords) || c.rank > mapped && c.rank < worded:
		if !t.assumedHowRoutesFail {
			t.assume(message, c.header)
		}
		t.assumedHowRoutesFail = true
	case t.Strict:
		t.askHowRoutesFail(c)
		t.saidHowRoutesFail = true
	default:
		t.doubt(t.place(t.header, c), message, c.header)
		t.saidHowRoutesFail = true
	}
}

const eachLoadFails = "Each load fails on its own"

// countsVehicles reports whether the mapping names a column of vehicles, which then fail one by one.
func (r *Reader) countsVehicles() bool { return r.Columns["vehicles"] != "" }

// askHowRoutesFail asks in the sheet's own unit.
func (t *table) askHowRoutesFail(c *column) {
	if isOneOf(t.unit.says, "loads containers TEU FEU") {
		t.ask(c, []wording.Message{wording.Offer(eachLoadFails, "vehicle-size", "1"), wholeRoute()},
			"by %q, does the whole {route} fail, or each of its %s on its own?", c.header, t.unit.says)
		return
	}
	for _, load := range t.claims {
		if load.key == "charged_load" {
			t.ask(
				c,
				[]wording.Message{wording.Offer(eachLoadFails, "column", "vehicle_size="+load.header), wholeRoute()},
				"by %q, does the whole {route} fail, or each load of %q on its own?",
				c.header,
				load.header,
			)
			return
		}
	}
	t.ask(
		c,
		[]wording.Message{wholeRoute()},
		"by %q, does the whole {route} fail, or each load on its own? For the second, give the %s in a load as {--vehicle-size}",
		c.header,
		cmp.Or(t.unit.says, anyUnit),
	)
}

// take removes a key from an item, and returns what it held.
func (it *item) take(key string) (n tree.Node) {
	if i := slices.IndexFunc(it.Items, func(n tree.Node) bool { return n.Key == key }); i >= 0 {
		n = it.Items[i]
		it.Items = slices.Delete(it.Items, i, i+1)
	}
	return n
}

// set gives a key of an item a text, in place of any that it has.
func (it *item) set(key, text string) {
	it.take(key)
	it.Add(tree.NewText(key, text).Placed(it.At))
}
