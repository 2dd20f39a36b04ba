package jni

import (
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

const symbolPrefix = "Java_"

// demangle returns the class and method that a Java_ symbol implements, by the
// rules of "Resolving Native Method Names" in the JNI specification.
func demangle(symbol string) (class, method string, ok bool) {
	rest, ok := strings.CutPrefix(symbol, symbolPrefix)
	if !ok {
		return "", "", false
	}
	var chars []uint16
	for rest != "" && !startsArguments(rest) {
		c, n := uint16(rest[0]), 1
		switch {
		case strings.HasPrefix(rest, "_1"):
			n = 2
		case strings.HasPrefix(rest, "_0"):
			n = min(6, len(rest))
			unit, err := strconv.ParseUint(rest[2:n], 16, 16)
			if err != nil || n < 6 {
				return "", "", false
			}
			c = uint16(unit)
		case c == '_':
			c = '/'
		}
		chars, rest = append(chars, c), rest[n:]
	}
	name := classfile.ToUTF8(classfile.FromChars(chars))
	last := strings.LastIndexByte(name, '/')
	if last <= 0 || last == len(name)-1 {
		return "", "", false
	}
	return name[:last], name[last+1:], true
}

// startsArguments tells the "__" before an overloaded method's argument types
// from a separator that is followed by an escape.
func startsArguments(s string) bool {
	return strings.HasPrefix(s, "__") && !strings.HasPrefix(s, "__0") && !strings.HasPrefix(s, "__1")
}
