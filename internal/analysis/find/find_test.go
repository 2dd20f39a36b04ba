package find

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/testkit/seeded"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

func TestFinderAgreesWithTryingEveryWordAtEveryPlace(t *testing.T) {
	seeded.Check(t, 500, func(t *rapid.T) {
		words := rapid.SliceOf(rapid.StringMatching(`[ab\x00]{0,10}`)).Draw(t, "words")
		text := rapid.StringMatching(`[ab\x00]{0,60}`).Draw(t, "text")
		var got, want []string
		for m := range New(words).In([]byte(text)) {
			got = append(got, fmt.Sprint(m.At, m.Word))
		}
		words = names.NewSet(words)
		for at := range len(text) {
			for _, word := range slices.Backward(words) {
				if word != "" && strings.HasPrefix(text[at:], word) {
					want = append(want, fmt.Sprint(at, word))
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestAWordIsFoundOnceWhereverChunksEnd(t *testing.T) {
	for _, edge := range []int{chunkSize - 2*overlap, chunkSize - overlap, chunkSize} {
		for at := edge - 5; at <= edge+1; at++ {
			found := 0
			data := archive.Bytes(strings.Repeat("-", at) + "<a/B>" + strings.Repeat("-", chunkSize))
			err := New([]string{"a/B"}).Read(t.Context(), data, func(m Match) {
				if m.Before(1) == '<' && m.After(1) == '>' {
					found++
				}
			})
			if err != nil || found != 1 {
				t.Errorf("at %d: found %d times, %v", at, found, err)
			}
		}
	}
}

func TestStreamDecodesWideStringsAndEscapedPaths(t *testing.T) {
	files := map[string]string{`{"a":"org\/lib\/a.bin"}`: "org/lib/a.bin"}
	for _, e := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, name := range []string{"org.lib.Alpha", "org.lib.Größe", "org.库.Имя"} {
			wide, _ := e.NewEncoder().String("\x01" + name + "\x00")
			files[wide] = name
		}
	}
	for data, want := range files {
		var lines []string
		collect := func(c Chunk) { lines = append(lines, strings.Split(string(c.Data), "\n")...) }
		if err := (Stream{Chunk: collect}).Read(t.Context(), archive.Bytes(data)); err != nil || !slices.Contains(lines, want) {
			t.Errorf("%q gives %q, %v; want %q", data, lines, err, want)
		}
	}
}
