package tree

import (
	"encoding/json"
	"io"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"
)

// spread reports whether the items of n get a line each: those of the file, those of its lists, and
// the states of a joint table. All else stands on one line.
func (n *Node) spread(depth int) bool {
	isTable := func(n Node) bool { return n.Kind == List && len(n.Items) > 0 && n.Items[0].Kind == Map }
	return depth == 0 || isTable(*n) || slices.ContainsFunc(n.Items, isTable)
}

// WriteJSON writes a tree as JSON, with a line for each route.
func WriteJSON(w io.Writer, root *Node) error {
	var b strings.Builder
	writeJSON(&b, root, 0)
	b.WriteByte('\n')
	_, err := io.WriteString(w, b.String())
	return err
}

func writeJSON(b *strings.Builder, n *Node, depth int) {
	switch n.Kind {
	case Null:
		b.WriteString("null")
	case Text:
		writeQuoted(b, n.Text)
	case Literal:
		b.WriteString(n.Text)
	default:
		brackets, before, between, after := "[]", "", ", ", ""
		if n.Kind == Map {
			brackets = "{}"
		}
		if n.spread(depth) {
			after = "\n" + strings.Repeat("  ", depth)
			before = after + "  "
			between = "," + after + "  "
		}
		b.WriteString(brackets[:1] + before)
		for i := range n.Items {
			if i > 0 {
				b.WriteString(between)
			}
			if n.Kind == Map {
				writeQuoted(b, n.Items[i].Key)
				b.WriteString(": ")
			}
			writeJSON(b, &n.Items[i], depth+1)
		}
		b.WriteString(after + brackets[1:])
	}
}

func writeQuoted(b *strings.Builder, text string) {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // every string can be encoded
	b.WriteString(strings.TrimSuffix(quoted.String(), "\n"))
}

// WriteYAML writes a tree as YAML, with a line for each route.
func WriteYAML(w io.Writer, root *Node) error {
	// The library reports a failed write as mere text, so it writes to memory.
	var b strings.Builder
	encoder := yaml.NewEncoder(&b)
	encoder.SetIndent(2)
	if err := encoder.Encode(toYAML(root, 0)); err != nil {
		return err
	}
	if err := encoder.Close(); err != nil {
		return err
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func toYAML(n *Node, depth int) *yaml.Node {
	switch n.Kind {
	case Null:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: "null"}
	case Text:
		return yamlText(n.Text)
	case Literal:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: n.Text}
	}
	y := &yaml.Node{Kind: yaml.SequenceNode}
	if !n.spread(depth) {
		y.Style = yaml.FlowStyle
	}
	for i := range n.Items {
		item := &n.Items[i]
		switch {
		case n.Kind != Map:
		case n.Key == "capacity" || n.Key == "demand": // the keys of a distribution are numbers
			y.Content = append(y.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: item.Key})
		default:
			y.Content = append(y.Content, yamlText(item.Key))
		}
		y.Content = append(y.Content, toYAML(item, depth+1))
	}
	if n.Kind == Map {
		y.Kind = yaml.MappingNode
	}
	return y
}

// yamlText quotes whatever any YAML reader, even one that takes NO for false, could take for
// something other than this text.
func yamlText(text string) *yaml.Node {
	y := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	if slices.Contains([]string{"y", "n", "yes", "no", "on", "off"}, strings.ToLower(text)) ||
		strings.IndexFunc(text, unicode.IsLetter) != 0 ||
		strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		y.Style = yaml.DoubleQuotedStyle
	}
	return y
}
