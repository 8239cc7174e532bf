package scenario

import (
	"strings"

	"github.com/surelane/surelane/scenario/internal/charset"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// An input turns files of any format into trees with the keys of the scenario file.
type input struct {
	log  *fault.Log
	opts Options
}

// parse reports false if the file is too broken for its content to be checked.
func (in *input) parse(data string, source fault.Source) (tree.Node, bool) {
	text, guessed, err := charset.Decode(data, in.opts.Encoding)
	if err != nil {
		in.log.Addf(fault.Place{Source: source}, "%v", err)
		return tree.Node{}, false
	}
	if guessed > 0 {
		in.log.Warnf(fault.Place{Line: int32(guessed), Source: source}, "the text is not UTF-8, and is read as Windows-1252 (if names look wrong, pass --encoding)")
	}
	parse := tree.ParseYAML
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		parse = tree.ParseJSON
	}
	doc, bad := parse(text, source)
	if bad != nil {
		in.log.Addf(fault.Place{Line: int32(bad.Line), Source: source}, "%s", bad.Message)
	}
	return doc, bad == nil
}

func (in *input) finish() {}
