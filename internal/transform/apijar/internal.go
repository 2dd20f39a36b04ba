package apijar

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// isForItsModule reports whether Kotlin code of other modules can use nothing of c, not even through inline functions.
func (c *class) isForItsModule() bool {
	switch {
	case c.outer != nil && c.outer.isForItsModule():
		return true
	case c.is(kotlinmeta.File):
		isOffered := func(d *kotlinmeta.Declaration) bool { return !d.Removed() && d.Visibility() != kotlinmeta.Private }
		return !slices.ContainsFunc(c.kotlin.Declarations, isOffered)
	}
	return c.kotlin != nil && c.kotlin.Visibility() == kotlinmeta.Internal && !c.isPublished(c.Attributes)
}

// keepsToItsModule is isForItsModule for a declaration of c, and the members that stand for it.
func (c *class) keepsToItsModule(d *kotlinmeta.Declaration, members []*member) bool {
	// A compiler has to see an abstract member, lest it accept a subclass that lacks it.
	return d.Visibility() == kotlinmeta.Internal && !slices.ContainsFunc(members, func(m *member) bool {
		return m.Access&classfile.AccAbstract != 0 || m.published
	})
}

// isPublished reports whether the attributes of c or of a member hold @PublishedApi.
func (c *class) isPublished(attributes []classfile.Attribute) bool {
	for annotation := range c.AnnotationTypes(attributes) {
		if annotation == "Lkotlin/PublishedApi;" {
			return true
		}
	}
	return false
}
