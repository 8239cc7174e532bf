package charset

import (
	"bufio"
	"encoding/xml"
	"io"
)

// NewXMLDecoder streams XML in whatever encoding its first bytes or its declaration show.
func NewXMLDecoder(r io.Reader) *xml.Decoder {
	buffered := bufio.NewReader(r)
	start, _ := buffered.Peek(sniffedBytes) // the decoder meets any error again
	r = buffered
	if enc, _ := choose(string(start), ""); enc != nil { // only a given name can be at fault
		r = enc.NewDecoder().Reader(r)
	}
	d := xml.NewDecoder(r)
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return d
}
