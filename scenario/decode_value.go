package scenario

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/table"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// floatNoise is the relative error that binary arithmetic leaves in numbers that programs export,
// such as 0.30000000000000004: some dozens of units in the last place of a float64.
const floatNoise = 1e-14

// A decoder turns a tree into a Scenario. It reports what cannot be put into the value, such as an
// unknown key or a word in place of a number, and leaves a harmless stand-in there. Everything else
// is left to the checker. Each item of a list gives one element, so the checker can find its line.
type decoder struct {
	spot    map[string]Amount // the spot rates, by route
	log     *fault.Log
	opts    Options
	aliases map[string]string // other names by which the options may call nodes
	records *table.Records    // the history, if there is one

	kind string     // what is being read, such as "route"; empty at the top level
	item *tree.Node // and its mapping

	read Details // scratch, which saves an allocation for each route

	assumed int  // routes that took Options.Availability
	rounded bool // a warning about rounding has been given
	blank   bool // and one about a key without a value
}

// subject names the item that is being read.
func (d *decoder) subject() string {
	switch id, from, to := d.item.TextOf("id"), d.item.TextOf("from"), d.item.TextOf("to"); {
	case id != "":
		return id
	case from != "" || to != "":
		return from + " → " + to
	}
	return d.item.TextOf("replaces") + d.item.TextOf("opens") + d.item.TextOf("closes")
}

func (d *decoder) prefix() string {
	if d.kind == "" {
		return ""
	}
	return strings.TrimSpace(d.kind+" "+d.subject()) + ": "
}

func (d *decoder) faultf(n *tree.Node, format string, args ...any) {
	d.log.Addf(n.At, "%s%s", d.prefix(), wording.Messagef(format, args...))
}

// keys reports whether n is a mapping, and faults its unknown and repeated keys.
func (d *decoder) keys(n *tree.Node, known []string) bool {
	if n.Kind != tree.Map {
		d.faultf(
			n,
			"expected keys with values, such as %s: … (the keys here are %s)",
			known[0],
			strings.Join(known, ", "),
		)
		return false
	}
	var seen uint64
	for i := range n.Items {
		if i > 2*len(known) && d.log.Crowded() {
			break // this is some other kind of mapping
		}
		item := &n.Items[i]
		switch k := slices.Index(known, item.Key); {
		case k < 0 && item.Kind == tree.Null && (strings.Contains(item.Key, ":") || names.Nearest(item.Key, known) == ""):
			d.stray(item)
		case k < 0:
			d.faultf(
				item,
				"unknown key %q %s",
				item.Key,
				names.Hint(item.Key, known, "the keys here are "+strings.Join(known, ", ")),
			)
		case seen&(1<<k) != 0:
			d.faultf(item, "%s is given twice (remove one)", item.Key)
		default:
			seen |= 1 << k
			if item.Kind == tree.Null && !d.blank &&
				slices.Contains(
					[]string{"availability", "vehicles", "transport_cost", "error_rate", "lead_time"},
					item.Key,
				) {
				d.blank = true
				d.log.Warnf(
					item.At,
					"%s%s has no value, and counts as left out, like every key without one",
					d.prefix(),
					item.Key,
				)
			}
		}
	}
	return true
}

// stray reports a key without a value, which in YAML is what a misplaced comma or colon leaves.
func (d *decoder) stray(n *tree.Node) {
	d.faultf(
		n,
		"%q has no value (put a space after each colon, quotes around a name with a comma, and no commas in numbers)",
		n.Key,
	)
}

// each calls read for every item of a list.
func each[T any](d *decoder, list *tree.Node, kind string, read func(n *tree.Node) T) []T {
	if list == nil {
		return nil
	}
	if list.Kind != tree.List {
		d.faultf(list, "%s must be a list (start each %s with a dash, or put them all in [ ])", list.Key, kind)
		return nil
	}
	if len(list.Items) == 0 {
		return nil
	}
	values := make([]T, len(list.Items))
	for i := range list.Items {
		d.kind, d.item = kind, &list.Items[i]
		values[i] = read(d.item)
	}
	d.kind, d.item = "", nil
	return values
}

// text returns a scalar as it stands, and "" for nil.
func (d *decoder) text(n *tree.Node) string {
	if n == nil {
		return ""
	}
	if !n.IsScalar() {
		d.faultf(
			n,
			"%s must be one name or text, not a list or mapping (put quotes around it if it holds brackets)",
			n.Key,
		)
	}
	return n.Text
}

func (d *decoder) name(n *tree.Node) string { return names.Clean(d.text(n)) }

func (d *decoder) boolean(n *tree.Node, fallback bool) bool {
	if n == nil {
		return fallback
	}
	switch strings.ToLower(strings.TrimSpace(n.Text)) {
	case "true", "yes", "y", "on", "1":
		return true
	case "false", "no", "n", "off", "0":
		return false
	}
	d.faultf(n, "%s is %q (write true or false)", n.Key, n.Text)
	return fallback
}

// amount reads the value of n, or gives fallback if that is absent or wrong.
func (d *decoder) amount(n *tree.Node, what string, fallback Amount) Amount {
	switch {
	case n == nil:
	case n.Kind == tree.Null:
		d.stray(n)
	case !n.IsScalar():
		d.faultf(n, "%s must be one number, not a list or mapping", what)
	default:
		if a, ok := d.parseAmount(n, what, n.Text); ok {
			return a
		}
	}
	return fallback
}

// share is amount for a figure that may be written as a percentage.
func (d *decoder) share(n *tree.Node, what string, fallback Amount) Amount {
	if n.IsScalar() {
		plain := *n
		plain.Text = withoutPercent(n.Text)
		n = &plain
	}
	return d.amount(n, what, fallback)
}

// withoutPercent rewrites "95%" as "95e-2", which is exactly the number that "0.95" is.
func withoutPercent(text string) string {
	if number, ok := strings.CutSuffix(strings.TrimSpace(text), "%"); ok {
		number = strings.TrimSpace(number)
		if number != "" && strings.Trim(number, "0123456789.+-") == "" {
			return number + "e-2"
		}
	}
	return text
}

func (d *decoder) parseAmount(n *tree.Node, what, text string) (Amount, bool) {
	if len(text) == 1 && text[0]-'0' <= 9 { // most capacity states
		return Whole(int64(text[0] - '0')), true
	}
	text = strings.TrimSpace(text)
	a, exact, err := parseRounded(text)
	if err != nil {
		switch strings.ToLower(text) {
		case "inf", ".inf", "infinity", "infinite", "∞":
			return Unlimited(), true
		}
		d.faultf(n, "%s: %v", what, err)
		return a, false
	}
	if !exact && !d.rounded {
		if f, _ := strconv.ParseFloat(text, 64); math.Abs(f-a.Float()) > f*floatNoise {
			d.rounded = true
			d.log.Warnf(
				n.At,
				"%s%s %s is rounded to %v, and others like it too (amounts hold %d decimal places)",
				d.prefix(),
				what,
				text,
				a,
				maxDecimals,
			)
		}
	}
	return a, true
}

// probability reads a number or a percentage. The checker judges its range.
func (d *decoder) probability(n *tree.Node, what string) float64 {
	if n.Kind == tree.Null {
		d.stray(n)
		return 1
	}
	p, err := strconv.ParseFloat(n.Text, 64)
	if err != nil {
		p, err = strconv.ParseFloat(strings.TrimSpace(withoutPercent(n.Text)), 64)
	}
	if err != nil || math.IsNaN(p) || math.IsInf(p, 0) {
		d.faultf(n, "%s %q is not a number (write it like 0.95 or 95%%)", what, n.Text)
		return 1
	}
	return p
}

// named reads a mapping from names to amounts, in file order.
func (d *decoder) named(n *tree.Node, what string, read func(*tree.Node, string, Amount) Amount) []Terminal {
	if n == nil {
		return nil
	}
	if n.Kind != tree.Map {
		d.faultf(n, "%s must give each name a number (write it like {A: 4, B: 3})", n.Key)
		return nil
	}
	var list []Terminal
	seen := make(map[string]bool, len(n.Items))
	for i := range n.Items {
		item := &n.Items[i]
		name := names.Clean(item.Key)
		if seen[name] {
			d.faultf(item, "%s names %q twice (remove one)", n.Key, name)
			continue
		}
		seen[name] = true
		list = append(list, Terminal{name, read(item, what+" of "+name, Whole(1))})
	}
	return list
}

// byName returns a list as a map, and nil for an empty one.
func byName(list []Terminal) map[string]Amount {
	if len(list) == 0 {
		return nil
	}
	m := make(map[string]Amount, len(list))
	for _, t := range list {
		m[t.Node] = t.Amount
	}
	return m
}
