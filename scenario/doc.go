// Package scenario holds a problem as a value: a network whose routes have uncertain capacity, what
// it must deliver, and the routes that could be added to it.
//
// [Load] and [Read] make a [Scenario] from YAML, JSON, a lane table, a workbook, TNTP, DIMACS or
// GraphML, and tell the format by the content. They report all the faults of a file at once, as
// [Faults], each with its line. Where a file could mean two things they do not guess: the fault
// names the field of [Options] that settles it, by its flag. A Scenario can also be built in Go and
// checked with [Scenario.Validate].
//
// [Write] saves a scenario, [Fit] makes routes from a carrier's records, and [Examples] lists the
// bundled scenarios.
//
// Capacities, demands and costs are exact decimals of the type [Amount], so that capacities of 0.1
// and 0.7 together meet a demand of 0.8. Probabilities are float64.
package scenario
