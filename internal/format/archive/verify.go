package archive

import (
	"cmp"
	"context"
	"slices"

	"github.com/aarmerge/aarmerge/internal/base/parallel"
)

// verify checks the checksum, unless an earlier read has.
func (m *Member) verify(ctx context.Context) error {
	m.verifying.Lock()
	defer m.verifying.Unlock()
	if m.verified.Load() {
		return nil
	}
	return Copy(discarder{ctx}, m)
}

// discarder is io.Discard until its context ends.
type discarder struct{ ctx context.Context }

func (d discarder) Write(p []byte) (int, error) { return len(p), d.ctx.Err() }

// VerifyAhead checks the large members among contents in the background, until
// stop is called, so that Write need not. Each takes one core for long, and
// they fill the time in which other work leaves a core idle. A member that
// fails is checked again by Write, which reports it.
func VerifyAhead(ctx context.Context, contents []Content) (stop func()) {
	const large = 256 << 10
	var members []*Member
	for _, c := range contents {
		if m, ok := c.(*Member); ok && m.size > large {
			members = append(members, m)
		}
	}
	slices.SortFunc(members, func(a, b *Member) int { return cmp.Compare(b.size, a.size) })
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		for i := 0; i < len(members) && ctx.Err() == nil; i++ {
			_ = parallel.Guard(func() error { return members[i].verify(ctx) })
		}
	}()
	return func() {
		cancel()
		<-done
	}
}
