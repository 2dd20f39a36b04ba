package graph

import (
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// DescriptorClasses calls visit for each class in a field or method descriptor.
func DescriptorClasses(descriptor string, visit func(class string)) {
	classfile.MapDescriptor(descriptor, func(class string) string {
		visit(class)
		return class
	})
}

// ElementClass returns the class that a Class constant's name stands for: for an
// array that of its elements, or "" if they are primitive.
func ElementClass(name string) string {
	if !strings.HasPrefix(name, "[") {
		return name
	}
	return classfile.ClassOf(name)
}

// LiteralClass returns the class that a string would name: as a.B, a/B,
// a/B.class, La/B; or [La.B;. It returns "" for text that cannot name one.
func LiteralClass(literal string) string {
	if element := strings.TrimLeft(literal, "["); strings.HasPrefix(element, "L") && strings.HasSuffix(element, ";") {
		literal = element[1 : len(element)-1]
	} else if path, ok := strings.CutSuffix(literal, ".class"); ok {
		literal = strings.TrimPrefix(path, "/")
	}
	for i := range len(literal) {
		if c := literal[i]; c <= ' ' || c == ';' || c == '[' || c == '(' || c == ':' {
			return ""
		}
	}
	return code.Slashed(literal)
}

// Names calls visit for every class that c could name in any way, with repeats.
// It gives more than References and is faster, but does not say where.
func Names(c *classfile.Class, visit func(class string)) error {
	facts := c.ReadFacts()
	for _, n := range facts.Names {
		visit(facts.Text(c.Pool, n))
	}
	Spelled(c.Pool, facts, visit)
	return facts.Err
}

// Spelled calls visit for every class that a string of a class's code or annotations would name, with repeats.
func Spelled(pool classfile.Pool, facts *classfile.Facts, visit func(class string)) {
	for _, texts := range [...][]uint16{facts.Literals, facts.Notes} {
		for _, i := range texts {
			if class := LiteralClass(pool.Utf8(i)); class != "" {
				visit(class)
			}
		}
	}
}

// OriginalName returns the internal name that a class has in its input.
func OriginalName(e *aar.Entry) string { return EntryClass(e.OriginalName()) }

// EntryClass returns the internal name of the class that a JAR's entry holds.
func EntryClass(entry string) string {
	_, name := code.SplitVersion(entry)
	return strings.TrimSuffix(name, ".class")
}
