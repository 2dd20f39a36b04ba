package minify

import (
	"context"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/graph"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
	"github.com/aarmerge/aarmerge/internal/format/proguard"
	"github.com/aarmerge/aarmerge/internal/transform/apijar"
)

// keepAPI keeps all that api.jar shows. Without one, it keeps what an api.jar of the
// own classes would show, and the embedded classes that a caller gets hold of through those.
func (j *Job) keepAPI(ctx context.Context) error {
	if jar := apijar.Given(j.Library); jar != nil {
		stubs, err := apijar.Unpack(jar)
		if err != nil {
			return &aar.EntryError{Entry: jar, Err: err}
		}
		_, err = j.keepStubs(ctx, stubs)
		return err
	}
	own := &aar.Library{}
	for _, c := range j.classes {
		if j.IsOwn(c) {
			own.Add(c.Entry)
		}
	}
	stubs, err := apijar.Build(ctx, own, nil, apijar.Options{Filter: &apijar.Filter{}, NoInternal: true}, &diag.Sink{})
	if err != nil {
		return err
	}
	shown, err := j.keepStubs(ctx, stubs)
	for _, c := range shown {
		j.keepExposedBy(c)
	}
	return err
}

// keepStubs keeps the classes and members that stubs declare or use, and returns their classes.
func (j *Job) keepStubs(ctx context.Context, stubs *aar.Library) ([]*code.Class, error) {
	if err := code.Parse(ctx, []*aar.Library{stubs}, j.Sink); err != nil {
		return nil, err
	}
	classes := code.Program(stubs)
	j.stubs = classes
	for _, stub := range classes {
		j.api[stub.Name()] = true
		j.add("-keep class " + proguard.ClassSpec(stub.Name()))
		for _, m := range slices.Concat(stub.Fields, stub.Methods) {
			j.keepMember(stub.Class, m)
		}
		// A stub has code only for Kotlin's inline functions, which is copied into callers.
		for i := range stub.Pool {
			member, found := j.hierarchy.Resolve(stub.Pool.Ref(uint16(i)))
			if found && j.byName[member.Owner.Name()] != nil {
				j.keepMember(member.Owner, *member.Member)
			}
			if name := graph.ElementClass(stub.Pool.ClassName(uint16(i))); j.byName[name] != nil {
				j.add("-keepnames class " + proguard.ClassSpec(name))
			}
		}
	}
	return classes, nil
}

func (j *Job) keepMember(owner *classfile.Class, m classfile.Member) {
	member := proguard.MemberSpec(owner.Pool.Utf8(m.Name), owner.Pool.Utf8(m.Descriptor))
	j.add("-keep,includedescriptorclasses class " + proguard.ClassSpec(owner.Name()) + " { " + member + " }")
}

const accVisible = classfile.AccPublic | classfile.AccProtected

// keepExposedBy keeps the visible members of the classes in c's own signature and in those of its visible members,
// and so on.
func (j *Job) keepExposedBy(c *code.Class) {
	if !isForCallers(c) {
		return
	}
	for _, super := range c.Supertypes() {
		j.expose(super)
	}
	j.exposeSignature(c, c.Attributes)
	for _, nested := range c.InnerClasses() {
		inner, outer := c.Pool.ClassName(nested.Inner), c.Pool.ClassName(nested.Outer)
		if outer == c.Name() && nested.Access&accVisible != 0 {
			j.expose(inner)
		} else if inner == c.Name() {
			j.expose(outer)
		}
	}
	for _, m := range slices.Concat(c.Fields, c.Methods) {
		// A compiler puts a $ in the names of its helpers, and of what Kotlin keeps to one module.
		isHelper := m.Access&classfile.AccSynthetic != 0 || strings.Contains(c.Pool.Utf8(m.Name), "$")
		if m.Access&accVisible == 0 || isHelper {
			continue
		}
		graph.DescriptorClasses(c.Pool.Utf8(m.Descriptor), j.expose)
		j.exposeSignature(c, m.Attributes)
		exceptions := classfile.Reader{Data: c.Attribute(m.Attributes, "Exceptions")}
		for _, index := range exceptions.U2s() {
			j.expose(c.Pool.ClassName(index))
		}
	}
}

func (j *Job) exposeSignature(c *code.Class, attributes []classfile.Attribute) {
	signatureClasses(c, attributes, j.expose)
}

func (j *Job) expose(name string) {
	c := j.byName[name]
	if c == nil || j.api[name] {
		return
	}
	j.api[name] = true
	j.exposed = append(j.exposed, c)
	j.add("-keep class " + proguard.ClassSpec(name) + " { public protected *; }")
	j.keepExposedBy(c)
}

// isForCallers reports whether source code in another module can name the class.
func isForCallers(c *code.Class) bool {
	if c.Attribute(c.Attributes, "EnclosingMethod") != nil {
		return false
	}
	metadata, _ := kotlinmeta.Read(c.Class) // without it, the class counts as Java's
	return metadata == nil || metadata.Visibility() >= kotlinmeta.Protected
}

// signatureClasses calls visit for the classes in the generic signature among attributes.
func signatureClasses(c *code.Class, attributes []classfile.Attribute, visit func(string)) {
	reader := classfile.Reader{Data: c.Attribute(attributes, "Signature")}
	classfile.MapSignature(c.Pool.Utf8(reader.U2()), func(name string) string {
		visit(name)
		return name
	})
}
