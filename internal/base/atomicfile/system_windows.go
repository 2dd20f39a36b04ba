package atomicfile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// isInTheWay reports whether err may come from a destination that is read-only or open in another program.
func isInTheWay(err error) bool {
	return errors.Is(err, windows.ERROR_ACCESS_DENIED) ||
		errors.Is(err, windows.ERROR_SHARING_VIOLATION) ||
		errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// tryLock returns nil if the caller should try again. Windows cannot lock a
// folder, so the lock is a named object, which the run that creates it holds.
func tryLock(dir string) (unlock func(), err error) {
	dir, err = filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		dir = target
	}
	name := fmt.Sprintf(`Global\aarmerge-%x`, sha256.Sum256([]byte(strings.ToLower(dir))))
	handle, err := windows.CreateMutex(nil, false, windows.StringToUTF16Ptr(name))
	unlock = func() { _ = windows.CloseHandle(handle) }
	switch {
	case errors.Is(err, windows.ERROR_ALREADY_EXISTS):
		unlock()
		return nil, nil
	case errors.Is(err, windows.ERROR_ACCESS_DENIED): // another user's run holds it
		return nil, nil
	case err != nil:
		return nil, err
	}
	return unlock, nil
}
