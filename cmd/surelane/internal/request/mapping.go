package request

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario"
)

// mappingFlags are those that say how a file is read, and so hold for next month's file too.
var mappingFlags = []string{
	"sheet",
	"column",
	"unit",
	"value",
	"products",
	"matrix",
	"surcharge",
	"place",
	"decimal",
	"encoding",
	"period",
	"working-periods",
	"vehicle-size",
	"vehicle-load",
	"availability",
	"missing-capacity",
	"missing-records",
	"normalize",
}

// Mapping returns the flags for reading as a file for --mapping: YAML, with a list of values for each.
func (f Flags) Mapping() ([]byte, error) {
	saved := map[string][]string{}
	for _, name := range mappingFlags {
		for _, value := range f[name] { // of two alike the later is kept, since the last one counts
			saved[name] = append(
				slices.DeleteFunc(saved[name], func(other string) bool { return other == value }),
				value,
			)
		}
	}
	text, err := yaml.Marshal(saved)
	return append([]byte("# How surelane reads a workbook or table. Use it with --mapping.\n"), text...), err
}

// WithMapping returns the flags with those of the file that --mapping names. What was typed overrides them.
func (f Flags) WithMapping() (Flags, error) {
	if len(f["mapping"]) == 0 {
		return f, nil
	}
	file, err := Open(f.Get("mapping"), strings.NewReader(""))
	if err != nil {
		return nil, err
	}
	return f.WithMappingIn(file)
}

// WithMappingIn is WithMapping with the file at hand.
func (f Flags) WithMappingIn(file File) (Flags, error) {
	refuse := func(line int, format string, args ...any) error {
		return scenario.Faults{{File: file.Name, Line: line, Message: fmt.Sprintf(format, args...)}}
	}
	var saved map[string]yaml.Node
	if yaml.Unmarshal(file.Data, &saved) != nil {
		return nil, refuse(0, "this is no mapping (make one with surelane validate FILE --save-mapping FILE)")
	}
	all := maps.Clone(f)
	for _, name := range slices.Sorted(maps.Keys(saved)) {
		node := saved[name]
		values := []string{node.Value}
		switch {
		case !slices.Contains(mappingFlags, name):
			return nil, refuse(node.Line, "a mapping has no %q (it takes %s)", name, strings.Join(mappingFlags, ", "))
		case node.Kind != yaml.ScalarNode && node.Decode(&values) != nil:
			return nil, refuse(
				node.Line,
				"%s must be a value or a list of them (write each as it would follow --%[1]s)",
				name,
			)
		}
		all[name] = append(values, f[name]...)
	}
	return all, nil
}

// columns returns the header for each key of --column, and the headers to ignore. A later pair
// overrides an earlier one for the same key or header.
func (r *reader) columns() (columns map[string]string, ignored []string) {
	columns = map[string]string{}
	for _, pair := range r.Flags["column"] {
		pairs := strings.Split(pair, ",")
		if slices.ContainsFunc(pairs, func(p string) bool { return !strings.Contains(p, "=") }) {
			pairs = []string{pair} // the comma is part of a header
		}
		for _, p := range pairs {
			key, header, isPair := strings.Cut(p, "=")
			key = strings.TrimSpace(key)
			switch {
			case key == "" || !isPair || key == "ignore" && header == "":
				r.fault("column", pair, errors.New("give a key and a header, such as from=Ship-from"))
			case key == "ignore":
				ignored = append(ignored, header)
				maps.DeleteFunc(columns, func(_, taken string) bool { return taken == header })
			default:
				maps.DeleteFunc(columns, func(other, taken string) bool {
					return header != "" && taken == header && scopeOf(other) == scopeOf(key)
				})
				columns[key] = header
				ignored = slices.DeleteFunc(
					ignored,
					func(other string) bool { return strings.EqualFold(other, header) },
				)
			}
		}
	}
	return columns, ignored
}

// sheets returns the sheet that --sheet names alone, and the role of each that it gives one.
func (r *reader) sheets() (chosen string, roles map[string]string) {
	roles = map[string]string{}
	for _, text := range r.Flags["sheet"] {
		i := strings.LastIndex(text, "=")
		if role := sheetRole(text[i+1:]); i > 0 && role != "" {
			roles[text[:i]] = role
		} else {
			chosen = text
		}
	}
	return chosen, roles
}

// sheetRole returns the role that a word stands for, or "". The name of a sheet may hold "=" too.
func sheetRole(word string) string {
	word = strings.ToLower(strings.TrimSpace(word))
	if slices.Contains(schema.RoleNames(), word) {
		return word
	}
	return map[string]string{"lanes": "routes", "plants": "sources", "depots": "nodes", "customers": "demand", "sinks": "demand", "": "ignore"}[word]
}

// scopeOf returns the sheet in a key such as "Plants.supply", with its point.
func scopeOf(key string) string { return key[:strings.LastIndex(key, ".")+1] }

// pairs returns the values of a flag that each give a text its meaning. A later one overrides an earlier one.
func (r *reader) pairs(name, example string) map[string]string {
	meanings := map[string]string{}
	for _, pair := range r.Flags[name] {
		i := strings.LastIndex(pair, "=")
		if i <= 0 || i == len(pair)-1 {
			r.fault(name, pair, fmt.Errorf("write it like %s", example))
			continue
		}
		meanings[strings.TrimSpace(pair[:i])] = strings.TrimSpace(pair[i+1:])
	}
	return meanings
}
