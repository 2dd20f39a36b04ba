// Package memo does each piece of work once, however many goroutines ask for it.
package memo

import "sync"

// Map remembers results by key. The zero value is ready.
type Map[K comparable, V any] struct {
	mu      sync.Mutex
	results map[K]func() (V, error)
}

// Get returns the result of the first compute given for key. compute must not ask for the same key.
func (m *Map[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	m.mu.Lock()
	if m.results == nil {
		m.results = map[K]func() (V, error){}
	}
	result := m.results[key]
	if result == nil {
		result = sync.OnceValues(compute)
		m.results[key] = result
	}
	m.mu.Unlock()
	return result()
}
