// Package mention finds, and can change, the class names that a library holds
// outside its class files. Renaming, shrinking and the link check share this one
// walk, so that a place known to one of them is known to all. Consumer rules,
// Kotlin modules and native libraries have packages of their own.
package mention

import (
	"context"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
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
	// Text is a name in a properties, XML or JSON file among the Java resources, assets and raw resources.
	Text        Kind = "text file"
	Profile     Kind = "baseline profile"
	Annotations Kind = "external annotations"
	// DataBinding and AIDL are read by the app's build, and cannot be changed.
	DataBinding Kind = "data binding"
	AIDL        Kind = "AIDL file"
)

// Loads reports whether such a mention makes an app load the class.
func (k Kind) Loads() bool {
	return k != Hint && k != Service && k != Profile && k != Annotations && k != AIDL
}

// Removable reports whether a visit can delete such a mention.
func (k Kind) Removable() bool {
	return k == Service || k == Provider || k == Profile || k == Annotations
}

// Mention is one class name in one place.
type Mention struct {
	// Class is the internal name.
	Class string
	Kind  Kind
	Entry *aar.Entry
	// Line is 0 where there is none.
	Line int
	// Certain is false for text that only looks like a class name. It is one if such a class exists.
	Certain bool
	// Service is the interface that a Provider implements.
	Service string
}

// Place says where the mention stands.
func (m Mention) Place() diag.Place { return m.Entry.Place().AtLine(m.Line) }

// Walk calls visit, from several goroutines, for each mention in libs, and puts
// the name that visit returns in its place. An empty name deletes a mention of a
// Removable kind and leaves any other. An entry in which nothing changes is not touched.
func Walk(ctx context.Context, libs []*aar.Library, sink *diag.Sink, visit func(Mention) string) error {
	w := &walk{ctx: ctx, sink: sink, visit: visit, classes: sync.OnceValue(func() []string { return classNames(libs) })}
	var files []file
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			if read := readerOf(e); read != nil && !e.Gone() {
				files = append(files, file{walk: w, lib: lib, entry: e, read: read})
			}
		}
	}
	return parallel.Each(ctx, files, func(f file) error { return f.read(f) })
}

type walk struct {
	ctx   context.Context
	sink  *diag.Sink
	visit func(Mention) string
	// classes are the sorted names of the classes that the libraries hold or held.
	classes func() []string
}

// file is one entry being walked.
type file struct {
	*walk
	lib   *aar.Library
	entry *aar.Entry
	read  func(file) error
}

// maxText bounds the free-form files that are searched. Larger ones are data, not configuration.
const maxText = 1 << 20

func readerOf(e *aar.Entry) func(file) error {
	name, ext := e.Name, path.Ext(e.Name)
	freeText := (ext == ".properties" || ext == ".xml" || ext == ".json") && e.Content.Size() <= maxText
	if e.Jar != "" {
		switch {
		case ext == ".class":
		case path.Dir(name) == "META-INF/services":
			return file.service
		case name == "META-INF/MANIFEST.MF":
			return file.jarManifest
		case freeText && !strings.HasPrefix(name, "META-INF/maven/"):
			return file.freeText
		}
		return nil
	}
	top, _, _ := strings.Cut(name, "/")
	raw := strings.HasPrefix(name, "res/raw")
	switch {
	case name == aar.ManifestName:
		return file.manifest
	case top == "res" && ext == ".xml" && !raw:
		return file.resource
	case freeText && (raw || top == "assets" || name == "navigation.json"):
		return file.freeText
	case name == "baseline-prof.txt":
		return file.profile
	case name == "annotations.zip":
		return file.annotations
	case top == "data-binding" || top == "data-binding-base-class-log":
		return file.dataBinding
	case top == "aidl" && ext == ".aidl":
		return file.aidl
	}
	return nil
}

func classNames(libs []*aar.Library) []string {
	var names []string
	for _, lib := range libs {
		for _, e := range slices.Concat(lib.Inventory, lib.Code) {
			if code.IsClass(e) {
				names = append(names, strings.TrimSuffix(e.Name, ".class"))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (w *walk) defines(class string) bool {
	_, found := slices.BinarySearch(w.classes(), class)
	return found
}

// spot is a place in a file where names may stand.
type spot struct {
	*walk
	Mention
}

func (f file) at(kind Kind, line int) spot {
	return spot{f.walk, Mention{Kind: kind, Entry: f.entry, Line: line}}
}

// bytes returns the entry's bytes; a failure to read them is reported, and gives none.
func (f file) bytes() []byte {
	data, err := f.entry.Bytes()
	if err != nil {
		f.sink.Fail(diag.BadInput, f.entry.Place(), err)
	}
	return data
}
