package minify

import (
	"maps"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
)

// keepAnnotated keeps what has an annotation that is read at run time. The reader finds such a member among all
// those of its class, and often takes a name from it, as that of an option, a column or a table.
func (j *Job) keepAnnotated() {
	for _, annotation := range j.annotationsRead() {
		mark := "@" + proguard.ClassSpec(annotation)
		j.add("-keepclassmembers class * { " + mark + " <fields>; " + mark + " <methods>; " + mark + " <init>(...); }")
		j.add("-keepnames " + mark + " class *")
	}
}

// annotationsRead returns the annotations in use that code asks for or tests for, and those of the known libraries
// for data formats, which may be outside.
func (j *Job) annotationsRead() []string {
	inUse := j.annotationsInUse()
	read := map[string]bool{}
	for annotation := range inUse {
		if known.IsSerialAnnotation(annotation[strings.LastIndexByte(annotation, '/')+1:]) {
			read[annotation] = true
		}
	}
	for _, c := range j.classes {
		_ = graph.References(c.Class, func(ref graph.Reference) { // R8 reports a malformed class
			if ref.Kind == graph.Instruction && inUse[ref.To.Owner] {
				read[ref.To.Owner] = true
			}
		})
	}
	// Deprecated and Kotlin's Metadata are read too, but only of what was found in another way.
	return slices.DeleteFunc(slices.Collect(maps.Keys(read)), func(annotation string) bool {
		if c := j.byName[annotation]; c != nil {
			annotation = graph.OriginalName(c.Entry)
		}
		provider := known.Outside(annotation)
		return provider == known.DeviceOnly || provider == known.App
	})
}

// annotationsInUse returns the annotations that a class or a member has at run time.
func (j *Job) annotationsInUse() map[string]bool {
	inUse := map[string]bool{}
	note := func(c *code.Class, attributes []classfile.Attribute) {
		// R8 reports a malformed list.
		annotations, _ := classfile.ParseAnnotations(c.Attribute(attributes, classfile.VisibleAnnotations))
		for _, a := range annotations {
			inUse[classfile.ClassOf(c.Pool.Utf8(a.Type))] = true
		}
	}
	for _, c := range j.classes {
		note(c, c.Attributes)
		for _, m := range slices.Concat(c.Fields, c.Methods) {
			note(c, m.Attributes)
		}
	}
	return inUse
}
