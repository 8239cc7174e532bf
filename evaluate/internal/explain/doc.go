// Package explain says what holds a network back: which parts matter most (importance.go), which sets
// of them fall short together (bottlenecks.go), what each event costs (events.go), how each sink
// fares alone (sinks.go), and how much can be delivered (delivery.go).
package explain
