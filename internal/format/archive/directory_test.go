package archive

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// numberedZip holds files whose content is their name. The last is deflated.
func numberedZip(t *testing.T, count int) []byte {
	t.Helper()
	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	for i := range count {
		header := &zip.FileHeader{Name: fmt.Sprint("n/", i)}
		if i == count-1 {
			header.Method = zip.Deflate
		}
		f, err := w.CreateHeader(header)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = f.Write([]byte(header.Name))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return buf.Bytes()
}

func directoryOf(t *testing.T, data []byte) (*Directory, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.zip")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	d, err := OpenDirectory(path)
	if err == nil {
		t.Cleanup(func() { _ = d.Close() })
	}
	return d, err
}

func TestDirectoryReadsPlainPrefixedAndZip64Files(t *testing.T) {
	for _, c := range []struct {
		prefix string
		count  int
	}{{"", 3}, {"JM\x01\x00", 3}, {"", 1 << 16}} {
		d, err := directoryOf(t, append([]byte(c.prefix), numberedZip(t, c.count)...))
		if err != nil {
			t.Fatal(err)
		}
		var last Position
		count := 0
		for at := range d.Members() {
			last = at
			count++
		}
		data, err := ReadAll(d.Content(last))
		if want := fmt.Sprint("n/", c.count-1); count != c.count || string(data) != want || err != nil {
			t.Errorf("%d members, the last with %q, %v; want %d and %q", count, data, err, c.count, want)
		}
	}
}

func TestDirectoryNeverMisreadsADamagedFile(t *testing.T) {
	sound := numberedZip(t, 2)
	if _, err := directoryOf(t, sound[:len(sound)-5]); !errors.Is(err, ErrUnusual) {
		t.Errorf("a truncated file gave %v", err)
	}
	for i := range sound {
		data := bytes.Clone(sound)
		data[i] ^= 0xff
		d := &Directory{reader: bytes.NewReader(data), size: int64(len(data))}
		d.archive.data = data
		if d.read() != nil {
			continue
		}
		for at := range d.Members() {
			got, err := ReadAll(d.Content(at))
			if err == nil && string(got) != "n/0" && string(got) != "n/1" {
				t.Errorf("with byte %d flipped, read %q", i, got)
			}
		}
	}
}
