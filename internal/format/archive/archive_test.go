package archive

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/testkit/fixture"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"pgregory.net/rapid"
)

// sample returns n bytes that compress about as well as code does.
func sample(n int, seed uint64) Bytes {
	r := rand.New(rand.NewPCG(seed, 1))
	var b []byte
	for len(b) < n {
		b = fmt.Appendf(b, "word%d ", r.IntN(5000))
	}
	return b[:n]
}

func TestWhatWeWriteAnyoneCanRead(t *testing.T) {
	sizes := []int{0, 1, 300, windowSize, chunkSize, streamSize, streamSize + 1, 8*chunkSize + 7}
	seeded.Check(t, 100, func(rt *rapid.T) {
		want := fixture.Files{}
		var files []File
		for i, size := range rapid.SliceOfN(rapid.SampledFrom(sizes[:4]), 0, 6).Draw(rt, "sizes") {
			files = append(files, File{fmt.Sprintf("é/%d", i), sample(size, rapid.Uint64().Draw(rt, "seed"))})
			want[files[i].Name] = string(files[i].Content.(Bytes))
		}
		roundTrip(t, files, want)
	})
	for _, size := range sizes[4:] {
		data := sample(size, 0)
		roundTrip(t, []File{{"big", data}, {"inner.jar", Nested(t.Context(), []File{{"big", data}})}},
			fixture.Files{"big": string(data), "inner.jar!/big": string(data)})
	}
}

// roundTrip writes files, copies the result member by member, and reads the copy with the standard library.
func roundTrip(t *testing.T, files []File, want fixture.Files) {
	t.Helper()
	first, err := Pack(t.Context(), files)
	if err != nil {
		t.Fatal(err)
	}
	read, err := Read(first)
	if err != nil {
		t.Fatal(err)
	}
	files = nil
	for _, m := range read.Members {
		files = append(files, File{m.Name, m})
	}
	second, err := Pack(t.Context(), files)
	if err != nil {
		t.Fatal(err)
	}
	got, err := fixture.Unzip(second)
	if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("read back %v, want %v: %v", got.Names(), want.Names(), err)
	}
	for _, data := range []Bytes{first, second} {
		r, _ := zip.NewReader(bytes.NewReader(data), data.Size())
		for _, f := range r.File {
			if f.Method == zip.Store && f.Flags&8 != 0 {
				t.Fatalf("%s is stored with a data descriptor, which Java refuses", f.Name)
			}
		}
	}
}

func TestUnchangedMembersAreCopiedRaw(t *testing.T) {
	raw := func(data []byte) []byte {
		r, _ := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		packed, _ := r.File[0].OpenRaw()
		b, _ := io.ReadAll(packed)
		return b
	}
	input := fixture.Zip(fixture.Files{"a": string(sample(9000, 0))})
	read, err := Read(Bytes(input))
	if err != nil {
		t.Fatal(err)
	}
	output, err := Pack(t.Context(), []File{{"moved", read.Members[0]}})
	if err != nil || !bytes.Equal(raw(output), raw(input)) {
		t.Errorf("the compressed bytes changed: %v", err)
	}
}

func TestEqual(t *testing.T) {
	read, err := Read(Bytes(fixture.Zip(fixture.Files{"a": "same", "b": "same", "c": "diff"})))
	if err != nil {
		t.Fatal(err)
	}
	m := read.Members
	for i, c := range []struct {
		a, b Content
		want bool
	}{{m[0], m[1], true}, {m[0], m[2], false}, {m[0], Bytes("same"), true}, {Bytes("diff"), m[0], false}, {Bytes("sam"), m[0], false}} {
		if got, err := Equal(c.a, c.b); got != c.want || err != nil {
			t.Errorf("case %d: got %v, %v", i, got, err)
		}
	}
}

// FuzzRead requires that whatever can be read can be copied, and the copy read again.
func FuzzRead(f *testing.F) {
	f.Add(fixture.Zip(fixture.Files{"a/b.txt": "hello hello hello", "inner.jar!/c": "", `d\e`: "x"}))
	f.Add([]byte("PK\x05\x06" + string(make([]byte, 18))))
	f.Fuzz(func(t *testing.T, data []byte) {
		a, err := Read(Bytes(data))
		if err != nil {
			return
		}
		var files []File
		for _, m := range a.Members {
			if err := m.verify(t.Context()); err != nil {
				return
			}
			files = append(files, File{m.Name, m})
		}
		copied, err := Pack(t.Context(), files)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := Read(copied); err != nil || len(again.Members) != len(files) {
			t.Fatalf("the copy cannot be read: %v", err)
		}
	})
}

// The standard library's inflater is the judge of the blocks that are written by hand.
func TestPackedSpansInflateToWhatWasWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var plain []byte
	var packed []bool
	header := []byte(strings.Repeat("a header that resembles the last ", 20))
	for len(plain) < 5*chunkSize {
		header[random.IntN(len(header))] = byte(random.Uint32())
		body := make([]byte, random.IntN(1<<random.IntN(18)))
		for i := range body {
			body[i] = byte(random.Uint32())
		}
		between := header[:random.IntN(len(header))]
		plain = slices.Concat(plain, between, body)
		packed = slices.Concat(packed, make([]bool, len(between)), slices.Repeat([]bool{true}, len(body)))
	}
	deflate := func(cores int) []byte {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		var out bytes.Buffer
		d := fast.stream(t.Context(), &out)
		for i := range plain {
			d.isPacked = packed[i]
			if _, err := d.Write(plain[i : i+1]); err != nil {
				t.Fatal(err)
			}
		}
		if err := d.Close(); err != nil {
			t.Fatal(err)
		}
		return out.Bytes()
	}
	deflated := deflate(1)
	got, err := io.ReadAll(flate.NewReader(bytes.NewReader(deflated)))
	if err != nil || !bytes.Equal(got, plain) {
		t.Errorf("%d bytes inflate to %d: %v", len(plain), len(got), err)
	}
	if len(deflated) >= len(plain) || !bytes.Equal(deflated, deflate(7)) {
		t.Errorf("%d bytes deflate to %d, or to other bytes on more cores", len(plain), len(deflated))
	}
}
