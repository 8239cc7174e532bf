package cluster

import (
	"context"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// A claim is a worker's hold on a piece, and the context in which it does it. Unlike the standard
// library's, it can be told to end as if its deadline had passed, since that is what a result then says.
type claim struct {
	context.Context
	batch    string
	once     sync.Once
	ended    chan struct{}
	why      error
	released chan struct{}
}

func (c *claim) end(why error) {
	c.once.Do(func() {
		c.why = why
		close(c.ended)
	})
}

func (c *claim) Done() <-chan struct{} { return c.ended }

func (c *claim) Err() error {
	select {
	case <-c.ended:
		return c.why
	default:
		return nil
	}
}

// claim keeps a message from being delivered again, until it is released.
func (w *worker) claim(ctx context.Context, batch string, message jetstream.Msg) *claim {
	c := &claim{Context: context.Background(), batch: batch, ended: make(chan struct{}), released: make(chan struct{})}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.running[c] = true
	go func() {
		beat := time.NewTicker(w.Claim / 4)
		defer beat.Stop()
		for leaving := ctx.Done(); ; {
			select {
			case <-beat.C:
				_ = message.InProgress() // if it is lost, the piece is done twice and counts once
			case <-leaving:
				c.end(context.Canceled)
				leaving = nil
			case <-c.released:
				return
			}
		}
	}()
	return c
}

func (w *worker) release(c *claim) {
	c.end(context.Canceled)
	close(c.released)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	delete(w.running, c)
}
