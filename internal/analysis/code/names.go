package code

import "strings"

// IsPlatform reports whether only the device can define the class. The old support libraries share the android package.
func IsPlatform(name string) bool {
	top, rest, _ := strings.Cut(name, "/")
	if top == "android" {
		second, _, _ := strings.Cut(rest, "/")
		return second != "support" && second != "arch" && second != "databinding"
	}
	return top == "java" || top == "dalvik"
}

// Outermost returns the top-level class that a class lies in, going by its name.
func Outermost(name string) string {
	start := min(strings.LastIndexByte(name, '/')+2, len(name)) // a name may start with a $
	if at := strings.IndexByte(name[start:], '$'); at >= 0 {
		return name[:start+at]
	}
	return name
}
