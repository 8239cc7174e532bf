// Package outlines holds the outlines of the world's countries, from Natural Earth at 1:50 million.
// LICENSE has the credit. The extract was made in this folder with
//
//	npm pack world-atlas@2.0.2
//	tar -xOf world-atlas-2.0.2.tgz package/countries-50m.json | go run extract.go > countries.gz
//
// Unpacked, it is varints: for each ring the number of its points, and then for each point the step
// east and the step north from the one before, in hundredths of a degree.
package outlines

import (
	"bufio"
	"compress/gzip"
	_ "embed" // for the extract
	"encoding/binary"
	"strings"
	"sync"

	"github.com/paulmach/orb"
)

//go:embed countries.gz
var packed string

// Rings returns the closed outlines in degrees. They are decoded on first use, and must not be changed.
// One that crosses the date line runs on beyond ±180 without a jump.
var Rings = sync.OnceValue(func() (rings []orb.Ring) {
	unpacked, err := gzip.NewReader(strings.NewReader(packed))
	if err != nil {
		panic("outlines: " + err.Error())
	}
	r := bufio.NewReader(unpacked)
	next := func() int64 {
		v, _ := binary.ReadVarint(r) // 0 at the end
		return v
	}
	for size := next(); size > 0; size = next() {
		ring := make(orb.Ring, size, size+1)
		var east, north int64
		for i := range ring {
			east += next()
			north += next()
			ring[i] = orb.Point{float64(east) / 100, float64(north) / 100}
		}
		rings = append(rings, append(ring, ring[0]))
	}
	return rings
})
