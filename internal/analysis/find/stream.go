package find

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Chunk is a stretch of a file. Neighbouring chunks overlap, so that Data holds all of a name that starts in From:To.
type Chunk struct {
	// Inside is the path of the file within the entry, if that is an archive.
	Inside   string
	Data     []byte
	From, To int
	// Offset is the place of Data in the file.
	Offset int64
	// Decoded means that Data is not the stretch itself but, a line each, its wide strings or its escaped paths.
	Decoded bool
}

// Stream reads all that an entry holds, in bounded memory: its bytes, its decoded
// strings, and the same for every file in it if it is a zip or gzip archive.
type Stream struct {
	Chunk func(Chunk)
	// Member, if set, gets the path of each file in a zip, and Failed why a part could not be opened.
	Member func(inside string)
	Failed func(inside string, err error)
}

const (
	chunkSize = 256 << 10
	// overlap is room for the longest name in UTF-32.
	overlap  = 4 << 10
	maxDepth = 8
)

var buffers = sync.Pool{New: func() any { return new([chunkSize]byte) }}

// Read streams c. The error is ctx's, or a failure to read c itself.
func (s Stream) Read(ctx context.Context, c archive.Content) error { return s.read(ctx, c, "", 0) }

func (s Stream) read(ctx context.Context, c archive.Content, inside string, depth int) error {
	magic, err := s.plain(ctx, c, inside, true)
	if magic == "" || err != nil {
		return err
	}
	switch {
	case depth == maxDepth:
		err = errors.New("archives are nested too deeply")
	case magic == gzipMagic:
		err = s.read(ctx, gunzipped{c}, inside, depth+1)
	default:
		err = s.members(ctx, c, inside, depth+1)
	}
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	// It may only look like an archive.
	if s.Failed != nil {
		s.Failed(inside, err)
	}
	_, err = s.plain(ctx, c, inside, false)
	return err
}

func (s Stream) members(ctx context.Context, c archive.Content, inside string, depth int) error {
	zip, err := archive.Read(c)
	if err != nil {
		return err
	}
	for _, m := range zip.Members {
		path := inside + "!/" + m.Name
		if s.Member != nil {
			s.Member(path)
		}
		if strings.HasSuffix(m.Name, "/") {
			continue
		}
		if err := s.read(ctx, m, path, depth); err != nil {
			return err
		}
	}
	return nil
}

const zipMagic, gzipMagic = "PK\x03\x04", "\x1f\x8b\x08"

// plain passes on the bytes of c. With spareArchives it stops at the start of one, and returns its magic number.
func (s Stream) plain(
	ctx context.Context, c archive.Content, inside string, spareArchives bool,
) (magic string, err error) {
	err = Chunks(ctx, c, func(chunk Chunk) bool {
		for _, start := range [...]string{zipMagic, gzipMagic} {
			if spareArchives && chunk.Offset == 0 && bytes.HasPrefix(chunk.Data, []byte(start)) {
				magic = start
				return false
			}
		}
		chunk.Inside = inside
		s.Chunk(chunk)
		for _, decode := range [...]func([]byte) []byte{wideStrings, unescapedPaths} {
			if text := decoded(chunk, decode); len(text.Data) > 0 {
				s.Chunk(text)
			}
		}
		return true
	})
	return magic, err
}

// Chunks passes on the bytes of c as they are, until visit returns false. Each Offset is a multiple of 4 KiB.
func Chunks(ctx context.Context, c archive.Content, visit func(Chunk) bool) (err error) {
	r, err := c.Open()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	buffer, _ := buffers.Get().(*[chunkSize]byte)
	defer buffers.Put(buffer)
	var offset int64
	for carried := 0; ctx.Err() == nil; {
		n, last, err := fill(r, buffer[carried:])
		if err != nil {
			return err
		}
		data := buffer[:carried+n]
		chunk := Chunk{Data: data, From: carried / 2, To: len(data), Offset: offset}
		if !last {
			chunk.To -= overlap
		}
		if !visit(chunk) || last {
			return nil
		}
		carried = copy(buffer[:], data[len(data)-2*overlap:])
		offset += int64(len(data) - carried)
	}
	return ctx.Err()
}

// fill reads until buffer is full or r ends. Unlike io.ReadFull, it tells a short file from a truncated one.
func fill(r io.Reader, buffer []byte) (n int, last bool, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = r.Read(buffer[n:])
		n += more
	}
	if errors.Is(err, io.EOF) {
		return n, true, nil
	}
	return n, false, err
}

// maxGunzipped bounds what one gzip file may expand to.
const maxGunzipped = 256 << 20

// gunzipped is what a gzip file holds.
type gunzipped struct{ packed archive.Content }

func (gunzipped) Size() int64 { return -1 }

func (g gunzipped) Open() (io.ReadCloser, error) {
	packed, err := g.packed.Open()
	if err != nil {
		return nil, err
	}
	r, err := gzip.NewReader(packed)
	if err != nil {
		return nil, errors.Join(err, packed.Close())
	}
	return &boundedReader{Reader: r, Closer: packed, left: maxGunzipped}, nil
}

type boundedReader struct {
	io.Reader
	io.Closer
	left int
}

func (b *boundedReader) Read(p []byte) (int, error) {
	if b.left < 0 {
		return 0, fmt.Errorf("it expands to more than %d MiB", maxGunzipped>>20)
	}
	n, err := b.Reader.Read(p)
	b.left -= n
	return n, err
}
