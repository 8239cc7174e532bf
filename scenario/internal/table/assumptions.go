package table

import (
	"slices"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/names"
)

// assumedField returns the setting that a label on a sheet such as "Assumptions" names.
func assumedField(p phrase) (field, bool) {
	switch {
	case p.has("discountrate wacc hurdlerate") || p.has("cost") && p.has("capital"):
		return field{key: "discount_rate", kind: schema.Chance}, true
	case p.has("working operating trading") && p.has("day week") && p.isPer("year yr annum"):
		return field{key: "working_periods", kind: schema.Amount}, true
	case p.has("year") && (p.has("horizon appraisal evaluation") || len(p) == 1):
		return field{key: "years", kind: schema.Amount}, true
	case p.has(shortageWords) && (p.has(moneyWords) || p.currency() != "") && !p.has(shareWords+" late"):
		return siteField("shortage_cost"), true
	}
	return field{}, false
}

// assumptions reads what a total cost needs from a sheet of labels, each with a number to its right.
func (w *workbook) assumptions(s *sheet) {
	t := &table{Reader: w.on(s.Name), sheet: s.Sheet, source: w.source(s)}
	entry := SheetAccount{Name: s.Name, Role: "settings"}
	var ignored []string
	for _, row := range s.Rows {
		label, _ := summary(row)
		index := slices.IndexFunc(row.Cells, isFigure)
		if index < 1 {
			continue
		}
		entry.Rows++
		f, known := assumedField(phraseOf(label))
		if !known || w.doc.Get(f.key) != nil || t.ignores(label) {
			ignored = append(ignored, label)
			entry.Columns = append(entry.Columns, ColumnAccount{Header: label})
			continue
		}
		c := &column{field: f, index: index, header: names.Clean(label), phrase: phraseOf(label)}
		t.columns = []*column{c}
		t.rows = []grid.Row{row}
		t.survey()
		if value, ok := t.value(row, c); ok {
			w.doc.Add(value)
			entry.Columns = append(entry.Columns, c.account())
		}
	}
	w.account.Sheets = append(w.account.Sheets, entry)
	if ignored != nil {
		w.Log.Warnf(fault.Place{Source: t.source}, "<<ignored|these settings were not read>>: %s", fault.Some(ignored))
	}
}
