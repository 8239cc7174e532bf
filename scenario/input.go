package scenario

import (
	"cmp"
	"strings"

	"github.com/surelane/surelane/scenario/internal/charset"
	"github.com/surelane/surelane/scenario/internal/exchange"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/table"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// An input turns files of any format into trees with the keys of the scenario file.
type input struct {
	log     *fault.Log
	opts    Options
	tables  *table.Reader
	aliases map[string]string // other names of the main file's nodes
}

func newInput(name string, opts Options) *input {
	tables := table.Options{
		Columns: opts.Columns, Ignored: opts.IgnoredColumns, Decimal: opts.Decimal, Period: string(opts.Period),
		Units: opts.Units, Values: opts.Values, Products: opts.Products, Matrix: opts.Matrix,
		WorkingPeriods: opts.WorkingPeriods, Strict: opts.Strict, Locate: opts.Locate, Priced: opts.ShortageCost != nil,
		WholeRoutes:       opts.WholeRoutes,
		CapacityOptional:  opts.MissingCapacity != "",
		AvailabilityGiven: opts.Availability != nil,
		VehicleSizeGiven:  !opts.VehicleSize.IsZero() || opts.WholeRoutes,
	}
	if load := cmp.Or(opts.VehicleLoad, opts.VehicleSize); !load.IsZero() {
		tables.VehicleLoad = load.String()
	}
	if opts.Surcharge != nil {
		tables.Surcharge = opts.Surcharge.String()
	}
	log := fault.NewLog(name)
	return &input{log: log, opts: opts, tables: table.NewReader(log, tables)}
}

// parse tells the format by the content. Any source but the first is a file of candidates.
// It reports false if the file is too broken for its content to be checked.
func (in *input) parse(data string, source fault.Source) (tree.Node, bool) {
	isSecond := source != 0
	if isWorkbook(data) {
		sheets, ok := in.sheets(data, source)
		if !ok {
			return tree.Node{}, false
		}
		chosen, roles := in.opts.Sheet, in.opts.SheetRoles
		in.opts.Sheet, in.opts.SheetRoles = "", nil // they serve the first workbook only
		return in.tables.Workbook(sheets, source, chosen, roles, isSecond)
	}
	text, ok := in.text(data, source)
	switch start := strings.TrimSpace(text); {
	case !ok:
		return tree.Node{}, false
	case isJSON(start), hasScenarioKey(text) && !in.quotesScenarioKey(text):
		return in.document(text, source)
	case exchange.IsTNTP(text):
		return exchange.TNTP(text, in.log, source)
	case exchange.IsDIMACS(text):
		return exchange.DIMACS(text, in.log, source)
	case exchange.IsGraphML(text):
		doc, aliases, ok := exchange.GraphML(text, in.tables, source, isSecond)
		if !isSecond {
			in.aliases = aliases
		}
		return doc, ok
	}
	doc := tree.NewMap("").Placed(fault.Place{Source: source})
	if !isSecond {
		if isLog, ok := in.tables.TextLog(&doc, text, source); isLog {
			return doc, ok
		}
	}
	sheet, isTable, err := in.tables.Split(text)
	switch {
	case !isTable && startsLikeYAML(text):
		return in.document(text, source)
	case !isTable && strings.HasPrefix(strings.TrimSpace(text), "<"):
		in.log.Addf(
			fault.Place{Source: source},
			"this is XML or HTML, but not GraphML (if it is a spreadsheet, save it as .xlsx or CSV)",
		)
		return tree.Node{}, false
	case err != nil:
		in.log.Addf(fault.Place{Line: int32(err.Line), Source: source}, "%v", err)
		return tree.Node{}, false
	}
	ok = in.tables.Lanes(&doc, sheet, source, isSecond)
	return doc, ok
}

func isWorkbook(data string) bool {
	return strings.HasPrefix(data, "PK\x03\x04") || strings.HasPrefix(data, "PK\x05\x06")
}

func (in *input) sheets(data string, source fault.Source) ([]grid.Sheet, bool) {
	if files := packedTables(data); len(files) > 0 {
		return in.packedSheets(files, source)
	}
	sheets, err := grid.ReadWorkbook(data)
	if err != nil {
		in.log.Addf(fault.Place{Source: source}, "%v", err)
	}
	return sheets, err == nil
}

// text decodes a file that is not a workbook.
func (in *input) text(data string, source fault.Source) (string, bool) {
	at := fault.Place{Source: source}
	text, guessed, err := charset.Decode(data, in.opts.Encoding)
	switch {
	case strings.HasPrefix(data, "\xd0\xcf\x11\xe0"):
		in.log.Addf(at, "this is an old .xls workbook, or one with a password (save it as .xlsx, without a password)")
	case strings.HasPrefix(data, "\x1f\x8b"):
		in.log.Addf(at, "the file is packed with gzip (unpack it first)")
	case err != nil:
		in.log.Addf(at, "%v", err)
	case strings.TrimSpace(text) == "":
		in.log.Addf(at, "the file is empty (see the bundled examples for what it should hold)")
	case (in.opts.Sheet != "" || len(in.opts.SheetRoles) > 0) && (source != 0 || in.opts.Candidates+in.opts.History == ""):
		in.log.Addf(at, "{--sheet} is for workbooks, and this is a text file (leave the flag out)")
	default:
		at.Line = int32(guessed)
		if guessed > 0 {
			in.log.Warnf(
				at,
				"the text is not UTF-8, and is read as Windows-1252<< (if names look wrong, pass {--encoding})>>",
			)
		}
		return text, true
	}
	return "", false
}

func isJSON(start string) bool {
	if list, ok := strings.CutPrefix(start, "["); ok { // a table may have a title in brackets
		list = strings.TrimSpace(list)
		return list == "" || strings.IndexAny(list, `{["]`) == 0
	}
	return strings.HasPrefix(start, "{") ||
		(strings.HasPrefix(start, "//") || strings.HasPrefix(start, "/*")) && strings.Contains(start, "{")
}

// hasScenarioKey reports whether some line opens one of the lists that a scenario file must have.
func hasScenarioKey(text string) bool {
	for line := range strings.Lines(text) {
		if key, rest, ok := strings.Cut(line, ":"); ok {
			key = strings.Trim(key, ` "'`)
			rest = strings.TrimSpace(rest)
			if (key == "routes" || key == "line" || key == "candidates") &&
				(rest == "" || strings.IndexAny(rest, "[&#") == 0) {
				return true
			}
		}
	}
	return false
}

// quotesScenarioKey reports whether text is a table that has such lines only inside quoted cells.
func (in *input) quotesScenarioKey(text string) bool {
	if !strings.Contains(text, `"`) {
		return false
	}
	sheet, isTable, _ := in.tables.Split(text) // reading the table reports any error
	return isTable && !hasScenarioKey(grid.OutsideQuotes(text, sheet.Delimiter))
}

// startsLikeYAML looks at the first line that is not a comment.
func startsLikeYAML(text string) bool {
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' {
			key, _, isPair := strings.Cut(line, ":")
			return isPair && !strings.ContainsAny(key, " ,;\t<") && key == strings.ToLower(key) ||
				strings.HasPrefix(line, "---") || strings.HasPrefix(line, "- ") || strings.IndexAny(line, "{%") == 0
		}
	}
	return false
}

// document reads JSON or YAML. A text that opens like JSON may yet be YAML in its flow style.
func (in *input) document(text string, source fault.Source) (tree.Node, bool) {
	var doc tree.Node
	var err *tree.SyntaxError
	if !isJSON(strings.TrimSpace(text)) {
		doc, err = tree.ParseYAML(text, source)
	} else if doc, err = tree.ParseJSON(text, source); err != nil && !err.Limit && !quotesItsKeys(text) {
		doc, err = tree.ParseYAML(text, source)
	}
	switch {
	case err != nil:
		in.log.Addf(fault.Place{Line: int32(err.Line), Source: source}, "%v", err)
	case doc.Kind == tree.List && source != 0:
		doc.Key = "candidates"
		return tree.NewMap("", doc), true
	case doc.Kind != tree.Map:
		in.log.Addf(
			doc.At,
			"a scenario is a mapping with the keys source, sink, demand and routes (put a list of {routes} under routes)",
		)
	default:
		return doc, true
	}
	return doc, false
}

// quotesItsKeys tells broken JSON from YAML that opens with a bracket.
func quotesItsKeys(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, "{[ \t\n"), `"/`) == 0
}
