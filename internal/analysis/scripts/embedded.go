package scripts

import (
	"bytes"
	"compress/flate"
	"context"
	"encoding/binary"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/jni"
)

// readEmbeddedDex keeps what the dex files inside native libraries use. Firebase loads its Java helpers
// from there, and R8 sees neither them nor their calls.
func (s *search) readEmbeddedDex(ctx context.Context) error {
	for _, f := range s.native {
		s.keepUsedByDex(f.at, f.data)
	}
	for _, lib := range s.Libraries {
		for _, e := range lib.Entries() {
			if e.Gone() || !jni.IsLibrary(e) {
				continue
			}
			data, err := e.Bytes()
			if err != nil {
				return &aar.EntryError{Entry: e, Err: err}
			}
			s.keepUsedByDex(diag.Place{Input: "the dex inside the native libraries of " + lib.Name}, data)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (s *search) keepUsedByDex(at diag.Place, data []byte) {
	found := map[string]bool{}
	for _, dex := range dexFilesIn(data) {
		addDexStrings(dex, found)
	}
	words := newVocabulary(func(word string) bool { return found[word] })
	for _, word := range slices.Sorted(maps.Keys(found)) {
		class, isType := strings.CutPrefix(strings.TrimLeft(word, "["), "L")
		class, isEnded := strings.CutSuffix(class, ";")
		if !isType || !isEnded {
			continue
		}
		if s.defines(class) {
			s.use(Use{Class: class, Place: at, Guessed: true})
			s.keepByName(class, constructor, false)
			s.keepMentioned(class, words)
		} else if s.Incomplete && strings.Contains(class, "/") {
			s.keepWhole(class)
		}
	}
}

var le = binary.LittleEndian

// dexFilesIn returns the dex files that lie in some bytes, as they are or deflated in a JAR. Each may have more after it.
func dexFilesIn(data []byte) [][]byte {
	const (
		// These are the places in the local header of a zip entry.
		methodAt, nameLengthAt, extraLengthAt, nameAt = 8, 26, 28, 30
		deflated                                      = 8
		largest                                       = 64 << 20
	)
	var files [][]byte
	for _, at := range placesOf(data, "dex\n0") {
		files = append(files, data[at:])
	}
	for _, at := range placesOf(data, "PK\x03\x04") {
		header := data[at:]
		if len(header) < nameAt || le.Uint16(header[methodAt:]) != deflated {
			continue
		}
		nameEnd := nameAt + int(le.Uint16(header[nameLengthAt:]))
		start := nameEnd + int(le.Uint16(header[extraLengthAt:]))
		if start < len(header) && bytes.HasSuffix(header[:nameEnd], []byte(".dex")) {
			// Bytes that only look like an entry give no dex file.
			dex, _ := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(header[start:])), largest))
			files = append(files, dex)
		}
	}
	return files
}

func placesOf(data []byte, magic string) []int {
	var places []int
	for at := 0; ; at++ {
		next := bytes.Index(data[at:], []byte(magic))
		if next < 0 {
			return places
		}
		at += next
		places = append(places, at)
	}
}

// addDexStrings adds the table of strings, which has the name of every class and member that the file uses.
func addDexStrings(dex []byte, found map[string]bool) {
	const (
		endianTagAt, stringIDsAt, headerSize = 40, 56, 112
		littleEndian                         = 0x12345678
		longestName                          = 1000
	)
	if len(dex) < headerSize || le.Uint32(dex[endianTagAt:]) != littleEndian {
		return
	}
	from := func(offset uint32) []byte { return dex[min(uint64(offset), uint64(len(dex))):] }
	table := from(le.Uint32(dex[stringIDsAt+4:]))
	for count := le.Uint32(dex[stringIDsAt:]); count > 0 && len(table) >= 4; count-- {
		item := from(le.Uint32(table))
		item = item[:min(len(item), longestName)]
		if _, n := binary.Uvarint(item); n > 0 { // the length comes first
			word, _, _ := bytes.Cut(item[n:], []byte{0})
			found[string(word)] = true
		}
		table = table[4:]
	}
}
