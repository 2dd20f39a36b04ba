package archive

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/aarmerge/aarmerge/internal/base/parallel"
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

// Write writes files to w as a zip archive, in the order given.
func Write(ctx context.Context, w io.Writer, files []File) error {
	buffered := bufio.NewWriterSize(w, 256<<10)
	out := writer{zip: zip.NewWriter(buffered), files: files, compress: true}
	if err := out.write(ctx); err != nil {
		return err
	}
	return buffered.Flush()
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
	out := writer{zip: zip.NewWriter(w), files: n.files}
	go func() { w.CloseWithError(parallel.Guard(func() error { return out.write(n.ctx) })) }()
	return r, nil
}

// compressorFor picks the level for streaming c, one of files. Classes that were stored
// in a nested JAR, and compressed with it at Java's level, grow by up to 5% at the fast one.
// That shows only if it is most of the archive, and only then is it worth the time.
func compressorFor(c Content, files []File) *compressor {
	inner, ok := c.(*nested)
	if !ok {
		return fast
	}
	var recompressed int64
	for _, f := range inner.files {
		if m, ok := original(f.Content); ok && m.archive.nested && m.method == zip.Store {
			recompressed += m.packed
		}
	}
	if 2*recompressed > copiedSize(files) {
		return thorough
	}
	return fast
}

// copiedSize returns how many bytes of files are copied in compressed form.
func copiedSize(files []File) (size int64) {
	for _, f := range files {
		if inner, ok := f.Content.(*nested); ok {
			size += copiedSize(inner.files)
		} else if m, ok := original(f.Content); ok {
			size += m.packed
		}
	}
	return size
}

// Pack returns a zip archive of files in memory.
func Pack(ctx context.Context, files []File) (Bytes, error) {
	var buf bytes.Buffer
	err := Write(ctx, &buf, files)
	return buf.Bytes(), err
}

// writer writes one archive.
type writer struct {
	zip   *zip.Writer
	files []File
	// compress is false for a nested archive. outer then compresses it, if it is written straight into one.
	compress bool
	outer    *streamDeflater
	buf      []byte
}

// write prepares each batch of files on all cores while it writes the one before.
func (w *writer) write(ctx context.Context) error {
	w.buf = make([]byte, 256<<10)
	ready, next := new(batch), new(batch)
	for rest := w.files; len(rest)+len(ready.files) > 0; ready, next = next, ready {
		n := batchLength(rest)
		err := parallel.All(ctx, func() error {
			for i := range ready.files {
				if err := w.add(ctx, &ready.files[i]); err != nil {
					return err
				}
			}
			return nil
		}, func() error { return next.prepare(ctx, rest[:n], w.compress) })
		if err != nil {
			return err
		}
		rest = rest[n:]
	}
	return w.zip.Close()
}

// add writes one file. Only deflated streams get a data descriptor:
// Java's ZipInputStream, which Gradle reads with, refuses one on a stored file.
func (w *writer) add(ctx context.Context, p *packed) error {
	header := p.header // the zip writer keeps the header, and must not keep the data with it
	if p.raw == nil {
		return w.stream(ctx, &header, p.content)
	}
	to, err := w.zip.CreateRaw(&header)
	if err != nil || header.CompressedSize64 == 0 {
		return err
	}
	if _, inMemory := p.raw.(*bytes.Reader); !inMemory {
		p.raw = source{ctx, p.raw, header.Name}
	}
	if err := w.markPacked(header.Method == zip.Deflate); err != nil {
		return err
	}
	if _, err := io.CopyBuffer(to, p.raw, w.buf); err != nil {
		return err
	}
	return w.markPacked(false)
}

// markPacked tells the outer archive whether the bytes from here on are compressed already.
func (w *writer) markPacked(packed bool) error {
	if w.outer == nil || w.outer.isPacked == packed {
		return nil
	}
	err := w.zip.Flush()
	w.outer.isPacked = packed
	return err
}

// stream compresses a file that is too large to prepare in memory.
func (w *writer) stream(ctx context.Context, header *zip.FileHeader, content Content) error {
	var deflater *streamDeflater
	w.zip.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		deflater = compressorFor(content, w.files).stream(ctx, out)
		return deflater, nil
	})
	to, err := w.zip.CreateHeader(header)
	if err != nil {
		return err
	}
	if inner, ok := content.(*nested); ok {
		nestedWriter := writer{zip: zip.NewWriter(to), files: inner.files, outer: deflater}
		return nestedWriter.write(ctx)
	}
	r, err := content.Open()
	if err != nil {
		return &FileError{Name: header.Name, Err: err}
	}
	defer func() { _ = r.Close() }()
	_, err = io.CopyBuffer(to, source{ctx, r, header.Name}, w.buf)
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
