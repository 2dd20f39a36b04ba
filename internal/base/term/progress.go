package term

import (
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

const (
	// quietStart keeps a quick run free of flicker.
	quietStart = 400 * time.Millisecond
	redraw     = 100 * time.Millisecond
	lineWidth  = 70
)

// Progress shows the latest activity passed to update on one line of the
// terminal w, until stop erases it.
func Progress(w io.Writer) (update func(activity string), stop func()) {
	var latest atomic.Pointer[string]
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		start, erase := time.Now(), ""
		for wait := quietStart; ; wait = redraw {
			select {
			case <-stopping:
				_, _ = io.WriteString(w, erase)
				return
			case <-time.After(wait):
			}
			if activity := latest.Load(); activity != nil {
				erase = "\r\x1b[K"
				_, _ = fmt.Fprintf(w, "%s%4.1fs %.*s", erase, time.Since(start).Seconds(), lineWidth, text.Printable(*activity))
			}
		}
	}()
	return func(activity string) { latest.Store(&activity) }, func() {
		close(stopping)
		<-stopped
	}
}
