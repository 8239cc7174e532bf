package table

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/surelane/surelane/internal/schema"
	"github.com/surelane/surelane/scenario/internal/fault"
	"github.com/surelane/surelane/scenario/internal/grid"
	"github.com/surelane/surelane/scenario/internal/tree"
)

// A log has a row for each shipment or tender. This file finds one, log_rows.go adds up its rows, and log_network.go
// makes a network of the sums.

var logSenses = slices.Concat(endSenses[:2], endSenses[3:], []sense{
	{"on_time", worded, func(p phrase) bool { return p.has("ontime otd otif") && !p.has("date") }},
	{
		"late",
		worded,
		func(p phrase) bool { return p.has("late delayed") && p.only("late delayed flag is was delivery") },
	},
	{"date", worded, func(p phrase) bool {
		return p.has("date timestamp") && p.has("ship shipment shipped pickup load dispatch despatch tender")
	}},
	{"date", vague, func(p phrase) bool { return p.has("date timestamp shippedon") || p.only("shipped day") }},
	{"accepted", worded, func(p phrase) bool {
		return p.has("accepted acceptance") || p.has("status result response outcome")
	}},
	{"cost", worded, func(p phrase) bool {
		return p.has("freight shipping transport linehaul") &&
			(isMoney(p) && p.has("cost charge spend paid amount total") || p.currency() != "") ||
			p.only("freight") && len(p) > 0
	}},
	{"cost", vague, func(p phrase) bool { return isMoney(p) && !p.has("per unit pack insurance") }},
	{"commodity", worded, isProduct},
	{"quantity", worded, func(p phrase) bool {
		return isQuantity(p) && p.period() == "" && p.unit() != "" && !p.has("per weight measure "+capacityWords)
	}},
	{"quantity", vague, func(p phrase) bool {
		return isQuantity(p) && p.period() == "" && p.has("weight "+volumeWords) && !p.has("per "+capacityWords)
	}},
})

func logSchema() columnSet {
	required := [][]string{{"from", "to", "date", "quantity"}}
	return columnSet{required: required, senses: logSenses, fields: logFields()}
}

var logFields = sync.OnceValue(func() []field { return fieldsIn(schema.LogSheet) })

// logHeader returns the index of a log's header, or -1. Unless the user has said that it is one, a log has no capacity,
// several dates, and at least twice as many rows as lanes.
func (r *Reader) logHeader(sheet grid.Sheet, isGiven bool) int {
	const fewest = 10
	if len(sheet.Rows) < fewest && !isGiven {
		return -1
	}
	index, _ := r.findHeader(logSchema(), sheet.Rows[:min(len(sheet.Rows), fewest)])
	if index < 0 || isGiven {
		return index
	}
	h := r.heading(logSchema(), sheet.Rows[index])
	if h.byKey["quantity"].rank == mapped || h.byKey["date"].rank == mapped {
		return index
	}
	if c := r.heading(laneSchema(), sheet.Rows[index]).byKey["capacity"]; c != nil && c.rank < vague {
		return -1
	}
	rows := sheet.Rows[index+1 : min(len(sheet.Rows), 10*surveyRows)]
	lanes, dates := map[[3]string]bool{}, map[string]bool{}
	for _, row := range rows {
		lanes[[3]string{h.byKey["from"].text(row), h.byKey["to"].text(row), h.byKey["carrier"].text(row)}] = true
		dates[h.byKey["date"].text(row)] = true
	}
	if len(dates) < 2 || 2*len(lanes) > len(rows) && len(dates) < 5*fewest {
		return -1
	}
	return index
}

// TextLog reads delimited text if it is a log, a piece at a time. It reports whether it is one, and whether it was read.
func (r *Reader) TextLog(doc *tree.Node, text string, source fault.Source) (isLog, ok bool) {
	if !r.mayBeLog(text) {
		return false, false
	}
	piece := text[:pieceEnd(text)]
	sheet, _, err := r.Split(piece)
	header := r.logHeader(sheet, false)
	if err != nil || header < 0 {
		return false, false
	}
	log := r.openLog(sheet, source, header)
	for lines := 0; log != nil && len(piece) < len(text); {
		text, lines = text[len(piece):], lines+strings.Count(piece, "\n")
		piece = text[:pieceEnd(text)]
		more, err := grid.Split(piece, sheet.Delimiter, len(piece))
		if err != nil {
			r.Log.Addf(fault.Place{Line: int32(lines + err.Line), Source: source}, "%v", err)
			return true, false
		}
		for _, row := range more.Rows {
			row.Line += int32(lines)
			log.add(row)
		}
	}
	if log == nil || !log.addRoutes(doc) {
		return true, false
	}
	log.addTerminals(doc)
	r.addMeasures(doc)
	return true, true
}

// mayBeLog looks for a log's header at the top of a text, which takes far less than to cut a whole piece into cells.
func (r *Reader) mayBeLog(text string) bool {
	const top = 4096
	text = text[:min(len(text), top)]
	for line := range strings.Lines(text) {
		for _, header := range strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;\t|\"", r) }) {
			if key, _ := r.mapping(header); key == "date" || phraseOf(header).has("date timestamp shipped day") {
				return true
			}
		}
		if strings.ContainsAny(line, "0123456789") &&
			strings.Count(line, ",")+strings.Count(line, ";")+strings.Count(line, "\t") > 3 {
			break
		}
	}
	return false
}

// assignLog gives a sheet the role of a log, if the user has or if no other sheet holds today's routes.
func (w *workbook) assignLog(chosen string) bool {
	if slices.ContainsFunc(w.sheets, func(s *sheet) bool { return s.role == "log" }) {
		return true
	}
	var log *sheet
	for _, s := range w.sheets {
		switch {
		case s.role == "routes" && (s.given || w.whole), s.role == "line":
			return false
		case s.role != "" && s.role != "routes", s.Hidden, chosen != "" && !sameName(s.Name, chosen):
		case w.on(s.Name).logHeader(s.Sheet, false) >= 0:
			log = cmp.Or(log, s)
		case w.holdsRoutes(s) && w.holdsCapacities(s):
			return false
		}
	}
	if log != nil {
		log.role = "log"
	}
	return log != nil
}

// readLog adds the routes of the workbook's log, if it has one. It reports false after a fault.
func (w *workbook) readLog() (log *shipmentLog, ok bool) {
	ok = true
	w.each(func(s *sheet) {
		r := w.on(s.Name)
		if log != nil {
			w.Log.Addf(fault.Place{Source: w.source(s)}, "this is a second log (put all shipments on one sheet)")
			return
		}
		log = r.openLog(s.Sheet, w.source(s), r.logHeader(s.Sheet, true))
		ok = log != nil && log.addRoutes(&w.doc)
	}, "log")
	return log, ok
}
