// Package netmap draws a network, with its usual volumes, its added routes, its bottleneck and the sinks
// at risk, and writes it as DOT and as GeoJSON. Nodes with coordinates get a map (atlas.go, frame.go).
//
// Without them, the layout is the layered one of Sugiyama, Tagawa and Toda (1981): put the nodes in
// columns, give each long route a waypoint in every column that it crosses, order each column so that few routes
// cross, and then straighten the routes.
//
// It does not use go-graphviz, which compiles its WebAssembly as the program starts, whether or not
// anything is drawn: 0.4 s on a machine where a small evaluation takes under 0.01 s in all. Those who
// want Graphviz's own layouts can have the DOT.
package netmap
