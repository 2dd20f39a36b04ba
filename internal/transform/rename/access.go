package rename

import (
	"fmt"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// checkAccess warns where classes of one package part ways although one needs package-private access to another.
func (m *nameMap) checkAccess() {
	split := m.splitPackages()
	if len(split) == 0 {
		return
	}
	a := access{nameMap: m, byName: map[string]*code.Class{}, members: map[*code.Class]map[[2]string]uint16{}}
	classes := code.Program(m.Libraries...)
	for _, c := range classes {
		a.byName[c.Name()] = c
	}
	broken := map[string][]string{}
	for _, c := range classes {
		if pkg := code.PackageOf(c.Name()); split[pkg] {
			for _, need := range a.needs(c) {
				broken[pkg] = append(broken[pkg], c.Name()+" "+need)
			}
		}
	}
	for pkg, uses := range broken {
		m.sink.Add(diag.Diagnostic{
			Severity: diag.Warning, Code: diag.SplitPackage, Details: examples(uses),
			Message: fmt.Sprintf("the rules split the package %s, so package-private access between its classes will fail at run time", text.Quote(code.Dotted(pkg))),
			Fix:     "Move all of it, or none, with this as the first rule:\nrule " + code.Dotted(strings.TrimPrefix(pkg+"/*", "/")) + " @0",
		})
	}
}

func (m *nameMap) splitPackages() map[string]bool {
	home, split := map[string]string{}, map[string]bool{}
	for from, to := range m.classes {
		pkg := code.PackageOf(from)
		if other, seen := home[pkg]; !seen {
			home[pkg] = code.PackageOf(to)
		} else if other != code.PackageOf(to) {
			split[pkg] = true
		}
	}
	return split
}

type access struct {
	*nameMap
	byName  map[string]*code.Class
	members map[*code.Class]map[[2]string]uint16
}

// parts reports whether two classes shared a package and no longer will.
func (a access) parts(x, y *code.Class) bool {
	return code.PackageOf(x.Name()) == code.PackageOf(y.Name()) && code.PackageOf(a.class(x.Name())) != code.PackageOf(a.class(y.Name()))
}

// needs lists what c uses or overrides that will be out of its reach.
func (a access) needs(c *code.Class) []string {
	var needs []string
	hidden := func(name string) {
		if other := a.byName[name]; other != nil && other.Access&classfile.AccPublic == 0 && a.parts(c, other) {
			needs = append(needs, "uses "+name)
		}
	}
	hidden(c.SuperName())
	for _, i := range c.Interfaces {
		hidden(c.Pool.ClassName(i))
	}
	for _, method := range c.Methods {
		name := c.Pool.Utf8(method.Name)
		owner, flags := a.resolve(classfile.Ref{Owner: c.SuperName(), Name: name, Descriptor: c.Pool.Utf8(method.Descriptor)})
		const notOverridden = classfile.AccPublic | classfile.AccProtected | classfile.AccPrivate | classfile.AccStatic
		if owner != nil && !strings.HasPrefix(name, "<") && flags&notOverridden == 0 && a.parts(c, owner) {
			needs = append(needs, "overrides "+owner.Name()+"/"+name)
		}
		body, _ := classfile.ParseCode(c.Attribute(method.Attributes, "Code")) // an abstract method has none
		_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
			ref := c.Pool.Ref(in.Constant)
			hidden(ref.Owner + c.Pool.ClassName(in.Constant))
			owner, flags := a.resolve(ref)
			if owner != nil && flags&classfile.AccPublic == 0 && a.parts(c, owner) && (flags&classfile.AccProtected == 0 || !a.extends(c, owner)) {
				needs = append(needs, "uses "+owner.Name()+"/"+ref.Name)
			}
		})
	}
	return needs
}

// maxAncestors ends the search in a class that is its own ancestor.
const maxAncestors = 256

// resolve finds the class that declares a member, and the member's flags.
func (a access) resolve(ref classfile.Ref) (*code.Class, uint16) {
	for c, n := a.byName[ref.Owner], 0; c != nil && n < maxAncestors; c, n = a.byName[c.SuperName()], n+1 {
		if a.members[c] == nil {
			a.members[c] = map[[2]string]uint16{}
			for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
				for _, member := range members {
					a.members[c][[2]string{c.Pool.Utf8(member.Name), c.Pool.Utf8(member.Descriptor)}] = member.Access
				}
			}
		}
		if flags, ok := a.members[c][[2]string{ref.Name, ref.Descriptor}]; ok {
			return c, flags
		}
	}
	return nil, 0
}

func (a access) extends(c, ancestor *code.Class) bool {
	for n := 0; c != nil && c != ancestor && n < maxAncestors; n++ {
		c = a.byName[c.SuperName()]
	}
	return c == ancestor
}
