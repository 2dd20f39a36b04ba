package flow

import (
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Hole stands in a pattern for any text that is known only at run time.
const Hole = "\x01"

// ApplicationID stands in a pattern for the app's package, as it does in a manifest.
const ApplicationID = "${applicationId}"

// Matches reports whether name is one of the texts that a pattern stands for.
func Matches(pattern, name string) bool {
	start, rest, hasHole := strings.Cut(pattern, Hole)
	name, starts := strings.CutPrefix(name, start)
	if !hasHole || !starts {
		return starts && name == ""
	}
	for {
		piece, more, isInner := strings.Cut(rest, Hole)
		if !isInner {
			return strings.HasSuffix(name, piece)
		}
		_, after, found := strings.Cut(name, piece)
		if !found {
			return false
		}
		name, rest = after, more
	}
}

// Fixed returns the length of a pattern without its holes.
func Fixed(pattern string) int { return len(pattern) - strings.Count(pattern, Hole) }

// Start returns a pattern or a format up to the first place for a value.
func Start(pattern string) string {
	if at := strings.IndexAny(pattern, Hole+"\x02%{"); at >= 0 {
		return pattern[:at]
	}
	return pattern
}

// Finish returns a pattern or a format from the last place for a value on.
func Finish(pattern string) string {
	if at := strings.LastIndexByte(pattern, '%'); at >= 0 {
		pattern = pattern[min(at+2, len(pattern)):]
	}
	return pattern[strings.LastIndexAny(pattern, Hole+"\x02}")+1:]
}

func concat(start, end string) string {
	const longest = 1 << 10 // doubling a string in a chain of helpers must not fill the memory
	if strings.HasSuffix(start, Hole) {
		end = strings.TrimPrefix(end, Hole)
	}
	if joined := start + end; len(joined) <= longest {
		return joined
	}
	return (start + end)[:longest/2] + Hole
}

var (
	formatSpecifier  = text.Regexp(`%(?:(\d+)\$)?[-#+ 0,(<]*\d*(?:\.\d+)?[tT]?[a-zA-Z%]`)
	messageSpecifier = text.Regexp(`\{(\d+)[^}]*\}`)
)

// expand fills in the format of a call. Argument gives the text of the one at a position.
func expand(call classfile.Ref, format string, argument func(i int) string) string {
	specifier, first, next := formatSpecifier(), 1, 0
	if call.Owner == "java/text/MessageFormat" {
		specifier, first = messageSpecifier(), 0
	}
	return specifier.ReplaceAllStringFunc(format, func(found string) string {
		switch found {
		case "%%":
			return "%"
		case "%n":
			return "\n"
		}
		if position, err := strconv.Atoi(specifier.FindStringSubmatch(found)[1]); err == nil {
			return argument(max(0, position-first))
		}
		next++
		return argument(next - 1)
	})
}
