package archive

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Archive is an open zip file.
type Archive struct {
	// Members are in the order of the central directory, folders and repeats included.
	Members []*Member

	file *os.File // nil when data holds the whole archive
	data []byte
	// nested says that the archive is a member of another.
	nested bool
	budget *budget
}

// A JAR up to this size is read in one call: it has many small members and nearly all are needed.
const slurpSize = 64 << 20

// Open reads the directory of the zip file at path.
func Open(path string) (*Archive, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	if err == nil && info.Size() <= slurpSize && strings.EqualFold(filepath.Ext(path), ".jar") {
		data := make([]byte, info.Size())
		_, err := io.ReadFull(f, data)
		if err := errors.Join(err, f.Close()); err != nil {
			return nil, err
		}
		return Read(Bytes(data))
	}
	a := &Archive{file: f}
	if err == nil {
		err = a.index(f, info.Size())
	}
	if err != nil {
		_ = f.Close()
		return nil, err
	}
	return a, nil
}

// Read opens c, a zip file that may lie inside another, in memory.
func Read(c Content) (*Archive, error) {
	data, err := readAll(c, MaxNestedSize)
	if err != nil {
		return nil, err
	}
	a := &Archive{data: data}
	if m, ok := original(c); ok {
		a.nested, a.budget = true, m.archive.budget
	}
	if err := a.index(bytes.NewReader(data), int64(len(data))); err != nil {
		return nil, err
	}
	return a, nil
}

// IsOwn reports whether the zip file at path has the headers that Write gives every entry.
func IsOwn(path string) bool {
	zr, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer func() { _ = zr.Close() }()
	return !slices.ContainsFunc(zr.File, func(f *zip.File) bool {
		return f.ModifiedDate != dosDate || f.CreatorVersion != 20 || len(f.Extra) > 0
	})
}

// Close releases the file. Members cannot be read afterwards.
func (a *Archive) Close() error {
	if a.file == nil {
		return nil
	}
	return a.file.Close()
}

func (a *Archive) index(r io.ReaderAt, size int64) error {
	dir, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return notZip(r, size)
	}
	if a.budget == nil {
		a.budget = newBudget(size)
	}
	members := make([]Member, len(dir.File))
	for i, f := range dir.File {
		m := &members[i]
		if err := a.describe(m, f, size); err != nil {
			return fmt.Errorf("entry %q: %w", f.Name, err)
		}
		if m.Name != "" {
			a.Members = append(a.Members, m)
		}
	}
	return nil
}

func (a *Archive) describe(m *Member, f *zip.File, archiveSize int64) (err error) {
	m.Name, err = cleanName(f.Name)
	if err != nil {
		return err
	}
	switch {
	case f.Flags&1 != 0:
		return errors.New("it is encrypted")
	case f.Method != zip.Store && f.Method != zip.Deflate:
		return fmt.Errorf("compression method %d is one that Android cannot read; zip it again with Deflate", f.Method)
	case f.UncompressedSize64 > MaxEntrySize:
		return fmt.Errorf("%d bytes is over the limit of 4 GiB for an entry", f.UncompressedSize64)
	case a.budget.expanded.Add(-int64(f.UncompressedSize64)) < 0:
		return fmt.Errorf("the archive expands to over %d times its size and over %d MiB, which is the limit", maxRatio, freeExpansion>>20)
	case f.UncompressedSize64 > 0 && (m.Name == "" || strings.HasSuffix(m.Name, "/")):
		return errors.New("it has a folder's name but holds data")
	}
	m.archive, m.method, m.crc = a, f.Method, f.CRC32
	m.size, m.packed = int64(f.UncompressedSize64), int64(min(f.CompressedSize64, 1<<62))
	m.offset, err = f.DataOffset()
	if err != nil || m.offset < 0 || m.offset+m.packed > archiveSize {
		return errors.New("its data is missing: the archive is truncated or damaged")
	}
	return nil
}

// cleanName gives a member's name as UTF-8 with single forward slashes; it is empty for the root.
func cleanName(name string) (string, error) {
	if !utf8.ValidString(name) { // the zip format's own default, which Explorer writes
		name, _ = charmap.CodePage437.NewDecoder().String(name)
	}
	name = strings.ReplaceAll(name, `\`, "/")
	clean := path.Clean(name)
	switch {
	case clean == "." || clean == "/":
		return "", nil
	case clean == ".." || strings.HasPrefix(clean, "../") || clean[0] == '/' || len(clean) > 2 && clean[1:3] == ":/":
		return "", errors.New("the name escapes the archive's folder")
	case strings.IndexByte(clean, 0) >= 0:
		return "", errors.New("the name holds a NUL byte")
	case strings.HasSuffix(name, "/"):
		return clean + "/", nil
	}
	return clean, nil
}

// notZip says what a file is, given that it is no zip archive.
func notZip(r io.ReaderAt, size int64) error {
	head := make([]byte, 512)
	n, _ := r.ReadAt(head, 0)
	start := strings.ToLower(strings.TrimLeft(string(head[:n]), "\xef\xbb\xbf \t\r\n"))
	switch {
	case size == 0:
		return errors.New("the file is empty")
	case strings.HasPrefix(start, "version https://git-lfs"):
		return errors.New("this is a Git LFS pointer, not the archive; run `git lfs pull`")
	case strings.Contains(start, "<html") || strings.HasPrefix(start, "<!doctype html"):
		return errors.New("this is an HTML page, not an archive; the download probably failed")
	case strings.HasPrefix(start, "pk"):
		return errors.New("the zip archive is truncated or damaged: its directory cannot be read; get the file again")
	}
	return errors.New("not a zip archive")
}
