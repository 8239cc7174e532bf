package search

import (
	"context"
	"time"

	"github.com/surelane/surelane/optimize/internal/rules"
)

// A Query asks for the score of a plan.
type Query struct {
	Plan rules.Plan
	// Maybe, if not empty, asks only for a bound: no plan that adds some of these does better than the score at its
	// best.
	Maybe []int
	// Precise asks for a narrower interval, but lets the scorer give up once the loss is known to be above Cutoff.
	Precise bool
	Cutoff  float64
}

// A Scorer rates plans by some measure.
type Scorer interface {
	Score(ctx context.Context, queries []Query) ([]Score, bool)
	Effort() time.Duration
	Spent() time.Duration
}

// A Memory is a scorer that does not score a plan twice.
type Memory struct {
	Scorer
	known    map[string]Score
	maxBytes int // when what it has takes so many bytes, it forgets all
	bytes    int
	Scored   int64 // the plans that it has passed on
}

// Remembering a score takes about bytesPerScore, and bytesPerCandidate for each in its plan.
const bytesPerScore, bytesPerCandidate = 768, 12

// maxRemembered is enough for the plans that a search comes back to; more only slow the look-up.
const maxRemembered = 1 << 18

// Plans that are asked for with a cutoff seldom come again, and are remembered only up to fewRemembered.
const fewRemembered = 1 << 11

// NewMemory returns a memory that keeps to about so many bytes, or to a usual size for 0.
func NewMemory(s Scorer, bytes int64) *Memory {
	m := &Memory{Scorer: s, known: map[string]Score{}, maxBytes: maxRemembered * bytesPerScore}
	if bytes > 0 {
		m.maxBytes = int(min(int64(m.maxBytes), max(1<<20, bytes/4)))
	}
	return m
}

// Score remembers the answers to the queries that have no maybe.
func (m *Memory) Score(ctx context.Context, queries []Query) ([]Score, bool) {
	scores := make([]Score, len(queries))
	keys := make([]string, len(queries))
	fresh := make([]Query, 0, len(queries))
	from := make([]int, len(queries)) // 1 + the query's place among the fresh ones
	asked := map[string]int{}
	for i, q := range queries {
		if len(q.Maybe) == 0 {
			keys[i] = q.Plan.Key()
			var known bool
			scores[i], known = m.known[keys[i]]
			if known && (!q.Precise || !scores[i].Uncertain() || scores[i].AtBest().Loss > q.Cutoff) {
				continue
			}
			if !q.Precise {
				from[i] = asked[keys[i]]
				if from[i] > 0 {
					continue
				}
				asked[keys[i]] = len(fresh) + 1
			}
		}
		fresh = append(fresh, q)
		from[i] = len(fresh)
	}
	answers, ok := m.Scorer.Score(ctx, fresh)
	if !ok {
		return nil, false
	}
	if m.bytes > m.maxBytes {
		clear(m.known)
		m.bytes = 0
	}
	for i, q := range queries {
		if from[i] > 0 {
			scores[i] = answers[from[i]-1]
			if len(q.Maybe) == 0 &&
				(!q.Precise || len(m.known) < fewRemembered && !scores[i].Uncertain() && !scores[i].Hopeless()) {
				m.known[keys[i]] = scores[i]
				m.bytes = m.bytes + bytesPerScore + bytesPerCandidate*len(q.Plan)
			}
		}
	}
	for _, q := range fresh {
		if len(q.Maybe) == 0 {
			m.Scored++
		}
	}
	return scores, true
}
