package main

import (
	"strings"
	"testing"
)

func TestRecordOfARunLeavesOutTheCluster(t *testing.T) {
	for given, want := range map[string]string{
		"sweep a.yaml --cluster nats://u:secret@h --add 2": "sweep a.yaml --add 2",
		"sweep --cluster=nats://secret@h a.yaml":           "sweep a.yaml",
		"sweep -cluster h -cluster=h a.yaml --cluster":     "sweep a.yaml",
		"sweep -- --cluster":                               "sweep -- --cluster",
	} {
		if got := strings.Join(withoutCluster(strings.Fields(given)), " "); got != want {
			t.Errorf("%s is recorded as %s", given, got)
		}
	}
}
