package apijar

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// choose returns the classes of api.jar: the visible ones, and what a compiler needs to make sense of them.
func (j *job) choose(ctx context.Context) ([]*class, error) {
	var round []*class
	for _, c := range j.classes {
		if j.noInternal && c.isForItsModule() {
			continue
		}
		// The compiler finds a part through the module file, even if a shrinker has taken its facade.
		if c.hiddenBy == nil && (c.visible() || c.whole && !c.local || c.isPackageInfo() || c.is(kotlinmeta.Part)) {
			c.included, round = true, append(round, c)
		}
	}
	for len(round) > 0 {
		needs := make([][]*class, len(round))
		err := parallel.For(ctx, len(round), func(i int) error {
			n := dependencyFinder{job: j, class: round[i]}
			err := n.find()
			needs[i] = n.needs
			return round[i].blame(err)
		})
		if err != nil {
			return nil, err
		}
		round = nil
		for _, c := range slices.Concat(needs...) {
			if !c.included {
				c.included, round = true, append(round, c)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(j.classes), func(c *class) bool { return !c.included }), nil
}

// dependencyFinder finds the classes that one class needs in api.jar.
type dependencyFinder struct {
	*job
	*class
	needs []*class
}

func (n *dependencyFinder) find() error {
	if n.local {
		return n.inMembers(func(*member) bool { return true })
	}
	// A compiler cannot load a class without its supertypes and outer class, hidden or not.
	if n.outer != nil {
		n.needs = append(n.needs, n.outer)
	}
	for _, name := range n.Supertypes() {
		n.noteForeign(name, "")
		if super := n.byName[name]; super != nil && !super.local {
			n.needs = append(n.needs, super)
			n.expose(exposure{hidden: super, supertype: true})
		}
	}
	n.signatureTypes(n.Attributes, n.mention(""))
	n.subclasses(n.classList(n.Attributes, "PermittedSubclasses"))
	for i := range n.members {
		if m := &n.members[i]; m.kept {
			if !m.declared {
				n.types(m, n.mention(m.name()))
			} else {
				n.types(m, n.want)
			}
		}
	}
	if n.kotlin != nil {
		n.inDeclarations()
	}
	return errors.Join(n.inAnnotations(), n.inMembers(func(m *member) bool { return m.kept && m.inline }))
}

// subclasses asks for all those of a sealed class. Without a hidden one, a
// compiler would take a switch for exhaustive that fails when it runs.
func (n *dependencyFinder) subclasses(names []string) {
	for _, name := range names {
		if c := n.byName[name]; c != nil && !c.local {
			n.needs = append(n.needs, c)
		}
	}
}

func (n *dependencyFinder) inDeclarations() {
	n.subclasses(n.kotlin.Subclasses)
	for _, d := range n.kotlin.Declarations {
		if d.Removed() {
			continue
		}
		visit := n.want
		if d.Visibility() >= kotlinmeta.Protected {
			visit = n.mention(d.Name)
		}
		for _, name := range d.Classes() {
			visit(name)
		}
	}
}

// want asks for a class unless it is hidden.
func (n *dependencyFinder) want(name string) {
	if c := n.byName[name]; c != nil && !c.included && !c.local && c.hiddenBy == nil {
		n.needs = append(n.needs, c)
	}
}

// mention returns a visitor for the classes in the signature of a member, or with "" of the class.
func (n *dependencyFinder) mention(member string) func(string) {
	return func(name string) {
		n.noteForeign(name, member)
		if c := n.byName[name]; c != nil {
			n.expose(exposure{hidden: c, member: member})
			n.want(name)
		}
	}
}

func (n *dependencyFinder) expose(e exposure) {
	switch {
	case n.hiddenBy != nil || n.internal():
	case e.hidden.hiddenBy != nil:
		n.exposes = append(n.exposes, e)
	default:
		n.wouldExpose = append(n.wouldExpose, e)
	}
}

// inAnnotations asks for the types of annotations, whose own annotations may say what is nullable or experimental.
func (n *dependencyFinder) inAnnotations() error {
	err := n.inAnnotationsOf(n.Attributes)
	for i := 0; i < len(n.members) && err == nil; i++ {
		if n.members[i].kept {
			err = n.inAnnotationsOf(n.members[i].Attributes)
		}
	}
	return err
}

func (n *dependencyFinder) inAnnotationsOf(attrs []classfile.Attribute) error {
	for _, a := range attrs {
		if !strings.Contains(n.Pool.Utf8(a.Name), "Annotation") {
			continue
		}
		err := n.WalkAttribute(a, func(site classfile.Site, _ int) {
			if site.Use == classfile.UseDescriptor {
				n.want(classfile.ClassOf(n.Pool.Utf8(site.Index)))
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// inMembers asks for the lambdas and other unnamed classes in the code of the
// chosen methods. The Kotlin compiler copies them when it inlines that code.
func (n *dependencyFinder) inMembers(chosen func(*member) bool) error {
	for i := range n.members {
		data := n.Attribute(n.members[i].Attributes, "Code")
		if data == nil || !chosen(&n.members[i]) {
			continue
		}
		body, err := classfile.ParseCode(data)
		if err == nil {
			err = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
				for _, name := range [...]string{n.Pool.ClassName(in.Constant), n.Pool.Ref(in.Constant).Owner} {
					if c := n.byName[name]; c != nil && c.local && !c.included {
						n.needs = append(n.needs, c)
					}
				}
			})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
