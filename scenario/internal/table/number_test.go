package table

import "testing"

func TestParseNumber(t *testing.T) {
	type result struct {
		number string
		reading
	}
	for text, want := range map[string]result{
		"1500": {"1500", eitherMark}, "1 500": {"1500", eitherMark}, "1e3": {"1e3", eitherMark}, "−5": {"-5", eitherMark},
		"0.500": {"0.500", pointOnly}, "1.5": {"1.5", pointOnly}, "1234.567": {"1234.567", pointOnly},
		"1,234.5": {"1234.5", pointOnly}, "1,234,567": {"1234567", pointOnly}, "12,34,567": {"1234567", pointOnly},
		"0,500": {"0.500", commaOnly}, "1.234,5": {"1234.5", commaOnly}, "1 234,567": {"1234.567", commaOnly}, "1,5E-03": {"1.5E-03", commaOnly},
		"1,234": {"1234", ambiguous}, "999.000": {"999.000", ambiguous},
		"": {}, ".": {}, "1 5": {}, "1,2,3": {}, "1.5.2026": {}, "10.05.202": {}, "1e": {}, "(5)": {}, "1-2": {},
	} {
		if number, r := parseNumber(text, 0); (result{number, r}) != want {
			t.Errorf("parseNumber(%q) = %q, %d; want %v", text, number, r, want)
		}
	}
}

func TestHundredth(t *testing.T) {
	for number, want := range map[string]string{"95": "0.95", "0.8": "0.008", "100": "1.00", ".5": "0.005", "-5": "-0.05", "1e-3": "0.01e-3"} {
		if got := hundredth(number); got != want {
			t.Errorf("hundredth(%s) = %s, want %s", number, got, want)
		}
	}
}
