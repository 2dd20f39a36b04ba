// Package mention finds, and can change, the class names that a library holds
// outside its class files. Renaming, shrinking and the link check share this one
// walk, so that a place known to one of them is known to all. Consumer rules,
// Kotlin modules and native libraries have packages of their own.
package mention

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
	"github.com/beevik/etree"
)

// Kind is a sort of place that names a class, in words for a message.
type Kind string

// The kinds of mention.
const (
	Manifest Kind = "manifest"
	// Resource is XML under res: a layout, a navigation graph, a string and so on.
	Resource Kind = "resource"
	// Hint is a tools: attribute, or a manifest element that a marker removes.
	Hint Kind = "tools hint"
	// Service is the name of a file in META-INF/services, and Provider one of its lines.
	Service  Kind = "service file"
	Provider Kind = "service provider"
	// JarManifest is Main-Class or the like, which only a JAR output keeps.
	JarManifest Kind = "JAR manifest"
	// Text is a name in a free-form text of any extension and encoding. Package and Path
	// are no classes, but a package and the path of a Java resource in such a text.
	Text    Kind = "text file"
	Package Kind = "package in a text file"
	Path    Kind = "path in a text file"
	// FileName is the name of a file under META-INF that starts with a class's.
	FileName Kind = "file name"
	// Identity is a name by which other apps know a provider or a permission. It cannot be changed.
	Identity Kind = "authority or permission"
	// Plugin is a class in Log4j's plugin cache, and StoredClass one that a class file with another extension refers to.
	Plugin      Kind = "plugin cache"
	StoredClass Kind = "stored class"
	BindingLog  Kind = "binding log"
	Profile     Kind = "baseline profile"
	Annotations Kind = "external annotations"
	// DataBinding and AIDL are read by the app's build, and cannot be changed.
	DataBinding Kind = "data binding"
	AIDL        Kind = "AIDL file"
)

// Loads reports whether such a mention makes an app load the class.
func (k Kind) Loads() bool {
	switch k {
	case Manifest, Resource, Provider, JarManifest, Text, Plugin, StoredClass, BindingLog, DataBinding:
		return true
	}
	return false
}

// Removable reports whether a visit can delete such a mention.
func (k Kind) Removable() bool {
	return k == Service || k == Provider || k == Plugin || k == Profile || k == Annotations
}

// Mention is one class name in one place.
type Mention struct {
	// Class is the internal name.
	Class string
	Kind  Kind
	// Library holds Entry.
	Library *aar.Library
	Entry   *aar.Entry
	// Line is 0 where there is none.
	Line int
	// Certain is false for text that only looks like a class name. It is one if such a class exists.
	// A Package is certain if a dot follows it.
	Certain bool
	// Key is the longer word that the name is the start of, as in a.B.level, or the path of a FileName.
	Key string
	// Service is the interface that a Provider implements.
	Service string

	// element and attribute are where a mention of a manifest stands.
	element   *etree.Element
	attribute string
}

// Place says where the mention stands.
func (m Mention) Place() diag.Place { return m.Entry.Place().AtLine(m.Line) }

// Walk calls visit, from several goroutines, for each mention in libs, and puts
// the name that visit returns in its place. An empty name deletes a mention of a
// Removable kind and leaves any other. An entry in which nothing changes is not touched.
func Walk(ctx context.Context, libs []*aar.Library, sink *diag.Sink, visit func(Mention) string) error {
	return WalkKinds(ctx, libs, sink, func(Kind) bool { return true }, visit)
}

// WalkKinds is Walk without the files that are for kinds of mention which the caller does not want.
// Text stands for all free-form files. A file that is read may still give mentions of other kinds.
func WalkKinds(ctx context.Context, libs []*aar.Library, sink *diag.Sink, wanted func(Kind) bool, visit func(Mention) string) error {
	w := newWalk(ctx, libs, sink, visit)
	var files []file
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			if r := readerOf(e); r.read != nil && !e.Gone() && wanted(r.kind) {
				files = append(files, file{walk: w, lib: lib, entry: e, read: r.read})
			}
		}
	}
	return parallel.Each(ctx, files, func(f file) error { return f.read(f) })
}

type walk struct {
	ctx   context.Context
	sink  *diag.Sink
	visit func(Mention) string
	// classes are those that the libraries hold or held, and resources the paths of their Java resources.
	classes, resources func() names.Set
	// tops holds the first part of each of those names.
	tops func() map[string]bool
}

func newWalk(ctx context.Context, libs []*aar.Library, sink *diag.Sink, visit func(Mention) string) *walk {
	w := &walk{ctx: ctx, sink: sink, visit: visit}
	// The names are listed now, as the walk may rename entries. They are sorted only if a file needs them.
	var classes, resources []string
	for _, lib := range libs {
		for _, e := range slices.Concat(lib.Inventory, lib.Code) {
			if code.IsClass(e) {
				classes = append(classes, strings.TrimSuffix(e.Name, ".class"))
			} else if e.Jar != "" && !strings.HasPrefix(e.Name, "META-INF/") {
				resources = append(resources, e.Name)
			}
		}
	}
	w.classes = sync.OnceValue(func() names.Set { return names.NewSet(classes) })
	w.resources = sync.OnceValue(func() names.Set { return names.NewSet(resources) })
	w.tops = sync.OnceValue(func() map[string]bool {
		tops := map[string]bool{}
		for _, name := range slices.Concat(w.classes(), w.resources()) {
			top, _, _ := strings.Cut(name, "/")
			tops[top] = true
		}
		return tops
	})
	return w
}

// file is one entry being walked.
type file struct {
	*walk
	lib   *aar.Library
	entry *aar.Entry
	read  func(file) error
}

// spot is a place in a file where names may stand.
type spot struct {
	*walk
	Mention
}

func (f file) at(kind Kind, line int) spot {
	return spot{f.walk, Mention{Kind: kind, Library: f.lib, Entry: f.entry, Line: line}}
}

// bytes returns the entry's bytes; a failure to read them is reported, and gives none.
func (f file) bytes() []byte {
	data, err := f.entry.Bytes()
	if err != nil {
		f.sink.Fail(diag.BadInput, f.entry.Place(), err)
	}
	return data
}
