package request

import "testing"

func TestMoneyWithACurrency(t *testing.T) {
	for text, want := range map[string]string{"$1.5M": "1500000", "€ 500k": "500000", "2bn USD": "2000000000", "US$1,500": "1500", ".5m": "500000"} {
		if got, err := parseMoney(text); err != nil || got.String() != want {
			t.Errorf("%s gives %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"$", "$$5"} {
		if got, err := parseMoney(text); err == nil {
			t.Errorf("%s is read as %v", text, got)
		}
	}
}
