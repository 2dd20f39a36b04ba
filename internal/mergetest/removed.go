package mergetest

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/tool/jvm"
)

const noClassDefFound = "java.lang.NoClassDefFoundError"

// linkErrors are what the JVM throws when code meets a class that is not as it was compiled against.
var linkErrors = []string{
	noClassDefFound, "java.lang.NoSuchMethodError", "java.lang.NoSuchFieldError", "java.lang.IllegalAccessError",
	"java.lang.IncompatibleClassChangeError", "java.lang.AbstractMethodError", "java.lang.InstantiationError", "java.lang.VerifyError",
}

// needsWhatIsRemoved reports whether a test failed because its own code uses what the config has had removed.
// If the result's code misses something, that is a break, whoever asked for the removal.
func (b *build) needsWhatIsRemoved(outcome jvm.Outcome) bool {
	return slices.ContainsFunc(outcome.Exceptions(), func(e jvm.Exception) bool {
		class, message, _ := strings.Cut(e.Header, ": ")
		switch {
		case !slices.Contains(linkErrors, class), b.isThrownInResult(e):
			return false
		case class == noClassDefFound:
			name := code.Slashed(strings.TrimSuffix(strings.TrimPrefix(strings.TrimLeft(message, "["), "L"), ";"))
			return b.onlyTestsMiss(name) || b.onlyTestsMiss(message)
		case class == "java.lang.VerifyError" && b.isLocatedInResult(message):
			return false
		}
		// R8 may change all but the API.
		return b.Mapping != nil && !b.isAPIMethod(message)
	})
}

// onlyTestsMiss reports whether a class is removed, and it is the tests that need it. The stack cannot tell: what the JVM
// misses while it loads or verifies a class of the result, it throws in the code that first uses that class.
func (b *build) onlyTestsMiss(class string) bool {
	if !b.isRemoved(class) {
		return false
	}
	for _, c := range b.shipped {
		if slices.Contains(c.Supertypes(), class) {
			return false
		}
	}
	named := false
	for _, c := range code.Program(codeOf(slices.Concat(b.tests, b.helpers))...) { // they have their new names by now
		_ = graph.Names(c.Class, func(name string) { named = named || name == class }) // the JVM reports a malformed class
		if named {
			break
		}
	}
	return named
}

// location matches the class that the message of a VerifyError is about.
var location = text.Regexp(`Location:\s+([^.\s]+)\.`)

func (b *build) isLocatedInResult(message string) bool {
	match := location().FindStringSubmatch(message)
	return match != nil && b.shipped[match[1]] != nil
}

// isThrownInResult reports whether the innermost code that is not Java's own is the result's.
func (b *build) isThrownInResult(e jvm.Exception) bool {
	for _, frame := range e.Frames {
		if !isJavaOrJUnit(frame) {
			return b.shipped[classOf(frame)] != nil
		}
	}
	return false
}

// isJavaOrJUnit reports whether a frame is Java's own or JUnit's, and so says nothing of where a fault lies.
func isJavaOrJUnit(frame string) bool {
	return slices.ContainsFunc([]string{"java.", "jdk.", "sun.", "org.junit."}, func(pkg string) bool { return strings.HasPrefix(frame, pkg) })
}

// classOf returns the internal name of the class in a frame such as a.B.method(B.java:1).
func classOf(frame string) string {
	method, _, _ := strings.Cut(frame, "(")
	return code.Slashed(method[:max(0, strings.LastIndexByte(method, '.'))])
}

// isRemoved reports whether an input has a class with that new name, and the result does not.
func (b *build) isRemoved(class string) bool {
	return b.renamed[class] != nil && b.shipped[class] == nil
}

// missingMethod matches the class and the name in the message of a NoSuchMethodError.
var missingMethod = text.Regexp(`([\w.$]+)\.([\w$<>-]+)\(`)

// isAPIMethod reports whether a message is about a method that callers of the SDK can use.
func (b *build) isAPIMethod(message string) bool {
	match := missingMethod().FindStringSubmatch(message)
	if match == nil {
		return false
	}
	c := b.renamed[code.Slashed(match[1])]
	// What an api.jar hides is no API, however public.
	if c == nil || c.Access&classfile.AccPublic == 0 || c.Entry.Input.Role == aar.Dependency || b.Output.File("api.jar") != nil {
		return false
	}
	isNamed := func(m classfile.Member) bool { return c.Pool.Utf8(m.Name) == match[2] }
	isHidden := func(m classfile.Member) bool { return isNamed(m) && m.Access&classfile.AccPublic == 0 }
	return slices.ContainsFunc(c.Methods, isNamed) && !slices.ContainsFunc(c.Methods, isHidden)
}
