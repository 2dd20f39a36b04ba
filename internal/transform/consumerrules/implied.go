package consumerrules

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// keepAnnotations are the descriptors of the annotations for which every Android app's shrinker has rules.
var keepAnnotations = []string{"Landroidx/annotation/Keep;", "Landroid/support/annotation/Keep;"}

// ImpliedHolds returns the classes of libs that an app keeps by rules which need not be at hand.
// outside finds a class that no input defines.
func ImpliedHolds(libs []*aar.Library, outside func(name string) *classfile.Class) []Hold {
	var holds []Hold
	classes := code.Program(libs...)
	all := hierarchy.Of(classes).Over(outside)
	for _, c := range classes {
		hold := Hold{Hold: proguard.Hold{Classes: []string{c.Name()}}, Input: c.Entry.Place().Input, Place: c.Entry.Place()}
		switch {
		case isMarkedKeep(c.Class):
			hold.Rule = "the @Keep annotations"
		case isGeneratedSubclass(c.Class, all):
			hold.Rule = "the generated subclasses"
			hold.If = []string{c.SuperName()}
		default:
			continue
		}
		holds = append(holds, hold)
	}
	return holds
}

// isMarkedKeep reports whether c or one of its members is annotated with @Keep.
func isMarkedKeep(c *classfile.Class) bool {
	isKeep := func(text string) bool { return slices.Contains(keepAnnotations, text) }
	if !slices.ContainsFunc(c.Pool, func(k classfile.Constant) bool { return isKeep(k.Text) }) {
		return false
	}
	marked := func(attributes []classfile.Attribute) bool {
		annotations, _ := c.Annotations(attributes) // a malformed list is none to a shrinker
		return slices.ContainsFunc(annotations, func(a classfile.Annotation) bool { return isKeep(c.Pool.Utf8(a.Type)) })
	}
	return marked(c.Attributes) ||
		slices.ContainsFunc(slices.Concat(c.Fields, c.Methods), func(m classfile.Member) bool { return marked(m.Attributes) })
}

// isGeneratedSubclass reports whether c is named like Database_Impl, extends Database, and through it a class of
// an unknown library. Such a library, as Room does, finds the subclass by that name and has a rule to keep it.
func isGeneratedSubclass(c *classfile.Class, all *hierarchy.Hierarchy) bool {
	if !strings.HasPrefix(c.Name(), c.SuperName()+"_") {
		return false
	}
	for name, ancestor := range all.Ancestors(c.SuperName()) {
		if ancestor == nil && !strings.HasPrefix(name, "java/") {
			return true
		}
	}
	return false
}
