package archive

import (
	"archive/zip"
	"bytes"
	"context"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/base/parallel"
)

const (
	// Content over streamSize is never held in memory whole.
	streamSize = 2 << 20
	// These bound, for each core, what is prepared ahead of the output.
	batchBytes, batchFiles = 2 << 20, 256

	utf8Flag = 0x800
	// Every file is dated 1 February 1980, as in Gradle's reproducible archives.
	dosDate = 2<<5 | 1
)

// batch is some files that are ready for the output. Its memory is used again for a later batch.
type batch struct {
	files []packed

	mu sync.Mutex
	// held has the new bytes of all the files.
	held []byte
}

// packed is a file made ready for the output: raw holds its compressed bytes,
// or is nil if they are yet to be streamed from content.
type packed struct {
	header  zip.FileHeader
	raw     io.Reader
	content Content
}

// batchLength says how many of files to prepare at once.
func batchLength(files []File) int {
	cores := min(parallel.Workers(), 16)
	held, most := int64(0), cores*batchFiles
	for i, f := range files {
		switch c := f.Content.(type) {
		case nil, *Member, Parsed: // copied, or small and in memory already
		default:
			if c.Size() <= streamSize {
				held += c.Size()
			}
		}
		if held > int64(cores)*batchBytes || i+1 == most {
			return i + 1
		}
	}
	return len(files)
}

func (b *batch) prepare(ctx context.Context, files []File, compress bool) error {
	b.files, b.held = slices.Grow(b.files[:0], len(files))[:len(files)], b.held[:0]
	return parallel.For(ctx, len(files), func(i int) (err error) {
		b.files[i], err = b.pack(ctx, files[i], compress)
		if err != nil {
			return &FileError{Name: files[i].Name, Err: err}
		}
		return nil
	})
}

// scratch is one goroutine's room for a file's bytes.
type scratch struct {
	plain    []byte
	deflated bytes.Buffer
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (b *batch) pack(ctx context.Context, f File, compress bool) (p packed, err error) {
	//nolint:staticcheck // Modified would add a time-zone dependent extra field.
	p.header = zip.FileHeader{Name: f.Name, Flags: utf8Flag, ModifiedDate: dosDate, CreatorVersion: 20, ReaderVersion: 20}
	h := &p.header
	if strings.HasSuffix(f.Name, "/") {
		p.raw = bytes.NewReader(nil)
		return p, nil
	}
	if m, ok := original(f.Content); ok && m.size > 0 {
		h.Method, h.CRC32, h.UncompressedSize64, h.CompressedSize64 = m.method, m.crc, uint64(m.size), uint64(m.packed)
		p.raw = m.raw()
		return p, m.verify(ctx)
	}
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	var data []byte
	if parsed, ok := f.Content.(Parsed); ok {
		s.plain, err = parsed.Append(s.plain[:0])
		data = s.plain
	} else if size := f.Content.Size(); size < 0 || size > streamSize {
		h.Method, p.content = zip.Deflate, f.Content
		return p, nil
	} else {
		data, err = ReadAll(f.Content)
	}
	if err != nil {
		return p, err
	}
	h.CRC32, h.UncompressedSize64 = crc32.ChecksumIEEE(data), uint64(len(data))
	if compress {
		s.deflated.Reset()
		if err := fast.deflate(&s.deflated, nil, data, true); err != nil {
			return p, err
		}
		if s.deflated.Len() < len(data) {
			h.Method, data = zip.Deflate, s.deflated.Bytes()
		}
	}
	h.CompressedSize64, p.raw = uint64(len(data)), bytes.NewReader(b.hold(data))
	return p, nil
}

// hold returns a copy of data that lasts until the next prepare.
func (b *batch) hold(data []byte) []byte {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(data) > cap(b.held)-len(b.held) { // what is held so far stays where it is
		b.held = make([]byte, 0, max(2*cap(b.held), len(data)))
	}
	b.held = append(b.held, data...)
	return b.held[len(b.held)-len(data):]
}
