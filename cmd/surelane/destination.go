package main

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/results"
)

// terminalRows is how many rows of a long table a terminal gets.
const terminalRows = 25

// A destination says where an answer goes, and in which format.
type destination struct {
	format      results.Format
	chartFormat results.Format // empty without --chart
}

// outputPath returns the file to write, or "" for standard output.
func (v *invocation) outputPath() string {
	if path := v.flags.Get("output"); path != "-" {
		return path
	}
	return ""
}

// outputFormat returns the name of the format: that of --format, else the output's extension, else
// the usual one. It also checks that the output can take it.
func (v *invocation) outputFormat(usual string) (string, error) {
	path := v.outputPath()
	format := strings.ToLower(cmp.Or(v.flags.Get("format"), strings.TrimPrefix(filepath.Ext(path), "."), usual))
	if path != "" {
		return format, v.checkWritable("-o", path)
	}
	if _, onTerminal := terminalWidth(v.out); onTerminal && (format == "xlsx" || format == "png") {
		return "", request.Refuse("%s is not text, and would garble the terminal (give -o FILE.%[1]s)", format)
	}
	return format, nil
}

func (v *invocation) answerDestination(usual results.Format, tables []string) (to destination, err error) {
	name, err := v.outputFormat(string(usual))
	if err != nil {
		return to, err
	}
	if to.format, err = results.ParseFormat(name); err != nil {
		return to, err
	}
	if table := v.flags.Get("table"); table != "" && !slices.Contains(tables, table) {
		return to, request.Refuse("--table %q: %s has no such table (it has %s)", table, v.command, strings.Join(tables, ", "))
	}
	chart := v.flags.Get("chart")
	if chart == "" {
		return to, nil
	}
	to.chartFormat, _ = results.ParseFormat(filepath.Ext(chart))
	if !slices.Contains([]results.Format{results.SVG, results.PNG, results.DOT}, to.chartFormat) {
		return to, request.Refuse("--chart %s: the extension names no kind of picture (end it in .svg, .png or .dot)", chart)
	}
	if filepath.Clean(chart) == filepath.Clean(v.outputPath()) {
		return to, request.Refuse("--chart and -o both name %s (give each a file of its own)", chart)
	}
	return to, v.checkWritable("--chart", chart)
}

// checkWritable refuses a path that is an input, a folder, or in no folder.
func (v *invocation) checkWritable(flag, path string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return request.Refuse("%s %s: there is no folder %s (make it first)", flag, path, filepath.Dir(path))
	}
	target, _ := os.Stat(path)
	if target == nil {
		return nil
	}
	if target.IsDir() {
		return request.Refuse("%s %s: this is a folder (name a file in it)", flag, path)
	}
	for _, name := range append([]string{v.flags.Get("candidates")}, v.operands...) {
		input, err := os.Stat(name)
		if stdin, ok := v.in.(*os.File); ok && name == "-" {
			input, err = stdin.Stat()
		}
		if err == nil && v.command != "example" && target.Mode().IsRegular() && os.SameFile(input, target) {
			return request.Refuse("%s %s: this would overwrite the input (choose another name)", flag, path)
		}
	}
	return nil
}

// deliver writes a document, and its chart if one was asked for.
func (v *invocation) deliver(d *results.Document, to destination) error {
	d.Table = v.flags.Get("table")
	if _, onTerminal := terminalWidth(v.out); onTerminal && v.outputPath() == "" && to.format == results.Table && d.Table == "" {
		d.MaxRows = cmp.Or(d.MaxRows, terminalRows)
	}
	write := func(path string, format results.Format) error {
		var content bytes.Buffer
		if err := d.Write(&content, format); err != nil {
			return err
		}
		return v.save(path, content.Bytes())
	}
	if err := write(v.outputPath(), to.format); err != nil {
		return err
	}
	if to.format == results.CSV && d.Table == "" {
		if tables := d.Tables(); len(tables) > 1 {
			v.tell("surelane: a CSV file holds one table, and this is %s (--table picks another: %s)", tables[0], strings.Join(tables[1:], ", "))
		}
	}
	if to.chartFormat != "" {
		return write(v.flags.Get("chart"), to.chartFormat)
	}
	return nil
}

// save writes content to a path, or to standard output for "".
func (v *invocation) save(path string, content []byte) error {
	if path == "" {
		_, err := v.out.Write(content)
		return err
	}
	if err := replaceFile(path, content); err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err // its path may be the temporary one
		}
		return fmt.Errorf("writing %s: %w", path, err)
	}
	if _, onTerminal := terminalWidth(v.err); onTerminal {
		v.tell("Wrote %s.", path)
	}
	return nil
}

// replaceFile writes a temporary file and renames it, so that a path never holds half an answer. It
// keeps the permissions of a file that is there, follows a link, and writes straight to a device or pipe.
func replaceFile(path string, content []byte) error {
	old, _ := os.Stat(path)
	if old != nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, content, 0o666)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	f, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".surelane-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(f.Name()) // after the rename there is nothing to remove
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	_, err = f.Write(content)
	if err = cmp.Or(err, f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}
