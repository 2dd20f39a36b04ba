// Package jni finds the classes that bundled native libraries depend on by
// name. Such a class cannot be removed, and can be renamed only along with the
// library, which package nativerename does.
//
// A library is streamed once, up to the end of its last loaded segment. Only
// names of known classes are remembered, so memory does not grow with its size.
package jni

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/aar"
	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/names"
	"github.com/aarmerge/aarmerge/internal/base/parallel"
)

// Binding says that one native library depends on the name of one class.
type Binding struct {
	Library *aar.Entry
	// Text is the symbol or string that shows it.
	Text string
	// Methods are the native methods that Java_ symbols implement, sorted.
	// There are none if the library names the class in a string or as an overload's parameter, or names its package.
	Methods []string
	// Named says that a string names the class, so the library may look it up.
	Named bool
}

// Index holds the bindings of each class, by the internal name that it has in its input.
type Index map[string][]Binding

// Classes returns the bound classes, sorted.
func (x Index) Classes() []string { return slices.Sorted(maps.Keys(x)) }

// IsLibrary reports whether e is named like a shared library: in jni/, or
// anywhere else that code can load one from, such as assets or a JAR.
func IsLibrary(e *aar.Entry) bool {
	switch path.Ext(e.Name) {
	case ".so", ".dll", ".dylib", ".jnilib":
		return true
	}
	return false
}

// Scan reads the native libraries that libs still hold, on all cores, and
// looks for every class that libs ever held, under its original name.
func Scan(ctx context.Context, libs []*aar.Library) (Index, error) {
	var files []*aar.Entry
	for _, lib := range libs {
		for _, e := range lib.Entries() {
			if IsLibrary(e) && !e.Gone() {
				files = append(files, e)
			}
		}
	}
	index := Index{}
	if len(files) == 0 {
		return index, nil
	}
	known := newVocabulary(originalClasses(libs))
	found := make([]map[string]*Binding, len(files))
	err := parallel.For(ctx, len(files), func(i int) (err error) {
		found[i], err = known.scan(ctx, files[i].Content)
		if err != nil {
			return &aar.EntryError{Entry: files[i], Err: err}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, bindings := range found {
		for class, b := range bindings {
			b.Library = files[i]
			slices.Sort(b.Methods)
			index[class] = append(index[class], *b)
		}
	}
	return index, nil
}

func originalClasses(libs []*aar.Library) names.Set {
	var classes []string
	for _, lib := range libs {
		for _, e := range lib.Inventory {
			if code.IsClass(e) {
				_, name := code.SplitVersion(e.OriginalName())
				classes = append(classes, strings.TrimSuffix(name, ".class"))
			}
		}
	}
	return names.NewSet(classes)
}
