// Package glob matches entry names against the patterns of a config.
package glob

import (
	"path"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Valid reports whether pattern is well formed.
func Valid(pattern string) bool { return doublestar.ValidatePattern(clean(pattern)) }

// Match reports whether the slash-separated name matches pattern. A leading
// slash is optional, a backslash separates folders, and a trailing slash
// stands for everything below. As in Gradle, "**" at the start of a segment
// ("**.so") crosses folders.
func Match(pattern, name string) bool {
	return doublestar.MatchUnvalidated(clean(pattern), name)
}

// First returns the index of the first pattern that matches one of the names, or -1.
func First(patterns []string, names ...string) int {
	for i, p := range patterns {
		for _, name := range names {
			if Match(p, name) {
				return i
			}
		}
	}
	return -1
}

// Quote returns a pattern that matches name alone.
func Quote(name string) string { return quoter.Replace(name) }

var quoter = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]", "{", "[{]", "}", "[}]")

func clean(pattern string) string {
	pattern = strings.TrimPrefix(strings.ReplaceAll(pattern, `\`, "/"), "/")
	if strings.HasSuffix(pattern, "/") {
		return pattern + "**"
	}
	if dir, base := path.Split(pattern); len(base) > 2 && strings.HasPrefix(base, "**") {
		return dir + "**/" + base[1:]
	}
	return pattern
}
