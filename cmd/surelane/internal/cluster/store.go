package cluster

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// A batch is the pieces of one call of a pool.
type batch struct {
	Scenario json.RawMessage
	Pieces   []evaluate.Piece
}

// A receipt is what came of a piece: an outcome, or why there is none.
type receipt struct {
	Outcome json.RawMessage `json:",omitempty"`
	Faults  scenario.Faults `json:",omitempty"`
	Error   string          `json:",omitempty"`
}

// lasts reports whether the receipt would be the same another time, and so may serve another batch.
func (r *receipt) lasts() bool {
	stopped := func(stop evaluate.Stop) bool { return bytes.Contains(r.Outcome, []byte(`"stop":"`+stop+`"`)) }
	return r.Outcome != nil && !stopped(evaluate.OutOfTime) && !stopped(evaluate.Interrupted)
}

func batchName(id string) string { return "batch-" + id }

// ownName is that of a receipt that is for one batch alone.
func ownName(id string, piece int) string { return fmt.Sprintf("batch-%s-%d", id, piece) }

// lastingNames returns the names of the pieces' lasting receipts.
func (l *link) lastingNames(b *batch) []string {
	names, common := make([]string, len(b.Pieces)), sha256.Sum256(b.Scenario)
	for i, p := range b.Pieces {
		names[i] = fmt.Sprintf("outcome-%x", sha256.Sum256(fmt.Appendf(nil, "%s %x %d %s", l.token, common, p.Memory, p.Task)))
	}
	return names
}

// transferTime is how long one object may take, and mostBytes how large it may be once unpacked.
const (
	transferTime = time.Minute
	mostBytes    = 1 << 30
)

// callTime returns a context for a call that waits for the server. A server that restarts forgets the
// call, so it must not wait much longer than its size needs.
func (l *link) callTime(ctx context.Context, bytes uint64) (context.Context, context.CancelFunc) {
	const slowest = 100 << 10 // bytes a second
	return context.WithTimeout(ctx, min(transferTime, answerTime+time.Duration(bytes/slowest)*time.Second))
}

func put[T batch | receipt](ctx context.Context, l *link, name string, value *T) error {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // the level is valid
	if err := json.NewEncoder(w).Encode(value); err != nil {
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	ctx, cancel := l.callTime(ctx, uint64(packed.Len()))
	defer cancel()
	_, err := l.store.PutBytes(ctx, name, packed.Bytes())
	return err
}

// size returns that of an object, or jetstream.ErrObjectNotFound.
func (l *link) size(ctx context.Context, name string) (uint64, error) {
	ctx, cancel := l.callTime(ctx, 0)
	defer cancel()
	info, err := l.store.GetInfo(ctx, name)
	if err != nil {
		return 0, err
	}
	return info.Size, nil
}

// get returns jetstream.ErrObjectNotFound if there is no such object.
func get[T batch | receipt](ctx context.Context, l *link, name string) (*T, error) {
	size, err := l.size(ctx, name)
	if err != nil {
		return nil, err
	}
	ctx, cancel := l.callTime(ctx, size)
	defer cancel()
	packed, err := l.store.GetBytes(ctx, name)
	if err != nil {
		return nil, err
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	value := new(T)
	return value, json.NewDecoder(io.LimitReader(r, mostBytes)).Decode(value)
}
