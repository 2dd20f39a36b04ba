package archive

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"hash/crc32"
	"io"
	"strings"

	"github.com/aarmerge/aarmerge/internal/parallel"
)

// File is one file to write. A folder has a name that ends in a slash and no content.
type File struct {
	Name    string
	Content Content
}

// FileError is a failure to read the content of a File that was being written.
type FileError struct {
	// Name is the file's name in the innermost archive that holds it.
	Name string
	Err  error
}

func (e *FileError) Error() string { return e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

const (
	// Content over streamSize is never held in memory whole.
	streamSize = 2 << 20
	// batchSize bounds the content that is compressed ahead of the output.
	batchSize = 8 << 20

	utf8Flag = 0x800
	// Every file is dated 1 February 1980, as in Gradle's reproducible archives.
	dosDate = 2<<5 | 1
)

// Write writes files to w as a zip archive, in the order given.
func Write(ctx context.Context, w io.Writer, files []File) error {
	return write(ctx, w, files, true)
}

// Nested returns a zip archive of files as content for another archive. It is
// produced as it is read. New bytes are stored in it uncompressed: the outer
// archive compresses them once and, seeing them together, better.
func Nested(ctx context.Context, files []File) Content { return &nested{ctx: ctx, files: files} }

type nested struct {
	ctx   context.Context
	files []File
}

func (n *nested) Size() int64 { return -1 }

func (n *nested) Open() (io.ReadCloser, error) {
	r, w := io.Pipe()
	go func() { w.CloseWithError(parallel.Guard(func() error { return write(n.ctx, w, n.files, false) })) }()
	return r, nil
}

// mostlyCopied reports whether most files are unchanged. Then nothing makes up
// for weaker compression than the input had, and the output would be the larger.
func (n *nested) mostlyCopied() bool {
	copied := 0
	for _, f := range n.files {
		if _, ok := original(f.Content); ok {
			copied++
		}
	}
	return 2*copied > len(n.files)
}

// Pack returns a zip archive of files in memory.
func Pack(ctx context.Context, files []File) (Bytes, error) {
	var buf bytes.Buffer
	err := Write(ctx, &buf, files)
	return buf.Bytes(), err
}

// packed is a file made ready for the output: raw holds its compressed bytes,
// or is nil if they are yet to be streamed from content.
type packed struct {
	header  zip.FileHeader
	raw     io.Reader
	content Content
}

func write(ctx context.Context, w io.Writer, files []File, compress bool) error {
	buffered := bufio.NewWriterSize(w, 256<<10)
	zw := zip.NewWriter(buffered)
	buf := make([]byte, 256<<10)
	for len(files) > 0 {
		batch := make([]packed, batchLength(files))
		err := parallel.For(ctx, len(batch), func(i int) error {
			if err := batch[i].prepare(files[i], compress); err != nil {
				return &FileError{Name: files[i].Name, Err: err}
			}
			return nil
		})
		if err != nil {
			return err
		}
		for i := range batch {
			if err := batch[i].writeTo(ctx, zw, buf); err != nil {
				return err
			}
		}
		files = files[len(batch):]
	}
	if err := zw.Close(); err != nil {
		return err
	}
	return buffered.Flush()
}

// batchLength says how many of files to prepare at once.
func batchLength(files []File) int {
	var held int64
	for i, f := range files {
		if f.Content == nil {
			continue
		}
		if _, raw := original(f.Content); !raw && f.Content.Size() <= streamSize {
			held += f.Content.Size()
		}
		if held > batchSize {
			return i + 1
		}
	}
	return len(files)
}

func (p *packed) prepare(f File, compress bool) error {
	//nolint:staticcheck // Modified would add a time-zone dependent extra field.
	p.header = zip.FileHeader{Name: f.Name, Flags: utf8Flag, ModifiedDate: dosDate, CreatorVersion: 20, ReaderVersion: 20}
	h := &p.header
	if strings.HasSuffix(f.Name, "/") {
		p.raw = bytes.NewReader(nil)
		return nil
	}
	p.content = f.Content
	if m, ok := original(f.Content); ok && m.size > 0 {
		h.Method, h.CRC32, h.UncompressedSize64, h.CompressedSize64 = m.method, m.crc, uint64(m.size), uint64(m.packed)
		p.raw = m.raw()
		return m.verify()
	}
	if size := p.content.Size(); size < 0 || size > streamSize {
		h.Method = zip.Deflate
		return nil
	}
	data, err := ReadAll(p.content)
	if err != nil {
		return err
	}
	h.CRC32, h.UncompressedSize64 = crc32.ChecksumIEEE(data), uint64(len(data))
	if compress {
		buf := bytes.NewBuffer(make([]byte, 0, len(data)/2+64))
		if err := fast.deflate(buf, nil, data, true); err != nil {
			return err
		}
		if buf.Len() < len(data) {
			h.Method, data = zip.Deflate, buf.Bytes()
		}
	}
	h.CompressedSize64, p.raw = uint64(len(data)), bytes.NewReader(data)
	return nil
}

// writeTo adds the file to zw. Only deflated streams get a data descriptor:
// Java's ZipInputStream, which Gradle reads with, refuses one on a stored file.
func (p *packed) writeTo(ctx context.Context, zw *zip.Writer, buf []byte) error {
	header := p.header // zw keeps the header, and must not keep the data with it
	if p.raw != nil {
		w, err := zw.CreateRaw(&header)
		if err != nil || header.CompressedSize64 == 0 {
			return err
		}
		if _, inMemory := p.raw.(*bytes.Reader); !inMemory {
			p.raw = source{ctx, p.raw, header.Name}
		}
		_, err = io.CopyBuffer(w, p.raw, buf)
		return err
	}
	level := fast
	if inner, ok := p.content.(*nested); ok && inner.mostlyCopied() {
		level = thorough
	}
	zw.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) { return level.stream(ctx, out), nil })
	w, err := zw.CreateHeader(&header)
	if err != nil {
		return err
	}
	r, err := p.content.Open()
	if err != nil {
		return &FileError{Name: header.Name, Err: err}
	}
	defer func() { _ = r.Close() }()
	_, err = io.CopyBuffer(w, source{ctx, r, header.Name}, buf)
	return err
}

// source reads a file until its context ends, and reports its errors as a FileError.
type source struct {
	ctx  context.Context
	r    io.Reader
	name string
}

func (s source) Read(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := s.r.Read(p)
	if _, named := errors.AsType[*FileError](err); err != nil && !named && !errors.Is(err, io.EOF) {
		err = &FileError{Name: s.name, Err: err}
	}
	return n, err
}
