//go:build !windows

package main

import "os"

// enableANSI has nothing to do: these terminals obey ANSI codes from the start.
func enableANSI(*os.File) bool { return true }

// ownsConsole is never so: here a double click runs a script, which gives the arguments.
func ownsConsole() bool { return false }
