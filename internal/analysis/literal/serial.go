package literal

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// IsSerialAnnotation reports whether the strings of the annotation with this descriptor are names in stored or transmitted data.
func IsSerialAnnotation(descriptor string) bool {
	simple := descriptor[strings.LastIndexByte(descriptor, '/')+1:]
	return known.IsSerialAnnotation(strings.TrimSuffix(simple, ";"))
}

// describesSerialForm reports whether a call gives a type its name in data, or reads that name.
func describesSerialForm(ref classfile.Ref) bool {
	if known.IsSerialMethod(ref.Name) {
		return true
	}
	if !strings.Contains(ref.Owner, "kotlinx/serialization/") || !strings.HasPrefix(ref.Descriptor, "(Ljava/lang/String;") {
		return false
	}
	return strings.Contains(ref.Owner+ref.Name, "Serial") || strings.Contains(ref.Owner, "Descriptor")
}

// SerialNames returns the String constants of c that are names in stored or transmitted data.
// Such a name often equals a class's, but other programs and old files hold it, so it must not follow the class.
func SerialNames(c *classfile.Class) map[uint16]bool {
	declared := map[string]bool{}
	for _, a := range c.Attributes {
		// A malformed attribute is reported when the class is edited.
		_ = c.WalkAttribute(a, func(site classfile.Site, _ int) {
			if site.Use == classfile.UseAnnotationText && IsSerialAnnotation(c.Pool.Utf8(site.Context)) {
				declared[c.Pool.Utf8(site.Index)] = true
			}
		})
	}
	serial := map[uint16]bool{}
	for index, use := range Uses(c) {
		if !use.Loaded && (use.Serial || declared[c.Pool.Utf8(c.Pool.At(index).A)]) {
			serial[index] = true
		}
	}
	return serial
}
