package cluster

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"sync"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// A batch is the pieces of one call of a pool.
type batch struct {
	Scenario json.RawMessage
	Pieces   []evaluate.Piece
}

// A receipt is what came of a piece: an outcome, or what is wrong with its input.
type receipt struct {
	Outcome json.RawMessage `json:",omitempty"`
	Faults  scenario.Faults `json:",omitempty"`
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
	names := make([]string, len(b.Pieces))
	common := sha256.Sum256(b.Scenario)
	for i, p := range b.Pieces {
		inputs := fmt.Appendf(nil, "%s %x %d %s", l.token, common, p.Memory, p.Task)
		names[i] = fmt.Sprintf("outcome-%x", sha256.Sum256(inputs))
	}
	return names
}

// mostBytes is how large an object may be once unpacked.
const mostBytes = 1 << 30

// compressors holds gzip writers for reuse, since each takes a megabyte.
var compressors sync.Pool

func put[T batch | receipt](ctx context.Context, l *link, name string, value *T) error {
	var packed bytes.Buffer
	w, ok := compressors.Get().(*gzip.Writer)
	if !ok {
		w, _ = gzip.NewWriterLevel(nil, gzip.BestSpeed) // the level is valid
	}
	defer compressors.Put(w)
	w.Reset(&packed)
	if err := json.NewEncoder(w).Encode(value); err != nil {
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	ctx, cancel := l.callTime(ctx, uint64(packed.Len()))
	defer cancel()
	_, err := l.store.PutBytes(ctx, name, packed.Bytes())
	if isFull(err) {
		l.remove(ctx, name) // the server may have stored the object's description and refused its content
	}
	return err
}

// remove deletes an object if it can; one that stays expires. It purges the object's subjects, because
// the client's Delete first stores a marker, which a full server refuses.
func (l *link) remove(ctx context.Context, name string) {
	ctx, cancel := l.callTime(ctx, 0)
	defer cancel()
	info, err := l.store.GetInfo(ctx, name)
	if err != nil {
		return
	}
	description := "$O." + storeName + ".M." + base64.URLEncoding.EncodeToString([]byte(name))
	content := "$O." + storeName + ".C." + info.NUID
	_ = l.objects.Purge(ctx, jetstream.WithPurgeSubject(description))
	_ = l.objects.Purge(ctx, jetstream.WithPurgeSubject(content))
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
	packed, err := l.download(ctx, name)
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

// download returns when the context is cancelled. The client's own call waits for the deadline if it has stalled.
func (l *link) download(ctx context.Context, name string) ([]byte, error) {
	var packed []byte
	ended := make(chan error, 1)
	go func() {
		var err error
		packed, err = l.store.GetBytes(ctx, name)
		ended <- err
	}()
	select {
	case err := <-ended:
		return packed, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
