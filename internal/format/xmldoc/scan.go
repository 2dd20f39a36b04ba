package xmldoc

import (
	"encoding/xml"
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/aarmerge/aarmerge/internal/base/text"
)

const (
	// maxDepth bounds the nesting of elements.
	maxDepth = 512
	// maxExpansion bounds the text that a document's own entities stand for.
	maxExpansion = 16 << 20
	maxEntities  = 1000
)

// scanned is what one pass over the source yields that encoding/xml does not.
type scanned struct {
	// source has the line breaks and tabs inside attribute values turned into
	// spaces, as the XML specification asks. The breaks move behind the value,
	// so that line numbers stay right.
	source   []byte
	lines    []int // of each start tag
	entities map[string]string
}

type scanner struct {
	scanned
	rest     string
	line     int
	open     []string
	expanded int
}

func scan(source string) (scanned, error) {
	s := &scanner{rest: source, line: 1}
	s.source = make([]byte, 0, len(source))
	for s.rest != "" {
		var err error
		switch rest := s.rest; {
		case rest[0] != '<':
			n := indexOrEnd(rest, "<")
			err = checkReferences(rest[:n])
			if err == nil {
				s.take(n)
			}
		case strings.HasPrefix(rest, "<!--"):
			s.take(indexOrEnd(rest, "-->"))
		case strings.HasPrefix(rest, "<![CDATA["):
			s.take(indexOrEnd(rest, "]]>"))
		case strings.HasPrefix(rest, "<?xml "):
			// Android's tools read any version, and encoding/xml only 1.0.
			n := indexOrEnd(rest, "?>")
			s.source = append(s.source, strings.Replace(rest[:n], "1.1", "1.0", 1)...)
			s.rest, s.line = rest[n:], s.line+strings.Count(rest[:n], "\n")
		case strings.HasPrefix(rest, "<?"):
			s.take(indexOrEnd(rest, "?>"))
		case strings.HasPrefix(rest, "<!"):
			err = s.declaration()
		default:
			err = s.tag()
		}
		if err != nil {
			return scanned{}, &xml.SyntaxError{Msg: err.Error(), Line: s.line}
		}
	}
	if len(s.open) > 0 {
		return scanned{}, &xml.SyntaxError{Msg: "<" + s.open[len(s.open)-1] + "> is never closed", Line: s.line}
	}
	return s.scanned, nil
}

func indexOrEnd(s, sep string) int {
	if i := strings.Index(s, sep); i >= 0 {
		return i
	}
	return len(s)
}

func (s *scanner) take(n int) {
	s.line += strings.Count(s.rest[:n], "\n")
	s.source, s.rest = append(s.source, s.rest[:n]...), s.rest[n:]
}

func (s *scanner) tag() error {
	end := strings.HasPrefix(s.rest, "</")
	name := strings.TrimPrefix(s.rest[1:], "/")
	if n := strings.IndexAny(name, " \t\n/>"); n >= 0 {
		name = name[:n]
	}
	switch depth := len(s.open); {
	case end && depth == 0:
		return fmt.Errorf("</%.80s> closes nothing", name)
	case end && s.open[depth-1] != name:
		return fmt.Errorf("<%.80s> is closed by </%.80s>", s.open[depth-1], name)
	case end:
		s.open = s.open[:depth-1]
	case depth == maxDepth:
		return fmt.Errorf("elements nest deeper than the limit of %d", maxDepth)
	default:
		s.lines, s.open = append(s.lines, s.line), append(s.open, name)
	}
	for {
		n := strings.IndexAny(s.rest, `"'>`)
		if n < 0 {
			return fmt.Errorf("the tag <%.80s is never ended", name)
		}
		if s.rest[n] == '>' {
			if !end && n > 0 && s.rest[n-1] == '/' {
				s.open = s.open[:len(s.open)-1]
			}
			s.take(n + 1)
			return nil
		}
		s.take(n)
		value := s.rest[:min(len(s.rest), 2+indexOrEnd(s.rest[1:], s.rest[:1]))]
		if err := checkReferences(value); err != nil {
			return err
		}
		breaks := strings.Count(value, "\n")
		s.source = append(append(s.source, blanks.Replace(value)...), strings.Repeat("\n", breaks)...)
		s.rest, s.line = s.rest[len(value):], s.line+breaks
	}
}

var (
	blanks          = strings.NewReplacer("\n", " ", "\t", " ")
	entityPattern   = text.Regexp(`^<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')\s*>`)
	entityReference = text.Regexp(`&[^&;\s]+;`)
)

// checkReferences refuses a reference to half of a UTF-16 pair, as Android's tools do. encoding/xml would read it as U+FFFD.
func checkReferences(text string) error {
	for _, rest, found := strings.Cut(text, "&#"); found; _, rest, found = strings.Cut(rest, "&#") {
		number, _, _ := strings.Cut(rest[:min(len(rest), 16)], ";")
		digits, base := number, 10
		if hex, ok := strings.CutPrefix(number, "x"); ok {
			digits, base = hex, 16
		}
		if n, err := strconv.ParseUint(digits, base, 16); err == nil && utf16.IsSurrogate(rune(n)) {
			return fmt.Errorf("&#%s; is half of a character; write the character itself", number)
		}
	}
	return nil
}

// declaration passes over the start of a DOCTYPE or one declaration in it. It
// keeps the entities that a document defines for itself, as strings files do.
func (s *scanner) declaration() error {
	if len(s.open) > 0 {
		return fmt.Errorf("<%.80s> holds a declaration, which must stand before the root element", s.open[len(s.open)-1])
	}
	match := entityPattern().FindStringSubmatch(s.rest)
	if match == nil {
		s.take(2)
		return nil
	}
	name, raw := match[1], match[2]+match[3]
	if strings.Contains(raw, "<") {
		return fmt.Errorf("the entity %s holds markup, which is not supported; write the markup in place", name)
	}
	size := 0
	value := entityReference().ReplaceAllStringFunc(raw, func(ref string) string {
		known, ok := s.entities[ref[1:len(ref)-1]]
		size += len(known)
		if !ok || size > maxExpansion {
			return html.UnescapeString(ref)
		}
		return known
	})
	if s.entities == nil {
		s.entities = map[string]string{}
	}
	s.entities[name] = value
	s.take(len(match[0]))
	s.expanded += size + len(value)*strings.Count(s.rest, "&"+name+";")
	if s.expanded > maxExpansion || len(s.entities) > maxEntities {
		return fmt.Errorf("the entities are over the limit of %d, or of %d MiB of text", maxEntities, maxExpansion>>20)
	}
	return nil
}
