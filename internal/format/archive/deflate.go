package archive

import (
	"bytes"
	"context"
	"io"
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/klauspost/compress/flate"
)

const (
	// chunkSize is fixed so that the output does not depend on the number of cores.
	chunkSize  = 512 << 10
	windowSize = 32 << 10
)

// compressor is a level of compression.
type compressor struct {
	level int
	pool  sync.Pool
}

var (
	fast = &compressor{level: 5}
	// thorough takes twice as long and packs as tightly as Java's default, which is 4% tighter.
	thorough = &compressor{level: 7}
)

// deflate compresses data into buf as part of a stream: window is what came
// before it, and last says whether the stream ends here.
func (c *compressor) deflate(buf *bytes.Buffer, window, data []byte, last bool) error {
	w, ok := c.pool.Get().(*flate.Writer)
	if !ok {
		w, _ = flate.NewWriter(nil, c.level) // fails only for a bad level
	}
	defer c.pool.Put(w)
	w.ResetDict(buf, window)
	if _, err := w.Write(data); err != nil {
		return err
	}
	if last {
		return w.Close()
	}
	return w.Flush()
}

// streamDeflater compresses a long stream on all cores, a few chunks at a time.
type streamDeflater struct {
	*compressor
	ctx context.Context
	out io.Writer
	// buf holds the end of what is already written, then what is not.
	buf     []byte
	written int
	// packed are the parts of buf that are compressed already.
	packed []span
	// isPacked says that what is being written is such a part.
	isPacked bool
	chunks   []bytes.Buffer
}

func (c *compressor) stream(ctx context.Context, out io.Writer) *streamDeflater {
	return &streamDeflater{compressor: c, ctx: ctx, out: out, chunks: make([]bytes.Buffer, min(2*parallel.Workers(), 32))}
}

func (d *streamDeflater) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		room := d.written + len(d.chunks)*chunkSize - len(d.buf)
		if room == 0 {
			if err := d.flush(false); err != nil {
				return 0, err
			}
			continue
		}
		n := min(room, len(rest))
		d.add(rest[:n])
		rest = rest[n:]
	}
	return len(p), nil
}

func (d *streamDeflater) add(p []byte) {
	added := span{len(d.buf), len(d.buf) + len(p)}
	if added.end > chunkSize { // a long stream, so take all the room at once
		d.buf = slices.Grow(d.buf, windowSize+len(d.chunks)*chunkSize-len(d.buf))
	}
	d.buf = append(d.buf, p...)
	switch last := len(d.packed) - 1; {
	case !d.isPacked:
	case last >= 0 && d.packed[last].end == added.start:
		d.packed[last].end = added.end
	default:
		d.packed = append(d.packed, added)
	}
}

func (d *streamDeflater) Close() error { return d.flush(true) }

func (d *streamDeflater) flush(last bool) error {
	chunks := max(1, (len(d.buf)-d.written+chunkSize-1)/chunkSize)
	err := parallel.For(d.ctx, chunks, func(i int) error {
		start := d.written + i*chunkSize
		chunk := span{start, min(start+chunkSize, len(d.buf))}
		d.chunks[i].Reset()
		return d.deflateChunk(&d.chunks[i], d.buf, chunk, d.packed, last && i == chunks-1)
	})
	for i := 0; i < chunks && err == nil; i++ {
		_, err = d.out.Write(d.chunks[i].Bytes())
	}
	d.written = copy(d.buf, d.buf[max(0, len(d.buf)-windowSize):])
	d.buf = d.buf[:d.written]
	d.packed = d.packed[:0]
	return err
}
