package dexcount

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/adler32"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/report"
	"github.com/google/go-cmp/cmp"
)

// modern returns the classes of testdata/Modern.java, which uses each feature that D8 desugars.
func modern(t testing.TB) []*code.Class {
	t.Helper()
	lib, err := aar.Open("../../../testdata/dex/modern.jar")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = lib.Close() })
	if err := code.Parse(t.Context(), []*aar.Library{lib}, &diag.Sink{}); err != nil {
		t.Fatal(err)
	}
	return code.Program(lib)
}

// dexed returns what D8 made of those classes.
func dexed(t testing.TB, minAPI int) []byte {
	t.Helper()
	data, err := os.ReadFile(fmt.Sprintf("../../../testdata/dex/api%d.dex", minAPI))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func estimate(t *testing.T, classes []*code.Class, minAPI int) *Count {
	t.Helper()
	count, err := Estimate(t.Context(), classes, minAPI)
	if err != nil {
		t.Fatal(err)
	}
	return count
}

func TestEstimateOfEachDesugaringEqualsD8(t *testing.T) {
	for _, minAPI := range []int{16, 21, 26} {
		files, err := Read("classes.dex", dexed(t, minAPI))
		if err != nil {
			t.Fatal(err)
		}
		want, got := Union(files...), estimate(t, modern(t), minAPI)
		if got.References != want.References {
			t.Errorf("at API %d the estimate is %+v, and D8 made %+v:\n%s", minAPI, got.References, want.References, cmp.Diff(want.ByPackage(0), got.ByPackage(0)))
		}
	}
}

func sum(parts []report.References) (total report.References) {
	for _, p := range parts {
		total.Methods += p.Methods
		total.Fields += p.Fields
		total.Types += p.Types
		total.Classes += p.Classes
	}
	return total
}

func TestBreakdownsAddUpToTheTotal(t *testing.T) {
	count := estimate(t, modern(t), 21)
	breakdowns := [][]report.References{count.ByClass()}
	for depth := range 3 {
		var parts []report.References
		for _, p := range count.ByPackage(depth) {
			parts = append(parts, p.References)
		}
		breakdowns = append(breakdowns, parts)
	}
	for i, parts := range breakdowns {
		if got := sum(parts); got != count.References {
			t.Errorf("breakdown %d adds up to %+v, not %+v", i, got, count.References)
		}
	}
}

func TestEstimateIgnoresOrderAndRepeats(t *testing.T) {
	classes := modern(t)
	want := estimate(t, classes, 21).References
	slices.Reverse(classes)
	if got := estimate(t, slices.Repeat(classes, 50), 21).References; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// resign makes a dex file's size and checksum right, so that the reader goes on to its tables.
func resign(data []byte) []byte {
	data = slices.Clone(data)
	if len(data) >= headerSize {
		binary.LittleEndian.PutUint32(data[fileSizeAt:], uint32(len(data)))
		binary.LittleEndian.PutUint32(data[checksumAt:], adler32.Checksum(data[signatureAt:]))
	}
	return data
}

func TestReadSaysWhatIsWrong(t *testing.T) {
	good := dexed(t, 21)
	with := func(at int, value uint32) []byte {
		data := slices.Clone(good)
		binary.LittleEndian.PutUint32(data[at:], value)
		return data
	}
	for _, c := range []struct {
		data []byte
		want string
	}{
		{nil, "not a dex file"},
		{good[:50], "truncated"},
		{good[:len(good)-1], "truncated"},
		{with(len(good)-4, 1), "checksum"},
		{with(endianTagAt, 0x78563412), "little-endian"},
		{resign(with(methodIDsAt, 1<<32-1)), "out of range"},
		{resign(with(stringIDsAt, 1)), "out of range"},
		{resign(with(typeIDsAt+4, 1<<32-1)), "out of range"},
	} {
		if _, err := Read("classes.dex", c.data); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(dexed(f, 26))
	f.Add(append([]byte("dex\n041\x00"), dexed(f, 26)[8:headerSize]...))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, data := range [][]byte{data, resign(data)} {
			files, err := Read("classes.dex", data)
			if err != nil {
				continue
			}
			if got, want := files[0].References().Methods, binary.LittleEndian.Uint32(data[methodIDsAt:]); uint32(got) != want {
				t.Errorf("read %d methods, and the header says %d", got, want)
			}
			Union(files...).ByPackage(2)
		}
	})
}

func FuzzEstimate(f *testing.F) {
	for _, c := range modern(f) {
		data, _ := c.Bytes()
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := code.Load(aar.NewCode("C.class", data))
		if err != nil {
			return
		}
		count, err := Estimate(t.Context(), []*code.Class{c}, 16)
		if _, malformed := errors.AsType[*aar.EntryError](err); err != nil && !malformed {
			t.Fatal(err)
		} else if err == nil && sum(count.ByClass()) != count.References {
			t.Errorf("the shares do not add up to %+v", count.References)
		}
	})
}
