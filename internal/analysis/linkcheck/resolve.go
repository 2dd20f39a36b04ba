package linkcheck

import (
	"slices"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// definition is a removed class, which is parsed on first use.
type definition struct {
	entry *aar.Entry

	once  sync.Once
	class *classfile.Class
}

// load returns nil for a class that is malformed, which is a good reason to have excluded it.
func (d *definition) load() *classfile.Class {
	d.once.Do(func() {
		if c, err := code.Load(d.entry); err == nil {
			d.class = c.Class
		}
	})
	return d.class
}

// Classpath is the classes that stay outside.
type Classpath interface {
	Defines(class string) bool
	// HasPackage reports whether any class lies in the package or below it.
	HasPackage(pkg string) bool
	// Class returns nil for a class that is not defined or is malformed.
	Class(name string) *classfile.Class
}

func (k *checker) isOutside(class string) bool {
	if k.Classpath == nil || !k.Classpath.Defines(class) {
		return false
	}
	// A core class that is assumed is not looked into, though it does stand in for a removed copy.
	assumed := k.AssumeCore && isCoreLibrary(class)
	return !assumed || k.removed[class] != nil
}

// isLost reports whether a class was removed, and nothing stands in for it.
func (k *checker) isLost(class string) bool {
	return k.removed[class] != nil && k.classFault(class) != nil
}

// findForLookup gives lost classes too, so that a member can be traced to the supertype that it was lost with.
func (k *checker) findForLookup(class string) *classfile.Class {
	switch {
	case k.program[class] != nil:
		return k.program[class].Class
	case k.isOutside(class):
		return k.Classpath.Class(class)
	case k.isLost(class):
		return k.removed[class].load()
	}
	return nil
}

func (k *checker) memberFault(ref classfile.Ref) *fault {
	atHand := k.program[ref.Owner] != nil || k.isOutside(ref.Owner)
	if !atHand || k.Classpath == nil && !k.membersRemoved {
		return nil
	}
	member, found := k.hierarchy.Resolve(ref)
	switch {
	case found && !k.isLost(member.Owner.Name()), k.allowed(ref.Owner):
		return nil
	case found:
		owner := member.Owner.Name()
		return &fault{target: ref, removed: k.removed[owner].entry.Dropped, lostWith: owner}
	}
	return k.explainAbsence(ref)
}

// explainAbsence says why no class at hand declares a member. It returns nil if one that is not at hand may.
func (k *checker) explainAbsence(ref classfile.Ref) *fault {
	var (
		// open means that a supertype which could declare the member is not at hand.
		open bool
		// removed is why a class on the way no longer declares the member, if one did.
		removed string
		// lacking is the fault of a supertype that a class of the classpath needs and nothing defines.
		lacking *fault
	)
	for name, c := range k.hierarchy.Ancestors(ref.Owner) {
		if c == nil {
			methods, known := coreMethods(name)
			if slices.Contains(methods, ref.Name+ref.Descriptor) {
				return nil
			}
			open = open || !known
			continue
		}
		if reason := k.removalFrom(name, ref); reason != "" {
			removed = reason
		}
		if ref.Name == "<init>" {
			break
		}
		if lacking == nil && k.program[name] == nil && k.isOutside(name) {
			lacking = k.firstFault(c.Supertypes())
		}
	}
	switch {
	case removed != "":
		return &fault{target: ref, removed: removed}
	case lacking != nil:
		return lacking
	case k.Classpath == nil || open || isSupplied(ref.Owner):
		return nil
	}
	return &fault{target: ref}
}

func (k *checker) firstFault(classes []string) *fault {
	for _, class := range classes {
		if f := k.classFault(class); f != nil {
			return f
		}
	}
	return nil
}

// removalFrom returns why class no longer declares the member, or "" if it never did. The member may be among those
// that a processor took from it, or in a removed definition that the present one stands in for.
func (k *checker) removalFrom(class string, ref classfile.Ref) string {
	same := func(gone classfile.Ref) bool { return gone.Name == ref.Name && gone.Descriptor == ref.Descriptor }
	if c := k.program[class]; c != nil && slices.ContainsFunc(c.RemovedMembers, same) {
		return "removed by a processor"
	}
	if old := k.removed[class]; old != nil && k.hierarchy.Declared(old.load(), ref.Name, ref.Descriptor) != nil {
		return old.entry.Dropped
	}
	return ""
}
