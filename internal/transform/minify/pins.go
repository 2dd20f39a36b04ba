package minify

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/access"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// The rules in this file keep R8 from faults that it makes when it writes class files.

// keepProtectedAccess leaves a subclass in the package of its superclass where it needs both. R8 takes being
// a subclass for enough, as Android does; the JVM's verifier does not.
func (j *Job) keepProtectedAccess() {
	for _, c := range j.classes {
		for _, need := range access.OnOtherObjects(j.hierarchy, c.Class) {
			j.together = append(j.together, need)
			j.add(keepTogether(need))
		}
	}
}

func keepTogether(need access.Need) string {
	return "-keepnames class " + proguard.ClassSpec(need.From) + "," + proguard.ClassSpec(need.To)
}

// keepForKotlin keeps Kotlin's metadata, and the classes that an inline function names for as long as the function
// stays. R8 copies the code of one that a rule keeps as it is, with the old names.
func (j *Job) keepForKotlin() {
	// R8 takes the annotation off every class if the library defines it and no rule keeps it.
	if j.byName["kotlin/Metadata"] != nil {
		j.add("-keep class kotlin.Metadata { *; }")
	}
	for _, c := range j.classes {
		for member, classes := range j.namedByInlineCode(c) {
			j.add("-if class " + proguard.ClassSpec(c.Name()) + " { " + member + " } -keep class " +
				strings.Join(slices.Sorted(maps.Keys(classes)), ","))
		}
		// Callers get a copy of a class that lies in an inline function, so R8 treats all its code in that way.
		if j.liesInInlineFunction(c) {
			j.add("-if class " + proguard.ClassSpec(c.Name()) + " -keep class " + strings.Join(j.namedBy(c), ","))
		}
	}
}

// inlineMethods returns the names of the methods of c that are inline functions.
func inlineMethods(c *code.Class) map[string]bool {
	metadata, _ := kotlinmeta.Read(c.Class) // R8 too takes a class with malformed metadata for Java's
	if metadata == nil {
		return nil
	}
	isInline := map[string]bool{}
	for _, d := range metadata.Declarations {
		if d.Inline() {
			isInline[d.Method.Name] = true
			isInline[d.Setter.Name] = true
		}
	}
	delete(isInline, "")
	return isInline
}

func (j *Job) liesInInlineFunction(c *code.Class) bool {
	enclosing := classfile.Reader{Data: c.Attribute(c.Attributes, "EnclosingMethod")}
	if enclosing.Data == nil {
		return false
	}
	outer := j.byName[c.Pool.ClassName(enclosing.U2())]
	method, _ := c.Pool.NameAndType(enclosing.U2())
	return outer != nil && inlineMethods(outer)[method]
}

// namedBy returns c and the classes of the library that it names, spelled as in rules.
func (j *Job) namedBy(c *code.Class) []string {
	named := map[string]bool{proguard.ClassSpec(c.Name()): true}
	_ = graph.References(c.Class, func(ref graph.Reference) { // R8 reports a malformed class
		if class := graph.ElementClass(ref.To.Owner); isLinked(ref.Kind) && j.byName[class] != nil {
			named[proguard.ClassSpec(class)] = true
		}
	})
	return slices.Sorted(maps.Keys(named))
}

// namedByInlineCode returns the classes of the library that each inline function of c names, all spelled as in rules.
func (j *Job) namedByInlineCode(c *code.Class) map[string]map[string]bool {
	isInline := inlineMethods(c)
	if len(isInline) == 0 {
		return nil
	}
	named := map[string]map[string]bool{}
	_ = graph.References(c.Class, func(ref graph.Reference) { // R8 reports a malformed class
		function, _ := kotlinmeta.SplitHelper(ref.From.Name)
		class := graph.ElementClass(ref.To.Owner)
		if (!isInline[ref.From.Name] && !isInline[function]) || !isLinked(ref.Kind) || j.byName[class] == nil {
			return
		}
		member := proguard.MemberSpec(ref.From.Name, ref.From.Descriptor)
		if named[member] == nil {
			named[member] = map[string]bool{}
		}
		named[member][proguard.ClassSpec(class)] = true
	})
	return named
}

// isLinked reports whether the JVM may have to load the class that a reference of this kind names.
func isLinked(kind graph.Kind) bool {
	linked := []graph.Kind{graph.Supertype, graph.Instruction, graph.Field, graph.Method, graph.Descriptor}
	return slices.Contains(linked, kind)
}
