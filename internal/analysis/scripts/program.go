package scripts

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/base/text"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// program is the classes of the libraries.
type program struct {
	hierarchy *hierarchy.Hierarchy
	// names has the classes that the config excludes too, so that a script which needs one can be told.
	names       map[string]bool
	sortedNames []string
	packages    map[string][]string
	// declarers returns the members of each name.
	declarers func() map[string][]member
}

// member is a field or a method.
type member struct {
	owner, name, descriptor string
	access                  uint16
}

const constructor = "<init>"

func (m member) isField() bool { return !classfile.IsMethodDescriptor(m.descriptor) }

// result returns the class of a field or of a method's result, or "". For an array it is that of the elements.
func (m member) result() string { return classfile.ClassOf(classfile.Result(m.descriptor)) }

func newProgram(libs []*aar.Library) *program {
	classes := code.Program(libs...)
	p := &program{hierarchy: hierarchy.Of(classes), names: map[string]bool{}, packages: map[string][]string{}}
	for _, lib := range libs {
		for _, e := range lib.Inventory {
			if code.IsClass(e) && !strings.HasPrefix(e.Name, "META-INF/") {
				p.names[strings.TrimSuffix(e.Name, ".class")] = true
			}
		}
	}
	p.sortedNames = slices.Sorted(maps.Keys(p.names))
	for _, name := range p.sortedNames {
		p.packages[code.PackageOf(name)] = append(p.packages[code.PackageOf(name)], name)
	}
	p.declarers = sync.OnceValue(func() map[string][]member {
		byName := map[string][]member{}
		for _, c := range classes {
			for m := range declaredBy(c.Class) {
				byName[m.name] = append(byName[m.name], m)
			}
		}
		return byName
	})
	return p
}

func (p *program) defines(class string) bool { return p.names[class] }

// declaredBy yields the fields and methods of a class, which may be nil.
func declaredBy(c *classfile.Class) iter.Seq[member] {
	return func(yield func(member) bool) {
		if c == nil {
			return
		}
		for _, m := range slices.Concat(c.Fields, c.Methods) {
			if !yield(member{c.Name(), c.Pool.Utf8(m.Name), c.Pool.Utf8(m.Descriptor), m.Access}) {
				return
			}
		}
	}
}

// membersOf yields what a class declares and inherits, as far as the libraries have it.
func (p *program) membersOf(class string) iter.Seq[member] {
	return func(yield func(member) bool) {
		for name, c := range p.hierarchy.Ancestors(class) {
			for m := range declaredBy(c) {
				if (name == class || m.name != constructor) && m.name != "<clinit>" && !yield(m) {
					return
				}
			}
		}
	}
}

// classNamed returns the class that a name stands for, or "". It may have dots or slashes, and a dot or $ before a nested class.
func (p *program) classNamed(name string) string {
	const longest = 1000
	name = code.Slashed(name)
	for !p.defines(name) {
		last := strings.LastIndexByte(name, '/')
		if last < 0 || len(name) > longest {
			return ""
		}
		name = name[:last] + "$" + name[last+1:]
	}
	return name
}

var (
	qualifiedName = text.Regexp(`[\pL_][\pL\w$]*(?:[./][\pL_][\pL\w$]*)+`)
	// likeClass matches a name that follows Java's conventions for a class, and not those for a constant.
	likeClass = text.Regexp(`^[a-z]\w*(?:[./][a-z_]\w*)+[./][A-Z][A-Za-z0-9]*[a-z][A-Za-z0-9]*(?:\$\w+)*$`)
)

// classesWithin returns the classes whose names stand anywhere in a text.
func (p *program) classesWithin(content string) []string {
	if !strings.ContainsAny(content, "./") {
		return nil
	}
	var classes []string
	for _, name := range qualifiedName().FindAllString(content, -1) {
		if class := p.classNamed(name); class != "" {
			classes = append(classes, class)
		}
	}
	return classes
}

// isAlwaysThere reports whether R8 cannot take a class away: it is Android's, or Unity's own rules keep it.
func (p *program) isAlwaysThere(class string) bool {
	if code.PackageOf(class) == known.UnityPlayerSlashed {
		return true
	}
	// A library may have classes in the device's packages too.
	return !p.defines(class) && known.Outside(class) >= known.Device
}
