package linkcheck

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Absence is a reference to a class that nothing supplies. An app's R8 stops at one, unless a -dontwarn rule covers it.
type Absence struct {
	// Class is what is missing, From the class that refers to it, and Input where that came from.
	Class, From, Input string
	// Expected means that the run has removed or moved the class, or knows that the code can do without it.
	Expected bool
}

// Absences returns the references to classes that nothing supplies, sorted by those classes. Without a classpath or
// Optional, most such classes are simply in other libraries. It then gives only those that are expected to be
// missing, and those beneath a package of the program, where the add-ons of a library lie.
func (c Check) Absences(ctx context.Context) ([]Absence, error) {
	classes := code.Program(c.Program...)
	k := newChecker(c, classes)
	absent, ways, err := code.Select(ctx, classes, k.isAbsent)
	if err != nil {
		return nil, err
	}
	found := make([][]absentReference, len(classes))
	err = parallel.For(ctx, len(classes), func(i int) error {
		if ways[i] != 0 {
			found[i] = absentReferences(classes[i], ways[i], absent)
		}
		return nil
	})
	var absences []Absence
	for i, references := range found {
		for _, r := range references {
			a := Absence{Class: r.class, From: classes[i].Name(), Input: classes[i].Entry.Place().Input}
			// The runtime skips an annotation that is missing, but R8 does not.
			isSkipped := r.inAnnotation && k.Classpath != nil
			a.Expected = k.isExpected(a.Class) || isSkipped || k.whyOptional(a.Class, a.From, a.Input) != ""
			absences = append(absences, a)
		}
	}
	slices.SortStableFunc(absences, func(a, b Absence) int { return cmp.Compare(a.Class, b.Class) })
	return absences, err
}

type absentReference struct {
	class        string
	inAnnotation bool
}

// absentReferences returns the references of c to the absent classes, which it names in the given ways.
func absentReferences(c *code.Class, ways classfile.Ways, absent map[string]bool) (found []absentReference) {
	walk := graph.References
	if ways == classfile.InAttribute { // as for the annotations that most Kotlin classes have
		walk = graph.Declarations
	}
	_ = walk(c.Class, func(ref graph.Reference) { // Run reports a malformed class
		r := absentReference{graph.ElementClass(ref.To.Owner), ref.Kind == graph.Annotation}
		if ref.Kind == graph.AnnotationValue {
			r.inAnnotation = absent[ref.In]
		}
		passedOver := ref.Kind == graph.Literal || ref.Kind == graph.Debug || ref.Kind == graph.Listing
		if !passedOver && absent[r.class] && !slices.Contains(found, r) {
			found = append(found, r)
		}
	})
	return found
}

func (k *checker) isAbsent(class string) bool {
	switch {
	case class == "", k.program[class] != nil, isGenerated(class), isSupplied(class):
		return false
	case k.Supplied != nil && k.Supplied(class):
		return false
	case k.Classpath != nil:
		isUnchecked := k.assumed(class) || hasAnyPrefix(class, k.Unknown...)
		return !isUnchecked || k.isExpected(class)
	case k.isExpected(class):
		return true
	case k.Optional != nil:
		return !isCoreLibrary(class)
	}
	return known.Outside(class) == known.Nobody && k.isBeneathProgram(class)
}

// isExpected reports whether a class is missing because of the config, or with its leave.
func (k *checker) isExpected(class string) bool {
	if k.removed[class] != nil || k.formerName(class) != "" {
		return true
	}
	// A pattern as wide as java.** cannot mean that the platform, which is not at hand, has none of its classes.
	isPlatform := known.Outside(class) == known.DeviceOnly && !k.isOutside(object)
	outermost, _, _ := strings.Cut(class, "$")
	return (k.allowed(class) || k.allowed(outermost)) && (!isPlatform || !k.allowed(object))
}

// isBeneathProgram reports whether the program has a class in the package of class, or in one above it.
func (k *checker) isBeneathProgram(class string) bool {
	for pkg := code.PackageOf(class); pkg != ""; pkg = code.PackageOf(pkg) {
		if k.packages()[pkg] {
			return true
		}
	}
	return false
}

// formerName returns the name that the inputs have for a class whose references have moved, or "".
func (k *checker) formerName(class string) string {
	if k.FormerName == nil {
		return ""
	}
	return k.FormerName(class)
}

// whyOptional returns why a class of an input can do without a missing class, or "".
func (k *checker) whyOptional(class, from, input string) string {
	if k.Optional == nil {
		return ""
	}
	// Where the class's package is there and the class is not, some library has the wrong version.
	pkg := code.PackageOf(class)
	hasPackage := k.packages()[pkg] || (k.Classpath != nil && k.Classpath.HasPackage(pkg))
	return k.Optional(Missing{Class: class, From: from, Input: input, HasPackage: hasPackage})
}

// Missing is a class that nothing defines, and a class of an input that refers to it.
type Missing struct {
	Class, From, Input string
	// HasPackage means that other classes of its package are there.
	HasPackage bool
}
