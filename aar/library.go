// Package aar is the library model: an AAR, JAR or folder as a list of lazy
// entries. It reads and writes libraries and knows nothing of merging.
package aar

import (
	"context"
	"io"
	"slices"

	"github.com/aarmerge/aarmerge/diag"
)

// Names of the entries that have a fixed place in an AAR.
const (
	ManifestName = "AndroidManifest.xml"
	ClassesJar   = "classes.jar"
)

// Role sets an input's priority: Flavor over App over Dependency.
type Role string

// The roles, with the words that a config uses for them.
const (
	Flavor     Role = "flavor"
	App        Role = "app"
	Dependency Role = "library"
)

// Format is how a library is stored.
type Format string

// A Folder is an unpacked AAR, a library project, a source set or a bare
// manifest. A folder that holds only code is a JAR.
const (
	AAR    Format = "aar"
	JAR    Format = "jar"
	Folder Format = "folder"
)

// Library is one input, or the result of a merge.
type Library struct {
	// Name identifies the library in messages. It is unique within a run.
	Name   string
	Path   string
	Format Format
	Role   Role
	// Package is the package of the library's R class. A JAR has none.
	Package string

	// Files are the entries of the AAR itself, except classes.jar and libs/*.jar.
	Files []*Entry
	// Code is what those JARs hold: classes and Java resources.
	Code []*Entry
	// Inventory is every entry that was read, whatever has become of it since.
	Inventory []*Entry

	source io.Closer
}

// File returns the entry of Files with the given name, or nil.
func (l *Library) File(name string) *Entry {
	for _, e := range l.Files {
		if e.Name == name {
			return e
		}
	}
	return nil
}

// Entries returns Files followed by Code.
func (l *Library) Entries() []*Entry { return slices.Concat(l.Files, l.Code) }

// Add puts e in Code if it lies in a JAR, and in Files if not.
func (l *Library) Add(e *Entry) {
	if e.Jar != "" {
		l.Code = append(l.Code, e)
	} else {
		l.Files = append(l.Files, e)
	}
}

// Sweep takes the entries that were dropped or merged away out of Files and Code.
func (l *Library) Sweep() {
	l.Files = slices.DeleteFunc(l.Files, (*Entry).Gone)
	l.Code = slices.DeleteFunc(l.Code, (*Entry).Gone)
}

// Close releases the file behind the library. Its entries cannot be read afterwards.
func (l *Library) Close() error {
	source := l.source
	if source == nil {
		return nil
	}
	l.source = nil
	return source.Close()
}

// Processor is a step over the merged library. It runs before api.jar is made
// and before the checks. An error, returned or added to the sink, fails the merge.
type Processor interface {
	Process(ctx context.Context, lib *Library, sink *diag.Sink) error
}
