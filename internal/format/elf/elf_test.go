package elf

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

func read(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("../../../testdata/elf/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func rehash(t *testing.T, data []byte) {
	t.Helper()
	f, err := Parse(data)
	if err == nil {
		err = f.Rehash()
	}
	if err != nil {
		t.Fatal(err)
	}
}

// view reads a library through its section headers, which the code under test does not use.
type view struct {
	*elf.File
	t       *testing.T
	symbols []elf.Symbol
}

func open(t *testing.T, data []byte) view {
	t.Helper()
	f, err := elf.NewFile(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	symbols, err := f.DynamicSymbols()
	if err != nil {
		t.Fatal(err)
	}
	return view{f, t, append([]elf.Symbol{{}}, symbols...)}
}

func (v view) words(section *elf.Section) []uint32 {
	words := make([]uint32, section.Size/4)
	if err := binary.Read(section.Open(), v.ByteOrder, words); err != nil {
		v.t.Fatal(err)
	}
	return words
}

// meaning lists the symbols, and the symbol of each relocation, by name.
func (v view) meaning() string {
	var lines []string
	for _, s := range v.symbols {
		lines = append(lines, fmt.Sprint(s.Name, " ", s.Value, s.Version))
	}
	for _, section := range v.Sections {
		switch section.Type {
		case elf.SHT_REL:
			for r := range slices.Chunk(v.words(section), 2) {
				lines = append(lines, fmt.Sprint("at ", r[0], " ", v.symbols[r[1]>>8].Name, r[1]&0xff))
			}
		case elf.SHT_RELA:
			for r := range slices.Chunk(v.words(section), 6) {
				lines = append(lines, fmt.Sprint("at ", r[0], " ", v.symbols[r[3]].Name, r[2]))
			}
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

// findGNU looks a name up as a loader does.
func (v view) findGNU(name string) bool {
	table := v.words(v.Section(".gnu.hash"))
	buckets, first, filterWords, shift := table[0], table[1], table[2], table[3]
	bits := uint32(32)
	if v.Class == elf.ELFCLASS64 {
		bits = 64
	}
	hash := gnuHashOf(name)
	for _, bit := range []uint32{hash % bits, hash >> shift % bits} {
		at := hash/bits%filterWords*bits + bit
		if table[4+at/32]>>(at%32)&1 == 0 {
			return false
		}
	}
	table = table[4+filterWords*bits/32:]
	for i := table[hash%buckets]; i != 0; i++ {
		stored := table[buckets+i-first]
		if stored|1 == hash|1 && v.symbols[i].Name == name {
			return true
		}
		if stored&1 != 0 {
			break
		}
	}
	return false
}

func (v view) findSysV(name string) bool {
	table := v.words(v.Section(".hash"))
	for i := table[2+sysvHashOf(name)%table[0]]; i != 0; i = table[2+table[0]+i] {
		if v.symbols[i].Name == name {
			return true
		}
	}
	return false
}

func (v view) findsAll() bool {
	for _, s := range v.symbols {
		if s.Section != elf.SHN_UNDEF && (!v.findGNU(s.Name) || v.Section(".hash") != nil && !v.findSysV(s.Name)) {
			return false
		}
	}
	return true
}

func TestALoaderFindsTheNewNames(t *testing.T) {
	for _, name := range []string{"lib64.so", "lib32.so"} {
		original := read(t, name)
		if !open(t, original).findsAll() {
			t.Fatalf("%s: the hash functions disagree with the linker's", name)
		}
		data := bytes.ReplaceAll(original, []byte("acme"), []byte("x7kq"))
		want := open(t, bytes.Clone(data))
		if want.findsAll() {
			t.Fatalf("%s: the old tables fit the new names, so this shows nothing", name)
		}
		rehash(t, data)
		got := open(t, data)
		if !got.findsAll() {
			t.Errorf("%s: a symbol cannot be found", name)
		}
		if got.meaning() != want.meaning() {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got.meaning(), want.meaning())
		}
		if hash := got.words(got.Section(".gnu.version_d"))[2]; hash != sysvHashOf("libx7kq.so") {
			t.Errorf("%s: the library's own version has the hash %#x", name, hash)
		}
	}
}

func TestSymbolsKeepTheirNumbersWhereRelocationsArePacked(t *testing.T) {
	data := bytes.ReplaceAll(read(t, "lib64.so"), []byte("acme"), []byte("x7kq"))
	before := open(t, bytes.Clone(data))
	dynamic := data[before.Section(".dynamic").Offset:]
	for elf.DynTag(binary.LittleEndian.Uint64(dynamic)) != elf.DT_RELA {
		dynamic = dynamic[16:]
	}
	binary.LittleEndian.PutUint64(dynamic, uint64(dtAndroidRela))
	binary.LittleEndian.PutUint64(dynamic[24:], 0) // DT_RELASZ comes next
	rehash(t, data)
	if after := open(t, data); !slices.Equal(after.symbols, before.symbols) || !after.findsAll() {
		t.Errorf("symbols = %v", after.symbols)
	}
}

func TestLinkageAgreesWithTheSections(t *testing.T) {
	for _, name := range []string{"lib64.so", "lib32.so"} {
		data := read(t, name)
		want := Linkage{Exports: map[string]bool{}}
		for _, symbol := range open(t, data).symbols[1:] {
			if symbol.Section != elf.SHN_UNDEF {
				want.Exports[symbol.Name] = true
			} else if elf.ST_BIND(symbol.Info) == elf.STB_GLOBAL {
				want.Imports = append(want.Imports, symbol.Name)
			}
		}
		f, err := Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		if got := *f.Linkage(); len(got.Exports) == 0 || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func FuzzRehash(f *testing.F) {
	f.Add(read(f, "lib64.so"))
	f.Add(read(f, "lib32.so"))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse(bytes.Clone(data))
		if err != nil {
			return
		}
		file.Linkage()
		file.TextConstants(data, 0)
		if file.Rehash() != nil {
			return
		}
		if len(file.data) != len(data) {
			t.Errorf("%d bytes became %d", len(data), len(file.data))
		}
	})
}
