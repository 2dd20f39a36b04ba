package archive

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"
	"sync/atomic"

	"github.com/klauspost/compress/flate"
)

// Member is one file of an open Archive. It is safe for concurrent use.
type Member struct {
	// Name has forward slashes and stays inside the archive. A folder's ends in a slash.
	Name string

	archive *Archive
	offset  int64
	size    int64
	packed  int64
	crc     uint32
	method  uint16

	reserved  atomic.Bool
	verified  atomic.Bool
	verifying sync.Mutex
}

// Size implements Content.
func (m *Member) Size() int64 { return m.size }

// PackedSize returns the size of c in the archive it was read from, or its plain size.
func PackedSize(c Content) int64 {
	if m, ok := original(c); ok {
		return m.packed
	}
	return c.Size()
}

// raw returns the compressed bytes.
func (m *Member) raw() io.Reader {
	if data := m.archive.data; data != nil {
		return bytes.NewReader(data[m.offset : m.offset+m.packed])
	}
	return io.NewSectionReader(m.archive.file, m.offset, m.packed)
}

// Open implements Content. The reader fails at the end if the size or checksum is wrong.
func (m *Member) Open() (io.ReadCloser, error) {
	r := &memberReader{member: m, src: m.raw()}
	if m.method == zip.Deflate && m.packed > 0 {
		r.inflater = inflaters.Get().(*inflater)
		if m.archive.data == nil {
			r.inflater.buffer.Reset(r.src)
			r.src = r.inflater.buffer
		}
		if err := r.inflater.flate.(flate.Resetter).Reset(r.src, nil); err != nil {
			return nil, err
		}
		r.src = r.inflater.flate
	}
	return r, nil
}

func (m *Member) read() ([]byte, error) {
	r, err := m.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	// The spare byte makes the reader reach the end, where it checks the checksum.
	data := make([]byte, m.size+1)
	for n := 0; ; {
		k, err := r.Read(data[n:])
		n += k
		if errors.Is(err, io.EOF) {
			return data[:n:n], nil
		} else if err != nil {
			return nil, err
		}
	}
}

type inflater struct {
	flate  io.ReadCloser
	buffer *bufio.Reader
}

var inflaters = sync.Pool{New: func() any {
	return &inflater{flate: flate.NewReader(bytes.NewReader(nil)), buffer: bufio.NewReaderSize(nil, 64<<10)}
}}

type memberReader struct {
	member   *Member
	src      io.Reader
	inflater *inflater
	n        int64
	crc      uint32
}

func (r *memberReader) Read(p []byte) (int, error) {
	n, err := r.src.Read(p)
	r.n += int64(n)
	r.crc = crc32.Update(r.crc, crc32.IEEETable, p[:n])
	m, atEnd := r.member, errors.Is(err, io.EOF)
	switch {
	case err != nil && !atEnd:
		return n, damaged(err.Error())
	case r.n > m.size || atEnd && r.n < m.size:
		return 0, damaged(fmt.Sprintf("it does not unpack to its stated %d bytes", m.size))
	case atEnd && r.crc != m.crc:
		return 0, damaged(fmt.Sprintf("wrong CRC checksum (%08x, stated %08x)", r.crc, m.crc))
	case atEnd:
		m.verified.Store(true)
	}
	return n, err
}

func (r *memberReader) Close() error {
	if r.inflater != nil {
		inflaters.Put(r.inflater)
		r.inflater, r.src = nil, bytes.NewReader(nil)
	}
	return nil
}

func damaged(cause string) error { return errors.New("the entry is damaged: " + cause) }
