// Package archive reads and writes zip files without unpacking them. A member
// that is written out unchanged is copied in compressed form, its checksum
// verified on the way. The bytes written depend only on the files given, not on
// the clock or the number of cores.
package archive

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
)

// Content is a way to get the bytes of a file.
type Content interface {
	// Size is the uncompressed size in bytes, or -1 if only reading would tell.
	Size() int64
	Open() (io.ReadCloser, error)
}

// Parsed is the Content of a file that is held in parsed form.
type Parsed interface {
	Content
	// Original returns the content that was parsed, or nil if it has been edited since.
	Original() Content
	// Append appends the file's bytes to b.
	Append(b []byte) ([]byte, error)
}

// original returns the member that c is or was parsed from, if c has not changed. It can be copied raw.
func original(c Content) (*Member, bool) {
	if p, ok := c.(Parsed); ok {
		c = p.Original()
	}
	m, ok := c.(*Member)
	return m, ok
}

// Bytes is content in memory.
type Bytes []byte

// Size implements Content.
func (b Bytes) Size() int64 { return int64(len(b)) }

// Open implements Content.
func (b Bytes) Open() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(b)), nil }

// DiskFile is content in a file of its own.
type DiskFile struct {
	Path   string
	Length int64
}

// Size implements Content.
func (f DiskFile) Size() int64 { return f.Length }

// Open implements Content.
func (f DiskFile) Open() (io.ReadCloser, error) { return os.Open(f.Path) }

// ReadAll returns the bytes of c, which the caller must not change. It refuses
// content over MaxParsedSize.
func ReadAll(c Content) ([]byte, error) { return readAll(c, MaxParsedSize) }

func readAll(c Content, limit int64) ([]byte, error) {
	switch c := c.(type) {
	case Bytes:
		return c, nil
	case Parsed:
		return c.Append(nil)
	}
	if c.Size() > limit {
		return nil, fmt.Errorf("%d MiB is over the limit of %d MiB for a file of this kind", c.Size()>>20, limit>>20)
	}
	if m, ok := c.(*Member); ok {
		return m.read()
	}
	var buf bytes.Buffer
	buf.Grow(int(c.Size()) + bytes.MinRead)
	err := Copy(&buf, c)
	return buf.Bytes(), err
}

// Copy streams the bytes of c to w.
func Copy(w io.Writer, c Content) error {
	r, err := c.Open()
	if err != nil {
		return err
	}
	buf := copyBuffers.Get().(*[32 << 10]byte)
	defer copyBuffers.Put(buf)
	_, err = io.CopyBuffer(w, r, buf[:])
	return errors.Join(err, r.Close())
}

var copyBuffers = sync.Pool{New: func() any { return new([32 << 10]byte) }}

// Equal reports whether a and b hold the same bytes. It streams them.
func Equal(a, b Content) (bool, error) {
	if a.Size() != b.Size() && a.Size() >= 0 && b.Size() >= 0 {
		return false, nil
	}
	if ma, ok := original(a); ok {
		if mb, ok := original(b); ok && ma.crc != mb.crc {
			// A damaged checksum must not pass for a different file.
			return false, errors.Join(ma.verify(context.Background()), mb.verify(context.Background()))
		}
	}
	r, err := a.Open()
	if err != nil {
		return false, err
	}
	defer func() { _ = r.Close() }()
	err = Copy(&comparer{r: r}, b)
	if errors.Is(err, errDiffer) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	rest, err := io.Copy(io.Discard, r)
	return rest == 0, err
}

var errDiffer = errors.New("contents differ")

// comparer is a writer that fails at the first byte that r does not also give.
type comparer struct {
	r   io.Reader
	buf []byte
}

func (c *comparer) Write(p []byte) (int, error) {
	if len(c.buf) < len(p) {
		c.buf = make([]byte, len(p))
	}
	n, err := io.ReadFull(c.r, c.buf[:len(p)])
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return 0, err
	}
	if !bytes.Equal(c.buf[:n], p) {
		return 0, errDiffer
	}
	return n, nil
}
