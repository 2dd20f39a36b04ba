// Package code joins the library model to the class parser. A class is
// inflated and parsed once and stays attached to its entry; every stage reads
// and edits that one copy. A class that no stage edits is still copied raw.
package code

import (
	"context"
	"io"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Class is a parsed class and the entry that holds it.
type Class struct {
	*classfile.Class
	Entry *aar.Entry
	// RemovedMembers are the fields and methods that a processor took out or renamed away.
	RemovedMembers []classfile.Ref

	// original is the entry's content until the class is edited.
	original aar.Content
	// edits counts the calls of Edited, each of which ends the facts and the notes.
	edits int
	facts atomic.Pointer[classfile.Facts]
	notes notes
}

// content is a Class as its entry's Content, an archive.Parsed.
type content Class

func (c *content) Size() int64 {
	if c.original != nil {
		return c.original.Size()
	}
	return int64(c.Class.Size())
}

// Open encodes the class. That is quicker than inflating the original again, and gives the same bytes.
func (c *content) Open() (io.ReadCloser, error) {
	data, err := c.Bytes()
	if err != nil {
		return nil, err
	}
	return archive.Bytes(data).Open()
}

func (c *content) Original() archive.Content { return c.original }

// Edited records that the class has changed, so that it is written anew and what is known of it is read again.
func (c *Class) Edited() {
	c.original = nil
	c.edits++
	c.facts.Store(nil)
	c.notes.clear()
}

// IsEdited reports whether the class has changed since it was read.
func (c *Class) IsEdited() bool { return c.original == nil }

// Of returns the parsed class that e holds, or nil.
func Of(e *aar.Entry) *Class {
	c, _ := e.Content.(*content)
	return (*Class)(c)
}

// Attach makes class the content of e.
func Attach(e *aar.Entry, class *classfile.Class) *Class {
	c := &Class{Class: class, Entry: e}
	e.Content = (*content)(c)
	return c
}

// IsClass reports whether e is a class file in one of a library's JARs. Module descriptors are not.
func IsClass(e *aar.Entry) bool {
	return e.Jar != "" && strings.HasSuffix(e.Name, ".class") && !IsModuleInfo(e.Name)
}

// IsModuleInfo reports whether name is a JAR's module descriptor.
func IsModuleInfo(name string) bool {
	_, rest := SplitVersion(name)
	return rest == "module-info.class"
}

// IsSignature reports whether name is a JAR's signature or index, which no longer holds once the JAR changes.
func IsSignature(name string) bool {
	dir, base := path.Split(strings.ToUpper(name))
	return dir == "META-INF/" &&
		(slices.Contains([]string{".SF", ".RSA", ".DSA", ".EC"}, path.Ext(base)) || strings.HasPrefix(base, "SIG-") || base == "INDEX.LIST")
}

// SplitVersion splits META-INF/versions/N/ off the name of an entry of a multi-release JAR.
func SplitVersion(name string) (prefix, rest string) {
	if after, ok := strings.CutPrefix(name, "META-INF/versions/"); ok {
		if _, rest, ok := strings.Cut(after, "/"); ok {
			return name[:len(name)-len(rest)], rest
		}
	}
	return "", name
}

// Parse parses, on all cores, each class of libs that is not parsed yet.
// A malformed class is an error in sink; the returned error is ctx's.
func Parse(ctx context.Context, libs []*aar.Library, sink *diag.Sink) error {
	return parse(ctx, libs, sink, func(*Class) {})
}

// ParseAndWalk is Parse for a run that will need the facts of all classes. It reads them while a class is in the cache.
func ParseAndWalk(ctx context.Context, libs []*aar.Library, sink *diag.Sink) error {
	return parse(ctx, libs, sink, func(c *Class) { c.Facts() })
}

func parse(ctx context.Context, libs []*aar.Library, sink *diag.Sink, then func(*Class)) error {
	var todo []*aar.Entry
	for _, lib := range libs {
		for _, e := range lib.Code {
			if IsClass(e) && !e.Gone() && Of(e) == nil {
				todo = append(todo, e)
			}
		}
	}
	return parallel.Each(ctx, todo, func(e *aar.Entry) error {
		if c, err := Load(e); err != nil {
			sink.Fail(diag.BadInput, e.Place(), err)
		} else {
			then(c)
		}
		return nil
	})
}

// Load returns the class that e holds, parsing it if need be.
func Load(e *aar.Entry) (*Class, error) {
	if c := Of(e); c != nil {
		return c, nil
	}
	data, err := e.Bytes()
	if err != nil {
		return nil, err
	}
	class, err := classfile.Parse(data)
	if err != nil {
		return nil, err
	}
	original := e.Content
	c := Attach(e, class)
	c.original = original
	return c, nil
}

// All returns every parsed class of libs, in order.
func All(libs ...*aar.Library) []*Class {
	return collect(libs, func(*aar.Entry) bool { return true })
}

// Program returns the classes of libs that Android loads: all but those under META-INF.
func Program(libs ...*aar.Library) []*Class {
	return collect(libs, func(e *aar.Entry) bool { return !strings.HasPrefix(e.Name, "META-INF/") })
}

func collect(libs []*aar.Library, wanted func(*aar.Entry) bool) []*Class {
	most := 0
	for _, lib := range libs {
		most += len(lib.Code)
	}
	classes := slices.Grow([]*Class(nil), most)
	for _, lib := range libs {
		for _, e := range lib.Code {
			if c := Of(e); c != nil && !e.Gone() && wanted(e) {
				classes = append(classes, c)
			}
		}
	}
	return slices.Clip(classes)
}

// Dotted turns an internal class name into the one that Java programmers read.
func Dotted(name string) string { return strings.ReplaceAll(name, "/", ".") }

// Slashed turns a dotted class or package name into an internal one.
func Slashed(name string) string { return strings.ReplaceAll(name, ".", "/") }

// PackageOf returns the package of an internal class name, with slashes.
func PackageOf(name string) string { return name[:max(0, strings.LastIndexByte(name, '/'))] }

// SplitR splits pkg/R or pkg/R$type into the package, with slashes, and the
// resource type, which is empty for R itself. It reports whether name has that form.
func SplitR(name string) (pkg, resourceType string, ok bool) {
	pkg = PackageOf(name)
	simple := strings.TrimPrefix(name[len(pkg):], "/")
	resourceType, nested := strings.CutPrefix(simple, "R$")
	if !nested {
		return pkg, "", simple == "R"
	}
	return pkg, resourceType, resourceType != "" && resourceType[0] >= 'a' && resourceType[0] <= 'z' && !strings.Contains(resourceType, "$")
}
