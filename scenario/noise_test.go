package scenario

import (
	"strings"
	"testing"
)

func TestFloatNoiseDecidesNothing(t *testing.T) {
	const header = "from,to,capacity,availability,build_cost,status\n"
	const clean = header + "S,T,7700000,1,,existing\nS,T,5,0.3,6600000,candidate"
	const noisy = header + "S,T,7699999.999999999,1.0000000000000002,,existing\nS,T,5,0.30000000000000004,6600000.000000001,candidate"
	stored := newBook(t).sheet("Sheet1", clean).edited(strings.NewReplacer("<v>7700000<", "<v>7699999.9999999991<", "<v>6600000<", "<v>6.600000000000001E6<").Replace)
	checkReadings(t, sameAs(clean, map[string]string{
		"CSV": noisy, "workbook": stored,
		"decimal commas": "from;to;capacity;availability;build_cost;status\nS;T;7699999,999999999;1;;existing\nS;T;5;30,000000000000004%;6.600.000,000000001 €;candidate",
	}))
}
