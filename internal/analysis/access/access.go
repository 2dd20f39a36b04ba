// Package access finds which classes must share a package, because one uses what the other does not make public.
package access

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Need says that the class From works only while it is in the package of the class To.
type Need struct {
	From, To string
	// Member is the field or method that From uses or overrides. It is empty if From uses the class itself.
	Member   string
	Override bool
}

// String gives the need in words.
func (n Need) String() string {
	verb := " uses "
	if n.Override {
		verb = " overrides "
	}
	return code.Dotted(n.From + verb + strings.TrimSuffix(n.To+"/"+n.Member, "/"))
}

// Needs lists, without repeats, what c uses or overrides that only its own package can reach.
func Needs(h *hierarchy.Hierarchy, c *classfile.Class) []Need { return restricted(h, c, true) }

// Denied lists what c uses of other packages although only those can reach it.
func Denied(h *hierarchy.Hierarchy, c *classfile.Class) []Need {
	// A method that cannot override another is simply a new one.
	return slices.DeleteFunc(restricted(h, c, false), func(n Need) bool { return n.Override })
}

// restricted lists what c uses or overrides that is not for all packages, in its own package or else in the others.
func restricted(h *hierarchy.Hierarchy, c *classfile.Class, inOwnPackage bool) []Need {
	name := c.Name()
	counts := func(class string) bool { return (code.PackageOf(class) == code.PackageOf(name)) == inOwnPackage }
	var needs []Need
	seen := map[Need]bool{}
	add := func(n Need) {
		n.From = name
		if !seen[n] && n.To != name && counts(n.To) {
			seen[n] = true
			needs = append(needs, n)
		}
	}
	useClass := func(used string) {
		if !counts(used) {
			return
		}
		if other := h.Class(used); other != nil && other.Access&classfile.AccPublic == 0 {
			add(Need{To: used})
		}
	}
	// A malformed class is reported by the stage that rewrites it.
	_ = graph.References(c, func(ref graph.Reference) {
		switch ref.Kind {
		case graph.Supertype, graph.Instruction:
			useClass(ref.To.Owner)
		case graph.Field, graph.Method:
			useClass(graph.ElementClass(ref.To.Owner))
			if member, ok := h.Resolve(ref.To); ok && !reaches(h, name, member) {
				add(Need{To: member.Owner.Name(), Member: ref.To.Name})
			}
		}
	})
	// The JVM checks access to each type of a call site, such as a lambda's interface.
	for _, k := range c.Pool {
		if k.Tag == classfile.TagInvokeDynamic {
			_, descriptor := c.Pool.NameAndType(k.B)
			graph.DescriptorClasses(descriptor, useClass)
		}
	}
	for _, method := range c.Methods {
		const notPackageMethod = classfile.AccPublic | classfile.AccProtected | classfile.AccPrivate | classfile.AccStatic
		inherited := classfile.Ref{Owner: c.SuperName(), Name: c.Pool.Utf8(method.Name), Descriptor: c.Pool.Utf8(method.Descriptor)}
		member, ok := h.Resolve(inherited)
		if ok && member.Access&notPackageMethod == 0 && !strings.HasPrefix(inherited.Name, "<") {
			add(Need{To: member.Owner.Name(), Member: inherited.Name, Override: true})
		}
	}
	return needs
}

// reaches reports whether a class could use a member from any package.
func reaches(h *hierarchy.Hierarchy, class string, member hierarchy.Member) bool {
	return member.Access&classfile.AccPublic != 0 || member.Access&classfile.AccProtected != 0 && h.IsSubtype(class, member.Owner.Name())
}
