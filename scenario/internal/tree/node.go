// Package tree is the form that every file takes on its way to and from a scenario: mappings,
// lists and texts with the keys of the scenario file, each with its place in the input.
// The package also reads and writes that form as JSON and YAML.
package tree

import "github.com/surelane/surelane/scenario/internal/fault"

// A Kind says what a Node holds.
type Kind uint8

// Readers make no difference between Text and Literal: the key says whether a number is wanted.
// Writers put no quotes around a Literal.
const (
	Null    Kind = iota // nothing, as if the key were absent
	Text                // a name or a word
	Literal             // a number, true or false
	List
	Map
)

// A Node is one value.
type Node struct {
	Key   string // its key, if it stands in a Map
	Text  string
	Items []Node
	At    fault.Place
	Kind  Kind
}

// NewText returns a name or a word.
func NewText(key, text string) Node { return Node{Key: key, Text: text, Kind: Text} }

// NewLiteral returns a number, true or false.
func NewLiteral(key, text string) Node { return Node{Key: key, Text: text, Kind: Literal} }

// NewList returns a list.
func NewList(key string, items ...Node) Node { return Node{Key: key, Items: items, Kind: List} }

// NewMap returns a mapping.
func NewMap(key string, items ...Node) Node { return Node{Key: key, Items: items, Kind: Map} }

// Placed returns n with the given place.
func (n Node) Placed(at fault.Place) Node {
	n.At = at
	return n
}

// IsScalar reports whether n is a Text or a Literal.
func (n *Node) IsScalar() bool { return n != nil && (n.Kind == Text || n.Kind == Literal) }

// Get returns the value of a key, or nil if that is absent or Null, or if n is no mapping.
func (n *Node) Get(key string) *Node {
	if n == nil || n.Kind != Map {
		return nil
	}
	for i := range n.Items {
		if item := &n.Items[i]; item.Key == key && item.Kind != Null {
			return item
		}
	}
	return nil
}

// TextOf returns the text of a key, or "".
func (n *Node) TextOf(key string) string {
	if item := n.Get(key); item != nil {
		return item.Text
	}
	return ""
}

// ItemsOf returns the items under a key, or nil.
func (n *Node) ItemsOf(key string) []Node {
	if item := n.Get(key); item != nil {
		return item.Items
	}
	return nil
}

// Add appends items to a list or a mapping.
func (n *Node) Add(items ...Node) { n.Items = append(n.Items, items...) }

// Extend appends items to the list under a key, and makes that list if it is needed.
func (n *Node) Extend(key string, items ...Node) {
	if len(items) == 0 {
		return
	}
	for i := range n.Items {
		if list := &n.Items[i]; list.Key == key {
			if list.Kind == Null {
				list.Kind = List
			}
			list.Add(items...)
			return
		}
	}
	n.Add(NewList(key, items...).Placed(items[0].At))
}

// A SyntaxError says why a text is not JSON or YAML.
type SyntaxError struct {
	Line    int
	Message string
	Limit   bool // the text passes a limit, so no other parser need try
}

func (e *SyntaxError) Error() string { return e.Message }
