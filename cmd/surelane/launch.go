package main

import (
	"bufio"
	"fmt"
	"os"
)

// runClicked serves the page to someone who double-clicked the program, or dropped a file on it. The
// window closes with the program, so after a failure it waits for the message to be read.
func runClicked(arguments []string, std streams) int {
	status := run(append([]string{"serve", "--open"}, arguments...), std)
	if status != exitDone {
		fmt.Fprintln(std.err, "Press Enter to close this window.")
		bufio.NewScanner(std.in).Scan()
	}
	return status
}

// mayBeClick reports whether arguments are what a file manager passes: none, or the path of one file.
func mayBeClick(arguments []string) bool {
	if len(arguments) != 1 {
		return len(arguments) == 0
	}
	info, err := os.Stat(arguments[0])
	return err == nil && info.Mode().IsRegular()
}
