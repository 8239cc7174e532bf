package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

func TestWhatEachArchiveHolds(t *testing.T) {
	module := fstest.MapFS{"README.md": {}, "docs/web.md": {}, "go.mod": {}}
	for system, want := range map[string]string{
		"windows": "surelane-windows-arm64.zip: LICENCES.txt 644, surelane.exe 755, README.md 644, docs/web.md 644",
		"darwin":  "surelane-macos-arm64.zip: LICENCES.txt 644, surelane 755, Open surelane.command 755, README.md 644, docs/web.md 644",
		"linux":   "surelane-linux-arm64.tar.gz: LICENCES.txt 644, surelane 755, open-surelane.sh 755, README.md 644, docs/web.md 644",
	} {
		name, content, err := build{system: system, processor: "arm64"}.pack(module, []byte("program"), []byte("terms"))
		if err != nil {
			t.Fatal(err)
		}
		var members []string
		folder, _, _ := strings.Cut(name, ".")
		add := func(path string, mode int64) {
			members = append(members, fmt.Sprintf("%s %o", strings.TrimPrefix(path, folder+"/"), mode))
		}
		if unpacked, err := gzip.NewReader(bytes.NewReader(content)); err == nil {
			r := tar.NewReader(unpacked)
			for header, err := r.Next(); err == nil; header, err = r.Next() {
				add(header.Name, header.Mode)
			}
		} else if r, err := zip.NewReader(bytes.NewReader(content), int64(len(content))); err == nil {
			for _, f := range r.File {
				add(f.Name, int64(f.Mode()))
			}
		}
		if got := name + ": " + strings.Join(members, ", "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestEverythingInTheProgramHasItsLicence(t *testing.T) {
	t.Chdir("../..")
	text, err := build{system: "linux", processor: "amd64"}.licences()
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"==== Go: LICENSE", "==== github.com/xuri/excelize/v2 v", "SIL OPEN FONT LICENSE"} {
		if !bytes.Contains(text, []byte(want)) {
			t.Errorf("the licences lack %q", want)
		}
	}
}

func TestALibraryWithoutALicenceStopsTheRelease(t *testing.T) {
	folder := t.TempDir()
	_, err := gatherLicences([]linkedPackage{{Dir: folder, Module: &module{Path: "example.com/bare", Dir: folder}}})
	if !strings.Contains(fmt.Sprint(err), "example.com/bare has no licence") {
		t.Errorf("got %v", err)
	}
}
