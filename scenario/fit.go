package scenario

import (
	"io"
	"math/big"
	"slices"

	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/limit"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// fewRecords is the count below which a route draws a warning. A capacity that occurs in one period
// of ten is missing from 30 records about once in 25 times, and from fewer far more often.
const fewRecords = 30

// manyLevels is the count above which a fitted route draws advice to round, since the cost of
// evaluating a network grows with the levels of its routes.
const manyLevels = 20

// FitOptions say how records are read and rounded. The zero value keeps every capacity that occurs.
type FitOptions struct {
	// Step (--step) rounds each record down to a multiple of it. Zero does not round.
	Step Amount
	// Levels (--levels) is the most capacities that a route keeps: its lowest, and those that lose
	// the least capacity when the other records are rounded down to them. Zero keeps all.
	Levels int

	// These are as in Options.
	Columns  map[string]string
	Decimal  string
	Encoding string
	Sheet    string
	Warn     func(Fault)
}

// Fitted is what Fit makes of a carrier's records.
type Fitted struct {
	// Scenario has routes, and candidates if the records mark any, but no source, sink or demand.
	// Write saves it as a lane table.
	Scenario *Scenario
	// Records counts the records of each route and candidate, by id.
	Records map[string]int
}

// Fit reads a table with a row for each route and period, and gives each route the distribution of
// the capacities that it had. Rounding is always downward, so it never makes a network look more
// reliable than its records. Errors are as for Read.
func Fit(r io.Reader, name string, opts FitOptions) (*Fitted, error) {
	reading := Options{Columns: opts.Columns, Decimal: opts.Decimal, Encoding: opts.Encoding, Sheet: opts.Sheet, Partial: true}
	if err := reading.check(); err != nil {
		return nil, err
	}
	if opts.Levels < 0 || opts.Levels > limit.FitLevels {
		return nil, refuse("--levels %d is out of range (give a number from 1 to %d)", opts.Levels, limit.FitLevels)
	}
	if opts.Step.IsUnlimited() {
		return nil, refuse("--step cannot be unlimited (give a number)")
	}
	data, err := readAll(r, name, 0)
	if err != nil {
		return nil, err
	}
	in := newInput(name, reading)
	doc, ok := in.history(data)
	if in.tables.Finish(ok); !ok {
		return nil, conclude(in.log, opts.Warn)
	}
	d := decoder{log: in.log, opts: reading}
	var counts []int
	for _, key := range []string{"routes", "candidates"} {
		counts = append(counts, each(&d, doc.Get(key), "route", func(n *tree.Node) int { return d.fit(n.Get("capacity"), opts) })...)
	}
	s := d.scenario(&doc)
	c := checker{s: s, log: in.log, doc: &doc, opts: reading}
	if c.check(); in.log.Count() == 0 {
		c.adviseOnNames()
	}
	if err := conclude(in.log, opts.Warn); err != nil {
		return nil, err
	}
	fitted := &Fitted{Scenario: s, Records: make(map[string]int, len(counts))}
	for i, count := range counts {
		fitted.Records[s.routeAt(i).ID] = count
	}
	return fitted, nil
}

// history reads a carrier's records from a workbook or from delimited text.
func (in *input) history(data string) (tree.Node, bool) {
	if isWorkbook(data) {
		sheets, ok := in.sheets(data, 0)
		if !ok {
			return tree.Node{}, false
		}
		sheet, source, ok := in.tables.HistorySheet(sheets, in.opts.Sheet)
		if !ok {
			return tree.Node{}, false
		}
		return in.tables.History(sheet, source)
	}
	text, ok := in.text(data, 0)
	if !ok {
		return tree.Node{}, false
	}
	sheet, _, err := in.tables.Split(text)
	if err != nil {
		in.log.Addf(fault.Place{Line: int32(err.Line)}, "%v", err)
		return tree.Node{}, false
	}
	return in.tables.History(sheet, 0)
}

// fit turns a list of records into a distribution, in place, and returns their number.
func (d *decoder) fit(records *tree.Node, opts FitOptions) int {
	amounts := make([]Amount, len(records.Items))
	for i := range records.Items {
		record := &records.Items[i]
		if amounts[i] = d.amount(record, "capacity", Amount{}); amounts[i].IsUnlimited() {
			d.faultf(record, "a record cannot be unlimited (give the capacity that was available)")
			amounts[i] = Amount{}
		}
		amounts[i] = roundDown(amounts[i], opts.Step)
	}
	switch count := len(amounts); {
	case count == 0:
		d.faultf(records, "none of its records has a capacity (fill them in, or delete the rows)")
		amounts = []Amount{{}}
	case count < fewRecords:
		d.log.Warnf(records.At, "%sthe count of its records is only %d, so rare shortfalls may be missing (%d or more give a fairer picture)", d.prefix(), count, fewRecords)
	}
	levels := tally(amounts)
	if opts.Levels > 0 {
		levels = fewerLevels(levels, opts.Levels)
	} else if len(levels) > manyLevels {
		d.log.Warnf(records.At, "%sit has %d different capacities, which makes evaluation slow (pass --levels 5 or the like)", d.prefix(), len(levels))
	}
	fitted := tree.NewMap("capacity").Placed(records.At)
	for _, l := range levels {
		fitted.Add(probabilityNode(l.amount.String(), float64(l.count)/float64(len(amounts))))
	}
	count := len(records.Items)
	*records = fitted
	return count
}

// roundDown returns the largest multiple of step that is at most a, or a for a step of 0.
func roundDown(a, step Amount) Amount {
	if step.IsZero() {
		return a
	}
	scaled := func(x Amount) *big.Int {
		return new(big.Int).Mul(big.NewInt(x.digits), big.NewInt(powerOfTen(maxDecimals-x.Decimals())))
	}
	value := scaled(a)
	value.Sub(value, new(big.Int).Mod(value, scaled(step)))
	rounded, _, _ := parseRounded(value.String() + "e-9") // it is no larger than a
	return rounded
}

// A level is a capacity, and how many records have it.
type level struct {
	amount Amount
	count  int
}

func tally(amounts []Amount) []level {
	slices.SortFunc(amounts, Amount.Cmp)
	var levels []level
	for _, a := range amounts {
		if n := len(levels); n == 0 || levels[n-1].amount != a {
			levels = append(levels, level{amount: a})
		}
		levels[len(levels)-1].count++
	}
	return levels
}
