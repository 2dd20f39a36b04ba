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
	type reference struct {
		class        string
		inAnnotation bool
	}
	found := make([][]reference, len(classes))
	err := parallel.For(ctx, (len(classes)+batchSize-1)/batchSize, func(batch int) error {
		isAbsent := remembering(k.isAbsent)
		for i := batch * batchSize; i < min((batch+1)*batchSize, len(classes)); i++ {
			if !mayName(classes[i].Class, isAbsent) {
				continue
			}
			_ = graph.References(classes[i].Class, func(ref graph.Reference) { // Run reports a malformed class
				r := reference{graph.ElementClass(ref.To.Owner), ref.Kind == graph.Annotation}
				if ref.Kind == graph.AnnotationValue {
					r.inAnnotation = isAbsent(ref.In)
				}
				passedOver := ref.Kind == graph.Literal || ref.Kind == graph.Debug || ref.Kind == graph.Listing
				if !passedOver && isAbsent(r.class) && !slices.Contains(found[i], r) {
					found[i] = append(found[i], r)
				}
			})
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

func remembering(test func(string) bool) func(string) bool {
	answers := map[string]bool{}
	return func(class string) bool {
		answer, asked := answers[class]
		if !asked {
			answer = test(class)
			answers[class] = answer
		}
		return answer
	}
}

// mayName reports whether c may name a class that is wanted. It reads only the constants.
func mayName(c *classfile.Class, wanted func(string) bool) (found bool) {
	look := func(class string) string {
		found = found || wanted(class)
		return class
	}
	for i := 0; i < len(c.Pool) && !found; i++ {
		switch k := &c.Pool[i]; {
		case k.Tag == classfile.TagClass:
			look(graph.ElementClass(c.Pool.Utf8(k.A)))
		case k.Tag == classfile.TagUtf8 && k.Text != "" && strings.IndexByte("L([<", k.Text[0]) >= 0:
			classfile.MapSignature(k.Text, look)
		}
	}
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
