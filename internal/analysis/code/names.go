package code

import "strings"

// Outermost returns the top-level class that a class lies in, going by its name.
func Outermost(name string) string {
	start := min(strings.LastIndexByte(name, '/')+2, len(name)) // a name may start with a $
	if at := strings.IndexByte(name[start:], '$'); at >= 0 {
		return name[:start+at]
	}
	return name
}
