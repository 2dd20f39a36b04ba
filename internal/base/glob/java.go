package glob

import (
	"regexp"
	"strings"
)

// Java compiles a glob of Java's PathMatcher. There, "**" stands for any text wherever it is, so "a/**/b" needs both
// slashes and "a**b" crosses folders.
func Java(pattern string) (*regexp.Regexp, error) {
	var expression strings.Builder
	inGroup, inClass := false, false
	for i := 0; i < len(pattern); i++ {
		piece := regexp.QuoteMeta(pattern[i : i+1])
		switch c := pattern[i]; {
		case c == '\\' && i+1 < len(pattern):
			i++
			piece = regexp.QuoteMeta(pattern[i : i+1])
		case inClass:
			inClass = c != ']'
			piece = pattern[i : i+1]
		case strings.HasPrefix(pattern[i:], "[!"):
			i++
			inClass, piece = true, "[^/"
		case c == '[':
			inClass, piece = true, "["
		case strings.HasPrefix(pattern[i:], "**"):
			i++
			piece = ".*"
		case c == '*':
			piece = "[^/]*"
		case c == '?':
			piece = "[^/]"
		case c == '{':
			inGroup, piece = true, "(?:"
		case c == ',' && inGroup:
			piece = "|"
		case c == '}' && inGroup:
			inGroup, piece = false, ")"
		}
		expression.WriteString(piece)
	}
	return regexp.Compile("^" + expression.String() + "$")
}
