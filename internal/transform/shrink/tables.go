package shrink

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// tidyTables takes the gone classes out of c's lists of nested and permitted classes.
// Reflection fails on a stale entry, and D8 refuses a nest with a member missing.
func tidyTables(c *code.Class, gone map[string]bool) {
	isGone := func(class string) bool { return gone[class] }
	all := c.InnerClasses()
	left := slices.DeleteFunc(all, func(in classfile.InnerClass) bool { return isGone(c.Pool.ClassName(in.Inner)) })
	edited := len(left) < len(all)
	if edited {
		c.SetInnerClasses(left)
	}
	for _, table := range [...]string{"NestMembers", "PermittedSubclasses"} {
		edited = c.PruneClasses(table, isGone) || edited
	}
	if !edited {
		return
	}
	c.Edited()
	// The names go too, or tools that read only the constant pool would take them for references.
	if compact := c.Clone(); compact.Compact() == nil {
		*c.Class = *compact
	}
}
