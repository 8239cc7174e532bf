package scenario

import (
	"github.com/surelane/surelane/internal/wording"
	"github.com/surelane/surelane/scenario/internal/table"
)

// An Understanding says how the tables of a file were read. That of a scenario file is empty.
type Understanding struct {
	Sheets []SheetReading `json:"sheets"`
	// Assumptions are the readings that the file does not spell out, each as a sentence.
	Assumptions []string `json:"assumptions"`
	// Caveats are the assumptions that no warning repeats, in a manager's words and without flags.
	Caveats []string `json:"-"`
	// CaveatDetails has what the page and the report need to know of each of the Caveats.
	CaveatDetails []wording.Message `json:"-"`
	// Log is set if the network was made of a shipment log.
	Log *LogTotals `json:"log,omitempty"`
	// Places lists what Options.Locate has found.
	Places []Placement `json:"places,omitempty"`
}

// LogTotals are a shipment log's own figures for a year.
type LogTotals struct {
	Periods int     `json:"periods"`       // that it covers in full
	Volume  float64 `json:"volume"`        // that its sinks received
	Spend   float64 `json:"spend"`         // with the rows that have no cost at their route's rate
	Refused float64 `json:"refused_share"` // of its tenders
	// ModelRefused is the share of those tenders that the routes' availabilities would have refused.
	ModelRefused float64 `json:"model_refused_share"`
}

// A SheetReading says what one sheet of a workbook, or the table of a text file, was taken for.
type SheetReading struct {
	Name string `json:"name"` // empty outside a workbook
	// Role is as in Options.SheetRoles, or several of those with commas. It is empty if the sheet is not read.
	Role    string          `json:"role"`
	Rows    int             `json:"rows"`
	Columns []ColumnReading `json:"columns"`
}

// A ColumnReading says what one column was taken for.
type ColumnReading struct {
	Header string `json:"header"`
	Key    string `json:"key"`            // as in Options.Columns; empty if the column is not read
	Note   string `json:"note,omitempty"` // what was done to its numbers, such as "times 12"
}

func understandingOf(a table.Account) Understanding {
	u := Understanding{Sheets: []SheetReading{}, Assumptions: []string{}, Log: (*LogTotals)(a.Log)}
	for _, assumption := range a.Assumptions {
		u.Assumptions = append(u.Assumptions, assumption.ForEngineer)
		if !assumption.Warned {
			u.Caveats = append(u.Caveats, assumption.ForManager)
			u.CaveatDetails = append(u.CaveatDetails, assumption.Message)
		}
	}
	for _, s := range a.Sheets {
		sheet := SheetReading{s.Name, s.Role, s.Rows, []ColumnReading{}}
		for _, c := range s.Columns {
			sheet.Columns = append(sheet.Columns, ColumnReading(c))
		}
		u.Sheets = append(u.Sheets, sheet)
	}
	return u
}
