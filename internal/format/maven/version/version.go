// Package version orders versions and matches ranges as Gradle does, since
// Gradle builds the apps that use the output. The Go libraries for this follow
// Maven's order, which differs: it puts 1.0-jre after 1.0, and has no "1.+".
package version

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Compare returns -1, 0 or 1. Only equal strings compare equal, so the highest of a set is always the same one.
func Compare(a, b string) int { return cmp.Or(order(a, b), cmp.Compare(a, b)) }

func order(a, b string) int {
	for {
		var x, y string
		x, a = nextPart(a)
		y, b = nextPart(b)
		if x == "" && y == "" {
			return 0
		}
		if c := compareParts(x, y); c != 0 {
			return c
		}
	}
}

const separators = ".-_+"

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// nextPart cuts off a run of digits or of other characters.
func nextPart(s string) (part, rest string) {
	s = strings.TrimLeft(s, separators)
	n := 0
	for n < len(s) && isDigit(s[n]) == isDigit(s[0]) && strings.IndexByte(separators, s[n]) < 0 {
		n++
	}
	return s[:n], s[n:]
}

// The kinds of part, from the lowest.
const (
	dev = iota
	word
	candidate
	snapshot
	final
	generallyAvailable
	release
	servicePack
	absent
	number
)

func rank(part string) int {
	switch strings.ToLower(part) {
	case "":
		return absent
	case "dev":
		return dev
	case "rc":
		return candidate
	case "snapshot":
		return snapshot
	case "final":
		return final
	case "ga":
		return generallyAvailable
	case "release":
		return release
	case "sp":
		return servicePack
	}
	if isDigit(part[0]) {
		return number
	}
	return word
}

func compareParts(x, y string) int {
	kind := rank(x)
	if c := cmp.Compare(kind, rank(y)); c != 0 {
		return c
	}
	switch kind {
	case number:
		x, y = strings.TrimLeft(x, "0"), strings.TrimLeft(y, "0")
		return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y))
	case word:
		return cmp.Compare(x, y)
	}
	return 0
}

// Selector is what a dependency asks for: one version, ranges such as
// "[1.0,2.0)", a prefix such as "1.+", or the latest.
type Selector struct {
	// Floor is the version asked for, or the lower bound of a dynamic selector if it has one.
	Floor string
	// Dynamic means that it takes a list of versions to resolve the selector.
	Dynamic bool

	spans  []span
	prefix string
}

type span struct {
	low, high         string
	openLow, openHigh bool
}

// Parse reads a selector.
func Parse(s string) (Selector, error) {
	switch {
	case s == "LATEST", s == "RELEASE", s == "latest.release", s == "latest.integration":
		return Selector{Dynamic: true}, nil
	case !strings.ContainsAny(s, "[](), "):
		if prefix, ok := strings.CutSuffix(s, "+"); ok {
			return Selector{Floor: strings.TrimRight(prefix, separators), Dynamic: true, prefix: prefix}, nil
		}
		return Selector{Floor: s}, nil
	}
	var spans []span
	for rest := strings.ReplaceAll(s, " ", ""); rest != "" || spans == nil; {
		next, after, ok := cutSpan(rest)
		if !ok {
			return Selector{}, fmt.Errorf("the version range %q is malformed", s)
		}
		spans, rest = append(spans, next), strings.TrimPrefix(after, ",")
	}
	first := spans[0]
	if len(spans) == 1 && first.low != "" && first == (span{low: first.low, high: first.low}) {
		return Selector{Floor: first.low}, nil
	}
	return Selector{Floor: first.low, Dynamic: true, spans: spans}, nil
}

func cutSpan(s string) (next span, rest string, ok bool) {
	if s == "" || !strings.Contains("[(]", s[:1]) {
		return span{}, "", false
	}
	end := 1 + strings.IndexAny(s[1:], "])[")
	if end <= 1 {
		return span{}, "", false
	}
	low, high, two := strings.Cut(s[1:end], ",")
	if !two {
		high = low
	}
	return span{low, high, s[0] != '[', s[end] != ']'}, s[end+1:], !strings.Contains(high, ",") && !strings.Contains(s[1:end], "(")
}

// Range reports whether any accepted version will do, where other dynamic selectors want the newest.
func (s Selector) Range() bool { return s.spans != nil }

// Accepts reports whether v is a version that s asks for.
func (s Selector) Accepts(v string) bool {
	if !s.Dynamic {
		return v == s.Floor
	}
	for _, span := range s.spans {
		if span.holds(v) {
			return true
		}
	}
	return s.spans == nil && strings.HasPrefix(v, s.prefix)
}

func (s span) holds(v string) bool {
	if c := order(v, s.low); s.low != "" && (c < 0 || c == 0 && s.openLow) {
		return false
	}
	if s.high == "" {
		return true
	}
	if s.openHigh { // [1.0,2.0) is not meant to take 2.0-rc1
		return order(v, s.high) < 0 && !strings.HasPrefix(v, s.high)
	}
	return order(v, s.high) <= 0
}

// ForMaven spells a range as Maven does, which does not know Gradle's ]1,2[ for (1,2).
func (s Selector) ForMaven() string {
	var parts []string
	for _, sp := range s.spans {
		start, end := "[", "]"
		if sp.openLow {
			start = "("
		}
		if sp.openHigh {
			end = ")"
		}
		bounds := slices.Compact([]string{sp.low, sp.high}) // [1] is one version
		if sp.low == "" {
			bounds = []string{"", sp.high}
		}
		parts = append(parts, start+strings.Join(bounds, ",")+end)
	}
	return strings.Join(parts, ",")
}
