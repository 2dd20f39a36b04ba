package classfile

import "strings"

// The functions of this file take descriptors apart. A malformed one gives malformed parts, and no error.

// IsMethodDescriptor reports whether descriptor is a method's and not a field's.
func IsMethodDescriptor(descriptor string) bool { return strings.HasPrefix(descriptor, "(") }

// CutType splits a descriptor after its first type. Parentheses before that type are passed over.
func CutType(descriptor string) (first, rest string) {
	start := 0
	for start < len(descriptor) && (descriptor[start] == '(' || descriptor[start] == ')') {
		start++
	}
	end := start
	for end < len(descriptor) && descriptor[end] == '[' {
		end++
	}
	if end < len(descriptor) && descriptor[end] == 'L' {
		end += max(0, strings.IndexByte(descriptor[end:], ';'))
	}
	end = min(end+1, len(descriptor))
	return descriptor[start:end], descriptor[end:]
}

// Parameters returns the descriptors of a method's parameters. A field has none.
func Parameters(descriptor string) []string { return appendParameters(nil, descriptor) }

func appendParameters(types []string, descriptor string) []string {
	rest, isMethod := strings.CutPrefix(descriptor, "(")
	for isMethod && rest != "" && rest[0] != ')' {
		var parameter string
		parameter, rest = CutType(rest)
		types = append(types, parameter)
	}
	return types
}

// Result returns the descriptor of a method's result, or of a field's type.
func Result(descriptor string) string { return descriptor[strings.LastIndexByte(descriptor, ')')+1:] }

// ClassOf returns the class that a type's descriptor names, itself or as an array's element, or "" for a primitive.
func ClassOf(descriptor string) string {
	element, isClass := strings.CutPrefix(strings.TrimLeft(descriptor, "["), "L")
	if !isClass {
		return ""
	}
	return strings.TrimSuffix(element, ";")
}

var primitives = map[string]string{
	"Z": "boolean", "B": "byte", "C": "char", "S": "short", "I": "int", "J": "long", "F": "float", "D": "double", "V": "void",
}

// TypeName spells a type's descriptor as in int[] or java/util/Map$Entry.
func TypeName(descriptor string) string {
	element := strings.TrimLeft(descriptor, "[")
	name := ClassOf(element)
	if name == "" {
		name = primitives[element]
	}
	return name + strings.Repeat("[]", len(descriptor)-len(element))
}
