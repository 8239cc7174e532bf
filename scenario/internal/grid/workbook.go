package grid

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/surelane/surelane/scenario/internal/limit"
)

// ReadWorkbook returns the stored values of every sheet of an .xlsx file. A merged cell gives its
// value to all the cells that it covers, and a date reads as its ISO text, never as a number.
//
// The sheets are streamed here, not through excelize, whose row reader drops the type of a cell
// (is "1.234" a number or typed text?) and ends without an error at damaged XML, and whose full
// model allocates every empty cell. excelize works out the formulas that have no stored value.
func ReadWorkbook(data string) ([]Sheet, error) {
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	b := book{data: data, parts: map[string]*zip.File{}}
	var size uint64 // archive/zip refuses a part that is longer than it declares
	for _, f := range archive.File {
		b.parts[partName("", strings.ReplaceAll(f.Name, `\`, "/"))] = f
		if size += min(f.UncompressedSize64, limit.UnzippedBytes+1); size > limit.UnzippedBytes {
			return nil, &Error{Message: fmt.Sprintf("the workbook unpacks to more than the limit of %d MB (save the sheets that are needed as a new one)", limit.UnzippedBytes>>20)}
		}
	}
	defer b.calculator.close()
	sheets, err := b.read()
	if refusal := new(Error); err != nil && !errors.As(err, &refusal) {
		return nil, damaged(err)
	}
	return sheets, err
}

func damaged(err error) *Error {
	return &Error{Message: fmt.Sprintf("the workbook is damaged or cut short: %v (save it again as .xlsx)", err)}
}

type book struct {
	data       string
	parts      map[string]*zip.File
	strings    []string
	formats    []format // by style
	from1904   bool     // dates count from 1904
	stale      bool     // the program that wrote the file did not work out its formulas
	cells      int      // so far, with the empty ones between others
	calculator calculator
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

type workbookPart struct {
	Properties struct {
		From1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

// partName resolves a link from a folder of the archive.
func partName(folder, target string) string {
	if strings.HasPrefix(target, "/") {
		folder = ""
	}
	return strings.ToLower(path.Join("/", folder, target))
}

// within calls read with the XML of a part.
func (b *book) within(name string, read func(*xml.Decoder) error) error {
	f := b.parts[name]
	if f == nil {
		return fmt.Errorf("it lacks %s", name)
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	if err := read(xml.NewDecoder(r)); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, r) // the checksum is tested at the end
	return err
}

// links returns the relationships of a part, with their targets resolved.
func (b *book) links(name string) ([]relationship, error) {
	var list struct {
		Items []relationship `xml:"Relationship"`
	}
	folder, file := path.Split(name)
	err := b.within(partName(folder, "_rels/"+file+".rels"), func(d *xml.Decoder) error { return d.Decode(&list) })
	for i := range list.Items {
		list.Items[i].Type, list.Items[i].Target = path.Base(list.Items[i].Type), partName(folder, list.Items[i].Target)
	}
	return list.Items, err
}

func (b *book) read() ([]Sheet, error) {
	name := "/xl/workbook.xml"
	top, _ := b.links("/") // without them, the usual name serves
	for _, link := range top {
		if link.Type == "officeDocument" && path.Base(link.Target) != "document.xml" {
			name = link.Target
		}
	}
	if b.parts[name] == nil || path.Ext(name) != ".xml" {
		return nil, &Error{Message: "this is a zip archive, but not an .xlsx workbook (unpack it, or save it as .xlsx or CSV)"}
	}
	var index workbookPart
	if err := b.within(name, func(d *xml.Decoder) error { return d.Decode(&index) }); err != nil {
		return nil, err
	}
	if len(index.Sheets) > limit.Sheets {
		return nil, &Error{Message: fmt.Sprintf("the workbook has more sheets than the limit of %d (save those that are needed as a new one)", limit.Sheets)}
	}
	b.from1904, b.stale = isTrue(index.Properties.From1904), isTrue(index.Calculation.OnLoad)
	targets, err := b.readLinked(name)
	if err != nil {
		return nil, err
	}
	var sheets []Sheet
	for i, entry := range index.Sheets {
		link := targets[entry.Link]
		if link.Type != "" && link.Type != "worksheet" {
			continue // a chart
		}
		sheet := Sheet{Name: cmp.Or(entry.Name, strconv.Itoa(i+1)), Hidden: entry.State != "" && entry.State != "visible"}
		if err := b.within(link.Target, func(d *xml.Decoder) error { return b.readSheet(d, &sheet) }); err != nil {
			return nil, err
		}
		delete(b.parts, link.Target) // so that no part is unpacked twice
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

// readLinked reads the strings and styles of the workbook, and returns its links by id.
func (b *book) readLinked(name string) (map[string]relationship, error) {
	links, err := b.links(name)
	targets := map[string]relationship{}
	for _, link := range links {
		targets[link.ID] = link
		switch {
		case err != nil || b.parts[link.Target] == nil:
		case link.Type == "sharedStrings" && b.strings == nil:
			err = b.within(link.Target, b.readStrings)
		case link.Type == "styles" && b.formats == nil:
			err = b.within(link.Target, b.readStyles)
		}
	}
	return targets, err
}

func (b *book) readStrings(d *xml.Decoder) error {
	b.strings = []string{}
	return elements(d, func(e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		if len(b.strings) == limit.Values {
			return tooManyCells(0)
		}
		text, err := content(d)
		b.strings = append(b.strings, unescape(text.text))
		return err
	})
}

// elements calls visit at the start of every element that visit has not itself read past.
func elements(d *xml.Decoder, visit func(xml.StartElement) error) error {
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if e, ok := token.(xml.StartElement); ok {
			if err := visit(e); err != nil {
				return err
			}
		}
	}
}

const codeWidth = len("_x000D_")

// escaped returns the character that text starts with, if that is a code such as _x000D_. Such codes
// stand for characters that XML cannot hold.
func escaped(text string) (rune, bool) {
	if len(text) < codeWidth || text[:2] != "_x" || text[codeWidth-1] != '_' {
		return 0, false
	}
	code, err := strconv.ParseUint(text[2:codeWidth-1], 16, 16)
	return rune(code), err == nil
}

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var b strings.Builder
	for i := 0; i < len(text); i++ {
		if r, ok := escaped(text[i:]); ok {
			b.WriteRune(r)
			i += codeWidth - 1
		} else {
			b.WriteByte(text[i])
		}
	}
	return b.String()
}
