// Package scratch makes temporary files and folders, and sees that none outlives
// its run. One that a run cannot remove, because it is killed, goes in the next.
package scratch

import (
	"os"
	"path/filepath"
	"sync"
)

var (
	// mu guards live and swept. It is held while a path is made, so that Abandon misses none.
	mu    sync.Mutex
	live  = map[string]bool{}
	swept = map[string]bool{}

	// steps is read-locked by each step that must not be cut short.
	steps sync.RWMutex
)

// Make calls create with a new temporary path in dir, and returns the path.
// The caller ends with Remove, also after it has renamed the file.
func Make(dir string, create func(path string) error) (string, error) {
	mu.Lock()
	defer mu.Unlock()
	if !swept[dir] {
		swept[dir] = true
		sweep(dir)
	}
	path := filepath.Join(dir, newName())
	if err := create(path); err != nil {
		return "", err
	}
	live[path] = true
	return path, nil
}

// Dir makes a private folder in the system's temporary folder.
func Dir() (string, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", err
	}
	return Make(parent, func(path string) error { return os.Mkdir(path, 0o700) })
}

// Remove deletes a temporary file or folder, if it is still there.
func Remove(path string) {
	_ = os.RemoveAll(path) // what stays is swept by a later run
	mu.Lock()
	defer mu.Unlock()
	delete(live, path)
}

// Uninterrupted runs a short step that Abandon must wait for. The calls must not nest.
func Uninterrupted(step func() error) error {
	steps.RLock()
	defer steps.RUnlock()
	return step()
}

// Abandon removes every temporary path, for a process that is about to exit in
// the middle of its work. Any later call to this package blocks.
func Abandon() {
	steps.Lock()
	mu.Lock()
	for path := range live {
		_ = os.RemoveAll(path)
	}
}
