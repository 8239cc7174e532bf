package table

import (
	"fmt"
	"strings"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/internal/wording"
)

// The remedies that a message about a table may offer.

// remedy offers to give a key to a header of this table, or with "" to none. One flag serves all the
// tables of routes that have the header.
func (t *table) remedy(key, header string) wording.Message {
	meaning := strings.ReplaceAll(key, "_", " ")
	label := fmt.Sprintf("Read “%s” as %s", header, meaning)
	if header == "" {
		label = "Read no column as " + meaning
	}
	return wording.Offer(label, "column", t.scoped(key, header)+"="+header)
}

// scoped puts the name of the sheet before a key, if the workbook has other sheets that must not take it.
func (t *table) scoped(key, header string) string {
	isShared := header != "" && t.byKey["from"] != nil && t.laneHeaders[header] > 1
	if !isShared && len(t.sheetNames) > 1 && t.sheet.Name != "" && !strings.Contains(t.sheet.Name, "=") {
		return t.sheet.Name + "." + key
	}
	return key
}

// ignoring offers to leave a column out.
func ignoring(c *column) wording.Message {
	return wording.Offer(fmt.Sprintf("Leave out the column “%s”", c.header), "column", "ignore="+c.header)
}

// asRole offers to read a sheet in one of the roles.
func asRole(sheet, role string) wording.Message {
	label := fmt.Sprintf("The sheet “%s” holds the %s", sheet, strings.ToLower(schema.RoleLabel(role)))
	if role == "ignore" {
		label = fmt.Sprintf("Leave out the sheet “%s”", sheet)
	}
	return wording.Offer(label, "sheet", sheet+"="+role)
}

// asDecimalMark offers to read numbers with a decimal "point" or "comma".
func asDecimalMark(mark string) wording.Message {
	return wording.Offer("The decimal mark is a "+mark, "decimal", mark)
}

// wholeRoute offers to have a route fully open or closed.
func wholeRoute() wording.Message {
	return wording.Offer("The whole lane fails", "vehicle-size", "whole")
}
