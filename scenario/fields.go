package scenario

import (
	"cmp"
	"math"
	"reflect"
	"strconv"
	"sync"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/names"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// A binding ties a key of the schema to the field of a struct that holds its value. Such a key is read,
// checked and written here, by its type. The field is a string, a bool, an Amount, a *Amount or a float64.
type binding struct {
	schema.Key
	index int
}

var (
	detailBindings = sync.OnceValue(func() []binding { return bind[Details](schema.Candidate | schema.Node) })
	topBindings    = sync.OnceValue(func() []binding { return bind[Scenario](schema.Top) })
)

func bind[T any](places schema.Places) (bindings []binding) {
	for _, k := range schema.In(places) {
		if k.Field == "" {
			continue
		}
		field, ok := reflect.TypeFor[T]().FieldByName(k.Field)
		if !ok {
			panic("scenario: no field for the key " + k.Name)
		}
		bindings = append(bindings, binding{k, field.Index[0]})
	}
	return bindings
}

// fieldOf returns a pointer to the bound field of a struct.
func fieldOf[T any](b *binding, in *T) any {
	return reflect.ValueOf(in).Elem().Field(b.index).Addr().Interface()
}

// decodeFields reads the bound keys that n has. The other fields stay as they are.
func decodeFields[T any](d *decoder, n *tree.Node, bindings []binding, into *T) {
	for i := range bindings {
		b := &bindings[i]
		value := n.Get(b.Name)
		if value == nil {
			continue
		}
		readAmount := d.amount
		if b.Type >= schema.Share {
			readAmount = d.share
		}
		switch field := fieldOf(b, into).(type) {
		case *string:
			*field = d.text(value)
			if b.Type == schema.Name {
				*field = names.Clean(*field)
			}
		case *bool:
			*field = d.boolean(value, false)
		case *Amount:
			*field = readAmount(value, b.Name, *field)
		case **Amount:
			*field = new(readAmount(value, b.Name, Amount{}))
		case *float64:
			*field = d.probability(value, b.Name)
		}
	}
}

// checkFields reports the bound numbers that their types do not allow.
func checkFields[T any](c *checker, p part, bindings []binding, in *T) {
	for i := range bindings {
		b := &bindings[i]
		var value float64
		switch field := fieldOf(b, in).(type) {
		case *Amount:
			value = field.Float()
		case **Amount:
			value = cmp.Or(*field, new(Amount)).Float()
		case *float64:
			value = *field
		}
		switch {
		case b.Type >= schema.Share && !isProbability(value):
			c.faultf(p, b.Name, "%s is %v (give a share from 0 to 1, such as 0.08 or 8%%)", b.Name, value)
		case math.IsInf(value, 1):
			c.finite(p, b.Name, Unlimited())
		}
	}
}

// encodeFields writes the bound fields that are set, and those that would otherwise be taken over from old.
func encodeFields[T any](n *tree.Node, bindings []binding, from, old *T) {
	for i := range bindings {
		b := &bindings[i]
		if reflect.ValueOf(from).Elem().Field(b.index).IsZero() && reflect.ValueOf(old).Elem().Field(b.index).IsZero() {
			continue
		}
		switch field := fieldOf(b, from).(type) {
		case *string:
			n.Add(tree.NewText(b.Name, *field))
		case *bool:
			n.Add(tree.NewLiteral(b.Name, strconv.FormatBool(*field)))
		case *Amount:
			n.Add(amountNode(b.Name, *field))
		case **Amount:
			if *field != nil {
				n.Add(amountNode(b.Name, **field))
			} else if usual, err := ParseAmount(b.Default); err == nil {
				n.Add(amountNode(b.Name, usual))
			}
		case *float64:
			n.Add(probabilityNode(b.Name, *field))
		}
	}
}
