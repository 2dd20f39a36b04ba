package consumerrules

import (
	"slices"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// KeptByAnnotation returns the classes of libs that an app keeps for a @Keep, whether or not those rules are at hand.
func KeptByAnnotation(libs []*aar.Library) []Kept {
	var descriptors []string
	for _, annotation := range known.KeepAnnotations() {
		descriptors = append(descriptors, "L"+code.Slashed(annotation)+";")
	}
	var kept []Kept
	for _, c := range code.Program(libs...) {
		if isMarkedKeep(c.Class, descriptors) {
			at := c.Entry.Place()
			kept = append(kept, Kept{
				Kept: proguard.Kept{Classes: []string{c.Name()}},
				Rule: "the @Keep annotations", Input: at.Input, Place: at,
			})
		}
	}
	return kept
}

// isMarkedKeep reports whether c or one of its members has a @Keep, which is any annotation of descriptors.
func isMarkedKeep(c *classfile.Class, descriptors []string) bool {
	isKeep := func(text string) bool { return slices.Contains(descriptors, text) }
	if !slices.ContainsFunc(c.Pool, func(k classfile.Constant) bool { return isKeep(k.Text) }) {
		return false
	}
	marked := func(attributes []classfile.Attribute) bool {
		annotations, _ := c.Annotations(attributes) // a malformed list is none to a shrinker
		return slices.ContainsFunc(annotations, func(a classfile.Annotation) bool {
			return isKeep(c.Pool.Utf8(a.Type))
		})
	}
	isMarked := func(m classfile.Member) bool { return marked(m.Attributes) }
	return marked(c.Attributes) || slices.ContainsFunc(slices.Concat(c.Fields, c.Methods), isMarked)
}
