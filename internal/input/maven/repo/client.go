package repo

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/aarmerge/aarmerge/internal/base/scratch"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// Parallel is how many files are worth fetching at once.
const Parallel = 8

const (
	attempts     = 4
	firstPause   = 250 * time.Millisecond
	longestPause = 30 * time.Second
	// stallLimit is how long a server may send nothing.
	stallLimit = 30 * time.Second
)

var (
	errForbidden = fmt.Errorf("%w", ErrLogin)
	errRedirect  = errors.New("the server redirects")
	errStalled   = errors.New("the server stopped sending")
)

// passing is a fault that another try may not meet.
type passing struct {
	error
	// pause is how long the server asked to be left alone.
	pause time.Duration
}

func (p passing) Unwrap() error { return p.error }

// client makes the requests of one run.
type client struct {
	http         *http.Client
	progress     func(string)
	pause, stall time.Duration

	mu        sync.Mutex
	temp      string
	unchecked []string
}

func newClient(progress func(string)) *client {
	if progress == nil {
		progress = func(string) {}
	}
	// Checksums are of the bytes as stored, so nothing may be decompressed on the way.
	transport := &http.Transport{Proxy: http.ProxyFromEnvironment, DisableCompression: true, MaxIdleConnsPerHost: Parallel}
	return &client{
		http:     &http.Client{Transport: transport, CheckRedirect: followRedirect},
		progress: progress, pause: firstPause, stall: stallLimit,
	}
}

// retry repeats try, with growing pauses, for as long as its fault is a passing one.
func (c *client) retry(ctx context.Context, try func() error) error {
	for n := 1; ; n++ {
		err := try()
		fault, again := errors.AsType[passing](err)
		if !again {
			return err
		}
		if n == attempts {
			return fmt.Errorf("%w (tried %d times)", err, n)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(longestPause, max(fault.pause, c.pause<<(n-1)))):
		}
	}
}

// get passes the body of a file to read. Its errors hold no URL and no text from the server, which could repeat a secret.
func (c *client) get(ctx context.Context, r Repository, name string, limit int64, read func(io.Reader) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(c.stall, func() { cancel(errStalled) })
	defer watchdog.Stop()

	address := r.URL.JoinPath(name)
	address.User = nil
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return transportError(err)
	}
	req.Header.Set("User-Agent", "aarmerge")
	if err := r.authorize(req); err != nil {
		return err
	}
	resp, err := c.http.Do(req)
	if err != nil {
		return transportError(err)
	}
	defer func() { _ = resp.Body.Close() }()
	if resp.StatusCode != http.StatusOK {
		_, _ = io.CopyN(io.Discard, resp.Body, 1<<16) // so that the connection is used again
		return statusError(r, resp)
	}
	return read(&body{r: resp.Body, limit: limit, alive: func() { watchdog.Reset(c.stall) }})
}

func transportError(err error) error {
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		err = wrapper.Err
	}
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted || errors.Is(err, errRedirect) {
		return err
	}
	if before, _, quotes := strings.Cut(err.Error(), ` "`); quotes { // net/http quotes what it cannot parse
		err = errors.New(before)
	}
	return passing{error: err}
}

func statusError(r Repository, resp *http.Response) error {
	code := resp.StatusCode
	status := fmt.Sprintf("the server answered %d %s", code, http.StatusText(code))
	switch {
	case code == http.StatusNotFound, code == http.StatusGone:
		return ErrNotFound
	case code == http.StatusUnauthorized:
		return fmt.Errorf("%w: %s; %s", ErrLogin, status, r.sent(resp.Request))
	case code == http.StatusForbidden:
		return fmt.Errorf("%w: %s; %s", errForbidden, status, r.sent(resp.Request))
	case code >= 500, code == http.StatusRequestTimeout, code == http.StatusTooManyRequests:
		seconds, _ := strconv.ParseUint(resp.Header.Get("Retry-After"), 10, 16)
		return passing{errors.New(status), time.Duration(seconds) * time.Second}
	}
	return errors.New(status)
}

// body is a response that is bounded in size, and whose faults are passing ones.
type body struct {
	r        io.Reader
	n, limit int64
	alive    func()
}

func (b *body) Read(p []byte) (int, error) {
	n, err := b.r.Read(p)
	b.alive()
	b.n += int64(n)
	if b.n > b.limit {
		return n, fmt.Errorf("it is over the limit of %s", text.Size(b.limit))
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return n, passing{error: fmt.Errorf("the download was cut after %s: %w", text.Size(b.n), err)}
	}
	return n, err
}

// tempPath returns the path of name in a folder that lasts until close.
func (c *client) tempPath(name string) (path string, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.temp == "" {
		c.temp, err = scratch.Dir()
		if err != nil {
			return "", err
		}
	}
	return filepath.Join(c.temp, name), nil
}

func (c *client) noteUnchecked(address string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.unchecked = append(c.unchecked, address)
}

func (c *client) uncheckedURLs() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Sorted(slices.Values(c.unchecked))
}

func (c *client) close() {
	c.http.CloseIdleConnections()
	if c.temp != "" {
		scratch.Remove(c.temp)
	}
}
