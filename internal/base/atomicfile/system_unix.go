//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// isInTheWay is never true here: neither a file's mode nor its readers stop a rename.
func isInTheWay(error) bool { return false }

// tryLock returns nil if the caller should try again.
func tryLock(dir string) (unlock func(), err error) {
	f, err := os.Open(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	unlock = func() { _ = f.Close() }
	// Any other error means a file system without locks, where a lone run must still work.
	err = unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	held := errors.Is(err, unix.EWOULDBLOCK) || errors.Is(err, unix.EINTR)
	// A run that fails removes the folders that it made, and a lock on a removed folder guards nothing.
	locked, _ := f.Stat()
	current, _ := os.Stat(dir)
	if held || !os.SameFile(locked, current) {
		unlock()
		return nil, nil
	}
	return unlock, nil
}
