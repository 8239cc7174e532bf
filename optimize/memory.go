package optimize

import (
	"context"
	"time"

	"github.com/surelane/surelane/evaluate"
)

// A scorer is all that a search knows of the network. [evaluate.Scorer] is one.
type scorer interface {
	Score(ctx context.Context, queries []evaluate.Query) ([]evaluate.Score, bool)
	Effort() time.Duration
}

// A memory is a scorer that does not score a plan twice.
type memory struct {
	scorer
	known  map[string]evaluate.Score
	room   int   // when it has so many, it forgets them all
	scored int64 // the plans that it has passed on
}

// bytesPerScore is about what remembering the score of a plan of some tens of candidates takes.
const bytesPerScore = 1024

// maxRemembered is enough for the plans that a search comes back to; more only slow the look-up.
const maxRemembered = 1 << 18

func newMemory(s scorer, bytes int64) *memory {
	m := &memory{scorer: s, known: map[string]evaluate.Score{}, room: maxRemembered}
	if bytes > 0 {
		m.room = int(min(maxRemembered, max(1024, bytes/4/bytesPerScore)))
	}
	return m
}

// Score remembers the answers to the queries that have no floor and no maybe.
func (m *memory) Score(ctx context.Context, queries []evaluate.Query) ([]evaluate.Score, bool) {
	scores, keys := make([]evaluate.Score, len(queries)), make([]string, len(queries))
	var fresh []evaluate.Query
	from := make([]int, len(queries)) // 1 + the query's place among the fresh ones
	asked := map[string]int{}
	for i, q := range queries {
		if len(q.Maybe) == 0 {
			keys[i] = plan(q.Plan).key()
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
	answers, ok := m.scorer.Score(ctx, fresh)
	if !ok {
		return nil, false
	}
	if len(m.known) > m.room {
		clear(m.known)
	}
	for i, q := range queries {
		if from[i] > 0 {
			if scores[i] = answers[from[i]-1]; q.Floor == 0 && len(q.Maybe) == 0 {
				m.known[keys[i]] = scores[i]
			}
		}
	}
	for _, q := range fresh {
		if len(q.Maybe) == 0 {
			m.scored++
		}
	}
	return scores, true
}
