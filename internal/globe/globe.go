// Package globe measures distances on the earth.
package globe

import "math"

// A Point is in degrees north and east.
type Point struct{ Latitude, Longitude float64 }

// Distance returns that along the great circle, in km.
func (p Point) Distance(q Point) float64 {
	const radius, radians = 6371, math.Pi / 180
	north := math.Sin((q.Latitude - p.Latitude) * radians / 2)
	east := math.Sin((q.Longitude - p.Longitude) * radians / 2)
	haversine := north*north + math.Cos(p.Latitude*radians)*math.Cos(q.Latitude*radians)*east*east
	return 2 * radius * math.Asin(math.Sqrt(min(1, haversine)))
}
