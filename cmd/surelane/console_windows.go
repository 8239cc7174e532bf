package main

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// enableANSI has a console obey ANSI codes, which older ones do only on request. It reports whether it will.
func enableANSI(f *os.File) bool {
	var mode uint32
	console := windows.Handle(f.Fd())
	const escapes = windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	return windows.GetConsoleMode(console, &mode) == nil && windows.SetConsoleMode(console, mode|escapes) == nil
}

// ownsConsole reports whether the console was opened for this program alone, as after a double click.
// One that the command was typed into also holds a shell.
func ownsConsole() bool {
	list := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetConsoleProcessList")
	if list.Find() != nil {
		return false
	}
	var processes [2]uint32
	count, _, _ := list.Call(uintptr(unsafe.Pointer(&processes[0])), uintptr(len(processes))) // 0 after an error
	return count == 1
}
