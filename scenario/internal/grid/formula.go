package grid

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/surelane/surelane/scenario/internal/limit"
)

// A calculator works out formulas that have no stored value. It opens the workbook on first use.
type calculator struct {
	file  *excelize.File
	err   error // once set, no more formulas are tried
	count int
}

func (c *calculator) value(data, sheet string, column, line int) (text string, err error) {
	// The library's formula engine is large, and a fault in it must not end the program.
	defer func() {
		if cause := recover(); cause != nil {
			c.err = fmt.Errorf("working out a formula: %v", cause)
			err = c.err
		}
	}()
	if c.count++; c.count > limit.Formulas {
		c.err = errors.New("too many formulas")
	}
	if c.file == nil && c.err == nil {
		// Equal limits keep every part in memory, and so off the disk.
		c.file, c.err = excelize.OpenReader(strings.NewReader(data),
			excelize.Options{RawCellValue: true, UnzipSizeLimit: limit.UnzippedBytes, UnzipXMLSizeLimit: limit.UnzippedBytes})
	}
	if c.err != nil {
		return "", c.err
	}
	name, err := excelize.CoordinatesToCellName(column, line)
	if err != nil {
		return "", err
	}
	return c.file.CalcCellValue(sheet, name, excelize.Options{RawCellValue: true})
}

func (c *calculator) close() {
	if c.file != nil {
		c.file.Close()
	}
}
