package cluster

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// A Pool is an [evaluate.Pool] whose pieces workers do.
type Pool struct {
	*link
	// met says that a worker has answered once. From then on, workers may come and go.
	met atomic.Bool
}

// Join connects to a cluster, to have work done.
func Join(ctx context.Context, config Config) (*Pool, error) {
	l, err := connect(ctx, config)
	if err != nil {
		return nil, err
	}
	return &Pool{link: l}, nil
}

// Close ends the connection.
func (p *Pool) Close() { p.conn.Close() }

// An order is one batch under way.
type order struct {
	*Pool
	id      string
	batch   *batch
	lasting []string
	missing map[int]bool
	done    func(i int, outcome []byte)
	// alone says that the user has been told that no worker is there.
	alone bool
}

// Do is as for an [evaluate.Pool].
func (p *Pool) Do(ctx context.Context, s *scenario.Scenario, pieces []evaluate.Piece, done func(i int, outcome []byte)) error {
	text, err := json.Marshal(s)
	if err != nil || len(pieces) == 0 || ctx.Err() != nil {
		return err
	}
	o := &order{Pool: p, id: rand.Text(), batch: &batch{text, pieces}, missing: map[int]bool{}, done: done}
	o.lasting = p.lastingNames(o.batch)
	for i := range pieces {
		o.missing[i] = true
	}
	if err := o.collectAll(ctx, false); err != nil || len(o.missing) == 0 {
		return err
	}
	if !p.met.Load() {
		if err := p.callRoll(ctx); err != nil && ctx.Err() == nil {
			return err
		}
	}
	notices := make(chan *nats.Msg, 2*len(pieces))
	listening, err := p.conn.ChanSubscribe(doneSubject+"."+o.id, notices)
	if err != nil {
		return err
	}
	defer func() { _ = listening.Unsubscribe() }() // it fails only if the connection is closed
	err = o.await(ctx, notices)
	o.withdraw(ctx, notices)
	return err
}

// callRoll returns an error unless a worker of this version answers.
func (p *Pool) callRoll(ctx context.Context) error {
	ask := func(subject string) (*nats.Msg, error) {
		ctx, cancel := context.WithTimeout(ctx, answerTime)
		defer cancel()
		return p.conn.RequestWithContext(ctx, subject, nil)
	}
	// Workers that were started together with the command get a moment to connect.
	for start := time.Now(); ; {
		if _, err := ask(rollSubject + "." + p.token); err == nil {
			p.met.Store(true)
			return nil
		}
		if time.Since(start) >= min(answerTime, p.Claim/5) || !sleep(ctx, 100*time.Millisecond) {
			break
		}
	}
	shown, _ := address(p.URL)
	if other, err := ask(rollSubject); err == nil {
		return fmt.Errorf("no worker at %s has version %s; one has %.60q (run the same build of surelane on every machine)", shown, p.Version, other.Data)
	}
	return fmt.Errorf("no worker has joined the cluster at %s (start surelane worker --cluster %[1]s on some machines)", shown)
}

// await queues the missing pieces, and takes in their receipts until none is missing or the context ends.
func (o *order) await(ctx context.Context, notices <-chan *nats.Msg) error {
	if err := o.place(ctx); err != nil && ctx.Err() == nil && o.conn.IsConnected() {
		return fmt.Errorf("the cluster does not take the work: %w (check the room for JetStream on the server)", err)
	}
	review := time.NewTicker(o.Claim / 3)
	defer review.Stop()
	for len(o.missing) > 0 {
		var err error
		select {
		case <-ctx.Done():
			return nil
		case notice := <-notices:
			err = o.collectNoticed(ctx, notice)
		case <-review.C:
			err = o.review(ctx)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// place stores the batch, and queues its missing pieces.
func (o *order) place(ctx context.Context) error {
	if _, err := o.size(ctx, batchName(o.id)); err != nil {
		if err := put(ctx, o.link, batchName(o.id), o.batch); err != nil {
			return err
		}
	}
	for _, i := range slices.Sorted(maps.Keys(o.missing)) {
		ctx, cancel := o.callTime(ctx, 0)
		_, err := o.streams.Publish(ctx, o.subject(o.id), []byte(strconv.Itoa(i)))
		if cancel(); err != nil {
			return err
		}
	}
	return nil
}

// review makes up for notices that were lost, and queues again what neither the queue nor the store has.
// What it cannot do while the server is away, the next review does.
func (o *order) review(ctx context.Context) error {
	if o.conn.IsClosed() {
		return errors.New("the server has closed the connection for good (check that the login is still valid)")
	}
	asking, cancel := o.callTime(ctx, 0)
	defer cancel()
	queue, err := o.streams.Stream(asking, streamName)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return errors.New("the server has lost its queue (give nats-server a lasting folder with -sd, restart the workers, and run the command again)")
	}
	var info *jetstream.StreamInfo
	if err == nil {
		info, err = queue.Info(asking, jetstream.WithSubjectFilter(o.subject(o.id)))
	}
	if err != nil {
		return nil //nolint:nilerr // the server is away
	}
	_, err = o.conn.RequestWithContext(asking, rollSubject+"."+o.token, nil)
	alone := errors.Is(err, nats.ErrNoResponders)
	if alone && !o.alone {
		o.Tell("no worker is left; %d pieces wait for one to join", len(o.missing))
	}
	o.alone = alone
	queued := info.State.Subjects[o.subject(o.id)]
	if queued >= uint64(len(o.missing)) {
		return nil
	}
	if err := o.collectAll(ctx, true); err != nil || queued > 0 || len(o.missing) == 0 {
		return err
	}
	_ = o.place(ctx) // the next review tries again
	return nil
}

func (o *order) collectNoticed(ctx context.Context, notice *nats.Msg) error {
	if i, err := strconv.Atoi(string(notice.Data)); err == nil && o.missing[i] {
		return o.collect(ctx, i, true)
	}
	return nil
}

func (o *order) collectAll(ctx context.Context, begun bool) error {
	for _, i := range slices.Sorted(maps.Keys(o.missing)) {
		if ctx.Err() == nil && o.conn.IsConnected() {
			if err := o.collect(ctx, i, begun); err != nil {
				return err
			}
		}
	}
	return nil
}

// collect takes in a piece's receipt, if it can be had. The error is the piece's own.
func (o *order) collect(ctx context.Context, i int, begun bool) error {
	r, err := get[receipt](ctx, o.link, o.lasting[i])
	if err != nil && begun {
		r, err = get[receipt](ctx, o.link, ownName(o.id, i))
	}
	switch {
	case err != nil:
		return nil //nolint:nilerr // it is not there yet, or a review will get it
	case r.Faults != nil:
		return r.Faults
	case r.Outcome == nil:
		return fmt.Errorf("a piece of the work failed on the cluster: %s", r.Error)
	}
	delete(o.missing, i)
	o.done(i, r.Outcome)
	return nil
}

// The reasons for which a batch is withdrawn.
const (
	cancelled = "cancelled"
	timedOut  = "timed-out"
)

// withdraw takes back what is not done. If the context has ended, the workers first get a moment to hand
// in what they have reached.
func (o *order) withdraw(ended context.Context, notices <-chan *nats.Msg) {
	const reachTime = 2 * time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ended), reachTime+answerTime)
	defer cancel()
	if !o.conn.IsConnected() {
		return // a worker drops a piece when it expires
	}
	// None of these can be helped if it fails, and all that they leave behind expires.
	_ = o.queue.Purge(ctx, jetstream.WithPurgeSubject(o.subject(o.id)))
	if reason := cancelled; len(o.missing) > 0 {
		if errors.Is(ended.Err(), context.DeadlineExceeded) {
			reason = timedOut
		}
		_ = o.conn.Publish(withdrawSubject, []byte(o.id+" "+reason))
	}
	for waiting := time.After(reachTime); ended.Err() != nil && len(o.missing) > 0 && waiting != nil; {
		select {
		case notice := <-notices:
			_ = o.collectNoticed(ctx, notice)
		case <-waiting:
			waiting = nil
		}
	}
	_ = o.store.Delete(ctx, batchName(o.id))
}
