package scenario

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestParseLevels(t *testing.T) {
	for text, want := range map[string]string{
		"7": "[7]", "010": "[10]", "2..5": "[2 3 4 5]", "100..250:50": "[100 150 200 250]", "1..6:2": "[1 3 5]", "9,4,6": "[9 4 6]",
		"80%..100%:10%": "[80% 90% 100%]", "90%..110%": "[90% 100% 110%]", "0.5..1:0.25": "[0.5 0.75 1]", "0.1..0.3:0.1": "[0.1 0.2 0.3]",
		"1..2,7": "[1 2 7]", "1, 500": "[1 500]", "100,200": "[100 200]", "50,100,150": "[50 100 150]", "5,50,500": "[5 50 500]",
	} {
		if got, err := ParseLevels(text); err != nil || fmt.Sprint(got) != want {
			t.Errorf("ParseLevels(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"1,500": "write 1500", "20,000": "write 20000", "100,000": "write 100000", "1,250,500": "write 1250500", "1,000..2,000:500": "write 1000",
		"": "not a number", "NaN": "not a number", "4,": "not a number", "-1": "negative", "unlimited": "unlimited", "8..2": "downward",
		"1..5:0": "step of 0", "80..120%": "mixes", "5:1": "not a range", "1...5": "not a range", "0..1e15": "limit of 1000",
	} {
		if _, err := ParseLevels(text); !errors.As(err, new(Faults)) || !strings.Contains(err.Error(), want) {
			t.Errorf("ParseLevels(%q) gives %v; want %q", text, err, want)
		}
	}
}

func TestAt(t *testing.T) {
	const routes = "\nsource: s\nroutes: [{from: s, to: t, capacity: 9}, {from: s, to: u, capacity: 9}]"
	for _, c := range []struct{ head, level, total, refusal string }{
		{head: "sink: t\ndemand: 7", level: "2.5", total: "2.5"},
		{head: "sink: t\ndemand: 7", level: "110%", total: "7.7"},
		{head: "sink: t\ndemand: {6: 0.2, 7: 0.5, 8: 0.3}", level: "100%", total: "7.1"},
		{head: "sink: t\ndemand: {6: 0.2, 7: 0.5, 8: 0.3}", level: "3", total: "3"},
		{head: "sink: t\ndemand: {6: 0.5, 7: 0.5}\nlimits: {error_rate: 0}", level: "10%", total: "1"},
		{head: "sinks: {t: 4}", level: "6", total: "6"},
		{head: "sinks: {t: 4, u: 3}", level: "50%", total: "3.5"},
		{head: "sinks: {t: 4, u: 3}", level: "6", refusal: "percentage"},
		{head: "sink: t\ncommodities: [{id: a, demand: 3}]", level: "5", total: "5"},
		{head: "sink: t\ncommodities: [{id: a, demand: 3}]", level: "2.5", refusal: "whole"},
		{head: "sink: t\ncommodities: [{id: a, demand: 10}, {id: b, sinks: {t: 1, u: 3}}]", level: "110%", total: "17"},
		{head: "sink: t\ncommodities: [{id: a, demand: 3}, {id: b, demand: 1}]", level: "5", refusal: "percentage"},
	} {
		s, _ := mustRead(t, c.head+routes, Options{})
		before := written(t, s, "yaml")
		levels, _ := ParseLevels(c.level)
		switch at, err := s.At(levels[0]); {
		case c.refusal != "":
			if err == nil || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%q at %s gives %v; want %q", c.head, c.level, err, c.refusal)
			}
		case err != nil || at.Validate() != nil || at.TotalDemand().String() != c.total:
			t.Errorf("%q at %s gives %+v, %v; want a total of %s", c.head, c.level, at, err, c.total)
		}
		if written(t, s, "yaml") != before {
			t.Errorf("At changes the original of %q", c.head)
		}
	}
}
