package main

import (
	"net"
	"testing"
)

func TestAPortInUseGivesWayToAFreeOne(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	other, err := listenNear(taken.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer other.Close()
	if at := other.Addr().(*net.TCPAddr); !at.IP.IsLoopback() || at.String() == taken.Addr().String() {
		t.Errorf("it listens on %s", at)
	}
}
