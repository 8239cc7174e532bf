package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/semaphore"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// A Machine is what a worker has to give.
type Machine struct {
	// Cores is how many pieces it does at once, and how many cores each may use while the others leave them idle.
	Cores int
	// Memory is the most bytes for all those pieces together.
	Memory int64
	// Do does one piece.
	Do func(ctx context.Context, s *scenario.Scenario, piece evaluate.Piece, workers int) ([]byte, error)
}

// mostDeliveries is how often a piece is tried before it counts as failed.
const mostDeliveries = 5

type worker struct {
	*link
	Machine
	memory *semaphore.Weighted

	mutex   sync.Mutex
	running map[*claim]bool
	batches []*unpacked // the latest few
	// withdrawn has the latest batches that were. A piece of one may still be on its way.
	withdrawn []string
}

// An unpacked batch is ready to be worked on. Its scenario has been validated.
type unpacked struct {
	id       string
	scenario *scenario.Scenario
	pieces   []evaluate.Piece
	lasting  []string
	invalid  error
}

// Serve does pieces until the context ends, and then gives back those that it holds.
func Serve(ctx context.Context, config Config, machine Machine) error {
	l, err := connect(ctx, config)
	if err != nil {
		return err
	}
	defer l.conn.Close()
	return serve(ctx, l, machine)
}

func serve(ctx context.Context, l *link, machine Machine) error {
	w := &worker{link: l, Machine: machine, memory: semaphore.NewWeighted(machine.Memory), running: map[*claim]bool{}}
	consumer, err := w.join(ctx)
	if err != nil {
		return fmt.Errorf("the worker cannot join: %w", err)
	}
	shown, _ := address(l.URL)
	w.Tell("version %s is working for %s, with --workers %d", l.Version, shown, w.Cores)
	var group sync.WaitGroup
	for range w.Cores {
		group.Go(func() {
			for ctx.Err() == nil && !w.conn.IsClosed() {
				asking, cancel := context.WithTimeout(ctx, w.Claim/3)
				message, err := consumer.Next(jetstream.FetchContext(asking))
				if cancel(); err == nil {
					w.take(ctx, message)
				} else if !errors.Is(err, nats.ErrTimeout) && !errors.Is(err, context.DeadlineExceeded) {
					sleep(ctx, w.Claim/15) // the server is away
				}
			}
		})
	}
	if group.Wait(); ctx.Err() == nil {
		return errors.New("the server has closed the connection for good (check that the login is still valid)")
	}
	_ = w.conn.FlushTimeout(answerTime) // what does not arrive is delivered again when its claim ends
	return nil
}

// join makes the version's consumer, and starts to answer the roll and to hear of withdrawals.
func (w *worker) join(ctx context.Context) (jetstream.Consumer, error) {
	ctx, cancel := w.callTime(ctx, 0)
	defer cancel()
	consumer, err := w.queue.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: "workers-" + w.token, FilterSubject: w.subject("*"), AckPolicy: jetstream.AckExplicitPolicy,
		AckWait: w.Claim, MaxAckPending: -1, MaxWaiting: 1 << 16, InactiveThreshold: keptFor,
	})
	present := func(m *nats.Msg) { _ = m.Respond([]byte(w.Version)) } // whoever asked has left if it fails
	for _, subject := range []string{rollSubject, rollSubject + "." + w.token} {
		if err == nil {
			_, err = w.conn.QueueSubscribe(subject, "workers", present)
		}
	}
	if err == nil {
		_, err = w.conn.Subscribe(withdrawSubject, w.withdraw)
	}
	return consumer, err
}

func (w *worker) withdraw(m *nats.Msg) {
	id, reason, _ := strings.Cut(string(m.Data), " ")
	w.mutex.Lock()
	defer w.mutex.Unlock()
	const kept = 256
	w.withdrawn = append(w.withdrawn[max(0, len(w.withdrawn)-kept):], id)
	for c := range w.running {
		if c.batch == id && reason == timedOut {
			c.end(context.DeadlineExceeded)
		} else if c.batch == id {
			c.end(context.Canceled)
		}
	}
}

// take deals with one message. Whatever goes wrong with the server, the message is delivered again.
func (w *worker) take(ctx context.Context, message jetstream.Msg) {
	id := strings.TrimPrefix(message.Subject(), w.subject(""))
	c := w.claim(ctx, id, message)
	defer w.release(c)
	i, unreadable := strconv.Atoi(string(message.Data()))
	deliveries := uint64(1)
	if about, err := message.Metadata(); err == nil {
		deliveries = about.NumDelivered
	}
	b, err := w.unpack(ctx, id)
	if unreadable != nil || errors.Is(err, jetstream.ErrObjectNotFound) || err == nil && (i < 0 || i >= len(b.pieces)) {
		_ = message.Term() // it was withdrawn, or was never a piece
		return
	}
	var r *receipt
	if err == nil {
		r, err = w.work(c, b, i, deliveries)
	}
	if err != nil && deliveries >= mostDeliveries {
		r, err = &receipt{Error: err.Error()}, nil
	}
	if name := ownName(id, i); err == nil && ctx.Err() == nil && r != nil {
		if r.lasts() && c.Err() == nil {
			name = b.lasting[i]
		}
		for err = put(ctx, w.link, name, r); err != nil && !w.conn.IsConnected() && !w.conn.IsClosed() && sleep(ctx, w.Claim/15); {
			err = put(ctx, w.link, name, r) // an outcome is worth waiting for the server
		}
	}
	switch {
	case ctx.Err() != nil:
		_ = message.Nak()
	case err != nil:
		w.Tell("a piece failed, and will be tried again: %v", err)
		_ = message.NakWithDelay(w.Claim / 15)
	default:
		_ = w.conn.Publish(doneSubject+"."+id, []byte(strconv.Itoa(i)))
		_ = message.Ack()
	}
}

// work returns a piece's receipt, or nil if the store has one.
func (w *worker) work(c *claim, b *unpacked, i int, deliveries uint64) (r *receipt, err error) {
	if _, err := w.size(c, b.lasting[i]); err == nil {
		return nil, nil
	}
	if deliveries > mostDeliveries {
		return nil, fmt.Errorf("%d workers took it and were lost (look at their logs, and at their --memory)", mostDeliveries)
	}
	piece := b.pieces[i]
	if piece.Memory <= 0 || piece.Memory > w.Memory {
		piece.Memory = w.Memory
	}
	if w.memory.Acquire(c, piece.Memory) == nil { // else the claim has ended, and the piece will take next to nothing
		defer w.memory.Release(piece.Memory)
	}
	defer func() {
		if fault := recover(); fault != nil {
			r, err = nil, fmt.Errorf("a fault of the program: %v", fault)
		}
	}()
	var outcome []byte
	if err = b.invalid; err == nil {
		outcome, err = w.Do(c, b.scenario, piece, w.Cores)
	}
	if faults, ok := errors.AsType[scenario.Faults](err); ok {
		return &receipt{Faults: faults}, nil
	}
	return &receipt{Outcome: outcome}, err
}

// unpack returns a batch, from the store unless it is one of the latest.
func (w *worker) unpack(ctx context.Context, id string) (*unpacked, error) {
	const kept = 4
	w.mutex.Lock()
	latest, withdrawn := w.batches, slices.Contains(w.withdrawn, id)
	w.mutex.Unlock()
	if withdrawn {
		return nil, jetstream.ErrObjectNotFound
	}
	for _, b := range latest {
		if b.id == id {
			return b, nil
		}
	}
	packed, err := get[batch](ctx, w.link, batchName(id))
	if err != nil {
		return nil, err
	}
	b := &unpacked{id: id, scenario: new(scenario.Scenario), pieces: packed.Pieces, lasting: w.lastingNames(packed)}
	if b.invalid = json.Unmarshal(packed.Scenario, b.scenario); b.invalid == nil {
		b.invalid = b.scenario.Validate()
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.batches = append([]*unpacked{b}, w.batches[:min(len(w.batches), kept-1)]...)
	return b, nil
}
