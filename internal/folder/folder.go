// Package folder packs the tables in a folder into one zip file, which is then read like a workbook.
package folder

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// HoldsTable reports whether a file is one of those that count, by its name. Hidden files and lock files do not.
func HoldsTable(name string) bool {
	base := path.Base(name)
	isTable := slices.Contains([]string{".csv", ".tsv", ".xlsx", ".xlsm"}, strings.ToLower(path.Ext(base)))
	return isTable && !strings.HasPrefix(base, ".") && !strings.HasPrefix(base, "~$")
}

// Pack returns the tables that lie directly in a folder, if they hold at most some bytes. The same files give the same
// result.
func Pack(dir string, most int64) ([]byte, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.IsDir() || !HoldsTable(e.Name()) })
	if len(entries) == 0 {
		return nil, errors.New("this is a folder with no CSV files or workbooks (name a file in it)")
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	left := most
	for _, e := range entries {
		name := filepath.Join(dir, e.Name())
		info, err := os.Stat(name)
		if err != nil {
			return nil, err
		}
		if left -= info.Size(); left < 0 {
			return nil, fmt.Errorf(
				"its tables are larger than the limit of %d MB (leave out what is not needed)",
				most>>20,
			)
		}
		if err := add(archive, name); err != nil {
			return nil, err
		}
	}
	err = archive.Close()
	return packed.Bytes(), err
}

func add(archive *zip.Writer, name string) error {
	data, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	w, err := archive.CreateHeader(&zip.FileHeader{Name: filepath.Base(name), Method: zip.Store})
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	return err
}
