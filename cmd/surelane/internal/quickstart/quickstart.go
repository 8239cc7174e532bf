// Package quickstart keeps the garbage collector from running while the program starts.
//
// The libraries' tables alone bring the heap to the size of the first collection, which frees next to
// nothing and costs a tenth of a small evaluation's whole run. This has to be a package of its own,
// with no imports beyond the standard library, to be initialised before those libraries.
package quickstart

import (
	"os"
	"runtime/debug"
	"time"
)

func init() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const relaxed, startingFor = 200, 100 * time.Millisecond
	usual := debug.SetGCPercent(relaxed)
	time.AfterFunc(startingFor, func() { debug.SetGCPercent(usual) })
}
