// Package find looks for names in bytes of any kind. It says where a name stands and what is around it.
// Whether that means anything is for the caller to judge, who knows what kind of file it is.
package find

import (
	"context"
	"iter"

	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/format/archive"
)

// Finder looks for many words in one pass. It is safe for concurrent use.
//
// It is made for tens of thousands of class names in runs that take a second, so it builds no automaton.
// A table of the first two bytes rules out most places, and a map of the first few nearly all others.
type Finder struct {
	// keyLength says, for the first two bytes of a word, how many bytes its key in groups has. It is 0 for no word.
	keyLength [1 << 16]uint8
	groups    map[string]names.Set
	longest   int
}

// New returns a Finder for the words that are not empty.
func New(words []string) *Finder {
	const longestKey = 8
	f := &Finder{groups: map[string]names.Set{}}
	shorten := func(pair, length int) {
		if f.keyLength[pair] == 0 || length < int(f.keyLength[pair]) {
			f.keyLength[pair] = uint8(length)
		}
	}
	for _, word := range words {
		f.longest = max(f.longest, len(word))
		if len(word) > 1 {
			shorten(pairAt(word, 0), min(len(word), longestKey))
		} else if word != "" {
			for next := range 256 {
				shorten(pairAt(word, 0)|next, 1)
			}
		}
	}
	for _, word := range words {
		if word != "" {
			key := word[:f.keyLength[pairAt(word, 0)]]
			f.groups[key] = append(f.groups[key], word)
		}
	}
	for key, group := range f.groups {
		f.groups[key] = names.NewSet(group)
	}
	return f
}

func pairAt[T string | []byte](text T, at int) int {
	if at+1 == len(text) {
		return int(text[at]) << 8
	}
	return int(text[at])<<8 | int(text[at+1])
}

// Match is a word at a place in Data. Data is valid only until the next match.
type Match struct {
	Word string
	Data []byte
	At   int
}

// Before returns the nth byte before the word, counting from 1, or 0 if there is none.
func (m Match) Before(n int) byte {
	if n > m.At {
		return 0
	}
	return m.Data[m.At-n]
}

// After returns the nth byte after the word, counting from 1, or 0 if there is none.
func (m Match) After(n int) byte {
	if rest := m.Rest(); n <= len(rest) {
		return rest[n-1]
	}
	return 0
}

// Rest returns what follows the word.
func (m Match) Rest() []byte { return m.Data[m.At+len(m.Word):] }

// Extended returns the match with as many further bytes as belong.
func (m Match) Extended(belongs func(byte) bool) Match {
	const longest = 1 << 10
	end := m.At + len(m.Word)
	for end < len(m.Data) && end-m.At < longest && belongs(m.Data[end]) {
		end++
	}
	m.Word = string(m.Data[m.At:end])
	return m
}

// EndsLongerName reports whether the word is the last parts of a longer name or path, as in src/a/B.
func (m Match) EndsLongerName() bool {
	return (m.Before(1) == '/' || m.Before(1) == '.') && IsWordByte(m.Before(2))
}

// In returns the matches in data from left to right, and those at one place from the longest to the shortest.
func (f *Finder) In(data []byte) iter.Seq[Match] { return f.InChunk(Chunk{Data: data, To: len(data)}) }

// InChunk is In for the words that start within the chunk's bounds.
func (f *Finder) InChunk(c Chunk) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		for at := f.next(c.Data, c.From, c.To); at < c.To; at = f.next(c.Data, at+1, c.To) {
			keyEnd := min(at+int(f.keyLength[pairAt(c.Data, at)]), len(c.Data))
			group := f.groups[string(c.Data[at:keyEnd])]
			if group == nil {
				continue
			}
			text := string(c.Data[at:min(at+f.longest, len(c.Data))])
			for word := group.Longest(text); word != ""; word = group.Longest(word[:len(word)-1]) {
				if !yield(Match{Word: word, Data: c.Data, At: at}) {
					return
				}
			}
		}
	}
}

// next returns the first place in from:to where a word may start, or to. The search spends its time here.
func (f *Finder) next(data []byte, from, to int) int {
	if from >= to {
		return to
	}
	pair := uint16(data[from])
	for i, c := range data[from+1 : to] {
		pair = pair<<8 | uint16(c)
		if f.keyLength[pair] != 0 {
			return from + i
		}
	}
	return to - 1 // its second byte lies out of bounds, so the caller looks
}

// Read streams the bytes of c as they are, and visits the matches.
func (f *Finder) Read(ctx context.Context, c archive.Content, visit func(Match)) error {
	return Chunks(ctx, c, func(chunk Chunk) bool {
		for m := range f.InChunk(chunk) {
			visit(m)
		}
		return true
	})
}

// IsWordByte reports whether c is an ASCII letter, a digit or an underscore.
func IsWordByte(c byte) bool {
	return (c|0x20 >= 'a' && c|0x20 <= 'z') || (c >= '0' && c <= '9') || c == '_'
}

// IsIdentifierByte reports whether c can be part of a Java identifier in UTF-8.
func IsIdentifierByte(c byte) bool { return IsWordByte(c) || c == '$' || c >= 0x80 }

// IsNameByte reports whether c can be part of a class's full name or a resource's path.
func IsNameByte(c byte) bool { return IsIdentifierByte(c) || c == '.' || c == '/' || c == '-' }
