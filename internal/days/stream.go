package days

import "math/rand/v2"

// A Stream names one purpose of random numbers, so that no two share any.
type Stream uint64

// The streams. A new one goes at the end, since its number fixes its days.
const (
	PilotStream Stream = iota
	CountStream
	LevelStream
	SplitStream
	SearchStream
	FreshStream
	WhatIfStream
	FlowStream
	FailureStream
	ProbeStream
	LearningStream
	RunStream
	RecordStream
	WorldStream
	TallyStream
	DescentStream
	LocalStream
)

// Random returns the random numbers for one unit of a stream.
func (s Stream) Random(seed uint64, unit int) *rand.Rand {
	mixer := rand.NewPCG(seed, uint64(s)<<48^uint64(unit))
	mixer.Uint64()
	return rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))
}
