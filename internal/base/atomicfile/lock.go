package atomicfile

import (
	"context"
	"os"
	"time"
)

// Lock makes the folder dir and waits until no other run on this machine holds
// it, so that one run at a time reads a file there and writes it anew. It
// leaves no file behind, and the lock ends with the process at the latest.
func Lock(ctx context.Context, dir string) (unlock func(), err error) {
	for {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return nil, err
		}
		unlock, err := tryLock(dir)
		if unlock != nil || err != nil {
			return unlock, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
}
