// Package memo does each piece of work once, however many goroutines ask for it.
package memo

import "sync"

// Map remembers results by key. The zero value is ready.
type Map[K comparable, V any] struct {
	mu      sync.Mutex
	results map[K]*result[V]
}

type result[V any] struct {
	mu    sync.Mutex
	done  bool
	value V
	err   error
}

// Get returns the result of the first compute given for key. compute must not ask for the same key.
func (m *Map[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	m.mu.Lock()
	if m.results == nil {
		m.results = map[K]*result[V]{}
	}
	r := m.results[key]
	if r == nil {
		r = new(result[V])
		m.results[key] = r
	}
	m.mu.Unlock()

	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.done {
		r.value, r.err = compute()
		r.done = true
	}
	return r.value, r.err
}
