package search

import (
	"context"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/rules"
)

// A Scorer rates plans. [evaluate.Scorer] is one.
type Scorer interface {
	Score(ctx context.Context, queries []evaluate.Query) ([]evaluate.Score, bool)
	Effort() time.Duration
	Spent() time.Duration
}

// A Memory is a scorer that does not score a plan twice.
type Memory struct {
	Scorer
	known  map[string]evaluate.Score
	room   int // when what it has takes so many bytes, it forgets all
	bytes  int
	Scored int64 // the plans that it has passed on
}

// Remembering a score takes about bytesPerScore, and bytesPerCandidate for each in its plan.
const bytesPerScore, bytesPerCandidate = 768, 12

// maxRemembered is enough for the plans that a search comes back to; more only slow the look-up.
const maxRemembered = 1 << 18

// Plans that are asked for with a floor seldom come again, and are remembered only up to fewRemembered.
const fewRemembered = 1 << 11

// NewMemory returns a memory that keeps to about so many bytes, or to a usual size for 0.
func NewMemory(s Scorer, bytes int64) *Memory {
	m := &Memory{Scorer: s, known: map[string]evaluate.Score{}, room: maxRemembered * bytesPerScore}
	if bytes > 0 {
		m.room = int(min(int64(m.room), max(1<<20, bytes/4)))
	}
	return m
}

// Score remembers the answers to the queries that have no maybe.
func (m *Memory) Score(ctx context.Context, queries []evaluate.Query) ([]evaluate.Score, bool) {
	scores, keys := make([]evaluate.Score, len(queries)), make([]string, len(queries))
	var fresh []evaluate.Query
	from := make([]int, len(queries)) // 1 + the query's place among the fresh ones
	asked := map[string]int{}
	for i, q := range queries {
		if len(q.Maybe) == 0 {
			keys[i] = rules.Plan(q.Plan).Key()
			var known bool
			if scores[i], known = m.known[keys[i]]; known && (q.Floor == 0 || scores[i].Doubt == 0 || scores[i].Reliability+scores[i].Doubt < q.Floor) {
				continue
			}
			if q.Floor == 0 {
				if from[i] = asked[keys[i]]; from[i] > 0 {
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
	if m.bytes > m.room {
		clear(m.known)
		m.bytes = 0
	}
	for i, q := range queries {
		if from[i] > 0 {
			if scores[i] = answers[from[i]-1]; len(q.Maybe) == 0 && (q.Floor == 0 || len(m.known) < fewRemembered && scores[i].Doubt == 0 && scores[i].Reliability > 0) {
				m.known[keys[i]], m.bytes = scores[i], m.bytes+bytesPerScore+bytesPerCandidate*len(q.Plan)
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
