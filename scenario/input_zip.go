package scenario

import (
	"archive/zip"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/surelane/surelane/internal/folder"
	"github.com/surelane/surelane/scenario/internal/charset"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/limit"
)

// packedTables returns the tables in a zip file that is not itself a workbook.
func packedTables(data string) []*zip.File {
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil ||
		slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == "[Content_Types].xml" }) {
		return nil
	}
	return slices.DeleteFunc(archive.File, func(f *zip.File) bool { return !folder.HoldsTable(f.Name) })
}

// packedSheets returns some files as the sheets of one workbook. Each is named by its file, unless that has several.
func (in *input) packedSheets(files []*zip.File, source fault.Source) (all []grid.Sheet, ok bool) {
	left := int64(limit.FileBytes)
	for _, f := range files {
		data, err := unpack(f, left)
		left -= int64(len(data))
		var sheets []grid.Sheet
		if err == nil {
			sheets, err = in.sheetsIn(data)
		}
		if err != nil {
			in.log.Addf(fault.Place{Source: source}, "%s: %v", f.Name, err)
			return nil, false
		}
		stem := strings.TrimSuffix(path.Base(f.Name), path.Ext(f.Name))
		for _, s := range sheets {
			if len(sheets) == 1 {
				s.Name = stem
			}
			if slices.ContainsFunc(all, func(other grid.Sheet) bool { return strings.EqualFold(other.Name, s.Name) }) {
				s.Name += " (" + f.Name + ")"
			}
			all = append(all, s)
		}
	}
	return all, true
}

func unpack(f *zip.File, most int64) (string, error) {
	r, err := f.Open()
	if err != nil {
		return "", err
	}
	defer r.Close()
	var data strings.Builder
	size, err := io.Copy(&data, io.LimitReader(r, most+1))
	if size > most {
		return "", fmt.Errorf(
			"the tables are larger than the limit of %d MB (leave out what is not needed)",
			limit.FileBytes>>20,
		)
	}
	return data.String(), err
}

func (in *input) sheetsIn(data string) ([]grid.Sheet, error) {
	if isWorkbook(data) {
		return grid.ReadWorkbook(data)
	}
	text, _, err := charset.Decode(data, in.opts.Encoding)
	if err != nil {
		return nil, err
	}
	sheet, _, splitErr := in.tables.Split(text)
	if splitErr != nil {
		return nil, fmt.Errorf("line %d: %w", splitErr.Line, splitErr)
	}
	return []grid.Sheet{sheet}, nil
}
