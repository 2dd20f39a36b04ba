package linkcheck

import (
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// isSuspect reports whether any constant of c names a class or member that is missing. Nearly no class has one,
// and reading the pool is several times quicker than finding out where, and whether, each constant is used.
func (k *checker) isSuspect(c *code.Class) bool {
	suspect := false
	look := func(class string) string {
		suspect = suspect || k.classFault(class) != nil
		return class
	}
	for i := 0; i < len(c.Pool) && !suspect; i++ {
		switch constant := &c.Pool[i]; constant.Tag {
		case classfile.TagClass:
			classfile.MapClassName(c.Pool.Utf8(constant.A), look)
		case classfile.TagUtf8:
			if mayNameTypes(constant.Text) {
				classfile.MapSignature(constant.Text, look)
			}
		case classfile.TagString:
			suspect = len(k.removed) > 0 && k.removed[graph.LiteralClass(c.Pool.Utf8(constant.A))] != nil
		case classfile.TagFieldref, classfile.TagMethodref, classfile.TagInterfaceMethodref:
			suspect = k.memberFault(c.Pool.Ref(uint16(i))) != nil
		}
	}
	return suspect
}

// mayNameTypes reports whether text has the form of a descriptor or a signature with a class in it.
func mayNameTypes(text string) bool {
	if text == "" {
		return false
	}
	first := text[0]
	return (first == '(' || first == 'L' || first == '[' || first == '<') && strings.IndexByte(text, ';') > 0
}
