package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/surelane/surelane/scenario/internal/grid"
)

// angle matches 45.76N, S 12.5 and 45°45'36"N.
var angle = sync.OnceValue(func() *regexp.Regexp {
	const number = `(\d+(?:[.,]\d+)?)`
	return regexp.MustCompile(
		`^([NSEW-]?)\s*` + number + `\s*[°º]?\s*(?:` + number + `\s*['′’]\s*)?(?:` + number + `\s*(?:"|″|”|'')\s*)?([NSEW]?)$`,
	)
})

// degreesIn returns a latitude or longitude that is written with a hemisphere or with minutes as a plain number, and
// any other text as it is.
func degreesIn(text string) string {
	if !strings.ContainsAny(text, "NSEW°º") {
		return text
	}
	parts := angle().FindStringSubmatch(text)
	if parts == nil {
		return text
	}
	degrees := 0.0
	for i, size := range []float64{1, 60, 3600} {
		value, _ := strconv.ParseFloat(strings.Replace(parts[2+i], ",", ".", 1), 64) // 0 for a blank
		degrees += value / size
	}
	if strings.ContainsAny(parts[1]+parts[5], "SW-") {
		degrees = -degrees
	}
	return strconv.FormatFloat(degrees, 'f', 6, 64)
}

// plainDegrees rewrites the coordinates of a table as signed numbers, and clears those at 0, 0, which stands for none.
func (t *table) plainDegrees() {
	north, east := t.byKey["latitude"], t.byKey["longitude"]
	if north == nil || east == nil || t.native {
		return
	}
	for _, row := range t.rows {
		if !north.filled(row) || !east.filled(row) {
			continue
		}
		isZero := func(c *column) bool { return strings.Trim(c.text(row), "0.,") == "" }
		if isZero(north) && isZero(east) && len(t.rows) > 1 && t.company {
			row.Cells[north.index], row.Cells[east.index] = grid.Cell{}, grid.Cell{}
			t.assume("a site at 0, 0 has no place")
			continue
		}
		for _, c := range []*column{north, east} {
			text := c.text(row)
			if plain := degreesIn(text); plain != text {
				row.Cells[c.index] = grid.Cell{Text: plain, Kind: grid.Number}
			} else if slices.ContainsFunc(c.phrase, func(w string) bool { return isOneOf(w, "w west s south") }) &&
				!c.phrase.has("e east n north") && text[0] != '-' {
				row.Cells[c.index].Text = "-" + text
				t.assume("%q counts to the south or west, so its numbers are negative", c.header)
			}
		}
	}
}
