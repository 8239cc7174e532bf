package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The names on the server. A version's queue has a subject for each batch.
const (
	streamName = "SURELANE"
	storeName  = "surelane"

	piecesSubject   = "surelane.pieces"
	doneSubject     = "surelane.done"
	withdrawSubject = "surelane.withdraw"
	rollSubject     = "surelane.workers"
)

const (
	keptFor = 7 * 24 * time.Hour
	// answerTime is how long the server or a worker has to answer.
	answerTime = 3 * time.Second
	usualClaim = 15 * time.Second
)

// Config says how to reach a cluster.
type Config struct {
	// URL is the server's, or several with commas between them. It may hold a login.
	URL string
	// Version is the program's. Pieces go only to workers of the same.
	Version string
	// Claim is how long a piece stays with a worker that has fallen silent. Zero means 15 seconds.
	Claim time.Duration
	// Tell is given what a person should know, such as that the server is away.
	Tell func(format string, args ...any)
}

// A link is a connection, with the queue and the store.
type link struct {
	Config
	conn    *nats.Conn
	streams jetstream.JetStream
	queue   jetstream.Stream
	store   jetstream.ObjectStore
	// token stands for the version in names.
	token string
}

// address returns the URLs without their logins, and the passwords and tokens in them.
func address(urls string) (shown string, secrets []string) {
	var list []string
	for one := range strings.SplitSeq(urls, ",") {
		at := strings.LastIndex(one, "@")
		if at < 0 {
			list = append(list, one)
			continue
		}
		scheme, login, hasScheme := strings.Cut(one[:at], "://")
		if scheme += "://"; !hasScheme {
			scheme, login = "", one[:at]
		}
		if _, password, ok := strings.Cut(login, ":"); ok {
			login = password
		}
		list, secrets = append(list, scheme+one[at+1:]), append(secrets, login)
	}
	return strings.Join(list, ","), secrets
}

// checkURLs refuses what the client cannot read, since its own message would repeat the login.
func checkURLs(urls string) error {
	for one := range strings.SplitSeq(urls, ",") {
		if one = strings.TrimSpace(one); !strings.Contains(one, "://") {
			one = "nats://" + one
		}
		if u, err := url.Parse(one); err != nil || u.Hostname() == "" || strings.Contains(u.Path+u.RawQuery+u.Fragment, "@") {
			return errors.New("--cluster is not a list of addresses like nats://host:4222 (in a password, write a character such as , or / as %2C or %2F, or put it in NATS_PASSWORD)")
		}
	}
	return nil
}

// logins returns what the environment says, under the names that NATS's own tools use.
func logins() (opts []nats.Option) {
	if user := os.Getenv("NATS_USER"); user != "" {
		opts = append(opts, nats.UserInfo(user, os.Getenv("NATS_PASSWORD")))
	}
	if token := os.Getenv("NATS_TOKEN"); token != "" {
		opts = append(opts, nats.Token(token))
	}
	if file := os.Getenv("NATS_CREDS"); file != "" {
		opts = append(opts, nats.UserCredentials(file))
	}
	if file := os.Getenv("NATS_CA"); file != "" {
		opts = append(opts, nats.RootCAs(file))
	}
	if file := os.Getenv("NATS_CERT"); file != "" {
		opts = append(opts, nats.ClientCert(file, os.Getenv("NATS_KEY")))
	}
	return opts
}

func connect(ctx context.Context, config Config) (*link, error) {
	if err := checkURLs(config.URL); err != nil {
		return nil, err
	}
	if config.Claim == 0 {
		config.Claim = usualClaim
	}
	l := &link{Config: config, token: fmt.Sprintf("%x", sha256.Sum256([]byte(config.Version)))[:16]}
	shown, secrets := address(config.URL)
	fault := func(err error, advice string) error {
		text := err.Error()
		for _, secret := range secrets {
			if secret != "" && strings.Contains(text, secret+"@") {
				text = strings.ReplaceAll(text, secret+"@", "…@")
			}
		}
		return fmt.Errorf("the cluster at %s cannot be used: %s (%s)", shown, text, advice)
	}
	var err error
	l.conn, err = nats.Connect(config.URL, append(logins(),
		nats.Name("surelane"), nats.Timeout(answerTime), nats.MaxReconnects(-1), nats.ReconnectWait(config.Claim/15),
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // whatever matters also fails a call
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				l.Tell("the server at %s is away; waiting for it", shown)
			}
		}))...)
	switch {
	case errors.Is(err, nats.ErrAuthorization):
		return nil, fault(err, "check the login in the address, or in NATS_USER and NATS_PASSWORD, NATS_TOKEN or NATS_CREDS")
	case err != nil:
		return nil, fault(err, "start nats-server -js there, or check the address")
	}
	if err = l.open(ctx); err != nil {
		l.conn.Close()
		return nil, fault(err, "the server needs JetStream: start it with -js")
	}
	return l, nil
}

// open makes the queue and the store, unless they are there. Those that are keep their settings, such as replicas.
func (l *link) open(ctx context.Context) (err error) {
	ctx, cancel := context.WithTimeout(ctx, answerTime)
	defer cancel()
	if l.streams, err = jetstream.New(l.conn); err != nil {
		return err
	}
	if l.queue, err = l.streams.Stream(ctx, streamName); errors.Is(err, jetstream.ErrStreamNotFound) {
		l.queue, err = l.streams.CreateStream(ctx, jetstream.StreamConfig{
			Name: streamName, Subjects: []string{piecesSubject + ".>"}, Retention: jetstream.WorkQueuePolicy, MaxAge: keptFor,
		})
	}
	if err != nil {
		return err
	}
	if l.store, err = l.streams.ObjectStore(ctx, storeName); errors.Is(err, jetstream.ErrBucketNotFound) {
		l.store, err = l.streams.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: storeName, TTL: keptFor})
	}
	return err
}

// subject returns that of a batch's pieces.
func (l *link) subject(batch string) string { return piecesSubject + "." + l.token + "." + batch }

// sleep returns false if the context ends first.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
