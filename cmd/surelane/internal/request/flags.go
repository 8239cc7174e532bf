package request

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/scenario"
)

// Flags holds what was typed for each flag, by its name without dashes. A switch that is on has "true".
type Flags map[string][]string

// Get returns the last value of a flag, or "".
func (f Flags) Get(name string) string {
	if values := f[name]; len(values) > 0 {
		return values[len(values)-1]
	}
	return ""
}

// On reports whether a switch is on.
func (f Flags) On(name string) bool {
	return f.Get(name) == "true"
}

// Arguments returns the flags as they would stand on a command line.
func (f Flags) Arguments() []string {
	var arguments []string
	for _, name := range slices.Sorted(maps.Keys(f)) {
		for _, value := range f[name] {
			arguments = append(arguments, "--"+name+"="+value)
		}
	}
	return arguments
}

// Refuse returns a fault that belongs to no file.
func Refuse(format string, args ...any) error {
	m := wording.Messagef(format, args...)
	return scenario.Faults{{Message: m.ForEngineer, Detail: m.Detail()}}
}

// A reader gathers the faults of several flags, so that a user sees them all at once.
type reader struct {
	Flags
	faults scenario.Faults
}

func (r *reader) fault(name, value string, err error) {
	m := wording.Messagef("%s %q cannot be used (%v)", wording.Flag(name), value, err)
	r.faults = append(r.faults, scenario.Fault{Message: m.ForEngineer, Detail: m.Detail()})
}

func (r *reader) err() error {
	if len(r.faults) == 0 {
		return nil
	}
	return r.faults
}

// optional returns the value of a flag, or nil if it is not given.
func optional[T any](r *reader, name string, parse func(string) (T, error)) *T {
	if len(r.Flags[name]) == 0 {
		return nil
	}
	v, err := parse(strings.TrimSpace(r.Get(name)))
	if err != nil {
		r.fault(name, r.Get(name), err)
	}
	return &v
}

// value returns the value of a flag, or the zero value if it is not given.
func value[T any](r *reader, name string, parse func(string) (T, error)) (v T) {
	if given := optional(r, name, parse); given != nil {
		v = *given
	}
	return v
}

func oneOf[T ~string](choices ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		var names []string
		for _, choice := range choices {
			if strings.EqualFold(text, string(choice)) {
				return choice, nil
			}
			names = append(names, string(choice))
		}
		return "", fmt.Errorf("give %s or %s", strings.Join(names[:len(names)-1], ", "), names[len(names)-1])
	}
}

// Levels returns the demand levels of a flag, or nil if it is not given.
func (f Flags) Levels(name string) ([]scenario.Level, error) {
	if len(f[name]) == 0 {
		return nil, nil
	}
	return scenario.ParseLevels(f.Get(name))
}

// Reading returns the options for reading a scenario.
func (f Flags) Reading() (scenario.Options, error) {
	r := &reader{Flags: f}
	opts := scenario.Options{
		Source: f.Get("source"), Sink: f.Get("sink"), Candidates: f.Get("candidates"),
		Availability: optional(
			r,
			"availability",
			parseShare,
		), Normalize: f.On("normalize"), MissingCapacity: f.Get("missing-capacity"),
		Decimal: f.Get(
			"decimal",
		), Encoding: f.Get("encoding"), History: f.Get("history"), MissingRecords: f.Get("missing-records"),
		ShortageCost: optional(
			r,
			"shortage-cost",
			parseMoney,
		), Years: value(r, "years", parseCount), DiscountRate: optional(r, "discount-rate", parseShare),
		Period:   value(r, "period", oneOf(scenario.Day, scenario.Week, scenario.Month, scenario.Year)),
		LeadTime: optional(r, "lead-time", scenario.ParseAmount),
		Units:    r.pairs("unit", "Rate=EUR/t"), Values: r.pairs("value", "Quoted=candidate"),
		Products: f.Get("products"), Matrix: f.Get("matrix"), Strict: f.On("strict"),
		Places: r.pairs("place", "Depot=Toledo, OH"), Locate: f.On("locate") || f.Get("propose")+f.Get("place") != "",
		WholeRoutes: f.Get("vehicle-size") == "whole",
	}
	if !opts.WholeRoutes {
		opts.VehicleSize = value(r, "vehicle-size", parseSize)
	}
	opts.SpotPremium = optional(r, "spot-premium", parsePremium)
	opts.Surcharge = optional(r, "surcharge", parsePremium)
	opts.WorkingPeriods = value(r, "working-periods", parseCount)
	opts.VehicleLoad = value(r, "vehicle-load", parseSize)
	opts.LateCost = optional(r, "late-cost", parseMoney)
	opts.Columns, opts.IgnoredColumns = r.columns()
	opts.Sheet, opts.SheetRoles = r.sheets()
	levels, err := f.Levels("demand")
	if err != nil {
		return opts, err
	}
	// A lane table has no demand of its own. But a percentage needs the file's, so that must then stay.
	if len(levels) > 0 && !slices.ContainsFunc(levels, func(l scenario.Level) bool { return l.Percent }) {
		opts.Demand = &levels[0].Amount
	}
	return opts, r.err()
}

// Fitting returns the options for reading a carrier's records.
func (f Flags) Fitting() (scenario.FitOptions, error) {
	r := &reader{Flags: f}
	opts := scenario.FitOptions{
		Step: value(r, "step", scenario.ParseAmount), Levels: value(r, "levels", parseCount),
		OutageLength: f.On("outage-length"), Decimal: f.Get("decimal"), Encoding: f.Get("encoding"),
	}
	opts.Columns, opts.IgnoredColumns = r.columns()
	var roles map[string]string
	opts.Sheet, roles = r.sheets()
	for name, role := range roles {
		if role == "history" {
			opts.Sheet = max(opts.Sheet, name)
		}
	}
	return opts, r.err()
}

// Vectors returns the kind of vectors to list, or "".
func (f Flags) Vectors() (evaluate.Method, error) {
	r := &reader{Flags: f}
	return value(r, "vectors", oneOf(evaluate.Cuts, evaluate.Paths)), r.err()
}

// Options returns the options of a search, which hold those of an evaluation. With a nil scenario it
// leaves out the ids, which only a scenario can tell apart.
func (f Flags) Options(s *scenario.Scenario) (optimize.Options, error) {
	r := &reader{Flags: f}
	sizes := value(r, "add", parseSizes)
	opts := optimize.Options{
		Evaluate: evaluate.Options{
			Objective: value(r, "objective", oneOf(evaluate.ByReliability, evaluate.ByFill, evaluate.ByCost)),
			Method: value(
				r,
				"method",
				oneOf(evaluate.Auto, evaluate.Diagram, evaluate.Boxes, evaluate.Sample, evaluate.Cuts, evaluate.Paths),
			),
			Precision: value(r, "precision", parsePositiveShare),
			TimeLimit: value(r, "time-limit", parseDuration),
			Memory:    value(r, "memory", parseBytes),
			Seed:      value(r, "seed", parseSeed),
			Workers:   value(r, "workers", parseCount),
		},
		MinAdd: sizes[0], MaxAdd: sizes[1],
		Budget:      optional(r, "budget", parseMoney),
		Target:      value(r, "target", parsePositiveShare),
		Pareto:      f.On("pareto"),
		Top:         value(r, "top", parseCount),
		Search:      value(r, "search", oneOf(optimize.Auto, optimize.Exhaustive, optimize.Genetic)),
		Population:  value(r, "population", parseCount),
		Generations: value(r, "generations", parseCount),
		Crossover:   optional(r, "crossover", parseShare),
		Mutation:    optional(r, "mutation", parseShare),
	}
	if s != nil {
		opts.Evaluate.With, opts.Evaluate.Without = splitIDs(s, f["with"]), splitIDs(s, f["without"])
		if r.err() == nil {
			var err error
			opts.Evaluate, err = opts.Evaluate.WithSites(s)
			return opts, err
		}
	}
	return opts, r.err()
}

// splitIDs splits lists at their commas, but not an id that has a comma of its own.
func splitIDs(s *scenario.Scenario, lists []string) []string {
	if len(lists) == 0 {
		return nil
	}
	known := map[string]bool{}
	for _, r := range s.Routes {
		known[r.ID], known[r.From], known[r.To] = true, true, true
	}
	for _, c := range s.Candidates {
		known[c.ID], known[c.From], known[c.To] = true, true, true
	}
	delete(known, "")
	const mostCommas = 4 // in an id made of two places such as "Portland, OR, USA"
	var ids []string
	for _, list := range lists {
		if known[list] {
			ids = append(ids, list)
			continue
		}
		for parts := strings.Split(list, ","); len(parts) > 0; {
			join := func(n int) string { return strings.TrimSpace(strings.Join(parts[:n], ",")) }
			n := min(len(parts), mostCommas+1)
			for n > 1 && !known[join(n)] {
				n--
			}
			if id := join(n); id != "" {
				ids = append(ids, id)
			}
			parts = parts[n:]
		}
	}
	return ids
}
