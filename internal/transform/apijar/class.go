package apijar

import (
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// class is a candidate for api.jar and what has been decided about it.
type class struct {
	*code.Class
	name string
	// whole means that what is package-private stays too: nobody asked for less, or it comes from an api.jar.
	whole bool
	// declared are the flags of the source, which for a nested class are not the class file's.
	declared uint16
	// local is set for a class that only code can name: local, anonymous or made by a compiler.
	local bool
	// members are the fields and then the methods.
	members []member
	// bySignature indexes the members of a Kotlin class.
	bySignature map[kotlinmeta.Signature]*member
	kotlin      *kotlinmeta.Metadata
	// unreadable means that it has Kotlin metadata that cannot be read.
	unreadable bool

	outerName string
	outer     *class
	// host is the class that stands for this one in source code, and repeats its
	// members: a companion's outer class, a part's facade, or the interface of DefaultImpls.
	host *class
	// defaults is an interface's DefaultImpls, which also holds the annotations of its properties.
	defaults *class

	hiddenBy *pattern
	included bool
	// exposes are the places where the class's API mentions a hidden class.
	exposes []exposure
	// wouldExpose are the places where it mentions a class that is not hidden.
	wouldExpose []exposure
	foreign     []foreignMention
}

// member is a field or method.
type member struct {
	*classfile.Member
	kotlinmeta.Signature
	hidden bool
	// kept members are in api.jar if their class is. An inline one has its code there.
	kept, inline bool
	// declared means that a Kotlin declaration stands for it.
	declared bool
	// published means that it has @PublishedApi.
	published bool
}

func (m *member) name() string       { return m.Signature.Name }
func (m *member) descriptor() string { return m.Signature.Descriptor }

func (c *class) read() error {
	nesting, nested := c.Nesting()
	c.declared, c.outerName = nesting.Access, c.Pool.ClassName(nesting.Outer)
	c.members = make([]member, 0, len(c.Fields)+len(c.Methods))
	for _, members := range [...][]classfile.Member{c.Fields, c.Methods} {
		for i := range members {
			m := &members[i]
			c.members = append(c.members, member{Member: m, Signature: kotlinmeta.Signature{Name: c.Pool.Utf8(m.Name), Descriptor: c.Pool.Utf8(m.Descriptor)}})
		}
	}
	var err error
	c.kotlin, err = kotlinmeta.Read(c.Class.Class)
	c.unreadable = err != nil
	// Kotlin also marks as synthetic what only Java must not see, such as a file with @JvmSynthetic.
	synthetic := c.Access&classfile.AccSynthetic != 0 && !c.isPackageInfo() && (c.kotlin == nil || c.is(kotlinmeta.Synthetic))
	c.local = synthetic || nested && nesting.Outer == 0 || c.Attribute(c.Attributes, "EnclosingMethod") != nil
	if c.kotlin != nil && !c.local {
		c.bySignature = make(map[kotlinmeta.Signature]*member, len(c.members))
		for i := range c.members {
			c.bySignature[c.members[i].Signature] = &c.members[i]
			c.members[i].published = c.isPublished(c.members[i].Attributes)
		}
	}
	return nil
}

func (c *class) is(kind kotlinmeta.Kind) bool { return c.kotlin != nil && c.kotlin.Kind == kind }

const packageInfo = "package-info"

func (c *class) isPackageInfo() bool { return strings.HasSuffix(c.name, "/"+packageInfo) }

// relate links each class to its outer class and its host.
func (j *job) relate() {
	for _, c := range j.classes {
		// Obfuscated and damaged classes can claim to be nested in each other.
		outer := j.byName[c.outerName]
		for o := outer; o != nil; o = o.outer {
			if o == c {
				outer = nil
			}
		}
		c.outer = outer
		switch {
		case c.is(kotlinmeta.Part):
			c.host = j.byName[c.kotlin.Facade]
		case c.kotlin == nil || outer == nil || outer.kotlin == nil:
		case c.name == outer.name+"$"+outer.kotlin.Companion:
			c.host = outer
		case c.name == outer.name+kotlinmeta.DefaultImpls:
			c.host, outer.defaults = outer, c
		}
	}
}

// visible reports whether code in other packages can name the class.
func (c *class) visible() bool {
	return !c.local && c.declared&accVisible != 0 && (c.outer == nil || c.outer.visible())
}

// internal reports whether Kotlin keeps the class to its own module, although Java can use it.
func (c *class) internal() bool {
	return c.kotlin != nil && c.kotlin.Visibility() < kotlinmeta.Protected || c.outer != nil && c.outer.internal()
}

// leftOut reports whether api.jar lacks the class with the given name.
func (j *job) leftOut(name string) bool {
	c := j.byName[name]
	return c == nil || !c.included
}

func (c *class) blame(err error) error {
	if err == nil {
		return nil
	}
	return &aar.EntryError{Entry: c.Entry, Err: err}
}

// types calls visit for each class in a member's descriptor, generic signature and throws clause.
func (c *class) types(m *member, visit func(name string)) {
	classfile.MapDescriptor(m.descriptor(), func(name string) string { visit(name); return name })
	c.signatureTypes(m.Attributes, visit)
	for _, name := range c.classList(m.Attributes, "Exceptions") {
		visit(name)
	}
}

func (c *class) signatureTypes(attrs []classfile.Attribute, visit func(name string)) {
	r := classfile.Reader{Data: c.Attribute(attrs, "Signature")}
	classfile.MapSignature(c.Pool.Utf8(r.U2()), func(name string) string { visit(name); return name })
}

// classList returns the names in an attribute that is a table of classes.
func (c *class) classList(attrs []classfile.Attribute, attribute string) []string {
	var names []string
	r := classfile.Reader{Data: c.Attribute(attrs, attribute)}
	for range r.Count(2) {
		names = append(names, c.Pool.ClassName(r.U2()))
	}
	return names
}
