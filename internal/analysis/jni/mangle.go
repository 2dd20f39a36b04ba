package jni

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

const symbolPrefix = "Java_"

// Mangle spells an internal class name as a Java_ symbol does, by the rules of
// "Resolving Native Method Names" in the JNI specification.
func Mangle(class string) string {
	var b strings.Builder
	for _, c := range classfile.Chars(classfile.FromUTF8(class)) {
		switch {
		case c == '/':
			b.WriteByte('_')
		case c == '_':
			b.WriteString("_1")
		case c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9':
			b.WriteByte(byte(c))
		default:
			fmt.Fprintf(&b, "_0%04x", c)
		}
	}
	return b.String()
}

// demangle returns the class and method that a Java_ symbol implements. The symbol
// of an overloaded method also has its parameter types, written as in a descriptor.
func demangle(symbol string) (class, method, parameters string, ok bool) {
	rest, ok := strings.CutPrefix(symbol, symbolPrefix)
	if !ok {
		return "", "", "", false
	}
	end := 0
	for end < len(rest) && !startsArguments(rest[end:]) {
		end++
	}
	name, ok := unescape(rest[:end])
	last := strings.LastIndexByte(name, '/')
	if !ok || last <= 0 || last == len(name)-1 {
		return "", "", "", false
	}
	parameters, _ = unescape(strings.TrimPrefix(rest[end:], "__"))
	return name[:last], name[last+1:], parameters, true
}

func unescape(rest string) (string, bool) {
	var chars []uint16
	for rest != "" {
		c, length := uint16(rest[0]), 1
		switch {
		case c != '_':
		case strings.HasPrefix(rest, "_0"):
			length = min(6, len(rest))
			unit, err := strconv.ParseUint(rest[2:length], 16, 16)
			if err != nil || length < 6 {
				return "", false
			}
			c = uint16(unit)
		case len(rest) > 1 && rest[1] >= '1' && rest[1] <= '3':
			c = uint16("_;["[rest[1]-'1'])
			length = 2
		default:
			c = '/'
		}
		chars = append(chars, c)
		rest = rest[length:]
	}
	return classfile.ToUTF8(classfile.FromChars(chars)), true
}

// startsArguments tells the "__" before an overloaded method's argument types
// from a separator that is followed by an escape.
func startsArguments(s string) bool {
	return strings.HasPrefix(s, "__") && !strings.HasPrefix(s, "__0") && !strings.HasPrefix(s, "__1")
}
