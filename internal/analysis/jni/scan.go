package jni

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

const (
	chunkSize = 256 << 10
	// maxWord is the most of one word that is carried from a chunk to the next.
	maxWord = 4 << 10
	// A name of distinctiveLength bytes or more does not occur by chance.
	distinctiveLength = 10
	// maxMethods bounds what is remembered of one class; a class file holds no more.
	maxMethods = 1<<16 - 1
)

// scanner looks for known classes in words: runs of the bytes that class names and symbols are made of.
type scanner struct {
	known   map[string]bool
	found   map[string]*Binding
	methods map[[2]string]bool
	inWord  [256]bool
	scratch []byte
}

func scan(ctx context.Context, r io.Reader, known map[string]bool) (map[string]*Binding, error) {
	s := &scanner{known: known, found: map[string]*Binding{}, methods: map[[2]string]bool{}}
	for c := range s.inWord {
		s.inWord[c] = c >= 0x80 || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' ||
			strings.IndexByte("_$/.-", byte(c)) >= 0
	}
	buf := make([]byte, maxWord+chunkSize)
	var left int64
	for carried, first := 0, true; first || left > 0; first = false {
		n, err := io.ReadFull(r, buf[carried:carried+chunkSize])
		atEnd := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		if err != nil && !atEnd {
			return nil, err
		} else if err := ctx.Err(); err != nil {
			return nil, err
		}
		if first {
			left = loadedSize(buf[:n])
		}
		unfinished := s.words(buf[:carried+int(min(int64(n), left))])
		carried = copy(buf, unfinished[max(0, len(unfinished)-maxWord):])
		left -= int64(n)
		if atEnd || left <= 0 {
			s.word(buf[:carried], 0)
			break
		}
	}
	return s.found, nil
}

// words looks at the words of data and returns the last if data ends inside it.
// A name that JNI is given ends a C string or, in a descriptor, comes before a semicolon.
func (s *scanner) words(data []byte) []byte {
	start := 0
	for i, c := range data {
		if s.inWord[c] {
			continue
		}
		if i-start >= 3 && (c <= '\n' || c == ';') {
			s.word(data[start:i], c)
		}
		start = i + 1
	}
	return data[start:]
}

func (s *scanner) word(word []byte, end byte) {
	if at := bytes.Index(word, []byte(symbolPrefix)); at >= 0 {
		s.symbol(string(word[at:]))
	}
	name := word
	if bytes.IndexByte(word, '/') < 0 && bytes.IndexByte(word, '.') >= 0 { // as ClassLoader.loadClass takes it
		s.scratch = append(s.scratch[:0], word...)
		name = s.scratch
		for i, c := range name {
			if c == '.' {
				name[i] = '/'
			}
		}
	}
	if at := s.classAtEnd(name, end == ';'); at >= 0 {
		s.binding(string(name[at:]), string(word[at:])).Named = true
	}
}

func (s *scanner) binding(class, text string) *Binding {
	if s.found[class] == nil {
		s.found[class] = &Binding{Text: text}
	}
	return s.found[class]
}

// classAtEnd returns where in word a known class starts that runs to its end, or -1.
// A distinctive name may have anything before it, since a string can follow other
// data directly, and linkers store a string as the tail of a longer one.
func (s *scanner) classAtEnd(word []byte, inDescriptor bool) int {
	slash := bytes.IndexByte(word, '/')
	if !inDescriptor && (slash > 0 || len(word) >= 4) && s.known[string(word)] {
		return 0
	}
	if at := len(word) - len(bytes.TrimLeft(word, "BCDFIJSZ")); inDescriptor && at < len(word) && word[at] == 'L' {
		if name := word[at+1:]; len(name) >= 3 && s.known[string(name)] {
			return at + 1
		}
	}
	for at := max(0, slash-64); at < slash && len(word)-at >= distinctiveLength; at++ {
		if s.known[string(word[at:])] {
			return at
		}
	}
	return -1
}

func (s *scanner) symbol(symbol string) {
	class, method, parameters, ok := demangle(symbol)
	if !ok || !s.known[class] {
		return
	}
	classfile.MapDescriptor(parameters, func(parameter string) string {
		if s.known[parameter] {
			s.binding(parameter, symbol)
		}
		return parameter
	})
	b := s.binding(class, symbol)
	if b.Methods == nil {
		b.Text = symbol
	}
	if key := [2]string{class, method}; !s.methods[key] && len(b.Methods) < maxMethods {
		s.methods[key] = true
		b.Methods = append(b.Methods, method)
	}
}
