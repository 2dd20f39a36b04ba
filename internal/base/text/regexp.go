package text

import (
	"regexp"
	"sync"
)

// Regexp returns a function that compiles expr on its first call, so that a package-level pattern costs nothing at start-up.
func Regexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
