// Package parallel spreads a loop over all cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Workers is the number of goroutines that For uses.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls fn(0) to fn(n-1) on all cores. It stops early when ctx ends or a
// call fails, and returns the error of the lowest index, so the result does not
// depend on scheduling. A panic in fn comes back as a *PanicError.
func For(ctx context.Context, n int, fn func(i int) error) error {
	var (
		next     atomic.Int64
		wg       sync.WaitGroup
		mu       sync.Mutex
		firstErr error
		firstAt  = n
	)
	done := ctx.Done()
	for range min(Workers(), n) {
		wg.Go(func() {
			for {
				select {
				case <-done:
					return
				default:
				}
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				if err := Guard(func() error { return fn(i) }); err != nil {
					next.Store(int64(n))
					mu.Lock()
					if i < firstAt {
						firstErr, firstAt = err, i
					}
					mu.Unlock()
					return
				}
			}
		})
	}
	wg.Wait()
	if err := ctx.Err(); err != nil {
		return err
	}
	return firstErr
}

// Each is For over the items of a slice.
func Each[T any](ctx context.Context, items []T, fn func(T) error) error {
	return For(ctx, len(items), func(i int) error { return fn(items[i]) })
}

// All runs the jobs side by side, as For runs its calls.
func All(ctx context.Context, jobs ...func() error) error {
	return Each(ctx, jobs, func(job func() error) error { return job() })
}

// PanicError is a recovered panic.
type PanicError struct {
	Value string
	Stack string
}

func (e *PanicError) Error() string { return e.Value }

// Guard calls fn and turns a panic into a *PanicError.
func Guard(fn func() error) (err error) {
	defer func() {
		if v := recover(); v != nil {
			err = &PanicError{Value: fmt.Sprint(v), Stack: string(debug.Stack())}
		}
	}()
	return fn()
}
